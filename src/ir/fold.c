/* Rules that make an operation needless. Each gives exactly what the operation would. */
#include "ir/internal.h"

#include <math.h>

#define SIGN_BIT 0x80000000U
#define SMALLEST_NORMAL 0x00800000U
#define INFINITE 0x7f800000U
#define USUAL_NAN 0x7fc00000U
#define DOUBLE_ONE_HIGH 0x3ff00000U
#define DOUBLE_INFINITE_HIGH 0x7ff00000U

static uint32_t truth(bool value)
{
    return value ? UINT32_MAX : 0;
}

static bool is_denormal(uint32_t bits)
{
    return (bits & ~SIGN_BIT) - 1 < SMALLEST_NORMAL - 1;
}

/* Hosts and devices disagree on NaN's bits and on denormals, so those are left to the device. */
static bool is_portable(uint32_t bits)
{
    return !is_denormal(bits) && (bits & ~SIGN_BIT) <= INFINITE;
}

static bool portable_result(float value, uint32_t *result)
{
    *result = float_to_bits(value);
    return is_portable(*result);
}

static bool evaluate_floats(enum ir_op op, float a, float b, uint32_t *result)
{
    switch (op) {
    case IR_FADD:
    case IR_FSUB:
        /* A zero from unequal magnitudes is a denormal that this host flushed. */
        return portable_result(op == IR_FADD ? a + b : a - b, result) &&
               (*result & ~SIGN_BIT || fabsf(a) == fabsf(b));
    case IR_FMUL:
    case IR_FSCALE:
        return portable_result(a * b, result) && (*result & ~SIGN_BIT || a == 0 || b == 0);
    case IR_FDIV:
        return b != 0 && portable_result(a / b, result) && (*result & ~SIGN_BIT || a == 0);
    case IR_FMIN: return portable_result(a < b ? a : b, result);
    case IR_FMAX: return portable_result(a >= b ? a : b, result);
    case IR_FLOOR: return portable_result(floorf(a), result);
    case IR_FEQUAL: *result = truth(a == b); return true;
    case IR_FNOT_EQUAL: *result = truth(a != b); return true;
    case IR_FLESS: *result = truth(a < b); return true;
    case IR_FAT_LEAST: *result = truth(a >= b); return true;
    default: return false;
    }
}

static bool evaluate(enum ir_op op, uint32_t a, uint32_t b, uint32_t *result)
{
    /* clang-format off */
    switch (op) {
    case IR_FNEGATE:              *result = a ^ SIGN_BIT; return true;
    case IR_FABS:                 *result = a & ~SIGN_BIT; return true;
    case IR_INEGATE:              *result = 0 - a; return true;
    case IR_IADD:                 *result = a + b; return true;
    case IR_ISUB:                 *result = a - b; return true;
    case IR_IMUL:                 *result = a * b; return true;
    case IR_UMIN:                 *result = min_u32(a, b); return true;
    case IR_UMAX:                 *result = max_u32(a, b); return true;
    case IR_SMIN:                 *result = (a ^ SIGN_BIT) < (b ^ SIGN_BIT) ? a : b; return true;
    /* The next two must not reach spirv-opt, which takes their constants for unsigned. */
    case IR_SMAX:                 *result = (a ^ SIGN_BIT) < (b ^ SIGN_BIT) ? b : a; return true;
    case IR_INT_TO_F32:           *result = float_to_bits((float)((int64_t)(a ^ SIGN_BIT) - SIGN_BIT)); return true;
    case IR_BIT_NOT: case IR_NOT: *result = ~a; return true;
    case IR_BIT_AND: case IR_AND: *result = a & b; return true;
    case IR_BIT_OR:  case IR_OR:  *result = a | b; return true;
    case IR_BIT_XOR: case IR_XOR: *result = a ^ b; return true;
    case IR_SHIFT_LEFT:           *result = a << (b & 31); return true;
    case IR_USHIFT_RIGHT:         *result = a >> (b & 31); return true;
    case IR_IEQUAL:               *result = truth(a == b); return true;
    case IR_INOT_EQUAL:           *result = truth(a != b); return true;
    case IR_ULESS:                *result = truth(a < b); return true;
    case IR_UAT_LEAST:            *result = truth(a >= b); return true;
    case IR_SLESS:                *result = truth((a ^ SIGN_BIT) < (b ^ SIGN_BIT)); return true;
    case IR_SAT_LEAST:            *result = truth((a ^ SIGN_BIT) >= (b ^ SIGN_BIT)); return true;
    case IR_SSHIFT_RIGHT:         *result = ((a ^ SIGN_BIT) >> (b & 31)) - (SIGN_BIT >> (b & 31)); return true;
    case IR_UDIV:                 *result = b ? a / b : 0; return b;
    case IR_UINT_TO_F32:          *result = float_to_bits((float)a); return a <= 1U << 24;
    case IR_FEQUAL: case IR_FNOT_EQUAL: case IR_FLESS: case IR_FAT_LEAST:
        return !is_denormal(a) && !is_denormal(b) &&
               evaluate_floats(op, bits_to_float(a), bits_to_float(b), result);
    default:
        return is_portable(a) && is_portable(b) &&
               evaluate_floats(op, bits_to_float(a), bits_to_float(b), result);
    }
    /* clang-format on */
}

