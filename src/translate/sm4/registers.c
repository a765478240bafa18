/* The register files that live in memory or can be indexed. */
#include "translate/sm4/sm4.h"

#define MANTISSA_BITS 0x007fffffU
#define VECTORS_PER_INSTANCE 2

/* NOLINTBEGIN(misc-no-recursion): the decoder bounds how deep relative indices go. */

static ir_value read_constant(struct sm4 *s, struct resource *resource, ir_value outer,
                              const struct operand *operand)
{
    const struct constant_buffer *buffer = dx10_constant_buffer(s, resource);
    uint32_t last = operand->index_count - 1U;
    uint32_t number = operand->index[last];
    if (sm4_is_relative(operand, last)) {
        ir_value index = dx10_index(s, operand, last);
        uint32_t declared = sm4_declared_vectors(resource->declaration);
        if (!ir_is_constant(s->ir, index))
            return load_constant_at(s->t, buffer, outer, index,
                                    declared ? declared : SM4_MAX_VECTORS);
        number = ir_bits(s->ir, index, 0);
    }
    return number < SM4_MAX_VECTORS ? load_constant(s->t, buffer, outer, number)
                                    : ir_repeated(s->ir, ir_vector(IR_F32, 4), 0);
}

/* A class instance names the buffer that holds its members. */
static ir_value read_member(struct sm4 *s, const struct operand *operand)
{
    struct ir *ir = s->ir;
    ir_value wanted = dx10_index(s, operand, 0);
    ir_value result = ir_repeated(ir, ir_vector(IR_F32, 4), 0);
    for (uint32_t i = 0; i < s->program->register_counts[FILE_CONSTANT_BUFFER]; i++) {
        struct resource *resource = s->resources[FILE_CONSTANT_BUFFER][i];
        if (!resource)
            continue;
        ir_value value = read_constant(s, resource, 0, operand);
        result = ir_select(ir, ir_with_uint(ir, IR_IEQUAL, wanted, i), value, result);
    }
    return result;
}

static ir_value read_constant_buffer(struct sm4 *s, const struct operand *operand)
{
    if (sm4_is_relative(operand, 0))
        return read_member(s, operand);
    if (!dx10_resource(s, FILE_CONSTANT_BUFFER, operand->index[0]))
        return ir_repeated(s->ir, ir_vector(IR_F32, 4), 0);
    struct view view = dx10_view(s, operand);
    return read_constant(s, view.resource, view.outer, operand);
}

/* A denormal or a NaN is most likely an integer, and tools keep its bits only as one. */
static ir_type fitting_type(const uint32_t *words, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++) {
        uint32_t exponent = words[i] & EXPONENT_BITS;
        if (words[i] & MANTISSA_BITS && (!exponent || exponent == EXPONENT_BITS))
            return IR_U32;
    }
    return IR_F32;
}

/* The table ends with the zero that an index out of range reads. */
static ir_value read_immediate_buffer(struct sm4 *s, const struct operand *operand)
{
    struct ir *ir = s->ir;
    const uint32_t *words = s->program->immediate_buffer;
    uint32_t count = s->program->immediate_buffer_count;
    if (!s->immediate_buffer) {
        ir_type type = ir_vector(fitting_type(words, count * 4), 4);
        ir_value *elements = task_allocate(s->t->task, (size_t)count + 1, sizeof(*elements));
        for (uint32_t i = 0; i < count; i++)
            elements[i] = ir_constant(ir, type, words + (size_t)i * 4);
        elements[count] = ir_repeated(ir, type, 0);
        s->immediate_buffer = add_table(s->t, elements, count + 1);
    }
    ir_value index = ir_with_uint(ir, IR_UMIN, dx10_index(s, operand, 0), count);
    if (ir_is_constant(ir, index))
        return ir_variable_of(ir, s->immediate_buffer)->initializer[ir_bits(ir, index, 0)];
    return ir_load(ir, s->immediate_buffer, 0, index);
}

/* Two more elements follow those declared: one stays zero, and one takes stray writes. */
static const struct indexable_temp *indexable_temp(struct sm4 *s, uint32_t number)
{
    struct indexable_temp *temp = &s->indexable_temps[number];
    if (!temp->variable)
        temp->variable = ir_add_variable(s->ir, &(struct ir_variable){
                                                    .storage = IR_STORAGE_PRIVATE,
                                                    .type = (uint8_t)ir_vector(IR_F32, 4),
                                                    .flags = IR_VARIABLE_ZEROED,
                                                    .length = temp->length + 2,
                                                    .name = debug_name(s->t, "x", number),
                                                });
    return temp;
}

static ir_value read_indexable_temp(struct sm4 *s, const struct operand *operand)
{
    const struct indexable_temp *temp = indexable_temp(s, operand->index[0]);
    ir_value index = ir_with_uint(s->ir, IR_UMIN, dx10_index(s, operand, 1), temp->length);
    return ir_load(s->ir, temp->variable, 0, index);
}

static void write_indexable_temp(struct sm4 *s, const struct operand *operand, ir_value index,
                                 const ir_lane *lanes)
{
    struct ir *ir = s->ir;
    const struct indexable_temp *temp = indexable_temp(s, operand->index[0]);
    ir_value within = ir_with_uint(ir, IR_ULESS, index, temp->length);
    index = ir_select(ir, within, index, ir_uint(ir, temp->length + 1));

    struct ir_register element = ir_local(ir);
    if (operand->mask != 0xf)
        ir_write(ir, &element, 0xf, ir_load(ir, temp->variable, 0, index));
    ir_write_lanes(ir, &element, operand->mask, lanes);
    ir_store(ir, temp->variable, 0, index, ir_gather(ir, element.lanes, 4, IR_F32));
}

