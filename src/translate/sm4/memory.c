/* Raw and structured buffers, shared memory, atomics and barriers. */
#include "translate/sm4/sm4.h"

/* Below this, a word's offset in bytes has 32 bits, and so has that of the structure's end. */
#define WORD_LIMIT ((1U << 30) - SM4_MAX_SHARED_BYTES)

/* Consecutive words. A word exists if `inside` holds and its number is below `limit`. */
struct address {
    struct view view;
    ir_value first;
    ir_value inside;
    ir_value limit; /* or 0 */
};

struct word {
    ir_value index, inside;
};

static ir_value word_count(struct sm4 *s, struct view view)
{
    struct ir *ir = s->ir;
    if (!dx10_is_array_of_words(s, view.resource))
        return ir_pure(ir, IR_SIZE, IR_U32, dx10_image(s, view, 0), 0, 0, 0);
    ir_value variable = dx10_variable(s, view.resource, 0);
    if (view.resource->file == FILE_SHARED)
        return ir_uint(ir, ir_variable_of(ir, variable)->length);
    return ir_pure(ir, IR_LENGTH, IR_U32, variable, view.outer, 0, 0);
}

/* `index` is 0 for raw memory, and `span` is how many words are wanted. */
static struct address address_of(struct sm4 *s, struct view view, ir_value index, ir_value bytes,
                                 uint32_t span)
{
    struct ir *ir = s->ir;
    uint32_t stride = view.resource->stride;
    bool shared = view.resource->file == FILE_SHARED;
    bool robust = !shared && is_promised(s->t, DXSPV_FEATURE_ROBUST_BUFFERS);
    ir_value offset = ir_with_uint(ir, IR_USHIFT_RIGHT, bytes, 2);
    struct address address = {view, offset, ir_bool(ir, true), robust ? 0 : word_count(s, view)};
    if (!index || !stride) {
        if (robust)
            address.first = ir_with_uint(ir, IR_UMIN, offset, WORD_LIMIT);
        return address;
    }

    if (robust) {
        index = ir_with_uint(ir, IR_UMIN, index, WORD_LIMIT / stride);
    } else if (shared) {
        index = ir_with_uint(ir, IR_UMIN, index, view.resource->declaration->literals[1] - 1);
    } else {
        ir_value count = ir_with_uint(ir, IR_UDIV, address.limit, stride);
        address.inside = ir_binary(ir, IR_ULESS, index, count);
        index = ir_select(ir, address.inside, index, ir_uint(ir, 0));
    }
    if (ir_is_constant(ir, offset) && ir_bits(ir, offset, 0) + span <= stride)
        address.limit = 0;
    address.first = ir_binary(ir, IR_IADD, ir_with_uint(ir, IR_IMUL, index, stride), offset);
    return address;
}

/* Its index is safe where it is inside. Direct3D leaves what is outside shared memory undefined. */
static struct word word_at(struct sm4 *s, const struct address *address, uint32_t number)
{
    struct ir *ir = s->ir;
    struct word word = {ir_with_uint(ir, IR_IADD, address->first, number), address->inside};
    if (address->limit && address->view.resource->file == FILE_SHARED)
        word.index = ir_with_uint(ir, IR_UMIN, word.index, ir_bits(ir, address->limit, 0) - 1);
    else if (address->limit)
        word.inside =
            ir_binary(ir, IR_AND, ir_binary(ir, IR_ULESS, word.index, address->limit), word.inside);
    return word;
}

/* Gives the words of a mask indices that are always safe to use, and says which are inside. */
static ir_value safe_words(struct sm4 *s, const struct address *address, uint32_t mask,
                           ir_value indices[4])
{
    struct ir *ir = s->ir;
    uint32_t count = lane_count(mask), numbers[4];
    ir_choose_lanes((const uint32_t[]){0, 1, 2, 3}, SWIZZLE_IDENTITY, mask, numbers);
    if (!address->limit || address->view.resource->file == FILE_SHARED) {
        for (uint32_t i = 0; i < count; i++)
            indices[i] = word_at(s, address, numbers[i]).index;
        return address->inside;
    }
    ir_value all = ir_splat(ir, address->first, count);
    all = ir_binary(ir, IR_IADD, all, ir_constant(ir, ir_vector(IR_U32, count), numbers));
    ir_value below = ir_binary(ir, IR_ULESS, all, ir_splat(ir, address->limit, count));
    all = ir_select(ir, below, all, ir_uints(ir, all, 0));
    for (uint32_t i = 0; i < count; i++)
        indices[i] = ir_extract(ir, all, i);
    return ir_binary(ir, IR_AND, below, ir_splat(ir, address->inside, count));
}

