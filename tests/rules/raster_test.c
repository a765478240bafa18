/* Direct3D 9's fixed function around shaders of both families, from every kind of source. */
#include "sources.h"

#include <math.h>

/* clang-format off */
#define SIGNATURE(side, rows) "// " side " signature:\n// SV_Position 0 xyzw 0 POS float\n" rows "\n"
#define ROW(text) "// " text " NONE float\n"

/* v0 is the position, and v1 a colour whose x is also the fog or the size of a point. */
#define VS_4_WITH(third)                                                                       \
    SIGNATURE("Output", ROW("COLOR 1 xyzw 1") ROW(third))                                      \
    "vs_4_0\n dcl_input v0\n dcl_input v1\n dcl_output_siv o0, position\n dcl_output o1\n"     \
    "dcl_output o2\n mov o0, v0\n mov o1, v1\n mov o2, v1.yxzw\n ret"
#define VS_3_WITH(third)                                                                       \
    "vs_3_0\n dcl_position v0\n dcl_color v1\n dcl_position o0\n dcl_color1 o1\n" third " o2\n" \
    "mov o0, v0\n mov o1, v1\n mov o2, v1.x"
#define WHITE_PS_4 "ps_4_0\n dcl_output o0\n mov o0, l(1.0, 1.0, 1.0, 1.0)\n ret"

/* By family. */
static const char *const plain_vertex[] = {VS_4_WITH("TEXCOORD 0 xyzw 2"), VS_3_WITH("dcl_texcoord")};
static const char *const fog_vertex[] = {VS_4_WITH("FOG 0 y 2"), VS_3_WITH("dcl_fog")};
static const char *const sized_vertex[] = {VS_4_WITH("PSIZE 0 y 2"), VS_3_WITH("dcl_psize")};
static const char *const white_pixel[] = {WHITE_PS_4, "ps_3_0\n def c0, 1, 1, 1, 1\n mov oC0, c0"};
static const char *const color_pixel[] = {
    SIGNATURE("Input", ROW("COLOR 1 xyzw 1"))
    "ps_4_0\n dcl_input_ps linear v1\n dcl_output o0\n mov o0, v1\n ret",
    "ps_3_0\n dcl_color1 v0\n mov oC0, v0"};
static const char *const sprite_pixel[] = {
    SIGNATURE("Input", ROW("TEXCOORD 0 xy 2") ROW("NORMAL 0 w 2"))
    "ps_4_0\n dcl_input_ps linear v2.xyw\n dcl_output o0\n mov o0, v2.xyww\n ret",
    "ps_3_0\n dcl_texcoord v0.xy\n dcl_color1 v1\n mov oC0.xy, v0\n mov oC0.zw, v1.w"};
/* clang-format on */

#define FOR_EACH_FAMILY(family) for (size_t family = 0; (family) < 2; (family)++)

struct scene {
    struct harness_value values[2];
    uint32_t positions[3][4], colors[3][4];
};

static void set_floats(uint32_t *bits, float x, float y, float z, float w)
{
    memcpy(bits, float_source(x, y, z, w).bits, sizeof(uint32_t[4]));
}

/* A triangle over the whole target, at z = 1 and w = 2. */
static struct harness_job draw(struct scene *scene, const char *vertex, const char *pixel)
{
    struct harness_job job = job_of(vertex, pixel);
    for (uint32_t i = 0; i < 3; i++) {
        set_floats(scene->positions[i], i == 1 ? 6 : -2, i == 2 ? -6 : 2, 1, 2);
        set_floats(scene->colors[i], 0.25F, 0, 0, 0.75F);
    }
    scene->values[0] = (struct harness_value){{"v", 0}, .per_vertex = scene->positions[0]};
    scene->values[1] = (struct harness_value){{"v", 1}, .per_vertex = scene->colors[0]};
    SET_LIST(job, value, scene->values);
    return job;
}

