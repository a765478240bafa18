/* Interfaces, targets and presentation. */
#include "fixture.h"

static void caps_and_modes_are_those_of_direct3d_8(void)
{
    struct {
        D3DCAPS8 caps;
        DWORD after;
    } room = {.after = 7};
    CALL(GetDeviceCaps, &room.caps);
    CHECK(room.after == 7);
    CHECK(room.caps.VertexShaderVersion == D3DVS_VERSION(1, 1));
    CHECK(room.caps.PixelShaderVersion == D3DPS_VERSION(1, 4));
    CHECK(room.caps.MaxPixelShaderValue >= 8);
    CHECK(room.caps.Caps2 & D3DCAPS2_CANRENDERWINDOWED);
    CHECK(room.caps.RasterCaps & D3DPRASTERCAPS_ZBIAS);

    D3DDISPLAYMODE mode;
    UINT count = IDirect3D8_GetAdapterModeCount(direct3d, 0);
    TRY(IDirect3D8_EnumAdapterModes(direct3d, 0, 0, &mode));
    CHECK(mode.Format == D3DFMT_X8R8G8B8);
    TRY(IDirect3D8_EnumAdapterModes(direct3d, 0, count - 1, &mode));
    CHECK(mode.Format == D3DFMT_R5G6B5);
    GIVES(D3DERR_INVALIDCALL, IDirect3D8_EnumAdapterModes(direct3d, 0, count, &mode));
    CHECK(!GetModuleHandleA("d3d9.dll"));
}

static void objects_lead_to_each_other(void)
{
    IDirect3DCubeTexture8 *cube;
    IDirect3DSurface8 *side;
    void *found;
    CALL(CreateCubeTexture, 8, 0, 0, D3DFMT_A8R8G8B8, D3DPOOL_MANAGED, &cube);
    TRY(IDirect3DCubeTexture8_GetCubeMapSurface(cube, 3, 1, &side));
    keep(side);
    TRY(IDirect3DSurface8_GetContainer(side, &IID_IDirect3DBaseTexture8, &found));
    CHECK(keep(found) == cube);
    CHECK(IDirect3DCubeTexture8_Release(cube) == 2);
    GIVES(E_NOINTERFACE,
          IDirect3DCubeTexture8_QueryInterface(cube, &IID_IDirect3DTexture8, &found));
    GIVES(E_NOINTERFACE, IDirect3DSurface8_QueryInterface(side, &IID_IDirect3DResource8, &found));

    CALL(SetTexture, 2, (IDirect3DBaseTexture8 *)cube);
    CALL(GetTexture, 2, (void *)&found);
    CHECK(keep(found) == cube);
    TRY(IDirect3DSurface8_GetDevice(side, (void *)&found));
    CHECK(keep(found) == device);
    TRY(IDirect3DSurface8_GetContainer(back_buffer(), &IID_IDirect3DDevice8, &found));
    CHECK(keep(found) == device);
    CALL(GetDirect3D, (void *)&found);
    CHECK(keep(found) == direct3d);
}

static void the_last_resource_ends_the_device(void)
{
    IDirect3DSurface8 *surface;
    DWORD block;
    CALL(CreateImageSurface, 4, 4, D3DFMT_A8R8G8B8, &surface);
    CALL(CreateStateBlock, D3DSBT_ALL, &block);
    use_shader("ps_1_1\n mov r0, v0");
    CHECK(close_device() == 1);
    CHECK(IDirect3D8_AddRef(direct3d) == 3);
    CHECK(IDirect3DSurface8_Release(surface) == 0);
    CHECK(IDirect3D8_Release(direct3d) == 1);
}

static void both_targets_are_set_at_once(void)
{
    IDirect3DSurface8 *color, *depth, *found;
    D3DVIEWPORT8 viewport;
    CALL(CreateRenderTarget, 16, 16, D3DFMT_A8R8G8B8, D3DMULTISAMPLE_NONE, FALSE, &color);
    CALL(CreateDepthStencilSurface, 16, 16, D3DFMT_D16, D3DMULTISAMPLE_NONE, &depth);
    REFUSES(SetRenderTarget, NULL, keep(depth));
    REFUSES(SetRenderTarget, new_image(16, 16, D3DFMT_A8R8G8B8), NULL);
    CALL(GetDepthStencilSurface, &found);
    CHECK(keep(found) != depth);

    CALL(SetRenderTarget, keep(color), depth);
    CALL(GetViewport, &viewport);
    CHECK(viewport.Width == 16);
    viewport.X = 1;
    REFUSES(SetViewport, &viewport);
    clear(0);
    draw_quad(0.25F, 0x00ff00);
    draw_quad(0.75F, 0xff0000);
    PIXEL(8, 8, 0x00ff00);
    CALL(SetRenderTarget, NULL, NULL);
    draw_quad(0.75F, 0xff0000);
    PIXEL(8, 8, 0xff0000);
}

