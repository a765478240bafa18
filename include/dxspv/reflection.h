/* What a translated shader needs from its host. Include <dxspv/dxspv.h>, which includes this.
 *
 * The shader owns all of it. Later releases add fields at the ends of these structs, which is why
 * lists hold pointers. Names come from the bytecode as they are: treat them as untrusted bytes. */
#ifndef DXSPV_REFLECTION_H
#define DXSPV_REFLECTION_H

#include <stdint.h>

typedef enum dxspv_stage {
    DXSPV_STAGE_VERTEX = 0,
    DXSPV_STAGE_PIXEL = 1,
    DXSPV_STAGE_GEOMETRY = 2,
    DXSPV_STAGE_HULL = 3,
    DXSPV_STAGE_DOMAIN = 4,
    DXSPV_STAGE_COMPUTE = 5,
} dxspv_stage;

/* What shader models 1 to 3 give for zero. In all but NONE, a denormal input to rcp or rsq counts
 * as zero. Shader models 4 and 5 have one behaviour, which only NONE turns off.
 *
 *              rcp(+-0)   rsq(+-0)   0 * inf, 0 * NaN
 *   D3D9       FLT_MAX    FLT_MAX    0
 *   D3D8       +inf       +inf       0
 *   HARDWARE   +-inf      +inf       0
 *   FAST       FLT_MAX    FLT_MAX    NaN
 *   NONE       whatever the device gives */
typedef enum dxspv_float_profile {
    DXSPV_FLOAT_DEFAULT = 0, /* D3D8 for vs_1_0, else D3D9 */
    DXSPV_FLOAT_D3D9 = 1,
    DXSPV_FLOAT_D3D8 = 2,
    DXSPV_FLOAT_HARDWARE = 3,
    DXSPV_FLOAT_FAST = 4,
    DXSPV_FLOAT_NONE = 5,
} dxspv_float_profile;

/* Device features and properties, each with its Vulkan name. */
typedef uint64_t dxspv_features;

/* Used only when the options promise them; otherwise the shader carries code in their place. */
#define DXSPV_FEATURE_FLOAT_PRESERVE (1ULL << 0) /* shaderSignedZeroInfNanPreserveFloat32 */
#define DXSPV_FEATURE_DENORM_FLUSH (1ULL << 1)   /* shaderDenormFlushToZeroFloat32 */
#define DXSPV_FEATURE_DEMOTE (1ULL << 2)         /* shaderDemoteToHelperInvocation */
#define DXSPV_FEATURE_ROBUST_BUFFERS (1ULL << 3) /* robustBufferAccess2 */
#define DXSPV_FEATURE_ROBUST_IMAGES (1ULL << 4)  /* robustImageAccess2 */
/* shaderStorageImageReadWithoutFormat. Without the promise, a typed UAV that is read has a
 * one-lane 32-bit format, as in Direct3D 11.0, unless the shader says that it needs others. */
#define DXSPV_FEATURE_READ_WITHOUT_FORMAT (1ULL << 5)
/* shaderFloatControls2. It is used from target VULKAN_1_1 on, where FLOAT_PRESERVE holds too.
 * Since 1.1. */
#define DXSPV_FEATURE_FLOAT_CONTROLS2 (1ULL << 6)
/* robustBufferAccess, or a robust OpenGL context. With this or ROBUST_BUFFERS, a relative read of a
 * cb# reaches all that is bound, not just what is declared. Since 1.1. */
#define DXSPV_FEATURE_BOUNDED_BUFFERS (1ULL << 7)
/* shaderSignedZeroInfNanPreserveFloat64. Since 1.1. */
#define DXSPV_FEATURE_DOUBLE_PRESERVE (1ULL << 35)
#define DXSPV_FEATURE_DOUBLE_DENORMALS (1ULL << 36) /* shaderDenormPreserveFloat64. Since 1.1. */

