/* The structures and functions that came after release 1.2, where nothing needs to run. */
#include "bytecode/sm4/container.h"
#include "host.h"

#include <stdio.h>

#define TEXTURE "dcl_resource_texture2d (float,float,float,float) "

static void assert_module_has(struct vkd3d_compile_info info, dxspv_target target,
                              const char *const *expected)
{
    struct vkd3d_code module = compile(info);
    assert_spirv_has(module.code, module.size, target, expected);
    vkd3d_shader_free_shader_code(&module);
}

static void assert_refused(struct vkd3d_compile_info info, int result, const char *message)
{
    struct vkd3d_code module;
    char *messages;
    assert_int_equal(vkd3d_shader_compile(&info, &module, &messages), result);
    if (!strstr(messages, message))
        fail_msg("expected \"%s\", got \"%s\"", message, messages);
    vkd3d_shader_free_messages(messages);
}

static void scan(const char *text, void *chain)
{
    struct vkd3d_compile_info info = info_for(assemble(text), chain);
    assert_int_equal(vkd3d_shader_scan(&info, NULL), VKD3D_OK);
}

/* An element is "SEMANTIC:register.mask", with "=system value" if it has one. */
static void assert_signature(struct vkd3d_signature signature, const char *expected)
{
    char text[512] = "", *end = text;
    for (const struct vkd3d_element *at = signature.elements; signature.count--; at++) {
        end += sprintf(end, "%s%s%u:%d.%x", end == text ? "" : " ", at->semantic,
                       at->semantic_index, (int)at->register_index, at->mask);
        end += at->system_value ? sprintf(end, "=%u", at->system_value) : 0;
    }
    assert_string_equal(text, expected);
}

