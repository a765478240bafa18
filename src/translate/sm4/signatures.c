/* What each input and output register holds, from the signatures and the declarations. */
#include "translate/sm4/sm4.h"

#define MAX_DISTANCES 8
#define BIT(value) (1U << SM4_SV_##value)

/* The system values that SPIR-V has as built-ins. In any other place one is just data. */
enum {
    PER_VERTEX = BIT(POSITION) | BIT(CLIP_DISTANCE) | BIT(CULL_DISTANCE),
    ROUTING = BIT(RENDER_TARGET_ARRAY_INDEX) | BIT(VIEWPORT_ARRAY_INDEX),
    RASTERIZED = PER_VERTEX | ROUTING | BIT(PRIMITIVE_ID),
    FACTORS = (1U << SM4_SV_COUNT) - BIT(QUAD_EDGE_U0),
};

static const struct {
    uint32_t inputs, outputs;
} stage_built_ins[] = {
    [DXSPV_STAGE_VERTEX] = {BIT(VERTEX_ID) | BIT(INSTANCE_ID), PER_VERTEX | ROUTING},
    [DXSPV_STAGE_HULL] = {PER_VERTEX, 0},
    [DXSPV_STAGE_DOMAIN] = {0, PER_VERTEX | ROUTING},
    [DXSPV_STAGE_GEOMETRY] = {PER_VERTEX, RASTERIZED},
    [DXSPV_STAGE_PIXEL] = {RASTERIZED | BIT(IS_FRONT_FACE) | BIT(SAMPLE_INDEX), 0},
    [DXSPV_STAGE_COMPUTE] = {0, 0},
};

static struct bank *new_bank(struct sm4 *s, bool output, uint32_t built_in_values)
{
    struct bank *bank = task_allocate(s->t->task, 1, sizeof(*bank));
    memset(bank, 0, offsetof(struct bank, registers));
    bank->output = output;
    bank->built_in_values = built_in_values;
    return bank;
}

static struct bank *output_bank(struct sm4 *s, uint32_t stream)
{
    if (!dx10_is_stage(s, DXSPV_STAGE_GEOMETRY))
        stream = 0;
    if (!s->outputs[stream]) {
        s->outputs[stream] = new_bank(s, true, stage_built_ins[s->program->stage].outputs);
        s->outputs[stream]->stream = (uint8_t)stream;
    }
    return s->outputs[stream];
}

/* A geometry shader reads the layer and the viewport, and a domain shader the factors, as data. */
static bool needs_location(const struct sm4 *s, const struct bank *bank, uint32_t built_in)
{
    return !built_in || built_in >= SM4_SV_QUAD_EDGE_U0 ||
           (bank->output && ROUTING >> built_in & 1 && !dx10_is_stage(s, DXSPV_STAGE_GEOMETRY));
}

/* The lowest element gives a register its type. */
static struct varying *add_lanes(struct sm4 *s, struct bank *bank, uint32_t number, uint32_t mask,
                                 uint32_t value, ir_type type)
{
    struct varying *varying = &bank->registers[number];
    if (!(bank->present >> number & 1))
        *varying = (struct varying){.type = (uint8_t)type, .location = number};
    bank->present |= 1U << number;
    if (type != IR_VOID && (!varying->mask || first_lane(mask) < first_lane(varying->mask)))
        varying->type = (uint8_t)type;
    else if (varying->type == IR_VOID)
        varying->type = IR_F32;
    varying->has_integers |= type == IR_U32 || type == IR_I32;

    uint32_t built_in = bank->built_in_values >> value & 1 ? value : SM4_SV_NONE;
    if (needs_location(s, bank, built_in))
        varying->located |= (uint8_t)(mask & ~(uint32_t)varying->mask);
    else
        varying->located &= (uint8_t)~mask;
    varying->mask |= (uint8_t)mask;
    for (; built_in && mask; mask &= mask - 1)
        varying->built_in[first_lane(mask)] = (uint8_t)built_in;
    return varying;
}

