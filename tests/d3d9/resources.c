/* Buffers and textures: formats, kinds, pools and locks. */
#include "fixture.h"

static void formats_read_as_in_direct3d(void)
{
    /* Alpha multiplies the colour, to show both. */
    static const struct {
        D3DFORMAT format;
        UINT width, size;
        uint8_t bytes[16];
        D3DCOLOR expected;
    } cases[] = {
        {D3DFMT_R5G6B5, 1, 2, {0x1f, 0xf8}, 0xff00ff},
        {D3DFMT_A4R4G4B4, 1, 2, {0x3f, 0x59}, 0x331155},
        {D3DFMT_A8L8, 1, 2, {0x99, 0x55}, 0x333333},
        {D3DFMT_G16R16, 1, 4, {0x33, 0x33, 0x66, 0x66}, 0x3366ff},
        {D3DFMT_R16F, 1, 2, {0x00, 0x34}, 0x40ffff},
        {D3DFMT_V8U8, 1, 2, {0x7f, 0x81}, 0xff00ff},
        {D3DFMT_X8L8V8U8, 1, 4, {0x81, 0x7f, 0x66}, 0x00ff66},
        {D3DFMT_DXT1, 4, 8, {0xe0, 0x07}, 0x00ff00},
        {D3DFMT_DXT5, 4, 16, {0x66, [8] = 0x1f}, 0x000066},
    };
    use_shader("ps_2_0\n dcl t0\n dcl_2d s0\n texld r0, t0, s0\n mul r0, r0, r0.w\n mov oC0, r0");
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        use_texture(0, cases[i].format, cases[i].width, 1, cases[i].size, cases[i].bytes);
        draw_quad(0.5F, 0);
        PIXEL(MIDDLE, MIDDLE, cases[i].expected);
    }
}

static void cubes_and_volumes(void)
{
    IDirect3DCubeTexture9 *cube;
    D3DLOCKED_RECT face;
    CALL(CreateCubeTexture, 1, 1, 0, D3DFMT_X8R8G8B8, D3DPOOL_MANAGED, &cube, NULL);
    CALL(SetTexture, 0, keep(cube));
    for (DWORD i = 0; i < 6; i++) {
        TRY(IDirect3DCubeTexture9_LockRect(cube, i, 0, &face, NULL, 0));
        *(D3DCOLOR *)face.pBits = 0x20 * (i + 1);
        TRY(IDirect3DCubeTexture9_UnlockRect(cube, i, 0));
    }
    draw_quad(0.5F, 0xffffff);
    PIXEL(60, 4, 0x20);
    PIXEL(4, 60, 0x60);
    PIXEL(4, 4, 0xa0);

    IDirect3DVolumeTexture9 *volume;
    D3DLOCKED_BOX box;
    CALL(CreateVolumeTexture, 1, 1, 2, 1, 0, D3DFMT_X8R8G8B8, D3DPOOL_MANAGED, &volume, NULL);
    CALL(SetTexture, 0, keep(volume));
    TRY(IDirect3DVolumeTexture9_LockBox(volume, 0, &box, NULL, 0));
    memcpy((char *)box.pBits + box.SlicePitch, &(D3DCOLOR){0x00ff00}, 4);
    TRY(IDirect3DVolumeTexture9_UnlockBox(volume, 0));
    RENDER(ZENABLE, FALSE);
    draw_quad(0.75F, 0xffffff);
    PIXEL(MIDDLE, MIDDLE, 0x00ff00);
}

static void add_draws(void)
{
    RENDER(ALPHABLENDENABLE, TRUE);
    RENDER(DESTBLEND, D3DBLEND_ONE);
}

static void a_lock_leaves_earlier_draws_their_texels(void)
{
    IDirect3DTexture9 *texture = use_texture(0, D3DFMT_X8R8G8B8, 1, 1, 4, &(D3DCOLOR){0xff0000});
    D3DLOCKED_RECT locked;
    add_draws();
    draw_quad(0.5F, 0xffffff);
    TRY(IDirect3DTexture9_LockRect(texture, 0, &locked, NULL, 0));
    *(D3DCOLOR *)locked.pBits = 0x0000ff;
    TRY(IDirect3DTexture9_UnlockRect(texture, 0));
    draw_quad(0.5F, 0xffffff);
    PIXEL(MIDDLE, MIDDLE, 0xff00ff);
}