static ir_value fold_constants(struct ir *ir, enum ir_op op, ir_type type, ir_value a, ir_value b)
{
    const uint32_t *left = ir->nodes[a].args;
    const uint32_t *right = ir->nodes[b].args;
    if (op == IR_ANY)
        return ir_bool(ir, left[0] | left[1] | left[2] | left[3]);
    if (op == IR_ALL)
        return ir_bool(ir, left[0] & left[1] & left[2] & left[3]);

    uint32_t bits[4];
    for (uint32_t lane = 0; lane <= (type & 3); lane++) {
        if (!evaluate(op, left[lane], right[lane], &bits[lane]))
            return 0;
    }
    return ir_constant(ir, type, bits);
}

/* The operand of `value` if it is that operation, else 0. */
static ir_value under(const struct ir *ir, ir_value value, enum ir_op op)
{
    return ir->nodes[value].op == op ? ir->nodes[value].args[0] : 0;
}

static ir_value fold_sum(struct ir *ir, ir_value a, ir_value b, enum ir_op negate,
                         enum ir_op subtract)
{
    if (under(ir, b, negate))
        return ir_binary(ir, subtract, a, under(ir, b, negate));
    if (under(ir, a, negate))
        return ir_binary(ir, subtract, b, under(ir, a, negate));
    return 0;
}

static ir_value fold_not(struct ir *ir, ir_value a)
{
    static const uint8_t opposites[][2] = {
        {IR_FEQUAL, IR_FNOT_EQUAL},
        {IR_IEQUAL, IR_INOT_EQUAL},
        {IR_ULESS, IR_UAT_LEAST},
        {IR_SLESS, IR_SAT_LEAST},
    };
    struct ir_node node = ir->nodes[a];
    for (size_t i = 0; i < COUNT_OF(opposites); i++) {
        for (size_t side = 0; side < 2; side++) {
            if (node.op == opposites[i][side])
                return ir_binary(ir, opposites[i][!side], node.args[0], node.args[1]);
        }
    }
    return under(ir, a, IR_NOT);
}

static ir_value fold_zero_test(struct ir *ir, enum ir_op op, ir_type type, ir_value a,
                               ir_value zero)
{
    if (op == IR_FLESS)
        return ir_knows(ir, a, IR_NOT_NEGATIVE) ? ir_repeated(ir, type, 0) : 0;
    if (ir_knows(ir, a, IR_NOT_ZERO))
        return ir_repeated(ir, type, truth(op == IR_FNOT_EQUAL));
    /* The sign does not matter, and without it the test is more often shared. */
    ir_value unsigned_source = under(ir, a, IR_FNEGATE) | under(ir, a, IR_FABS);
    return unsigned_source ? ir_binary(ir, op, unsigned_source, zero) : 0;
}

