/* IDirect3D9: one adapter, which is the best Vulkan device and the primary display. */
#include "device.h"

#include <stdio.h>

static HRESULT WINAPI query_interface(IDirect3D9 *direct3d, REFIID iid, void **result)
{
    return query_lone_interface((IUnknown *)direct3d, &IID_IDirect3D9, iid, result);
}

static ULONG WINAPI add_ref(struct direct3d *direct3d)
{
    return (ULONG)InterlockedIncrement(&direct3d->references);
}

static ULONG WINAPI release(struct direct3d *direct3d)
{
    LONG left = InterlockedDecrement(&direct3d->references);
    if (left == 0) {
        adapter_close(&direct3d->adapter);
        free(direct3d);
    }
    return (ULONG)left;
}

static HRESULT WINAPI register_software_device(struct direct3d *direct3d, void *initialize)
{
    (void)direct3d;
    (void)initialize;
    LOG_MISSING("RegisterSoftwareDevice");
    return D3DERR_INVALIDCALL;
}

static UINT WINAPI count_adapters(struct direct3d *direct3d)
{
    (void)direct3d;
    return 1;
}

static HRESULT WINAPI get_identifier(struct direct3d *direct3d, UINT adapter, DWORD flags,
                                     D3DADAPTER_IDENTIFIER9 *identifier)
{
    (void)flags;
    const VkPhysicalDeviceProperties *properties = &direct3d->adapter.properties;
    if (adapter > 0 || !identifier)
        return D3DERR_INVALIDCALL;
    *identifier = (D3DADAPTER_IDENTIFIER9){.Driver = "dxspv-d3d9.dll",
                                           .DeviceName = "\\\\.\\DISPLAY1",
                                           .VendorId = properties->vendorID,
                                           .DeviceId = properties->deviceID};
    /* Programs refuse drivers whose version looks older than they are. */
    identifier->DriverVersion.QuadPart = 32LL << 48;
    snprintf(identifier->Description, sizeof(identifier->Description), "%s",
             properties->deviceName);
    memcpy(&identifier->DeviceIdentifier, properties->pipelineCacheUUID, sizeof(GUID));
    return D3D_OK;
}

static bool is_display_format(D3DFORMAT format)
{
    return format == D3DFMT_X8R8G8B8 || format == D3DFMT_R5G6B5;
}

bool is_back_buffer_format(D3DFORMAT format)
{
    return is_display_format(format) || format == D3DFMT_A8R8G8B8 || format == D3DFMT_X1R5G5B5 ||
           format == D3DFMT_A1R5G5B5 || format == D3DFMT_A2R10G10B10;
}

static D3DDISPLAYMODE display_mode(const DEVMODEW *mode, D3DFORMAT format)
{
    DWORD rate = mode->dmDisplayFrequency > 1 ? mode->dmDisplayFrequency : 60;
    return (D3DDISPLAYMODE){mode->dmPelsWidth, mode->dmPelsHeight, rate, format};
}

D3DDISPLAYMODE current_display_mode(void)
{
    DEVMODEW mode = {.dmSize = sizeof(mode), .dmPelsWidth = 640, .dmPelsHeight = 480};
    EnumDisplaySettingsW(NULL, ENUM_CURRENT_SETTINGS, &mode);
    return display_mode(&mode, D3DFMT_X8R8G8B8);
}

/* Counts the modes before the wanted one. The display always has 32 bits, whatever the format. */
static UINT find_mode(UINT adapter, D3DFORMAT format, UINT wanted, D3DDISPLAYMODE *found)
{
    DEVMODEW mode = {.dmSize = sizeof(mode)};
    UINT count = 0;
    if (adapter > 0 || !is_display_format(format))
        return 0;
    for (DWORD i = 0; count <= wanted && EnumDisplaySettingsW(NULL, i, &mode); i++) {
        if (mode.dmBitsPerPel == 32 && count++ == wanted)
            *found = display_mode(&mode, format);
    }
    return count;
}

static UINT WINAPI count_modes(struct direct3d *direct3d, UINT adapter, D3DFORMAT format)
{
    (void)direct3d;
    D3DDISPLAYMODE unused;
    return find_mode(adapter, format, UINT32_MAX, &unused);
}

static HRESULT WINAPI get_mode(struct direct3d *direct3d, UINT adapter, D3DFORMAT format,
                               UINT index, D3DDISPLAYMODE *mode)
{
    (void)direct3d;
    return mode && find_mode(adapter, format, index, mode) > index ? D3D_OK : D3DERR_INVALIDCALL;
}

static HRESULT WINAPI get_display_mode(struct direct3d *direct3d, UINT adapter,
                                       D3DDISPLAYMODE *mode)
{
    (void)direct3d;
    if (adapter > 0 || !mode)
        return D3DERR_INVALIDCALL;
    *mode = current_display_mode();
    return D3D_OK;
}

static HRESULT answer(UINT adapter, D3DDEVTYPE type, bool available)
{
    if (adapter > 0)
        return D3DERR_INVALIDCALL;
    return type == D3DDEVTYPE_HAL && available ? D3D_OK : D3DERR_NOTAVAILABLE;
}

static bool has_surfaces(const struct direct3d *direct3d, D3DFORMAT format, DWORD usage)
{
    return format_check(&direct3d->adapter, format, usage, D3DRTYPE_SURFACE) == D3D_OK;
}

