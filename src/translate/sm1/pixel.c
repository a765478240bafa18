/* A pixel shader's inputs and outputs. */
#include "translate/sm1/sm1.h"

#define VECTOR ir_vector(IR_F32, 4)

struct prologue {
    ir_value loaded[LOCATION_COUNT];
    uint32_t rare_locations;
};

ir_value dx9_fragment_position(struct sm1 *s)
{
    if (!s->fragment_position)
        s->fragment_position = add_built_in(s->t, IR_STORAGE_INPUT, VECTOR, SpvBuiltInFragCoord);
    return ir_load(s->ir, s->fragment_position, 0, 0);
}

static ir_value load_location(struct sm1 *s, struct prologue *prologue, const struct varying *input,
                              uint32_t location, uint32_t flags)
{
    struct ir *ir = s->ir;
    if (s->t->mapped_inputs)
        return dx9_load_mapped(s, input, flags);
    if (s->t->options->missing_inputs >> location & 1) {
        bool white = input->usage == SM1_USAGE_COLOR && !input->usage_index;
        return ir_repeated(ir, VECTOR, white ? float_to_bits(1) : 0);
    }
    if (!prologue->loaded[location]) {
        struct ir_variable variable = {
            .storage = IR_STORAGE_INPUT,
            .type = (uint8_t)VECTOR,
            .flags = flags,
            .slot = location,
            .name = debug_name(s->t, sm1_usage_name(input->usage), input->usage_index),
        };
        prologue->loaded[location] = ir_load(ir, ir_add_variable(ir, &variable), 0, 0);
    }
    return prologue->loaded[location];
}

static ir_value load_color(struct sm1 *s, struct prologue *prologue, const struct varying *input)
{
    dxspv_source flat = state_source(s->t, DXSPV_VALUE_FLAT_SHADING);
    bool shaded = input->usage_index < 2;
    bool both = shaded && source_varies(flat);
    bool only_flat = shaded && !both && given_integer(flat);
    ir_value color = load_location(s, prologue, input, input->location,
                                   only_flat ? IR_VARIABLE_FLAT : IR_VARIABLE_CENTROID);
    if (both && !ir_is_constant(s->ir, color)) {
        ir_value first = load_location(s, prologue, input, LOCATION_FLAT_COLOR + input->usage_index,
                                       IR_VARIABLE_FLAT);
        color = ir_select(s->ir, load_flags(s->t, flat, ~0U), first, color);
    }
    return s->program->major < 3 ? ir_clamp(s->ir, color, 0, 1) : color;
}

static ir_value replace_in_sprites(struct sm1 *s, ir_value coordinates)
{
    if (!may_be_on(s->t, DXSPV_VALUE_POINT_SPRITES))
        return coordinates;
    ir_value within_point = sprite_coordinates(s->t);
    return ir_select(s->ir, load_switch(s->t, DXSPV_VALUE_POINT_SPRITES), within_point,
                     coordinates);
}

static ir_value load_input(struct sm1 *s, struct prologue *prologue, struct varying *input)
{
    /* Two registers may share a semantic, and then share its location too. */
    const struct varying *twin = s->inputs.items;
    while (twin != input &&
           (twin->usage != input->usage || twin->usage_index != input->usage_index))
        twin++;
    input->location =
        twin != input ? twin->location : dx9_location(s, false, input, &prologue->rare_locations);

    if (input->usage == SM1_USAGE_COLOR)
        return load_color(s, prologue, input);
    ir_value value = load_location(s, prologue, input, input->location,
                                   input->centroid ? IR_VARIABLE_CENTROID : 0U);
    return input->usage == SM1_USAGE_TEXCOORD ? replace_in_sprites(s, value) : value;
}

