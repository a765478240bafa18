#include "lock.h"

enum {
    SPIN_COUNT = 200, /* most calls end sooner than a thread could go to sleep */
    /* Leaving has no fence, so it can miss a waiter that has just arrived. */
    RETRY_MILLISECONDS = 1
};

static bool try_to_own(struct lock *lock, DWORD thread)
{
    return atomic_compare_exchange_strong(&lock->owner, &(DWORD){0}, thread);
}

static void wait_to_own(struct lock *lock, DWORD thread)
{
    for (int i = 0; i < SPIN_COUNT; i++) {
        YieldProcessor();
        if (lock->owner == 0 && try_to_own(lock, thread))
            return;
    }
    AcquireSRWLockExclusive(&lock->waiting_room);
    lock->waiter_count++;
    while (!try_to_own(lock, thread))
        SleepConditionVariableSRW(&lock->freed, &lock->waiting_room, RETRY_MILLISECONDS, 0);
    lock->waiter_count--;
    ReleaseSRWLockExclusive(&lock->waiting_room);
}

/* After the flush, either the favorite sees the flag or we see its depth. In Wine 8 the flush does
 * nothing, but no processor keeps a store to itself for as long as the first sleep. */
static void end_favor(struct lock *lock)
{
    lock->is_shared = true;
    FlushProcessWriteBuffers();
    do
        Sleep(RETRY_MILLISECONDS);
    while (lock->favorite_depth > 0);
}

void lock_enter_shared(struct lock *lock, DWORD thread)
{
    if (lock->owner != thread && !try_to_own(lock, thread))
        wait_to_own(lock, thread);
    lock->depth++;
    if (!lock->favorite)
        lock->favorite = thread;
    else if (!lock->is_shared)
        end_favor(lock);
}

void lock_leave_shared(struct lock *lock)
{
    if (--lock->depth > 0)
        return;
    atomic_store_explicit(&lock->owner, 0, memory_order_release);
    if (lock->waiter_count > 0) {
        AcquireSRWLockExclusive(&lock->waiting_room);
        WakeConditionVariable(&lock->freed);
        ReleaseSRWLockExclusive(&lock->waiting_room);
    }
}
