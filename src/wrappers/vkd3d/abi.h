/* The binary interface of libvkd3d-shader, releases 1.2 to 2.0, as far as the stand-in looks into
 * it. The functions have the original's names; types and constants have shorter ones, and a field
 * that the original declares as an enum is a uint32_t. A release in brackets is when a part came.
 */
#ifndef DXSPV_WRAPPERS_VKD3D_ABI_H
#define DXSPV_WRAPPERS_VKD3D_ABI_H

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    VKD3D_OK = 0,
    VKD3D_ERROR_OUT_OF_MEMORY = -2,
    VKD3D_ERROR_INVALID_ARGUMENT = -3,
    VKD3D_ERROR_INVALID_SHADER = -4,
    VKD3D_ERROR_NOT_IMPLEMENTED = -5,
};

struct vkd3d_code {
    const void *code;
    size_t size;
};

/* The call */

/* What a vkd3d_compile_info's `next` leads to, in any order. Each starts with the same two fields.
 */
enum {
    VKD3D_COMPILE_INFO = 0,
    VKD3D_INTERFACE_INFO = 1,
    VKD3D_DESCRIPTOR_SCAN = 2,
    VKD3D_DOMAIN_INFO = 3,
    VKD3D_TARGET_INFO = 4,
    VKD3D_FEEDBACK_INFO = 5,
    VKD3D_OFFSET_INFO = 8,        /* [1.3] */
    VKD3D_SIGNATURE_SCAN = 9,     /* [1.9] */
    VKD3D_VARYING_INFO = 10,      /* [1.9] */
    VKD3D_PAIR_SCAN = 11,         /* [1.10] */
    VKD3D_PARAMETER_INFO = 12,    /* [1.13] */
    VKD3D_TESSELLATOR_SCAN = 13,  /* [1.15] */
    VKD3D_THREAD_GROUP_SCAN = 14, /* [1.18] */
    VKD3D_D3D9_INFO = 15,         /* [1.18] */
    VKD3D_DENORMAL_SCAN = 16,     /* [2.0] */
};

#define VKD3D_CHAINED \
    uint32_t type;    \
    const void *next

enum {
    VKD3D_SOURCE_DXBC = 1, /* shader models 4 and 5 */
    VKD3D_SOURCE_HLSL = 2,
    VKD3D_SOURCE_D3D9 = 3,
    VKD3D_SOURCE_DXIL = 4,
    VKD3D_SOURCE_EFFECT = 5,
    VKD3D_SOURCE_TEXTURE_SHADER = 6,
    VKD3D_SOURCE_COUNT
};

enum {
    VKD3D_TARGET_SPIRV = 1,
    VKD3D_TARGET_SPIRV_TEXT = 2,
    VKD3D_TARGET_ASSEMBLY = 3,
    VKD3D_TARGET_D3D9 = 4,
    VKD3D_TARGET_DXBC = 5,
    VKD3D_TARGET_GLSL = 6,
    VKD3D_TARGET_EFFECT = 7,
    VKD3D_TARGET_METAL = 8,
    VKD3D_TARGET_COUNT
};

enum {
    VKD3D_LOG_NONE,
    VKD3D_LOG_ERROR,
    VKD3D_LOG_WARNING,
    VKD3D_LOG_INFO
};

/* The others are about HLSL or text. */
enum {
    VKD3D_OPTION_STRIP_DEBUG = 1,
    VKD3D_OPTION_STORAGE_UAVS = 2,        /* 1: raw and structured u# are storage buffers */
    VKD3D_OPTION_RELEASE = 4,             /* the host's VKD3D_RELEASE; 1.2 by default */
    VKD3D_OPTION_READ_WITHOUT_FORMAT = 5, /* [1.5] */
    VKD3D_OPTION_LATE_POINT_SIZE = 6,     /* [1.7] domain and geometry shaders write one */
    VKD3D_OPTION_LOWER_LEFT = 9,          /* [1.10] the origin of a pixel's position */
    VKD3D_OPTION_FEATURES = 10,           /* [1.11] VKD3D_FEATURE_* */
    VKD3D_OPTION_HALF_DENORMALS = 14,     /* [2.0] VKD3D_DENORMALS_* */
    VKD3D_OPTION_FLOAT_DENORMALS = 15,
    VKD3D_OPTION_DOUBLE_DENORMALS = 16,
};

