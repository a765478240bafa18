#include "reference/arithmetic.h"

#include <float.h>
#include <math.h>

#define PI 3.14159265358979323846
#define MAX_POINTS 11

/* The operands at which a piecewise monotonic function takes its extremes. The ends' inner
 * neighbours matter where the function has no error at the end itself. */
static uint32_t extreme_points(struct lane lane, bool neighbours, float points[MAX_POINTS])
{
    static const float joints[] = {-FLT_MAX, -FLT_MIN, -0.0F, 0.0F, FLT_MIN, FLT_MAX};
    uint32_t count = 0;
    lane = lane_spelt_out(lane);
    if (lane.nan)
        points[count++] = NAN;
    if (lane.low <= lane.high)
        points[count++] = lane.low;
    if (!float_is_before(lane.low, lane.high))
        return count;
    points[count++] = lane.high;
    if (neighbours) {
        points[count++] = nextafterf(lane.low, lane.high);
        points[count++] = nextafterf(lane.high, lane.low);
    }
    for (size_t i = 0; i < COUNT_OF(joints); i++) {
        if (float_is_before(lane.low, joints[i]) && float_is_before(joints[i], lane.high))
            points[count++] = joints[i];
    }
    return count;
}

static struct lane from_estimate(struct estimate estimate)
{
    double value = estimate.value;
    if (isnan(value))
        return lane_spelt_out(lane_float(NAN));
    if (isinf(value) || estimate.error == 0)
        return lane_between((float)value, value, value);
    return lane_between((float)value, value - estimate.error, value + estimate.error);
}

struct lane lane_apply(struct estimate (*function)(double), struct lane a)
{
    a = lane_flush(a);
    struct lane result = from_estimate(function(lane_value(a)));
    float points[MAX_POINTS];
    uint32_t count = a.open ? extreme_points(a, true, points) : 0;
    for (uint32_t i = 0; i < count; i++)
        result = lane_either(result, from_estimate(function(points[i])));
    return lane_flush(result);
}

struct lane lane_apply_binary(double (*function)(double, double), struct lane a, struct lane b)
{
    a = lane_flush(a);
    b = lane_flush(b);
    double answer = function(lane_value(a), lane_value(b));
    struct lane result = from_estimate((struct estimate){answer, 0});
    if (!a.open && !b.open)
        return lane_flush(result);

    float a_points[MAX_POINTS], b_points[MAX_POINTS];
    uint32_t a_count = extreme_points(a, false, a_points);
    uint32_t b_count = extreme_points(b, false, b_points);
    for (uint32_t i = 0; i < a_count; i++) {
        for (uint32_t j = 0; j < b_count; j++) {
            double value = function(a_points[i], b_points[j]);
            if (!result.open || !(value > result.low && value < result.high))
                result = lane_either(result, from_estimate((struct estimate){value, 0}));
        }
    }
    return lane_flush(result);
}

/* A source modifier may or may not flush, and may change which NaN it is. */
static struct lane as_modified(struct lane a)
{
    return lane_either(a, lane_flush(a));
}

struct lane lane_negate(struct lane a)
{
    a = lane_spelt_out(a);
    return as_modified((struct lane){a.bits ^ 0x80000000, true, a.nan, -a.high, -a.low});
}

struct lane lane_abs(struct lane a)
{
    a = lane_spelt_out(a);
    a.bits &= 0x7fffffff;
    if (a.low <= a.high) {
        float nearest = a.low <= 0 && a.high >= 0 ? 0 : fminf(fabsf(a.low), fabsf(a.high));
        a.high = fmaxf(fabsf(a.low), fabsf(a.high));
        a.low = nearest;
    }
    return as_modified(a);
}

static double add(double a, double b)
{
    return a + b;
}

static double multiply(double a, double b)
{
    return a * b;
}

static double divide(double a, double b)
{
    return a / b;
}

struct lane lane_add(struct lane a, struct lane b)
{
    return lane_apply_binary(add, a, b);
}

struct lane lane_subtract(struct lane a, struct lane b)
{
    return lane_add(a, lane_negate(b));
}

