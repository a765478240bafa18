/* The sets of allowed values: they hold what they must, and not much more. */
#include "reference/arithmetic.h"
#include "reference/scenario.h"
#include "support/support.h"

#include <float.h>
#include <math.h>

#define TRIALS 20000

/* A set, and a float of the host's own that belongs to it. */
struct member {
    struct lane lane;
    float value;
};

static struct member draw_member(struct random *random)
{
    float value = bits_to_float(draw_float(random, random_one_in(random, 3)));
    struct lane lane = lane_float(value);
    for (uint32_t i = random_below(random, 3); i > 0; i--)
        lane = lane_either(lane_bits(draw_float(random, random_one_in(random, 4))), lane);
    return (struct member){lane, value};
}

static void assert_allows(struct lane lane, float value)
{
    if (!lane_allows(lane, float_to_bits(value)))
        fail_msg("%a is not in [%a, %a]", value, lane.low, lane.high);
    assert_true(lane_allows(lane, lane.bits));
}

static void assert_may_be(struct truth truth, bool value)
{
    assert_true(!truth.certain || truth.value == value);
}

static void results_of_members_are_members(void **state)
{
    (void)state;
    struct random random = {1};
    for (uint32_t i = 0; i < TRIALS; i++) {
        struct member a = draw_member(&random), b = draw_member(&random), c = draw_member(&random);
        assert_allows(lane_add(a.lane, b.lane), a.value + b.value);
        assert_allows(lane_multiply(a.lane, b.lane), a.value * b.value);
        assert_allows(lane_divide(a.lane, b.lane), a.value / b.value);
        assert_allows(lane_divide(a.lane, b.lane), a.value * (1 / b.value));
        assert_allows(lane_add(lane_multiply(a.lane, b.lane), c.lane),
                      fmaf(a.value, b.value, c.value));
        assert_allows(lane_sum((struct lane[]){a.lane, b.lane, c.lane}, 3),
                      a.value + (b.value + c.value));
        assert_allows(lane_min(a.lane, b.lane), fminf(a.value, b.value));
        assert_allows(lane_max(a.lane, b.lane), fmaxf(a.value, b.value));
        assert_allows(lane_abs(a.lane), fabsf(a.value));
        assert_allows(lane_ceiling(a.lane), ceilf(a.value));
        assert_allows(lane_fraction(a.lane), a.value - floorf(a.value));
        assert_allows(lane_sqrt(a.lane), sqrtf(a.value));
        assert_allows(lane_exp2(a.lane), exp2f(a.value));
        assert_allows(lane_log2(a.lane), log2f(a.value));
        assert_allows(lane_sin(a.lane), sinf(a.value));
        assert_may_be(lane_less(a.lane, b.lane), a.value < b.value);
        assert_may_be(lane_equal(a.lane, b.lane), a.value == b.value);
    }
}

static void exact_arithmetic_allows_one_value(void **state)
{
    (void)state;
    struct lane terms[] = {lane_multiply(lane_float(1.5F), lane_float(-2)), lane_float(0.25F),
                           lane_floor(lane_float(7.5F)), lane_rsq(lane_float(1))};
    struct lane sum = lane_sum(terms, 4);
    assert_false(sum.open);
    assert_int_equal(sum.bits, float_to_bits(5.25F));
}

static void a_rounded_result_allows_its_two_neighbours(void **state)
{
    (void)state;
    struct lane sum = lane_add(lane_float(1), lane_float(0x1p-30F));
    assert_true(sum.low == 1 && sum.high == 1 + FLT_EPSILON && !sum.nan);
}

static void of_two_denormals_max_may_give_either(void **state)
{
    (void)state;
    struct lane larger = lane_max(lane_bits(0x80000001), lane_bits(0x807fffff));
    assert_true(lane_allows(larger, 0x807fffff));
    assert_false(lane_allows(larger, 0x80800000));
    assert_false(lane_allows(lane_clamp(lane_bits(0x807fffff), 0, 1), 0x807fffff));
}

static void rsq_allows_its_stated_error_and_no_more(void **state)
{
    (void)state;
    struct lane half = lane_rsq(lane_float(4));
    assert_true(half.low == 0.5F - 0x1p-22F && half.high == 0.5F + 0x1p-22F);
    assert_false(lane_allows(lane_rsq(lane_float(-0.0F)), float_to_bits(INFINITY)));
    assert_false(lane_has_numbers(lane_rsq(lane_float(-4))));
}

static void only_near_ties_are_uncertain(void **state)
{
    (void)state;
    struct lane third = lane_divide(lane_float(1), lane_float(3));
    assert_false(lane_less(lane_multiply(third, lane_float(3)), lane_float(1)).certain);
    assert_true(lane_less(third, lane_float(0.33334F)).certain);
    assert_true(lane_equal(lane_float(0.5F), lane_float(0.5F)).certain);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(results_of_members_are_members),
        cmocka_unit_test(exact_arithmetic_allows_one_value),
        cmocka_unit_test(a_rounded_result_allows_its_two_neighbours),
        cmocka_unit_test(of_two_denormals_max_may_give_either),
        cmocka_unit_test(rsq_allows_its_stated_error_and_no_more),
        cmocka_unit_test(only_near_ties_are_uncertain),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
