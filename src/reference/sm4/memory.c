/* Raw and structured memory, stores, atomics and barriers. */
#include "reference/sm4/sm4.h"

/* Four words from `first` on, of which those below `end` exist. */
struct window {
    struct resource *resource;
    uint64_t first, end;
    bool certain;
    /* Direct3D does not say what happens to words from here on. */
    uint64_t undefined;
};

uint32_t sm4_find_texel(const struct machine *machine, const struct resource *texture,
                        struct vector address, uint32_t level, uint32_t sample, bool *certain)
{
    uint32_t axes = dimension_axes(texture->dimension), position[3] = {0};
    bool is_array = dimension_is_array(texture->dimension);
    for (uint32_t axis = 0; axis < axes; axis++) {
        int64_t offset = (int64_t)machine->instruction->texel_offsets[axis];
        position[axis] = (uint32_t)(address.lanes[axis].bits + offset);
    }
    for (uint32_t i = 0; i < axes + is_array; i++)
        *certain &= !address.lanes[i].open;
    return resource_texel(texture, position, is_array ? address.lanes[axes].bits : 0, level,
                          sample);
}

static uint32_t stride_of(struct view view)
{
    uint32_t opcode = view.declaration ? view.declaration->opcode : SM4_NOP;
    bool is_structured = opcode == SM4_DCL_RESOURCE_STRUCTURED ||
                         opcode == SM4_DCL_UAV_STRUCTURED || opcode == SM4_DCL_SHARED_STRUCTURED;
    return is_structured ? view.declaration->literals[0] : 0;
}

/* The address is a byte offset; an index and a byte offset; or a texel's coordinates. */
static struct window open_window(struct machine *machine, const struct operand *operand,
                                 struct vector address)
{
    struct view view = sm4_view(machine, operand);
    struct window window = {view.resource, .certain = true, .undefined = UINT64_MAX};
    if (!view.resource)
        return window;
    if (view.resource->dimension != DXSPV_DIMENSION_NONE) {
        window.first = sm4_find_texel(machine, view.resource, address, 0, 0, &window.certain);
        window.end = window.first == DXSPV_NONE ? 0 : window.first + view.resource->format_lanes;
        return window;
    }

    uint32_t opcode = machine->instruction->opcode;
    bool is_raw = opcode == SM4_LD_RAW || opcode == SM4_LD_RAW_FEEDBACK || opcode == SM4_STORE_RAW;
    uint32_t stride = is_raw ? 0 : stride_of(view) / 4;
    struct lane byte = address.lanes[stride ? 1 : 0];
    window.certain = !address.lanes[0].open && !byte.open && byte.bits % 4 == 0;
    window.first = (uint64_t)address.lanes[0].bits * stride + byte.bits / 4;
    window.end = view.resource->word_count;
    if (stride) {
        window.end -= window.end % stride;
        window.undefined = ((uint64_t)address.lanes[0].bits + 1) * stride;
    }
    if (operand->file == FILE_SHARED && window.end < window.undefined)
        window.undefined = window.end;
    return window;
}

/* The address of ld_raw, ld_structured and their stores. */
static struct vector scalar_address(struct machine *machine)
{
    bool is_structured = machine->instruction->source_count == 3;
    return (struct vector){
        {sm4_scalar(machine, 0), is_structured ? sm4_scalar(machine, 1) : lane_bits(0)}};
}

static void load(struct machine *machine)
{
    const struct instruction *instruction = machine->instruction;
    const struct operand *memory = &instruction->sources[instruction->source_count - 1];
    struct window window = open_window(machine, memory, scalar_address(machine));
    struct vector value = {0};
    for (uint32_t i = 0; i < 4; i++) {
        uint64_t word = window.first + swizzle_lane(memory->swizzle, i);
        if (!(instruction->destinations[0].mask >> i & 1))
            continue;
        if (word < window.end) {
            value.lanes[i] = resource_read(machine->environment->timeline, machine->invocation->id,
                                           window.resource, (uint32_t)word);
        }
        machine_note_guard(machine, word >= window.end, "a load out of range gives 0");
        window.certain &= word < window.undefined;
    }
    sm4_result(machine, 0, window.certain ? value : vector_unknown(value));
    if (instruction->destination_count > 1)
        sm4_result(machine, 1, vector_splat(lane_unknown(0)));
}

