/* Checks each declaration's numbers against Direct3D's enums and limits. */
#include "bytecode/sm4/decoder.h"

enum {
    MAX_OUTPUT_VERTICES = 1024,
    MAX_GS_INSTANCES = 32,
    MAX_PHASE_INSTANCES = SM4_MAX_VARYINGS * 4,
    MAX_GROUP_THREADS = 1024,
    MAX_GROUP_DEPTH = 64,
    UAV_FLAGS = SM4_UAV_GLOBALLY_COHERENT | SM4_UAV_RASTERIZER_ORDERED | SM4_UAV_ORDERED_COUNTER,
};

/* What a stage cannot run without. */
static const struct {
    uint16_t opcode, stages;
} required[] = {
    {SM4_DCL_INPUT_PRIMITIVE, SM4_IN_GS},  {SM4_DCL_MAX_OUTPUT_VERTICES, SM4_IN_GS},
    {SM4_DCL_INPUT_POINTS, SM4_IN_HS},     {SM4_DCL_OUTPUT_POINTS, SM4_IN_HS},
    {SM4_DCL_DOMAIN, SM4_IN_TESS},         {SM4_DCL_PARTITIONING, SM4_IN_HS},
    {SM4_DCL_OUTPUT_PRIMITIVE, SM4_IN_HS}, {SM4_DCL_THREAD_GROUP, SM4_IN_CS},
};

void check_required_declarations(struct decoder *decoder)
{
    for (uint32_t i = 0; i < COUNT_OF(required); i++) {
        if (required[i].stages & decoder->stage_bit && !(decoder->declared >> i & 1))
            task_reject(decoder->task, "%s needs %s", decoder->program->profile,
                        sm4_opcodes[required[i].opcode].mnemonic);
    }
}

static void note_required(struct decoder *decoder, uint32_t opcode)
{
    for (uint32_t i = 0; i < COUNT_OF(required); i++) {
        if (required[i].opcode != opcode)
            continue;
        if (decoder->declared >> i & 1)
            task_forgive(decoder->task, "this has been declared before, and the later one counts");
        decoder->declared |= 1U << i;
    }
}

static uint32_t within(struct decoder *decoder, const char *what, uint32_t value, uint32_t least,
                       uint32_t most)
{
    if (value < least || value > most)
        task_reject(decoder->task, "%s is %u, but must be from %u to %u", what, value, least, most);
    return value;
}

/* The nearest value within the range. */
static uint32_t clamped(struct decoder *decoder, const char *what, uint32_t value, uint32_t least,
                        uint32_t most)
{
    uint32_t nearest = min_u32(max_u32(value, least), most);
    if (nearest != value)
        task_forgive(decoder->task, "%s is %u, and counts as %u", what, value, nearest);
    return nearest;
}

/* For an enum's value. */
static uint32_t known(struct decoder *decoder, const char *what, uint32_t value, uint32_t least,
                      uint32_t most, uint32_t usual)
{
    if (value >= least && value <= most)
        return value;
    task_forgive(decoder->task, "the unknown %s %u is ignored", what, value);
    return usual;
}

static uint32_t check_stride(struct decoder *decoder, uint32_t bytes)
{
    if (bytes % 4)
        task_reject(decoder->task, "the stride is %u, but must be a multiple of 4", bytes);
    return within(decoder, "the stride", bytes, 4, SM4_MAX_SHARED_BYTES);
}

uint32_t known_return_types(struct decoder *decoder, uint32_t return_types)
{
    uint32_t types = 0;
    for (uint32_t lane = 0; lane < 4; lane++)
        types |= known(decoder, "return type", sm4_lane_type(return_types, lane), SM4_RETURN_UNORM,
                       SM4_RETURN_UNUSED, SM4_RETURN_FLOAT)
                 << lane * 4;
    return types;
}

static void expect_literals(struct decoder *decoder, struct instruction *declaration,
                            uint64_t count)
{
    if (declaration->literal_count < count)
        task_reject(decoder->task, "the declaration is too short");
    declaration->literal_count = (uint32_t)count;
}

