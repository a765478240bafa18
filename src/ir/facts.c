/* What an F32 value cannot be. Every rule holds for NaN, infinities, both zeros and denormals,
 * under either rounding, and whether or not the device flushes. And how large a U32 can be. */
#include "ir/facts.h"

#define EXPONENT_BIAS 127U
#define POSITIVE (IR_NOT_ZERO | IR_NOT_NEGATIVE | IR_NOT_NAN)

struct knowledge {
    uint32_t facts, bound;
};

static struct knowledge known(const struct ir *ir, ir_value value)
{
    const struct ir_node *node = &ir->nodes[value];
    return (struct knowledge){node->facts & IR_FLOAT_FACTS, node->bound};
}

static bool has(struct knowledge value, uint32_t facts)
{
    return (value.facts & facts) == facts;
}

static struct knowledge either(struct knowledge a, struct knowledge b)
{
    return (struct knowledge){a.facts & b.facts, max_u32(a.bound, b.bound)};
}

static struct knowledge of_bits(uint32_t bits)
{
    uint32_t exponent = bits >> 23 & 0xff;
    uint32_t mantissa = bits & 0x7fffff;
    if (exponent == 0xff && mantissa)
        return (struct knowledge){IR_NOT_ZERO | IR_NOT_INFINITE, 0};

    uint32_t facts = IR_NOT_NAN;
    facts |= exponent ? IR_NOT_ZERO | IR_NOT_MINUS_ZERO : 0U;
    facts |= exponent < 0xff ? IR_NOT_INFINITE : 0U;
    facts |= bits >> 31 ? 0U : IR_SIGN_CLEAR;
    return (struct knowledge){facts, max_u32(exponent + !!mantissa, EXPONENT_BIAS) - EXPONENT_BIAS};
}

ir_value ir_constant_facts(struct ir *ir, ir_value value)
{
    struct ir_node *node = &ir->nodes[value];
    struct knowledge all = {0, 0};
    if (node->type < IR_U32) {
        all = of_bits(node->args[0]);
        for (uint32_t lane = 1; lane < 4; lane++) {
            if (node->args[lane] != node->args[0])
                all = either(all, of_bits(node->args[lane]));
        }
    }
    node->facts = (uint8_t)(all.facts | IR_IS_CONSTANT);
    if (node->type < IR_U32)
        node->bound = (uint8_t)all.bound;
    else
        node->leading_zeros =
            (uint8_t)leading_zeros(node->args[0] | node->args[1] | node->args[2] | node->args[3]);
    return value;
}

/* Of a sum or a product whose magnitude would be at most 2^bound. */
static struct knowledge rounded(uint32_t shared_facts, uint32_t bound)
{
    uint32_t facts = 0;
    if ((shared_facts & IR_NOT_INFINITE) && bound < IR_UNBOUNDED)
        facts = shared_facts & IR_FINITE;
    return (struct knowledge){facts, min_u32(bound, IR_UNBOUNDED)};
}

static struct knowledge sum(struct knowledge a, struct knowledge b)
{
    struct knowledge result = rounded(a.facts & b.facts, max_u32(a.bound, b.bound) + 1);
    if (a.facts & b.facts & IR_NOT_NEGATIVE) {
        result.facts |= IR_NOT_NEGATIVE | (a.facts & b.facts & IR_NOT_NAN) |
                        ((a.facts | b.facts) & (IR_NOT_ZERO | IR_NOT_MINUS_ZERO));
    }
    return result;
}

static struct knowledge product(const struct ir *ir, const struct ir_node *node)
{
    struct knowledge a = known(ir, node->args[0]);
    struct knowledge b = known(ir, node->args[1]);
    struct knowledge result = rounded(a.facts & b.facts, a.bound + b.bound);
    if (node->args[0] == node->args[1])
        result.facts |= IR_SIGN_CLEAR | (a.facts & IR_NOT_NAN);
    else if (a.facts & b.facts & IR_NOT_NEGATIVE)
        result.facts |= a.facts & b.facts & IR_SIGN_CLEAR;
    return result;
}

static struct knowledge negated(struct knowledge a)
{
    return (struct knowledge){a.facts & (IR_NOT_ZERO | IR_FINITE), a.bound};
}

/* The result is one of the two, and is NaN only if both are. */
static struct knowledge extreme(struct knowledge a, struct knowledge b, bool largest)
{
    struct knowledge result = either(a, b);
    result.facts |= (a.facts | b.facts) & IR_NOT_NAN;
    if (largest && (has(a, IR_NOT_NEGATIVE | IR_NOT_NAN) || has(b, IR_NOT_NEGATIVE | IR_NOT_NAN)))
        result.facts |= IR_NOT_NEGATIVE;
    if (largest && (has(a, POSITIVE) || has(b, POSITIVE)))
        result.facts |= POSITIVE | IR_NOT_MINUS_ZERO;
    /* From a value that is not negative, min bounds both sides. */
    if (!largest && result.facts & IR_NOT_NEGATIVE && has(b, IR_FINITE))
        return (struct knowledge){result.facts | IR_FINITE, b.bound};
    return result;
}

