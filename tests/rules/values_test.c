/* Each value can come from each kind of source. raster_test.c has those of fixed function. */
#include "sources.h"

static void outputs_are_swizzled(void **state)
{
    (void)state;
    static const char *const shaders[] = {
        "ps_4_0\n dcl_output o0\n dcl_output o1\n mov o0, l(1.0, 2.0, 3.0, 4.0)\n"
        "mov o1, l(1.0, 2.0, 3.0, 4.0)\n ret",
        "ps_2_0\n def c0, 1, 2, 3, 4\n mov oC0, c0\n mov oC1, c0"};
    const dxspv_value_rule rules[] = {
        {DXSPV_VALUE_OUTPUT_SWIZZLE, 1, IMMEDIATE(DXSPV_SWIZZLE(3, 2, 0, 1))},
        {DXSPV_VALUE_OUTPUT_SWIZZLE, 0, IMMEDIATE(0)}};
    for (size_t i = 0; i < COUNT_OF(shaders); i++) {
        struct harness_job job = job_of(NULL, shaders[i]);
        job.options.output_swizzles[0] = DXSPV_SWIZZLE(1, 1, 1, 1);
        SET_LIST(job.options, value_rule, rules);
        FOR_EACH_SOURCE(kind) {
            const struct harness_result *result = run_with(job, kind);
            assert_floats(first_of(result, i ? "oC0" : "o0"), 1, 2, 3, 4);
            assert_floats(first_of(result, i ? "oC1" : "o1"), 4, 3, 1, 2);
        }
    }
}

static const char counts_samples[] =
    "ps_4_1\n dcl_output o0\n sampleinfo o0, rasterizer.xxxx\n ret";

static void the_sample_count_is_given(void **state)
{
    (void)state;
    const dxspv_value_rule rules[] = {{DXSPV_VALUE_SAMPLE_COUNT, 0, IMMEDIATE(8)}};
    struct harness_job job = job_of(NULL, counts_samples);
    job.options.sample_count = 2;
    SET_LIST(job.options, value_rule, rules);
    FOR_EACH_SOURCE(kind)
        assert_floats(first_of(run_with(job, kind), "o0"), 8, 8, 8, 8);
}

static void a_constant_has_a_default_and_fields(void **state)
{
    (void)state;
    const dxspv_value_rule rules[] = {
        {DXSPV_VALUE_SAMPLE_COUNT,
         0,
         {DXSPV_SOURCE_SPECIALIZATION, {0xf4f}, 70000, .first_bit = 4, .bit_count = 4}}};
    struct harness_job job = job_of(NULL, counts_samples);
    SET_LIST(job.options, value_rule, rules);
    job.sources = &(struct harness_sources){0};
    assert_floats(first_of(run(&job), "o0"), 4, 4, 4, 4);

    dxspv_shader *shader =
        translate_expecting(job.shaders[DXSPV_STAGE_PIXEL], job.options, DXSPV_OK);
    const dxspv_reflection *reflection = dxspv_shader_reflection(shader);
    assert_int_equal(reflection->specialization_ids, 0);
    assert_int_equal(reflection->specialization_count, 1);
    assert_int_equal(reflection->specializations[0], 70000);
    dxspv_shader_destroy(shader);
}

static void any_source_has_fields(void **state)
{
    (void)state;
    struct harness_job job = job_of(NULL, counts_samples);
    job.sources = &(struct harness_sources){{0x241}, 1, {7}, {0x241}};
    FOR_EACH_SOURCE(kind) {
        dxspv_value_rule rules[] = {{DXSPV_VALUE_SAMPLE_COUNT,
                                     0,
                                     {kind, {0x241}, 7, 2, 12, .first_bit = 4, .bit_count = 4}}};
        SET_LIST(job.options, value_rule, rules);
        assert_floats(first_of(run(&job), "o0"), 4, 4, 4, 4);
        rules[0].source.first_bit = 8;
        rules[0].source.bit_count = 0;
        assert_floats(first_of(run(&job), "o0"), 2, 2, 2, 2);
    }
}

