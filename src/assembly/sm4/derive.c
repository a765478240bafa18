/* Derives signatures and feature flags from the statements. A varying is named after its register,
 * so that stages which were assembled separately link. */
#include "assembly/sm4/assembler.h"
#include "bytecode/sm4/metadata.h"

#define ELEMENT(name, index, value, scalar)                                     \
    {                                                                           \
        .semantic = (name), .semantic_index = (index), .system_value = (value), \
        .type = DXSPV_SCALAR_##scalar                                           \
    }
#define PLAIN(value, name, scalar) [value] = ELEMENT(name, 0, value, scalar)
#define EDGE(index, value) ELEMENT("SV_TessFactor", index, SM4_SEMANTIC_##value, FLOAT)
#define INSIDE(index, value) ELEMENT("SV_InsideTessFactor", index, SM4_SEMANTIC_##value, FLOAT)

static const struct signature_element by_system_value[SM4_SV_COUNT] = {
    PLAIN(SM4_SV_NONE, "TEXCOORD", FLOAT),
    PLAIN(SM4_SV_POSITION, "SV_Position", FLOAT),
    PLAIN(SM4_SV_CLIP_DISTANCE, "SV_ClipDistance", FLOAT),
    PLAIN(SM4_SV_CULL_DISTANCE, "SV_CullDistance", FLOAT),
    PLAIN(SM4_SV_RENDER_TARGET_ARRAY_INDEX, "SV_RenderTargetArrayIndex", UINT),
    PLAIN(SM4_SV_VIEWPORT_ARRAY_INDEX, "SV_ViewportArrayIndex", UINT),
    PLAIN(SM4_SV_VERTEX_ID, "SV_VertexID", UINT),
    PLAIN(SM4_SV_PRIMITIVE_ID, "SV_PrimitiveID", UINT),
    PLAIN(SM4_SV_INSTANCE_ID, "SV_InstanceID", UINT),
    PLAIN(SM4_SV_IS_FRONT_FACE, "SV_IsFrontFace", UINT),
    PLAIN(SM4_SV_SAMPLE_INDEX, "SV_SampleIndex", UINT),
    [SM4_SV_QUAD_EDGE_U0] = EDGE(0, QUAD_EDGE),
    [SM4_SV_QUAD_EDGE_V0] = EDGE(1, QUAD_EDGE),
    [SM4_SV_QUAD_EDGE_U1] = EDGE(2, QUAD_EDGE),
    [SM4_SV_QUAD_EDGE_V1] = EDGE(3, QUAD_EDGE),
    [SM4_SV_QUAD_INSIDE_U] = INSIDE(0, QUAD_INSIDE),
    [SM4_SV_QUAD_INSIDE_V] = INSIDE(1, QUAD_INSIDE),
    [SM4_SV_TRIANGLE_EDGE_U] = EDGE(0, TRIANGLE_EDGE),
    [SM4_SV_TRIANGLE_EDGE_V] = EDGE(1, TRIANGLE_EDGE),
    [SM4_SV_TRIANGLE_EDGE_W] = EDGE(2, TRIANGLE_EDGE),
    [SM4_SV_TRIANGLE_INSIDE] = INSIDE(0, TRIANGLE_INSIDE),
    [SM4_SV_LINE_DETAIL] = EDGE(1, LINE_DETAIL),
    [SM4_SV_LINE_DENSITY] = EDGE(0, LINE_DENSITY),
};

static bool is_distance(uint32_t system_value)
{
    return system_value == SM4_SV_CLIP_DISTANCE || system_value == SM4_SV_CULL_DISTANCE;
}

/* Phases declare the same register again, and a later one may name its system value. */
static bool merge_element(struct signature_element *old, const struct signature_element *added)
{
    if (old->register_index != added->register_index || !(old->mask & added->mask) ||
        (old->register_index == DXSPV_NONE && old->system_value != added->system_value))
        return false;
    if (!old->system_value && added->system_value && old->mask == added->mask)
        *old = *added;
    if (old->system_value == added->system_value)
        old->used_mask = old->mask |= added->mask;
    return old->system_value == added->system_value || !(added->mask & ~old->mask);
}

