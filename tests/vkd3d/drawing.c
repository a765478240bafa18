/* The stand-in's modules, run on the driver. The harness lays out a job's descriptors by its own
 * translation, and each module is then replaced with the stand-in's. */
#include "harness/jobs.h"
#include "harness/plan/module.h"
#include "host.h"

#include <math.h>

#define PIXEL_SET 1
#define TEXTURE "dcl_resource_texture2d (float,float,float,float) "

static void replace(void *user, struct task *task, struct module *module)
{
    const struct vkd3d_code *modules = user;
    bool is_pixel = false;
    FOR_EACH_INSTRUCTION(at, *module)
    is_pixel |= declares_mode(at, SpvExecutionModeOriginUpperLeft);
    struct vkd3d_code ours = modules[is_pixel];
    assert_valid_spirv(ours.code, ours.size / 4, DXSPV_TARGET_VULKAN_1_0);
    *module = (struct module){memcpy(task_allocate(task, ours.size, 1), ours.code, ours.size),
                              ours.size / 4};
}

/* One pixel, from two stages that a varying map joins. Each vertex's v0 is its corner of a triangle
 * that covers the target, at z = 0.25 and w = 1. NULL if the pixel is not drawn. */
static const uint32_t *draw(struct harness_job job, const char *vertex, const char *pixel,
                            const void *chain)
{
    static const float corners[][4] = {{-1, 1, 0.25F, 1}, {3, 1, 0.25F, 1}, {-1, -3, 0.25F, 1}};
    static const float centre[] = {0, 0, 0.25F, 1};
    struct harness_value values[4] = {
        {{"v", 0}, .per_vertex = (const void *)(job.topology ? centre : corners[0])}};
    for (uint32_t i = 0; i < job.value_count; i++)
        values[i + 1] = job.values[i];
    job.values = values;
    job.value_count++;

    struct vkd3d_signature_scan scans[2];
    for (uint32_t stage = 0; stage < 2; stage++) {
        job.shaders[stage] = assemble(stage ? pixel : vertex);
        scans[stage] = (struct vkd3d_signature_scan){VKD3D_SIGNATURE_SCAN, chain};
        struct vkd3d_compile_info info = info_for(job.shaders[stage], &scans[stage]);
        assert_int_equal(vkd3d_shader_scan(&info, NULL), VKD3D_OK);
    }
    struct vkd3d_varying varyings[12];
    struct vkd3d_varying_info map = {VKD3D_VARYING_INFO, chain, varyings};
    vkd3d_shader_build_varying_map(&scans[0].signatures[VKD3D_OUTPUTS],
                                   &scans[1].signatures[VKD3D_INPUTS], &map.varying_count,
                                   varyings);
    struct vkd3d_code modules[] = {compile(info_for(job.shaders[0], &map)),
                                   compile(info_for(job.shaders[1], chain))};

    job.options.size = sizeof(job.options);
    job.rewrite = replace;
    job.inspect_user = modules;
    const struct harness_result *result = run(&job);
    for (uint32_t stage = 0; stage < 2; stage++) {
        vkd3d_shader_free_shader_code(&modules[stage]);
        vkd3d_shader_free_scan_signature_info(&scans[stage]);
    }
    return result->discarded[0] ? NULL : result->outputs[0].bits[0];
}

static const uint32_t *draw_with(const char *vertex, const char *pixel,
                                 const struct vkd3d_parameter *parameters, uint32_t count)
{
    return draw((struct harness_job){0}, vertex, pixel,
                &(struct vkd3d_parameter_info){VKD3D_PARAMETER_INFO, NULL, parameters, count});
}

static void assert_near(const uint32_t *bits, float x, float y, float z, float w)
{
    assert_non_null(bits);
    const float expected[] = {x, y, z, w};
    /* Vulkan asks interpolation and exp2 for about one part in 10^5. */
    for (size_t lane = 0; lane < 4; lane++)
        assert_float_equal(bits_to_float(bits[lane]), expected[lane], 1e-5);
}

static const char plain_vs_2[] = "vs_2_0\n dcl_position v0\n def c0, 0.5, 0.25, 1, 0.75\n mov "
                                 "oPos, v0\n mov oT0, c0\n mov oD1, c0";
static const char plain_vs_4[] = "vs_4_0\n dcl_input v0\n dcl_output_siv o0, position\n dcl_output "
                                 "o1\n mov o0, v0\n mov o1, l(1.0, 1.0, 1.0, 0.5)";
static const char passes_t0[] = "ps_2_0\n dcl t0\n mov oC0, t0";
static const char white_ps_4[] = "ps_4_0\n dcl_input_ps constant v1\n dcl_output o0\n mov o0, v1";