static ir_value read_instance(struct sm4 *s, ir_value slot, uint32_t vector)
{
    struct ir *ir = s->ir;
    const uint32_t *counts = s->program->register_counts;
    uint32_t slots = max_u32(counts[FILE_INTERFACE], counts[FILE_THIS]);
    if (!s->instances.variable) {
        const dxspv_binding binding = {
            .kind = DXSPV_BINDING_CLASS_INSTANCES,
            .count = 1,
            .name = "",
            .descriptor = DXSPV_DESCRIPTOR_UNIFORM_BUFFER,
            .access = DXSPV_ACCESS_READ,
            .sampler_space = DXSPV_NONE,
            .sampler_index = DXSPV_NONE,
        };
        declare_constant_buffer(s->t, &s->instances, &binding, IR_U32);
    }
    ir_value first =
        ir_with_uint(ir, IR_IMUL, ir_with_uint(ir, IR_UMIN, slot, slots), VECTORS_PER_INSTANCE);
    return load_constant_at(s->t, &s->instances, 0, ir_with_uint(ir, IR_IADD, first, vector),
                            slots * VECTORS_PER_INSTANCE);
}

ir_value dx10_function_table(struct sm4 *s, ir_value slot)
{
    return ir_extract(s->ir, read_instance(s, slot, 1), 0);
}

static ir_value read_output(struct sm4 *s, const struct operand *operand)
{
    struct ir *ir = s->ir;
    ir_value index = dx10_index(s, operand, 0);
    ir_value result = ir_repeated(ir, ir_vector(IR_F32, 4), 0);
    for (uint32_t i = 0; i < s->program->register_counts[FILE_OUTPUT]; i++) {
        ir_value is_meant = ir_with_uint(ir, IR_IEQUAL, index, i);
        if (!ir_is_all(ir, is_meant, 0))
            result =
                ir_select(ir, is_meant, ir_gather(ir, ir_read(ir, &s->held[i]), 4, IR_F32), result);
    }
    return result;
}

void dx10_read_register(struct sm4 *s, const struct operand *operand, ir_lane lanes[4])
{
    ir_value value;
    switch (operand->file) {
    case FILE_CONSTANT_BUFFER: value = read_constant_buffer(s, operand); break;
    case FILE_IMMEDIATE:
    case FILE_IMMEDIATE_DOUBLE:
        value = ir_constant(s->ir, ir_vector(IR_F32, 4), operand->bits);
        break;
    case FILE_IMMEDIATE_BUFFER: value = read_immediate_buffer(s, operand); break;
    case FILE_INDEXABLE_TEMP: value = read_indexable_temp(s, operand); break;
    case FILE_OUTPUT: value = read_output(s, operand); break;
    case FILE_THIS: value = read_instance(s, dx10_index(s, operand, 0), 0); break;
    case FILE_INPUT:
    case FILE_INPUT_POINT:
    case FILE_OUTPUT_POINT:
    case FILE_PATCH_CONSTANT: dx10_read_varying(s, operand, lanes); return;
    default: value = dx10_unnumbered_input(s, operand->file); break;
    }
    ir_spread(s->ir, value, lanes);
}

/* NOLINTEND(misc-no-recursion) */

/* Outputs stay values, so each one that the index could name chooses between old and new. */
static void write_indexed_output(struct sm4 *s, uint32_t mask, ir_value index, const ir_lane *lanes)
{
    struct ir *ir = s->ir;
    uint32_t count = lane_count(mask);
    ir_value value = ir_gather(ir, lanes, count, IR_F32);
    uint32_t candidates = s->indexed_outputs ? s->indexed_outputs : UINT32_MAX;
    for (candidates &= s->writable_outputs; candidates; candidates &= candidates - 1) {
        uint32_t number = lowest_bit(candidates);
        const ir_lane *held = ir_read(ir, &s->held[number]);
        ir_lane kept[4];
        for (uint32_t left = mask, i = 0; left; left &= left - 1)
            kept[i++] = held[first_lane(left)];
        ir_value old = ir_gather(ir, kept, count, IR_F32);
        ir_write(ir, &s->held[number], mask,
                 ir_select(ir, ir_with_uint(ir, IR_IEQUAL, index, number), value, old));
    }
}

static void write_output(struct sm4 *s, const struct operand *operand, ir_value index,
                         const ir_lane *lanes)
{
    if (index && !ir_is_constant(s->ir, index)) {
        write_indexed_output(s, operand->mask, index, lanes);
        return;
    }
    uint32_t number = index ? ir_bits(s->ir, index, 0) : operand->index[0];
    if (number < SM4_MAX_VARYINGS && s->writable_outputs >> number & 1)
        ir_write_lanes(s->ir, &s->held[number], operand->mask, lanes);
    else if (!index)
        task_forgive(s->t->task, "o%u is not declared, so it takes no writes", number);
}

void dx10_write_register(struct sm4 *s, const struct operand *operand, ir_value index,
                         const ir_lane *lanes)
{
    switch (operand->file) {
    case FILE_OUTPUT: write_output(s, operand, index, lanes); break;
    case FILE_INDEXABLE_TEMP: write_indexable_temp(s, operand, index, lanes); break;
    case FILE_OUTPUT_COVERAGE: ir_write_lanes(s->ir, &s->held[HELD_COVERAGE], 1, lanes); break;
    case FILE_STENCIL_REFERENCE: ir_write_lanes(s->ir, &s->held[HELD_STENCIL], 1, lanes); break;
    default: ir_write_lanes(s->ir, &s->held[HELD_DEPTH], 1, lanes); break;
    }
}