static void signatures_are_scanned_or_made_up(void **state)
{
    (void)state;
    static const char *const cases[][3] = {
        {"vs_1_1\n mov oT2, v7\n mov oPos, v0\n mov oFog, v0.x\n mov oPts, v0.x",
         "TEXCOORD0:7.f POSITION0:0.f",
         "TEXCOORD2:2.f POSITION0:10.f=1 FOG0:11.1 PSIZE0:12.1 COLOR0:8.f"},
        {"vs_3_0\n dcl_normal1 v3\n dcl_position o1\n dcl_color2 o0.xy\n dcl_fog o0.z\n mov o1, v3",
         "NORMAL1:3.f", "POSITION0:1.f=1 COLOR2:0.3 FOG0:0.4"},
        {"ps_1_1\n tex t1\n mul r0, t1, v1", "TEXCOORD1:1.f COLOR1:9.f", "COLOR0:0.f=64"},
        {"ps_3_0\n dcl_tangent v4.xyz\n dcl vPos.xy\n dcl vFace\n mov oC1, v4\n mov oDepth, v4.x",
         "TANGENT0:4.7 VPOS0:0.3=1 VFACE0:1.1=9", "COLOR1:1.f=64 DEPTH0:0.1=65"},
        {"ps_4_0\n dcl_input_ps linear v1.xy\n dcl_output o0\n dcl_output oDepth\n ret",
         "TEXCOORD1:1.3", "SV_Target0:0.f=64 SV_Depth0:-1.1=65"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct vkd3d_signature_scan found = {VKD3D_SIGNATURE_SCAN};
        scan(cases[i][0], &found);
        assert_signature(found.signatures[VKD3D_INPUTS], cases[i][1]);
        assert_signature(found.signatures[VKD3D_OUTPUTS], cases[i][2]);
        assert_int_equal(found.signatures[VKD3D_PATCH_CONSTANTS].count, 0);
        vkd3d_shader_free_scan_signature_info(&found);
    }
}

static void assert_descriptors(const char *text, const void *next,
                               const struct vkd3d_descriptor *expected, size_t count)
{
    struct vkd3d_descriptor_scan found = {VKD3D_DESCRIPTOR_SCAN, next};
    scan(text, &found);
    assert_int_equal(found.descriptor_count, count);
    assert_memory_equal(found.descriptors, expected, count * sizeof(*expected));
    vkd3d_shader_free_scan_descriptor_info(&found);
}

static void direct3d_9_has_a_buffer_for_each_file_and_two_descriptors_for_a_sampler(void **state)
{
    (void)state;
    const struct vkd3d_descriptor declared[] = {{VKD3D_SAMPLER, 0, 5, 0, 0, 0, 1},
                                                {VKD3D_SRV, 0, 5, DXSPV_DIMENSION_CUBE, 5, 0, 1},
                                                {VKD3D_CBV, 0, 2, DXSPV_DIMENSION_BUFFER, 4, 0, 1}};
    assert_descriptors("ps_3_0\n def c0, 1, 1, 1, 1\n dcl_cube s5\n if b1\n texld r0, c0, s5\n "
                       "endif\n mov oC0, r0",
                       NULL, LIST_OF(declared));

    const struct vkd3d_d3d9_info host = {VKD3D_D3D9_INFO, NULL, {[2] = DXSPV_DIMENSION_3D}, 1 << 3};
    const struct vkd3d_descriptor given[] = {{VKD3D_SAMPLER, 0, 2, 0, 0, 0, 1},
                                             {VKD3D_SRV, 0, 2, DXSPV_DIMENSION_3D, 5, 0, 1},
                                             {VKD3D_SAMPLER, 0, 3, 0, 0, VKD3D_COMPARES, 1},
                                             {VKD3D_SRV, 0, 3, DXSPV_DIMENSION_2D, 5, 0, 1},
                                             {VKD3D_CBV, 0, 0, DXSPV_DIMENSION_BUFFER, 4, 0, 1}};
    assert_descriptors("ps_1_1\n texcoord t0\n tex t2\n tex t3\n mad r0, t2, t3, c7", &host,
                       LIST_OF(given));
}

static void a_uav_s_flags_say_what_is_done_with_it(void **state)
{
    (void)state;
    const struct vkd3d_descriptor expected[] = {{VKD3D_UAV, 0, 0, DXSPV_DIMENSION_BUFFER, 4,
                                                 VKD3D_IS_RAW | VKD3D_IS_READ | VKD3D_HAS_ATOMICS,
                                                 1},
                                                {VKD3D_UAV, 0, 1, DXSPV_DIMENSION_2D, 1, 0, 1}};
    assert_descriptors(
        "cs_5_0\n dcl_uav_raw u0\n dcl_uav_typed_texture2d (unorm,unorm,unorm,unorm) u1\n "
        "dcl_thread_group 1, 1, 1\n"
        "atomic_or u0, l(0), l(1)\n store_uav_typed u1, l(0, 0, 0, 0), l(0, 0, 0, 0)",
        NULL, LIST_OF(expected));
}

static const char paired[] =
    "ps_4_0\n dcl_sampler s1, mode_default\n dcl_sampler s2, mode_default\n" TEXTURE
    "t3\n dcl_output o0\n"
    "sample o0.x, l(0, 0, 0, 0), t3, s2\n ld o0.y, l(0, 0, 0, 0), t3\n sample o0.z, l(0, 0, 0, 0), "
    "t3, s1\n sample o0.w, l(1.0, 0, 0, 0), t3, s2";

static void pairs_are_scanned_and_bound_one_by_one(void **state)
{
    (void)state;
    const struct vkd3d_pair expected[] = {{0, 3, 0, 2}, {0, 3, 0, UINT32_MAX}, {0, 3, 0, 1}};
    struct vkd3d_pair_scan found = {VKD3D_PAIR_SCAN};
    scan(paired, &found);
    assert_int_equal(found.pair_count, COUNT_OF(expected));
    assert_memory_equal(found.pairs, expected, sizeof(expected));
    vkd3d_shader_free_scan_combined_resource_sampler_info(&found);

    const struct vkd3d_binding unused = {VKD3D_CBV, 0, 0, ALL, VKD3D_FOR_BUFFERS, {0, 0, 1}};
    const struct vkd3d_pair_binding pairs[] = {{expected[0], ALL, VKD3D_FOR_IMAGES, {0, 27, 1}},
                                               {expected[1], ALL, VKD3D_FOR_IMAGES, {0, 11, 1}},
                                               {expected[2], ALL, VKD3D_FOR_IMAGES, {0, 19, 1}}};
    struct vkd3d_interface_info interface = {VKD3D_INTERFACE_INFO, NULL, &unused, 1,
                                             .pairs = LIST_OF(pairs)};
    const struct vkd3d_target_info target = {VKD3D_TARGET_INFO, &interface, NULL, VKD3D_OPENGL_4_5};
    struct vkd3d_compile_info info = info_for(assemble(paired), &target);
    assert_module_has(info, DXSPV_TARGET_OPENGL_4_5,
                      STRINGS("Binding 27", "Binding 11", "Binding 19"));
    interface.pair_count--;
    assert_refused(info, VKD3D_ERROR_INVALID_SHADER, "no binding for t3");
}

static void a_stage_s_settings_are_scanned(void **state)
{
    (void)state;
    struct vkd3d_triple_scan denormals = {VKD3D_DENORMAL_SCAN},
                             group = {VKD3D_THREAD_GROUP_SCAN, &denormals};
    struct vkd3d_tessellator tessellator = {VKD3D_TESSELLATOR_SCAN, &group, 9, 9};
    scan("cs_5_0\n dcl_thread_group 8, 4, 2\n ret", &tessellator);
    assert_memory_equal(group.values, ((uint32_t[]){8, 4, 2}), sizeof(group.values));
    assert_int_equal(denormals.values[1], VKD3D_DENORMALS_FLUSH);
    assert_int_equal(denormals.values[2], VKD3D_DENORMALS_PRESERVE);
    assert_int_equal(tessellator.partitioning, 0);

    /* A compile fills them too. */
    struct vkd3d_code module =
        compile(info_for(assemble("hs_5_0\n hs_decls\n dcl_input_control_point_count 1\n "
                                  "dcl_output_control_point_count 1\n"
                                  "dcl_tessellator_domain domain_quad\n "
                                  "dcl_tessellator_partitioning partitioning_fractional_even\n"
                                  "dcl_tessellator_output_primitive output_triangle_cw\n"),
                         &tessellator));
    assert_int_equal(tessellator.partitioning, 4);
    assert_int_equal(tessellator.output_primitive, 3);
    assert_int_equal(group.values[0], 0);
    vkd3d_shader_free_shader_code(&module);
}

static void a_container_is_written_and_read(void **state)
{
    (void)state;
    const struct vkd3d_chunk chunks[] = {{1, {"first!!", 8}}, {2, {NULL, 0}}, {3, {"two", 4}}};
    struct vkd3d_code code;
    struct vkd3d_container read;
    assert_int_equal(vkd3d_shader_serialize_dxbc(COUNT_OF(chunks), chunks, &code, NULL), VKD3D_OK);
    assert_int_equal(vkd3d_shader_parse_dxbc(&code, 0, &read, NULL), VKD3D_OK);
    assert_int_equal(read.size, 32 + 3 * 12 + 12);
    assert_int_equal(read.chunk_count, 3);
    assert_int_equal(read.chunks[1].data.size, 0);
    assert_int_equal(read.chunks[2].tag, 3);
    assert_string_equal(read.chunks[2].data.code, "two");
    vkd3d_shader_free_dxbc(&read);

    uint8_t changed[80];
    struct vkd3d_code damaged = {memcpy(changed, code.code, sizeof(changed)), sizeof(changed)};
    changed[79] ^= 1;
    assert_int_equal(vkd3d_shader_parse_dxbc(&damaged, 0, &read, NULL),
                     VKD3D_ERROR_INVALID_ARGUMENT);
    assert_int_equal(vkd3d_shader_parse_dxbc(&damaged, VKD3D_IGNORE_CHECKSUM, &read, NULL),
                     VKD3D_OK);
    vkd3d_shader_free_dxbc(&read);
    changed[32] = 200;
    assert_int_not_equal(vkd3d_shader_parse_dxbc(&damaged, VKD3D_IGNORE_CHECKSUM, &read, NULL),
                         VKD3D_OK);
    vkd3d_shader_free_shader_code(&code);
}

static void an_interface_with_no_bindings_counts_them_up(void **state)
{
    (void)state;
    const struct vkd3d_push_binding push = {0, 0, ALL, 0, 16};
    const struct vkd3d_interface_info interface = {VKD3D_INTERFACE_INFO, .push_constants = &push,
                                                   1};
    assert_module_has(
        info_for(assemble("cs_5_0\n dcl_constantbuffer cb0[1], immediateIndexed\n "
                          "dcl_uav_typed_buffer (uint,uint,uint,uint) u5\n"
                          "dcl_thread_group 1, 1, 1\n store_uav_typed u5, l(0, 0, 0, 0), cb0[0]"),
                 &interface),
        DXSPV_TARGET_VULKAN_1_0, STRINGS("PushConstant", "Binding 0", "!Binding 1"));
}

static void opengl_has_atomic_counters_and_either_origin(void **state)
{
    (void)state;
    const struct vkd3d_binding uav = {VKD3D_UAV, 0, 1, ALL, VKD3D_FOR_BUFFERS, {0, 2, 1}};
    const struct vkd3d_counter_binding counter = {0, 1, ALL, {0, 5, 1}, 12};
    const struct vkd3d_interface_info interface = {VKD3D_INTERFACE_INFO, NULL, &uav, 1,
                                                   .counters = &counter, 1};
    const struct vkd3d_target_info target = {VKD3D_TARGET_INFO, &interface, NULL, VKD3D_OPENGL_4_5};
    struct vkd3d_compile_info info =
        info_for(assemble("ps_5_0\n dcl_uav_structured u1, 4\n dcl_input_ps_siv linear "
                          "noperspective v0, position\n"
                          "dcl_output o0\n mov o0, v0\n imm_atomic_alloc o0.x, u1"),
                 &target);
    assert_module_has(info, DXSPV_TARGET_OPENGL_4_5,
                      STRINGS("AtomicCounter", "Binding 5", "OriginUpperLeft"));
    info.options = &(struct vkd3d_option){VKD3D_OPTION_LOWER_LEFT, 1};
    assert_module_has(info, DXSPV_TARGET_OPENGL_4_5, STRINGS("OriginLowerLeft"));
    info.next = NULL;
    assert_refused(info, VKD3D_ERROR_INVALID_ARGUMENT, "only OpenGL");
}

static void newer_options_shape_the_module(void **state)
{
    (void)state;
    struct vkd3d_compile_info info =
        info_for(assemble("gs_4_0\n dcl_inputprimitive point\n dcl_outputtopology pointlist\n"
                          "dcl_output_siv o0, position\n dcl_maxout 1\n mov o0, l(1.0)\n emit"),
                 NULL);
    assert_module_has(info, DXSPV_TARGET_VULKAN_1_0, STRINGS("BuiltIn PointSize"));
    info.options = &(struct vkd3d_option){VKD3D_OPTION_LATE_POINT_SIZE, 0};
    assert_module_has(info, DXSPV_TARGET_VULKAN_1_0, STRINGS("!PointSize"));

    const uint32_t extension = VKD3D_EXTENSION_FLOAT_CONTROLS;
    const struct vkd3d_target_info target = {VKD3D_TARGET_INFO, NULL,       NULL,
                                             VKD3D_VULKAN_1_1,  &extension, 1};
    info = info_for(
        assemble("ps_5_0\n dcl_uav_typed_texture2d (float,float,float,float) u1\n dcl_output o0\n"
                 "ld_uav_typed r0, l(0, 0, 0, 0), u1\n add o0, r0, r0"),
        &target);
    assert_module_has(info, DXSPV_TARGET_VULKAN_1_1, STRINGS("R32f", "!Denorm"));
    const struct vkd3d_option options[] = {{VKD3D_OPTION_READ_WITHOUT_FORMAT, 1},
                                           {VKD3D_OPTION_FLOAT_DENORMALS, VKD3D_DENORMALS_FLUSH}};
    info.options = options;
    info.option_count = COUNT_OF(options);
    assert_module_has(info, DXSPV_TARGET_VULKAN_1_1,
                      STRINGS("StorageImageReadWithoutFormat", "DenormFlushToZero 32"));
}

static void what_cannot_be_served_is_refused(void **state)
{
    (void)state;
    struct vkd3d_parameter parameter = {VKD3D_ALPHA_TEST, VKD3D_FROM_SPECIALIZATION, VKD3D_UINT};
    const struct vkd3d_parameter_info parameters = {VKD3D_PARAMETER_INFO, NULL, &parameter, 1};
    struct vkd3d_signature_scan found = {VKD3D_SIGNATURE_SCAN, &parameters};
    struct vkd3d_compile_info info = info_for(assemble("ps_2_0\n dcl t0\n mov oC0, t0"), &found);
    assert_refused(info, VKD3D_ERROR_NOT_IMPLEMENTED, "an immediate");
    assert_null(found.signatures[VKD3D_INPUTS].elements);
    parameter = integer(VKD3D_FOG, 4);
    assert_refused(info, VKD3D_ERROR_INVALID_ARGUMENT, "cannot be 4");
    parameter = scalar(VKD3D_SAMPLE_COUNT, 4);
    assert_refused(info, VKD3D_ERROR_INVALID_ARGUMENT, "data type");
    info.source.size -= 4;
    assert_refused(info, VKD3D_ERROR_INVALID_SHADER, "end");
    info = info_for(assemble("ps_4_0\n ret"), NULL);
    info.source_type = VKD3D_SOURCE_D3D9;
    assert_refused(info, VKD3D_ERROR_INVALID_SHADER, "this is DXBC");
}

static void a_warning_is_given_once(void **state)
{
    (void)state;
    struct vkd3d_compile_info info = info_for(assemble("ps_2_0\n mov oC0, r40"), NULL);
    struct vkd3d_code module;
    char *messages;
    assert_int_equal(vkd3d_shader_compile(&info, &module, &messages), VKD3D_OK);
    assert_string_equal(messages,
                        "<anonymous>: warning: at byte 4, mov: ps_2_0 has no register r40\n");
    vkd3d_shader_free_messages(messages);
    vkd3d_shader_free_shader_code(&module);
}

/* Whatever still translates is valid, and needs no descriptor that its scan leaves out. */
static void damaged_shaders_compile_or_say_why_not(void **state)
{
    (void)state;
    static const char *const texts[] = {
        "ps_1_3\n def c1, 1, 1, 1, 1\n tex t0\n texm3x2pad t1, t0\n texm3x2tex t2, t0\n mad r0, "
        "t2, c1, v0",
        "ps_1_4\n texcrd r1.xyz, t3\n texld r0, t0\n bem r2.xy, r0, c2\n phase\n texld r3, r2\n "
        "mul r0, r3, v1",
        "ps_3_0\n dcl_color v0.xy\n dcl_normal v0.z\n dcl vFace\n dcl_cube s2\n texld r0, v0, s2\n "
        "if b1\n m3x2 r0.xy, r0, c4\n endif\n mul oC0, r0, vFace",
        "vs_3_0\n dcl_position v0\n dcl_position o0\n dcl_fog o1\n dcl_2d s0\n loop aL, i0\n mov "
        "o1[aL], c2[aL]\n endloop\n texldl o0, v0, s0",
        "vs_1_1\n m4x4 oPos, v0, c0\n mov oT1.xy, v7\n mov oPts, v1.x",
        paired,
    };
    struct random random = {1};
    unsigned compiled = 0;
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        struct harness_code code = assemble(texts[i]);
        uint8_t *bytes = malloc(code.size);
        for (unsigned round = 0; round < 1000; round++) {
            memcpy(bytes, code.bytes, code.size);
            for (unsigned flips = 1 + round % 3; flips; flips--)
                bytes[random_below(&random, (uint32_t)code.size)] ^=
                    (uint8_t)(1U << random_below(&random, 8));
            if (texts[i] == paired)
                container_checksum(bytes, code.size, bytes + CONTAINER_CHECKSUM);
            struct vkd3d_pair_scan pairs = {VKD3D_PAIR_SCAN,
                                            &(struct vkd3d_interface_info){VKD3D_INTERFACE_INFO}};
            struct vkd3d_compile_info info =
                info_for((struct harness_code){bytes, code.size}, &pairs);
            struct vkd3d_code module;
            char *messages;
            if (vkd3d_shader_compile(&info, &module, &messages) != VKD3D_OK) {
                if (!messages || strstr(messages, "no binding for"))
                    fail_msg("shader %zu, round %u: %s", i, round, messages);
            } else if (compiled++ % 8 == 0) {
                assert_valid_spirv(module.code, module.size / 4, DXSPV_TARGET_VULKAN_1_0);
            }
            vkd3d_shader_free_scan_combined_resource_sampler_info(&pairs);
            vkd3d_shader_free_messages(messages);
            vkd3d_shader_free_shader_code(&module);
        }
        free(bytes);
    }
    assert_true(compiled > 1000);
}

