/* IDirect3DSurface9 and IDirect3DVolume9. */
#include "device.h"

struct lone_surface {
    struct surface surface;
    struct image image;
    struct locks locks;
};

static HRESULT WINAPI get_container(struct surface *surface, REFIID iid, void **result)
{
    LOCK(surface->object.device);
    void *container = surface->container ? (void *)surface->container : surface->object.device;
    return IUnknown_QueryInterface((IUnknown *)container, iid, result);
}

HRESULT WINAPI surface_get_desc(struct surface *surface, D3DSURFACE_DESC *desc)
{
    if (!surface || !desc)
        return D3DERR_INVALIDCALL;
    const struct image_desc *image = &surface->level.image->desc;
    VkExtent2D extent = level_extent(surface->level);
    *desc = (D3DSURFACE_DESC){image->format,      D3DRTYPE_SURFACE, image->usage, image->pool,
                              image->multisample, image->quality,   extent.width, extent.height};
    return D3D_OK;
}

HRESULT WINAPI volume_get_desc(struct surface *volume, D3DVOLUME_DESC *desc)
{
    if (!volume || !desc)
        return D3DERR_INVALIDCALL;
    const struct image_desc *image = &volume->level.image->desc;
    D3DBOX box = level_box(volume->level);
    *desc = (D3DVOLUME_DESC){image->format, D3DRTYPE_VOLUME, image->usage, image->pool,
                             box.Right,     box.Bottom,      box.Back};
    return D3D_OK;
}

/* YUY2 and UYVY have pairs of pixels. */
static bool splits_pair(struct level level, const D3DBOX *box)
{
    bool has_pairs = (level.image->format->flags & (FORMAT_VIDEO | FORMAT_PLANAR)) == FORMAT_VIDEO;
    return has_pairs && (box->Left % 2 || (box->Right % 2 && box->Right != level_box(level).Right));
}

/* The box need not be within the level: programs count on the address that Direct3D works out. */
static struct mapping map_box(struct level level, const D3DBOX *box)
{
    const struct format *format = level.image->format;
    D3DBOX whole = level_box(level);
    struct mapping mapping = level_map(level, &whole);
    INT_PTR edge = format->block_edge, size = format->block_size;
    if (format->flags & FORMAT_BYTE_PITCH) {
        edge = size = 1;
        mapping.row_pitch = (size_t)round_up(whole.Right, 4);
        mapping.slice_pitch = mapping.row_pitch * whole.Bottom;
    }
    if (mapping.data) {
        mapping.data += (INT_PTR)(box->Front * mapping.slice_pitch) +
                        (INT)box->Top / edge * (INT_PTR)mapping.row_pitch +
                        (INT)box->Left / edge * size;
    }
    return mapping;
}

static HRESULT lock(struct surface *surface, D3DBOX box, DWORD flags, struct mapping *mapping)
{
    LOCK(surface->object.device);
    struct level level = surface->level;
    struct image *image = level.image;
    bool on_device = image->desc.pool == D3DPOOL_DEFAULT;
    bool is_proper =
        level_contains(level, &box) && level_aligns(level, &box) && !splits_pair(level, &box);
    if (surface->locked || surface->locks->by_context || (on_device && !image->desc.lockable))
        return D3DERR_INVALIDCALL;
    /* Direct3D checks the rectangle only where the driver would have to. */
    if (!is_proper && (on_device || image->desc.type == D3DRTYPE_VOLUMETEXTURE))
        return D3DERR_INVALIDCALL;
    if (image->outdated_levels[level.face] >> level.index & 1) {
        HRESULT result = image->handle ? level_download(level, level) : D3D_OK;
        if (FAILED(result))
            return result;
    }
    *mapping = map_box(level, &box);
    if (!mapping->data)
        return E_OUTOFMEMORY;
    bool knows_changes = level_contains(level, &box) && !(image->format->flags & FORMAT_BYTE_PITCH);
    surface->locks->count++;
    surface->locked = true;
    surface->lock_flags = flags;
    surface->locked_box = knows_changes ? box : level_box(level);
    return D3D_OK;
}

