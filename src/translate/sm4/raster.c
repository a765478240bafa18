/* Direct3D 9's fixed function around a later shader, whose varyings it finds by their semantics. */
#include "translate/raster.h"
#include "translate/sm4/sm4.h"

static bool is_named(const struct bank *bank, const struct signature_element *element,
                     const char *semantic)
{
    return element->register_index != DXSPV_NONE && bank->present >> element->register_index & 1 &&
           element->mask && element->type == DXSPV_SCALAR_FLOAT &&
           element->stream == bank->stream && equal_ignoring_case(element->semantic, semantic);
}

/* NULL if there is none. */
static const struct signature_element *find_element(const struct sm4 *s, const struct bank *bank,
                                                    const char *semantic, uint32_t index)
{
    struct signature signature = bank->output ? s->program->outputs : s->program->inputs;
    for (uint32_t i = 0; i < signature.count; i++) {
        const struct signature_element *element = &signature.elements[i];
        if (element->semantic_index == index && is_named(bank, element, semantic))
            return element;
    }
    return NULL;
}

/* Before the rasterizer. */

void dx10_count_clip_planes(struct sm4 *s, struct bank *bank)
{
    if (!s->t->ruled_values || !(1U << s->program->stage & (SM4_IN_VS | SM4_IN_DS | SM4_IN_GS)) ||
        !feeds_rasterizer(s->t->options->output_map))
        return;
    uint32_t own = dx10_count_lanes(bank, SM4_SV_CLIP_DISTANCE, SM4_MAX_VARYINGS, 0) +
                   dx10_count_lanes(bank, SM4_SV_CULL_DISTANCE, SM4_MAX_VARYINGS, 0);
    bank->clip_planes = clip_plane_count(s->t);
    if (bank->clip_planes && own + bank->clip_planes > value_count(DXSPV_VALUE_CLIP_PLANE))
        task_fail(s->t->task, DXSPV_ERROR_INVALID_ARGUMENT,
                  "the shader's %u clip and cull distances leave no room for clip plane %u", own,
                  bank->clip_planes - 1);
}

void dx10_plan_raster(struct sm4 *s, struct bank *bank)
{
    s->raster.fog = find_element(s, bank, "FOG", 0);
    s->raster.specular = find_element(s, bank, "COLOR", 1);
    s->raster.point_size = find_element(s, bank, "PSIZE", 0);
    for (uint32_t i = 0; !s->raster.position && i < bank->sinks.count; i++) {
        if (bank->sinks.items[i].kind == SINK_POSITION)
            s->raster.position = &s->held[bank->sinks.items[i].source];
    }
}

/* The lane counts from the element's own first one. */
static ir_value held_lane(struct sm4 *s, const struct signature_element *element, uint32_t lane)
{
    lane += first_lane(element->mask);
    if (!(element->mask >> lane & 1))
        return ir_float(s->ir, 0);
    return ir_read_lane(s->ir, &s->held[element->register_index], lane, IR_F32);
}

static ir_value held_position(struct sm4 *s)
{
    static const ir_lane none[4];
    return ir_gather(s->ir, s->raster.position ? ir_read(s->ir, s->raster.position) : none, 4,
                     IR_F32);
}

ir_value dx10_clip_distance(struct sm4 *s, uint32_t plane)
{
    return clip_distance(s->t, held_position(s), plane);
}

ir_value dx10_point_size(struct sm4 *s)
{
    if (!has_point_size_rule(s->t))
        return ir_float(s->ir, 1);
    return limit_point_size(s->t, s->raster.point_size
                                      ? held_lane(s, s->raster.point_size, 0)
                                      : load_floats(s->t, DXSPV_VALUE_POINT_SIZE, 0));
}

ir_value dx10_fog_output(struct sm4 *s)
{
    ir_value own = ir_float(s->ir, 0);
    if (s->raster.fog)
        own = held_lane(s, s->raster.fog, 0);
    else if (s->raster.specular && may_fog_by_varying(s->t))
        own = held_lane(s, s->raster.specular, 3);
    return fog_output(s->t, own, held_position(s));
}

void dx10_finish_vertex(struct sm4 *s)
{
    const struct signature_element *fog = s->raster.fog;
    if (fog && has_rule(s->t, DXSPV_VALUE_FOG_SOURCE))
        ir_write(s->ir, &s->held[fog->register_index], 1U << first_lane(fog->mask),
                 dx10_fog_output(s));
}

/* After it. */

static _Noreturn void require_link(struct sm4 *s, const char *what)
{
    task_fail(s->t->task, DXSPV_ERROR_UNSUPPORTED, "%s needs linked stages in this shader", what);
}

