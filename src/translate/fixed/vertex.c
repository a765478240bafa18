/* The vertex pipeline: positions, blending, fog and point sizes. */
#include "translate/fixed/fixed.h"

#include <float.h>

#define COMMON(field) FIXED_FIELD(v->s, 0, struct common_constants, field)
#define LOG2_OF_E 1.44269504F
#define SWIZZLE_ZYXW 0xc6
#define WORLD_REGISTERS ((uint32_t)(sizeof(struct world_constants) / FLOAT_REGISTER_SIZE))

static bool has(const struct fixed_vertex *v, enum sm1_usage usage, uint32_t index)
{
    return fixed_has_input(v->key, usage, index);
}

ir_value fixed_input(struct fixed_vertex *v, enum sm1_usage usage, uint32_t index)
{
    if (!has(v, usage, index))
        return ir_repeated(v->ir, ir_vector(IR_F32, 4), 0);
    struct sm1_register *input =
        &v->s->files[FILE_INPUT][fixed_input_register(v->key, usage, index)];
    input->used = MASK_XYZW;
    return dx9_read_register(v->s, input, MASK_XYZW);
}

static bool is_passed_on(const struct vertex_key *key, struct semantic input)
{
    bool built_in = input.usage == SM1_USAGE_POSITION || input.usage == SM1_USAGE_POSITIONT ||
                    input.usage == SM1_USAGE_PSIZE;
    return key->flags & VERTEX_PASSES_INPUTS && (!built_in || input.index);
}

static void declare_varyings(struct sm1 *s, const struct vertex_key *key)
{
    for (uint8_t i = 0; i < key->input_count; i++) {
        struct varying varying = {FILE_INPUT,
                                  i,
                                  MASK_XYZW,
                                  key->inputs[i].usage,
                                  key->inputs[i].index,
                                  .location = DXSPV_NONE};
        dx9_add_varying(s, &varying);
        varying.file = FILE_OUTPUT;
        if (is_passed_on(key, key->inputs[i]))
            dx9_add_varying(s, &varying);
    }
}

static ir_value unproject(struct fixed_vertex *v)
{
    struct ir *ir = v->ir;
    ir_value screen = fixed_input(v, SM1_USAGE_POSITIONT, 0);
    ir_value scale = COMMON(screen_scale);
    ir_value offset = COMMON(screen_offset);
    ir_value xy = ir_mad(ir, ir_first_lanes(ir, screen, 2), scale, offset);
    ir_value xyz = ir_concatenate(ir, xy, ir_extract(ir, screen, 2));

    /* Games leave rhw at 0 where they want no perspective. */
    ir_value rhw = ir_extract(ir, screen, 3);
    ir_value one = ir_float(ir, 1);
    ir_value unset = ir_with_float(ir, IR_FLESS, ir_unary(ir, IR_FABS, rhw), FLT_MIN);
    ir_value w = ir_binary(ir, IR_FDIV, one, ir_select(ir, unset, one, rhw));
    return ir_concatenate(ir, fixed_scale(ir, xyz, w), w);
}

static ir_value tweened(struct fixed_vertex *v, enum sm1_usage usage)
{
    ir_value first = fixed_input(v, usage, 0);
    if (!has(v, usage, 1))
        return first;
    ir_value share = ir_splat(v->ir, COMMON(tween), 4);
    return fixed_mix(v->ir, share, fixed_input(v, usage, 1), first);
}

/* The first register of each of the four matrices. */
static ir_value world_registers(struct fixed_vertex *v)
{
    struct ir *ir = v->ir;
    ir_value indices = ir_constant(ir, ir_vector(IR_U32, 4), (const uint32_t[]){0, 1, 2, 3});
    if (has(v, SM1_USAGE_BLENDINDICES, 0)) {
        ir_value given = fixed_input(v, SM1_USAGE_BLENDINDICES, 0);
        if (v->key->color_indices)
            given = ir_with_float(ir, IR_FMUL, ir_swizzle(ir, given, SWIZZLE_ZYXW, 4), 255);
        given = ir_clamp(ir, ir_unary(ir, IR_ROUND_EVEN, given), 0, DXSPV_FIXED_WORLDS);
        indices = ir_unary(ir, IR_FLOAT_TO_UINT, given);
    }
    return ir_with_uint(ir, IR_IADD, ir_with_uint(ir, IR_IMUL, indices, WORLD_REGISTERS),
                        (uint32_t)(v->layout.worlds / FLOAT_REGISTER_SIZE));
}

/* `field` is where the matrix, which is as wide as the vector, lies in its world's constants. */
static ir_value blend(struct fixed_vertex *v, ir_value vector, size_t field)
{
    struct ir *ir = v->ir;
    uint32_t width = ir_width(ir, vector);
    ir_value registers = world_registers(v);
    ir_value weights = fixed_input(v, SM1_USAGE_BLENDWEIGHT, 0);
    ir_value rest = ir_float(ir, 1);
    ir_value sum = 0;
    for (uint32_t i = 0; i <= v->key->weight_count; i++) {
        ir_value product = 0;
        for (uint32_t row = 0; row < width; row++) {
            ir_value index = ir_with_uint(ir, IR_IADD, ir_extract(ir, registers, i),
                                          (uint32_t)(field / FLOAT_REGISTER_SIZE) + row);
            ir_value factors = ir_is_constant(ir, index) ? dx9_float(v->s, ir_bits(ir, index, 0))
                                                         : dx9_float_at(v->s, index);
            factors = ir_first_lanes(ir, factors, width);
            product = fixed_add_scaled(ir, product, factors, ir_extract(ir, vector, row));
        }
        if (!v->key->weight_count)
            return product;
        ir_value weight = i < v->key->weight_count ? ir_extract(ir, weights, i) : rest;
        rest = ir_binary(ir, IR_FSUB, rest, weight);
        sum = fixed_add_scaled(ir, sum, product, weight);
    }
    return sum;
}

