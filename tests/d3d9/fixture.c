#include "fixture.h"

void use_shader(const char *text)
{
    IDirect3DVertexShader9 *vertex;
    IDirect3DPixelShader9 *pixel;
    if (text[0] == 'v') {
        CALL(CreateVertexShader, assemble(text), &vertex);
        CALL(SetVertexShader, keep(vertex));
    } else {
        CALL(CreatePixelShader, assemble(text), &pixel);
        CALL(SetPixelShader, keep(pixel));
    }
}

IDirect3DTexture9 *use_texture(DWORD sampler, D3DFORMAT format, UINT width, UINT rows,
                               size_t row_size, const void *data)
{
    IDirect3DTexture9 *texture;
    D3DLOCKED_RECT locked;
    bool has_blocks = format == D3DFMT_DXT1 || format == D3DFMT_DXT5;
    CALL(CreateTexture, width, has_blocks ? 4 * rows : rows, 1, 0, format, D3DPOOL_MANAGED,
         &texture, NULL);
    CALL(SetTexture, sampler, keep(texture));
    TRY(IDirect3DTexture9_LockRect(texture, 0, &locked, NULL, 0));
    for (size_t y = 0; y < rows; y++)
        memcpy((char *)locked.pBits + y * (size_t)locked.Pitch, (const char *)data + y * row_size,
               row_size);
    TRY(IDirect3DTexture9_UnlockRect(texture, 0));
    return texture;
}

IDirect3DSurface9 *new_target(D3DFORMAT format, D3DMULTISAMPLE_TYPE samples)
{
    IDirect3DSurface9 *surface;
    CALL(CreateRenderTarget, EDGE, EDGE, format, samples, 0, FALSE, &surface, NULL);
    return keep(surface);
}

IDirect3DSurface9 *back_buffer(void)
{
    IDirect3DSurface9 *surface;
    CALL(GetBackBuffer, 0, 0, D3DBACKBUFFER_TYPE_MONO, &surface);
    return keep(surface);
}

IDirect3DVertexBuffer9 *new_vertices(const void *data, UINT size, DWORD usage)
{
    IDirect3DVertexBuffer9 *buffer;
    void *memory;
    CALL(CreateVertexBuffer, size, usage, 0, D3DPOOL_DEFAULT, &buffer, NULL);
    keep(buffer);
    TRY(IDirect3DVertexBuffer9_Lock(buffer, 0, 0, &memory, 0));
    memcpy(memory, data, size);
    TRY(IDirect3DVertexBuffer9_Unlock(buffer));
    return buffer;
}

void read_texel(IDirect3DSurface9 *target, UINT x, UINT y, void *texel, size_t size)
{
    IDirect3DSurface9 *copy;
    D3DSURFACE_DESC desc;
    D3DLOCKED_RECT locked;
    TRY(IDirect3DSurface9_GetDesc(target, &desc));
    CALL(CreateOffscreenPlainSurface, desc.Width, desc.Height, desc.Format, D3DPOOL_SYSTEMMEM,
         &copy, NULL);
    CALL(GetRenderTargetData, target, copy);
    TRY(IDirect3DSurface9_LockRect(copy, &locked, NULL, D3DLOCK_READONLY));
    memcpy(texel, (const char *)locked.pBits + y * (size_t)locked.Pitch + x * size, size);
    TRY(IDirect3DSurface9_UnlockRect(copy));
    IDirect3DSurface9_Release(copy);
}

void check_pixel(const char *file, int line, UINT x, UINT y, D3DCOLOR expected)
{
    IDirect3DSurface9 *target;
    D3DCOLOR color;
    CALL(GetRenderTarget, 0, &target);
    read_texel(target, x, y, &color, sizeof(color));
    IDirect3DSurface9_Release(target);
    check_color(file, line, x, y, color, expected);
}

void clear(D3DCOLOR color)
{
    CALL(Clear, 0, NULL, D3DCLEAR_TARGET | D3DCLEAR_ZBUFFER | D3DCLEAR_STENCIL, color, 1, 0);
}

DWORD render_state(D3DRENDERSTATETYPE name)
{
    DWORD value;
    CALL(GetRenderState, name, &value);
    return value;
}

void check_part_shown(const RECT *part, int x, int y, D3DCOLOR color, D3DCOLOR expected)
{
    COLORREF wanted = RGB(expected >> 16 & 0xff, expected >> 8 & 0xff, expected & 0xff);
    COLORREF shown = CLR_INVALID;
    HDC screen = GetDC(NULL);
    for (int tries = 0; tries < 300 && shown != wanted; tries++) {
        MSG message;
        while (PeekMessageW(&message, NULL, 0, 0, PM_REMOVE))
            DispatchMessageW(&message);
        clear(color);
        CALL(Present, NULL, part, NULL, NULL);
        Sleep(30);
        shown = GetPixel(screen, x, y);
    }
    ReleaseDC(NULL, screen);
    check(__FILE__, __LINE__, shown == wanted, "the screen has %06lx, not %06lx (both BGR)", shown,
          wanted);
}

void check_shown(int x, int y, D3DCOLOR color, D3DCOLOR expected)
{
    check_part_shown(NULL, x, y, color, expected);
}

static ULONG WINAPI close_window(IUnknown *closer)
{
    (void)closer;
    DestroyWindow(FindWindowW(L"dxspv-test", NULL));
    return !UnregisterClassW(L"dxspv-test", NULL);
}

HWND use_window(WNDPROC procedure)
{
    static IUnknownVtbl methods = {.Release = close_window};
    static IUnknown closer = {&methods};
    CHECK(RegisterClassW(&(WNDCLASSW){.lpfnWndProc = procedure, .lpszClassName = L"dxspv-test"}));
    keep(&closer);
    HWND window = CreateWindowW(L"dxspv-test", L"dxspv", WS_OVERLAPPEDWINDOW | WS_VISIBLE, 2 * EDGE,
                                2 * EDGE, 3 * EDGE, 3 * EDGE, NULL, NULL, NULL, NULL);
    IDirect3D9 *direct3d;
    CALL(GetDirect3D, &direct3d);
    keep(direct3d);
    CHECK(IDirect3DDevice9_Release(device) == 0);
    parameters.hDeviceWindow = window;
    TRY(IDirect3D9_CreateDevice(direct3d, 0, D3DDEVTYPE_HAL, window,
                                D3DCREATE_HARDWARE_VERTEXPROCESSING | D3DCREATE_FPU_PRESERVE,
                                &parameters, &device));
    return window;
}

void choose_full_screen(void)
{
    parameters.Windowed = FALSE;
    parameters.BackBufferWidth = (UINT)GetSystemMetrics(SM_CXSCREEN);
    parameters.BackBufferHeight = (UINT)GetSystemMetrics(SM_CYSCREEN);
}

void draw_strip(const struct vertex quad[4])
{
    CALL(SetFVF, QUAD_FVF);
    TRY(IDirect3DDevice9_BeginScene(device));
    CALL(DrawPrimitiveUP, D3DPT_TRIANGLESTRIP, 2, quad, sizeof(*quad));
    TRY(IDirect3DDevice9_EndScene(device));
}

void draw_quad(float z, D3DCOLOR color)
{
    struct vertex quad[4];
    make_quad(quad, z, color);
    draw_strip(quad);
}