static const uint32_t *color_of(const struct harness_result *result, size_t family, uint32_t pixel)
{
    assert_false(result->discarded[pixel]);
    return output_named(result, family ? "oC0" : "o0")->bits[pixel];
}

static void assert_near(uint32_t bits, float expected)
{
    if (!(fabsf(bits_to_float(bits) - expected) < 1.0F / 1024))
        fail_msg("got %g, not %g", (double)bits_to_float(bits), (double)expected);
}

/* Bit n is set if pixel n is drawn. */
static uint32_t drawn(const struct harness_result *result, uint32_t count)
{
    uint32_t mask = 0;
    for (uint32_t i = 0; i < count; i++)
        mask |= (uint32_t)!result->discarded[i] << i;
    return mask;
}

/* The four pixels have alphas of 1/8, 3/8, 5/8 and 7/8. */
static void alpha_is_tested(void **state)
{
    (void)state;
    static const uint32_t passes[] = {0xf, 0x0, 0x1, 0x2, 0x3, 0xc, 0xd, 0xe, 0xf};
    struct scene scene;
    FOR_EACH_FAMILY(family) {
        struct harness_job job = draw(&scene, plain_vertex[family], color_pixel[family]);
        job.width = 4;
        for (uint32_t i = 0; i < 3; i++)
            set_floats(scene.colors[i], 0, 0, 0, i == 1 ? 2 : 0);
        for (uint32_t test = 0; test < COUNT_OF(passes); test++) {
            const dxspv_value_rule rules[] = {
                {DXSPV_VALUE_ALPHA_TEST, 0, IMMEDIATE(test)},
                {DXSPV_VALUE_ALPHA_REFERENCE, 0, float_source(0.376F, 0, 0, 0)}};
            SET_LIST(job.options, value_rule, rules);
            assert_int_equal(drawn(run_with(job, test % source_kind_count()), 4), passes[test]);
        }
        const dxspv_value_rule unrounded[] = {
            {DXSPV_VALUE_ALPHA_PRECISION, 0, IMMEDIATE(DXSPV_ALPHA_UNROUNDED)},
            {DXSPV_VALUE_ALPHA_REFERENCE, 0, float_source(0.376F, 0, 0, 0)},
            {DXSPV_VALUE_ALPHA_TEST, 0, IMMEDIATE(DXSPV_ALPHA_TEST_LESS)}};
        SET_LIST(job.options, value_rule, unrounded);
        assert_int_equal(drawn(run(&job), 4), 0x3);
    }
}

static void later_models_ignore_the_d3d9_state(void **state)
{
    (void)state;
    const dxspv_value_rule rules[] = {{DXSPV_VALUE_SAMPLE_COUNT, 0, IMMEDIATE(1)}};
    struct scene scene;
    struct harness_job job = draw(&scene, plain_vertex[0], white_pixel[0]);
    job.options.d3d9_state = (dxspv_d3d9_state){.alpha_test = DXSPV_ALPHA_TEST_NEVER, .fog = 1};
    SET_LIST(job.options, value_rule, rules);
    assert_floats(color_of(run(&job), 0, 0), 1, 1, 1, 1);
}

/* Plane 7 keeps x > -0.5, plane 1 keeps x < 0.5, and plane 2, which is off, would keep nothing. */
static void eight_planes_clip(void **state)
{
    (void)state;
    const dxspv_value_rule rules[] = {
        {DXSPV_VALUE_CLIP_PLANE, 7, float_source(1, 0, 0, 0.5F)},
        {DXSPV_VALUE_CLIP_PLANE_MASK, 0, IMMEDIATE(0x82)},
        {DXSPV_VALUE_CLIP_PLANE, 1, float_source(-1, 0, 1, 0)},
        {DXSPV_VALUE_CLIP_PLANE, 2, float_source(0, 0, 0, -1)},
    };
    struct scene scene;
    FOR_EACH_FAMILY(family) {
        struct harness_job job = draw(&scene, plain_vertex[family], white_pixel[family]);
        job.width = 4;
        SET_LIST(job.options, value_rule, rules);
        FOR_EACH_SOURCE(kind)
            assert_int_equal(drawn(run_with(job, kind), 4), 0x6);
    }
}

