/* vkd3d's parameters, as dxspv's value rules. Every value that a module may want gets a rule, since
 * the host has no buffer of dxspv's uniforms. */
#include "wrappers/vkd3d/request.h"

#define CLIP_PLANE_COUNT 8
#define ONE 0x3f800000U

/* Its `from` is 0 if the host does not give it. */
static struct vkd3d_parameter find_parameter(const struct vkd3d_compile_info *info, uint32_t name)
{
    const struct vkd3d_parameter_info *newer = find_chained(info, VKD3D_PARAMETER_INFO);
    const struct vkd3d_target_info *target = newer ? NULL : find_chained(info, VKD3D_TARGET_INFO);
    for (uint32_t i = 0; newer && i < newer->parameter_count; i++) {
        if (newer->parameters[i].name == name)
            return newer->parameters[i];
    }
    for (uint32_t i = 0; target && i < target->parameter_count; i++) {
        const struct vkd3d_short_parameter *found = &target->parameters[i];
        if (found->name == name)
            return (struct vkd3d_parameter){name, found->from, found->data_type, {{found->word}}};
    }
    return (struct vkd3d_parameter){0};
}

static bool is_given(const struct request *request, uint32_t name)
{
    return find_parameter(request->info, name).from;
}

uint32_t immediate_parameter(const struct vkd3d_compile_info *info, uint32_t name)
{
    struct vkd3d_parameter parameter = find_parameter(info, name);
    return parameter.from == VKD3D_FROM_IMMEDIATE ? parameter.u.bits[0] : 0;
}

/* For those that shape the module's interface. */
static uint32_t mode(const struct request *request, uint32_t name, uint32_t last)
{
    struct vkd3d_parameter parameter = find_parameter(request->info, name);
    if (parameter.from &&
        (parameter.from != VKD3D_FROM_IMMEDIATE || parameter.data_type != VKD3D_UINT))
        task_fail(request->task, DXSPV_ERROR_UNSUPPORTED,
                  "parameter %u has to be an immediate integer", name);
    if (parameter.u.bits[0] > last)
        refuse_argument(request->task, "parameter %u cannot be %u", name, parameter.u.bits[0]);
    return parameter.u.bits[0];
}

static dxspv_source *set(struct request *request, dxspv_value value, uint32_t index, uint32_t bits)
{
    dxspv_value_rule *rule = LIST_ADD(request->task, request->value_rules);
    *rule = (dxspv_value_rule){value, index, {.bits = {bits}}};
    return &rule->source;
}

static void pass(struct request *request, uint32_t name, uint32_t data_type, dxspv_value value,
                 uint32_t index, uint32_t usual)
{
    struct vkd3d_parameter parameter = find_parameter(request->info, name);
    dxspv_source *source = set(request, value, index, usual);
    if (parameter.from && parameter.data_type != data_type)
        refuse_argument(request->task, "parameter %u cannot have data type %u", name,
                        parameter.data_type);
    if (parameter.from == VKD3D_FROM_IMMEDIATE) {
        memcpy(source->bits, parameter.u.bits, data_type == VKD3D_FLOAT4 ? 16 : 4);
    } else if (parameter.from == VKD3D_FROM_SPECIALIZATION) {
        source->kind = DXSPV_SOURCE_SPECIALIZATION;
        source->id = parameter.u.id;
    } else if (parameter.from == VKD3D_FROM_BUFFER) {
        *source = (dxspv_source){DXSPV_SOURCE_UNIFORM_BUFFER, .set = parameter.u.buffer.set,
                                 .binding = parameter.u.buffer.binding,
                                 .offset = parameter.u.buffer.offset};
    } else if (parameter.from) {
        refuse_argument(request->task, "parameter %u has the unknown type %u", name,
                        parameter.from);
    }
}

