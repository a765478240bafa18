/* The device's methods that make resources. Those that refuse D3DFMT_UNKNOWN themselves leave the
 * result as it was, where the core would clear it. */
#include "front.h"

static HRESULT WINAPI create_texture(struct device8 *device, UINT width, UINT height, UINT levels,
                                     DWORD usage, D3DFORMAT format, D3DPOOL pool, void *result)
{
    if (format == D3DFMT_UNKNOWN)
        return D3DERR_INVALIDCALL;
    HRESULT status =
        CORE(device, CreateTexture, width, height, levels, usage, format, pool, result, NULL);
    return show_face(status, &texture8_methods, result);
}

static HRESULT WINAPI create_cube(struct device8 *device, UINT edge, UINT levels, DWORD usage,
                                  D3DFORMAT format, D3DPOOL pool, void *result)
{
    if (format == D3DFMT_UNKNOWN)
        return D3DERR_INVALIDCALL;
    HRESULT status =
        CORE(device, CreateCubeTexture, edge, levels, usage, format, pool, result, NULL);
    return show_face(status, &cube8_methods, result);
}

static HRESULT WINAPI create_volume(struct device8 *device, UINT width, UINT height, UINT depth,
                                    UINT levels, DWORD usage, D3DFORMAT format, D3DPOOL pool,
                                    void *result)
{
    if (format == D3DFMT_UNKNOWN)
        return D3DERR_INVALIDCALL;
    HRESULT status = CORE(device, CreateVolumeTexture, width, height, depth, levels, usage, format,
                          pool, result, NULL);
    return show_face(status, &volume_texture8_methods, result);
}

static HRESULT WINAPI create_vertices(struct device8 *device, UINT size, DWORD usage, DWORD fvf,
                                      D3DPOOL pool, void *result)
{
    HRESULT status = CORE(device, CreateVertexBuffer, size, usage, fvf, pool, result, NULL);
    return show_face(status, &vertex_buffer8_methods, result);
}

static HRESULT WINAPI create_indices(struct device8 *device, UINT size, DWORD usage,
                                     D3DFORMAT format, D3DPOOL pool, void *result)
{
    HRESULT status = CORE(device, CreateIndexBuffer, size, usage, format, pool, result, NULL);
    return show_face(status, &index_buffer8_methods, result);
}

static HRESULT WINAPI create_target(struct device8 *device, UINT width, UINT height,
                                    D3DFORMAT format, D3DMULTISAMPLE_TYPE multisample,
                                    BOOL lockable, void *result)
{
    if (format == D3DFMT_UNKNOWN)
        return D3DERR_INVALIDCALL;
    /* Direct3D 9 calls this an invalid call. */
    if (IDirect3D9_CheckDeviceMultiSampleType((IDirect3D9 *)device->core->direct3d, 0,
                                              D3DDEVTYPE_HAL, format, TRUE, multisample,
                                              NULL) == D3DERR_NOTAVAILABLE)
        return object_hand_over(NULL, D3DERR_NOTAVAILABLE, result);
    HRESULT status = CORE(device, CreateRenderTarget, width, height, format, multisample, 0,
                          lockable, result, NULL);
    return show_face(status, &surface8_methods, result);
}

static HRESULT WINAPI create_depth(struct device8 *device, UINT width, UINT height,
                                   D3DFORMAT format, D3DMULTISAMPLE_TYPE multisample, void *result)
{
    if (format == D3DFMT_UNKNOWN)
        return D3DERR_INVALIDCALL;
    HRESULT status = CORE(device, CreateDepthStencilSurface, width, height, format, multisample, 0,
                          FALSE, result, NULL);
    return show_face(status, &surface8_methods, result);
}

/* As in the scratch pool, the device need not have the format. Yet the pool is system memory. */
static HRESULT WINAPI create_image(struct device8 *device, UINT width, UINT height,
                                   D3DFORMAT format, struct surface **result)
{
    HRESULT status = CORE(device, CreateOffscreenPlainSurface, width, height, format,
                          D3DPOOL_SCRATCH, (void *)result, NULL);
    if (SUCCEEDED(status))
        (*result)->level.image->desc.pool = D3DPOOL_SYSTEMMEM;
    return show_face(status, &surface8_methods, result);
}

void install_creation8_methods(void)
{
    INSTALL8(CreateTexture, create_texture);
    INSTALL8(CreateCubeTexture, create_cube);
    INSTALL8(CreateVolumeTexture, create_volume);
    INSTALL8(CreateVertexBuffer, create_vertices);
    INSTALL8(CreateIndexBuffer, create_indices);
    INSTALL8(CreateRenderTarget, create_target);
    INSTALL8(CreateDepthStencilSurface, create_depth);
    INSTALL8(CreateImageSurface, create_image);
}
