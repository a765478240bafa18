#include "translate/raster.h"

#include "translate/guards.h"

#define LOG2_OF_E 1.44269504F
#define D3D9_CLIP_PLANES COUNT_OF(((dxspv_d3d9_vertex_uniforms *)0)->clip_planes)

static ir_value choose(struct ir *ir, ir_value state, uint32_t setting, ir_value if_so,
                       ir_value otherwise)
{
    return ir_select(ir, ir_with_uint(ir, IR_IEQUAL, state, setting), if_so, otherwise);
}

static bool may_clip_by(const struct translation *t, uint32_t plane)
{
    dxspv_source mask = state_source(t, DXSPV_VALUE_CLIP_PLANE_MASK);
    return (source_varies(mask) || given_integer(mask) >> plane & 1) &&
           ((t->program->major < 4 && plane < D3D9_CLIP_PLANES) ||
            ruled_source(t, DXSPV_VALUE_CLIP_PLANE, plane));
}

uint32_t clip_plane_count(const struct translation *t)
{
    if (!may_be_on(t, DXSPV_VALUE_CLIP_PLANE_MASK))
        return 0;
    uint32_t count = value_count(DXSPV_VALUE_CLIP_PLANE);
    while (count && !may_clip_by(t, count - 1))
        count--;
    return count;
}

ir_value clip_distance(struct translation *t, ir_value position, uint32_t plane)
{
    struct ir *ir = &t->ir;
    if (!may_clip_by(t, plane))
        return ir_float(ir, 0);
    ir_value equation = load_floats(t, DXSPV_VALUE_CLIP_PLANE, plane);
    ir_value enabled = load_flags(t, state_source(t, DXSPV_VALUE_CLIP_PLANE_MASK), 1U << plane);
    ir_value distance = legacy_dot(t, position, equation);
    return ir_select(ir, enabled, distance, ir_float(ir, 0));
}

static ir_value limit_by(struct translation *t, ir_value size, enum ir_op op, dxspv_value limit)
{
    bool is_ruled = has_rule(t, limit);
    if (!is_ruled && (t->program->major >= 4 || !may_be_on(t, DXSPV_VALUE_POINTS)))
        return size;
    ir_value limited = ir_binary(&t->ir, op, size, load_floats(t, limit, 0));
    return is_ruled ? limited
                    : ir_select(&t->ir, load_switch(t, DXSPV_VALUE_POINTS), limited, size);
}

ir_value limit_point_size(struct translation *t, ir_value size)
{
    size = limit_by(t, size, IR_FMAX, DXSPV_VALUE_POINT_SIZE_MIN);
    return limit_by(t, size, IR_FMIN, DXSPV_VALUE_POINT_SIZE_MAX);
}

bool may_fog_by_varying(const struct translation *t)
{
    dxspv_source mode = state_source(t, DXSPV_VALUE_FOG);
    if (source_varies(mode) || given_integer(mode) == DXSPV_FOG_VERTEX)
        return true;
    const dxspv_source *source = ruled_source(t, DXSPV_VALUE_FOG_SOURCE, 0);
    return source &&
           (source_varies(*source) || given_integer(*source) >= DXSPV_FOG_SOURCE_OUTPUT) &&
           (given_integer(mode) || t->program->stage != DXSPV_STAGE_PIXEL);
}

ir_value fog_output(struct translation *t, ir_value own, ir_value position)
{
    struct ir *ir = &t->ir;
    if (!has_rule(t, DXSPV_VALUE_FOG_SOURCE))
        return own;
    ir_value source = load_state(t, DXSPV_VALUE_FOG_SOURCE);
    own = choose(ir, source, DXSPV_FOG_SOURCE_POSITION_Z, ir_extract(ir, position, 2), own);
    return choose(ir, source, DXSPV_FOG_SOURCE_POSITION_W, ir_extract(ir, position, 3), own);
}

