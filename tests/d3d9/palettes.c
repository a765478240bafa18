/* Palettes, and the textures that hold indices into them. */
#include "fixture.h"

/* Entry n has n for its red, and for its alpha. */
static void set_palette(UINT number, BYTE green)
{
    PALETTEENTRY entries[256];
    for (int i = 0; i < 256; i++)
        entries[i] = (PALETTEENTRY){(BYTE)i, green, 0x10, (BYTE)i};
    CALL(SetPaletteEntries, number, entries);
}

static void draw_half(bool is_lower)
{
    RENDER(SCISSORTESTENABLE, TRUE);
    CALL(SetScissorRect, (&(RECT){0, is_lower * MIDDLE, EDGE, (is_lower + 1) * MIDDLE}));
    draw_quad(0.5F, 0xffffffff);
}

static void each_draw_has_the_palette_of_its_time(void)
{
    use_texture(0, D3DFMT_P8, 2, 1, 2, (BYTE[]){0x20, 0xc0});
    GIVES(D3DERR_INVALIDCALL, IDirect3DDevice9_SetCurrentTexturePalette(device, 700));
    set_palette(0, 0x40);
    set_palette(700, 0x80);
    CALL(SetCurrentTexturePalette, 0);
    draw_half(false);
    CALL(SetCurrentTexturePalette, 700);
    draw_half(true);
    PIXEL(16, 16, 0x204010);
    PIXEL(48, 48, 0xc08010);

    set_palette(700, 0xf0);
    draw_half(false);
    PIXEL(16, 16, 0x20f010);
}

static void alpha_comes_from_the_palette_or_the_texel(void)
{
    set_palette(0, 0);
    CALL(SetCurrentTexturePalette, 0);
    STAGE(0, COLORARG1, D3DTA_TEXTURE | D3DTA_ALPHAREPLICATE);
    use_texture(0, D3DFMT_P8, 1, 1, 1, (BYTE[]){0x60});
    draw_half(false);
    use_texture(0, D3DFMT_A8P8, 1, 1, 2, (BYTE[]){0x60, 0xa0});
    draw_half(true);
    PIXEL(MIDDLE, 16, 0x606060);
    PIXEL(MIDDLE, 48, 0xa0a0a0);
}

static void the_default_pool_keeps_its_indices(void)
{
    IDirect3DTexture9 *source, *texture;
    IDirect3DStateBlock9 *block;
    D3DLOCKED_RECT locked;
    CALL(CreateTexture, 1, 1, 1, 0, D3DFMT_P8, D3DPOOL_SYSTEMMEM, &source, NULL);
    CALL(CreateTexture, 1, 1, 1, 0, D3DFMT_P8, D3DPOOL_DEFAULT, &texture, NULL);
    TRY(IDirect3DTexture9_LockRect(source, 0, &locked, NULL, 0));
    *(BYTE *)locked.pBits = 0x70;
    TRY(IDirect3DTexture9_UnlockRect(source, 0));
    CALL(UpdateTexture, (IDirect3DBaseTexture9 *)source, keep(texture));
    IDirect3DTexture9_Release(source);
    CALL(SetTexture, 0, (IDirect3DBaseTexture9 *)texture);

    set_palette(0, 0x40);
    set_palette(1, 0x80);
    CALL(SetCurrentTexturePalette, 1);
    CALL(CreateStateBlock, D3DSBT_ALL, &block);
    keep(block);
    CALL(SetCurrentTexturePalette, 0);
    draw_half(false);
    TRY(IDirect3DStateBlock9_Apply(block));
    draw_half(true);
    PIXEL(MIDDLE, 16, 0x704010);
    PIXEL(MIDDLE, 48, 0x708010);
}

static void plain_surfaces_are_filled_and_copied_as_indices(void)
{
    IDirect3DSurface9 *surfaces[2];
    D3DLOCKED_RECT locked;
    for (int i = 0; i < 2; i++) {
        CALL(CreateOffscreenPlainSurface, 4, 4, D3DFMT_P8, D3DPOOL_DEFAULT, &surfaces[i], NULL);
        keep(surfaces[i]);
    }
    CALL(ColorFill, surfaces[0], (&(RECT){1, 0, 3, 4}), 0x11223344);
    CALL(StretchRect, surfaces[0], NULL, surfaces[1], NULL, D3DTEXF_NONE);
    TRY(IDirect3DSurface9_LockRect(surfaces[1], &locked, NULL, D3DLOCK_READONLY));
    CHECK(memcmp(locked.pBits, (BYTE[]){0, 0x44, 0x44, 0}, 4) == 0);
    TRY(IDirect3DSurface9_UnlockRect(surfaces[1]));

    set_palette(0, 0x90);
    CALL(SetCurrentTexturePalette, 0);
    CALL(StretchRect, surfaces[1], NULL, back_buffer(), NULL, D3DTEXF_POINT);
    PIXEL(MIDDLE, MIDDLE, 0x449010);
}

static void the_textures_are_not_advertised(void)
{
    IDirect3D9 *direct3d;
    CALL(GetDirect3D, &direct3d);
    keep(direct3d);
    GIVES(D3DERR_NOTAVAILABLE,
          IDirect3D9_CheckDeviceFormat(direct3d, 0, D3DDEVTYPE_HAL, D3DFMT_X8R8G8B8, 0,
                                       D3DRTYPE_TEXTURE, D3DFMT_P8));
    TRY(IDirect3D9_CheckDeviceFormat(direct3d, 0, D3DDEVTYPE_HAL, D3DFMT_X8R8G8B8, 0,
                                     D3DRTYPE_SURFACE, D3DFMT_P8));
}

const struct test palette_tests[] = {
    TEST(each_draw_has_the_palette_of_its_time),
    TEST(alpha_comes_from_the_palette_or_the_texel),
    TEST(the_default_pool_keeps_its_indices),
    TEST(plain_surfaces_are_filled_and_copied_as_indices),
    TEST(the_textures_are_not_advertised),
    {0},
};
