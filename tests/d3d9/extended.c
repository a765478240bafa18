/* Direct3D 9Ex. */
#include "fixture.h"

/* Replaces the test's device. */
static IDirect3DDevice9Ex *use_extended(void)
{
    IDirect3D9Ex *direct3d;
    IDirect3DDevice9Ex *extended;
    TRY(Direct3DCreate9Ex(D3D_SDK_VERSION, &direct3d));
    keep(direct3d);
    TRY(IDirect3D9Ex_CreateDeviceEx(direct3d, 0, D3DDEVTYPE_HAL, parameters.hDeviceWindow,
                                    D3DCREATE_HARDWARE_VERTEXPROCESSING | D3DCREATE_FPU_PRESERVE,
                                    &parameters, NULL, &extended));
    IDirect3DDevice9_Release(device);
    device = (IDirect3DDevice9 *)extended;
    RENDER(LIGHTING, FALSE);
    RENDER(CULLMODE, D3DCULL_NONE);
    return extended;
}

static void check_interfaces(HRESULT expected)
{
    IDirect3D9 *direct3d;
    IDirect3DSwapChain9 *chain;
    CALL(GetDirect3D, &direct3d);
    CALL(GetSwapChain, 0, &chain);
    IUnknown *objects[] = {(IUnknown *)direct3d, (IUnknown *)chain, (IUnknown *)device}, *found;
    const IID *names[] = {&IID_IDirect3D9Ex, &IID_IDirect3DSwapChain9Ex, &IID_IDirect3DDevice9Ex};
    for (size_t i = 0; i < COUNT_OF(objects); i++) {
        GIVES(expected, IUnknown_QueryInterface(objects[i], names[i], (void **)&found));
        CHECK(found == (expected == S_OK ? objects[i] : NULL));
        if (found)
            IUnknown_Release(found);
    }
    IDirect3DSwapChain9_Release(chain);
    IDirect3D9_Release(direct3d);
}

static void only_its_objects_have_its_interfaces(void)
{
    check_interfaces(E_NOINTERFACE);
    use_extended();
    check_interfaces(S_OK);
}

static void its_reset_keeps_state_and_the_default_pool(void)
{
    IDirect3DDevice9Ex *extended = use_extended();
    IDirect3DTexture9 *texture;
    IDirect3DSurface9 *level;
    D3DVIEWPORT9 viewport;
    GIVES(D3DERR_INVALIDCALL, IDirect3DDevice9_CreateTexture(device, 1, 1, 1, 0, D3DFMT_L8,
                                                             D3DPOOL_MANAGED, &texture, NULL));
    CALL(CreateTexture, 1, 1, 1, D3DUSAGE_RENDERTARGET, D3DFMT_X8R8G8B8, D3DPOOL_DEFAULT, &texture,
         NULL);
    CALL(SetTexture, 0, keep(texture));
    TRY(IDirect3DTexture9_GetSurfaceLevel(texture, 0, &level));
    CALL(ColorFill, keep(level), NULL, 0x00ffff);
    CALL(SetViewport, (&(D3DVIEWPORT9){1, 1, 2, 2, 0.25F, 0.5F}));
    back_buffer();

    parameters.BackBufferWidth = 2 * EDGE;
    GIVES(D3DERR_INVALIDCALL,
          IDirect3DDevice9Ex_ResetEx(extended, &parameters, &(D3DDISPLAYMODEEX){0}));
    TRY(IDirect3DDevice9Ex_ResetEx(extended, &parameters, NULL));
    CALL(GetViewport, &viewport);
    CHECK(viewport.X == 0 && viewport.Width == 2 * EDGE && viewport.MinZ == 0.25F);
    clear(0);
    draw_quad(0.5F, 0xffffff);
    PIXEL(2 * EDGE - 1, MIDDLE, 0x00ffff);
}

static void its_full_screen_is_only_hidden_without_the_focus(void)
{
    HWND window = use_window(DefWindowProcW);
    IDirect3DDevice9Ex *extended = use_extended();
    D3DDISPLAYMODEEX mode = {sizeof(mode)};
    TRY(IDirect3DDevice9Ex_GetDisplayModeEx(extended, 0, &mode, NULL));
    choose_full_screen();
    GIVES(D3DERR_INVALIDCALL, IDirect3DDevice9Ex_ResetEx(extended, &parameters, NULL));
    TRY(IDirect3DDevice9Ex_ResetEx(extended, &parameters, &mode));
    CHECK(SetForegroundWindow(GetDesktopWindow()));
    TRY(IDirect3DDevice9_TestCooperativeLevel(device));
    GIVES(S_PRESENT_OCCLUDED, IDirect3DDevice9Ex_CheckDeviceState(extended, window));
    GIVES(S_PRESENT_OCCLUDED, IDirect3DDevice9Ex_PresentEx(extended, NULL, NULL, NULL, NULL, 0));
    ShowWindow(window, SW_RESTORE);
    CHECK(SetForegroundWindow(window));
    TRY(IDirect3DDevice9Ex_CheckDeviceState(extended, window));
    check_shown(0, 0, 0x339966, 0x339966);
}