static void a_varying_map_joins_semantics(void **state)
{
    (void)state;
    assert_near(
        draw_with(
            "vs_3_0\n dcl_position v0\n dcl_normal2 o0\n dcl_color2 o1.xy\n dcl_tangent o1.zw\n "
            "dcl_position o2\n"
            "def c0, 1, 2, 3, 4\n mov o2, v0\n mov o0, -c0\n mov o1, c0",
            "ps_3_0\n dcl_tangent v0.zw\n dcl_texcoord9 v1\n dcl_normal2 v5.x\n dcl_color2 v5.y\n"
            "mov r0.xy, v5\n mov r0.zw, v0\n add oC0, r0, v1",
            NULL, 0),
        -1, 2, 3, 4);
    assert_near(draw_with(plain_vs_2, "ps_1_1\n texcoord t0\n mul r0, v0, t0", NULL, 0), 0.5F,
                0.25F, 1, 1);
    assert_near(draw_with("vs_4_0\n dcl_input v0\n dcl_output_siv o0, position\n dcl_output o1\n "
                          "dcl_output o2\n mov o0, v0\n mov o2, l(1.0, 2.0, 3.0, 4.0)",
                          "ps_4_0\n dcl_input_ps linear v2\n dcl_output o0\n mov o0, v2", NULL, 0),
                1, 2, 3, 4);
}

static void the_reciprocal_of_zero_is_infinite(void **state)
{
    (void)state;
    assert_floats(draw_with(plain_vs_2, "ps_2_0\n dcl t5\n rcp oC0, t5.x", NULL, 0), INFINITY,
                  INFINITY, INFINITY, INFINITY);
}

static void outside_a_texture_without_alpha_that_is_1(void **state)
{
    (void)state;
    const struct vkd3d_binding binding = {VKD3D_SRV,         0, 0, ALL, VKD3D_FOR_IMAGES,
                                          {PIXEL_SET, 32, 1}};
    const struct harness_resource red = {
        .dimension = DXSPV_DIMENSION_2D, HARNESS_R32_FLOAT, .data = &(const float){7}};
    struct harness_job job = {.options.promised_features = DXSPV_FEATURE_ROBUST_IMAGES,
                              .resources = &red,
                              .resource_count = 1};
    assert_floats(draw(job, plain_vs_4,
                       "ps_4_0\n" TEXTURE "t0\n dcl_output o0\n ld o0, l(5, 0, 0, 0), t0",
                       &(struct vkd3d_interface_info){VKD3D_INTERFACE_INFO, NULL, &binding, 1}),
                  0, 0, 0, 1);
}

static void alpha_is_tested_unrounded(void **state)
{
    (void)state;
    struct vkd3d_parameter parameters[] = {integer(VKD3D_ALPHA_TEST, DXSPV_ALPHA_TEST_GREATER),
                                           scalar(VKD3D_ALPHA_REFERENCE, 0.4999F)};
    assert_non_null(draw_with(plain_vs_4, white_ps_4, LIST_OF(parameters)));
    parameters[1] = scalar(VKD3D_ALPHA_REFERENCE, 0.5F);
    assert_null(draw_with(plain_vs_4, white_ps_4, LIST_OF(parameters)));
    assert_non_null(draw_with(plain_vs_2, passes_t0, LIST_OF(parameters)));
}

static void only_the_planes_of_the_mask_clip(void **state)
{
    (void)state;
    struct vkd3d_parameter parameters[] = {integer(VKD3D_CLIP_PLANE_MASK, 0x04),
                                           vector(VKD3D_CLIP_PLANES + 2, 0, 0, 1, 0),
                                           vector(VKD3D_CLIP_PLANES + 7, 0, 0, 1, -0.5F)};
    for (uint32_t family = 0; family < 2; family++) {
        parameters[0].u.bits[0] = 0x04;
        assert_non_null(draw_with(family ? plain_vs_4 : plain_vs_2, family ? white_ps_4 : passes_t0,
                                  LIST_OF(parameters)));
        parameters[0].u.bits[0] = 0x84;
        assert_null(draw_with(family ? plain_vs_4 : plain_vs_2, family ? white_ps_4 : passes_t0,
                              LIST_OF(parameters)));
    }
}

