/* What the emitter's files share. */
#ifndef DXSPV_SPIRV_EMITTER_H
#define DXSPV_SPIRV_EMITTER_H

#include "spirv/module.h"

/* Name, device feature, extension, and the first minor version that needs no extension. */
/* clang-format off */
#define SPIRV_CAPABILITIES(X)                                                                     \
    X(Shader, 0, NULL, 0)                                                                         \
    X(Sampled1D, 0, NULL, 0)                                                                      \
    X(Image1D, 0, NULL, 0)                                                                        \
    X(SampledBuffer, 0, NULL, 0)                                                                  \
    X(ImageBuffer, 0, NULL, 0)                                                                    \
    X(ImageQuery, 0, NULL, 0)                                                                     \
    X(DerivativeControl, 0, NULL, 0)                                                              \
    X(AtomicStorage, 0, NULL, 0)                                                                  \
    X(Geometry, DXSPV_FEATURE_GEOMETRY, NULL, 0)                                                  \
    X(GeometryStreams, DXSPV_FEATURE_GEOMETRY_STREAMS, NULL, 0)                                   \
    X(GeometryPointSize, DXSPV_FEATURE_LATE_POINT_SIZE, NULL, 0)                                  \
    X(Tessellation, DXSPV_FEATURE_TESSELLATION, NULL, 0)                                          \
    X(TessellationPointSize, DXSPV_FEATURE_LATE_POINT_SIZE, NULL, 0)                              \
    X(Float64, DXSPV_FEATURE_FLOAT64, NULL, 0)                                                    \
    X(ClipDistance, DXSPV_FEATURE_CLIP_DISTANCE, NULL, 0)                                         \
    X(CullDistance, DXSPV_FEATURE_CULL_DISTANCE, NULL, 0)                                         \
    X(TransformFeedback, DXSPV_FEATURE_TRANSFORM_FEEDBACK, NULL, 0)                               \
    X(SampleRateShading, DXSPV_FEATURE_SAMPLE_RATE, NULL, 0)                                      \
    X(InterpolationFunction, DXSPV_FEATURE_SAMPLE_RATE, NULL, 0)                                  \
    X(SampledCubeArray, DXSPV_FEATURE_CUBE_ARRAY, NULL, 0)                                        \
    X(ImageGatherExtended, DXSPV_FEATURE_GATHER_EXTENDED, NULL, 0)                                \
    X(MultiViewport, DXSPV_FEATURE_MULTI_VIEWPORT, NULL, 0)                                       \
    X(StorageImageReadWithoutFormat, DXSPV_FEATURE_READ_WITHOUT_FORMAT, NULL, 0)                  \
    X(StorageImageWriteWithoutFormat, DXSPV_FEATURE_WRITE_WITHOUT_FORMAT, NULL, 0)                \
    X(SparseResidency, DXSPV_FEATURE_RESIDENCY, NULL, 0)                                          \
    X(MinLod, DXSPV_FEATURE_MIN_LOD, NULL, 0)                                                     \
    X(UniformBufferArrayDynamicIndexing, DXSPV_FEATURE_BUFFER_INDEXING, NULL, 0)                  \
    X(StorageBufferArrayDynamicIndexing, DXSPV_FEATURE_BUFFER_INDEXING, NULL, 0)                  \
    X(SampledImageArrayDynamicIndexing, DXSPV_FEATURE_IMAGE_INDEXING, NULL, 0)                    \
    X(StorageImageArrayDynamicIndexing, DXSPV_FEATURE_IMAGE_INDEXING, NULL, 0)                    \
    X(UniformTexelBufferArrayDynamicIndexing, DXSPV_FEATURE_IMAGE_INDEXING, INDEXING, 5)          \
    X(StorageTexelBufferArrayDynamicIndexing, DXSPV_FEATURE_IMAGE_INDEXING, INDEXING, 5)          \
    X(UniformBufferArrayNonUniformIndexing, DXSPV_FEATURE_NON_UNIFORM_INDEXING, INDEXING, 5)      \
    X(StorageBufferArrayNonUniformIndexing, DXSPV_FEATURE_NON_UNIFORM_INDEXING, INDEXING, 5)      \
    X(SampledImageArrayNonUniformIndexing, DXSPV_FEATURE_NON_UNIFORM_INDEXING, INDEXING, 5)       \
    X(StorageImageArrayNonUniformIndexing, DXSPV_FEATURE_NON_UNIFORM_INDEXING, INDEXING, 5)       \
    X(UniformTexelBufferArrayNonUniformIndexing, DXSPV_FEATURE_NON_UNIFORM_INDEXING, INDEXING, 5) \
    X(StorageTexelBufferArrayNonUniformIndexing, DXSPV_FEATURE_NON_UNIFORM_INDEXING, INDEXING, 5) \
    X(ShaderNonUniform, DXSPV_FEATURE_NON_UNIFORM_INDEXING, INDEXING, 5)                          \
    X(RuntimeDescriptorArray, DXSPV_FEATURE_RUNTIME_ARRAYS, INDEXING, 5)                          \
    X(SignedZeroInfNanPreserve, 0, FLOAT_CONTROLS, 4)                                             \
    X(DenormFlushToZero, 0, FLOAT_CONTROLS, 4)                                                    \
    X(DenormPreserve, 0, FLOAT_CONTROLS, 4)                                                       \
    X(FloatControls2, DXSPV_FEATURE_FLOAT_CONTROLS2, "SPV_KHR_float_controls2", NEVER)            \
    X(DrawParameters, DXSPV_FEATURE_DRAW_PARAMETERS, "SPV_KHR_shader_draw_parameters", 3)         \
    X(DemoteToHelperInvocation, DXSPV_FEATURE_DEMOTE, "SPV_EXT_demote_to_helper_invocation", 6)   \
    X(ShaderViewportIndexLayerEXT, DXSPV_FEATURE_VIEWPORT_LAYER | DXSPV_FEATURE_MULTI_VIEWPORT,   \
      "SPV_EXT_shader_viewport_index_layer", NEVER)                                               \
    X(StencilExportEXT, DXSPV_FEATURE_STENCIL_EXPORT, "SPV_EXT_shader_stencil_export", NEVER)     \
    X(FragmentFullyCoveredEXT, DXSPV_FEATURE_FULLY_COVERED, "SPV_EXT_fragment_fully_covered",     \
      NEVER)                                                                                      \
    X(FragmentShaderPixelInterlockEXT, DXSPV_FEATURE_PIXEL_INTERLOCK,                             \
      "SPV_EXT_fragment_shader_interlock", NEVER)