struct lane lane_multiply(struct lane a, struct lane b)
{
    return lane_apply_binary(multiply, a, b);
}

static struct estimate reciprocal_within_ulp(double x)
{
    return (struct estimate){1 / x, fabs(x) == 1 ? 0 : 0x1p-23 / fabs(x)};
}

/* Either a / b or a * (1 / b). */
struct lane lane_divide(struct lane a, struct lane b)
{
    return lane_either(lane_apply_binary(divide, a, b),
                       lane_multiply(a, lane_apply(reciprocal_within_ulp, b)));
}

struct lane lane_sum(const struct lane *terms, uint32_t count)
{
    /* For each subset of the terms, every way of adding them up. The answer adds from the left. */
    struct lane sums[16] = {0};
    for (uint32_t last = 0; last < count; last++) {
        uint32_t bit = 1U << last;
        sums[bit] = terms[last];
        for (uint32_t others = 1; others < bit; others++) {
            struct lane sum = lane_add(sums[others], terms[last]);
            for (uint32_t part = (others - 1) & others; part; part = (part - 1) & others)
                sum = lane_either(sum, lane_add(sums[part], sums[(others & ~part) | bit]));
            sums[others | bit] = sum;
        }
    }
    return sums[(1U << count) - 1];
}

static double minimum(double a, double b)
{
    return a < b || isnan(b) ? a : b;
}

static double maximum(double a, double b)
{
    return a >= b || isnan(b) ? a : b;
}

static bool allows_zero(struct lane a)
{
    a = lane_spelt_out(lane_flush(a));
    return a.low <= 0 && a.high >= 0;
}

/* Of two zeros, either may be chosen. */
static struct lane choose(double (*function)(double, double), struct lane a, struct lane b)
{
    struct lane result = lane_apply_binary(function, a, b);
    if (!allows_zero(a) || !allows_zero(b))
        return result;
    return lane_either(result, lane_apply_binary(function, b, a));
}

static struct lane denormal_part(struct lane a)
{
    float most = nextafterf(FLT_MIN, 0);
    a = lane_spelt_out(a);
    return (struct lane){a.bits, true, false, a.low < -most ? -most : a.low,
                         a.high > most ? most : a.high};
}

/* Denormals compare as zeros, and the one that is chosen need not be flushed. */
static struct lane choose_operand(double (*function)(double, double), struct lane a, struct lane b)
{
    struct lane result = choose(function, a, b);
    if (!allows_zero(a) || !allows_zero(b))
        return result;
    return lane_either(lane_either(result, denormal_part(a)), denormal_part(b));
}

struct lane lane_min(struct lane a, struct lane b)
{
    return choose_operand(minimum, a, b);
}

struct lane lane_max(struct lane a, struct lane b)
{
    return choose_operand(maximum, a, b);
}

struct lane lane_clamp(struct lane a, float low, float high)
{
    return choose(minimum, choose(maximum, lane_float(low), a), lane_float(high));
}

static struct estimate exact_floor(double x)
{
    return (struct estimate){floor(x), 0};
}

static struct estimate exact_truncate(double x)
{
    return (struct estimate){trunc(x), 0};
}

static struct estimate exact_round_even(double x)
{
    return (struct estimate){nearbyint(x), 0};
}

struct lane lane_floor(struct lane a)
{
    return lane_apply(exact_floor, a);
}

struct lane lane_ceiling(struct lane a)
{
    return lane_negate(lane_floor(lane_negate(a)));
}

struct lane lane_truncate(struct lane a)
{
    return lane_apply(exact_truncate, a);
}

struct lane lane_round_even(struct lane a)
{
    return lane_apply(exact_round_even, a);
}

static bool may_not_be_finite(struct lane a)
{
    a = lane_spelt_out(a);
    return a.nan || isinf(a.low) || isinf(a.high);
}

