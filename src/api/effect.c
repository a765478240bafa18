/* The entry points of <dxspv/effect.h>. */
#include "effect/effect.h"

#include "util/float_mode.h"

/* It lives in its own arena. */
struct owned_effect {
    dxspv_effect api;
    struct arena arena;
};

struct request {
    const void *file;
    size_t size;
    dxspv_effect **effect;
};

static void parse(struct task *task, void *argument)
{
    const struct request *request = argument;
    struct owned_effect *effect = task_allocate(task, 1, sizeof(*effect));
    effect_read(task, request->file, request->size, &effect->api);
    effect->arena = task->arena;
    *request->effect = &effect->api;
}

static void serve(struct task *task, void *argument)
{
    const struct request *request = argument;
    if (!request->effect || (!request->file && request->size))
        task_fail(task, DXSPV_ERROR_INVALID_ARGUMENT, "file and effect must not be NULL");
    struct task own = {
        .arena.allocator = task->arena.allocator,
        .diagnose = task->diagnose,
        .user = task->user,
    };
    dxspv_result result = task_run(&own, parse, argument);
    if (result != DXSPV_OK)
        arena_release(&own.arena);
    task_pass_on(task, result);
}

dxspv_result dxspv_effect_parse(dxspv_context *context, const void *file, size_t size,
                                dxspv_effect **effect)
{
    if (effect)
        *effect = NULL;
    return context_run(context, serve, &(struct request){file, size, effect});
}

void dxspv_effect_destroy(dxspv_effect *effect)
{
    if (!effect)
        return;
    struct arena arena = ((struct owned_effect *)effect)->arena;
    arena_release(&arena);
}

static struct result_file register_file(void *lanes, uint32_t count, size_t width)
{
    return (struct result_file){lanes, lanes ? count * width : 0};
}

dxspv_result dxspv_effect_set_registers(const dxspv_effect_shader *shader, const uint32_t *values,
                                        const dxspv_effect_registers *registers)
{
    if (!shader || !registers)
        return DXSPV_ERROR_INVALID_ARGUMENT;
    struct results results = {
        register_file(registers->floats, registers->float_count, 4),
        register_file(registers->integers, registers->integer_count, 4),
        register_file(registers->booleans, registers->boolean_count, 1),
    };
    struct float_mode callers_mode = float_mode_reset();
    dxspv_result outcome =
        effect_set_registers((const struct effect_shader *)shader, values, &results);
    float_mode_restore(callers_mode);
    return outcome;
}

dxspv_result dxspv_effect_fill_buffer(const dxspv_effect_parameter *buffer, const uint32_t *values,
                                      void *bytes)
{
    if (!buffer || buffer->kind != DXSPV_PARAMETER_BUFFER || !bytes)
        return DXSPV_ERROR_INVALID_ARGUMENT;
    effect_fill_buffer(buffer, values, bytes);
    return DXSPV_OK;
}

dxspv_result dxspv_effect_evaluate(const dxspv_effect_state *state, const uint32_t *values,
                                   uint32_t *result)
{
    if (!state || !result)
        return DXSPV_ERROR_INVALID_ARGUMENT;
    struct float_mode callers_mode = float_mode_reset();
    dxspv_result outcome = effect_evaluate((const struct effect_state *)state, values, result);
    float_mode_restore(callers_mode);
    return outcome;
}