/* Whether a write to the window's word happens. */
static bool may_write(struct machine *machine, struct window window, uint32_t word)
{
    const struct invocation *invocation = machine->invocation;
    if (!window.resource || invocation->helper || machine_decide(machine, invocation->discarded))
        return false;
    if (window.first + word >= window.undefined)
        machine_decide(machine, (struct truth){true, false});
    if (!window.certain)
        resource_spoil(machine->environment->timeline, window.resource);
    return window.first + word < window.end;
}

static struct lane to_unorm8(struct lane lane)
{
    struct lane steps = lane_multiply(lane_clamp(lane, 0, 1), lane_float(255));
    steps = lane_spelt_out(lane_round_even(lane_widen(steps, 0, 0.1)));
    return lane_between(lane_value(steps) / 255, steps.low / 255, steps.high / 255);
}

static void store(struct machine *machine, struct vector address, uint32_t mask)
{
    const struct instruction *instruction = machine->instruction;
    const struct operand *memory = &instruction->destinations[0];
    struct window window = open_window(machine, memory, address);
    struct write write = {memory->file, memory->index[0],
                          .value = sm4_source(machine, instruction->source_count - 1U)};
    for (uint32_t i = 0; i < 4; i++) {
        if (!(mask >> i & 1) || !may_write(machine, window, i))
            continue;
        struct lane lane = write.value.lanes[i];
        if (window.resource->is_unorm8)
            lane = to_unorm8(lane);
        resource_write(machine->environment->timeline, machine->invocation->id, window.resource,
                       (uint32_t)window.first + i, lane);
        write.mask |= 1U << i;
    }
    machine_note_guard(machine, window.first >= window.end, "a store out of range is dropped");
    machine_write(machine, write);
}

/* The atomic that returns nothing, for either form. */
static uint32_t atomic_kind(uint32_t opcode)
{
    switch (opcode) {
    case SM4_IMM_ATOMIC_IADD: return SM4_ATOMIC_IADD;
    case SM4_IMM_ATOMIC_AND: return SM4_ATOMIC_AND;
    case SM4_IMM_ATOMIC_OR: return SM4_ATOMIC_OR;
    case SM4_IMM_ATOMIC_XOR: return SM4_ATOMIC_XOR;
    case SM4_IMM_ATOMIC_CMP_EXCH: return SM4_ATOMIC_CMP_STORE;
    case SM4_IMM_ATOMIC_IMAX: return SM4_ATOMIC_IMAX;
    case SM4_IMM_ATOMIC_IMIN: return SM4_ATOMIC_IMIN;
    case SM4_IMM_ATOMIC_UMAX: return SM4_ATOMIC_UMAX;
    case SM4_IMM_ATOMIC_UMIN: return SM4_ATOMIC_UMIN;
    default: return opcode;
    }
}

static uint32_t combine(uint32_t kind, uint32_t old, uint32_t operand, uint32_t replacement)
{
    switch (kind) {
    case SM4_ATOMIC_IADD: return old + operand;
    case SM4_ATOMIC_AND: return old & operand;
    case SM4_ATOMIC_OR: return old | operand;
    case SM4_ATOMIC_XOR: return old ^ operand;
    case SM4_ATOMIC_IMAX: return (int32_t)old > (int32_t)operand ? old : operand;
    case SM4_ATOMIC_IMIN: return (int32_t)old < (int32_t)operand ? old : operand;
    case SM4_ATOMIC_UMAX: return max_u32(old, operand);
    case SM4_ATOMIC_UMIN: return min_u32(old, operand);
    case SM4_ATOMIC_CMP_STORE: return old == operand ? replacement : old;
    default: return operand;
    }
}