#define VKD3D_RELEASE(major, minor) ((major) == 1 ? (minor) : 20 + (minor))

enum {
    VKD3D_FEATURE_FLOAT64 = 2
};

enum {
    VKD3D_DENORMALS_ANY,
    VKD3D_DENORMALS_PRESERVE,
    VKD3D_DENORMALS_FLUSH
};

struct vkd3d_option {
    uint32_t name, value;
};

struct vkd3d_compile_info {
    VKD3D_CHAINED;
    struct vkd3d_code source;
    uint32_t source_type, target_type;
    const struct vkd3d_option *options; /* of two with one name, the later counts */
    uint32_t option_count;
    uint32_t log_level;
    const char *source_name;
};

/* Values that a module needs and the bytecode lacks */

enum {
    VKD3D_SAMPLE_COUNT = 1,
    VKD3D_ALPHA_TEST = 2, /* [1.13] a D3DCMPFUNC */
    VKD3D_ALPHA_REFERENCE = 3,
    VKD3D_FLAT_SHADING = 4,
    VKD3D_CLIP_PLANE_MASK = 5, /* [1.14] */
    VKD3D_CLIP_PLANES = 6,     /* eight of them */
    VKD3D_POINT_SIZE = 14,
    VKD3D_POINT_SIZE_MIN = 15,
    VKD3D_POINT_SIZE_MAX = 16,
    VKD3D_POINT_SPRITES = 17,
    VKD3D_FOG = 18, /* [1.15] VKD3D_FOG_NONE to _LINEAR */
    VKD3D_FOG_COLOR = 19,
    VKD3D_FOG_END = 20,
    VKD3D_FOG_SCALE = 21,
    VKD3D_FOG_SOURCE = 22,    /* VKD3D_FOG_FROM_* */
    VKD3D_BUMP_MATRICES = 23, /* [1.18] six of each of these three */
    VKD3D_LUMINANCE_SCALES = 29,
    VKD3D_LUMINANCE_OFFSETS = 35,
    VKD3D_PROJECTED_MASK = 41, /* [1.19] */
    VKD3D_PARAMETER_COUNT
};

#define VKD3D_TEXTURE_STAGES 6

/* With c the FOG0 varying and k the scale, the factor is 2^-kc, 2^-(kc)^2 or (end - c) k. */
enum {
    VKD3D_FOG_NONE,
    VKD3D_FOG_EXP,
    VKD3D_FOG_EXP2,
    VKD3D_FOG_LINEAR
};

enum {
    VKD3D_FOG_FROM_OUTPUT,
    VKD3D_FOG_FROM_OUTPUT_OR_SPECULAR,
    VKD3D_FOG_FROM_Z,
    VKD3D_FOG_FROM_W
};

enum {
    VKD3D_FROM_IMMEDIATE = 1,
    VKD3D_FROM_SPECIALIZATION = 2,
    VKD3D_FROM_BUFFER = 3, /* [1.13] */
};

enum {
    VKD3D_UINT = 1,
    VKD3D_FLOAT = 2,
    VKD3D_FLOAT4 = 3,
};

struct vkd3d_short_parameter {
    uint32_t name, from, data_type;
    uint32_t word; /* the value, or the specialization constant's id */
};

struct vkd3d_parameter {
    uint32_t name, from, data_type;
    union {
        uint32_t bits[4];
        uint32_t id; /* a vector takes four, from this one on */
        struct {
            uint32_t set, binding, offset;
        } buffer;
        void *alignment;
    } u;
};

/* It replaces the target's parameters. */
struct vkd3d_parameter_info {
    VKD3D_CHAINED;
    const struct vkd3d_parameter *parameters;
    uint32_t parameter_count;
};

