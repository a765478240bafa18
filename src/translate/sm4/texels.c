/* Single texels of typed resources, and questions about their size. */
#include "translate/sm4/sm4.h"

#define MASK_W 0x8U
#define MOST_SAMPLES 16

static bool has_levels(const struct resource *resource)
{
    return resource->file == FILE_RESOURCE && resource->dimension != SM4_DIMENSION_BUFFER &&
           !sm4_is_multisampled(resource->dimension);
}

/* With the layers last. Other levels are worked out from level 0: they may not exist, and llvmpipe
 * answers the query for all invocations with the level of the first. */
static ir_value size_of(struct sm4 *s, struct view view, ir_value level)
{
    struct ir *ir = s->ir;
    const struct shape *shape = &dx10_shapes[view.resource->dimension];
    uint32_t count = shape->size_axes + (uint32_t)shape->arrayed;
    bool derived = level && !ir_is_all(ir, level, 0);
    ir_value size = ir_pure(ir, level ? IR_LEVEL_SIZE : IR_SIZE, ir_vector(IR_U32, count),
                            dx10_image(s, view, 0), derived ? ir_uint(ir, 0) : level, 0, 0);
    if (!derived)
        return size;
    ir_value shifts = ir_splat(ir, ir_with_uint(ir, IR_BIT_AND, level, 31), shape->size_axes);
    if (shape->arrayed)
        shifts = ir_concatenate(ir, shifts, ir_uint(ir, 0));
    return ir_with_uint(ir, IR_UMAX, ir_binary(ir, IR_USHIFT_RIGHT, size, shifts), 1);
}

static ir_value level_count(struct sm4 *s, struct view view)
{
    if (!has_levels(view.resource))
        return ir_uint(s->ir, 1);
    return ir_pure(s->ir, IR_LEVEL_COUNT, IR_U32, dx10_image(s, view, 0), 0, 0, 0);
}

static ir_value has_level(struct sm4 *s, struct view view, ir_value level)
{
    if (!level || ir_is_all(s->ir, level, 0))
        return ir_bool(s->ir, true);
    return ir_binary(s->ir, IR_ULESS, level, level_count(s, view));
}

ir_value dx10_is_inside(struct sm4 *s, struct view view, ir_value coordinates, ir_value level)
{
    struct ir *ir = s->ir;
    bool buffer = view.resource->dimension == SM4_DIMENSION_BUFFER;
    if (is_promised(s->t, buffer ? DXSPV_FEATURE_ROBUST_BUFFERS : DXSPV_FEATURE_ROBUST_IMAGES))
        return ir_bool(ir, true);
    ir_value inside =
        ir_unary(ir, IR_ALL, ir_binary(ir, IR_ULESS, coordinates, size_of(s, view, level)));
    return ir_binary(ir, IR_AND, inside, has_level(s, view, level));
}

ir_value dx10_texel_coordinates(struct sm4 *s, struct view view, const struct operand *operand)
{
    const struct shape *shape = &dx10_shapes[view.resource->dimension];
    uint32_t count = shape->axes + (uint32_t)shape->arrayed;
    ir_value coordinates = dx10_read(s, operand, first_lanes_mask(count), IR_U32);
    if (view.resource->file != FILE_RESOURCE || shape->dimension == SpvDimBuffer)
        return coordinates;
    uint32_t offsets[4] = {0};
    for (uint32_t axis = 0; axis < shape->axes; axis++)
        offsets[axis] = (uint32_t)(int32_t)s->instruction->texel_offsets[axis];
    return ir_binary(s->ir, IR_IADD, coordinates,
                     ir_constant(s->ir, ir_vector(IR_U32, count), offsets));
}

static ir_value has_sample(struct sm4 *s, struct view view, ir_value sample)
{
    if (!sample || ir_is_all(s->ir, sample, 0) || is_promised(s->t, DXSPV_FEATURE_ROBUST_IMAGES))
        return ir_bool(s->ir, true);
    return ir_binary(s->ir, IR_ULESS, sample,
                     ir_pure(s->ir, IR_SAMPLE_COUNT, IR_U32, dx10_image(s, view, 0), 0, 0, 0));
}

