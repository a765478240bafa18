/* dxspv translate and dxspv extract. */
#include "cli/batch/batch.h"
#include "cli/batch/file_names.h"
#include "cli/input/container.h"
#include "cli/output/effect.h"
#include "cli/output/emit.h"
#include "cli/output/file.h"

#include <stdlib.h>

static bool names_folder(const char *path)
{
    return path && !is_standard_stream(path) && (path[strlen(path) - 1] == '/' || is_folder(path));
}

/* A container's shaders go to a folder, unless the output is plainly one file. */
static bool may_name_new_folder(const struct settings *settings)
{
    const char *output = settings->output;
    return output && !is_standard_stream(output) && system_examine(output).kind == FILE_MISSING &&
           !has_extension(output, emit_extension(settings->emit));
}

static enum status write_translation(const struct settings *settings, const struct bytes *code,
                                     struct log *log)
{
    dxspv_options options = emit_options(settings);
    dxspv_shader *shader;
    dxspv_result result = translate_shader(code, &options, log, &shader);
    if (result != DXSPV_OK)
        return status_of(result);
    if (dxspv_shader_reflection(shader)->needs_preshader)
        log_warning(log, "%s", PRESHADER_WARNING);
    bool has_file = settings->output && !is_standard_stream(settings->output);
    char *stem = stem_of(has_file ? settings->output : settings->inputs[0]);
    struct bytes emitted;
    bool is_done = emit_shader(shader, settings, stem, &emitted, log) &&
                   write_output(settings->output, emitted.data, emitted.size, log);
    free(emitted.data);
    free(stem);
    dxspv_shader_destroy(shader);
    return is_done ? STATUS_DONE : STATUS_FAILED;
}

static enum status translate_one_input(const struct settings *settings)
{
    if (!check_output(settings, settings->emit == EMIT_SPIRV))
        return STATUS_USAGE;
    struct log log = log_for(settings->inputs[0], settings);
    struct input input;
    if (!input_open(&input, settings->inputs[0], &log))
        return STATUS_FAILED;
    if (may_name_new_folder(settings) && is_container(&input.start, settings->inputs[0]))
        return run_batch(settings, BATCH_TRANSLATE, &input);

    struct bytes code = input_take(&input);
    enum status status = STATUS_FAILED;
    if (unwrap_shader(&code, settings->inputs[0], &log) && make_bytecode(&code, settings, &log))
        status = write_translation(settings, &code, &log);
    log_close(&log);
    free(code.data);
    return status;
}

enum status command_translate(const struct settings *settings)
{
    if (!emit_is_available(settings))
        return STATUS_USAGE;
    const char *first = settings->inputs[0];
    if (settings->input_count > 1 || settings->link || settings->layout || settings->manifest ||
        names_folder(settings->output) || (!is_standard_stream(first) && is_folder(first)))
        return run_batch(settings, BATCH_TRANSLATE, NULL);
    return translate_one_input(settings);
}

enum status command_extract(const struct settings *settings)
{
    return run_batch(settings, BATCH_EXTRACT, NULL);
}