/* With the descriptors that its own scan lists, and no others. */
static void the_direct3d_9_corpus_compiles(void **state)
{
    (void)state;
    struct corpus corpus;
    if (!corpus_load(&corpus))
        skip();
    unsigned count = 0;
    for (const struct corpus_file *file = corpus.files; file < corpus.files + corpus.count;
         file++) {
        if (file->is_dxbc)
            continue;
        const struct vkd3d_interface_info counted = {VKD3D_INTERFACE_INFO};
        struct vkd3d_code module =
            compile(info_for((struct harness_code){file->bytes, file->size}, &counted));
        assert_valid_spirv(module.code, module.size / 4, DXSPV_TARGET_VULKAN_1_0);
        vkd3d_shader_free_shader_code(&module);
        count++;
    }
    corpus_release(&corpus);
    assert_true(count > 0);
    print_message("%u shaders compile to valid modules\n", count);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(signatures_are_scanned_or_made_up),
        cmocka_unit_test(direct3d_9_has_a_buffer_for_each_file_and_two_descriptors_for_a_sampler),
        cmocka_unit_test(a_uav_s_flags_say_what_is_done_with_it),
        cmocka_unit_test(pairs_are_scanned_and_bound_one_by_one),
        cmocka_unit_test(a_stage_s_settings_are_scanned),
        cmocka_unit_test(a_container_is_written_and_read),
        cmocka_unit_test(an_interface_with_no_bindings_counts_them_up),
        cmocka_unit_test(opengl_has_atomic_counters_and_either_origin),
        cmocka_unit_test(newer_options_shape_the_module),
        cmocka_unit_test(what_cannot_be_served_is_refused),
        cmocka_unit_test(a_warning_is_given_once),
        cmocka_unit_test(damaged_shaders_compile_or_say_why_not),
        cmocka_unit_test(the_direct3d_9_corpus_compiles),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