static void fog_has_each_mode_and_source(void **state)
{
    (void)state;
    static const struct {
        uint32_t mode, source;
        float factor;
    } cases[] = {
        {VKD3D_FOG_LINEAR, VKD3D_FOG_FROM_OUTPUT_OR_SPECULAR, 0.1F}, /* (0.8 - 0.75) 2 */
        {VKD3D_FOG_EXP, VKD3D_FOG_FROM_W, 0.25F},                    /* 2^-(2 * 1) */
        {VKD3D_FOG_EXP2, VKD3D_FOG_FROM_Z, 0.8408964F},              /* 2^-(2 * 0.25)^2 */
        {VKD3D_FOG_NONE, VKD3D_FOG_FROM_Z, 1},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const struct vkd3d_parameter parameters[] = {
            integer(VKD3D_FOG, cases[i].mode), integer(VKD3D_FOG_SOURCE, cases[i].source),
            scalar(VKD3D_FOG_END, 0.8F), scalar(VKD3D_FOG_SCALE, 2),
            vector(VKD3D_FOG_COLOR, 0, 0.25F, 0, 0)};
        float factor = cases[i].factor;
        assert_near(draw_with(plain_vs_2, passes_t0, LIST_OF(parameters)), 0.5F * factor, 0.25F,
                    factor, 0.75F);
    }
}

static void flat_colours_come_from_the_first_vertex(void **state)
{
    (void)state;
    struct vkd3d_parameter flat = integer(VKD3D_FLAT_SHADING, 1);
    assert_near(draw_with("vs_1_1\n dcl_position v0\n mov oPos, v0\n mov oD0, v0.yyzw",
                          "ps_1_1\n mov r0, v0", &flat, 1),
                1, 1, 0.25F, 1);
}

/* Of 4x4 pixels, a point in the middle reaches the first only if it is wider than 3. */
static void a_point_has_its_size_and_sprite_coordinates(void **state)
{
    (void)state;
    struct vkd3d_parameter list[] = {scalar(VKD3D_POINT_SIZE, 9), scalar(VKD3D_POINT_SIZE_MAX, 4),
                                     integer(VKD3D_POINT_SPRITES, 1)};
    const struct vkd3d_parameter_info parameters = {VKD3D_PARAMETER_INFO, NULL, LIST_OF(list)};
    const struct harness_job job = {.topology = HARNESS_POINTS, .width = 4, .height = 4};
    assert_near(draw(job, plain_vs_2, passes_t0, &parameters), 0.125F, 0.125F, 0, 0);
    list[1] = scalar(VKD3D_POINT_SIZE_MAX, 2);
    assert_null(draw(job, plain_vs_2, passes_t0, &parameters));
}

static void ps_1_x_has_its_bump_map_and_projection(void **state)
{
    (void)state;
    static const float bump[] = {0.25F, 0, 0.5F, 0},
                       colours[][4] = {{0}, {0}, {1, 0.5F, 0, 1}, {0}};
    const struct harness_resource textures[] = {
        {.dimension = DXSPV_DIMENSION_2D, .data = bump},
        {.index = 1, .dimension = DXSPV_DIMENSION_2D, .width = 4, .data = colours}};
    const struct vkd3d_binding bindings[] = {
        {VKD3D_SAMPLER, 0, 0, ALL, 0, {PIXEL_SET, 16, 1}},
        {VKD3D_SRV, 0, 0, ALL, VKD3D_FOR_IMAGES, {PIXEL_SET, 32, 1}},
        {VKD3D_SAMPLER, 0, 1, ALL, 0, {PIXEL_SET, 17, 1}},
        {VKD3D_SRV, 0, 1, ALL, VKD3D_FOR_IMAGES, {PIXEL_SET, 33, 1}}};
    const struct vkd3d_interface_info interface = {VKD3D_INTERFACE_INFO, NULL, LIST_OF(bindings)};
    /* u = 0.25 / 2 + 2 * 0.25, and the luminance is 0.5 * 0.5 + 0.25. */
    const struct vkd3d_parameter list[] = {
        integer(VKD3D_PROJECTED_MASK, 2), vector(VKD3D_BUMP_MATRICES + 1, 2, 0, 0, 0),
        scalar(VKD3D_LUMINANCE_SCALES + 1, 0.5F), scalar(VKD3D_LUMINANCE_OFFSETS + 1, 0.25F)};
    const struct harness_job job = {.options.flags = DXSPV_OPTION_SEPARATE_SAMPLERS,
                                    .resources = textures,
                                    .resource_count = 2};
    const uint32_t *colour =
        draw(job, "vs_1_1\n dcl_position v0\n def c0, 0.25, 0, 0, 2\n mov oPos, v0\n mov oT1, c0",
             "ps_1_1\n tex t0\n texbeml t1, t0\n mov r0.xyz, t1\n mov r0.w, v0",
             &(struct vkd3d_parameter_info){VKD3D_PARAMETER_INFO, &interface, LIST_OF(list)});
    assert_near(colour, 0.5F, 0.25F, 0, 1);
}

