/* The texture instructions, among them ps_1_x's addressing family. */
#include "translate/sm1/sm1.h"

#define SWIZZLE_WX 0x3
#define SWIZZLE_YZ 0x9

static const struct result nothing = {0, 0};

/* Up to ps_1_4, the destination names the stage. */
static uint32_t stage_of(const struct sm1 *s)
{
    return s->instruction->destinations->index[0];
}

static struct lookup lookup_at(struct sm1 *s, uint32_t stage, const struct operand *source,
                               bool needs_w)
{
    uint32_t mask = dx9_coordinate_mask(s, stage);
    struct lookup lookup = {.stage = stage, .coordinates = dx9_read(s, source, mask & MASK_XYZ)};
    if (needs_w || mask & MASK_W)
        lookup.w = dx9_read(s, source, MASK_W);
    return lookup;
}

static ir_value look_up(struct sm1 *s)
{
    struct ir *ir = s->ir;
    const struct instruction *instruction = s->instruction;
    const struct operand *sources = instruction->sources;
    uint32_t form = instruction->opcode == SM1_TEX ? instruction->controls : SM1_TEXLD_PLAIN;
    struct lookup lookup = lookup_at(s, sources[1].index[0], &sources[0],
                                     form != SM1_TEXLD_PLAIN || instruction->opcode == SM1_TEXLDL);
    if (instruction->opcode == SM1_TEXLDL) {
        lookup.level = lookup.w;
    } else if (instruction->opcode == SM1_TEXLDD) {
        uint32_t mask = dx9_coordinate_mask(s, lookup.stage) & MASK_XYZ;
        lookup.ddx = dx9_read(s, &sources[2], mask);
        lookup.ddy = dx9_read(s, &sources[3], mask);
    } else if (form == SM1_TEXLD_BIAS) {
        lookup.bias = lookup.w;
    } else if (form == SM1_TEXLD_PROJECT) {
        dx9_project(s, &lookup, ir_bool(ir, true));
    }
    /* A vertex has no neighbours, so its derivatives are 0. */
    if (!s->pixel && instruction->opcode == SM1_TEX) {
        lookup.bias = 0;
        lookup.level = ir_float(ir, 0);
    }
    return dx9_sample(s, &lookup);
}

static struct result load_texture(struct sm1 *s)
{
    const struct operand *sampler = &s->instruction->sources[1];
    size_t count = s->pixel ? COUNT_OF(s->t->options->d3d9_state.pixel_samplers)
                            : COUNT_OF(s->t->options->d3d9_state.vertex_samplers);
    ir_value texel = sampler->index[0] < count ? look_up(s) : dx9_unbound_texel(s->ir);
    return dx9_masked(s, ir_swizzle(s->ir, texel, sampler->swizzle, 4));
}

struct lookup dx9_stage_lookup(struct sm1 *s, uint32_t stage)
{
    struct ir *ir = s->ir;
    uint32_t mask = dx9_coordinate_mask(s, stage);
    ir_value projected = dx9_is_projected(s, stage);
    struct lookup lookup = {stage, dx9_read_texcoord(s, stage, mask & MASK_XYZ)};
    bool may_project = !ir_is_all(ir, projected, 0);
    if (mask & MASK_W || may_project)
        lookup.w = dx9_read_texcoord(s, stage, MASK_W);
    if (!may_project)
        return lookup;

    /* Fixed function pads coordinates with 0, so the divisor can well be that. */
    ir_value no_divisor =
        ir_binary(ir, IR_AND, projected, ir_with_float(ir, IR_FEQUAL, lookup.w, 0));
    dx9_project(s, &lookup, projected);
    lookup.coordinates =
        ir_select(ir, no_divisor, ir_floats(ir, lookup.coordinates, 0), lookup.coordinates);
    return lookup;
}

static struct result sample(struct sm1 *s, struct lookup lookup)
{
    return dx9_masked(s, dx9_sample(s, &lookup));
}

/* Missing coordinates are 0. */
static struct result sample_at(struct sm1 *s, ir_value coordinates)
{
    struct ir *ir = s->ir;
    uint32_t missing = 3 - ir_width(ir, coordinates);
    if (missing)
        coordinates =
            ir_concatenate(ir, coordinates, ir_repeated(ir, ir_vector(IR_F32, missing), 0));
    return sample(s, (struct lookup){stage_of(s), coordinates});
}

