/* What the decoder of shader models 1 to 3 accepts, refuses and promises. */
#include "fixture.h"

#include "assembly/buffer.h"
#include "bytecode/sm1/sm1.h"

#include <dxspv/dxspv.h>

#include <stdlib.h>

static struct blob encode(struct fixture *fixture, const char *text)
{
    struct blob code;
    struct text_source source = {NULL, text, strlen(text), .unchecked = true};
    if (fixture_try_assemble(fixture, &source, &code))
        fail_msg("%s in: %.200s", fixture->message, text);
    return code;
}

static struct program decode(struct fixture *fixture, struct blob code)
{
    struct program program;
    if (fixture_decode(fixture, code.data, code.size, &program))
        fail_msg("refused at offset %u: %s", fixture->offset, fixture->message);
    return program;
}

static void assert_refused(struct fixture *fixture, struct blob code, dxspv_result expected,
                           uint32_t offset, const char *message)
{
    struct program program;
    dxspv_result result = fixture_decode(fixture, code.data, code.size, &program);
    if (result != expected || !strstr(fixture->message, message) || fixture->offset != offset)
        fail_msg("expected \"%s\" at %u, got %d \"%s\" at %u", message, offset, result,
                 fixture->message, fixture->offset);
}

static void the_program_says_what_the_tokens_do(void **state)
{
    struct program program = decode(*state, encode(*state, "vs_3_sw\n"
                                                           "dcl_normal2 v3.xy\n"
                                                           "(!p0.z) m4x3_sat o2.xz, -r5.yxwz, "
                                                           "c4100[a0.y]\n"
                                                           "call l7 ret label l7 ret"));
    assert_int_equal(program.stage, DXSPV_STAGE_VERTEX);
    assert_int_equal(program.major << 8 | program.minor, 0x3ff);
    assert_string_equal(program.profile, "vs_3_sw");
    assert_int_equal(program.instruction_count, 6);
    assert_int_equal(program.labels[7], 4);
    assert_int_equal(program.register_counts[FILE_FLOAT], 4103);
    assert_int_equal(program.register_counts[FILE_TEMP], 6);
    assert_int_equal(program.register_counts[FILE_ADDRESS], 1);
    assert_int_equal(program.register_counts[FILE_SAMPLER], 0);

    const struct instruction *dcl = &program.instructions[0], *matrix = dcl + 1;
    assert_int_equal(sm1_dcl_usage(dcl->literals[0]), SM1_USAGE_NORMAL);
    assert_int_equal(sm1_dcl_usage_index(dcl->literals[0]), 2);
    assert_int_equal(dcl->destinations[0].mask, 3);
    assert_string_equal(program_mnemonic(&program, matrix), "m4x3");
    assert_int_equal(matrix->offset, 16);
    assert_true(matrix->saturate);
    assert_int_equal(matrix->predicate->modifier, MODIFIER_NOT);
    assert_int_equal(matrix->destinations[0].file, FILE_OUTPUT);
    assert_int_equal(matrix->sources[0].swizzle, 0xb1);
    assert_null(matrix->sources[0].relative);
    assert_int_equal(matrix->sources[1].index[0], 4100);
    assert_int_equal(swizzle_lane(matrix->sources[1].relative->swizzle, 0), 1);

    program = decode(*state, encode(*state, "vs_1_1 mov r0, c[a0.x]"));
    assert_int_equal(program.instructions[0].sources[0].relative->file, FILE_ADDRESS);
    program = decode(*state, encode(*state, "ps_1_4 mov_d4 r0, c0"));
    assert_int_equal(program.instructions[0].shift, -2);
}

static void sloppy_but_meaningful_bytecode_is_accepted(void **state)
{
    static const char *const texts[] = {
        "vs_1_1 rsq r0, v0",       "vs_1_1 m3x3 r0, v0, c0",
        "vs_1_1 mov r0, c8191",    "ps_1_1 add r0, -c0, c1_bx2",
        "ps_2_0 texld r0, t0, s0", "ps_1_1 mov r0.x, t0.yzxw",
        "vs_2_0 mov r0, c0 ret",   "vs_2_0 ret label l0 mov r0, c[aL] ret",
    };
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        decode(*state, encode(*state, texts[i]));

    /* At an odd address, with the predicate last, a comment, and bytes after the end. */
    static const uint32_t words[] = {0xfffe0300, 0x13000001, 0x800f0000, 0xa0e40001, 0xb0551000,
                                     0x0001fffe, 0xffff,     0xffff,     77};
    char bytes[sizeof(words) + 1];
    memcpy(bytes + 1, words, sizeof(words));
    struct program program = decode(*state, (struct blob){bytes + 1, sizeof(words) - 1});
    assert_int_equal(program.instruction_count, 1);
    assert_int_equal(program.instructions[0].predicate->swizzle, 0x55);
    assert_int_equal(program.instructions[0].sources[0].index[0], 1);
}

