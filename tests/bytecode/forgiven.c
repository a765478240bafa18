/* Bytecode that breaks a rule but has a meaning translates, with a warning that says which. The
 * behaviour tests named sloppy.test hold the values. */
#include "sm4/shaders.h"

#include "assembly/buffer.h"
#include "support/validate.h"

#include <dxspv/runtime.h>

#define TEXTURE \
    "dcl_resource_texture2d (float,float,float,float) t0\ndcl_sampler s0, mode_default\n"

/* clang-format off */
static const char *const texts[][2] = {
    {"vs_1_1 mova a0, r0", "vs_1_1 does not have this instruction"},
    {"ps_1_3 phase", "ps_1_3 does not have"},
    {"ps_1_1 tex t0 texreg2rgb t1, t0", "ps_1_1 does not have"},
    {"ps_2_0 dsx oC0, t0", "ps_2_0 does not have"},
    {"vs_3_0 mov r32, c0", "vs_3_0 has no register r32"},
    {"vs_3_0 dcl_color o12", "no register o12"},
    {"ps_3_0 m4x4 r0, r1, c222", "no register c225"},
    {"vs_2_0 rep i16 endrep", "no register i16"},
    {"vs_3_0 texldl r0, v0, s4", "no register s4"},
    {"ps_1_1 tex t4", "no register t4"},
    {"ps_2_0 mov oC4, c0", "no register oC4"},
    {"ps_2_0 mov oC0, vFace", "ps_2_0 has no register vFace"},
    {"ps_3_0 mov oC0, t0", "ps_3_0 has no register t0"},
    {"vs_3_0 dcl_position o0 mov oPos, c0", "vs_3_0 has no register oPos"},
    {"vs_2_0 mov a0, r0", "writes a0 with mova"},
    {"vs_1_1 mov r0, oPos", "does not allow oPos here"},
    {"ps_1_4 mov r0, t0", "does not allow t0 here"},
    {"ps_1_1 texkill r0", "does not allow r0 here"},
    {"vs_2_0 dcl r0", "does not allow r0 here"},
    {"vs_2_0 mov oPos, v0[a0.x]", "does not address v0 relatively"},
    {"ps_1_4 mov r0, r1_dz", "_dz and _dw belong"},
    {"ps_2_0 texld r0, t0, -s0", "the modifier of s0 is ignored"},
    {"ps_2_0 mov_x2 r0, r1", "this scale"},
    {"vs_2_0 (p0) mov r0, r1", "vs_2_0 has no register p0"},
    {"vs_2_0 rep i0 mov r0, c[aL] endrep", "aL is used outside any loop"},
    {"vs_2_0 rep i0 endloop", "it ends a rep"},
    {"vs_2_0 if b0 ret endif", "inside an open if"},
    {"vs_2_0 ret nop", "it never runs"},
    {"vs_2_0 label l0 ret", "one is assumed"},
    {"vs_2_0 ret label l0 nop", "the last subroutine has no ret"},
    {"ps_1_1 texbem t1, t1", "no stage before t1"},
    {"ps_1_1 texm3x2tex t1, t0", "the pad for t0"},
    {"ps_1_1 texm3x2pad t1, t0 texm3x2tex t3, t0", "the pad for t2"},
    {"ps_1_1 tex t0 +mov r0, c0", "runs on its own"},
    {"ps_2_0 mov r0, c0 +mov r0, c0", "only ps_1_x can co-issue"},
    {"ps_1_4 phase phase", "only one phase"},
    {"ps_3_0 mov oC0, v0", "v0 is not declared"},
    {"vs_3_0 mov o0, v0", "o0 is not declared"},
    {"vs_3_0 dcl_position o0 dcl_position o1", "two outputs are declared as POSITION0"},
    {"ps_3_0 dcl_color v0 dcl_fog v0.x", "lanes of v0 are declared twice"},

    {VS "mov oDepth, r0.x\n", "vs_5_0 has no register oDepth"},
    {CS "dmov r0, v0\n", "cs_5_0 has no register v"},
    {VS "dcl_input_ps linear v0\n", "vs_5_0 has no such instruction"},
    {VS "dcl_maxout 3\n", "vs_5_0 has no such instruction"},
    {CS TEXTURE "sample_c r0, r0, t0, s0, r0.x\n", "cs_5_0 has no such instruction"},
    {PS "sync_g_t\n", "only a compute shader"},
    {PS "dcl_output o0\nmov r0, o0\n", "an output is read"},
    {PS "mov -r0, r0\n", "the modifier of operand 1"},
    {PS "iadd_sat r0, r0, r0\n", "only a floating-point result"},
    {PS "mov r4096, r0\n", "r4096 is past Direct3D's 4096"},
    {PS "mov o8, r0\n", "there is no o8"},
    {VS "mov r0, v32\n", "there is no v32"},
    {PS "dcl_resource_raw t128\n", "there is no t128"},
    {GS "mov r0, v[32][0]\n", "limit of 32 vertices"},
    {GS "mov o0, r0\n", "o0 is not declared, so it takes no writes"},
    {PS "ld r0, r0, t5\n", "t5 is not declared, so it is taken"},
    {CS "atomic_or u0, l(0), l(1)\n", "u0 is not declared, so it reads 0"},
    {PS_5_1 "mov r0, cb0[0][0]\n", "cb0 is not declared, so it reads 0"},
    {PS TEXTURE TEXTURE, "t0 is declared twice"},
    {PS TEXTURE "bufinfo r0, t0\n", "it cannot use t0"},
    {CS "dcl_uav_typed_texture2d (float) u0\natomic_or u0, r0, l(1)\n", "u0 holds floats"},
    {PS "switch r0.x\nnop\ndefault\nendswitch\n", "before the switch's first case"},
    {PS "loop\ndcl_temps 1\nbreak\nendloop\n", "stands in flow control"},
    {HS "ret\n", "before any phase"},
    {HS "hs_join_phase\nhs_fork_phase\n", "follows a join phase"},
    {HS "hs_fork_phase\nmov r0, vpc0\n", "this phase has no register vpc"},
    {HS "hs_fork_phase\ndcl_hs_join_phase_instance_count 2\n", "another phase"},
    {CS "dcl_thread_group 2, 1, 1\n", "declared before"},
    {CS "dcl_tgsm_raw g0, 6\n", "the size is 6, and counts as 8"},
    {CS "dcl_uav_typed_texturecube (float) u0\n", "an array of the faces"},
    {GS "dcl_gsinstances 0\n", "counts as 1"},
    {PS "dcl_constantbuffer cb0[4097], immediateIndexed\n", "counts as 4096"},
    {PS "dcl_indexableTemp x0[4], 5\n", "counts as 4"},
    {PS "dcl_indexableTemp x0[5000], 4\n", "past Direct3D's 4096"},
    {VS "dcl_indexrange o30 3\n", "counts as 2"},
    {PS "dcl_input_ps constant vCoverage\n", "a meaning of its own"},
    {PS "customdata 3, 1, 2, 3\n", "whole vectors"},
};

