/* Bad text and bad programs get a message that says what is wrong. Sloppy ones are accepted. */
#include "shaders.h"

#include "assembly/buffer.h"

#define TABLE PS "dcl_function_table ft0 = {fb0}\ndcl_interface fp0[2][1] = {ft0}\n"
#define BODY "ret\nlabel fb0\n"

/* clang-format off */
static const char *const bad_text[][2] = {
    {"hs_4_0\n", "1:1: expected a profile"},
    {PS "frob r0\n", "2:1: unknown instruction 'frob'"},
    {PS "add_foo r0, r0, r0\n", "add has no suffix '_foo'"},
    {PS "if r0.x\n", "if needs _z or _nz"},
    {PS "add r0, r0\n", "add takes 3 operands"},
    {PS "mov r0, r0, r0\n", "mov takes 2 operands"},
    {PS "mov r0 r0\n", "2:8: expected ','"},
    {PS "ret r0\n", "expected the end of the line"},
    {PS "mov q0, r0\n", "2:5: unknown register 'q0'"},
    {PS "mov r0.yx, r0\n", "in the order xyzw"},
    {PS "mov r4294967296, r0\n", "does not fit in 32 bits"},
    {PS "mov r0, l(4294967296)\n", "does not fit in 32 bits"},
    {PS "mov r0, l(1, 2)\n", "one value or four"},
    {PS "mov r0, cb0[r0.x + r0.y]\n", "too many registers"},
    {PS "mov r0, cb0[0][0][0]\n", "at most three indices"},
    {PS "ld_aoffimmi(8,0,0) r0, r0, t0\n", "from -8 to 7"},
    {PS "dcl_resource (float) t0\n", "needs a dimension"},
    {PS "dcl_output_siv o0, nothing\n", "expected a system value"},
    {PS_5_1 "dcl_constantbuffer cb0[4], immediateIndexed\n", "declare a range"},
    {"// Input signature:\n// A 0 xy 32 NONE float\n" PS, "2:1: a signature's row"},
};

static const char *const bad_programs[][2] = {
    {VS "ret\ndiscard_z r0.x\n", "3:1: discard: vs_5_0 has no such instruction"},
    {PS "mov r0, oDepth\n", "operand 2 cannot be oDepth"},
    {PS "ld_raw r0, l(0), g0\n", "operand 3 cannot be g"},
    {GS "emit_stream m4\n", "there is no m4"},
    {PS "mov v0, r0\n", "operand 1 cannot be v"},
    {PS "sample r0, r0, s0, t0\n", "operand 3 cannot be s"},
    {PS "store_raw t0.x, r0.x, r0.x\n", "operand 1 cannot be t"},
    {PS "eval_centroid r0, r0\n", "operand 2 cannot be r"},
    {PS "resinfo_uint_rcpFloat r0, l(0), t0\n", "unknown return type 3"},
    {PS "dcl_temps 1\ndmov r0.yz, r0\n", "a double's mask"},
    {PS "mov r0, cb0\n", "cb takes 2 indices here, not 1"},
    {GS "dcl_input v[1][0]\nmov r0, v0\n", "v takes 2 indices here"},
    {PS_5_1 "dcl_constantbuffer CB0[0:0][1], immediateIndexed\nmov r0, cb0[0]\n", "cb takes 3 indices"},
    {PS "mov r0, r[r0.x]\n", "index 0 of r cannot be relative"},
    {PS "mov r0, cb[r0.x][0]\n", "index 0 of cb cannot be relative"},
    {PS "dcl_output o[r0.x]\n", "cannot be relative"},
    {PS "mov r0, cb0[t0.x]\n", "a plain, readable register"},
    {PS "mov r0, x0[x0[x0[r0.x].x].x]\n", "nested too deeply"},

    {PS "else\n", "no if is open"},
    {PS "if_z r0.x\nelse\nelse\nendif\n", "4:1: else: this if already has one"},
    {PS "loop\nendif\n", "is loop, not if"},
    {PS "loop\n", "loop is never closed"},
    {PS "if_z r0.x\nlabel l0\nendif\n", "if is never closed"},
    {PS "if_z r0.x\nbreak\nendif\n", "no loop or switch is open"},
    {PS "switch r0.x\ndefault\ncontinue\nendswitch\n", "no loop is open"},
    {PS "switch r0.x\ncase l(1)\ncase l(2)\ncase l(1)\nendswitch\n", "has case 1 twice"},
    {PS "switch r0.x\ndefault\ndefault\nendswitch\n", "this switch already has one"},
    {PS "switch r0.x\ncase r0.x\nendswitch\n", "operand 1 cannot be r"},
    {PS "call l0\n", "l0 is never defined"},
    {PS "label l0\nlabel l0\n", "l0 is defined twice"},
    {PS "ret\nlabel l0\ncall l1\nlabel l1\ncall l0\n", "6:1: call: the call is recursive"},
    {TABLE, "fb0 is never defined"},
    {TABLE "fcall fp1[0][0]\n" BODY, "fp1 is never defined"},
    {TABLE "fcall fp0[2][0]\n" BODY, "fp0 has no element 2"},
    {TABLE "fcall fp0[0][1]\n" BODY, "ft0 has no function 1"},
    {TABLE BODY "fcall fp0[0][0]\n", "the call is recursive"},
    {PS "dcl_interface fp0[1][1] = {ft3}\n", "ft3 is never defined"},

    {HS "hs_control_point_phase\nhs_control_point_phase\n", "cannot follow"},
    {"cs_5_0\nret\n", "cs_5_0 needs dcl_thread_group"},
    {"cs_5_0\ndcl_thread_group 64, 32, 1\n", "the number of threads is 2048"},
    {CS "dcl_tgsm_raw g0, 32768\ndcl_tgsm_raw g1, 4\n", "all shared memory is 32772"},
    {CS "dcl_uav_structured u0, 6\n", "a multiple of 4"},
    {CS "dcl_uav_typed_texture2dms(4) (float) u0\n", "a UAV cannot be"},
    {GS "dcl_outputtopology trianglelist\n", "neither points nor a strip"},
    {GS "dcl_gsinstances 33\n", "from 0 to 32"},
    {PS_5_1 "dcl_sampler S0[2:1], mode_default\n", "the range 2:1 is backwards"},
    {PS "customdata 3, 1, 2, 3, 4\ncustomdata 3\n", "only one immediate constant buffer"},
};

