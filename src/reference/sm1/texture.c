/* The texture instructions of shader models 1 to 3, and the sampler state that changes them. */
#include "reference/sm1/sm1.h"

#define DEPTH_24_BIT_MAX 16777215.0F

static const struct lane zero = {0}, one = {.bits = 0x3f800000};

static uint32_t destination_index(const struct machine *machine)
{
    return machine->instruction->destinations[0].index[0];
}

static uint32_t sampler_index(const struct machine *machine)
{
    if (is_ps_1_x(machine))
        return destination_index(machine);
    return machine->instruction->sources[1].index[0];
}

static uint32_t sampler_state(const struct machine *machine)
{
    const dxspv_d3d9_state *state = &machine->environment->options.d3d9_state;
    uint32_t index = sampler_index(machine);
    if (is_pixel_shader(machine) && index < COUNT_OF(state->pixel_samplers))
        return state->pixel_samplers[index];
    return index < COUNT_OF(state->vertex_samplers) ? state->vertex_samplers[index]
                                                    : DXSPV_SAMPLER_UNBOUND;
}

static uint32_t declared_type(const struct machine *machine)
{
    const struct instruction *declaration =
        machine_declaration(machine, FILE_SAMPLER, sampler_index(machine));
    switch (declaration ? sm1_dcl_sampler_type(declaration->literals[0]) : SM1_SAMPLER_UNKNOWN) {
    case SM1_SAMPLER_2D: return DXSPV_SAMPLER_2D;
    case SM1_SAMPLER_CUBE: return DXSPV_SAMPLER_CUBE;
    case SM1_SAMPLER_VOLUME: return DXSPV_SAMPLER_VOLUME;
    default: return DXSPV_SAMPLER_AS_DECLARED;
    }
}

static uint32_t texture_type(const struct machine *machine)
{
    uint32_t type = sampler_state(machine) & DXSPV_SAMPLER_TYPE_MASK;
    if (!type)
        type = declared_type(machine);
    return type ? type : DXSPV_SAMPLER_2D;
}

/* The coordinates that a stage was given, `back` stages before the destination's. */
static struct vector stage_coordinates(const struct machine *machine, uint32_t back)
{
    return machine->invocation->stages[(destination_index(machine) - back) % TEXTURE_STAGES];
}

/* Where texm3x2pad and texm3x3pad leave their dot product. */
static struct lane *matrix_row(const struct machine *machine, uint32_t back)
{
    uint32_t stage = (destination_index(machine) - back) % TEXTURE_STAGES;
    return machine->invocation->stages[TEXTURE_STAGES + stage].lanes;
}

static struct lane stage_dot(struct machine *machine)
{
    return sm1_dot(machine, stage_coordinates(machine, 0), sm1_source(machine, 0), 3);
}

static struct vector matrix_product(struct machine *machine)
{
    return (struct vector){
        {*matrix_row(machine, 2), *matrix_row(machine, 1), stage_dot(machine), one}};
}

/* 2N(N.E)/(N.N) - E */
static struct vector reflect(struct machine *machine, struct vector normal, struct vector eye)
{
    struct lane scale =
        lane_divide(sm1_dot(machine, normal, eye, 3), sm1_dot(machine, normal, normal, 3));
    scale = lane_add(scale, scale);
    for (uint32_t i = 0; i < 3; i++) {
        normal.lanes[i] =
            lane_subtract(sm1_multiply(machine, normal.lanes[i], scale), eye.lanes[i]);
    }
    return normal;
}

static struct vector project(struct vector coordinates)
{
    for (uint32_t i = 0; i < 4; i++)
        coordinates.lanes[i] = lane_divide(coordinates.lanes[i], coordinates.lanes[3]);
    return coordinates;
}

static bool compares(const struct machine *machine)
{
    return sampler_state(machine) & DXSPV_SAMPLER_COMPARE &&
           texture_type(machine) != DXSPV_SAMPLER_VOLUME;
}

static struct vector project_if(const struct machine *machine, bool asked,
                                struct vector coordinates)
{
    bool forced = compares(machine) && sampler_state(machine) & DXSPV_SAMPLER_COMPARE_PROJECTED &&
                  texture_type(machine) == DXSPV_SAMPLER_2D;
    return asked || forced ? project(coordinates) : coordinates;
}

static struct vector projected_stage(const struct machine *machine)
{
    struct vector given = stage_coordinates(machine, 0);
    if (!(sampler_state(machine) & DXSPV_SAMPLER_PROJECTED))
        return project_if(machine, false, given);
    struct vector projected = project(given);
    for (uint32_t i = 0; i < 4; i++) {
        projected.lanes[i] =
            lane_select(lane_equal(given.lanes[3], zero), i < 3 ? zero : one, projected.lanes[i]);
    }
    return projected;
}

