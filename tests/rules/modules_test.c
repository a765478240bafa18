/* What a host asks of a module as a whole. */
#include "harness/fake_vulkan.h"
#include "harness/plan/editor.h"
#include "rules.h"

static const char two_outputs[] = "vs_4_0\n dcl_input v0\n dcl_output_siv o0, position\n"
                                  "dcl_output o1\n dcl_output o2.xy\n"
                                  "mov o0, v0\n add o1, v0, l(10.0, 10.0, 10.0, 10.0)\n"
                                  "mov o2.xy, -v0\n ret";

static void primitives_pass_through_to_stream_output(void **state)
{
    (void)state;
    static const struct {
        uint32_t primitive, count;
        float vertices[3];
    } cases[] = {{1, 1, {0}}, {2, 2, {0, 1}}, {3, 3, {0, 1, 2}}, {6, 2, {1, 2}}, {7, 3, {0, 2, 4}}};
    const dxspv_capture captures[] = {{"TEXCOORD", 1, 0, 1, 1, 0, 0},
                                      {"SV_Position", 0, 0, 1, 1, 0, 4}};
    uint32_t inputs[6][4] = {0};
    for (uint32_t i = 0; i < 6; i++)
        inputs[i][1] = float_to_bits((float)i);
    const struct harness_value values[] = {{{"v", 0}, .per_vertex = inputs[0]}};
    for (size_t i = 0; i < 2 * COUNT_OF(cases); i++) {
        struct harness_job job = job_of(two_outputs, NULL);
        job.shaders[DXSPV_STAGE_GEOMETRY] = job.shaders[DXSPV_STAGE_VERTEX];
        job.unlinked = i % 2;
        job.options.pass_through = cases[i / 2].primitive;
        job.options.capture_strides[0] = 8;
        SET_LIST(job.options, capture, captures);
        SET_LIST(job, value, values);
        struct harness_bytes written = run(&job)->stream_output[0];
        assert_int_equal(written.size, cases[i / 2].count * 8);
        for (size_t j = 0; j < cases[i / 2].count; j++) {
            float vertex = cases[i / 2].vertices[j];
            assert_memory_equal((const char *)written.data + j * 8,
                                float_source(10 + vertex, vertex, 0, 0).bits, 8);
        }
    }
    translate_expecting(assemble(two_outputs), (dxspv_options){.pass_through = 4},
                        DXSPV_ERROR_INVALID_ARGUMENT);
    translate_expecting(assemble("vs_1_1\n mov oPos, v0"), (dxspv_options){.pass_through = 1},
                        DXSPV_ERROR_INVALID_ARGUMENT);
}

/* The pixel shader knows of no map, and reads location 3. */
static void a_host_maps_registers_itself(void **state)
{
    (void)state;
    static const dxspv_varying_map map = {
        DXSPV_STAGE_PIXEL, 4, {[3] = {{2, 9, 1, 1}, {1, 0, 0, 3}, 4, DXSPV_SCALAR_FLOAT}}};
    const struct harness_value values[] = {float_value("v0", 0.25F, -0.5F, 0, 1)};
    struct harness_job job =
        job_of(two_outputs, "ps_4_0\n dcl_input_ps linear v3\n dcl_output o0\n mov o0, v3\n ret");
    job.unlinked = true;
    job.topology = HARNESS_POINTS;
    job.options.output_map = &map;
    SET_LIST(job, value, values);
    assert_floats(first_of(run(&job), "o0"), 0.5F, 0, 10.25F, 11);
}

