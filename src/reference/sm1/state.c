/* What Direct3D 9's fixed functions and state do around a shader. */
#include "reference/sm1/sm1.h"

#define LOG2_E 1.44269504F

static struct vector *find_output(const struct machine *machine, uint32_t usage, uint32_t *mask)
{
    const struct port *port = sm1_find_output(machine, usage, 0);
    if (!port)
        return NULL;
    *mask = port->mask;
    return machine_own(machine, port->file, port->index);
}

static void saturate_file(struct machine *machine, enum register_file file)
{
    for (uint32_t i = 0; i < machine->files[file].count; i++) {
        struct lane *lanes = machine_own(machine, file, i)->lanes;
        for (uint32_t lane = 0; lane < 4; lane++)
            lanes[lane] = lane_clamp(lanes[lane], 0, 1);
    }
}

void sm1_start(struct machine *machine)
{
    if (machine->program->preshader &&
        machine->environment->options.flags & DXSPV_OPTION_INLINE_PRESHADER)
        task_fail(machine->task, DXSPV_ERROR_UNSUPPORTED, "the interpreter runs no preshader");
    for (uint32_t i = 0; is_ps_1_x(machine) && i < TEXTURE_STAGES; i++) {
        machine->invocation->stages[i] = machine_read(machine, FILE_TEXTURE, i);
        machine->invocation->stages[TEXTURE_STAGES + i] = (struct vector){0};
        /* Before ps_1_4, t# is a temporary that texture instructions fill. */
        if (is_before_ps_1_4(machine))
            *machine_own(machine, FILE_TEXTURE, i) = (struct vector){0};
    }
    if (is_pixel_shader(machine) && machine->program->major < 3)
        saturate_file(machine, FILE_INPUT);
    uint32_t mask = 0;
    struct vector *color = find_output(machine, SM1_USAGE_COLOR, &mask);
    for (uint32_t i = 0; color && !is_pixel_shader(machine) && i < 4; i++) {
        if (mask >> i & 1)
            color->lanes[i] = lane_float(1);
    }
}

static void size_point(struct machine *machine)
{
    const struct environment *environment = machine->environment;
    const dxspv_d3d9_vertex_uniforms *uniforms = &environment->vertex_uniforms;
    uint32_t mask = 0;
    struct vector *output = find_output(machine, SM1_USAGE_PSIZE, &mask);
    struct lane *size = &machine->invocation->point_size;
    *size = output ? output->lanes[first_lane(mask)] : lane_float(1);
    if (!environment->options.d3d9_state.points)
        return;
    *size = lane_clamp(output ? *size : lane_float(uniforms->point_size), uniforms->point_size_min,
                       uniforms->point_size_max);
    if (output)
        output->lanes[first_lane(mask)] = *size;
}

/* In this order, NaN becomes 1. */
static struct lane clamp_fog(struct lane factor)
{
    return lane_max(lane_min(factor, lane_float(1)), lane_float(0));
}

static void finish_vertex(struct machine *machine)
{
    const struct environment *environment = machine->environment;
    const dxspv_d3d9_vertex_uniforms *uniforms = &environment->vertex_uniforms;
    saturate_file(machine, FILE_VERTEX_COLOR);
    struct vector *fog = machine_own(machine, FILE_FOG, 0);
    const struct port *specular = sm1_find_output(machine, SM1_USAGE_COLOR, 1);
    if (machine->program->register_counts[FILE_FOG])
        fog->lanes[0] = clamp_fog(fog->lanes[0]);
    else if (specular && specular->mask & 8)
        fog->lanes[0] = machine_read(machine, specular->file, specular->index).lanes[3];
    size_point(machine);

    uint32_t mask = 0;
    struct vector *position = find_output(machine, SM1_USAGE_POSITION, &mask);
    if (!position)
        return;
    for (uint32_t i = 0; i < REFERENCE_CLIP_PLANES; i++) {
        const float *plane = uniforms->clip_planes[i];
        if (environment->options.d3d9_state.clip_planes >> i & 1) {
            machine->invocation->clip_distances[i] = sm1_dot(
                machine, vector_floats(plane[0], plane[1], plane[2], plane[3]), *position, 4);
        }
    }
    for (uint32_t i = 0; environment->options.flags & DXSPV_OPTION_OFFSET_POSITION && i < 2; i++) {
        struct lane offset = lane_float(uniforms->position_offset[i]);
        position->lanes[i] = lane_any_zero(
            lane_add(position->lanes[i], sm1_multiply(machine, offset, position->lanes[3])));
    }
}

