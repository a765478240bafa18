/* What a back end provides, and the readings of a job that all of them share.
 *
 * Back ends run under a task, whose arena becomes the result's. They stop with task_fail:
 * DXSPV_ERROR_UNSUPPORTED gives HARNESS_UNSUPPORTED, DXSPV_ERROR_DEVICE gives HARNESS_FAILED, and
 * other errors HARNESS_REJECTED. */
#ifndef DXSPV_HARNESS_BACKEND_H
#define DXSPV_HARNESS_BACKEND_H

#include "harness/harness.h"
#include "util/task.h"

#define harness_unsupported(task, ...) task_fail(task, DXSPV_ERROR_UNSUPPORTED, __VA_ARGS__)
#define harness_reject(task, ...) task_fail(task, DXSPV_ERROR_INVALID_ARGUMENT, __VA_ARGS__)

/* The start of each back end's own device. */
struct harness_device {
    const struct backend *backend;
    char name[256], driver[512];
    dxspv_features features;
    struct harness_message fault; /* the first since the job began */
};

struct backend {
    size_t device_size;
    /* The device comes zeroed. `close` is called even if `open` fails. */
    void (*open)(struct task *task, struct harness_device *device,
                 const struct harness_device_params *params);
    void (*close)(struct harness_device *device); /* may be NULL */
    /* May be NULL. */
    void (*fill_options)(const struct harness_device *device, dxspv_options *options);
    /* The job is well-formed: its stages go together, its resources have the right sizes, and its
     * counts (but vertex_count), sizes and w are not 0. The result comes with `uavs`
     * holding the job's data and counters, and with `discarded` allocated and all false. */
    void (*run)(struct task *task, struct harness_device *device, const struct harness_job *job,
                struct harness_result *result);
    /* May be NULL. */
    void (*build_pipeline)(struct task *task, struct harness_device *device,
                           const dxspv_shader *shader);
    /* May be NULL. Called after either of those, however it ended, while the arena lives. */
    void (*end_job)(struct harness_device *device);
};

extern const struct backend harness_vulkan_backend, harness_opengl_backend, harness_cpu_backend;

/* Makes the job's outcome HARNESS_FAILED. The second form also stops it. */
void harness_note_fault(struct harness_device *device, const char *text);
_Noreturn void harness_fail(struct task *task, struct harness_device *device, const char *format,
                            ...) PRINTF_LIKE(3, 4);

static inline bool harness_has_stage(const struct harness_job *job, dxspv_stage stage)
{
    return job->shaders[stage].bytes != NULL;
}

static inline bool harness_stages_include(uint32_t stages, dxspv_stage stage)
{
    return !stages || stages >> stage & 1;
}

/* These two give a value and a sampler of all zeros for what the job does not set. */
const struct harness_value *harness_find_value(const struct harness_job *job, dxspv_stage stage,
                                               const char *file, uint32_t index);
const struct harness_sampler *harness_find_sampler(const struct harness_job *job, dxspv_stage stage,
                                                   uint32_t space, uint32_t index);

/* NULL if the slot is empty. */
const struct harness_resource *harness_find_resource(const struct harness_job *job,
                                                     dxspv_stage stage, enum harness_slot slot,
                                                     uint32_t space, uint32_t index);

/* The job's resource for cb#, or else a buffer of its cb#[n] values that is at least
 * `declared_size` bytes long. */
struct harness_bytes harness_constant_buffer(struct task *task, const struct harness_job *job,
                                             dxspv_stage stage, uint32_t space, uint32_t index,
                                             size_t declared_size);

/* The state that counts: options.d3d9_state, with its specialized groups replaced. */
dxspv_d3d9_state harness_d3d9_state(const struct harness_job *job);

/* The result's output of that name, which is added, all zeros, if it is new. Earlier outputs
 * stay where they are. */
struct harness_output *harness_add_output(struct task *task, struct harness_result *result,
                                          const char *file, uint32_t index, uint32_t stream,
                                          uint32_t count);

#endif