static ir_value project(struct fixed_vertex *v)
{
    struct ir *ir = v->ir;
    ir_value position = ir_first_lanes(ir, tweened(v, SM1_USAGE_POSITION), 3);
    position = ir_concatenate(ir, position, ir_float(ir, 1));
    position = blend(v, position, offsetof(struct world_constants, positions));
    v->position = ir_first_lanes(ir, position, 3);
    if (has(v, SM1_USAGE_NORMAL, 0)) {
        ir_value normal = ir_first_lanes(ir, tweened(v, SM1_USAGE_NORMAL), 3);
        normal = blend(v, normal, offsetof(struct world_constants, normals));
        v->normal = v->key->flags & VERTEX_UNIT_NORMALS ? fixed_normalize(ir, normal) : normal;
    }
    return fixed_transform(v->s, position, offsetof(struct common_constants, projection));
}

static ir_value given_fog(struct fixed_vertex *v)
{
    if (has(v, SM1_USAGE_FOG, 0))
        return ir_extract(v->ir, fixed_input(v, SM1_USAGE_FOG, 0), 0);
    if (has(v, SM1_USAGE_COLOR, 1))
        return ir_extract(v->ir, fixed_input(v, SM1_USAGE_COLOR, 1), 3);
    return ir_float(v->ir, 1);
}

static ir_value computed_fog(struct fixed_vertex *v)
{
    struct ir *ir = v->ir;
    ir_value distance = v->key->flags & VERTEX_RANGE_FOG
                            ? fixed_length(ir, v->position)
                            : ir_unary(ir, IR_FABS, ir_extract(ir, v->position, 2));
    if (v->key->fog == DXSPV_FOG_LINEAR) {
        ir_value left = ir_binary(ir, IR_FSUB, COMMON(fog_end), distance);
        return ir_binary(ir, IR_FMUL, left, COMMON(fog_scale));
    }
    ir_value thickness = ir_binary(ir, IR_FMUL, distance, COMMON(fog_density));
    if (v->key->fog == DXSPV_FOG_EXP2)
        thickness = ir_binary(ir, IR_FMUL, thickness, thickness);
    return ir_unary(ir, IR_EXP2, ir_with_float(ir, IR_FMUL, thickness, -LOG2_OF_E));
}

static ir_value point_size(struct fixed_vertex *v)
{
    struct ir *ir = v->ir;
    ir_value size = has(v, SM1_USAGE_PSIZE, 0)
                        ? ir_extract(ir, fixed_input(v, SM1_USAGE_PSIZE, 0), 0)
                        : load_floats(v->s->t, DXSPV_VALUE_POINT_SIZE, 0);
    if (!(v->key->flags & VERTEX_SCALED_POINTS))
        return size;
    ir_value distance = fixed_length(ir, v->position);
    ir_value attenuation = fixed_attenuation(ir, COMMON(point_scale), distance);
    size = ir_binary(ir, IR_FMUL, size, COMMON(viewport_height));
    return ir_binary(ir, IR_FMUL, size, ir_unary(ir, IR_INVERSE_SQRT, attenuation));
}

/* What is not written here has the default of an unwritten varying. */
static void write_varyings(struct fixed_vertex *v)
{
    const struct vertex_key *key = v->key;
    for (uint32_t i = 0; i < 2; i++) {
        if (has(v, SM1_USAGE_COLOR, i))
            fixed_write(v->s, FILE_VERTEX_COLOR, i, fixed_input(v, SM1_USAGE_COLOR, i));
    }
    if (key->flags & VERTEX_LIT)
        fixed_light(v);
    if (key->fog)
        fixed_write(v->s, FILE_FOG, 0,
                    key->fog == DXSPV_FOG_VERTEX ? given_fog(v) : computed_fog(v));
    for (uint32_t i = 0; i < DXSPV_FIXED_STAGES; i++) {
        if (key->coordinates[i].width)
            fixed_write(v->s, FILE_VERTEX_TEXCOORD, i, fixed_coordinates(v, i));
    }
}

void fixed_translate_vertex(struct sm1 *s, const struct vertex_key *key)
{
    ir_value zero = ir_repeated(s->ir, ir_vector(IR_F32, 3), 0);
    struct fixed_vertex v = {s, s->ir, key, fixed_vertex_layout(key), zero, zero};
    s->float_count = s->counts[FILE_FLOAT];
    declare_varyings(s, key);
    dx9_start(s);

    fixed_write(s, FILE_POSITION, 0,
                key->flags & VERTEX_PRETRANSFORMED ? unproject(&v) : project(&v));
    if (has(&v, SM1_USAGE_PSIZE, 0) || key->flags & VERTEX_SCALED_POINTS)
        fixed_write(s, FILE_POINT_SIZE, 0, point_size(&v));
    if (!(key->flags & VERTEX_PASSES_INPUTS))
        write_varyings(&v);
    for (uint32_t i = 0; i < key->input_count; i++) {
        struct semantic input = key->inputs[i];
        if (is_passed_on(key, input))
            fixed_write(s, FILE_OUTPUT, i, fixed_input(&v, input.usage, input.index));
    }
}
