/* What keeps a file from taking all the time, memory or disk. */
#include "formats/walk.h"

#include <stdarg.h>
#include <stdlib.h>

/* Each level of nesting looks at the same bytes again, a few times over. */
#define MAX_LOOKS (4 * FIND_MAX_DEPTH)
/* A search that consumes nothing can be interrupted this often. */
#define PROGRESS_STEP (16 << 20)

/* What stopped the walk says more than what went wrong before. */
PRINTF_LIKE(2, 3) static bool stop_at_limit(struct walk *walk, const char *format, ...)
{
    char limit[sizeof(walk->level->reason)];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(limit, sizeof(limit), format, arguments);
    va_end(arguments);
    if (!walk->is_stopped)
        walk->level->failures = 0;
    walk_fail(walk, "%s; the rest of the input was not searched", limit);
    walk->is_stopped = true;
    return false;
}

static void tell_progress(struct walk *walk)
{
    const struct find_params *params = walk->params;
    walk->is_stopped |= params->advanced && !params->advanced(params->user, walk->consumed);
}

bool walk_examine(struct walk *walk, uint64_t size)
{
    if (walk->examined % PROGRESS_STEP + size >= PROGRESS_STEP)
        tell_progress(walk);
    walk->examined += size;
    if (walk->examined <=
        FIND_ALLOWANCE + (uint64_t)MAX_LOOKS * (walk->input_size + walk->unpacked))
        return walk_goes_on(walk);
    return stop_at_limit(walk, "its entries overlap, past the limit of %d looks at each byte",
                         MAX_LOOKS);
}

bool walk_consume(struct walk *walk, struct part part)
{
    if (!part.is_unpacked) {
        walk->consumed += part.size;
        walk->consumed = walk->consumed < walk->input_size ? walk->consumed : walk->input_size;
    }
    tell_progress(walk);
    return walk_examine(walk, part.size);
}

bool walk_expand(struct walk *walk, uint64_t size)
{
    walk->unpacked += size;
    if (walk->unpacked + walk->fees <= FIND_ALLOWANCE + FIND_MAX_EXPANSION * walk->consumed)
        return walk_goes_on(walk);
    return stop_at_limit(walk,
                         "it is past the limit on expansion: %d MiB, and %d times its packed size",
                         (int)(FIND_ALLOWANCE >> 20), FIND_MAX_EXPANSION);
}

bool walk_charge(struct walk *walk, enum fee fee)
{
    walk->fees += fee;
    return walk_expand(walk, 0);
}

void *walk_resize(struct walk *walk, void *memory, size_t size, uint64_t new_size)
{
    if (new_size > FIND_MAX_MEMORY - (walk->memory - size)) {
        walk_fail(walk, "it is past the limit of %d MiB of memory", (int)(FIND_MAX_MEMORY >> 20));
        return NULL;
    }
    void *resized = realloc(memory, new_size ? (size_t)new_size : 1);
    if (resized)
        walk->memory = walk->memory - size + (size_t)new_size;
    else
        walk_fail(walk, "there is not enough memory");
    return resized;
}

void walk_free(struct walk *walk, void *memory, size_t size)
{
    walk->memory -= memory ? size : 0;
    free(memory);
}
