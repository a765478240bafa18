/* Direct3DCreate8 and IDirect3D8. */
#include "front.h"

static const D3DFORMAT display_formats[] = {D3DFMT_X8R8G8B8, D3DFMT_R5G6B5};

static IDirect3D9 *core(void *face)
{
    return (IDirect3D9 *)((char *)face - offsetof(struct direct3d, d3d8_methods));
}

void *direct3d8_of(struct direct3d *direct3d)
{
    return &direct3d->d3d8_methods;
}

FORWARD(core, ULONG, AddRef, 0, void)
FORWARD(core, ULONG, Release, 0, void)
FORWARD(core, HRESULT, RegisterSoftwareDevice, 1, void *)
FORWARD(core, UINT, GetAdapterCount, 0, void)
FORWARD(core, HRESULT, GetAdapterDisplayMode, 2, UINT, D3DDISPLAYMODE *)
FORWARD(core, HRESULT, CheckDepthStencilMatch, 5, UINT, D3DDEVTYPE, D3DFORMAT, D3DFORMAT, D3DFORMAT)
FORWARD(core, HMONITOR, GetAdapterMonitor, 1, UINT)

static HRESULT WINAPI query_interface(IUnknown *self, REFIID iid, void **result)
{
    return query_lone_interface(self, &IID_IDirect3D8, iid, result);
}

static HRESULT WINAPI get_identifier(void *self, UINT adapter, DWORD flags,
                                     D3DADAPTER_IDENTIFIER8 *result)
{
    (void)flags;
    D3DADAPTER_IDENTIFIER9 found;
    if (!result || FAILED(IDirect3D9_GetAdapterIdentifier(core(self), adapter, 0, &found)))
        return D3DERR_INVALIDCALL;
    *result = (D3DADAPTER_IDENTIFIER8){.Driver = "dxspv-d3d8.dll",
                                       .DriverVersion = found.DriverVersion,
                                       .VendorId = found.VendorId,
                                       .DeviceId = found.DeviceId,
                                       .SubSysId = found.SubSysId,
                                       .Revision = found.Revision,
                                       .DeviceIdentifier = found.DeviceIdentifier,
                                       .WHQLLevel = found.WHQLLevel};
    memcpy(result->Description, found.Description, sizeof(found.Description));
    return D3D_OK;
}

/* One list has the modes of all formats. */
static UINT WINAPI count_modes(void *self, UINT adapter)
{
    UINT count = 0;
    for (size_t i = 0; i < COUNT_OF(display_formats); i++)
        count += IDirect3D9_GetAdapterModeCount(core(self), adapter, display_formats[i]);
    return count;
}

static HRESULT WINAPI get_mode(void *self, UINT adapter, UINT index, D3DDISPLAYMODE *mode)
{
    for (size_t i = 0; i < COUNT_OF(display_formats); i++) {
        UINT count = IDirect3D9_GetAdapterModeCount(core(self), adapter, display_formats[i]);
        if (index < count)
            return IDirect3D9_EnumAdapterModes(core(self), adapter, display_formats[i], index,
                                               mode);
        index -= count;
    }
    return D3DERR_INVALIDCALL;
}

/* Direct3D 8's Present converts no colours. */
static HRESULT WINAPI check_type(void *self, UINT adapter, D3DDEVTYPE type, D3DFORMAT display,
                                 D3DFORMAT back, BOOL windowed)
{
    HRESULT status = IDirect3D9_CheckDeviceType(core(self), adapter, type, display, back, windowed);
    return SUCCEEDED(status) && without_alpha(back) != display ? D3DERR_NOTAVAILABLE : status;
}

static HRESULT WINAPI check_format(void *self, UINT adapter, D3DDEVTYPE type, D3DFORMAT display,
                                   DWORD usage, D3DRESOURCETYPE resource, D3DFORMAT format)
{
    if (resource > D3DRTYPE_CUBETEXTURE)
        return D3DERR_INVALIDCALL;
    return IDirect3D9_CheckDeviceFormat(core(self), adapter, type, display, usage, resource,
                                        format);
}

static HRESULT WINAPI check_multisampling(void *self, UINT adapter, D3DDEVTYPE type,
                                          D3DFORMAT format, BOOL windowed,
                                          D3DMULTISAMPLE_TYPE multisample)
{
    if (multisample == D3DMULTISAMPLE_NONMASKABLE)
        return D3DERR_INVALIDCALL;
    return IDirect3D9_CheckDeviceMultiSampleType(core(self), adapter, type, format, windowed,
                                                 multisample, NULL);
}