/* For loads and stores, whose first sources are the index, if there is one, and the offset. */
static struct address read_address(struct sm4 *s, const struct operand *memory, bool structured,
                                   uint32_t words)
{
    struct view view = dx10_view(s, memory);
    if (view.resource->stride && !structured)
        task_forgive(s->t->task, "%s%u is structured, but is addressed in bytes",
                     sm4_files[memory->file].name, memory->index[0]);
    ir_value index = structured ? dx10_source(s, 0, 1) : 0;
    return address_of(s, view, index, dx10_source(s, structured, 1), lanes_reached(words));
}

static ir_value load_word(struct sm4 *s, struct view view, ir_value index)
{
    struct ir *ir = s->ir;
    if (dx10_is_array_of_words(s, view.resource))
        return ir_load(ir, dx10_variable(s, view.resource, DXSPV_ACCESS_READ), view.outer, index);
    const struct ir_image_access access = {dx10_image(s, view, DXSPV_ACCESS_READ), index};
    enum ir_op op = view.resource->file == FILE_UAV ? IR_READ : IR_FETCH;
    return ir_extract(ir, ir_image(ir, op, &access, IR_U32), 0);
}

void dx10_load_words(struct sm4 *s, enum ir_op op)
{
    (void)op;
    struct ir *ir = s->ir;
    uint32_t last = s->instruction->source_count - 1U;
    const struct operand *memory = &s->instruction->sources[last];
    /* With none, only the status is wanted. */
    uint32_t wanted = max_u32(dx10_texel_lanes(s, memory), 1);
    struct address address = read_address(s, memory, last == 2, wanted);
    ir_value indices[4];
    ir_value inside = safe_words(s, &address, wanted, indices);
    ir_lane loaded[4], words[4] = {0};
    for (uint32_t i = 0; i < lane_count(wanted); i++)
        loaded[i] = ir_lane_of(ir, load_word(s, address.view, indices[i]), 0);
    ir_value value = ir_gather(ir, loaded, lane_count(wanted), IR_U32);
    value = ir_select(ir, inside, value, ir_uints(ir, value, 0));
    for (uint32_t i = 0; wanted; wanted &= wanted - 1)
        words[first_lane(wanted)] = ir_lane_of(ir, value, i++);
    dx10_write_texel(s, words, memory, 0);
}

void dx10_if_storing(struct sm4 *s, ir_value condition)
{
    struct ir *ir = s->ir;
    if (s->discards) {
        ir_value discarded = ir_read_lane(ir, &s->t->discarded, 0, IR_BOOL);
        condition = ir_binary(ir, IR_AND, condition, ir_unary(ir, IR_NOT, discarded));
    }
    ir_if(ir, condition);
}

static void store_word(struct sm4 *s, struct view view, ir_value index, ir_value value)
{
    struct ir *ir = s->ir;
    if (dx10_is_array_of_words(s, view.resource)) {
        ir_store(ir, dx10_variable(s, view.resource, DXSPV_ACCESS_WRITE), view.outer, index, value);
        return;
    }
    struct ir_image_access access = {dx10_image(s, view, DXSPV_ACCESS_WRITE), index};
    access.texel = ir_splat(ir, value, 4);
    ir_image(ir, IR_WRITE, &access, IR_U32);
}

void dx10_store_words(struct sm4 *s, enum ir_op op)
{
    (void)op;
    struct ir *ir = s->ir;
    uint32_t last = s->instruction->source_count - 1U;
    const struct operand *memory = &s->instruction->destinations[0];
    struct address address = read_address(s, memory, last == 2, memory->mask);
    dx10_if_storing(s, address.inside);
    address.inside = ir_bool(ir, true);
    for (uint32_t mask = memory->mask; mask; mask &= mask - 1) {
        struct word word = word_at(s, &address, first_lane(mask));
        ir_value value = dx10_read_bits(s, &s->instruction->sources[last], mask & -mask, IR_U32);
        ir_if(ir, word.inside);
        store_word(s, address.view, word.index, value);
        ir_end_if(ir);
    }
    ir_end_if(ir);
}

static ir_value atomic_pointer(struct sm4 *s, struct view view, ir_value variable, ir_value index)
{
    struct ir *ir = s->ir;
    if (ir_variable_of(ir, variable)->storage == IR_STORAGE_COUNTER)
        return variable;
    if (dx10_is_array_of_words(s, view.resource))
        return ir_append(ir, IR_POINTER, IR_OPAQUE, variable, view.outer, index, 0);
    return ir_append(ir, IR_TEXEL_POINTER, IR_OPAQUE, variable, view.outer, index, ir_uint(ir, 0));
}

