/* A vertex shader's inputs and outputs. */
#include "translate/sm1/sm1.h"

#define VECTOR ir_vector(IR_F32, 4)
/* In clip space, outside any viewport and its guard band. */
#define FAR_AWAY 65536.0F

/* An output's final value, in the order of the reflection's outputs. */
struct stored {
    ir_value value;
    ir_value variable; /* if it holds just that value */
    uint8_t semantic;
};

struct epilogue {
    LIST(struct stored) stored;
    uint32_t rare_locations;
    uint32_t usual_written; /* by default location: the colours, coordinates and fog */
    ir_value colors[2];
    ir_value unadjusted_position;
    struct stored position;
    ir_value point_size;
};

static bool is(const struct varying *varying, enum sm1_usage usage, uint32_t index)
{
    return varying->usage == usage && varying->usage_index == index;
}

void dx9_start_vertex(struct sm1 *s)
{
    struct ir *ir = s->ir;
    ir_value at_location[LOCATION_COUNT] = {0};
    for (uint32_t i = 0; i < s->inputs.count; i++) {
        struct varying *input = &s->inputs.items[i];
        input->location = dx9_location(s, false, input, NULL);
        if (s->t->options->missing_inputs >> input->location & 1)
            continue;
        ir_value *variable = &at_location[input->location];
        if (!*variable)
            *variable = ir_add_variable(ir, &(struct ir_variable){
                                                .storage = IR_STORAGE_INPUT,
                                                .type = (uint8_t)VECTOR,
                                                .slot = input->location,
                                                .name = debug_name(s->t, "v", input->index),
                                            });
        dx9_feed(s, input, ir_load(ir, *variable, 0, 0));
    }
    for (uint32_t i = 0; i < s->outputs.count; i++) {
        const struct varying *output = &s->outputs.items[i];
        if (is(output, SM1_USAGE_COLOR, 0))
            ir_write(ir, &dx9_register_of(s, output)->value, output->mask, ir_float(ir, 1));
    }
}

/* Without a fog factor, the specular colour's alpha serves as one. */
static ir_value unwritten(struct ir *ir, const struct epilogue *epilogue,
                          const struct varying *output)
{
    if (is(output, SM1_USAGE_FOG, 0) && epilogue->colors[1]) {
        const ir_lane lanes[4] = {ir_lane_of(ir, epilogue->colors[1], 3)};
        return ir_gather(ir, lanes, 4, IR_F32);
    }
    return ir_repeated(ir, VECTOR, is(output, SM1_USAGE_COLOR, 0) ? float_to_bits(1) : 0);
}

static ir_value final_value(struct sm1 *s, const struct varying *output)
{
    struct ir *ir = s->ir;
    const ir_lane *held = dx9_register_of(s, output)->value.lanes;
    bool scalar = is(output, SM1_USAGE_PSIZE, 0) || is(output, SM1_USAGE_FOG, 0);
    ir_lane lanes[4];
    for (uint32_t lane = 0; lane < 4; lane++) {
        if (output->mask >> lane & 1)
            lanes[lane] = held[lane];
        else if (scalar && !lane)
            lanes[lane] = held[first_lane(output->mask)];
        else
            lanes[lane] = is(output, SM1_USAGE_COLOR, 0) ? ir_float(ir, 1) << 2 : 0;
    }
    if (output->file == FILE_FOG)
        lanes[0] = ir_lane_of(ir, clamp_fog(ir, ir_gather(ir, lanes, 1, IR_F32)), 0);
    ir_value value = ir_gather(ir, lanes, 4, IR_F32);
    return output->file == FILE_VERTEX_COLOR ? ir_clamp(ir, value, 0, 1) : value;
}

static ir_value store_at(struct sm1 *s, uint32_t location, ir_value value, const char *name)
{
    if (s->t->mapped_outputs || !is_output_wanted(s->t, location))
        return 0;
    ir_value variable = add_output(
        s->t, (struct ir_variable){.type = (uint8_t)VECTOR, .slot = location, .name = name});
    ir_store(s->ir, variable, 0, 0, value);
    return variable;
}

static void record(struct sm1 *s, struct epilogue *epilogue, const struct varying *output,
                   struct stored stored)
{
    dx9_reflect(s, true, output);
    stored.semantic = dx9_semantic_number(output);
    if (s->t->mapped_outputs)
        dx9_hold_mapped(s, output, stored.value);
    if (s->t->options->capture_count)
        *LIST_ADD(s->t->task, epilogue->stored) = stored;
}

