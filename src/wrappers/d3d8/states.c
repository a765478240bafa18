/* The states and bindings that Direct3D 9 dropped, moved or split. */
#include "front.h"

/* D3DRS_ZBIAS has no stated unit. Games were tuned on 16-bit depth, so it is one step of that. */
#define ZBIAS_UNIT (-1.0F / 65535)

static const struct {
    DWORD name;
    D3DSTATEBLOCKTYPE block;
} old_states[OLD_STATE_COUNT] = {
    {D3DRS_LINEPATTERN, D3DSBT_PIXELSTATE},
    {D3DRS_ZVISIBLE, D3DSBT_ALL},
    {D3DRS_EDGEANTIALIAS, D3DSBT_PIXELSTATE},
    {D3DRS_ZBIAS, D3DSBT_PIXELSTATE},
    {D3DRS_SOFTWAREVERTEXPROCESSING, D3DSBT_VERTEXSTATE},
    {D3DRS_PATCHSEGMENTS, D3DSBT_VERTEXSTATE},
};

static DWORD *find_old_state(struct device8 *device, DWORD name)
{
    for (size_t i = 0; i < OLD_STATE_COUNT; i++) {
        if (old_states[i].name == name)
            return &device->state.render[i];
    }
    return NULL;
}

static DWORD float_bits(float value)
{
    DWORD bits;
    memcpy(&bits, &value, sizeof(bits));
    return bits;
}

static HRESULT set_word(struct device8 *device, DWORD *word, DWORD value)
{
    return state_set(device->core, word, &value, sizeof(value), 0);
}

void state8_reset(struct device8 *device)
{
    LOCK(device->core);
    device->state = (struct state8){0};
    *find_old_state(device, D3DRS_PATCHSEGMENTS) = float_bits(1);
    *find_old_state(device, D3DRS_SOFTWAREVERTEXPROCESSING) =
        (device->core->creation.BehaviorFlags & D3DCREATE_SOFTWARE_VERTEXPROCESSING) != 0;
    CORE(device, SetRenderState, D3DRS_POINTSIZE_MIN, float_bits(0));
}

static void save_word(struct device8 *device, DWORD *word, D3DSTATEBLOCKTYPE block,
                      D3DSTATEBLOCKTYPE type)
{
    if (type == D3DSBT_ALL || type == block)
        set_word(device, word, *word);
}

void state8_save(struct device8 *device, D3DSTATEBLOCKTYPE type)
{
    struct state8 *state = &device->state;
    save_word(device, &state->shaders[DXSPV_STAGE_VERTEX], D3DSBT_VERTEXSTATE, type);
    save_word(device, &state->shaders[DXSPV_STAGE_PIXEL], D3DSBT_PIXELSTATE, type);
    save_word(device, &state->base_vertex, D3DSBT_ALL, type);
    for (size_t i = 0; i < OLD_STATE_COUNT; i++)
        save_word(device, &state->render[i], old_states[i].block, type);
}

static HRESULT WINAPI set_render_state(struct device8 *device, DWORD name, DWORD value)
{
    DWORD *old = find_old_state(device, name);
    if (!old)
        return CORE(device, SetRenderState, name, value);
    if (name == D3DRS_ZBIAS) {
        DWORD bias = value ? float_bits((float)value * ZBIAS_UNIT) : 0;
        CORE(device, SetRenderState, D3DRS_DEPTHBIAS, bias);
    }
    return set_word(device, old, value);
}

static HRESULT WINAPI get_render_state(struct device8 *device, DWORD name, DWORD *value)
{
    IDirect3DDevice9 *core = device9(device);
    const DWORD *old = find_old_state(device, name);
    return old ? copy_out(value, old, sizeof(*value))
               : core->lpVtbl->GetRenderState(core, name, value);
}

/* The sampler state that a stage state became, or 0. */
static D3DSAMPLERSTATETYPE sampler_state_of(DWORD name)
{
    static const uint8_t moved[] = {
        [13] = D3DSAMP_ADDRESSU,      [14] = D3DSAMP_ADDRESSV,    [15] = D3DSAMP_BORDERCOLOR,
        [16] = D3DSAMP_MAGFILTER,     [17] = D3DSAMP_MINFILTER,   [18] = D3DSAMP_MIPFILTER,
        [19] = D3DSAMP_MIPMAPLODBIAS, [20] = D3DSAMP_MAXMIPLEVEL, [21] = D3DSAMP_MAXANISOTROPY,
        [25] = D3DSAMP_ADDRESSW,
    };
    return name < COUNT_OF(moved) ? moved[name] : 0;
}

static HRESULT WINAPI set_stage_state(struct device8 *device, DWORD stage, DWORD name, DWORD value)
{
    D3DSAMPLERSTATETYPE moved = sampler_state_of(name);
    return moved ? CORE(device, SetSamplerState, stage, moved, value)
                 : CORE(device, SetTextureStageState, stage, name, value);
}

