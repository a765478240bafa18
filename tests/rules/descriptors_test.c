/* Registers in arrays of descriptors, pairs of textures and samplers, and atomic counters. */
#include "rules.h"

#define TEXTURE_2D "dcl_resource_texture2d (float,float,float,float) "

static const float texels[][2][4] = {{{1, 0, 0, 0}, {3, 0, 0, 0}}, {{0, 10, 0, 0}, {0, 30, 0, 0}}};
static const struct harness_resource textures[] = {
    {.index = 1, .dimension = DXSPV_DIMENSION_2D, .width = 2, .data = texels[0]},
    {.index = 2, .dimension = DXSPV_DIMENSION_2D, .width = 2, .data = texels[1]},
};
/* At u = 1.25, the first reads the second texel and the other the first. */
static const struct harness_sampler samplers[] = {{.index = 1},
                                                  {.index = 2, .address = HARNESS_ADDRESS_WRAP}};

static const char samples_twice[] =
    "ps_4_0\n dcl_constantbuffer cb3[1], immediateIndexed\n"
    "dcl_sampler s1, mode_default\n dcl_sampler s2, mode_default\n" TEXTURE_2D "t1\n" TEXTURE_2D
    "t2\n dcl_output o0\n dcl_temps 2\n"
    "sample r0, l(1.25, 0.5, 0, 0), t1, s1\n sample r1, l(1.25, 0.5, 0, 0), t2, s2\n"
    "add r0, r0, r1\n add o0, r0, cb3[0]\n ret";
static const char samples_twice_in_model_2[] =
    "ps_2_0\n def c1, 1.25, 0.5, 0, 0\n dcl_2d s1\n dcl_2d s2\n mov r2, c1\n"
    "texld r0, r2, s1\n texld r1, r2, s2\n add r0, r0, r1\n add r0, r0, c0\n mov oC0, r0";

static void assert_samples_twice(struct harness_job job, bool is_d3d9)
{
    const struct harness_value values[] = {float_value(is_d3d9 ? "c0" : "cb3[0]", 0, 0, 7, 0)};
    SET_LIST(job, value, values);
    SET_LIST(job, resource, textures);
    SET_LIST(job, sampler, samplers);
    assert_floats(first_of(run(&job), is_d3d9 ? "oC0" : "o0"), 3, 10, 7, 0);
}

static dxspv_binding reflected(const struct harness_job *job, dxspv_stage stage,
                               dxspv_binding_kind kind, uint32_t index, uint32_t sampler)
{
    dxspv_shader *shader = translate_expecting(job->shaders[stage], job->options, DXSPV_OK);
    const dxspv_reflection *reflection = dxspv_shader_reflection(shader);
    dxspv_binding found = {0};
    for (uint32_t i = 0; i < reflection->binding_count; i++) {
        const dxspv_binding *binding = reflection->bindings[i];
        if (binding->kind == kind && binding->register_index == index &&
            binding->sampler_index == sampler)
            found = *binding;
    }
    dxspv_shader_destroy(shader);
    assert_int_not_equal(found.count, 0);
    return found;
}

/* All but the first come to 2. */
static const dxspv_source offsets[] = {
    IMMEDIATE(1),
    {DXSPV_SOURCE_PUSH_CONSTANTS, .offset = 8},
    {DXSPV_SOURCE_PUSH_CONSTANTS, .offset = 12, .first_bit = 16, .bit_count = 16},
    {DXSPV_SOURCE_UNIFORM_BUFFER, .set = 1, .binding = 9, .offset = 8},
    {DXSPV_SOURCE_SPECIALIZATION, .id = 1000},
};
static const struct harness_sources two = {{9, 9, 2, 0x20009}, 1, {1000}, {2}, .array_offset = 2};

static void registers_lie_in_heaps(void **state)
{
    (void)state;
    bool has_unbounded = harness_device_features(device) & DXSPV_FEATURE_RUNTIME_ARRAYS;
    bool indexes_images = harness_device_features(device) & DXSPV_FEATURE_IMAGE_INDEXING;
    print_message("unbounded arrays: %d; images at offsets that vary: %d\n", has_unbounded,
                  indexes_images);
    for (uint32_t i = 0; i < COUNT_OF(offsets) * (has_unbounded ? 2 : 1); i++) {
        dxspv_source any_offset = offsets[i % COUNT_OF(offsets)];
        dxspv_source offset = indexes_images ? any_offset : offsets[0];
        uint32_t size = i < COUNT_OF(offsets) ? 8 : 0;
        const dxspv_array_rule rules[] = {
            {DXSPV_BINDING_TEXTURE, 0, 1, 2, 0, 0, size, 3, offset},
            {DXSPV_BINDING_SAMPLER, 0, 0, DXSPV_NONE, 0, 1, size, 0, offset},
            {DXSPV_BINDING_CONSTANT_BUFFER, 0, 3, 1, 0, 2, size, 1, any_offset},
            {DXSPV_BINDING_D3D9_FLOATS, 0, 0, 1, 0, 2, size, 1, any_offset},
            {DXSPV_BINDING_D3D9_SAMPLER, 0, 1, 2, 0, 3, size, 3, offset},
        };
        for (uint32_t form = 0; form < 3; form++) {
            struct harness_job job = job_of(NULL, form ? samples_twice_in_model_2 : samples_twice);
            job.options.flags = form == 2 ? DXSPV_OPTION_SEPARATE_SAMPLERS : 0;
            job.sources = &two;
            SET_LIST(job.options, array_rule, rules);
            assert_samples_twice(job, form);

            dxspv_binding second = reflected(
                &job, DXSPV_STAGE_PIXEL,
                form == 1 ? DXSPV_BINDING_D3D9_SAMPLER : DXSPV_BINDING_TEXTURE, 2, DXSPV_NONE);
            assert_int_equal(second.element, offset.kind ? 4 : 5);
            assert_int_equal(second.array_size, size ? size : DXSPV_NONE);
            assert_int_equal(second.binding, form == 1 ? 3 : 0);
        }
    }
}