#define EMIT(n)                                                                  \
    "mov o0, v[" #n "][0]\n mul o0.x, v[" #n "][0].x, l(-1.0)\n add o1.x, v[" #n \
    "][0].x, l(1.0)\n emit\n"

/* The shader mirrors x. Its own distance drops the last pixel, and the plane the first. */
static void planes_follow_the_last_stages_own_distances(void **state)
{
    (void)state;
    dxspv_value_rule rules[] = {{DXSPV_VALUE_CLIP_PLANE, 0, float_source(1, 0, 0, 0.5F)},
                                {DXSPV_VALUE_CLIP_PLANE_MASK, 0, IMMEDIATE(0xff)}};
    struct scene scene;
    struct harness_job job = draw(&scene, plain_vertex[0], white_pixel[0]);
    job.shaders[DXSPV_STAGE_GEOMETRY] = assemble(
        "gs_4_0\n dcl_input_siv v[3][0], position\n dcl_inputprimitive triangle\n"
        "dcl_outputtopology trianglestrip\n dcl_output_siv o0, position\n"
        "dcl_output_siv o1.x, clip_distance\n dcl_maxout 3\n" EMIT(0) EMIT(1) EMIT(2) "ret");
    job.width = 4;
    SET_LIST(job.options, value_rule, rules);
    assert_int_equal(drawn(run(&job), 4), 0x6);
    rules[0].index = 7;
    translate_expecting(job.shaders[DXSPV_STAGE_GEOMETRY], job.options,
                        DXSPV_ERROR_INVALID_ARGUMENT);
}

static uint32_t point_area(const char *vertex, size_t family, const dxspv_value_rule *rules,
                           uint32_t rule_count, dxspv_source_kind kind)
{
    struct scene scene;
    struct harness_job job = draw(&scene, vertex, white_pixel[family]);
    set_floats(scene.positions[0], 0, 0, 0, 1);
    set_floats(scene.colors[0], 6, 0, 0, 0);
    job.topology = HARNESS_POINTS;
    job.width = job.height = 8;
    job.options.value_rules = rules;
    job.options.value_rule_count = rule_count;
    const struct harness_result *result = run_with(job, kind);
    uint32_t area = 0;
    for (uint32_t i = 0; i < 64; i++)
        area += !result->discarded[i];
    return area;
}

static void points_have_a_size(void **state)
{
    (void)state;
    const dxspv_value_rule rules[] = {{DXSPV_VALUE_POINT_SIZE_MIN, 0, float_source(4, 0, 0, 0)},
                                      {DXSPV_VALUE_POINT_SIZE, 0, float_source(2, 0, 0, 0)},
                                      {DXSPV_VALUE_POINT_SIZE_MAX, 0, float_source(4, 0, 0, 0)}};
    FOR_EACH_FAMILY(family) {
        FOR_EACH_SOURCE(kind) {
            assert_int_equal(point_area(plain_vertex[family], family, rules + 1, 1, kind), 4);
            assert_int_equal(point_area(plain_vertex[family], family, rules, 2, kind), 16);
        }
        assert_int_equal(point_area(plain_vertex[family], family, rules, 1, 0), 16);
        assert_int_equal(point_area(sized_vertex[family], family, rules + 1, 1, 0), 36);
        assert_int_equal(point_area(sized_vertex[family], family, rules + 1, 2, 0), 16);
    }
}

