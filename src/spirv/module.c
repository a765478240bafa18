/* The module as a whole, and its preamble, which is written last because it sums up the rest. */
#include "spirv/emitter.h"

#define HEADER_WORDS 5
/* SPIR-V's universal limits. */
#define MAX_ID 0x3fffffU
#define MAX_VARIABLES 65535U
#define MAX_NAME_LENGTH 1024

/* The headers of Debian 12 predate it. */
#define SpvCapabilityFloatControls2 6029

#define NEVER UINT8_MAX
#define INDEXING indexing_extension
#define FLOAT_CONTROLS float_controls_extension

static const char indexing_extension[] = "SPV_EXT_descriptor_indexing";
static const char float_controls_extension[] = "SPV_KHR_float_controls";

static const struct {
    dxspv_features features;
    const char *extension;
    uint16_t capability;
    uint8_t core_minor;
} capabilities[CAPABILITY_COUNT] = {
#define X(name, features, extension, minor) {features, extension, SpvCapability##name, minor},
    SPIRV_CAPABILITIES(X)
#undef X
};

void grow_section(struct emitter *e, struct spirv_section *section, uint32_t more)
{
    section->words = task_grow(e->task, section->words, &section->capacity,
                               (size_t)section->count + more, sizeof(*section->words));
}

/* Text is packed by arithmetic, so that the words are the same on a big-endian host. */
#define PACK(a, b, c, d) ((a) | (b) << 8 | (c) << 16 | (d) << 24)

/* Room enough for pack_text. */
static uint32_t text_words(const char *text)
{
    return (uint32_t)strlen(text) / 4 + 1;
}

/* Returns how many words it takes. */
static uint32_t pack_text(uint32_t *words, const char *text)
{
    uint32_t length = 0;
    for (words[0] = 0; length < MAX_NAME_LENGTH && text[length];) {
        /* A name from the bytecode need not be UTF-8. */
        uint32_t c = (uint8_t)text[length];
        words[length / 4] |= (c >= ' ' && c <= '~' ? c : '_') << length % 4 * 8;
        if (++length % 4 == 0)
            words[length / 4] = 0;
    }
    return length / 4 + 1;
}

/* An instruction whose operands are `id`, unless that is 0, and a string. */
static void put_text(struct emitter *e, struct spirv_section *section, SpvOp op, uint32_t id,
                     const char *text)
{
    uint32_t *words = reserve(e, section, 2 + text_words(text)) + 1;
    words[0] = id;
    begin(e, section, op, (id != 0) + pack_text(words + (id != 0), text));
}

static void need_entry_point(struct emitter *e)
{
    uint32_t model = e->ir->model;
    if (model == SpvExecutionModelGeometry)
        need(e, CAPABILITY_Geometry);
    if (model == SpvExecutionModelTessellationControl ||
        model == SpvExecutionModelTessellationEvaluation)
        need(e, CAPABILITY_Tessellation);

    for (uint32_t i = 0; i < e->ir->modes.count; i++) {
        uint32_t mode = e->ir->modes.items[i].mode;
        if (mode == SpvExecutionModeXfb)
            need(e, CAPABILITY_TransformFeedback);
        else if (mode == SpvExecutionModeStencilRefReplacingEXT)
            need(e, CAPABILITY_StencilExportEXT);
        else if (mode == SpvExecutionModePixelInterlockOrderedEXT)
            need(e, CAPABILITY_FragmentShaderPixelInterlockEXT);
    }
}

static dxspv_features put_capabilities(struct emitter *e, struct spirv_section *preamble)
{
    dxspv_features features = e->features;
    for (uint64_t left = e->capabilities; left; left &= left - 1) {
        PUT(e, preamble, SpvOpCapability, capabilities[lowest_bit(left)].capability);
        features |= capabilities[lowest_bit(left)].features;
    }
    /* Capabilities that share an extension are neighbours. */
    const char *previous = NULL;
    for (uint64_t left = e->capabilities; left; left &= left - 1) {
        uint32_t i = lowest_bit(left);
        if (e->version < SPIRV_VERSION((uint32_t)capabilities[i].core_minor) &&
            capabilities[i].extension != previous) {
            previous = capabilities[i].extension;
            put_text(e, preamble, SpvOpExtension, 0, previous);
        }
    }
    return features;
}

static bool has_own_declaration(const struct emitter *e, const struct ir_variable *variable)
{
    return ir_knows(e->ir, variable->value, IR_IS_LIVE) && variable->storage != IR_STORAGE_PUSH;
}