HRESULT WINAPI surface_lock_rect(struct surface *surface, D3DLOCKED_RECT *locked, const RECT *rect,
                                 DWORD flags)
{
    if (!surface || !locked)
        return D3DERR_INVALIDCALL;
    struct mapping mapping;
    HRESULT result = lock(surface, level_rect(surface->level, rect), flags, &mapping);
    if (SUCCEEDED(result))
        *locked = (D3DLOCKED_RECT){(INT)mapping.row_pitch, mapping.data};
    return result;
}

HRESULT WINAPI volume_lock_box(struct surface *volume, D3DLOCKED_BOX *locked, const D3DBOX *box,
                               DWORD flags)
{
    if (!volume || !locked)
        return D3DERR_INVALIDCALL;
    struct mapping mapping = {0};
    HRESULT result = lock(volume, box ? *box : level_box(volume->level), flags, &mapping);
    *locked = (D3DLOCKED_BOX){(INT)mapping.row_pitch, (INT)mapping.slice_pitch, mapping.data};
    return result;
}

HRESULT WINAPI surface_unlock(struct surface *surface)
{
    if (!surface)
        return D3DERR_INVALIDCALL;
    LOCK(surface->object.device);
    struct level level = surface->level;
    struct image *image = level.image;
    const D3DBOX *box = &surface->locked_box;
    if (surface->locks->by_context)
        return image->desc.type == D3DRTYPE_SURFACE ? D3DERR_INVALIDCALL : D3D_OK;
    if (!surface->locked) {
        bool is_lockable = image->desc.pool != D3DPOOL_DEFAULT || image->desc.lockable;
        return image->desc.type == D3DRTYPE_TEXTURE && is_lockable ? D3D_OK : D3DERR_INVALIDCALL;
    }
    surface->locked = false;
    surface->locks->count--;
    if (surface->lock_flags & D3DLOCK_READONLY)
        return D3D_OK;

    if (image->desc.pool != D3DPOOL_DEFAULT) {
        if (!(surface->lock_flags & D3DLOCK_NO_DIRTY_UPDATE))
            level_mark_dirty(level, box);
        image->needs_upload = true;
        return D3D_OK;
    }
    gpu_pace(image->gpu);
    VkOffset3D corner = {(int32_t)box->Left, (int32_t)box->Top, (int32_t)box->Front};
    return image->handle ? level_upload(level, corner, level, box) : D3D_OK;
}

static const IDirect3DSurface9Vtbl surface_methods = {
    RESOURCE_METHODS(surface_methods),
    METHOD(surface_methods, GetContainer, get_container),
    METHOD(surface_methods, GetDesc, surface_get_desc),
    METHOD(surface_methods, LockRect, surface_lock_rect),
    METHOD(surface_methods, UnlockRect, surface_unlock),
    METHOD(surface_methods, GetDC, surface_get_dc),
    METHOD(surface_methods, ReleaseDC, surface_release_dc),
};

static const IDirect3DVolume9Vtbl volume_methods = {
    OBJECT_METHODS(volume_methods),
    PRIVATE_DATA_METHODS(volume_methods),
    METHOD(volume_methods, GetContainer, get_container),
    METHOD(volume_methods, GetDesc, volume_get_desc),
    METHOD(volume_methods, LockBox, volume_lock_box),
    METHOD(volume_methods, UnlockBox, surface_unlock),
};

static void destroy(void *object)
{
    struct surface *surface = object;
    if (surface->context)
        surface_release_dc(surface, surface->context);
    if (surface->object.counter == &surface->object)
        image_free(surface->level.image);
}

static const struct object_class surface_class = {
    &surface_methods, destroy, {&IID_IDirect3DSurface9, &IID_IDirect3DResource9}, D3DRTYPE_SURFACE};
static const struct object_class volume_class = {&volume_methods, destroy, {&IID_IDirect3DVolume9}};

void surface_init_level(struct surface *surface, struct texture *texture, struct level level)
{
    bool is_volume = texture->image.desc.type == D3DRTYPE_VOLUMETEXTURE;
    object_init(&surface->object, texture->object.device,
                is_volume ? &volume_class : &surface_class);
    surface->object.counter = surface->container = &texture->object;
    surface->level = level;
    surface->locks = &texture->locks;
}

uint64_t image_video_size(const struct image *image)
{
    return (uint64_t)image->level_offsets[image->desc.levels] * image->faces * image->samples;
}