static void its_swap_chains_count_frames(void)
{
    IDirect3DSwapChain9Ex *chain;
    D3DPRESENTSTATS first, second;
    UINT count;
    parameters.SwapEffect = D3DSWAPEFFECT_FLIPEX;
    parameters.BackBufferCount = 5;
    IDirect3DDevice9Ex *extended = use_extended();
    CALL(GetSwapChain, 0, (IDirect3DSwapChain9 **)&chain);
    keep(chain);
    TRY(IDirect3DDevice9Ex_SetMaximumFrameLatency(extended, 1));
    TRY(IDirect3DDevice9Ex_PresentEx(extended, NULL, NULL, NULL, NULL, 0));
    TRY(chain->lpVtbl->GetPresentStats(chain, &first));
    for (int i = 0; i < 3; i++)
        TRY(IDirect3DDevice9Ex_WaitForVBlank(extended, 0));
    TRY(IDirect3DDevice9Ex_PresentEx(extended, NULL, NULL, NULL, NULL, 0));
    TRY(chain->lpVtbl->GetPresentStats(chain, &second));
    TRY(IDirect3DSwapChain9Ex_GetLastPresentCount(chain, &count));
    CHECK(count == 2 && second.SyncRefreshCount > first.SyncRefreshCount);
}

static void its_textures_may_live_in_the_programs_memory(void)
{
    BYTE texels[3][3] = {{0}, {0, 0x80}};
    HANDLE memory = texels;
    IDirect3DTexture9 *source, *texture;
    D3DLOCKED_RECT locked;
    GIVES(E_NOTIMPL, IDirect3DDevice9_CreateTexture(device, 3, 3, 1, 0, D3DFMT_L8,
                                                    D3DPOOL_SYSTEMMEM, &source, &memory));
    use_extended();
    GIVES(D3DERR_INVALIDCALL, IDirect3DDevice9_CreateTexture(device, 3, 3, 2, 0, D3DFMT_L8,
                                                             D3DPOOL_SYSTEMMEM, &source, &memory));
    CALL(CreateTexture, 3, 3, 1, 0, D3DFMT_L8, D3DPOOL_SYSTEMMEM, &source, &memory);
    keep(source);
    TRY(IDirect3DTexture9_LockRect(source, 0, &locked, NULL, 0));
    TRY(IDirect3DTexture9_UnlockRect(source, 0));
    CHECK(locked.pBits == memory && locked.Pitch == 3);
    CALL(CreateTexture, 3, 3, 1, 0, D3DFMT_L8, D3DPOOL_DEFAULT, &texture, NULL);
    CALL(UpdateTexture, (IDirect3DBaseTexture9 *)source, keep(texture));
    CALL(SetTexture, 0, (IDirect3DBaseTexture9 *)texture);
    clear(0);
    draw_quad(0.5F, 0xffffff);
    PIXEL(MIDDLE, MIDDLE, 0x808080);
}

static void it_has_no_managed_pool(void)
{
    IDirect3DTexture9 *texture;
    IDirect3DVertexBuffer9 *buffer;
    use_extended();
    GIVES(D3DERR_INVALIDCALL, IDirect3DDevice9_CreateTexture(device, 1, 1, 1, 0, D3DFMT_L8,
                                                             D3DPOOL_MANAGED, &texture, NULL));
    GIVES(D3DERR_INVALIDCALL,
          IDirect3DDevice9_CreateVertexBuffer(device, 4, 0, 0, D3DPOOL_MANAGED, &buffer, NULL));
}

const struct test extended_tests[] = {
    TEST(its_textures_may_live_in_the_programs_memory),
    TEST(it_has_no_managed_pool),
    TEST(only_its_objects_have_its_interfaces),
    TEST(its_reset_keeps_state_and_the_default_pool),
    TEST(its_full_screen_is_only_hidden_without_the_focus),
    TEST(its_swap_chains_count_frames),
    {0},
};
