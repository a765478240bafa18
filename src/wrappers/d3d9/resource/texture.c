/* IDirect3DTexture9, IDirect3DCubeTexture9 and IDirect3DVolumeTexture9. */
#include "device.h"

static struct surface *find_level(struct texture *texture, UINT face, UINT index)
{
    const struct image *image = &texture->image;
    if (face >= image->faces || index >= image->desc.levels)
        return NULL;
    return &texture->levels[face * image->desc.levels + index];
}

static DWORD WINAPI set_lod(struct texture *texture, DWORD level)
{
    LOCK(texture->object.device);
    DWORD old = texture->first_level;
    if (texture->image.desc.pool == D3DPOOL_MANAGED)
        texture->first_level = smaller(level, texture->image.desc.levels - 1);
    texture->object.device->dirty |= DIRTY_TEXTURES;
    return old;
}

static DWORD WINAPI get_lod(struct texture *texture)
{
    return texture->first_level;
}

static DWORD WINAPI get_level_count(struct texture *texture)
{
    return texture->image.desc.levels;
}

static HRESULT WINAPI set_mipmap_filter(struct texture *texture, D3DTEXTUREFILTERTYPE filter)
{
    LOCK(texture->object.device);
    struct image *image = &texture->image;
    if (filter == D3DTEXF_NONE)
        return D3DERR_INVALIDCALL;
    if (filter != image->mipmap_filter)
        image->needs_mipmaps = image->stored_levels > image->desc.levels;
    image->mipmap_filter = filter;
    return D3D_OK;
}

static D3DTEXTUREFILTERTYPE WINAPI get_mipmap_filter(struct texture *texture)
{
    return texture->image.mipmap_filter;
}

static void WINAPI prepare(void *object)
{
    struct texture *texture = object;
    LOCK(texture->object.device);
    gpu_pace(texture->image.gpu);
    if (texture->image.desc.pool <= D3DPOOL_MANAGED)
        image_prepare(&texture->image);
}

static HRESULT add_dirty(struct surface *top, const RECT *rect, const D3DBOX *box)
{
    if (!top)
        return D3DERR_INVALIDCALL;
    LOCK(top->object.device);
    D3DBOX added = box ? *box : level_rect(top->level, rect);
    if (!level_contains(top->level, &added))
        return D3DERR_INVALIDCALL;
    level_mark_dirty(top->level, &added);
    return D3D_OK;
}

static HRESULT WINAPI get_face(struct texture *texture, D3DCUBEMAP_FACES face, UINT index,
                               void **result)
{
    struct surface *level = find_level(texture, face, index);
    HRESULT status = object_share(level, result);
    return level ? status : D3DERR_INVALIDCALL;
}

static HRESULT WINAPI lock_face(struct texture *texture, D3DCUBEMAP_FACES face, UINT index,
                                D3DLOCKED_RECT *locked, const RECT *rect, DWORD flags)
{
    return surface_lock_rect(find_level(texture, face, index), locked, rect, flags);
}

static HRESULT WINAPI unlock_face(struct texture *texture, D3DCUBEMAP_FACES face, UINT index)
{
    LOCK(texture->object.device);
    struct surface *level = find_level(texture, face, index);
    /* A cube lets by what its surfaces refuse. */
    if (level && !level->locked && texture->image.desc.type == D3DRTYPE_CUBETEXTURE)
        return D3D_OK;
    return surface_unlock(level);
}

static HRESULT WINAPI add_dirty_face(struct texture *texture, D3DCUBEMAP_FACES face,
                                     const RECT *rect)
{
    return add_dirty(find_level(texture, face, 0), rect, NULL);
}

static HRESULT WINAPI get_level(struct texture *texture, UINT index, void **result)
{
    return get_face(texture, 0, index, result);
}

static HRESULT WINAPI get_surface_desc(struct texture *texture, UINT index, D3DSURFACE_DESC *desc)
{
    return surface_get_desc(find_level(texture, 0, index), desc);
}

static HRESULT WINAPI lock_rect(struct texture *texture, UINT index, D3DLOCKED_RECT *locked,
                                const RECT *rect, DWORD flags)
{
    return lock_face(texture, 0, index, locked, rect, flags);
}

static HRESULT WINAPI unlock_level(struct texture *texture, UINT index)
{
    return unlock_face(texture, 0, index);
}

static HRESULT WINAPI add_dirty_rect(struct texture *texture, const RECT *rect)
{
    return add_dirty(texture->levels, rect, NULL);
}

static HRESULT WINAPI get_volume_desc(struct texture *texture, UINT index, D3DVOLUME_DESC *desc)
{
    return volume_get_desc(find_level(texture, 0, index), desc);
}

static HRESULT WINAPI lock_box(struct texture *texture, UINT index, D3DLOCKED_BOX *locked,
                               const D3DBOX *box, DWORD flags)
{
    return volume_lock_box(find_level(texture, 0, index), locked, box, flags);
}

static HRESULT WINAPI add_dirty_box(struct texture *texture, const D3DBOX *box)
{
    return add_dirty(texture->levels, NULL, box);
}

#define TEXTURE_METHODS(table)                                                               \
    RESOURCE_METHODS(table), METHOD(table, SetLOD, set_lod), METHOD(table, GetLOD, get_lod), \
        METHOD(table, GetLevelCount, get_level_count),                                       \
        METHOD(table, SetAutoGenFilterType, set_mipmap_filter),                              \
        METHOD(table, GetAutoGenFilterType, get_mipmap_filter),                              \
        METHOD(table, GenerateMipSubLevels, prepare)

