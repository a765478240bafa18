#include "translate/values.h"

/* clang-format off */
#define STATE(field, group) 1, 0, offsetof(dxspv_d3d9_state, field), DXSPV_SPECIALIZE_##group
#define VERTEX(field, floats) 1, floats, offsetof(dxspv_d3d9_vertex_uniforms, field)
#define PIXEL(field, floats) 1, floats, offsetof(dxspv_d3d9_pixel_uniforms, field)
#define BUMP(field, floats) \
    8, floats, offsetof(dxspv_d3d9_pixel_uniforms, bump[0].field), .stride = sizeof(dxspv_d3d9_bump)

/* With the place that each has in <dxspv/d3d9.h>. */
static const struct {
    uint16_t count, floats;
    uint16_t offset, group, stride;
    uint16_t last; /* of an enumeration or a mask; 0 if any word will do */
} values[] = {
    [DXSPV_VALUE_SAMPLE_COUNT]     = {1},
    [DXSPV_VALUE_OUTPUT_SWIZZLE]   = {8},
    [DXSPV_VALUE_TARGET_HEIGHT]    = {1, 1},
    [DXSPV_VALUE_CLIP_PLANE_MASK]  = {STATE(clip_planes, CLIP_PLANES), .last = 0xff},
    [DXSPV_VALUE_CLIP_PLANE]       = {8, 4, offsetof(dxspv_d3d9_vertex_uniforms, clip_planes),
                                      .stride = REGISTER_SIZE},
    [DXSPV_VALUE_POINT_SIZE]       = {VERTEX(point_size, 1)},
    [DXSPV_VALUE_POINT_SIZE_MIN]   = {VERTEX(point_size_min, 1)},
    [DXSPV_VALUE_POINT_SIZE_MAX]   = {VERTEX(point_size_max, 1)},
    [DXSPV_VALUE_POINT_SPRITES]    = {STATE(point_sprites, POINTS)},
    [DXSPV_VALUE_FLAT_SHADING]     = {STATE(flat_shading, FLAT_SHADING)},
    [DXSPV_VALUE_ALPHA_TEST]       = {STATE(alpha_test, ALPHA_TEST),
                                      .last = DXSPV_ALPHA_TEST_ALWAYS},
    [DXSPV_VALUE_ALPHA_PRECISION]  = {STATE(alpha_precision, ALPHA_TEST),
                                      .last = DXSPV_ALPHA_UNROUNDED},
    [DXSPV_VALUE_ALPHA_REFERENCE]  = {PIXEL(alpha_reference, 1)},
    [DXSPV_VALUE_FOG]              = {STATE(fog, FOG), .last = DXSPV_FOG_VERTEX},
    [DXSPV_VALUE_FOG_SOURCE]       = {STATE(fog_uses_w, FOG), .last = DXSPV_FOG_SOURCE_POSITION_W},
    [DXSPV_VALUE_FOG_COLOR]        = {PIXEL(fog_color, 3)},
    [DXSPV_VALUE_FOG_START]        = {PIXEL(fog_start, 1)},
    [DXSPV_VALUE_FOG_END]          = {PIXEL(fog_end, 1)},
    [DXSPV_VALUE_FOG_DENSITY]      = {PIXEL(fog_density, 1)},
    [DXSPV_VALUE_FOG_SCALE]        = {1, 1},
    [DXSPV_VALUE_POINTS]           = {STATE(points, POINTS)},
    [DXSPV_VALUE_POSITION_OFFSET]  = {VERTEX(position_offset, 2)},
    [DXSPV_VALUE_SAMPLER_STATE]    = {16},
    [DXSPV_VALUE_BUMP_MATRIX]      = {BUMP(m00, 4)},
    [DXSPV_VALUE_LUMINANCE_SCALE]  = {BUMP(luminance_scale, 1)},
    [DXSPV_VALUE_LUMINANCE_OFFSET] = {BUMP(luminance_offset, 1)},
    [DXSPV_VALUE_BOOLEAN]          = {2048},
};
/* clang-format on */

_Static_assert(COUNT_OF(values) <= 32, "ruled_values has a bit for each");

uint32_t value_count(dxspv_value value)
{
    return (uint32_t)value < COUNT_OF(values) ? values[value].count : 0;
}

bool value_admits(dxspv_value value, uint32_t word)
{
    return !values[value].last || word <= values[value].last;
}

void start_values(struct translation *t)
{
    for (uint32_t i = 0; i < t->options->value_rule_count; i++)
        t->ruled_values |= 1U << t->options->value_rules[i].value;
}

const dxspv_source *ruled_source(const struct translation *t, dxspv_value value, uint32_t index)
{
    for (uint32_t i = 0; has_rule(t, value) && i < t->options->value_rule_count; i++) {
        const dxspv_value_rule *rule = &t->options->value_rules[i];
        if (rule->value == value && rule->index == index)
            return &rule->source;
    }
    return NULL;
}

/* The state is also the specialization data: its nth word has id n. */
static dxspv_source d3d9_source(const struct translation *t, size_t offset, uint32_t group)
{
    dxspv_source source = {.id = (uint32_t)(offset / sizeof(uint32_t))};
    if (t->program->major >= 4)
        return source;
    memcpy(source.bits, (const char *)&t->options->d3d9_state + offset, sizeof(uint32_t));
    if (t->options->d3d9_specialize & group)
        source.kind = DXSPV_SOURCE_SPECIALIZATION;
    return source;
}

