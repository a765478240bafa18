/* Works on items in parallel, and hands them back in the order in which they came. */
#ifndef DXSPV_CLI_BATCH_POOL_H
#define DXSPV_CLI_BATCH_POOL_H

#include <stddef.h>
#include <stdint.h>

struct pool;

/* `work` runs on the pool's threads, and `retire` on the caller's. With a thread count of 0 there
 * is one for each core. */
struct pool *pool_start(uint32_t thread_count, void (*work)(void *user, void *item),
                        void (*retire)(void *user, void *item), void *user);
/* Waits while many items or many of their bytes are under way. One of no size needs no work. */
void pool_add(struct pool *pool, void *item, size_t size);
/* Retires every item, and frees the pool. */
void pool_finish(struct pool *pool);

#endif
