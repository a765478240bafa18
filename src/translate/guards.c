#include "translate/guards.h"

#include <float.h>
#include <math.h>

#define INFINITY_BITS EXPONENT_BITS
#define NAN_BITS 0x7fc00000U
#define BELOW_ONE 0x1.fffffep-1F

/* As |x|, but free to keep -0 and a NaN's sign. */
static ir_value magnitude(struct translation *t, ir_value x)
{
    return needs_guard(t, ir_knows(&t->ir, x, IR_NOT_NEGATIVE)) ? ir_unary(&t->ir, IR_FABS, x) : x;
}

/* `size` is a magnitude. A denormal counts as zero, whether or not the device flushes it. */
static ir_value unless_zero(struct translation *t, ir_value size, ir_value if_zero, ir_value result)
{
    struct ir *ir = &t->ir;
    if (!needs_guard(t, ir_knows(ir, size, IR_NOT_ZERO)))
        return result;
    return ir_select(ir, ir_with_float(ir, IR_FLESS, size, FLT_MIN), if_zero, result);
}

static ir_value exact_at_one(struct translation *t, ir_value x, ir_value result)
{
    struct ir *ir = &t->ir;
    needs_guard(t, false);
    ir_value one = ir_floats(ir, x, 1);
    return ir_select(ir, ir_binary(ir, IR_FEQUAL, x, one), one, result);
}

/* `bits`, which have no sign, with that of x. */
static ir_value with_sign_of(struct ir *ir, ir_value x, uint32_t bits)
{
    if (ir_knows(ir, x, IR_SIGN_CLEAR))
        return ir_floats(ir, x, bits_to_float(bits));
    ir_value sign = ir_with_uint(ir, IR_BIT_AND, ir_cast(ir, x, IR_U32), SIGN_BIT);
    return ir_cast(ir, ir_with_uint(ir, IR_BIT_OR, sign, bits), IR_F32);
}

/* Where x is zero, `bits` with the sign of x. */
static ir_value unless_signed_zero(struct translation *t, ir_value x, uint32_t bits,
                                   ir_value result)
{
    ir_value if_zero = with_sign_of(&t->ir, x, bits);
    return unless_zero(t, magnitude(t, x), if_zero, result);
}

static ir_value reciprocal(struct ir *ir, ir_value x)
{
    return ir_binary(ir, IR_FDIV, ir_floats(ir, x, 1), x);
}

static ir_value legacy_huge(struct translation *t, ir_value like)
{
    dxspv_float_profile profile = t->reflection.float_profile;
    bool infinite = profile == DXSPV_FLOAT_D3D8 || profile == DXSPV_FLOAT_HARDWARE;
    return ir_floats(&t->ir, like, infinite ? INFINITY : FLT_MAX);
}

/* What the guarded reciprocal of x, or of its root, cannot be. */
static ir_value assure_reciprocal(struct translation *t, ir_value x, ir_value result,
                                  ir_value if_zero, uint32_t facts)
{
    struct ir *ir = &t->ir;
    if (ir_knows(ir, x, IR_NOT_ZERO) || ir_knows(ir, if_zero, IR_NOT_INFINITE))
        facts |= IR_NOT_INFINITE;
    return ir_assure(ir, result, ir_knows(ir, x, IR_NOT_NAN) ? facts | IR_NOT_NAN : facts);
}

/* Whether the device has to flush x, so that Sqrt never sees a denormal. */
static bool is_flushed(const struct translation *t, ir_value x)
{
    const struct ir *ir = &t->ir;
    if (!device_flushes(t))
        return false;
    for (uint32_t lane = 0; lane < ir_width(ir, x); lane++) {
        const struct ir_node *source = &ir->nodes[ir_lane_of(ir, x, lane) >> 2];
        if (source->op == IR_FABS)
            source = &ir->nodes[source->args[0]];
        if (source->op < IR_FADD || source->op > IR_FCLAMP || source->type >= IR_U32)
            return false;
    }
    return true;
}

/* The reciprocal of legacy_rsq, which is how fxc writes a square root. The reciprocal of FLT_MAX is
 * a denormal, which counts as zero. */
