/* Sources and destinations: swizzles, masks, modifiers and saturation. */
#include "translate/sm4/sm4.h"

/* NOLINTBEGIN(misc-no-recursion): the decoder bounds how deep relative indices go. */

ir_value dx10_index(struct sm4 *s, const struct operand *operand, uint32_t which)
{
    ir_value fixed = ir_uint(s->ir, operand->index[which]);
    if (!operand->relative || operand->relative[which].file == FILE_NONE)
        return fixed;
    return ir_binary(s->ir, IR_IADD, dx10_read(s, &operand->relative[which], 1, IR_U32), fixed);
}

/* The whole register, which may be in `loaded`. */
static inline const ir_lane *source_register(struct sm4 *s, const struct operand *operand,
                                             ir_lane loaded[4])
{
    uint32_t number = operand->index[0];
    if (operand->file == FILE_TEMP)
        return ir_read(s->ir, &s->temps[number]);
    if (operand->file == FILE_INPUT && !operand->relative && s->inputs->loaded >> number & 1)
        return s->inputs->registers[number].lanes;
    dx10_read_register(s, operand, loaded);
    return loaded;
}

void dx10_read_lanes(struct sm4 *s, const struct operand *operand, uint32_t mask, ir_lane *lanes)
{
    ir_lane loaded[4], chosen[4];
    ir_choose_lanes(source_register(s, operand, loaded), operand->swizzle, mask, chosen);
    for (uint32_t i = 0; i < 4 && i < lane_count(mask); i++)
        lanes[i] = chosen[i];
}

ir_value dx10_modify(struct ir *ir, ir_value value, uint32_t modifier)
{
    bool integer = ir_scalar_of(ir, value) == IR_U32;
    if (modifier == MODIFIER_ABS || modifier == MODIFIER_ABS_NEGATE)
        value = integer ? ir_binary(ir, IR_SMAX, value, ir_unary(ir, IR_INEGATE, value))
                        : ir_unary(ir, IR_FABS, value);
    if (modifier == MODIFIER_NEGATE || modifier == MODIFIER_ABS_NEGATE)
        value = ir_unary(ir, integer ? IR_INEGATE : IR_FNEGATE, value);
    return value;
}

OUT_OF_LINE static ir_value read_any(struct sm4 *s, const struct operand *operand, uint32_t mask,
                                     ir_type scalar)
{
    struct ir *ir = s->ir;
    ir_lane loaded[4];
    ir_value value;
    if (operand->file == FILE_IMMEDIATE && scalar < IR_BOOL) {
        ir_choose_lanes(operand->bits, SWIZZLE_IDENTITY, mask, loaded);
        value = ir_constant(ir, ir_vector(scalar, lane_count(mask)), loaded);
    } else {
        value = ir_gather_from(ir, source_register(s, operand, loaded), operand->swizzle, mask,
                               scalar == IR_F64 ? IR_U32 : scalar);
        if (scalar == IR_F64)
            value = ir_cast(ir, value, IR_F64);
    }
    /* No modifier changes whether an integer is zero. */
    return operand->modifier && scalar != IR_BOOL ? dx10_modify(ir, value, operand->modifier)
                                                  : value;
}

ir_value dx10_read(struct sm4 *s, const struct operand *operand, uint32_t mask, ir_type scalar)
{
    if (operand->file == FILE_TEMP && !operand->modifier && scalar != IR_F64 && !s->ir->loop_depth)
        return ir_gather_from(s->ir, s->temps[operand->index[0]].lanes, operand->swizzle, mask,
                              scalar);
    return read_any(s, operand, mask, scalar);
}

/* NOLINTEND(misc-no-recursion) */

ir_value dx10_read_bits(struct sm4 *s, const struct operand *operand, uint32_t mask, ir_type scalar)
{
    return ir_cast(s->ir, dx10_read(s, operand, mask, operand->modifier ? IR_F32 : scalar), scalar);
}

static ir_type scalar_of(enum sm4_type type)
{
    if (type == SM4_TYPE_INT || type == SM4_TYPE_UINT)
        return IR_U32;
    return type == SM4_TYPE_DOUBLE ? IR_F64 : IR_F32;
}

ir_value dx10_source(struct sm4 *s, uint32_t source, uint32_t mask)
{
    enum sm4_type type = sm4_source_type(s->instruction, source);
    const struct operand *operand = &s->instruction->sources[source];
    if (s->flushes && type == SM4_TYPE_FLOAT)
        return ieee_flush(s->ir, read_any(s, operand, mask, IR_F32));
    return dx10_read(s, operand, mask, scalar_of(type));
}