/* Required by the shaders that cannot do without. */
#define DXSPV_FEATURE_CLIP_DISTANCE (1ULL << 8)         /* shaderClipDistance */
#define DXSPV_FEATURE_TRANSFORM_FEEDBACK (1ULL << 9)    /* transformFeedback */
#define DXSPV_FEATURE_CULL_DISTANCE (1ULL << 10)        /* shaderCullDistance */
#define DXSPV_FEATURE_GEOMETRY (1ULL << 11)             /* geometryShader */
#define DXSPV_FEATURE_GEOMETRY_STREAMS (1ULL << 12)     /* geometryStreams */
#define DXSPV_FEATURE_TESSELLATION (1ULL << 13)         /* tessellationShader */
#define DXSPV_FEATURE_FLOAT64 (1ULL << 14)              /* shaderFloat64 */
#define DXSPV_FEATURE_SAMPLE_RATE (1ULL << 15)          /* sampleRateShading */
#define DXSPV_FEATURE_CUBE_ARRAY (1ULL << 16)           /* imageCubeArray */
#define DXSPV_FEATURE_GATHER_EXTENDED (1ULL << 17)      /* shaderImageGatherExtended */
#define DXSPV_FEATURE_MULTI_VIEWPORT (1ULL << 18)       /* multiViewport */
#define DXSPV_FEATURE_VIEWPORT_LAYER (1ULL << 19)       /* VK_EXT_shader_viewport_index_layer */
#define DXSPV_FEATURE_DRAW_PARAMETERS (1ULL << 20)      /* shaderDrawParameters */
#define DXSPV_FEATURE_WRITE_WITHOUT_FORMAT (1ULL << 21) /* shaderStorageImageWriteWithoutFormat */
#define DXSPV_FEATURE_VERTEX_STORES (1ULL << 22)        /* vertexPipelineStoresAndAtomics */
#define DXSPV_FEATURE_PIXEL_STORES (1ULL << 23)         /* fragmentStoresAndAtomics */
#define DXSPV_FEATURE_RESIDENCY (1ULL << 24)            /* shaderResourceResidency */
#define DXSPV_FEATURE_MIN_LOD (1ULL << 25)              /* shaderResourceMinLod */
#define DXSPV_FEATURE_STENCIL_EXPORT (1ULL << 26)       /* VK_EXT_shader_stencil_export */
#define DXSPV_FEATURE_FULLY_COVERED (1ULL << 27)   /* fullyCoveredFragmentShaderInputVariable */
#define DXSPV_FEATURE_PIXEL_INTERLOCK (1ULL << 28) /* fragmentShaderPixelInterlock */
#define DXSPV_FEATURE_DUAL_SOURCE (1ULL << 29)     /* dualSrcBlend */
/* The next three stand for one Vulkan feature for each type of descriptor that is so indexed.
 * Samplers and texel buffers count as images. */
#define DXSPV_FEATURE_BUFFER_INDEXING (1ULL << 30)      /* shader*BufferArrayDynamicIndexing */
#define DXSPV_FEATURE_IMAGE_INDEXING (1ULL << 31)       /* shader*ImageArrayDynamicIndexing */
#define DXSPV_FEATURE_NON_UNIFORM_INDEXING (1ULL << 32) /* shader*ArrayNonUniformIndexing */
#define DXSPV_FEATURE_RUNTIME_ARRAYS (1ULL << 33)       /* runtimeDescriptorArray */
#define DXSPV_FEATURE_LATE_POINT_SIZE (1ULL << 34)      /* shaderTessellationAndGeometryPointSize */

typedef enum dxspv_scalar_type {
    DXSPV_SCALAR_NONE = 0, /* a struct or an object */
    DXSPV_SCALAR_FLOAT = 1,
    DXSPV_SCALAR_INT = 2,
    DXSPV_SCALAR_UINT = 3,
    DXSPV_SCALAR_BOOL = 4,
    DXSPV_SCALAR_DOUBLE = 5,
} dxspv_scalar_type;

/* One input or output. A location holds a four-lane vector, with the lanes where the register
 * has them. */
typedef struct dxspv_element {
    /* Shader models 1 to 3 use the D3DDECLUSAGE names ("POSITION", "TEXCOORD", "PSIZE"), with
     * "VPOS" and "VFACE". Inputs with no dcl get DirectX 8's fixed meanings. */
    const char *semantic;
    uint32_t semantic_index;
    /* The register as assembly spells it: "oT" and 3, or "oPos" and DXSPV_NONE. The file is ""
     * for what the translation adds, such as the default of an unwritten varying. */
    const char *register_file;
    uint32_t register_index;
    uint32_t mask;      /* the register's lanes that carry the semantic; bit 0 is x */
    uint32_t used_mask; /* of those, the lanes that the bytecode reads or writes */
    uint32_t location;  /* DXSPV_NONE for a built-in, and for what the module leaves out */
    dxspv_scalar_type type;
    uint32_t system_value; /* D3D_NAME; 0 in shader models 1 to 3 */
    uint32_t stream;
    uint32_t per_patch; /* a patch constant: a hull shader's output, or a domain shader's input */
} dxspv_element;

