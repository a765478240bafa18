#include "assembly/preprocessor.h"

#include "assembly/expression.h"
#include "assembly/macros.h"
#include "assembly/scanner.h"

#define MAX_INCLUDE_DEPTH 32
#define MAX_INCLUDES 1024
#define MAX_DIRECTIVE_TOKENS 65536

struct file {
    struct scanner scanner;
    struct token next;
};

/* An #if that is open. */
struct condition {
    struct token start;
    bool active, was_taken, had_else;
};

struct preprocessor {
    struct lexer *lexer;
    const struct text_source *source;
    struct macros macros;
    struct file files[MAX_INCLUDE_DEPTH + 1];
    uint32_t depth; /* the index of the file being read */
    uint32_t include_count;
    size_t room; /* bytes that more files may have */
    LIST(const char *) read_once;
    struct condition conditions[PROGRAM_MAX_NESTING];
    uint32_t condition_count;
    /* The rest of the directive's line, with a TOKEN_END. */
    LIST(struct token) line;
    uint32_t line_position;
};

static void open_file(struct preprocessor *preprocessor, struct blob text, const char *name)
{
    struct file *file = &preprocessor->files[preprocessor->depth];
    file->scanner = scanner_start(text, name);
    file->next = scanner_next(&file->scanner);
}

static struct token take_raw(struct preprocessor *preprocessor)
{
    struct file *file = &preprocessor->files[preprocessor->depth];
    struct token token = file->next;
    if (token_is(&token, "/*"))
        lexer_fail(preprocessor->lexer, &token, "this comment does not end");
    file->next = scanner_next(&file->scanner);
    return token;
}

static void read_line(struct preprocessor *preprocessor, const struct token *hash)
{
    struct task *task = preprocessor->lexer->task;
    struct token end = {TOKEN_END, "", 0, true, true, hash->location};
    preprocessor->line.count = 0;
    while (!preprocessor->files[preprocessor->depth].next.starts_line) {
        if (preprocessor->line.count == MAX_DIRECTIVE_TOKENS)
            lexer_fail_limit(preprocessor->lexer, hash, MAX_DIRECTIVE_TOKENS,
                             "tokens in a directive");
        struct token token = take_raw(preprocessor);
        *LIST_ADD(task, preprocessor->line) = token;
    }
    *LIST_ADD(task, preprocessor->line) = end;
}

/* Conditions. */

static bool is_active(const struct preprocessor *preprocessor)
{
    uint32_t count = preprocessor->condition_count;
    return !count || preprocessor->conditions[count - 1].active;
}

static struct token read_from_line(void *user)
{
    struct preprocessor *preprocessor = user;
    struct token token = preprocessor->line.items[preprocessor->line_position];
    preprocessor->line_position += token.kind != TOKEN_END;
    return token;
}

static bool is_defined(struct macros *macros, const struct token *name)
{
    if (name->kind != TOKEN_WORD)
        lexer_fail(macros->lexer, name, "expected a macro's name");
    return macros_is_defined(macros, name);
}

static bool read_defined(struct macros *macros)
{
    struct token name = macros_next_unexpanded(macros);
    if (!token_is(&name, "("))
        return is_defined(macros, &name);
    name = macros_next_unexpanded(macros);
    struct token close = macros_next_unexpanded(macros);
    if (!token_is(&close, ")"))
        lexer_fail(macros->lexer, &close, "expected ')' after the macro's name");
    return is_defined(macros, &name);
}

static bool evaluate_line(struct preprocessor *preprocessor)
{
    /* The same macros over other tokens: this may be amid the arguments of an expansion. */
    struct macros macros = {preprocessor->lexer, read_from_line, preprocessor,
                            preprocessor->macros.root,
                            .token_count = preprocessor->macros.token_count};
    struct expression expression = {.lexer = preprocessor->lexer};
    preprocessor->line_position = 1;
    struct token token = macros_next(&macros);
    while (token.kind != TOKEN_END) {
        if (token.kind == TOKEN_WORD) {
            expression_add_value(&expression, &token,
                                 token_is(&token, "defined") && read_defined(&macros));
            token = macros_next(&macros);
        } else {
            struct token next = macros_next(&macros);
            token = expression_add(&expression, &token, &next) ? macros_next(&macros) : next;
        }
    }
    preprocessor->macros.token_count = macros.token_count;
    return expression_finish(&expression, &token) != 0;
}

