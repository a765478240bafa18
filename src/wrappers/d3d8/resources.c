/* The Direct3D 8 faces of surfaces, volumes, textures and buffers. */
#include "front.h"

#define CONVERTER(name, interface)            \
    static struct interface *name(void *face) \
    {                                         \
        return core_of(face);                 \
    }

CONVERTER(resource, IDirect3DResource9)
CONVERTER(surface, IDirect3DSurface9)
CONVERTER(volume, IDirect3DVolume9)
CONVERTER(flat, IDirect3DTexture9)
CONVERTER(cube, IDirect3DCubeTexture9)
CONVERTER(solid, IDirect3DVolumeTexture9)
CONVERTER(buffer, IDirect3DVertexBuffer9)

/* Within each family the shared methods have the same places, so one interface serves for all. */
FORWARD(resource, HRESULT, SetPrivateData, 4, REFGUID, const void *, DWORD, DWORD)
FORWARD(resource, HRESULT, GetPrivateData, 3, REFGUID, void *, DWORD *)
FORWARD(resource, HRESULT, FreePrivateData, 1, REFGUID)
FORWARD(resource, DWORD, SetPriority, 1, DWORD)
FORWARD(resource, DWORD, GetPriority, 0, void)
FORWARD(resource, D3DRESOURCETYPE, GetType, 0, void)
FORWARD(surface, HRESULT, UnlockRect, 0, void)
FORWARD(volume, HRESULT, LockBox, 3, D3DLOCKED_BOX *, const D3DBOX *, DWORD)
FORWARD(volume, HRESULT, UnlockBox, 0, void)
FORWARD(flat, DWORD, SetLOD, 1, DWORD)
FORWARD(flat, DWORD, GetLOD, 0, void)
FORWARD(flat, DWORD, GetLevelCount, 0, void)
FORWARD(flat, HRESULT, LockRect, 4, UINT, D3DLOCKED_RECT *, const RECT *, DWORD)
FORWARD(flat, HRESULT, UnlockRect, 1, UINT)
FORWARD(flat, HRESULT, AddDirtyRect, 1, const RECT *)
FORWARD(cube, HRESULT, AddDirtyRect, 2, D3DCUBEMAP_FACES, const RECT *)
FORWARD(solid, HRESULT, LockBox, 4, UINT, D3DLOCKED_BOX *, const D3DBOX *, DWORD)
FORWARD(solid, HRESULT, UnlockBox, 1, UINT)
FORWARD(solid, HRESULT, AddDirtyBox, 1, const D3DBOX *)
FORWARD(buffer, HRESULT, Lock, 4, UINT, UINT, void **, DWORD)
FORWARD(buffer, HRESULT, Unlock, 0, void)
FORWARD(buffer, HRESULT, GetDesc, 1, D3DVERTEXBUFFER_DESC *)

HRESULT show_face(HRESULT status, const void *methods, void *result)
{
    struct object *object = SUCCEEDED(status) ? *(void **)result : NULL;
    if (object) {
        /* Overlays put their own table here. */
        if (!object->d3d8_methods)
            object->d3d8_methods = methods;
        *(void **)result = &object->d3d8_methods;
    }
    return status;
}

HRESULT WINAPI face_query_interface(void *face, REFIID iid, void **result)
{
#define PAIR(name)                                       \
    {                                                    \
        &IID_IDirect3D##name##8, &IID_IDirect3D##name##9 \
    }
    static const IID *const pairs[][2] = {
        {&IID_IUnknown, &IID_IUnknown},
        PAIR(Resource),
        PAIR(BaseTexture),
        PAIR(Texture),
        PAIR(CubeTexture),
        PAIR(VolumeTexture),
        PAIR(Surface),
        PAIR(Volume),
        PAIR(VertexBuffer),
        PAIR(IndexBuffer),
        PAIR(SwapChain),
    };
#undef PAIR
    const IID *wanted = &GUID_NULL;
    for (size_t i = 0; i < COUNT_OF(pairs); i++) {
        if (IsEqualGUID(iid, pairs[i][0]))
            wanted = pairs[i][1];
    }
    /* Surfaces became resources in Direct3D 9. */
    if (((struct object *)core_of(face))->class->type == D3DRTYPE_SURFACE &&
        wanted == &IID_IDirect3DResource9)
        wanted = &GUID_NULL;
    return show_face(IDirect3DResource9_QueryInterface(resource(face), wanted, result), NULL,
                     result);
}

ULONG WINAPI face_add_ref(void *face)
{
    return IDirect3DResource9_AddRef(resource(face));
}

ULONG WINAPI face_release(void *face)
{
    return IDirect3DResource9_Release(resource(face));
}

