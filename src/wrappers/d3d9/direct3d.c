/* IDirect3D9Ex: one adapter, which is the best Vulkan device and the primary display. */
#include "device.h"

#include <stdio.h>

static HRESULT WINAPI query_interface(struct direct3d *direct3d, REFIID iid, void **result)
{
    bool extends = direct3d->is_extended && IsEqualGUID(iid, &IID_IDirect3D9Ex);
    return query_lone_interface((IUnknown *)direct3d, extends ? iid : &IID_IDirect3D9, iid, result);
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
        free(direct3d->modes.list);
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
                                           .VendorId = properties->vendorID,
                                           .DeviceId = properties->deviceID};
    /* Programs refuse a driver if any part of its version looks older than they are. */
    identifier->DriverVersion.HighPart = MAKELONG(99, 32);
    identifier->DriverVersion.LowPart = (DWORD)MAKELONG(9999, 99);
    MONITORINFOEXA monitor = {.cbSize = sizeof(monitor)};
    if (GetMonitorInfoA(display_monitor(), (MONITORINFO *)&monitor))
        memcpy(identifier->DeviceName, monitor.szDevice, sizeof(identifier->DeviceName));
    snprintf(identifier->Description, sizeof(identifier->Description), "%s",
             properties->deviceName);
    memcpy(&identifier->DeviceIdentifier, properties->pipelineCacheUUID, sizeof(GUID));
    return D3D_OK;
}

static UINT WINAPI count_modes(struct direct3d *direct3d, UINT adapter, D3DFORMAT format)
{
    bool has_modes = adapter == 0 && (format == D3DFMT_X8R8G8B8 || format == D3DFMT_R5G6B5);
    return has_modes ? direct3d->modes.count : 0;
}

static HRESULT WINAPI get_mode(struct direct3d *direct3d, UINT adapter, D3DFORMAT format,
                               UINT index, D3DDISPLAYMODE *mode)
{
    if (!mode || index >= count_modes(direct3d, adapter, format))
        return D3DERR_INVALIDCALL;
    *mode = direct3d->modes.list[index];
    mode->Format = format;
    return D3D_OK;
}

static HRESULT WINAPI get_display_mode(struct direct3d *direct3d, UINT adapter,
                                       D3DDISPLAYMODE *mode)
{
    (void)direct3d;
    D3DDISPLAYMODE now = screen_mode();
    return copy_out(mode, adapter == 0 ? &now : NULL, sizeof(now));
}

/* No mode is interlaced. */
static D3DFORMAT filtered_format(const D3DDISPLAYMODEFILTER *filter)
{
    bool takes_any = filter && filter->ScanLineOrdering != D3DSCANLINEORDERING_INTERLACED;
    return takes_any ? filter->Format : D3DFMT_UNKNOWN;
}

static UINT WINAPI count_extended_modes(struct direct3d *direct3d, UINT adapter,
                                        const D3DDISPLAYMODEFILTER *filter)
{
    return count_modes(direct3d, adapter, filtered_format(filter));
}

static HRESULT WINAPI get_extended_mode(struct direct3d *direct3d, UINT adapter,
                                        const D3DDISPLAYMODEFILTER *filter, UINT index,
                                        D3DDISPLAYMODEEX *extended)
{
    D3DDISPLAYMODE mode;
    if (!extended || FAILED(get_mode(direct3d, adapter, filtered_format(filter), index, &mode)))
        return D3DERR_INVALIDCALL;
    extended->Size = sizeof(*extended);
    return extend_mode(mode, extended);
}

static HRESULT WINAPI get_extended_display_mode(struct direct3d *direct3d, UINT adapter,
                                                D3DDISPLAYMODEEX *mode,
                                                D3DDISPLAYROTATION *rotation)
{
    (void)direct3d;
    return adapter == 0 ? screen_extended_mode(mode, rotation) : D3DERR_INVALIDCALL;
}

/* Where the driver gives none, any number but 0 tells the one adapter from no adapter. */
static HRESULT WINAPI get_luid(struct direct3d *direct3d, UINT adapter, LUID *luid)
{
    VkPhysicalDeviceIDProperties ids = {VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_ID_PROPERTIES};
    VkPhysicalDeviceProperties2 properties = {VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2, &ids};
    PFN_vkVoidFunction get =
        vk.GetInstanceProcAddr(direct3d->adapter.instance, "vkGetPhysicalDeviceProperties2");
    ((PFN_vkGetPhysicalDeviceProperties2)get)(direct3d->adapter.handle, &properties);
    const void *own = ids.deviceLUIDValid ? (void *)ids.deviceLUID : &(LUID){1};
    return copy_out(luid, adapter == 0 ? own : NULL, sizeof(*luid));
}

static HRESULT answer(UINT adapter, D3DDEVTYPE type, bool available)
{
    if (adapter > 0)
        return D3DERR_INVALIDCALL;
    return type == D3DDEVTYPE_HAL && available ? D3D_OK : D3DERR_NOTAVAILABLE;
}

/* What cards lack is not offered, although it can be created. D3DX would load 24-bit files as they
 * are, where programs count on 32 bits. If told of palettes, Wine's fails to load 8-bit files. */
