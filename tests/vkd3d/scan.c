/* Descriptors and input signatures of the corpus, against Debian's library. */
#include "libraries.h"
#include "sm4/shaders.h"

#include <dxspv/assembly.h>

#define FLAGS_OF_1_2 7U

static bool has_one_sample(const struct corpus_file *file)
{
    dxspv_blob *listing;
    assert_int_equal(dxspv_disassemble(NULL, file->bytes, file->size, NULL, &listing), DXSPV_OK);
    bool found = strstr(dxspv_blob_data(listing, NULL), "texture2dms(1)");
    dxspv_blob_destroy(listing);
    return found;
}

static bool check_descriptors(const struct corpus_file *file)
{
    struct vkd3d_shader_scan_descriptor_info actual = {
        VKD3D_SHADER_STRUCTURE_TYPE_SCAN_DESCRIPTOR_INFO};
    struct vkd3d_shader_scan_descriptor_info expected = actual;
    struct vkd3d_shader_compile_info info = compile_info(file->bytes, file->size, &expected);
    if (stock.scan(&info, NULL) != VKD3D_OK)
        return false;
    info.next = &actual;
    assert_int_equal(ours.scan(&info, NULL), VKD3D_OK);
    assert_int_equal(actual.descriptor_count, expected.descriptor_count);
    for (unsigned int i = 0; i < min_u32(actual.descriptor_count, expected.descriptor_count); i++) {
        struct vkd3d_shader_descriptor_info *a = &actual.descriptors[i],
                                            *b = &expected.descriptors[i];
        /* Debian's counts an array as one descriptor. */
        b->count = strstr(file->name, "_5_1_") ? a->count : b->count;
        /* And it has a texture of one sample bound as a multisampled one. */
        if (a->resource_type == VKD3D_SHADER_RESOURCE_TEXTURE_2D &&
            b->resource_type == VKD3D_SHADER_RESOURCE_TEXTURE_2DMS && has_one_sample(file))
            b->resource_type = a->resource_type;
        a->flags &= FLAGS_OF_1_2;
        if (memcmp(a, b, sizeof(*a)) != 0)
            fail_msg("%s: descriptor %u differs; flags %u, not %u", file->name, i, a->flags,
                     b->flags);
    }
    ours.free_scan_descriptor_info(&actual);
    stock.free_scan_descriptor_info(&expected);
    return true;
}

static void check_signature(const struct corpus_file *file)
{
    struct vkd3d_shader_code code = {file->bytes, file->size};
    struct vkd3d_shader_signature actual, expected = {0};
    assert_int_equal(ours.parse_input_signature(&code, &actual, NULL),
                     stock.parse_input_signature(&code, &expected, NULL));
    /* Debian's library skips ISG1, the variant with minimum precision. */
    if (!find_chunk((struct blob){code.code, code.size}, "ISG1").size)
        assert_int_equal(actual.element_count, expected.element_count);
    for (unsigned int i = 0; i < expected.element_count; i++) {
        const struct vkd3d_shader_signature_element *a = &actual.elements[i],
                                                    *b = &expected.elements[i];
        assert_string_equal(a->semantic_name, b->semantic_name);
        if (a->semantic_index != b->semantic_index || a->stream_index != b->stream_index ||
            a->sysval_semantic != b->sysval_semantic || a->component_type != b->component_type ||
            a->register_index != b->register_index || a->mask != b->mask ||
            a->used_mask != b->used_mask || a->min_precision != b->min_precision)
            fail_msg("%s: element %u differs", file->name, i);
        assert_ptr_equal(
            ours.find_signature_element(&actual, b->semantic_name, b->semantic_index, 0), a);
    }
    assert_null(ours.find_signature_element(&actual, "no such semantic", 0, 0));
    ours.free_shader_signature(&actual);
    stock.free_shader_signature(&expected);
}

static bool scans_alike(const struct corpus_file *file)
{
    check_signature(file);
    return check_descriptors(file);
}

static void the_corpus_scans_alike(void **state)
{
    (void)state;
    print_message("%u shaders have the same descriptors\n", check_corpus(scans_alike));
}

static void a_range_has_its_size(void **state)
{
    struct blob code = fixture_assemble(
        *state, "ps_5_1\ndcl_resource_raw T0[2:5], space=1\ndcl_sampler S0[1:*], mode_default\n");
    struct vkd3d_shader_scan_descriptor_info scan = {
        VKD3D_SHADER_STRUCTURE_TYPE_SCAN_DESCRIPTOR_INFO};
    struct vkd3d_shader_compile_info info = compile_info(code.data, code.size, &scan);
    assert_int_equal(ours.scan(&info, NULL), VKD3D_OK);
    assert_int_equal(scan.descriptor_count, 2);
    for (unsigned int i = 0; i < scan.descriptor_count; i++) {
        assert_int_equal(scan.descriptors[i].register_index, i ? 1 : 2);
        assert_int_equal(scan.descriptors[i].count, i ? UINT32_MAX : 4);
    }
    ours.free_scan_descriptor_info(&scan);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_corpus_scans_alike),
        cmocka_unit_test(a_range_has_its_size),
    };
    return cmocka_run_group_tests(tests, libraries_set_up, fixture_tear_down);
}
