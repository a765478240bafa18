/* Signatures, derived and stated, and RDEF. */
#include "shaders.h"

#include "assembly/buffer.h"
#include "bytecode/sm4/container.h"
#include "bytecode/sm4/tokens.h"

/* Each element as stream:name index/register.mask/system value/type. */
static const char *describe(struct fixture *fixture, struct signature signature)
{
    struct buffer text = {.task = &fixture->task};
    buffer_add_string(&text, "");
    for (const struct signature_element *e = signature.elements;
         e < signature.elements + signature.count; e++)
        buffer_print(&text, "%s%u:%s%u/%d.%x/%u/%c", text.size ? " " : "", e->stream, e->semantic,
                     e->semantic_index, (int)e->register_index, e->mask, e->system_value,
                     "?fiu"[e->type]);
    return text.data;
}

static struct program assemble(struct fixture *fixture, const char *text)
{
    return decode_blob(fixture, fixture_assemble(fixture, text));
}

static void varyings_are_named_after_their_registers(void **state)
{
    struct program vertex =
        assemble(*state, VS "dcl_input_sgv v1.x, vertex_id\ndcl_input v0.xyz\n"
                            "dcl_output o2.zw\ndcl_output_siv o0, position\ndcl_output_siv o3.xy, "
                            "clip_distance\ndcl_output_siv o4.x, clip_distance\n"
                            "dcl_output o1.xy\ndcl_output o1.z\n");
    assert_string_equal(describe(*state, vertex.inputs),
                        "0:TEXCOORD0/0.7/0/f 0:SV_VertexID0/1.1/6/u");
    assert_string_equal(
        describe(*state, vertex.outputs),
        "0:SV_Position0/0.f/1/f 0:TEXCOORD1/1.3/0/f 0:TEXCOORD65/1.4/0/f 0:TEXCOORD2/2.c/0/f "
        "0:SV_ClipDistance0/3.3/2/f 0:SV_ClipDistance1/4.1/2/f");

    struct program pixel = assemble(*state, PS "dcl_input_ps constant v1.x {min16u}\ndcl_output "
                                               "oDepthLE\ndcl_output o1\ndcl_output oMask\n");
    assert_string_equal(describe(*state, pixel.inputs), "0:TEXCOORD1/1.1/0/u");
    assert_int_equal(pixel.inputs.elements[0].precision, SM4_PRECISION_UINT_16);
    assert_string_equal(
        describe(*state, pixel.outputs),
        "0:SV_Target1/1.f/64/f 0:SV_DepthLessEqual0/-1.1/68/f 0:SV_Coverage0/-1.1/66/u");
}

static void streams_have_their_own_outputs(void **state)
{
    struct program program = assemble(
        *state,
        GS "dcl_input vPrim\ndcl_stream m2\ndcl_output o0.x\ndcl_stream m0\ndcl_output o0.xy\n");
    assert_string_equal(describe(*state, program.inputs), "0:SV_PrimitiveID0/-1.1/7/u");
    assert_string_equal(describe(*state, program.outputs),
                        "0:TEXCOORD0/0.3/0/f 2:TEXCOORD0/0.1/0/f");
}

static void phases_share_their_signatures(void **state)
{
    struct program hull = assemble(
        *state, HS "hs_fork_phase\ndcl_input vocp[3][1].xy\ndcl_input vicp[3][0].x\n"
                   "dcl_output_siv o1.x, finalTriVeq0EdgeTessFactor\nret\nhs_join_phase\ndcl_input "
                   "vpc1.x\ndcl_output o4.xy\nret\n");
    assert_string_equal(describe(*state, hull.inputs), "0:TEXCOORD0/0.1/0/f 0:TEXCOORD1/1.3/0/f");
    assert_string_equal(describe(*state, hull.outputs), describe(*state, hull.inputs));
    assert_string_equal(describe(*state, hull.patch_constants),
                        "0:SV_TessFactor1/1.1/13/f 0:TEXCOORD4/4.3/0/f");

    struct program domain = assemble(*state, DS "dcl_input vicp[3][1].xy\ndcl_input vpc4.xy\n");
    assert_string_equal(describe(*state, domain.inputs), "0:TEXCOORD1/1.3/0/f");
    assert_string_equal(describe(*state, domain.patch_constants), "0:TEXCOORD4/4.3/0/f");
}

