/* IDirect3DSwapChain9, and the device's methods that stand for those of its first swap chain. */
#include "device.h"

static HRESULT WINAPI present(struct swap_chain *chain, const RECT *from, const RECT *to,
                              HWND window, const RGNDATA *changed, DWORD flags)
{
    (void)changed;
    (void)flags;
    if (!chain)
        return D3DERR_DEVICELOST;
    struct device *device = chain->object.device;
    LOCK(device);
    const D3DPRESENT_PARAMETERS *parameters = &chain->parameters;
    struct level front = {&chain->front_buffer}, back = chain->back_buffers[0]->level;
    HRESULT result = stretch(device, front, level_box(front), back, level_box(back), false);
    presenter_show(&chain->presenter, front, from, window ? window : parameters->hDeviceWindow, to,
                   parameters->PresentationInterval != D3DPRESENT_INTERVAL_IMMEDIATE);

    /* The surfaces stay where they are, and their images move up. */
    for (UINT i = 1; i < parameters->BackBufferCount; i++) {
        struct image *earlier = chain->back_buffers[i - 1]->level.image;
        struct image *later = chain->back_buffers[i]->level.image;
        struct image shown = *earlier;
        *earlier = *later;
        *later = shown;
    }
    renderer_end_frame(device);
    return device->gpu.lost ? D3DERR_DEVICELOST : result;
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
    bool exists = chain && index < chain->parameters.BackBufferCount;
    HRESULT status = object_share(exists ? chain->back_buffers[index] : NULL, result);
    return exists ? status : D3DERR_INVALIDCALL;
}

static HRESULT WINAPI get_raster_status(struct swap_chain *chain, D3DRASTER_STATUS *status)
{
    (void)chain;
    (void)status;
    LOG_MISSING("GetRasterStatus");
    return D3DERR_INVALIDCALL;
}

static HRESULT WINAPI get_display_mode(struct swap_chain *chain, D3DDISPLAYMODE *mode)
{
    if (!chain || !mode)
        return D3DERR_INVALIDCALL;
    const D3DPRESENT_PARAMETERS *parameters = &chain->parameters;
    *mode = current_display_mode();
    if (!parameters->Windowed) {
        mode->Width = parameters->BackBufferWidth;
        mode->Height = parameters->BackBufferHeight;
        if (parameters->BackBufferFormat == D3DFMT_R5G6B5)
            mode->Format = D3DFMT_R5G6B5;
    }
    return D3D_OK;
}

static HRESULT WINAPI get_parameters(struct swap_chain *chain, D3DPRESENT_PARAMETERS *parameters)
{
    if (!parameters)
        return D3DERR_INVALIDCALL;
    *parameters = chain->parameters;
    return D3D_OK;
}

static void destroy(void *object)
{
    struct swap_chain *chain = object;
    for (int i = 0; i < MAX_BACK_BUFFERS && chain->back_buffers[i]; i++) {
        chain->back_buffers[i]->container = NULL;
        object_drop(chain->back_buffers[i]);
    }
    image_free(&chain->front_buffer);
    presenter_close(&chain->presenter, &chain->object.device->gpu);
    if (chain->changed_mode)
        ChangeDisplaySettingsW(NULL, 0);
}

/* Where the display refuses the mode, the picture is stretched to fill it. */
static void cover_screen(struct swap_chain *chain)
{
    const D3DPRESENT_PARAMETERS *parameters = &chain->parameters;
    DEVMODEW mode = {.dmSize = sizeof(mode),
                     .dmFields = DM_PELSWIDTH | DM_PELSHEIGHT,
                     .dmPelsWidth = parameters->BackBufferWidth,
                     .dmPelsHeight = parameters->BackBufferHeight};
    D3DDISPLAYMODE now = current_display_mode();
    if (now.Width != mode.dmPelsWidth || now.Height != mode.dmPelsHeight)
        chain->changed_mode =
            ChangeDisplaySettingsW(&mode, CDS_FULLSCREEN) == DISP_CHANGE_SUCCESSFUL;
    if (chain->object.device->creation.BehaviorFlags & D3DCREATE_NOWINDOWCHANGES)
        return;

    HWND window = parameters->hDeviceWindow;
    RECT frame = {0, 0, GetSystemMetrics(SM_CXSCREEN), GetSystemMetrics(SM_CYSCREEN)};
    AdjustWindowRectEx(&frame, (DWORD)GetWindowLongW(window, GWL_STYLE), FALSE,
                       (DWORD)GetWindowLongW(window, GWL_EXSTYLE));
    SetWindowPos(window, HWND_TOP, frame.left, frame.top, frame.right - frame.left,
                 frame.bottom - frame.top, SWP_SHOWWINDOW | SWP_NOACTIVATE);
}