static void sprites_replace_texture_coordinates(void **state)
{
    (void)state;
    struct scene scene;
    FOR_EACH_FAMILY(family) {
        struct harness_job job = draw(&scene, plain_vertex[family], sprite_pixel[family]);
        set_floats(scene.positions[0], 0, 0, 0, 1);
        job.topology = HARNESS_POINTS;
        job.width = job.height = 2;
        FOR_EACH_SOURCE(kind) {
            bool is_on = kind != DXSPV_SOURCE_UNIFORM_BUFFER;
            const dxspv_value_rule rules[] = {{DXSPV_VALUE_POINT_SIZE, 0, float_source(2, 0, 0, 0)},
                                              {DXSPV_VALUE_POINT_SPRITES, 0, IMMEDIATE(is_on)}};
            SET_LIST(job.options, value_rule, rules);
            const uint32_t *color = color_of(run_with(job, kind), family, 1);
            assert_near(color[0], is_on ? 0.75F : family ? 0.25F : 0);
            assert_near(color[1], 0.25F);
            assert_near(color[3], 0.75F);
        }
    }
}

/* The pixel's centre has a quarter of the second vertex's colour. */
static void colours_are_shaded_flat(void **state)
{
    (void)state;
    struct scene scene;
    FOR_EACH_FAMILY(family) {
        struct harness_job job = draw(&scene, plain_vertex[family], color_pixel[family]);
        set_floats(scene.colors[1], 1.25F, 0, 0, 0);
        for (uint32_t i = 0; i < 4 * source_kind_count(); i++) {
            const dxspv_value_rule rules[] = {{DXSPV_VALUE_FLAT_SHADING, 0, IMMEDIATE(i & 1)}};
            SET_LIST(job.options, value_rule, rules);
            job.unlinked = i & 2;
            if (!job.unlinked || family || i / 4 == DXSPV_SOURCE_IMMEDIATE)
                assert_near(color_of(run_with(job, i / 4), family, 0)[0], i & 1 ? 0.25F : 0.5F);
        }
    }
    const dxspv_value_rule varies = {DXSPV_VALUE_FLAT_SHADING, 0, {DXSPV_SOURCE_SPECIALIZATION}};
    translate_expecting(assemble(color_pixel[0]),
                        (dxspv_options){.value_rules = &varies, .value_rule_count = 1},
                        DXSPV_ERROR_UNSUPPORTED);
}

/* White in fog of (0, 0, 0.5). */
static void assert_fog(const struct harness_result *result, size_t family, float factor)
{
    const uint32_t *color = color_of(result, family, 0);
    assert_near(color[0], factor);
    assert_near(color[2], 0.5F + factor / 2);
    assert_near(color[3], 1);
}

static void fog_has_a_source(void **state)
{
    (void)state;
    static const struct {
        uint32_t source;
        bool has_output;
        float distance;
    } cases[] = {
        {DXSPV_FOG_SOURCE_DEPTH, true, 0.5F},    {DXSPV_FOG_SOURCE_EYE, true, 2},
        {DXSPV_FOG_SOURCE_OUTPUT, true, 0.25F},  {DXSPV_FOG_SOURCE_OUTPUT, false, 0.75F},
        {DXSPV_FOG_SOURCE_POSITION_Z, true, 1},  {DXSPV_FOG_SOURCE_POSITION_Z, false, 1},
        {DXSPV_FOG_SOURCE_POSITION_W, false, 2},
    };
    struct scene scene;
    for (uint32_t i = 0; i < 4 * COUNT_OF(cases); i++) {
        const dxspv_value_rule rules[] = {
            {DXSPV_VALUE_FOG_SOURCE, 0, IMMEDIATE(cases[i / 4].source)},
            {DXSPV_VALUE_FOG, 0, IMMEDIATE(DXSPV_FOG_LINEAR)},
            {DXSPV_VALUE_FOG_COLOR, 0, float_source(0, 0, 0.5F, 0)},
            {DXSPV_VALUE_FOG_START, 0, float_source(-1, 0, 0, 0)},
            {DXSPV_VALUE_FOG_END, 0, float_source(3, 0, 0, 0)}};
        const char *const *vertex = cases[i / 4].has_output ? fog_vertex : plain_vertex;
        struct harness_job job = draw(&scene, vertex[i / 2 % 2], white_pixel[i % 2]);
        SET_LIST(job.options, value_rule, rules);
        assert_fog(run_with(job, (i + i / 4) % source_kind_count()), i % 2,
                   (3 - cases[i / 4].distance) / 4);
    }
}

