/* What the two halves of the token decoder share. */
#ifndef DXSPV_BYTECODE_SM1_DECODER_H
#define DXSPV_BYTECODE_SM1_DECODER_H

#include "bytecode/sm1/sm1.h"

struct decoder {
    struct task *task;
    const struct sm1_profile *profile;
    struct program *program;
    const uint8_t *next, *end; /* of the instruction's tokens */
    struct operand *operands;  /* those not yet used */
    bool has_flow, has_table;
    bool has_no_effect; /* the instruction under way, which then becomes a nop */
};

static inline uint32_t read_token(struct decoder *decoder)
{
    if (decoder->next == decoder->end)
        task_reject(decoder->task, "its length leaves no room for its operands");
    decoder->next += 4;
    return load_u32(decoder->next - 4);
}

/* Reads the instruction's destination, predicate and sources. `token` is its first. */
void sm1_read_operands(struct decoder *decoder, uint32_t token, const struct sm1_form *form,
                       struct instruction *instruction);

/* Checks that the rows after a matrix's first exist too, and counts them. */
void sm1_count_rows(struct decoder *decoder, const struct operand *matrix, uint32_t rows);

#endif