static void booleans_are_given(void **state)
{
    (void)state;
    const dxspv_value_rule rules[] = {{DXSPV_VALUE_BOOLEAN, 1, IMMEDIATE(0x100)},
                                      {DXSPV_VALUE_BOOLEAN, 2, IMMEDIATE(0)},
                                      {DXSPV_VALUE_BOOLEAN, 3, IMMEDIATE(0)}};
    const struct harness_value values[] = {float_value("b0", 1, 0, 0, 0),
                                           float_value("b2", 1, 0, 0, 0)};
    struct harness_job job = job_of(
        NULL, "ps_3_0\n def c0, 0, 1, 0, 0\n defb b3, true\n mov r0, c0.x\n"
              "if b0\n mov r0.x, c0.y\n endif\n if b1\n mov r0.y, c0.y\n endif\n"
              "if b2\n mov r0.z, c0.y\n endif\n if b3\n mov r0.w, c0.y\n endif\n mov oC0, r0");
    SET_LIST(job, value, values);
    SET_LIST(job.options, value_rule, rules);
    FOR_EACH_SOURCE(kind)
        assert_floats(first_of(run_with(job, kind), "oC0"), 1, 1, 0, 1);
}

/* The bump map moves u from 1/8 to 7/8, once projection has halved it. */
static void samplers_and_bump_maps_are_given(void **state)
{
    (void)state;
    static const float bump[] = {0.25F, 0.5F, 0.5F, 0};
    static const float row[4][4] = {{0}, {0}, {0}, {1, 0.5F, 0.25F, 1}};
    const struct harness_resource textures[] = {
        {.index = 0, .dimension = DXSPV_DIMENSION_2D, .data = bump},
        {.index = 1, .dimension = DXSPV_DIMENSION_2D, .width = 4, .data = row}};
    const struct harness_sampler samplers[] = {{.index = 1, .address = HARNESS_ADDRESS_BORDER}};
    const struct harness_value values[] = {float_value("t1", 0.25F, 1, 0, 2)};
    const dxspv_value_rule rules[] = {
        {DXSPV_VALUE_SAMPLER_STATE, 1, IMMEDIATE(DXSPV_SAMPLER_PROJECTED)},
        {DXSPV_VALUE_BUMP_MATRIX, 1, float_source(2, 0, 0.5F, 0)},
        {DXSPV_VALUE_LUMINANCE_SCALE, 1, float_source(0.5F, 0, 0, 0)},
        {DXSPV_VALUE_LUMINANCE_OFFSET, 1, float_source(0.25F, 0, 0, 0)}};
    struct harness_job job = job_of(NULL, "ps_1_1\n tex t0\n texbeml t1, t0\n mov r0, t1");
    SET_LIST(job, resource, textures);
    SET_LIST(job, sampler, samplers);
    SET_LIST(job, value, values);
    SET_LIST(job.options, value_rule, rules);
    /* This tells the harness of lookups that never run. OpenGL must know each unit's type. */
    job.options.d3d9_specialize = DXSPV_SPECIALIZE_SAMPLER_TYPES | DXSPV_SPECIALIZE_DEPTH_COMPARE;
    dxspv_source_kind last =
        is_vulkan() ? DXSPV_SOURCE_PUSH_CONSTANTS : DXSPV_SOURCE_SPECIALIZATION;
    for (dxspv_source_kind kind = 0; kind <= last; kind++)
        assert_floats(first_of(run_with(job, kind), "oC0"), 0.5F, 0.25F, 0.125F, 0.5F);
}

static void the_position_offset_is_given(void **state)
{
    (void)state;
    const dxspv_value_rule rules[] = {
        {DXSPV_VALUE_POSITION_OFFSET, 0, float_source(0.5F, -0.25F, 0, 0)}};
    struct harness_job job = job_of("vs_1_1\n def c0, 1, 1, 0, 2\n mov oPos, c0", NULL);
    job.options.flags = DXSPV_OPTION_OFFSET_POSITION;
    SET_LIST(job.options, value_rule, rules);
    FOR_EACH_SOURCE(kind)
        assert_floats(first_of(run_with(job, kind), "oPos"), 2, 0.5F, 0, 2);
}