static IUnknown *device_of(void *face)
{
    return (IUnknown *)((struct object *)core_of(face))->device->front_end;
}

static HRESULT WINAPI get_device(void *face, void **result)
{
    return result ? IUnknown_QueryInterface(device_of(face), &IID_IDirect3DDevice8, result)
                  : D3DERR_INVALIDCALL;
}

static void WINAPI preload(void *face)
{
    IDirect3DResource9_PreLoad(resource(face));
}

/* Only a texture or the device can be one: a swap chain cannot. */
static HRESULT WINAPI get_container(void *face, REFIID iid, void **result)
{
    struct surface *surface = core_of(face);
    if (surface->level.image->desc.type != D3DRTYPE_SURFACE)
        return face_query_interface(&surface->container->d3d8_methods, iid, result);
    return IUnknown_QueryInterface(device_of(face), iid, result);
}

static UINT slice_size(D3DFORMAT d3d, UINT width, UINT height)
{
    const struct format *format = format_find(d3d);
    UINT edge = format->block_edge, columns = (width + edge - 1) / edge;
    return (UINT)round_up((uint64_t)columns * format->block_size, 4) * ((height + edge - 1) / edge);
}

static HRESULT narrow_surface(HRESULT status, const D3DSURFACE_DESC *desc,
                              struct surface_desc8 *result)
{
    if (FAILED(status) || !result)
        return D3DERR_INVALIDCALL;
    UINT size = slice_size(desc->Format, desc->Width, desc->Height);
    *result =
        (struct surface_desc8){desc->Format,          desc->Type,  desc->Usage, desc->Pool, size,
                               desc->MultiSampleType, desc->Width, desc->Height};
    return D3D_OK;
}

static HRESULT narrow_volume(HRESULT status, const D3DVOLUME_DESC *desc,
                             struct volume_desc8 *result)
{
    if (FAILED(status) || !result)
        return D3DERR_INVALIDCALL;
    UINT size = slice_size(desc->Format, desc->Width, desc->Height) * desc->Depth;
    *result = (struct volume_desc8){desc->Format, desc->Type,  desc->Usage,  desc->Pool,
                                    size,         desc->Width, desc->Height, desc->Depth};
    return D3D_OK;
}

static HRESULT WINAPI describe_surface(void *face, struct surface_desc8 *result)
{
    D3DSURFACE_DESC desc;
    return narrow_surface(IDirect3DSurface9_GetDesc(surface(face), &desc), &desc, result);
}

static HRESULT WINAPI describe_level(void *face, UINT level, struct surface_desc8 *result)
{
    D3DSURFACE_DESC desc;
    return narrow_surface(IDirect3DTexture9_GetLevelDesc(flat(face), level, &desc), &desc, result);
}

static HRESULT WINAPI describe_volume(void *face, struct volume_desc8 *result)
{
    D3DVOLUME_DESC desc;
    return narrow_volume(IDirect3DVolume9_GetDesc(volume(face), &desc), &desc, result);
}

static HRESULT WINAPI describe_volume_level(void *face, UINT level, struct volume_desc8 *result)
{
    D3DVOLUME_DESC desc;
    return narrow_volume(IDirect3DVolumeTexture9_GetLevelDesc(solid(face), level, &desc), &desc,
                         result);
}

/* Except in a flat texture, Direct3D 8 checks the rectangle in every pool, and clears the result.
 */
static HRESULT lock(struct surface *surface, D3DLOCKED_RECT *locked, const RECT *rect, DWORD flags)
{
    if (locked && surface->level.image->desc.type != D3DRTYPE_TEXTURE) {
        D3DBOX box = level_rect(surface->level, rect);
        *locked = (D3DLOCKED_RECT){0};
        if (!level_contains(surface->level, &box))
            return D3DERR_INVALIDCALL;
    }
    return surface_lock_rect(surface, locked, rect, flags);
}

static HRESULT WINAPI lock_surface(void *face, D3DLOCKED_RECT *locked, const RECT *rect,
                                   DWORD flags)
{
    return lock(core_of(face), locked, rect, flags);
}

/* NULL if there is no such surface. It lives as long as the texture. */
static struct surface *find_side(void *face, D3DCUBEMAP_FACES side, UINT level)
{
    IDirect3DSurface9 *found;
    if (FAILED(IDirect3DCubeTexture9_GetCubeMapSurface(cube(face), side, level, &found)))
        return NULL;
    IDirect3DSurface9_Release(found);
    return (struct surface *)found;
}

static HRESULT WINAPI lock_side(void *face, D3DCUBEMAP_FACES side, UINT level,
                                D3DLOCKED_RECT *locked, const RECT *rect, DWORD flags)
{
    struct surface *found = find_side(face, side, level);
    return found ? lock(found, locked, rect, flags) : D3DERR_INVALIDCALL;
}