static ir_value legacy_sqrt(struct translation *t, ir_value size)
{
    struct ir *ir = &t->ir;
    ir_value result = exact_at_one(t, size, ir_unary(ir, IR_SQRT, size));
    if (!is_flushed(t, size) || !ir_knows(ir, size, IR_NOT_MINUS_ZERO))
        result = unless_zero(t, size, ir_floats(ir, size, 0), result);
    ir_value huge = legacy_huge(t, size);
    if (ir_knows(ir, huge, IR_NOT_INFINITE) && needs_guard(t, ir_knows(ir, size, IR_NOT_INFINITE)))
        result = ir_select(ir, ir_with_float(ir, IR_FEQUAL, size, INFINITY), huge, result);
    bool bounded = ir_knows(ir, huge, IR_NOT_INFINITE) || ir_knows(ir, size, IR_NOT_INFINITE);
    return ir_assure(ir, result,
                     IR_SIGN_CLEAR | (bounded ? IR_NOT_INFINITE : 0U) |
                         (ir->nodes[size].facts & (IR_NOT_NAN | IR_NOT_ZERO)));
}

/* The magnitude of which x is the legacy_rsq, or 0. Only the shape counts, so that equal code gives
 * equal positions in every shader. A bare InverseSqrt is used by its guard for 1 alone. */
static ir_value size_under_rsq(const struct ir *ir, ir_value x)
{
    const struct ir_node *nodes = ir->nodes;
    ir_value zero_guard = 0;
    if (nodes[x].op == IR_SELECT && nodes[nodes[x].args[2]].op == IR_SELECT) {
        zero_guard = x;
        x = nodes[x].args[2];
    }
    if (nodes[x].op != IR_SELECT || nodes[nodes[x].args[2]].op != IR_INVERSE_SQRT)
        return 0;
    /* Where there is no guard for zero, an outer select is the shader's own. */
    ir_value size = nodes[nodes[x].args[2]].args[0];
    return !zero_guard == ir_knows(ir, size, IR_NOT_ZERO) ? size : 0;
}

ir_value legacy_rcp(struct translation *t, ir_value x)
{
    struct ir *ir = &t->ir;
    ir_value size = t->guarded ? size_under_rsq(ir, x) : 0;
    if (size)
        return legacy_sqrt(t, size);
    ir_value result = reciprocal(ir, x);
    if (!t->guarded)
        return result;
    ir_value if_zero = t->reflection.float_profile == DXSPV_FLOAT_HARDWARE
                           ? with_sign_of(ir, x, INFINITY_BITS)
                           : legacy_huge(t, x);
    result = exact_at_one(t, x, result);
    result = unless_zero(t, magnitude(t, x), if_zero, result);
    return assure_reciprocal(t, x, result, if_zero, 0);
}

ir_value legacy_rsq(struct translation *t, ir_value x)
{
    ir_value size = magnitude(t, x);
    ir_value result = ir_unary(&t->ir, IR_INVERSE_SQRT, size);
    if (!t->guarded)
        return result;
    ir_value if_zero = legacy_huge(t, x);
    result = unless_zero(t, size, if_zero, exact_at_one(t, size, result));
    uint32_t facts = ir_knows(&t->ir, x, IR_NOT_INFINITE) ? IR_NOT_ZERO : 0U;
    return assure_reciprocal(t, x, result, if_zero, facts | IR_SIGN_CLEAR);
}

static ir_value log_of_magnitude(struct translation *t, ir_value x, float if_zero)
{
    ir_value size = magnitude(t, x);
    ir_value result = ir_unary(&t->ir, IR_LOG2, size);
    /* Or a driver may cancel the two, and lose the infinity or the zero between them. */
    if (t->guarded && t->ir.nodes[ir_lane_of(&t->ir, size, 0) >> 2].op == IR_EXP2)
        t->ir.nodes[result].facts |= IR_IS_PRECISE;
    return t->guarded ? unless_zero(t, size, ir_floats(&t->ir, x, if_zero), result) : result;
}

ir_value legacy_log(struct translation *t, ir_value x)
{
    return log_of_magnitude(t, x, -FLT_MAX);
}

