/* The tree layout. Names from a file only ever become steps down from the output folder, and each
 * is legal on Windows. */
#include "cli/batch/file_names.h"

#include "cli/input/input.h"
#include "runtime/hash.h"

#include <stdlib.h>

/* Windows has room for 260 characters, the output folder's among them. */
#define MAX_FOLDERS_SIZE 120
#define MAX_STEP_SIZE 64
#define MARK_SIZE 9
#define SEPARATORS "/\\"

struct path {
    char text[MAX_FOLDERS_SIZE + 2 * MAX_STEP_SIZE + 8];
    size_t last; /* where its last step starts */
    const char *extension;
    size_t cut;        /* where the mark is that stands for the folders left out; or 0 */
    uint64_t left_out; /* their hash */
};

/* These are devices, whatever extension follows. */
static bool is_reserved(const char *step)
{
    static const char *const names[] = {"con", "prn", "aux", "nul", "conin$", "conout$"};
    char name[8];
    snprintf(name, sizeof(name), "%.*s", (int)strcspn(step, ". "), step);
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (equal_ignoring_case(name, names[i]))
            return true;
    /* A digit follows, or one of the superscripts of Latin-1. */
    size_t length = strlen(name);
    bool is_numbered =
        (length == 4 && name[3] >= '0' && name[3] <= '9') || (length == 5 && name[3] == '\xc2');
    name[3] = '\0';
    return is_numbered && (equal_ignoring_case(name, "com") || equal_ignoring_case(name, "lpt"));
}

/* What is cut must still differ, and be the same for the stages of one variant. Gives its end. */
static size_t add_mark(char *text, size_t at, uint64_t hash)
{
    snprintf(text + at, MARK_SIZE + 1, "~%08x", (uint32_t)hash);
    return at + MARK_SIZE;
}

/* Makes the last step a folder. Those that there is no room for become one mark. */
static char *start_step(struct path *path)
{
    size_t length = strlen(path->text);
    if (length == 0)
        return path->text;
    const char *last = path->text + path->last;
    if (path->cut || length > MAX_FOLDERS_SIZE) {
        path->cut = path->cut ? path->cut : path->last;
        path->left_out = hash_word(path->left_out, hash_bytes(last, strlen(last)));
        length = add_mark(path->text, path->cut, path->left_out);
    } else if (has_extension(last, path->extension) || equal_ignoring_case(last, MANIFEST_NAME)) {
        path->text[length++] = '_';
    }
    path->text[length++] = '/';
    path->last = length;
    return path->text + length;
}

static void add_step(struct path *path, const char *name, size_t length)
{
    char step[MAX_STEP_SIZE + 1] = "";
    size_t at = 0;
    for (size_t size; at < length; at += size) {
        size = is_control(name + at) ? 0 : character_size(name + at);
        bool is_safe =
            size > 0 && !strchr("<>:\"|?*", name[at]) && (at > 0 || !strchr(". ", *name));
        size = is_safe ? size : 1;
        if (at + size > MAX_STEP_SIZE)
            break;
        memcpy(step + at, is_safe ? name + at : "_", size);
    }
    if (at < length) {
        for (at = MAX_STEP_SIZE - MARK_SIZE; !character_size(step + at);)
            at--;
        at = add_mark(step, at, hash_bytes(name, length));
    }
    if (step[at - 1] == '.' || step[at - 1] == ' ')
        step[at - 1] = '_';
    snprintf(start_step(path), sizeof(step) + 1, "%s%s", is_reserved(step) ? "_" : "", step);
}

/* A file's path loses its extension. */
static void add_steps(struct path *path, const char *names, bool is_file)
{
    while (names && *(names += strspn(names, SEPARATORS))) {
        size_t length = strcspn(names, SEPARATORS);
        const char *dot = is_file && !names[length] ? strrchr(names, '.') : NULL;
        if (length > 1 || *names != '.')
            add_step(path, names, dot && dot != names ? (size_t)(dot - names) : length);
        names += length;
    }
}

static struct path path_of(const struct source *source, const struct place *place,
                           const char *extension)
{
    struct path path = {.extension = extension};
    add_steps(&path, is_standard_stream(source->path) ? "stdin" : source->path + source->root,
              true);
    add_steps(&path, place->member, true);
    add_steps(&path, place->name, false);
    return path;
}

char *tree_stem_of_place(const struct source *source, const struct place *place,
                         const char *extension)
{
    return required(strdup(path_of(source, place, extension).text));
}

char *tree_stem(const struct source *source, const struct finding *finding, const char *extension)
{
    if (!finding)
        return tree_stem_of_place(source, &(struct place){0}, extension);
    struct path path = path_of(source, &finding->place, extension);
    const struct extracted_shader *shader = &finding->shader;
    add_steps(&path, shader->name, false);
    if (finding->place.member || finding->place.name || shader->name)
        return format_text("%s.%s", path.text, shader->profile);
    if (shader->offset == 0)
        return required(strdup(path.text));
    char offset[24];
    snprintf(offset, sizeof(offset), "%08jx", (uintmax_t)shader->offset);
    add_steps(&path, offset, false);
    return format_text("%s.%s", path.text, shader->profile);
}