/* Direct3D 9 lets a cube be unlocked twice. */
static HRESULT WINAPI unlock_side(void *face, D3DCUBEMAP_FACES side, UINT level)
{
    return surface_unlock(find_side(face, side, level));
}

#define DATA_METHODS(table)                                                                     \
    UNKNOWN_METHODS(table), METHOD(table, GetDevice, get_device),                               \
        FORWARDED(table, resource, SetPrivateData), FORWARDED(table, resource, GetPrivateData), \
        FORWARDED(table, resource, FreePrivateData)

const IDirect3DSurface8Vtbl surface8_methods = {
    DATA_METHODS(surface8_methods),
    METHOD(surface8_methods, GetContainer, get_container),
    METHOD(surface8_methods, GetDesc, describe_surface),
    METHOD(surface8_methods, LockRect, lock_surface),
    FORWARDED(surface8_methods, surface, UnlockRect),
};

static const IDirect3DVolume8Vtbl volume8_methods = {
    DATA_METHODS(volume8_methods),
    METHOD(volume8_methods, GetContainer, get_container),
    METHOD(volume8_methods, GetDesc, describe_volume),
    FORWARDED(volume8_methods, volume, LockBox),
    FORWARDED(volume8_methods, volume, UnlockBox),
};

static HRESULT WINAPI get_level(void *face, UINT level, void *result)
{
    return show_face(IDirect3DTexture9_GetSurfaceLevel(flat(face), level, result),
                     &surface8_methods, result);
}

static HRESULT WINAPI get_side(void *face, D3DCUBEMAP_FACES side, UINT level, void *result)
{
    return show_face(IDirect3DCubeTexture9_GetCubeMapSurface(cube(face), side, level, result),
                     &surface8_methods, result);
}

static HRESULT WINAPI get_volume(void *face, UINT level, void *result)
{
    return show_face(IDirect3DVolumeTexture9_GetVolumeLevel(solid(face), level, result),
                     &volume8_methods, result);
}

#define RESOURCE8_METHODS(table)                                                  \
    DATA_METHODS(table), FORWARDED(table, resource, SetPriority),                 \
        FORWARDED(table, resource, GetPriority), METHOD(table, PreLoad, preload), \
        FORWARDED(table, resource, GetType)

#define TEXTURE8_METHODS(table)                                                               \
    RESOURCE8_METHODS(table), FORWARDED(table, flat, SetLOD), FORWARDED(table, flat, GetLOD), \
        FORWARDED(table, flat, GetLevelCount)

#define BUFFER8_METHODS(table)                                                                  \
    RESOURCE8_METHODS(table), FORWARDED(table, buffer, Lock), FORWARDED(table, buffer, Unlock), \
        FORWARDED(table, buffer, GetDesc)

const IDirect3DTexture8Vtbl texture8_methods = {
    TEXTURE8_METHODS(texture8_methods),
    METHOD(texture8_methods, GetLevelDesc, describe_level),
    METHOD(texture8_methods, GetSurfaceLevel, get_level),
    FORWARDED(texture8_methods, flat, LockRect),
    FORWARDED(texture8_methods, flat, UnlockRect),
    FORWARDED(texture8_methods, flat, AddDirtyRect),
};

const IDirect3DCubeTexture8Vtbl cube8_methods = {
    TEXTURE8_METHODS(cube8_methods),
    METHOD(cube8_methods, GetLevelDesc, describe_level),
    METHOD(cube8_methods, GetCubeMapSurface, get_side),
    METHOD(cube8_methods, LockRect, lock_side),
    METHOD(cube8_methods, UnlockRect, unlock_side),
    FORWARDED(cube8_methods, cube, AddDirtyRect),
};

const IDirect3DVolumeTexture8Vtbl volume_texture8_methods = {
    TEXTURE8_METHODS(volume_texture8_methods),
    METHOD(volume_texture8_methods, GetLevelDesc, describe_volume_level),
    METHOD(volume_texture8_methods, GetVolumeLevel, get_volume),
    FORWARDED(volume_texture8_methods, solid, LockBox),
    FORWARDED(volume_texture8_methods, solid, UnlockBox),
    FORWARDED(volume_texture8_methods, solid, AddDirtyBox),
};

const IDirect3DVertexBuffer8Vtbl vertex_buffer8_methods = {BUFFER8_METHODS(vertex_buffer8_methods)};
const IDirect3DIndexBuffer8Vtbl index_buffer8_methods = {BUFFER8_METHODS(index_buffer8_methods)};
