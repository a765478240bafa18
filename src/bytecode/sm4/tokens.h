/* The numbers in shader model 4 and 5 tokens, which are Direct3D's, and where each one lands in a
 * decoded instruction. The decoder has checked every one against its enum or its limit.
 *
 * `controls` is bits 11 to 23 of the opcode token, shifted down, without saturation and the precise
 * mask. The register that a declaration declares is destinations[0].
 *
 *   instruction              controls                       literals
 *   if, breakc, discard...   SM4_TEST_NONZERO
 *   resinfo                  sm4_resinfo_type
 *   sampleinfo               SM4_SAMPLE_INFO_UINT
 *   sync                     SM4_SYNC_*
 *   fcall                                                   the position in the function table
 *   CUSTOM_DATA              sm4_data_class                 all after the length
 *
 *   DCL_GLOBAL_FLAGS         SM4_GLOBAL_*
 *   DCL_TEMPS                                               count
 *   DCL_INDEXABLE_TEMP                                      x#, registers, lanes
 *   DCL_INPUT, DCL_OUTPUT
 *   DCL_*_SGV, DCL_*_SIV                                    sm4_system_value
 *   DCL_INPUT_PS             sm4_interpolation
 *   DCL_INPUT_PS_SGV, _SIV   sm4_interpolation              sm4_system_value
 *   DCL_INDEX_RANGE                                         count
 *
 *   DCL_CONSTANT_BUFFER      SM4_DYNAMICALLY_INDEXED        see sm4_declared_vectors
 *   DCL_SAMPLER              sm4_sampler_mode
 *   DCL_RESOURCE             sm4_declared_dimension,        return types, for sm4_lane_type
 *                            sm4_declared_samples
 *   DCL_UAV_TYPED            sm4_declared_dimension,        return types
 *                            SM4_UAV_*
 *   DCL_RESOURCE_RAW
 *   DCL_UAV_RAW              SM4_UAV_*
 *   DCL_RESOURCE_STRUCTURED                                 stride
 *   DCL_UAV_STRUCTURED       SM4_UAV_*                      stride
 *   DCL_SHARED_RAW                                          bytes
 *   DCL_SHARED_STRUCTURED                                   stride, count
 *
 *   DCL_INPUT_PRIMITIVE      sm4_primitive
 *   DCL_OUTPUT_TOPOLOGY      sm4_topology
 *   DCL_STREAM               (the outputs and the topology declared after it are that stream's)
 *   DCL_MAX_OUTPUT_VERTICES                                 count
 *   DCL_*_INSTANCES                                         count
 *   DCL_*_POINTS             count
 *   DCL_DOMAIN               sm4_domain
 *   DCL_PARTITIONING         sm4_partitioning
 *   DCL_OUTPUT_PRIMITIVE     sm4_output_primitive
 *   DCL_MAX_TESSFACTOR                                      a float
 *   DCL_THREAD_GROUP                                        x, y, z
 *
 *   DCL_FUNCTION_BODY                                       fb#
 *   DCL_FUNCTION_TABLE                                      ft#, length, that many fb#
 *   DCL_INTERFACE            SM4_DYNAMICALLY_INDEXED        fp#, each table's length,
 *                                                           array size << 16 | tables,
 *                                                           that many ft#
 *
 * Strides and sizes in bytes are multiples of 4, and not 0. In 5.1 a cb#, s#, t# or u# is declared
 * as a range, and a last literal is its space: use sm4_declared_range. Other instructions may have
 * literals too, which mean nothing: fxc leaves a stray token after some.
 *
 * Declarations may stand anywhere, and of two for the same thing the later counts. A hull shader
 * has at most one control point phase, and after it the fork and join phases; what stands before
 * them never runs. The main program, a phase or a subroutine runs up to the next label or phase or
 * to the end, and need not end with ret. Only nop and declarations stand before a switch's first
 * case or default. The settings that a stage cannot run without are all declared. */
#ifndef DXSPV_BYTECODE_SM4_TOKENS_H
#define DXSPV_BYTECODE_SM4_TOKENS_H

#include "bytecode/program.h"

enum sm4_selection {
    SM4_SELECT_NONE,   /* no lanes at all, as in a sampler or null */
    SM4_SELECT_SCALAR, /* a register or an immediate that has one lane */
    SM4_SELECT_MASK,   /* also an immediate that has four */
    SM4_SELECT_SWIZZLE,
    SM4_SELECT_ONE, /* one lane of four */
};

