#include "assembly/lexer.h"

#include "assembly/preprocessor.h"

#include <stdarg.h>
#include <stdio.h>

#define MESSAGE_SIZE 256

struct task *lexer_point_at(struct lexer *lexer, const struct token *at)
{
    lexer->reported = at->location;
    task_locate(lexer->task, DXSPV_NONE, NULL);
    return lexer->task;
}

void lexer_fail(struct lexer *lexer, const struct token *at, const char *format, ...)
{
    char message[MESSAGE_SIZE];
    va_list values;
    va_start(values, format);
    vsnprintf(message, sizeof(message), format, values);
    va_end(values);
    task_reject(lexer_point_at(lexer, at), "%s", message);
}

void lexer_warn(struct lexer *lexer, const struct token *at, const char *format, ...)
{
    char message[MESSAGE_SIZE];
    va_list values;
    va_start(values, format);
    vsnprintf(message, sizeof(message), format, values);
    va_end(values);
    task_warn(lexer_point_at(lexer, at), "%s", message);
}

void lexer_fail_limit(struct lexer *lexer, const struct token *at, uint32_t limit, const char *what)
{
    task_fail(lexer_point_at(lexer, at), DXSPV_ERROR_LIMIT, "past the limit of %u %s", limit, what);
}

void lexer_mark(struct lexer *lexer, uint32_t offset, const struct token *at)
{
    *LIST_ADD(lexer->task, lexer->marks) = (struct text_mark){offset, at->location};
    lexer->reported = at->location;
}

static void read_token(struct lexer *lexer)
{
    struct token *token = &lexer->token;
    *token = preprocessor_next(lexer->preprocessor);
    /* fxc can start each line with its number and its offset, as in "12 0x000001a4: ". */
    if (token->kind == TOKEN_NUMBER && token->starts_line) {
        size_t length = strspn(token->text, "0123456789abcdefABCDEFx ");
        if (token->text[length] == ':') {
            while (token->kind == TOKEN_NUMBER)
                *token = preprocessor_next(lexer->preprocessor);
            if (token_is(token, ":"))
                *token = preprocessor_next(lexer->preprocessor);
            token->starts_line = true;
        }
    }
    if (token->kind != TOKEN_SYMBOL)
        return;
    if (token->text[0] == '"')
        lexer_fail(lexer, token, "this string does not end");
    if (token->text[0] & 0x80)
        lexer_fail(lexer, token, "a character beyond ASCII can stand only in a comment");
    if (token->text[0] < ' ')
        lexer_fail(lexer, token, "unexpected control character 0x%02x", token->text[0]);
}

void lexer_start(struct lexer *lexer, struct task *task, const struct text_source *source)
{
    const char *file = source->name ? source->name : "<text>";
    *lexer = (struct lexer){.task = task, .file = file, .reported = {file}};
    lexer->preprocessor = preprocessor_start(lexer, source);
    read_token(lexer);
}

struct token lexer_take(struct lexer *lexer)
{
    struct token token = lexer->token;
    if (token.kind != TOKEN_END)
        read_token(lexer);
    return token;
}

bool lexer_expand_stem(struct lexer *lexer, struct token *suffix)
{
    struct token word = lexer->token, stem = word;
    if (word.kind != TOKEN_WORD)
        return false;
    do
        stem.length--;
    while (stem.length && word.text[stem.length] != '_');
    if (!preprocessor_insert_macro(lexer->preprocessor, &stem))
        return false;
    *suffix = word;
    suffix->text += stem.length;
    suffix->length -= stem.length;
    read_token(lexer);
    return true;
}

bool text_matches(const char *text, size_t length, const char *word)
{
    for (size_t i = 0; i < length; i++) {
        if (!word[i] || ascii_lower(text[i]) != ascii_lower(word[i]))
            return false;
    }
    return !word[length];
}

bool token_is(const struct token *token, const char *word_or_symbol)
{
    return text_matches(token->text, token->length, word_or_symbol);
}

bool lexer_accept(struct lexer *lexer, const char *word_or_symbol)
{
    if (!token_is(&lexer->token, word_or_symbol))
        return false;
    lexer_take(lexer);
    return true;
}

void lexer_expected(struct lexer *lexer, const char *what)
{
    const struct token *token = &lexer->token;
    if (token->kind == TOKEN_END)
        lexer_fail(lexer, token, "expected %s, found the end of the text", what);
    lexer_fail(lexer, token, "expected %s, found '%.*s'", what, TOKEN_TEXT(token));
}

void lexer_expect(struct lexer *lexer, const char *word_or_symbol)
{
    if (lexer_accept(lexer, word_or_symbol))
        return;
    char what[64];
    snprintf(what, sizeof(what), "'%s'", word_or_symbol);
    lexer_expected(lexer, what);
}

struct token lexer_word(struct lexer *lexer, const char *what)
{
    if (lexer->token.kind != TOKEN_WORD)
        lexer_expected(lexer, what);
    return lexer_take(lexer);
}

struct number lexer_number(struct lexer *lexer, const char *what)
{
    /* A macro's value is often in parentheses, and may bring a sign of its own. */
    bool negative = false;
    uint32_t depth = 0;
    for (;;) {
        if (lexer_accept(lexer, "-"))
            negative = !negative;
        else if (lexer_accept(lexer, "("))
            depth++;
        else if (!lexer_accept(lexer, "+"))
            break;
    }
    struct number number;
    size_t length = number_parse(lexer->token.text, &number);
    if (!length || length != lexer->token.length)
        lexer_expected(lexer, what);
    lexer_take(lexer);
    while (depth--)
        lexer_expect(lexer, ")");
    if (negative)
        number_negate(&number);
    return number;
}

static uint32_t read_whole_number(struct lexer *lexer, const char *what, uint32_t most_negative,
                                  uint32_t largest)
{
    struct token first = lexer->token;
    struct number number = lexer_number(lexer, what);
    if (number.form == NUMBER_REAL)
        lexer_fail(lexer, &first, "%s must be a whole number", what);
    if (number.magnitude > (number.negative ? most_negative : largest))
        lexer_fail(lexer, &first, "%s must be from %s%u to %u", what, most_negative ? "-" : "",
                   most_negative, largest);
    return number.negative ? 0 - (uint32_t)number.magnitude : (uint32_t)number.magnitude;
}

uint32_t lexer_unsigned(struct lexer *lexer, const char *what, uint32_t largest)
{
    return read_whole_number(lexer, what, 0, largest);
}

uint32_t lexer_integer(struct lexer *lexer, const char *what)
{
    return read_whole_number(lexer, what, 0x80000000, UINT32_MAX);
}

uint32_t text_lanes(const char *text, size_t length, uint8_t lanes[4])
{
    static const char letters[] = "xyzwrgba";
    if (length > 4)
        return 0;
    for (size_t i = 0; i < length; i++) {
        const char *letter = memchr(letters, ascii_lower(text[i]), sizeof(letters) - 1);
        if (!letter)
            return 0;
        lanes[i] = (uint8_t)((letter - letters) % 4);
    }
    return (uint32_t)length;
}

uint32_t lexer_lanes(struct lexer *lexer, uint8_t lanes[4])
{
    uint32_t count = text_lanes(lexer->token.text, lexer->token.length, lanes);
    if (!count)
        lexer_expected(lexer, "one to four of xyzw or rgba");
    lexer_take(lexer);
    return count;
}
