/* What #define makes, and its expansion. */
#ifndef DXSPV_ASSEMBLY_MACROS_H
#define DXSPV_ASSEMBLY_MACROS_H

#include "assembly/lexer.h"

/* A token, with the expansions that it came out of. It cannot start any of those again. */
struct macro_token {
    struct token token;
    const struct expansion *origin;
};

/* Set the first three fields, and zero the rest. */
struct macros {
    struct lexer *lexer;
    /* Gives the next token of the text itself. */
    struct token (*read)(void *user);
    void *user;

    struct macro *root;
    LIST(struct macro_token) pending; /* the last comes next */
    LIST(struct macro_token) arguments;
    uint32_t token_count; /* that definitions and expansions have made */
};

/* `tokens` is the rest of a #define's line, which ends with a TOKEN_END. */
void macros_define(struct macros *macros, const struct token *tokens);
void macros_undefine(struct macros *macros, const struct token *name);
bool macros_is_defined(struct macros *macros, const struct token *name);

/* The next token that is no macro. */
struct token macros_next(struct macros *macros);
/* The next token, whatever it is. */
struct token macros_next_unexpanded(struct macros *macros);

#endif
