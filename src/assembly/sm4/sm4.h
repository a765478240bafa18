/* Shader models 4 and 5 as text. docs/assembly-sm4.md describes the syntax. */
#ifndef DXSPV_ASSEMBLY_SM4_SM4_H
#define DXSPV_ASSEMBLY_SM4_SM4_H

#include "assembly/lexer.h"

/* The lexer stands at the profile. */
void sm4_assemble(struct lexer *lexer, struct buffer *code);

void sm4_print_program(struct buffer *text, const struct program *program);
void sm4_print_instruction(struct buffer *text, const struct program *program,
                           const struct instruction *instruction);

#endif
