/* What every shader model's text shares: encodings, numbers, macros and included files. */
#include "fixture.h"

#include "assembly/number.h"

#include <locale.h>
#include <stdio.h>
#include <stdlib.h>

#define CLEAN "vs_1_1\ndef c0, 1, 0.5, -2, 0\nmov oPos, c3\n"

static void assert_clean(struct fixture *fixture, const struct text_source *source)
{
    struct blob code;
    if (fixture_try_assemble(fixture, source, &code))
        fail_msg("%s in: %.200s", fixture->message, (const char *)source->text);
    assert_same_blob(code, fixture_assemble(fixture, CLEAN), source->text);
}

static void assert_all_clean(struct fixture *fixture, const char *const *texts, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        assert_true(text_detect(texts[i], strlen(texts[i])));
        assert_clean(fixture, &(struct text_source){NULL, texts[i], strlen(texts[i])});
    }
}

static void text_as_people_save_it_is_the_same_shader(void **state)
{
    static const char *const texts[] = {
        "\xef\xbb\xbf" CLEAN,
        CLEAN "\x1a",
        "vs.1.1\r\n\tdef\tc0,1.0f,.5,-2.,0 ; it's \"odd\r\n\r\nmov oPos,c3",
        "vs.1.1 // old Mac\rdef c0, 1, 0.5, -2, 0 ;\rmov oPos, c3\r",
        "/* a\n * b */ vs_1_1 /**/ def c0, 1, 0.5,\n -2, 0 mov oPos, /* ; */ c3 // /*",
        "; caf\xe9 \x93x\x94\n" CLEAN,
        "// Shift JIS ends in a backslash: \x95\\\n" CLEAN,
        "vs_1_1\n\xc2\xa0\xc2\xa0 def c0,\xa0 1, 0.5, -2, 0\n\xe3\x80\x80mov oPos, c3",
        "//\n// Parameters:\n//   float4 tint;\n\n vs_1_1\n#line 4 \"C:\\a.fx\"\n"
        "   0: def c0, 1, 0.5, -2, 0\n  1  0x0000001c:   mov oPos, c3\n// approximately 1",
        "    preshader\n    mul c0.x, c1.x, (2)\n\n// approximately 1\n" CLEAN,
    };
    assert_all_clean(*state, texts, COUNT_OF(texts));
    assert_clean(*state, &(struct text_source){NULL, CLEAN, sizeof(CLEAN)});

    static const char padded[256] = CLEAN "\x1a\x1a";
    assert_true(text_detect(padded, sizeof(padded)));
    assert_clean(*state, &(struct text_source){NULL, padded, sizeof(padded)});
    assert_false(text_detect("archive\0\0a", 10));
}

static void a_level_9_listing_gives_its_main_shader(void **state)
{
    struct fixture *fixture = *state;
    struct blob expected = fixture_assemble(fixture, "ps_4_0\nret");
    const char *listing = "// Level9 shader bytecode:\n//\n    ps_2_0\n    mov oC0 {min16f}, c0\n"
                          "// approximately 1 instruction slot used\nps_4_0\nret\n";
    assert_same_blob(fixture_assemble(fixture, listing), expected, listing);
    assert_string_equal(fixture->message, "<text>:3:5: the level 9 shader is left out");
}

static void wide_encodings_are_the_same_shader(void **state)
{
    struct fixture *fixture = *state;
    for (unsigned form = 0; form < 6; form++) {
        bool big_endian = form & 1, has_mark = form >= 2;
        unsigned unit_size = form >= 4 ? 4 : 2;
        struct buffer text = {.task = &fixture->task};
        static const char ascii[] = "@; \1\2\3\n" CLEAN;
        for (const char *c = ascii + !has_mark; *c; c++) {
            static const uint32_t others[] = {0, 0x0a0a, 0xd83d, 0xde00};
            uint32_t unit = *c == '@' ? 0xfeff : *c < 4 ? others[(int)*c] : (uint32_t)*c;
            for (unsigned i = 0; i < unit_size; i++)
                buffer_add_char(&text, (char)(unit >> (big_endian ? unit_size - 1 - i : i) * 8));
        }
        assert_true(text_detect(text.data, text.size));
        assert_clean(fixture, &(struct text_source){NULL, text.data, text.size});
    }
    struct blob code = fixture_assemble(fixture, CLEAN);
    assert_false(text_detect(code.data, code.size));
    assert_false(text_detect("", 0));
}

