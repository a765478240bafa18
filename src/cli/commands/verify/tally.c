#include "cli/commands/verify/tally.h"

#include "util/common.h"

#include <float.h>
#include <math.h>

#define SIGN_BIT 0x80000000U
#define SMALLEST_NORMAL_BITS 0x00800000U
#define ONE_BITS 0x3f800000U
#define INFINITY_BITS 0x7f800000U
#define DOUBLE_ONE_BITS (1023ULL << 52)
#define DOUBLE_FRACTION_MASK ((1ULL << 52) - 1)

int tally_bound_exponent(const struct tally *tally)
{
    return tally->function == D3D10_RSQ ? -21 : -22;
}

static bool is_special(enum function function, uint32_t input)
{
    uint32_t magnitude = input & ~SIGN_BIT;
    if (magnitude < SMALLEST_NORMAL_BITS || magnitude >= INFINITY_BITS || input == ONE_BITS)
        return true;
    return function == D3D9_RSQ ? magnitude == ONE_BITS : function == D3D10_RSQ && input & SIGN_BIT;
}

static float result_for_zero(const struct tally *tally, float input)
{
    bool keeps_sign = tally->function == D3D10_RSQ ||
                      (tally->function == D3D9_RCP && tally->standard == DXSPV_FLOAT_HARDWARE);
    if (keeps_sign)
        return copysignf(INFINITY, input);
    bool is_finite = tally->standard == DXSPV_FLOAT_D3D9 || tally->standard == DXSPV_FLOAT_FAST;
    return is_finite ? FLT_MAX : INFINITY;
}

static float special_result(const struct tally *tally, float input)
{
    if (fabsf(input) < FLT_MIN)
        return result_for_zero(tally, input);
    if (isnan(input) || (tally->function == D3D10_RSQ && input < 0))
        return NAN;
    if (isinf(input))
        return tally->function == D3D9_RCP ? copysignf(0, input) : 0;
    return 1;
}

/* The power of two that brings `value` into (0.5, 1]. */
static double scale_for(double value)
{
    uint64_t bits;
    memcpy(&bits, &value, sizeof(bits));
    bits = 2 * DOUBLE_ONE_BITS - ((bits + DOUBLE_FRACTION_MASK) & ~DOUBLE_FRACTION_MASK);
    memcpy(&value, &bits, sizeof(value));
    return value;
}

/* NaN if the result is. */
static double error_of(enum function function, float input, float result)
{
    double exact = function == D3D9_RCP ? 1 / (double)input : 1 / sqrt(fabs((double)input));
    double size = fabs(exact);
    if (size < FLT_MIN) {
        /* A denormal result may be flushed, and has no more precision than the smallest normal. */
        if (result == 0 && !signbit(result) == !signbit(input))
            return 0;
        size = FLT_MIN;
    }
    double difference = fabs(result - exact);
    return function == D3D10_RSQ ? difference / size : difference * scale_for(size);
}

static void note_wrong(struct tally *tally, uint64_t *counter, uint32_t input, uint32_t result)
{
    if (tally->wrong_specials + tally->over_bound == 0) {
        tally->first_wrong_input = input;
        tally->first_wrong_result = result;
    }
    ++*counter;
}

void tally_add(struct tally *tally, const uint32_t *inputs, const uint32_t *results, size_t count)
{
    double bound = ldexp(1, tally_bound_exponent(tally));
    for (size_t i = 0; i < count; i++) {
        float input = bits_to_float(inputs[i]), result = bits_to_float(results[i]);
        if (is_special(tally->function, inputs[i])) {
            float expected = special_result(tally, input);
            if (isnan(expected) ? !isnan(result) : float_to_bits(expected) != results[i])
                note_wrong(tally, &tally->wrong_specials, inputs[i], results[i]);
            continue;
        }
        double error = error_of(tally->function, input, result);
        if (isnan(error) || error > bound)
            note_wrong(tally, &tally->over_bound, inputs[i], results[i]);
        if (error > tally->worst_error) {
            tally->worst_error = error;
            tally->worst_input = inputs[i];
        }
    }
    tally->inputs += count;
}