/* Compilers take a division by a constant zero for undefined; a product with infinity is not. */
static ir_value fold_division(struct ir *ir, ir_value a, ir_value b)
{
    bool doubles = ir_scalar_of(ir, b) == IR_F64;
    ir_value constant = doubles ? under(ir, b, IR_BITCAST) : b;
    if (!constant || !ir_is_constant(ir, constant))
        return 0;

    uint32_t one = doubles ? DOUBLE_ONE_HIGH : float_to_bits(1);
    uint32_t factors[4] = {0}, divisors[4];
    memcpy(divisors, ir->nodes[constant].args, sizeof(divisors));
    bool has_zero = false;
    for (uint32_t high = doubles; high < ir_width(ir, constant); high += 1U + doubles) {
        factors[high] = one;
        if (divisors[high] & ~SIGN_BIT || (doubles && divisors[high - 1]))
            continue;
        factors[high] = divisors[high] | (doubles ? DOUBLE_INFINITE_HIGH : INFINITE);
        divisors[high] = one;
        has_zero = true;
    }
    if (!has_zero)
        return 0;
    ir_type words = ir_type_of(ir, constant), scalar = ir_scalar_of(ir, b);
    a = ir_binary(ir, IR_FMUL, a, ir_cast(ir, ir_constant(ir, words, factors), scalar));
    return ir_binary(ir, IR_FDIV, a, ir_cast(ir, ir_constant(ir, words, divisors), scalar));
}

/* Whether every lane of `a` is below the constant's, plus `slack`. */
static bool is_below(const struct ir *ir, ir_value a, ir_value constant, uint64_t slack)
{
    return ir_most(ir, a) < slack + ir_least(ir, constant);
}

static bool is_within_mask(const struct ir *ir, ir_value a, ir_value constant)
{
    const uint32_t *bits = ir->nodes[constant].args;
    return !(ir_most(ir, a) & ~(bits[0] & bits[1] & bits[2] & bits[3]));
}

static ir_value rewrite(struct ir *ir, enum ir_op op, ir_type type, ir_value a, ir_value b)
{
    bool by_zero = ir_is_all(ir, b, 0);
    switch (op) {
    case IR_FNEGATE: return under(ir, a, IR_FNEGATE);
    case IR_FABS:
        if (under(ir, a, IR_FNEGATE))
            return ir_unary(ir, IR_FABS, under(ir, a, IR_FNEGATE));
        /* A NaN's sign could be read back as bits. */
        return ir_knows(ir, a, IR_SIGN_CLEAR | IR_NOT_NAN) || under(ir, a, IR_FABS) ? a : 0;
    case IR_FADD: return fold_sum(ir, a, b, IR_FNEGATE, IR_FSUB);
    case IR_FDIV: return fold_division(ir, a, b);
    case IR_FEQUAL:
    case IR_FNOT_EQUAL:
    case IR_FLESS: return by_zero ? fold_zero_test(ir, op, type, a, b) : 0;
    case IR_IS_NAN: return ir_knows(ir, a, IR_NOT_NAN) ? ir_repeated(ir, type, 0) : 0;
    case IR_IADD: return by_zero ? a : fold_sum(ir, a, b, IR_INEGATE, IR_ISUB);
    case IR_ISUB:
    case IR_BIT_XOR:
    case IR_XOR:
    case IR_SHIFT_LEFT:
    case IR_USHIFT_RIGHT:
    case IR_SSHIFT_RIGHT: return by_zero ? a : 0;
    case IR_UDIV: return ir_is_all(ir, b, 1) ? a : 0;
    case IR_IMUL: return by_zero ? b : ir_is_all(ir, b, 1) ? a : 0;
    case IR_UMIN: return is_below(ir, a, b, 1) ? a : 0;
    case IR_ULESS: return is_below(ir, a, b, 0) ? ir_repeated(ir, type, UINT32_MAX) : 0;
    case IR_BIT_AND: return by_zero ? b : is_within_mask(ir, a, b) ? a : 0;
    case IR_AND: return by_zero ? b : ir_is_all(ir, b, UINT32_MAX) ? a : 0;
    case IR_BIT_OR:
    case IR_OR: return by_zero ? a : ir_is_all(ir, b, UINT32_MAX) ? b : 0;
    case IR_NOT: return fold_not(ir, a);
    case IR_ANY:
    case IR_ALL: return ir_width(ir, a) == 1 ? a : 0;
    default: return 0;
    }
}

ir_value ir_fold(struct ir *ir, enum ir_op op, ir_type type, ir_value a, ir_value b)
{
    ir_value folded = 0;
    if (ir_is_constant(ir, a) && ir_is_constant(ir, b))
        folded = fold_constants(ir, op, type, a, b);
    return folded ? folded : rewrite(ir, op, type, a, b);
}

