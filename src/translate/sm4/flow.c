/* Branches, loops, calls and discards. */
#include "translate/sm4/sm4.h"

/* The first source decides, for the instructions that have a test. */
static ir_value condition(struct sm4 *s)
{
    const struct instruction *instruction = s->instruction;
    if (sm4_opcodes[instruction->opcode].kind != SM4_KIND_TEST)
        return ir_bool(s->ir, true);
    ir_value nonzero = dx10_read(s, &instruction->sources[0], 1, IR_BOOL);
    return instruction->controls & SM4_TEST_NONZERO ? nonzero : ir_unary(s->ir, IR_NOT, nonzero);
}

static void call(struct sm4 *s, uint32_t label)
{
    s->call_depth++;
    dx10_run(s, label + 1);
    s->call_depth--;
}

static void call_through_interface(struct sm4 *s)
{
    struct ir *ir = s->ir;
    const struct program *program = s->program;
    const struct operand *slot = &s->instruction->sources[0];
    const struct instruction *interface =
        &program->instructions[program->interfaces[slot->index[0]]];
    uint32_t site = s->instruction->literals[0];
    ir_value bound =
        dx10_function_table(s, ir_with_uint(ir, IR_IADD, dx10_index(s, slot, 1), slot->index[0]));

    start_block(ir);
    for (uint32_t i = 3; i < interface->literal_count; i++) {
        uint32_t number = interface->literals[i];
        const struct instruction *table = &program->instructions[program->function_tables[number]];
        ir_if(ir, ir_with_uint(ir, IR_IEQUAL, bound, number));
        call(s, program->function_bodies[table->literals[2 + site]]);
        ir_break_if(ir, ir_bool(ir, true));
        ir_end_if(ir);
    }
    ir_end_switch(ir);
}

static void start_case(struct sm4 *s)
{
    const struct instruction *instruction = s->instruction;
    uint32_t previous = instruction[-1].opcode;
    if (previous != SM4_CASE && previous != SM4_DEFAULT)
        ir_arm(s->ir);
    if (instruction->opcode == SM4_CASE)
        ir_case(s->ir, instruction->sources[0].bits[0]);
    else
        ir_default(s->ir);
}

void dx10_flow(struct sm4 *s)
{
    struct ir *ir = s->ir;
    const struct instruction *instruction = s->instruction;
    switch (instruction->opcode) {
    case SM4_IF: ir_if(ir, condition(s)); break;
    case SM4_ELSE: ir_else(ir); break;
    case SM4_ENDIF: ir_end_if(ir); break;
    case SM4_LOOP:
        ir_loop(ir);
        s->routine->breakable_depth++;
        break;
    case SM4_ENDLOOP:
        ir_end_loop(ir);
        after_breakable(ir, s->routine);
        break;
    case SM4_SWITCH:
        ir_switch(ir, dx10_source(s, 0, 1));
        s->routine->breakable_depth++;
        break;
    case SM4_CASE:
    case SM4_DEFAULT: start_case(s); break;
    case SM4_ENDSWITCH:
        ir_end_switch(ir);
        after_breakable(ir, s->routine);
        break;
    case SM4_BREAK:
    case SM4_BREAKC: ir_break_if(ir, condition(s)); break;
    case SM4_CONTINUE:
    case SM4_CONTINUEC: ir_continue_if(ir, condition(s)); break;
    case SM4_RET:
    case SM4_RETC: return_if(ir, s->routine, condition(s)); break;
    case SM4_CALL:
    case SM4_CALLC:
        ir_if(ir, condition(s));
        call(s, s->program->labels[instruction->sources[instruction->source_count - 1].index[0]]);
        ir_end_if(ir);
        break;
    case SM4_FCALL: call_through_interface(s); break;
    default: task_fail(s->t->task, DXSPV_ERROR_UNSUPPORTED, "it cannot be translated");
    }
}

void dx10_discard(struct sm4 *s, enum ir_op op)
{
    (void)op;
    bool may_come_back = s->ir->loop_depth || s->call_depth;
    bool helps = s->last_derivative && (may_come_back || s->instruction < s->last_derivative);
    discard_if(s->t, condition(s), helps || s->interlocks);
}
