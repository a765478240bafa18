/* C's integer expressions, for #if and for register numbers. */
#ifndef DXSPV_ASSEMBLY_EXPRESSION_H
#define DXSPV_ASSEMBLY_EXPRESSION_H

#include "assembly/lexer.h"

#define EXPRESSION_MAX_DEPTH 64

/* Start with {.lexer = lexer}, and add the tokens one by one. */
struct expression {
    struct lexer *lexer;
    bool after_value;
    uint32_t value_count, operator_count;
    int64_t values[EXPRESSION_MAX_DEPTH + 1];
    uint8_t operators[EXPRESSION_MAX_DEPTH];
};

/* A number or a symbol. Operators of two characters take two tokens: this returns true if it has
 * used `next` as well. */
bool expression_add(struct expression *expression, const struct token *token,
                    const struct token *next);

/* A value that the caller has worked out from the tokens at `at`. */
void expression_add_value(struct expression *expression, const struct token *at, int64_t value);

/* Errors point at `end`. */
int64_t expression_finish(struct expression *expression, const struct token *end);

#endif
