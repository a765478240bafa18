#include "util/sized.h"
#include "util/task.h"

#include <dxspv/dxspv.h>

FIRST_SIZE(dxspv_context_params, diagnose, 40, 20);

const char *dxspv_version(void)
{
    return DXSPV_VERSION;
}

const char *dxspv_result_string(dxspv_result result)
{
    switch (result) {
    case DXSPV_OK: return "success";
    case DXSPV_ERROR_INVALID_ARGUMENT: return "invalid argument";
    case DXSPV_ERROR_OUT_OF_MEMORY: return "out of memory";
    case DXSPV_ERROR_INVALID_SHADER: return "invalid shader";
    case DXSPV_ERROR_UNSUPPORTED: return "unsupported";
    case DXSPV_ERROR_LIMIT: return "limit exceeded";
    case DXSPV_ERROR_DEVICE: return "the driver refused";
    case DXSPV_ERROR_FILE: return "file error";
    default: return "unknown result";
    }
}

dxspv_result dxspv_context_create(const dxspv_context_params *params, dxspv_context **context)
{
    if (!context)
        return DXSPV_ERROR_INVALID_ARGUMENT;
    *context = NULL;

    dxspv_context_params given;
    if (!ACCEPT_SIZED(dxspv_context_params, &given, params) || !given.allocate != !given.release)
        return DXSPV_ERROR_INVALID_ARGUMENT;

    struct allocator allocator = {given.user, given.allocate, given.release};
    *context = allocator_allocate(&allocator, sizeof(**context));
    if (!*context)
        return DXSPV_ERROR_OUT_OF_MEMORY;
    (*context)->task = (struct task){
        .arena.allocator = allocator,
        .diagnose = given.diagnose,
        .user = given.user,
    };
    return DXSPV_OK;
}

void dxspv_context_destroy(dxspv_context *context)
{
    if (!context)
        return;
    struct allocator allocator = context->task.arena.allocator;
    arena_release(&context->task.arena);
    allocator_release(&allocator, context);
}
