/* Turns the device's state into the GPU layer's at each draw, and keeps what that creates. */
#ifndef DXSPV_WRAPPERS_D3D9_DRAW_RENDERER_H
#define DXSPV_WRAPPERS_D3D9_DRAW_RENDERER_H

#include "state/state.h"

enum {
    MAX_OUTPUTS = 32
};

/* A program's shader, or a fixed-function key. Equal ones share it, until the device goes. */
struct program {
    uint64_t key;         /* its code's hash, or the next number that was free */
    dxspv_shader *shader; /* with no state and no partner: the driver never sees it */
    const dxspv_reflection *reflection;
    void *code;
    size_t size;
    uint32_t samplers; /* a bit for each s# that it reads */
    /* A vertex shader's inputs, by location, with no text to compare. */
    struct semantic {
        uint8_t usage, index;
    } inputs[MAX_ATTRIBUTES];
    uint32_t input_locations;
    struct pair *last_pair; /* that a pixel shader drew in */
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
    const dxspv_reflection *reflections[STAGE_COUNT];
    dxspv_varying varyings[MAX_VARYINGS]; /* between them, by location */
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
    const dxspv_vulkan_module *module; /* whose buffers this batch has been given */
    uint32_t sources;                  /* the DIRTY_* that outdate them */
};

struct renderer {
    dxspv_context *context;
    dxspv_options options;
    struct table programs, fixed_programs, pairs;
    const struct link *stretch_link, *mapping_link;
    struct buffer *filled_buffer; /* the last that was unlocked, if it still has to be uploaded */
    uint32_t vertex_types;

    /* What the last draw made of the device's state. */
    dxspv_fixed_device fixed;
    dxspv_d3d9_light lights[DXSPV_FIXED_LIGHTS];
    uint32_t sampler_words[SAMPLER_SLOTS];
    uint32_t fed_streams, used_streams, instance_count;
    struct stage stages[STAGE_COUNT];
    struct targets targets;
    struct pass pass;
    const struct link *link;
    struct pipeline_state pipeline;
    struct dynamic_state dynamic;
    uint32_t snapshots; /* a bit for each sampler slot whose texture the draw also writes */
    uint64_t batch;
};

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
/* A bit for each D3DDECLTYPE that the device can fetch. */
uint32_t find_vertex_types(const struct adapter *adapter);
/* Also takes one that was never created. */
void renderer_destroy(struct device *device);
/* Before a draw or a clear: may start a new batch, which is then told everything again. */
void renderer_begin(struct device *device);
/* The DIRTY_* that a change of this render state calls for. */
uint32_t render_state_effect(D3DRENDERSTATETYPE name);

/* program.c. Each gives NULL on failure. */

struct program *program_for_code(struct device *device, const void *code, size_t size);
struct program *program_for_key(struct device *device, const dxspv_fixed_key *key);
const struct link *link_programs(struct device *device, struct program *vertex,
                                 struct program *pixel, const struct variant_key keys[STAGE_COUNT]);
void programs_free(struct device *device);

/* draw.c */

/* Runs the vertex shader alone, and waits for what variant_key.captures describes. Free
 * `outputs` afterwards. */
HRESULT capture_vertices(struct device *device, UINT first, UINT count, struct slice *outputs);

/* shading.c */

/* Chooses the programs, their modules and the attributes, after choose_targets. */
HRESULT choose_shaders(struct device *device);

/* wrapping.c */

/* After the link is chosen. */
struct wrapping choose_wrapping(const struct device *device, uint32_t clip_planes);

/* raster.c */

bool choose_targets(struct device *device);
/* False for a lack of memory. */
bool make_pass(const struct targets *targets, struct pass *pass);
/* After choose_shaders. */
void choose_outputs(struct device *device);
/* The dynamic state and the rest of the pipeline's, after choose_targets. */
void choose_raster_state(struct device *device);
/* What the viewport and the scissor test leave of a surface. */
RECT visible_rect(const struct state *state, VkExtent2D extent);
bool covers_by_alpha(const struct device *device);

/* sampler.c */

/* The texture that a sampler reads, or NULL. */
struct texture *sampled_texture(const struct state *state, uint32_t slot);
/* Its DXSPV_SAMPLER_* bits, but for projection. */
uint32_t sampler_word(const struct state *state, uint32_t slot);
bool bind_sampler(struct device *device, dxspv_stage stage, const dxspv_binding *binding);
/* For our own pixel shaders. */
bool bind_level(uint32_t binding, struct level level, bool linear);

/* descriptors.c */

/* Uploads what the draw's textures need, and settles those that are also its targets. */
HRESULT prepare_textures(struct device *device);
/* Those bindings that are new or dirty. */
bool bind_descriptors(struct device *device);

/* stretch.c */

/* Copies between colour surfaces of any sizes, formats and sample counts. */
HRESULT stretch(struct device *device, struct level to, D3DBOX to_box, struct level from,
                D3DBOX from_box, bool linear);
/* Between whole surfaces of one size. Each channel is looked up in a table of 256 by 1. */
HRESULT map_colors(struct device *device, struct level to, struct level from, struct level table);
/* Between whole depth surfaces of one size and format. */
HRESULT copy_depth(struct level to, struct level from);
/* RESZ: from the depth buffer to the texture of sampler 0. */
void resolve_bound_depth(struct device *device);

#endif