struct target dx10_target(struct sm4 *s, uint32_t destination)
{
    const struct operand *operand = &s->instruction->destinations[destination];
    bool indexed = operand->relative || operand->file == FILE_INDEXABLE_TEMP;
    return (struct target){destination,
                           indexed ? dx10_index(s, operand, operand->index_count - 1U) : 0};
}

static ir_value saturated(struct ir *ir, ir_value value)
{
    if (ir_scalar_of(ir, value) == IR_F32)
        return ir_clamp(ir, value, 0, 1);
    ir_value low = dx10_real(ir, value, 0);
    ir_value high = dx10_real(ir, value, 1);
    return ir_pure(ir, IR_FCLAMP, ir_type_of(ir, value), value, low, high, 0);
}

static bool saturates(const struct sm4 *s, struct target target)
{
    return s->instruction->saturate &&
           scalar_of(sm4_destination_type(s->instruction, target.number)) != IR_U32;
}

static inline void put_lanes(struct sm4 *s, struct target target, const ir_lane *lanes)
{
    const struct operand *operand = &s->instruction->destinations[target.number];
    if (operand->file == FILE_TEMP)
        ir_write_lanes(s->ir, &s->temps[operand->index[0]], operand->mask, lanes);
    else if (operand->file != FILE_NULL)
        dx10_write_register(s, operand, target.index, lanes);
}

void dx10_write_to(struct sm4 *s, struct target target, ir_value value)
{
    struct ir *ir = s->ir;
    if (saturates(s, target))
        value =
            saturated(ir, ir_scalar_of(ir, value) == IR_F64 ? value : ir_cast(ir, value, IR_F32));
    if (ir_scalar_of(ir, value) == IR_F64)
        value = ir_cast(ir, value, IR_U32);
    else if (s->flushes && sm4_destination_type(s->instruction, target.number) == SM4_TYPE_FLOAT)
        value = ieee_flush(ir, ir_cast(ir, value, IR_F32));

    ir_lane lanes[4];
    ir_spread(ir, value, lanes);
    put_lanes(s, target, lanes);
}

void dx10_write(struct sm4 *s, ir_value value)
{
    const struct operand *operand = s->instruction->destinations;
    if (operand->file == FILE_TEMP && !s->instruction->saturate && !s->flushes &&
        ir_type_of(s->ir, value) < IR_F64)
        ir_write(s->ir, &s->temps[operand->index[0]], operand->mask, value);
    else
        dx10_write_to(s, dx10_target(s, 0), value);
}

void dx10_write_lanes(struct sm4 *s, struct target target, const ir_lane *lanes)
{
    uint32_t count = lane_count(s->instruction->destinations[target.number].mask);
    if (count && saturates(s, target))
        dx10_write_to(s, target, ir_gather(s->ir, lanes, count, IR_F32));
    else
        put_lanes(s, target, lanes);
}

void dx10_write_both(struct sm4 *s, ir_value first, ir_value second)
{
    /* The first result could change the second's index. */
    struct target second_target = dx10_target(s, 1);
    if (first)
        dx10_write(s, first);
    if (second)
        dx10_write_to(s, second_target, second);
}

static uint32_t texel_swizzle(const struct operand *resource)
{
    return resource->selection == SM4_SELECT_NONE ? SWIZZLE_IDENTITY : resource->swizzle;
}

uint32_t dx10_texel_lanes(const struct sm4 *s, const struct operand *resource)
{
    uint32_t lanes = 0;
    for (uint32_t mask = dx10_mask(s); mask; mask &= mask - 1)
        lanes |= 1U << swizzle_lane(texel_swizzle(resource), first_lane(mask));
    return lanes;
}

void dx10_write_texel(struct sm4 *s, const ir_lane texel[4], const struct operand *resource,
                      ir_value mapped)
{
    bool has_status = dx10_wants_status(s);
    struct target status = has_status ? dx10_target(s, 1) : (struct target){0};
    ir_lane lanes[4] = {0};
    for (uint32_t mask = dx10_mask(s), count = 0; mask; mask &= mask - 1)
        lanes[count++] = texel[swizzle_lane(texel_swizzle(resource), first_lane(mask))];
    dx10_write_lanes(s, dx10_target(s, 0), lanes);
    if (has_status)
        dx10_write_to(s, status, mapped ? mapped : ir_bool(s->ir, true));
}
