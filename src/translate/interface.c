/* Inputs and outputs, as far as they are the same in every shader model. */
#include "translate/values.h"

uint32_t ruled_location(const dxspv_location_rule *rules, uint32_t rule_count, const char *semantic,
                        uint32_t semantic_index, uint32_t fallback)
{
    for (uint32_t i = 0; i < rule_count; i++) {
        if (rules[i].semantic_index == semantic_index &&
            equal_ignoring_case(rules[i].semantic, semantic))
            return rules[i].location;
    }
    return fallback;
}

ir_value add_built_in(struct translation *t, enum ir_storage storage, ir_type type,
                      SpvBuiltIn built_in)
{
    struct ir_variable variable = {
        .storage = (uint8_t)storage,
        .type = (uint8_t)type,
        .flags = IR_VARIABLE_BUILT_IN,
        .slot = built_in,
    };
    if (storage == IR_STORAGE_OUTPUT && built_in == SpvBuiltInPosition)
        variable.flags |= IR_VARIABLE_INVARIANT;
    if (storage == IR_STORAGE_INPUT && type == IR_U32 && t->program->stage == DXSPV_STAGE_PIXEL)
        variable.flags |= IR_VARIABLE_FLAT;
    if (built_in == SpvBuiltInFragDepth)
        add_mode(t, SpvExecutionModeDepthReplacing);
    return ir_add_variable(&t->ir, &variable);
}

uint32_t interpolation_flags(uint32_t interpolation)
{
    static const uint8_t flags[] = {
        [SM4_INTERPOLATION_CONSTANT] = IR_VARIABLE_FLAT,
        [SM4_INTERPOLATION_CENTROID] = IR_VARIABLE_CENTROID,
        [SM4_INTERPOLATION_NOPERSPECTIVE] = IR_VARIABLE_NO_PERSPECTIVE,
        [SM4_INTERPOLATION_NOPERSPECTIVE_CENTROID] =
            IR_VARIABLE_NO_PERSPECTIVE | IR_VARIABLE_CENTROID,
        [SM4_INTERPOLATION_SAMPLE] = IR_VARIABLE_SAMPLE,
        [SM4_INTERPOLATION_NOPERSPECTIVE_SAMPLE] = IR_VARIABLE_NO_PERSPECTIVE | IR_VARIABLE_SAMPLE,
    };
    return flags[interpolation];
}

bool is_output_wanted(const struct translation *t, uint32_t location)
{
    return !has_option(t, DXSPV_OPTION_ONLY_WANTED_OUTPUTS) || location >= LOCATION_COUNT ||
           t->options->wanted_outputs >> location & 1;
}

static _Noreturn void refuse_shared_location(struct translation *t, uint32_t location)
{
    task_fail(t->task, DXSPV_ERROR_INVALID_ARGUMENT, "two outputs are given location %u", location);
}

ir_value add_output(struct translation *t, struct ir_variable variable)
{
    uint32_t bit = variable.slot < LOCATION_COUNT ? 1U << variable.slot : 0;
    if (t->taken_locations & bit)
        refuse_shared_location(t, variable.slot);
    t->taken_locations |= bit;
    variable.storage = IR_STORAGE_OUTPUT;
    return ir_add_variable(&t->ir, &variable);
}

ir_value add_render_target(struct translation *t, uint32_t location, ir_type scalar)
{
    bool dual = has_option(t, DXSPV_OPTION_DUAL_SOURCE);
    if (!is_output_wanted(t, location) || (dual && location > 1))
        return 0;
    struct ir_variable variable = {
        .storage = IR_STORAGE_OUTPUT,
        .type = (uint8_t)ir_vector(scalar, 4),
        .slot = location,
        .name = debug_name(t, "color", location),
    };
    if (location == 1 && has_option(t, DXSPV_OPTION_EXPLICIT_INDEX))
        variable.flags = IR_VARIABLE_FIRST_SOURCE;
    if (!dual || !location)
        return add_output(t, variable);
    if (t->reflection.features & DXSPV_FEATURE_DUAL_SOURCE)
        refuse_shared_location(t, location);
    t->reflection.features |= DXSPV_FEATURE_DUAL_SOURCE;
    variable.flags = IR_VARIABLE_SECOND_SOURCE;
    variable.slot = 0;
    return ir_add_variable(&t->ir, &variable);
}