ir_value legacy_pow(struct translation *t, ir_value base, ir_value exponent)
{
    ir_value logarithm = log_of_magnitude(t, base, -INFINITY);
    return ir_unary(&t->ir, IR_EXP2,
                    t->guarded ? zero_wins_multiply(t, logarithm, exponent)
                               : ir_binary(&t->ir, IR_FMUL, logarithm, exponent));
}

/* Direct3D 9 gives b when the comparison fails, so only a NaN there differs from NMin and NMax. */
ir_value legacy_min(struct ir *ir, ir_value a, ir_value b)
{
    if (ir_knows(ir, b, IR_NOT_NAN))
        return ir_binary(ir, IR_FMIN, a, b);
    return ir_select(ir, ir_binary(ir, IR_FLESS, a, b), a, b);
}

ir_value legacy_max(struct ir *ir, ir_value a, ir_value b)
{
    if (ir_knows(ir, b, IR_NOT_NAN))
        return ir_binary(ir, IR_FMAX, a, b);
    return ir_select(ir, ir_binary(ir, IR_FAT_LEAST, a, b), a, b);
}

static ir_value nan_if_negative(struct translation *t, ir_value x, ir_value result)
{
    struct ir *ir = &t->ir;
    if (!needs_guard(t, ir_knows(ir, x, IR_NOT_NEGATIVE)))
        return result;
    return ir_select(ir, ir_with_float(ir, IR_FLESS, x, 0),
                     ir_repeated(ir, ir_type_of(ir, x), NAN_BITS), result);
}

ir_value ieee_flush(struct ir *ir, ir_value x)
{
    if (ir_knows(ir, x, IR_NOT_ZERO))
        return x;
    ir_value exponent = ir_with_uint(ir, IR_BIT_AND, ir_cast(ir, x, IR_U32), EXPONENT_BITS);
    ir_value is_tiny = ir_with_uint(ir, IR_IEQUAL, exponent, 0);
    return ir_select(ir, is_tiny, with_sign_of(ir, x, 0), x);
}

ir_value ieee_rcp(struct translation *t, ir_value x)
{
    ir_value result = reciprocal(&t->ir, x);
    if (!t->guarded)
        return result;
    return unless_signed_zero(t, x, INFINITY_BITS, result);
}

ir_value ieee_rsq(struct translation *t, ir_value x)
{
    ir_value result = ir_unary(&t->ir, IR_INVERSE_SQRT, x);
    if (!t->guarded)
        return result;
    result = nan_if_negative(t, x, exact_at_one(t, x, result));
    return unless_signed_zero(t, x, INFINITY_BITS, result);
}

ir_value ieee_sqrt(struct translation *t, ir_value x)
{
    struct ir *ir = &t->ir;
    ir_value result = ir_unary(ir, IR_SQRT, x);
    if (!t->guarded)
        return result;
    result = nan_if_negative(t, x, result);
    bool keeps_sign = ir->float_rules & IR_RULES_BY_OPERATION || ir_knows(ir, x, IR_NOT_MINUS_ZERO);
    if (!keeps_sign || !is_flushed(t, x))
        result = unless_signed_zero(t, x, 0, result);
    uint32_t facts = ir->nodes[x].facts & IR_NOT_ZERO;
    return ir_assure(ir, result,
                     facts | (ir_knows(ir, x, IR_SIGN_CLEAR) ? IR_SIGN_CLEAR : IR_NOT_NEGATIVE));
}

ir_value ieee_log(struct translation *t, ir_value x)
{
    struct ir *ir = &t->ir;
    ir_value result = ir_unary(ir, IR_LOG2, x);
    if (!t->guarded)
        return result;
    result = nan_if_negative(t, x, result);
    return unless_zero(t, magnitude(t, x), ir_floats(ir, x, -INFINITY), result);
}

/* x - floor(x) rounds up to 1 for a small negative x. */
ir_value ieee_fraction(struct translation *t, ir_value x)
{
    struct ir *ir = &t->ir;
    ir_value result = ir_unary(ir, IR_FRACTION, x);
    if (!t->guarded || !needs_guard(t, ir_knows(ir, x, IR_NOT_NEGATIVE)))
        return result;
    return ir_select(ir, ir_with_float(ir, IR_FEQUAL, result, 1), ir_floats(ir, x, BELOW_ONE),
                     result);
}