dxspv_source state_source(const struct translation *t, dxspv_value value)
{
    return has_rule(t, value) ? *ruled_source(t, value, 0)
                              : d3d9_source(t, values[value].offset, values[value].group);
}

dxspv_source sampler_source(const struct translation *t, uint32_t sampler, uint32_t group)
{
    const dxspv_source *ruled = ruled_source(t, DXSPV_VALUE_SAMPLER_STATE, sampler);
    size_t first = t->program->stage == DXSPV_STAGE_PIXEL
                       ? offsetof(dxspv_d3d9_state, pixel_samplers)
                       : offsetof(dxspv_d3d9_state, vertex_samplers);
    return ruled ? *ruled : d3d9_source(t, first + sampler * sizeof(uint32_t), group);
}

static ir_value specialization_constant(struct translation *t, uint32_t id, uint32_t default_bits)
{
    for (uint32_t i = 0; i < t->specializations.count; i++) {
        if (t->specializations.items[i].id == id)
            return t->specializations.items[i].value;
    }
    ir_value value = ir_specialized(&t->ir, id, default_bits);
    *LIST_ADD(t->task, t->specializations) = (struct specialization){id, value};
    return value;
}

/* OpenGL links stages only if their blocks at one binding are alike, so each has all the values. */
static void reach_every_value(struct translation *t, const struct constant_buffer *buffer,
                              uint32_t binding)
{
    for (uint32_t i = 0; i < t->options->value_rule_count; i++) {
        const dxspv_value_rule *rule = &t->options->value_rules[i];
        uint32_t last = rule->source.offset + max_u32(values[rule->value].floats, 1) * 4 - 1;
        if (rule->source.kind == DXSPV_SOURCE_UNIFORM_BUFFER && rule->source.binding == binding)
            reach_registers(t, buffer, last / REGISTER_SIZE + 1);
    }
}

static ir_lane load_word(struct translation *t, const dxspv_source *source, uint32_t word)
{
    struct ir *ir = &t->ir;
    uint32_t offset = source->offset + word * 4;
    struct constant_buffer buffer;
    switch (source->kind) {
    case DXSPV_SOURCE_SPECIALIZATION:
        return ir_lane_of(ir, specialization_constant(t, source->id + word, source->bits[word]), 0);
    case DXSPV_SOURCE_UNIFORM_BUFFER:
        buffer = value_buffer(t, source->set, source->binding);
        if (targets_opengl(t))
            reach_every_value(t, &buffer, source->binding);
        return ir_lane_of(ir, load_constant(t, &buffer, 0, offset / REGISTER_SIZE), offset / 4 % 4);
    case DXSPV_SOURCE_PUSH_CONSTANTS:
        buffer = value_buffer(t, DXSPV_SET_PUSH_CONSTANTS, offset);
        return ir_lane_of(ir, load_constant(t, &buffer, 0, 0), 0);
    default: return ir_lane_of(ir, ir_uint(ir, source->bits[word]), 0);
    }
}

ir_value load_integer(struct translation *t, dxspv_source source)
{
    struct ir *ir = &t->ir;
    if (!source_varies(source))
        return ir_uint(ir, given_integer(source));
    ir_lane lane = load_word(t, &source, 0);
    ir_value word = ir_gather(ir, &lane, 1, IR_U32);
    if (source.first_bit)
        word = ir_with_uint(ir, IR_USHIFT_RIGHT, word, source.first_bit);
    return source.bit_count ? ir_with_uint(ir, IR_BIT_AND, word, field_mask(source)) : word;
}

ir_value load_flags(struct translation *t, dxspv_source source, uint32_t bits)
{
    struct ir *ir = &t->ir;
    if (!source_varies(source))
        return ir_bool(ir, given_integer(source) & bits);
    return ir_cast(ir, ir_with_uint(ir, IR_BIT_AND, load_integer(t, source), bits), IR_BOOL);
}

static ir_value load_uniforms(struct translation *t, uint32_t offset, uint32_t width)
{
    if (!t->uniforms.variable) {
        dxspv_binding binding = constants_binding(DXSPV_BINDING_D3D9_UNIFORMS);
        declare_constant_buffer(t, &t->uniforms, &binding, IR_F32);
    }
    ir_value whole = load_constant(t, &t->uniforms, 0, offset / REGISTER_SIZE);
    return ir_pack(&t->ir, whole, ((1U << width) - 1) << offset / 4 % 4);
}

ir_value load_floats(struct translation *t, dxspv_value value, uint32_t index)
{
    uint32_t width = values[value].floats;
    const dxspv_source *source = ruled_source(t, value, index);
    if (!source && t->program->major < 4)
        return load_uniforms(t, values[value].offset + index * values[value].stride, width);
    if (!source && value == DXSPV_VALUE_POINT_SIZE)
        return ir_float(&t->ir, 1);
    ir_lane lanes[4] = {0};
    for (uint32_t i = 0; source && i < width; i++)
        lanes[i] = load_word(t, source, i);
    return ir_gather(&t->ir, lanes, width, IR_F32);
}