/* The job's rule only makes the harness bind the words. */
static void parameters_and_booleans_come_from_buffers(void **state)
{
    (void)state;
    const dxspv_value_rule rule = {
        DXSPV_VALUE_BOOLEAN,
        2,
        {DXSPV_SOURCE_UNIFORM_BUFFER, .set = PIXEL_SET, .binding = 9, .offset = 28}};
    struct harness_sources sources = {{0, 0, 1, 0, 0, float_to_bits(0.7F)}};
    const struct vkd3d_binding booleans = {VKD3D_CBV,        0, 2, ALL, VKD3D_FOR_BUFFERS,
                                           {PIXEL_SET, 9, 1}};
    const struct vkd3d_interface_info interface = {VKD3D_INTERFACE_INFO, NULL, &booleans, 1};
    const struct vkd3d_parameter list[] = {
        integer(VKD3D_ALPHA_TEST, DXSPV_ALPHA_TEST_GREATER),
        {VKD3D_ALPHA_REFERENCE, VKD3D_FROM_BUFFER, VKD3D_FLOAT, .u.buffer = {PIXEL_SET, 9, 20}}};
    const struct vkd3d_parameter_info parameters = {VKD3D_PARAMETER_INFO, &interface,
                                                    LIST_OF(list)};
    const struct harness_job job = {.options = {.value_rules = &rule, .value_rule_count = 1},
                                    .sources = &sources};
    const char *pixel =
        "ps_2_x\n dcl t0\n mov r0, t0\n if b2\n mov r0.x, -t0\n endif\n mov oC0, r0";
    assert_near(draw(job, plain_vs_2, pixel, &parameters), -0.5F, 0.25F, 1, 0.75F);
    sources.words[5] = float_to_bits(0.8F);
    assert_null(draw(job, plain_vs_2, pixel, &parameters));
}

/* t1 is the second of a range that starts at element 3 of a table, which starts at 2. Only a
 * device with unbounded arrays can run that. */
static void a_descriptor_lies_at_its_offset_in_a_table(void **state)
{
    (void)state;
    static const float texel[] = {1, 2, 3, 4};
    const struct harness_resource texture = {
        .index = 1, .dimension = DXSPV_DIMENSION_2D, .data = texel};
    const struct harness_sources sources = {{9, 9, 2}, .array_offset = 2};
    dxspv_array_rule rule = {DXSPV_BINDING_TEXTURE, 0, 1, 1, 0, 7, 8, 6};
    const struct harness_job job = {.options = {.array_rules = &rule, .array_rule_count = 1},
                                    .sources = &sources,
                                    .resources = &texture,
                                    .resource_count = 1};

    const struct vkd3d_binding range = {VKD3D_SRV, 0, 0, ALL, VKD3D_FOR_IMAGES, {0, 7, 3}};
    struct vkd3d_offset offset = {5, UINT32_MAX};
    const struct vkd3d_offset_info offsets = {VKD3D_OFFSET_INFO, NULL, 4, 2, &offset};
    const struct vkd3d_interface_info interface = {VKD3D_INTERFACE_INFO, &offsets, &range, 1};
    const char *pixel = "ps_4_0\n" TEXTURE "t1\n dcl_output o0\n ld o0, l(0, 0, 0, 0), t1";
    assert_floats(draw(job, plain_vs_4, pixel, &interface), 1, 2, 3, 4);

    offset = (struct vkd3d_offset){3, 1};
    rule.first_element = 4;
    rule.offset = (dxspv_source){DXSPV_SOURCE_PUSH_CONSTANTS, .offset = 8};
    if (harness_device_features(device) & DXSPV_FEATURE_RUNTIME_ARRAYS)
        assert_floats(draw(job, plain_vs_4, pixel, &interface), 1, 2, 3, 4);
    struct vkd3d_code module = compile(info_for(assemble(pixel), &interface));
    assert_spirv_has(module.code, module.size, DXSPV_TARGET_VULKAN_1_0,
                     STRINGS("OpTypeRuntimeArray", "PushConstant", "Offset 8", " 4\n"));
    vkd3d_shader_free_shader_code(&module);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_varying_map_joins_semantics),
        cmocka_unit_test(the_reciprocal_of_zero_is_infinite),
        cmocka_unit_test(outside_a_texture_without_alpha_that_is_1),
        cmocka_unit_test(alpha_is_tested_unrounded),
        cmocka_unit_test(only_the_planes_of_the_mask_clip),
        cmocka_unit_test(fog_has_each_mode_and_source),
        cmocka_unit_test(flat_colours_come_from_the_first_vertex),
        cmocka_unit_test(a_point_has_its_size_and_sprite_coordinates),
        cmocka_unit_test(ps_1_x_has_its_bump_map_and_projection),
        cmocka_unit_test(parameters_and_booleans_come_from_buffers),
        cmocka_unit_test(a_descriptor_lies_at_its_offset_in_a_table),
    };
    return run_job_tests(argc, argv, tests, COUNT_OF(tests));
}
