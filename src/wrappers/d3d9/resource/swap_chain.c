/* IDirect3DSwapChain9Ex, and the device's methods that stand for those of its first swap chain. */
#include "device.h"

enum {
    MAX_PLAIN_BACK_BUFFERS = 3, /* without Direct3D 9Ex */
    FORCE_IMMEDIATE = 0x100     /* D3DPRESENT_FORCEIMMEDIATE, which MinGW lacks */
};

static HRESULT WINAPI query_interface(struct swap_chain *chain, REFIID iid, void **result)
{
    if (chain->object.device->is_extended && IsEqualGUID(iid, &IID_IDirect3DSwapChain9Ex))
        return object_share(chain, result);
    return object_query_interface(&chain->object, iid, result);
}

static void count_frame(struct swap_chain *chain)
{
    D3DPRESENTSTATS *statistics = &chain->statistics;
    statistics->PresentCount++;
    statistics->PresentRefreshCount = statistics->SyncRefreshCount =
        beam_refresh_count(chain->mode);
    QueryPerformanceCounter(&statistics->SyncQPCTime);
}

/* For which a frame stays. The flags for one to four are a bit each, and the default is one. */
static UINT count_refreshes(const D3DPRESENT_PARAMETERS *parameters, DWORD flags)
{
    UINT interval = parameters->PresentationInterval;
    if (interval == D3DPRESENT_INTERVAL_IMMEDIATE || (flags & FORCE_IMMEDIATE))
        return 0;
    return larger((uint32_t)__builtin_ffs((int)interval), 1);
}

/* The surfaces stay where they are, and their images move up. */
static void rotate(struct swap_chain *chain)
{
    for (UINT i = 1; i < chain->parameters.BackBufferCount; i++) {
        struct image *earlier = chain->back_buffers[i - 1]->level.image;
        struct image *later = chain->back_buffers[i]->level.image;
        struct image shown = *earlier;
        *earlier = *later;
        *later = shown;
    }
}

static HRESULT show(struct swap_chain *chain, const struct showing *showing, bool *keeps_interval)
{
    struct device *device = chain->object.device;
    LOCK(device);
    struct level front = showing->source, back = chain->back_buffers[0]->level;
    HRESULT result = stretch(device, front, level_box(front), back, level_box(back), false);
    *keeps_interval = presenter_show(device, showing);
    gpu_end_frame(&device->gpu, device->frame_latency);
    rotate(chain);
    count_frame(chain);
    return result;
}

static HRESULT WINAPI present(struct swap_chain *chain, const RECT *from, const RECT *to,
                              HWND window, const RGNDATA *changed, DWORD flags)
{
    (void)changed;
    struct device *device = chain->object.device;
    HRESULT status = device_present_status(device);
    /* A program that ignores a new mode still has its picture. */
    if (status != D3D_OK && status != S_PRESENT_MODE_CHANGED)
        return status;
    const D3DPRESENT_PARAMETERS *parameters = &chain->parameters;
    struct showing showing = {.source = {&chain->front_buffer},
                              .window = window ? window : parameters->hDeviceWindow,
                              .from = from,
                              .to = to,
                              .gamma = parameters->Windowed ? NULL : &device->gamma.shown,
                              .interval = count_refreshes(parameters, flags),
                              .keeps_rest = parameters->SwapEffect == D3DSWAPEFFECT_COPY};
    bool keeps_interval;
    presenter_take_window(device, showing.window);
    HRESULT shown = show(chain, &showing, &keeps_interval);
    /* Many programs have no other clock. */
    for (UINT i = 0; i < showing.interval && !keeps_interval; i++)
        beam_wait_for_blank(chain->mode);
    return device->gpu.lost ? device_present_status(device) : FAILED(shown) ? shown : status;
}

