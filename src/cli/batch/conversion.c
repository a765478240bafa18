#include "cli/batch/conversion.h"

#include "cli/output/effect.h"
#include "cli/output/emit.h"
#include "cli/output/file.h"

#include <errno.h>
#include <stdlib.h>

static char *copy_text(const char *text)
{
    return text ? required(strdup(text)) : NULL;
}

/* Its subject is FILE(MEMBER), as a linker's is. */
struct conversion *conversion_create(const struct settings *settings, const char *source,
                                     const struct place *place)
{
    struct conversion *conversion = allocate(1, sizeof(*conversion));
    conversion->source = source;
    if (place) {
        conversion->container = place->format;
        conversion->member = copy_text(place->member);
        conversion->name = copy_text(place->name);
    }
    conversion->subject = conversion->member
                              ? format_text("%s(%s)", name_of_input(source), conversion->member)
                              : copy_text(name_of_input(source));
    conversion->log = (struct log){conversion->subject, NULL, settings->quiet};
    return conversion;
}

struct conversion *conversion_of_finding(const struct settings *settings, const char *source,
                                         const struct finding *finding)
{
    const struct extracted_shader *shader = &finding->shader;
    struct conversion *conversion = conversion_create(settings, source, &finding->place);
    char *file = conversion->subject;
    conversion->subject =
        conversion->name
            ? format_text("%s@%ju (%s)", file, (uintmax_t)shader->offset, conversion->name)
            : format_text("%s@%ju", file, (uintmax_t)shader->offset);
    conversion->log.subject = conversion->subject;
    free(file);
    conversion->offset = shader->offset;
    conversion->is_unpacked = finding->is_unpacked;
    if (finding->effect_shader)
        conversion->passes = passes_to_json(finding->effect_shader);
    conversion->contents = copy_bytes(shader->bytes, shader->size);
    if (strcmp(shader->profile, "unknown") != 0)
        snprintf(conversion->profile, sizeof(conversion->profile), "%s", shader->profile);
    return conversion;
}

void conversion_destroy(struct conversion *conversion)
{
    log_close(&conversion->log);
    free(conversion->member);
    free(conversion->name);
    json_object_put(conversion->passes);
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

/* And not of the one file, as with a name that is too long, or a folder in its place. */
static bool is_fault_of_folder(int cause)
{
    return cause != ENAMETOOLONG && cause != EISDIR && cause != ENOTDIR && cause != EFBIG &&
           cause != EILSEQ && cause != EINVAL && cause != EPERM;
}

static bool write_result(struct conversion *conversion, const struct settings *settings,
                         enum batch_kind kind, const struct bytes *result)
{
    char *path =
        format_text("%s/%s%s", settings->output, conversion->stem, batch_extension(settings, kind));
    bool is_written = make_folders_within(path, strlen(settings->output), &conversion->log) &&
                      replace_file(path, result->data, result->size, &conversion->log);
    conversion->blocks_batch = !is_written && is_fault_of_folder(errno);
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
    conversion->needs_preshader = dxspv_shader_reflection(shader)->needs_preshader;
    struct bytes result;
    if (emit_shader(shader, settings, conversion->stem, &result, &conversion->log) &&
        write_result(conversion, settings, BATCH_TRANSLATE, &result) && !settings->no_manifest &&
        !settings->no_reflection)
        conversion->reflection = freeze_json(emit_reflection(shader, settings));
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
    put(entry, "container", new_text(conversion->container));
    put(entry, "member", new_text(conversion->member));
    put(entry, "name", new_text(conversion->name));
    put(entry, "passes", json_object_get(conversion->passes));
    put(entry, "unpacked", new_boolean(conversion->is_unpacked));
    put(entry, "profile", new_text(conversion->profile[0] ? conversion->profile : NULL));
    put(entry, "output", new_text(output));
    put(entry, "duplicate", new_boolean(conversion->is_duplicate));
    put(entry, "error", new_text(has_failed ? conversion->log.first_error : NULL));
    put(entry, "reflection", conversion->reflection);
    conversion->reflection = NULL;
    free(output);
    return entry;
}
