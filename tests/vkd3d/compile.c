/* What vkd3d_shader_compile's structures ask for shows in the module. */
#include "libraries.h"
#include "modules.h"

#define PIXEL_SHADER                                \
    "ps_5_0\n"                                      \
    "dcl_constantbuffer cb1[1], immediateIndexed\n" \
    "dcl_sampler s2, mode_default\n"                \
    "dcl_resource_texture2d (float) t3\n"           \
    "dcl_uav_structured u4, 4\n"                    \
    "dcl_output o0\n"                               \
    "dcl_output o1\n"                               \
    "imm_atomic_alloc r0.x, u4\n"                   \
    "store_structured u4.x, r0.x, l(0), l(1)\n"     \
    "discard_z r0.x\n"                              \
    "sample o0, cb1[0].xyxx, t3, s2\n"              \
    "sampleinfo o1, rasterizer.x\n"

#define BUFFER VKD3D_SHADER_BINDING_FLAG_BUFFER
#define IMAGE VKD3D_SHADER_BINDING_FLAG_IMAGE
#define ALL VKD3D_SHADER_VISIBILITY_ALL

/* Those numbered 9x are decoys: of another stage, space or kind. */
static const struct vkd3d_shader_resource_binding bindings[] = {
    {VKD3D_SHADER_DESCRIPTOR_TYPE_SRV, 0, 3, VKD3D_SHADER_VISIBILITY_VERTEX, IMAGE, {0, 90, 1}},
    {VKD3D_SHADER_DESCRIPTOR_TYPE_SRV, 1, 3, ALL, IMAGE, {0, 91, 1}},
    {VKD3D_SHADER_DESCRIPTOR_TYPE_SRV, 0, 3, ALL, BUFFER, {0, 92, 1}},
    {VKD3D_SHADER_DESCRIPTOR_TYPE_SRV, 0, 3, VKD3D_SHADER_VISIBILITY_PIXEL, IMAGE, {5, 43, 1}},
    {VKD3D_SHADER_DESCRIPTOR_TYPE_SAMPLER, 0, 2, ALL, IMAGE, {5, 42, 1}},
    {VKD3D_SHADER_DESCRIPTOR_TYPE_UAV, 0, 4, ALL, BUFFER, {5, 44, 1}},
};
static const struct vkd3d_shader_push_constant_buffer push = {0, 1, ALL, 48, 8};
static const struct vkd3d_shader_uav_counter_binding counter = {0, 4, ALL, {6, 45, 1}};
static const struct vkd3d_shader_interface_info interface = {
    VKD3D_SHADER_STRUCTURE_TYPE_INTERFACE_INFO,
    NULL,
    bindings,
    COUNT_OF(bindings),
    &push,
    1,
    NULL,
    0,
    &counter,
    1};

static struct vkd3d_shader_compile_info info_for(struct fixture *fixture, const char *text,
                                                 const void *next)
{
    struct blob code = fixture_assemble(fixture, text);
    return compile_info(code.data, code.size, next);
}

static void assert_module_has(const struct vkd3d_shader_compile_info *info, dxspv_target target,
                              const char *const *expected)
{
    struct vkd3d_shader_code module;
    char *messages;
    if (ours.compile(info, &module, &messages) != VKD3D_OK)
        fail_msg("%s", messages);
    assert_null(messages);
    assert_spirv_has(module.code, module.size, target, expected);
    ours.free_shader_code(&module);
}

#define ASSERT_VULKAN_MODULE_HAS(info, ...) \
    assert_module_has(info, DXSPV_TARGET_VULKAN_1_0, STRINGS(__VA_ARGS__))

static void assert_refused(const struct vkd3d_shader_compile_info *info, int result,
                           const char *message)
{
    struct vkd3d_shader_code module;
    char *messages;
    assert_int_equal(ours.compile(info, &module, &messages), result);
    assert_null(module.code);
    if (!messages || !strstr(messages, message) || strchr(messages, '\n')[1])
        fail_msg("expected one line with \"%s\", got \"%s\"", message, messages);
    ours.free_messages(messages);
}

static void bindings_count_up_by_default(void **state)
{
    struct vkd3d_shader_compile_info info = info_for(*state, PIXEL_SHADER, NULL);
    ASSERT_VULKAN_MODULE_HAS(&info, "Binding 0\n", "Binding 1\n", "Binding 2\n", "Binding 3\n",
                             "Binding 4\n", "!DescriptorSet 1", "OpName", "Buffer 0 0 0 2 R32ui",
                             "!Demote");
}