static void macros_expand_as_in_c(void **state)
{
    static const char *const texts[] = {
        "#define HALF 0.5f ; a comment\n#define TWO (-2)\n#define A 1\n#define B (A + 2)\n"
        "vs_1_1\ndef c0, A, HALF, TWO, 0\nmov oPos, c[B]",
        "#define BOTH(a, b) \\\r\n def a, 1, 0.5, -2, 0 \\\n mov oPos, b\nvs_1_1\nBOTH(c0, c[(3)])",
        "#define SUM(a, b) a + b\n#define NONE()\nvs_1_1 def c0, 1, 0.5, -2, 0 NONE()\n"
        "mov oPos, c[SUM(SUM(1, 1), 1)]",
        "#define C(n) c##n\n#define JOIN(a, b, c) a ## b ## c\n"
        "vs_1_1 def C(0), 1, 0.5, -2, 0 mov JOIN(o, , Pos), JOIN(c, 3, )",
        "#define mov mov\n#define def(x) x\n#define OPOS r0\n#define c3 c4\n#undef c3\n" CLEAN,
        "#define V 2\n#if V * 3 == 6 && !defined(W) && defined V && (1 << 2) >= 4\n" CLEAN
        "#elif 1\nnop\n#else\nnop\n#endif",
        "#ifdef V\n#error no\n#if 1 / 0\n#endif\n#elif -1 > 0 || 7 % 4 != 3\nnop\n#else\n"
        "#ifndef V\n#pragma anything\n" CLEAN "#endif\n#endif\n",
    };
    assert_all_clean(*state, texts, COUNT_OF(texts));
}

static void a_modifier_may_follow_a_macro(void **state)
{
    const char *macros = "#define NORMAL_MAP t0\n#define LIGHT COLOR.a\n#define COLOR v0\n"
                         "#define r1 r0\n#define SELF SELF_bias\nps_1_1\n";
    struct buffer text = {.task = &((struct fixture *)*state)->task};
    buffer_print(&text, "%smad r0, -NORMAL_MAP_bx2.a, LIGHT_bias, r1_bx2", macros);
    assert_same_blob(fixture_assemble(*state, text.data),
                     fixture_assemble(*state, "ps_1_1 mad r0, -t0_bx2.a, v0_bias.a, r1_bx2"),
                     "mad");
    static const char *const mistakes[][2] = {
        {"COLOR_RED", "no source modifier '_RED'"},
        {"SELF", "unknown register 'SELF_bias'"},
        {"NORMAL_bx2", "unknown register 'NORMAL_bx2'"},
    };
    for (size_t i = 0; i < COUNT_OF(mistakes); i++) {
        text.size = 0;
        buffer_print(&text, "%smov r0, %s", macros, mistakes[i][0]);
        assert_text_refused(*state, text.data, DXSPV_ERROR_INVALID_SHADER, mistakes[i][1]);
    }
}

static void a_sync_may_have_the_stray_sat_of_listings(void **state)
{
#define COMPUTE "cs_5_0\ndcl_thread_group 1, 1, 1\n"
    assert_same_blob(fixture_assemble(*state, COMPUTE "sync_sat_ugroup_t\nsync_sat_uglobal\n"),
                     fixture_assemble(*state, COMPUTE "sync_ugroup_t\nsync_uglobal_ugroup\n"),
                     "sync");
}

static void bad_text_is_reported_where_it_is(void **state)
{
    static const char *const mistakes[][2] = {
        {"vs_1_1\r\n\r\n/* \xc3\xa9 */ ?", ":3:9: expected an instruction, found '?'"},
        {"vs_1_1\n /* open", ":2:2: this comment does not end"},
        {"vs_1_1\n\"open", ":2:1: this string does not end"},
        {"vs_1_1\nmov r0, \xe2\x80\x93r1", ":2:9: a character beyond ASCII"},
        {"vs_1_1\n\x1b[2J", ":2:1: unexpected control character 0x1b"},
        {"#define R q0\nvs_1_1\nmov r0, R", ":3:9: unknown register 'q0'"},
        {"#define F(a) a\nF(1, 2)", ":2:1: F takes 1 argument"},
        {"#define F(a) a\nF(1", ":2:1: the arguments of F do not end"},
        {"#define F(a b\n", ":1:13: expected ',' or ')'"},
        {"#define F(a) a##,\nF(x)", "which is not one token"},
        {"#define\n", "expected a macro's name"},
        {"\n#if 1\n", ":2:2: #if has no #endif"},
        {"#endif\n", ":1:2: #endif has no #if"},
        {"#if 0\n#else\n#else\n#endif", ":3:2: #else follows #else"},
        {"#if 1 / 0\n#endif", "this division has no result"},
        {"#if (1\n#endif", "lacks a ')'"},
        {"#if 1 +\n#endif", "lacks a number"},
        {"#if 1 1\n#endif", ":1:7: expected an operator"},
        {"#error needs skinning\n", ":1:2: #error needs skinning"},
        {"#defien A\n", ":1:2: unknown directive #defien"},
        {"#include a.h", "expected a file's name"},
        {"#include \"a.h\"\n", ":1:10: #include needs a callback"},
    };
    for (size_t i = 0; i < COUNT_OF(mistakes); i++)
        assert_text_refused(*state, mistakes[i][0], DXSPV_ERROR_INVALID_SHADER, mistakes[i][1]);
}

