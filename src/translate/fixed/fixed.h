/* What fixed function means. It is written as the body of a Direct3D 9 shader, between the same
 * prologue and epilogue, which give it varyings, fog, the alpha test, points and clip planes. */
#ifndef DXSPV_TRANSLATE_FIXED_FIXED_H
#define DXSPV_TRANSLATE_FIXED_FIXED_H

#include "translate/fixed/constants.h"
#include "translate/sm1/sm1.h"

/* As program_decode() and translate(), for code that is_fixed_key. In both, `program` receives
 * what stands in for one. */
void describe_fixed(struct task *task, const void *code, size_t size, struct program *program);
void translate_fixed(struct translation *t, struct task *task, const void *code, size_t size,
                     struct program *program, const dxspv_options *options);

/* `width` lanes of the c# that hold that byte. */
ir_value fixed_constant(struct sm1 *s, size_t offset, uint32_t width);

/* A float, or an array of up to four, of a struct that starts at `base`. */
#define FIXED_FIELD(s, base, type, field)             \
    fixed_constant(s, (base) + offsetof(type, field), \
                   (uint32_t)(sizeof(((type *)0)->field) / sizeof(float)))

void fixed_write(struct sm1 *s, enum register_file file, uint32_t index, ir_value value);

static inline ir_value fixed_scale(struct ir *ir, ir_value vector, ir_value scalar)
{
    return ir_binary(ir, IR_FMUL, vector, ir_splat(ir, scalar, ir_width(ir, vector)));
}

/* vector * scalar + sum */
static inline ir_value fixed_add_scaled(struct ir *ir, ir_value sum, ir_value vector,
                                        ir_value scalar)
{
    return sum ? ir_mad(ir, vector, ir_splat(ir, scalar, ir_width(ir, vector)), sum)
               : fixed_scale(ir, vector, scalar);
}

static inline ir_value fixed_complement(struct ir *ir, ir_value value)
{
    return ir_binary(ir, IR_FSUB, ir_floats(ir, value, 1), value);
}

/* `share` is as wide as the others. At 0 and 1, this form gives one of them exactly. */
static inline ir_value fixed_mix(struct ir *ir, ir_value share, ir_value at_one, ir_value at_zero)
{
    return ir_mad(ir, share, at_one, ir_binary(ir, IR_FMUL, fixed_complement(ir, share), at_zero));
}

/* A vertex on its way through the pipeline. */
struct fixed_vertex {
    struct sm1 *s;
    struct ir *ir;
    const struct vertex_key *key;
    struct vertex_layout layout;
    ir_value position, normal; /* three lanes each, in camera space */
};

/* vertex.c */

void fixed_translate_vertex(struct sm1 *s, const struct vertex_key *key);
/* Four lanes, which are 0 if the key has no such input. */
ir_value fixed_input(struct fixed_vertex *v, enum sm1_usage usage, uint32_t index);

/* lighting.c */

/* Zero stays zero. */
ir_value fixed_normalize(struct ir *ir, ir_value vector);
ir_value fixed_length(struct ir *ir, ir_value vector);
/* factors . (1, distance, distance^2), but never so small that its reciprocal overflows. */
ir_value fixed_attenuation(struct ir *ir, ir_value factors, ir_value distance);
/* The unit vector from the vertex. */
ir_value fixed_to_viewer(struct fixed_vertex *v);
/* Writes oD0, and with VERTEX_HIGHLIGHTS oD1. */
void fixed_light(struct fixed_vertex *v);

/* coordinates.c */

ir_value fixed_coordinates(struct fixed_vertex *v, uint32_t stage);
/* The vector times the matrix at that offset. */
ir_value fixed_transform(struct sm1 *s, ir_value vector, size_t offset);

/* pixel.c */

void fixed_translate_pixel(struct sm1 *s, const struct pixel_key *key);

#endif