enum sm4_precision {
    SM4_PRECISION_DEFAULT = 0,
    SM4_PRECISION_FLOAT_16 = 1,
    SM4_PRECISION_FLOAT_2_8 = 2,
    SM4_PRECISION_INT_16 = 4,
    SM4_PRECISION_UINT_16 = 5,
};

static inline bool sm4_is_precision(uint32_t value)
{
    return value <= SM4_PRECISION_UINT_16 && value != 3;
}

/* Bit n stands for an extended opcode token of type n. */
enum {
    SM4_EXTENSION_OFFSETS = 1 << 1,
    SM4_EXTENSION_DIMENSION = 1 << 2,
    SM4_EXTENSION_RETURN_TYPES = 1 << 3,
};

enum {
    SM4_TEST_NONZERO = 1 << 7,
    SM4_SAMPLE_INFO_UINT = 1 << 0,
    SM4_DYNAMICALLY_INDEXED = 1 << 0,
};

enum sm4_resinfo_type {
    SM4_RESINFO_FLOAT,
    SM4_RESINFO_RECIPROCAL,
    SM4_RESINFO_UINT,
};

enum {
    SM4_SYNC_THREADS = 1 << 0,
    SM4_SYNC_SHARED = 1 << 1,
    SM4_SYNC_UAV_GROUP = 1 << 2,
    SM4_SYNC_UAV_GLOBAL = 1 << 3, /* the only one that counts outside compute shaders */
};

/* None has an effect when it is reached. There may be others. */
enum sm4_data_class {
    SM4_DATA_COMMENT,
    SM4_DATA_DEBUG_INFO,
    SM4_DATA_OPAQUE,
    SM4_DATA_IMMEDIATE_BUFFER, /* also in program.immediate_buffer */
    SM4_DATA_MESSAGE,
    SM4_DATA_CLIP_PLANES,
};

enum {
    SM4_GLOBAL_REFACTORING_ALLOWED = 1 << 0,
    SM4_GLOBAL_DOUBLES = 1 << 1,
    SM4_GLOBAL_EARLY_DEPTH_STENCIL = 1 << 2,
    SM4_GLOBAL_RAW_AND_STRUCTURED = 1 << 3,
    SM4_GLOBAL_SKIP_OPTIMIZATION = 1 << 4,
    SM4_GLOBAL_MINIMUM_PRECISION = 1 << 5,
    SM4_GLOBAL_DOUBLE_EXTENSIONS = 1 << 6,
    SM4_GLOBAL_SHADER_EXTENSIONS = 1 << 7,
    SM4_GLOBAL_ALL_RESOURCES_BOUND = 1 << 8,
};

/* The bits of SFI0. */
enum {
    SM4_FEATURE_DOUBLES = 1 << 0,
    SM4_FEATURE_RAW_AND_STRUCTURED = 1 << 1,
    SM4_FEATURE_UAVS_AT_EVERY_STAGE = 1 << 2,
    SM4_FEATURE_64_UAVS = 1 << 3,
    SM4_FEATURE_MINIMUM_PRECISION = 1 << 4,
    SM4_FEATURE_DOUBLE_EXTENSIONS = 1 << 5,
    SM4_FEATURE_SHADER_EXTENSIONS = 1 << 6,
    SM4_FEATURE_LEVEL_9_COMPARISON = 1 << 7,
    SM4_FEATURE_TILED_RESOURCES = 1 << 8,
    SM4_FEATURE_STENCIL_REFERENCE = 1 << 9,
    SM4_FEATURE_INNER_COVERAGE = 1 << 10,
    SM4_FEATURE_TYPED_UAV_LOADS = 1 << 11,
    SM4_FEATURE_RASTERIZER_ORDERED = 1 << 12,
    SM4_FEATURE_LAYER_FROM_ANY_STAGE = 1 << 13,
};

