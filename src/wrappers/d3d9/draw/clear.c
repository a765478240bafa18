/* Clear and ColorFill. */
#include "device.h"

static HRESULT clear_rect(struct level level, bool srgb, VkClearAttachment clear, RECT rect)
{
    struct targets targets = {.srgb = srgb};
    struct pass alone;
    if (IsRectEmpty(&rect) || !level.image->handle)
        return D3D_OK;
    *(level.image->format->flags & FORMAT_DEPTH ? &targets.depth : targets.colors) = level;
    if (!make_pass(&targets, &alone))
        return E_OUTOFMEMORY;
    gpu_clear(level.image->gpu, &alone, clear, vulkan_rect(rect));
    level_mark_written(level);
    return D3D_OK;
}

static VkClearAttachment color_clear(D3DCOLOR color)
{
    VkClearAttachment clear = {VK_IMAGE_ASPECT_COLOR_BIT};
    unpack_color(color, clear.clearValue.color.float32);
    return clear;
}

static HRESULT clear_surface(const struct state *state, const struct surface *surface,
                             VkClearAttachment clear, DWORD count, const D3DRECT *rects)
{
    if (!surface || !clear.aspectMask)
        return D3D_OK;
    bool srgb = state->render[D3DRS_SRGBWRITEENABLE];
    RECT visible = visible_rect(state, level_extent(surface->level));
    HRESULT status = count ? D3D_OK : clear_rect(surface->level, srgb, clear, visible);
    for (DWORD i = 0; i < count && SUCCEEDED(status); i++) {
        RECT rect = {rects[i].x1, rects[i].y1, rects[i].x2, rects[i].y2};
        IntersectRect(&rect, &rect, &visible);
        status = clear_rect(surface->level, srgb, clear, rect);
    }
    return status;
}

static HRESULT WINAPI clear(struct device *device, DWORD count, const D3DRECT *rects, DWORD flags,
                            D3DCOLOR color, float z, DWORD stencil)
{
    LOCK(device);
    const struct state *state = &device->state;
    VkClearAttachment depth = {.clearValue.depthStencil = {saturate(z), stencil & 0xff}};
    if ((flags & (D3DCLEAR_ZBUFFER | D3DCLEAR_STENCIL)) && !state->depth)
        return D3DERR_INVALIDCALL;
    if (flags & D3DCLEAR_ZBUFFER)
        depth.aspectMask |= VK_IMAGE_ASPECT_DEPTH_BIT;
    if (flags & D3DCLEAR_STENCIL)
        depth.aspectMask |=
            format_aspects(state->depth->level.image->format) & VK_IMAGE_ASPECT_STENCIL_BIT;
    if (rects && !count)
        return D3D_OK;
    count = rects ? count : 0;

    /* The draws that follow will want the same pass. */
    renderer_begin(device);
    if (!choose_targets(device))
        return E_OUTOFMEMORY;
    gpu_set_pass(&device->gpu, &device->renderer.pass);
    /* As on NVIDIA, a depth buffer that does not suit the target is not cleared along with it. */
    if ((flags & D3DCLEAR_TARGET) && state->depth &&
        state->depth->level.image->samples != state->targets[0]->level.image->samples)
        depth.aspectMask = 0;
    HRESULT status = clear_surface(state, state->depth, depth, count, rects);
    for (int i = 0; i < MAX_COLOR_TARGETS && SUCCEEDED(status) && (flags & D3DCLEAR_TARGET); i++)
        status = clear_surface(state, state->targets[i], color_clear(color), count, rects);
    return status;
}

static HRESULT fill_in_memory(struct surface *surface, const D3DBOX *box, const RECT *rect,
                              D3DCOLOR color)
{
    D3DLOCKED_RECT locked;
    HRESULT status = surface_lock_rect(surface, &locked, rect, 0);
    if (FAILED(status))
        return status;
    bool is_filled = level_fill(surface->level, box, color);
    if (!is_filled)
        LOG_MISSING("ColorFill of a luminance or bump format");
    status = surface_unlock(surface);
    return is_filled ? status : D3DERR_INVALIDCALL;
}

static HRESULT WINAPI fill(struct device *device, struct surface *surface, const RECT *rect,
                           D3DCOLOR color)
{
    LOCK(device);
    if (!surface)
        return D3DERR_INVALIDCALL;
    const struct image *image = surface->level.image;
    D3DBOX box = level_rect(surface->level, rect);
    if (!image_takes_blits(image) || (image->format->flags & FORMAT_DEPTH) ||
        !level_contains(surface->level, &box))
        return D3DERR_INVALIDCALL;
    if (!(image->features & VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BIT))
        return fill_in_memory(surface, &box, rect, color);
    return clear_rect(surface->level, false, color_clear(color), rect_of(&box));
}

void install_clear_methods(void)
{
    INSTALL(Clear, clear);
    INSTALL(ColorFill, fill);
}