/* A map that says no more than where the lanes are carries floats, as the shader reads them. */
static void a_map_needs_no_types_or_modes(void **state)
{
    (void)state;
    static const dxspv_varying_map outputs = {.count = 1, {{{1, 1}, {0, 1}, 2}}};
    static const dxspv_varying_map inputs = {.count = 1, {{{3, 3}, {1, 0}, 2}}};
    static const dxspv_varying_map mixed = {.count = 1, {{{3, 4}, {0, 0}, 2}}};
    static const float corners[][4] = {{-1, 1, 0, 1}, {3, 1, 0, 1}, {-1, -3, 0, 1}};
    const struct harness_value values[] = {{{"v", 0}, .per_vertex = (const void *)corners}};
#define READS_V3(mode)                                                                  \
    "ps_4_0\n dcl_input_ps " mode " v3.xy\n dcl_input_ps linear v4.x\n dcl_output o0\n" \
    "add o0, v3.xyxy, v4.x\n ret"
    for (uint32_t is_flat = 0; is_flat < 2; is_flat++) {
        struct harness_job job =
            job_of(two_outputs, is_flat ? READS_V3("constant") : READS_V3("linear"));
        job.unlinked = true;
        job.options.output_map = &outputs;
        job.options.input_map = &inputs;
        SET_LIST(job, value, values);
        const uint32_t *color = first_of(run(&job), "o0");
        assert_float_equal(bits_to_float(color[0]), (is_flat ? 11 : 10), 1.0 / 1024);
        assert_float_equal(bits_to_float(color[1]), (is_flat ? 9 : 10), 1.0 / 1024);
    }
    translate_expecting(assemble(READS_V3("constant")), (dxspv_options){.input_map = &mixed},
                        DXSPV_ERROR_UNSUPPORTED);
}

static void the_entry_point_has_any_name(void **state)
{
    (void)state;
    char name[1026];
    static const size_t lengths[] = {1, 3, 4, 8, 255, 1024};
    struct harness_job job = job_of(NULL, "ps_2_0\n def c0, 1, 2, 3, 4\n mov oC0, c0");
    job.options.entry_point = name;
    for (size_t i = 0; i < COUNT_OF(lengths); i++) {
        memset(name, 'a', sizeof(name));
        name[lengths[i]] = 0;
        /* The validation layer refuses any longer string. */
        if (lengths[i] <= 255)
            assert_floats(first_of(run(&job), "oC0"), 1, 2, 3, 4);
        dxspv_shader *shader =
            translate_expecting(job.shaders[DXSPV_STAGE_PIXEL], job.options, DXSPV_OK);
        name[0] = 'b';
        assert_int_equal(strspn(dxspv_shader_reflection(shader)->entry_point, "a"), lengths[i]);
        dxspv_shader_destroy(shader);
    }
    name[1024] = 'a';
    name[1025] = 0;
    const char *const wrong[] = {name, "", "new\nline"};
    for (size_t i = 0; i < COUNT_OF(wrong); i++)
        translate_expecting(job.shaders[DXSPV_STAGE_PIXEL],
                            (dxspv_options){.entry_point = wrong[i]}, DXSPV_ERROR_INVALID_ARGUMENT);
}

static struct module module_of(const dxspv_shader *shader)
{
    struct module module;
    module.words = dxspv_shader_spirv(shader, &module.word_count);
    return module;
}

/* As the host would that has since learnt of dual-source blending. */
static void swap_location_and_index(void *user, struct task *task, struct module *module)
{
    struct module given = module_of(user);
    uint32_t *words = task_allocate(task, given.word_count, sizeof(*words));
    size_t location = 0, index = 0;
    *module = (struct module){memcpy(words, given.words, given.word_count * sizeof(*words)),
                              given.word_count};
    FOR_EACH_INSTRUCTION(at, given)
    {
        if (decorates(at, SpvDecorationLocation) && at[3] == 1)
            location = (size_t)(at + 3 - given.words);
        if (decorates(at, SpvDecorationIndex))
            index = (size_t)(at + 3 - given.words);
    }
    words[location] = given.words[index];
    words[index] = given.words[location];
}

static void the_host_chooses_the_second_source(void **state)
{
    (void)state;
    const struct harness_value values[] = {float_value("v1", 0.5F, 0.25F, 1, 0)};
    struct harness_job job =
        job_of(NULL, "ps_4_0\n dcl_input_ps constant v1\n dcl_output o0\n dcl_output o1\n"
                     "mov o0, l(1.0, 2.0, 3.0, 4.0)\n mov o1, v1\n ret");
    SET_LIST(job, value, values);
    job.options.flags = DXSPV_OPTION_EXPLICIT_INDEX;
    assert_floats(first_of(run(&job), "o1"), 0.5F, 0.25F, 1, 0);

    dxspv_shader *shader =
        translate_expecting(job.shaders[DXSPV_STAGE_PIXEL], job.options, DXSPV_OK);
    job.options.flags = DXSPV_OPTION_DUAL_SOURCE;
    job.rewrite = swap_location_and_index;
    job.inspect_user = shader;
    assert_floats(first_of(run(&job), "o0"), 0.5F, 0.5F, 3, 0);
    dxspv_shader_destroy(shader);
}