static struct result tex(struct sm1 *s)
{
    if (!s->ps_1_x)
        return load_texture(s);
    return sample(s, s->ps_1_4 ? lookup_at(s, stage_of(s), s->instruction->sources, false)
                               : dx9_stage_lookup(s, stage_of(s)));
}

static struct result texcoord(struct sm1 *s)
{
    struct ir *ir = s->ir;
    uint32_t mask = s->instruction->destinations->mask;
    if (s->ps_1_4)
        return (struct result){dx9_read(s, s->instruction->sources, mask), mask};
    ir_value xyz = ir_clamp(ir, dx9_read_texcoord(s, stage_of(s), MASK_XYZ), 0, 1);
    return dx9_masked(s, ir_concatenate(ir, xyz, ir_float(ir, 1)));
}

static struct result texkill(struct sm1 *s)
{
    struct ir *ir = s->ir;
    const struct instruction *instruction = s->instruction;
    struct operand tested = *instruction->destinations;
    tested.swizzle = SWIZZLE_IDENTITY;
    uint32_t mask = s->ps_1_x ? MASK_XYZ : tested.mask;
    ir_value value = tested.file == FILE_TEXTURE ? dx9_read_texcoord(s, tested.index[0], mask)
                                                 : dx9_read(s, &tested, mask);
    ir_value negative = ir_with_float(ir, IR_FLESS, value, 0);
    if (instruction->predicate)
        negative =
            ir_binary(ir, IR_AND, negative, dx9_read_condition(s, instruction->predicate, mask));
    bool helps =
        s->last_derivative && (instruction < s->last_derivative || ir->loop_depth || s->call_depth);
    discard_if(s->t, ir_unary(ir, IR_ANY, negative), helps);
    return nothing;
}

ir_value dx9_bump(struct sm1 *s, uint32_t stage, ir_value base, ir_value offset)
{
    struct ir *ir = s->ir;
    ir_value matrix = load_floats(s->t, DXSPV_VALUE_BUMP_MATRIX, stage);
    for (uint32_t row = 0; row < 2; row++) {
        ir_value factor = ir_swizzle(ir, offset, row * 5, 2);
        base = legacy_mad(s->t, ir_pack(ir, matrix, (uint32_t)MASK_XY << row * 2), factor, base);
    }
    return base;
}

void dx9_displace(struct sm1 *s, struct lookup *lookup, uint32_t stage, ir_value offset)
{
    struct ir *ir = s->ir;
    ir_value moved = dx9_bump(s, stage, ir_first_lanes(ir, lookup->coordinates, 2), offset);
    if (ir_width(ir, lookup->coordinates) > 2)
        moved = ir_concatenate(ir, moved, ir_extract(ir, lookup->coordinates, 2));
    lookup->coordinates = moved;
}

ir_value dx9_luminance(struct sm1 *s, uint32_t stage, ir_value blue)
{
    ir_value scale = load_floats(s->t, DXSPV_VALUE_LUMINANCE_SCALE, stage);
    return legacy_mad(s->t, blue, scale, load_floats(s->t, DXSPV_VALUE_LUMINANCE_OFFSET, stage));
}

static struct result bump_map(struct sm1 *s)
{
    struct ir *ir = s->ir;
    const struct operand *source = s->instruction->sources;
    struct lookup lookup = dx9_stage_lookup(s, stage_of(s));
    dx9_displace(s, &lookup, lookup.stage, dx9_read(s, source, MASK_XY));
    ir_value texel = dx9_sample(s, &lookup);

    if (s->instruction->opcode == SM1_TEXBEML) {
        ir_value luminance = dx9_luminance(s, lookup.stage, dx9_read(s, source, MASK_Z));
        texel = legacy_multiply(s->t, texel, ir_splat(ir, luminance, 4));
    }
    return dx9_masked(s, texel);
}

static ir_value row_product(struct sm1 *s)
{
    ir_value row = dx9_read_texcoord(s, stage_of(s), MASK_XYZ);
    return legacy_dot(s->t, row, dx9_read(s, s->instruction->sources, MASK_XYZ));
}

static struct result pad(struct sm1 *s)
{
    s->products[stage_of(s)] = ir_lane_of(s->ir, row_product(s), 0);
    return nothing;
}