static HRESULT WINAPI check_type(struct direct3d *direct3d, UINT adapter, D3DDEVTYPE type,
                                 D3DFORMAT display, D3DFORMAT back, BOOL windowed)
{
    if (windowed && back == D3DFMT_UNKNOWN)
        back = display;
    bool matches =
        windowed || back == display || (back == D3DFMT_A8R8G8B8 && display == D3DFMT_X8R8G8B8);
    return answer(adapter, type,
                  matches && is_display_format(display) && is_back_buffer_format(back) &&
                      has_surfaces(direct3d, back, D3DUSAGE_RENDERTARGET));
}

static HRESULT WINAPI check_format(struct direct3d *direct3d, UINT adapter, D3DDEVTYPE type,
                                   D3DFORMAT display, DWORD usage, D3DRESOURCETYPE resource,
                                   D3DFORMAT format)
{
    bool is_switch = resource == D3DRTYPE_SURFACE && ((DWORD)format == FOURCC_ALPHA_TO_COVERAGE ||
                                                      (DWORD)format == FOURCC_RESOLVE_DEPTH);
    HRESULT status = answer(adapter, type, is_display_format(display));
    if (FAILED(status) || is_switch)
        return status;
    return format_check(&direct3d->adapter, format, usage, resource);
}

static HRESULT WINAPI check_multisampling(struct direct3d *direct3d, UINT adapter, D3DDEVTYPE type,
                                          D3DFORMAT d3d, BOOL windowed,
                                          D3DMULTISAMPLE_TYPE multisample, DWORD *qualities)
{
    (void)windowed;
    const struct format *format = format_find(d3d);
    if (multisample > D3DMULTISAMPLE_16_SAMPLES)
        return D3DERR_INVALIDCALL;
    if (qualities)
        *qualities = 1;
    return answer(adapter, type,
                  format && format_samples(&direct3d->adapter, format, multisample, 0));
}

static HRESULT WINAPI check_depth_match(struct direct3d *direct3d, UINT adapter, D3DDEVTYPE type,
                                        D3DFORMAT display, D3DFORMAT target, D3DFORMAT depth)
{
    (void)display;
    return answer(adapter, type,
                  has_surfaces(direct3d, target, D3DUSAGE_RENDERTARGET) &&
                      has_surfaces(direct3d, depth, D3DUSAGE_DEPTHSTENCIL));
}

static HRESULT WINAPI check_conversion(struct direct3d *direct3d, UINT adapter, D3DDEVTYPE type,
                                       D3DFORMAT from, D3DFORMAT to)
{
    return answer(adapter, type,
                  has_surfaces(direct3d, from, 0) && !(format_find(from)->flags & FORMAT_DEPTH) &&
                      has_surfaces(direct3d, to, D3DUSAGE_RENDERTARGET));
}

static HRESULT WINAPI get_caps(struct direct3d *direct3d, UINT adapter, D3DDEVTYPE type,
                               D3DCAPS9 *caps)
{
    HRESULT status = caps ? answer(adapter, type, true) : D3DERR_INVALIDCALL;
    if (SUCCEEDED(status))
        fill_caps(&direct3d->adapter, caps);
    return status;
}

static HMONITOR WINAPI get_monitor(struct direct3d *direct3d, UINT adapter)
{
    (void)direct3d;
    return adapter > 0 ? NULL : MonitorFromPoint((POINT){0, 0}, MONITOR_DEFAULTTOPRIMARY);
}

static HRESULT WINAPI create_device(struct direct3d *direct3d, UINT adapter, D3DDEVTYPE type,
                                    HWND window, DWORD flags, D3DPRESENT_PARAMETERS *parameters,
                                    struct device **result)
{
    if (!parameters || !result)
        return D3DERR_INVALIDCALL;
    *result = NULL;
    if (type != D3DDEVTYPE_HAL)
        LOG_MISSING("A device of another type than HAL");
    HRESULT status = answer(adapter, type, true);
    D3DDEVICE_CREATION_PARAMETERS creation = {adapter, type, window, flags};
    return FAILED(status) ? status : device_create(direct3d, &creation, parameters, result);
}

IDirect3D9 *direct3d_create(void)
{
    static const IDirect3D9Vtbl methods = {
        METHOD(methods, QueryInterface, query_interface),
        METHOD(methods, AddRef, add_ref),
        METHOD(methods, Release, release),
        METHOD(methods, RegisterSoftwareDevice, register_software_device),
        METHOD(methods, GetAdapterCount, count_adapters),
        METHOD(methods, GetAdapterIdentifier, get_identifier),
        METHOD(methods, GetAdapterModeCount, count_modes),
        METHOD(methods, EnumAdapterModes, get_mode),
        METHOD(methods, GetAdapterDisplayMode, get_display_mode),
        METHOD(methods, CheckDeviceType, check_type),
        METHOD(methods, CheckDeviceFormat, check_format),
        METHOD(methods, CheckDeviceMultiSampleType, check_multisampling),
        METHOD(methods, CheckDepthStencilMatch, check_depth_match),
        METHOD(methods, CheckDeviceFormatConversion, check_conversion),
        METHOD(methods, GetDeviceCaps, get_caps),
        METHOD(methods, GetAdapterMonitor, get_monitor),
        METHOD(methods, CreateDevice, create_device),
    };
    struct direct3d *direct3d = calloc(1, sizeof(*direct3d));
    if (!direct3d || !adapter_open(&direct3d->adapter)) {
        free(direct3d);
        return NULL;
    }
    direct3d->methods = &methods;
    direct3d->references = 1;
    return (IDirect3D9 *)direct3d;
}
