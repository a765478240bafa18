#include "lock.h"

enum {
    SPIN_COUNT = 200, /* most calls end sooner than a thread could go to sleep */
    /* Leaving has no fence, so it can miss a waiter that has just arrived. */
    RETRY_MILLISECONDS = 1
};

void lock_wait(struct lock *lock, DWORD thread)
{
    for (int i = 0; i < SPIN_COUNT; i++) {
        YieldProcessor();
        if (lock->owner == 0 && lock_try(lock, thread))
            return;
    }
    AcquireSRWLockExclusive(&lock->waiting_room);
    lock->waiter_count++;
    while (!lock_try(lock, thread))
        SleepConditionVariableSRW(&lock->freed, &lock->waiting_room, RETRY_MILLISECONDS, 0);
    lock->waiter_count--;
    ReleaseSRWLockExclusive(&lock->waiting_room);
}

void lock_wake(struct lock *lock)
{
    AcquireSRWLockExclusive(&lock->waiting_room);
    WakeConditionVariable(&lock->freed);
    ReleaseSRWLockExclusive(&lock->waiting_room);
}