static bool is_shaded(const struct sm4 *s, const struct signature_element *input)
{
    return input->semantic_index < 2 && is_named(s->inputs, input, "COLOR");
}

/* A location has one interpolation, and no second one can be agreed on. */
void dx10_flatten_unlinked(struct sm4 *s)
{
    const struct signature inputs = s->program->inputs;
    if (s->t->mapped_inputs || !may_be_on(s->t, DXSPV_VALUE_FLAT_SHADING))
        return;
    for (uint32_t i = 0; i < inputs.count; i++) {
        const struct signature_element *input = &inputs.elements[i];
        if (!is_shaded(s, input))
            continue;
        struct varying *varying = &s->inputs->registers[input->register_index];
        if (source_varies(state_source(s->t, DXSPV_VALUE_FLAT_SHADING)) ||
            varying->located & ~input->mask)
            require_link(s, "flat shading");
        varying->interpolation = SM4_INTERPOLATION_CONSTANT;
    }
}

static void replace_input(struct sm4 *s, const struct signature_element *input, dxspv_value state,
                          const ir_lane replacement[4])
{
    struct ir *ir = s->ir;
    ir_lane *lanes = s->inputs->registers[input->register_index].lanes;
    ir_value is_on = load_switch(s->t, state);
    for (uint32_t left = input->mask; left; left &= left - 1) {
        uint32_t lane = first_lane(left);
        ir_value usual = ir_gather(ir, &lanes[lane], 1, IR_F32);
        ir_value other = ir_gather(ir, &replacement[lane], 1, IR_F32);
        lanes[lane] = ir_lane_of(ir, ir_select(ir, is_on, other, usual), 0);
    }
}

void dx10_start_pixel(struct sm4 *s)
{
    struct translation *t = s->t;
    for (uint32_t i = 0; t->ruled_values && i < s->program->inputs.count; i++) {
        const struct signature_element *input = &s->program->inputs.elements[i];
        ir_lane lanes[4 + 3] = {0};
        if (input->register_index == DXSPV_NONE ||
            !(s->inputs->loaded >> input->register_index & 1))
            continue;
        if (may_be_on(t, DXSPV_VALUE_POINT_SPRITES) && is_named(s->inputs, input, "TEXCOORD")) {
            ir_split(s->ir, sprite_coordinates(t), lanes + first_lane(input->mask));
            replace_input(s, input, DXSPV_VALUE_POINT_SPRITES, lanes);
        } else if (may_be_on(t, DXSPV_VALUE_FLAT_SHADING) && t->mapped_inputs &&
                   is_shaded(s, input)) {
            struct lanes flat = {(uint8_t)input->register_index, input->mask, DXSPV_SCALAR_FLOAT,
                                 SM4_INTERPOLATION_CONSTANT};
            load_mapped(t, t->mapped_inputs, flat, (struct place){0}, lanes);
            replace_input(s, input, DXSPV_VALUE_FLAT_SHADING, lanes);
        }
    }
}

static ir_value fog_input(struct sm4 *s)
{
    const struct signature_element *fog = find_element(s, s->inputs, "FOG", 0);
    ir_lane lanes[4] = {0};
    if (fog) {
        dx10_load_varying(s, s->inputs, fog->register_index, 0, lanes);
        return ir_gather(s->ir, &lanes[first_lane(fog->mask)], 1, IR_F32);
    }
    if (!s->t->mapped_inputs)
        require_link(s, "fog from the vertices");
    struct lanes wanted = {FOG_VARYING, 1, DXSPV_SCALAR_FLOAT, SM4_INTERPOLATION_LINEAR};
    load_mapped(s->t, s->t->mapped_inputs, wanted, (struct place){0}, lanes);
    return ir_gather(s->ir, lanes, 1, IR_F32);
}

void dx10_finish_pixel(struct sm4 *s)
{
    struct ir *ir = s->ir;
    const struct bank *targets = s->outputs[0];
    if (!s->t->ruled_values || !(targets->present & 1) || targets->registers[0].type != IR_F32)
        return;
    ir_value color = ir_gather(ir, ir_read(ir, &s->held[0]), 4, IR_F32);
    test_alpha(s->t, color);
    if (!may_be_on(s->t, DXSPV_VALUE_FOG))
        return;
    ir_value position = ir_load(ir, dx10_built_in(s, s->inputs, SM4_SV_POSITION), 0, 0);
    ir_value varying = may_fog_by_varying(s->t) ? fog_input(s) : 0;
    ir_write(ir, &s->held[0], 0xf, apply_fog(s->t, color, position, varying));
}