/* The planes that are on become the first clip distances. */
static void apply_clip_planes(struct request *request)
{
    uint32_t count = 0;
    for (uint32_t left = mode(request, VKD3D_CLIP_PLANE_MASK, (1U << CLIP_PLANE_COUNT) - 1); left;
         left &= left - 1)
        pass(request, VKD3D_CLIP_PLANES + lowest_bit(left), VKD3D_FLOAT4, DXSPV_VALUE_CLIP_PLANE,
             count++, 0);
    if (count)
        set(request, DXSPV_VALUE_CLIP_PLANE_MASK, 0, (1U << count) - 1);
}

/* On Vulkan any draw may be of points, which need a size. After the vertex shader that takes a
 * device feature, which hosts turned off before they could say so. */
static bool needs_point_size(const struct request *request)
{
    bool usual = host_is_from(request->info, VKD3D_RELEASE(1, 7));
    return !is_for_opengl(request) &&
           (request->scanned.program.stage == DXSPV_STAGE_VERTEX ||
            option_value(request->info, VKD3D_OPTION_LATE_POINT_SIZE, usual));
}

static void apply_point_size(struct request *request)
{
    bool has_size = is_given(request, VKD3D_POINT_SIZE) ||
                    (is_d3d9(request) && has_semantic(&request->scanned, VKD3D_OUTPUTS, "PSIZE"));
    if (!has_size && !is_d3d9(request)) {
        request->options.flags |= needs_point_size(request) ? DXSPV_OPTION_UNIT_POINT_SIZE : 0U;
        return;
    }
    if (has_size || needs_point_size(request))
        pass(request, VKD3D_POINT_SIZE, VKD3D_FLOAT, DXSPV_VALUE_POINT_SIZE, 0, ONE);
    if (has_size && is_given(request, VKD3D_POINT_SIZE_MIN))
        pass(request, VKD3D_POINT_SIZE_MIN, VKD3D_FLOAT, DXSPV_VALUE_POINT_SIZE_MIN, 0, 0);
    if (has_size && is_given(request, VKD3D_POINT_SIZE_MAX))
        pass(request, VKD3D_POINT_SIZE_MAX, VKD3D_FLOAT, DXSPV_VALUE_POINT_SIZE_MAX, 0, 0);
}

static void apply_fog_source(struct request *request)
{
    static const uint8_t sources[] = {[VKD3D_FOG_FROM_OUTPUT_OR_SPECULAR] = DXSPV_FOG_SOURCE_OUTPUT,
                                      [VKD3D_FOG_FROM_Z] = DXSPV_FOG_SOURCE_POSITION_Z,
                                      [VKD3D_FOG_FROM_W] = DXSPV_FOG_SOURCE_POSITION_W};
    uint32_t source = mode(request, VKD3D_FOG_SOURCE, VKD3D_FOG_FROM_W);
    if (source == VKD3D_FOG_FROM_OUTPUT)
        return;
    set(request, DXSPV_VALUE_FOG, 0, DXSPV_FOG_LINEAR);
    set(request, DXSPV_VALUE_FOG_SOURCE, 0, sources[source]);
}

/* The modes have the same numbers in both interfaces. */
static void apply_fog(struct request *request)
{
    uint32_t fog = mode(request, VKD3D_FOG, VKD3D_FOG_LINEAR);
    if (!fog)
        return;
    set(request, DXSPV_VALUE_FOG, 0, fog);
    set(request, DXSPV_VALUE_FOG_SOURCE, 0, DXSPV_FOG_SOURCE_OUTPUT);
    pass(request, VKD3D_FOG_COLOR, VKD3D_FLOAT4, DXSPV_VALUE_FOG_COLOR, 0, 0);
    pass(request, VKD3D_FOG_END, VKD3D_FLOAT, DXSPV_VALUE_FOG_END, 0, ONE);
    pass(request, VKD3D_FOG_SCALE, VKD3D_FLOAT, DXSPV_VALUE_FOG_SCALE, 0, ONE);
}

