/* Preshaders give the same known values on the CPU and as part of a module. */
#include "drawing.h"
#include "harness/jobs.h"
#include "made/making.h"

#include <math.h>

/* Vulkan's sine and cosine may be off by 2^-11. */
#define TOLERANCE 0x1p-11F
#define PI 3.14159265F

static const char pass_c0[] = "vs_3_0\n dcl_position o0\n mov o0, c0";
static const struct made_constant three_registers[] = {FLOAT4S("x", 0, 3), {0}};
static const float *x;

static float lane_of_x(const dxspv_constant *constant, uint32_t lane)
{
    (void)constant;
    return x[lane];
}

static struct harness_code code_of(words shader)
{
    return (struct harness_code){shader.items, size_of(shader)};
}

static void check(const char *what, words shader, const float *inputs, const float expected[4])
{
    x = inputs;
    for (enum preshading how = PRESHADED_ON_CPU; how <= PRESHADED_IN_MODULE; how++) {
        struct drawing drawing = draw(code_of(shader), lane_of_x, how);
        for (size_t i = 0; i < 4; i++) {
            if (!is_near(drawing.lanes[i], expected[i], TOLERANCE))
                fail_msg("%s, %s: lane %zu is %g, not %g", what,
                         how ? "in the module" : "on the CPU", i, (double)drawing.lanes[i],
                         (double)expected[i]);
        }
    }
}

/* For zero and for an index past the end, the results are those of Microsoft's D3DX. */
static void operations_give_known_values(void **state)
{
    (void)state;
    static const struct {
        const char *code;
        float x[12], result[4];
    } cases[] = {
        {"100.2 c1 i2", {1, 2, 3, 4}, {0, 3, 4, 0}},
        {"101.4 c0 i0", {1, -2, 0, 4}, {-1, 2, 0, -4}},
        {"103.4 c0 i0", {4, -0.5F, 0, INFINITY}, {0.25F, -2, INFINITY, 0}},
        {"104.4 c0 i0", {1.25F, -1.25F, 3, 0}, {0.25F, 0.75F, 0, 0}},
        {"105.4 c0 i0", {3, -1, 0, 0.5F}, {8, 0.5F, 1, 1.41421356F}},
        {"106.4 c0 i0", {8, -4, 0, 0.5F}, {3, 2, 0, -1}},
        {"107.4 c0 i0", {4, -16, 0, 1}, {0.5F, 0.25F, INFINITY, 1}},
        {"108.4 c0 i0", {0, PI / 6, -PI / 2, 40.5F * PI}, {0, 0.5F, -1, 1}},
        {"109.4 c0 i0", {0, PI / 3, -PI, 41 * PI}, {1, 0.5F, -1, -1}},
        {"10a.4 c0 i0", {0, 0.5F, -1, -0.5F}, {0, PI / 6, -PI / 2, -PI / 6}},
        {"10b.4 c0 i0", {0, 0.5F, -1, 1}, {PI / 2, PI / 3, PI, 0}},
        {"10c.4 c0 i0", {0, 1, -1.7320508F, INFINITY}, {0, PI / 4, -PI / 3, PI / 2}},
        {"200.4 c0 i0 i4", {1, 5, -1, 2, 3, 4, -2, 2}, {1, 4, -2, 2}},
        {"201.4 c0 i0 i4", {1, 5, -1, 2, 3, 4, -2, 2}, {3, 5, -1, 2}},
        {"202.4 c0 i0 i4", {1, 5, -1, 2, 3, 4, -2, 2}, {1, 0, 0, 0}},
        {"203.4 c0 i0 i4", {1, 5, -1, 2, 3, 4, -2, 2}, {0, 1, 1, 1}},
        {"204.4 c0 *i1 l0", {0, 10}, {11, 12, 13, 14}},
        {"205.3 c0 i0 l1", {1, 2, 3, 4}, {2, 6, 12, 0}},
        {"206.4 c0 i0 i4", {1, -1, 0, 0, -1, -1, -1, 0}, {3 * PI / 4, -3 * PI / 4, PI, 0}},
        {"208.3 c0 i0 i4", {1, 6, -1, 0, 4, 3, 0}, {0.25F, 2, -INFINITY, 0}},
        {"300.4 c0 i0 l0 l4", {1, 0, -1, -0.0F}, {1, 2, 7, 4}},
        {"500.3 c1 i0 l0\n500.1 c3 i3 l1", {1, 2, 3, 4}, {0, 14, 0, 8}},
        {"70e.1 c0 i3 i0 l0 l1\n70e.1 c1 i2 i1 i0 l0 l1 l2\n70e.1 c2 i0 i0 i0 i3 l0 l1 l2 l3",
         {1, 2, 3, 4},
         {6, 10, 22, 0}},
        {"100.4 t2 i0\n100.4 t3 t2\n204.4 c0 t2 t3\n205.1 c0 c0 c3", {1, 2, 3, 4}, {14, 3, 5, 7}},
        {"100.1 c0 i1[i0]\n100.1 c1 i1[i2]\n100.1 c2 i1[i3]\n100.1 c3 l1[i4]",
         {1.6F, 20, 3, -3, 1, 21, 0, 0, 0, 22},
         {22, 0, 21, 6}},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct made_preshader preshader = {
            three_registers, cases[i].code, {1, 2, 3, 4, 5, 6, 7, 8}};
        check(cases[i].code, make_shader(pass_c0, NULL, &preshader), cases[i].x, cases[i].result);
    }
}

