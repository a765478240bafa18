/* CopyRects, which works between any two pools, and UpdateTexture. */
#include "front.h"

/* A rectangle of a surface. */
struct part {
    struct surface *surface;
    RECT rect;
};

static const struct image *image_of(struct part part)
{
    return part.surface->level.image;
}

static D3DBOX box_of(struct part part)
{
    return level_rect(part.surface->level, &part.rect);
}

static bool is_on_device(struct part part)
{
    return image_of(part)->desc.pool == D3DPOOL_DEFAULT;
}

/* Whether the program's memory lacks the pixels, or has older ones. */
static bool is_only_on_device(struct part part)
{
    struct level level = part.surface->level;
    bool is_outdated = level.image->outdated_levels[level.face] >> level.index & 1;
    return is_on_device(part) && (!level.image->desc.lockable || is_outdated);
}

static HRESULT copy_in_memory(struct part to, struct part from)
{
    const struct format *format = image_of(from)->format;
    D3DBOX box = box_of(from);
    struct mapping source = level_map(from.surface->level, &box);
    D3DLOCKED_RECT locked;
    HRESULT status =
        source.data ? surface_lock_rect(to.surface, &locked, &to.rect, 0) : E_OUTOFMEMORY;
    if (FAILED(status))
        return status;
    size_t edge = format->block_edge, columns = (box.Right - box.Left + edge - 1) / edge;
    for (size_t row = 0; row * edge < box.Bottom - box.Top; row++) {
        memcpy((char *)locked.pBits + row * (size_t)locked.Pitch,
               source.data + row * source.row_pitch, columns * format->block_size);
    }
    return surface_unlock(to.surface);
}

/* It waits for the device only to bring its pixels into the program's memory. */
static HRESULT copy_step(struct device8 *device, struct part to, struct part from)
{
    struct level source = from.surface->level;
    D3DBOX box = box_of(from);
    if (is_on_device(to) && (is_only_on_device(from) || image_of(to)->desc.multisample))
        return stretch(device->core, to.surface->level, box_of(to), source, box, false);
    HRESULT status = is_only_on_device(from) ? level_download(source, source) : D3D_OK;
    if (FAILED(status))
        return status;
    VkOffset3D corner = {to.rect.left, to.rect.top, 0};
    return is_on_device(to) ? level_upload(to.surface->level, corner, source, &box)
                            : copy_in_memory(to, from);
}

/* Memory exchanges pixels with no multisampled target. Nor should a few pixels of a target cost the
 * download of all. */
static bool needs_detour(struct part to, struct part from)
{
    const struct image_desc *source = &image_of(from)->desc;
    D3DBOX box = box_of(from), whole = level_box(from.surface->level);
    if (is_on_device(to))
        return image_of(to)->desc.multisample && !is_on_device(from);
    return is_only_on_device(from) && (source->usage & D3DUSAGE_RENDERTARGET) &&
           (source->multisample || !same_size(&box, &whole));
}

static HRESULT copy_part(struct device8 *device, struct part to, struct part from)
{
    if (!needs_detour(to, from))
        return copy_step(device, to, from);
    struct part between = {NULL, from.rect};
    OffsetRect(&between.rect, -from.rect.left, -from.rect.top);
    struct image_desc desc = surface_desc((UINT)between.rect.right, (UINT)between.rect.bottom,
                                          image_of(from)->desc.format, D3DUSAGE_RENDERTARGET);
    HRESULT status = surface_create(device->core, &desc, &between.surface);
    if (SUCCEEDED(status))
        status = copy_step(device, between, from);
    if (SUCCEEDED(status))
        status = copy_step(device, to, between);
    object_drop(between.surface);
    return status;
}

static bool fits(struct part part)
{
    D3DBOX box = box_of(part);
    return level_contains(part.surface->level, &box) && level_aligns(part.surface->level, &box);
}

static bool can_copy(const struct device8 *device, const struct surface *surface)
{
    return surface && surface->object.device == device->core && !surface->locked &&
           !(surface->level.image->format->flags & (FORMAT_DEPTH | FORMAT_NO_STORAGE));
}

/* Without rectangles it copies the whole source, and without corners each stays where it is. */
static HRESULT WINAPI copy_rects(struct device8 *device, void *source, const RECT *rects,
                                 UINT count, void *destination, const POINT *corners)
{
    LOCK(device->core);
    struct part from = {core_of(source)}, to = {core_of(destination)};
    if (!can_copy(device, from.surface) || !can_copy(device, to.surface) || source == destination ||
        image_of(from)->format != image_of(to)->format)
        return D3DERR_INVALIDCALL;
    D3DBOX whole = level_box(from.surface->level);
    HRESULT status = D3D_OK;
    for (UINT i = 0; i < (rects ? count : 1) && SUCCEEDED(status); i++) {
        to.rect = from.rect = rects ? rects[i] : rect_of(&whole);
        if (corners) {
            OffsetRect(&to.rect, -from.rect.left, -from.rect.top);
            OffsetRect(&to.rect, corners[i].x, corners[i].y);
        }
        gpu_pace(&device->core->gpu);
        status = fits(from) && fits(to) ? copy_part(device, to, from) : D3DERR_INVALIDCALL;
    }
    return status;
}

static HRESULT WINAPI update_texture(struct device8 *device, void *from, void *to)
{
    return CORE(device, UpdateTexture, core_of(from), core_of(to));
}

void install_copy8_methods(void)
{
    INSTALL8(CopyRects, copy_rects);
    INSTALL8(UpdateTexture, update_texture);
}
