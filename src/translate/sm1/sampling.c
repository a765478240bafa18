/* A texture lookup, under the sampler's state. Specialized state becomes branches, of which the
 * driver keeps one; fixed state leaves only that one. */
#include "translate/sm1/sm1.h"

#define MAX_24_BIT 16777215.0F
/* Just under half a texel, so that a coordinate on a texel's edge stays in that texel. */
#define FETCH4_SHIFT (255.0F / 512)
#define SWIZZLE_ZXYW 0xd2

static bool may_compare(const struct sm1 *s, uint32_t stage)
{
    dxspv_source state = sampler_source(s->t, stage, DXSPV_SPECIALIZE_DEPTH_COMPARE);
    return source_varies(state) || given_integer(state) & DXSPV_SAMPLER_COMPARE;
}

static ir_value has_flag(struct sm1 *s, uint32_t stage, uint32_t group, uint32_t flag)
{
    return load_flags(s->t, sampler_source(s->t, stage, group), flag);
}

static ir_value compare_flag(struct sm1 *s, uint32_t stage, uint32_t flag)
{
    return has_flag(s, stage, DXSPV_SPECIALIZE_DEPTH_COMPARE, flag);
}

static dxspv_source type_source(const struct sm1 *s, uint32_t stage)
{
    return sampler_source(s->t, stage, DXSPV_SPECIALIZE_SAMPLER_TYPES);
}

static uint32_t declared_type(const struct sm1 *s, uint32_t stage)
{
    uint32_t type = s->samplers[stage].declared_type;
    return type ? type : DXSPV_SAMPLER_2D;
}

/* If the type is specialized, its default. */
static uint32_t bound_type(const struct sm1 *s, uint32_t stage)
{
    uint32_t type = given_integer(type_source(s, stage)) & DXSPV_SAMPLER_TYPE_MASK;
    return type && type <= DXSPV_SAMPLER_UNBOUND ? type : declared_type(s, stage);
}

uint32_t dx9_coordinate_mask(struct sm1 *s, uint32_t stage)
{
    if (may_compare(s, stage))
        return MASK_XYZW;
    bool flat = bound_type(s, stage) == DXSPV_SAMPLER_2D;
    return flat && !source_varies(type_source(s, stage)) ? MASK_XY : MASK_XYZ;
}

static const char *sampler_name(const struct program *program, uint32_t stage)
{
    for (uint32_t i = 0; i < program->constant_count; i++) {
        const dxspv_constant *constant = &program->constants[i];
        if (constant->kind == DXSPV_BINDING_D3D9_SAMPLER &&
            stage - constant->register_index < constant->register_count)
            return constant->name;
    }
    return "";
}

static uint32_t bind_sampler(struct sm1 *s, uint32_t stage)
{
    static const uint8_t dimensions[] = {
        [DXSPV_SAMPLER_2D] = DXSPV_DIMENSION_2D,
        [DXSPV_SAMPLER_CUBE] = DXSPV_DIMENSION_CUBE,
        [DXSPV_SAMPLER_VOLUME] = DXSPV_DIMENSION_3D,
    };
    uint32_t type = bound_type(s, stage);
    if (type == DXSPV_SAMPLER_UNBOUND)
        type = declared_type(s, stage);
    dxspv_binding binding = {
        .kind = DXSPV_BINDING_D3D9_SAMPLER,
        .register_index = stage,
        .count = 1,
        .name = sampler_name(s->program, stage),
        .descriptor = DXSPV_DESCRIPTOR_COMBINED_IMAGE_SAMPLER,
        .access = DXSPV_ACCESS_READ,
        .dimension = dimensions[type],
        .type = DXSPV_SCALAR_FLOAT,
        .sampler_index = DXSPV_NONE,
    };
    struct sampler *sampler = &s->samplers[stage];
    if (has_option(s->t, DXSPV_OPTION_SEPARATE_SAMPLERS) && !targets_opengl(s->t) &&
        !find_pair_rule(s->t, &binding)) {
        dxspv_binding own = binding;
        own.kind = DXSPV_BINDING_SAMPLER;
        own.descriptor = DXSPV_DESCRIPTOR_SAMPLER;
        own.dimension = DXSPV_DIMENSION_NONE;
        own.type = DXSPV_SCALAR_NONE;
        sampler->own_binding = add_binding(s->t, &own);
        sampler->own_variable = add_bound_variable(
            s->t, sampler->own_binding, (struct ir_variable){.storage = IR_STORAGE_SAMPLER});
        binding.kind = DXSPV_BINDING_TEXTURE;
        binding.descriptor = DXSPV_DESCRIPTOR_SAMPLED_IMAGE;
    }
    return add_binding(s->t, &binding);
}