typedef enum dxspv_binding_kind {
    /* Shader models 1 to 3. The first four have register index 0. */
    DXSPV_BINDING_D3D9_FLOATS = 0,   /* c#: four floats each */
    DXSPV_BINDING_D3D9_INTEGERS = 1, /* i#: four int32_t each */
    DXSPV_BINDING_D3D9_BOOLEANS = 2, /* b#: bit n % 32 of uint32_t n / 32 */
    DXSPV_BINDING_D3D9_UNIFORMS = 3, /* dxspv_d3d9_vertex_uniforms or _pixel_uniforms */
    DXSPV_BINDING_D3D9_SAMPLER = 4,  /* s#: a texture with its sampler */
    /* Shader models 4 and 5. */
    DXSPV_BINDING_CONSTANT_BUFFER = 5,  /* cb# */
    DXSPV_BINDING_SAMPLER = 6,          /* s# */
    DXSPV_BINDING_TEXTURE = 7,          /* t# */
    DXSPV_BINDING_BUFFER = 8,           /* t#: typed, raw or structured */
    DXSPV_BINDING_UAV_TEXTURE = 9,      /* u# */
    DXSPV_BINDING_UAV_BUFFER = 10,      /* u#: typed, raw or structured */
    DXSPV_BINDING_UAV_COUNTER = 11,     /* u#'s counter: one uint32_t */
    DXSPV_BINDING_CLASS_INSTANCES = 12, /* a dxspv_class_instance for each interface slot */
    /* Any model: a buffer that a dxspv_source names, or one word of push constants. Since 1.1. */
    DXSPV_BINDING_VALUES = 13,
} dxspv_binding_kind;

/* What ID3D11ClassInstance binds to an interface slot. */
typedef struct dxspv_class_instance {
    uint32_t constant_buffer, constant_offset; /* a cb#, and a register within it */
    uint32_t first_texture, first_sampler;
    uint32_t function_table; /* the ft# of the instance's class */
    uint32_t unused[3];
} dxspv_class_instance;

/* VkDescriptorType's values, and two more. */
typedef enum dxspv_descriptor_type {
    DXSPV_DESCRIPTOR_SAMPLER = 0,
    DXSPV_DESCRIPTOR_COMBINED_IMAGE_SAMPLER = 1,
    DXSPV_DESCRIPTOR_SAMPLED_IMAGE = 2,
    DXSPV_DESCRIPTOR_STORAGE_IMAGE = 3,
    DXSPV_DESCRIPTOR_UNIFORM_TEXEL_BUFFER = 4,
    DXSPV_DESCRIPTOR_STORAGE_TEXEL_BUFFER = 5,
    DXSPV_DESCRIPTOR_UNIFORM_BUFFER = 6,
    DXSPV_DESCRIPTOR_STORAGE_BUFFER = 7,
    DXSPV_DESCRIPTOR_ATOMIC_COUNTER = 254, /* For OpenGL. Since 1.1. */
    DXSPV_DESCRIPTOR_PUSH_CONSTANTS = 255,
} dxspv_descriptor_type;

typedef enum dxspv_dimension {
    DXSPV_DIMENSION_NONE = 0, /* samplers, and buffers that have no format */
    DXSPV_DIMENSION_BUFFER = 1,
    DXSPV_DIMENSION_1D = 2,
    DXSPV_DIMENSION_2D = 3,
    DXSPV_DIMENSION_2D_MULTISAMPLED = 4,
    DXSPV_DIMENSION_3D = 5,
    DXSPV_DIMENSION_CUBE = 6,
    DXSPV_DIMENSION_1D_ARRAY = 7,
    DXSPV_DIMENSION_2D_ARRAY = 8,
    DXSPV_DIMENSION_2D_MULTISAMPLED_ARRAY = 9,
    DXSPV_DIMENSION_CUBE_ARRAY = 10,
} dxspv_dimension;

enum {
    DXSPV_ACCESS_READ = 1 << 0,
    DXSPV_ACCESS_WRITE = 1 << 1,
    DXSPV_ACCESS_ATOMIC = 1 << 2,
    DXSPV_ACCESS_COMPARE = 1 << 3, /* sampled with depth comparison */
};

