/* Archives that keep their index in one file, and their data in others beside it. */
#include "formats/walk.h"

#include <sys/stat.h>

#define PATH_SIZE 4096

static bool find_sibling(const struct walk *walk, size_t cut, const char *ending, char *path)
{
    const char *input = walk->params->path;
    struct stat status;
    return walk->depth == 1 && input && strlen(input) >= cut &&
           snprintf(path, PATH_SIZE, "%.*s%s", (int)(strlen(input) - cut), input, ending) <
               PATH_SIZE &&
           stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

/* The limits grow with the input, so a file that is opened again must not add to it again. */
static void count_once(struct walk *walk, uint64_t number, uint64_t size)
{
    uint64_t *bits = &walk->counted_siblings[number / 64 % COUNT_OF(walk->counted_siblings)];
    walk->input_size += *bits >> number % 64 & 1 ? 0 : size;
    *bits |= 1ULL << number % 64;
}

bool sibling_open(struct walk *walk, struct sibling *sibling, uint64_t number, size_t cut,
                  const char *ending)
{
    *sibling = (struct sibling){0};
    char path[PATH_SIZE];
    if (!walk_charge(walk, FEE_FOR_ENTRY) || !find_sibling(walk, cut, ending, path))
        return false;
    sibling->file.stream = fopen(path, "rb");
    if (!sibling->file.stream)
        return false;
    part_of_file(&sibling->file, &sibling->part);
    count_once(walk, number, sibling->part.size);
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
    const struct find_params *params = walk->params;
    char path[PATH_SIZE];
    if (params->is_searched && find_sibling(walk, cut, ending, path) &&
        params->is_searched(params->user, path))
        walk->summary.is_indexed = true;
    else
        walk_fail(walk, "it can only be read through its index, which ends in %s", ending);
}