/* `bank` is NULL for outputs, which have one for each stream. */
static void read_signature(struct sm4 *s, struct signature signature, struct bank *bank)
{
    bool render_targets = !bank && dx10_is_stage(s, DXSPV_STAGE_PIXEL);
    for (uint32_t i = 0; i < signature.count; i++) {
        const struct signature_element *element = &signature.elements[i];
        if (element->register_index == DXSPV_NONE || !element->mask ||
            (render_targets && !element->used_mask))
            continue;
        /* Past these, signatures and declarations number the system values differently. */
        uint32_t value = element->system_value <= SM4_SV_SAMPLE_INDEX ? element->system_value : 0;
        add_lanes(s, bank ? bank : output_bank(s, element->stream), element->register_index,
                  element->mask, value, scalar_for(element->type));
    }
}

void dx10_read_signatures(struct sm4 *s)
{
    const struct program *program = s->program;
    bool hull = dx10_is_stage(s, DXSPV_STAGE_HULL);
    s->inputs = new_bank(s, false, stage_built_ins[program->stage].inputs);
    output_bank(s, 0);
    if (dx10_is_stage(s, DXSPV_STAGE_COMPUTE))
        return;
    read_signature(s, program->inputs, s->inputs);
    read_signature(s, program->outputs, NULL);
    if (hull || dx10_is_stage(s, DXSPV_STAGE_DOMAIN)) {
        s->patch = new_bank(s, hull, hull ? FACTORS : 0);
        s->patch->per_patch = true;
        read_signature(s, program->patch_constants, s->patch);
    }
}

void dx10_declare_varying(struct sm4 *s, bool per_patch)
{
    const struct instruction *declaration = s->instruction;
    const struct operand *operand = declaration->destinations;
    struct bank *bank;
    switch (operand->file) {
    case FILE_INPUT:
    case FILE_INPUT_POINT: bank = s->inputs; break;
    case FILE_OUTPUT: bank = per_patch ? s->patch : output_bank(s, s->declared_stream); break;
    case FILE_OUTPUT_POINT: bank = s->outputs[0]; break;
    case FILE_PATCH_CONSTANT: bank = s->patch; break;
    default: return;
    }
    if (!operand->mask)
        return;
    uint32_t number = sm4_varying_index(operand);
    uint32_t value = declaration->literal_count ? declaration->literals[0] : SM4_SV_NONE;
    struct varying *varying = add_lanes(s, bank, number, operand->mask, value, IR_VOID);
    bank->declared |= 1U << number;
    if (varying->located & operand->mask)
        varying->interpolation = (uint8_t)declaration->controls;
    else if (value == SM4_SV_POSITION)
        bank->position_interpolation = (uint8_t)declaration->controls;
    if (bank == s->inputs && dx10_is_stage(s, DXSPV_STAGE_PIXEL))
        s->runs_per_sample |=
            value == SM4_SV_SAMPLE_INDEX || declaration->controls >= SM4_INTERPOLATION_SAMPLE;
    if (bank == s->inputs && operand->index_count == 2)
        bank->vertex_count = max_u32(bank->vertex_count, operand->index[0]);
}

static void apply_rules(struct bank *bank, struct signature signature,
                        const dxspv_location_rule *rules, uint32_t rule_count)
{
    for (uint32_t i = 0; rule_count && i < signature.count; i++) {
        const struct signature_element *element = &signature.elements[i];
        uint32_t number = element->register_index;
        if (number != DXSPV_NONE && bank->present >> number & 1 && element->stream == bank->stream)
            bank->registers[number].location =
                ruled_location(rules, rule_count, element->semantic, element->semantic_index,
                               bank->registers[number].location);
    }
}

