/* Finds the inputs, outputs and definitions of a shader of models 1 to 3. */
#include "bytecode/sm1/profiles.h"
#include "bytecode/sm4/tokens.h"
#include "reference/sm1/sm1.h"

static struct port make_port(enum register_file file, uint32_t index, uint32_t usage,
                             uint32_t usage_index)
{
    return (struct port){file,  index,       15,
                         usage, usage_index, .interpolation = SM4_INTERPOLATION_LINEAR};
}

static void add_input(struct machine *machine, struct port port, bool centroid)
{
    bool is_color = port.usage == SM1_USAGE_COLOR;
    if (is_color && port.usage_index < 2 && machine->environment->options.d3d9_state.flat_shading)
        port.interpolation = SM4_INTERPOLATION_CONSTANT;
    else if (is_color || centroid)
        port.interpolation = SM4_INTERPOLATION_CENTROID;
    *LIST_ADD(machine->task, machine->interface.inputs) = port;
}

static void declare_by_semantic(struct machine *machine, const struct instruction *instruction)
{
    const struct operand *operand = &instruction->destinations[0];
    struct interface *interface = &machine->interface;
    uint32_t token = instruction->literals[0];
    struct port port = make_port(operand->file, operand->index[0], sm1_dcl_usage(token),
                                 sm1_dcl_usage_index(token));
    port.mask = operand->mask;
    if (operand->file == FILE_OUTPUT) {
        const struct port *first = sm1_find_output(machine, port.usage, port.usage_index);
        if (!first)
            *LIST_ADD(machine->task, interface->outputs) = port;
        else if (first->index == port.index)
            interface->outputs.items[first - interface->outputs.items].mask |= port.mask;
        return;
    }
    /* A lane keeps its first meaning. */
    for (uint32_t i = 0; i < interface->inputs.count; i++) {
        if (interface->inputs.items[i].index == port.index)
            port.mask &= ~interface->inputs.items[i].mask;
    }
    if (port.mask)
        add_input(machine, port, instruction->centroid);
}

static void note_write(struct machine *machine, enum register_file file, uint32_t index,
                       uint32_t mask, bool anywhere)
{
    struct interface *interface = &machine->interface;
    bool found = false;
    for (uint32_t i = 0; i < interface->outputs.count; i++) {
        struct port *port = &interface->outputs.items[i];
        if (port->file == file && (port->index == index || anywhere)) {
            port->written |= mask & port->mask;
            found = true;
        }
    }
    if (found || file == FILE_OUTPUT || (file == FILE_COLOR && index >= SM1_RENDER_TARGETS))
        return;

    static const uint8_t usages[FILE_COUNT] = {
        [FILE_POSITION] = SM1_USAGE_POSITION,
        [FILE_FOG] = SM1_USAGE_FOG,
        [FILE_POINT_SIZE] = SM1_USAGE_PSIZE,
        [FILE_VERTEX_COLOR] = SM1_USAGE_COLOR,
        [FILE_VERTEX_TEXCOORD] = SM1_USAGE_TEXCOORD,
        [FILE_COLOR] = SM1_USAGE_COLOR,
        [FILE_DEPTH] = SM1_USAGE_DEPTH,
    };
    if (sm1_find_output(machine, usages[file], index))
        return;
    struct port *port = LIST_ADD(machine->task, interface->outputs);
    *port = make_port(file, index, usages[file], index);
    port->written = mask;
}

static void note_writes(struct machine *machine, const struct instruction *instruction)
{
    const struct operand *operand = instruction->destinations;
    if (instruction->opcode == SM1_TEXDEPTH || instruction->opcode == SM1_TEXM3X2DEPTH)
        note_write(machine, FILE_DEPTH, 0, 1, false);
    if (instruction->opcode == SM1_DCL || !instruction->destination_count)
        return;
    switch (operand->file) {
    case FILE_FOG:
    case FILE_POINT_SIZE:
    case FILE_DEPTH: note_write(machine, operand->file, 0, 1, false); break;
    case FILE_OUTPUT:
    case FILE_POSITION:
    case FILE_VERTEX_COLOR:
    case FILE_VERTEX_TEXCOORD:
    case FILE_COLOR:
        note_write(machine, operand->file, operand->index[0], operand->mask, operand->relative);
        break;
    default: break;
    }
}

/* DirectX 8 declares a vertex shader's inputs outside it. */
static bool has_numbered_inputs(const struct machine *machine)
{
    return machine->program->major < 3 || !is_pixel_shader(machine);
}

/* Before ps_3_0, a register's number is its meaning. A vertex input needs none. */
static void add_numbered_inputs(struct machine *machine, uint32_t centroids)
{
    uint32_t usage = is_pixel_shader(machine) ? SM1_USAGE_COLOR : SM1_USAGE_COUNT;
    uint32_t coordinates = machine->program->register_counts[FILE_TEXTURE];
    if (has_numbered_inputs(machine)) {
        for (uint32_t i = 0; i < machine->files[FILE_INPUT].count; i++)
            add_input(machine, make_port(FILE_INPUT, i, usage, i), false);
        coordinates = machine->files[FILE_TEXTURE].count;
    }
    for (uint32_t i = 0; i < coordinates; i++)
        add_input(machine, make_port(FILE_TEXTURE, i, SM1_USAGE_TEXCOORD, i), centroids >> i & 1);
}

const struct port *sm1_find_output(const struct machine *machine, uint32_t usage, uint32_t index)
{
    for (uint32_t i = 0; i < machine->interface.outputs.count; i++) {
        const struct port *port = &machine->interface.outputs.items[i];
        if (port->usage == usage && port->usage_index == index)
            return port;
    }
    return NULL;
}

void sm1_declare(struct machine *machine)
{
    const struct program *program = machine->program;
    uint32_t centroids = 0;
    for (uint32_t i = 0; i < program->instruction_count; i++) {
        const struct instruction *instruction = &program->instructions[i];
        uint32_t opcode = instruction->opcode;
        enum register_file file = opcode == SM1_DCL ? instruction->destinations[0].file : FILE_NONE;
        if (opcode == SM1_DEF || opcode == SM1_DEFI || opcode == SM1_DEFB || file == FILE_SAMPLER)
            machine_add_declaration(machine, instruction);
        else if (file == FILE_OUTPUT || (file == FILE_INPUT && !has_numbered_inputs(machine)))
            declare_by_semantic(machine, instruction);
        else if (file == FILE_TEXTURE)
            centroids |= (uint32_t)instruction->centroid << instruction->destinations[0].index[0];
    }
    add_numbered_inputs(machine, centroids);
    if (is_ps_1_x(machine))
        note_write(machine, FILE_COLOR, 0, 15, false);
    for (uint32_t i = 0; i < program->instruction_count; i++)
        note_writes(machine, &program->instructions[i]);
    if (!is_pixel_shader(machine) &&
        machine->environment->options.d3d9_state.fog == DXSPV_FOG_VERTEX)
        note_write(machine, FILE_FOG, 0, 1, false);
}
