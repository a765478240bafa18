/* Assembly text of shader models 1 to 3. */
#ifndef DXSPV_ASSEMBLY_SM1_SM1_H
#define DXSPV_ASSEMBLY_SM1_SM1_H

#include "assembly/lexer.h"

/* The lexer is at the version. `unchecked` lets in the instructions of other profiles. */
void sm1_assemble(struct lexer *lexer, struct buffer *code, bool unchecked);

void sm1_print_program(struct buffer *text, const struct program *program);
void sm1_print_instruction(struct buffer *text, const struct program *program,
                           const struct instruction *instruction);

#endif
