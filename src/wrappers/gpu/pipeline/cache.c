/* The table of pipelines, and the builders: threads that work through it in the background. */
#include "gpu/pipeline/pipeline.h"

enum {
    /* Many programs exit without releasing their device. */
    SAVE_MILLISECONDS = 10000
};

struct pipeline *pipeline_add(struct pipelines *pipelines, const struct pipeline_id *id)
{
    struct pipeline *pipeline = table_get(&pipelines->all, id, sizeof(*id), sizeof(*pipeline));
    if (!pipeline || pipeline->layout)
        return pipeline;
    for (int i = 0; i < STAGE_COUNT; i++) {
        pipeline->shaders[i] = shader_find(pipelines, id->shaders[i]);
        if (!pipeline->shaders[i])
            return NULL;
    }
    pipeline->layout = layout_find(pipelines, pipeline->shaders);
    if (!pipeline->layout)
        return NULL;
    *pipelines->end = pipeline;
    pipelines->end = &pipeline->next;
    WakeAllConditionVariable(&pipelines->changed);
    return pipeline;
}

/* It lets go of the lock meanwhile, as do the others that work. */
static void build(struct pipelines *pipelines, struct pipeline *pipeline)
{
    pipeline->progress = PIPELINE_BUILDING;
    ReleaseSRWLockExclusive(&pipelines->lock);
    VkPipeline handle = pipeline_build(pipelines, pipeline);
    AcquireSRWLockExclusive(&pipelines->lock);
    pipeline->whole = handle;
    pipeline->progress = PIPELINE_BUILT;
    pipelines->has_unsaved = true;
    WakeAllConditionVariable(&pipelines->changed);
}

/* A draw is waiting, so this takes the quickest way. */
static void hurry(struct pipelines *pipelines, struct pipeline *pipeline)
{
    if (pipelines->gpu->has_libraries && !pipeline->id.state.raster.only_captures) {
        ReleaseSRWLockExclusive(&pipelines->lock);
        pipeline->linked = pipeline_link(pipelines, pipeline);
        AcquireSRWLockExclusive(&pipelines->lock);
        if (pipeline->linked)
            return;
    }
    if (pipeline->progress == PIPELINE_WAITING)
        build(pipelines, pipeline);
    while (pipeline->progress == PIPELINE_BUILDING)
        SleepConditionVariableSRW(&pipelines->changed, &pipelines->lock, INFINITE, 0);
}

static struct pipeline *add_choice(struct pipelines *pipelines,
                                   const struct pipeline_choice *choice)
{
    struct pipeline_id id;
    memset(&id, 0, sizeof(id));
    id.state = choice->state;
    for (int i = 0; i < STAGE_COUNT; i++) {
        const struct gpu_shader *shader = shader_for_module(pipelines, choice->modules[i]);
        if (!shader)
            return NULL;
        id.shaders[i] = shader->hash;
    }
    return pipeline_add(pipelines, &id);
}

VkPipeline pipeline_find(struct pipelines *pipelines, const struct pipeline_choice *choice,
                         const struct layout **layout)
{
    VkPipeline handle = VK_NULL_HANDLE;
    AcquireSRWLockExclusive(&pipelines->lock);
    struct pipeline *pipeline = add_choice(pipelines, choice);
    if (pipeline) {
        if (pipeline->progress != PIPELINE_BUILT && !pipeline->linked)
            hurry(pipelines, pipeline);
        handle = pipeline->whole ? pipeline->whole : pipeline->linked;
        *layout = pipeline->layout;
    }
    ReleaseSRWLockExclusive(&pipelines->lock);
    return handle;
}

/* Each of the next three tells whether there was anything to do. */

static bool build_next(struct pipelines *pipelines)
{
    struct pipeline *pipeline = pipelines->stops ? NULL : *pipelines->to_build;
    if (!pipeline)
        return false;
    pipelines->to_build = &pipeline->next;
    if (pipeline->progress == PIPELINE_WAITING)
        build(pipelines, pipeline);
    return true;
}

static bool remember_next(struct pipelines *pipelines)
{
    struct pipeline *pipeline = *pipelines->to_remember;
    if (!pipeline)
        return false;
    pipelines->to_remember = &pipeline->next;
    if (!pipeline->is_remembered) {
        ReleaseSRWLockExclusive(&pipelines->lock);
        history_append(pipelines, pipeline);
        AcquireSRWLockExclusive(&pipelines->lock);
    }
    return true;
}

