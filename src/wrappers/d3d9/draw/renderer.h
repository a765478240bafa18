/* Turns the device's state into Vulkan's at each draw, and keeps what that creates. */
#ifndef DXSPV_WRAPPERS_D3D9_DRAW_RENDERER_H
#define DXSPV_WRAPPERS_D3D9_DRAW_RENDERER_H

#include "state/state.h"

enum {
    MAX_ATTRIBUTES = 16,
    MAX_OUTPUTS = 32,
    BUFFER_KINDS = DXSPV_BINDING_D3D9_UNIFORMS + 1
};

/* A program's shader, or a fixed-function key. Equal ones share it, until the device goes. */
struct program {
    const dxspv_vulkan_module *module; /* with no state: the key in the table of programs */
    const dxspv_reflection *reflection;
    void *code;
    size_t size;
    uint32_t samplers; /* a bit for each s# that it reads */
    struct table variants;
};

/* What is fixed in a translation. It is left zero where the program cannot depend on it. */
struct variant_key {
    dxspv_d3d9_state state;
    uint32_t missing_inputs, wanted_outputs, float_count;
    uint32_t captures; /* it writes each reflected output of its program, as four floats */
};

/* Two modules that draw together. */
struct link {
    const dxspv_vulkan_module *modules[STAGE_COUNT];
    dxspv_vulkan_layout *layout;
};

struct attribute {
    VkFormat format; /* UNDEFINED where the location is unused */
    uint16_t stream, offset;
};

/* Compared as bytes, so its padding must be zero. */
struct pipeline_key {
    _Alignas(8) const struct link *link;
    _Alignas(8) struct attribute attributes[MAX_ATTRIBUTES];
    uint32_t strides[MAX_STREAMS], divisors[MAX_STREAMS]; /* 0 advances with each vertex */
    VkPrimitiveTopology topology;
    VkPolygonMode polygon_mode;
    VkBool32 clamps_depth, biases_depth, alpha_to_coverage, only_captures;
    VkSampleCountFlagBits samples;
    VkSampleMask sample_mask;
    uint32_t color_count;
    VkFormat colors[MAX_COLOR_TARGETS], depth, stencil;
    VkPipelineColorBlendAttachmentState blends[MAX_COLOR_TARGETS];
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

/* The surfaces that draws reach. An image is NULL where there is none. */
struct targets {
    struct level colors[MAX_COLOR_TARGETS], depth;
    bool srgb;
};

struct stage {
    struct program *program;
    bool is_fixed;
    dxspv_fixed_key key;
    VkDescriptorBufferInfo buffers[BUFFER_KINDS];
};

struct renderer {
    dxspv_context *context;
    dxspv_options options;
    VkPipelineCache cache;
    DWORD cache_time; /* of the last save */
    bool has_new_pipelines;
    struct table programs, fixed_programs, pairs, links, pipelines, samplers;
    const struct link *stretch_link;

    /* What the last draw made of the device's state. */
    dxspv_fixed_device fixed;
    dxspv_d3d9_light lights[DXSPV_FIXED_LIGHTS];
    uint32_t sampler_words[PIXEL_SAMPLERS + VERTEX_SAMPLERS];
    uint32_t fed_streams, used_streams;
    struct stage stages[STAGE_COUNT];
    struct targets targets;
    struct pass pass;
    struct pipeline_key key;
    struct dynamic_state dynamic;

