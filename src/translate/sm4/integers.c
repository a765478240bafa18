/* Integer and bit arithmetic, where Direct3D defines more than SPIR-V does. */
#include "translate/sm4/sm4.h"

static bool are_booleans(const struct ir *ir, const ir_lane *lanes, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++) {
        if (ir_lane_type(ir, lanes[i]) != IR_BOOL)
            return false;
    }
    return true;
}

/* `and` of a comparison's mask with a value chooses between that value and zero. */
static ir_value masked(struct ir *ir, const ir_lane *mask, const ir_lane *lanes, uint32_t count)
{
    ir_type type = ir_lane_type(ir, lanes[0]) == IR_F32 ? IR_F32 : IR_U32;
    ir_value condition = ir_gather(ir, mask, count, IR_BOOL);
    ir_value value = ir_gather(ir, lanes, count, type);
    return ir_select(ir, condition, value, ir_repeated(ir, ir_vector(type, count), 0));
}

/* Comparisons stay booleans for as long as they only meet each other. */
void dx10_logic(struct sm4 *s, enum ir_op op)
{
    _Static_assert(IR_XOR - IR_NOT == IR_BIT_XOR - IR_BIT_NOT, "the rows are in the same order");
    struct ir *ir = s->ir;
    const struct operand *first = s->instruction->sources;
    const struct operand *second = op == IR_BIT_NOT ? first : first + 1;
    uint32_t count = lane_count(dx10_mask(s));
    ir_lane a[4], b[4];
    dx10_read_lanes(s, first, dx10_mask(s), a);
    dx10_read_lanes(s, second, dx10_mask(s), b);
    bool plain = !first->modifier && !second->modifier;
    bool a_is_mask = plain && are_booleans(ir, a, count);
    bool b_is_mask = plain && are_booleans(ir, b, count);
    if (op == IR_BIT_AND && a_is_mask != b_is_mask) {
        dx10_write(s, a_is_mask ? masked(ir, a, b, count) : masked(ir, b, a, count));
        return;
    }

    ir_type type = a_is_mask && b_is_mask ? IR_BOOL : IR_U32;
    enum ir_op typed = type == IR_BOOL ? op - IR_BIT_NOT + IR_NOT : op;
    ir_value left = dx10_modify(ir, ir_gather(ir, a, count, type), first->modifier);
    ir_value right = dx10_modify(ir, ir_gather(ir, b, count, type), second->modifier);
    dx10_write(s, op == IR_BIT_NOT ? ir_unary(ir, typed, left) : ir_binary(ir, typed, left, right));
}

static ir_value bit_number(struct sm4 *s, uint32_t source)
{
    return ir_with_uint(s->ir, IR_BIT_AND, dx10_source(s, source, dx10_mask(s)), 31);
}

void dx10_shift(struct sm4 *s, enum ir_op op)
{
    ir_value value = dx10_source(s, 0, dx10_mask(s));
    dx10_write(s, ir_binary(s->ir, op, value, bit_number(s, 1)));
}

typedef ir_value half_of_result(struct ir *ir, enum ir_op op, ir_value a, ir_value b);

static ir_value result_for(struct sm4 *s, uint32_t destination, half_of_result *compute,
                           enum ir_op op)
{
    uint32_t mask = s->instruction->destinations[destination].mask;
    if (!mask)
        return 0;
    ir_value a = dx10_source(s, 0, mask);
    ir_value b = dx10_source(s, 1, mask);
    return compute(s->ir, op, a, b);
}

void dx10_wide_multiply(struct sm4 *s, enum ir_op op)
{
    ir_value high = result_for(s, 0, ir_binary, op);
    dx10_write_both(s, high, result_for(s, 1, ir_binary, IR_IMUL));
}

static ir_value divided(struct ir *ir, enum ir_op op, ir_value a, ir_value b)
{
    ir_value result = ir_binary(ir, op, a, ir_with_uint(ir, IR_UMAX, b, 1));
    ir_value by_zero = ir_with_uint(ir, IR_IEQUAL, b, 0);
    return ir_select(ir, by_zero, ir_uints(ir, a, UINT32_MAX), result);
}

void dx10_divide(struct sm4 *s, enum ir_op op)
{
    ir_value quotient = result_for(s, 0, divided, op);
    dx10_write_both(s, quotient, result_for(s, 1, divided, IR_UMOD));
}

static ir_value carried(struct ir *ir, enum ir_op op, ir_value a, ir_value b)
{
    ir_value wraps = op == IR_IADD ? ir_binary(ir, IR_ULESS, ir_binary(ir, op, a, b), a)
                                   : ir_binary(ir, IR_ULESS, a, b);
    ir_value one = ir_uints(ir, a, 1);
    return ir_select(ir, wraps, one, ir_uints(ir, a, 0));
}

void dx10_carry(struct sm4 *s, enum ir_op op)
{
    ir_value result = result_for(s, 0, ir_binary, op);
    dx10_write_both(s, result, result_for(s, 1, carried, op));
}

void dx10_integer_multiply_add(struct sm4 *s, enum ir_op op)
{
    ir_value product = result_for(s, 0, ir_binary, op);
    dx10_write(s, ir_binary(s->ir, IR_IADD, product, dx10_source(s, 2, dx10_mask(s))));
}