/* The values are the operand, or for IR_ATOMIC_SWAP_IF what to compare with and then that. */
static ir_value atomic(struct sm4 *s, enum ir_op op, struct view view, struct word word,
                       const ir_value values[2])
{
    struct ir *ir = s->ir;
    ir_type type = view.resource->type;
    ir_value variable = dx10_variable(s, view.resource, DXSPV_ACCESS_ATOMIC);
    ir_value relaxed = ir_uint(ir, 0);
    ir_value scope =
        ir_uint(ir, view.resource->file == FILE_SHARED ? SpvScopeWorkgroup : SpvScopeDevice);
    struct ir_register old = ir_local(ir);

    dx10_if_storing(s, word.inside);
    ir_value pointer = atomic_pointer(s, view, variable, word.index);
    ir_value first = ir_cast(ir, values[0], type);
    if (op == IR_ATOMIC_INCREMENT || op == IR_ATOMIC_DECREMENT) {
        ir_write(ir, &old, 1, ir_append(ir, op, type, pointer, scope, relaxed, 0));
    } else if (op == IR_ATOMIC_SWAP_IF) {
        const ir_value operands[] = {pointer, scope, relaxed, relaxed, ir_cast(ir, values[1], type),
                                     first};
        ir_write(ir, &old, 1, ir_append_listed(ir, op, type, operands, COUNT_OF(operands)));
    } else {
        ir_write(ir, &old, 1, ir_append(ir, op, type, pointer, scope, relaxed, first));
    }
    ir_end_if(ir);
    return ir_read_lane(ir, &old, 0, IR_U32);
}

static struct word atomic_word(struct sm4 *s, struct view view)
{
    const struct resource *resource = view.resource;
    if (resource->dimension >= SM4_DIMENSION_RAW) {
        ir_value index = resource->stride ? dx10_source(s, 0, 1) : 0;
        struct address address = address_of(s, view, index, dx10_source(s, 0, index ? 2 : 1), 1);
        return word_at(s, &address, 0);
    }
    ir_value coordinates = dx10_texel_coordinates(s, view, &s->instruction->sources[0]);
    return (struct word){coordinates, dx10_is_inside(s, view, coordinates, 0)};
}

void dx10_atomic(struct sm4 *s, enum ir_op op)
{
    const struct instruction *instruction = s->instruction;
    bool returns = instruction->destination_count == 2;
    struct view view = dx10_view(s, &instruction->destinations[returns]);
    struct word word = atomic_word(s, view);
    ir_value values[2] = {0};
    for (uint32_t i = 1; i < instruction->source_count; i++)
        values[i - 1] = dx10_source(s, i, 1);
    ir_value old = atomic(s, op, view, word, values);
    if (returns)
        dx10_write(s, old);
}

void dx10_count(struct sm4 *s, enum ir_op op)
{
    struct ir *ir = s->ir;
    bool consumes = s->instruction->opcode == SM4_IMM_ATOMIC_CONSUME;
    struct view counter = dx10_counter(s, dx10_view(s, &s->instruction->destinations[1]));
    struct word word = {.index = ir_uint(ir, 0)};
    word.inside = ir_bool(ir, true);
    const ir_value step[2] = {ir_uint(ir, consumes ? UINT32_MAX : 1)};
    if (counter.resource->array && targets_opengl(s->t))
        op = consumes ? IR_ATOMIC_DECREMENT : IR_ATOMIC_INCREMENT;
    ir_value old = atomic(s, op, counter, word, step);
    dx10_write(s, consumes ? ir_binary(ir, IR_IADD, old, step[0]) : old);
}

void dx10_buffer_info(struct sm4 *s, enum ir_op op)
{
    (void)op;
    struct view view = dx10_view(s, &s->instruction->sources[0]);
    const struct resource *resource = view.resource;
    ir_value count = word_count(s, view);
    if (resource->stride)
        count = ir_with_uint(s->ir, IR_UDIV, count, resource->stride);
    else if (resource->dimension == SM4_DIMENSION_RAW)
        count = ir_with_uint(s->ir, IR_IMUL, count, 4);
    dx10_write(s, count);
}

void dx10_sync(struct sm4 *s, enum ir_op op)
{
    struct ir *ir = s->ir;
    uint32_t flags = s->instruction->controls;
    if (!dx10_is_stage(s, DXSPV_STAGE_COMPUTE))
        flags &= SM4_SYNC_UAV_GLOBAL;
    uint32_t memory = flags & SM4_SYNC_SHARED ? SpvMemorySemanticsWorkgroupMemoryMask : 0;
    if (flags & (SM4_SYNC_UAV_GROUP | SM4_SYNC_UAV_GLOBAL))
        memory |= SpvMemorySemanticsUniformMemoryMask | SpvMemorySemanticsImageMemoryMask;

    ir_value group = ir_uint(ir, SpvScopeWorkgroup);
    ir_value scope = flags & SM4_SYNC_UAV_GLOBAL ? ir_uint(ir, SpvScopeDevice) : group;
    ir_value semantics = ir_uint(ir, memory ? memory | SpvMemorySemanticsAcquireReleaseMask : 0);
    if (flags & SM4_SYNC_THREADS)
        ir_effect(ir, op, group, scope, semantics);
    else if (memory)
        ir_effect(ir, IR_MEMORY_BARRIER, scope, semantics, 0);
}