static uint32_t typed_controls(struct decoder *decoder, const struct instruction *declaration)
{
    decoder->literals[0] = known_return_types(decoder, declaration->literals[0]);
    uint32_t dimension = within(decoder, "the dimension", sm4_declared_dimension(declaration),
                                SM4_DIMENSION_BUFFER, SM4_DIMENSION_CUBE_ARRAY);
    bool multisampled = sm4_is_multisampled(dimension);
    if (declaration->opcode == SM4_DCL_RESOURCE)
        return multisampled ? declaration->controls & 0xfff : dimension;
    if (multisampled)
        task_reject(decoder->task, "a UAV cannot be multisampled");
    if (sm4_is_cube(dimension)) {
        task_forgive(decoder->task, "a UAV cannot be a cube, so it is an array of the faces");
        dimension = SM4_DIMENSION_2D_ARRAY;
    }
    return dimension | (declaration->controls & UAV_FLAGS);
}

/* These three return the controls that mean something. */
static uint32_t check_descriptor(struct decoder *decoder, const struct instruction *declaration)
{
    struct sm4_range range = sm4_declared_range(declaration);
    if (range.first > range.last)
        task_reject(decoder->task, "the range %u:%u is backwards", range.first, range.last);
    switch (declaration->opcode) {
    case SM4_DCL_CONSTANT_BUFFER:
        clamped(decoder, "the size",
                decoder->has_ranges ? declaration->literals[0]
                                    : declaration->destinations->index[1],
                0, SM4_MAX_VECTORS);
        return declaration->controls & SM4_DYNAMICALLY_INDEXED;
    case SM4_DCL_SAMPLER:
        return known(decoder, "mode", declaration->controls & 15, 0, SM4_SAMPLER_MONO,
                     SM4_SAMPLER_DEFAULT);
    case SM4_DCL_RESOURCE:
    case SM4_DCL_UAV_TYPED: return typed_controls(decoder, declaration);
    case SM4_DCL_RESOURCE_STRUCTURED:
    case SM4_DCL_UAV_STRUCTURED: check_stride(decoder, declaration->literals[0]); break;
    default: break;
    }
    return declaration->destinations[0].file == FILE_UAV ? declaration->controls & UAV_FLAGS : 0;
}

static void check_shared(struct decoder *decoder, bool is_raw, uint32_t *literals)
{
    uint32_t *count = &literals[!is_raw];
    within(decoder, is_raw ? "the size" : "the count", *count, 0, SM4_MAX_SHARED_BYTES);
    *count = clamped(decoder, is_raw ? "the size" : "the count", *count,
                     is_raw ? max_u32((*count + 3) & ~3U, 4) : 1, SM4_MAX_SHARED_BYTES);
    decoder->shared_bytes += is_raw ? *count : check_stride(decoder, literals[0]) * *count;
    within(decoder, "the size of all shared memory", decoder->shared_bytes, 0,
           SM4_MAX_SHARED_BYTES);
}

static uint32_t check_register(struct decoder *decoder, struct instruction *declaration)
{
    const struct operand *operand = &declaration->destinations[0];
    uint32_t *literals = decoder->literals;
    switch (declaration->opcode) {
    case SM4_DCL_INPUT:
    case SM4_DCL_OUTPUT:
    case SM4_DCL_STREAM: return 0;
    case SM4_DCL_INDEX_RANGE: {
        uint32_t first = sm4_varying_index(operand);
        literals[0] = clamped(decoder, "the count", literals[0], 1,
                              decoder_limit(decoder, operand->file) - first);
        decoder_count_register(decoder, operand->file, first + literals[0] - 1);
        return 0;
    }
    case SM4_DCL_SHARED_RAW:
    case SM4_DCL_SHARED_STRUCTURED:
        check_shared(decoder, declaration->opcode == SM4_DCL_SHARED_RAW, literals);
        return 0;
    default: break;
    }
    if (!(sm4_files[operand->file].uses & SM4_USE_RANGE)) {
        task_forgive(decoder->task, "%s has a meaning of its own, which it keeps",
                     sm4_files[operand->file].name);
        declaration->opcode = declaration->opcode < SM4_DCL_OUTPUT ? SM4_DCL_INPUT : SM4_DCL_OUTPUT;
        declaration->literal_count = 0;
        return 0;
    }
    if (declaration->literal_count)
        literals[0] =
            known(decoder, "system value", literals[0], SM4_SV_NONE, SM4_SV_COUNT - 1, SM4_SV_NONE);
    if (sm4_opcodes[declaration->opcode].stages != SM4_IN_PS)
        return 0;
    return known(decoder, "interpolation mode", declaration->controls & 15, 0,
                 SM4_INTERPOLATION_NOPERSPECTIVE_SAMPLE, SM4_INTERPOLATION_LINEAR);
}