/* OpenGL takes the height from the target, and draws Direct3D's top row first, at the bottom. */
static void rows_count_from_the_other_edge(void **state)
{
    (void)state;
    static const char *const shaders[] = {
        "ps_4_0\n dcl_input_ps_siv linear noperspective v0.xy, position\n dcl_output o0\n"
        "mov o0, v0.xyxy\n ret",
        "ps_3_0\n def c0, 0.5, 0, 0, 0\n dcl vPos.xy\n add oC0, vPos.xyxy, c0.x"};
    const dxspv_value_rule rules[] = {{DXSPV_VALUE_TARGET_HEIGHT, 0, float_source(4, 0, 0, 0)}};
    for (size_t i = 0; i < COUNT_OF(shaders); i++) {
        struct harness_job job = job_of(NULL, shaders[i]);
        job.height = 4;
        job.options.flags = DXSPV_OPTION_OTHER_ORIGIN;
        if (is_vulkan())
            translate_expecting(job.shaders[DXSPV_STAGE_PIXEL], job.options,
                                DXSPV_ERROR_INVALID_ARGUMENT);
        SET_LIST(job.options, value_rule, rules);
        FOR_EACH_SOURCE(kind)
            assert_floats(first_of(run_with(job, kind), i ? "oC0" : "o0"), 0.5F, 3.5F, 0.5F, 3.5F);
    }
}

static void wrong_rules_are_refused(void **state)
{
    (void)state;
    static const dxspv_value_rule wrong[] = {
        {DXSPV_VALUE_BOOLEAN + 1},
        {DXSPV_VALUE_FOG, 1},
        {DXSPV_VALUE_CLIP_PLANE, 8},
        {DXSPV_VALUE_SAMPLER_STATE, 0, IMMEDIATE(DXSPV_SAMPLER_TYPE_MASK)},
        {DXSPV_VALUE_CLIP_PLANE_MASK, 0, IMMEDIATE(0x100)},
        {DXSPV_VALUE_ALPHA_TEST, 0, IMMEDIATE(DXSPV_ALPHA_TEST_ALWAYS + 1)},
        {DXSPV_VALUE_ALPHA_PRECISION, 0, IMMEDIATE(DXSPV_ALPHA_UNROUNDED + 1)},
        {DXSPV_VALUE_FOG, 0, IMMEDIATE(DXSPV_FOG_VERTEX + 1)},
        {DXSPV_VALUE_FOG_SOURCE, 0, IMMEDIATE(DXSPV_FOG_SOURCE_POSITION_W + 1)},
        {DXSPV_VALUE_FOG, 0, {DXSPV_SOURCE_PUSH_CONSTANTS + 1}},
        {DXSPV_VALUE_FOG, 0, {DXSPV_SOURCE_UNIFORM_BUFFER, .offset = 65536}},
    };
    struct harness_code code = assemble(counts_samples);
    for (size_t i = 0; i < COUNT_OF(wrong); i++)
        translate_expecting(code, (dxspv_options){.value_rules = &wrong[i], .value_rule_count = 1},
                            DXSPV_ERROR_INVALID_ARGUMENT);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(outputs_are_swizzled),
        cmocka_unit_test(the_sample_count_is_given),
        cmocka_unit_test(a_constant_has_a_default_and_fields),
        cmocka_unit_test(any_source_has_fields),
        cmocka_unit_test(booleans_are_given),
        cmocka_unit_test(samplers_and_bump_maps_are_given),
        cmocka_unit_test(the_position_offset_is_given),
        cmocka_unit_test(rows_count_from_the_other_edge),
        cmocka_unit_test(wrong_rules_are_refused),
    };
    return run_job_tests(argc, argv, tests, COUNT_OF(tests));
}
