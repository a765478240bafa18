/* Reads the declarations of a shader of models 4 and 5. */
#include "bytecode/sm1/opcodes.h"
#include "reference/sm4/sm4.h"

static void declare_port(struct machine *machine, const struct instruction *instruction,
                         bool is_input)
{
    const struct operand *operand = &instruction->destinations[0];
    struct interface *interface = &machine->interface;
    uint32_t opcode = instruction->opcode;
    bool is_interpolated = opcode >= SM4_DCL_INPUT_PS && opcode <= SM4_DCL_INPUT_PS_SIV;
    struct port port = {operand->file, operand->index_count ? sm4_varying_index(operand) : 0,
                        operand->mask, SM1_USAGE_COUNT};
    if (sm4_opcodes[opcode].literal_count)
        port.system_value = instruction->literals[0];
    port.interpolation = is_interpolated ? instruction->controls & 15 : SM4_INTERPOLATION_CONSTANT;
    interface->per_sample |=
        port.interpolation >= SM4_INTERPOLATION_SAMPLE || port.system_value == SM4_SV_SAMPLE_INDEX;
    if (is_input)
        *LIST_ADD(machine->task, interface->inputs) = port;
    else
        *LIST_ADD(machine->task, interface->outputs) = port;
}

static void declare(struct machine *machine, const struct instruction *instruction)
{
    const uint32_t *literals = instruction->literals;
    if (instruction->opcode == SM4_DCL_THREAD_GROUP) {
        memcpy(machine->interface.group_size, literals, sizeof(machine->interface.group_size));
    } else if (instruction->opcode == SM4_DCL_INDEXABLE_TEMP) {
        machine->arrays[literals[0]] = (struct span){machine->register_count, literals[1]};
        /* A sum that overflows is refused like any other that is too large. */
        machine->register_count = min_u32(machine->register_count + literals[1], INT32_MAX);
    } else if (instruction->destination_count) {
        enum sm4_type type = sm4_destination_type(instruction, 0);
        if (type == SM4_TYPE_INPUT || type == SM4_TYPE_OUTPUT)
            declare_port(machine, instruction, type == SM4_TYPE_INPUT);
        else if (type != SM4_TYPE_RANGE)
            machine_add_declaration(machine, instruction);
    }
}

static void note_write(struct interface *interface, const struct operand *operand)
{
    for (uint32_t i = 0; i < interface->outputs.count; i++) {
        struct port *port = &interface->outputs.items[i];
        if (port->file == operand->file && (port->index == operand->index[0] || operand->relative))
            port->written |= operand->mask & port->mask;
    }
}

void sm4_declare(struct machine *machine)
{
    const struct program *program = machine->program;
    const struct instruction *first = program->instructions;
    const struct instruction *end = first + program->instruction_count;
    machine->arrays = task_allocate_zeroed(
        machine->task, program->register_counts[FILE_INDEXABLE_TEMP], sizeof(*machine->arrays));
    for (const struct instruction *instruction = first; instruction < end; instruction++) {
        if (sm4_opcodes[instruction->opcode].kind == SM4_KIND_DCL)
            declare(machine, instruction);
    }
    for (uint32_t i = 0; i < program->implied_count; i++)
        declare(machine, &program->implied[i]);
    for (const struct instruction *instruction = first; instruction < end; instruction++) {
        if (sm4_opcodes[instruction->opcode].kind == SM4_KIND_DCL)
            continue;
        for (uint32_t i = 0; i < instruction->destination_count; i++)
            note_write(&machine->interface, &instruction->destinations[i]);
    }
}