struct vkd3d_d3d9_info {
    VKD3D_CHAINED;
    uint32_t dimensions[VKD3D_TEXTURE_STAGES]; /* dxspv_dimension; only ps_1_x needs them */
    uint32_t shadow_samplers;                  /* a bit for each */
};

/* The target */

enum {
    VKD3D_OPENGL_4_5 = 1,
    VKD3D_VULKAN_1_0 = 2, /* and 0 */
    VKD3D_VULKAN_1_1 = 3,
};

enum {
    VKD3D_EXTENSION_DEMOTE = 1,
    VKD3D_EXTENSION_DESCRIPTOR_INDEXING = 2,
    VKD3D_EXTENSION_STENCIL_EXPORT = 3,
    VKD3D_EXTENSION_VIEWPORT_LAYER = 4,
    VKD3D_EXTENSION_INTERLOCK = 5,
    VKD3D_EXTENSION_FLOAT_CONTROLS = 6, /* [2.0] */
};

struct vkd3d_target_info {
    VKD3D_CHAINED;
    const char *entry_point;
    uint32_t environment;
    const uint32_t *extensions;
    uint32_t extension_count;
    const struct vkd3d_short_parameter *parameters;
    uint32_t parameter_count;
    bool dual_source_blending;
    const uint32_t *output_swizzles; /* a byte for each lane */
    uint32_t output_swizzle_count;
};

/* VKD3D_DOMAIN_INFO and VKD3D_TESSELLATOR_SCAN, with the values that the bytecode has. */
struct vkd3d_tessellator {
    VKD3D_CHAINED;
    uint32_t output_primitive, partitioning;
};

struct vkd3d_feedback_element {
    uint32_t stream;
    const char *semantic; /* NULL for a gap */
    uint32_t semantic_index;
    uint8_t first_lane, lane_count, buffer;
};

struct vkd3d_feedback_info {
    VKD3D_CHAINED;
    const struct vkd3d_feedback_element *elements;
    uint32_t element_count;
    const uint32_t *strides;
    uint32_t stride_count;
};

struct vkd3d_varying {
    uint32_t output; /* in the output signature; past its end if nothing feeds the input */
    uint32_t input_register, input_mask;
};

struct vkd3d_varying_info {
    VKD3D_CHAINED;
    const struct vkd3d_varying *varyings;
    uint32_t varying_count;
};

/* Bindings */

enum {
    VKD3D_SRV,
    VKD3D_UAV,
    VKD3D_CBV, /* in shader models 1 to 3, the c#, i# and b# are numbers 0, 1 and 2 */
    VKD3D_SAMPLER
};

enum {
    VKD3D_VISIBLE_TO_ALL = 0,
    VKD3D_VISIBLE_TO_VERTEX = 1,
    VKD3D_VISIBLE_TO_HULL = 2,
    VKD3D_VISIBLE_TO_DOMAIN = 3,
    VKD3D_VISIBLE_TO_GEOMETRY = 4,
    VKD3D_VISIBLE_TO_PIXEL = 5,
    VKD3D_VISIBLE_TO_COMPUTE = 1000000000,
};

enum {
    VKD3D_FOR_BUFFERS = 1,
    VKD3D_FOR_IMAGES = 2
};

/* With a count above 1, an array for that many registers. */
struct vkd3d_slot {
    uint32_t set, binding, count;
};

struct vkd3d_binding {
    uint32_t descriptor_type, space, index, visibility;
    uint32_t flags; /* VKD3D_FOR_* */
    struct vkd3d_slot slot;
};

struct vkd3d_pair {
    uint32_t space, index;
    uint32_t sampler_space, sampler_index; /* the index is UINT32_MAX for a use without one */
};

struct vkd3d_pair_binding {
    struct vkd3d_pair pair;
    uint32_t visibility, flags;
    struct vkd3d_slot slot;
};

