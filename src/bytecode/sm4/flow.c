/* Checks that flow control is balanced and that phases are in order, and notes routines and calls.
 */
#include "bytecode/sm4/decoder.h"

#include <stdlib.h>

void refuse_nesting(struct task *task)
{
    task_fail(task, DXSPV_ERROR_LIMIT, "flow control passes the limit of %d levels of nesting",
              PROGRAM_MAX_NESTING);
}

static void open_block(struct decoder *decoder, uint16_t opcode, uint32_t index)
{
    if (decoder->depth == PROGRAM_MAX_NESTING)
        refuse_nesting(decoder->task);
    decoder->blocks[decoder->depth++] =
        (struct open_block){opcode, false, decoder->cases.count, index};
    decoder->deepest = max_u32(decoder->deepest, decoder->depth);
    decoder->loop_count += opcode == SM4_LOOP;
    decoder->switch_count += opcode == SM4_SWITCH;
}

static struct open_block *innermost(struct decoder *decoder, uint16_t opcode)
{
    const char *wanted = sm4_opcodes[opcode].mnemonic;
    if (!decoder->depth)
        task_reject(decoder->task, "no %s is open", wanted);
    struct open_block *block = &decoder->blocks[decoder->depth - 1];
    if (block->opcode != opcode)
        task_reject(decoder->task, "the innermost open block is %s, not %s",
                    sm4_opcodes[block->opcode].mnemonic, wanted);
    return block;
}

static void close_block(struct decoder *decoder, uint16_t opcode)
{
    innermost(decoder, opcode);
    decoder->depth--;
    decoder->loop_count -= opcode == SM4_LOOP;
    decoder->switch_count -= opcode == SM4_SWITCH;
}

static void add_alternative(struct decoder *decoder, uint16_t opcode)
{
    struct open_block *block = innermost(decoder, opcode);
    if (block->has_alternative)
        task_reject(decoder->task, "this %s already has one", sm4_opcodes[opcode].mnemonic);
    block->has_alternative = true;
}

static int compare_words(const void *a, const void *b)
{
    uint32_t left = *(const uint32_t *)a, right = *(const uint32_t *)b;
    return (left > right) - (left < right);
}

static void close_switch(struct decoder *decoder)
{
    uint32_t first = innermost(decoder, SM4_SWITCH)->first_case;
    uint32_t *values = decoder->cases.items, end = decoder->cases.count;
    if (end > first)
        qsort(values + first, end - first, sizeof(*values), compare_words);
    for (uint32_t i = first + 1; i < end; i++) {
        if (values[i] == values[i - 1])
            task_reject(decoder->task, "the switch has case %u twice", values[i]);
    }
    decoder->cases.count = first;
    close_block(decoder, SM4_SWITCH);
}

/* At a case, default or endswitch. What stands between the switch and the first of them never
 * runs, and has no place in SPIR-V. */
static void check_switch_start(struct decoder *decoder, struct instruction *instruction,
                               uint32_t index)
{
    const struct open_block *block = innermost(decoder, SM4_SWITCH);
    if (block->has_alternative || block->first_case != decoder->cases.count ||
        block->start + 1 == index)
        return;
    task_forgive(decoder->task, "the instructions before the switch's first case never run");
    for (struct instruction *dead = instruction - (index - block->start - 1); dead < instruction;
         dead++) {
        if (sm4_opcodes[dead->opcode].kind < SM4_KIND_DCL)
            make_nop(dead, SM4_NOP);
    }
    while (decoder->calls.count &&
           decoder->calls.items[decoder->calls.count - 1].instruction > block->start)
        decoder->calls.count--;
}

void finish_routine(struct decoder *decoder, uint32_t end)
{
    if (decoder->depth)
        task_reject(decoder->task, "%s is never closed",
                    sm4_opcodes[decoder->blocks[decoder->depth - 1].opcode].mnemonic);
    if (decoder->has_linkage)
        *LIST_ADD(decoder->task, decoder->routines) =
            (struct routine){decoder->routine_start, decoder->routine_first_call, decoder->deepest};
    decoder->routine_start = end;
    decoder->routine_first_call = decoder->calls.count;
    decoder->deepest = 0;
}

