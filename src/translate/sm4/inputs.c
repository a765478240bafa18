/* Reads varyings and system values. */
#include "translate/sm4/sm4.h"

/* 0 if nothing feeds it. */
static ir_value located_variable(struct sm4 *s, const struct bank *bank, struct varying *varying)
{
    uint32_t bit = varying->location < LOCATION_COUNT ? 1U << varying->location : 0;
    if (varying->variable || bank->output || s->t->options->missing_inputs & bit)
        return varying->variable;
    if (s->input_locations & bit)
        task_fail(s->t->task, DXSPV_ERROR_INVALID_ARGUMENT, "two inputs are given location %u",
                  varying->location);
    s->input_locations |= bit;

    uint32_t flags = bank->per_patch ? IR_VARIABLE_PATCH : 0;
    if (dx10_is_stage(s, DXSPV_STAGE_PIXEL))
        flags = varying->type == IR_F32 ? interpolation_flags(varying->interpolation)
                                        : IR_VARIABLE_FLAT;
    bool narrow = has_option(s->t, DXSPV_OPTION_NARROW_INPUTS);
    const struct ir_variable variable = {
        .storage = IR_STORAGE_INPUT,
        .type = (uint8_t)ir_vector(varying->type, narrow ? lanes_reached(varying->located) : 4),
        .flags = flags,
        .outer_length = bank->vertex_count,
        .slot = varying->location,
        .name =
            debug_name(s->t, bank->per_patch ? "vpc" : "v", (uint32_t)(varying - bank->registers)),
    };
    return varying->variable = ir_add_variable(s->ir, &variable);
}

/* Direct3D's ids count from the start of the draw. OpenGL's instance does so too. */
static ir_value without_base(struct sm4 *s, uint32_t value, ir_value id)
{
    bool instance = value == SM4_SV_INSTANCE_ID;
    if (has_option(s->t, DXSPV_OPTION_ZERO_DRAW_BASES) || (instance && targets_opengl(s->t)))
        return id;
    ir_value *base = &s->draw_bases[instance];
    if (!*base)
        *base = add_built_in(s->t, IR_STORAGE_INPUT, IR_U32,
                             instance ? SpvBuiltInBaseInstance : SpvBuiltInBaseVertex);
    return ir_binary(s->ir, IR_ISUB, id, ir_load(s->ir, *base, 0, 0));
}

/* In a shader that runs for each sample, FragCoord may be anywhere in the pixel. Direct3D gives
 * the sample's place to a position that asks for it, and the centre to any other. */
static ir_value place_in_pixel(struct sm4 *s, ir_value coordinates, bool at_sample)
{
    struct ir *ir = s->ir;
    ir_value corner = ir_unary(ir, IR_FLOOR, ir_first_lanes(ir, coordinates, 2));
    if (!at_sample)
        return ir_with_float(ir, IR_FADD, corner, 0.5F);
    if (!s->sample_position)
        s->sample_position =
            add_built_in(s->t, IR_STORAGE_INPUT, ir_vector(IR_F32, 2), SpvBuiltInSamplePosition);
    return ir_binary(ir, IR_FADD, corner, ir_load(ir, s->sample_position, 0, 0));
}

static ir_lane built_in_lane(struct sm4 *s, struct bank *bank, uint32_t number, uint32_t lane,
                             ir_value vertex)
{
    struct ir *ir = s->ir;
    uint32_t value = bank->registers[number].built_in[lane];
    ir_value variable = dx10_built_in(s, bank, value);
    bool is_distance = value == SM4_SV_CLIP_DISTANCE || value == SM4_SV_CULL_DISTANCE;
    ir_value index = is_distance ? ir_uint(ir, dx10_count_lanes(bank, value, number, lane)) : 0;
    ir_value loaded = ir_load(ir, variable, vertex, index);
    if (value == SM4_SV_VERTEX_ID || value == SM4_SV_INSTANCE_ID)
        loaded = without_base(s, value, loaded);
    if (value != SM4_SV_POSITION)
        return ir_lane_of(ir, loaded, 0);

    uint32_t at_sample = interpolation_flags(bank->position_interpolation) & IR_VARIABLE_SAMPLE;
    ir_variable_of(ir, variable)->flags |= at_sample;
    if (lane < 2 && s->runs_per_sample)
        loaded = place_in_pixel(s, loaded, at_sample);
    if (lane == 1 && dx10_is_stage(s, DXSPV_STAGE_PIXEL) &&
        has_option(s->t, DXSPV_OPTION_OTHER_ORIGIN))
        return ir_lane_of(ir, row_from_origin(s->t, ir_extract(ir, loaded, 1)), 0);
    if (lane < 3 || !dx10_is_stage(s, DXSPV_STAGE_PIXEL))
        return ir_lane_of(ir, loaded, lane);
    ir_value one = ir_float(ir, 1);
    return ir_lane_of(ir, ir_binary(ir, IR_FDIV, one, ir_extract(ir, loaded, 3)), 0);
}

