/* Moves, float arithmetic, and all that is one IR operation for each lane. */
#include "translate/sm4/sm4.h"

#define PI 3.14159265358979F

void dx10_unary(struct sm4 *s, enum ir_op op)
{
    dx10_write(s, ir_unary(s->ir, op, dx10_source(s, 0, dx10_mask(s))));
}

void dx10_binary(struct sm4 *s, enum ir_op op)
{
    ir_value a = dx10_source(s, 0, dx10_mask(s));
    ir_value b = dx10_source(s, 1, dx10_mask(s));
    dx10_write(s, ir_binary(s->ir, op, a, b));
}

void dx10_guarded(struct sm4 *s, enum ir_op op)
{
    ir_value x = dx10_source(s, 0, dx10_mask(s));
    switch (op) {
    case IR_FDIV: dx10_write(s, ieee_rcp(s->t, x)); break;
    case IR_INVERSE_SQRT: dx10_write(s, ieee_rsq(s->t, x)); break;
    case IR_SQRT: dx10_write(s, ieee_sqrt(s->t, x)); break;
    case IR_LOG2: dx10_write(s, ieee_log(s->t, x)); break;
    default: dx10_write(s, ieee_fraction(s->t, x)); break;
    }
}

/* Whether the source gives the same to each lane of a result that has several. */
static bool is_repeated(const struct operand *source, uint32_t mask)
{
    if (!(mask & (mask - 1)))
        return false;
    static const uint32_t numbers[4] = {0, 1, 2, 3};
    uint32_t lanes[4];
    ir_choose_lanes(source->file == FILE_IMMEDIATE ? source->bits : numbers, source->swizzle, mask,
                    lanes);
    return lanes[0] == lanes[1] && lanes[0] == lanes[2] && lanes[0] == lanes[3];
}

/* Where just one factor is repeated, it comes second and as a scalar, which takes fewer words. */
static void read_factors(struct sm4 *s, ir_value factors[2])
{
    uint32_t mask = dx10_mask(s);
    bool first = is_repeated(&s->instruction->sources[0], mask);
    bool second = is_repeated(&s->instruction->sources[1], mask);
    bool swaps = first && !second;
    factors[0] = dx10_source(s, swaps, mask);
    factors[1] = dx10_source(s, !swaps, first != second ? mask & -mask : mask);
}

void dx10_multiply(struct sm4 *s, enum ir_op op)
{
    (void)op;
    ir_value factors[2];
    read_factors(s, factors);
    dx10_write(
        s, ir_binary(s->ir, ir_product_op(s->ir, factors[0], factors[1]), factors[0], factors[1]));
}

void dx10_multiply_add(struct sm4 *s, enum ir_op op)
{
    (void)op;
    ir_value factors[2];
    read_factors(s, factors);
    dx10_write(s, ir_mad(s->ir, factors[0], factors[1], dx10_source(s, 2, dx10_mask(s))));
}

void dx10_dot(struct sm4 *s, enum ir_op op)
{
    uint32_t mask = first_lanes_mask(2U + s->instruction->opcode - SM4_DP2);
    ir_value a = dx10_source(s, 0, mask);
    ir_value b = dx10_source(s, 1, mask);
    dx10_write(s, ir_binary(s->ir, op, a, b));
}

/* Vulkan promises Direct3D's accuracy only within half a turn of zero. */
static ir_value reduced_angle(struct sm4 *s, uint32_t mask)
{
    struct ir *ir = s->ir;
    ir_value x = dx10_source(s, 0, mask);
    if (!s->t->guarded)
        return x;
    ir_value turns = ir_with_float(ir, IR_FMUL, x, 1 / (2 * PI));
    ir_value whole = ir_unary(ir, IR_ROUND_EVEN, turns);
    ir_value reduced = ir_with_float(ir, IR_FMUL, ir_binary(ir, IR_FSUB, turns, whole), 2 * PI);
    return ir_select(ir, ir_with_float(ir, IR_FEQUAL, whole, 0), x, reduced);
}

void dx10_sincos(struct sm4 *s, enum ir_op op)
{
    const struct operand *results = s->instruction->destinations;
    ir_value sine = results[0].mask ? ir_unary(s->ir, op, reduced_angle(s, results[0].mask)) : 0;
    ir_value cosine =
        results[1].mask ? ir_unary(s->ir, IR_COS, reduced_angle(s, results[1].mask)) : 0;
    dx10_write_both(s, sine, cosine);
}

void dx10_move(struct sm4 *s, enum ir_op op)
{
    (void)op;
    const struct operand *source = &s->instruction->sources[0];
    if (source->modifier || s->instruction->saturate) {
        dx10_write(s, dx10_source(s, 0, dx10_mask(s)));
        return;
    }
    ir_lane lanes[4] = {0};
    dx10_read_lanes(s, source, dx10_mask(s), lanes);
    dx10_write_lanes(s, dx10_target(s, 0), lanes);
}

/* The type in which both operands need the fewest casts. */
static ir_type common_type(const struct ir *ir, const ir_lane *a, const ir_lane *b, uint32_t count)
{
    uint32_t floats = 0, integers = 0, booleans = 0;
    for (uint32_t i = 0; i < count * 2; i++) {
        ir_type type = ir_lane_type(ir, i < count ? a[i] : b[i - count]);
        floats += type == IR_F32;
        booleans += type == IR_BOOL;
        integers += type != IR_F32 && type != IR_VOID;
    }
    if (booleans == count * 2)
        return IR_BOOL;
    return integers > floats ? IR_U32 : IR_F32;
}

static ir_value chosen(struct sm4 *s, uint32_t mask, uint32_t if_true, uint32_t if_false)
{
    struct ir *ir = s->ir;
    if (!mask)
        return 0;
    const struct operand *sources = s->instruction->sources;
    uint32_t count = lane_count(mask);
    ir_value condition = dx10_read(s, &sources[0], mask, IR_BOOL);
    ir_lane a[4], b[4];
    dx10_read_lanes(s, &sources[if_true], mask, a);
    dx10_read_lanes(s, &sources[if_false], mask, b);
    bool modified = sources[1].modifier || sources[2].modifier;
    ir_type type = modified ? IR_F32 : common_type(ir, a, b, count);
    ir_value first = dx10_modify(ir, ir_gather(ir, a, count, type), sources[if_true].modifier);
    ir_value second = dx10_modify(ir, ir_gather(ir, b, count, type), sources[if_false].modifier);
    return ir_select(ir, condition, first, second);
}

void dx10_choose(struct sm4 *s, enum ir_op op)
{
    (void)op;
    const struct operand *results = s->instruction->destinations;
    if (s->instruction->opcode == SM4_MOVC) {
        dx10_write(s, chosen(s, results[0].mask, 1, 2));
        return;
    }
    ir_value first = chosen(s, results[0].mask, 2, 1);
    dx10_write_both(s, first, chosen(s, results[1].mask, 1, 2));
}
