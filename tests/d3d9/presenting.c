/* What reaches the screen: child and shared windows, parts, gamma ramps and the cursor. */
#include "fixture.h"

static void a_child_window_shows_frames(void)
{
    HWND parent = use_window(DefWindowProcW);
    HWND child = CreateWindowW(L"static", NULL, WS_CHILD | WS_VISIBLE, MIDDLE, MIDDLE, EDGE, EDGE,
                               parent, NULL, NULL, NULL);
    POINT corner = {0, 0};
    ClientToScreen(child, &corner);
    check_shown(corner.x - 1, corner.y - 1, 0x996633, 0x996633);

    parameters.hDeviceWindow = child;
    CALL(Reset, &parameters);
    check_shown(corner.x, corner.y, 0x336699, 0x336699);
    check_shown(corner.x + EDGE - 1, corner.y + EDGE - 1, 0x669933, 0x669933);
    HDC screen = GetDC(NULL);
    COLORREF beside = GetPixel(screen, corner.x - 1, corner.y - 1);
    ReleaseDC(NULL, screen);
    CHECK(beside != RGB(0x66, 0x99, 0x33));
}

static void a_copy_to_a_part_leaves_the_rest(void)
{
    POINT corner = {0, 0};
    parameters.SwapEffect = D3DSWAPEFFECT_COPY;
    ClientToScreen(use_window(DefWindowProcW), &corner);
    check_shown(corner.x + EDGE, corner.y, 0x996633, 0x996633);
    const RECT part = {-EDGE, -EDGE, MIDDLE, MIDDLE};
    check_part_shown(&part, corner.x, corner.y, 0x336699, 0x336699);
    check_part_shown(&part, corner.x + EDGE, corner.y, 0x336699, 0x996633);
}

/* As when a program makes a new device, and has leaked the old one. */
static void devices_take_a_window_from_each_other(void)
{
    POINT corner = {0, 0};
    IDirect3D9 *direct3d;
    ClientToScreen(use_window(DefWindowProcW), &corner);
    IDirect3DDevice9 *second;
    CALL(GetDirect3D, &direct3d);
    TRY(IDirect3D9_CreateDevice(direct3d, 0, D3DDEVTYPE_HAL, parameters.hDeviceWindow,
                                D3DCREATE_HARDWARE_VERTEXPROCESSING | D3DCREATE_FPU_PRESERVE,
                                &parameters, &second));
    keep(direct3d);
    keep(second);
    check_shown(corner.x, corner.y, 0x996633, 0x996633);
    TRY(IDirect3DDevice9_Present(second, NULL, NULL, NULL, NULL));
    check_shown(corner.x, corner.y, 0x336699, 0x336699);
    CHECK(IDirect3DDevice9_AddRef(second) == 2 && IDirect3DDevice9_Release(second) == 1);
}

static void swap_chains_share_a_window(void)
{
    POINT corner = {0, 0};
    IDirect3DSwapChain9 *chain;
    ClientToScreen(use_window(DefWindowProcW), &corner);
    CALL(CreateAdditionalSwapChain, &parameters, &chain);
    keep(chain);
    check_shown(corner.x, corner.y, 0x996633, 0x996633);
    TRY(IDirect3DSwapChain9_Present(chain, NULL, NULL, NULL, NULL, 0));
    check_shown(corner.x, corner.y, 0x336699, 0x336699);
}

static void a_frame_that_is_not_shown_still_waits_for_the_display(void)
{
    const DWORD frames = 12;
    D3DDISPLAYMODE mode;
    CALL(GetDisplayMode, 0, &mode);
    DWORD start = GetTickCount();
    for (DWORD i = 0; i < frames; i++)
        CALL(Present, NULL, &(RECT){0}, NULL, NULL);
    CHECK((GetTickCount() - start) * mode.RefreshRate >= 1000 * frames / 2);
}

/* Windows draws a cursor with no alpha as (screen & mask) ^ colour. */
static void a_clear_cursor_leaves_the_screen_as_it_is(void)
{
    IDirect3DSurface9 *picture;
    ICONINFO icon;
    DWORD mask = 0, color = 1;
    CALL(CreateOffscreenPlainSurface, 32, 32, D3DFMT_A8R8G8B8, D3DPOOL_DEFAULT, &picture, NULL);
    CALL(ColorFill, keep(picture), NULL, 0x00ff00ff);
    CALL(SetCursorProperties, 0, 0, picture);
    IDirect3DDevice9_ShowCursor(device, TRUE);
    CHECK(GetIconInfo(GetCursor(), &icon));
    GetBitmapBits(icon.hbmMask, sizeof(mask), &mask);
    GetBitmapBits(icon.hbmColor, sizeof(color), &color);
    DeleteObject(icon.hbmMask);
    DeleteObject(icon.hbmColor);
    IDirect3DDevice9_ShowCursor(device, FALSE);
    CHECK(mask == UINT32_MAX && color == 0);
}

/* Red is inverted, green is halved, and blue stays. `unit` is the step of an identity. */
static void set_ramp(WORD unit)
{
    D3DGAMMARAMP ramp, kept;
    for (int i = 0; i < 256; i++) {
        ramp.red[i] = (WORD)((255 - i) * unit);
        ramp.green[i] = (WORD)(i / 2 * unit);
        ramp.blue[i] = (WORD)(i * unit);
    }
    IDirect3DDevice9_SetGammaRamp(device, 0, D3DSGR_NO_CALIBRATION, &ramp);
    IDirect3DDevice9_GetGammaRamp(device, 0, &kept);
    CHECK(memcmp(&ramp, &kept, sizeof(ramp)) == 0);
}

static void only_the_full_screen_has_a_gamma_ramp(void)
{
    D3DCAPS9 caps;
    POINT corner = {0, 0};
    ClientToScreen(use_window(DefWindowProcW), &corner);
    CALL(GetDeviceCaps, &caps);
    CHECK(caps.Caps2 & D3DCAPS2_FULLSCREENGAMMA);
    set_ramp(257);
    check_shown(corner.x, corner.y, 0x2080c0, 0x2080c0);

    choose_full_screen();
    CALL(Reset, &parameters);
    check_shown(0, 0, 0x2080c0, 0xdf40c0);
    PIXEL(0, 0, 0x2080c0);
    set_ramp(1);
    check_shown(0, 0, 0x10fe01, 0xef7f01);
}

const struct test presenting_tests[] = {
    TEST(a_child_window_shows_frames),
    TEST(a_copy_to_a_part_leaves_the_rest),
    TEST(devices_take_a_window_from_each_other),
    TEST(swap_chains_share_a_window),
    TEST(a_frame_that_is_not_shown_still_waits_for_the_display),
    TEST(a_clear_cursor_leaves_the_screen_as_it_is),
    TEST(only_the_full_screen_has_a_gamma_ramp),
    {0},
};
