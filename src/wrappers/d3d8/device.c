/* IDirect3DDevice8: its life, its draws, and the methods that Direct3D 9 left as they were. */
#include "front.h"

IDirect3DDevice8Vtbl device8_methods;

#define UNCHANGED_METHODS(X)                                                              \
    X(device9, ULONG, AddRef, 0, void)                                                    \
    X(device9, ULONG, Release, 0, void)                                                   \
    X(device9, HRESULT, TestCooperativeLevel, 0, void)                                    \
    X(device9, UINT, GetAvailableTextureMem, 0, void)                                     \
    X(device9, HRESULT, GetCreationParameters, 1, D3DDEVICE_CREATION_PARAMETERS *)        \
    X(device9, BOOL, ShowCursor, 1, BOOL)                                                 \
    X(device9, HRESULT, BeginScene, 0, void)                                              \
    X(device9, HRESULT, EndScene, 0, void)                                                \
    X(device9, HRESULT, Clear, 6, DWORD, const D3DRECT *, DWORD, D3DCOLOR, float, DWORD)  \
    X(device9, HRESULT, SetTransform, 2, D3DTRANSFORMSTATETYPE, const D3DMATRIX *)        \
    X(device9, HRESULT, GetTransform, 2, D3DTRANSFORMSTATETYPE, D3DMATRIX *)              \
    X(device9, HRESULT, MultiplyTransform, 2, D3DTRANSFORMSTATETYPE, const D3DMATRIX *)   \
    X(device9, HRESULT, GetViewport, 1, D3DVIEWPORT8 *)                                   \
    X(device9, HRESULT, SetMaterial, 1, const D3DMATERIAL8 *)                             \
    X(device9, HRESULT, GetMaterial, 1, D3DMATERIAL8 *)                                   \
    X(device9, HRESULT, SetLight, 2, DWORD, const D3DLIGHT8 *)                            \
    X(device9, HRESULT, GetLight, 2, DWORD, D3DLIGHT8 *)                                  \
    X(device9, HRESULT, LightEnable, 2, DWORD, BOOL)                                      \
    X(device9, HRESULT, GetLightEnable, 2, DWORD, BOOL *)                                 \
    X(device9, HRESULT, SetClipPlane, 2, DWORD, const float *)                            \
    X(device9, HRESULT, GetClipPlane, 2, DWORD, float *)                                  \
    X(device9, HRESULT, BeginStateBlock, 0, void)                                         \
    X(device9, HRESULT, SetClipStatus, 1, const D3DCLIPSTATUS8 *)                         \
    X(device9, HRESULT, GetClipStatus, 1, D3DCLIPSTATUS8 *)                               \
    X(device9, HRESULT, ValidateDevice, 1, DWORD *)                                       \
    X(device9, HRESULT, SetPaletteEntries, 2, UINT, const PALETTEENTRY *)                 \
    X(device9, HRESULT, GetPaletteEntries, 2, UINT, PALETTEENTRY *)                       \
    X(device9, HRESULT, SetCurrentTexturePalette, 1, UINT)                                \
    X(device9, HRESULT, GetCurrentTexturePalette, 1, UINT *)                              \
    X(device9, HRESULT, DrawPrimitive, 3, D3DPRIMITIVETYPE, UINT, UINT)                   \
    X(device9, HRESULT, DrawRectPatch, 3, UINT, const float *, const D3DRECTPATCH_INFO *) \
    X(device9, HRESULT, DrawTriPatch, 3, UINT, const float *, const D3DTRIPATCH_INFO *)   \
    X(device9, HRESULT, DeletePatch, 1, UINT)

UNCHANGED_METHODS(FORWARD)

static void destroy(struct front_end *front_end)
{
    struct device8 *device = (struct device8 *)front_end;
    handles_free(&device->blocks, block8_destroy);
    for (int i = 0; i < STAGE_COUNT; i++)
        handles_free(&device->shaders[i], shader8_destroy);
    free(device);
}