/* Returns what the word held. */
static struct lane update(struct machine *machine, struct window window, uint32_t kind,
                          struct lane operand, struct lane replacement)
{
    struct timeline *timeline = machine->environment->timeline;
    if (!may_write(machine, window, 0))
        return lane_unknown(0);
    uint32_t word = (uint32_t)window.first, id = machine->invocation->id;
    struct lane old = window.resource->cells[word].lane;
    uint32_t bits = combine(kind, old.bits, operand.bits, replacement.bits);
    bool known = !old.open && !operand.open && !replacement.open;
    bool commutes = kind != SM4_ATOMIC_CMP_STORE && kind != SM4_IMM_ATOMIC_EXCH;
    if (machine->instruction->destination_count > 1)
        old = resource_read(timeline, id, window.resource, word);
    resource_update(timeline, id, window.resource, word,
                    known ? lane_bits(bits) : lane_unknown(bits), commutes ? kind : 0);
    return old;
}

static void atomic(struct machine *machine)
{
    const struct instruction *instruction = machine->instruction;
    const struct operand *memory = &instruction->destinations[instruction->destination_count - 1];
    struct lane old = update(machine, open_window(machine, memory, sm4_source(machine, 0)),
                             atomic_kind(instruction->opcode), sm4_scalar(machine, 1),
                             sm4_scalar(machine, instruction->source_count - 1U));
    if (instruction->destination_count > 1)
        sm4_result(machine, 0, vector_splat(old));
}

/* Going up returns the old count, and going down the new one. */
static void move_counter(struct machine *machine, bool up)
{
    struct resource *resource = sm4_view(machine, &machine->instruction->destinations[1]).resource;
    uint64_t word = resource ? resource->word_count : 0;
    struct window window = {resource, word, word + 1, true, UINT64_MAX};
    struct lane old =
        update(machine, window, SM4_ATOMIC_IADD, lane_bits(up ? 1 : UINT32_MAX), lane_bits(0));
    uint32_t bits = old.bits - !up;
    sm4_result(machine, 0, vector_splat(old.open ? lane_unknown(bits) : lane_bits(bits)));
}

static void buffer_size(struct machine *machine)
{
    struct view view = sm4_view(machine, &machine->instruction->sources[0]);
    uint32_t size = 0;
    if (view.resource && view.resource->dimension != DXSPV_DIMENSION_NONE)
        size = view.resource->size[0];
    else if (view.resource)
        size = view.resource->word_count * 4 / max_u32(stride_of(view), 1);
    sm4_result(machine, 0, vector_splat(lane_bits(size)));
}

/* The invocations are in lockstep already, so a barrier only orders their accesses. */
static void synchronize(struct machine *machine)
{
    if (machine->program->stage != DXSPV_STAGE_COMPUTE ||
        !(machine->instruction->controls & SM4_SYNC_THREADS))
        return;
    machine_decide(machine, (struct truth){true, machine->all_active});
    if (machine->invocation == machine->invocations)
        machine->environment->timeline->epoch++;
}

bool sm4_execute_memory(struct machine *machine)
{
    const struct instruction *instruction = machine->instruction;
    uint32_t opcode = instruction->opcode;
    switch (opcode) {
    case SM4_LD_RAW:
    case SM4_LD_RAW_FEEDBACK:
    case SM4_LD_STRUCTURED:
    case SM4_LD_STRUCTURED_FEEDBACK: load(machine); break;
    case SM4_STORE_RAW:
    case SM4_STORE_STRUCTURED:
        store(machine, scalar_address(machine), instruction->destinations[0].mask);
        break;
    case SM4_STORE_UAV_TYPED: store(machine, sm4_source(machine, 0), 15); break;
    case SM4_IMM_ATOMIC_ALLOC: move_counter(machine, true); break;
    case SM4_IMM_ATOMIC_CONSUME: move_counter(machine, false); break;
    case SM4_BUFINFO: buffer_size(machine); break;
    case SM4_SYNC: synchronize(machine); break;
    /* Every resource is fully mapped. */
    case SM4_CHECK_ACCESS_FULLY_MAPPED:
        sm4_result(machine, 0, vector_splat(lane_bits(UINT32_MAX)));
        break;
    default:
        if (opcode < SM4_ATOMIC_AND || opcode > SM4_IMM_ATOMIC_UMIN)
            return false;
        atomic(machine);
        break;
    }
    return true;
}
