/* Checks jobs, hands them to a back end, and turns its errors into outcomes. */
#include "harness/backend.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#define MAX_SIDE 16384
#define MAX_LAYERS 2048
#define MAX_LEVELS 15
#define MAX_SAMPLES 16
#define MAX_PIXELS (1U << 24)
#define MAX_VERTICES (1U << 24)

static const struct {
    const char *name;
    const struct backend *backend;
} backends[HARNESS_BACKEND_COUNT] = {
#ifdef HARNESS_HAS_VULKAN
    [HARNESS_VULKAN].backend = &harness_vulkan_backend,
#endif
#ifdef HARNESS_HAS_OPENGL
    [HARNESS_OPENGL].backend = &harness_opengl_backend,
#endif
#ifdef HARNESS_HAS_CPU
    [HARNESS_CPU].backend = &harness_cpu_backend,
#endif
    [HARNESS_VULKAN].name = "vulkan",
    [HARNESS_OPENGL].name = "opengl",
    [HARNESS_CPU].name = "cpu",
};

const char *harness_backend_name(enum harness_backend backend)
{
    return backends[backend].name;
}

bool harness_parse_backend(const char *text, enum harness_backend *backend)
{
    for (uint32_t i = 0; i < COUNT_OF(backends); i++) {
        if (strcmp(text, backends[i].name) == 0) {
            *backend = (enum harness_backend)i;
            return true;
        }
    }
    return false;
}

void harness_note_fault(struct harness_device *device, const char *text)
{
    if (!device->fault.text[0])
        snprintf(device->fault.text, sizeof(device->fault.text), "%s", text);
}

void harness_fail(struct task *task, struct harness_device *device, const char *format, ...)
{
    struct harness_message message;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message.text, sizeof(message.text), format, arguments);
    va_end(arguments);
    harness_note_fault(device, message.text);
    task_fail(task, DXSPV_ERROR_INVALID_ARGUMENT, "%s", message.text);
}

static void keep_error(void *user, const dxspv_diagnostic *diagnostic)
{
    struct harness_message *message = user;
    if (diagnostic->severity != DXSPV_SEVERITY_ERROR)
        return;
    message->offset = diagnostic->offset == DXSPV_NONE ? 0 : diagnostic->offset;
    snprintf(message->text, sizeof(message->text), "%s%s%s",
             diagnostic->instruction ? diagnostic->instruction : "",
             diagnostic->instruction ? ": " : "", diagnostic->message);
}

/* The arguments of whichever entry point was called. */
struct call {
    struct harness_device *device;
    const struct harness_device_params *params;
    const struct harness_job *job;
    struct harness_result *result;
    const dxspv_shader *shader;
};

/* What the work allocates goes to the call's result, if it has one. */
static enum harness_outcome perform(void (*work)(struct task *task, void *argument),
                                    struct call *call, struct harness_message *message)
{
    struct harness_device *device = call->device;
    struct task task = {.diagnose = keep_error, .user = message, .offset = DXSPV_NONE};
    message->text[0] = device->fault.text[0] = '\0';
    dxspv_result error = task_run(&task, work, call);
    if (!call->params && device->backend->end_job)
        device->backend->end_job(device);
    if (call->result)
        call->result->arena = task.arena;
    else
        arena_release(&task.arena);

    if (device->fault.text[0]) {
        *message = device->fault;
        return HARNESS_FAILED;
    }
    switch (error) {
    case DXSPV_OK: return HARNESS_OK;
    case DXSPV_ERROR_UNSUPPORTED: return HARNESS_UNSUPPORTED;
    case DXSPV_ERROR_DEVICE:
    case DXSPV_ERROR_OUT_OF_MEMORY: return HARNESS_FAILED;
    default: return HARNESS_REJECTED;
    }
}

static void open_device(struct task *task, void *argument)
{
    struct call *call = argument;
    call->device->backend->open(task, call->device, call->params);
}

struct harness_device *harness_open(const struct harness_device_params *params,
                                    struct harness_message *message)
{
    const struct backend *backend = backends[params->backend].backend;
    struct harness_device *device = backend ? calloc(1, backend->device_size) : NULL;
    if (!device) {
        snprintf(message->text, sizeof(message->text), "%s",
                 backend ? "out of memory" : "this build lacks that back end");
        return NULL;
    }
    device->backend = backend;
    if (perform(open_device, &(struct call){device, params}, message) == HARNESS_OK)
        return device;
    harness_close(device);
    return NULL;
}

bool harness_close(struct harness_device *device)
{
    if (!device)
        return true;
    device->fault.text[0] = '\0';
    if (device->backend->close)
        device->backend->close(device);
    bool is_clean = !device->fault.text[0];
    free(device);
    return is_clean;
}

const char *harness_device_name(const struct harness_device *device)
{
    return device->name;
}

const char *harness_driver_name(const struct harness_device *device)
{
    return device->driver;
}

void harness_fill_options(const struct harness_device *device, dxspv_options *options)
{
    if (device->backend->fill_options)
        device->backend->fill_options(device, options);
}