/* Only the rasterizer gives system values a meaning. To other stages they may come as data. */
static uint32_t load_by_map(struct sm4 *s, const struct bank *bank, uint32_t number,
                            ir_value vertex, const struct evaluation *evaluation, ir_lane lanes[4])
{
    const struct varying *varying = &bank->registers[number];
    uint32_t built_in = varying->mask & ~(uint32_t)varying->located;
    struct lanes wanted = {
        .number = (uint8_t)number,
        .mask = 0xf,
        .type = varying->has_integers ? DXSPV_SCALAR_UINT : DXSPV_SCALAR_FLOAT,
        .per_patch = bank->per_patch,
    };
    if (dx10_is_stage(s, DXSPV_STAGE_PIXEL)) {
        wanted.mask = (uint8_t)(varying->located ? 0xf & ~built_in : 0);
        wanted.interpolation = varying->has_integers    ? SM4_INTERPOLATION_CONSTANT
                               : varying->interpolation ? varying->interpolation
                                                        : SM4_INTERPOLATION_LINEAR;
    }
    return load_mapped(s->t, dx10_mapping(s, bank), wanted,
                       (struct place){bank->vertex_count, vertex, evaluation}, lanes);
}

void dx10_load_varying(struct sm4 *s, struct bank *bank, uint32_t number, ir_value vertex,
                       ir_lane lanes[4])
{
    struct varying *varying = &bank->registers[number];
    memset(lanes, 0, 4 * sizeof(*lanes));
    if (!(bank->present >> number & 1))
        return;
    uint32_t left = varying->mask & ~(uint32_t)varying->located;
    if (dx10_mapping(s, bank))
        left &= ~load_by_map(s, bank, number, vertex, NULL, lanes);
    else if (varying->located && located_variable(s, bank, varying))
        ir_spread(s->ir, ir_load(s->ir, varying->variable, vertex, 0), lanes);
    for (; left; left &= left - 1)
        lanes[first_lane(left)] = built_in_lane(s, bank, number, first_lane(left), vertex);
}

static void load_bank(struct sm4 *s, struct bank *bank)
{
    if (!bank || bank->output || bank->vertex_count)
        return;
    for (uint32_t left = bank->declared; left; left &= left - 1)
        dx10_load_varying(s, bank, lowest_bit(left), 0, bank->registers[lowest_bit(left)].lanes);
    bank->loaded = bank->declared;
}

/* At the start, where every branch can share the loads. */
void dx10_load_inputs(struct sm4 *s)
{
    bool is_pixel = dx10_is_stage(s, DXSPV_STAGE_PIXEL);
    if (is_pixel)
        dx10_flatten_unlinked(s);
    load_bank(s, s->inputs);
    load_bank(s, s->patch);
    if (is_pixel)
        dx10_start_pixel(s);
}

void dx10_hold_inputs(struct sm4 *s, ir_value vertex)
{
    for (uint32_t left = s->outputs[0]->present; left; left &= left - 1)
        dx10_load_varying(s, s->inputs, lowest_bit(left), vertex, s->held[lowest_bit(left)].lanes);
}

static void read_numbered(struct sm4 *s, struct bank *bank, uint32_t number, ir_value vertex,
                          const struct evaluation *evaluation, ir_lane lanes[4])
{
    struct ir *ir = s->ir;
    struct varying *varying = &bank->registers[number];
    if (bank->output && bank->per_patch)
        memcpy(lanes, ir_read(ir, &s->held[number]), 4 * sizeof(*lanes));
    else if (bank->loaded >> number & 1)
        memcpy(lanes, varying->lanes, 4 * sizeof(*lanes));
    else
        dx10_load_varying(s, bank, number, vertex, lanes);

    if (!evaluation || !(bank->present >> number & 1))
        return;
    if (dx10_mapping(s, bank))
        load_by_map(s, bank, number, vertex, evaluation, lanes);
    if (!varying->variable || ir_variable_of(ir, varying->variable)->flags & IR_VARIABLE_FLAT)
        return;
    ir_value value = ir_pure(ir, evaluation->op, ir_variable_of(ir, varying->variable)->type,
                             varying->variable, evaluation->where, 0, 0);
    for (uint32_t left = varying->located; left; left &= left - 1)
        lanes[first_lane(left)] = ir_lane_of(ir, value, first_lane(left));
}

/* NOLINTBEGIN(misc-no-recursion): the decoder bounds how deep relative indices go. */