static const char *const sloppy_programs[] = {
    PS,
    PS "mov r9, r3\n",
    PS "ret\nmov r0, r0\nret\n",
    PS "mov r0, r0\ndcl_temps 1\n",
    PS "switch r0.x\nendswitch\n",
    PS "switch r0.x\ncase l(1)\nswitch r0.y\ncase l(1)\nendswitch\nendswitch\n",
    PS "loop\nswitch r0.x\ndefault\ncontinue\nendswitch\nendloop\n",
    PS "mov r0, icb[r0.x + -4]\nmov r0, x0[9999]\n",
    HS,
};
/* clang-format on */

static void bad_text_is_refused(void **state)
{
    for (size_t i = 0; i < COUNT_OF(bad_text); i++)
        assert_text_refused(*state, bad_text[i][0], DXSPV_ERROR_INVALID_SHADER, bad_text[i][1]);
}

static void bad_programs_are_refused(void **state)
{
    for (size_t i = 0; i < COUNT_OF(bad_programs); i++) {
        const char *text = bad_programs[i][0];
        assert_text_refused(*state, text, DXSPV_ERROR_INVALID_SHADER, bad_programs[i][1]);
        /* So it was the decoder that refused. */
        struct text_source source = {NULL, text, strlen(text), .unchecked = true};
        assert_int_equal(fixture_try_assemble(*state, &source, &(struct blob){0}), DXSPV_OK);
    }
}

static void sloppy_programs_are_accepted(void **state)
{
    for (size_t i = 0; i < COUNT_OF(sloppy_programs); i++)
        assert_non_null(fixture_assemble(*state, sloppy_programs[i]).data);
}

static void a_later_model_s_instruction_is_a_warning(void **state)
{
    struct fixture *fixture = *state;
    fixture_assemble(fixture, "ps_4_1\nrcp r0, r0\n");
    assert_int_equal(fixture->warnings, 1);
    assert_non_null(strstr(fixture->message, "only from shader model 5.0"));
}

static const char *nested_loops(struct fixture *fixture, unsigned depth)
{
    struct buffer text = {.task = &fixture->task};
    buffer_add_string(&text, PS);
    for (unsigned i = 0; i < depth * 2; i++)
        buffer_add_string(&text, i < depth ? "loop\n" : "endloop\n");
    return text.data;
}

/* Each subroutine calls the next `fan_out` times. */
static const char *call_chain(struct fixture *fixture, unsigned depth, unsigned fan_out)
{
    struct buffer text = {.task = &fixture->task};
    buffer_add_string(&text, PS);
    for (unsigned i = 0; i < depth; i++) {
        for (unsigned n = 0; n < fan_out; n++)
            buffer_print(&text, "call l%u\n", i);
        buffer_print(&text, "ret\nlabel l%u\n", i);
    }
    return text.data;
}

/* Few instructions, but every fcall has every table as a target. */
static const char *wide_interface(struct fixture *fixture, unsigned width)
{
    struct buffer text = {.task = &fixture->task};
    buffer_add_string(&text, PS "dcl_function_table ft0 = {fb0}\ndcl_interface fp0[1][1] = {ft0");
    for (unsigned i = 1; i < width; i++)
        buffer_add_string(&text, ", ft0");
    buffer_add_string(&text, "}\n");
    for (unsigned i = 0; i < width; i++)
        buffer_add_string(&text, "fcall fp0[0][0]\n");
    buffer_add_string(&text, BODY);
    return text.data;
}

static void limits_are_named(void **state)
{
    fixture_assemble(*state, PS "mov r65535, r0\n");
    assert_text_refused(*state, PS "mov r65536, r0\n", DXSPV_ERROR_LIMIT, "65536 registers");
    fixture_assemble(*state, nested_loops(*state, 256));
    assert_text_refused(*state, nested_loops(*state, 257), DXSPV_ERROR_LIMIT, "256 levels");
    fixture_assemble(*state, call_chain(*state, 256, 1));
    assert_text_refused(*state, call_chain(*state, 257, 1), DXSPV_ERROR_LIMIT, "256 levels");
    assert_text_refused(*state, call_chain(*state, 60000, 1), DXSPV_ERROR_LIMIT, "256 levels");
    fixture_assemble(*state, call_chain(*state, 10, 2));
    assert_text_refused(*state, call_chain(*state, 100, 2), DXSPV_ERROR_LIMIT,
                        "262144 instructions");
    fixture_assemble(*state, wide_interface(*state, 512));
    assert_text_refused(*state, wide_interface(*state, 513), DXSPV_ERROR_LIMIT,
                        "262144 instructions");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bad_text_is_refused),
        cmocka_unit_test(bad_programs_are_refused),
        cmocka_unit_test(sloppy_programs_are_accepted),
        cmocka_unit_test(a_later_model_s_instruction_is_a_warning),
        cmocka_unit_test(limits_are_named),
    };
    return cmocka_run_group_tests(tests, fixture_set_up, fixture_tear_down);
}
