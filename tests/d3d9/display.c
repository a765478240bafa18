/* Windows, the full screen, lost devices and Reset. */
#include "fixture.h"

#define STATE(expected) GIVES(expected, IDirect3DDevice9_TestCooperativeLevel(device))
#define RESET(expected) GIVES(expected, IDirect3DDevice9_Reset(device, &parameters))

static unsigned size_count;

static LRESULT CALLBACK count_sizes(HWND window, UINT message, WPARAM wparam, LPARAM lparam)
{
    size_count += message == WM_SIZE;
    return DefWindowProcW(window, message, wparam, lparam);
}

static void a_window_shows_frames(void)
{
    check_shown(MIDDLE, MIDDLE, 0x336699, 0x336699);
}

static void the_full_screen_has_no_frame_and_sends_no_size(void)
{
    HWND window = use_window(count_sizes);
    LONG style = GetWindowLongW(window, GWL_STYLE);
    size_count = 0;
    choose_full_screen();
    RESET(D3D_OK);
    CHECK(size_count == 0);
    check_shown(0, 0, 0x996633, 0x996633);
    check_shown(GetSystemMetrics(SM_CXSCREEN) - 1, GetSystemMetrics(SM_CYSCREEN) - 1, 0xff, 0xff);

    parameters.Windowed = TRUE;
    RESET(D3D_OK);
    CHECK(GetWindowLongW(window, GWL_STYLE) == style);
    CHECK(!(GetWindowLongW(window, GWL_EXSTYLE) & WS_EX_TOPMOST));
    CHECK(GetWindowLongPtrW(window, GWLP_WNDPROC) == (LONG_PTR)count_sizes);
}

/* Whether the display has the mode or the picture is stretched. */
static void a_smaller_mode_fills_the_screen_and_ends_with_the_device(void)
{
    D3DDISPLAYMODE mode;
    int width = GetSystemMetrics(SM_CXSCREEN);
    use_window(count_sizes);
    parameters.Windowed = FALSE;
    parameters.BackBufferWidth = 321;
    parameters.BackBufferHeight = 240;
    RESET(D3DERR_INVALIDCALL);
    parameters.BackBufferWidth = 320;
    RESET(D3D_OK);
    CALL(GetDisplayMode, 0, &mode);
    CHECK(mode.Width == 320 && mode.Height == 240 && mode.Format == D3DFMT_X8R8G8B8);
    check_shown(GetSystemMetrics(SM_CXSCREEN) - 1, 0, 0x00ff00, 0x00ff00);
    CHECK(IDirect3DDevice9_Release(device) == 0);
    device = NULL;
    CHECK(GetSystemMetrics(SM_CXSCREEN) == width);
}

static void the_full_screen_is_lost_with_the_focus(void)
{
    HWND window = use_window(count_sizes);
    choose_full_screen();
    RESET(D3D_OK);
    CHECK(SetForegroundWindow(GetDesktopWindow()));
    CHECK(IsIconic(window));
    STATE(D3DERR_DEVICELOST);
    GIVES(D3DERR_DEVICELOST, IDirect3DDevice9_Present(device, NULL, NULL, NULL, NULL));
    RESET(D3DERR_DEVICELOST);

    ShowWindow(window, SW_RESTORE);
    CHECK(SetForegroundWindow(window));
    STATE(D3DERR_DEVICENOTRESET);
    GIVES(D3DERR_DEVICELOST, IDirect3DDevice9_Present(device, NULL, NULL, NULL, NULL));
    RESET(D3D_OK);
    STATE(D3D_OK);
    check_shown(0, 0, 0x663399, 0x663399);
}

static void a_window_keeps_its_device_without_the_focus(void)
{
    use_window(count_sizes);
    CHECK(SetForegroundWindow(GetDesktopWindow()));
    STATE(D3D_OK);
    CALL(Present, NULL, NULL, NULL, NULL);
}

static LRESULT CALLBACK use_device(HWND window, UINT message, WPARAM wparam, LPARAM lparam)
{
    IDirect3DSurface9 *surface;
    if (message == WM_SIZE && !parameters.Windowed && size_count == 0 &&
        SUCCEEDED(IDirect3DDevice9_GetBackBuffer(device, 0, 0, 0, &surface))) {
        IDirect3DSurface9_Release(surface);
        size_count++;
        size_count += IDirect3DDevice9_Reset(device, &parameters) == D3D_OK;
    }
    return DefWindowProcW(window, message, wparam, lparam);
}

/* A device window that is not the focus window does get WM_SIZE. */
static void the_device_is_whole_in_the_messages_of_a_reset(void)
{
    use_window(use_device);
    HWND other = CreateWindowW(L"dxspv-test", NULL, WS_POPUP | WS_VISIBLE, 0, 0, EDGE, EDGE, NULL,
                               NULL, NULL, NULL);
    size_count = 0;
    parameters.hDeviceWindow = other;
    choose_full_screen();
    HRESULT result = IDirect3DDevice9_Reset(device, &parameters);
    DestroyWindow(other);
    TRY(result);
    CHECK(size_count == 2);
}

static HWND titled_window;
static char title[16];

static LRESULT CALLBACK read_title(HWND window, UINT message, WPARAM wparam, LPARAM lparam)
{
    if (message == WM_SIZE && titled_window)
        GetWindowTextA(titled_window, title, sizeof(title) / 2);
    return DefWindowProcW(window, message, wparam, lparam);
}

