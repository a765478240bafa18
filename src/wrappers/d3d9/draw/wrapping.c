/* D3DRS_WRAP0 to 15: which of a draw's varyings take the short way between two vertices. */
#include "device.h"

enum {
    INDICES_IN_USAGE = 16 /* in a dxspv_varying's registers */
};

/* Fixed function numbers its outputs by stage, and the states go by the vertex's own numbers. */
static uint32_t wrapped_lanes(const struct device *device, uint32_t output)
{
    const struct state *state = &device->state;
    uint32_t set = output;
    if (device->renderer.stages[DXSPV_STAGE_VERTEX].is_fixed && output < DXSPV_FIXED_STAGES)
        set = state->stages[output][D3DTSS_TEXCOORDINDEX] % INDICES_IN_USAGE;
    return state->render[set < 8 ? D3DRS_WRAP0 + set : D3DRS_WRAP8 + set - 8];
}

static bool is_any_set(const uint32_t *render)
{
    uint32_t lanes = 0;
    for (int i = 0; i < 8; i++)
        lanes |= render[D3DRS_WRAP0 + i] | render[D3DRS_WRAP8 + i];
    return lanes != 0;
}

struct wrapping choose_wrapping(const struct device *device, uint32_t clip_planes)
{
    const struct renderer *renderer = &device->renderer;
    VkPrimitiveTopology topology = renderer->pipeline.vertices.topology;
    if (!is_any_set(device->state.render) || topology == VK_PRIMITIVE_TOPOLOGY_POINT_LIST ||
        device->state.render[D3DRS_FILLMODE] == D3DFILL_POINT)
        return (struct wrapping){0};

    struct wrapping wrapping = {.corners = topology < VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST ? 2 : 3,
                                .clip_count =
                                    (uint16_t)(clip_planes ? 32 - __builtin_clz(clip_planes) : 0)};
    bool wraps = false;
    for (int i = 0; i < MAX_VARYINGS; i++) {
        const dxspv_varying *varying = &renderer->link->varyings[i];
        wrapping.widths[i] = varying->width;
        for (int lane = 0; lane < varying->width; lane++) {
            uint32_t index = varying->registers[lane] % INDICES_IN_USAGE;
            if (varying->registers[lane] / INDICES_IN_USAGE == D3DDECLUSAGE_TEXCOORD &&
                (wrapped_lanes(device, index) >> varying->lanes[lane] & 1))
                wrapping.lanes[i] |= (uint8_t)(1 << lane);
        }
        wraps |= wrapping.lanes[i] != 0;
    }
    if (wraps && !device->gpu.adapter->features.geometryShader) {
        LOG_MISSING("D3DRS_WRAP0 to 15, without geometry shaders,");
        wraps = false;
    }
    return wraps ? wrapping : (struct wrapping){0};
}
