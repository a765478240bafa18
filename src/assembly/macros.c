#include "assembly/macros.h"

#include "assembly/scanner.h"

#define MAX_PARAMETERS 32
#define MAX_DEPTH 64
#define MAX_TOKENS (1 << 19)
#define MAX_NAME_LENGTH 255

/* A node of a tree that branches on the name's hash, two bits a level. */
struct macro {
    struct macro *children[4];
    struct token name;
    const struct definition *definition; /* NULL after #undef */
};

struct definition {
    bool takes_arguments;
    uint32_t parameter_count, length;
    struct body_token {
        struct token token;
        uint8_t parameter; /* from 1, or 0 */
        bool pasted;       /* it follows ## */
    } body[];
};

struct expansion {
    const struct macro *macro;
    const struct expansion *outer;
    uint32_t depth;
};

/* Unlike the assembler's words, macros have letter case. */
static bool same_text(const struct token *a, const struct token *b)
{
    return a->length == b->length && !memcmp(a->text, b->text, a->length);
}

static struct macro **find(struct macros *macros, const struct token *name)
{
    uint64_t hash = 0xcbf29ce484222325;
    for (uint32_t i = 0; i < name->length; i++)
        hash = (hash ^ (uint8_t)name->text[i]) * 0x9e3779b97f4a7c15;
    struct macro **place = &macros->root;
    for (; *place && !same_text(&(*place)->name, name); hash <<= 2)
        place = &(*place)->children[hash >> 62];
    return place;
}

static void count_token(struct macros *macros, const struct token *token)
{
    if (++macros->token_count > MAX_TOKENS)
        lexer_fail_limit(macros->lexer, token, MAX_TOKENS, "tokens from macros");
    if (token->length > MAX_NAME_LENGTH)
        lexer_fail_limit(macros->lexer, token, MAX_NAME_LENGTH, "characters in a macro's token");
}

/* Defining. */

/* `token` is the '('. Returns what follows the ')'. */
static const struct token *read_parameters(struct macros *macros, const struct token *token,
                                           uint32_t *count)
{
    if (token_is(token + 1, ")"))
        return token + 2;
    do {
        if ((++token)->kind != TOKEN_WORD)
            lexer_fail(macros->lexer, token, "expected a parameter's name");
        if (++*count > MAX_PARAMETERS)
            lexer_fail_limit(macros->lexer, token, MAX_PARAMETERS, "parameters");
    } while (token_is(++token, ","));
    if (!token_is(token, ")"))
        lexer_fail(macros->lexer, token, "expected ',' or ')' after a parameter");
    return token + 1;
}

void macros_define(struct macros *macros, const struct token *tokens)
{
    struct task *task = macros->lexer->task;
    const struct token *name = tokens, *body = tokens + 1;
    if (name->kind != TOKEN_WORD)
        lexer_fail(macros->lexer, name, "expected a macro's name");
    count_token(macros, name);

    bool takes_arguments = token_is(body, "(") && !body->after_space;
    uint32_t parameter_count = 0;
    if (takes_arguments)
        body = read_parameters(macros, body, &parameter_count);
    size_t length = 0;
    while (body[length].kind != TOKEN_END)
        count_token(macros, &body[length++]);

    struct definition *definition =
        task_allocate(task, 1, sizeof(*definition) + length * sizeof(definition->body[0]));
    *definition = (struct definition){takes_arguments, parameter_count};
    for (const struct token *token = body; token->kind != TOKEN_END; token++) {
        bool pasted = token > body && token_is(token, "#") && token_is(token + 1, "#") &&
                      token[2].kind != TOKEN_END;
        token += pasted ? 2 : 0;
        uint32_t parameter = parameter_count;
        while (parameter && !same_text(token, name + (size_t)parameter * 2))
            parameter--;
        definition->body[definition->length++] =
            (struct body_token){*token, (uint8_t)parameter, pasted};
    }

    struct macro **place = find(macros, name);
    if (!*place) {
        *place = task_allocate_zeroed(task, 1, sizeof(**place));
        (*place)->name = *name;
    }
    (*place)->definition = definition;
}

void macros_undefine(struct macros *macros, const struct token *name)
{
    struct macro *macro = *find(macros, name);
    if (macro)
        macro->definition = NULL;
}

bool macros_is_defined(struct macros *macros, const struct token *name)
{
    const struct macro *macro = *find(macros, name);
    return macro && macro->definition;
}

/* Expanding. */

static struct macro_token take(struct macros *macros)
{
    if (macros->pending.count)
        return macros->pending.items[--macros->pending.count];
    return (struct macro_token){macros->read(macros->user)};
}

static void push(struct macros *macros, struct macro_token token)
{
    *LIST_ADD(macros->lexer->task, macros->pending) = token;
}