/* The bits that Direct3D 9 added are cleared. */
HRESULT narrow_caps(HRESULT status, D3DCAPS9 *caps, D3DCAPS8 *result)
{
    if (FAILED(status))
        return status;
    caps->Caps2 &= ~(DWORD)(D3DCAPS2_CANAUTOGENMIPMAP | D3DCAPS2_CANSHARERESOURCE);
    caps->Caps2 |= D3DCAPS2_CANRENDERWINDOWED;
    caps->Caps3 &= D3DCAPS3_ALPHA_FULLSCREEN_FLIP_OR_DISCARD;
    caps->PrimitiveMiscCaps &= D3DPMISCCAPS_INDEPENDENTWRITEMASKS - 1;
    caps->RasterCaps &= D3DPRASTERCAPS_SCISSORTEST - 1;
    caps->RasterCaps |= D3DPRASTERCAPS_ZBIAS;
    caps->SrcBlendCaps &= D3DPBLENDCAPS_BLENDFACTOR - 1;
    caps->DestBlendCaps &= D3DPBLENDCAPS_BLENDFACTOR - 1;
    caps->LineCaps &= D3DLINECAPS_ANTIALIAS - 1;
    caps->StencilCaps &= D3DSTENCILCAPS_TWOSIDED - 1;
    caps->VertexProcessingCaps &= D3DVTXPCAPS_TEXGEN_SPHEREMAP - 1;
    caps->VertexShaderVersion = D3DVS_VERSION(1, 1);
    caps->PixelShaderVersion = D3DPS_VERSION(1, 4);
    caps->MaxVertexShaderConst = HARDWARE_FLOATS;
    return copy_out(result, caps, CAPS8_SIZE);
}

static HRESULT WINAPI get_caps(void *self, UINT adapter, D3DDEVTYPE type, D3DCAPS8 *result)
{
    D3DCAPS9 caps;
    return narrow_caps(IDirect3D9_GetDeviceCaps(core(self), adapter, type, &caps), &caps, result);
}

static HRESULT WINAPI create_device(void *self, UINT adapter, D3DDEVTYPE type, HWND window,
                                    DWORD flags, struct present_parameters8 *parameters,
                                    struct device8 **result)
{
    if (!parameters || !result)
        return D3DERR_INVALIDCALL;
    *result = NULL;
    D3DPRESENT_PARAMETERS wide = widen_parameters(parameters);
    IDirect3DDevice9 *device;
    HRESULT status =
        IDirect3D9_CreateDevice(core(self), adapter, type, window, flags, &wide, &device);
    report_parameters(parameters, &wide);
    return FAILED(status) ? status : device8_create((struct device *)device, result);
}

/* DllMain is the core's. */
__attribute__((constructor)) static void become_direct3d8(void)
{
    direct3d_version = 8;
    install_block8_methods();
    install_copy8_methods();
    install_creation8_methods();
    install_device8_methods();
    install_presentation8_methods();
    install_shader8_methods();
    install_state8_methods();
}

/* NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name) */
IDirect3D8 *WINAPI Direct3DCreate8(UINT sdk_version)
{
    static const IDirect3D8Vtbl methods = {
        METHOD(methods, QueryInterface, query_interface),
        FORWARDED(methods, core, AddRef),
        FORWARDED(methods, core, Release),
        FORWARDED(methods, core, RegisterSoftwareDevice),
        FORWARDED(methods, core, GetAdapterCount),
        METHOD(methods, GetAdapterIdentifier, get_identifier),
        METHOD(methods, GetAdapterModeCount, count_modes),
        METHOD(methods, EnumAdapterModes, get_mode),
        FORWARDED(methods, core, GetAdapterDisplayMode),
        METHOD(methods, CheckDeviceType, check_type),
        METHOD(methods, CheckDeviceFormat, check_format),
        METHOD(methods, CheckDeviceMultiSampleType, check_multisampling),
        FORWARDED(methods, core, CheckDepthStencilMatch),
        METHOD(methods, GetDeviceCaps, get_caps),
        FORWARDED(methods, core, GetAdapterMonitor),
        METHOD(methods, CreateDevice, create_device),
    };
    struct direct3d *direct3d = (struct direct3d *)Direct3DCreate9(sdk_version);
    if (!direct3d)
        return NULL;
    direct3d->d3d8_methods = &methods;
    return direct3d8_of(direct3d);
}