static void open_condition(struct preprocessor *preprocessor, const struct token *name)
{
    if (preprocessor->condition_count == PROGRAM_MAX_NESTING)
        lexer_fail_limit(preprocessor->lexer, name, PROGRAM_MAX_NESTING, "levels of #if");
    struct condition condition = {*name, .was_taken = true};
    if (is_active(preprocessor)) {
        condition.active = token_is(name, "if") ? evaluate_line(preprocessor)
                                                : is_defined(&preprocessor->macros, name + 1) ==
                                                      token_is(name, "ifdef");
        condition.was_taken = condition.active;
    }
    preprocessor->conditions[preprocessor->condition_count++] = condition;
}

static void continue_condition(struct preprocessor *preprocessor, const struct token *name)
{
    if (!preprocessor->condition_count)
        lexer_fail(preprocessor->lexer, name, "#%.*s has no #if", TOKEN_TEXT(name));
    if (token_is(name, "endif")) {
        preprocessor->condition_count--;
        return;
    }
    struct condition *condition = &preprocessor->conditions[preprocessor->condition_count - 1];
    if (condition->had_else)
        lexer_fail(preprocessor->lexer, name, "#%.*s follows #else", TOKEN_TEXT(name));
    condition->had_else = token_is(name, "else");
    condition->active =
        !condition->was_taken && (condition->had_else || evaluate_line(preprocessor));
    condition->was_taken |= condition->active;
}

/* Files. */

static struct blob included_name(const struct preprocessor *preprocessor, const struct token *first)
{
    const struct token *last = first;
    while (token_is(first, "<") && last->kind != TOKEN_END && !token_is(last, ">"))
        last++;
    if (first->kind != TOKEN_STRING && (first == last || last->kind == TOKEN_END))
        lexer_fail(preprocessor->lexer, first, "expected a file's name in \"\" or <>");
    return (struct blob){first->text + 1, (size_t)(last->text + last->length - first->text) - 2};
}

static const char *copy_text(struct task *task, const char *text, size_t size)
{
    return memcpy(task_allocate_zeroed(task, size + 1, 1), text, size);
}

/* All text counts towards one limit. */
static void take_room(struct preprocessor *preprocessor, const struct token *at, size_t size)
{
    if (size > preprocessor->room)
        lexer_fail_limit(preprocessor->lexer, at, DXSPV_MAX_SHADER_SIZE >> 20, "MiB of text");
    preprocessor->room -= size;
}

static dxspv_include ask_host(const struct preprocessor *preprocessor, const struct token *at,
                              struct blob name)
{
    struct lexer *lexer = preprocessor->lexer;
    const struct text_source *source = preprocessor->source;
    if (!source->include)
        lexer_fail(lexer, at, "#include needs a callback in dxspv_assemble_params");
    const char *written = copy_text(lexer->task, name.data, name.size);
    dxspv_include file = {written, at->location.file, token_is(at, "<")};
    dxspv_result result = source->include(source->user, &file);
    if (result == DXSPV_OK && !file.text && file.size)
        result = DXSPV_ERROR_INVALID_ARGUMENT;
    if (result != DXSPV_OK && file.error)
        task_fail(lexer_point_at(lexer, at), result, "%s", file.error);
    if (result != DXSPV_OK)
        task_fail(lexer_point_at(lexer, at), result, "cannot include %s", written);
    file.path = file.path ? copy_text(lexer->task, file.path, strlen(file.path)) : written;
    return file;
}

static void include(struct preprocessor *preprocessor, const struct token *at)
{
    struct lexer *lexer = preprocessor->lexer;
    struct blob name = included_name(preprocessor, at);
    if (preprocessor->depth == MAX_INCLUDE_DEPTH)
        lexer_fail_limit(lexer, at, MAX_INCLUDE_DEPTH, "levels of #include");
    if (++preprocessor->include_count > MAX_INCLUDES)
        lexer_fail_limit(lexer, at, MAX_INCLUDES, "included files");

    dxspv_include file = ask_host(preprocessor, at, name);
    for (uint32_t i = 0; i < preprocessor->read_once.count; i++) {
        if (!strcmp(preprocessor->read_once.items[i], file.path))
            return;
    }
    take_room(preprocessor, at, file.size);
    preprocessor->depth++;
    open_file(preprocessor, scanner_decode(lexer->task, file.text, file.size), file.path);
}

static void run_pragma(struct preprocessor *preprocessor, const struct token *what)
{
    if (token_is(what, "once") && preprocessor->read_once.count <= preprocessor->include_count)
        *LIST_ADD(preprocessor->lexer->task, preprocessor->read_once) = what->location.file;
}