static void put_entry_point(struct emitter *e, struct spirv_section *preamble)
{
    const struct ir *ir = e->ir;
    bool lists_all = e->version >= SPIRV_VERSION(4);
    const char *name = ir->entry_point ? ir->entry_point : "main";
    uint32_t *words = reserve(e, preamble, 4 + text_words(name) + ir->variables.count) + 1;
    uint32_t count = 0;
    words[count++] = ir->model;
    words[count++] = e->function;
    count += pack_text(words + count, name);
    for (uint32_t i = 0; i < ir->variables.count; i++) {
        const struct ir_variable *variable = &ir->variables.items[i];
        if (has_own_declaration(e, variable) &&
            (lists_all || variable->storage <= IR_STORAGE_OUTPUT))
            words[count++] = id_of(e, variable->value);
    }
    if (lists_all && e->push_block)
        words[count++] = e->push_block;
    begin(e, preamble, SpvOpEntryPoint, count);

    for (uint32_t i = 0; i < ir->modes.count; i++) {
        const struct ir_mode *mode = &ir->modes.items[i];
        words = begin(e, preamble, SpvOpExecutionMode, 2 + mode->count);
        words[0] = e->function;
        words[1] = mode->mode;
        for (uint32_t literal = 0; literal < mode->count; literal++)
            words[2 + literal] = mode->literals[literal];
    }
}

static dxspv_features put_preamble(struct emitter *e, struct spirv_section *preamble)
{
    const uint32_t header[HEADER_WORDS] = {SpvMagicNumber, e->version, 0, e->next_id, 0};
    memcpy(reserve(e, preamble, HEADER_WORDS), header, sizeof(header));
    preamble->count = HEADER_WORDS;

    need_entry_point(e);
    dxspv_features features = put_capabilities(e, preamble);
    if (e->glsl)
        PUT(e, preamble, SpvOpExtInstImport, e->glsl, PACK('G', 'L', 'S', 'L'),
            PACK('.', 's', 't', 'd'), PACK('.', '4', '5', '0'), 0);
    PUT(e, preamble, SpvOpMemoryModel, SpvAddressingModelLogical, SpvMemoryModelGLSL450);
    put_entry_point(e, preamble);
    emit_float_controls(e, preamble);

    for (uint32_t i = 0; i < e->ir->variables.count; i++) {
        const struct ir_variable *variable = &e->ir->variables.items[i];
        if (variable->name && has_own_declaration(e, variable))
            put_text(e, preamble, SpvOpName, id_of(e, variable->value), variable->name);
    }
    return features;
}

static struct spirv_section new_section(struct task *task, uint32_t capacity)
{
    return (struct spirv_section){task_allocate(task, capacity, sizeof(uint32_t)), 0, capacity};
}

void spirv_emit(const struct ir *ir, uint32_t version, struct spirv_module *module)
{
    uint32_t variable_count = ir->variables.count;
    if (variable_count > MAX_VARIABLES)
        task_fail(ir->task, DXSPV_ERROR_LIMIT, "the shader passes SPIR-V's limit of %u variables",
                  MAX_VARIABLES);

    struct spirv_section *sections = module->sections;
    sections[SPIRV_PREAMBLE] = new_section(ir->task, 128 + variable_count);
    sections[SPIRV_ANNOTATIONS] = new_section(ir->task, 128 + 12 * variable_count);
    sections[SPIRV_GLOBALS] = new_section(ir->task, 192 + 16 * variable_count + ir->live_count);
    sections[SPIRV_CODE] = new_section(ir->task, 64 + 7 * ir->live_count);
    struct known_type known_types[32];
    struct emitter e = {
        .ir = ir,
        .nodes = ir->nodes,
        .task = ir->task,
        .version = version,
        .annotations = &sections[SPIRV_ANNOTATIONS],
        .globals = &sections[SPIRV_GLOBALS],
        .code = &sections[SPIRV_CODE],
        .next_id = ir->live_count + 1,
        .capabilities = 1U << CAPABILITY_Shader,
        .known_types = {known_types, 0, COUNT_OF(known_types)},
    };
    emit_constants(&e);
    emit_variables(&e);
    emit_function(&e);
    plan_float_controls(&e);
    if (e.next_id > MAX_ID)
        task_fail(ir->task, DXSPV_ERROR_LIMIT, "the shader passes SPIR-V's limit of %u ids",
                  MAX_ID);
    module->features = put_preamble(&e, &sections[SPIRV_PREAMBLE]);
}