static ir_value or_zero(struct ir *ir, ir_value inside, ir_value value)
{
    return value ? ir_select(ir, inside, value, ir_repeated(ir, ir_type_of(ir, value), 0)) : 0;
}

/* Vulkan forbids an access out of range, so such a load goes to the first texel. */
void dx10_load_texel(struct sm4 *s, enum ir_op op)
{
    struct ir *ir = s->ir;
    const struct operand *sources = s->instruction->sources;
    struct view view = dx10_view(s, &sources[1]);
    bool buffer = view.resource->dimension == SM4_DIMENSION_BUFFER;
    ir_value residency = 0;
    struct ir_image_access access = {
        .coordinates = dx10_texel_coordinates(s, view, &sources[0]),
        .residency = dx10_wants_status(s) && !buffer ? &residency : NULL,
    };
    if (has_levels(view.resource))
        access.level =
            s->instruction->source_count > 2 ? ir_uint(ir, 0) : dx10_source(s, 0, MASK_W);
    else if (sm4_is_multisampled(view.resource->dimension))
        access.sample = s->instruction->source_count > 2 ? dx10_source(s, 2, 1) : ir_uint(ir, 0);

    ir_value inside = dx10_is_inside(s, view, access.coordinates, access.level);
    inside = ir_binary(ir, IR_AND, inside, has_sample(s, view, access.sample));
    access.coordinates = or_zero(ir, inside, access.coordinates);
    access.level = or_zero(ir, inside, access.level);
    access.sample = or_zero(ir, inside, access.sample);
    access.image = dx10_image(s, view, DXSPV_ACCESS_READ);
    ir_value value = ir_image(ir, op, &access, view.resource->type);

    /* One lane needs no vector of conditions. */
    uint32_t wanted = dx10_texel_lanes(s, &sources[1]);
    if (lane_count(wanted) == 1)
        value = ir_pack(ir, value, wanted);
    ir_lane texel[4];
    ir_spread(ir, or_zero(ir, inside, value), texel);
    dx10_write_texel(s, texel, &sources[1],
                     residency ? ir_unary(ir, IR_IS_RESIDENT, residency) : 0);
}

void dx10_store_texel(struct sm4 *s, enum ir_op op)
{
    struct ir *ir = s->ir;
    const struct operand *sources = s->instruction->sources;
    struct view view = dx10_view(s, &s->instruction->destinations[0]);
    struct ir_image_access access = {.coordinates = dx10_texel_coordinates(s, view, &sources[0])};
    access.texel = dx10_read_bits(s, &sources[1], 0xf, view.resource->type);
    access.image = dx10_image(s, view, DXSPV_ACCESS_WRITE);
    dx10_if_storing(s, dx10_is_inside(s, view, access.coordinates, 0));
    ir_image(ir, op, &access, view.resource->type);
    ir_end_if(ir);
}

void dx10_resource_info(struct sm4 *s, enum ir_op op)
{
    (void)op;
    struct ir *ir = s->ir;
    const struct operand *resource = &s->instruction->sources[1];
    struct view view = dx10_view(s, resource);
    uint32_t form = s->instruction->controls;
    ir_value level = dx10_source(s, 0, 1);
    ir_value size = size_of(s, view, has_levels(view.resource) ? level : 0);
    ir_value exists = has_level(s, view, level);
    size = ir_select(ir, exists, size, ir_uints(ir, size, 0));
    ir_value levels = level_count(s, view);
    if (form != SM4_RESINFO_UINT) {
        size = ir_unary(ir, IR_UINT_TO_F32, size);
        levels = ir_unary(ir, IR_UINT_TO_F32, levels);
    }

    ir_lane lanes[4];
    ir_split(ir, size, lanes);
    lanes[3] = ir_lane_of(ir, levels, 0);
    if (form == SM4_RESINFO_RECIPROCAL) {
        ir_value reciprocals = ieee_rcp(s->t, size);
        for (uint32_t axis = 0; axis < dx10_shapes[view.resource->dimension].size_axes; axis++)
            lanes[axis] = ir_lane_of(ir, reciprocals, axis);
    }
    dx10_write_texel(s, lanes, resource, 0);
}

