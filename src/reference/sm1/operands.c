/* Reads and writes the registers of shader models 1 to 3. */
#include "reference/sm1/sm1.h"

static uint32_t reachable_floats(const struct machine *machine)
{
    uint32_t given = machine->environment->options.d3d9_float_count;
    return given ? given : machine->program->minor == 255 ? 8192 : 256;
}

static struct vector read_constant(struct machine *machine, const struct operand *operand,
                                   uint32_t index)
{
    const struct environment *environment = machine->environment;
    const struct instruction *definition = machine_declaration(machine, operand->file, index);
    if (operand->relative && index >= reachable_floats(machine)) {
        machine_note_guard(machine, true, "a constant out of range reads as 0");
        return (struct vector){0};
    }

    if (operand->file == FILE_FLOAT && environment->options.flags & DXSPV_OPTION_GLOBAL_DEFINITIONS)
        definition = NULL;
    const uint32_t *bits = definition
                               ? definition->literals
                               : environment->constant(environment->user, operand->file, index);
    if (operand->file == FILE_BOOLEAN)
        return vector_splat(lane_bits(bits[0] ? UINT32_MAX : 0));

    struct vector value = vector_bits(bits);
    for (uint32_t i = 0; is_ps_1_x(machine) && i < 4; i++) {
        struct lane clamped = lane_clamp(value.lanes[i], -1, 1);
        value.lanes[i] = lane_has_numbers(value.lanes[i]) ? clamped : lane_unknown(clamped.bits);
    }
    return value;
}

static struct lane register_index(const struct machine *machine, const struct operand *operand)
{
    const struct operand *relative = operand->relative;
    if (!relative || relative->file == FILE_NONE)
        return lane_bits(operand->index[0]);
    struct lane offset =
        machine_read(machine, relative->file, 0).lanes[swizzle_lane(relative->swizzle, 0)];
    uint32_t index = operand->index[0] + offset.bits;
    return offset.open ? lane_unknown(index) : lane_bits(index);
}

static struct lane modify(struct machine *machine, struct vector value, uint32_t index,
                          enum source_modifier modifier)
{
    struct lane lane = value.lanes[index];
    switch (modifier) {
    case MODIFIER_BIAS:
    case MODIFIER_BIAS_NEGATE: lane = lane_subtract(lane, lane_float(0.5F)); break;
    case MODIFIER_BX2:
    case MODIFIER_BX2_NEGATE: lane = lane_subtract(lane_add(lane, lane), lane_float(1)); break;
    case MODIFIER_X2:
    case MODIFIER_X2_NEGATE: lane = lane_add(lane, lane); break;
    case MODIFIER_ABS:
    case MODIFIER_ABS_NEGATE: lane = lane_abs(lane); break;
    case MODIFIER_COMPLEMENT: return lane_subtract(lane_float(1), lane);
    case MODIFIER_NOT: return lane_from_truth(truth_not(lane_is_set(lane)));
    case MODIFIER_DIVIDE_Z:
    case MODIFIER_DIVIDE_W:
        if (index >= 2)
            return lane_unknown(lane.bits);
        return sm1_divide_or_one(machine, lane, value.lanes[modifier == MODIFIER_DIVIDE_Z ? 2 : 3]);
    default: break;
    }
    bool negates = modifier == MODIFIER_NEGATE || modifier == MODIFIER_BIAS_NEGATE ||
                   modifier == MODIFIER_BX2_NEGATE || modifier == MODIFIER_X2_NEGATE ||
                   modifier == MODIFIER_ABS_NEGATE;
    return negates ? lane_negate(lane) : lane;
}

struct vector sm1_read(struct machine *machine, const struct operand *operand, uint32_t row)
{
    struct lane index = register_index(machine, operand);
    bool is_constant = operand->file == FILE_FLOAT || operand->file == FILE_INTEGER ||
                       operand->file == FILE_BOOLEAN;
    struct vector value = is_constant ? read_constant(machine, operand, index.bits + row)
                                      : machine_read(machine, operand->file, index.bits + row);
    value = vector_swizzle(index.open ? vector_unknown(value) : value, operand->swizzle);

    struct vector result = value;
    for (uint32_t i = 0; operand->modifier && i < 4; i++)
        result.lanes[i] = modify(machine, value, i, operand->modifier);
    return result;
}

struct vector sm1_source(struct machine *machine, uint32_t index)
{
    return sm1_read(machine, &machine->instruction->sources[index], 0);
}

/* vs_1_x reads the swizzle's fourth selector, and later profiles its first. */
struct lane sm1_scalar(struct machine *machine, uint32_t index)
{
    return sm1_source(machine, index).lanes[machine->program->major == 1 ? 3 : 0];
}

struct truth sm1_predicate(struct machine *machine, uint32_t lane)
{
    const struct operand *predicate = machine->instruction->predicate;
    if (!predicate)
        return (struct truth){true, true};
    return lane_is_set(sm1_read(machine, predicate, 0).lanes[lane]);
}

static struct lane modify_result(struct machine *machine, struct lane lane)
{
    const struct instruction *instruction = machine->instruction;
    enum register_file file = instruction->destinations[0].file;
    if (file == FILE_ADDRESS || file == FILE_PREDICATE)
        return lane;
    if (instruction->shift) {
        float scale = bits_to_float((uint32_t)(127 + instruction->shift) << 23);
        lane = lane_multiply(lane, lane_float(scale));
    }
    /* Direct3D 9 says nothing of the sign of a zero that arithmetic makes. */
    if (instruction->shift || (instruction->opcode != SM1_MOV && instruction->opcode != SM1_RCP))
        lane = lane_any_zero(lane);
    if (!instruction->saturate)
        return lane;
    machine_note_guard(machine, !lane_has_numbers(lane), "saturating NaN gives 0");
    return lane_clamp(lane, 0, 1);
}

void sm1_result(struct machine *machine, struct vector value, uint32_t lanes)
{
    const struct operand *destination = &machine->instruction->destinations[0];
    enum register_file file = destination->file;
    struct lane index = register_index(machine, destination);
    struct vector old = machine_read(machine, file, index.bits);
    uint32_t mask = destination->mask & lanes, first = first_lane(mask);
    bool is_scalar = file == FILE_FOG || file == FILE_POINT_SIZE || file == FILE_DEPTH;
    for (uint32_t i = 0; i < 4; i++) {
        if (mask >> i & 1) {
            value.lanes[i] =
                lane_select(sm1_predicate(machine, i), modify_result(machine, value.lanes[i]),
                            old.lanes[is_scalar ? 0 : i]);
        }
    }
    if (is_scalar && mask) {
        value.lanes[0] = value.lanes[first];
        mask = 1;
    }
    if (index.open) {
        value = vector_unknown(value);
        machine_blur(machine, machine->files[file], mask, value);
    }
    machine_write(machine, (struct write){file, index.bits, 0, mask, value,
                                          machine_own(machine, file, index.bits)});
}