static bool save_when_due(struct pipelines *pipelines, DWORD *last_time)
{
    bool is_due = pipelines->stops || GetTickCount() - *last_time >= SAVE_MILLISECONDS;
    if (!pipelines->cache || !pipelines->has_unsaved || !is_due)
        return false;
    pipelines->has_unsaved = false;
    ReleaseSRWLockExclusive(&pipelines->lock);
    if (dxspv_vulkan_cache_save(pipelines->gpu->runtime, pipelines->cache, pipelines->path))
        log_message("the pipeline cache could not be saved to %s", pipelines->path);
    AcquireSRWLockExclusive(&pipelines->lock);
    *last_time = GetTickCount();
    return true;
}

static DWORD WINAPI run_builder(void *argument)
{
    struct pipelines *pipelines = argument;
    AcquireSRWLockExclusive(&pipelines->lock);
    while (!pipelines->stops) {
        if (!build_next(pipelines))
            SleepConditionVariableSRW(&pipelines->changed, &pipelines->lock, INFINITE, 0);
    }
    ReleaseSRWLockExclusive(&pipelines->lock);
    return 0;
}

/* This one also keeps the two files. */
static DWORD WINAPI run_first_builder(void *argument)
{
    struct pipelines *pipelines = argument;
    DWORD save_time = GetTickCount();
    history_load(pipelines);
    AcquireSRWLockExclusive(&pipelines->lock);
    for (;;) {
        if (remember_next(pipelines) || save_when_due(pipelines, &save_time) ||
            build_next(pipelines))
            continue;
        if (pipelines->stops)
            break;
        SleepConditionVariableSRW(&pipelines->changed, &pipelines->lock, SAVE_MILLISECONDS / 4, 0);
    }
    ReleaseSRWLockExclusive(&pipelines->lock);
    if (pipelines->file)
        CloseHandle(pipelines->file);
    return 0;
}

bool gpu_open_pipelines(struct gpu *gpu, const char *path)
{
    struct pipelines *pipelines = gpu->pipelines = allocate_apart(sizeof(*pipelines));
    if (!pipelines)
        return false;
    pipelines->gpu = gpu;
    pipelines->end = pipelines->to_build = pipelines->to_remember = &pipelines->first;
    pipelines->path = _strdup(path);
    if (!pipelines->path)
        return false;
    if (path[0] && dxspv_vulkan_cache_load(gpu->runtime, path, &pipelines->cache, NULL))
        log_message("pipelines will not be cached");

    /* The game and the recorder come first. */
    SYSTEM_INFO system;
    GetSystemInfo(&system);
    uint32_t count = smaller(larger(system.dwNumberOfProcessors / 2, 2) - 1, MAX_BUILDERS);
    for (uint32_t i = 0; i < count; i++) {
        pipelines->builders[i] =
            CreateThread(NULL, 0, i ? run_builder : run_first_builder, pipelines, 0, NULL);
        if (pipelines->builders[i])
            SetThreadPriority(pipelines->builders[i], THREAD_PRIORITY_BELOW_NORMAL);
    }
    return true;
}

void gpu_close_pipelines(struct gpu *gpu)
{
    struct pipelines *pipelines = gpu->pipelines;
    if (!pipelines)
        return;
    gpu_finish(gpu);
    if (ring_is_abandoned(gpu))
        return;
    AcquireSRWLockExclusive(&pipelines->lock);
    pipelines->stops = true;
    ReleaseSRWLockExclusive(&pipelines->lock);
    WakeAllConditionVariable(&pipelines->changed);
    for (int i = 0; i < MAX_BUILDERS; i++)
        join_thread(pipelines->builders[i]);

    for (struct pipeline *pipeline; (pipeline = table_pop(&pipelines->all)); free(pipeline)) {
        vk.DestroyPipeline(gpu->device, pipeline->whole, NULL);
        vk.DestroyPipeline(gpu->device, pipeline->linked, NULL);
    }
    libraries_free(pipelines);
    shaders_free(pipelines);
    vk.DestroyPipelineCache(gpu->device, pipelines->cache, NULL);
    free(pipelines->path);
    free_apart(pipelines);
    gpu->pipelines = NULL;
}
