#include "cli/batch/manifest.h"

#include "cli/batch/file_names.h"

#include <stdlib.h>

bool manifest_open(struct manifest *manifest, const struct settings *settings, struct log *log)
{
    *manifest = (struct manifest){0};
    if (settings->no_manifest)
        return true;
    char *path = format_text("%s/" MANIFEST_NAME, settings->output);
    bool is_open = settings->manifest ? output_open_named(&manifest->file, settings->manifest, log)
                                      : output_open(&manifest->file, path, log);
    free(path);
    if (is_open) {
        manifest->opaque = new_array();
        fputs("{\"shaders\": [", manifest->file.stream);
    }
    return is_open;
}

bool manifest_add(struct manifest *manifest, json_object *entry)
{
    fputs(manifest->has_entries ? ",\n" : "\n", manifest->file.stream);
    const char *text = json_text(entry, false);
    bool is_written = output_write(&manifest->file, text, strlen(text));
    manifest->has_entries = true;
    json_object_put(entry);
    return is_written;
}

void manifest_add_opaque(struct manifest *manifest, const char *source)
{
    if (manifest_is_open(manifest))
        append(manifest->opaque, new_text(source));
}

bool manifest_close(struct manifest *manifest, bool is_complete, struct log *log)
{
    if (!manifest_is_open(manifest))
        return true;
    fprintf(manifest->file.stream, "\n], \"opaque\": %s, \"complete\": %s}\n",
            json_text(manifest->opaque, false), is_complete ? "true" : "false");
    json_object_put(manifest->opaque);
    return output_close(&manifest->file, log);
}

void manifest_discard(struct manifest *manifest)
{
    json_object_put(manifest->opaque);
    output_discard(&manifest->file);
}
