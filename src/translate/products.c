/* Direct3D 9's products, in which zero wins over infinity and NaN. */
#include "translate/guards.h"

#include <float.h>

#define ONE_BITS 0x3f800000U

struct factors {
    ir_value a, b;
    bool negated; /* their product is the opposite of the one that was asked for */
};

static bool is_native(const struct translation *t)
{
    return has_option(t, DXSPV_OPTION_NATIVE_ZERO_WINS);
}

/* A compiler takes a constant denormal for nonzero, where the multiply that it emits may not. */
static ir_value flushed_if_constant(struct ir *ir, ir_value x)
{
    if (!ir_is_constant(ir, x) || ir_knows(ir, x, IR_NOT_ZERO))
        return x;
    uint32_t bits[4] = {0};
    for (uint32_t lane = 0; lane < ir_width(ir, x); lane++) {
        bits[lane] = ir_bits(ir, x, lane);
        bits[lane] &= bits[lane] & EXPONENT_BITS ? UINT32_MAX : SIGN_BIT;
    }
    return ir_constant(ir, ir_type_of(ir, x), bits);
}

static bool may_lose_to_zero(const struct ir *ir, ir_value factor, ir_value other)
{
    return factor != other && !ir_knows(ir, factor, IR_FINITE) && !ir_knows(ir, other, IR_NOT_ZERO);
}

/* other == 0 ? 0 : factor. Drivers know a product of two of these as one instruction. */
static ir_value yielding_to_zero(struct translation *t, ir_value factor, ir_value other)
{
    struct ir *ir = &t->ir;
    if (!has_option(t, DXSPV_OPTION_DENORMAL_FACTORS) || is_native(t))
        return ir_zero_where_zero(ir, other, factor);
    ir_value is_tiny = ir_with_float(ir, IR_FLESS, ir_unary(ir, IR_FABS, other), FLT_MIN);
    return ir_select(ir, is_tiny, ir_floats(ir, factor, 0), factor);
}

/* What a lane's source is known not to be. A vector's facts are only those of all its lanes. */
static uint32_t lane_facts(const struct ir *ir, ir_lane lane)
{
    const struct ir_node *node = &ir->nodes[lane >> 2];
    if (node->op != IR_CONSTANT)
        return node->type < IR_U32 ? node->facts : 0U;
    uint32_t exponent = node->args[lane & 3] & EXPONENT_BITS;
    return (exponent ? IR_NOT_ZERO : 0U) | (exponent != EXPONENT_BITS ? IR_FINITE : 0U);
}

/* Takes the guards off the lanes that need none, such as a position's w of 1. The module grows,
 * but the driver's code shrinks. */
static void spare_lanes(struct ir *ir, struct factors plain, struct factors *guarded)
{
    ir_lane a[4], b[4];
    uint32_t width = ir_width(ir, plain.a), spared = 0;
    for (uint32_t lane = 0; lane < width; lane++) {
        a[lane] = ir_lane_of(ir, plain.a, lane);
        b[lane] = ir_lane_of(ir, plain.b, lane);
        uint32_t x = lane_facts(ir, a[lane]), y = lane_facts(ir, b[lane]);
        bool a_is_safe = (x & IR_FINITE) == IR_FINITE || y & IR_NOT_ZERO;
        bool b_is_safe = (y & IR_FINITE) == IR_FINITE || x & IR_NOT_ZERO;
        if (a[lane] == b[lane] || (a_is_safe && b_is_safe)) {
            spared++;
        } else {
            a[lane] = ir_lane_of(ir, guarded->a, lane);
            b[lane] = ir_lane_of(ir, guarded->b, lane);
        }
    }
    if (spared) {
        guarded->a = ir_gather(ir, a, width, IR_F32);
        guarded->b = ir_gather(ir, b, width, IR_F32);
    }
}

/* Mesa drops a negation from a comparison with zero, and then no longer knows the shape. */
static ir_value without_negation(struct ir *ir, ir_value x, bool *negated)
{
    ir_lane lanes[4];
    uint32_t width = ir_width(ir, x);
    for (uint32_t lane = 0; lane < width; lane++) {
        ir_lane from = ir_lane_of(ir, x, lane);
        if (ir->nodes[from >> 2].op != IR_FNEGATE || ir->nodes[from >> 2].type >= IR_U32)
            return x;
        lanes[lane] = ir_lane_of(ir, ir->nodes[from >> 2].args[0], from & 3);
    }
    *negated = !*negated;
    return ir_gather(ir, lanes, width, IR_F32);
}

static struct factors guard_factors(struct translation *t, ir_value a, ir_value b)
{
    struct ir *ir = &t->ir;
    struct factors plain = {flushed_if_constant(ir, a)};
    plain.b = flushed_if_constant(ir, b);
    bool guards_a = may_lose_to_zero(ir, plain.a, plain.b);
    bool guards_b = may_lose_to_zero(ir, plain.b, plain.a);
    bool varies = !ir_is_constant(ir, plain.a) && !ir_is_constant(ir, plain.b);
    if (is_native(t) && varies && (guards_a || guards_b)) {
        plain.a = without_negation(ir, plain.a, &plain.negated);
        plain.b = without_negation(ir, plain.b, &plain.negated);
        /* Half of the shape costs two instructions, where all of it costs none. */
        guards_a = guards_b = plain.a != plain.b;
    }