/* Anything from `low` to `high` for a finite operand, and NaN for the rest. */
static struct lane bounded_if_finite(struct lane operand, float answer, float low, float high)
{
    struct lane range = lane_spelt_out(operand);
    struct lane nan = lane_spelt_out(lane_float(NAN));
    if (range.low == INFINITY || range.high == -INFINITY)
        return nan;
    struct lane result = lane_between(answer, low, high);
    return may_not_be_finite(operand) ? lane_either(result, nan) : result;
}

struct lane lane_fraction(struct lane a)
{
    struct lane whole = lane_floor(a);
    struct lane result = lane_subtract(a, whole);
    if (whole.open)
        result = bounded_if_finite(a, lane_value(result), 0, 1);
    /* A tiny negative operand rounds to 1, but the result is specified as below 1. */
    if (lane_value(result) == 1)
        result = lane_either(lane_float(nextafterf(1, 0)), result);
    return result;
}

static struct estimate within(double value, double relative_error)
{
    return (struct estimate){value, fabs(value) * relative_error};
}

static double flushed(double x)
{
    return fabs(x) < FLT_MIN ? copysign(0, x) : x;
}

static struct estimate estimate_rcp(double x)
{
    return within(1 / flushed(x), 0x1p-21);
}

static struct estimate estimate_rsq(double x)
{
    return within(1 / sqrt(flushed(x)), x == 1 ? 0 : 0x1p-21);
}

static struct estimate estimate_sqrt(double x)
{
    return within(sqrt(x), 0x1p-23);
}

static struct estimate estimate_exp2(double x)
{
    return within(exp2(x), x == 0 ? 0 : 0x1p-21);
}

static struct estimate estimate_log2(double x)
{
    return (struct estimate){log2(x), fmax(1, fabs(log2(x))) * 0x1p-21};
}

struct lane lane_rcp(struct lane a)
{
    return lane_apply(estimate_rcp, a);
}

struct lane lane_rsq(struct lane a)
{
    return lane_apply(estimate_rsq, a);
}

struct lane lane_sqrt(struct lane a)
{
    return lane_apply(estimate_sqrt, a);
}

struct lane lane_exp2(struct lane a)
{
    return lane_apply(estimate_exp2, a);
}

struct lane lane_log2(struct lane a)
{
    return lane_apply(estimate_log2, a);
}

/* Within 0.0008 up to 100 pi, and exact at zero. The slope is at most 1. */
static struct lane wave(double (*function)(double), struct lane a)
{
    a = lane_flush(a);
    struct lane range = lane_spelt_out(a);
    double x = lane_value(a), answer = function(x);
    if (may_not_be_finite(a) || range.low < -100 * PI || range.high > 100 * PI)
        return bounded_if_finite(a, (float)answer, -1, 1);
    if (!a.open && x == 0)
        return lane_float((float)answer);
    double error = 0.0008 + fmax(x - range.low, range.high - x);
    return lane_between((float)answer, fmax(answer - error, -1), fmin(answer + error, 1));
}

struct lane lane_sin(struct lane a)
{
    return wave(sin, a);
}

struct lane lane_cos(struct lane a)
{
    return wave(cos, a);
}

/* `always` and `sometimes` speak of the operands' numbers; a NaN makes any comparison false. */
static struct truth compared(struct lane a, struct lane b, bool value, bool always, bool sometimes)
{
    bool never = !sometimes || !lane_has_numbers(a) || !lane_has_numbers(b);
    return (struct truth){value, never || (always && !a.nan && !b.nan)};
}

struct truth lane_less(struct lane a, struct lane b)
{
    a = lane_spelt_out(lane_flush(a));
    b = lane_spelt_out(lane_flush(b));
    return compared(a, b, lane_value(a) < lane_value(b), a.high < b.low, a.low < b.high);
}

struct truth lane_at_least(struct lane a, struct lane b)
{
    a = lane_spelt_out(lane_flush(a));
    b = lane_spelt_out(lane_flush(b));
    return compared(a, b, lane_value(a) >= lane_value(b), a.low >= b.high, a.high >= b.low);
}

struct truth lane_equal(struct lane a, struct lane b)
{
    return truth_and(lane_at_least(a, b), lane_at_least(b, a));
}
