/* Text of shader models 1 to 3. The tokens were worked out from the token format's reference. */
#include "fixture.h"

#include "assembly/buffer.h"
#include "bytecode/sm1/profiles.h"

#include <stdio.h>

struct encoding {
    const char *profile, *text;
    uint32_t count, tokens[8];
};

#define TOKENS(...)                        \
    sizeof((uint32_t[]){__VA_ARGS__}) / 4, \
    {                                      \
        __VA_ARGS__                        \
    }

/* Each is also how the disassembler spells it. */
static const struct encoding encodings[] = {
    {"vs_1_1", "nop", TOKENS(0)},
    {"vs_1_1", "mov oPos, v0", TOKENS(1, 0xc00f0000, 0x90e40000)},
    {"vs_1_1", "mov oFog.x, -r11.w", TOKENS(1, 0xc0010001, 0x81ff000b)},
    {"vs_1_1", "mov oPts, c95.y", TOKENS(1, 0xc00f0002, 0xa055005f)},
    {"vs_1_1", "add oD1.xz, v15.wzyx, r0.xyyy", TOKENS(2, 0xd0050001, 0x901b000f, 0x80540000)},
    {"vs_1_1", "sub oT7.yw, r1, r2", TOKENS(3, 0xe00a0007, 0x80e40001, 0x80e40002)},
    {"vs_1_1", "mov a0.x, c3[a0.x].z", TOKENS(1, 0xb0010000, 0xa0aa2003)},
    {"vs_1_1", "m4x3 r0.xyz, v0, c4", TOKENS(21, 0x80070000, 0x90e40000, 0xa0e40004)},
    {"vs_1_1", "dcl_texcoord3 v7", TOKENS(31, 0x80030005, 0x900f0007)},
    {"vs_1_1", "def c1, 1, -0.5, 0, 3.40282347e+038",
     TOKENS(81, 0xa00f0001, 0x3f800000, 0xbf000000, 0, 0x7f7fffff)},
    {"vs_1_1", "def c0, inf, -inf, nan, 0x7f800001",
     TOKENS(81, 0xa00f0000, 0x7f800000, 0xff800000, 0x7fc00000, 0x7f800001)},
    {"vs_2_0", "mova a0.xy, r0", TOKENS(0x0200002e, 0xb0030000, 0x80e40000)},
    {"vs_2_0", "mov r0, c7[a0.w]", TOKENS(0x03000001, 0x800f0000, 0xa0e42007, 0xb0ff0000)},
    {"vs_2_0", "sincos r0.xy, r1.x, c0, c1",
     TOKENS(0x04000025, 0x80030000, 0x80000001, 0xa0e40000, 0xa0e40001)},
    {"vs_2_0", "defi i15, 255, -1, 2, 0", TOKENS(0x05000030, 0xf00f000f, 255, 0xffffffff, 2, 0)},
    {"vs_2_0", "defb b2, true", TOKENS(0x0200002f, 0xe00f0802, 1)},
    {"vs_2_0", "loop aL, i1 mov r0, c2[aL] endloop",
     TOKENS(0x0200001b, 0xf0e40800, 0xf0e40001, 0x03000001, 0x800f0000, 0xa0e42002, 0xf0e40800,
            29)},
    {"vs_2_0", "callnz l3, !b0 ret label l3 ret",
     TOKENS(0x0200001a, 0xa0e41003, 0xede40800, 28, 0x0100001e, 0xa0e41003, 28)},
    {"vs_2_sw", "mad r0, c2048, c4097, c8191",
     TOKENS(0x04000004, 0x800f0000, 0xb0e40800, 0xc0e40801, 0xd0e40fff)},
    {"vs_2_x", "setp_le p0.x, r0, r1", TOKENS(0x0306005e, 0xb0011000, 0x80e40000, 0x80e40001)},
    {"vs_2_x", "(!p0.y) add r0, r1, r2",
     TOKENS(0x14000002, 0x800f0000, 0xbd551000, 0x80e40001, 0x80e40002)},
    {"vs_2_x", "rep i0 breakp p0.z break_gt r0.x, r0.y endrep",
     TOKENS(0x01000026, 0xf0e40000, 0x01000060, 0xb0aa1000, 0x0201002d, 0x80000000, 0x80550000,
            39)},
    {"vs_3_0", "dcl_psize o11.x", TOKENS(0x0200001f, 0x80000004, 0xe001000b)},
    {"vs_3_0", "mov_sat o1[aL], -v2_abs[a0.y].x",
     TOKENS(0x04000001, 0xe01f2001, 0xf0e40800, 0x9c002002, 0xb0550000)},
    {"vs_3_0", "texldl r0, v0, s3.wzyx", TOKENS(0x0300005f, 0x800f0000, 0x90e40000, 0xa01b0803)},
    {"ps_1_1", "tex t3", TOKENS(66, 0xb00f0003)},
    {"ps_1_1", "texbem t1, t0", TOKENS(67, 0xb00f0001, 0xb0e40000)},
    {"ps_1_1", "mad_x2_sat r0.xyz, t0_bx2, 1-v0, -c0_bias",
     TOKENS(4, 0x81170000, 0xb4e40000, 0x96e40000, 0xa3e40000)},
    {"ps_1_1", "mov r0.xyz, t0 + mov_d2 r0.w, v1.z",
     TOKENS(1, 0x80070000, 0xb0e40000, 0x40000001, 0x8f080000, 0x90aa0001)},
    {"ps_1_4", "texcrd r5.xy, t5_dw.xyww", TOKENS(64, 0x80030005, 0xbaf40005)},
    {"ps_1_4", "phase texld r0, r1_dz", TOKENS(0xfffd, 66, 0x800f0000, 0x89e40001)},
    {"ps_1_4", "add_d8 r0, r1_x2, -r2_x2", TOKENS(2, 0x8d0f0000, 0x87e40001, 0x88e40002)},
    {"ps_2_0", "dcl_pp_centroid t7.xy", TOKENS(0x0200001f, 0x80000000, 0xb0630007)},
    {"ps_2_0", "dcl_volume s15", TOKENS(0x0200001f, 0xa0000000, 0xa00f080f)},
    {"ps_2_0", "texldp r0, t0, s0", TOKENS(0x03010042, 0x800f0000, 0xb0e40000, 0xa0e40800)},
    {"ps_2_0", "texldb_pp r0, t0, s0", TOKENS(0x03020042, 0x802f0000, 0xb0e40000, 0xa0e40800)},
    {"ps_2_0", "texkill t1.xw", TOKENS(0x01000041, 0xb0090001)},
    {"ps_2_0", "mov oC3, r31 mov oDepth, r0.x",
     TOKENS(0x02000001, 0x800f0803, 0x80e4001f, 0x02000001, 0x900f0800, 0x80000000)},
    {"ps_3_0", "dcl vPos.xy dcl vFace",
     TOKENS(0x0200001f, 0x80000000, 0x90031000, 0x0200001f, 0x80000000, 0x900f1001)},
    {"ps_3_0", "if_ne r0.x, c223.w else endif", TOKENS(0x02050029, 0x80000000, 0xa0ff00df, 42, 43)},
};

