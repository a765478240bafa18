/* dxspv_assemble, dxspv_disassemble, and the blobs that they make. */
#include "assembly/text.h"
#include "util/sized.h"

FIRST_SIZE(dxspv_assemble_params, user, 40, 24);
FIRST_SIZE(dxspv_disassemble_params, size, 4, 4);

/* One allocation: this, the marks, the data with its terminator, and the files' names. */
struct dxspv_blob {
    struct allocator allocator;
    struct blob contents;
    struct text_map map;
    struct text_mark marks[];
};

static bool starts_file(const struct text_map *map, uint32_t i)
{
    return !i || map->marks[i].location.file != map->marks[i - 1].location.file;
}

static const char *keep(char **next, const char *bytes, size_t size)
{
    char *copy = memcpy(*next, bytes, size);
    copy[size] = 0;
    *next += size + 1;
    return copy;
}

static dxspv_blob *blob_create(struct task *task, struct blob contents, const struct text_map *map)
{
    uint64_t size = sizeof(dxspv_blob) + map->count * sizeof(struct text_mark) + contents.size + 1;
    if (map->count)
        size += strlen(map->file) + 1;
    for (uint32_t i = 0; i < map->count; i++)
        size += starts_file(map, i) ? strlen(map->marks[i].location.file) + 1 : 0;
    dxspv_blob *blob =
        size == (size_t)size ? allocator_allocate(&task->arena.allocator, (size_t)size) : NULL;
    if (!blob)
        task_out_of_memory(task);

    char *next = (char *)(blob->marks + map->count);
    blob->allocator = task->arena.allocator;
    blob->contents = (struct blob){keep(&next, contents.data, contents.size), contents.size};
    blob->map = (struct text_map){NULL, blob->marks, map->count};
    if (map->count)
        blob->map.file = keep(&next, map->file, strlen(map->file));
    const char *file = NULL;
    for (uint32_t i = 0; i < map->count; i++) {
        struct text_mark mark = map->marks[i];
        if (starts_file(map, i))
            file = keep(&next, mark.location.file, strlen(mark.location.file));
        mark.location.file = file;
        blob->marks[i] = mark;
    }
    return blob;
}

const void *dxspv_blob_data(const dxspv_blob *blob, size_t *size)
{
    if (size)
        *size = blob ? blob->contents.size : 0;
    return blob ? blob->contents.data : NULL;
}

void dxspv_blob_locate(const dxspv_blob *code, dxspv_diagnostic *diagnostic)
{
    if (!code || !code->map.count || !diagnostic)
        return;
    struct text_location location = text_locate(&code->map, diagnostic->offset);
    diagnostic->file = location.file;
    diagnostic->line = location.line;
    diagnostic->column = location.column;
}

void dxspv_blob_destroy(dxspv_blob *blob)
{
    if (!blob)
        return;
    struct allocator allocator = blob->allocator;
    allocator_release(&allocator, blob);
}

struct request {
    const void *input;
    size_t size;
    const void *params;
    dxspv_blob **output;
};

static void require(struct task *task, bool holds, const char *fault)
{
    if (!holds)
        task_fail(task, DXSPV_ERROR_INVALID_ARGUMENT, "%s", fault);
}

static void check_request(struct task *task, const struct request *request, bool has_good_params)
{
    require(task, request->output && (request->input || !request->size),
            "the input and the blob must not be NULL");
    require(task, has_good_params, "the params have a wrong size, or fields from a later release");
}

static void assemble(struct task *task, void *argument)
{
    const struct request *request = argument;
    dxspv_assemble_params params;
    check_request(task, request, ACCEPT_SIZED(dxspv_assemble_params, &params, request->params));
    for (uint32_t i = 0; i < params.macro_count; i++)
        require(task, params.macros && params.macros[i].name, "a macro has no name");

    struct text_map map;
    struct text_source source = {
        .name = params.path,
        .text = request->input,
        .size = request->size,
        .macros = params.macros,
        .macro_count = params.macro_count,
        .include = params.include,
        .user = params.user,
        .map = &map,
    };
    struct blob code;
    task_pass_on(task, text_assemble(task, &source, &code));
    *request->output = blob_create(task, code, &map);
}

static void disassemble(struct task *task, void *argument)
{
    const struct request *request = argument;
    dxspv_disassemble_params params;
    check_request(task, request, ACCEPT_SIZED(dxspv_disassemble_params, &params, request->params));
    struct blob listing;
    task_pass_on(task, text_disassemble(task, request->input, request->size, &listing));
    *request->output = blob_create(task, listing, &(struct text_map){0});
}

dxspv_result dxspv_assemble(dxspv_context *context, const void *text, size_t size,
                            const dxspv_assemble_params *params, dxspv_blob **code)
{
    if (code)
        *code = NULL;
    return context_run(context, assemble, &(struct request){text, size, params, code});
}

dxspv_result dxspv_disassemble(dxspv_context *context, const void *code, size_t size,
                               const dxspv_disassemble_params *params, dxspv_blob **listing)
{
    if (listing)
        *listing = NULL;
    return context_run(context, disassemble, &(struct request){code, size, params, listing});
}