enum capability {
#define X(name, ...) CAPABILITY_##name,
    SPIRV_CAPABILITIES(X)
#undef X
    CAPABILITY_COUNT
};
/* clang-format on */

struct variable_ids {
    uint32_t element, element_pointer;
    uint32_t image;
    uint32_t block;
};

struct known_type {
    uint32_t op, a, b, id;
};

struct float_mode {
    SpvOp op;
    uint32_t mode, operands[2];
};

struct emitter {
    const struct ir *ir;
    const struct ir_node *nodes;
    struct task *task;
    uint32_t version;
    struct spirv_section *annotations, *globals, *code;
    uint32_t next_id;
    uint64_t capabilities;
    dxspv_features features; /* beyond those of the capabilities */
    struct float_mode float_modes[5];
    uint32_t float_mode_count;
    uint32_t glsl, function, push_block;
    uint32_t value_types[IR_VOID + 1];
    struct variable_ids *variables;
    LIST(struct known_type) known_types;
};

static inline void need(struct emitter *e, enum capability capability)
{
    e->capabilities |= 1ULL << capability;
}

static inline uint32_t id_of(const struct emitter *e, ir_value value)
{
    return e->nodes[value].id;
}

static inline uint32_t glsl_import(struct emitter *e)
{
    if (!e->glsl)
        e->glsl = e->next_id++;
    return e->glsl;
}

RARE void grow_section(struct emitter *e, struct spirv_section *section, uint32_t more);

