/* The rules of ps_1_x that span instructions: co-issue, phases, stages and the texm3x* groups. */
#include "bytecode/sm1/sm1.h"

/* A matrix has an instruction for each row, at consecutive stages: pads, then one that ends it. */
static void check_matrix(struct task *task, const struct instruction *last, uint32_t earlier_count)
{
    uint32_t pad_count = sm1_pad_count(last->opcode), stage = last->destinations->index[0];
    uint32_t pad = pad_count == 1 ? SM1_TEXM3X2PAD : SM1_TEXM3X3PAD;
    if (stage < pad_count)
        task_reject(task, "the matrix's first row would lie before t0");
    for (uint32_t back = 1; back <= pad_count; back++) {
        if (back > earlier_count || (last - back)->opcode != pad ||
            (last - back)->destinations->index[0] != stage - back)
            task_forgive(task, "the pad for t%u does not stand before it", stage - back);
    }
}

static void check_stage(struct task *task, const struct sm1_form *form,
                        const struct instruction *instruction)
{
    uint32_t stage = instruction->destinations->index[0];
    if (stage >= SM1_TEXTURE_STAGES && (form->opcode == SM1_TEX || form->opcode == SM1_BEM))
        task_reject(task, "there is no texture stage %u", stage);
    if (form->shape[1] == ROLE_EARLIER_STAGE && instruction->sources->file == FILE_TEXTURE &&
        instruction->sources->index[0] >= stage)
        task_forgive(task, "its source is no stage before t%u", stage);
}

void sm1_check_sequences(struct task *task, const struct program *program,
                         struct instruction *instructions)
{
    uint32_t group = sm1_program_profile(program)->group;
    bool may_pair = false, had_phase = false;
    for (uint32_t i = 0; i < program->instruction_count; i++) {
        struct instruction *instruction = &instructions[i];
        const struct sm1_form *form = sm1_form_in(instruction->opcode, group);
        task_locate(task, instruction->offset, form->mnemonic);

        bool is_arithmetic = form->kind == KIND_ARITHMETIC && form->opcode != SM1_NOP;
        if (instruction->coissued && !(may_pair && is_arithmetic)) {
            task_forgive(
                task, "it is not the second of two arithmetic instructions, so it runs on its own");
            instruction->coissued = false;
        }
        may_pair = is_arithmetic && !instruction->coissued;

        if (form->opcode == SM1_PHASE && had_phase)
            task_forgive(task, "there should be only one phase marker");
        had_phase |= form->opcode == SM1_PHASE;

        if (instruction->destination_count)
            check_stage(task, form, instruction);
        if (sm1_pad_count(form->opcode))
            check_matrix(task, instruction, i);
    }
}
