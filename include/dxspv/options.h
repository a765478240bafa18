/* How to translate. Include <dxspv/dxspv.h>, which includes this.
 *
 * dxspv_options grows at its end in later releases; the structs in its lists never change. */
#ifndef DXSPV_OPTIONS_H
#define DXSPV_OPTIONS_H

#include <dxspv/d3d9.h>
#include <dxspv/reflection.h>
#include <dxspv/values.h>

typedef enum dxspv_target {
    DXSPV_TARGET_DEFAULT = 0,    /* VULKAN_1_1 */
    DXSPV_TARGET_VULKAN_1_0 = 1, /* SPIR-V 1.0 */
    DXSPV_TARGET_VULKAN_1_1 = 2, /* SPIR-V 1.3 */
    DXSPV_TARGET_VULKAN_1_2 = 3, /* SPIR-V 1.5; from here on FLOAT_PRESERVE counts as promised */
    DXSPV_TARGET_VULKAN_1_3 = 4, /* SPIR-V 1.6 */
    /* SPIR-V 1.0 for GL_ARB_gl_spirv. Call glClipControl(GL_UPPER_LEFT, GL_ZERO_TO_ONE), or set
     * DXSPV_OPTION_FLIP_Y and DXSPV_OPTION_SYMMETRIC_DEPTH. Either puts Direct3D's top row first.
     * SV_VertexID leaves out the base vertex of glDrawElements, but not glDrawArrays' `first`. */
    DXSPV_TARGET_OPENGL_4_5 = 5,
} dxspv_target;

enum {
    /* Name the module's variables. */
    DXSPV_OPTION_DEBUG_NAMES = 1 << 0,
    /* Use no float controls, whatever the target and the promised features. */
    DXSPV_OPTION_NO_FLOAT_CONTROLS = 1 << 1,
    /* Negate the position's y, for a host that does not flip its viewport. Set it for the last
     * stage before the rasterizer. */
    DXSPV_OPTION_FLIP_Y = 1 << 2,
    /* Write the locations in wanted_outputs and no others. */
    DXSPV_OPTION_ONLY_WANTED_OUTPUTS = 1 << 3,
    /* Shader models 1 to 3: see dxspv_d3d9_vertex_uniforms.position_offset. */
    DXSPV_OPTION_OFFSET_POSITION = 1 << 4,
    /* DirectX 8, where def sets a device constant: the shader reads such a register from the
     * buffer, and the host copies the reflection's definitions there when the shader is set. */
    DXSPV_OPTION_GLOBAL_DEFINITIONS = 1 << 5,
    /* Move the position's z from [0, w] to [-w, w], for OpenGL without clip control. Set it for
     * the last stage before the rasterizer. */
    DXSPV_OPTION_SYMMETRIC_DEPTH = 1 << 6,
    /* Raw and structured buffers and counters are R32_UINT texel buffers, not storage buffers. */
    DXSPV_OPTION_TEXEL_BUFFERS = 1 << 7,
    /* Dual-source blending: colour output 1 goes to location 0, index 1. */
    DXSPV_OPTION_DUAL_SOURCE = 1 << 8,
    /* Every draw's first vertex and instance are 0, so the ids need no DRAW_PARAMETERS. */
    DXSPV_OPTION_ZERO_DRAW_BASES = 1 << 9,
    /* Shader models 4 and 5: write a point size of 1, which Vulkan needs in order to draw points.
     * Set it for the last stage before the rasterizer. */
    DXSPV_OPTION_UNIT_POINT_SIZE = 1 << 10,
    /* With DXSPV_OPTION_TEXEL_BUFFERS: raw and structured u# stay storage buffers. */
    DXSPV_OPTION_STORAGE_UAVS = 1 << 11,
    /* Shader models 4 and 5: unless DENORM_FLUSH is promised, flush denormals around all float
     * arithmetic with code, which is slow. Otherwise only the guarded instructions do. */
    DXSPV_OPTION_FLUSH_DENORMALS = 1 << 12,
    /* Shader models 4 and 5: an input location ends at the last lane that the signature gives it.
     * Set it for a pixel shader that follows a geometry shader with narrow_outputs. */
    DXSPV_OPTION_NARROW_INPUTS = 1 << 13,

    /* The rest is since 1.1. */