static void run_directive(struct preprocessor *preprocessor, const struct token *name)
{
    if (token_is(name, "if") || token_is(name, "ifdef") || token_is(name, "ifndef"))
        open_condition(preprocessor, name);
    else if (token_is(name, "elif") || token_is(name, "else") || token_is(name, "endif"))
        continue_condition(preprocessor, name);
    /* #line points into HLSL in fxc's listings, which is no help with an error in the listing. */
    else if (!is_active(preprocessor) || name->kind == TOKEN_END || name->kind == TOKEN_NUMBER ||
             token_is(name, "line"))
        return;
    else if (token_is(name, "define"))
        macros_define(&preprocessor->macros, name + 1);
    else if (token_is(name, "undef"))
        macros_undefine(&preprocessor->macros, name + 1);
    else if (token_is(name, "include"))
        include(preprocessor, name + 1);
    else if (token_is(name, "pragma"))
        run_pragma(preprocessor, name + 1);
    else if (token_is(name, "error"))
        lexer_fail(preprocessor->lexer, name, "#%.*s", (int)strcspn(name->text, "\r\n"),
                   name->text);
    else
        lexer_fail(preprocessor->lexer, name, "unknown directive #%.*s", TOKEN_TEXT(name));
}

/* The next token that is neither part of a directive nor left out by one. */
static struct token read_from_files(void *user)
{
    struct preprocessor *preprocessor = user;
    for (;;) {
        struct token token = take_raw(preprocessor);
        if (token.kind == TOKEN_END && preprocessor->depth) {
            preprocessor->depth--;
        } else if (token.kind == TOKEN_END && preprocessor->condition_count) {
            const struct token *start =
                &preprocessor->conditions[preprocessor->condition_count - 1].start;
            lexer_fail(preprocessor->lexer, start, "#%.*s has no #endif", TOKEN_TEXT(start));
        } else if (token.starts_line && token_is(&token, "#")) {
            read_line(preprocessor, &token);
            run_directive(preprocessor, preprocessor->line.items);
        } else if (is_active(preprocessor)) {
            return token;
        }
    }
}

/* Reads the host's macro as the rest of a #define's line. */
static void predefine(struct preprocessor *preprocessor, const dxspv_macro *macro)
{
    struct lexer *lexer = preprocessor->lexer;
    struct token start = {.location = {"<macros>"}};
    const char *value = macro->value ? macro->value : "";
    take_room(preprocessor, &start, strlen(macro->name) + strlen(value));
    struct buffer line = {.task = lexer->task};
    buffer_print(&line, "%s %s", macro->name, value);
    if (strpbrk(line.data, "\r\n"))
        lexer_fail(lexer, &start, "the macro %.40s has more than one line", macro->name);
    if (!macro->name[0])
        lexer_fail(lexer, &start, "expected a macro's name");

    struct file *file = &preprocessor->files[0];
    file->scanner = scanner_start((struct blob){line.data, line.size}, start.location.file);
    file->scanner.starts_line = false;
    file->next = scanner_next(&file->scanner);
    read_line(preprocessor, &start);
    macros_define(&preprocessor->macros, preprocessor->line.items);
}

struct preprocessor *preprocessor_start(struct lexer *lexer, const struct text_source *source)
{
    struct preprocessor *preprocessor = task_allocate_zeroed(lexer->task, 1, sizeof(*preprocessor));
    preprocessor->lexer = lexer;
    preprocessor->source = source;
    preprocessor->macros = (struct macros){lexer, read_from_files, preprocessor};
    preprocessor->room = DXSPV_MAX_SHADER_SIZE;
    take_room(preprocessor, &(struct token){.location = {lexer->file}}, source->size);
    for (uint32_t i = 0; i < source->macro_count; i++)
        predefine(preprocessor, &source->macros[i]);
    lexer->text = scanner_decode(lexer->task, source->text, source->size);
    open_file(preprocessor, lexer->text, lexer->file);
    return preprocessor;
}

struct token preprocessor_next(struct preprocessor *preprocessor)
{
    return macros_next(&preprocessor->macros);
}

bool preprocessor_insert_macro(struct preprocessor *preprocessor, const struct token *name)
{
    if (!macros_is_defined(&preprocessor->macros, name))
        return false;
    *LIST_ADD(preprocessor->lexer->task, preprocessor->macros.pending) =
        (struct macro_token){*name};
    return true;
}