static void a_range_of_registers_lies_in_a_heap(void **state)
{
    (void)state;
    struct harness_job job =
        job_of(NULL, "ps_5_1\n dcl_constantbuffer cb0[1:2][1], immediateIndexed, space=0\n"
                     "dcl_output o0\n dcl_temps 1\n ftou r0.x, cb0[1][0].x\n"
                     "add o0, cb0[1][0], cb0[r0.x + 1][0]\n ret");
    const struct harness_value values[] = {float_value("cb1[0]", 1, 2, 3, 4),
                                           float_value("cb2[0]", 10, 20, 30, 40)};
    const dxspv_array_rule rules[] = {
        {DXSPV_BINDING_CONSTANT_BUFFER, 0, 0, 4, 0, 0, 8, 1, offsets[1]}};
    job.sources = &two;
    SET_LIST(job, value, values);
    SET_LIST(job.options, array_rule, rules);
    assert_floats(first_of(run(&job), "o0"), 11, 22, 33, 44);
}

/* On OpenGL, the counters are atomic counters. */
static void counters_have_arrays_of_their_own(void **state)
{
    (void)state;
    struct harness_job job = job_of(NULL, NULL);
    job.shaders[DXSPV_STAGE_COMPUTE] = assemble(
        "cs_5_0\n dcl_uav_structured u0, 8\n dcl_uav_structured u1, 4\n dcl_temps 1\n"
        "dcl_thread_group 1, 1, 1\n imm_atomic_alloc r0.x, u0\n imm_atomic_consume r0.y, u1\n"
        "store_structured u0.xy, l(0), l(0), r0.xyxx\n ret");
    const struct harness_resource buffers[] = {
        {HARNESS_SLOT_UAV, .index = 0, .size = 8, .counter = 5},
        {HARNESS_SLOT_UAV, .index = 1, .size = 8, .counter = 20},
    };
    const dxspv_array_rule rules[] = {
        {DXSPV_BINDING_UAV_COUNTER, 0, 0, 1, 0, 1, 4, 3},
        {DXSPV_BINDING_UAV_COUNTER, 0, 1, 1, 0, 2, 4, 0, IMMEDIATE(1)},
        {DXSPV_BINDING_UAV_BUFFER, 0, 0, 2, 0, 0, 6, 0, offsets[1]},
    };
    job.sources = &two;
    SET_LIST(job, resource, buffers);
    SET_LIST(job.options, array_rule, rules);
    job.options.array_rule_count -= !is_vulkan();
    const struct harness_result *result = run(&job);
    assert_memory_equal(result->uavs[0].data, ((uint32_t[]){5, 19}), 8);
    assert_int_equal(result->uavs[0].counter, 6);
    assert_int_equal(result->uavs[1].counter, 19);
    assert_int_equal(
        reflected(&job, DXSPV_STAGE_COMPUTE, DXSPV_BINDING_UAV_COUNTER, 0, DXSPV_NONE).descriptor,
        is_vulkan() ? DXSPV_DESCRIPTOR_STORAGE_BUFFER : DXSPV_DESCRIPTOR_ATOMIC_COUNTER);
}