struct vkd3d_counter_binding {
    uint32_t space, index, visibility;
    struct vkd3d_slot slot;
    uint32_t offset; /* in an OpenGL atomic counter buffer, in bytes */
};

struct vkd3d_push_binding {
    uint32_t space, index, visibility;
    uint32_t offset, size;
};

struct vkd3d_interface_info {
    VKD3D_CHAINED;
    const struct vkd3d_binding *bindings;
    uint32_t binding_count;
    const struct vkd3d_push_binding *push_constants;
    uint32_t push_constant_count;
    const struct vkd3d_pair_binding *pairs;
    uint32_t pair_count;
    const struct vkd3d_counter_binding *counters;
    uint32_t counter_count;
};

/* A binding's first register is at element `fixed` of its array, plus word `table` of the tables in
 * the push constants, unless that is UINT32_MAX. */
struct vkd3d_offset {
    uint32_t fixed, table;
};

struct vkd3d_offset_info {
    VKD3D_CHAINED;
    uint32_t tables_offset, table_count;
    /* NULL, or one for each of the interface's. */
    const struct vkd3d_offset *bindings, *counters;
};

/* What a scan fills in */

enum {
    VKD3D_HAS_COUNTER = 1,
    VKD3D_IS_READ = 2,
    VKD3D_COMPARES = 4,
    VKD3D_HAS_ATOMICS = 8, /* [1.6] */
    VKD3D_IS_RAW = 16,     /* [1.9] */
};

struct vkd3d_descriptor {
    uint32_t descriptor_type, space, index;
    uint32_t dimension; /* dxspv_dimension */
    uint32_t data_type; /* a return type, as in the bytecode */
    uint32_t flags, count;
};

struct vkd3d_descriptor_scan {
    VKD3D_CHAINED;
    struct vkd3d_descriptor *descriptors;
    uint32_t descriptor_count;
};

struct vkd3d_pair_scan {
    VKD3D_CHAINED;
    struct vkd3d_pair *pairs;
    uint32_t pair_count;
};

/* The numbers are those of a signature chunk. */
struct vkd3d_element {
    const char *semantic;
    uint32_t semantic_index, stream, system_value, component_type;
    uint32_t register_index, mask, used_mask, precision;
};

struct vkd3d_signature {
    struct vkd3d_element *elements;
    uint32_t count;
};

enum {
    VKD3D_INPUTS,
    VKD3D_OUTPUTS,
    VKD3D_PATCH_CONSTANTS,
    VKD3D_SIGNATURE_COUNT
};

struct vkd3d_signature_scan {
    VKD3D_CHAINED;
    struct vkd3d_signature signatures[VKD3D_SIGNATURE_COUNT];
};

/* VKD3D_THREAD_GROUP_SCAN has x, y and z, and VKD3D_DENORMAL_SCAN the modes for 16, 32 and 64 bits.
 */
struct vkd3d_triple_scan {
    VKD3D_CHAINED;
    uint32_t values[3];
};

/* Containers [1.7] */

enum {
    VKD3D_IGNORE_CHECKSUM = 1
};

struct vkd3d_chunk {
    uint32_t tag;
    struct vkd3d_code data;
};

struct vkd3d_container {
    uint32_t tag, checksum[4], version;
    size_t size, chunk_count;
    struct vkd3d_chunk *chunks;
};

/* Root signatures, in Direct3D 12's layout. Version 1.0's ranges and descriptors lack flags. */

enum {
    VKD3D_ROOT_1_0 = 1,
    VKD3D_ROOT_1_1 = 2
};

enum {
    VKD3D_ROOT_TABLE,
    VKD3D_ROOT_CONSTANTS,
    VKD3D_ROOT_CBV,
    VKD3D_ROOT_SRV,
    VKD3D_ROOT_UAV
};

enum {
    VKD3D_VOLATILE_DESCRIPTORS = 1,
    VKD3D_VOLATILE_DATA = 2
};

struct vkd3d_range {
    uint32_t descriptor_type, count, first, space, flags, offset;
};

struct vkd3d_old_range {
    uint32_t descriptor_type, count, first, space, offset;
};

