/* Reset, and the states of a lost device. Nothing is ever really lost, but programs are told what
 * Direct3D would tell them, since they leave the full screen and come back to it by that. */
#include "device.h"

static enum screen_status status_of(struct device *device)
{
    bool is_windowed = !device->swap_chain || device->swap_chain->parameters.Windowed;
    return is_windowed ? SCREEN_HELD : screen_status(device);
}

HRESULT device_present_status(struct device *device)
{
    enum screen_status status = status_of(device);
    if (!device->is_extended) {
        bool is_lost = device->gpu.lost || device->needs_reset || status != SCREEN_HELD;
        return is_lost ? D3DERR_DEVICELOST : D3D_OK;
    }
    return device->gpu.lost           ? D3DERR_DEVICEREMOVED
           : status == SCREEN_AWAY    ? S_PRESENT_OCCLUDED
           : status == SCREEN_CHANGED ? S_PRESENT_MODE_CHANGED
                                      : D3D_OK;
}

static HRESULT WINAPI test_cooperative_level(struct device *device)
{
    if (device->is_extended)
        return D3D_OK;
    if (device->gpu.lost)
        return D3DERR_DRIVERINTERNALERROR;
    enum screen_status status = status_of(device);
    if (status == SCREEN_AWAY)
        return D3DERR_DEVICELOST;
    return device->needs_reset || status == SCREEN_CHANGED ? D3DERR_DEVICENOTRESET : D3D_OK;
}

/* A full screen hides every other window, and is itself hidden while it lacks the focus. */
static HRESULT WINAPI check_state(struct device *device, HWND window)
{
    const D3DPRESENT_PARAMETERS *parameters = &device->swap_chain->parameters;
    HRESULT status = device_present_status(device);
    if (parameters->Windowed || window == parameters->hDeviceWindow)
        return status;
    return status == D3D_OK ? S_PRESENT_OCCLUDED : status == S_PRESENT_OCCLUDED ? D3D_OK : status;
}

static HRESULT create_own_depth(struct device *device, const D3DPRESENT_PARAMETERS *parameters,
                                struct surface **depth)
{
    struct image_desc desc =
        surface_desc(parameters->BackBufferWidth, parameters->BackBufferHeight,
                     parameters->AutoDepthStencilFormat, D3DUSAGE_DEPTHSTENCIL);
    desc.multisample = parameters->MultiSampleType;
    desc.quality = parameters->MultiSampleQuality;
    return surface_create(device, &desc, depth);
}

/* If it fails, the device is as it was. */
static HRESULT rebuild(struct device *device, D3DPRESENT_PARAMETERS *parameters)
{
    LOCK(device);
    bool is_new = !device->swap_chain;
    struct surface *depth = NULL;
    HRESULT status = swap_chain_complete(device, parameters);
    if (SUCCEEDED(status) && parameters->EnableAutoDepthStencil)
        status = create_own_depth(device, parameters, &depth);
    if (SUCCEEDED(status)) {
        status = is_new ? swap_chain_create(device, parameters, &device->swap_chain)
                        : swap_chain_rebuild(device->swap_chain, parameters);
    }
    if (SUCCEEDED(status)) {
        object_assign(&device->own_depth, depth);
        if (is_new || !device->is_extended)
            state_reset(device);
        else
            state_reset_targets(device);
    }
    object_drop(depth);
    return status;
}

static void take_screen(struct device *device)
{
    const D3DPRESENT_PARAMETERS *parameters = &device->swap_chain->parameters;
    HWND focus = device->creation.hFocusWindow;
    screen_take(&(struct screen_request){
        .owner = device,
        .focus_window = focus ? focus : parameters->hDeviceWindow,
        .window = parameters->hDeviceWindow,
        .mode = {parameters->BackBufferWidth, parameters->BackBufferHeight,
                 parameters->FullScreen_RefreshRateInHz,
                 without_alpha(parameters->BackBufferFormat)},
        .leaves_window = device->creation.BehaviorFlags & D3DCREATE_NOWINDOWCHANGES,
        .recovers = device->is_extended});
}

/* Direct3D refuses for as long as the program has any resource of the default pool. Some leak one,
 * and would never come back from a lost device, so here they are refused only once. */
static bool has_new_leaks(struct device *device)
{
    bool has_more = device->default_resources > device->leaked_resources;
    device->leaked_resources = device->default_resources;
    if (has_more) {
        log_message("Reset fails: the program still has %lu resources of the default pool",
                    device->default_resources);
    }
    return has_more;
}

/* Windows change only while the device is whole, since the program may use it in any message. */
HRESULT WINAPI device_reset(struct device *device, D3DPRESENT_PARAMETERS *parameters)
{
    if (!parameters)
        return D3DERR_INVALIDCALL;
    if (device->gpu.lost)
        return device_present_status(device);
    if (!device->is_extended && !parameters->Windowed && status_of(device) == SCREEN_AWAY)
        return D3DERR_DEVICELOST;
    if (!device->is_extended && has_new_leaks(device)) {
        device->needs_reset = true;
        return D3DERR_INVALIDCALL;
    }
    if (parameters->Windowed)
        screen_release(device);
    HRESULT status = rebuild(device, parameters);
    device->needs_reset = FAILED(status);
    if (SUCCEEDED(status) && !parameters->Windowed)
        take_screen(device);
    return status;
}

bool mode_suits(const D3DDISPLAYMODEEX *mode, const D3DPRESENT_PARAMETERS *parameters)
{
    if (!parameters || parameters->Windowed)
        return !mode;
    return mode && mode->Width == parameters->BackBufferWidth &&
           mode->Height == parameters->BackBufferHeight;
}

static HRESULT WINAPI reset_extended(struct device *device, D3DPRESENT_PARAMETERS *parameters,
                                     D3DDISPLAYMODEEX *mode)
{
    return mode_suits(mode, parameters) ? device_reset(device, parameters) : D3DERR_INVALIDCALL;
}

void install_reset_methods(void)
{
    INSTALL(TestCooperativeLevel, test_cooperative_level);
    INSTALL(CheckDeviceState, check_state);
    INSTALL(Reset, device_reset);
    INSTALL(ResetEx, reset_extended);
}