/* Reads up to the ')'. Argument n lies in macros->arguments from ends[n - 1] to ends[n]. */
static void read_arguments(struct macros *macros, const struct token *name, uint32_t expected,
                           uint32_t ends[MAX_PARAMETERS + 1])
{
    uint32_t count = 0, depth = 0;
    macros->arguments.count = 0;
    for (bool is_last = false; !is_last;) {
        struct macro_token next = take(macros);
        if (next.token.kind == TOKEN_END)
            lexer_fail(macros->lexer, name, "the arguments of %.*s do not end", TOKEN_TEXT(name));
        is_last = !depth && token_is(&next.token, ")");
        if (is_last || (!depth && token_is(&next.token, ","))) {
            if (++count <= expected)
                ends[count] = macros->arguments.count;
            continue;
        }
        depth += token_is(&next.token, "(");
        depth -= token_is(&next.token, ")");
        count_token(macros, &next.token);
        next.token.starts_line = false;
        *LIST_ADD(macros->lexer->task, macros->arguments) = next;
    }
    if (count != expected && (expected || count > 1 || macros->arguments.count))
        lexer_fail(macros->lexer, name, "%.*s takes %u argument%s", TOKEN_TEXT(name), expected,
                   expected == 1 ? "" : "s");
}

/* Joins a token to the one that was pushed before it, which follows it in the text. */
static void paste(struct macros *macros, const struct token *left)
{
    struct token *right = &macros->pending.items[macros->pending.count - 1].token;
    struct buffer text = {.task = macros->lexer->task};
    buffer_print(&text, "%.*s%.*s", (int)left->length, left->text, (int)right->length, right->text);
    struct scanner scanner = scanner_start((struct blob){text.data, text.size}, NULL);
    struct token joined = scanner_next(&scanner);
    if (joined.length != text.size)
        lexer_fail(macros->lexer, left, "## gives '%.40s', which is not one token", text.data);
    joined.starts_line = false;
    joined.after_space = left->after_space;
    joined.location = left->location;
    count_token(macros, &joined);
    *right = joined;
}

/* Pushes the body backwards, so that its first token comes next. */
static void substitute(struct macros *macros, const struct token *name,
                       const struct definition *definition, const struct expansion *expansion,
                       const uint32_t *ends)
{
    uint32_t before = macros->pending.count;
    bool joins = false;
    for (uint32_t i = definition->length; i--;) {
        const struct body_token *part = &definition->body[i];
        struct macro_token own = {part->token, expansion};
        own.token.location = name->location;
        count_token(macros, &own.token);
        uint32_t first = part->parameter ? ends[part->parameter - 1] : 0;
        uint32_t end = part->parameter ? ends[part->parameter] : 1;
        for (uint32_t j = end; j-- > first; joins = false) {
            struct macro_token token = part->parameter ? macros->arguments.items[j] : own;
            count_token(macros, &token.token);
            if (j == first)
                token.token.after_space = own.token.after_space;
            if (joins)
                paste(macros, &token.token);
            else
                push(macros, token);
        }
        joins = part->pasted && (joins || first < end);
    }
    if (macros->pending.count > before) {
        struct token *first = &macros->pending.items[macros->pending.count - 1].token;
        first->starts_line = name->starts_line;
        first->after_space = name->after_space;
    }
}

static bool came_from(const struct macro_token *token, const struct macro *macro)
{
    const struct expansion *expansion = token->origin;
    while (expansion && expansion->macro != macro)
        expansion = expansion->outer;
    return expansion;
}

static bool expand(struct macros *macros, const struct macro_token *name)
{
    const struct macro *macro = name->token.kind == TOKEN_WORD ? *find(macros, &name->token) : NULL;
    if (!macro || !macro->definition || came_from(name, macro))
        return false;

    const struct definition *definition = macro->definition;
    uint32_t ends[MAX_PARAMETERS + 1] = {0};
    if (definition->takes_arguments) {
        struct macro_token next = take(macros);
        if (!token_is(&next.token, "(") || came_from(&next, macro)) {
            push(macros, next);
            return false;
        }
        read_arguments(macros, &name->token, definition->parameter_count, ends);
    }
    count_token(macros, &name->token);
    struct expansion *expansion = task_allocate(macros->lexer->task, 1, sizeof(*expansion));
    *expansion =
        (struct expansion){macro, name->origin, name->origin ? name->origin->depth + 1 : 1};
    if (expansion->depth > MAX_DEPTH)
        lexer_fail_limit(macros->lexer, &name->token, MAX_DEPTH, "levels of macros");
    substitute(macros, &name->token, definition, expansion, ends);
    return true;
}

struct token macros_next(struct macros *macros)
{
    struct macro_token next;
    do
        next = take(macros);
    while (expand(macros, &next));
    return next.token;
}

struct token macros_next_unexpanded(struct macros *macros)
{
    return take(macros).token;
}
