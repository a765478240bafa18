/* Reads sources and writes destinations. */
#include "translate/sm1/sm1.h"

#include <math.h>

static ir_value relative_index(struct sm1 *s, const struct operand *operand)
{
    const struct operand *relative = operand->relative;
    ir_value offset;
    if (relative->file == FILE_ADDRESS) {
        offset = ir_read_lane(s->ir, &s->files[FILE_ADDRESS]->value, relative->swizzle & 3, IR_U32);
    } else {
        struct sm1_loop *loop = s->loop;
        while (loop && !loop->step)
            loop = loop->outer;
        if (!loop)
            task_forgive(s->t->task, "aL is used outside any loop, where it is 0");
        offset = loop ? ir_read_lane(s->ir, &loop->counters, 1, IR_U32) : ir_uint(s->ir, 0);
    }
    return ir_with_uint(s->ir, IR_IADD, offset, operand->index[0]);
}

/* The register's lanes that those of `mask` read. */
static uint32_t swizzled_mask(uint32_t swizzle, uint32_t mask)
{
    if (swizzle == SWIZZLE_IDENTITY)
        return mask;
    uint32_t read = 0;
    for (uint32_t lane = 0; lane < 4; lane++)
        read |= (mask >> lane & 1) << swizzle_lane(swizzle, lane);
    return read;
}

static ir_value read_input_at(struct sm1 *s, ir_value index, uint32_t read_mask)
{
    struct ir *ir = s->ir;
    ir_value value = ir_repeated(ir, ir_vector(IR_F32, 4), 0);
    for (uint32_t i = 0; i < s->counts[FILE_INPUT]; i++) {
        struct sm1_register *input = &s->files[FILE_INPUT][i];
        if (!input->declared)
            continue;
        input->used |= (uint8_t)read_mask;
        ir_value candidate = ir_gather(ir, input->value.lanes, 4, IR_F32);
        value = ir_select(ir, ir_with_uint(ir, IR_IEQUAL, index, i), candidate, value);
    }
    return value;
}

static void check_declared(struct sm1 *s, const struct operand *operand)
{
    if (!s->files[operand->file][operand->index[0]].declared)
        task_forgive(s->t->task, "%s%u is not declared, so it links to nothing",
                     sm1_files[operand->file].name, operand->index[0]);
}

/* The whole register, which may be in `loaded`. The lanes that `mask` reads count as used. */
static const ir_lane *source_register(struct sm1 *s, const struct operand *source, uint32_t mask,
                                      ir_lane loaded[4])
{
    ir_value value;
    if (source->file == FILE_FLOAT) {
        value = source->relative ? dx9_float_at(s, relative_index(s, source))
                                 : dx9_float(s, source->index[0]);
    } else if (source->relative) {
        value = read_input_at(s, relative_index(s, source), swizzled_mask(source->swizzle, mask));
    } else {
        struct sm1_register *named = &s->files[source->file][source->index[0]];
        if (source->file != FILE_TEMP)
            named->used |= (uint8_t)swizzled_mask(source->swizzle, mask);
        if (source->file == FILE_INPUT && s->pixel && s->program->major == 3)
            check_declared(s, source);
        return ir_read(s->ir, &named->value);
    }
    ir_split(s->ir, value, loaded);
    return loaded;
}

static ir_value read_plain(struct sm1 *s, const struct operand *source, uint32_t mask,
                           ir_type scalar)
{
    ir_lane loaded[4];
    return ir_gather_from(s->ir, source_register(s, source, mask, loaded), source->swizzle, mask,
                          scalar);
}

/* ps_1_4's _dz and _dw. */
/* NOLINTNEXTLINE(misc-no-recursion): it reads the source without its modifier. */
static ir_value read_divided(struct sm1 *s, const struct operand *source, uint32_t mask)
{
    struct ir *ir = s->ir;
    struct operand plain = *source;
    plain.modifier = MODIFIER_NONE;
    ir_value divisor = dx9_read(s, &plain, source->modifier == MODIFIER_DIVIDE_Z ? MASK_Z : MASK_W);
    ir_value value = 0;
    if (mask & MASK_XY) {
        value = dx9_read(s, &plain, mask & MASK_XY);
        value = ir_binary(ir, IR_FDIV, value, ir_splat(ir, divisor, ir_width(ir, value)));
        value =
            ir_select(ir, ir_with_float(ir, IR_FEQUAL, divisor, 0), ir_floats(ir, value, 1), value);
    }
    if (mask <= MASK_XY)
        return value;
    ir_value rest = dx9_read(s, &plain, mask & ~(uint32_t)MASK_XY);
    return value ? ir_concatenate(ir, value, rest) : rest;
}

/* NOLINTNEXTLINE(misc-no-recursion): each step goes to a simpler modifier. */
static ir_value modify(struct ir *ir, ir_value value, enum source_modifier modifier)
{
    switch (modifier) {
    case MODIFIER_BIAS: return ir_with_float(ir, IR_FSUB, value, 0.5F);
    case MODIFIER_BX2: return ir_with_float(ir, IR_FMUL, modify(ir, value, MODIFIER_BIAS), 2);
    case MODIFIER_COMPLEMENT: return ir_binary(ir, IR_FSUB, ir_floats(ir, value, 1), value);
    case MODIFIER_X2: return ir_with_float(ir, IR_FMUL, value, 2);
    case MODIFIER_ABS: return ir_unary(ir, IR_FABS, value);
    case MODIFIER_NONE: return value;
    default:
        /* Each negating modifier follows its plain form. */
        return ir_unary(ir, IR_FNEGATE, modify(ir, value, modifier - 1));
    }
}