static bool is_offered(D3DFORMAT format, D3DRESOURCETYPE resource)
{
    switch (format) {
    case D3DFMT_P8:
    case D3DFMT_A8P8: return direct3d_version == 8 || resource == D3DRTYPE_SURFACE;
    case D3DFMT_R8G8B8: return resource == D3DRTYPE_SURFACE;
    default: return format != D3DFMT_D32;
    }
}

static bool has_surfaces(const struct direct3d *direct3d, D3DFORMAT format, DWORD usage)
{
    return is_offered(format, D3DRTYPE_SURFACE) &&
           format_check(&direct3d->adapter, format, usage, D3DRTYPE_SURFACE) == D3D_OK;
}

static HRESULT WINAPI check_type(struct direct3d *direct3d, UINT adapter, D3DDEVTYPE type,
                                 D3DFORMAT display, D3DFORMAT back, BOOL windowed)
{
    if (windowed && back == D3DFMT_UNKNOWN)
        back = display;
    bool matches =
        windowed || (without_alpha(back) == display && count_modes(direct3d, 0, display) > 0);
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
    if (display == D3DFMT_UNKNOWN || resource == D3DRTYPE_VERTEXBUFFER ||
        resource == D3DRTYPE_INDEXBUFFER)
        return D3DERR_INVALIDCALL;
    HRESULT status =
        answer(adapter, type, is_display_format(display) && is_offered(format, resource));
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
    if (multisample > D3DMULTISAMPLE_16_SAMPLES || d3d == D3DFMT_UNKNOWN)
        return D3DERR_INVALIDCALL;
    DWORD count = multisample == D3DMULTISAMPLE_NONE;
    while (multisample && format && format_samples(&direct3d->adapter, format, multisample, count))
        count++;
    if (qualities)
        *qualities = larger(count, 1);
    return answer(adapter, type, count > 0);
}

static HRESULT WINAPI check_depth_match(struct direct3d *direct3d, UINT adapter, D3DDEVTYPE type,
                                        D3DFORMAT display, D3DFORMAT target, D3DFORMAT depth)
{
    (void)display;
    return answer(adapter, type,
                  has_surfaces(direct3d, target, D3DUSAGE_RENDERTARGET) &&
                      has_surfaces(direct3d, depth, D3DUSAGE_DEPTHSTENCIL));
}

/* Direct3D converts only to formats with all three colours. */
static HRESULT WINAPI check_conversion(struct direct3d *direct3d, UINT adapter, D3DDEVTYPE type,
                                       D3DFORMAT from, D3DFORMAT to)
{
    bool converts = has_surfaces(direct3d, from, 0) && !(format_find(from)->flags & FORMAT_DEPTH) &&
                    has_surfaces(direct3d, to, D3DUSAGE_RENDERTARGET) &&
                    format_find(to)->swizzle[2] == 'b';
    return answer(adapter, type, from == to || converts);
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
    return adapter > 0 ? NULL : display_monitor();
}

static HRESULT WINAPI create_device(struct direct3d *direct3d, UINT adapter, D3DDEVTYPE type,
                                    HWND window, DWORD flags, D3DPRESENT_PARAMETERS *parameters,
                                    struct device **result)
{
    if (!parameters || !result)
        return D3DERR_INVALIDCALL;
    *result = NULL;
    /* Tools and overlays count on the null device, which need not draw, but may. */
    D3DDEVTYPE real_type = type == D3DDEVTYPE_NULLREF ? D3DDEVTYPE_HAL : type;
    if (real_type != D3DDEVTYPE_HAL)
        LOG_MISSING("A reference or software device");
    HRESULT status = answer(adapter, real_type, true);
    D3DDEVICE_CREATION_PARAMETERS creation = {adapter, type, window, flags};
    return FAILED(status) ? status : device_create(direct3d, &creation, parameters, result);
}

static HRESULT WINAPI create_extended_device(struct direct3d *direct3d, UINT adapter,
                                             D3DDEVTYPE type, HWND window, DWORD flags,
                                             D3DPRESENT_PARAMETERS *parameters,
                                             D3DDISPLAYMODEEX *mode, struct device **result)
{
    /* The parameters say all that the mode does, so one that is missing or needless is let by. */
    if (mode && parameters && !parameters->Windowed && !mode_suits(mode, parameters))
        return D3DERR_INVALIDCALL;
    return create_device(direct3d, adapter, type, window, flags, parameters, result);
}

static void *create(bool is_extended)
{
    static const IDirect3D9ExVtbl methods = {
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
        METHOD(methods, GetAdapterModeCountEx, count_extended_modes),
        METHOD(methods, EnumAdapterModesEx, get_extended_mode),
        METHOD(methods, GetAdapterDisplayModeEx, get_extended_display_mode),
        METHOD(methods, CreateDeviceEx, create_extended_device),
        METHOD(methods, GetAdapterLUID, get_luid),
    };
    struct direct3d *direct3d = calloc(1, sizeof(*direct3d));
    if (!direct3d || !adapter_open(&direct3d->adapter)) {
        free(direct3d);
        return NULL;
    }
    direct3d->methods = &methods;
    direct3d->references = 1;
    direct3d->modes = display_list_modes();
    direct3d->is_extended = is_extended;
    return direct3d;
}

IDirect3D9 *direct3d_create(void)
{
    return create(false);
}

IDirect3D9Ex *direct3d_create_extended(void)
{
    return create(true);
}