static void results_reach_loops_and_branches(void **state)
{
    (void)state;
    words shader = make_shader(
        "vs_3_0\n dcl_position o0\n def c0, 1, 0, 0, 0\n mov r0, c0.y\n"
        "rep i1\n add r0.x, r0, c0\n endrep\n if b2\n mov r0.y, c0.x\n endif\n mov o0, r0",
        NULL, &(struct made_preshader){three_registers, "100.1 n4 i0\n100.1 b8 i1\n100.4 c0 i0"});
    check("on", shader, (float[12]){2.6F, 0.25F}, (float[]){3, 1, 0, 0});
    check("off", shader, (float[12]){1, 0}, (float[]){1, 0, 0, 0});
}

static void ps_1_x_clamps_results_but_not_inputs(void **state)
{
    (void)state;
    words shader = make_shader(
        "ps_1_1\n mul r0, c0, c1", (struct made_constant[]){FLOAT4S("x", 1, 1), {0}},
        &(struct made_preshader){
            (struct made_constant[]){FLOAT4S("x", 0, 1), {0}}, "205.4 c0 i0 l0", {0.125, 8, 1, 1}});
    check("ps_1_1", shader, (float[]){4, 0.5F, 0.5F, 1}, (float[]){0.5F, 0.5F, 0.25F, 1});
}

/* The shader has room for only the first register of x, which it reaches by an index. */
static void a_parameter_is_listed_once_and_indices_reach_results(void **state)
{
    (void)state;
    words shader = make_shader(
        "vs_3_0\n dcl_position o0\n def c5, 0, 1, 2, 3\n def c2, 50, 0, 0, 0\n mova a0, c5\n"
        "mov r0.x, c0[a0.x].x\n mov r0.y, c0[a0.y].x\n mov r0.z, c0[a0.z].x\n mov r0.w, "
        "c0[a0.w].x\n"
        "mov o0, r0",
        (struct made_constant[]){{"x", IN_C, 1, 1, VECTOR, FLOAT, 1, 4, 3}, {0}},
        &(struct made_preshader){three_registers, "204.1 c0 i4 i8\n101.1 c12 i0"});
    check("indexed", shader, (float[12]){1, [4] = 2, [8] = 3}, (float[]){5, 1, 50, -1});

    dxspv_shader *module;
    dxspv_options options = {.flags = DXSPV_OPTION_INLINE_PRESHADER};
    assert_int_equal(dxspv_translate(NULL, shader.items, size_of(shader), &options, &module), 0);
    const dxspv_reflection *reflection = dxspv_shader_reflection(module);
    assert_int_equal(reflection->constant_count, 1);
    assert_true(reflection->constants[0]->register_index == 6 &&
                reflection->constants[0]->register_count == 3);
    assert_string_equal(reflection->preshader_parameters[0], "x");
    dxspv_shader_destroy(module);
}

static void only_the_option_minds_a_bad_preshader(void **state)
{
    (void)state;
    static const struct {
        const char *code;
        dxspv_result result;
    } cases[] = {
        {"502.1 c0 i0", DXSPV_ERROR_UNSUPPORTED},     {"216.1 c0 i0 i1", DXSPV_ERROR_UNSUPPORTED},
        {"100.1 c0 t0[i0]", DXSPV_ERROR_UNSUPPORTED}, {"100.1 c0 i12", DXSPV_ERROR_INVALID_SHADER},
        {"100.1 c32764 i0", DXSPV_ERROR_LIMIT},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        words code =
            make_shader(pass_c0, NULL, &(struct made_preshader){three_registers, cases[i].code});
        dxspv_options options = {.flags = DXSPV_OPTION_INLINE_PRESHADER};
        dxspv_shader *shader;
        assert_int_equal(dxspv_translate(NULL, code.items, size_of(code), &options, &shader),
                         cases[i].result);
        assert_int_equal(dxspv_translate(NULL, code.items, size_of(code), NULL, &shader), DXSPV_OK);
        dxspv_shader_destroy(shader);
    }
}

static void the_interpreter_does_not_pass_over_the_option(void **state)
{
    (void)state;
    struct harness_job job = {.options.flags = DXSPV_OPTION_INLINE_PRESHADER};
    job.shaders[DXSPV_STAGE_VERTEX] = code_of(
        make_shader(pass_c0, NULL, &(struct made_preshader){three_registers, "100.1 c0 i0"}));
    struct harness_result result;
    struct harness_device *cpu =
        harness_open(&(struct harness_device_params){HARNESS_CPU}, &result.message);
    assert_int_equal(harness_run(cpu, &job, &result), HARNESS_UNSUPPORTED);
    assert_non_null(strstr(result.message.text, "preshader"));
    harness_result_release(&result);
    harness_close(cpu);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(operations_give_known_values),
        cmocka_unit_test(results_reach_loops_and_branches),
        cmocka_unit_test(ps_1_x_clamps_results_but_not_inputs),
        cmocka_unit_test(a_parameter_is_listed_once_and_indices_reach_results),
        cmocka_unit_test(only_the_option_minds_a_bad_preshader),
        cmocka_unit_test(the_interpreter_does_not_pass_over_the_option),
    };
    int failures = run_job_tests(argc, argv, tests, COUNT_OF(tests));
    making_release();
    return failures;
}
