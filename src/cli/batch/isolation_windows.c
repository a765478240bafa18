/* Windows cannot fork, so the work gets a thread, which is ended if it crashes or takes too long.
 * What it had allocated is lost. */
#include "cli/batch/isolation.h"

#include <malloc.h>
#include <signal.h>
#include <stdlib.h>
#include <windows.h>

#define STACK_SIZE ((size_t)8 << 20)
#define TICKS_PER_SECOND 10000000

enum {
    WORK_DONE,
    WORK_REFUSED,
    WORK_BROKEN,
    WORK_STOPPED
};

struct job {
    isolated_work *work;
    const void *argument;
    FILE *stream;
};

static DWORD isolated_slot; /* not NULL in such a thread */

/* abort raises its signal in its own thread. NOLINTBEGIN(bugprone-signal-handler,cert-sig30-c) */
static void end_if_isolated(void)
{
    if (TlsGetValue(isolated_slot))
        TerminateThread(GetCurrentThread(), WORK_BROKEN);
}

/* NOLINTEND(bugprone-signal-handler,cert-sig30-c) */

static void on_abort(int number)
{
    signal(number, on_abort);
    end_if_isolated();
}

static LONG WINAPI on_exception(EXCEPTION_POINTERS *exception)
{
    if (exception->ExceptionRecord->ExceptionCode >> 28 == STATUS_ACCESS_VIOLATION >> 28)
        end_if_isolated();
    return EXCEPTION_CONTINUE_SEARCH;
}

static BOOL WINAPI catch_crashes(INIT_ONCE *once, void *user, void **result)
{
    (void)once, (void)user, (void)result;
    isolated_slot = TlsAlloc();
    signal(SIGABRT, on_abort);
    AddVectoredExceptionHandler(TRUE, on_exception);
    return TRUE;
}

static DWORD WINAPI serve(void *argument)
{
    struct job *job = argument;
    TlsSetValue(isolated_slot, job);
    return job->work(job->argument, job->stream) ? WORK_DONE : WORK_REFUSED;
}

static uint64_t seconds_used(HANDLE thread)
{
    FILETIME created, ended, kernel, user;
    GetThreadTimes(thread, &created, &ended, &kernel, &user);
    return ((uint64_t)user.dwHighDateTime << 32 | user.dwLowDateTime) / TICKS_PER_SECOND;
}

/* While we have the heap's lock, it cannot take that to its grave. */
static void stop(HANDLE thread)
{
    HANDLE heap = (HANDLE)_get_heap_handle(); /* NOLINT(performance-no-int-to-ptr) */
    CONTEXT context = {.ContextFlags = CONTEXT_CONTROL};
    HeapLock(heap);
    SuspendThread(thread);
    GetThreadContext(thread, &context); /* which waits until it has been suspended */
    HeapUnlock(heap);
    TerminateThread(thread, WORK_STOPPED);
}

bool run_isolated(isolated_work *work, const void *argument, unsigned seconds, FILE *stream)
{
    static INIT_ONCE once = INIT_ONCE_STATIC_INIT;
    InitOnceExecuteOnce(&once, catch_crashes, NULL, NULL);
    struct draft draft;
    struct job job = {work, argument, draft_open(&draft)};
    HANDLE thread =
        CreateThread(NULL, STACK_SIZE, serve, &job, STACK_SIZE_PARAM_IS_A_RESERVATION, NULL);
    DWORD outcome = WORK_BROKEN;
    if (thread) {
        while (WaitForSingleObject(thread, 50) == WAIT_TIMEOUT)
            if (seconds_used(thread) >= seconds)
                stop(thread);
        GetExitCodeThread(thread, &outcome);
        CloseHandle(thread);
    }
    char *text = draft_close(&draft);
    if (outcome == WORK_DONE || outcome == WORK_REFUSED)
        fputs(text, stream);
    else if (outcome == WORK_STOPPED)
        fprintf(stream, "it was stopped after %u s", seconds);
    else
        fputs(thread ? "it crashed" : "cannot start a thread", stream);
    free(text);
    return outcome == WORK_DONE;
}