static struct knowledge derive(const struct ir *ir, const struct ir_node *node)
{
    const uint32_t *args = node->args;
    struct knowledge a = known(ir, args[0]);
    switch (node->op) {
    case IR_EXTRACT: return a;
    case IR_SHUFFLE: return either(a, known(ir, args[1]));
    case IR_CONSTRUCT:
        for (uint32_t i = 1; i < 4 && args[i]; i++)
            a = either(a, known(ir, args[i]));
        return a;
    case IR_SELECT: return either(known(ir, args[1]), known(ir, args[2]));
    case IR_FNEGATE: return negated(a);
    case IR_FABS: return (struct knowledge){a.facts | IR_SIGN_CLEAR, a.bound};
    case IR_FADD: return sum(a, known(ir, args[1]));
    case IR_FSUB: return sum(a, negated(known(ir, args[1])));
    case IR_FMUL:
    case IR_FSCALE: return product(ir, node);
    case IR_FMAD: return sum(product(ir, node), known(ir, args[2]));
    case IR_DOT:
        a = product(ir, node);
        a = sum(a, a);
        return sum(a, a);
    case IR_FMIN:
    case IR_FMAX: return extreme(a, known(ir, args[1]), node->op == IR_FMAX);
    case IR_FCLAMP:
        a = either(known(ir, args[1]), known(ir, args[2]));
        a.facts &= IR_FINITE | IR_NOT_NEGATIVE;
        return a;
    case IR_FLOOR:
    case IR_CEIL:
    case IR_TRUNCATE:
    case IR_ROUND_EVEN: return (struct knowledge){a.facts & (IR_FINITE | IR_NOT_NEGATIVE), a.bound};
    case IR_FRACTION: return (struct knowledge){has(a, IR_FINITE) ? IR_FINITE : 0U, 0};
    case IR_EXP2: return (struct knowledge){IR_SIGN_CLEAR, 0};
    case IR_UINT_TO_F32: return (struct knowledge){IR_FINITE | IR_SIGN_CLEAR, 32};
    case IR_INT_TO_F32: return (struct knowledge){IR_FINITE, 32};
    default: return (struct knowledge){0, 0};
    }
}

ir_value ir_derive_facts(struct ir *ir, ir_value value)
{
    struct ir_node *node = &ir->nodes[value];
    struct knowledge result = derive(ir, node);
    node->facts |= (uint8_t)result.facts;
    node->bound = (uint8_t)result.bound;
    return value;
}

/* It passes 32 bits where the result may wrap. */
static uint64_t most(const struct ir *ir, const struct ir_node *node)
{
    const uint32_t *args = node->args;
    uint64_t a = ir_scalar_of(ir, args[0]) == IR_U32 ? ir_most(ir, args[0]) : UINT32_MAX;
    switch (node->op) {
    case IR_EXTRACT:
    case IR_UDIV: return a;
    case IR_SHUFFLE:
    case IR_BIT_OR:
    case IR_BIT_XOR:
    case IR_UMAX: return a | ir_most(ir, args[1]);
    case IR_CONSTRUCT:
        for (uint32_t i = 1; i < 4 && args[i]; i++)
            a |= ir_most(ir, args[i]);
        return a;
    case IR_SELECT: return ir_most(ir, args[1]) | ir_most(ir, args[2]);
    case IR_BIT_AND:
    case IR_UMIN:
    case IR_UMOD: return a & ir_most(ir, args[1]);
    case IR_UNSIGNED_FIELD: return (1ULL << ir_least(ir, args[2])) - 1;
    case IR_IADD: return a + ir_most(ir, args[1]);
    case IR_IMUL: return a * ir_most(ir, args[1]);
    case IR_SHIFT_LEFT: return a << (ir_most(ir, args[1]) & 31);
    case IR_USHIFT_RIGHT: return a >> (ir_least(ir, args[1]) & 31);
    default: return UINT32_MAX;
    }
}

ir_value ir_derive_range(struct ir *ir, ir_value value)
{
    struct ir_node *node = &ir->nodes[value];
    uint64_t limit = most(ir, node);
    node->leading_zeros = limit > UINT32_MAX ? 0 : (uint8_t)leading_zeros((uint32_t)limit);
    return value;
}

ir_value ir_assure(struct ir *ir, ir_value value, uint32_t facts)
{
    struct ir_node *node = &ir->nodes[value];
    if (facts & ~(uint32_t)node->facts & IR_NOT_INFINITE)
        node->bound = IR_UNBOUNDED;
    node->facts |= (uint8_t)facts;
    return value;
}