/* In declarations. */
enum sm4_system_value {
    SM4_SV_NONE,
    SM4_SV_POSITION,
    SM4_SV_CLIP_DISTANCE,
    SM4_SV_CULL_DISTANCE,
    SM4_SV_RENDER_TARGET_ARRAY_INDEX,
    SM4_SV_VIEWPORT_ARRAY_INDEX,
    SM4_SV_VERTEX_ID,
    SM4_SV_PRIMITIVE_ID,
    SM4_SV_INSTANCE_ID,
    SM4_SV_IS_FRONT_FACE,
    SM4_SV_SAMPLE_INDEX,
    SM4_SV_QUAD_EDGE_U0,
    SM4_SV_QUAD_EDGE_V0,
    SM4_SV_QUAD_EDGE_U1,
    SM4_SV_QUAD_EDGE_V1,
    SM4_SV_QUAD_INSIDE_U,
    SM4_SV_QUAD_INSIDE_V,
    SM4_SV_TRIANGLE_EDGE_U,
    SM4_SV_TRIANGLE_EDGE_V,
    SM4_SV_TRIANGLE_EDGE_W,
    SM4_SV_TRIANGLE_INSIDE,
    SM4_SV_LINE_DETAIL,
    SM4_SV_LINE_DENSITY,
    SM4_SV_COUNT
};

/* In signatures: D3D_NAME, which equals sm4_system_value up to SM4_SV_SAMPLE_INDEX. The semantic's
 * index tells edges apart. A signature may hold other values. */
enum sm4_semantic {
    SM4_SEMANTIC_QUAD_EDGE = 11,
    SM4_SEMANTIC_QUAD_INSIDE = 12,
    SM4_SEMANTIC_TRIANGLE_EDGE = 13,
    SM4_SEMANTIC_TRIANGLE_INSIDE = 14,
    SM4_SEMANTIC_LINE_DETAIL = 15,
    SM4_SEMANTIC_LINE_DENSITY = 16,
    SM4_SEMANTIC_TARGET = 64,
    SM4_SEMANTIC_DEPTH = 65,
    SM4_SEMANTIC_COVERAGE = 66,
    SM4_SEMANTIC_DEPTH_GREATER_EQUAL = 67,
    SM4_SEMANTIC_DEPTH_LESS_EQUAL = 68,
    SM4_SEMANTIC_STENCIL_REFERENCE = 69,
    SM4_SEMANTIC_INNER_COVERAGE = 70,
};

enum sm4_interpolation {
    SM4_INTERPOLATION_UNDEFINED,
    SM4_INTERPOLATION_CONSTANT,
    SM4_INTERPOLATION_LINEAR,
    SM4_INTERPOLATION_CENTROID,
    SM4_INTERPOLATION_NOPERSPECTIVE,
    SM4_INTERPOLATION_NOPERSPECTIVE_CENTROID,
    SM4_INTERPOLATION_SAMPLE,
    SM4_INTERPOLATION_NOPERSPECTIVE_SAMPLE,
};

/* From BUFFER to CUBE_ARRAY, the values of dxspv_dimension, and all that a declaration can hold. */
enum sm4_dimension {
    SM4_DIMENSION_UNKNOWN,
    SM4_DIMENSION_BUFFER,
    SM4_DIMENSION_1D,
    SM4_DIMENSION_2D,
    SM4_DIMENSION_2D_MULTISAMPLED,
    SM4_DIMENSION_3D,
    SM4_DIMENSION_CUBE,
    SM4_DIMENSION_1D_ARRAY,
    SM4_DIMENSION_2D_ARRAY,
    SM4_DIMENSION_2D_MULTISAMPLED_ARRAY,
    SM4_DIMENSION_CUBE_ARRAY,
    SM4_DIMENSION_RAW,
    SM4_DIMENSION_STRUCTURED,
};

static inline bool sm4_is_multisampled(uint32_t dimension)
{
    return dimension == SM4_DIMENSION_2D_MULTISAMPLED ||
           dimension == SM4_DIMENSION_2D_MULTISAMPLED_ARRAY;
}

static inline bool sm4_is_cube(uint32_t dimension)
{
    return dimension == SM4_DIMENSION_CUBE || dimension == SM4_DIMENSION_CUBE_ARRAY;
}

enum sm4_return_type {
    SM4_RETURN_UNORM = 1,
    SM4_RETURN_SNORM,
    SM4_RETURN_INT,
    SM4_RETURN_UINT,
    SM4_RETURN_FLOAT,
    SM4_RETURN_MIXED,
    SM4_RETURN_DOUBLE,
    SM4_RETURN_CONTINUED, /* a double's upper half */
    SM4_RETURN_UNUSED,
};