static dxspv_source rasterizer_samples(const struct translation *t)
{
    if (has_rule(t, DXSPV_VALUE_SAMPLE_COUNT))
        return state_source(t, DXSPV_VALUE_SAMPLE_COUNT);
    if (t->options->sample_count)
        return (dxspv_source){DXSPV_SOURCE_IMMEDIATE, {t->options->sample_count}};
    return (dxspv_source){DXSPV_SOURCE_SPECIALIZATION, {1}, t->options->sample_count_id};
}

static ir_value sample_count(struct sm4 *s)
{
    const struct operand *operand = &s->instruction->sources[0];
    if (operand->file == FILE_RASTERIZER)
        return load_integer(s->t, rasterizer_samples(s->t));
    struct view view = dx10_view(s, operand);
    if (!sm4_is_multisampled(view.resource->dimension))
        return ir_uint(s->ir, 1);
    return ir_pure(s->ir, IR_SAMPLE_COUNT, IR_U32, dx10_image(s, view, 0), 0, 0, 0);
}

void dx10_sample_info(struct sm4 *s, enum ir_op op)
{
    (void)op;
    ir_value count = sample_count(s);
    if (!(s->instruction->controls & SM4_SAMPLE_INFO_UINT))
        count = ir_unary(s->ir, IR_UINT_TO_F32, count);
    const ir_lane lanes[4] = {ir_lane_of(s->ir, count, 0)};
    dx10_write_texel(s, lanes, &s->instruction->sources[0], 0);
}

/* The standard patterns, which Vulkan shares. That of n samples starts at n. */
static ir_value add_sample_positions(struct sm4 *s)
{
    /* clang-format off */
    static const int8_t sixteenths[2 * MOST_SAMPLES][2] = {
        {0, 0},
        {0, 0},
        {4, 4}, {-4, -4},
        {-2, -6}, {6, -2}, {-6, 2}, {2, 6},
        {1, -3}, {-1, 3}, {5, 1}, {-3, -5}, {-5, 5}, {-7, -1}, {3, 7}, {7, -7},
        {1, 1}, {-1, -3}, {-3, 2}, {4, -1}, {-5, -2}, {2, 5}, {5, 3}, {3, -5},
        {-2, 6}, {0, -7}, {-4, -6}, {-6, 4}, {-8, 0}, {7, -4}, {6, 7}, {-7, -8},
    };
    /* clang-format on */
    ir_value *elements = task_allocate(s->t->task, COUNT_OF(sixteenths), sizeof(*elements));
    for (size_t i = 0; i < COUNT_OF(sixteenths); i++) {
        const uint32_t bits[] = {float_to_bits((float)sixteenths[i][0] / 16),
                                 float_to_bits((float)sixteenths[i][1] / 16)};
        elements[i] = ir_constant(s->ir, ir_vector(IR_F32, 2), bits);
    }
    return add_table(s->t, elements, COUNT_OF(sixteenths));
}

void dx10_sample_position(struct sm4 *s, enum ir_op op)
{
    (void)op;
    struct ir *ir = s->ir;
    if (!s->sample_positions)
        s->sample_positions = add_sample_positions(s);
    ir_value count = ir_with_uint(ir, IR_UMIN, sample_count(s), MOST_SAMPLES);
    ir_value sample = dx10_source(s, 1, 1);
    ir_value exists = ir_binary(ir, IR_ULESS, sample, count);
    ir_value index = ir_binary(ir, IR_IADD, count, sample);
    index = ir_select(ir, exists, index, ir_uint(ir, 0));
    ir_lane lanes[4];
    ir_split(ir, ir_load(ir, s->sample_positions, 0, index), lanes);
    dx10_write_texel(s, lanes, &s->instruction->sources[0], 0);
}