static uint32_t check_setting(struct decoder *decoder, const struct instruction *declaration)
{
    uint32_t *literals = decoder->literals;
    uint32_t value = declaration->controls & 63;
    note_required(decoder, declaration->opcode);
    switch (declaration->opcode) {
    case SM4_DCL_INPUT_PRIMITIVE:
        if (value > SM4_PRIMITIVE_TRIANGLE && value < SM4_PRIMITIVE_LINE_ADJACENCY)
            task_reject(decoder->task, "unknown primitive %u", value);
        return within(decoder, "the primitive", value, SM4_PRIMITIVE_POINT, SM4_PRIMITIVE_PATCH_32);
    case SM4_DCL_OUTPUT_TOPOLOGY:
        if (value != SM4_TOPOLOGY_POINTS && value != SM4_TOPOLOGY_LINE_STRIP &&
            value != SM4_TOPOLOGY_TRIANGLE_STRIP)
            task_reject(decoder->task, "topology %u is neither points nor a strip", value);
        return value;
    case SM4_DCL_INPUT_POINTS:
    case SM4_DCL_OUTPUT_POINTS:
        return within(decoder, "the count", value, 0, SM4_MAX_CONTROL_POINTS);
    case SM4_DCL_DOMAIN: return within(decoder, "the domain", value & 3, 1, SM4_DOMAIN_QUAD);
    case SM4_DCL_PARTITIONING:
        return within(decoder, "the partitioning", value & 7, 1, SM4_PARTITIONING_FRACTIONAL_EVEN);
    case SM4_DCL_OUTPUT_PRIMITIVE:
        return within(decoder, "the primitive", value & 7, 1, SM4_OUTPUT_TRIANGLE_COUNTERCLOCKWISE);
    case SM4_DCL_MAX_OUTPUT_VERTICES:
        literals[0] = clamped(decoder, "the count", literals[0], 0, MAX_OUTPUT_VERTICES);
        return 0;
    case SM4_DCL_GS_INSTANCES:
        literals[0] = clamped(decoder, "the count",
                              within(decoder, "the count", literals[0], 0, MAX_GS_INSTANCES), 1,
                              MAX_GS_INSTANCES);
        return 0;
    case SM4_DCL_FORK_INSTANCES:
    case SM4_DCL_JOIN_INSTANCES:
        if (decoder->phase !=
            (declaration->opcode == SM4_DCL_FORK_INSTANCES ? SM4_HS_FORK_PHASE : SM4_HS_JOIN_PHASE))
            task_forgive(decoder->task, "this belongs to another phase");
        literals[0] = clamped(decoder, "the count", literals[0], 1, MAX_PHASE_INSTANCES);
        return 0;
    case SM4_DCL_THREAD_GROUP:
        within(decoder, "x", literals[0], 1, MAX_GROUP_THREADS);
        within(decoder, "y", literals[1], 1, MAX_GROUP_THREADS);
        within(decoder, "z", literals[2], 1, MAX_GROUP_DEPTH);
        within(decoder, "the number of threads", literals[0] * literals[1] * literals[2], 1,
               MAX_GROUP_THREADS);
        return 0;
    default: return 0;
    }
}

void decoder_count_elements(struct decoder *decoder, uint32_t count)
{
    if (count > SM4_MAX_INDEXABLE_ELEMENTS - decoder->indexable_elements)
        task_fail(decoder->task, DXSPV_ERROR_LIMIT,
                  "the indexable temporaries pass the limit of %d registers",
                  SM4_MAX_INDEXABLE_ELEMENTS);
    decoder->indexable_elements += count;
}