ir_value row_from_origin(struct translation *t, ir_value y)
{
    if (!has_option(t, DXSPV_OPTION_OTHER_ORIGIN) || targets_opengl(t))
        return y;
    if (!has_rule(t, DXSPV_VALUE_TARGET_HEIGHT))
        task_fail(t->task, DXSPV_ERROR_INVALID_ARGUMENT,
                  "on Vulkan, the other origin needs a rule for the target's height");
    return ir_binary(&t->ir, IR_FSUB, load_floats(t, DXSPV_VALUE_TARGET_HEIGHT, 0), y);
}

ir_value sprite_coordinates(struct translation *t)
{
    struct ir *ir = &t->ir;
    ir_type pair = ir_vector(IR_F32, 2);
    if (!t->point_coordinates)
        t->point_coordinates = add_built_in(t, IR_STORAGE_INPUT, pair, SpvBuiltInPointCoord);
    ir_value coordinates = ir_load(ir, t->point_coordinates, 0, 0);
    return ir_concatenate(ir, coordinates, ir_repeated(ir, pair, 0));
}

ir_value clamp_fog(struct ir *ir, ir_value factor)
{
    return ir_with_float(ir, IR_FMAX, ir_with_float(ir, IR_FMIN, factor, 1), 0);
}

static ir_value fog_distance(struct translation *t, ir_value position, ir_value varying)
{
    struct ir *ir = &t->ir;
    ir_value one = ir_float(ir, 1);
    ir_value w = ir_binary(ir, IR_FDIV, one, ir_extract(ir, position, 3));
    ir_value uses_w = load_switch(t, DXSPV_VALUE_FOG_SOURCE);
    ir_value distance = ir_select(ir, uses_w, w, ir_extract(ir, position, 2));
    if (!varying || !has_rule(t, DXSPV_VALUE_FOG_SOURCE))
        return distance;
    ir_value source = load_state(t, DXSPV_VALUE_FOG_SOURCE);
    return ir_select(ir, ir_with_uint(ir, IR_ULESS, source, DXSPV_FOG_SOURCE_OUTPUT), distance,
                     varying);
}

static ir_value linear_fog(struct translation *t, ir_value distance)
{
    struct ir *ir = &t->ir;
    ir_value end = load_floats(t, DXSPV_VALUE_FOG_END, 0);
    ir_value left = ir_binary(ir, IR_FSUB, end, distance);
    if (has_rule(t, DXSPV_VALUE_FOG_SCALE))
        return ir_binary(ir, IR_FMUL, left, load_floats(t, DXSPV_VALUE_FOG_SCALE, 0));
    ir_value range = ir_binary(ir, IR_FSUB, end, load_floats(t, DXSPV_VALUE_FOG_START, 0));
    return ir_binary(ir, IR_FDIV, left, range);
}

static ir_value exponential_fog(struct translation *t, ir_value distance, ir_value mode)
{
    struct ir *ir = &t->ir;
    bool is_scaled = has_rule(t, DXSPV_VALUE_FOG_SCALE) && !has_rule(t, DXSPV_VALUE_FOG_DENSITY);
    ir_value rate = load_floats(t, is_scaled ? DXSPV_VALUE_FOG_SCALE : DXSPV_VALUE_FOG_DENSITY, 0);
    ir_value thickness = ir_binary(ir, IR_FMUL, distance, rate);
    thickness =
        choose(ir, mode, DXSPV_FOG_EXP2, ir_binary(ir, IR_FMUL, thickness, thickness), thickness);
    return ir_unary(ir, IR_EXP2,
                    ir_with_float(ir, IR_FMUL, thickness, is_scaled ? -1 : -LOG2_OF_E));
}