/* A window's picture goes where the window is, if the surface is as large as the screen. */
static HRESULT WINAPI get_front_buffer_data(struct swap_chain *chain, struct surface *surface)
{
    if (!chain || !surface || surface->level.image->desc.format != D3DFMT_A8R8G8B8 ||
        surface->level.image->desc.pool < D3DPOOL_SYSTEMMEM)
        return D3DERR_INVALIDCALL;
    struct device *device = chain->object.device;
    LOCK(device);
    struct level front = {&chain->front_buffer};
    D3DBOX screen = level_box(surface->level), picture = level_box(front);
    POINT corner = {0, 0};
    if (chain->parameters.Windowed && screen.Right == (UINT)GetSystemMetrics(SM_CXSCREEN))
        ClientToScreen(chain->parameters.hDeviceWindow, &corner);
    RECT shown = {corner.x, corner.y, corner.x + (LONG)picture.Right,
                  corner.y + (LONG)picture.Bottom};
    if (!IntersectRect(&shown, &shown, &(RECT){0, 0, (LONG)screen.Right, (LONG)screen.Bottom}))
        return D3D_OK;
    D3DBOX to = level_rect(surface->level, &shown);
    OffsetRect(&shown, -corner.x, -corner.y);

    struct image copy = {0};
    struct image_desc desc = surface_desc(screen.Right, screen.Bottom, D3DFMT_A8R8G8B8, 0);
    HRESULT result = image_init(&copy, &device->gpu, &desc);
    if (SUCCEEDED(result))
        result =
            stretch(device, (struct level){&copy}, to, front, level_rect(front, &shown), false);
    if (SUCCEEDED(result))
        result = level_download(surface->level, (struct level){&copy});
    image_free(&copy);
    return result;
}

static HRESULT WINAPI get_back_buffer(struct swap_chain *chain, UINT index, D3DBACKBUFFER_TYPE type,
                                      void **result)
{
    (void)type;
    if (!chain || index >= chain->parameters.BackBufferCount)
        return D3DERR_INVALIDCALL;
    return object_share(chain->back_buffers[index], result);
}

static HRESULT WINAPI get_raster_status(struct swap_chain *chain, D3DRASTER_STATUS *status)
{
    if (!chain || !status)
        return D3DERR_INVALIDCALL;
    *status = beam_status(chain->mode);
    return D3D_OK;
}

static HRESULT WINAPI get_display_mode(struct swap_chain *chain, D3DDISPLAYMODE *mode)
{
    D3DDISPLAYMODE now = screen_mode();
    return copy_out(mode, chain ? &now : NULL, sizeof(now));
}

static HRESULT WINAPI get_extended_mode(struct swap_chain *chain, D3DDISPLAYMODEEX *mode,
                                        D3DDISPLAYROTATION *rotation)
{
    return chain ? screen_extended_mode(mode, rotation) : D3DERR_INVALIDCALL;
}

static HRESULT WINAPI get_present_count(struct swap_chain *chain, UINT *count)
{
    return copy_out(count, &chain->statistics.PresentCount, sizeof(*count));
}

static HRESULT WINAPI get_statistics(struct swap_chain *chain, D3DPRESENTSTATS *statistics)
{
    LOCK(chain->object.device);
    return copy_out(statistics, &chain->statistics, sizeof(*statistics));
}

static HRESULT WINAPI get_parameters(struct swap_chain *chain, D3DPRESENT_PARAMETERS *parameters)
{
    if (!parameters)
        return D3DERR_INVALIDCALL;
    *parameters = chain->parameters;
    return D3D_OK;
}

/* The program may keep a back buffer, which then belongs to the device. */
static void drop_buffers(struct surface **back_buffers, struct image *front_buffer)
{
    for (int i = 0; i < MAX_BACK_BUFFERS && back_buffers[i]; i++) {
        back_buffers[i]->container = NULL;
        object_drop(back_buffers[i]);
    }
    image_free(front_buffer);
}

static void destroy(void *object)
{
    struct swap_chain *chain = object;
    drop_buffers(chain->back_buffers, &chain->front_buffer);
    if (chain->parameters.hDeviceWindow)
        presenter_close(chain->object.device, chain->parameters.hDeviceWindow);
}

static HWND window_of(const struct device *device, const D3DPRESENT_PARAMETERS *parameters)
{
    return parameters->hDeviceWindow ? parameters->hDeviceWindow : device->creation.hFocusWindow;
}

