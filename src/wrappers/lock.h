/* A recursive lock for a game's million calls a second. Uncontended it costs one atomic operation,
 * where a critical section costs two, and two calls into the system. Zero is a free lock. */
#ifndef DXSPV_WRAPPERS_LOCK_H
#define DXSPV_WRAPPERS_LOCK_H

#include "support.h"

#include <stdatomic.h>

struct lock {
    _Atomic DWORD owner, waiter_count;
    uint32_t depth;
    SRWLOCK waiting_room;
    CONDITION_VARIABLE freed;
};

void lock_wait(struct lock *lock, DWORD thread);
void lock_wake(struct lock *lock);

static inline bool lock_try(struct lock *lock, DWORD thread)
{
    return atomic_compare_exchange_strong(&lock->owner, &(DWORD){0}, thread);
}

static inline struct lock *lock_enter(struct lock *lock)
{
    DWORD thread = GetCurrentThreadId();
    if (atomic_load_explicit(&lock->owner, memory_order_relaxed) != thread &&
        !lock_try(lock, thread))
        lock_wait(lock, thread);
    lock->depth++;
    return lock;
}

/* As a variable's cleanup. */
static inline void lock_leave(struct lock **held)
{
    struct lock *lock = *held;
    if (--lock->depth > 0)
        return;
    atomic_store_explicit(&lock->owner, 0, memory_order_release);
    if (lock->waiter_count > 0)
        lock_wake(lock);
}

#endif