static ir_value load_sampler(struct sm1 *s, uint32_t stage, uint32_t type, bool compares)
{
    static const uint8_t dimensions[SAMPLER_TYPES] = {SpvDim2D, SpvDimCube, SpvDim3D};
    struct sampler *sampler = &s->samplers[stage];
    if (!sampler->binding)
        sampler->binding = bind_sampler(s, stage) + 1;
    if (compares)
        binding_at(s->t, sampler->binding - 1)->access |= DXSPV_ACCESS_COMPARE;

    ir_value *variable = &sampler->variables[type - DXSPV_SAMPLER_2D][compares];
    if (!*variable)
        *variable = add_bound_variable(
            s->t, sampler->binding - 1,
            (struct ir_variable){
                .storage = sampler->own_variable ? IR_STORAGE_TEXTURE : IR_STORAGE_COMBINED,
                .type = IR_F32,
                .dimension = dimensions[type - DXSPV_SAMPLER_2D],
                .flags = compares ? IR_VARIABLE_DEPTH : 0U,
            });
    ir_value image = ir_load(s->ir, *variable, own_element(s->t, sampler->binding - 1), 0);
    if (!sampler->own_variable)
        return image;
    binding_at(s->t, sampler->own_binding)->access |= compares ? DXSPV_ACCESS_COMPARE : 0U;
    ir_value state =
        ir_load(s->ir, sampler->own_variable, own_element(s->t, sampler->own_binding), 0);
    return ir_combine(s->ir, image, state);
}

void dx9_project(struct sm1 *s, struct lookup *lookup, ir_value condition)
{
    struct ir *ir = s->ir;
    if (!lookup->w || ir_is_all(ir, condition, 0))
        return;
    ir_value divisor = ir_splat(ir, lookup->w, ir_width(ir, lookup->coordinates));
    ir_value projected = ir_binary(ir, IR_FDIV, lookup->coordinates, divisor);
    lookup->coordinates = ir_select(ir, condition, projected, lookup->coordinates);
    lookup->w = ir_select(ir, condition, ir_float(ir, 1), lookup->w);
}

/* `reference` is 0 unless it compares. */
static ir_value filter(struct sm1 *s, const struct lookup *lookup, uint32_t type,
                       ir_value reference)
{
    struct ir *ir = s->ir;
    uint32_t width = type == DXSPV_SAMPLER_2D ? 2 : 3;
    struct ir_image_access access = {
        .image = load_sampler(s, lookup->stage, type, reference),
        .reference = reference,
        .bias = lookup->bias,
        .level = lookup->level,
    };
    access.coordinates = ir_first_lanes(ir, lookup->coordinates, width);
    if (lookup->ddx) {
        access.ddx = ir_first_lanes(ir, lookup->ddx, width);
        access.ddy = ir_first_lanes(ir, lookup->ddy, width);
    }
    return ir_sample(ir, &access, IR_F32);
}

static ir_value compare(struct sm1 *s, struct lookup lookup, uint32_t type)
{
    struct ir *ir = s->ir;
    ir_value reference = lookup.w ? lookup.w : ir_float(ir, 1);
    if (type == DXSPV_SAMPLER_2D) {
        if (!lookup.level && !lookup.bias)
            dx9_project(s, &lookup, compare_flag(s, lookup.stage, DXSPV_SAMPLER_COMPARE_PROJECTED));
        reference = ir_extract(ir, lookup.coordinates, 2);
    }
    ir_value scaled = ir_with_float(ir, IR_FDIV, reference, MAX_24_BIT);
    reference = ir_select(ir, compare_flag(s, lookup.stage, DXSPV_SAMPLER_COMPARE_24_BIT), scaled,
                          reference);
    ir_value clamped = ir_clamp(ir, reference, 0, 1);
    reference = ir_select(ir, compare_flag(s, lookup.stage, DXSPV_SAMPLER_COMPARE_CLAMP), clamped,
                          reference);
    return ir_splat(ir, filter(s, &lookup, type, reference), 4);
}

static ir_value fetch4(struct sm1 *s, const struct lookup *lookup)
{
    struct ir *ir = s->ir;
    struct ir_image_access access = {.image =
                                         load_sampler(s, lookup->stage, DXSPV_SAMPLER_2D, false)};
    access.component = ir_uint(ir, 0);
    ir_value image = s->samplers[lookup->stage].own_variable
                         ? ir->nodes[access.image].args[0]
                         : ir_pure(ir, IR_IMAGE_OF, IR_OPAQUE, access.image, 0, 0, 0);
    ir_value size = ir_pure(ir, IR_LEVEL_SIZE, ir_vector(IR_U32, 2), image, access.component, 0, 0);
    size = ir_unary(ir, IR_UINT_TO_F32, size);
    ir_value shift = ir_binary(ir, IR_FDIV, ir_floats(ir, size, FETCH4_SHIFT), size);
    access.coordinates = ir_binary(ir, IR_FADD, ir_first_lanes(ir, lookup->coordinates, 2), shift);
    return ir_swizzle(ir, ir_image(ir, IR_GATHER, &access, IR_F32), SWIZZLE_ZXYW, 4);
}