HRESULT device8_create(struct device *core, struct device8 **result)
{
    struct device8 *device = malloc(sizeof(*device));
    if (!device) {
        device_release(core);
        return E_OUTOFMEMORY;
    }
    *device = (struct device8){{&device8_methods, destroy}, core};
    core->front_end = &device->front_end;
    state8_reset(device);
    *result = device;
    return D3D_OK;
}

static HRESULT WINAPI query_interface(IUnknown *device, REFIID iid, void **result)
{
    return query_lone_interface(device, &IID_IDirect3DDevice8, iid, result);
}

static HRESULT WINAPI get_direct3d(struct device8 *device, void **result)
{
    IUnknown *direct3d = direct3d8_of(device->core->direct3d);
    return result ? query_lone_interface(direct3d, &IID_IUnknown, &IID_IUnknown, result)
                  : D3DERR_INVALIDCALL;
}

static HRESULT WINAPI get_caps(struct device8 *device, D3DCAPS8 *result)
{
    D3DCAPS9 caps;
    return narrow_caps(CORE(device, GetDeviceCaps, &caps), &caps, result);
}

/* A count is a hint, and 0 means all. */
static HRESULT WINAPI discard_bytes(struct device8 *device, DWORD count)
{
    return count ? D3D_OK : IDirect3DDevice9_EvictManagedResources(device9(device));
}

/* The first four questions are the runtime's, which only its debug build answers. S_FALSE is a
 * driver's "I do not know". */
static HRESULT WINAPI get_info(struct device8 *device, DWORD question, void *answer, DWORD size)
{
    (void)device;
    (void)answer;
    (void)size;
    return question < 4 ? E_FAIL : S_FALSE;
}

static HRESULT WINAPI draw_indexed(struct device8 *device, D3DPRIMITIVETYPE type, UINT lowest,
                                   UINT vertex_count, UINT first, UINT primitives)
{
    /* Direct3D 8 does not refuse a draw that has no indices. */
    if (!device->core->state.indices)
        return D3D_OK;
    return CORE(device, DrawIndexedPrimitive, type, (INT)device->state.base_vertex, lowest,
                vertex_count, first, primitives);
}

/* Direct3D 9 refuses a stride of 0, in this and the next. It leaves nothing to draw. */
static HRESULT WINAPI draw_own(struct device8 *device, D3DPRIMITIVETYPE type, UINT primitives,
                               const void *vertices, UINT stride)
{
    return stride ? CORE(device, DrawPrimitiveUP, type, primitives, vertices, stride) : D3D_OK;
}

static HRESULT WINAPI draw_own_indexed(struct device8 *device, D3DPRIMITIVETYPE type, UINT lowest,
                                       UINT vertex_count, UINT primitives, const void *indices,
                                       D3DFORMAT format, const void *vertices, UINT stride)
{
    LOCK(device->core);
    if (stride == 0)
        return D3D_OK;
    HRESULT status = CORE(device, DrawIndexedPrimitiveUP, type, lowest, vertex_count, primitives,
                          indices, format, vertices, stride);
    if (!device->core->state.indices)
        device->state.base_vertex = 0;
    return status;
}

static HRESULT WINAPI process_vertices(struct device8 *device, UINT from, UINT to, UINT count,
                                       void *buffer, DWORD flags)
{
    return CORE(device, ProcessVertices, from, to, count, core_of(buffer), NULL, flags);
}

#define INSTALL_FORWARDED(convert, result, name, ...) INSTALL8(name, convert##_##name);

void install_device8_methods(void)
{
    UNCHANGED_METHODS(INSTALL_FORWARDED)
    INSTALL8(QueryInterface, query_interface);
    INSTALL8(GetDirect3D, get_direct3d);
    INSTALL8(GetDeviceCaps, get_caps);
    INSTALL8(ResourceManagerDiscardBytes, discard_bytes);
    INSTALL8(GetInfo, get_info);
    INSTALL8(DrawIndexedPrimitive, draw_indexed);
    INSTALL8(DrawPrimitiveUP, draw_own);
    INSTALL8(DrawIndexedPrimitiveUP, draw_own_indexed);
    INSTALL8(ProcessVertices, process_vertices);
}