/* Two bits for each width: a dxspv_denormal_mode, or 0 where the module has none. */
static uint32_t denormal_modes_of(dxspv_options options)
{
    dxspv_shader *shader = translate_expecting(
        assemble(
            "ps_5_0\n dcl_globalFlags enableDoublePrecisionFloatOps\n dcl_input_ps constant v0\n"
            "dcl_output o0\n dcl_temps 1\n dadd r0, v0, v0\n add o0, r0, v0\n ret"),
        options, DXSPV_OK);
    struct module module = module_of(shader);
    uint32_t modes = 0;
    validate(NULL, shader);
    FOR_EACH_INSTRUCTION(at, module)
    {
        if (opcode_of(at) != SpvOpExecutionMode)
            continue;
        if (at[2] == SpvExecutionModeDenormPreserve)
            modes += (uint32_t)DXSPV_DENORMALS_PRESERVE << at[3] / 32 * 2;
        if (at[2] == SpvExecutionModeDenormFlushToZero)
            modes += (uint32_t)DXSPV_DENORMALS_FLUSH << at[3] / 32 * 2;
    }
    dxspv_shader_destroy(shader);
    return modes;
}

static void each_width_has_its_denormal_mode(void **state)
{
    (void)state;
    for (uint32_t i = 0; i < 128; i++) {
        const dxspv_denormal_mode promised[] = {0, DXSPV_DENORMALS_FLUSH, DXSPV_DENORMALS_PRESERVE};
        dxspv_options options = {0};
        uint32_t expected = 0;
        if (i & 64)
            options.promised_features = DXSPV_FEATURE_DENORM_FLUSH | DXSPV_FEATURE_DOUBLE_DENORMALS;
        for (uint32_t width = 0; width < 3; width++) {
            dxspv_denormal_mode mode = options.denormal_modes[width] = i >> width * 2 & 3;
            if (!mode && i & 64)
                mode = promised[width];
            expected |= mode == DXSPV_DENORMALS_ANY ? 0 : (uint32_t)mode << width * 2;
        }
        assert_int_equal(denormal_modes_of(options), is_vulkan() ? expected : 0);
    }
}

/* With nothing promised, so that only the mode can have the effect. */
static void the_device_obeys_the_denormal_modes_that_it_has(void **state)
{
    (void)state;
    dxspv_features has = harness_device_features(device);
    bool flushes = has & DXSPV_FEATURE_DENORM_FLUSH, keeps = has & DXSPV_FEATURE_DOUBLE_DENORMALS;
    const struct harness_value values[] = {{{"v", 0}, .bits = {3, 0, 0x600000, 0}}};
    struct harness_job job = job_of(
        NULL, "ps_5_0\n dcl_globalFlags enableDoublePrecisionFloatOps\n dcl_input_ps constant v0\n"
              "dcl_output o0\n dadd o0.xy, v0.xyxy, v0.xyxy\n add o0.z, v0.z, v0.z\n"
              "add o0.w, v0.z, l(1.0)\n ret");
    job.options.denormal_modes[1] = flushes ? DXSPV_DENORMALS_FLUSH : DXSPV_DENORMALS_ANY;
    job.options.denormal_modes[2] = keeps ? DXSPV_DENORMALS_PRESERVE : DXSPV_DENORMALS_ANY;
    SET_LIST(job, value, values);
    const uint32_t *sums = first_of(run(&job), "o0");
    print_message("flushes floats: %d; keeps doubles: %d\n", flushes, keeps);
    assert_true(sums[0] == 6 || (!keeps && !sums[0]));
    assert_true(!sums[2] || (!flushes && sums[2] == 0xc00000));
    assert_int_equal(sums[3], float_to_bits(1));
}

