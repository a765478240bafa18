/* The decoder of shader models 1 to 3. */
#ifndef DXSPV_BYTECODE_SM1_SM1_H
#define DXSPV_BYTECODE_SM1_SM1_H

#include "bytecode/sm1/profiles.h"

/* `program` is zeroed, and `code` starts with the profile's version token. */
void sm1_decode(struct task *task, const struct sm1_profile *profile, const uint8_t *code,
                uint32_t size, struct program *program);

/* How many tokens follow an instruction's first. Only in shader model 1 does that take its form. */
static inline uint32_t sm1_instruction_length(const struct sm1_profile *profile, uint32_t token,
                                              const struct sm1_form *form)
{
    return profile->group & SM_2_UP ? token >> SM1_LENGTH_SHIFT & SM1_LENGTH_LIMIT
                                    : form->operand_count + sm1_literal_count(form->opcode);
}

/* The same for any first token, a comment's too. DXSPV_NONE if the form is needed and the profile
 * has none. */
static inline uint32_t sm1_length(const struct sm1_profile *profile, uint32_t token)
{
    uint32_t opcode = token & 0xffff;
    if (opcode == SM1_COMMENT)
        return token >> 16 & 0x7fff;
    const struct sm1_form *form = NULL;
    if (!(profile->group & SM_2_UP) && !(form = sm1_form_in(opcode, profile->group)))
        return DXSPV_NONE;
    return sm1_instruction_length(profile, token, form);
}

static inline const struct sm1_form *sm1_instruction_form(const struct program *program,
                                                          const struct instruction *instruction)
{
    return sm1_form_in(instruction->opcode, sm1_program_profile(program)->group);
}

/* The parts of sm1_decode. */

/* Checks blocks and calls, and fills in program->labels. `instructions` are the program's. */
void sm1_check_flow(struct task *task, struct program *program, struct instruction *instructions);

/* Checks only how deeply the first `count` instructions nest, which must start within `code`. */
void sm1_check_depth_early(struct task *task, const struct sm1_profile *profile,
                           const uint8_t *code, size_t count);

/* Checks the rules of ps_1_x that span instructions. */
void sm1_check_sequences(struct task *task, const struct program *program,
                         struct instruction *instructions);

/* `table` is what follows "CTAB" in a comment. */
void sm1_read_constant_table(struct task *task, const uint8_t *table, uint32_t size,
                             struct program *program);

/* Points the task's diagnostics at an instruction. */
static inline void sm1_locate(struct task *task, const struct program *program,
                              const struct instruction *instruction)
{
    task_locate(task, instruction->offset, sm1_instruction_form(program, instruction)->mnemonic);
}

#endif
