#include "util/task.h"

#include "util/float_mode.h"

#include <stdarg.h>
#include <stdio.h>

/* Without a context, most shaders then need no allocation but their own. */
#define STACK_ARENA_SIZE (32 << 10)

dxspv_result task_run(struct task *task, void (*work)(struct task *task, void *argument),
                      void *argument)
{
    jmp_buf way_out;
    jmp_buf *outer = task->way_out;
    task->way_out = &way_out;
    if (!outer)
        task->forgiven_count = 0;
    task_locate(task, DXSPV_NONE, NULL);
    const struct float_mode callers_mode = float_mode_reset();
    if (!setjmp(way_out)) {
        work(task, argument);
        task->result = DXSPV_OK;
    }
    float_mode_restore(callers_mode);
    task->way_out = outer;
    return task->result;
}

static dxspv_result run_on_stack(void (*work)(struct task *task, void *argument), void *argument)
{
    _Alignas(ARENA_ALIGNMENT) char memory[STACK_ARENA_SIZE];
    struct task task = {0};
    arena_lend(&task.arena, memory, sizeof(memory));
    dxspv_result result = task_run(&task, work, argument);
    arena_release(&task.arena);
    return result;
}

dxspv_result context_run(dxspv_context *context, void (*work)(struct task *task, void *argument),
                         void *argument)
{
    if (!context)
        return run_on_stack(work, argument);
    dxspv_result result = task_run(&context->task, work, argument);
    arena_reset(&context->task.arena);
    return result;
}

PRINTF_LIKE(3, 0)
static void report(struct task *task, dxspv_severity severity, const char *format, va_list values)
{
    if (!task->diagnose)
        return;
    char message[256];
    vsnprintf(message, sizeof(message), format, values);
    /* Names from a shader must not reach a terminal or a log as control codes. */
    for (char *c = message; *c; c++) {
        if (*c < ' ' || *c > '~')
            *c = '?';
    }
    dxspv_diagnostic diagnostic = {severity, task->offset, task->instruction, message};
    task->diagnose(task->user, &diagnostic);
}

static _Noreturn void leave(struct task *task, dxspv_result result)
{
    task->result = result;
    longjmp(*task->way_out, 1);
}

void task_fail(struct task *task, dxspv_result result, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    report(task, DXSPV_SEVERITY_ERROR, format, values);
    va_end(values);
    leave(task, result);
}

void task_pass_on(struct task *task, dxspv_result result)
{
    if (result != DXSPV_OK)
        leave(task, result);
}

void task_warn(struct task *task, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    report(task, DXSPV_SEVERITY_WARNING, format, values);
    va_end(values);
}

void task_forgive(struct task *task, const char *format, ...)
{
    bool is_new = task->forgiven_count < TASK_MAX_FORGIVEN;
    for (uint32_t i = 0; is_new && i < task->forgiven_count; i++)
        is_new = task->forgiven[i] != format;
    if (!is_new)
        return;
    task->forgiven[task->forgiven_count++] = format;
    va_list values;
    va_start(values, format);
    report(task, DXSPV_SEVERITY_WARNING, format, values);
    va_end(values);
}

void task_out_of_memory(struct task *task)
{
    task_fail(task, DXSPV_ERROR_OUT_OF_MEMORY, "out of memory");
}

void *task_grow(struct task *task, const void *items, uint32_t *capacity, size_t needed,
                size_t item_size)
{
    if (needed > UINT32_MAX / 2)
        task_out_of_memory(task);
    uint32_t larger = max_u32(max_u32(*capacity * 2, 8), (uint32_t)needed);
    void *moved = task_allocate(task, larger, item_size);
    if (*capacity)
        memcpy(moved, items, *capacity * item_size);
    *capacity = larger;
    return moved;
}
