/* Generates and transforms texture coordinates. */
#include "translate/fixed/fixed.h"

ir_value fixed_transform(struct sm1 *s, ir_value vector, size_t offset)
{
    ir_value product = 0;
    for (uint32_t row = 0; row < ir_width(s->ir, vector); row++) {
        ir_value factors = fixed_constant(s, offset + row * FLOAT_REGISTER_SIZE, 4);
        product = fixed_add_scaled(s->ir, product, factors, ir_extract(s->ir, vector, row));
    }
    return product;
}

/* 2(E.N)N - E */
static ir_value reflection(struct fixed_vertex *v)
{
    struct ir *ir = v->ir;
    ir_value eye = fixed_to_viewer(v);
    ir_value twice = ir_with_float(ir, IR_FMUL, ir_binary(ir, IR_DOT, eye, v->normal), 2);
    return fixed_add_scaled(ir, ir_unary(ir, IR_FNEGATE, eye), v->normal, twice);
}

/* Where a mirrored ball, seen along z, has the normal that gives this reflection. */
static ir_value sphere_map(struct fixed_vertex *v)
{
    struct ir *ir = v->ir;
    ir_value reflected = reflection(v);
    ir_value z = ir_with_float(ir, IR_FSUB, ir_extract(ir, reflected, 2), 1);
    ir_value normal = fixed_normalize(ir, ir_concatenate(ir, ir_first_lanes(ir, reflected, 2), z));
    ir_value xy = ir_first_lanes(ir, normal, 2);
    ir_value half = ir_floats(ir, xy, 0.5F);
    return ir_mad(ir, xy, half, half);
}

static ir_value source(struct fixed_vertex *v, const struct coordinates_key *key)
{
    switch (key->source) {
    case TCI_CAMERASPACENORMAL: return v->normal;
    case TCI_CAMERASPACEPOSITION: return v->position;
    case TCI_CAMERASPACEREFLECTIONVECTOR: return reflection(v);
    case TCI_SPHEREMAP: return sphere_map(v);
    default: return ir_first_lanes(v->ir, fixed_input(v, SM1_USAGE_TEXCOORD, key->set), key->width);
    }
}

ir_value fixed_coordinates(struct fixed_vertex *v, uint32_t stage)
{
    struct ir *ir = v->ir;
    const struct coordinates_key *key = &v->key->coordinates[stage];
    ir_value one = ir_float(ir, 1);
    ir_value value = source(v, key);
    if (key->transformed) {
        /* The 1 follows the last coordinate, so the third row translates two of them. */
        if (ir_width(ir, value) < 4)
            value = ir_concatenate(ir, value, one);
        value = fixed_transform(v->s, value, v->layout.texture_matrices[stage]);
        value = ir_first_lanes(ir, value, key->transformed);
    }

    ir_lane lanes[4] = {0};
    if (v->key->flags & VERTEX_PRETRANSFORMED)
        lanes[3] = ir_lane_of(ir, one, 0);
    for (uint32_t lane = 0; lane < ir_width(ir, value); lane++)
        lanes[lane] = ir_lane_of(ir, value, lane);
    if (key->divisor && key->divisor <= ir_width(ir, value))
        lanes[3] = lanes[key->divisor - 1];
    return ir_gather(ir, lanes, 4, IR_F32);
}
