#include "fixture.h"

const DWORD quad_declaration[] = {
    D3DVSD_STREAM(0),
    D3DVSD_REG(0, D3DVSDT_FLOAT3),
    D3DVSD_SKIP(3),
    D3DVSD_REG(5, D3DVSDT_D3DCOLOR),
    D3DVSD_REG(7, D3DVSDT_FLOAT3),
    D3DVSD_END(),
};

DWORD use_shader(const char *text)
{
    DWORD handle;
    if (text[0] == 'v') {
        CALL(CreateVertexShader, quad_declaration, assemble(text), &handle, 0);
        CALL(SetVertexShader, handle);
    } else {
        CALL(CreatePixelShader, assemble(text), &handle);
        CALL(SetPixelShader, handle);
    }
    return handle;
}

IDirect3DSurface8 *back_buffer(void)
{
    IDirect3DSurface8 *surface;
    CALL(GetBackBuffer, 0, D3DBACKBUFFER_TYPE_MONO, &surface);
    return keep(surface);
}

IDirect3DSurface8 *new_image(UINT width, UINT height, D3DFORMAT format)
{
    IDirect3DSurface8 *surface;
    CALL(CreateImageSurface, width, height, format, &surface);
    return keep(surface);
}

void fill(IDirect3DSurface8 *surface, D3DCOLOR color)
{
    D3DSURFACE_DESC desc;
    D3DLOCKED_RECT locked;
    TRY(IDirect3DSurface8_GetDesc(surface, &desc));
    TRY(IDirect3DSurface8_LockRect(surface, &locked, NULL, 0));
    for (size_t i = 0; i < desc.Size / sizeof(color); i++)
        ((D3DCOLOR *)locked.pBits)[i] = color;
    TRY(IDirect3DSurface8_UnlockRect(surface));
}

D3DCOLOR texel(IDirect3DSurface8 *surface, UINT x, UINT y)
{
    D3DLOCKED_RECT locked;
    TRY(IDirect3DSurface8_LockRect(surface, &locked, NULL, D3DLOCK_READONLY));
    D3DCOLOR color = ((D3DCOLOR *)locked.pBits)[y * (size_t)locked.Pitch / sizeof(color) + x];
    TRY(IDirect3DSurface8_UnlockRect(surface));
    return color;
}

void check_pixel(const char *file, int line, UINT x, UINT y, D3DCOLOR expected)
{
    IDirect3DSurface8 *target, *copy;
    RECT rect = {(LONG)x, (LONG)y, (LONG)x + 1, (LONG)y + 1};
    CALL(GetRenderTarget, &target);
    CALL(CreateImageSurface, 1, 1, D3DFMT_A8R8G8B8, &copy);
    CALL(CopyRects, target, &rect, 1, copy, (&(POINT){0, 0}));
    D3DCOLOR color = texel(copy, 0, 0);
    IDirect3DSurface8_Release(copy);
    IDirect3DSurface8_Release(target);
    check_color(file, line, x, y, color, expected);
}

void clear(D3DCOLOR color)
{
    CALL(Clear, 0, NULL, D3DCLEAR_TARGET | D3DCLEAR_ZBUFFER, color, 1, 0);
}

void draw_strip(const struct vertex quad[4])
{
    TRY(IDirect3DDevice8_BeginScene(device));
    CALL(DrawPrimitiveUP, D3DPT_TRIANGLESTRIP, 2, quad, sizeof(*quad));
    TRY(IDirect3DDevice8_EndScene(device));
}

void draw_quad(float z, D3DCOLOR color)
{
    struct vertex quad[4];
    make_quad(quad, z, color);
    draw_strip(quad);
}
