/* One piece of work on untrusted input: its memory, its diagnostics and its way out.
 *
 * Code under task_run holds nothing but arena memory, so an error or a failed allocation jumps
 * straight back, and no caller in between checks a result. */
#ifndef DXSPV_UTIL_TASK_H
#define DXSPV_UTIL_TASK_H

#include "util/arena.h"

#include <dxspv/context.h>

#include <setjmp.h>

#define TASK_MAX_FORGIVEN 8

/* Zeroed, it uses malloc and reports to no one. Its owner releases the arena. */
struct task {
    struct arena arena;
    void (*diagnose)(void *user, const dxspv_diagnostic *diagnostic);
    void *user;
    /* Where the work is, for diagnostics. */
    uint32_t offset;
    const char *instruction;
    const char *forgiven[TASK_MAX_FORGIVEN]; /* the formats that task_forgive has warned with */
    uint32_t forgiven_count;
    dxspv_result result;
    jmp_buf *way_out;
};

struct dxspv_context {
    struct task task;
};

/* Calls `work`, and returns DXSPV_OK or what it failed with. What it allocated stays. */
dxspv_result task_run(struct task *task, void (*work)(struct task *task, void *argument),
                      void *argument);

/* The same for an entry point, whose context may be NULL. Nothing stays in the arena. */
dxspv_result context_run(dxspv_context *context, void (*work)(struct task *task, void *argument),
                         void *argument);

static inline void task_locate(struct task *task, uint32_t offset, const char *instruction)
{
    task->offset = offset;
    task->instruction = instruction;
}

_Noreturn void task_fail(struct task *task, dxspv_result result, const char *format, ...)
    PRINTF_LIKE(3, 4);
RARE void task_warn(struct task *task, const char *format, ...) PRINTF_LIKE(2, 3);
/* Warns of a broken rule, after which the work goes on. Input can break one a million times, so
 * each format warns once, and at most TASK_MAX_FORGIVEN do, until the outermost task_run ends. */
RARE void task_forgive(struct task *task, const char *format, ...) PRINTF_LIKE(2, 3);

#define task_reject(task, ...) task_fail(task, DXSPV_ERROR_INVALID_SHADER, __VA_ARGS__)

/* Fails if an inner task_run did, which has said why. */
void task_pass_on(struct task *task, dxspv_result result);

_Noreturn void task_out_of_memory(struct task *task);

/* Uninitialised, and never NULL. */
static inline void *task_allocate(struct task *task, size_t count, size_t item_size)
{
    struct arena *arena = &task->arena;
    if (count > SIZE_MAX / item_size)
        task_out_of_memory(task);
    size_t size = count * item_size;
    if (size >= arena->room && !arena_grow(arena, size))
        task_out_of_memory(task);
    void *memory = arena->next;
    arena->next += arena_align(size);
    arena->room -= arena_align(size);
    return memory;
}

static inline void *task_allocate_zeroed(struct task *task, size_t count, size_t item_size)
{
    return memset(task_allocate(task, count, item_size), 0, count * item_size);
}

/* Moves an array to a place with room for at least `needed` items, and updates *capacity. */
void *task_grow(struct task *task, const void *items, uint32_t *capacity, size_t needed,
                size_t item_size);

/* A growing array. Zeroed, it is empty. */
#define LIST(type)                \
    struct {                      \
        type *items;              \
        uint32_t count, capacity; \
    }

/* Gives an empty list its first room, which is cheaper than growing. */
#define LIST_START(task, list, room) \
    ((list).items = task_allocate(task, (list).capacity = (room), sizeof(*(list).items)))

/* Points to a new, uninitialised last item. The others may have moved. */
#define LIST_ADD(task, list)                                                                 \
    ((list).count == (list).capacity                                                         \
         ? (void)((list).items = task_grow(task, (list).items, &(list).capacity,             \
                                           (size_t)(list).count + 1, sizeof(*(list).items))) \
         : (void)0,                                                                          \
     &(list).items[(list).count++])

#endif