/* The stage's own projection comes before the displacement, and a shadow map's after it. */
static struct vector bumped_stage(struct machine *machine)
{
    if (sampler_state(machine) & DXSPV_SAMPLER_PROJECTED)
        return sm1_bump(machine, projected_stage(machine), sm1_source(machine, 0));
    return project_if(machine, false,
                      sm1_bump(machine, stage_coordinates(machine, 0), sm1_source(machine, 0)));
}

static struct vector remapped(struct machine *machine, uint32_t u, uint32_t v)
{
    struct vector color = sm1_source(machine, 0);
    return (struct vector){{color.lanes[u], color.lanes[v], zero, one}};
}

static struct vector lookup_coordinates(struct machine *machine)
{
    const struct instruction *instruction = machine->instruction;
    switch (instruction->opcode) {
    case SM1_TEXBEM:
    case SM1_TEXBEML: return bumped_stage(machine);
    case SM1_TEXREG2AR: return remapped(machine, 3, 0);
    case SM1_TEXREG2GB: return remapped(machine, 1, 2);
    case SM1_TEXREG2RGB: return sm1_source(machine, 0);
    case SM1_TEXDP3TEX: return (struct vector){{stage_dot(machine), zero, zero, one}};
    case SM1_TEXM3X2TEX:
        return (struct vector){{*matrix_row(machine, 1), stage_dot(machine), zero, one}};
    case SM1_TEXM3X3TEX: return matrix_product(machine);
    case SM1_TEXM3X3SPEC: return reflect(machine, matrix_product(machine), sm1_source(machine, 1));
    case SM1_TEXM3X3VSPEC: {
        struct vector eye = {0};
        for (uint32_t i = 0; i < 3; i++)
            eye.lanes[i] = stage_coordinates(machine, 2 - i).lanes[3];
        return reflect(machine, matrix_product(machine), eye);
    }
    case SM1_TEX:
        if (is_before_ps_1_4(machine))
            return projected_stage(machine);
        if (!is_ps_1_x(machine) && instruction->controls == SM1_TEXLD_BIAS)
            return sm1_source(machine, 0);
        return project_if(machine,
                          !is_ps_1_x(machine) && instruction->controls == SM1_TEXLD_PROJECT,
                          sm1_source(machine, 0));
    case SM1_TEXLDD: return project_if(machine, false, sm1_source(machine, 0));
    default: return sm1_source(machine, 0);
    }
}

static struct lane level_of_detail(struct machine *machine, const struct lookup *lookup)
{
    const struct instruction *instruction = machine->instruction;
    if (instruction->opcode == SM1_TEXLDL)
        return sm1_source(machine, 0).lanes[3];
    if (instruction->opcode == SM1_TEXLDD)
        return lookup_lod(lookup, sm1_source(machine, 2), sm1_source(machine, 3));
    struct lane lod = lookup_lod(lookup, machine_derivative(machine, lookup_coordinates, 0, false),
                                 machine_derivative(machine, lookup_coordinates, 1, false));
    if (!is_ps_1_x(machine) && instruction->controls == SM1_TEXLD_BIAS)
        lod = lane_add(lod, sm1_source(machine, 0).lanes[3]);
    return lod;
}

static struct lane depth_reference(const struct machine *machine, struct vector coordinates)
{
    uint32_t state = sampler_state(machine);
    struct lane reference = coordinates.lanes[texture_type(machine) == DXSPV_SAMPLER_CUBE ? 3 : 2];
    if (state & DXSPV_SAMPLER_COMPARE_24_BIT)
        reference = lane_divide(reference, lane_float(DEPTH_24_BIT_MAX));
    return state & DXSPV_SAMPLER_COMPARE_CLAMP ? lane_clamp(reference, 0, 1) : reference;
}

/* The texel that point sampling would pick is the upper left of the four. */
static struct vector fetch4(struct lookup *lookup)
{
    for (uint32_t axis = 0; axis < 2; axis++) {
        float size = (float)lookup->texture->size[axis];
        struct lane shift = lane_between(0.498F / size, 0.49 / size, 0.5 / size);
        lookup->coordinates.lanes[axis] = lane_add(lookup->coordinates.lanes[axis], shift);
    }
    struct vector texels = lookup_gather(lookup, 0);
    return (struct vector){{texels.lanes[2], texels.lanes[0], texels.lanes[1], texels.lanes[3]}};
}