/* Without the profile, and with one space between words. */
static const char *on_one_line(struct fixture *fixture, const char *listing)
{
    struct buffer line = {.task = &fixture->task};
    for (const char *c = strchr(listing, '\n'); *(c += strspn(c, " \n")); c += strcspn(c, " \n"))
        buffer_print(&line, "%s%.*s", line.size ? " " : "", (int)strcspn(c, " \n"), c);
    return line.data;
}

static void statements_have_the_documented_tokens(void **state)
{
    struct fixture *fixture = *state;
    for (const struct encoding *row = encodings; row < encodings + COUNT_OF(encodings); row++) {
        char text[256];
        snprintf(text, sizeof(text), "%s\n%s", row->profile, row->text);
        struct blob code;
        struct text_source source = {NULL, text, strlen(text), .unchecked = true};
        assert_int_equal(fixture_try_assemble(fixture, &source, &code), DXSPV_OK);
        assert_same_blob((struct blob){code.data + 4, code.size - 8},
                         (struct blob){(const char *)row->tokens, (size_t)row->count * 4}, text);
        /* Outside a loop, this one is not sound. */
        if (!strstr(text, "o1[aL]"))
            assert_string_equal(on_one_line(fixture, fixture_disassemble(fixture, code).data),
                                row->text);
    }
}