static const IDirect3DTexture9Vtbl flat_methods = {
    TEXTURE_METHODS(flat_methods),
    METHOD(flat_methods, GetLevelDesc, get_surface_desc),
    METHOD(flat_methods, GetSurfaceLevel, get_level),
    METHOD(flat_methods, LockRect, lock_rect),
    METHOD(flat_methods, UnlockRect, unlock_level),
    METHOD(flat_methods, AddDirtyRect, add_dirty_rect),
};

static const IDirect3DCubeTexture9Vtbl cube_methods = {
    TEXTURE_METHODS(cube_methods),
    METHOD(cube_methods, GetLevelDesc, get_surface_desc),
    METHOD(cube_methods, GetCubeMapSurface, get_face),
    METHOD(cube_methods, LockRect, lock_face),
    METHOD(cube_methods, UnlockRect, unlock_face),
    METHOD(cube_methods, AddDirtyRect, add_dirty_face),
};

static const IDirect3DVolumeTexture9Vtbl volume_methods = {
    TEXTURE_METHODS(volume_methods),
    METHOD(volume_methods, GetLevelDesc, get_volume_desc),
    METHOD(volume_methods, GetVolumeLevel, get_level),
    METHOD(volume_methods, LockBox, lock_box),
    METHOD(volume_methods, UnlockBox, unlock_level),
    METHOD(volume_methods, AddDirtyBox, add_dirty_box),
};

static void destroy(void *object)
{
    struct texture *texture = object;
    for (uint32_t i = 0; i < texture->image.faces * texture->image.desc.levels; i++)
        object_finish(&texture->levels[i].object);
    if (texture->previous)
        *texture->previous = texture->next;
    if (texture->next)
        texture->next->previous = texture->previous;
    if (texture->snapshot)
        image_free(texture->snapshot);
    free(texture->snapshot);
    image_free(&texture->image);
}

#define TEXTURE_CLASS(methods, iid, type)                                    \
    [type] = {&(methods),                                                    \
              destroy,                                                       \
              {&(iid), &IID_IDirect3DBaseTexture9, &IID_IDirect3DResource9}, \
              type,                                                          \
              prepare}

static const struct object_class classes[] = {
    TEXTURE_CLASS(flat_methods, IID_IDirect3DTexture9, D3DRTYPE_TEXTURE),
    TEXTURE_CLASS(cube_methods, IID_IDirect3DCubeTexture9, D3DRTYPE_CUBETEXTURE),
    TEXTURE_CLASS(volume_methods, IID_IDirect3DVolumeTexture9, D3DRTYPE_VOLUMETEXTURE),
};

static HRESULT create(struct device *device, struct image_desc desc, void **result,
                      const HANDLE *shared)
{
    LOCK(device);
    struct image image = {0};
    /* Direct3D leaves the vendors' formats to the driver, which lets them be locked. */
    desc.lockable = (desc.usage & D3DUSAGE_DYNAMIC) || (DWORD)desc.format == FOURCC_ATI1 ||
                    (DWORD)desc.format == FOURCC_ATI2;
    HRESULT status = admit_image(device, &desc, shared);
    if (SUCCEEDED(status))
        status = image_init(&image, &device->gpu, &desc);
    uint32_t count = image.faces * image.desc.levels;
    size_t size = sizeof(struct texture) + count * sizeof(struct surface);
    struct texture *texture =
        FAILED(status) ? NULL : object_create(device, &classes[desc.type], size);
    if (!texture) {
        image_free(&image);
        return object_hand_over(NULL, FAILED(status) ? status : E_OUTOFMEMORY, result);
    }

    texture->image = image;
    object_charge(&texture->object, image_video_size(&image));
    for (uint32_t i = 0; i < count; i++) {
        struct level level = {&texture->image, i / image.desc.levels, i % image.desc.levels};
        surface_init_level(&texture->levels[i], texture, level);
    }
    if (desc.pool == D3DPOOL_MANAGED) {
        texture->previous = &device->managed_textures;
        texture->next = device->managed_textures;
        if (texture->next)
            texture->next->previous = &texture->next;
        device->managed_textures = texture;
    }
    return object_hand_over(texture, D3D_OK, result);
}

static HRESULT WINAPI create_flat(struct device *device, UINT width, UINT height, UINT levels,
                                  DWORD usage, D3DFORMAT format, D3DPOOL pool, void **result,
                                  HANDLE *shared)
{
    struct image_desc desc = {D3DRTYPE_TEXTURE, format, width, height, 1, levels, usage, pool};
    return create(device, desc, result, shared);
}

static HRESULT WINAPI create_cube(struct device *device, UINT edge, UINT levels, DWORD usage,
                                  D3DFORMAT format, D3DPOOL pool, void **result, HANDLE *shared)
{
    struct image_desc desc = {D3DRTYPE_CUBETEXTURE, format, edge, edge, 1, levels, usage, pool};
    return create(device, desc, result, shared);
}

static HRESULT WINAPI create_volume(struct device *device, UINT width, UINT height, UINT depth,
                                    UINT levels, DWORD usage, D3DFORMAT format, D3DPOOL pool,
                                    void **result, HANDLE *shared)
{
    struct image_desc desc = {
        D3DRTYPE_VOLUMETEXTURE, format, width, height, depth, levels, usage, pool};
    return create(device, desc, result, shared);
}

static HRESULT WINAPI evict_managed_resources(struct device *device)
{
    LOCK(device);
    for (struct texture *texture = device->managed_textures; texture; texture = texture->next)
        image_evict(&texture->image);
    return D3D_OK;
}

void install_texture_methods(void)
{
    INSTALL(CreateTexture, create_flat);
    INSTALL(CreateCubeTexture, create_cube);
    INSTALL(CreateVolumeTexture, create_volume);
    INSTALL(EvictManagedResources, evict_managed_resources);
}