static struct vector sample(struct machine *machine)
{
    const struct environment *environment = machine->environment;
    uint32_t index = sampler_index(machine), state = sampler_state(machine);
    uint32_t type = texture_type(machine), declared = declared_type(machine);
    struct lookup lookup = {environment->resource(environment->user, FILE_RESOURCE, 0, index, 0),
                            environment->sampler(environment->user, 0, index)};
    if (type == DXSPV_SAMPLER_UNBOUND)
        return vector_floats(0, 0, 0, 1);
    if (state & DXSPV_SAMPLER_STRICT_TYPE && declared && type != declared)
        return vector_floats(0, 0, 0, 0);
    if (!lookup.texture)
        return vector_floats(0, 0, 0, 1);

    lookup.coordinates = lookup_coordinates(machine);
    lookup.compares = compares(machine);
    lookup.reference = depth_reference(machine, lookup.coordinates);
    if (state & DXSPV_SAMPLER_FETCH4 && !lookup.compares && type == DXSPV_SAMPLER_2D)
        return fetch4(&lookup);
    if (lookup.texture->levels > 1) {
        lookup.lod =
            lane_add(level_of_detail(machine, &lookup), lane_float(lookup.sampler.lod_bias));
    }
    return lookup_sample(&lookup);
}

static struct vector sample_with_luminance(struct machine *machine)
{
    const dxspv_d3d9_bump *bump =
        &machine->environment->pixel_uniforms.bump[destination_index(machine) % TEXTURE_STAGES];
    struct lane blue = sm1_source(machine, 0).lanes[2];
    struct lane luminance = lane_add(sm1_multiply(machine, blue, lane_float(bump->luminance_scale)),
                                     lane_float(bump->luminance_offset));
    struct vector color = sample(machine);
    for (uint32_t i = 0; i < 4; i++)
        color.lanes[i] = sm1_multiply(machine, color.lanes[i], luminance);
    return color;
}

static struct vector coordinates_as_color(struct machine *machine)
{
    if (!is_before_ps_1_4(machine))
        return sm1_source(machine, 0);
    struct vector color = stage_coordinates(machine, 0);
    for (uint32_t i = 0; i < 3; i++)
        color.lanes[i] = lane_clamp(color.lanes[i], 0, 1);
    color.lanes[3] = one;
    return color;
}

static void kill_if_negative(struct machine *machine)
{
    const struct operand *operand = &machine->instruction->destinations[0];
    struct vector value = is_before_ps_1_4(machine) && operand->file == FILE_TEXTURE
                              ? stage_coordinates(machine, 0)
                              : sm1_read(machine, operand, 0);
    uint32_t mask = is_ps_1_x(machine) ? 7 : operand->mask;
    for (uint32_t i = 0; i < 4; i++) {
        if (mask >> i & 1) {
            machine_discard(machine,
                            truth_and(sm1_predicate(machine, i), lane_less(value.lanes[i], zero)));
        }
    }
}

static void write_depth(struct machine *machine, struct lane z, struct lane w)
{
    struct vector depth = vector_splat(sm1_divide_or_one(machine, z, w));
    machine_write(machine,
                  (struct write){FILE_DEPTH, 0, 0, 1, depth, machine_own(machine, FILE_DEPTH, 0)});
}

void sm1_execute_texture(struct machine *machine)
{
    const struct instruction *instruction = machine->instruction;
    struct vector value;
    switch (instruction->opcode) {
    case SM1_TEXKILL: kill_if_negative(machine); return;
    case SM1_TEXM3X2PAD:
    case SM1_TEXM3X3PAD: *matrix_row(machine, 0) = stage_dot(machine); return;
    case SM1_TEXM3X2DEPTH:
        write_depth(machine, *matrix_row(machine, 1), stage_dot(machine));
        return;
    case SM1_TEXDEPTH:
        value = machine_read(machine, FILE_TEMP, destination_index(machine));
        write_depth(machine, value.lanes[0], value.lanes[1]);
        return;
    case SM1_TEXCOORD: value = coordinates_as_color(machine); break;
    case SM1_TEXDP3: value = vector_splat(stage_dot(machine)); break;
    case SM1_TEXM3X3: value = matrix_product(machine); break;
    case SM1_TEXBEML: value = sample_with_luminance(machine); break;
    default:
        value = sample(machine);
        if (!is_ps_1_x(machine))
            value = vector_swizzle(value, instruction->sources[1].swizzle);
        break;
    }
    sm1_result(machine, value, 15);
}
