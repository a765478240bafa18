#include "cli/input/input.h"

#include "assembly/text.h"
#include "bytecode/sm4/container.h"
#include "bytecode/sm4/sm4.h"
#include "cli/input/container.h"
#include "cli/input/include.h"

#include <errno.h>
#include <stdlib.h>

#define FIRST_READ_SIZE ((size_t)16 << 10)

struct bytes copy_bytes(const void *data, size_t size)
{
    return (struct bytes){memcpy(allocate(size, 1), data, size), size};
}

bool is_standard_stream(const char *path)
{
    return strcmp(path, "-") == 0;
}

const char *name_of_input(const char *path)
{
    return is_standard_stream(path) ? "<stdin>" : path;
}

struct log log_for(const char *path, const struct settings *settings)
{
    return (struct log){name_of_input(path), stderr, settings->quiet};
}

bool read_start(FILE *file, struct bytes *start)
{
    for (size_t room = FIRST_READ_SIZE;; room *= 4) {
        if (room >= DXSPV_MAX_SHADER_SIZE)
            room = DXSPV_MAX_SHADER_SIZE + 1;
        start->data = required(realloc(start->data, room));
        start->size += fread((char *)start->data + start->size, 1, room - start->size, file);
        if (start->size < room || room > DXSPV_MAX_SHADER_SIZE)
            return !ferror(file);
    }
}

bool input_open(struct input *input, const char *path, struct log *log)
{
    *input = (struct input){is_standard_stream(path) ? stdin : fopen(path, "rb")};
    if (input->file && read_start(input->file, &input->start))
        return true;
    log_error(log, "cannot read it: %s", strerror(errno));
    input_close(input);
    return false;
}

struct bytes input_take(struct input *input)
{
    struct bytes start = input->start;
    if (input->file && input->file != stdin)
        fclose(input->file);
    *input = (struct input){0};
    return start;
}

void input_close(struct input *input)
{
    free(input_take(input).data);
}

bool read_input(const char *path, struct bytes *contents, struct log *log)
{
    struct input input;
    bool is_read = input_open(&input, path, log);
    *contents = input_take(&input);
    return is_read;
}

dxspv_context *context_for(struct log *log, void (*diagnose)(void *, const dxspv_diagnostic *))
{
    dxspv_context *context;
    dxspv_context_create(&(dxspv_context_params){.user = log, .diagnose = diagnose}, &context);
    return required(context);
}

bool assemble_input(struct bytes *contents, const struct settings *settings, struct log *log,
                    void (*diagnose)(void *log, const dxspv_diagnostic *diagnostic))
{
    struct includes includes = {settings, log->subject};
    dxspv_assemble_params params = {
        .size = sizeof(params),
        .macros = settings->macros,
        .macro_count = settings->macro_count,
        .path = log->subject,
        .include = includes_answer,
        .user = &includes,
    };
    dxspv_context *context = context_for(log, diagnose);
    dxspv_result result =
        dxspv_assemble(context, contents->data, contents->size, &params, &log->assembly);
    dxspv_context_destroy(context);
    includes_release(&includes);
    if (result != DXSPV_OK)
        return false;
    size_t size;
    const void *code = dxspv_blob_data(log->assembly, &size);
    free(contents->data);
    *contents = copy_bytes(code, size);
    return true;
}

/* Whatever takes the bytecode next will warn about it. */
static void log_once(void *log, const dxspv_diagnostic *diagnostic)
{
    if (diagnostic->severity == DXSPV_SEVERITY_ERROR || diagnostic->offset == DXSPV_NONE)
        log_diagnostic(log, diagnostic);
}

/* A container that is cut off is left for the decoder to report. */
static bool has_wrong_checksum(const struct bytes *code)
{
    const uint8_t *bytes = code->data;
    if (code->size < CONTAINER_HEADER_SIZE || memcmp(bytes, "DXBC", 4) != 0)
        return false;
    uint32_t size = load_u32(bytes + CONTAINER_SIZE);
    return size >= CONTAINER_HEADER_SIZE && size <= code->size &&
           !sm4_checksum_matches(bytes, size);
}

bool make_bytecode(struct bytes *contents, const struct settings *settings, struct log *log)
{
    if (contents->size > DXSPV_MAX_SHADER_SIZE)
        return log_error(log, "it is larger than the limit of %zu MiB for a shader",
                         DXSPV_MAX_SHADER_SIZE >> 20);
    if (text_detect(contents->data, contents->size))
        return assemble_input(contents, settings, log, log_once);
    if (has_wrong_checksum(contents))
        log_warning(log, "the DXBC checksum is wrong: Direct3D would refuse this shader");
    return true;
}

bool read_shader(const char *path, struct bytes *code, const struct settings *settings,
                 struct log *log)
{
    return read_input(path, code, log) && unwrap_shader(code, path, log) &&
           make_bytecode(code, settings, log);
}

dxspv_result translate_shader(const struct bytes *code, const dxspv_options *options,
                              struct log *log, dxspv_shader **shader)
{
    dxspv_context *context = context_for(log, log_diagnostic);
    dxspv_result result = dxspv_translate(context, code->data, code->size, options, shader);
    dxspv_context_destroy(context);
    if (result != DXSPV_OK && !log->first_error[0])
        log_error(log, "%s", dxspv_result_string(result));
    return result;
}

enum status status_of(dxspv_result result)
{
    if (result == DXSPV_ERROR_INVALID_ARGUMENT)
        return STATUS_USAGE;
    return result == DXSPV_OK ? STATUS_DONE : STATUS_FAILED;
}