/* At a distance of 2. */
static void fog_has_modes(void **state)
{
    (void)state;
    static const struct {
        uint32_t mode;
        dxspv_value rate;
        float factor;
    } cases[] = {
        {DXSPV_FOG_OFF, DXSPV_VALUE_FOG_SCALE, 1},
        {DXSPV_FOG_VERTEX, DXSPV_VALUE_FOG_SCALE, 0.25F},
        {DXSPV_FOG_LINEAR, DXSPV_VALUE_FOG_SCALE, 0.75F},
        {DXSPV_FOG_EXP, DXSPV_VALUE_FOG_SCALE, 0.35355F},    /* 2^-1.5 */
        {DXSPV_FOG_EXP2, DXSPV_VALUE_FOG_SCALE, 0.21022F},   /* 2^-2.25 */
        {DXSPV_FOG_EXP, DXSPV_VALUE_FOG_DENSITY, 0.22313F},  /* e^-1.5 */
        {DXSPV_FOG_EXP2, DXSPV_VALUE_FOG_DENSITY, 0.10540F}, /* e^-2.25 */
    };
    struct scene scene;
    for (uint32_t i = 0; i < 2 * COUNT_OF(cases); i++) {
        const dxspv_value_rule rules[] = {
            {DXSPV_VALUE_FOG, 0, IMMEDIATE(cases[i / 2].mode)},
            {cases[i / 2].rate, 0, float_source(0.75F, 0, 0, 0)},
            {DXSPV_VALUE_FOG_SOURCE, 0, IMMEDIATE(DXSPV_FOG_SOURCE_EYE)},
            {DXSPV_VALUE_FOG_COLOR, 0, float_source(0, 0, 0.5F, 0)},
            {DXSPV_VALUE_FOG_END, 0, float_source(3, 0, 0, 0)}};
        struct harness_job job = draw(&scene, fog_vertex[i % 2], white_pixel[i % 2]);
        SET_LIST(job.options, value_rule, rules);
        assert_fog(run_with(job, i / 2 % source_kind_count()), i % 2, cases[i / 2].factor);
    }
}

static void unlinked_fog_takes_the_declared_varying(void **state)
{
    (void)state;
    const dxspv_value_rule rules[] = {
        {DXSPV_VALUE_FOG, 0, IMMEDIATE(DXSPV_FOG_LINEAR)},
        {DXSPV_VALUE_FOG_SOURCE, 0, IMMEDIATE(DXSPV_FOG_SOURCE_POSITION_Z)},
        {DXSPV_VALUE_FOG_COLOR, 0, float_source(0, 0, 0.5F, 0)},
        {DXSPV_VALUE_FOG_END, 0, float_source(4, 0, 0, 0)}};
    struct scene scene;
    struct harness_job job =
        draw(&scene, fog_vertex[0], SIGNATURE("Input", ROW("FOG 0 y 2")) WHITE_PS_4);
    job.unlinked = true;
    SET_LIST(job.options, value_rule, rules);
    assert_fog(run(&job), 0, 0.75F);
    translate_expecting(assemble(white_pixel[0]), job.options, DXSPV_ERROR_UNSUPPORTED);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(alpha_is_tested),
        cmocka_unit_test(later_models_ignore_the_d3d9_state),
        cmocka_unit_test(eight_planes_clip),
        cmocka_unit_test(planes_follow_the_last_stages_own_distances),
        cmocka_unit_test(points_have_a_size),
        cmocka_unit_test(sprites_replace_texture_coordinates),
        cmocka_unit_test(colours_are_shaded_flat),
        cmocka_unit_test(fog_has_a_source),
        cmocka_unit_test(fog_has_modes),
        cmocka_unit_test(unlinked_fog_takes_the_declared_varying),
    };
    return run_job_tests(argc, argv, tests, COUNT_OF(tests));
}