static void the_store_goes_by_what_the_rules_say(void **state)
{
    (void)state;
    struct harness_code code = assemble(two_outputs);
    dxspv_vulkan_params params = fake_reset();
    dxspv_vulkan *vulkan;
    const dxspv_vulkan_module *modules[10];
    assert_int_equal(dxspv_vulkan_create(&params, &vulkan), DXSPV_OK);
    /* Each second one is a copy, elsewhere in memory. */
    for (uint32_t i = 0; i < COUNT_OF(modules); i++) {
        uint32_t changed = i / 2;
        dxspv_array_rule arrays[2] = {{.binding = changed == 1}, {.binding = changed == 1}};
        dxspv_pair_rule pairs[2] = {{.binding = changed == 2}, {.binding = changed == 2}};
        dxspv_value_rule values[2] = {{.source.id = changed == 3}, {.source.id = changed == 3}};
        char names[2][2] = {{changed == 4 ? 'b' : 'a'}, {changed == 4 ? 'b' : 'a'}};
        dxspv_options options = {sizeof(options),
                                 .array_rules = &arrays[i % 2],
                                 &pairs[i % 2],
                                 &values[i % 2],
                                 names[i % 2],
                                 1,
                                 1,
                                 1};
        assert_int_equal(
            dxspv_vulkan_module_acquire(vulkan, NULL, code.bytes, code.size, &options, &modules[i]),
            DXSPV_OK);
        for (uint32_t j = 0; j < i; j++)
            assert_int_equal(modules[j] == modules[i], j / 2 == changed);
    }
    dxspv_vulkan_destroy(vulkan);
}

static void the_store_refuses_locations_that_the_device_lacks(void **state)
{
    (void)state;
    static const struct {
        const char *text;
        dxspv_result result;
    } cases[] = {
        {"vs_4_1\n dcl_input v15\n dcl_output o15\n mov o15, v15\n ret", DXSPV_OK},
        {"vs_4_1\n dcl_input v16\n dcl_output o0\n mov o0, v16\n ret", DXSPV_ERROR_LIMIT},
        {"vs_4_1\n dcl_input v0\n dcl_output o16\n mov o16, v0\n ret", DXSPV_ERROR_LIMIT},
        {"ps_4_0\n dcl_input_ps linear v15\n dcl_output o3\n mov o3, v15\n ret", DXSPV_OK},
        {"ps_4_0\n dcl_input_ps linear v0\n dcl_output o4\n mov o4, v0\n ret", DXSPV_ERROR_LIMIT},
        {"ps_3_0\n dcl_texcoord8 v0\n mov oC0, v0", DXSPV_ERROR_LIMIT},
    };
    dxspv_vulkan_params params = fake_reset();
    dxspv_vulkan *vulkan;
    assert_int_equal(dxspv_vulkan_create(&params, &vulkan), DXSPV_OK);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct harness_code code = assemble(cases[i].text);
        const dxspv_vulkan_module *module;
        assert_int_equal(
            dxspv_vulkan_module_acquire(vulkan, NULL, code.bytes, code.size, NULL, &module),
            cases[i].result);
    }
    dxspv_vulkan_destroy(vulkan);
}

static void a_vulkan_layout_has_no_atomic_counters(void **state)
{
    (void)state;
    const dxspv_array_rule rule = {DXSPV_BINDING_UAV_COUNTER};
    dxspv_shader *shader = translate_text(
        "cs_5_0\n dcl_uav_structured u0, 4\n dcl_temps 1\n dcl_thread_group 1, 1, 1\n"
        "imm_atomic_alloc r0.x, u0\n ret",
        &(dxspv_options){sizeof(dxspv_options), .target = DXSPV_TARGET_OPENGL_4_5,
                         .array_rules = &rule, .array_rule_count = 1});
    dxspv_vulkan_params params = fake_reset();
    dxspv_vulkan *vulkan;
    dxspv_vulkan_layout *layout;
    assert_int_equal(dxspv_vulkan_create(&params, &vulkan), DXSPV_OK);
    assert_int_equal(
        dxspv_vulkan_layout_create(vulkan, (const dxspv_shader *[]){shader}, 1, NULL, &layout),
        DXSPV_ERROR_INVALID_ARGUMENT);
    dxspv_vulkan_destroy(vulkan);
    dxspv_shader_destroy(shader);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(primitives_pass_through_to_stream_output),
        cmocka_unit_test(a_host_maps_registers_itself),
        cmocka_unit_test(a_map_needs_no_types_or_modes),
        cmocka_unit_test(the_entry_point_has_any_name),
        cmocka_unit_test(the_host_chooses_the_second_source),
        cmocka_unit_test(each_width_has_its_denormal_mode),
        cmocka_unit_test(the_store_goes_by_what_the_rules_say),
        cmocka_unit_test(the_store_refuses_locations_that_the_device_lacks),
        cmocka_unit_test(a_vulkan_layout_has_no_atomic_counters),
        cmocka_unit_test(the_device_obeys_the_denormal_modes_that_it_has),
    };
    return run_job_tests(argc, argv, tests, COUNT_OF(tests));
}
