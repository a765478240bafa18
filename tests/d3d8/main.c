/* d3d8-tests [NAME...] runs those tests or groups, or else all. */
#include "fixture.h"

#include <stdio.h>

IDirect3D8 *direct3d;
IDirect3DDevice8 *device;
D3DPRESENT_PARAMETERS parameters;

static HWND window;

void open_device(void)
{
    parameters = (D3DPRESENT_PARAMETERS){.BackBufferWidth = EDGE,
                                         .BackBufferHeight = EDGE,
                                         .BackBufferFormat = D3DFMT_A8R8G8B8,
                                         .SwapEffect = D3DSWAPEFFECT_DISCARD,
                                         .hDeviceWindow = window,
                                         .Windowed = TRUE,
                                         .EnableAutoDepthStencil = TRUE,
                                         .AutoDepthStencilFormat = D3DFMT_D24S8};
    TRY(IDirect3D8_CreateDevice(direct3d, 0, D3DDEVTYPE_HAL, window,
                                D3DCREATE_HARDWARE_VERTEXPROCESSING | D3DCREATE_FPU_PRESERVE,
                                &parameters, &device));
    RENDER(LIGHTING, FALSE);
    RENDER(CULLMODE, D3DCULL_NONE);
    CALL(SetVertexShader, QUAD_FVF);
    clear(0);
}

ULONG close_device(void)
{
    ULONG left = device ? IDirect3DDevice8_Release(device) : 0;
    device = NULL;
    return left;
}

int main(int argc, char **argv)
{
    static const struct group groups[] = {
        {"copies", copy_tests},
        {"device", device_tests},
        {"player", player_tests},
        {"resources", resource_tests},
        {"shaders", shader_tests},
        {"states", state_tests},
        {0},
    };
    (void)argc;
    /* MinGW has no import library for it in 64 bits. */
    IDirect3D8 *(WINAPI * create)(UINT);
    find_export("d3d8.dll", "Direct3DCreate8", &create);
    window = open_window();
    direct3d = create ? create(D3D_SDK_VERSION) : NULL;
    D3DADAPTER_IDENTIFIER8 identifier;
    if (!window || !direct3d ||
        FAILED(IDirect3D8_GetAdapterIdentifier(direct3d, 0, 0, &identifier))) {
        puts("there is no window, or no Direct3D");
        return 1;
    }
    printf("driver %s\n", identifier.Driver);
    bool passed = run_tests(groups, argv + 1, open_device, close_device);
    return IDirect3D8_Release(direct3d) != 0 || !passed;
}