dxspv_features harness_device_features(const struct harness_device *device)
{
    return device->features;
}

static void check_stages(struct task *task, const struct harness_job *job)
{
    uint32_t count = 0;
    for (uint32_t stage = 0; stage < HARNESS_STAGE_COUNT; stage++)
        count += harness_has_stage(job, (dxspv_stage)stage);
    if (count == 0)
        harness_reject(task, "the job has no shader");
    if (count > 1 && harness_has_stage(job, DXSPV_STAGE_COMPUTE))
        harness_reject(task, "a compute shader runs alone");
    if (harness_has_stage(job, DXSPV_STAGE_HULL) != harness_has_stage(job, DXSPV_STAGE_DOMAIN))
        harness_reject(task, "hull and domain shaders run only together");
}

static void check_draw(struct task *task, const struct harness_job *job)
{
    if (job->width > MAX_SIDE || job->height > MAX_SIDE || job->layers > MAX_LAYERS ||
        (uint64_t)job->width * job->height * job->layers > MAX_PIXELS)
        harness_reject(task, "the target is too large");
    if (job->samples != 1 && job->samples != 4)
        harness_reject(task, "a target has 1 or 4 samples");
    if (job->viewports > HARNESS_MAX_VIEWPORTS)
        harness_reject(task, "there are at most %d viewports", HARNESS_MAX_VIEWPORTS);
    if ((uint64_t)max_u32(job->vertex_count, 1) * job->instance_count + job->base_vertex >
        MAX_VERTICES)
        harness_reject(task, "a job draws at most %u vertices", MAX_VERTICES);
}

static void check_resource(struct task *task, const struct harness_resource *resource)
{
    uint32_t side = max_u32(resource->width, max_u32(resource->height, resource->depth));
    if (side > MAX_SIDE || resource->layers > MAX_LAYERS || resource->levels > MAX_LEVELS ||
        resource->samples > MAX_SAMPLES)
        harness_reject(task, "resource %u is larger than Direct3D allows", resource->index);
    if (resource->levels > 1 && side >> (resource->levels - 1) == 0)
        harness_reject(task, "resource %u has too many levels for its size", resource->index);
    size_t size = harness_resource_size(resource);
    if (resource->size && resource->size != size)
        harness_reject(task, "resource %u has %zu bytes, where its shape takes %zu",
                       resource->index, resource->size, size);
    if (size == 0 || size % 4 != 0)
        harness_reject(task, "the size of resource %u must be a positive multiple of 4",
                       resource->index);
}

static void prepare_result(struct task *task, const struct harness_job *job,
                           struct harness_result *result)
{
    result->uavs = task_allocate(task, job->resource_count, sizeof(*result->uavs));
    for (uint32_t i = 0; i < job->resource_count; i++) {
        const struct harness_resource *resource = &job->resources[i];
        if (resource->slot != HARNESS_SLOT_UAV)
            continue;
        size_t size = harness_resource_size(resource);
        void *data = task_allocate_zeroed(task, size, 1);
        if (resource->data)
            memcpy(data, resource->data, size);
        result->uavs[result->uav_count++] = (struct harness_contents){
            resource->space, resource->index, data, size, resource->counter};
    }
    if (harness_has_stage(job, DXSPV_STAGE_PIXEL))
        result->discarded = task_allocate_zeroed(task, (size_t)job->width * job->height,
                                                 (size_t)job->layers * job->samples * sizeof(bool));
}

static void run_job(struct task *task, void *argument)
{
    struct call *call = argument;
    struct harness_job job = *call->job;
    uint32_t *counts[] = {&job.instance_count, &job.width,     &job.height,
                          &job.samples,        &job.groups[0], &job.groups[1],
                          &job.groups[2],      &job.layers,    &job.viewports};
    for (uint32_t i = 0; i < COUNT_OF(counts); i++)
        *counts[i] = max_u32(*counts[i], 1);
    if (job.w == 0)
        job.w = 1;

    check_stages(task, &job);
    check_draw(task, &job);
    for (uint32_t i = 0; i < job.resource_count; i++)
        check_resource(task, &job.resources[i]);

    prepare_result(task, &job, call->result);
    call->device->backend->run(task, call->device, &job, call->result);
}

enum harness_outcome harness_run(struct harness_device *device, const struct harness_job *job,
                                 struct harness_result *result)
{
    *result = (struct harness_result){0};
    struct call call = {.device = device, .job = job, .result = result};
    return perform(run_job, &call, &result->message);
}

void harness_result_release(struct harness_result *result)
{
    arena_release(&result->arena);
    *result = (struct harness_result){0};
}

static void build_pipeline(struct task *task, void *argument)
{
    struct call *call = argument;
    if (!call->device->backend->build_pipeline)
        harness_unsupported(task, "this back end has no pipelines");
    call->device->backend->build_pipeline(task, call->device, call->shader);
}

enum harness_outcome harness_build_pipeline(struct harness_device *device,
                                            const dxspv_shader *shader,
                                            struct harness_message *message)
{
    return perform(build_pipeline, &(struct call){.device = device, .shader = shader}, message);
}
