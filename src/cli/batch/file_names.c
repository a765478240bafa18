#include "cli/batch/file_names.h"

#include "cli/input/input.h"

#include <stdlib.h>

/* Leaves room, within any file system's limit, for what follows a stem. */
#define MAX_STEM_SIZE 180

char *stem_of(const char *path)
{
    const char *slash = strrchr(path, '/');
    const char *name = is_standard_stream(path) ? "stdin" : slash ? slash + 1 : path;
    const char *dot = strrchr(name, '.');
    size_t length = dot && dot != name ? (size_t)(dot - name) : strlen(name);

    char *stem = allocate(MAX_STEM_SIZE + 1, 1);
    for (size_t at = 0, size; at < length; at += size) {
        size = is_control(name + at) ? 0 : character_size(name + at);
        if (at + size >= MAX_STEM_SIZE)
            break;
        /* The manifest could not spell some of these, and Windows takes the others for paths. */
        bool is_safe = size > 0 && !strchr(at == 0 ? "\\:." : "\\:", name[at]);
        size = is_safe ? size : 1;
        memcpy(stem + at, is_safe ? name + at : "_", size);
    }
    return stem;
}

struct namer namer_start(const char *folder, const char *extension, const struct sources *sources)
{
    struct namer namer = {folder, extension, new_object(), new_object()};
    for (size_t i = 0; i < sources->count; i++)
        put(namer.sources, sources->items[i].identity, NULL);
    return namer;
}

/* 1 the first time. */
static uint64_t count_use(struct namer *namer, const char *stem)
{
    char *key = required(strdup(stem));
    for (char *c = key; *c; c++)
        *c = (char)ascii_lower(*c);
    uint64_t uses = (uint64_t)json_object_get_int64(json_object_object_get(namer->uses, key)) + 1;
    put(namer->uses, key, new_number(uses));
    free(key);
    return uses;
}

static bool would_replace_source(const struct namer *namer, const char *stem)
{
    char *path = format_text("%s/%s%s", namer->folder, stem, namer->extension);
    struct source file;
    bool is_source = identify_file(path, &file) &&
                     json_object_object_get_ex(namer->sources, file.identity, NULL);
    free(path);
    return is_source;
}

char *namer_choose(struct namer *namer, const char *stem)
{
    for (;;) {
        uint64_t uses = count_use(namer, stem);
        char *choice =
            uses == 1 ? required(strdup(stem)) : format_text("%s-%ju", stem, (uintmax_t)uses);
        if ((uses == 1 || count_use(namer, choice) == 1) && !would_replace_source(namer, choice))
            return choice;
        free(choice);
    }
}

void namer_release(struct namer *namer)
{
    json_object_put(namer->uses);
    json_object_put(namer->sources);
}