/* 1 is clear. */
static struct lane fog_factor(const struct machine *machine)
{
    const dxspv_d3d9_state *state = &machine->environment->options.d3d9_state;
    const dxspv_d3d9_pixel_uniforms *uniforms = &machine->environment->pixel_uniforms;
    struct lane distance = machine->invocation->position.lanes[state->fog_uses_w ? 3 : 2];
    struct lane thickness = lane_multiply(distance, lane_float(uniforms->fog_density));
    struct lane end = lane_float(uniforms->fog_end);
    switch (state->fog) {
    case DXSPV_FOG_VERTEX: return machine->invocation->fog;
    case DXSPV_FOG_LINEAR:
        return lane_divide(lane_subtract(end, distance),
                           lane_subtract(end, lane_float(uniforms->fog_start)));
    case DXSPV_FOG_EXP2: thickness = lane_multiply(thickness, thickness); break;
    default: break;
    }
    return lane_exp2(lane_multiply(thickness, lane_widen(lane_float(-LOG2_E), 0x1p-22, 0)));
}

static void apply_fog(struct machine *machine, struct vector *color)
{
    struct lane factor = clamp_fog(fog_factor(machine));
    for (uint32_t i = 0; i < 3; i++) {
        struct lane fog = lane_float(machine->environment->pixel_uniforms.fog_color[i]);
        struct lane own = color->lanes[i];
        struct lane by_difference =
            lane_add(sm1_multiply(machine, factor, lane_subtract(own, fog)), fog);
        struct lane by_weights = lane_add(lane_multiply(factor, own),
                                          lane_multiply(lane_subtract(lane_float(1), factor), fog));
        color->lanes[i] = lane_any_zero(lane_either(by_difference, by_weights));
    }
}

static struct lane round_alpha(uint32_t precision, struct lane alpha)
{
    static const float scales[] = {255, 1023, 32767};
    if (precision >= DXSPV_ALPHA_UNROUNDED)
        return alpha;
    if (precision != DXSPV_ALPHA_15_BIT)
        alpha = lane_clamp(alpha, 0, 1);
    return lane_round_even(lane_multiply(alpha, lane_float(scales[precision])));
}

static void finish_pixel(struct machine *machine)
{
    const dxspv_d3d9_state *state = &machine->environment->options.d3d9_state;
    struct vector *color = machine_own(machine, FILE_COLOR, 0);
    struct lane *depth = machine_own(machine, FILE_DEPTH, 0)->lanes;
    if (is_ps_1_x(machine))
        *color = machine_read(machine, FILE_TEMP, 0);
    *depth = lane_any_zero(lane_clamp(*depth, 0, 1));
    if (state->fog && machine->program->major < 3)
        apply_fog(machine, color);
    if (state->alpha_test) {
        struct lane reference = lane_float(machine->environment->pixel_uniforms.alpha_reference);
        struct truth passes =
            lane_compare(state->alpha_test, round_alpha(state->alpha_precision, color->lanes[3]),
                         round_alpha(state->alpha_precision, reference));
        machine_discard(machine, truth_not(passes));
    }
}

void sm1_finish(struct machine *machine)
{
    if (is_pixel_shader(machine))
        finish_pixel(machine);
    else
        finish_vertex(machine);
}