static bool is_valid(const struct device *device, const D3DPRESENT_PARAMETERS *parameters)
{
    D3DSWAPEFFECT effect = parameters->SwapEffect;
    UINT interval = parameters->PresentationInterval;
    UINT most = effect == D3DSWAPEFFECT_COPY ? 1
                : device->is_extended        ? MAX_BACK_BUFFERS
                                             : MAX_PLAIN_BACK_BUFFERS;
    bool has_effect = (effect >= D3DSWAPEFFECT_DISCARD && effect <= D3DSWAPEFFECT_COPY) ||
                      (effect == D3DSWAPEFFECT_FLIPEX && device->is_extended);
    bool has_interval = interval == D3DPRESENT_INTERVAL_IMMEDIATE ||
                        (interval <= D3DPRESENT_INTERVAL_FOUR && !(interval & (interval - 1)));
    return has_effect && has_interval && parameters->BackBufferCount <= most &&
           is_back_buffer_format(parameters->BackBufferFormat) &&
           (parameters->Windowed ||
            display_takes_size(parameters->BackBufferWidth, parameters->BackBufferHeight));
}

HRESULT swap_chain_complete(const struct device *device, D3DPRESENT_PARAMETERS *parameters)
{
    if (parameters->Windowed) {
        RECT client = {0};
        GetClientRect(window_of(device, parameters), &client);
        if (!parameters->BackBufferWidth)
            parameters->BackBufferWidth = larger((uint32_t)client.right, 1);
        if (!parameters->BackBufferHeight)
            parameters->BackBufferHeight = larger((uint32_t)client.bottom, 1);
        if (parameters->BackBufferFormat == D3DFMT_UNKNOWN)
            parameters->BackBufferFormat = D3DFMT_X8R8G8B8;
    }
    parameters->BackBufferCount = larger(parameters->BackBufferCount, 1);
    return is_valid(device, parameters) ? D3D_OK : D3DERR_INVALIDCALL;
}

static D3DDISPLAYMODE beam_mode(const D3DPRESENT_PARAMETERS *parameters)
{
    D3DDISPLAYMODE mode = display_mode();
    if (!parameters->Windowed) {
        mode.Height = parameters->BackBufferHeight;
        if (parameters->FullScreen_RefreshRateInHz)
            mode.RefreshRate = parameters->FullScreen_RefreshRateInHz;
    }
    return mode;
}

HRESULT swap_chain_rebuild(struct swap_chain *chain, const D3DPRESENT_PARAMETERS *parameters)
{
    struct device *device = chain->object.device;
    struct surface *back_buffers[MAX_BACK_BUFFERS] = {0};
    struct image front_buffer = {0};
    struct image_desc desc = surface_desc(parameters->BackBufferWidth, parameters->BackBufferHeight,
                                          parameters->BackBufferFormat, D3DUSAGE_RENDERTARGET);
    HRESULT status = image_init(&front_buffer, &device->gpu, &desc);
    desc.multisample = parameters->MultiSampleType;
    desc.quality = parameters->MultiSampleQuality;
    desc.lockable = parameters->Flags & D3DPRESENTFLAG_LOCKABLE_BACKBUFFER;
    for (UINT i = 0; i < parameters->BackBufferCount && SUCCEEDED(status); i++) {
        status = surface_create(device, &desc, &back_buffers[i]);
        if (SUCCEEDED(status))
            back_buffers[i]->container = &chain->object;
    }
    if (FAILED(status)) {
        drop_buffers(back_buffers, &front_buffer);
        return status;
    }
    destroy(chain);
    memcpy(chain->back_buffers, back_buffers, sizeof(back_buffers));
    chain->front_buffer = front_buffer;
    chain->parameters = *parameters;
    chain->parameters.hDeviceWindow = window_of(device, parameters);
    chain->mode = beam_mode(parameters);
    return D3D_OK;
}