static void other_languages_are_named(void **state)
{
    static const char *const texts[][2] = {
        {"#include \"a.fxh\"\nfloat4 main() : SV_Target { return 0; }", "this is HLSL source"},
        {"float4 a;\ntechnique T { pass P { PixelShader = asm {\nps_1_1 }; } }", "an HLSL effect"},
        {"#version 450\nvoid main() {}", "this is GLSL"},
        {"void main() { gl_FragColor = color; }", "this is GLSL"},
        {"; SPIR-V\nOpCapability Shader", "this is SPIR-V assembly"},
        {"\x03\x02\x23\x07", "this is SPIR-V already"},
        {"\x01\x01\xfe\xff", "this is bytecode already"},
        {"#if 0\nps_2_0\n#endif\nconst BYTE g_main[] = {0};", "this is C source"},
        {"// float4 in a comment\nmov r0, r1", "expected a version"},
    };
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        assert_text_refused(*state, texts[i][0], DXSPV_ERROR_INVALID_SHADER, texts[i][1]);
}

static void runaway_macros_meet_a_limit(void **state)
{
    struct fixture *fixture = *state;
    for (int wide = 0; wide < 2; wide++) {
        struct buffer text = {.task = &fixture->task};
        int levels = wide ? 40 : 100;
        for (int i = 0; i < levels; i++)
            buffer_print(&text, "#define M%d M%d %s%.0d\n", i, i + 1, wide ? "M" : "",
                         wide * (i + 1));
        buffer_print(&text, "#define M%d\nvs_1_1 M0", levels);
        assert_text_refused(fixture, text.data, DXSPV_ERROR_LIMIT,
                            wide ? "tokens from macros" : "64 levels of macros");
    }
    assert_text_refused(fixture, "#define F(x) x(x)\nvs_1_1 F(F)", DXSPV_ERROR_INVALID_SHADER,
                        "unknown instruction 'F'");
}

/* fxc's and vsa's own words, from several releases. */
static void console_output_around_a_listing_is_passed_over(void **state)
{
    static const char *const texts[] = {
        "Microsoft (R) Direct3D Shader Compiler 10.1 (using C:\\Program Files (x86)\\D3D.dll)\r\n"
        "Copyright (C) 2013 Microsoft. All rights reserved.\r\n\r\n" CLEAN,
        "Microsoft (R) Direct3D8 Vertex Shader Assembler\n"
        "Copyright (C) Microsoft Corp 2000. All rights reserved.\n" CLEAN
        "successful compile! (a.vso)",
        "E:\\dev>fxc /T vs_1_1 \"a b.hlsl\"\n  Microsoft (R) D3DX9 Shader Compiler 5.04.00.2904\n"
        "E:\\dev\\a.hlsl(38,9): warning X3206: implicit truncation of vector type\n" CLEAN
        "\nE:\\dev>",
        "PS C:\\\xc3\xa9> fxc a.hlsl\nwarning X4717: Effects deprecated\n"
        "../a.hlsl(5,2-14): warning X3571: pow(f, e) won't work\n" CLEAN,
        "fxc /T vs_1_1 a.hlsl\n" CLEAN "compilation succeeded; no code produced\n"
        "compilation object save succeeded; see a.cso\nassembly succeeded",
        "Copyright\xc2\xa0(C)\xc2\xa0Microsoft\n" CLEAN,
        /* These only resemble it. */
        "vs_1_1 ; it succeeded\ndef c0, 1, 0.5, -2, 0 // a(1): warning X1\n"
        "mov oPos, c3 /* it succeeded\n*/",
    };
    assert_all_clean(*state, texts, COUNT_OF(texts));
    assert_text_refused(*state, "Microsoft (R) Compiler\n\nvs_1_1\n oops",
                        DXSPV_ERROR_INVALID_SHADER, ":4:2: unknown instruction");
}

