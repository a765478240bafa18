/* All that a program has set, kept as it was given. Draws make Vulkan's state from it. */
#ifndef DXSPV_WRAPPERS_D3D9_STATE_STATE_H
#define DXSPV_WRAPPERS_D3D9_STATE_STATE_H

#include "resource/resource.h"

#include <dxspv/fixed.h>

enum {
    PIXEL_SAMPLERS = 16,
    VERTEX_SAMPLERS = 4,
    /* Pixel samplers, vertex samplers, and the one for displacement maps, which nothing reads. */
    SAMPLER_SLOTS = PIXEL_SAMPLERS + VERTEX_SAMPLERS + 1,
    SAMPLER_STATES = D3DSAMP_DMAPOFFSET + 1,
    MAX_CLIP_PLANES = 6,
    HARDWARE_FLOATS = 256,
    PIXEL_FLOATS = 224,
    PS_1_FLOATS = 8,
    PS_2_FLOATS = 32,
    SOFTWARE_FLOATS = 8192,
    HARDWARE_FLOW_REGISTERS = 16, /* i# and b# */
    SOFTWARE_FLOW_REGISTERS = 2048,
    /* Vendors' switches are set through other states, and kept where Direct3D has none. */
    SAMPLER_FETCH4 = 0,
    RENDER_AMD_COVERAGE = 0,
};

enum {
    DIRTY_TARGETS = 1 << 0,
    DIRTY_MODULES = 1 << 1,
    DIRTY_DYNAMIC = 1 << 2,
    DIRTY_OUTPUTS = 1 << 3, /* blending and masks */
    DIRTY_STREAMS = 1 << 4,
    DIRTY_INDICES = 1 << 5,
    DIRTY_GEOMETRY = 1 << 6,  /* the values that vertex shaders read beside c#, i# and b# */
    DIRTY_UNIFORMS = 1 << 7,  /* those of pixel shaders */
    DIRTY_CONSTANTS = 1 << 8, /* shifted by the dxspv_stage */
    DIRTY_SAMPLER = 1 << 10,  /* shifted by the slot */
    DIRTY_TEXTURES = ((1 << SAMPLER_SLOTS) - 1) * DIRTY_SAMPLER,
    DIRTY_ALL = DIRTY_TEXTURES | (DIRTY_SAMPLER - 1),

    /* What may choose other shaders, and changes neither the targets nor the dynamic state. */
    DIRTY_SHADING = DIRTY_MODULES | DIRTY_OUTPUTS | DIRTY_STREAMS | DIRTY_GEOMETRY | DIRTY_UNIFORMS,
    DIRTY_STATES = DIRTY_SHADING | DIRTY_TARGETS | DIRTY_DYNAMIC,
};

struct stream {
    struct buffer *buffer;
    UINT offset, stride, frequency;
};

struct light {
    DWORD index;
    BOOL exists, enabled;
    D3DLIGHT9 values;
};

struct constants {
    float floats[SOFTWARE_FLOATS][4];
    int32_t integers[SOFTWARE_FLOW_REGISTERS][4];
    int32_t booleans[SOFTWARE_FLOW_REGISTERS];
};

struct state {
    uint32_t render[256];
    uint32_t stages[DXSPV_FIXED_STAGES][DXSPV_FIXED_STAGE_STATES];
    uint32_t samplers[SAMPLER_SLOTS][SAMPLER_STATES];

    D3DMATRIX view, projection, texture_matrices[DXSPV_FIXED_STAGES], worlds[DXSPV_FIXED_WORLDS];
    D3DMATERIAL9 material;
    float clip_planes[MAX_CLIP_PLANES][4];
    struct table lights;
    D3DVIEWPORT9 viewport;
    RECT scissor;
    UINT palette;

    struct constants constants[STAGE_COUNT];
    uint32_t floats_set, worlds_set; /* one more than the highest so far, for vertices */

    struct texture *textures[SAMPLER_SLOTS];
    struct shader *shaders[STAGE_COUNT];
    struct declaration *declaration;
    struct stream streams[MAX_STREAMS];
    struct buffer *indices;
    struct surface *targets[MAX_COLOR_TARGETS], *depth;
};

/* The kinds of state block that hold a state, beside D3DSBT_ALL. */
enum {
    IN_PIXEL_BLOCK = 1 << D3DSBT_PIXELSTATE,
    IN_VERTEX_BLOCK = 1 << D3DSBT_VERTEXSTATE
};

struct state_default {
    uint8_t name, blocks;
    uint32_t value;
};

/* defaults.c. Each list ends with a name of 0. */

extern const struct state_default render_defaults[], stage_defaults[];

/* Drops the objects. */
void state_release(struct state *state);
/* Sets the defaults, and the device's own targets. */
void state_reset(struct device *device);
/* Only the targets, as Direct3D 9Ex does. */
void state_reset_targets(struct device *device);

/* block.c. These change a part of the device's state, or record that for a state block. */

HRESULT state_set(struct device *device, void *part, const void *value, size_t size,
                  uint32_t dirty);
HRESULT state_set_object(struct device *device, void *slot, void *object, uint32_t dirty);

/* constants.c */

/* How many c#, and how many each of i# and b#, the program may set. */
uint32_t float_limit(const struct device *device, dxspv_stage stage);
uint32_t flow_register_limit(const struct device *device, dxspv_stage stage);

/* palettes.c */

/* Before the device reads an image that has a palette: makes that the current one. */
HRESULT apply_palette(struct device *device, struct image *image);

/* targets.c */

HRESULT WINAPI set_render_target(struct device *device, DWORD index, struct surface *surface);

#endif
