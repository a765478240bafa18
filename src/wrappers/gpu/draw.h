/* Draws, and the state that they use. State lasts to the end of its batch, and setting what is
 * already set costs only a comparison. These structs are compared as bytes, and have no padding. */
#ifndef DXSPV_WRAPPERS_GPU_DRAW_H
#define DXSPV_WRAPPERS_GPU_DRAW_H

#include "gpu/image.h"

enum {
    STAGE_COUNT = 2, /* by dxspv_stage, which is also the number of the stage's set */
    MAX_BINDINGS = 32,
    MAX_ATTRIBUTES = 16,
    MAX_STREAMS = 16,
    MAX_VARYINGS = 16, /* locations between the stages */
    MAX_COLOR_TARGETS = 4
};

/* A view is NULL where there is none. Draws must not sample the colours' images. */
struct pass {
    const struct gpu_view *colors[MAX_COLOR_TARGETS], *depth;
    VkExtent2D extent;
    uint32_t color_count;
    VkBool32 samples_depth; /* draws may, and then write at most the stencil */
};

struct attribute {
    uint8_t format; /* a VkFormat; UNDEFINED where the location is unused */
    uint8_t stream;
    uint16_t offset;
};

/* Varyings that take the short way between two vertices, as if 0 and 1 were one place. Where there
 * are none it is all zero. It needs geometryShader. */
struct wrapping {
    uint8_t widths[MAX_VARYINGS], lanes[MAX_VARYINGS]; /* a bit for each lane that wraps */
    uint16_t corners;                                  /* of a primitive: 2 or 3 */
    uint16_t clip_count;                               /* the vertex shader's distances */
};

/* Files hold this struct: a change of its meaning needs a new version in pipeline/history.c. */
struct pipeline_state {
    struct vertex_state {
        VkPrimitiveTopology topology;
        struct attribute attributes[MAX_ATTRIBUTES];
        uint16_t strides[MAX_STREAMS];
        uint32_t divisors[MAX_STREAMS]; /* 0 advances with each vertex */
    } vertices;
    struct raster_state {
        VkPolygonMode polygon_mode;
        VkBool32 clamps_depth, only_captures;
        struct wrapping wrapping;
    } raster;
    struct output_state {
        VkSampleCountFlagBits samples;
        VkSampleMask sample_mask;
        VkBool32 alpha_to_coverage;
        uint32_t color_count;
        VkFormat colors[MAX_COLOR_TARGETS], depth, stencil;
        VkPipelineColorBlendAttachmentState blends[MAX_COLOR_TARGETS];
    } outputs;
};

/* What changes without a new pipeline. */
struct dynamic_state {
    VkViewport viewport;
    VkRect2D scissor;
    VkCullModeFlags culling;
    struct {
        VkBool32 tests, writes;
        VkCompareOp comparison;
    } depth;
    struct {
        float constant, slope;
    } bias;
    struct {
        VkBool32 tests;
        VkStencilOpState front, back;
    } stencil;
    float blend_factor[4];
};

/* Compared as bytes: leave zero what has no effect. What the device lacks is approximated. */
struct sampler_state {
    uint8_t addresses[3]; /* VkSamplerAddressMode */
    bool magnifies_linearly, minifies_linearly, blends_levels, compares;
    uint8_t anisotropy;
    float bias, min_lod, max_lod;
    float border[4]; /* as the shader should see it */
};

struct gpu_draw {
    uint32_t count, first; /* of indices or of vertices */
    uint32_t instances;
    int32_t base_vertex;
    bool is_indexed;
    bool is_counted; /* by gpu_begin_count */
};

/* pass.c */

void gpu_set_pass(struct gpu *gpu, const struct pass *pass);
/* `alone` has just the one view. The pass that is set serves instead if it has all of that. */
void gpu_clear(struct gpu *gpu, const struct pass *alone, VkClearAttachment clear, VkRect2D rect);
/* Sample 0 of each pixel. */
void gpu_resolve_depth(struct gpu *gpu, const struct gpu_view *to, const struct gpu_view *from,
                       VkExtent2D extent);

/* draw.c */

/* The modules must last until gpu_close_pipelines. Draws do nothing if the driver refuses it. */
void gpu_set_pipeline(struct gpu *gpu, const dxspv_vulkan_module *const modules[STAGE_COUNT],
                      const struct pipeline_state *state);
void gpu_set_dynamic(struct gpu *gpu, const struct dynamic_state *state);
void gpu_set_vertices(struct gpu *gpu, uint32_t stream, VkDescriptorBufferInfo range);
void gpu_set_indices(struct gpu *gpu, VkDescriptorBufferInfo range, VkIndexType type);
/* Every binding of the pipeline's modules must have been set before this. */
void gpu_draw(struct gpu *gpu, const struct gpu_draw *draw);
/* Draws with transform feedback into readback memory. It needs has_capture. */
void gpu_capture(struct gpu *gpu, const struct gpu_draw *draw, const struct slice *readback);

/* descriptors.c */

/* Binds new stream memory, for the caller to fill. NULL if there is none. */
void *gpu_fill_buffer(struct gpu *gpu, dxspv_stage stage, uint32_t binding, uint32_t size);
/* False if there is no memory for a sampler. */
bool gpu_set_texture(struct gpu *gpu, dxspv_stage stage, uint32_t binding,
                     const struct gpu_view *view, const struct sampler_state *state);

/* pipeline/cache.c */

/* Before the first draw. `path` names the driver's cache, and PATH.pipelines lists the pipelines
 * to build in the background. It is UTF-8, and empty for neither file. */
bool gpu_open_pipelines(struct gpu *gpu, const char *path);
/* After the last draw: waits for the device, and saves both files. */
void gpu_close_pipelines(struct gpu *gpu);

#endif