static void unsound_programs_are_refused(void **state)
{
    static const struct {
        const char *text;
        uint32_t offset;
        const char *instruction, *message;
    } cases[] = {
        {"vs_1_1 mov r0, v16", 4, "mov", "vs_1_1 has no register v16"},
        {"vs_1_1 m4x4 r0, v0, c8189", 4, "m4x4", "has no register c8192"},
        {"vs_1_1 nop texkill r0", 8, "texkill", "vs_1_1 does not have this instruction"},
        {"ps_1_3 if b0 endif", 4, "if", "ps_1_3 does not have"},
        {"ps_1_1 tex t8", 4, "tex", "has no register t8"},
        {"ps_1_4 texld r8, t0", 4, "texld", "no texture stage 8"},
        {"ps_1_1 mov oC0, c0", 4, "mov", "ps_1_1 has no register oC0"},
        {"vs_3_0 mov r0, vFace", 4, "mov", "vs_3_0 has no register vFace"},
        {"vs_1_1 mov r0, oFog", 4, "mov", "a register that it can read, found oFog"},
        {"vs_3_0 mov r0, o0[aL]", 4, "mov", "o0 cannot be addressed relatively"},
        {"vs_2_0 mov r0, r1[a0.x]", 4, "mov", "r1 cannot be addressed relatively"},
        {"vs_2_0 rep i0 endif", 12, "endif", "the open rep needs endrep first"},
        {"vs_2_0 if b0 label l0 endif", 4, "if", "its endif is missing"},
        {"ps_1_1 texm3x3tex t1, t0", 4, "texm3x3tex", "would lie before t0"},
        {"vs_1_1 mov c0, r0", 4, "mov", "a register that it can write, found c0"},
        {"ps_2_0 texld r0, t0, c0", 4, "texld", "expected s#, found c0"},
        {"vs_2_0 if r0 endif", 4, "if", "expected b# or p0, found r0"},
        {"vs_2_0 def c0[a0.x], 0, 0, 0, 0", 4, "def", "c0 cannot be addressed relatively"},
        {"vs_2_0 mov r0, !r1", 4, "mov", "r1 cannot have this source modifier"},
        {"vs_3_0 (p0) ret", 4, "ret", "cannot be predicated"},
        {"vs_2_0 else", 4, "else", "no if is open"},
        {"vs_2_0 if b0 else else endif", 16, "else", "the open else needs endif first"},
        {"vs_2_0 nop loop aL, i0", 8, "loop", "its endloop is missing"},
        {"vs_3_0 if b0 break endif", 12, "break", "no loop or rep to leave"},
        {"vs_3_0 rep i0 call l0 endrep ret label l0 break ret", 36, "break", "no loop or rep"},
        {"vs_2_0 ret label l0 ret label l0 ret", 20, "label", "l0 is defined twice"},
        {"vs_2_0 call l1 ret label l0 ret", 4, "call", "l1 is not defined"},
        {"vs_2_0 call l0 ret label l0 call l0 ret", 24, "call", "recursion"},
        {"vs_2_0 ret label l0 call l1 ret label l1 callnz l0, b0 ret", 36, "callnz", "recursion"},
    };
    struct fixture *fixture = *state;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_refused(fixture, encode(fixture, cases[i].text), DXSPV_ERROR_INVALID_SHADER,
                       cases[i].offset, cases[i].message);
        assert_string_equal(fixture->instruction, cases[i].instruction);
    }
}

