/* Fits shader models 4 and 5 into the machine. */
#include "bytecode/sm4/needs.h"
#include "reference/sm4/sm4.h"

static enum flow flow(const struct instruction *instruction)
{
    switch (instruction->opcode) {
    case SM4_IF: return FLOW_IF;
    case SM4_ELSE: return FLOW_ELSE;
    case SM4_ENDIF:
    case SM4_ENDSWITCH: return FLOW_END;
    case SM4_LOOP: return FLOW_LOOP;
    case SM4_ENDLOOP: return FLOW_END_LOOP;
    case SM4_SWITCH: return FLOW_SWITCH;
    case SM4_CASE: return FLOW_CASE;
    case SM4_DEFAULT: return FLOW_DEFAULT;
    case SM4_BREAK:
    case SM4_BREAKC: return FLOW_BREAK;
    case SM4_CONTINUE:
    case SM4_CONTINUEC: return FLOW_CONTINUE;
    case SM4_CALL:
    case SM4_CALLC:
    case SM4_FCALL: return FLOW_CALL;
    case SM4_RET:
    case SM4_RETC:
    case SM4_LABEL: return FLOW_RETURN;
    default: return FLOW_NONE;
    }
}

static struct truth condition(struct machine *machine)
{
    const struct instruction *instruction = machine->instruction;
    if (sm4_opcodes[instruction->opcode].kind != SM4_KIND_TEST)
        return (struct truth){true, true};
    struct truth is_set = lane_is_set(sm4_scalar(machine, 0));
    return instruction->controls & SM4_TEST_NONZERO ? is_set : truth_not(is_set);
}

static uint32_t method_of_instance(struct machine *machine)
{
    const struct program *program = machine->program;
    const struct environment *environment = machine->environment;
    const struct operand *interface = &machine->instruction->sources[0];
    struct lane element = sm4_index(machine, interface, 1);
    uint32_t slot = interface->index[0] + element.bits, site = machine->instruction->literals[0];
    machine_decide(machine, (struct truth){true, !element.open});

    const struct instruction *declaration =
        &program->instructions[program->interfaces[interface->index[0]]];
    uint32_t bound =
        slot < environment->instance_count ? environment->instances[slot].function_table : 0;
    for (uint32_t i = 0; i < (declaration->literals[2] & 0xffff); i++) {
        if (declaration->literals[3 + i] != bound)
            continue;
        const struct instruction *table = &program->instructions[program->function_tables[bound]];
        if (site < table->literals[1])
            return program->function_bodies[table->literals[2 + site]];
    }
    task_fail(machine->task, DXSPV_ERROR_UNSUPPORTED,
              "interface slot %u has no instance of a class that it allows", slot);
}

static uint32_t callee(struct machine *machine)
{
    const struct instruction *instruction = machine->instruction;
    if (instruction->opcode == SM4_FCALL)
        return method_of_instance(machine);
    return machine->program->labels[instruction->sources[instruction->source_count - 1].index[0]];
}

static struct vector control(struct machine *machine)
{
    return sm4_source(machine, 0);
}

static bool meets_needs(struct machine *machine)
{
    const struct instruction *instruction = machine->instruction;
    uint32_t needs = sm4_needs[instruction->opcode];
    if (needs & SM4_NEEDS_PIXELS && machine->program->stage != DXSPV_STAGE_PIXEL)
        return false;
    const struct operand *resource =
        needs & SM4_NEEDS_RESOURCE ? sm4_resource_operand(instruction) : NULL;
    if (!resource || resource->file == FILE_RASTERIZER)
        return true;
    const struct operand *sampler = sm4_sampler_operand(instruction, resource);
    const struct instruction *declaration = sm4_view(machine, resource).declaration;
    return declaration && sm4_suits(instruction, declaration) &&
           (!sampler || sm4_view(machine, sampler).declaration);
}

static void give_zeros(struct machine *machine)
{
    machine_note_guard(machine, true, "what cannot be used gives 0");
    for (uint32_t i = 0; i < machine->instruction->destination_count; i++) {
        if (sm4_is_value(sm4_destination_type(machine->instruction, i)))
            sm4_result(machine, i, (struct vector){0});
    }
}

static void execute(struct machine *machine)
{
    uint32_t opcode = machine->instruction->opcode, kind = sm4_opcodes[opcode].kind;
    /* abort and debug_break act only under the debug layer. */
    if (kind == SM4_KIND_DCL || kind == SM4_KIND_DATA || opcode == SM4_NOP || opcode == SM4_ABORT ||
        opcode == SM4_DEBUG_BREAK)
        return;
    if (opcode == SM4_DISCARD)
        machine_discard(machine, condition(machine));
    else if (!meets_needs(machine))
        give_zeros(machine);
    else if (!sm4_execute_float(machine) && !sm4_execute_integer(machine) &&
             !sm4_execute_texture(machine) && !sm4_execute_memory(machine) &&
             !sm4_execute_double(machine))
        machine_refuse(machine);
}

static void finish(struct machine *machine)
{
    static const enum register_file depths[] = {FILE_DEPTH, FILE_DEPTH_GREATER_EQUAL,
                                                FILE_DEPTH_LESS_EQUAL};
    for (size_t i = 0; i < COUNT_OF(depths); i++) {
        struct vector *depth = machine_own(machine, depths[i], 0);
        if (depth)
            depth->lanes[0] = lane_any_zero(lane_clamp(depth->lanes[0], 0, 1));
    }
    struct vector *stencil = machine_own(machine, FILE_STENCIL_REFERENCE, 0);
    if (stencil) {
        uint32_t bits = stencil->lanes[0].bits & 255;
        stencil->lanes[0] = stencil->lanes[0].open ? lane_unknown(bits) : lane_bits(bits);
    }
}

const struct family sm4_family = {sm4_declare, flow,    condition, callee,
                                  control,     execute, NULL,      finish};