    /* The next two choose how shader models 1 to 3 spell 0 * inf = 0, and the runtime sets the one
     * that suits the device. With this one, the driver makes one instruction of the usual shape.
     * The module keeps that shape whole, and leaves out the FLOAT_PRESERVE mode, which would
     * forbid that, unless FLOAT_CONTROLS2 is promised. */
    DXSPV_OPTION_NATIVE_ZERO_WINS = 1 << 14,
    /* A denormal factor is tested for, since a device may flush it in the multiply but not in the
     * comparison with zero. It has no effect with the one above. */
    DXSPV_OPTION_DENORMAL_FACTORS = 1 << 15,
    /* A compute shader's shared memory starts as 0. Direct3D leaves it undefined, but games read it
     * unset, so the runtime sets this. */
    DXSPV_OPTION_ZERO_SHARED_MEMORY = 1 << 16,
    /* A shader from an fx_2_0 effect computes what its preshader would have on the CPU. The
     * preshader's parameters join the reflection's constants, in c# past the shader's own. */
    DXSPV_OPTION_INLINE_PRESHADER = 1 << 17,
    /* Shader models 1 to 3 on Vulkan: s# is a DXSPV_BINDING_TEXTURE and a DXSPV_BINDING_SAMPLER of
     * that number, not a combined DXSPV_BINDING_D3D9_SAMPLER. */
    DXSPV_OPTION_SEPARATE_SAMPLERS = 1 << 18,
    /* A pixel's position counts its rows from the other edge: the upper one of an OpenGL window,
     * or the lower one on Vulkan, which takes DXSPV_VALUE_TARGET_HEIGHT. */
    DXSPV_OPTION_OTHER_ORIGIN = 1 << 19,
    /* Colour output 1 is decorated with index 0, for a host that learns of dual-source blending
     * only from the pipeline, and then swaps that output's location and index. */
    DXSPV_OPTION_EXPLICIT_INDEX = 1 << 20,
};

/* What the module asks of the device. DEFAULT follows Direct3D as far as the promises allow. For
 * the last two the host must check the device, as they show in no reflected feature. Since 1.1. */
typedef enum dxspv_denormal_mode {
    DXSPV_DENORMALS_DEFAULT = 0,
    DXSPV_DENORMALS_ANY = 1,
    DXSPV_DENORMALS_PRESERVE = 2,
    DXSPV_DENORMALS_FLUSH = 3,
} dxspv_denormal_mode;

/* A render target's lanes x, y, z and w receive these lanes (0 to 3) of the shader's output. */
#define DXSPV_SWIZZLE(x, y, z, w) (0x100U | (x) | (y) << 2 | (z) << 4 | (w) << 6)

/* As a rule's set: the registers live in push constants. */
#define DXSPV_SET_PUSH_CONSTANTS (UINT32_MAX - 1)

/* Puts register `first_register + n` at `binding + n`. The first rule that matches counts.
 * docs/interface.md has the defaults, for registers that match none. */
typedef struct dxspv_binding_rule {
    dxspv_binding_kind kind;
    uint32_t space, first_register;
    uint32_t register_count; /* 0 means 1; DXSPV_NONE means all the rest */
    uint32_t set;
    uint32_t binding;   /* for push constants, the offset in bytes: a multiple of 4 */
    uint32_t push_size; /* for push constants, the bytes there are; reads past them give 0 */
} dxspv_binding_rule;

/* Makes register `first_register + n` element `first_element + n + offset` of one array of
 * descriptors, such as a heap. It is for the registers that match no dxspv_binding_rule, and the
 * first that matches counts. An array of registers goes by its first. Since 1.1.
 *
 * On OpenGL it can place only counters: the array is then an atomic counter buffer, and `offset`
 * must be an immediate. */
typedef struct dxspv_array_rule {
    dxspv_binding_kind kind;
    uint32_t space, first_register;
    uint32_t register_count; /* 0 means 1; DXSPV_NONE means all the rest */
    uint32_t set, binding;
    uint32_t array_size; /* 0 or DXSPV_NONE: unbounded, which needs RUNTIME_ARRAYS on Vulkan */
    uint32_t first_element;
    dxspv_source offset; /* the same for the whole draw; the host keeps the sum within the array */
} dxspv_array_rule;

/* Combines a texture and a sampler in one descriptor or OpenGL unit, before any other rule counts.
 * In shader models 1 to 3, s# is the pair of that number twice. Since 1.1. */
typedef struct dxspv_pair_rule {
    uint32_t texture_space, texture_register;
    uint32_t sampler_space, sampler_register; /* DXSPV_NONE: for the uses without a sampler */
    uint32_t set, binding;
} dxspv_pair_rule;

typedef struct dxspv_location_rule {
    const char *semantic; /* in any letter case */
    uint32_t semantic_index;
    uint32_t location; /* below 32 */
} dxspv_location_rule;

/* Lanes of one output, written to a transform feedback buffer. */
typedef struct dxspv_capture {
    const char *semantic; /* in any letter case */
    uint32_t semantic_index;
    uint32_t stream;
    uint32_t first_lane, lane_count; /* counted from the element's own first lane */
    uint32_t buffer;                 /* below 4 */
    uint32_t offset;                 /* in bytes: a multiple of 4 */
} dxspv_capture;