HRESULT swap_chain_create(struct device *device, const D3DPRESENT_PARAMETERS *parameters,
                          struct swap_chain **result)
{
    static const IDirect3DSwapChain9ExVtbl methods = {
        METHOD(methods, QueryInterface, query_interface),
        METHOD(methods, AddRef, object_add_ref),
        METHOD(methods, Release, object_release),
        METHOD(methods, GetDevice, object_get_device),
        METHOD(methods, Present, present),
        METHOD(methods, GetFrontBufferData, get_front_buffer_data),
        METHOD(methods, GetBackBuffer, get_back_buffer),
        METHOD(methods, GetRasterStatus, get_raster_status),
        METHOD(methods, GetDisplayMode, get_display_mode),
        METHOD(methods, GetPresentParameters, get_parameters),
        METHOD(methods, GetLastPresentCount, get_present_count),
        METHOD(methods, GetPresentStats, get_statistics),
        METHOD(methods, GetDisplayModeEx, get_extended_mode),
    };
    static const struct object_class class = {&methods, destroy, {&IID_IDirect3DSwapChain9}};
    struct swap_chain *chain = object_create(device, &class, sizeof(*chain));
    HRESULT status = chain ? swap_chain_rebuild(chain, parameters) : E_OUTOFMEMORY;
    if (SUCCEEDED(status))
        *result = chain;
    else
        object_drop(chain);
    return status;
}

static HRESULT WINAPI create_additional(struct device *device, D3DPRESENT_PARAMETERS *parameters,
                                        void **result)
{
    LOCK(device);
    struct swap_chain *chain = NULL;
    bool is_windowed =
        parameters && parameters->Windowed && device->swap_chain->parameters.Windowed;
    HRESULT status = is_windowed ? swap_chain_complete(device, parameters) : D3DERR_INVALIDCALL;
    if (SUCCEEDED(status))
        status = swap_chain_create(device, parameters, &chain);
    return object_hand_over(chain, status, result);
}

static struct swap_chain *find_chain(struct device *device, UINT index)
{
    return index == 0 ? device->swap_chain : NULL;
}

static HRESULT WINAPI device_get_chain(struct device *device, UINT index, void **result)
{
    HRESULT status = object_share(find_chain(device, index), result);
    return find_chain(device, index) ? status : D3DERR_INVALIDCALL;
}

static UINT WINAPI device_count_chains(struct device *device)
{
    (void)device;
    return 1;
}

static HRESULT WINAPI device_present(struct device *device, const RECT *from, const RECT *to,
                                     HWND window, const RGNDATA *changed)
{
    return present(device->swap_chain, from, to, window, changed, 0);
}

static HRESULT WINAPI device_present_ex(struct device *device, const RECT *from, const RECT *to,
                                        HWND window, const RGNDATA *changed, DWORD flags)
{
    return present(device->swap_chain, from, to, window, changed, flags);
}

static HRESULT WINAPI device_get_front(struct device *device, UINT index, struct surface *surface)
{
    return get_front_buffer_data(find_chain(device, index), surface);
}

static HRESULT WINAPI device_get_back(struct device *device, UINT index, UINT buffer,
                                      D3DBACKBUFFER_TYPE type, void **result)
{
    object_share(NULL, result);
    return get_back_buffer(find_chain(device, index), buffer, type, result);
}

static HRESULT WINAPI device_get_raster(struct device *device, UINT index, D3DRASTER_STATUS *status)
{
    return get_raster_status(find_chain(device, index), status);
}

static HRESULT WINAPI device_get_mode(struct device *device, UINT index, D3DDISPLAYMODE *mode)
{
    return get_display_mode(find_chain(device, index), mode);
}

static HRESULT WINAPI device_get_extended_mode(struct device *device, UINT index,
                                               D3DDISPLAYMODEEX *mode, D3DDISPLAYROTATION *rotation)
{
    return get_extended_mode(find_chain(device, index), mode, rotation);
}

static HRESULT WINAPI device_wait_for_blank(struct device *device, UINT index)
{
    if (!find_chain(device, index))
        return D3DERR_INVALIDCALL;
    beam_wait_for_blank(device->swap_chain->mode);
    return D3D_OK;
}

void install_swap_chain_methods(void)
{
    INSTALL(CreateAdditionalSwapChain, create_additional);
    INSTALL(GetSwapChain, device_get_chain);
    INSTALL(GetNumberOfSwapChains, device_count_chains);
    INSTALL(Present, device_present);
    INSTALL(GetFrontBufferData, device_get_front);
    INSTALL(GetBackBuffer, device_get_back);
    INSTALL(GetRasterStatus, device_get_raster);
    INSTALL(GetDisplayMode, device_get_mode);
    INSTALL(PresentEx, device_present_ex);
    INSTALL(GetDisplayModeEx, device_get_extended_mode);
    INSTALL(WaitForVBlank, device_wait_for_blank);
}
