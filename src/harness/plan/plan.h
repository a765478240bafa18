/* A job in the terms that Vulkan and OpenGL share: modules, vertices, descriptors and targets.
 * All of it lives in the task's arena, but for what plan_release destroys. */
#ifndef DXSPV_HARNESS_PLAN_PLAN_H
#define DXSPV_HARNESS_PLAN_PLAN_H

#include "harness/backend.h"
#include "harness/plan/module.h"

#include <dxspv/runtime.h>

#define PLAN_MAX_ATTRIBUTES 32
#define PLAN_MAX_TARGETS 8
#define PLAN_KEPT_PIPELINES 8
#define PLAN_MAX_ARRAY_SIZE 4096
#define PLAN_ATTRIBUTE_SIZE 16

struct plan_stage {
    struct module module;       /* no words if the pipeline lacks this stage */
    const dxspv_shader *shader; /* NULL for a stage that the harness supplies */
    dxspv_shader *owned;
    dxspv_specialization specialization;
};

/* A buffer or a texture. Raw and structured buffers have the format R32_UINT. */
struct plan_object {
    struct harness_resource resource; /* with its data, its size, and at least one level */
    void *read_back;                  /* if not NULL, where its contents go after the job */
    size_t read_offset;               /* of those contents, in a buffer of atomic counters */
    void *native;                     /* the back end's */
};

struct plan_descriptor {
    const dxspv_binding *binding;
    uint32_t element;           /* within the binding's array */
    struct plan_object *object; /* NULL for a sampler alone */
    const struct harness_sampler *sampler;
    enum harness_compare compare; /* DEFAULT if the sampler does not compare */
};

/* What the driver must compile. Equal values and modules give equal pipelines. */
struct plan_state {
    enum harness_topology topology;
    uint32_t patch_size; /* if not 0, it replaces the topology */
    /* A vertex is four words for each attribute, in this order. */
    uint32_t attribute_count;
    struct {
        uint32_t location;
        dxspv_scalar_type type;
    } attributes[PLAN_MAX_ATTRIBUTES];
    uint32_t rasterizes;
    dxspv_scalar_type targets[PLAN_MAX_TARGETS]; /* NONE where there is none */
    uint32_t written_targets; /* a bit for each; a shader that always discards has none */
    uint32_t target_count, samples, viewports, dual_source, rasterized_stream;
    enum harness_compare depth_test;
    uint32_t unbounded_count; /* descriptors in an unbounded array */
    /* The captures go to a storage buffer, in the set after the shaders' own. */
    uint32_t stores_captures;
};

struct plan_capture_buffer {
    uint32_t stream, stride;
    size_t size; /* 0 if nothing is captured there */
};

struct plan {
    struct task *task;
    struct harness_device *device;
    const struct harness_job *job;
    bool is_opengl;
    bool compiles_only;
    dxspv_context *context;

    struct plan_stage stages[HARNESS_STAGE_COUNT];
    dxspv_stage last_geometry_stage; /* the one before the rasterizer */
    struct plan_state state;

    struct harness_bytes vertices; /* never empty, and padded for the job's base vertex */
    uint32_t vertex_count;
    /* The modules have put row 0 at y = -1, and z in [-w, w]. */
    bool flipped_y, symmetric_depth;
    float clear_depth;

    dxspv_options capturing_options; /* those of the last stage before the rasterizer */
    struct plan_capture_buffer captures[HARNESS_STREAM_COUNT];
    LIST(struct plan_object *) objects;
    LIST(struct plan_descriptor) descriptors;
};

/* Both start from a plan that has its task, device and is_opengl, and is otherwise zero. */
void plan_job(struct plan *plan, const struct harness_job *job, struct harness_result *result);
/* Has only the stages and the state. */
void plan_pipeline(struct plan *plan, const dxspv_shader *shader);
/* Leaves the plan zero. */
void plan_release(struct plan *plan);

static inline const dxspv_reflection *plan_reflection(const struct plan *plan, dxspv_stage stage)
{
    const dxspv_shader *shader = plan->stages[stage].shader;
    return shader ? dxspv_shader_reflection(shader) : NULL;
}

/* Bytes that are equal for plans that can share a pipeline. Empty, and equal to none, for a plan
 * that only compiles. */
struct harness_bytes plan_key(const struct plan *plan);
bool plan_same_key(const struct harness_bytes *a, const struct harness_bytes *b);
/* A copy from malloc, or an empty key if the job has met a fault that must show again. */
struct harness_bytes plan_keep_key(const struct plan *plan, const struct harness_bytes *key);

/* The vertices in each primitive that reaches the capture buffers. */
uint32_t plan_captured_primitive_size(const struct plan *plan);

/* Fills the result from the bytes that the device wrote to each capture buffer. */
void plan_read_captures(const struct plan *plan, const struct harness_bytes *buffers,
                        struct harness_result *result);

/* An array texture as large as the job's render targets. */
struct harness_resource plan_target_shape(const struct plan *plan, enum harness_format format);

/* The samples of a render target. A stride of 1 is bytes; the others are words. */
struct plan_plane {
    const void *data;
    size_t stride;
};

/* The draw must set the stencil, which starts as 0, to 1 or to what the shader exports. */
struct plan_planes {
    struct plan_plane colors[PLAN_MAX_TARGETS], depth, stencil;
};

void plan_read_pixels(const struct plan *plan, const struct plan_planes *planes,
                      struct harness_result *result);

/* No copy reaches a multisampled texture, so a compute shader moves its samples: between an array
 * texture or image at binding 0 and four words for each sample in a storage buffer at binding 1,
 * with one group for each pixel of each layer. */
#define PLAN_SAMPLE_MOVER_COUNT 6
uint32_t plan_sample_mover_index(dxspv_scalar_type type, bool stores);
struct module plan_sample_mover(uint32_t index);
struct harness_bytes plan_unpack_samples(struct task *task, const struct harness_resource *texture);

/* The steps of planning. */
void plan_stages(struct plan *plan);
void plan_vertices(struct plan *plan);
void plan_descriptors(struct plan *plan, struct harness_result *result);
/* Captures for every output of the shader, in the buffer of its stream. */
void plan_capture_outputs(struct plan *plan, const dxspv_reflection *reflection,
                          dxspv_options *options);
void plan_capture_buffers(struct plan *plan);
/* Whether a vertex shader's stores can take the place of transform feedback, which is missing. */
bool plan_must_store_captures(const struct plan *plan);

#endif
