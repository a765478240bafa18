#include "cli/batch/sources.h"

#include "cli/output/emit.h"
#include "cli/output/file.h"

#include <dirent.h>
#include <stdlib.h>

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

static bool is_text_name(const char *path)
{
    return may_be_assembly(path) || has_extension(path, ".txt");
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

static void add_source(struct sources *sources, const char *path, size_t root, bool is_named)
{
    if (sources->count == sources->capacity) {
        sources->capacity = 2 * sources->capacity + 64;
        sources->items =
            required(realloc(sources->items, sources->capacity * sizeof(*sources->items)));
    }
    struct source *source = &sources->items[sources->count++];
    *source = (struct source){required(strdup(path)), root, is_named, system_examine(path)};
    sources->total_size += source->facts.size;
}

/* Assembly comes last, so that bytecode and not the listing beside it gets their stem. */
static int compare_names(const void *first, const void *second)
{
    const char *a = *(char *const *)first, *b = *(char *const *)second;
    int order = is_text_name(a) - is_text_name(b);
    return order != 0 ? order : strcmp(a, b);
}

struct names {
    char **items;
    size_t count;
};

static bool list_folder(const char *path, struct names *names)
{
    DIR *folder = opendir(path);
    if (!folder)
        return false;
    for (const struct dirent *entry; (entry = readdir(folder));) {
        if (!strcmp(entry->d_name, ".") || !strcmp(entry->d_name, ".."))
            continue;
        if (!(names->count & (names->count + 1)))
            names->items = required(
                realloc((void *)names->items, (2 * names->count + 1) * sizeof(*names->items)));
        names->items[names->count++] = required(strdup(entry->d_name));
    }
    closedir(folder);
    if (names->count > 0)
        qsort((void *)names->items, names->count, sizeof(*names->items), compare_names);
    return true;
}

/* NOLINTNEXTLINE(misc-no-recursion): the longest path bounds the depth. */
static void add_folder(struct sources *sources, const char *folder, size_t root, const char *output)
{
    struct names names = {0};
    if (!list_folder(folder, &names))
        add_source(sources, folder, 0, false);
    const char *separator = folder[strlen(folder) - 1] == '/' ? "" : "/";
    for (size_t i = 0; i < names.count; i++) {
        char *path = format_text("%s%s%s", folder, separator, names.items[i]);
        struct file_facts facts = system_examine(path);
        /* Reading a pipe or a device might never end. */
        if (facts.kind == FILE_FOLDER && !facts.is_link && !is_same_file(path, output))
            add_folder(sources, path, root, output);
        else if (facts.kind == FILE_PLAIN ? !is_translation(path)
                                          : facts.kind == FILE_MISSING && !facts.is_link)
            add_source(sources, path, root, false);
        free(path);
        free(names.items[i]);
    }
    free((void *)names.items);
}

/* Where the path's last name starts. */
static size_t find_last_name(const char *path)
{
    size_t start = 0;
    for (size_t i = 0; path[i]; i++)
        if (path[i] == '/' && path[i + 1] && path[i + 1] != '/')
            start = i + 1;
    return start;
}

void list_sources(const struct settings *settings, struct sources *sources)
{
    *sources = (struct sources){0};
    for (uint32_t i = 0; i < settings->input_count; i++) {
        const char *input = settings->inputs[i];
        size_t root = find_last_name(input);
        if (is_standard_stream(input) || !is_folder(input))
            add_source(sources, input, root, true);
        else
            add_folder(sources, input, settings->input_count > 1 ? root : strlen(input),
                       settings->output);
    }
}

struct dictionary find_dictionary(struct sources *sources, uint32_t id)
{
    for (size_t i = 0; i < sources->dictionary_count; i++)
        if (sources->dictionaries[i].id == id)
            return sources->dictionaries[i].dictionary;
    struct dictionary found = {0};
    if (sources->dictionary_count == COUNT_OF(sources->dictionaries))
        return found;
    for (size_t i = 0; !found.data && i < sources->count; i++)
        if (sources->items[i].facts.kind == FILE_PLAIN)
            found = read_dictionary(sources->items[i].path, id);
    sources->dictionaries[sources->dictionary_count++] = (struct known_dictionary){id, found};
    return found;
}

void release_sources(struct sources *sources)
{
    for (size_t i = 0; i < sources->dictionary_count; i++)
        free(sources->dictionaries[i].dictionary.data);
    for (size_t i = 0; i < sources->count; i++)
        free(sources->items[i].path);
    free(sources->items);
}