static void store_varying(struct sm1 *s, struct epilogue *epilogue, struct varying *output,
                          ir_value value)
{
    const char *name = debug_name(s->t, sm1_usage_name(output->usage), output->usage_index);
    if (is(output, SM1_USAGE_FOG, 0) && has_rule(s->t, DXSPV_VALUE_FOG_SOURCE)) {
        ir_value own = ir_extract(s->ir, value, 0);
        ir_value fog = fog_output(s->t, own, epilogue->unadjusted_position);
        value = ir_concatenate(s->ir, fog, ir_pack(s->ir, value, MASK_XYZW - MASK_X));
    }
    ir_value variable = store_at(s, output->location, value, name);
    if (!variable && !s->t->mapped_outputs)
        output->location = DXSPV_NONE;
    if (output->usage == SM1_USAGE_COLOR && output->usage_index < 2)
        epilogue->colors[output->usage_index] = value;
    record(s, epilogue, output, (struct stored){value, variable});
}

static void store_clip_distances(struct sm1 *s, ir_value position)
{
    uint32_t count = clip_plane_count(s->t);
    if (!count)
        return;
    ir_value variable = add_built_in(s->t, IR_STORAGE_OUTPUT, IR_F32, SpvBuiltInClipDistance);
    ir_variable_of(s->ir, variable)->length = count;
    for (uint32_t plane = 0; plane < count; plane++) {
        ir_value distance = clip_distance(s->t, position, plane);
        ir_store(s->ir, variable, 0, ir_uint(s->ir, plane), distance);
    }
}

static bool may_draw_points(const struct sm1 *s)
{
    return may_be_on(s->t, DXSPV_VALUE_POINTS);
}

/* store_position follows, once the size of a point is known. */
static struct stored prepare_position(struct sm1 *s, ir_value position)
{
    struct ir *ir = s->ir;
    store_clip_distances(s, position);
    ir_value adjusted = position;
    if (has_option(s->t, DXSPV_OPTION_OFFSET_POSITION)) {
        ir_value offset = load_floats(s->t, DXSPV_VALUE_POSITION_OFFSET, 0);
        ir_value w = ir_swizzle(ir, position, 0xf, 2);
        ir_value xy = legacy_mad(s->t, offset, w, ir_first_lanes(ir, position, 2));
        adjusted = ir_concatenate(ir, xy, ir_pack(ir, position, MASK_Z | MASK_W));
    }
    adjusted = adjust_position(s->t, adjusted);
    return (struct stored){adjusted,
                           add_built_in(s->t, IR_STORAGE_OUTPUT, VECTOR, SpvBuiltInPosition)};
}

/* Devices draw a point of size 0 as one of their smallest, so it is moved out of sight. */
static void store_position(struct sm1 *s, const struct epilogue *epilogue)
{
    struct ir *ir = s->ir;
    ir_value position = epilogue->position.value;
    if (may_draw_points(s)) {
        ir_value empty = ir_binary(ir, IR_FAT_LEAST, ir_float(ir, 0), epilogue->point_size);
        empty = ir_binary(ir, IR_AND, load_switch(s->t, DXSPV_VALUE_POINTS), empty);
        const uint32_t far = float_to_bits(FAR_AWAY), away[] = {far, far, far, float_to_bits(1)};
        position = ir_select(ir, empty, ir_constant(ir, VECTOR, away), position);
    }
    *LIST_ADD(s->t->task, ir->invariant_values) = position;
    ir_store(ir, epilogue->position.variable, 0, 0, position);
}

static struct stored store_point_size(struct sm1 *s, struct epilogue *epilogue, ir_value size)
{
    struct ir *ir = s->ir;
    size = limit_point_size(s->t, size);
    epilogue->point_size = size;
    ir_value variable = add_built_in(s->t, IR_STORAGE_OUTPUT, IR_F32, SpvBuiltInPointSize);
    ir_store(ir, variable, 0, 0, size);
    return (struct stored){size, variable};
}

static void store_declared(struct sm1 *s, struct epilogue *epilogue, struct varying *output)
{
    ir_value value = final_value(s, output);
    if (is(output, SM1_USAGE_POSITION, 0)) {
        struct stored position = epilogue->position = prepare_position(s, value);
        if (may_draw_points(s))
            position.variable = 0;
        record(s, epilogue, output, position);
    } else if (is(output, SM1_USAGE_PSIZE, 0)) {
        record(s, epilogue, output, store_point_size(s, epilogue, ir_extract(s->ir, value, 0)));
    } else {
        uint32_t usual = dx9_usual_location(output);
        epilogue->usual_written |= usual <= LOCATION_FOG ? 1U << usual : 0;
        output->location = dx9_location(s, true, output, &epilogue->rare_locations);
        store_varying(s, epilogue, output, value);
    }
}

