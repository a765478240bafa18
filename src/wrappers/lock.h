/* A recursive lock for a game's million calls a second. Zero is a free lock.
 *
 * An atomic operation waits for all earlier stores, and a draw's go over the bus to video memory.
 * So the first thread to enter is the *favorite*, which needs none until a second thread comes.
 * From then on each entry costs one. */
#ifndef DXSPV_WRAPPERS_LOCK_H
#define DXSPV_WRAPPERS_LOCK_H

#include "support.h"

#include <stdatomic.h>

struct lock {
    _Atomic DWORD favorite, favorite_depth;
    atomic_bool is_shared;

    _Atomic DWORD owner, waiter_count;
    uint32_t depth;
    SRWLOCK waiting_room;
    CONDITION_VARIABLE freed;
};

struct lock_entry {
    struct lock *lock;
    DWORD favorite_depth; /* 0 if it did not come as the favorite */
};

void lock_enter_shared(struct lock *lock, DWORD thread);
void lock_leave_shared(struct lock *lock);

static inline struct lock_entry lock_enter(struct lock *lock)
{
    DWORD thread = GetCurrentThreadId();
    if (atomic_load_explicit(&lock->favorite, memory_order_relaxed) == thread) {
        DWORD depth = atomic_load_explicit(&lock->favorite_depth, memory_order_relaxed) + 1;
        atomic_store_explicit(&lock->favorite_depth, depth, memory_order_relaxed);
        atomic_signal_fence(memory_order_seq_cst); /* the second thread fences the processor */
        if (depth > 1 || !lock->is_shared)
            return (struct lock_entry){lock, depth};
        atomic_store_explicit(&lock->favorite_depth, 0, memory_order_release);
    }
    lock_enter_shared(lock, thread);
    return (struct lock_entry){lock, 0};
}

/* As a variable's cleanup. */
static inline void lock_leave(const struct lock_entry *entry)
{
    struct lock *lock = entry->lock;
    if (entry->favorite_depth > 0)
        atomic_store_explicit(&lock->favorite_depth, entry->favorite_depth - 1,
                              memory_order_release);
    else
        lock_leave_shared(lock);
}

#endif
