/* GetDC: GDI draws straight into a locked surface. */
#include "device.h"

/* D3DKMT_CREATEDCFROMMEMORY and D3DKMT_DESTROYDCFROMMEMORY, whose header MinGW lacks. */
struct memory_context {
    void *memory;
    D3DFORMAT format;
    UINT width, height, pitch;
    HDC device;
    PALETTEENTRY *colors;
    HDC context;
    HANDLE bitmap;
};

struct used_context {
    HDC context;
    HANDLE bitmap;
};

/* Each gives 0 on success. */
LONG WINAPI D3DKMTCreateDCFromMemory(struct memory_context *request);
LONG WINAPI D3DKMTDestroyDCFromMemory(const struct used_context *request);

static bool suits_gdi(D3DFORMAT format)
{
    return is_display_format(without_alpha(format)) || format == D3DFMT_R8G8B8;
}

HRESULT WINAPI surface_get_dc(struct surface *surface, HDC *result)
{
    LOCK(surface->object.device);
    D3DFORMAT format = surface->level.image->desc.format;
    D3DLOCKED_RECT locked;
    if (!result || !suits_gdi(format) || surface->locks->count > 0 ||
        FAILED(surface_lock_rect(surface, &locked, NULL, 0)))
        return D3DERR_INVALIDCALL;
    D3DBOX box = level_box(surface->level);
    struct memory_context request = {
        locked.pBits, format, box.Right, box.Bottom, (UINT)locked.Pitch, CreateCompatibleDC(NULL)};
    LONG failure = D3DKMTCreateDCFromMemory(&request);
    DeleteDC(request.device);
    if (failure) {
        surface_unlock(surface);
        return E_OUTOFMEMORY;
    }
    surface->locks->by_context = true;
    surface->bitmap = request.bitmap;
    *result = surface->context = request.context;
    return D3D_OK;
}

HRESULT WINAPI surface_release_dc(struct surface *surface, HDC context)
{
    LOCK(surface->object.device);
    if (!context || context != surface->context)
        return D3DERR_INVALIDCALL;
    GdiFlush();
    D3DKMTDestroyDCFromMemory(&(struct used_context){context, surface->bitmap});
    surface->context = NULL;
    surface->locks->by_context = false;
    return surface_unlock(surface);
}