/* Each lane's selector has two bits, so it chooses among pairs and then between them. */
static ir_value swizzle_by(struct ir *ir, ir_value color, ir_value swizzle)
{
    static const uint32_t masks[2][4] = {{1, 1 << 2, 1 << 4, 1 << 6}, {2, 2 << 2, 2 << 4, 2 << 6}};
    ir_value is_given = ir_cast(ir, swizzle, IR_BOOL), bits[2], pairs[2];
    swizzle = ir_select(ir, is_given, swizzle, ir_uint(ir, DXSPV_SWIZZLE(0, 1, 2, 3)));
    swizzle = ir_splat(ir, swizzle, 4);
    for (uint32_t i = 0; i < 2; i++) {
        ir_value mask = ir_constant(ir, ir_vector(IR_U32, 4), masks[i]);
        bits[i] = ir_cast(ir, ir_binary(ir, IR_BIT_AND, swizzle, mask), IR_BOOL);
    }
    for (uint32_t i = 0; i < 2; i++) {
        ir_value even = ir_swizzle(ir, color, i * 0xaa, 4);
        pairs[i] = ir_select(ir, bits[0], ir_swizzle(ir, color, i * 0xaa + 0x55, 4), even);
    }
    return ir_select(ir, bits[1], pairs[1], pairs[0]);
}

ir_value swizzle_for_target(struct translation *t, uint32_t location, ir_value color)
{
    if (location >= COUNT_OF(t->options->output_swizzles))
        return color;
    const dxspv_source *source = ruled_source(t, DXSPV_VALUE_OUTPUT_SWIZZLE, location);
    if (source && source_varies(*source))
        return swizzle_by(&t->ir, color, load_integer(t, *source));
    uint32_t swizzle = source ? given_integer(*source) : t->options->output_swizzles[location];
    return swizzle ? ir_swizzle(&t->ir, color, swizzle & 0xff, 4) : color;
}

bool adjusts_position(const struct translation *t)
{
    return has_option(t, DXSPV_OPTION_FLIP_Y | DXSPV_OPTION_SYMMETRIC_DEPTH);
}

ir_value adjust_position(struct translation *t, ir_value position)
{
    struct ir *ir = &t->ir;
    if (!adjusts_position(t))
        return position;
    ir_lane lanes[4];
    for (uint32_t lane = 0; lane < 4; lane++)
        lanes[lane] = ir_lane_of(ir, position, lane);
    if (has_option(t, DXSPV_OPTION_FLIP_Y))
        lanes[1] = ir_lane_of(ir, ir_unary(ir, IR_FNEGATE, ir_extract(ir, position, 1)), 0);
    if (has_option(t, DXSPV_OPTION_SYMMETRIC_DEPTH)) {
        ir_value doubled = ir_with_float(ir, IR_FMUL, ir_extract(ir, position, 2), 2);
        lanes[2] = ir_lane_of(ir, ir_binary(ir, IR_FSUB, doubled, ir_extract(ir, position, 3)), 0);
    }
    return ir_gather(ir, lanes, 4, IR_F32);
}

struct capture find_capture(struct translation *t, const dxspv_capture *wanted)
{
    for (uint32_t i = 0; i < t->outputs.count; i++) {
        const dxspv_element *element = &t->outputs.items[i];
        if (element->semantic_index != wanted->semantic_index ||
            element->stream != wanted->stream ||
            !equal_ignoring_case(element->semantic, wanted->semantic))
            continue;
        uint32_t first = first_lane(element->mask) + wanted->first_lane;
        if (!(element->mask >> (first + wanted->lane_count - 1)))
            task_fail(t->task, DXSPV_ERROR_INVALID_ARGUMENT,
                      "a capture asks for more lanes than %s%u has", wanted->semantic,
                      wanted->semantic_index);
        return (struct capture){i, first, wanted->lane_count};
    }
    task_fail(t->task, DXSPV_ERROR_INVALID_ARGUMENT,
              "a capture names %s%u, which is no output of stream %u", wanted->semantic,
              wanted->semantic_index, wanted->stream);
}

static bool is_exactly(const struct ir_variable *variable, struct capture capture)
{
    return !variable->length && !(variable->flags & IR_VARIABLE_CAPTURED) && !capture.first_lane &&
           capture.lane_count == (variable->type & 3U) + 1;
}

ir_value add_capture(struct translation *t, const dxspv_capture *wanted, struct capture capture,
                     ir_value whole, ir_type scalar)
{
    ir_value added = 0;
    if (!whole || !is_exactly(ir_variable_of(&t->ir, whole), capture)) {
        if (t->taken_locations == UINT32_MAX)
            task_fail(t->task, DXSPV_ERROR_LIMIT,
                      "outputs and captures pass the limit of %d locations", LOCATION_COUNT);
        added = add_output(t, (struct ir_variable){
                                  .type = (uint8_t)ir_vector(scalar, capture.lane_count),
                                  .slot = lowest_bit(~t->taken_locations),
                                  .stream = (uint8_t)wanted->stream,
                              });
    }
    struct ir_variable *variable = ir_variable_of(&t->ir, added ? added : whole);
    variable->flags |= IR_VARIABLE_CAPTURED;
    variable->set = wanted->buffer;
    variable->offset = wanted->offset;
    variable->capture_stride = t->options->capture_strides[wanted->buffer];
    add_mode(t, SpvExecutionModeXfb);
    return added;
}
