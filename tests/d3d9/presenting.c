/* What reaches the screen: child windows and gamma ramps. */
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
    TEST(only_the_full_screen_has_a_gamma_ramp),
    {0},
};