static void the_interface_places_every_register(void **state)
{
    struct vkd3d_shader_compile_info info = info_for(*state, PIXEL_SHADER, &interface);
    ASSERT_VULKAN_MODULE_HAS(&info, "Binding 42", "Binding 43", "Binding 44", "Binding 45",
                             "!Binding 9", "DescriptorSet 5", "DescriptorSet 6", "PushConstant",
                             "Offset 48");

    struct vkd3d_shader_interface_info lacking = interface;
    lacking.binding_count--;
    info.next = &lacking;
    assert_refused(&info, VKD3D_ERROR_INVALID_SHADER,
                   "shader: error: the interface has no binding for u4 in space 0");
}

static void options_count_the_last_time_they_are_given(void **state)
{
    const struct vkd3d_shader_compile_option options[] = {
        {VKD3D_SHADER_COMPILE_OPTION_STRIP_DEBUG, 0},
        {VKD3D_SHADER_COMPILE_OPTION_STRIP_DEBUG, 1},
        {VKD3D_SHADER_COMPILE_OPTION_BUFFER_UAV,
         VKD3D_SHADER_COMPILE_OPTION_BUFFER_UAV_STORAGE_BUFFER},
    };
    struct vkd3d_shader_compile_info info =
        info_for(*state,
                 "cs_5_0\ndcl_resource_raw t0\ndcl_uav_raw u0\ndcl_thread_group 1, 1, 1\nld_raw "
                 "r0.x, l(0), t0.x\nstore_raw u0.x, l(0), r0.x\n",
                 NULL);
    info.options = options;
    info.option_count = COUNT_OF(options);
    ASSERT_VULKAN_MODULE_HAS(&info, "!OpName", "BufferBlock", "OpImageFetch", "!OpImageWrite");
}

static void the_target_shapes_the_module(void **state)
{
    const enum vkd3d_shader_spirv_extension demote =
        VKD3D_SHADER_SPIRV_EXTENSION_EXT_DEMOTE_TO_HELPER_INVOCATION;
    const struct vkd3d_shader_parameter samples = {
        VKD3D_SHADER_PARAMETER_NAME_RASTERIZER_SAMPLE_COUNT,
        VKD3D_SHADER_PARAMETER_TYPE_SPECIALIZATION_CONSTANT,
        VKD3D_SHADER_PARAMETER_DATA_TYPE_UINT32, .u.specialization_constant = {17}};
    struct vkd3d_shader_spirv_target_info target = {VKD3D_SHADER_STRUCTURE_TYPE_SPIRV_TARGET_INFO,
                                                    &interface,
                                                    "a_longer_name",
                                                    VKD3D_SHADER_SPIRV_ENVIRONMENT_VULKAN_1_0,
                                                    &demote,
                                                    1,
                                                    &samples,
                                                    1,
                                                    .dual_source_blending = true};
    struct vkd3d_shader_compile_info info = info_for(*state, PIXEL_SHADER, &target);
    ASSERT_VULKAN_MODULE_HAS(&info, "\"a_longer_name\"", "OpDemoteToHelperInvocation", "SpecId 17",
                             "Index 1", "Binding 43");
    target.entry_point = "f";
    ASSERT_VULKAN_MODULE_HAS(&info, "\"f\"");
}

static void feedback_elements_follow_one_another(void **state)
{
    const struct vkd3d_shader_transform_feedback_element elements[] = {
        {0, "sv_position", 0, 0, 3, 1},
        {0, NULL, 0, 0, 2, 1},
        {0, "TEXCOORD", 1, 0, 4, 1},
    };
    struct vkd3d_shader_transform_feedback_info feedback = {
        VKD3D_SHADER_STRUCTURE_TYPE_TRANSFORM_FEEDBACK_INFO, NULL, elements, COUNT_OF(elements)};
    struct vkd3d_shader_compile_info info =
        info_for(*state,
                 "vs_5_0\ndcl_input v0\ndcl_output_siv o0, position\ndcl_output o1\nmov o0, "
                 "v0\nmov o1, v0\n",
                 &feedback);
    ASSERT_VULKAN_MODULE_HAS(&info, "XfbBuffer 1", "Offset 20", "XfbStride 36");
    feedback.buffer_strides = (const unsigned int[]){0, 64};
    feedback.buffer_stride_count = 2;
    ASSERT_VULKAN_MODULE_HAS(&info, "XfbStride 64");
}