HRESULT surface_create(struct device *device, const struct image_desc *desc,
                       struct surface **result)
{
    struct lone_surface *lone = object_create(device, &surface_class, sizeof(*lone));
    *result = NULL;
    if (!lone)
        return E_OUTOFMEMORY;
    lone->surface.level.image = &lone->image;
    lone->surface.locks = &lone->locks;
    HRESULT status = image_init(&lone->image, &device->gpu, desc);
    if (FAILED(status)) {
        object_drop(lone);
        return status;
    }
    object_charge(&lone->surface.object, image_video_size(&lone->image));
    *result = &lone->surface;
    return D3D_OK;
}

static HRESULT create(struct device *device, struct image_desc desc, void **result,
                      const HANDLE *shared, DWORD extra_usage)
{
    const DWORD restrictions = D3DUSAGE_RESTRICTED_CONTENT | D3DUSAGE_RESTRICT_SHARED_RESOURCE |
                               D3DUSAGE_RESTRICT_SHARED_RESOURCE_DRIVER | D3DUSAGE_NONSECURE;
    LOCK(device);
    if (extra_usage & ~restrictions)
        return D3DERR_INVALIDCALL;
    desc.usage |= extra_usage;
    struct surface *surface = NULL;
    HRESULT status = admit_image(device, &desc, shared);
    if (SUCCEEDED(status))
        status = surface_create(device, &desc, &surface);
    return object_hand_over(surface, status, result);
}

static HRESULT WINAPI create_target_ex(struct device *device, UINT width, UINT height,
                                       D3DFORMAT format, D3DMULTISAMPLE_TYPE multisample,
                                       DWORD quality, BOOL lockable, void **result, HANDLE *shared,
                                       DWORD usage)
{
    struct image_desc desc = surface_desc(width, height, format, D3DUSAGE_RENDERTARGET);
    desc.multisample = multisample;
    desc.quality = quality;
    desc.lockable = lockable;
    return create(device, desc, result, shared, usage);
}

static HRESULT WINAPI create_depth_ex(struct device *device, UINT width, UINT height,
                                      D3DFORMAT format, D3DMULTISAMPLE_TYPE multisample,
                                      DWORD quality, BOOL discard, void **result, HANDLE *shared,
                                      DWORD usage)
{
    (void)discard; /* keeping the contents is always allowed */
    struct image_desc desc = surface_desc(width, height, format, D3DUSAGE_DEPTHSTENCIL);
    desc.multisample = multisample;
    desc.quality = quality;
    return create(device, desc, result, shared, usage);
}

static HRESULT WINAPI create_plain_ex(struct device *device, UINT width, UINT height,
                                      D3DFORMAT format, D3DPOOL pool, void **result, HANDLE *shared,
                                      DWORD usage)
{
    struct image_desc desc = surface_desc(width, height, format, 0);
    desc.pool = pool;
    desc.lockable = true;
    object_share(NULL, result); /* even for a wrong usage, unlike the other two */
    return create(device, desc, result, shared, usage);
}

static HRESULT WINAPI create_target(struct device *device, UINT width, UINT height,
                                    D3DFORMAT format, D3DMULTISAMPLE_TYPE multisample,
                                    DWORD quality, BOOL lockable, void **result, HANDLE *shared)
{
    return create_target_ex(device, width, height, format, multisample, quality, lockable, result,
                            shared, 0);
}

static HRESULT WINAPI create_depth(struct device *device, UINT width, UINT height, D3DFORMAT format,
                                   D3DMULTISAMPLE_TYPE multisample, DWORD quality, BOOL discard,
                                   void **result, HANDLE *shared)
{
    return create_depth_ex(device, width, height, format, multisample, quality, discard, result,
                           shared, 0);
}

static HRESULT WINAPI create_plain(struct device *device, UINT width, UINT height, D3DFORMAT format,
                                   D3DPOOL pool, void **result, HANDLE *shared)
{
    return create_plain_ex(device, width, height, format, pool, result, shared, 0);
}

void install_surface_methods(void)
{
    INSTALL(CreateRenderTarget, create_target);
    INSTALL(CreateDepthStencilSurface, create_depth);
    INSTALL(CreateOffscreenPlainSurface, create_plain);
    INSTALL(CreateRenderTargetEx, create_target_ex);
    INSTALL(CreateDepthStencilSurfaceEx, create_depth_ex);
    INSTALL(CreateOffscreenPlainSurfaceEx, create_plain_ex);
}
