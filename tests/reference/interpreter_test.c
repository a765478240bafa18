/* What behaviour tests cannot see of the interpreter: its limits, its trace and its doubts. */
#include "assembly/text.h"
#include "harness/cpu/cpu.h"
#include "support/support.h"

#include <stdio.h>

struct fixture {
    struct harness_device *device;
    struct task task;
    struct harness_result result;
    struct harness_allowed allowed;
    char trace[512];
};

static int set_up(void **state)
{
    static struct fixture fixture;
    struct harness_message message;
    fixture =
        (struct fixture){harness_open(&(struct harness_device_params){HARNESS_CPU}, &message)};
    *state = &fixture;
    return !fixture.device;
}

static int tear_down(void **state)
{
    struct fixture *fixture = *state;
    harness_result_release(&fixture->result);
    arena_release(&fixture->task.arena);
    harness_close(fixture->device);
    return 0;
}

static void note_step(void *user, const struct harness_step *step)
{
    struct fixture *fixture = user;
    size_t length = strlen(fixture->trace);
    char name[HARNESS_TEXT_SIZE];
    if (!step->write_count)
        return;
    snprintf(fixture->trace + length, sizeof(fixture->trace) - length, "%s%s%s%s;",
             harness_print_register(&step->writes[0].name, name), step->first_inf ? " inf" : "",
             step->first_nan ? " nan" : "", step->guard ? " guard" : "");
}

/* A compute shader gets a raw u0 of four zeros. */
static enum harness_outcome run(struct fixture *fixture, dxspv_stage stage, const char *text)
{
    struct blob code;
    assert_int_equal(
        text_assemble(&fixture->task, &(struct text_source){NULL, text, strlen(text)}, &code),
        DXSPV_OK);
    struct harness_resource uav = {HARNESS_SLOT_UAV, .size = 16};
    struct harness_tracer tracer = {fixture, note_step, 10000, &fixture->allowed};
    struct harness_job job = {.resources = &uav, .resource_count = 1, .tracer = &tracer};
    job.shaders[stage] = (struct harness_code){code.data, code.size};
    return harness_run(fixture->device, &job, &fixture->result);
}

static void an_endless_loop_stops(void **state)
{
    struct fixture *fixture = *state;
    assert_int_equal(run(fixture, DXSPV_STAGE_VERTEX, "vs_4_0\nloop\nendloop\nret"),
                     HARNESS_REJECTED);
    assert_non_null(strstr(fixture->result.message.text, "limit on steps"));
}

static void the_trace_marks_the_first_inf_the_first_nan_and_guards(void **state)
{
    struct fixture *fixture = *state;
    assert_int_equal(run(fixture, DXSPV_STAGE_VERTEX,
                         "vs_2_0\nrcp r0, c0.x\nadd r1, r0, r0\nmul r2, r1, c0\nadd r3, r1, -r1\n"
                         "add oPos, r3, r1"),
                     HARNESS_OK);
    assert_string_equal(fixture->trace, "r0 guard;r1 inf;r2 guard;r3 nan;oPos;");
}

#define A_THIRD_TIMES_THREE \
    "vs_3_0\ndcl_position o0\ndef c0, 3, 1, 5, 2\nrcp r0, c0.x\nmul r0, r0, c0.x\n"

static void a_branch_on_a_near_tie_gives_up(void **state)
{
    struct fixture *fixture = *state;
    run(fixture, DXSPV_STAGE_VERTEX, A_THIRD_TIMES_THREE "if_lt r0.x, c0.y\nendif\nmov o0, c0");
    assert_int_equal(fixture->allowed.lost_count, 1);
    assert_true(lane_is_unknown(fixture->allowed.outputs[0][0].lanes[0]));
    assert_int_equal(fixture->result.outputs[0].bits[0][0], float_to_bits(3));
}

static void a_selection_on_a_near_tie_allows_both(void **state)
{
    struct fixture *fixture = *state;
    run(fixture, DXSPV_STAGE_VERTEX, A_THIRD_TIMES_THREE "slt o0, r0.x, c0");
    const struct lane *lanes = fixture->allowed.outputs[0][0].lanes;
    assert_int_equal(fixture->allowed.lost_count, 0);
    assert_false(lanes[0].open);
    assert_true(lanes[1].open && lanes[1].low == 0 && lanes[1].high == 1);
}

static void only_the_words_that_race_are_unknown(void **state)
{
    struct fixture *fixture = *state;
    assert_int_equal(run(fixture, DXSPV_STAGE_COMPUTE,
                         "cs_5_0\ndcl_uav_raw u0\ndcl_tgsm_raw g0, 8\ndcl_thread_group 4, 1, 1\n"
                         "dcl_input vThreadID.x\ndcl_temps 1\n"
                         "atomic_iadd u0, l(0), vThreadID.x\n"
                         "store_raw g0.xy, l(0), l(7, 7, 0, 0)\nsync_g_t\n"
                         "ld_raw r0.xy, l(0), g0.xyxx\n"
                         "store_raw g0.x, l(4), l(8)\n" /* another thread may read this above */
                         "store_raw u0.xy, l(4), r0.xyxx\n"
                         "imm_atomic_exch r0.x, u0, l(12), vThreadID.x\nret"),
                     HARNESS_OK);
    const struct lane *words = fixture->allowed.uavs[0].words;
    assert_true(!words[0].open && words[0].bits == 0 + 1 + 2 + 3);
    assert_true(!words[1].open && words[1].bits == 7);
    assert_true(lane_is_unknown(words[2]));
    assert_true(lane_is_unknown(words[3]));
}

static void a_derivative_within_a_divergent_branch_is_unknown(void **state)
{
    struct fixture *fixture = *state;
    run(fixture, DXSPV_STAGE_PIXEL,
        "ps_3_0\ndcl vPos.xy\ndef c0, 0.5, 0, 0, 0\ndsx r0.x, vPos.x\n"
        "if_lt vPos.x, c0.x\ndsx r0.y, vPos.x\nendif\ndsy r0.z, vPos.y\nmov oC0, r0");
    const struct lane *lanes = fixture->allowed.outputs[0][0].lanes;
    assert_true(!lanes[0].open && lane_value(lanes[0]) == 1);
    assert_true(lane_is_unknown(lanes[1]));
    assert_true(!lanes[2].open && lane_value(lanes[2]) == 1);
}

#define TEST(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(an_endless_loop_stops),
        TEST(the_trace_marks_the_first_inf_the_first_nan_and_guards),
        TEST(a_branch_on_a_near_tie_gives_up),
        TEST(a_selection_on_a_near_tie_allows_both),
        TEST(only_the_words_that_race_are_unknown),
        TEST(a_derivative_within_a_divergent_branch_is_unknown),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