static void a_table_replaces_one_signature(void **state)
{
    struct blob code = fixture_assemble(
        *state, "// Output signature:\n// SV_Target 0 xyzw 0 TARGET uint x z\n//\n// Not 1 row\n" PS
                "dcl_input_ps v3\ndcl_output o0\ndcl_output o1\n");
    struct program program = decode_blob(*state, code);
    assert_string_equal(describe(*state, program.inputs), "0:TEXCOORD3/3.f/0/f");
    assert_string_equal(describe(*state, program.outputs), "0:SV_Target0/0.f/64/u");
    assert_int_equal(program.outputs.elements[0].used_mask, 5);

    /* Count, offset; then name, index, system value, type, register, mask and unwritten lanes. */
    const uint32_t words[] = {1, 8, 32, 0, 0, 1, 0, 0x0a0f};
    for (size_t i = 0; i < COUNT_OF(words); i++)
        assert_int_equal(word_at(find_chunk(code, "OSGN"), i * 4), words[i]);
}

static void features_follow_the_declarations(void **state)
{
    struct program program =
        assemble(*state, PS "dcl_globalFlags enableDoublePrecisionFloatOps\ndcl_output "
                            "oStencilRef\ndcl_uav_raw_rov u1\n");
    assert_int_equal(program.feature_flags, 0x1201);
    assert_int_equal(program.global_flags, SM4_GLOBAL_DOUBLES);
}

/* cbuffer Sky : register(b3, space2) { column_major float4x3 view[2]; }, at offset 16, in 5.1. */
/* clang-format off */
static const uint32_t definitions[] = {
    1, 68, 1, 28, 0xffff0501, 0, 0,
    /* 28: binding */ 144, 0, 0, 0, 0, 3, 1, 0, 2, 0,
    /* 68: buffer */ 144, 1, 92, 112, 0, 0,
    /* 92: variable */ 148, 16, 96, 2, 132, 0, 0, 0, 0, 0,
    /* 132: type */ 0x00030003, 0x00030004, 2,
    /* 144: names */ 0x00796b53, 0x77656976, 0,
};
/* clang-format on */

static struct program decode_with_definitions(struct fixture *fixture, uint32_t size)
{
    uint8_t bytes[sizeof(definitions)];
    for (size_t i = 0; i < COUNT_OF(definitions); i++)
        store_u32(bytes + i * 4, definitions[i]);
    static const uint8_t tokens[] = {0x51, 0, 0, 0, 2, 0, 0, 0};
    struct chunk chunks[] = {{bytes, TAG('R', 'D', 'E', 'F'), size},
                             {tokens, TAG('S', 'H', 'E', 'X'), sizeof(tokens)}};
    uint8_t container[512];
    container_write(container, chunks, 2);
    return decode_blob(fixture,
                       (struct blob){(const char *)container, container_measure(chunks, 2)});
}

static void names_come_from_rdef(void **state)
{
    struct program program = decode_with_definitions(*state, sizeof(definitions));
    assert_int_equal(program.binding_name_count, 1);
    const struct binding_name *binding = program.binding_names;
    assert_string_equal(binding->name, "Sky");
    assert_true(binding->file == FILE_CONSTANT_BUFFER && binding->space == 2 &&
                binding->register_index == 3 && binding->count == 1);

    assert_int_equal(program.constant_count, 1);
    const dxspv_constant *view = program.constants;
    assert_string_equal(view->name, "view");
    assert_true(view->name >= program.names && view->name < program.names + program.names_size);
    assert_true(view->kind == DXSPV_BINDING_CONSTANT_BUFFER && view->space == 2 &&
                view->register_index == 3);
    assert_true(view->offset == 16 && view->size == 96 && view->type == DXSPV_SCALAR_FLOAT);
    assert_true(view->rows == 4 && view->columns == 3 && view->elements == 2 && view->column_major);
}

static void a_damaged_rdef_costs_only_its_names(void **state)
{
    struct fixture *fixture = *state;
    for (uint32_t size = 0; size <= 148; size++) {
        struct program program = decode_with_definitions(fixture, size);
        assert_int_equal(program.constant_count + program.binding_name_count, 0);
        assert_int_equal(fixture->warnings, 1);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(varyings_are_named_after_their_registers),
        cmocka_unit_test(streams_have_their_own_outputs),
        cmocka_unit_test(phases_share_their_signatures),
        cmocka_unit_test(a_table_replaces_one_signature),
        cmocka_unit_test(features_follow_the_declarations),
        cmocka_unit_test(names_come_from_rdef),
        cmocka_unit_test(a_damaged_rdef_costs_only_its_names),
    };
    return cmocka_run_group_tests(tests, fixture_set_up, fixture_tear_down);
}