/* NOLINTNEXTLINE(misc-no-recursion) */
OUT_OF_LINE static ir_value read_any(struct sm1 *s, const struct operand *source, uint32_t mask)
{
    if (source->modifier == MODIFIER_DIVIDE_Z || source->modifier == MODIFIER_DIVIDE_W)
        return read_divided(s, source, mask);
    ir_value value = read_plain(s, source, mask, IR_F32);
    return source->modifier ? modify(s->ir, value, source->modifier) : value;
}

/* NOLINTNEXTLINE(misc-no-recursion) */
ir_value dx9_read(struct sm1 *s, const struct operand *source, uint32_t mask)
{
    if (source->file == FILE_TEMP && !source->modifier && !s->ir->loop_depth)
        return ir_gather_from(s->ir, s->files[FILE_TEMP][source->index[0]].value.lanes,
                              source->swizzle, mask, IR_F32);
    return read_any(s, source, mask);
}

ir_value dx9_read_scalar(struct sm1 *s, const struct operand *source)
{
    return dx9_read(s, source, s->program->major == 1 ? MASK_W : MASK_X);
}

ir_value dx9_read_condition(struct sm1 *s, const struct operand *source, uint32_t mask)
{
    ir_value value = source->file == FILE_BOOLEAN ? dx9_boolean(s, source->index[0])
                                                  : read_plain(s, source, mask, IR_BOOL);
    return source->modifier == MODIFIER_NOT ? ir_unary(s->ir, IR_NOT, value) : value;
}

static ir_value read_lanes(struct ir *ir, struct ir_register *source, uint32_t mask, ir_type scalar)
{
    return ir_gather_from(ir, ir_read(ir, source), SWIZZLE_IDENTITY, mask, scalar);
}

ir_value dx9_read_register(struct sm1 *s, struct sm1_register *source, uint32_t mask)
{
    return read_lanes(s->ir, &source->value, mask, IR_F32);
}

ir_value dx9_read_texcoord(struct sm1 *s, uint32_t stage, uint32_t mask)
{
    s->texcoords[stage].used |= (uint8_t)mask;
    return dx9_read_register(s, &s->texcoords[stage], mask);
}

struct result dx9_masked(struct sm1 *s, ir_value value)
{
    uint32_t mask = s->instruction->destinations->mask & ((1U << ir_width(s->ir, value)) - 1);
    return (struct result){mask ? ir_pack(s->ir, value, mask) : 0, mask};
}

/* Where `condition` is given, the lanes for which it is false keep their values. */
static void write_register(struct sm1 *s, struct sm1_register *target, struct result result,
                           ir_value condition)
{
    struct ir *ir = s->ir;
    if (condition) {
        ir_value before =
            read_lanes(ir, &target->value, result.mask, ir_scalar_of(ir, result.value));
        if (ir_width(ir, result.value) == 1)
            result.value = ir_splat(ir, result.value, lane_count(result.mask));
        result.value = ir_select(ir, condition, result.value, before);
    }
    target->used |= (uint8_t)result.mask;
    ir_write(ir, &target->value, result.mask, result.value);
}

static void write_output_at(struct sm1 *s, ir_value index, struct result result, ir_value condition)
{
    struct ir *ir = s->ir;
    for (uint32_t i = 0; i < s->counts[FILE_OUTPUT]; i++) {
        if (!s->files[FILE_OUTPUT][i].declared)
            continue;
        ir_value chosen = ir_with_uint(ir, IR_IEQUAL, index, i);
        if (condition)
            chosen =
                ir_binary(ir, IR_AND, condition, ir_splat(ir, chosen, ir_width(ir, condition)));
        write_register(s, &s->files[FILE_OUTPUT][i], result, chosen);
    }
}

OUT_OF_LINE static void write_any(struct sm1 *s, const struct instruction *instruction,
                                  struct result result)
{
    if (!result.mask)
        return;
    struct ir *ir = s->ir;
    const struct operand *destination = instruction->destinations;
    if (ir_scalar_of(ir, result.value) == IR_F32) {
        if (instruction->shift)
            result.value = ir_with_float(ir, IR_FMUL, result.value, ldexpf(1, instruction->shift));
        if (instruction->saturate)
            result.value = ir_clamp(ir, result.value, 0, 1);
    }

    ir_value condition =
        instruction->predicate ? dx9_read_condition(s, instruction->predicate, result.mask) : 0;
    if (destination->relative) {
        write_output_at(s, relative_index(s, destination), result, condition);
        return;
    }
    if (destination->file == FILE_OUTPUT)
        check_declared(s, destination);
    write_register(s, &s->files[destination->file][destination->index[0]], result, condition);
}

void dx9_write(struct sm1 *s, const struct instruction *instruction, struct result result)
{
    const struct operand *destination = instruction->destinations;
    if (!result.mask || destination->file != FILE_TEMP || instruction->shift ||
        instruction->saturate || instruction->predicate) {
        write_any(s, instruction, result);
        return;
    }
    write_register(s, &s->files[FILE_TEMP][destination->index[0]], result, 0);
}

bool dx9_rename(struct sm1 *s, const struct instruction *instruction)
{
    const struct operand *destination = instruction->destinations;
    if (instruction->opcode != SM1_MOV || instruction->saturate || instruction->shift ||
        instruction->predicate || instruction->sources->modifier || destination->relative ||
        destination->file == FILE_ADDRESS)
        return false;
    if (destination->file == FILE_OUTPUT)
        check_declared(s, destination);

    ir_lane loaded[4], lanes[4];
    ir_choose_lanes(source_register(s, instruction->sources, destination->mask, loaded),
                    instruction->sources->swizzle, destination->mask, lanes);
    struct sm1_register *target = &s->files[destination->file][destination->index[0]];
    target->used |= destination->mask;
    ir_write_lanes(s->ir, &target->value, destination->mask, lanes);
    return true;
}