/* Direct3D counts from the top. */
void dx10_highest_bit(struct sm4 *s, enum ir_op op)
{
    struct ir *ir = s->ir;
    ir_value found = ir_unary(ir, op, dx10_source(s, 0, dx10_mask(s)));
    ir_value from_top = ir_with_uint(ir, IR_BIT_XOR, found, 31);
    dx10_write(s, ir_select(ir, ir_with_uint(ir, IR_IEQUAL, found, UINT32_MAX), found, from_top));
}

static ir_value low_bits(struct ir *ir, ir_value width)
{
    return ir_with_uint(ir, IR_ISUB, ir_binary(ir, IR_SHIFT_LEFT, ir_uints(ir, width, 1), width),
                        1);
}

ir_value dx10_signed_field(struct ir *ir, ir_value value, uint32_t width)
{
    value = ir_with_uint(ir, IR_SHIFT_LEFT, value, 32 - width);
    return ir_with_uint(ir, IR_SSHIFT_RIGHT, value, 32 - width);
}

/* SPIR-V's bit fields take scalars, and are undefined past the word's end. Others take shifts. */
static bool is_plain_field(const struct ir *ir, ir_value width, ir_value offset)
{
    uint32_t count = ir_least(ir, width), first = ir_least(ir, offset);
    return count && first + count <= 32 && ir_is_all(ir, width, count) &&
           ir_is_all(ir, offset, first);
}

static void write_field(struct sm4 *s, enum ir_op op, ir_value width, ir_value offset)
{
    struct ir *ir = s->ir;
    width = ir_uint(ir, ir_least(ir, width));
    offset = ir_uint(ir, ir_least(ir, offset));
    ir_value value = dx10_source(s, 2, dx10_mask(s));
    ir_type type = ir_type_of(ir, value);
    if (op == IR_INSERT_FIELD)
        dx10_write(s, ir_pure(ir, op, type, dx10_source(s, 3, dx10_mask(s)), value, offset, width));
    else
        dx10_write(s, ir_pure(ir, op, type, value, offset, width, 0));
}

void dx10_extract_bits(struct sm4 *s, enum ir_op op)
{
    struct ir *ir = s->ir;
    ir_value width = bit_number(s, 0);
    ir_value offset = bit_number(s, 1);
    if (is_plain_field(ir, width, offset)) {
        write_field(s, op == IR_USHIFT_RIGHT ? IR_UNSIGNED_FIELD : IR_SIGNED_FIELD, width, offset);
        return;
    }
    ir_value field = ir_binary(ir, op, dx10_source(s, 2, dx10_mask(s)), offset);
    if (op == IR_USHIFT_RIGHT) {
        dx10_write(s, ir_binary(ir, IR_BIT_AND, field, low_bits(ir, width)));
        return;
    }
    ir_value spare = ir_with_uint(ir, IR_BIT_AND, ir_unary(ir, IR_INEGATE, width), 31);
    field = ir_binary(ir, op, ir_binary(ir, IR_SHIFT_LEFT, field, spare), spare);
    ir_value empty = ir_with_uint(ir, IR_IEQUAL, width, 0);
    dx10_write(s, ir_select(ir, empty, ir_uints(ir, field, 0), field));
}

void dx10_insert_bits(struct sm4 *s, enum ir_op op)
{
    struct ir *ir = s->ir;
    ir_value width = bit_number(s, 0);
    ir_value offset = bit_number(s, 1);
    if (is_plain_field(ir, width, offset)) {
        write_field(s, IR_INSERT_FIELD, width, offset);
        return;
    }
    ir_value field = ir_binary(ir, op, low_bits(ir, width), offset);
    ir_value inserted = ir_binary(ir, op, dx10_source(s, 2, dx10_mask(s)), offset);
    inserted = ir_binary(ir, IR_BIT_AND, inserted, field);
    ir_value base = dx10_source(s, 3, dx10_mask(s));
    base = ir_binary(ir, IR_BIT_AND, base, ir_unary(ir, IR_BIT_NOT, field));
    dx10_write(s, ir_binary(ir, IR_BIT_OR, inserted, base));
}

static ir_value byte_of(struct ir *ir, ir_value word, uint32_t number)
{
    return ir_with_uint(ir, IR_BIT_AND, ir_with_uint(ir, IR_USHIFT_RIGHT, word, number * 8), 0xff);
}

void dx10_sum_differences(struct sm4 *s, enum ir_op op)
{
    struct ir *ir = s->ir;
    ir_value reference = dx10_source(s, 0, dx10_mask(s));
    ir_value source = dx10_source(s, 1, dx10_mask(s));
    ir_value sum = dx10_source(s, 2, dx10_mask(s));
    for (uint32_t number = 0; number < 4; number++) {
        ir_value a = byte_of(ir, reference, number);
        ir_value b = byte_of(ir, source, number);
        ir_value distance = dx10_modify(ir, ir_binary(ir, IR_ISUB, a, b), MODIFIER_ABS);
        ir_value added = ir_binary(ir, op, sum, distance);
        sum = ir_select(ir, ir_with_uint(ir, IR_IEQUAL, a, 0), sum, added);
    }
    dx10_write(s, sum);
}
