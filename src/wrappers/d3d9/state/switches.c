/* Render, stage and sampler states, and textures. */
#include "device.h"

enum {
    RESOLVE_DEPTH_CODE = 0x7fa05000
};

static HRESULT set_word(struct device *device, uint32_t *word, DWORD value, uint32_t dirty)
{
    /* Direct3D ignores states that it does not have. */
    return word ? state_set(device, word, &value, sizeof(value), dirty) : D3D_OK;
}

static uint32_t *find_render_state(struct device *device, DWORD name)
{
    struct state *state = &device->state;
    return name >= D3DRS_ZENABLE && name < COUNT_OF(state->render) ? &state->render[name] : NULL;
}

static HRESULT WINAPI set_render_state(struct device *device, D3DRENDERSTATETYPE name, DWORD value)
{
    if (name == D3DRS_POINTSIZE && value == RESOLVE_DEPTH_CODE)
        resolve_bound_depth(device);
    if (name == D3DRS_POINTSIZE &&
        (value == FOURCC_AMD_COVERAGE_ON || value == FOURCC_AMD_COVERAGE_OFF)) {
        return set_word(device, &device->state.render[RENDER_AMD_COVERAGE],
                        value == FOURCC_AMD_COVERAGE_ON, DIRTY_STATES);
    }
    return set_word(device, find_render_state(device, name), value, render_state_effect(name));
}

static HRESULT WINAPI get_render_state(struct device *device, D3DRENDERSTATETYPE name, DWORD *value)
{
    return copy_out(value, find_render_state(device, name), sizeof(*value));
}

static uint32_t *find_stage_state(struct device *device, DWORD stage, DWORD name)
{
    bool exists = stage < DXSPV_FIXED_STAGES && name < DXSPV_FIXED_STAGE_STATES;
    return exists ? &device->state.stages[stage][name] : NULL;
}

static HRESULT WINAPI set_stage_state(struct device *device, DWORD stage,
                                      D3DTEXTURESTAGESTATETYPE name, DWORD value)
{
    return set_word(device, find_stage_state(device, stage, name), value, DIRTY_SHADING);
}

static HRESULT WINAPI get_stage_state(struct device *device, DWORD stage,
                                      D3DTEXTURESTAGESTATETYPE name, DWORD *value)
{
    return copy_out(value, find_stage_state(device, stage, name), sizeof(*value));
}

/* SAMPLER_SLOTS if there is no such sampler. */
static uint32_t slot_of(DWORD sampler)
{
    if (sampler == D3DDMAPSAMPLER)
        return SAMPLER_SLOTS - 1;
    if (sampler - D3DVERTEXTEXTURESAMPLER0 < VERTEX_SAMPLERS)
        return PIXEL_SAMPLERS + sampler - D3DVERTEXTEXTURESAMPLER0;
    return sampler < PIXEL_SAMPLERS ? sampler : SAMPLER_SLOTS;
}

static uint32_t *find_sampler_state(struct device *device, DWORD sampler, DWORD name)
{
    uint32_t slot = slot_of(sampler);
    bool exists = slot < SAMPLER_SLOTS && name >= D3DSAMP_ADDRESSU && name < SAMPLER_STATES;
    return exists ? &device->state.samplers[slot][name] : NULL;
}

static HRESULT WINAPI set_sampler_state(struct device *device, DWORD sampler,
                                        D3DSAMPLERSTATETYPE name, DWORD value)
{
    uint32_t slot = slot_of(sampler), *word = find_sampler_state(device, sampler, name);
    if (word && name == D3DSAMP_MIPMAPLODBIAS &&
        (value == FOURCC_FETCH4_ON || value == FOURCC_FETCH4_OFF)) {
        word = &device->state.samplers[slot][SAMPLER_FETCH4];
        value = value == FOURCC_FETCH4_ON;
    }
    return set_word(device, word, value, (uint32_t)DIRTY_SAMPLER << slot);
}

static HRESULT WINAPI get_sampler_state(struct device *device, DWORD sampler,
                                        D3DSAMPLERSTATETYPE name, DWORD *value)
{
    return copy_out(value, find_sampler_state(device, sampler, name), sizeof(*value));
}

static HRESULT WINAPI set_texture(struct device *device, DWORD sampler, struct texture *texture)
{
    uint32_t slot = slot_of(sampler);
    if (slot == SAMPLER_SLOTS)
        return D3D_OK;
    return state_set_object(device, &device->state.textures[slot], texture,
                            (uint32_t)DIRTY_SAMPLER << slot);
}

static HRESULT WINAPI get_texture(struct device *device, DWORD sampler, void **result)
{
    LOCK(device);
    uint32_t slot = slot_of(sampler);
    return object_share(slot < SAMPLER_SLOTS ? device->state.textures[slot] : NULL, result);
}

void install_switch_methods(void)
{
    INSTALL(SetRenderState, set_render_state);
    INSTALL(GetRenderState, get_render_state);
    INSTALL(SetTextureStageState, set_stage_state);
    INSTALL(GetTextureStageState, get_stage_state);
    INSTALL(SetSamplerState, set_sampler_state);
    INSTALL(GetSamplerState, get_sampler_state);
    INSTALL(SetTexture, set_texture);
    INSTALL(GetTexture, get_texture);
}
