/* Every form of sample and gather4. */
#include "translate/sm4/sm4.h"

#define GATHER_OFFSET_BITS 6

bool dx10_wants_status(const struct sm4 *s)
{
    return s->instruction->destination_count == 2 && s->instruction->destinations[1].mask;
}

/* The status that an instruction leaves is opaque, so here it is the answer itself. */
void dx10_is_mapped(struct sm4 *s, enum ir_op op)
{
    (void)op;
    dx10_write(s, dx10_read(s, &s->instruction->sources[0], 1, IR_BOOL));
}

/* SPIR-V ignores spare lanes, so a longer vector needs no shuffle. SPIRV-Cross does the same,
 * except in a gather that compares. */
static ir_value coordinates(struct sm4 *s, enum ir_op op, uint32_t count)
{
    const struct operand *source = &s->instruction->sources[0];
    ir_lane lanes[4];
    dx10_read_lanes(s, source, first_lanes_mask(count), lanes);
    if (!source->modifier && op != IR_GATHER_COMPARE)
        return ir_gather_at_least(s->ir, lanes, count, IR_F32);
    return dx10_modify(s->ir, ir_gather(s->ir, lanes, count, IR_F32), source->modifier);
}

static ir_value immediate_offset(struct sm4 *s, const struct shape *shape)
{
    uint32_t bits[3], any = 0;
    for (uint32_t axis = 0; axis < shape->axes; axis++)
        any |= bits[axis] = (uint32_t)(int32_t)s->instruction->texel_offsets[axis];
    return any ? ir_constant(s->ir, ir_vector(IR_I32, shape->axes), bits) : 0;
}

/* The sources after the sampler. One that is left over is the lowest level to use. */
static void read_parameters(struct sm4 *s, enum ir_op op, uint32_t next, const struct shape *shape,
                            struct ir_image_access *access)
{
    struct ir *ir = s->ir;
    uint32_t opcode = s->instruction->opcode;
    if (op == IR_COMPARE || op == IR_COMPARE_LOD || op == IR_GATHER_COMPARE) {
        access->reference = dx10_source(s, next++, 1);
        access->level = op == IR_COMPARE_LOD ? ir_float(ir, 0) : 0;
    } else if (opcode == SM4_SAMPLE_B || opcode == SM4_SAMPLE_B_CLAMP_FEEDBACK) {
        access->bias = dx10_source(s, next++, 1);
    } else if (opcode == SM4_SAMPLE_D || opcode == SM4_SAMPLE_D_CLAMP_FEEDBACK) {
        access->ddx = dx10_source(s, next++, first_lanes_mask(shape->axes));
        access->ddy = dx10_source(s, next++, first_lanes_mask(shape->axes));
    } else if (op == IR_SAMPLE_LOD) {
        access->level = dx10_source(s, next++, 1);
    } else if (op == IR_GATHER) {
        access->component = ir_uint(ir, s->instruction->sources[next - 1].swizzle & 3U);
    }
    if (next < s->instruction->source_count) {
        ir_value lowest = dx10_source(s, next, 1);
        access->lowest_level = ir_is_all(ir, lowest, 0) ? 0 : lowest;
    }
}

/* Outside a pixel shader they are 0, which picks the largest level that is allowed. */
static enum ir_op without_derivatives(struct ir *ir, enum ir_op op, struct ir_image_access *access)
{
    if (op != IR_SAMPLE && op != IR_COMPARE)
        return op;
    access->level = access->lowest_level ? access->lowest_level : ir_float(ir, 0);
    access->bias = access->lowest_level = 0;
    return op == IR_SAMPLE ? IR_SAMPLE_LOD : IR_COMPARE_LOD;
}

void dx10_sample(struct sm4 *s, enum ir_op op)
{
    struct ir *ir = s->ir;
    bool has_offset = sm4_source_type(s->instruction, 1) == SM4_TYPE_INT;
    const struct operand *resource = &s->instruction->sources[1 + has_offset];
    struct view texture = dx10_view(s, resource);
    struct view sampler = dx10_view(s, resource + 1);
    const struct shape *shape = &dx10_shapes[texture.resource->dimension];

    ir_value residency = 0;
    struct ir_image_access access = {.residency = dx10_wants_status(s) ? &residency : NULL};
    access.coordinates = coordinates(s, op, shape->axes + (uint32_t)shape->arrayed);
    read_parameters(s, op, 3U + has_offset, shape, &access);
    if (!dx10_is_stage(s, DXSPV_STAGE_PIXEL))
        op = without_derivatives(ir, op, &access);
    if (shape->dimension != SpvDimCube && has_offset)
        access.offset =
            ir_cast(ir, dx10_signed_field(ir, dx10_source(s, 1, 0x3), GATHER_OFFSET_BITS), IR_I32);
    else if (shape->dimension != SpvDimCube)
        access.offset = immediate_offset(s, shape);
    access.image = dx10_sampled_image(s, texture, sampler, access.reference);

    ir_lane texel[4];
    ir_spread(ir, ir_image(ir, op, &access, texture.resource->type), texel);
    dx10_write_texel(s, texel, resource, residency ? ir_unary(ir, IR_IS_RESIDENT, residency) : 0);
}

void dx10_level_of_detail(struct sm4 *s, enum ir_op op)
{
    struct ir *ir = s->ir;
    const struct operand *resource = &s->instruction->sources[1];
    struct view texture = dx10_view(s, resource);
    struct view sampler = dx10_view(s, resource + 1);
    ir_value at =
        dx10_source(s, 0, first_lanes_mask(dx10_shapes[texture.resource->dimension].axes));
    ir_value image = dx10_sampled_image(s, texture, sampler, false);
    ir_lane levels[4];
    ir_split(ir, ir_append(ir, op, ir_vector(IR_F32, 2), image, at, 0, 0), levels);
    dx10_write_texel(s, levels, resource, 0);
}