/* What no assembler writes. */
static const struct {
    uint32_t words[6];
    const char *message;
} tokens[] = {
    {{0xfffe0200, 0x01000000, 0, 0xffff}, "after its operands are ignored"},
    {{0xfffe0101, 1, 0x80000000, 0x80e40000, 0xffff}, "write mask is empty"},
    {{0xfffe0101, 0x10000001, 0x800f0000, 0x80e40000, 0xffff}, "the bit is ignored"},
    {{0xfffe0101, 31, 0x8000000e, 0x900f0000, 0xffff}, "unknown usage 14"},
    {{0xffff0200, 0x0200001f, 0xa8000000, 0xa00f0800, 0xffff}, "unknown sampler type 5"},
    {{0xffff0300, 0x02090029, 0x80000000, 0x80000000, 43, 0xffff}, "above the comparison"},
    {{0xffff0200, 0x03030042, 0x800f0000, 0xb0e40000, 0xa0e40800, 0xffff}, "no texld of form 3"},
};
/* clang-format on */

struct warnings {
    const char *expected;
    unsigned count, matching;
};

static void count_warning(void *user, const dxspv_diagnostic *diagnostic)
{
    struct warnings *warnings = user;
    if (diagnostic->severity != DXSPV_SEVERITY_WARNING)
        fail_msg("expected \"%s\", but it is refused: %s", warnings->expected, diagnostic->message);
    warnings->count++;
    warnings->matching += strstr(diagnostic->message, warnings->expected) != NULL;
}