    /* What the command buffer of that batch has been told. */
    uint64_t batch;
    VkPipeline bound_pipeline;
    struct dynamic_state bound_dynamic;
    VkDescriptorBufferInfo bound_streams[MAX_STREAMS];
};

static inline const dxspv_reflection *reflection_of(const dxspv_vulkan_module *module)
{
    return dxspv_shader_reflection(module->shader);
}

static inline bool is_drawn_to(const struct targets *targets, const struct image *image)
{
    bool found = false;
    for (int i = 0; i < MAX_COLOR_TARGETS; i++)
        found |= targets->colors[i].image == image;
    return found;
}

static inline VkDescriptorBufferInfo range_of(const struct slice *slice)
{
    return (VkDescriptorBufferInfo){slice->buffer, slice->offset, slice->size};
}

static inline VkRect2D vulkan_rect(RECT rect)
{
    return (VkRect2D){{rect.left, rect.top},
                      {(uint32_t)(rect.right - rect.left), (uint32_t)(rect.bottom - rect.top)}};
}

static inline uint32_t first_sampler_slot(dxspv_stage stage)
{
    return stage == DXSPV_STAGE_VERTEX ? PIXEL_SAMPLERS : 0;
}

/* renderer.c */

bool renderer_create(struct device *device);
/* Also takes one that was never created. */
void renderer_destroy(struct device *device);
void renderer_end_frame(struct device *device);
/* Before recording: may submit the batch, and forgets what an earlier one was told. */
void renderer_begin(struct device *device);
/* Within a render pass. */
bool renderer_bind_pipeline(struct device *device, const struct pipeline_key *key);
void renderer_bind_dynamic(struct device *device, const struct dynamic_state *state);
void renderer_bind_stream(struct device *device, uint32_t stream, VkDescriptorBufferInfo range);

/* program.c. Each gives NULL on failure. */

struct program *program_for_code(struct device *device, const void *code, size_t size);
struct program *program_for_key(struct device *device, const dxspv_fixed_key *key);
const dxspv_vulkan_module *program_variant(struct device *device, struct program *program,
                                           const struct variant_key *key);
const struct link *link_modules(struct device *device, const dxspv_vulkan_module *vertex,
                                const dxspv_vulkan_module *pixel);
/* Pairs that come to the same modules get the same link. */
const struct link *link_programs(struct device *device, struct program *vertex,
                                 struct program *pixel, const struct variant_key keys[STAGE_COUNT]);
void programs_free(struct device *device);

/* draw.c */

/* Runs the vertex shader alone, and waits for what variant_key.captures describes. */
HRESULT capture_vertices(struct device *device, UINT first, UINT count, struct slice *outputs);

/* shading.c */

/* Chooses the programs, their modules and the attributes, after choose_targets. */
HRESULT choose_shaders(struct device *device);

/* raster.c */

bool choose_targets(struct device *device);
/* False for a lack of memory. */
bool make_pass(const struct targets *targets, struct pass *pass);
/* The rest of the pipeline's key and the dynamic state, after choose_shaders. */
void choose_raster_state(struct device *device);
/* What the viewport and the scissor test leave of a surface. */
RECT visible_rect(const struct state *state, VkExtent2D extent);
bool covers_by_alpha(const struct device *device);

/* pipeline.c */

VkPipeline pipeline_find(struct device *device, const struct pipeline_key *key);
void pipelines_free(struct device *device);

/* sampler.c */

/* The texture that a sampler reads, or NULL. */
struct texture *sampled_texture(const struct state *state, uint32_t slot);
/* Its DXSPV_SAMPLER_* bits, but for projection. */
uint32_t sampler_word(const struct state *state, uint32_t slot);
bool describe_sampler(struct device *device, uint32_t slot, VkDescriptorImageInfo *info);
VkSampler clamping_sampler(struct device *device, const struct image *image, bool linear);
void samplers_free(struct device *device);

/* descriptors.c */

/* Uploads what the draw's textures need. Call it before the pass begins. */
HRESULT prepare_textures(struct device *device);
bool bind_descriptors(struct device *device, dxspv_stage stage, bool has_new_constants);
/* Binds a new set, of which the writes lack only the handle. */
bool bind_set(struct gpu *gpu, const struct link *link, uint32_t index,
              VkWriteDescriptorSet *writes, uint32_t count);

/* stretch.c */

/* Copies between colour surfaces of any sizes, formats and sample counts. */
HRESULT stretch(struct device *device, struct level to, D3DBOX to_box, struct level from,
                D3DBOX from_box, bool linear);
/* Between whole depth surfaces of one size and format. */
HRESULT copy_depth(struct level to, struct level from);
/* RESZ: from the depth buffer to the texture of sampler 0. */
void resolve_bound_depth(struct device *device);

#endif
