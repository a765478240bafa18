#include "cli/batch/pool.h"

#include "cli/arguments/settings.h"
#include "cli/output/message.h"
#include "cli/system/system.h"

#include <pthread.h>
#include <stdlib.h>

#define SLOTS_PER_THREAD 64
#define MAX_BYTES_UNDER_WAY ((size_t)32 << 20)

struct slot {
    void *item;
    size_t size;
    bool is_done;
};

struct pool {
    void (*work)(void *user, void *item);
    void (*retire)(void *user, void *item);
    void *user;
    pthread_t threads[MAX_JOBS];
    uint32_t thread_count;

    pthread_mutex_t lock;
    pthread_cond_t has_work, has_result;
    /* Item n is in slot n % slot_count. retired <= started <= added. */
    struct slot *slots;
    size_t slot_count, retired, started, added;
    size_t size; /* of those that are not retired */
    bool is_closed;
};

static void *serve(void *argument)
{
    struct pool *pool = argument;
    pthread_mutex_lock(&pool->lock);
    while (pool->started < pool->added || !pool->is_closed) {
        if (pool->started == pool->added) {
            pthread_cond_wait(&pool->has_work, &pool->lock);
            continue;
        }
        struct slot *slot = &pool->slots[pool->started++ % pool->slot_count];
        pthread_mutex_unlock(&pool->lock);
        pool->work(pool->user, slot->item);
        pthread_mutex_lock(&pool->lock);
        slot->is_done = true;
        pthread_cond_signal(&pool->has_result);
    }
    pthread_mutex_unlock(&pool->lock);
    return NULL;
}

struct pool *pool_start(uint32_t thread_count, void (*work)(void *user, void *item),
                        void (*retire)(void *user, void *item), void *user)
{
    if (thread_count == 0)
        thread_count = min_u32(system_core_count(), MAX_JOBS);
    struct pool *pool = allocate(1, sizeof(*pool));
    *pool =
        (struct pool){work, retire, user, .slot_count = (size_t)thread_count * SLOTS_PER_THREAD};
    pool->slots = allocate(pool->slot_count, sizeof(*pool->slots));
    pthread_mutex_init(&pool->lock, NULL);
    pthread_cond_init(&pool->has_work, NULL);
    pthread_cond_init(&pool->has_result, NULL);
    while (pool->thread_count < thread_count &&
           pthread_create(&pool->threads[pool->thread_count], NULL, serve, pool) == 0)
        pool->thread_count++;
    return required(pool->thread_count > 0 ? pool : NULL);
}

static void retire_oldest(struct pool *pool)
{
    struct slot *slot = &pool->slots[pool->retired++ % pool->slot_count];
    pthread_mutex_lock(&pool->lock);
    while (!slot->is_done)
        pthread_cond_wait(&pool->has_result, &pool->lock);
    pthread_mutex_unlock(&pool->lock);
    pool->size -= slot->size;
    pool->retire(pool->user, slot->item);
}

void pool_add(struct pool *pool, void *item, size_t size)
{
    while (pool->added - pool->retired == pool->slot_count || pool->size > MAX_BYTES_UNDER_WAY)
        retire_oldest(pool);
    if (size == 0 && pool->added == pool->retired) {
        pool->retire(pool->user, item);
        return;
    }
    pool->size += size;
    pthread_mutex_lock(&pool->lock);
    pool->slots[pool->added++ % pool->slot_count] = (struct slot){item, size, false};
    pthread_cond_signal(&pool->has_work);
    pthread_mutex_unlock(&pool->lock);
}

void pool_finish(struct pool *pool)
{
    pthread_mutex_lock(&pool->lock);
    pool->is_closed = true;
    pthread_cond_broadcast(&pool->has_work);
    pthread_mutex_unlock(&pool->lock);
    while (pool->retired < pool->added)
        retire_oldest(pool);
    for (uint32_t i = 0; i < pool->thread_count; i++)
        pthread_join(pool->threads[i], NULL);
    pthread_cond_destroy(&pool->has_result);
    pthread_cond_destroy(&pool->has_work);
    pthread_mutex_destroy(&pool->lock);
    free(pool->slots);
    free(pool);
}