static void versions_have_the_documented_tokens(void **state)
{
    static const struct {
        const char *text;
        uint32_t token;
    } versions[] = {
        {"vs.1.0", 0xfffe0100},  {"VS.1.1", 0xfffe0101},  {"vs_2_0", 0xfffe0200},
        {"vs.2.x", 0xfffe0201},  {"vs_2_a", 0xfffe0201},  {"vs.2.sw", 0xfffe02ff},
        {"vs_3_0", 0xfffe0300},  {"vs_3_sw", 0xfffe03ff}, {"ps.1.0", 0xffff0100},
        {"ps.1.1;", 0xffff0101}, {"ps_1_2", 0xffff0102},  {"ps_1_3", 0xffff0103},
        {"Ps.1.4", 0xffff0104},  {"ps_2_0", 0xffff0200},  {"ps_2_x", 0xffff0201},
        {"ps_2_b", 0xffff0201},  {"ps_2_sw", 0xffff02ff}, {"ps.3.0", 0xffff0300},
        {"ps_3_sw", 0xffff03ff},
    };
    for (size_t i = 0; i < COUNT_OF(versions); i++) {
        uint32_t expected[] = {versions[i].token, 0xffff};
        assert_same_blob(fixture_assemble(*state, versions[i].text),
                         (struct blob){(const char *)expected, 8}, versions[i].text);
    }
}

static const char *example_of(char role, uint32_t profiles)
{
    static const char *const examples[] = {"Dr0", "Rr0", "Tt1", "Aa0",   "Pp0", "Kr0", "Nv0",
                                           "Fc0", "Ii0", "Bb0", "vc0",   "mc0", "ut0", "tt0",
                                           "ss0", "cb0", "ll0", "pp0.x", "aaL", "ii0", "xc0.x"};
    if (role == ROLE_KILL && profiles & PS_1)
        return "t0";
    for (size_t i = 0; i < COUNT_OF(examples); i++) {
        if (examples[i][0] == role)
            return examples[i] + 1;
    }
    return NULL;
}

/* What must stand before and after the instruction for the program to be sound. */
static const char *setting_of(uint32_t opcode)
{
    switch (opcode) {
    case SM1_CALL:
    case SM1_CALLNZ: return "| ret label l0 ret";
    case SM1_LABEL: return "ret | ret";
    case SM1_LOOP: return "| endloop";
    case SM1_ENDLOOP: return "loop aL, i0 |";
    case SM1_REP: return "| endrep";
    case SM1_ENDREP: return "rep i0 |";
    case SM1_IF:
    case SM1_IFC: return "| endif";
    case SM1_ELSE: return "if b0 | endif";
    case SM1_ENDIF: return "if b0 |";
    case SM1_BREAK:
    case SM1_BREAKC:
    case SM1_BREAKP: return "rep i0 | endrep";
    case SM1_TEXM3X2PAD: return "| texm3x2tex t2, t0";
    case SM1_TEXM3X3PAD: return "| texm3x3pad t2, t0 texm3x3tex t3, t0";
    case SM1_TEXM3X2TEX:
    case SM1_TEXM3X2DEPTH: return "texm3x2pad t2, t0 |";
    case SM1_TEXM3X3:
    case SM1_TEXM3X3TEX:
    case SM1_TEXM3X3SPEC:
    case SM1_TEXM3X3VSPEC: return "texm3x3pad t1, t0 texm3x3pad t2, t0 |";
    default: return "|";
    }
}

static const char *example_program(struct fixture *fixture, const struct sm1_profile *profile,
                                   const struct sm1_form *form)
{
    struct buffer text = {.task = &fixture->task};
    const char *setting = setting_of(form->opcode), *place = strchr(setting, '|');
    bool has_usage = form->opcode == SM1_DCL && sm1_has_usage(profile, FILE_INPUT);
    buffer_print(&text, "%s %.*s%s%s%s", profile->name, (int)(place - setting), setting,
                 form->mnemonic, sm1_compares(form->opcode) ? "_ge" : "", has_usage ? "_fog" : "");
    for (const char *role = form->shape; *role; role++) {
        bool is_last_row = *role == ROLE_STAGE && place != setting;
        buffer_print(&text, "%s %s", role == form->shape ? "" : ",",
                     is_last_row ? "t3" : example_of(*role, profile->group));
    }
    for (uint32_t i = 0; form->opcode != SM1_DCL && i < sm1_literal_count(form->opcode); i++)
        buffer_add_string(&text, form->opcode == SM1_DEFB ? ", false" : ", 1");
    buffer_add_string(&text, place + 1);
    return text.data;
}