/* A resource that the module uses. What the shader declares and never needs is not listed. */
typedef struct dxspv_binding {
    dxspv_binding_kind kind;
    uint32_t space, register_index;
    uint32_t count;   /* of descriptors: 1 unless it is an array, DXSPV_NONE if that is unbounded */
    const char *name; /* from CTAB or RDEF, or "" */
    dxspv_descriptor_type descriptor;
    uint32_t set;
    uint32_t binding;          /* for push constants, the offset in bytes */
    uint32_t size;             /* constants and uniforms: how many bytes, from the start, to bind */
    uint32_t stride;           /* of a structured buffer, else 0 */
    uint32_t access;           /* DXSPV_ACCESS_* */
    dxspv_dimension dimension; /* for a specialized sampler type, the default */
    dxspv_scalar_type type;    /* of a texel */
    /* For c#, i# and b#: bit n % 32 of word n / 32 is set if register n may be read, for each
     * register within `size`. Otherwise NULL. */
    const uint32_t *used_registers;
    /* OpenGL and dxspv_pair_rule give a combined binding to a pair of a t# and an s#. This is the
     * s#, or else DXSPV_NONE. */
    uint32_t sampler_space, sampler_index;

    /* The rest is since 1.1. */

    /* Where a dxspv_array_rule has put it: the array's size, or DXSPV_NONE, and the register's
     * element, without an offset that is no immediate. Otherwise both are 0. */
    uint32_t array_size, element;
} dxspv_binding;

/* A def, defi or defb. The module holds these values; the host need not upload them. */
typedef struct dxspv_definition {
    dxspv_binding_kind kind; /* D3D9_FLOATS, D3D9_INTEGERS or D3D9_BOOLEANS */
    uint32_t register_index;
    uint32_t bits[4];
} dxspv_definition;

/* A named constant or Direct3D 9 sampler from CTAB or RDEF. Many shaders have neither. */
typedef struct dxspv_constant {
    const char *name;
    dxspv_binding_kind kind;
    uint32_t space, register_index; /* its first c#, i#, b# or s#, or the cb# that holds it */
    uint32_t register_count;        /* CTAB */
    uint32_t offset, size;          /* RDEF: in bytes within the buffer */
    dxspv_scalar_type type;
    uint32_t rows, columns;
    uint32_t elements;     /* 1 unless it is an array */
    uint32_t column_major; /* a matrix with a column in each register */

    /* The rest is since 1.1. */

    /* Its initializer, laid out as its registers or its bytes of the buffer are, with four bytes
     * for a b#. It may be unaligned, and is NULL if the table has none. */
    const void *default_value;
    uint32_t default_size;
} dxspv_constant;

typedef struct dxspv_reflection {
    dxspv_stage stage;
    uint32_t major, minor;             /* of the shader model; minor is 1 for 2_x, 255 for _sw */
    const char *profile;               /* such as "ps_2_x" */
    dxspv_float_profile float_profile; /* never DEFAULT */
    dxspv_features features;           /* what the device must have, and have enabled */

    uint32_t input_count, output_count, binding_count, definition_count, constant_count;
    const dxspv_element *const *inputs;
    const dxspv_element *const *outputs;
    const dxspv_binding *const *bindings;
    const dxspv_definition *const *definitions;
    const dxspv_constant *const *constants;

    /* Bit n is set if the module has location n. See dxspv_options.wanted_outputs. */
    uint32_t input_locations, output_locations;
    /* Bit n is set if the module has the specialization constant with ID n. */
    uint64_t specialization_ids;
    uint32_t discards; /* it may discard a pixel */

    uint32_t thread_group_size[3];
    uint32_t input_primitive, output_topology; /* D3D_PRIMITIVE and D3D_PRIMITIVE_TOPOLOGY */
    /* Of a geometry, hull or domain shader. A geometry shader's output count is its most. */
    uint32_t input_vertex_count, output_vertex_count;
    /* D3D_TESSELLATOR_DOMAIN, _PARTITIONING and _OUTPUT_PRIMITIVE. */
    uint32_t tessellator_domain, tessellator_partitioning, tessellator_output;
    /* Four lanes a location would pass the 1024 that a geometry shader may emit, so each location
     * ends at its register's last lane. See DXSPV_OPTION_NARROW_INPUTS. */
    uint32_t narrow_outputs;

    /* The rest is since 1.1. */

    /* The shader reads registers that no constant names, and that its effect's preshader fills:
     * run that through <dxspv/effect.h>, or set DXSPV_OPTION_INLINE_PRESHADER. */
    uint32_t needs_preshader;
    /* The effect's parameters that the preshader reads, with that option or without. */
    uint32_t preshader_parameter_count;
    const char *const *preshader_parameters;

    /* The ID of every specialization constant that the module has, also from 64 on. */
    uint32_t specialization_count;
    const uint32_t *specializations;
    const char *entry_point;
} dxspv_reflection;

#endif