static void check_indexable_temp(struct decoder *decoder, uint32_t *literals)
{
    decoder_count_register(decoder, FILE_INDEXABLE_TEMP, literals[0]);
    decoder_note_declared(decoder, FILE_INDEXABLE_TEMP, literals[0]);
    literals[1] = clamped(decoder, "the size", literals[1], 1, UINT32_MAX);
    literals[2] = clamped(decoder, "the number of lanes", literals[2], 1, 4);
    decoder_count_elements(decoder, literals[1]);
    if (literals[1] > SM4_MAX_TEMPS)
        task_forgive(decoder->task, "the size is past Direct3D's %d registers", SM4_MAX_TEMPS);
}

/* The lists are checked when calls are linked, since they may name what is declared later. */
static uint32_t check_linkage(struct decoder *decoder, struct instruction *declaration)
{
    const uint32_t *literals = declaration->literals;
    decoder->has_linkage = true;
    if (declaration->opcode == SM4_DCL_FUNCTION_BODY) {
        expect_literals(decoder, declaration, 1);
        decoder_count_register(decoder, FILE_FUNCTION_BODY, literals[0]);
        return 0;
    }
    if (declaration->opcode == SM4_DCL_FUNCTION_TABLE) {
        expect_literals(decoder, declaration, 2ULL + literals[1]);
        decoder_count_register(decoder, FILE_FUNCTION_TABLE, literals[0]);
        return 0;
    }
    expect_literals(decoder, declaration, 3 + (literals[2] & 0xffff));
    uint32_t size = within(decoder, "the array's size", literals[2] >> 16, 1, SM4_MAX_INTERFACES);
    decoder_count_register(decoder, FILE_INTERFACE, literals[0]);
    decoder_count_register(decoder, FILE_INTERFACE, literals[0] + size - 1);
    return declaration->controls & SM4_DYNAMICALLY_INDEXED;
}

void check_declaration(struct decoder *decoder, struct instruction *declaration)
{
    if (decoder->depth || decoder->in_subroutine)
        task_forgive(decoder->task,
                     "it stands in flow control or a subroutine, but counts throughout");
    uint32_t opcode = declaration->opcode, literal_count = sm4_opcodes[opcode].literal_count;
    if (opcode >= SM4_DCL_FUNCTION_BODY && opcode <= SM4_DCL_INTERFACE) {
        expect_literals(decoder, declaration, max_u32(literal_count, declaration->literal_count));
        declaration->controls = check_linkage(decoder, declaration);
        return;
    }
    bool is_descriptor =
        declaration->destination_count && sm4_is_descriptor(declaration->destinations[0].file);
    if (is_descriptor && decoder->has_ranges)
        literal_count += opcode == SM4_DCL_CONSTANT_BUFFER ? 2 : 1;
    expect_literals(decoder, declaration, literal_count);

    if (declaration->destination_count && opcode != SM4_DCL_INDEX_RANGE)
        decoder_note_declared(decoder, declaration->destinations->file,
                              declaration->destinations->index[0]);
    uint32_t controls = 0;
    if (is_descriptor) {
        controls = check_descriptor(decoder, declaration);
    } else if (declaration->destination_count) {
        controls = check_register(decoder, declaration);
    } else if (opcode == SM4_DCL_TEMPS) {
        if (declaration->literals[0])
            decoder_count_register(decoder, FILE_TEMP,
                                   min_u32(declaration->literals[0], SM4_TEMP_CAPACITY) - 1);
    } else if (opcode == SM4_DCL_INDEXABLE_TEMP) {
        check_indexable_temp(decoder, decoder->literals);
    } else if (opcode == SM4_DCL_GLOBAL_FLAGS) {
        controls = declaration->controls & (SM4_GLOBAL_ALL_RESOURCES_BOUND * 2 - 1);
        decoder->program->global_flags |= controls;
    } else {
        controls = check_setting(decoder, declaration);
    }
    declaration->controls = controls;
}
