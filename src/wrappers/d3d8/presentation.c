/* Swap chains, Reset, the display and the cursor. */
#include "front.h"

D3DPRESENT_PARAMETERS widen_parameters(const struct present_parameters8 *parameters)
{
    /* In a window, only this swap effect waits for the display. */
    bool copies_in_time = parameters->swap_effect == D3DSWAPEFFECT_COPY_VSYNC;
    UINT windowed_interval =
        copies_in_time ? D3DPRESENT_INTERVAL_ONE : D3DPRESENT_INTERVAL_IMMEDIATE;
    bool names_rate = !parameters->windowed && parameters->refresh_rate != RATE_UNLIMITED;
    return (D3DPRESENT_PARAMETERS){
        .BackBufferWidth = parameters->width,
        .BackBufferHeight = parameters->height,
        .BackBufferFormat = parameters->format,
        .BackBufferCount = parameters->buffer_count,
        .MultiSampleType = parameters->multisample,
        .SwapEffect = copies_in_time ? D3DSWAPEFFECT_COPY : parameters->swap_effect,
        .hDeviceWindow = parameters->window,
        .Windowed = parameters->windowed,
        .EnableAutoDepthStencil = parameters->has_depth,
        .AutoDepthStencilFormat = parameters->depth_format,
        .Flags = parameters->flags & D3DPRESENTFLAG_LOCKABLE_BACKBUFFER,
        .FullScreen_RefreshRateInHz = names_rate ? parameters->refresh_rate : 0,
        .PresentationInterval = parameters->windowed ? windowed_interval : parameters->interval,
    };
}

void report_parameters(struct present_parameters8 *parameters, const D3DPRESENT_PARAMETERS *used)
{
    parameters->buffer_count = used->BackBufferCount;
}

static HRESULT WINAPI reset(struct device8 *device, struct present_parameters8 *parameters)
{
    if (!parameters)
        return D3DERR_INVALIDCALL;
    D3DPRESENT_PARAMETERS wide = widen_parameters(parameters);
    HRESULT status = CORE(device, Reset, &wide);
    report_parameters(parameters, &wide);
    if (SUCCEEDED(status))
        state8_reset(device);
    return status;
}

/* Direct3D 9 lets a program present to a window that it has destroyed. */
static bool has_window(const void *core_chain, HWND window)
{
    const struct swap_chain *chain = core_chain;
    return IsWindow(window ? window : chain->parameters.hDeviceWindow);
}

static HRESULT WINAPI chain_present(void *face, const RECT *from, const RECT *to, HWND window,
                                    const RGNDATA *changed)
{
    IDirect3DSwapChain9 *chain = core_of(face);
    return has_window(chain, window)
               ? IDirect3DSwapChain9_Present(chain, from, to, window, changed, 0)
               : D3DERR_INVALIDCALL;
}

static HRESULT WINAPI present(struct device8 *device, const RECT *from, const RECT *to, HWND window,
                              const RGNDATA *changed)
{
    return has_window(device->core->swap_chain, window)
               ? CORE(device, Present, from, to, window, changed)
               : D3DERR_INVALIDCALL;
}

static HRESULT WINAPI chain_get_back_buffer(void *face, UINT index, D3DBACKBUFFER_TYPE type,
                                            void **result)
{
    IDirect3DSwapChain9 *chain = core_of(face);
    IDirect3DSurface9 *surface = NULL;
    HRESULT status =
        IDirect3DSwapChain9_GetBackBuffer(chain, index, type, result ? &surface : NULL);
    if (surface)
        *result = surface;
    return show_face(status, &surface8_methods, result);
}

static HRESULT WINAPI create_chain(struct device8 *device, struct present_parameters8 *parameters,
                                   void *result)
{
    static const IDirect3DSwapChain8Vtbl methods = {
        UNKNOWN_METHODS(methods),
        METHOD(methods, Present, chain_present),
        METHOD(methods, GetBackBuffer, chain_get_back_buffer),
    };
    if (!parameters)
        return D3DERR_INVALIDCALL;
    D3DPRESENT_PARAMETERS wide = widen_parameters(parameters);
    HRESULT status = CORE(device, CreateAdditionalSwapChain, &wide, result);
    report_parameters(parameters, &wide);
    return show_face(status, &methods, result);
}

static HRESULT WINAPI get_back_buffer(struct device8 *device, UINT index, D3DBACKBUFFER_TYPE type,
                                      void *result)
{
    return show_face(CORE(device, GetBackBuffer, 0, index, type, result), &surface8_methods,
                     result);
}

static HRESULT WINAPI get_front_buffer(struct device8 *device, void *surface)
{
    return CORE(device, GetFrontBufferData, 0, core_of(surface));
}

static HRESULT WINAPI get_display_mode(struct device8 *device, D3DDISPLAYMODE *mode)
{
    return CORE(device, GetDisplayMode, 0, mode);
}

static HRESULT WINAPI get_raster_status(struct device8 *device, D3DRASTER_STATUS *status)
{
    return CORE(device, GetRasterStatus, 0, status);
}

static void WINAPI set_gamma(struct device8 *device, DWORD flags, const D3DGAMMARAMP *ramp)
{
    CORE(device, SetGammaRamp, 0, flags, ramp);
}

static void WINAPI get_gamma(struct device8 *device, D3DGAMMARAMP *ramp)
{
    CORE(device, GetGammaRamp, 0, ramp);
}

static HRESULT WINAPI set_cursor(struct device8 *device, UINT x, UINT y, void *surface)
{
    return CORE(device, SetCursorProperties, x, y, core_of(surface));
}

static void WINAPI move_cursor(struct device8 *device, UINT x, UINT y, DWORD flags)
{
    CORE(device, SetCursorPosition, (int)x, (int)y, flags);
}

void install_presentation8_methods(void)
{
    INSTALL8(Reset, reset);
    INSTALL8(Present, present);
    INSTALL8(CreateAdditionalSwapChain, create_chain);
    INSTALL8(GetBackBuffer, get_back_buffer);
    INSTALL8(GetFrontBuffer, get_front_buffer);
    INSTALL8(GetDisplayMode, get_display_mode);
    INSTALL8(GetRasterStatus, get_raster_status);
    INSTALL8(SetGammaRamp, set_gamma);
    INSTALL8(GetGammaRamp, get_gamma);
    INSTALL8(SetCursorProperties, set_cursor);
    INSTALL8(SetCursorPosition, move_cursor);
}