static void every_instruction_of_every_profile_makes_the_round_trip(void **state)
{
    struct fixture *fixture = *state;
    for (uint32_t i = 0; i < sm1_profile_count * sm1_form_count; i++) {
        const struct sm1_profile *profile = &sm1_profiles[i / sm1_form_count];
        const struct sm1_form *form = &sm1_forms[i % sm1_form_count];
        fixture_reset(fixture);
        const char *text = example_program(fixture, profile, form);
        if (!sm1_form_in(form->opcode, profile->group))
            assert_text_refused(fixture, text, DXSPV_ERROR_INVALID_SHADER, "does not have");
        if (!(form->profiles & profile->group))
            continue;
        struct blob code = fixture_assemble(fixture, text);
        assert_int_equal(fixture->warnings, 0);
        const char *listing = fixture_disassemble(fixture, code).data;
        assert_string_equal(on_one_line(fixture, listing), strchr(text, ' ') + 1);
        assert_same_blob(fixture_assemble(fixture, listing), code, text);
    }
}

static void other_spellings_give_the_same_tokens(void **state)
{
    static const char *const pairs[][2] = {
        {"vs_1_1 MOV OPOS.XY, V0.RGBA", "vs_1_1 mov oPos.xy, v0"},
        {"vs_1_1 mov r0.rgb, c[3].ag", "vs_1_1 mov r0.xyz, c3.wyyy"},
        {"vs_1_1 mov r0, c[a0.x + 3]", "vs_1_1 mov r0, c3[a0.x]"},
        {"vs_1_1 mov r0, c[ 2 * (4 - 1) + a0.x - 1 ]", "vs_1_1 mov r0, c5[a0.x]"},
        {"vs_1_1 mov r0, c2[a0.x+1]", "vs_1_1 mov r0, c3[a0.x]"},
        {"vs_1_1 mov oT[1], c[a0.x]", "vs_1_1 mov oT1, c0[a0.x]"},
        {"vs_1_1 dcl_position0 v0 end", "vs_1_1 dcl_position v0"},
        {"vs_1_1 def c0, 1.0f, .5, +2., -(1E1)", "vs_1_1 def c0, 1, 0.5, 2, -10"},
        {"vs_1_1 def c0, 1.#INF, -1.#INF00, 1.#QNAN, 1e99", "vs_1_1 def c0, inf, -inf, nan, inf"},
        {"vs_2_x rep i0 break !p0.x endrep", "vs_2_x rep i0 breakp !p0.x endrep"},
        {"vs_3_0 mov r0, c[a0.x]_abs.y", "vs_3_0 mov r0, c0_abs[a0.x].y"},
        {"ps_1_1 mul_sat_x4 r0, 1 - t0, t1.a_bx2", "ps_1_1 mul_x4_sat r0, 1-t0, t1_bx2.w"},
        {"ps_1_4 texld r0, t0_da.rga", "ps_1_4 texld r0, t0_dw.xyww"},
    };
    for (size_t i = 0; i < COUNT_OF(pairs); i++)
        assert_same_blob(fixture_assemble(*state, pairs[i][0]),
                         fixture_assemble(*state, pairs[i][1]), pairs[i][0]);
}

static void a_scalar_without_a_replicate_swizzle_is_kept_with_a_warning(void **state)
{
    struct fixture *fixture = *state;
    struct blob code = fixture_assemble(fixture, "vs_1_1\nrsq r0, r1.zwxy");
    assert_int_equal(load_u32((const uint8_t *)code.data + 12), 0x804e0001);
    assert_string_equal(fixture->message, "<text>:2:9: rsq reads one lane, and without a "
                                          "replicate swizzle vs_1_1 takes .y");
    fixture_assemble(fixture, "ps_2_0\nrcp r0, r1");
    assert_int_equal(fixture->warnings, 1);
    assert_non_null(strstr(fixture->message, "takes .x"));
}