struct vkd3d_root_table {
    uint32_t count;
    const void *ranges; /* of the version's type */
};

struct vkd3d_root_parameter {
    uint32_t kind;
    union {
        struct vkd3d_root_table table;
        /* The register and its space; then the constants' count, or in 1.1 a descriptor's flags. */
        uint32_t words[3];
    } u;
    uint32_t visibility;
};

struct vkd3d_static_sampler {
    uint32_t words[13];
};

struct vkd3d_root_layout {
    uint32_t parameter_count;
    const struct vkd3d_root_parameter *parameters;
    uint32_t sampler_count;
    const struct vkd3d_static_sampler *samplers;
    uint32_t flags;
};

struct vkd3d_root_signature {
    uint32_t version;
    struct vkd3d_root_layout layout;
};

/* The functions */

typedef void vkd3d_log_callback(const char *format, va_list values);

/* The result, the name after vkd3d_shader_, and the parameters. */
/* clang-format off */
#define VKD3D_FUNCTIONS(X)                                                                         \
    X(const char *, get_version, (uint32_t *major, uint32_t *minor))                               \
    X(const uint32_t *, get_supported_source_types, (uint32_t *count))                             \
    X(const uint32_t *, get_supported_target_types, (uint32_t source_type, uint32_t *count))       \
    X(void, set_log_callback, (vkd3d_log_callback *callback))                                      \
    X(int, compile,                                                                                \
      (const struct vkd3d_compile_info *info, struct vkd3d_code *result, char **messages))         \
    X(int, preprocess,                                                                             \
      (const struct vkd3d_compile_info *info, struct vkd3d_code *result, char **messages))         \
    X(int, scan, (const struct vkd3d_compile_info *info, char **messages))                         \
    X(int, parse_input_signature,                                                                  \
      (const struct vkd3d_code *code, struct vkd3d_signature *signature, char **messages))         \
    X(struct vkd3d_element *, find_signature_element,                                              \
      (const struct vkd3d_signature *signature, const char *semantic, uint32_t semantic_index,     \
       uint32_t stream))                                                                           \
    X(void, build_varying_map,                                                                     \
      (const struct vkd3d_signature *outputs, const struct vkd3d_signature *inputs,                \
       uint32_t *count, struct vkd3d_varying *varyings))                                           \
    X(int, parse_dxbc,                                                                             \
      (const struct vkd3d_code *code, uint32_t flags, struct vkd3d_container *container,           \
       char **messages))                                                                           \
    X(int, serialize_dxbc,                                                                         \
      (size_t count, const struct vkd3d_chunk *chunks, struct vkd3d_code *result,                  \
       char **messages))                                                                           \
    X(int, parse_root_signature,                                                                   \
      (const struct vkd3d_code *code, struct vkd3d_root_signature *signature, char **messages))    \
    X(int, serialize_root_signature,                                                               \
      (const struct vkd3d_root_signature *signature, struct vkd3d_code *result, char **messages))  \
    X(int, convert_root_signature,                                                                 \
      (struct vkd3d_root_signature *result, uint32_t version,                                      \
       const struct vkd3d_root_signature *source))                                                 \
    X(void, free_messages, (char *messages))                                                       \
    X(void, free_shader_code, (struct vkd3d_code *code))                                           \
    X(void, free_shader_signature, (struct vkd3d_signature *signature))                            \
    X(void, free_scan_descriptor_info, (struct vkd3d_descriptor_scan *scan))                       \
    X(void, free_scan_signature_info, (struct vkd3d_signature_scan *scan))                         \
    X(void, free_scan_combined_resource_sampler_info, (struct vkd3d_pair_scan *scan))              \
    X(void, free_dxbc, (struct vkd3d_container *container))                                        \
    X(void, free_root_signature, (struct vkd3d_root_signature *signature))
/* clang-format on */

#define X(result, name, parameters) result vkd3d_shader_##name parameters;
VKD3D_FUNCTIONS(X)
#undef X

#endif