static void load_built_ins(struct sm1 *s)
{
    struct ir *ir = s->ir;
    if (s->counts[FILE_PIXEL_POSITION]) {
        ir_value centre = ir_first_lanes(ir, dx9_fragment_position(s), 2);
        if (has_option(s->t, DXSPV_OPTION_OTHER_ORIGIN)) {
            ir_value row = row_from_origin(s->t, ir_extract(ir, centre, 1));
            centre = ir_concatenate(ir, ir_extract(ir, centre, 0), row);
        }
        ir_value corner = ir_assure(ir, ir_with_float(ir, IR_FSUB, centre, 0.5F), IR_FINITE);
        ir_write(ir, &s->files[FILE_PIXEL_POSITION]->value, MASK_XY, corner);
    }
    if (s->counts[FILE_FACE]) {
        ir_value variable = add_built_in(s->t, IR_STORAGE_INPUT, IR_BOOL, SpvBuiltInFrontFacing);
        ir_value front = ir_load(ir, variable, 0, 0);
        ir_value one = ir_float(ir, 1);
        ir_write(ir, &s->files[FILE_FACE]->value, MASK_XYZW,
                 ir_select(ir, front, one, ir_float(ir, -1)));
    }
}

static bool may_fog(const struct sm1 *s)
{
    return (s->program->major < 3 || has_rule(s->t, DXSPV_VALUE_FOG)) &&
           may_be_on(s->t, DXSPV_VALUE_FOG);
}

void dx9_start_pixel(struct sm1 *s)
{
    if (may_fog(s) && may_fog_by_varying(s->t))
        *LIST_ADD(s->t->task, s->inputs) = (struct varying){.mask = MASK_X, .usage = SM1_USAGE_FOG};

    struct prologue prologue = {0};
    for (uint32_t i = 0; i < s->inputs.count; i++) {
        struct varying *input = &s->inputs.items[i];
        ir_value value = load_input(s, &prologue, input);
        if (input->file)
            dx9_feed(s, input, value);
        else
            s->vertex_fog = ir_extract(s->ir, value, 0);
    }
    load_built_ins(s);
}

static void reflect_built_in(struct sm1 *s, enum register_file file, const char *semantic,
                             uint32_t mask)
{
    struct varying input = {.file = (uint8_t)file, .mask = (uint8_t)mask, .location = DXSPV_NONE};
    if (s->counts[file])
        dx9_reflect(s, false, &input)->semantic = semantic;
}

static void store_color(struct sm1 *s, struct varying *output)
{
    ir_value color = dx9_read_register(s, dx9_register_of(s, output), MASK_XYZW);
    if (!output->index) {
        test_alpha(s->t, color);
        if (may_fog(s))
            color = apply_fog(s->t, color, dx9_fragment_position(s), s->vertex_fog);
    }
    uint32_t location = dx9_location(s, true, output, NULL);
    ir_value variable = add_render_target(s->t, location, IR_F32);
    if (!variable)
        return;
    output->location = location;
    ir_store(s->ir, variable, 0, 0, swizzle_for_target(s->t, location, color));
}

void dx9_finish_pixel(struct sm1 *s)
{
    struct ir *ir = s->ir;
    if (s->ps_1_x) {
        s->files[FILE_COLOR]->value = s->files[FILE_TEMP]->value;
        s->files[FILE_COLOR]->used = MASK_XYZW;
    }
    finish_discards(s->t);
    if (!s->files[FILE_COLOR]->used)
        test_alpha(s->t, ir_repeated(ir, VECTOR, 0));

    for (uint32_t i = 0; i < s->outputs.count; i++) {
        struct varying *output = &s->outputs.items[i];
        struct sm1_register *written = dx9_register_of(s, output);
        if (!written->used || output->index >= SM1_RENDER_TARGETS)
            continue;
        if (output->file == FILE_DEPTH) {
            ir_value depth = dx9_read_register(s, written, 1U << first_lane(written->used));
            ir_value variable = add_built_in(s->t, IR_STORAGE_OUTPUT, IR_F32, SpvBuiltInFragDepth);
            ir_store(ir, variable, 0, 0, ir_clamp(ir, depth, 0, 1));
        } else {
            store_color(s, output);
        }
        dx9_reflect(s, true, output);
    }
    reflect_built_in(s, FILE_PIXEL_POSITION, "VPOS", MASK_XY);
    reflect_built_in(s, FILE_FACE, "VFACE", MASK_X);
}