static void only_a_vertex_shader_gives_points_a_size(void **state)
{
    struct vkd3d_shader_compile_info info =
        info_for(*state, "vs_4_0\ndcl_output_siv o0, position\nmov o0, l(1.0)\n", NULL);
    ASSERT_VULKAN_MODULE_HAS(&info, "BuiltIn PointSize");
    info = info_for(*state,
                    "gs_4_0\ndcl_inputprimitive point\ndcl_outputtopology pointlist\n"
                    "dcl_output_siv o0, position\ndcl_maxout 1\nmov o0, l(1.0)\nemit\n",
                    NULL);
    ASSERT_VULKAN_MODULE_HAS(&info, "!PointSize");
}

static bool compiles(const struct corpus_file *file)
{
    struct vkd3d_shader_compile_info info = compile_info(file->bytes, file->size, NULL);
    /* A wrong checksum, which both libraries refuse. */
    if (ours.scan(&info, NULL) == VKD3D_ERROR_INVALID_ARGUMENT &&
        stock.scan(&info, NULL) == VKD3D_ERROR_INVALID_ARGUMENT)
        return false;
    struct vkd3d_shader_code module;
    char *messages;
    if (ours.compile(&info, &module, &messages) != VKD3D_OK)
        fail_msg("%s: %s", file->name, messages);
    assert_valid_spirv(module.code, module.size / 4, DXSPV_TARGET_VULKAN_1_0);
    ours.free_shader_code(&module);
    return true;
}

static void the_corpus_compiles(void **state)
{
    (void)state;
    print_message("%u shaders compile to valid modules\n", check_corpus(compiles));
}

static void opengl_gets_the_tessellator_s_settings(void **state)
{
    const struct vkd3d_shader_spirv_domain_shader_target_info domain = {
        VKD3D_SHADER_STRUCTURE_TYPE_SPIRV_DOMAIN_SHADER_TARGET_INFO, NULL,
        VKD3D_SHADER_TESSELLATOR_OUTPUT_POINT,
        VKD3D_SHADER_TESSELLATOR_PARTITIONING_FRACTIONAL_ODD};
    const struct vkd3d_shader_spirv_target_info target = {
        VKD3D_SHADER_STRUCTURE_TYPE_SPIRV_TARGET_INFO, &domain, NULL,
        VKD3D_SHADER_SPIRV_ENVIRONMENT_OPENGL_4_5};
    struct vkd3d_shader_compile_info info =
        info_for(*state,
                 "ds_5_0\ndcl_input_control_point_count 3\ndcl_tessellator_domain "
                 "domain_tri\ndcl_input vDomain.xyz\n"
                 "dcl_output_siv o0, position\nmov o0, vDomain.xyzx\n",
                 &target);
    assert_module_has(&info, DXSPV_TARGET_OPENGL_4_5, STRINGS("PointMode", "SpacingFractionalOdd"));
}

static void bad_calls_are_refused(void **state)
{
    const struct vkd3d_shader_compile_info good = info_for(*state, PIXEL_SHADER, NULL);
    struct vkd3d_shader_compile_info info = good;
    info.target_type = VKD3D_SHADER_TARGET_NONE;
    assert_refused(&info, VKD3D_ERROR_INVALID_ARGUMENT, "target type");
    info = good;
    info.source_type = VKD3D_SHADER_SOURCE_NONE;
    assert_refused(&info, VKD3D_ERROR_INVALID_ARGUMENT, "source type");
    info = good;
    info.source.size--;
    assert_refused(&info, VKD3D_ERROR_INVALID_ARGUMENT, "not a whole DXBC container");

    info = info_for(*state, "ps_5_0\ndcl_output o0\nld o0, l(0), t7\n", &interface);
    assert_refused(&info, VKD3D_ERROR_INVALID_SHADER, "no binding for t7");
    struct vkd3d_shader_code module;
    char *messages;
    info.log_level = VKD3D_SHADER_LOG_NONE;
    assert_int_equal(ours.compile(&info, &module, &messages), VKD3D_ERROR_INVALID_SHADER);
    assert_null(messages);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bindings_count_up_by_default),
        cmocka_unit_test(the_interface_places_every_register),
        cmocka_unit_test(options_count_the_last_time_they_are_given),
        cmocka_unit_test(the_target_shapes_the_module),
        cmocka_unit_test(feedback_elements_follow_one_another),
        cmocka_unit_test(only_a_vertex_shader_gives_points_a_size),
        cmocka_unit_test(the_corpus_compiles),
        cmocka_unit_test(opengl_gets_the_tessellator_s_settings),
        cmocka_unit_test(bad_calls_are_refused),
    };
    return cmocka_run_group_tests(tests, libraries_set_up, fixture_tear_down);
}
