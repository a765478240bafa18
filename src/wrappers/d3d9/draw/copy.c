/* The device's methods that copy pixels, and their rules. */
#include "device.h"

static bool is_whole(struct level level, const D3DBOX *box)
{
    D3DBOX whole = level_box(level);
    return same_bytes(box, &whole, sizeof(whole));
}

static HRESULT WINAPI stretch_rect(struct device *device, struct surface *from,
                                   const RECT *from_rect, struct surface *to, const RECT *to_rect,
                                   D3DTEXTUREFILTERTYPE filter)
{
    LOCK(device);
    if (!from || !to || filter > D3DTEXF_LINEAR)
        return D3DERR_INVALIDCALL;
    const struct image *source = from->level.image, *destination = to->level.image;
    D3DBOX from_box = level_rect(from->level, from_rect), to_box = level_rect(to->level, to_rect);
    if (source->desc.pool != D3DPOOL_DEFAULT || !image_takes_blits(destination) ||
        !level_contains(from->level, &from_box) || !level_contains(to->level, &to_box))
        return D3DERR_INVALIDCALL;
    if ((source->format->flags | destination->format->flags) & FORMAT_DEPTH) {
        bool allowed =
            !device->in_scene && is_whole(from->level, &from_box) && is_whole(to->level, &to_box);
        return allowed ? copy_depth(to->level, from->level) : D3DERR_INVALIDCALL;
    }
    /* A plain surface takes only an unscaled copy of another. */
    if (!(destination->desc.usage & D3DUSAGE_RENDERTARGET) &&
        (source->desc.type != D3DRTYPE_SURFACE || source->desc.usage ||
         !same_size(&from_box, &to_box)))
        return D3DERR_INVALIDCALL;
    if (source->palette && FAILED(apply_palette(device, from->level.image)))
        return E_OUTOFMEMORY;
    return stretch(device, to->level, to_box, from->level, from_box, filter == D3DTEXF_LINEAR);
}

static bool can_update(const struct image *to, const struct image *from)
{
    return from->desc.pool == D3DPOOL_SYSTEMMEM && to->desc.pool == D3DPOOL_DEFAULT &&
           to->samples == 1 && to->handle && !(to->format->flags & FORMAT_DEPTH);
}

static HRESULT WINAPI update_surface(struct device *device, struct surface *from, const RECT *rect,
                                     struct surface *to, const POINT *point)
{
    LOCK(device);
    if (!from || !to || from->locked || to->locked ||
        !can_update(to->level.image, from->level.image) ||
        from->level.image->format != to->level.image->format)
        return D3DERR_INVALIDCALL;
    D3DBOX from_box = level_rect(from->level, rect);
    UINT x = point ? (UINT)point->x : 0, y = point ? (UINT)point->y : 0;
    D3DBOX to_box = {x, y, x + from_box.Right - from_box.Left, y + from_box.Bottom - from_box.Top,
                     0, 1};
    if (!level_contains(from->level, &from_box) || !level_aligns(from->level, &from_box) ||
        !level_contains(to->level, &to_box) || !level_aligns(to->level, &to_box))
        return D3DERR_INVALIDCALL;
    gpu_pace(&device->gpu);
    return level_upload(to->level, (VkOffset3D){(int32_t)x, (int32_t)y, 0}, from->level, &from_box);
}

static HRESULT WINAPI update_texture(struct device *device, struct texture *from,
                                     struct texture *to)
{
    LOCK(device);
    if (!from || !to || !can_update(&to->image, &from->image) ||
        from->image.desc.type != to->image.desc.type)
        return D3DERR_INVALIDCALL;
    /* Direct3D does not compare the formats, and drivers copy what has the same layout. */
    const struct format *source = from->image.format, *destination = to->image.format;
    if (source != destination &&
        (source->convert || destination->convert || source->block_size != destination->block_size ||
         source->block_edge != destination->block_edge))
        return D3D_OK;
    gpu_pace(&device->gpu);
    return image_update(&to->image, &from->image);
}

static HRESULT WINAPI read_target(struct device *device, struct surface *from, struct surface *to)
{
    LOCK(device);
    if (!from || !to)
        return D3DERR_INVALIDCALL;
    const struct image *source = from->level.image, *destination = to->level.image;
    D3DBOX box = level_box(from->level);
    if (source->desc.pool != D3DPOOL_DEFAULT || destination->desc.pool != D3DPOOL_SYSTEMMEM ||
        source->samples > 1 || source->format != destination->format || !is_whole(to->level, &box))
        return D3DERR_INVALIDCALL;
    level_mark_dirty(to->level, &box);
    return level_download(to->level, from->level);
}

void install_copy_methods(void)
{
    INSTALL(StretchRect, stretch_rect);
    INSTALL(UpdateSurface, update_surface);
    INSTALL(UpdateTexture, update_texture);
    INSTALL(GetRenderTargetData, read_target);
}