static struct varying added_output(enum sm1_usage usage, uint32_t index, uint32_t mask)
{
    return (struct varying){.mask = (uint8_t)mask,
                            .usage = (uint8_t)usage,
                            .usage_index = (uint8_t)index,
                            .location = DXSPV_NONE};
}

/* A pixel shader may read what this shader never wrote. */
static void store_unwritten(struct sm1 *s, struct epilogue *epilogue)
{
    struct translation *t = s->t;
    bool fogged = may_fog_by_varying(t);
    uint32_t missing = ~epilogue->usual_written & ((1U << (LOCATION_FOG + fogged)) - 1);
    for (; missing; missing &= missing - 1) {
        uint32_t usual = lowest_bit(missing);
        struct varying output = usual == LOCATION_FOG ? added_output(SM1_USAGE_FOG, 0, MASK_X)
                                : usual < LOCATION_TEXCOORD
                                    ? added_output(SM1_USAGE_COLOR, usual, MASK_XYZW)
                                    : added_output(SM1_USAGE_TEXCOORD, usual - 2, MASK_XYZW);
        output.location = dx9_location(s, true, &output, NULL);
        if (t->mapped_outputs ||
            (!(t->taken_locations >> output.location & 1) && is_output_wanted(t, output.location)))
            store_varying(s, epilogue, &output, unwritten(s->ir, epilogue, &output));
    }

    for (uint32_t i = 0; i < 2 && source_varies(state_source(t, DXSPV_VALUE_FLAT_SHADING)); i++) {
        struct varying color = added_output(SM1_USAGE_COLOR, i, MASK_XYZW);
        ir_value value =
            epilogue->colors[i] ? epilogue->colors[i] : unwritten(s->ir, epilogue, &color);
        store_at(s, LOCATION_FLAT_COLOR + i, value, debug_name(t, "flat", i));
    }
    for (missing = t->options->wanted_outputs & ~t->taken_locations; missing;
         missing &= missing - 1)
        store_at(s, lowest_bit(missing), ir_repeated(s->ir, VECTOR, 0), NULL);
}

static void store_captures(struct sm1 *s, const struct epilogue *epilogue)
{
    for (uint32_t i = 0; i < s->t->options->capture_count; i++) {
        const dxspv_capture *wanted = &s->t->options->captures[i];
        struct capture capture = find_capture(s->t, wanted);
        /* NOLINTNEXTLINE(clang-analyzer-core.NullDereference): each output has its item. */
        struct stored stored = epilogue->stored.items[capture.element];
        if (ir_width(s->ir, stored.value) == 1)
            stored.value = ir_splat(s->ir, stored.value, 4);
        uint32_t mask = ((1U << capture.lane_count) - 1) << capture.first_lane;
        if (s->t->mapped_outputs && !stored.variable) {
            stored.variable = output_holding(s->t, stored.semantic, mask);
            capture.first_lane = 0;
        }
        ir_value variable = add_capture(s->t, wanted, capture, stored.variable, IR_F32);
        if (variable)
            ir_store(s->ir, variable, 0, 0, ir_pack(s->ir, stored.value, mask));
    }
}

/* The fog may need it before its own turn comes. */
static ir_value position_for_fog(struct sm1 *s)
{
    if (!has_rule(s->t, DXSPV_VALUE_FOG_SOURCE))
        return 0;
    for (uint32_t i = 0; i < s->outputs.count; i++) {
        if (is(&s->outputs.items[i], SM1_USAGE_POSITION, 0))
            return final_value(s, &s->outputs.items[i]);
    }
    return ir_repeated(s->ir, VECTOR, 0);
}

void dx9_finish_vertex(struct sm1 *s)
{
    struct epilogue epilogue = {.unadjusted_position = position_for_fog(s)};
    for (uint32_t i = 0; i < s->outputs.count; i++) {
        struct varying *output = &s->outputs.items[i];
        if (!output->implied || dx9_register_of(s, output)->used)
            store_declared(s, &epilogue, output);
    }
    if (!epilogue.position.value)
        epilogue.position = prepare_position(s, ir_repeated(s->ir, VECTOR, 0));
    if (!epilogue.point_size && (may_draw_points(s) || has_point_size_rule(s->t))) {
        struct varying size = added_output(SM1_USAGE_PSIZE, 0, MASK_X);
        record(s, &epilogue, &size,
               store_point_size(s, &epilogue, load_floats(s->t, DXSPV_VALUE_POINT_SIZE, 0)));
    }
    store_position(s, &epilogue);
    store_unwritten(s, &epilogue);
    if (s->t->mapped_outputs)
        dx9_store_mapped(s);
    store_captures(s, &epilogue);
}