/* Room for an instruction, which is not part of the section until `count` says so. */
static inline uint32_t *reserve(struct emitter *e, struct spirv_section *section, uint32_t count)
{
    if (section->capacity - section->count < count)
        grow_section(e, section, count);
    return section->words + section->count;
}

/* Starts an instruction, and returns the place of its operands. */
static inline uint32_t *begin(struct emitter *e, struct spirv_section *section, uint32_t op,
                              uint32_t operand_count)
{
    if (operand_count >= UINT16_MAX)
        task_fail(e->task, DXSPV_ERROR_LIMIT, "an instruction passes SPIR-V's limit of %d words",
                  UINT16_MAX);
    uint32_t *words = reserve(e, section, operand_count + 1);
    section->count += operand_count + 1;
    words[0] = (operand_count + 1) << SpvWordCountShift | op;
    return words + 1;
}

/* An instruction with these operands, which are evaluated once and before it starts. */
#define PUT(e, section, op, ...)                                                          \
    do {                                                                                  \
        const uint32_t operands_[] = {__VA_ARGS__};                                       \
        memcpy(begin(e, section, op, COUNT_OF(operands_)), operands_, sizeof(operands_)); \
    } while (0)

uint32_t declare_value_type(struct emitter *e, ir_type type);

/* NOLINTNEXTLINE(misc-no-recursion) */
static inline uint32_t value_type(struct emitter *e, ir_type type)
{
    return e->value_types[type] ? e->value_types[type] : declare_value_type(e, type);
}

uint32_t pointer_type(struct emitter *e, SpvStorageClass storage, uint32_t pointee);
uint32_t matrix_type(struct emitter *e, ir_type column, uint32_t count);
uint32_t pair_type(struct emitter *e, ir_type first, ir_type second);
uint32_t image_type(struct emitter *e, const struct ir_variable *variable);
uint32_t sampler_type(struct emitter *e);
uint32_t combined_type(struct emitter *e, uint32_t image);
/* `length` is 0 for a runtime array, and `stride` is 0 for an array with no layout. */
uint32_t array_type(struct emitter *e, uint32_t element, ir_value length, uint32_t stride);
uint32_t block_type(struct emitter *e, uint32_t member, SpvDecoration decoration);
void emit_constants(struct emitter *e);

SpvStorageClass storage_class(const struct emitter *e, const struct ir_variable *variable);
void emit_variables(struct emitter *e);

/* Follows a fusible operation, which may be one part of a node's. */
void decorate_arithmetic(struct emitter *e, uint32_t id, enum ir_op op, ir_type type, bool precise);
/* Comes after the function, since it goes by the types in use. */
void plan_float_controls(struct emitter *e);
void emit_float_controls(struct emitter *e, struct spirv_section *preamble);

/* All spellings of a position must agree. And the older float controls reach a multiply and an add,
 * which a driver still fuses, but not Fma. */
static inline bool must_split(const struct emitter *e, const struct ir_node *node)
{
    uint32_t rules = e->ir->float_rules & (IR_KEEP_SPECIALS | IR_RULES_BY_OPERATION);
    return node->id <= e->ir->invariant_count || (node->op == IR_FMAD && rules == IR_KEEP_SPECIALS);
}

/* Fma takes no scalar factor. */
static inline bool takes_steps(const struct emitter *e, const struct ir_node *node)
{
    if (node->op == IR_FMAD)
        return must_split(e, node) || e->nodes[node->args[1]].type != node->type;
    return node->op == IR_DOT && must_split(e, node);
}

/* It may take later nodes along, and returns the last. */
ir_value emit_in_steps(struct emitter *e, ir_value value);

void emit_function(struct emitter *e);
/* Any that takes no steps. */
void emit_node(struct emitter *e, const struct ir_node *node);
/* An instruction with a result, from its row's values alone. */
void emit_plain(struct emitter *e, const struct ir_node *node, uint32_t type);
void emit_memory_access(struct emitter *e, const struct ir_node *node);
void emit_image_handle(struct emitter *e, const struct ir_node *node);
void emit_image_access(struct emitter *e, const struct ir_node *node);

#endif