/* Returns how many warnings there are in all. A second translation has to warn again. */
static unsigned assert_forgiven(struct fixture *fixture, struct blob code, const char *expected)
{
    struct warnings warnings = {expected};
    dxspv_context *context;
    dxspv_context_params params = {.user = &warnings, .diagnose = count_warning};
    assert_int_equal(dxspv_context_create(&params, &context), DXSPV_OK);
    for (unsigned round = 1; round <= 2; round++) {
        dxspv_shader *shader;
        assert_int_equal(dxspv_translate(context, code.data, code.size, NULL, &shader), DXSPV_OK);
        if (warnings.matching != round)
            fail_msg("%u of %u warnings have \"%s\"", warnings.matching, warnings.count, expected);
        size_t count;
        const uint32_t *words = dxspv_shader_spirv(shader, &count);
        struct verdict verdict;
        if (!validate_spirv(words, count, DXSPV_TARGET_VULKAN_1_1, &verdict))
            fail_msg("after \"%s\": %s", expected, verdict.reason);
        dxspv_shader_destroy(shader);
    }
    dxspv_context_destroy(context);

    struct blob listing = fixture_disassemble(fixture, code);
    struct blob again = fixture_disassemble(fixture, fixture_assemble(fixture, listing.data));
    assert_string_equal(again.data, listing.data);
    return warnings.count / 2;
}

static void each_broken_rule_has_its_warning(void **state)
{
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        assert_forgiven(*state, fixture_assemble(*state, texts[i][0]), texts[i][1]);
    for (size_t i = 0; i < COUNT_OF(tokens); i++) {
        struct blob code = {(const char *)tokens[i].words, sizeof(tokens[i].words)};
        assert_forgiven(*state, code, tokens[i].message);
        if (!dxspv_d3d9_code_size(code.data, code.size))
            fail_msg("it has no size: %s", tokens[i].message);
    }
}

static void a_rule_warns_once_and_a_shader_at_most_eight_times(void **state)
{
    struct fixture *fixture = *state;
    struct buffer text = {.task = &fixture->task};
    buffer_add_string(&text, "ps_2_0\n");
    for (unsigned i = 0; i < 1000; i++)
        buffer_print(&text, "mov r%u, c0\n", 32 + i);
    assert_int_equal(assert_forgiven(fixture, fixture_assemble(fixture, text.data), "r32"), 1);

    buffer_add_string(&text, "mov_x2 r0, oC0\n+lit r0, r1_dz\ntexld r0, c0[aL], -s0\n"
                             "rep i0\nret\nendloop\nret\nnop\nlabel l0\n");
    assert_int_equal(assert_forgiven(fixture, fixture_assemble(fixture, text.data), "r32"), 8);
}

static void the_size_of_code_passes_over_another_profile_s_instruction(void **state)
{
    struct blob code = fixture_assemble(*state, "ps_1_1 cmp r0, c0, c1, c2");
    assert_int_equal(dxspv_d3d9_code_size(code.data, SIZE_MAX), code.size);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_broken_rule_has_its_warning),
        cmocka_unit_test(a_rule_warns_once_and_a_shader_at_most_eight_times),
        cmocka_unit_test(the_size_of_code_passes_over_another_profile_s_instruction),
    };
    return cmocka_run_group_tests(tests, fixture_set_up, fixture_tear_down);
}
