#include "cli/batch/file_names.h"

#include "cli/input/input.h"

#include <stdlib.h>

/* Leaves room, within any file system's limit, for what follows a stem. */
#define MAX_STEM_SIZE 180
#define MAX_ARRAY_NAME 48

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

char *flat_stem(const struct source *source, const struct finding *finding)
{
    char *file = stem_of(source->path);
    if (!finding || finding->shader.offset == 0)
        return file;
    const struct extracted_shader *shader = &finding->shader;
    char *stem = shader->name
                     ? format_text("%s.%.*s", file, MAX_ARRAY_NAME, shader->name)
                     : format_text("%s.%08jx.%s", file, (uintmax_t)shader->offset, shader->profile);
    free(file);
    return stem;
}

static size_t *find_source(struct namer *namer, const struct file_facts *facts)
{
    return digests_find(&namer->sources, facts->identity, sizeof(facts->identity));
}

struct namer namer_start(const char *folder, const char *extension, const struct sources *sources)
{
    struct namer namer = {folder, extension};
    for (size_t i = 0; i < sources->count; i++)
        *find_source(&namer, &sources->items[i].facts) = 1;
    return namer;
}

/* 1 the first time. */
static uint64_t count_use(struct namer *namer, const char *stem)
{
    char *key = required(strdup(stem));
    for (char *c = key; *c; c++)
        *c = (char)ascii_lower(*c);
    size_t uses = ++*digests_find(&namer->uses, key, strlen(key));
    free(key);
    return uses;
}

bool namer_is_source(struct namer *namer, const char *path)
{
    struct file_facts facts = system_examine(path);
    return facts.kind != FILE_MISSING && *find_source(namer, &facts);
}

static bool would_replace_source(struct namer *namer, const char *stem)
{
    char *path = format_text("%s/%s%s", namer->folder, stem, namer->extension);
    bool is_source = namer_is_source(namer, path);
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
    digests_release(&namer->uses);
    digests_release(&namer->sources);
}