/* Keeps the elements in the order of their streams and registers, as Direct3D wants them. */
static void add_element(struct assembler *assembler, enum signature_kind kind,
                        struct signature_element element)
{
    struct signature_draft *signature = &assembler->signatures[kind];
    if (signature->is_stated || signature->elements.count == SIGNATURE_MAX_ELEMENTS)
        return;
    uint32_t position = 0, namesakes = 0;
    bool shares_register = false;
    for (uint32_t i = 0; i < signature->elements.count; i++) {
        struct signature_element *old = &signature->elements.items[i];
        if (old->stream != element.stream) {
            position += old->stream < element.stream;
            continue;
        }
        if (merge_element(old, &element))
            return;
        bool same_register = old->register_index == element.register_index;
        position += same_register ? old->mask <= element.mask
                                  : old->register_index < element.register_index;
        namesakes += old->system_value == element.system_value;
        shares_register |= same_register && old->system_value == element.system_value;
    }
    if (is_distance(element.system_value))
        element.semantic_index = namesakes;
    else if (!element.system_value && shares_register)
        element.semantic_index =
            element.register_index + SM4_MAX_VARYINGS * max_u32(first_lane(element.mask), 1);

    uint32_t later = signature->elements.count - position;
    (void)LIST_ADD(assembler->task, signature->elements);
    struct signature_element *place = signature->elements.items + position;
    memmove(place + 1, place, later * sizeof(*place));
    *place = element;
}

static enum signature_kind signature_of(const struct assembler *assembler, uint32_t file)
{
    switch (file) {
    case FILE_PATCH_CONSTANT: return SIGNATURE_PATCH;
    case FILE_OUTPUT_POINT: return SIGNATURE_OUTPUT;
    case FILE_OUTPUT:
        return assembler->phase >= SM4_HS_FORK_PHASE ? SIGNATURE_PATCH : SIGNATURE_OUTPUT;
    default: return sm4_files[file].uses & SM4_USE_OUTPUT ? SIGNATURE_OUTPUT : SIGNATURE_INPUT;
    }
}

static void derive_varying(struct assembler *assembler, const struct operand *operand)
{
    const struct buffer *literals = &assembler->literals;
    uint32_t system_value =
        literals->size ? load_u32((const uint8_t *)literals->data) : SM4_SV_NONE;
    struct signature_element element = by_system_value[system_value];
    element.register_index = sm4_varying_index(operand);
    element.mask = element.used_mask = operand->mask;
    element.precision = operand->precision;
    if (operand->file == FILE_OUTPUT)
        element.stream = (uint8_t)assembler->stream;
    if (!system_value)
        element.semantic_index = element.register_index;
    if (operand->file == FILE_OUTPUT && assembler->profile->stage == DXSPV_STAGE_PIXEL) {
        element.semantic = "SV_Target";
        element.system_value = SM4_SEMANTIC_TARGET;
    }
    for (uint32_t i = 0; i < SM4_ELEMENT_FORMAT_COUNT; i++) {
        if (element.precision && sm4_element_formats[i].precision == element.precision)
            element.type = sm4_element_formats[i].type;
    }
    /* The decoder warns of any other at the declaration, which tells more. */
    if (element.register_index < SM4_MAX_VARYINGS)
        add_element(assembler, signature_of(assembler, operand->file), element);
}

static void derive_element(struct assembler *assembler, const struct operand *operand)
{
    if (!(sm4_files[operand->file].stages >> assembler->profile->stage & 1))
        return;
    if (sm4_files[operand->file].uses & SM4_USE_RANGE && operand->index_count)
        derive_varying(assembler, operand);
    /* Only a geometry shader's signature lists vPrim. */
    if (operand->file == FILE_PRIMITIVE_ID && assembler->profile->stage != DXSPV_STAGE_GEOMETRY)
        return;
    for (uint32_t i = 0; i < SM4_NAMED_REGISTER_COUNT; i++) {
        const struct named_register *named = &sm4_named_registers[i];
        if (named->file == operand->file)
            add_element(assembler, signature_of(assembler, operand->file),
                        (struct signature_element){named->semantic, 0, DXSPV_NONE,
                                                   named->system_value, named->type, .mask = 1,
                                                   .used_mask = 1});
    }
}