static void start_phase(struct decoder *decoder, uint32_t phase, uint32_t index)
{
    const uint64_t point_only = FILE_BIT(FILE_OUTPUT_POINT_ID);
    const uint64_t fork_only = FILE_BIT(FILE_FORK_INSTANCE_ID);
    const uint64_t join_only = FILE_BIT(FILE_JOIN_INSTANCE_ID) | FILE_BIT(FILE_PATCH_CONSTANT);
    if (phase <= decoder->phase && phase < SM4_HS_FORK_PHASE)
        task_reject(decoder->task, "this cannot follow %s", sm4_opcodes[decoder->phase].mnemonic);
    if (phase < decoder->phase)
        task_forgive(decoder->task, "it follows a join phase, and runs after that");
    finish_routine(decoder, index);
    decoder->phase = phase;
    decoder->in_subroutine = false;
    if (phase == SM4_HS_FORK_PHASE)
        decoder->files_out_of_phase = point_only | join_only;
    else if (phase == SM4_HS_JOIN_PHASE)
        decoder->files_out_of_phase = point_only | fork_only;
    else
        decoder->files_out_of_phase = fork_only | join_only | FILE_BIT(FILE_OUTPUT_POINT);
}

static void check_hull_order(struct decoder *decoder, uint32_t opcode)
{
    uint32_t kind = sm4_opcodes[opcode].kind;
    if (!decoder->phase && opcode != SM4_HS_DECLS && kind != SM4_KIND_DATA)
        task_forgive(decoder->task, "a hull shader should start with hs_decls");
    bool is_phase = opcode >= SM4_HS_DECLS && opcode <= SM4_HS_JOIN_PHASE;
    if (decoder->phase == SM4_HS_DECLS && !is_phase && kind != SM4_KIND_DCL &&
        kind != SM4_KIND_DATA)
        task_forgive(decoder->task, "it stands before any phase, so it never runs");
}

void check_flow(struct decoder *decoder, struct instruction *instruction, uint32_t index)
{
    uint16_t opcode = instruction->opcode;
    if (decoder->stage_bit == SM4_IN_HS)
        check_hull_order(decoder, opcode);
    switch (opcode) {
    case SM4_IF:
    case SM4_LOOP:
    case SM4_SWITCH: open_block(decoder, opcode, index); break;
    case SM4_ELSE: add_alternative(decoder, SM4_IF); break;
    case SM4_ENDIF: close_block(decoder, SM4_IF); break;
    case SM4_ENDLOOP: close_block(decoder, SM4_LOOP); break;
    case SM4_CASE:
        check_switch_start(decoder, instruction, index);
        *LIST_ADD(decoder->task, decoder->cases) = instruction->sources[0].bits[0];
        break;
    case SM4_DEFAULT:
        check_switch_start(decoder, instruction, index);
        add_alternative(decoder, SM4_SWITCH);
        break;
    case SM4_ENDSWITCH:
        check_switch_start(decoder, instruction, index);
        close_switch(decoder);
        break;
    case SM4_BREAK:
    case SM4_BREAKC:
        if (!decoder->loop_count && !decoder->switch_count)
            task_reject(decoder->task, "no loop or switch is open");
        break;
    case SM4_CONTINUE:
    case SM4_CONTINUEC:
        if (!decoder->loop_count)
            task_reject(decoder->task, "no loop is open");
        break;
    case SM4_CALL:
    case SM4_CALLC:
    case SM4_FCALL:
        decoder->has_linkage = true;
        *LIST_ADD(decoder->task, decoder->calls) =
            (struct call_site){index, decoder->depth + (opcode != SM4_CALL)};
        break;
    case SM4_LABEL:
        decoder->has_linkage = true;
        finish_routine(decoder, index);
        decoder->in_subroutine = true;
        /* Any phase may call it. */
        decoder->files_out_of_phase = 0;
        break;
    case SM4_HS_DECLS:
    case SM4_HS_CONTROL_POINT_PHASE:
    case SM4_HS_FORK_PHASE:
    case SM4_HS_JOIN_PHASE: start_phase(decoder, opcode, index); break;
    default: break;
    }
}