void dx10_place_varyings(struct sm4 *s)
{
    const dxspv_options *options = s->t->options;
    const struct program *program = s->program;
    apply_rules(s->inputs, program->inputs, options->input_rules, options->input_rule_count);
    for (uint32_t i = 0; i < SM4_MAX_STREAMS; i++) {
        if (!s->outputs[i])
            continue;
        apply_rules(s->outputs[i], program->outputs, options->output_rules,
                    options->output_rule_count);
        s->writable_outputs |= s->outputs[i]->present;
    }
    if (!s->patch)
        return;

    bool hull = s->patch->output;
    uint32_t first = 0;
    for (uint32_t points = (hull ? s->outputs[0] : s->inputs)->present; points; points >>= 1)
        first++;
    for (uint32_t left = s->patch->present; left; left &= left - 1)
        s->patch->registers[lowest_bit(left)].location += first;
    apply_rules(s->patch, program->patch_constants,
                hull ? options->output_rules : options->input_rules,
                hull ? options->output_rule_count : options->input_rule_count);
    if (hull)
        s->writable_outputs |= s->patch->present;
}

uint32_t dx10_count_lanes(const struct bank *bank, uint32_t value, uint32_t number, uint32_t lane)
{
    uint32_t count = 0;
    for (uint32_t left = bank->present; left; left &= left - 1) {
        uint32_t other = lowest_bit(left);
        for (uint32_t i = 0; i < 4 && other * 4 + i < number * 4 + lane; i++)
            count += bank->registers[other].built_in[i] == value;
    }
    return count;
}

ir_value dx10_built_in(struct sm4 *s, struct bank *bank, uint32_t value)
{
    static const struct {
        uint8_t built_in, type;
    } meanings[] = {
        [SM4_SV_POSITION] = {SpvBuiltInPosition, IR_F32 + 3},
        [SM4_SV_CLIP_DISTANCE] = {SpvBuiltInClipDistance, IR_F32},
        [SM4_SV_CULL_DISTANCE] = {SpvBuiltInCullDistance, IR_F32},
        [SM4_SV_RENDER_TARGET_ARRAY_INDEX] = {SpvBuiltInLayer, IR_U32},
        [SM4_SV_VIEWPORT_ARRAY_INDEX] = {SpvBuiltInViewportIndex, IR_U32},
        [SM4_SV_VERTEX_ID] = {SpvBuiltInVertexIndex, IR_U32},
        [SM4_SV_PRIMITIVE_ID] = {SpvBuiltInPrimitiveId, IR_U32},
        [SM4_SV_INSTANCE_ID] = {SpvBuiltInInstanceIndex, IR_U32},
        [SM4_SV_IS_FRONT_FACE] = {SpvBuiltInFrontFacing, IR_BOOL},
        [SM4_SV_SAMPLE_INDEX] = {SpvBuiltInSampleId, IR_U32},
    };
    if (bank->built_ins[value])
        return bank->built_ins[value];
    SpvBuiltIn built_in = meanings[value].built_in;
    if (value == SM4_SV_POSITION && dx10_is_stage(s, DXSPV_STAGE_PIXEL))
        built_in = SpvBuiltInFragCoord;
    else if (value == SM4_SV_VERTEX_ID && targets_opengl(s->t))
        built_in = SpvBuiltInVertexId;
    else if (value == SM4_SV_INSTANCE_ID && targets_opengl(s->t))
        built_in = SpvBuiltInInstanceId;

    ir_value added = add_built_in(s->t, bank->output ? IR_STORAGE_OUTPUT : IR_STORAGE_INPUT,
                                  meanings[value].type, built_in);
    struct ir_variable *variable = ir_variable_of(s->ir, added);
    variable->outer_length = bank->vertex_count;
    variable->stream = bank->stream;
    if (value == SM4_SV_CLIP_DISTANCE || value == SM4_SV_CULL_DISTANCE)
        variable->length = dx10_count_lanes(bank, value, SM4_MAX_VARYINGS, 0);
    if (value == SM4_SV_CLIP_DISTANCE)
        variable->length += bank->clip_planes;
    if (variable->length > MAX_DISTANCES)
        dx10_reject(s, "there are more than %d clip or cull distances", MAX_DISTANCES);
    return bank->built_ins[value] = added;
}