static void apply_alpha_test(struct request *request)
{
    uint32_t test = mode(request, VKD3D_ALPHA_TEST, DXSPV_ALPHA_TEST_ALWAYS);
    if (test == DXSPV_ALPHA_TEST_OFF || test == DXSPV_ALPHA_TEST_ALWAYS)
        return;
    set(request, DXSPV_VALUE_ALPHA_TEST, 0, test);
    set(request, DXSPV_VALUE_ALPHA_PRECISION, 0, DXSPV_ALPHA_UNROUNDED);
    pass(request, VKD3D_ALPHA_REFERENCE, VKD3D_FLOAT, DXSPV_VALUE_ALPHA_REFERENCE, 0, 0);
}

static void apply_texture_stages(struct request *request)
{
    uint32_t projected = mode(request, VKD3D_PROJECTED_MASK, UINT32_MAX);
    for (uint32_t i = 0; i < VKD3D_TEXTURE_STAGES; i++) {
        request->options.d3d9_state.pixel_samplers[i] |=
            projected >> i & 1 ? DXSPV_SAMPLER_PROJECTED : 0U;
        pass(request, VKD3D_BUMP_MATRICES + i, VKD3D_FLOAT4, DXSPV_VALUE_BUMP_MATRIX, i, 0);
        pass(request, VKD3D_LUMINANCE_SCALES + i, VKD3D_FLOAT, DXSPV_VALUE_LUMINANCE_SCALE, i, 0);
        pass(request, VKD3D_LUMINANCE_OFFSETS + i, VKD3D_FLOAT, DXSPV_VALUE_LUMINANCE_OFFSET, i, 0);
    }
}

/* The scan has worked out each texture's type and each sampler's mode. */
static void apply_samplers(struct request *request)
{
    dxspv_d3d9_state *state = &request->options.d3d9_state;
    bool is_pixel = request->scanned.program.stage == DXSPV_STAGE_PIXEL;
    const struct vkd3d_descriptor *descriptor = request->scanned.descriptors.items;
    for (uint32_t left = request->scanned.descriptors.count; left; left--, descriptor++) {
        if (!is_pixel && descriptor->index >= COUNT_OF(state->vertex_samplers))
            continue;
        uint32_t *sampler =
            (is_pixel ? state->pixel_samplers : state->vertex_samplers) + descriptor->index;
        if (descriptor->flags & VKD3D_COMPARES)
            *sampler |= DXSPV_SAMPLER_COMPARE;
        else if (descriptor->dimension == DXSPV_DIMENSION_CUBE)
            *sampler |= DXSPV_SAMPLER_CUBE;
        else if (descriptor->dimension == DXSPV_DIMENSION_3D)
            *sampler |= DXSPV_SAMPLER_VOLUME;
    }
}

void apply_parameters(struct request *request)
{
    const struct program *program = &request->scanned.program;
    pass(request, VKD3D_SAMPLE_COUNT, VKD3D_UINT, DXSPV_VALUE_SAMPLE_COUNT, 0, 1);
    if (is_d3d9(request))
        apply_samplers(request);
    if (program->stage == DXSPV_STAGE_PIXEL) {
        apply_alpha_test(request);
        apply_fog(request);
        if (mode(request, VKD3D_POINT_SPRITES, UINT32_MAX))
            set(request, DXSPV_VALUE_POINT_SPRITES, 0, 1);
        if (is_d3d9(request) && mode(request, VKD3D_FLAT_SHADING, UINT32_MAX))
            set(request, DXSPV_VALUE_FLAT_SHADING, 0, 1);
        if (program->major < 2)
            apply_texture_stages(request);
    } else if (program->stage != DXSPV_STAGE_HULL && program->stage != DXSPV_STAGE_COMPUTE) {
        apply_clip_planes(request);
        apply_point_size(request);
        apply_fog_source(request);
    }
}
