#include "cli/batch/conversion.h"

#include "cli/output/emit.h"
#include "cli/output/file.h"

#include <stdlib.h>

struct conversion *conversion_create(const struct settings *settings, const char *source,
                                     const char *subject)
{
    struct conversion *conversion = allocate(1, sizeof(*conversion));
    conversion->source = source;
    conversion->subject = required(strdup(subject));
    conversion->log =
        (struct log){conversion->subject, draft_open(&conversion->messages), settings->quiet};
    return conversion;
}

void conversion_destroy(struct conversion *conversion)
{
    if (conversion->messages.stream)
        draft_close(&conversion->messages);
    log_close(&conversion->log);
    free(conversion->messages.text);
    json_object_put(conversion->reflection);
    free(conversion->contents.data);
    free(conversion->subject);
    free(conversion->stem);
    free(conversion);
}

const char *batch_extension(const struct settings *settings, enum batch_kind kind)
{
    return kind == BATCH_EXTRACT ? ".bin" : emit_extension(settings->emit);
}

static bool write_result(struct conversion *conversion, const struct settings *settings,
                         enum batch_kind kind, const struct bytes *result)
{
    char *path =
        format_text("%s/%s%s", settings->output, conversion->stem, batch_extension(settings, kind));
    bool is_written = make_folders(settings->output, &conversion->log) &&
                      replace_file(path, result->data, result->size, &conversion->log);
    free(path);
    return is_written;
}

static void translate(struct conversion *conversion, const struct settings *settings)
{
    dxspv_options options = conversion->options ? *conversion->options : emit_options(settings);
    dxspv_shader *shader;
    if (!conversion->options && !make_bytecode(&conversion->contents, settings, &conversion->log))
        return;
    if (translate_shader(&conversion->contents, &options, &conversion->log, &shader) != DXSPV_OK)
        return;
    snprintf(conversion->profile, sizeof(conversion->profile), "%s",
             dxspv_shader_reflection(shader)->profile);
    struct bytes result;
    if (emit_shader(shader, settings, conversion->stem, &result, &conversion->log) &&
        write_result(conversion, settings, BATCH_TRANSLATE, &result) && !settings->no_manifest)
        conversion->reflection = reflection_to_json(shader);
    free(result.data);
    dxspv_shader_destroy(shader);
}

void conversion_run(struct conversion *conversion, const struct settings *settings,
                    enum batch_kind kind)
{
    if (!conversion->contents.data || conversion_failed(conversion))
        return;
    if (kind == BATCH_TRANSLATE)
        translate(conversion, settings);
    else
        write_result(conversion, settings, kind, &conversion->contents);
}

json_object *conversion_to_json(struct conversion *conversion, const char *extension)
{
    bool has_failed = conversion_failed(conversion);
    char *output = has_failed ? NULL : format_text("%s%s", conversion->stem, extension);
    json_object *entry = new_object();
    put(entry, "source", new_text(conversion->source));
    put(entry, "offset", new_number(conversion->offset));
    put(entry, "profile", new_text(conversion->profile[0] ? conversion->profile : NULL));
    put(entry, "output", new_text(output));
    put(entry, "duplicate", new_boolean(conversion->is_duplicate));
    put(entry, "error", new_text(has_failed ? conversion->log.first_error : NULL));
    put(entry, "reflection", conversion->reflection);
    conversion->reflection = NULL;
    free(output);
    return entry;
}