static void read_indexed(struct sm4 *s, const struct operand *operand,
                         const struct evaluation *evaluation, ir_lane lanes[4])
{
    struct ir *ir = s->ir;
    struct bank *bank = s->inputs;
    uint32_t range = s->indexed_inputs;
    if (operand->file == FILE_PATCH_CONSTANT) {
        bank = s->patch;
        range = s->indexed_patch;
    } else if (operand->file == FILE_OUTPUT_POINT) {
        bank = s->outputs[0];
        range = s->indexed_outputs;
    }
    ir_value vertex = 0;
    if (bank->vertex_count)
        vertex = ir_with_uint(ir, IR_UMIN, dx10_index(s, operand, 0), bank->vertex_count - 1);

    ir_value index = dx10_index(s, operand, operand->index_count - 1U);
    if (ir_is_constant(ir, index) && ir_bits(ir, index, 0) < SM4_MAX_VARYINGS) {
        read_numbered(s, bank, ir_bits(ir, index, 0), vertex, evaluation, lanes);
        return;
    }
    ir_value result = ir_repeated(ir, ir_vector(IR_F32, 4), 0);
    for (uint32_t left = bank->present & (range ? range : UINT32_MAX); left; left &= left - 1) {
        read_numbered(s, bank, lowest_bit(left), vertex, evaluation, lanes);
        ir_value value = ir_gather(ir, lanes, 4, IR_F32);
        result = ir_select(ir, ir_with_uint(ir, IR_IEQUAL, index, lowest_bit(left)), value, result);
    }
    ir_spread(ir, result, lanes);
}

void dx10_read_varying(struct sm4 *s, const struct operand *operand, ir_lane lanes[4])
{
    read_indexed(s, operand, NULL, lanes);
}

/* NOLINTEND(misc-no-recursion) */

void dx10_evaluate(struct sm4 *s, enum ir_op op)
{
    struct ir *ir = s->ir;
    const struct operand *input = &s->instruction->sources[0];
    struct evaluation evaluation = {op, 0};
    if (op == IR_AT_SAMPLE) {
        /* GLSL takes only a signed index, and SPIRV-Cross does not convert. */
        evaluation.where = ir_cast(ir, dx10_source(s, 1, 1), IR_I32);
    } else if (op == IR_AT_OFFSET) {
        ir_value sixteenths = dx10_signed_field(ir, dx10_source(s, 1, 0x3), 4);
        evaluation.where =
            ir_with_float(ir, IR_FMUL, ir_unary(ir, IR_INT_TO_F32, sixteenths), 1.0F / 16);
    }
    ir_lane lanes[4];
    read_indexed(s, input, &evaluation, lanes);
    ir_value value = ir_swizzle(ir, ir_gather(ir, lanes, 4, IR_F32), input->swizzle, 4);
    dx10_write(s, dx10_modify(ir, ir_pack(ir, value, dx10_mask(s)), input->modifier));
}

ir_value dx10_unnumbered_input(struct sm4 *s, uint32_t file)
{
    static const struct {
        uint16_t built_in, type;
    } meanings[COUNT_OF(s->unnumbered_inputs)] = {
#define ROW(file) [FILE_##file - FILE_PRIMITIVE_ID]
        ROW(PRIMITIVE_ID) = {SpvBuiltInPrimitiveId, IR_U32},
        ROW(GS_INSTANCE_ID) = {SpvBuiltInInvocationId, IR_U32},
        ROW(OUTPUT_POINT_ID) = {SpvBuiltInInvocationId, IR_U32},
        ROW(DOMAIN_POINT) = {SpvBuiltInTessCoord, IR_F32 + 2},
        ROW(THREAD_ID) = {SpvBuiltInGlobalInvocationId, IR_U32 + 2},
        ROW(GROUP_ID) = {SpvBuiltInWorkgroupId, IR_U32 + 2},
        ROW(THREAD_ID_IN_GROUP) = {SpvBuiltInLocalInvocationId, IR_U32 + 2},
        ROW(THREAD_INDEX) = {SpvBuiltInLocalInvocationIndex, IR_U32},
        ROW(INPUT_COVERAGE) = {SpvBuiltInSampleMask, IR_U32},
        ROW(INNER_COVERAGE) = {SpvBuiltInFullyCoveredEXT, IR_BOOL},
#undef ROW
    };
    struct ir *ir = s->ir;
    /* Direct3D lets the cycle counter stand still. */
    if (file == FILE_CYCLE_COUNTER)
        return ir_uint(ir, 0);
    if (file == FILE_FORK_INSTANCE_ID || file == FILE_JOIN_INSTANCE_ID)
        return s->phase_instance ? s->phase_instance : ir_uint(ir, 0);

    uint32_t row = file - FILE_PRIMITIVE_ID;
    ir_value *variable = &s->unnumbered_inputs[row];
    if (!*variable) {
        *variable =
            add_built_in(s->t, IR_STORAGE_INPUT, meanings[row].type, meanings[row].built_in);
        ir_variable_of(ir, *variable)->length = file == FILE_INPUT_COVERAGE;
    }
    ir_value value = ir_load(ir, *variable, 0, file == FILE_INPUT_COVERAGE ? ir_uint(ir, 0) : 0);
    return file == FILE_INNER_COVERAGE ? ir_with_uint(ir, IR_BIT_AND, ir_cast(ir, value, IR_U32), 1)
                                       : value;
}