    struct factors guarded = plain;
    if (needs_guard(t, !guards_a))
        guarded.a = yielding_to_zero(t, plain.a, plain.b);
    if (needs_guard(t, !guards_b))
        guarded.b = yielding_to_zero(t, plain.b, plain.a);
    if (has_option(t, DXSPV_OPTION_NATIVE_ZERO_WINS | DXSPV_OPTION_DENORMAL_FACTORS) && varies &&
        (guards_a || guards_b))
        spare_lanes(ir, plain, &guarded);
    return guarded;
}

/* If each lane of x is 1 or 0 by a condition, as slt and sge give, those conditions. */
static ir_value as_condition(struct ir *ir, ir_value x)
{
    const struct ir_node *node = &ir->nodes[x];
    if ((node->facts & (IR_FINITE | IR_SIGN_CLEAR | IR_IS_CONSTANT)) != (IR_FINITE | IR_SIGN_CLEAR))
        return 0;
    ir_lane lanes[4];
    uint32_t width = ir_width(ir, x);
    for (uint32_t lane = 0; lane < width; lane++) {
        ir_lane from = ir_lane_of(ir, x, lane);
        node = &ir->nodes[from >> 2];
        if (node->op != IR_SELECT || !ir_is_all(ir, node->args[1], ONE_BITS) ||
            !ir_is_all(ir, node->args[2], 0))
            return 0;
        lanes[lane] = ir_lane_of(ir, node->args[0], from & 3);
    }
    return ir_gather(ir, lanes, width, IR_BOOL);
}

/* A product with such a factor is a choice between the other and zero. Gives 0 for any other. */
static ir_value as_choice(struct ir *ir, ir_value a, ir_value b)
{
    if (ir_knows(ir, a, IR_FINITE) == ir_knows(ir, b, IR_FINITE))
        return 0;
    ir_value kept = ir_knows(ir, a, IR_FINITE) ? b : a;
    ir_value condition = as_condition(ir, kept == a ? b : a);
    return condition ? ir_select(ir, condition, kept, ir_floats(ir, kept, 0)) : 0;
}

/* fxc writes float4(a.xyz, 1) as a * (1, 1, 1, 0) + (0, 0, 0, 1). Gives 0 for any other mad. */
static ir_value as_move(struct ir *ir, ir_value a, ir_value b, ir_value c)
{
    ir_lane lanes[4];
    uint32_t width = ir_width(ir, a);
    for (uint32_t lane = 0; lane < width; lane++) {
        uint32_t factor = ir_bits(ir, b, lane);
        if (factor && (factor != ONE_BITS || ir_bits(ir, c, lane)))
            return 0;
        lanes[lane] = ir_lane_of(ir, factor ? a : c, lane);
    }
    return ir_gather(ir, lanes, width, IR_F32);
}

static ir_value guarded_product(struct translation *t, enum ir_op op, ir_value a, ir_value b)
{
    struct factors factors = guard_factors(t, a, b);
    ir_value product = ir_binary(&t->ir, op, factors.a, factors.b);
    return factors.negated ? ir_unary(&t->ir, IR_FNEGATE, product) : product;
}

ir_value zero_wins_multiply(struct translation *t, ir_value a, ir_value b)
{
    ir_value choice = as_choice(&t->ir, a, b);
    return choice ? choice : guarded_product(t, IR_FMUL, a, b);
}

ir_value legacy_multiply(struct translation *t, ir_value a, ir_value b)
{
    return zero_wins(t) ? zero_wins_multiply(t, a, b) : ir_binary(&t->ir, IR_FMUL, a, b);
}

ir_value legacy_mad(struct translation *t, ir_value a, ir_value b, ir_value c)
{
    struct ir *ir = &t->ir;
    if (!zero_wins(t))
        return ir_mad(ir, a, b, c);
    /* A move keeps -0, which only that profile's rcp can tell from the sum's +0. */
    if (ir_is_constant(ir, b) && ir_is_constant(ir, c) &&
        t->reflection.float_profile != DXSPV_FLOAT_HARDWARE) {
        ir_value moved = as_move(ir, a, b, c);
        if (moved)
            return moved;
    }
    ir_value choice = as_choice(ir, a, b);
    if (choice)
        return ir_binary(ir, IR_FADD, choice, c);
    struct factors factors = guard_factors(t, a, b);
    if (factors.negated)
        return ir_binary(ir, IR_FSUB, c, ir_binary(ir, IR_FMUL, factors.a, factors.b));
    return ir_mad(ir, factors.a, factors.b, c);
}

ir_value legacy_dot(struct translation *t, ir_value a, ir_value b)
{
    return zero_wins(t) ? guarded_product(t, IR_DOT, a, b) : ir_binary(&t->ir, IR_DOT, a, b);
}
