/* CopyRects. */
#include "fixture.h"

enum place {
    IMAGE,
    MANAGED,
    DEFAULT,
    TARGET,
    MULTISAMPLED,
    PLACE_COUNT
};

static IDirect3DSurface8 *new_level(D3DFORMAT format, D3DPOOL pool)
{
    IDirect3DTexture8 *texture;
    IDirect3DSurface8 *surface;
    CALL(CreateTexture, 16, 16, 1, 0, format, pool, &texture);
    CALL(SetTexture, 0, keep(texture));
    TRY(IDirect3DTexture8_GetSurfaceLevel(texture, 0, &surface));
    return keep(surface);
}

/* Of 16 by 16, in one colour. */
static IDirect3DSurface8 *new_surface(enum place place, D3DCOLOR color)
{
    IDirect3DSurface8 *image = new_image(16, 16, D3DFMT_A8R8G8B8), *surface;
    fill(image, color);
    if (place == IMAGE)
        return image;
    if (place < TARGET) {
        surface = new_level(D3DFMT_A8R8G8B8, place == MANAGED ? D3DPOOL_MANAGED : D3DPOOL_DEFAULT);
    } else {
        CALL(CreateRenderTarget, 16, 16, D3DFMT_A8R8G8B8,
             place == TARGET ? D3DMULTISAMPLE_NONE : D3DMULTISAMPLE_4_SAMPLES, FALSE, &surface);
        keep(surface);
    }
    CALL(CopyRects, image, NULL, 0, surface, NULL);
    return surface;
}

static void rectangles_go_between_any_two_places(void)
{
    static const RECT rects[] = {{2, 2, 6, 4}, {8, 8, 9, 9}};
    static const POINT corners[] = {{10, 0}, {0, 15}};
    for (unsigned i = 0; i < PLACE_COUNT * PLACE_COUNT; i++) {
        IDirect3DSurface8 *from = new_surface(i / PLACE_COUNT, 0xff00ff00);
        IDirect3DSurface8 *to = new_surface(i % PLACE_COUNT, 0xff0000ff);
        IDirect3DSurface8 *result = new_surface(IMAGE, 0x80ff0000);
        CALL(CopyRects, result, &rects[1], 1, from, NULL);
        CALL(CopyRects, from, rects, 2, to, corners);
        CALL(CopyRects, to, NULL, 0, result, NULL);
        for (UINT n = 0; n < 16 * 16; n++) {
            UINT x = n % 16, y = n / 16;
            D3DCOLOR expected = x >= 10 && x < 14 && y < 2 ? 0xff00ff00
                                : x == 0 && y == 15        ? 0x80ff0000
                                                           : 0xff0000ff;
            D3DCOLOR found = texel(result, x, y);
            check(__FILE__, __LINE__, found == expected, "from %u to %u: (%u, %u) is %08lx",
                  i / PLACE_COUNT, i % PLACE_COUNT, x, y, found);
        }
        release_kept();
    }
}

static void a_copy_reaches_a_texture_in_use(void)
{
    STAGE(0, COLOROP, D3DTOP_SELECTARG1);
    for (enum place place = MANAGED; place <= DEFAULT; place++) {
        IDirect3DSurface8 *level = new_surface(place, 0xff0000);
        draw_quad(0.5F, 0);
        PIXEL(4, 4, 0xff0000);
        clear(0x00ffff);
        CALL(CopyRects, back_buffer(), (&(RECT){20, 20, 28, 36}), 1, level, (&(POINT){8, 0}));
        draw_quad(0.5F, 0);
        PIXEL(4, 4, 0xff0000);
        PIXEL(60, 60, 0x00ffff);
    }
}

static void compressed_blocks_are_copied_whole(void)
{
    IDirect3DSurface8 *image = new_image(8, 8, D3DFMT_DXT1);
    D3DLOCKED_RECT locked;
    TRY(IDirect3DSurface8_LockRect(image, &locked, (&(RECT){4, 4, 8, 8}), 0));
    memcpy(locked.pBits, (WORD[]){0x07e0, 0, 0, 0}, 8);
    TRY(IDirect3DSurface8_UnlockRect(image));
    STAGE(0, COLOROP, D3DTOP_SELECTARG1);
    for (D3DPOOL pool = D3DPOOL_DEFAULT; pool <= D3DPOOL_MANAGED; pool++) {
        IDirect3DSurface8 *level = new_level(D3DFMT_DXT1, pool);
        CALL(CopyRects, image, (&(RECT){4, 4, 8, 8}), 1, level, (&(POINT){12, 0}));
        REFUSES(CopyRects, image, (&(RECT){4, 4, 8, 8}), 1, level, (&(POINT){2, 0}));
        clear(0);
        draw_quad(0.5F, 0);
        PIXEL(56, 8, 0x00ff00);
    }
}

/* The device holds these in another format, from which there is no way back. */
static void converted_formats_are_copied_on_the_device(void)
{
    IDirect3DSurface8 *image = new_image(16, 16, D3DFMT_A4L4);
    D3DLOCKED_RECT locked;
    TRY(IDirect3DSurface8_LockRect(image, &locked, NULL, 0));
    memset(locked.pBits, 0xf6, 16 * (size_t)locked.Pitch);
    TRY(IDirect3DSurface8_UnlockRect(image));
    IDirect3DSurface8 *first = new_level(D3DFMT_A4L4, D3DPOOL_DEFAULT);
    CALL(CopyRects, image, NULL, 0, first, NULL);
    CALL(CopyRects, first, NULL, 0, new_level(D3DFMT_A4L4, D3DPOOL_DEFAULT), NULL);
    STAGE(0, COLOROP, D3DTOP_SELECTARG1);
    draw_quad(0.5F, 0);
    PIXEL(8, 8, 0x666666);
}

static void impossible_copies_are_refused(void)
{
    IDirect3DSurface8 *image = new_surface(IMAGE, 0), *other = new_surface(IMAGE, 0), *depth;
    CALL(GetDepthStencilSurface, &depth);
    REFUSES(CopyRects, keep(depth), NULL, 0, back_buffer(), NULL);
    REFUSES(CopyRects, image, NULL, 0, new_image(16, 16, D3DFMT_R5G6B5), NULL);
    REFUSES(CopyRects, image, NULL, 0, image, NULL);
    REFUSES(CopyRects, image, NULL, 0, NULL, NULL);
    REFUSES(CopyRects, back_buffer(), NULL, 0, image, NULL);
    REFUSES(CopyRects, image, (&(RECT){-1, 0, 4, 4}), 1, other, (&(POINT){0, 0}));
    REFUSES(CopyRects, image, (&(RECT){4, 4, 0, 0}), 1, other, NULL);
    REFUSES(CopyRects, image, (&(RECT){0, 0, 4, 4}), 1, other, (&(POINT){13, 0}));
    REFUSES(CopyRects, image, (&(RECT){0, 0, 4, 4}), 1, other, (&(POINT){INT32_MAX, -1}));
}

const struct test copy_tests[] = {
    TEST(rectangles_go_between_any_two_places), TEST(a_copy_reaches_a_texture_in_use),
    TEST(compressed_blocks_are_copied_whole),   TEST(converted_formats_are_copied_on_the_device),
    TEST(impossible_copies_are_refused),        {0},
};