static uint32_t features_of(const struct assembler *assembler, const struct statement *statement)
{
    static const struct {
        uint32_t flag, feature;
    } by_flag[] = {
        {SM4_GLOBAL_DOUBLES, SM4_FEATURE_DOUBLES},
        {SM4_GLOBAL_RAW_AND_STRUCTURED, SM4_FEATURE_RAW_AND_STRUCTURED},
        {SM4_GLOBAL_MINIMUM_PRECISION, SM4_FEATURE_MINIMUM_PRECISION},
        {SM4_GLOBAL_DOUBLE_EXTENSIONS, SM4_FEATURE_DOUBLE_EXTENSIONS},
        {SM4_GLOBAL_SHADER_EXTENSIONS, SM4_FEATURE_SHADER_EXTENSIONS},
    };
    uint32_t opcode = statement->instruction.opcode, controls = statement->instruction.controls;
    uint32_t file = statement->operands->file, features = 0;
    for (size_t i = 0; opcode == SM4_DCL_GLOBAL_FLAGS && i < COUNT_OF(by_flag); i++)
        features |= controls & by_flag[i].flag ? by_flag[i].feature : 0;
    if (opcode >= SM4_GATHER4_FEEDBACK)
        features |= SM4_FEATURE_TILED_RESOURCES;
    if (file == FILE_STENCIL_REFERENCE)
        features |= SM4_FEATURE_STENCIL_REFERENCE;
    if (file == FILE_INNER_COVERAGE)
        features |= SM4_FEATURE_INNER_COVERAGE;
    if (file == FILE_UAV && controls & SM4_UAV_RASTERIZER_ORDERED)
        features |= SM4_FEATURE_RASTERIZER_ORDERED;
    if (file == FILE_UAV && !(1U << assembler->profile->stage & (SM4_IN_PS | SM4_IN_CS)))
        features |= SM4_FEATURE_UAVS_AT_EVERY_STAGE;
    return features;
}

void derive_from_statement(struct assembler *assembler, const struct statement *statement)
{
    uint32_t opcode = statement->instruction.opcode;
    assembler->features |= features_of(assembler, statement);
    if (opcode >= SM4_DCL_INPUT && opcode <= SM4_DCL_OUTPUT_SIV)
        derive_element(assembler, statement->operands);
    else if (opcode == SM4_DCL_STREAM)
        assembler->stream = statement->operands->index[0] % SM4_MAX_STREAMS;
    else if (opcode >= SM4_HS_DECLS && opcode <= SM4_HS_JOIN_PHASE)
        assembler->phase = opcode;
    assembler->has_control_point_phase |= opcode == SM4_HS_CONTROL_POINT_PHASE;
}

static void copy_elements(struct assembler *assembler, enum signature_kind to,
                          enum signature_kind from)
{
    const struct signature_draft *source = &assembler->signatures[from];
    for (uint32_t i = 0; i < source->elements.count; i++)
        add_element(assembler, to, source->elements.items[i]);
}

/* A hull shader without a control point phase hands on its inputs. */
void derive_passed_through(struct assembler *assembler)
{
    if (assembler->profile->stage != DXSPV_STAGE_HULL || assembler->has_control_point_phase)
        return;
    copy_elements(assembler, SIGNATURE_INPUT, SIGNATURE_OUTPUT);
    if (!assembler->signatures[SIGNATURE_OUTPUT].is_stated)
        assembler->signatures[SIGNATURE_OUTPUT].elements.count = 0;
    copy_elements(assembler, SIGNATURE_OUTPUT, SIGNATURE_INPUT);
}
