#include "assembly/expression.h"

#define UNARY 11

/* X(name, symbol, precedence, result). Sums and products wrap, and so never overflow. */
/* clang-format off */
#define OPERATORS(X)                                              \
    X(OPEN,          "(",  0,     b)                              \
    X(OR,            "||", 1,     a || b)                         \
    X(AND,           "&&", 2,     a && b)                         \
    X(EQUAL,         "==", 6,     a == b)                         \
    X(NOT_EQUAL,     "!=", 6,     a != b)                         \
    X(LESS_EQUAL,    "<=", 7,     a <= b)                         \
    X(GREATER_EQUAL, ">=", 7,     a >= b)                         \
    X(SHIFT_LEFT,    "<<", 8,     (uint64_t)a << (b & 63))        \
    X(SHIFT_RIGHT,   ">>", 8,     a >> (b & 63))                  \
    X(BIT_OR,        "|",  3,     a | b)                          \
    X(BIT_XOR,       "^",  4,     a ^ b)                          \
    X(BIT_AND,       "&",  5,     a & b)                          \
    X(LESS,          "<",  7,     a < b)                          \
    X(GREATER,       ">",  7,     a > b)                          \
    X(ADD,           "+",  9,     (uint64_t)a + (uint64_t)b)      \
    X(SUBTRACT,      "-",  9,     (uint64_t)a - (uint64_t)b)      \
    X(MULTIPLY,      "*",  10,    (uint64_t)a * (uint64_t)b)      \
    X(DIVIDE,        "/",  10,    a / b)                          \
    X(REMAINDER,     "%",  10,    a % b)                          \
    X(PLUS,          "+",  UNARY, +b)                             \
    X(NEGATE,        "-",  UNARY, 0 - (uint64_t)b)                \
    X(NOT,           "!",  UNARY, !b)                             \
    X(BIT_NOT,       "~",  UNARY, ~b)
/* clang-format on */

#define NAME(name, ...) name,
enum {
    OPERATORS(NAME)
};

#define ROW(name, symbol, precedence, result) {symbol, precedence},
static const struct {
    char symbol[3];
    uint8_t precedence;
} operators[] = {OPERATORS(ROW)};

static int64_t apply(uint32_t operation, int64_t a, int64_t b)
{
#define CASE(name, symbol, precedence, result) \
    case name: return (int64_t)(result);
    switch (operation) {
        OPERATORS(CASE)
    default: return 0;
    }
}

/* Applies the waiting operators that bind at least as tightly as `precedence`. */
static void reduce(struct expression *expression, uint32_t precedence, const struct token *at)
{
    while (expression->operator_count) {
        uint32_t operation = expression->operators[expression->operator_count - 1];
        if (operators[operation].precedence < precedence)
            return;
        expression->operator_count--;
        int64_t b = expression->values[--expression->value_count];
        bool is_unary = operators[operation].precedence == UNARY;
        int64_t a = is_unary ? 0 : expression->values[--expression->value_count];
        if ((operation == DIVIDE || operation == REMAINDER) && (!b || a == INT64_MIN))
            lexer_fail(expression->lexer, at, "this division has no result");
        expression->values[expression->value_count++] = apply(operation, a, b);
    }
}

static _Noreturn void reject_token(const struct expression *expression, const struct token *token)
{
    lexer_fail(expression->lexer, token, "expected %s, found '%.*s'",
               expression->after_value ? "an operator" : "a whole number", TOKEN_TEXT(token));
}

void expression_add_value(struct expression *expression, const struct token *at, int64_t value)
{
    if (expression->after_value)
        reject_token(expression, at);
    expression->values[expression->value_count++] = value;
    expression->after_value = true;
}

static bool is_operator(uint32_t operation, const struct token *token, const struct token *next)
{
    const char *symbol = operators[operation].symbol;
    return token->text[0] == symbol[0] &&
           (!symbol[1] || (!next->after_space && token_is(next, symbol + 1)));
}

bool expression_add(struct expression *expression, const struct token *token,
                    const struct token *next)
{
    struct number number;
    if (token->kind == TOKEN_NUMBER && number_parse(token->text, &number) &&
        number.form != NUMBER_REAL && number.magnitude <= INT64_MAX) {
        expression_add_value(expression, token, (int64_t)number.magnitude);
        return false;
    }
    if (expression->after_value && token_is(token, ")")) {
        reduce(expression, 1, token);
        if (!expression->operator_count)
            reject_token(expression, token);
        expression->operator_count--;
        return false;
    }
    for (uint32_t i = 0; token->kind == TOKEN_SYMBOL && i < COUNT_OF(operators); i++) {
        bool is_prefix = i == OPEN || operators[i].precedence == UNARY;
        if (is_prefix == expression->after_value || !is_operator(i, token, next))
            continue;
        if (!is_prefix)
            reduce(expression, operators[i].precedence, token);
        if (expression->operator_count == EXPRESSION_MAX_DEPTH)
            lexer_fail_limit(expression->lexer, token, EXPRESSION_MAX_DEPTH,
                             "levels in an expression");
        expression->operators[expression->operator_count++] = (uint8_t)i;
        expression->after_value = false;
        return operators[i].symbol[1] != 0;
    }
    reject_token(expression, token);
}

int64_t expression_finish(struct expression *expression, const struct token *end)
{
    if (!expression->after_value)
        lexer_fail(expression->lexer, end, "the expression lacks a number");
    reduce(expression, 1, end);
    if (expression->operator_count)
        lexer_fail(expression->lexer, end, "the expression lacks a ')'");
    return expression->values[0];
}