/* What one location holds between two stages. Since 1.1. */
typedef struct dxspv_varying {
    /* The location's lane n is lane `lanes[n]` of register `registers[n]`. In shader models 1 to 3
     * a semantic stands for the register: 16 times its D3DDECLUSAGE, plus its index. FOG's number,
     * 176, serves later models too, where the pixel shader is fogged and has no FOG input. An
     * output that the shader lacks is 0, and so is an input that the map lacks, but COLOR0 of
     * models 1 to 3 is 1. */
    uint8_t registers[4], lanes[4];
    uint8_t width; /* how many lanes it has; 0 leaves the location unused */
    uint8_t type;  /* DXSPV_SCALAR_FLOAT, _INT or _UINT; 0 means FLOAT */
    /* Before a pixel shader, a D3D_INTERPOLATION_MODE: the location serves only the reads in that
     * mode. With 0 it takes the shader's own, which must be the same for all its lanes. */
    uint8_t interpolation;
    uint8_t per_patch; /* the registers are patch constants */
} dxspv_varying;

/* All the varyings on one side of a stage, from dxspv_link or the host. Since 1.1. */
typedef struct dxspv_varying_map {
    dxspv_stage reader; /* the later of the two stages; VERTEX if there is none */
    uint32_t count;
    dxspv_varying locations[64];
} dxspv_varying_map;

/* Zero is the default for every field. Nothing is kept after the call that takes it. */
typedef struct dxspv_options {
    /* sizeof(dxspv_options); 0 stands for its size in the first release. */
    uint32_t size;
    uint32_t flags; /* DXSPV_OPTION_* */
    dxspv_target target;
    dxspv_float_profile float_profile;
    /* What the device has and the host has enabled. */
    dxspv_features promised_features;

    const dxspv_binding_rule *binding_rules;
    const dxspv_location_rule *input_rules;
    const dxspv_location_rule *output_rules;
    const dxspv_capture *captures;
    uint32_t binding_rule_count, input_rule_count, output_rule_count, capture_count;
    uint32_t capture_strides[4]; /* in bytes, by buffer */

    /* Input locations that nothing feeds. They read as unwritten varyings do: COLOR0 of a
     * Direct3D 9 pixel shader as (1, 1, 1, 1), all else as 0. */
    uint32_t missing_inputs;
    /* Output locations to write even if the shader does not: pass the next stage's
     * input_locations. Unless DXSPV_OPTION_ONLY_WANTED_OUTPUTS is set, a Direct3D 9 vertex shader
     * also writes COLOR0, COLOR1 and TEXCOORD0 to 7, so that it links with any pixel shader. */
    uint32_t wanted_outputs;

    uint32_t output_swizzles[8]; /* by render target: 0, or a DXSPV_SWIZZLE */
    /* The geometry stream that reaches the rasterizer, or DXSPV_NONE. The others are only
     * captured. */
    uint32_t rasterized_stream;
    /* The rasterizer's sample count, for the shaders that ask. With 0 it is the specialization
     * constant sample_count_id (below 64), whose default is 1. */
    uint32_t sample_count, sample_count_id;
    /* For a domain shader, the hull shader's reflected values. Only OpenGL needs them. */
    uint32_t tessellator_partitioning, tessellator_output;

    /* How many c# a relative read can reach; past them it gives 0. The default is 256, or 8192
     * in the _sw profiles. A buffer of more than 1024 is a storage buffer. */
    uint32_t d3d9_float_count;
    /* DXSPV_SPECIALIZE_*. For these groups, d3d9_state gives the constants' defaults. */
    uint32_t d3d9_specialize;
    dxspv_d3d9_state d3d9_state;
    uint32_t reserved; /* must be zero */

    /* The rest is since 1.1. It counts only if `size` includes it, which 0 does not. */

    /* On its side, a map replaces the default locations, the rules, missing_inputs and
     * wanted_outputs. Vertex inputs and render targets have none. If the outputs' reader comes
     * before the rasterizer, captures and the flags for the last such stage are ignored. */
    const dxspv_varying_map *input_map, *output_map;

    const dxspv_array_rule *array_rules;
    const dxspv_pair_rule *pair_rules;
    const dxspv_value_rule *value_rules;
    const char *entry_point; /* NULL means "main"; else 1 to 1,024 printable ASCII characters */
    uint32_t array_rule_count, pair_rule_count, value_rule_count;
    /* A D3D_PRIMITIVE other than a patch. The code is a vertex or domain shader of model 4 or 5,
     * and the module is the geometry shader that hands its outputs on, for the captures. */
    uint32_t pass_through;
    dxspv_denormal_mode denormal_modes[3]; /* for floats of 16, 32 and 64 bits, on Vulkan */
    uint32_t unused;                       /* must be zero */
} dxspv_options;

#endif
