#include "cli/batch/sources.h"

#include "cli/output/emit.h"
#include "cli/output/file.h"

#include <dirent.h>
#include <stdlib.h>
#include <sys/stat.h>

bool has_extension(const char *path, const char *extension)
{
    const char *dot = strrchr(path, '.');
    return dot && equal_ignoring_case(dot, extension);
}

bool may_be_assembly(const char *path)
{
    static const char *const extensions[] = {".asm", ".vsh", ".psh", ".vsa", ".psa", ".vs", ".ps"};
    for (size_t i = 0; i < COUNT_OF(extensions); i++)
        if (has_extension(path, extensions[i]))
            return true;
    return false;
}

/* What an earlier run wrote. C headers are not among them, since fxc's hold shaders. */
static bool is_translation(const char *path)
{
    for (const struct name *format = emit_format_names; format->text; format++)
        if (format->value != EMIT_C_HEADER &&
            has_extension(path, emit_extension((enum emit_format)format->value)))
            return true;
    return false;
}

bool identify_file(const char *path, struct source *source)
{
    struct stat status;
    if (stat(path, &status) != 0)
        return false;
    source->size = (uint64_t)status.st_size;
    snprintf(source->identity, sizeof(source->identity), "%jx:%jx", (uintmax_t)status.st_dev,
             (uintmax_t)status.st_ino);
    return true;
}

static void add_source(struct sources *sources, const char *path, bool is_named)
{
    if (sources->count == sources->capacity) {
        sources->capacity = 2 * sources->capacity + 64;
        sources->items =
            required(realloc(sources->items, sources->capacity * sizeof(*sources->items)));
    }
    struct source *source = &sources->items[sources->count++];
    *source = (struct source){.path = required(strdup(path)), .is_named = is_named};
    identify_file(path, source);
    sources->total_size += source->size;
}

/* Assembly comes last, so that bytecode and not the listing beside it gets their stem. */
static int compare_entries(const struct dirent **a, const struct dirent **b)
{
    int order = may_be_assembly((*a)->d_name) - may_be_assembly((*b)->d_name);
    return order != 0 ? order : strcmp((*a)->d_name, (*b)->d_name);
}

/* Reading a pipe or a device might never end. */
static bool is_plain_file(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

static int is_not_dot(const struct dirent *entry)
{
    return strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0;
}

/* NOLINTNEXTLINE(misc-no-recursion): the longest path bounds the depth. */
static void add_folder(struct sources *sources, const char *folder, const char *output)
{
    struct dirent **entries = NULL;
    int count = scandir(folder, &entries, is_not_dot, compare_entries);
    if (count < 0)
        add_source(sources, folder, false);
    const char *separator = folder[strlen(folder) - 1] == '/' ? "" : "/";
    for (int i = 0; i < count; i++) {
        char *path = format_text("%s%s%s", folder, separator, entries[i]->d_name);
        struct stat status;
        bool is_known = lstat(path, &status) == 0;
        if (is_known && S_ISDIR(status.st_mode)) {
            if (!is_same_file(path, output))
                add_folder(sources, path, output);
        } else if (!is_known || (is_plain_file(path) && !is_translation(path))) {
            add_source(sources, path, false);
        }
        free(path);
        free(entries[i]);
    }
    free((void *)entries);
}

void list_sources(const struct settings *settings, struct sources *sources)
{
    *sources = (struct sources){0};
    for (uint32_t i = 0; i < settings->input_count; i++) {
        const char *input = settings->inputs[i];
        if (!is_standard_stream(input) && is_folder(input))
            add_folder(sources, input, settings->output);
        else
            add_source(sources, input, true);
    }
}

void release_sources(struct sources *sources)
{
    for (size_t i = 0; i < sources->count; i++)
        free(sources->items[i].path);
    free(sources->items);
}