enum sm4_sampler_mode {
    SM4_SAMPLER_DEFAULT,
    SM4_SAMPLER_COMPARISON,
    SM4_SAMPLER_MONO,
};

enum {
    SM4_UAV_GLOBALLY_COHERENT = 1 << 5,
    SM4_UAV_RASTERIZER_ORDERED = 1 << 6,
    SM4_UAV_ORDERED_COUNTER = 1 << 12, /* a UAV without this flag can have a counter too */
};

enum sm4_primitive {
    SM4_PRIMITIVE_POINT = 1,
    SM4_PRIMITIVE_LINE = 2,
    SM4_PRIMITIVE_TRIANGLE = 3,
    SM4_PRIMITIVE_LINE_ADJACENCY = 6,
    SM4_PRIMITIVE_TRIANGLE_ADJACENCY = 7,
    SM4_PRIMITIVE_PATCH_1 = 8, /* and so on, by the number of control points */
    SM4_PRIMITIVE_PATCH_32 = 39,
};

enum sm4_topology {
    SM4_TOPOLOGY_POINTS = 1,
    SM4_TOPOLOGY_LINE_STRIP = 3,
    SM4_TOPOLOGY_TRIANGLE_STRIP = 5,
};

enum sm4_domain {
    SM4_DOMAIN_ISOLINE = 1,
    SM4_DOMAIN_TRIANGLE,
    SM4_DOMAIN_QUAD,
};

enum sm4_partitioning {
    SM4_PARTITIONING_INTEGER = 1,
    SM4_PARTITIONING_POWER_OF_2,
    SM4_PARTITIONING_FRACTIONAL_ODD,
    SM4_PARTITIONING_FRACTIONAL_EVEN,
};

enum sm4_output_primitive {
    SM4_OUTPUT_POINT = 1,
    SM4_OUTPUT_LINE,
    SM4_OUTPUT_TRIANGLE_CLOCKWISE,
    SM4_OUTPUT_TRIANGLE_COUNTERCLOCKWISE,
};

/* Whether cb#, s#, t# and u# are ranges, as in 5.1. An operand is then t<id>[register] or
 * cb<id>[register][vector], where the register counts from the start of the space. */
static inline bool sm4_has_ranges(const struct program *program)
{
    return program->major == 5 && program->minor >= 1;
}

struct sm4_range {
    uint32_t id;          /* index[0] of the operands that use it */
    uint32_t first, last; /* registers; last is DXSPV_NONE if the range is unbounded */
    uint32_t space;
};

/* For the declaration of a cb#, s#, t# or u#, in any shader model. */
static inline struct sm4_range sm4_declared_range(const struct instruction *declaration)
{
    const uint32_t *index = declaration->destinations[0].index;
    if (declaration->destinations[0].index_count < 3)
        return (struct sm4_range){index[0], index[0], index[0], 0};
    uint32_t space = declaration->literals[declaration->literal_count - 1];
    return (struct sm4_range){index[0], index[1], index[2], space};
}

#define SM4_MAX_VECTORS 4096 /* in a constant buffer */

/* A constant buffer's size, or 0 if it is unknown. */
static inline uint32_t sm4_declared_vectors(const struct instruction *declaration)
{
    const struct operand *buffer = &declaration->destinations[0];
    return min_u32(buffer->index_count < 3 ? buffer->index[1] : declaration->literals[0],
                   SM4_MAX_VECTORS);
}

static inline enum sm4_dimension sm4_declared_dimension(const struct instruction *declaration)
{
    return (enum sm4_dimension)(declaration->controls & 31);
}

/* 0 if it is unknown. */
static inline uint32_t sm4_declared_samples(const struct instruction *declaration)
{
    return declaration->controls >> 5 & 127;
}

static inline enum sm4_return_type sm4_lane_type(uint32_t return_types, uint32_t lane)
{
    return (enum sm4_return_type)(return_types >> lane * 4 & 15);
}

static inline bool sm4_holds_floats(uint32_t return_types)
{
    enum sm4_return_type type = sm4_lane_type(return_types, 0);
    return type <= SM4_RETURN_SNORM || type == SM4_RETURN_FLOAT;
}

#endif