static void mistakes_are_reported_where_they_are(void **state)
{
    static const char *const mistakes[][2] = {
        {"", "1:1: expected a version such as vs_1_1 or ps_2_0, found the end of the text"},
        {"\n  mov r0, r1", "2:3: expected a version"},
        {"vs_1_2", "1:1: unknown version 'vs_1_2'"},
        {"vs_1_1\nps_1_1", "2:1: a second version"},
        {"vs_1_1\n\tmvo r0, r1", "2:2: unknown instruction 'mvo'"},
        {"vs_1_1\nmov_foo r0, r1", "2:1: mov cannot have the suffix _foo"},
        {"ps_1_1\nmov_x2_x4 r0, r1", "2:1: mov cannot have the suffix _x4"},
        {"vs_3_0\nmov_lt r0, r1", "2:1: mov takes no comparison"},
        {"vs_3_0\nsetp p0, r0, r1", "2:1: setp needs a comparison"},
        {"vs_3_0\nrep_sat i0", "2:1: rep has no result"},
        {"ps_1_1\ntexld r0, t0", "2:1: ps_1_1 does not have the instruction texld"},
        {"vs_1_1\nmad r0, r1, r2\nnop", "2:1: mad takes 4 operands"},
        {"vs_1_1\nmov r0, r1, r2", "2:1: mov takes 2 operands"},
        {"vs_1_1\ndef c0, 1,5, 0, 0, 0", "2:1: def takes 5 operands"},
        {"vs_1_1\nmov r0 r1", "2:8: expected ',', found 'r1'"},
        {"vs_1_1\nmov r0, q1", "2:9: unknown register 'q1'"},
        {"vs_1_1\nmov r0, 2", "2:9: expected a register, found '2'"},
        {"vs_1_1\nmov r0, t0", "2:9: vs_1_1 has no register t0"},
        {"vs_3_0\nmov oT0, r0", "2:5: vs_3_0 has no register oT0"},
        {"vs_1_1\nmov r0, c", "2:9: c needs a number"},
        {"vs_1_1\nmov r4294967296, c0", "2:5: the register's number is out of range"},
        {"vs_1_1\nmov r0, c[a0.x - 1]", "2:9: the register's number is out of range"},
        {"vs_1_1\nmov r0, c[1 - a0.x]", "2:15: a0 or aL can only be added"},
        {"vs_1_1\nmov r0, c[a0.x * 2]", "2:11: a0 or aL can only be added"},
        {"vs_1_1\nmov r0, c[a0.y]", "2:11: vs_1_1 addresses only through a0.x"},
        {"vs_1_1\nmov r0, c[BONES]", "2:11: expected a number, a0 or aL, found 'BONES'"},
        {"vs_1_1\nmov r0, c[1.5]", "2:11: expected a whole number"},
        {"vs_1_1\nmov r0, c[1\nnop", "3:1: expected ']'"},
        {"vs_1_1\nmov r0.yx, r1", "2:5: a write mask has its lanes once each, in order"},
        {"vs_1_1\nmov r0, r1.xyzwx", "2:12: expected one to four of xyzw or rgba"},
        {"ps_1_1\nmov r0_bx2, r1", "2:7: a destination cannot have a modifier"},
        {"ps_1_1\nmov r0, 1-r1_bias", "2:11: there is no source modifier '_bias' with 1-"},
        {"vs_1_1\ndcl v0", "2:1: v# needs a usage"},
        {"vs_1_1\ndcl_color16 v0", "2:1: dcl cannot have the suffix _color16"},
        {"ps_2_0\ndcl_color v0", "2:1: ps_2_0 declares v# with no usage"},
        {"ps_2_0\ndcl_2d t0", "2:1: only s# has a sampler type"},
        {"vs_2_0\ndefi i0, 1.5, 0, 0, 0", "2:10: a value of defi must be a whole number"},
        {"vs_1_1\ndef c0, 0x100000000, 0, 0, 0", "2:9: a float has only 32 bits"},
        {"vs_3_0\n(r0) mov r0, r1", "2:1: only p0 can be a predicate"},
        {"vs_1_1\nend\nnop", "3:1: expected nothing after end"},
        /* The decoder's, traced back to the text. */
        {"vs_1_1\nnop\n  mov r0, v16\nnop", "3:3: mov: vs_1_1 has no register v16"},
        {"vs_2_0\nnop\nif b0\nnop", "3:1: if: unbalanced flow control"},
    };
    for (size_t i = 0; i < COUNT_OF(mistakes); i++) {
        char expected[160];
        snprintf(expected, sizeof(expected), "<text>:%s", mistakes[i][1]);
        assert_text_refused(*state, mistakes[i][0], DXSPV_ERROR_INVALID_SHADER, expected);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(statements_have_the_documented_tokens),
        cmocka_unit_test(versions_have_the_documented_tokens),
        cmocka_unit_test(every_instruction_of_every_profile_makes_the_round_trip),
        cmocka_unit_test(other_spellings_give_the_same_tokens),
        cmocka_unit_test(a_scalar_without_a_replicate_swizzle_is_kept_with_a_warning),
        cmocka_unit_test(mistakes_are_reported_where_they_are),
    };
    return cmocka_run_group_tests(tests, fixture_set_up, fixture_tear_down);
}