static const char *unnumbered_file(const struct signature_element *element, bool output)
{
    uint32_t file = FILE_NULL;
    switch (element->system_value) {
    case SM4_SV_PRIMITIVE_ID: file = FILE_PRIMITIVE_ID; break;
    case SM4_SEMANTIC_DEPTH: file = FILE_DEPTH; break;
    case SM4_SEMANTIC_COVERAGE: file = output ? FILE_OUTPUT_COVERAGE : FILE_INPUT_COVERAGE; break;
    case SM4_SEMANTIC_DEPTH_GREATER_EQUAL: file = FILE_DEPTH_GREATER_EQUAL; break;
    case SM4_SEMANTIC_DEPTH_LESS_EQUAL: file = FILE_DEPTH_LESS_EQUAL; break;
    case SM4_SEMANTIC_STENCIL_REFERENCE: file = FILE_STENCIL_REFERENCE; break;
    case SM4_SEMANTIC_INNER_COVERAGE: file = FILE_INNER_COVERAGE; break;
    default: break;
    }
    return sm4_files[file].name;
}

static void reflect_element(struct sm4 *s, const struct bank *bank,
                            const struct signature_element *element)
{
    uint32_t number = element->register_index;
    const char *file = bank->output                           ? "o"
                       : bank->per_patch                      ? "vpc"
                       : dx10_is_stage(s, DXSPV_STAGE_DOMAIN) ? "vicp"
                                                              : "v";
    const struct mapping *mapping = dx10_mapping(s, bank);
    uint32_t location = DXSPV_NONE;
    if (mapping && number != DXSPV_NONE)
        location = mapped_location(mapping, number, element->mask, bank->per_patch);
    else if (number != DXSPV_NONE && bank->present >> number & 1 &&
             bank->registers[number].located & element->mask)
        location = bank->registers[number].location;

    struct translation *t = s->t;
    *(bank->output ? LIST_ADD(t->task, t->outputs) : LIST_ADD(t->task, t->inputs)) =
        (dxspv_element){
            .semantic = element->semantic,
            .semantic_index = element->semantic_index,
            .register_file = number == DXSPV_NONE ? unnumbered_file(element, bank->output) : file,
            .register_index = number,
            .mask = element->mask,
            .used_mask = element->used_mask,
            .location = location,
            .type = element->type,
            .system_value = element->system_value,
            .stream = bank->stream,
            .per_patch = bank->per_patch,
        };
}

static void reflect_bank(struct sm4 *s, const struct bank *bank, struct signature signature)
{
    bool has_streams = bank->output && dx10_is_stage(s, DXSPV_STAGE_GEOMETRY);
    uint32_t unnamed = bank->present;
    for (uint32_t i = 0; i < signature.count; i++) {
        const struct signature_element *element = &signature.elements[i];
        if (has_streams && element->stream != bank->stream)
            continue;
        reflect_element(s, bank, element);
        if (element->register_index != DXSPV_NONE)
            unnamed &= ~(1U << element->register_index);
    }
    for (; unnamed; unnamed &= unnamed - 1) {
        uint32_t number = lowest_bit(unnamed);
        const struct varying *varying = &bank->registers[number];
        uint32_t value = varying->built_in[first_lane(varying->mask)];
        reflect_element(s, bank,
                        &(struct signature_element){
                            "", number, number, value <= SM4_SV_SAMPLE_INDEX ? value : 0,
                            DXSPV_SCALAR_FLOAT, varying->mask, varying->mask});
    }
}

void dx10_reflect_varyings(struct sm4 *s)
{
    reflect_bank(s, s->inputs, s->program->inputs);
    for (uint32_t i = 0; i < SM4_MAX_STREAMS; i++) {
        if (s->outputs[i])
            reflect_bank(s, s->outputs[i], s->program->outputs);
    }
    if (s->patch)
        reflect_bank(s, s->patch, s->program->patch_constants);
}