ir_value ir_mad(struct ir *ir, ir_value a, ir_value b, ir_value c)
{
    if (ir_is_constant(ir, a) && ir_is_constant(ir, b))
        return ir_binary(ir, IR_FADD, ir_binary(ir, ir_product_op(ir, a, b), a, b), c);
    return ir_pure(ir, IR_FMAD, ir_type_of(ir, a), a, b, c, 0);
}

/* Small integers look like denormals, and negative ones like NaN with a payload. */
static bool has_integer_bits(const struct ir *ir, ir_value value)
{
    for (uint32_t lane = 0; ir_is_constant(ir, value) && lane < ir_width(ir, value); lane++) {
        if (!is_portable(ir_bits(ir, value, lane)) && ir_bits(ir, value, lane) != USUAL_NAN)
            return true;
    }
    return false;
}

/* NOLINTNEXTLINE(misc-no-recursion): a double negation has been folded, and a cast is made once. */
ir_value ir_select(struct ir *ir, ir_value condition, ir_value if_true, ir_value if_false)
{
    if (if_true == if_false)
        return if_true;
    ir_type type = ir_type_of(ir, if_true);
    uint32_t width = ir_width(ir, if_true);
    if (ir_is_constant(ir, condition)) {
        if (ir_is_all(ir, condition, 0))
            return if_false;
        if (ir_is_all(ir, condition, UINT32_MAX))
            return if_true;
        ir_lane lanes[4];
        for (uint32_t lane = 0; lane < width; lane++)
            lanes[lane] = ir_lane_of(ir, ir_bits(ir, condition, lane) ? if_true : if_false, lane);
        return ir_gather(ir, lanes, width, ir_scalar_of(ir, if_true));
    }
    if (under(ir, condition, IR_NOT))
        return ir_select(ir, under(ir, condition, IR_NOT), if_false, if_true);
    /* A select of floats need not keep such bits. ir_cast would make one again. */
    if (ir_scalar_of(ir, if_true) == IR_F32 &&
        (has_integer_bits(ir, if_true) || has_integer_bits(ir, if_false))) {
        if_true = ir_cast(ir, if_true, IR_U32);
        if_false = ir_cast(ir, if_false, IR_U32);
        return ir_pure(ir, IR_BITCAST, type, ir_select(ir, condition, if_true, if_false), 0, 0, 0);
    }
    if (ir_width(ir, condition) != width)
        condition = ir_splat(ir, condition, width);
    return ir_shared(ir, IR_SELECT, type, max_u32(condition, max_u32(if_true, if_false)),
                     (struct ir_args){{condition, if_true, if_false}});
}

ir_value ir_zero_where_zero(struct ir *ir, ir_value tested, ir_value value)
{
    ir_type type = ir_type_of(ir, value);
    if (!ir->zeros[type])
        ir->zeros[type] = ir_repeated(ir, type, 0);
    ir_value zero = ir->zeros[type];
    const struct ir_node *node = &ir->nodes[tested];
    if (node->facts & (IR_IS_CONSTANT | IR_NOT_ZERO) || node->op == IR_FNEGATE ||
        node->op == IR_FABS || value == zero)
        return ir_select(ir, ir_binary(ir, IR_FEQUAL, tested, zero), zero, value);
    ir_value is_zero = ir_shared(ir, IR_FEQUAL, IR_BOOL | (type & 3), max_u32(tested, zero),
                                 (struct ir_args){{tested, zero}});
    return ir_shared(ir, IR_SELECT, type, max_u32(is_zero, value),
                     (struct ir_args){{is_zero, zero, value}});
}

ir_value ir_clamp(struct ir *ir, ir_value value, float low, float high)
{
    bool within_one = ir_knows(ir, value, IR_FINITE) && ir->nodes[value].bound == 0;
    if (within_one && high >= 1 && low <= (ir_knows(ir, value, IR_NOT_NEGATIVE) ? 0.0F : -1.0F))
        return value;

    ir_value lows = ir_floats(ir, value, low);
    ir_value highs = ir_floats(ir, value, high);
    ir_type type = ir_type_of(ir, value);
    ir_value folded = ir_is_constant(ir, value) ? ir_fold(ir, IR_FMAX, type, value, lows) : 0;
    return folded ? ir_binary(ir, IR_FMIN, folded, highs)
                  : ir_pure(ir, IR_FCLAMP, type, value, lows, highs, 0);
}