ir_value apply_fog(struct translation *t, ir_value color, ir_value position, ir_value varying)
{
    struct ir *ir = &t->ir;
    ir_value mode = load_state(t, DXSPV_VALUE_FOG);
    ir_value distance = fog_distance(t, position, varying);
    ir_value factor = linear_fog(t, distance);
    factor = choose(ir, mode, DXSPV_FOG_LINEAR, factor, exponential_fog(t, distance, mode));
    if (varying)
        factor = choose(ir, mode, DXSPV_FOG_VERTEX, varying, factor);

    /* In this form a factor of 0 or 1 gives exactly one of the colours. */
    ir_value clear = ir_splat(ir, clamp_fog(ir, factor), 3);
    ir_value foggy = ir_binary(ir, IR_FSUB, ir_floats(ir, clear, 1), clear);
    ir_value fog = ir_binary(ir, IR_FMUL, foggy, load_floats(t, DXSPV_VALUE_FOG_COLOR, 0));
    ir_value fogged = legacy_mad(t, clear, ir_first_lanes(ir, color, 3), fog);
    return choose(ir, mode, DXSPV_FOG_OFF, color,
                  ir_concatenate(ir, fogged, ir_extract(ir, color, 3)));
}

static ir_value quantise(struct ir *ir, ir_value precision, ir_value values)
{
    ir_value normalised = ir_with_uint(ir, IR_ULESS, precision, DXSPV_ALPHA_15_BIT);
    ir_value bounded = ir_select(ir, normalised, ir_clamp(ir, values, 0, 1), values);
    ir_value scale = ir_floats(ir, values, 32767);
    scale = choose(ir, precision, DXSPV_ALPHA_10_BIT, ir_floats(ir, values, 1023), scale);
    scale = choose(ir, precision, DXSPV_ALPHA_8_BIT, ir_floats(ir, values, 255), scale);
    ir_value rounded = ir_unary(ir, IR_ROUND_EVEN, ir_binary(ir, IR_FMUL, bounded, scale));
    return choose(ir, precision, DXSPV_ALPHA_UNROUNDED, values, rounded);
}

void test_alpha(struct translation *t, ir_value color)
{
    static const struct {
        uint8_t op;
        bool is_reversed;
    } comparisons[] = {
        [DXSPV_ALPHA_TEST_LESS] = {IR_FLESS},
        [DXSPV_ALPHA_TEST_EQUAL] = {IR_FEQUAL},
        [DXSPV_ALPHA_TEST_LESS_EQUAL] = {IR_FAT_LEAST, true},
        [DXSPV_ALPHA_TEST_GREATER] = {IR_FLESS, true},
        [DXSPV_ALPHA_TEST_NOT_EQUAL] = {IR_FNOT_EQUAL},
        [DXSPV_ALPHA_TEST_GREATER_EQUAL] = {IR_FAT_LEAST},
    };
    struct ir *ir = &t->ir;
    if (!may_be_on(t, DXSPV_VALUE_ALPHA_TEST))
        return;

    ir_value test = load_state(t, DXSPV_VALUE_ALPHA_TEST);
    ir_value precision = load_state(t, DXSPV_VALUE_ALPHA_PRECISION);
    ir_value alpha = ir_extract(ir, color, 3);
    ir_value pair = ir_concatenate(ir, alpha, load_floats(t, DXSPV_VALUE_ALPHA_REFERENCE, 0));
    pair = quantise(ir, precision, pair);
    ir_value sides[2];
    for (uint32_t i = 0; i < 2; i++)
        sides[i] = ir_extract(ir, pair, i);

    ir_value passes = ir_with_uint(ir, IR_INOT_EQUAL, test, DXSPV_ALPHA_TEST_NEVER);
    for (uint32_t setting = DXSPV_ALPHA_TEST_LESS; setting < COUNT_OF(comparisons); setting++) {
        bool left = comparisons[setting].is_reversed;
        ir_value holds = ir_binary(ir, comparisons[setting].op, sides[left], sides[!left]);
        passes = choose(ir, test, setting, holds, passes);
    }
    discard_if(t, ir_unary(ir, IR_NOT, passes), false);
}
