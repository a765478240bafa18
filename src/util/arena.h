/* Memory that is handed out piece by piece and given back all at once. */
#ifndef DXSPV_UTIL_ARENA_H
#define DXSPV_UTIL_ARENA_H

#include "util/allocator.h"

#define ARENA_ALIGNMENT 8

/* Zeroed, it is empty and ready. */
struct arena {
    char *next;
    size_t room; /* a multiple of ARENA_ALIGNMENT */
    struct arena_block *blocks;
    size_t block_bytes;
    struct allocator allocator;
};

/* Lets an empty arena start in the caller's aligned memory. */
void arena_lend(struct arena *arena, void *memory, size_t size);

/* Makes room for `size` bytes. False if there is no memory. */
RARE bool arena_grow(struct arena *arena, size_t size);

/* Forgets the contents, and keeps enough memory to do the same work again without allocating. */
void arena_reset(struct arena *arena);

void arena_release(struct arena *arena);

static inline size_t arena_align(size_t size)
{
    return (size + ARENA_ALIGNMENT - 1) & ~(size_t)(ARENA_ALIGNMENT - 1);
}

#endif