/* Wide characters would overrun the reader's buffer. */
static void hidden_messages_keep_the_character_set_of_the_window(void)
{
    HWND focus = use_window(read_title);
    SetWindowLongPtrA(focus, GWLP_WNDPROC, (LONG_PTR)DefWindowProcA);
    HWND other = CreateWindowW(L"dxspv-test", NULL, WS_POPUP | WS_VISIBLE, 0, 0, EDGE, EDGE, NULL,
                               NULL, NULL, NULL);
    parameters.hDeviceWindow = other;
    choose_full_screen();
    titled_window = focus;
    HRESULT result = IDirect3DDevice9_Reset(device, &parameters);
    titled_window = NULL;
    DestroyWindow(other);
    TRY(result);
    CHECK(strcmp(title, "dxspv") == 0);
}

static void check_blocks_reset(void *resource)
{
    RESET(D3DERR_INVALIDCALL);
    STATE(D3DERR_DEVICENOTRESET);
    IUnknown_Release((IUnknown *)resource);
    RESET(D3D_OK);
    STATE(D3D_OK);
}

static void a_reset_wants_the_default_pool_released(void)
{
    IDirect3DSurface9 *surface;
    IDirect3DTexture9 *texture;
    IDirect3DIndexBuffer9 *indices;
    IDirect3DSwapChain9 *chain, *later;
    CALL(GetSwapChain, 0, &chain);
    keep(chain);
    CALL(GetBackBuffer, 0, 0, D3DBACKBUFFER_TYPE_MONO, &surface);
    check_blocks_reset(surface);
    CALL(CreateIndexBuffer, 2, 0, D3DFMT_INDEX16, D3DPOOL_DEFAULT, &indices, NULL);
    CALL(SetIndices, indices);
    check_blocks_reset(indices);
    CALL(CreateTexture, 4, 4, 0, 0, D3DFMT_L8, D3DPOOL_DEFAULT, &texture, NULL);
    TRY(IDirect3DTexture9_GetSurfaceLevel(texture, 1, &surface));
    IDirect3DTexture9_Release(texture);
    check_blocks_reset(surface);
    CALL(GetSwapChain, 0, &later);
    CHECK(keep(later) == chain);
}

static void a_leak_fails_only_one_reset(void)
{
    IDirect3DSurface9 *leaked = back_buffer();
    RESET(D3DERR_INVALIDCALL);
    RESET(D3D_OK);
    STATE(D3D_OK);
    CALL(ColorFill, leaked, NULL, 0x336699);
    CALL(StretchRect, leaked, NULL, back_buffer(), NULL, D3DTEXF_NONE);
    PIXEL(MIDDLE, MIDDLE, 0x336699);
    RESET(D3DERR_INVALIDCALL);
}

static void the_beam_moves_and_reaches_the_blank(void)
{
    D3DRASTER_STATUS status;
    D3DDISPLAYMODE mode;
    bool was_blank = false, was_high = false, was_low = false;
    CALL(GetDisplayMode, 0, &mode);
    for (DWORD start = GetTickCount(); !(was_blank && was_high && was_low);) {
        CALL(GetRasterStatus, 0, &status);
        CHECK(status.ScanLine < mode.Height && GetTickCount() - start < 10000);
        was_blank |= status.InVBlank;
        was_high |= !status.InVBlank && status.ScanLine < mode.Height / 2;
        was_low |= status.ScanLine > mode.Height / 2;
    }
}

static uint16_t x87_control_after_creation(DWORD flags)
{
    const uint16_t unmasked = 0xf60;
    uint16_t before, after;
    IDirect3D9 *direct3d;
    IDirect3DDevice9 *other;
    CALL(GetDirect3D, &direct3d);
    __asm__ volatile("fnstcw %0; fnclex; fldcw %1" : "=m"(before) : "m"(unmasked));
    HRESULT result =
        IDirect3D9_CreateDevice(direct3d, 0, D3DDEVTYPE_HAL, parameters.hDeviceWindow,
                                D3DCREATE_HARDWARE_VERTEXPROCESSING | flags, &parameters, &other);
    __asm__ volatile("fnstcw %0; fldcw %1" : "=m"(after) : "m"(before));
    keep(direct3d);
    TRY(result);
    keep(other);
    return after;
}

static void creation_sets_the_x87_unless_told_not_to(void)
{
    CHECK(x87_control_after_creation(D3DCREATE_FPU_PRESERVE) == 0xf60);
    CHECK(x87_control_after_creation(0) == (sizeof(void *) == 4 ? 0x7f : 0xf60));
}

const struct test display_tests[] = {
    TEST(a_window_shows_frames),
    TEST(the_full_screen_has_no_frame_and_sends_no_size),
    TEST(a_smaller_mode_fills_the_screen_and_ends_with_the_device),
    TEST(the_full_screen_is_lost_with_the_focus),
    TEST(a_window_keeps_its_device_without_the_focus),
    TEST(the_device_is_whole_in_the_messages_of_a_reset),
    TEST(hidden_messages_keep_the_character_set_of_the_window),
    TEST(a_reset_wants_the_default_pool_released),
    TEST(a_leak_fails_only_one_reset),
    TEST(the_beam_moves_and_reaches_the_blank),
    TEST(creation_sets_the_x87_unless_told_not_to),
    {0},
};