/* Alternatives, of which the first whose condition holds gives the texel. */
struct choice {
    struct ir_register texel;
    uint32_t open;
    bool made;
};

/* True if the alternative can be taken, and has to be given with `take`. */
static bool offer(struct ir *ir, struct choice *choice, ir_value condition)
{
    if (choice->made || ir_is_all(ir, condition, 0))
        return false;
    choice->made = ir_is_constant(ir, condition);
    if (!choice->made) {
        ir_if(ir, condition);
        choice->open++;
    }
    return true;
}

static void take(struct ir *ir, struct choice *choice, ir_value texel)
{
    ir_write(ir, &choice->texel, MASK_XYZW, texel);
    if (!choice->made)
        ir_else(ir);
}

static ir_value chosen(struct ir *ir, struct choice *choice)
{
    for (; choice->open; choice->open--)
        ir_end_if(ir);
    return ir_gather(ir, choice->texel.lanes, 4, IR_F32);
}

static ir_value sample_as(struct sm1 *s, const struct lookup *lookup, uint32_t type)
{
    struct ir *ir = s->ir;
    struct choice choice = {.texel = ir_local(ir)};
    if (type != DXSPV_SAMPLER_VOLUME &&
        offer(ir, &choice, compare_flag(s, lookup->stage, DXSPV_SAMPLER_COMPARE)))
        take(ir, &choice, compare(s, *lookup, type));
    if (type == DXSPV_SAMPLER_2D &&
        offer(ir, &choice,
              has_flag(s, lookup->stage, DXSPV_SPECIALIZE_FETCH4, DXSPV_SAMPLER_FETCH4)))
        take(ir, &choice, fetch4(s, lookup));
    if (offer(ir, &choice, ir_bool(ir, true)))
        take(ir, &choice, filter(s, lookup, type, 0));
    return chosen(ir, &choice);
}

ir_value dx9_unbound_texel(struct ir *ir)
{
    return ir_constant(ir, ir_vector(IR_F32, 4), (uint32_t[]){0, 0, 0, float_to_bits(1)});
}

ir_value dx9_sample(struct sm1 *s, const struct lookup *lookup)
{
    struct ir *ir = s->ir;
    dxspv_source state = sampler_source(s->t, lookup->stage, DXSPV_SPECIALIZE_ALL);
    uint32_t declared = declared_type(s, lookup->stage);
    if (!source_varies(state) && !given_integer(state))
        return filter(s, lookup, declared, 0);

    ir_value type = ir_with_uint(ir, IR_BIT_AND, load_integer(s->t, type_source(s, lookup->stage)),
                                 DXSPV_SAMPLER_TYPE_MASK);
    ir_value given = ir_cast(ir, type, IR_BOOL);
    type = ir_select(ir, given, type, ir_uint(ir, declared));
    struct choice choice = {.texel = ir_local(ir)};
    if (offer(ir, &choice, ir_with_uint(ir, IR_IEQUAL, type, DXSPV_SAMPLER_UNBOUND)))
        take(ir, &choice, dx9_unbound_texel(ir));

    if (s->samplers[lookup->stage].declared_type) {
        ir_value strict =
            load_flags(s->t, type_source(s, lookup->stage), DXSPV_SAMPLER_STRICT_TYPE);
        ir_value wrong = ir_with_uint(ir, IR_INOT_EQUAL, type, declared);
        if (offer(ir, &choice, ir_binary(ir, IR_AND, strict, wrong)))
            take(ir, &choice, ir_repeated(ir, ir_vector(IR_F32, 4), 0));
    }
    for (uint32_t bound = DXSPV_SAMPLER_2D; bound <= DXSPV_SAMPLER_VOLUME; bound++) {
        ir_value is_bound = bound == DXSPV_SAMPLER_VOLUME
                                ? ir_bool(ir, true)
                                : ir_with_uint(ir, IR_IEQUAL, type, bound);
        if (offer(ir, &choice, is_bound))
            take(ir, &choice, sample_as(s, lookup, bound));
    }
    return chosen(ir, &choice);
}

ir_value dx9_is_projected(struct sm1 *s, uint32_t stage)
{
    return has_flag(s, stage, DXSPV_SPECIALIZE_PROJECTION, DXSPV_SAMPLER_PROJECTED);
}