static void swap_chains_present(void)
{
    IDirect3DSwapChain8 *chain;
    IDirect3DSurface8 *back,
        *front = new_image((UINT)GetSystemMetrics(SM_CXSCREEN), (UINT)GetSystemMetrics(SM_CYSCREEN),
                           D3DFMT_A8R8G8B8);
    clear(0x336699);
    CALL(Present, NULL, NULL, NULL, NULL);
    CALL(GetFrontBuffer, front);
    check_color(__FILE__, __LINE__, 8, 8, texel(front, 8, 8), 0x336699);

    parameters.SwapEffect = D3DSWAPEFFECT_COPY_VSYNC;
    parameters.EnableAutoDepthStencil = FALSE;
    parameters.BackBufferCount = 0;
    CALL(CreateAdditionalSwapChain, &parameters, &chain);
    keep(chain);
    CHECK(parameters.BackBufferCount == 1);
    TRY(IDirect3DSwapChain8_GetBackBuffer(chain, 0, D3DBACKBUFFER_TYPE_MONO, &back));
    CALL(SetRenderTarget, keep(back), NULL);
    draw_quad(0.5F, 0xff00ff);
    TRY(IDirect3DSwapChain8_Present(chain, NULL, NULL, NULL, NULL));
    PIXEL(8, 8, 0xff00ff);
}

static void a_reset_keeps_shaders_but_not_state(void)
{
    DWORD shader = use_shader("ps_1_1\n def c0, 0, 1, 1, 1\n mov r0, c0"), value;
    RENDER(ZBIAS, 3);
    parameters.BackBufferWidth = 2 * EDGE;
    CALL(Reset, &parameters);
    CALL(GetPixelShader, &value);
    CHECK(value == 0);
    CALL(GetRenderState, D3DRS_ZBIAS, &value);
    CHECK(value == 0);
    CALL(SetVertexShader, QUAD_FVF);
    CALL(SetPixelShader, shader);
    clear(0);
    draw_quad(0.5F, 0);
    PIXEL(EDGE + 8, 8, 0x00ffff);
}

static void a_destroyed_window_takes_no_present(void)
{
    HWND gone = open_window();
    CALL(Present, NULL, NULL, gone, NULL);
    CHECK(DestroyWindow(gone));
    REFUSES(Present, NULL, NULL, gone, NULL);
    CALL(Present, NULL, NULL, NULL, NULL);
}

static void a_back_buffer_has_the_display_format(void)
{
#define FITS(display, back, windowed)                                                   \
    SUCCEEDED(IDirect3D8_CheckDeviceType(direct3d, 0, D3DDEVTYPE_HAL, D3DFMT_##display, \
                                         D3DFMT_##back, windowed))
    CHECK(FITS(X8R8G8B8, A8R8G8B8, TRUE) && FITS(R5G6B5, R5G6B5, FALSE));
    CHECK(!FITS(X8R8G8B8, R5G6B5, TRUE) && !FITS(X8R8G8B8, UNKNOWN, TRUE));
    /* No mode has this format, and a window needs none. */
    CHECK(FITS(X1R5G5B5, A1R5G5B5, TRUE) && !FITS(X1R5G5B5, A1R5G5B5, FALSE));
#undef FITS
}

static void the_dll_stays_for_a_device_that_is_alive(void)
{
    for (int i = 0; i < 64; i++)
        FreeLibrary(GetModuleHandleA("d3d8.dll"));
    CHECK(GetModuleHandleA("d3d8.dll"));
    draw_quad(0.5F, 0x2080c0);
    PIXEL(MIDDLE, MIDDLE, 0x2080c0);
}

const struct test device_tests[] = {
    TEST(the_dll_stays_for_a_device_that_is_alive),
    TEST(a_destroyed_window_takes_no_present),
    TEST(a_back_buffer_has_the_display_format),
    TEST(caps_and_modes_are_those_of_direct3d_8),
    TEST(objects_lead_to_each_other),
    TEST(the_last_resource_ends_the_device),
    TEST(both_targets_are_set_at_once),
    TEST(swap_chains_present),
    TEST(a_reset_keeps_shaders_but_not_state),
    {0},
};
