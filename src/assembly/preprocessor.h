/* The directives of C's preprocessor, on the assembler's tokens.
 *
 * A C preprocessor would not do: it knows neither ';' comments nor UTF-16, and sets no limits on
 * what untrusted text can make it do. */
#ifndef DXSPV_ASSEMBLY_PREPROCESSOR_H
#define DXSPV_ASSEMBLY_PREPROCESSOR_H

#include "assembly/lexer.h"

/* Sets lexer->text. Errors are reported through the lexer. */
struct preprocessor *preprocessor_start(struct lexer *lexer, const struct text_source *source);

struct token preprocessor_next(struct preprocessor *preprocessor);

/* If `name` is a macro's, makes it the next token. */
bool preprocessor_insert_macro(struct preprocessor *preprocessor, const struct token *name);

#endif