static uint32_t parse_float(const char *text)
{
    struct number number;
    bool negative = *text == '-';
    assert_int_equal(number_parse(text + negative, &number) + negative, strlen(text));
    if (negative)
        number_negate(&number);
    return number.float_bits;
}

static const char *print_float(struct fixture *fixture, uint32_t bits)
{
    struct buffer text = {.task = &fixture->task};
    number_print_float(&text, bits);
    return text.data;
}

static void floats_are_exact(void **state)
{
    struct fixture *fixture = *state;
    /* Halfway between 1 and the next float, and then a little more, far down. */
    struct buffer tie = {.task = &fixture->task};
    buffer_print(&tie, "1.000000059604644775390625%01000d", 0);
    assert_int_equal(parse_float(tie.data), 0x3f800000);
    buffer_add_char(&tie, '1');
    assert_int_equal(parse_float(tie.data), 0x3f800001);
    assert_int_equal(parse_float("0.00125e+3"), 0x3fa00000);
    assert_int_equal(parse_float("1e-99999999999999999999"), 0);

    assert_string_equal(print_float(fixture, 0x80000000), "-0");
    assert_string_equal(print_float(fixture, 1), "1.40129846e-045");
    assert_string_equal(print_float(fixture, 0x3e99999a), "0.300000012");
    assert_string_equal(print_float(fixture, 0x39000000), "0.000122070313");
    struct random random = {4};
    for (int i = 0; i < 20000; i++) {
        uint32_t bits = random_u32(&random);
        assert_int_equal(parse_float(print_float(fixture, bits)), bits);
    }
}

static void floats_ignore_the_locale(void **state)
{
    if (!setlocale(LC_ALL, "de_DE.UTF-8") && !setlocale(LC_ALL, "fr_FR.UTF-8")) {
        print_message("no locale with a decimal comma is installed\n");
        skip();
    }
    floats_are_exact(state);
    setlocale(LC_ALL, "C");
}

static void damaged_text_is_refused_or_assembled(void **state)
{
    static const char original[] =
        "#define N (1 + 2)\n#define F(a, b) add a, c##b, -v0.x \\\n nop\n#if N > 2 && defined(F)\n"
        "vs.3.0 /* a */ ; b\ndcl_color1 v0 def c0, 1.5e3, -inf, 0x1, .5\nloop aL, i0\n"
        "(!p0.x) F(o[aL + N].xy, 3)\n 2: mov_sat r0, "
        "c1_abs[a0.x].rg\nendloop\n#else\n\"s\"\n#endif";
    struct fixture *fixture = *state;
    struct random random = {5};
    unsigned assembled = 0;
    for (uint32_t round = 0; round < 8000; round++) {
        size_t size = round < sizeof(original) ? round : sizeof(original) - 1;
        char *text = malloc(size + !size);
        assert_non_null(text);
        memcpy(text, original, size);
        while (round >= sizeof(original) && !random_one_in(&random, 3))
            text[random_below(&random, (uint32_t)size)] =
                original[random_below(&random, sizeof(original))];
        struct text_source source = {NULL, text, size};
        assembled += fixture_try_assemble(fixture, &source, &(struct blob){0}) == DXSPV_OK;
        free(text);
        fixture_reset(fixture);
    }
    assert_in_range(assembled, 1000, 7000);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(text_as_people_save_it_is_the_same_shader),
        cmocka_unit_test(a_level_9_listing_gives_its_main_shader),
        cmocka_unit_test(wide_encodings_are_the_same_shader),
        cmocka_unit_test(macros_expand_as_in_c),
        cmocka_unit_test(a_modifier_may_follow_a_macro),
        cmocka_unit_test(a_sync_may_have_the_stray_sat_of_listings),
        cmocka_unit_test(bad_text_is_reported_where_it_is),
        cmocka_unit_test(other_languages_are_named),
        cmocka_unit_test(runaway_macros_meet_a_limit),
        cmocka_unit_test(console_output_around_a_listing_is_passed_over),
        cmocka_unit_test(floats_are_exact),
        cmocka_unit_test(floats_ignore_the_locale),
        cmocka_unit_test(damaged_text_is_refused_or_assembled),
    };
    return cmocka_run_group_tests(tests, fixture_set_up, fixture_tear_down);
}
