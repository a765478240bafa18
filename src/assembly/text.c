#include "assembly/text.h"

#include "assembly/foreign.h"
#include "assembly/sm1/sm1.h"
#include "assembly/sm4/sm4.h"
#include "bytecode/format.h"

bool text_detect(const void *data, size_t size)
{
    return detect_file_format(data, size) == FILE_FORMAT_TEXT;
}

/* Assembling. */

struct assembly {
    const struct text_source *source;
    struct lexer lexer;
    struct buffer code;
    bool has_version, is_decoding;
    /* The task's own callback. */
    void (*diagnose)(void *user, const dxspv_diagnostic *diagnostic);
    void *user;
};

struct text_location text_locate(const struct text_map *map, uint32_t offset)
{
    if (offset == DXSPV_NONE)
        return (struct text_location){map->file};
    uint32_t low = 0, high = map->count;
    while (high - low > 1) {
        uint32_t middle = (low + high) / 2;
        if (map->marks[middle].offset <= offset)
            low = middle;
        else
            high = middle;
    }
    return map->marks[low].location;
}

static struct text_map map_of(const struct lexer *lexer)
{
    return (struct text_map){lexer->file, lexer->marks.items, lexer->marks.count};
}

/* Stands in for the task's callback, and gives each diagnostic its place in the text. */
static void report(void *user, const dxspv_diagnostic *diagnostic)
{
    const struct assembly *assembly = user;
    const struct lexer *lexer = &assembly->lexer;
    struct text_map map = map_of(lexer);
    struct text_location location =
        assembly->is_decoding ? text_locate(&map, diagnostic->offset) : lexer->reported;
    dxspv_diagnostic located = *diagnostic;
    located.file = location.file;
    located.line = location.line;
    located.column = location.column;
    if (!assembly->has_version && diagnostic->severity == DXSPV_SEVERITY_ERROR) {
        const char *advice = foreign_binary_advice(assembly->source->text, assembly->source->size);
        if (!advice && lexer->text.data)
            advice = foreign_text_advice(lexer->text);
        located.message = advice ? advice : located.message;
    }
    assembly->diagnose(assembly->user, &located);
}

/* 1 for a word that starts a version of shader models 1 to 3, 4 for later ones, or 0. */
static int version_family(const struct token *token)
{
    const char *text = token->text;
    if (token->kind != TOKEN_WORD || !strchr("vpghdc", ascii_lower(text[0])) ||
        ascii_lower(text[1]) != 's' || (text[2] != '_' && text[2] != '.'))
        return 0;
    return text[3] < '0' || text[3] > '9' ? 0 : text[3] < '4' ? 1 : 4;
}

/* fxc lists a preshader, or a level 9 shader, ahead of the shader itself. */
static void skip_companions(struct lexer *lexer)
{
    const char *level_9 = strstr(lexer->text.data, "// Level9 shader bytecode:");
    struct token first = lexer->token;
    bool has_level_9 = level_9 && version_family(&first) == 1 &&
                       (strstr(level_9, "s_4_") || strstr(level_9, "s_5_"));
    if (!has_level_9 && !token_is(&first, "preshader"))
        return;
    lexer_warn(lexer, &first, "the %s is left out", has_level_9 ? "level 9 shader" : "preshader");
    while (lexer->token.kind != TOKEN_END &&
           !(lexer->token.starts_line && version_family(&lexer->token) > has_level_9))
        lexer_take(lexer);
}

static void assemble(struct task *task, void *argument)
{
    struct assembly *assembly = argument;
    struct lexer *lexer = &assembly->lexer;
    lexer_start(lexer, task, assembly->source);
    skip_companions(lexer);

    int family = version_family(&lexer->token);
    if (!family)
        lexer_expected(lexer, "a version such as vs_1_1 or ps_2_0");
    assembly->has_version = true;
    lexer_mark(lexer, 0, &lexer->token);
    if (family == 1)
        sm1_assemble(lexer, &assembly->code, assembly->source->unchecked);
    else
        sm4_assemble(lexer, &assembly->code);

    struct program program;
    assembly->is_decoding = true;
    if (!assembly->source->unchecked)
        program_decode(task, assembly->code.data, assembly->code.size, &program);
    if (assembly->source->map)
        *assembly->source->map = map_of(lexer);
}

dxspv_result text_assemble(struct task *task, const struct text_source *source, struct blob *code)
{
    struct assembly assembly = {source, .code = {.task = task}, .diagnose = task->diagnose,
                                .user = task->user};
    task->diagnose = task->diagnose ? report : NULL;
    task->user = &assembly;
    dxspv_result result = task_run(task, assemble, &assembly);
    task->diagnose = assembly.diagnose;
    task->user = assembly.user;
    *code = result ? (struct blob){0} : (struct blob){assembly.code.data, assembly.code.size};
    return result;
}

/* Disassembling. */

struct disassembly {
    const void *code;
    size_t size;
    struct buffer text;
};

static void disassemble(struct task *task, void *argument)
{
    struct disassembly *disassembly = argument;
    struct program program;
    program_decode(task, disassembly->code, disassembly->size, &program);
    if (program.major >= 4)
        sm4_print_program(&disassembly->text, &program);
    else
        sm1_print_program(&disassembly->text, &program);
}

dxspv_result text_disassemble(struct task *task, const void *code, size_t size,
                              struct blob *listing)
{
    struct disassembly disassembly = {code, size, {.task = task}};
    dxspv_result result = task_run(task, disassemble, &disassembly);
    const struct buffer *text = &disassembly.text;
    *listing = result ? (struct blob){0} : (struct blob){text->data, text->size};
    return result;
}

const char *text_format_instruction(struct task *task, const struct program *program,
                                    const struct instruction *instruction)
{
    struct buffer text = {.task = task};
    if (program->major >= 4)
        sm4_print_instruction(&text, program, instruction);
    else
        sm1_print_instruction(&text, program, instruction);
    return text.data;
}