static bool complete(D3DPRESENT_PARAMETERS *parameters, HWND window)
{
    if (parameters->Windowed) {
        RECT client = {0};
        GetClientRect(window, &client);
        if (!parameters->BackBufferWidth)
            parameters->BackBufferWidth = larger((uint32_t)client.right, 1);
        if (!parameters->BackBufferHeight)
            parameters->BackBufferHeight = larger((uint32_t)client.bottom, 1);
        if (parameters->BackBufferFormat == D3DFMT_UNKNOWN)
            parameters->BackBufferFormat = D3DFMT_X8R8G8B8;
    }
    parameters->BackBufferCount = larger(parameters->BackBufferCount, 1);
    UINT most = parameters->SwapEffect == D3DSWAPEFFECT_COPY ? 1 : MAX_BACK_BUFFERS;
    return parameters->SwapEffect >= D3DSWAPEFFECT_DISCARD &&
           parameters->SwapEffect <= D3DSWAPEFFECT_COPY && parameters->BackBufferCount <= most &&
           is_back_buffer_format(parameters->BackBufferFormat);
}

static HRESULT create_buffers(struct swap_chain *chain)
{
    struct device *device = chain->object.device;
    const D3DPRESENT_PARAMETERS *parameters = &chain->parameters;
    struct image_desc desc = surface_desc(parameters->BackBufferWidth, parameters->BackBufferHeight,
                                          parameters->BackBufferFormat, D3DUSAGE_RENDERTARGET);
    HRESULT result = image_init(&chain->front_buffer, &device->gpu, &desc);
    desc.multisample = parameters->MultiSampleType;
    desc.quality = parameters->MultiSampleQuality;
    desc.lockable = parameters->Flags & D3DPRESENTFLAG_LOCKABLE_BACKBUFFER;
    for (UINT i = 0; i < parameters->BackBufferCount && SUCCEEDED(result); i++) {
        result = surface_create(device, &desc, &chain->back_buffers[i]);
        if (SUCCEEDED(result))
            chain->back_buffers[i]->container = &chain->object;
    }
    return result;
}

HRESULT swap_chain_create(struct device *device, D3DPRESENT_PARAMETERS *parameters,
                          struct swap_chain **result)
{
    static const IDirect3DSwapChain9Vtbl methods = {
        OBJECT_METHODS(methods),
        METHOD(methods, Present, present),
        METHOD(methods, GetFrontBufferData, get_front_buffer_data),
        METHOD(methods, GetBackBuffer, get_back_buffer),
        METHOD(methods, GetRasterStatus, get_raster_status),
        METHOD(methods, GetDisplayMode, get_display_mode),
        METHOD(methods, GetPresentParameters, get_parameters),
    };
    static const struct object_class class = {&methods, destroy, {&IID_IDirect3DSwapChain9}};
    HWND window =
        parameters->hDeviceWindow ? parameters->hDeviceWindow : device->creation.hFocusWindow;
    if (!complete(parameters, window))
        return D3DERR_INVALIDCALL;
    struct swap_chain *chain = object_create(device, &class, sizeof(*chain));
    if (!chain)
        return E_OUTOFMEMORY;
    chain->parameters = *parameters;
    chain->parameters.hDeviceWindow = window;
    HRESULT status = create_buffers(chain);
    if (FAILED(status)) {
        object_drop(chain);
        return status;
    }
    if (!parameters->Windowed)
        cover_screen(chain);
    *result = chain;
    return D3D_OK;
}

static HRESULT WINAPI create_additional(struct device *device, D3DPRESENT_PARAMETERS *parameters,
                                        void **result)
{
    LOCK(device);
    struct swap_chain *chain = NULL;
    HRESULT status = parameters && parameters->Windowed
                         ? swap_chain_create(device, parameters, &chain)
                         : D3DERR_INVALIDCALL;
    return object_hand_over(chain, status, result);
}

/* There is none after a Reset that failed. */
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
    return device->swap_chain ? 1 : 0;
}

static HRESULT WINAPI device_present(struct device *device, const RECT *from, const RECT *to,
                                     HWND window, const RGNDATA *changed)
{
    return present(device->swap_chain, from, to, window, changed, 0);
}

static HRESULT WINAPI device_get_front(struct device *device, UINT index, struct surface *surface)
{
    return get_front_buffer_data(find_chain(device, index), surface);
}

static HRESULT WINAPI device_get_back(struct device *device, UINT index, UINT buffer,
                                      D3DBACKBUFFER_TYPE type, void **result)
{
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
}