static HRESULT WINAPI get_stage_state(struct device8 *device, DWORD stage, DWORD name, DWORD *value)
{
    D3DSAMPLERSTATETYPE moved = sampler_state_of(name);
    return moved ? CORE(device, GetSamplerState, stage, moved, value)
                 : CORE(device, GetTextureStageState, stage, name, value);
}

static HRESULT WINAPI set_texture(struct device8 *device, DWORD stage, void *texture)
{
    return CORE(device, SetTexture, stage, core_of(texture));
}

static HRESULT WINAPI get_texture(struct device8 *device, DWORD stage, void *result)
{
    return show_face(CORE(device, GetTexture, stage, result), NULL, result);
}

static HRESULT WINAPI set_stream(struct device8 *device, UINT index, void *buffer, UINT stride)
{
    return CORE(device, SetStreamSource, index, core_of(buffer), 0, stride);
}

static HRESULT WINAPI get_stream(struct device8 *device, UINT index, void *result, UINT *stride)
{
    UINT offset;
    return show_face(CORE(device, GetStreamSource, index, result, &offset, stride), NULL, result);
}

static HRESULT WINAPI set_indices(struct device8 *device, void *buffer, UINT base_vertex)
{
    LOCK(device->core);
    set_word(device, &device->state.base_vertex, base_vertex);
    return CORE(device, SetIndices, core_of(buffer));
}

static HRESULT WINAPI get_indices(struct device8 *device, void *result, UINT *base_vertex)
{
    LOCK(device->core);
    if (base_vertex)
        *base_vertex = device->state.base_vertex;
    return show_face(CORE(device, GetIndices, result), NULL, result);
}

static bool has_room(const struct surface *surface, uint64_t width, uint64_t height)
{
    VkExtent2D extent = level_extent(surface->level);
    return width <= extent.width && height <= extent.height;
}

static bool suits(const struct surface *depth, const struct surface *color)
{
    VkExtent2D extent = level_extent(color->level);
    return has_room(depth, extent.width, extent.height) &&
           depth->level.image->desc.multisample == color->level.image->desc.multisample;
}

/* Without a colour target, the present one stays. */
static HRESULT WINAPI set_targets(struct device8 *device, void *color_face, void *depth_face)
{
    LOCK(device->core);
    struct surface *color = core_of(color_face), *depth = core_of(depth_face);
    const struct surface *drawn = color ? color : device->core->state.targets[0];
    if (depth && drawn && !suits(depth, drawn))
        return D3DERR_INVALIDCALL;

    IDirect3DSurface9 *old_depth = object_hold(device->core->state.depth);
    HRESULT status = CORE(device, SetDepthStencilSurface, (IDirect3DSurface9 *)depth);
    if (SUCCEEDED(status) && color)
        status = CORE(device, SetRenderTarget, 0, (IDirect3DSurface9 *)color);
    if (FAILED(status))
        CORE(device, SetDepthStencilSurface, old_depth);
    object_drop(old_depth);
    return status;
}

static HRESULT WINAPI get_color_target(struct device8 *device, void *result)
{
    return show_face(CORE(device, GetRenderTarget, 0, result), &surface8_methods, result);
}

static HRESULT WINAPI get_depth_target(struct device8 *device, void *result)
{
    return show_face(CORE(device, GetDepthStencilSurface, result), &surface8_methods, result);
}

static HRESULT WINAPI set_viewport(struct device8 *device, const D3DVIEWPORT8 *viewport)
{
    LOCK(device->core);
    const struct surface *target = device->core->state.targets[0];
    if (!viewport || (target && !has_room(target, (uint64_t)viewport->X + viewport->Width,
                                          (uint64_t)viewport->Y + viewport->Height)))
        return D3DERR_INVALIDCALL;
    return CORE(device, SetViewport, viewport);
}

void install_state8_methods(void)
{
    INSTALL8(SetRenderState, set_render_state);
    INSTALL8(GetRenderState, get_render_state);
    INSTALL8(SetTextureStageState, set_stage_state);
    INSTALL8(GetTextureStageState, get_stage_state);
    INSTALL8(SetTexture, set_texture);
    INSTALL8(GetTexture, get_texture);
    INSTALL8(SetStreamSource, set_stream);
    INSTALL8(GetStreamSource, get_stream);
    INSTALL8(SetIndices, set_indices);
    INSTALL8(GetIndices, get_indices);
    INSTALL8(SetRenderTarget, set_targets);
    INSTALL8(GetRenderTarget, get_color_target);
    INSTALL8(GetDepthStencilSurface, get_depth_target);
    INSTALL8(SetViewport, set_viewport);
}