static void a_lock_leaves_earlier_draws_their_vertices(void)
{
    static const struct {
        DWORD flags;
        UINT first;
        D3DCOLOR color;
    } locks[] = {{D3DLOCK_DISCARD, 0, 0x000011},
                 {D3DLOCK_NOOVERWRITE, 4, 0x002200},
                 {D3DLOCK_DISCARD, 4, 0x440000},
                 {0, 4, 0x000088}};
    struct vertex vertices[8] = {0};
    IDirect3DVertexBuffer9 *buffer = new_vertices(vertices, sizeof(vertices), D3DUSAGE_DYNAMIC);
    CALL(SetFVF, QUAD_FVF);
    CALL(SetStreamSource, 0, buffer, 0, sizeof(*vertices));
    add_draws();
    for (size_t i = 0; i < COUNT_OF(locks); i++) {
        void *memory;
        TRY(IDirect3DVertexBuffer9_Lock(buffer, locks[i].first * (UINT)sizeof(*vertices),
                                        4 * sizeof(*vertices), &memory, locks[i].flags));
        make_quad(memory, 0.5F, locks[i].color);
        TRY(IDirect3DVertexBuffer9_Unlock(buffer));
        CALL(DrawPrimitive, D3DPT_TRIANGLESTRIP, locks[i].first, 2);
    }
    PIXEL(MIDDLE, MIDDLE, 0x442299);
}

static void an_update_generates_mipmaps(void)
{
    IDirect3DTexture9 *source, *texture;
    D3DLOCKED_RECT locked;
    CALL(CreateTexture, 2, 1, 1, 0, D3DFMT_X8R8G8B8, D3DPOOL_SYSTEMMEM, &source, NULL);
    CALL(CreateTexture, 2, 1, 0, D3DUSAGE_AUTOGENMIPMAP, D3DFMT_X8R8G8B8, D3DPOOL_DEFAULT, &texture,
         NULL);
    TRY(IDirect3DTexture9_LockRect(source, 0, &locked, NULL, 0));
    memcpy(locked.pBits, (D3DCOLOR[]){0xff0000, 0x0000ff}, 8);
    TRY(IDirect3DTexture9_UnlockRect(source, 0));
    CALL(UpdateTexture, keep(source), keep(texture));
    CALL(SetTexture, 0, (IDirect3DBaseTexture9 *)texture);
    SAMPLER(0, MIPFILTER, D3DTEXF_POINT);
    draw_quad(0.5F, 0xffffff);
    PIXEL(4, MIDDLE, 0xff0000);
    SAMPLER(0, MAXMIPLEVEL, 1);
    draw_quad(0.5F, 0xffffff);
    PIXEL(4, MIDDLE, 0x800080);
}

static void bad_descriptions_are_refused(void)
{
    IDirect3DTexture9 *texture;
    D3DLOCKED_RECT locked;
    GIVES(D3DERR_INVALIDCALL, IDirect3DDevice9_CreateTexture(device, 0, 4, 1, 0, D3DFMT_L8,
                                                             D3DPOOL_MANAGED, &texture, NULL));
    GIVES(D3DERR_INVALIDCALL,
          IDirect3DDevice9_CreateTexture(device, 4, 4, 1, D3DUSAGE_RENDERTARGET, D3DFMT_DXT1,
                                         D3DPOOL_DEFAULT, &texture, NULL));
    CALL(CreateTexture, 4, 4, 0, 0, D3DFMT_L8, D3DPOOL_DEFAULT, &texture, NULL);
    keep(texture);
    CHECK(IDirect3DTexture9_GetLevelCount(texture) == 3);
    GIVES(D3DERR_INVALIDCALL, IDirect3DTexture9_LockRect(texture, 0, &locked, NULL, 0));
    GIVES(D3DERR_INVALIDCALL, IDirect3DTexture9_LockRect(texture, 3, &locked, NULL, 0));
}

const struct test resource_tests[] = {
    TEST(formats_read_as_in_direct3d),
    TEST(cubes_and_volumes),
    TEST(a_lock_leaves_earlier_draws_their_texels),
    TEST(a_lock_leaves_earlier_draws_their_vertices),
    TEST(an_update_generates_mipmaps),
    TEST(bad_descriptions_are_refused),
    {0},
};
