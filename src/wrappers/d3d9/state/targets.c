/* Render targets, which no state block holds, and the viewport and scissor within them. */
#include "device.h"

static bool is_usable(const struct device *device, const struct surface *surface, DWORD usage)
{
    return !surface ||
           (surface->object.device == device && (surface->level.image->desc.usage & usage));
}

HRESULT WINAPI set_render_target(struct device *device, DWORD index, struct surface *surface)
{
    LOCK(device);
    struct state *state = &device->state;
    if (index >= MAX_COLOR_TARGETS || (index == 0 && !surface) ||
        !is_usable(device, surface, D3DUSAGE_RENDERTARGET))
        return D3DERR_INVALIDCALL;
    object_assign(&state->targets[index], surface);
    if (index == 0) {
        VkExtent2D extent = level_extent(surface->level);
        state->viewport = (D3DVIEWPORT9){0, 0, extent.width, extent.height, 0, 1};
        state->scissor = (RECT){0, 0, (LONG)extent.width, (LONG)extent.height};
    }
    device->dirty |= DIRTY_STATES;
    return D3D_OK;
}

static HRESULT share_target(struct surface *surface, void **result)
{
    HRESULT status = object_share(surface, result);
    return SUCCEEDED(status) && !surface ? D3DERR_NOTFOUND : status;
}

static HRESULT WINAPI get_render_target(struct device *device, DWORD index, void **result)
{
    LOCK(device);
    if (index >= MAX_COLOR_TARGETS)
        return D3DERR_INVALIDCALL;
    return share_target(device->state.targets[index], result);
}

static HRESULT WINAPI set_depth_stencil(struct device *device, struct surface *surface)
{
    LOCK(device);
    if (!is_usable(device, surface, D3DUSAGE_DEPTHSTENCIL))
        return D3DERR_INVALIDCALL;
    object_assign(&device->state.depth, surface);
    device->dirty |= DIRTY_STATES;
    return D3D_OK;
}

static HRESULT WINAPI get_depth_stencil(struct device *device, void **result)
{
    LOCK(device);
    return share_target(device->state.depth, result);
}

static HRESULT WINAPI set_viewport(struct device *device, const D3DVIEWPORT9 *viewport)
{
    return state_set(device, &device->state.viewport, viewport, sizeof(*viewport), DIRTY_STATES);
}

static HRESULT WINAPI get_viewport(struct device *device, D3DVIEWPORT9 *viewport)
{
    LOCK(device);
    return copy_out(viewport, &device->state.viewport, sizeof(*viewport));
}

static HRESULT WINAPI set_scissor(struct device *device, const RECT *rect)
{
    return state_set(device, &device->state.scissor, rect, sizeof(*rect), DIRTY_DYNAMIC);
}

static HRESULT WINAPI get_scissor(struct device *device, RECT *rect)
{
    LOCK(device);
    return copy_out(rect, &device->state.scissor, sizeof(*rect));
}

void install_target_methods(void)
{
    INSTALL(SetRenderTarget, set_render_target);
    INSTALL(GetRenderTarget, get_render_target);
    INSTALL(SetDepthStencilSurface, set_depth_stencil);
    INSTALL(GetDepthStencilSurface, get_depth_stencil);
    INSTALL(SetViewport, set_viewport);
    INSTALL(GetViewport, get_viewport);
    INSTALL(SetScissorRect, set_scissor);
    INSTALL(GetScissorRect, get_scissor);
}
