/* Assembly text as tokens, with comments dropped and macros expanded. */
#ifndef DXSPV_ASSEMBLY_LEXER_H
#define DXSPV_ASSEMBLY_LEXER_H

#include "assembly/number.h"
#include "assembly/text.h"

enum token_kind {
    TOKEN_END,
    TOKEN_WORD,   /* letters, digits and _, not starting with a digit: mad_sat, r0, xyz */
    TOKEN_NUMBER, /* unsigned. "vs.1.1" is the word vs and twice the number .1 */
    TOKEN_STRING, /* in double quotes, which `text` includes */
    TOKEN_SYMBOL, /* any other single character */
};

struct token {
    enum token_kind kind;
    const char *text; /* as typed, and not terminated */
    uint32_t length;
    bool starts_line; /* also true of TOKEN_END */
    bool after_space;
    struct text_location location;
};

/* For "%.*s". Long tokens are cut. */
#define TOKEN_TEXT(token) (int)min_u32((token)->length, 40), (token)->text

struct lexer {
    struct task *task;
    struct token token; /* the next one, not yet taken */
    struct preprocessor *preprocessor;
    const char *file;              /* the main one */
    struct blob text;              /* of that file, decoded */
    struct text_location reported; /* where the diagnostic under way points */
    LIST(struct text_mark) marks;
};

/* Reads the first token. */
void lexer_start(struct lexer *lexer, struct task *task, const struct text_source *source);

/* Returns the next token, and moves past it. */
struct token lexer_take(struct lexer *lexer);

/* If the next word is a macro's name and a suffix from its last underscore on, expands that macro
 * in its place, and gives the suffix. */
bool lexer_expand_stem(struct lexer *lexer, struct token *suffix);

/* Words match in any letter case. */
bool text_matches(const char *text, size_t length, const char *word);
bool token_is(const struct token *token, const char *word_or_symbol);
bool lexer_accept(struct lexer *lexer, const char *word_or_symbol);
void lexer_expect(struct lexer *lexer, const char *word_or_symbol);

/* These fail with "expected WHAT, found ...". */
struct token lexer_word(struct lexer *lexer, const char *what);
struct number lexer_number(struct lexer *lexer, const char *what); /* with an optional sign */
uint32_t lexer_unsigned(struct lexer *lexer, const char *what, uint32_t largest);
uint32_t lexer_integer(struct lexer *lexer, const char *what); /* INT32_MIN to UINT32_MAX */
_Noreturn void lexer_expected(struct lexer *lexer, const char *what);

/* Reads the one to four letters, of xyzw or rgba, that follow a '.'. Returns how many. */
uint32_t lexer_lanes(struct lexer *lexer, uint8_t lanes[4]);
/* The same for a part of a word. Returns 0 if it is anything else. */
uint32_t text_lanes(const char *text, size_t length, uint8_t lanes[4]);

_Noreturn void lexer_fail(struct lexer *lexer, const struct token *at, const char *format, ...)
    PRINTF_LIKE(3, 4);
void lexer_warn(struct lexer *lexer, const struct token *at, const char *format, ...)
    PRINTF_LIKE(3, 4);

/* For an error that is not DXSPV_ERROR_INVALID_SHADER: makes the task report at `at`. */
struct task *lexer_point_at(struct lexer *lexer, const struct token *at);

/* DXSPV_ERROR_LIMIT, with "past the limit of LIMIT WHAT". */
_Noreturn void lexer_fail_limit(struct lexer *lexer, const struct token *at, uint32_t limit,
                                const char *what);

/* Says that the bytecode from `offset` on comes from the statement at `at`, so that what
 * program_decode finds there is reported with a line and a column. */
void lexer_mark(struct lexer *lexer, uint32_t offset, const struct token *at);

#endif
