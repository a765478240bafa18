/* Archives that keep their index in one file, and their data in others beside it. */
#include "formats/walk.h"

#include <sys/stat.h>

bool sibling_open(struct walk *walk, struct sibling *sibling, size_t cut, const char *ending)
{
    *sibling = (struct sibling){0};
    const char *input = walk->params->path;
    char path[4096];
    struct stat status;
    if (walk->depth != 1 || !input || strlen(input) < cut ||
        snprintf(path, sizeof(path), "%.*s%s", (int)(strlen(input) - cut), input, ending) >=
            (int)sizeof(path) ||
        stat(path, &status) != 0 || !S_ISREG(status.st_mode))
        return false;
    sibling->file.stream = fopen(path, "rb");
    if (!sibling->file.stream)
        return false;
    part_of_file(&sibling->file, &sibling->part);
    walk->input_size += sibling->part.size;
    return true;
}

void sibling_close(struct walk *walk, struct sibling *sibling)
{
    if (sibling->file.error)
        walk_fail(walk, "a file beside it cannot be read: %s", strerror(sibling->file.error));
    if (sibling->file.stream)
        fclose(sibling->file.stream);
    *sibling = (struct sibling){0};
}

void walk_indexed_data(struct walk *walk, size_t cut, const char *ending)
{
    struct sibling index = {0};
    if (!walk->params->is_among_siblings || !sibling_open(walk, &index, cut, ending))
        walk_fail(walk, "it can only be read through its index, which ends in %s", ending);
    walk->summary.is_indexed = index.file.stream;
    sibling_close(walk, &index);
}
