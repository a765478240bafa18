/* d3d9-tests [NAME...] runs those tests or groups, or else all. */
#include "fixture.h"

#include <stdio.h>

IDirect3DDevice9 *device;
D3DPRESENT_PARAMETERS parameters;

static IDirect3D9 *direct3d;
static HWND window;

static void open_device(void)
{
    parameters = (D3DPRESENT_PARAMETERS){.BackBufferWidth = EDGE,
                                         .BackBufferHeight = EDGE,
                                         .BackBufferFormat = D3DFMT_A8R8G8B8,
                                         .SwapEffect = D3DSWAPEFFECT_DISCARD,
                                         .hDeviceWindow = window,
                                         .Windowed = TRUE,
                                         .EnableAutoDepthStencil = TRUE,
                                         .AutoDepthStencilFormat = D3DFMT_D24S8};
    TRY(IDirect3D9_CreateDevice(direct3d, 0, D3DDEVTYPE_HAL, window,
                                D3DCREATE_HARDWARE_VERTEXPROCESSING | D3DCREATE_FPU_PRESERVE,
                                &parameters, &device));
    RENDER(LIGHTING, FALSE);
    RENDER(CULLMODE, D3DCULL_NONE);
    clear(0);
}

static ULONG close_device(void)
{
    ULONG left = device ? IDirect3DDevice9_Release(device) : 0;
    device = NULL;
    return left;
}

int main(int argc, char **argv)
{
    static const struct group groups[] = {
        {"card", card_tests},
        {"gpu", gpu_tests},
        {"adapter", adapter_tests},
        {"arithmetic", arithmetic_tests},
        {"device", device_tests},
        {"display", display_tests},
        {"extended", extended_tests},
        {"rules", rule_tests},
        {"fixed", fixed_tests},
        {"resources", resource_tests},
        {"shaders", shader_tests},
        {"targets", target_tests},
        {"palettes", palette_tests},
        {"presenting", presenting_tests},
        {"queries", query_tests},
        {"wrapping", wrapping_tests},
        {0},
    };
    (void)argc;
    window = open_window();
    direct3d = Direct3DCreate9(D3D_SDK_VERSION);
    D3DADAPTER_IDENTIFIER9 identifier;
    if (!window || !direct3d ||
        FAILED(IDirect3D9_GetAdapterIdentifier(direct3d, 0, 0, &identifier))) {
        puts("there is no window, or no Direct3D");
        return 1;
    }
    printf("driver %s\n", identifier.Driver);
    bool passed = run_tests(find_card() ? groups : groups + 1, argv + 1, open_device, close_device);
    IDirect3D9_Release(direct3d);
    return !passed;
}