static void broken_tokens_are_refused(void **state)
{
    static const struct {
        uint32_t words[6];
        uint32_t offset;
        const char *message;
    } cases[] = {
        {{0xfffe0102, 0xffff}, 0, "unknown shader version vs_1_2"},
        {{0x07230203}, 0, "SPIR-V already"},
        {{0xfeff0901}, 0, "an effect file"},
        {{0x12345678}, 0, "not Direct3D bytecode"},
        {{0xfffe0101, 75, 0xffff}, 4, "unknown opcode 75"},
        {{0xfffe0101, 0x800f0000, 0xffff}, 4, "found the operand token"},
        {{0xfffe0101, 1, 0x800f0000, 0xffff}, 4, "an operand is missing"},
        {{0xfffe0101, 0x0009fffe, 0xffff}, 4, "cut off inside a comment"},
        {{0xfffe0101}, 24, "no end token"},
        {{0xfffe0200, 0x01000001, 0x800f0000, 0x80e40000, 0xffff}, 4, "no room for its operands"},
        {{0xfffe0101, 1, 0xc00f0003, 0x80e40000, 0xffff}, 4, "unknown register"},
        {{0xfffe0101, 1, 0x800f0000, 0xf0e41800, 0xffff}, 4, "unknown register"},
        {{0xffff0300, 0x02070029, 0x80000000, 0x80000000, 43, 0xffff}, 4, "unknown comparison 7"},
        {{0xfffe0200, 0x03000001, 0x800f0000, 0xa0e42000, 0x80000000, 0xffff}, 4, "a0 or aL"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_refused(*state, (struct blob){(const char *)cases[i].words, sizeof(cases[i].words)},
                       DXSPV_ERROR_INVALID_SHADER, cases[i].offset, cases[i].message);
    assert_refused(*state, (struct blob){0}, DXSPV_ERROR_INVALID_SHADER, 0, "empty");
    assert_refused(*state, (struct blob){"vs_1_1\n", 7}, DXSPV_ERROR_INVALID_SHADER, 0, "is text");
}

static struct blob nested(struct fixture *fixture, int levels, const char *innermost)
{
    struct buffer text = {.task = &fixture->task};
    buffer_add_string(&text, "vs_3_0 ");
    for (int i = 0; i < levels * 2; i++)
        buffer_print(&text, "%s %s ", i == levels ? innermost : "", i < levels ? "if b0" : "endif");
    buffer_add_string(&text, "ret label l0 rep i0 endrep ret");
    return encode(fixture, text.data);
}

/* Each of the subroutines calls the next twice. */
static struct blob doubling(struct fixture *fixture, int subroutines)
{
    struct buffer text = {.task = &fixture->task};
    buffer_add_string(&text, "vs_3_0 call l0 ret ");
    for (int i = 0; i < subroutines; i++)
        buffer_print(&text, "label l%d call l%d call l%d ret ", i, i + 1, i + 1);
    buffer_print(&text, "label l%d ret", subroutines);
    return encode(fixture, text.data);
}

static void limits_are_exact_and_named(void **state)
{
    struct fixture *fixture = *state;
    decode(fixture, nested(fixture, 256, ""));
    assert_refused(fixture, nested(fixture, 257, ""), DXSPV_ERROR_LIMIT, 4 + 256 * 8, "256 levels");
    decode(fixture, nested(fixture, 254, "call l0"));
    assert_refused(fixture, nested(fixture, 255, "call l0"), DXSPV_ERROR_LIMIT, 4 + 255 * 8,
                   "256 levels");
    decode(fixture, doubling(fixture, 16));
    assert_refused(fixture, doubling(fixture, 17), DXSPV_ERROR_LIMIT, 4, "262144 instructions");
    assert_refused(fixture, doubling(fixture, 200), DXSPV_ERROR_LIMIT, 4, "262144 instructions");

    char *large = calloc(DXSPV_MAX_SHADER_SIZE + 1, 1);
    assert_non_null(large);
    memcpy(large, encode(fixture, "vs_1_1").data, 8);
    decode(fixture, (struct blob){large, DXSPV_MAX_SHADER_SIZE});
    assert_refused(fixture, (struct blob){large, DXSPV_MAX_SHADER_SIZE + 1}, DXSPV_ERROR_LIMIT, 0,
                   "16 MiB");
    free(large);
}

/* clang-format off */
static const uint32_t with_table[] = {
    0xfffe0200, 0x0012fffe, 0x42415443,
    28, 0, 0xfffe0200, 1, 28, 0, 0,    /* the header */
    64, 0x00050002, 6, 48, 0,          /* at c5, six registers */
    0x00030003, 0x00030004, 2, 0,      /* column-major float4x3[2] */
    0x0a1b6261,                        /* a name with control codes and no terminator */
    0xffff,
};
/* clang-format on */

static void the_constant_table_is_read(void **state)
{
    struct fixture *fixture = *state;
    struct blob code = {(const char *)with_table, sizeof(with_table)};
    struct program program = decode(fixture, code);
    assert_int_equal(program.constant_count, 1);
    const dxspv_constant *constant = program.constants;
    assert_string_equal(constant->name, "ab\x1b\n");
    assert_int_equal(constant->kind, DXSPV_BINDING_D3D9_FLOATS);
    assert_int_equal(constant->type, DXSPV_SCALAR_FLOAT);
    assert_int_equal(constant->register_index, 5);
    assert_int_equal(constant->register_count, 6);
    assert_int_equal(constant->rows * 100 + constant->columns * 10 + constant->elements, 432);
    assert_true(constant->column_major);
    assert_non_null(strstr(fixture_disassemble(fixture, code).data, "// c5        6 ab??\n"));
}

static void a_damaged_constant_table_is_a_warning(void **state)
{
    static const uint32_t damage[][2] = {
        {6, 0x10000000}, {7, 0xfffffff0}, {10, 68}, {11, 4}, {13, 53}};
    struct fixture *fixture = *state;
    for (size_t i = 0; i < COUNT_OF(damage); i++) {
        uint32_t words[COUNT_OF(with_table)];
        memcpy(words, with_table, sizeof(words));
        words[damage[i][0]] = damage[i][1];
        struct program program = decode(fixture, (struct blob){(char *)words, sizeof(words)});
        assert_int_equal(program.constant_count, 0);
        assert_int_equal(fixture->warnings, 1);
    }
}

static const char *const seeds[] = {
    "vs_1_1 dcl_position v0 def c0, 1, 2, 3, 4 mov a0.x, v0 m4x4 oPos, v0, c[a0.x] rsq oFog, r0.w",
    ("vs_3_0 dcl_2d s0 defi i0, 1, 2, 3, 0 defb b0, true loop aL, i0 setp_lt p0, v[aL], c1 "
     "(p0.x) mov o[aL], -c2_abs[a0.y] if p0.x callnz l1, b0 else breakp !p0.y endif endloop ret "
     "label l1 rep i0 call l2 endrep ret label l2 texldl r0, v0, s0 ret"),
    ("ps_1_3 tex t0 texm3x3pad t1, t0_bx2 texm3x3pad t2, t0 texm3x3spec t3, t0, c0 "
     "cnd_x2 r0.xyz, r0.w, t3, 1-v0 +mov r0.w, c1"),
    "ps_1_4 texcrd r1.xy, t1_dw.xyw bem r2.xy, r1, r0 phase texld r0, r2 texdepth r5 texkill r0",
    "ps_2_x dcl t0 dcl_cube s1 texldd r0, t0, s1, r1, r2 sincos_pp r1.xy, r0.x, c0, c1 mov oC0, r1",
};

/* On the heap, where a sanitizer sees a read past the end. What decodes must also print as text
 * that assembles to a program with the same text. */
static bool survives(struct fixture *fixture, const void *bytes, size_t size)
{
    char *exact = malloc(size + !size);
    assert_non_null(exact);
    memcpy(exact, bytes, size);
    struct program program;
    bool is_sound = fixture_decode(fixture, exact, size, &program) == DXSPV_OK;
    if (is_sound) {
        const char *listing = fixture_disassemble(fixture, (struct blob){exact, size}).data;
        struct blob again = fixture_disassemble(fixture, fixture_assemble(fixture, listing));
        assert_string_equal(again.data, strstr(listing, program.profile) - 4);
    }
    free(exact);
    fixture_reset(fixture);
    return is_sound;
}

static void damaged_bytecode_is_refused_or_sound(void **state)
{
    struct random random = {3};
    for (size_t seed = 0; seed <= COUNT_OF(seeds); seed++) {
        struct blob code = seed < COUNT_OF(seeds)
                               ? fixture_assemble(*state, seeds[seed])
                               : (struct blob){(const char *)with_table, sizeof(with_table)};
        uint8_t original[512], mutant[512];
        memcpy(original, code.data, code.size);
        for (size_t size = 0; size < code.size; size++)
            assert_false(survives(*state, original, size));

        unsigned sound = 0;
        for (int round = 0; round < 4000; round++) {
            memcpy(mutant, original, code.size);
            do
                mutant[random_below(&random, (uint32_t)code.size)] ^= (uint8_t)(1 << round % 8);
            while (random_one_in(&random, 3));
            sound += survives(*state, mutant, code.size);
        }
        assert_in_range(sound, 200, 3800);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_program_says_what_the_tokens_do),
        cmocka_unit_test(sloppy_but_meaningful_bytecode_is_accepted),
        cmocka_unit_test(unsound_programs_are_refused),
        cmocka_unit_test(broken_tokens_are_refused),
        cmocka_unit_test(limits_are_exact_and_named),
        cmocka_unit_test(the_constant_table_is_read),
        cmocka_unit_test(a_damaged_constant_table_is_a_warning),
        cmocka_unit_test(damaged_bytecode_is_refused_or_sound),
    };
    return cmocka_run_group_tests(tests, fixture_set_up, fixture_tear_down);
}
