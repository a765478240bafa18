/* Reading and writing images. */
#ifndef DXSPV_IR_IMAGE_H
#define DXSPV_IR_IMAGE_H

#include "ir/ir.h"

/* What does not apply is 0. */
struct ir_image_access {
    ir_value image; /* loaded, and for all but IR_FETCH, IR_READ and IR_WRITE combined */
    ir_value coordinates;
    ir_value reference, component, texel; /* at most one */
    ir_value bias, level, ddx, ddy, offset, sample, lowest_level;
    ir_value *residency; /* if given, receives the code that IR_IS_RESIDENT takes */
};

/* `scalar` is the image's type. Gives four lanes, or for IR_COMPARE and IR_COMPARE_LOD one. */
ir_value ir_image(struct ir *ir, enum ir_op op, const struct ir_image_access *access,
                  ir_type scalar);
/* Chooses among the four sampling operations. */
ir_value ir_sample(struct ir *ir, const struct ir_image_access *access, ir_type scalar);

/* It has to be in the block that uses it, so it is shared only there. */
static inline ir_value ir_combine(struct ir *ir, ir_value image, ir_value sampler)
{
    return ir_pure(ir, IR_COMBINE, IR_OPAQUE, image, sampler, ir->block, 0);
}

#endif