/* Ends a matrix multiplication, with the last of its rows. */
static ir_value matrix_product(struct sm1 *s)
{
    uint32_t pads = sm1_pad_count(s->instruction->opcode);
    ir_lane rows[3];
    memcpy(rows, &s->products[stage_of(s) - pads], pads * sizeof(*rows));
    rows[pads] = ir_lane_of(s->ir, row_product(s), 0);
    return ir_gather(s->ir, rows, pads + 1, IR_F32);
}

static ir_value eye_from_rows(struct sm1 *s)
{
    ir_lane lanes[3];
    for (uint32_t row = 0; row < 3; row++)
        lanes[row] = ir_lane_of(s->ir, dx9_read_texcoord(s, stage_of(s) - 2 + row, MASK_W), 0);
    return ir_gather(s->ir, lanes, 3, IR_F32);
}

/* 2N(N.E)/(N.N) - E */
static struct result reflection(struct sm1 *s)
{
    struct ir *ir = s->ir;
    ir_value normal = matrix_product(s);
    ir_value eye = s->instruction->opcode == SM1_TEXM3X3SPEC
                       ? dx9_read(s, &s->instruction->sources[1], MASK_XYZ)
                       : eye_from_rows(s);
    ir_value twice = ir_with_float(ir, IR_FMUL, legacy_dot(s->t, normal, eye), 2);
    ir_value scale =
        legacy_multiply(s->t, twice, legacy_rcp(s->t, legacy_dot(s->t, normal, normal)));
    ir_value along = legacy_multiply(s->t, normal, ir_splat(ir, scale, 3));
    return sample_at(s, ir_binary(ir, IR_FSUB, along, eye));
}

static struct result write_depth(struct sm1 *s, ir_value fraction)
{
    struct ir *ir = s->ir;
    ir_value divisor = ir_extract(ir, fraction, 1);
    ir_value depth = ir_binary(ir, IR_FDIV, ir_extract(ir, fraction, 0), divisor);
    ir_value undivided = ir_with_float(ir, IR_FEQUAL, divisor, 0);
    s->files[FILE_DEPTH]->used = MASK_X;
    ir_write(ir, &s->files[FILE_DEPTH]->value, MASK_X,
             ir_select(ir, undivided, ir_float(ir, 1), depth));
    return nothing;
}

struct result dx9_texture(struct sm1 *s)
{
    struct ir *ir = s->ir;
    const struct operand *source = s->instruction->sources;
    switch (s->instruction->opcode) {
    case SM1_TEX: return tex(s);
    case SM1_TEXLDL:
    case SM1_TEXLDD: return load_texture(s);
    case SM1_TEXCOORD: return texcoord(s);
    case SM1_TEXKILL: return texkill(s);
    case SM1_TEXBEM:
    case SM1_TEXBEML: return bump_map(s);
    case SM1_TEXREG2AR:
        return sample_at(s, ir_swizzle(ir, dx9_read(s, source, MASK_XYZW), SWIZZLE_WX, 2));
    case SM1_TEXREG2GB:
        return sample_at(s, ir_swizzle(ir, dx9_read(s, source, MASK_XYZW), SWIZZLE_YZ, 2));
    case SM1_TEXREG2RGB: return sample_at(s, dx9_read(s, source, MASK_XYZ));
    case SM1_TEXDP3: return (struct result){row_product(s), s->instruction->destinations->mask};
    case SM1_TEXDP3TEX: return sample_at(s, row_product(s));
    case SM1_TEXM3X2PAD:
    case SM1_TEXM3X3PAD: return pad(s);
    case SM1_TEXM3X2TEX:
    case SM1_TEXM3X3TEX: return sample_at(s, matrix_product(s));
    case SM1_TEXM3X3: {
        ir_value product = matrix_product(s);
        return dx9_masked(s, ir_concatenate(ir, product, ir_float(ir, 1)));
    }
    case SM1_TEXM3X3SPEC:
    case SM1_TEXM3X3VSPEC: return reflection(s);
    case SM1_TEXM3X2DEPTH: return write_depth(s, matrix_product(s));
    case SM1_TEXDEPTH:
        return write_depth(s, dx9_read_register(s, &s->files[FILE_TEMP][stage_of(s)], MASK_XY));
    default: task_fail(s->t->task, DXSPV_ERROR_UNSUPPORTED, "it cannot be translated");
    }
}