static void each_pair_has_the_binding_that_it_is_given(void **state)
{
    (void)state;
    const dxspv_pair_rule rules[] = {
        {0, 1, 0, 2, 0, 11}, {0, 1, 0, 1, 0, 7}, {0, 1, 0, DXSPV_NONE, 0, 4}, {0, 2, 0, 2, 0, 5}};
    struct harness_job job = job_of(
        NULL, "ps_4_0\n dcl_sampler s1, mode_default\n dcl_sampler s2, mode_default\n" TEXTURE_2D
              "t1\n" TEXTURE_2D "t2\n dcl_output o0\n"
              "sample o0.x, l(1.25, 0.5, 0, 0), t1.xxxx, s1\n"
              "sample o0.y, l(1.25, 0.5, 0, 0), t1.xxxx, s2\n ld o0.z, l(1, 0, 0, 0), t1.xxxx\n"
              "sample o0.w, l(1.25, 0.5, 0, 0), t2.yyyy, s1\n ret");
    SET_LIST(job, resource, textures);
    SET_LIST(job, sampler, samplers);
    SET_LIST(job.options, pair_rule, rules);
    assert_floats(first_of(run(&job), "o0"), 3, 1, 3, 30);
    for (size_t i = 0; i < 3; i++) {
        dxspv_binding pair =
            reflected(&job, DXSPV_STAGE_PIXEL, DXSPV_BINDING_TEXTURE, 1, rules[i].sampler_register);
        assert_int_equal(pair.binding, rules[i].binding);
        assert_int_equal(pair.descriptor, DXSPV_DESCRIPTOR_COMBINED_IMAGE_SAMPLER);
    }

    job.shaders[DXSPV_STAGE_PIXEL] = assemble(samples_twice_in_model_2);
    job.options.flags = DXSPV_OPTION_SEPARATE_SAMPLERS;
    job.options.pair_rule_count = 2;
    assert_samples_twice(job, true);
    assert_int_equal(
        reflected(&job, DXSPV_STAGE_PIXEL, DXSPV_BINDING_D3D9_SAMPLER, 1, DXSPV_NONE).binding, 7);
}

static void a_separate_sampler_compares_and_gathers(void **state)
{
    (void)state;
    static const float depths[] = {0.25F, 0.75F};
    const struct harness_resource maps[] = {
        {.dimension = DXSPV_DIMENSION_2D, HARNESS_D32_FLOAT, 2, .data = depths}};
    struct harness_job job =
        job_of(NULL, "ps_3_0\n def c0, 0.25, 0.5, 0.5, 0.75\n dcl_2d s0\n texld r0, c0, s0\n"
                     "texld r1, c0.wyzz, s0\n mov r0.zw, r1\n mov oC0, r0");
    job.options.flags = DXSPV_OPTION_SEPARATE_SAMPLERS;
    job.options.d3d9_state.pixel_samplers[0] = DXSPV_SAMPLER_COMPARE;
    SET_LIST(job, resource, maps);
    assert_floats(first_of(run(&job), "oC0"), 0, 0, 1, 1);
    job.options.d3d9_state.pixel_samplers[0] = DXSPV_SAMPLER_FETCH4;
    assert_floats(first_of(run(&job), "oC0"), 0.75F, 0.25F, 0.75F, 0.75F);
}

static void wrong_rules_are_refused(void **state)
{
    (void)state;
    static const dxspv_array_rule wrong[] = {
        {DXSPV_BINDING_TEXTURE, .register_count = 3, .array_size = 2},
        {DXSPV_BINDING_TEXTURE, .set = DXSPV_SET_PUSH_CONSTANTS},
        {DXSPV_BINDING_VALUES},
        {DXSPV_BINDING_TEXTURE, .offset = {DXSPV_SOURCE_PUSH_CONSTANTS, .offset = 2}},
        {DXSPV_BINDING_TEXTURE, .offset = {.first_bit = 30, .bit_count = 3}},
    };
    struct harness_code code = assemble(samples_twice);
    for (size_t i = !is_vulkan(); i < COUNT_OF(wrong); i++)
        translate_expecting(code, (dxspv_options){.array_rules = &wrong[i], .array_rule_count = 1},
                            DXSPV_ERROR_INVALID_ARGUMENT);
    translate_expecting(code, (dxspv_options){.pair_rule_count = 1}, DXSPV_ERROR_INVALID_ARGUMENT);

    const dxspv_binding_rule pushed = {DXSPV_BINDING_CONSTANT_BUFFER, 0, 3,
                                       .set = DXSPV_SET_PUSH_CONSTANTS, .push_size = 16};
    const dxspv_array_rule within = {DXSPV_BINDING_TEXTURE, 0, 1, .offset = offsets[1]};
    translate_expecting(code,
                        (dxspv_options){.binding_rules = &pushed,
                                        .binding_rule_count = 1,
                                        .array_rules = &within,
                                        .array_rule_count = 1},
                        is_vulkan() ? DXSPV_ERROR_INVALID_ARGUMENT : DXSPV_ERROR_UNSUPPORTED);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(counters_have_arrays_of_their_own),
        cmocka_unit_test(each_pair_has_the_binding_that_it_is_given),
        cmocka_unit_test(a_separate_sampler_compares_and_gathers),
        cmocka_unit_test(wrong_rules_are_refused),
        cmocka_unit_test(registers_lie_in_heaps),
        cmocka_unit_test(a_range_of_registers_lies_in_a_heap),
    };
    bool has_heaps = argc == 2 && strcmp(argv[1], "vulkan") == 0;
    return run_job_tests(argc, argv, tests, COUNT_OF(tests) - (has_heaps ? 0 : 2));
}
