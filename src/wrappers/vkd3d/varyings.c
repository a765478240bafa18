/* Where varyings travel, and which are captured. The host sees each stage's registers in its
 * signatures, and a register's number is its location. */
#include "bytecode/sm1/opcodes.h"
#include "bytecode/sm4/metadata.h"
#include "wrappers/vkd3d/request.h"

#define LOCATION_LIMIT 32
/* Names no register and no semantic, so its lanes are 0. */
#define NOTHING UINT8_MAX

/* What a map calls the element's register. */
static uint8_t number_of(const struct request *request, const struct vkd3d_element *element)
{
    if (!is_d3d9(request))
        return (uint8_t)min_u32(element->register_index, NOTHING);
    for (uint32_t usage = 0; usage < SM1_USAGE_COUNT; usage++) {
        if (!strcmp(sm1_usage_name(usage), element->semantic))
            return (uint8_t)(usage * 16 + element->semantic_index);
    }
    return NOTHING;
}

static dxspv_varying_map *new_map(struct request *request)
{
    dxspv_varying_map *map = task_allocate_zeroed(request->task, 1, sizeof(*map));
    map->reader = DXSPV_STAGE_PIXEL;
    return map;
}

static dxspv_varying *open_location(struct request *request, dxspv_varying_map *map,
                                    uint32_t location)
{
    if (location >= LOCATION_LIMIT)
        refuse_argument(request->task, "a varying cannot go to register %u", location);
    map->count = max_u32(map->count, location + 1);
    dxspv_varying *varying = &map->locations[location];
    if (!varying->width)
        *varying = (dxspv_varying){{NOTHING, NOTHING, NOTHING, NOTHING}, {0, 1, 2, 3}, 4};
    return varying;
}

/* Direct3D 9's shaders read lanes that their dcl leaves out, so a semantic also takes those that no
 * other has. In later models the lanes may move. */
static void place(struct request *request, dxspv_varying_map *map,
                  const struct vkd3d_element *element, uint32_t location, uint32_t mask)
{
    dxspv_varying *varying = open_location(request, map, location);
    uint32_t shift = is_d3d9(request) ? 0 : first_lane(element->mask) - first_lane(mask);
    for (uint32_t lane = 0; lane < 4; lane++) {
        if (mask >> lane & 1 || (is_d3d9(request) && varying->registers[lane] == NOTHING)) {
            varying->registers[lane] = number_of(request, element);
            varying->lanes[lane] = (lane + shift) & 3;
        }
    }
    if (element->component_type != COMPONENT_FLOAT)
        varying->type =
            element->component_type == COMPONENT_INT ? DXSPV_SCALAR_INT : DXSPV_SCALAR_UINT;
}

static void map_outputs(struct request *request, const struct vkd3d_varying_info *host)
{
    const struct vkd3d_element *outputs = request->scanned.signatures[VKD3D_OUTPUTS].items;
    uint32_t count = request->scanned.signatures[VKD3D_OUTPUTS].count;
    dxspv_varying_map *map = new_map(request);
    for (uint32_t i = 0; host && i < host->varying_count; i++) {
        const struct vkd3d_varying *wanted = &host->varyings[i];
        if (wanted->output < count)
            place(request, map, &outputs[wanted->output], wanted->input_register,
                  wanted->input_mask);
        else
            open_location(request, map, wanted->input_register);
    }
    for (uint32_t i = 0; !host && i < count; i++) {
        if (!outputs[i].system_value)
            place(request, map, &outputs[i], outputs[i].register_index, outputs[i].mask);
    }
    /* A pixel shader before model 3 may read any of these. */
    for (uint32_t i = 0; !host && request->scanned.program.major < 3 && i < D3D9_COLOR_REGISTER + 2;
         i++)
        open_location(request, map, i);
    request->options.output_map = map;
}

static void map_d3d9_inputs(struct request *request)
{
    dxspv_varying_map *map = new_map(request);
    const struct vkd3d_element *input = request->scanned.signatures[VKD3D_INPUTS].items;
    for (uint32_t left = request->scanned.signatures[VKD3D_INPUTS].count; left; left--, input++) {
        if (!input->system_value)
            place(request, map, input, input->register_index, input->mask);
    }
    request->options.input_map = map;
}

void apply_varyings(struct request *request)
{
    const struct vkd3d_varying_info *host = find_chained(request->info, VKD3D_VARYING_INFO);
    dxspv_stage stage = request->scanned.program.stage;
    if (stage == DXSPV_STAGE_PIXEL && is_d3d9(request))
        map_d3d9_inputs(request);
    else if (stage == DXSPV_STAGE_HULL && host)
        task_fail(request->task, DXSPV_ERROR_UNSUPPORTED, "a hull shader takes no varying map");
    else if (stage != DXSPV_STAGE_PIXEL && stage != DXSPV_STAGE_COMPUTE &&
             (host || is_d3d9(request)))
        map_outputs(request, host);
}

/* Elements lie one after another in their buffers. */
void apply_feedback(struct request *request)
{
    const struct vkd3d_feedback_info *feedback = find_chained(request->info, VKD3D_FEEDBACK_INFO);
    if (!feedback)
        return;
    dxspv_options *options = &request->options;
    dxspv_capture *captures =
        task_allocate(request->task, feedback->element_count, sizeof(*captures));
    uint32_t *ends = options->capture_strides;
    for (uint32_t i = 0; i < feedback->element_count; i++) {
        const struct vkd3d_feedback_element *element = &feedback->elements[i];
        if (element->buffer >= COUNT_OF(options->capture_strides))
            refuse_argument(request->task, "there is no transform feedback buffer %u",
                            element->buffer);
        if (element->semantic)
            captures[options->capture_count++] =
                (dxspv_capture){element->semantic,    element->semantic_index, element->stream,
                                element->first_lane,  element->lane_count,     element->buffer,
                                ends[element->buffer]};
        ends[element->buffer] += 4U * element->lane_count;
    }
    options->captures = captures;
    for (uint32_t i = 0; i < min_u32(feedback->stride_count, COUNT_OF(options->capture_strides));
         i++)
        options->capture_strides[i] = feedback->strides[i];
}
