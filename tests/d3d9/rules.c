/* What Direct3D refuses, lets by or gets wrong, and programs have come to count on. */
#include "fixture.h"

#define REFUSES(call) GIVES(D3DERR_INVALIDCALL, call)

static IDirect3DTexture9 *new_texture(UINT edge, DWORD usage, DWORD format, D3DPOOL pool)
{
    IDirect3DTexture9 *texture;
    CALL(CreateTexture, edge, edge, 0, usage, (D3DFORMAT)format, pool, &texture, NULL);
    return keep(texture);
}

static IDirect3DSurface9 *level_of(IDirect3DTexture9 *texture, UINT index)
{
    IDirect3DSurface9 *level;
    TRY(IDirect3DTexture9_GetSurfaceLevel(texture, index, &level));
    return keep(level);
}

static char *address_of(IDirect3DTexture9 *texture, UINT level, const RECT *rect)
{
    D3DLOCKED_RECT locked;
    TRY(IDirect3DTexture9_LockRect(texture, level, &locked, rect, 0));
    TRY(IDirect3DTexture9_UnlockRect(texture, level));
    return locked.pBits;
}

static void only_the_default_pool_checks_locked_rectangles(void)
{
    IDirect3DTexture9 *texture = new_texture(16, 0, D3DFMT_A8R8G8B8, D3DPOOL_MANAGED);
    char *start = address_of(texture, 0, NULL);
    CHECK(address_of(texture, 0, &(RECT){2, 3, 2, 3}) - start == 3 * 64 + 8);
    CHECK(address_of(texture, 0, &(RECT){-1, 1, 20, 20}) - start == 60);
    texture = new_texture(16, D3DUSAGE_DYNAMIC, D3DFMT_A8R8G8B8, D3DPOOL_DEFAULT);
    REFUSES(IDirect3DTexture9_LockRect(texture, 0, &(D3DLOCKED_RECT){0}, (&(RECT){2, 3, 2, 3}), 0));
}

static void levels_and_faces_follow_one_another(void)
{
    IDirect3DTexture9 *texture = new_texture(5, 0, D3DFMT_L8, D3DPOOL_MANAGED);
    char *start = address_of(texture, 0, NULL);
    CHECK((uintptr_t)start % 16 == 0);
    CHECK(address_of(texture, 1, NULL) - start == 40 && address_of(texture, 2, NULL) - start == 48);
    texture = new_texture(8, 0, MAKEFOURCC('A', 'T', 'I', '1'), D3DPOOL_SYSTEMMEM);
    CHECK(address_of(texture, 1, NULL) - address_of(texture, 0, NULL) == 64);

    IDirect3DCubeTexture9 *cube;
    D3DLOCKED_RECT first, second;
    CALL(CreateCubeTexture, 2, 0, 0, D3DFMT_A8R8G8B8, D3DPOOL_MANAGED, &cube, NULL);
    keep(cube);
    TRY(IDirect3DCubeTexture9_LockRect(cube, 0, 0, &first, NULL, 0));
    TRY(IDirect3DCubeTexture9_LockRect(cube, 1, 0, &second, NULL, 0));
    CHECK((char *)second.pBits - (char *)first.pBits == 32);
}

static void a_new_texture_may_be_filled_through_its_top_level(void)
{
    const D3DCOLOR levels[] = {1, 2, 3, 4, 0x336699};
    IDirect3DTexture9 *texture = new_texture(2, 0, D3DFMT_X8R8G8B8, D3DPOOL_MANAGED);
    memcpy(address_of(texture, 0, NULL), levels, sizeof(levels));
    CALL(SetTexture, 0, (IDirect3DBaseTexture9 *)texture);
    SAMPLER(0, MIPFILTER, D3DTEXF_POINT);
    SAMPLER(0, MAXMIPLEVEL, 1);
    draw_quad(0.5F, 0xffffff);
    PIXEL(MIDDLE, MIDDLE, 0x336699);
}

/* What is written behind Direct3D's back afterwards shows when the upload was. */
static void preload_uploads_a_texture(void)
{
    IDirect3DTexture9 *texture = use_texture(0, D3DFMT_L8, 1, 1, 1, &(uint8_t){0x40});
    char *texel = address_of(texture, 0, NULL);
    IDirect3DTexture9_PreLoad(texture);
    *texel = 0;
    draw_quad(0.5F, 0xffffff);
    PIXEL(MIDDLE, MIDDLE, 0x404040);
}

static void some_buffers_keep_their_address_through_a_discard(void)
{
    static const D3DPOOL pools[] = {D3DPOOL_MANAGED, D3DPOOL_SYSTEMMEM};
    struct vertex quad[4], *first, *second;
    make_quad(quad, 0.5F, 0x00ff00);
    CALL(SetFVF, QUAD_FVF);
    for (size_t i = 0; i < COUNT_OF(pools); i++) {
        IDirect3DVertexBuffer9 *buffer;
        CALL(CreateVertexBuffer, sizeof(quad), 0, 0, pools[i], &buffer, NULL);
        CALL(SetStreamSource, 0, keep(buffer), 0, sizeof(*quad));
        TRY(IDirect3DVertexBuffer9_Lock(buffer, 0, 0, (void **)&first, D3DLOCK_DISCARD));
        memcpy(first, quad, sizeof(quad));
        TRY(IDirect3DVertexBuffer9_Unlock(buffer));
        clear(0);
        CALL(DrawPrimitive, D3DPT_TRIANGLESTRIP, 0, 2);
        TRY(IDirect3DVertexBuffer9_Lock(buffer, 0, 0, (void **)&second, D3DLOCK_DISCARD));
        CHECK(second == first && (uintptr_t)first % 16 == 0 && second[3].color == 0x00ff00);
        memset(second, 0, sizeof(quad));
        TRY(IDirect3DVertexBuffer9_Unlock(buffer));
        PIXEL(MIDDLE, MIDDLE, 0x00ff00);
    }
}

static void some_textures_are_refused_that_a_device_could_hold(void)
{
    static const struct {
        UINT height;
        DWORD usage;
        D3DFORMAT format;
        D3DPOOL pool;
    } cases[] = {
        {6, 0, D3DFMT_DXT1, D3DPOOL_MANAGED},
        {4, D3DUSAGE_WRITEONLY, D3DFMT_L8, D3DPOOL_MANAGED},
        {4, D3DUSAGE_DYNAMIC, D3DFMT_L8, D3DPOOL_SCRATCH},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        IDirect3DTexture9 *texture;
        REFUSES(IDirect3DDevice9_CreateTexture(device, 4, cases[i].height, 1, cases[i].usage,
                                               cases[i].format, cases[i].pool, &texture, NULL));
    }
}

/* 81, 90 and 240 are the luma and chroma of red, by BT.601. */
static void formats_that_are_no_targets_can_be_filled(void)
{
    static const struct {
        DWORD format;
        D3DCOLOR given, shown;
    } cases[] = {
        {D3DFMT_R8G8B8, 0x123456, 0x123456},
        {D3DFMT_A4R4G4B4, 0x3366cc, 0x3366cc},
        {D3DFMT_DXT1, 0xff00ff, 0xff00ff},
        {D3DFMT_YUY2, D3DCOLOR_XYUV(81, 90, 240), 0xff0000},
        {D3DFMT_UYVY, D3DCOLOR_XYUV(81, 90, 240), 0xff0000},
        {MAKEFOURCC('Y', 'V', '1', '2'), D3DCOLOR_XYUV(81, 90, 240), 0xff0000},
        {MAKEFOURCC('N', 'V', '1', '2'), D3DCOLOR_XYUV(81, 90, 240), 0xff0000},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        IDirect3DSurface9 *surface;
        bool is_video = cases[i].given != cases[i].shown;
        CALL(CreateOffscreenPlainSurface, 8, 8, (D3DFORMAT)cases[i].format, D3DPOOL_DEFAULT,
             &surface, NULL);
        CALL(ColorFill, keep(surface), NULL, cases[i].given);
        CALL(ColorFill, surface, (&(RECT){0, 4, 4, 8}), is_video ? D3DCOLOR_XYUV(16, 128, 128) : 0);
        CALL(StretchRect, surface, NULL, back_buffer(), NULL, D3DTEXF_POINT);
        PIXEL(MIDDLE - 2, MIDDLE + 2, 0);
        PIXEL(MIDDLE - 2, MIDDLE - 2, cases[i].shown);
        PIXEL(EDGE - 1, EDGE - 1, cases[i].shown);
    }
}

/* -12 of -16, and 15 of 15. */
static void five_bits_widen_as_in_drivers(void)
{
    use_texture(0, D3DFMT_L6V5U5, 1, 1, 2, (WORD[]){20 << 5 | 15});
    use_shader("ps_1_1\n def c0, 0.5, 0.5, 0.5, 0.5\n tex t0\n mad r0, t0, c0, c0");
    draw_quad(0.5F, 0);
    PIXEL(MIDDLE, MIDDLE, 0xff2080);
}

static void a_clear_of_both_skips_a_depth_buffer_with_other_samples(void)
{
    CALL(SetRenderTarget, 0, new_target(D3DFMT_A8R8G8B8, D3DMULTISAMPLE_4_SAMPLES));
    CALL(Clear, 0, NULL, D3DCLEAR_TARGET | D3DCLEAR_ZBUFFER, 0, 0, 0);
    CALL(SetRenderTarget, 0, back_buffer());
    draw_quad(0.5F, 0xffffff);
    PIXEL(MIDDLE, MIDDLE, 0xffffff);
}

static void a_draw_without_indices_draws_nothing(void)
{
    struct vertex quad[4];
    make_quad(quad, 0.5F, 0xffffff);
    CALL(SetFVF, QUAD_FVF);
    CALL(SetStreamSource, 0, new_vertices(quad, sizeof(quad), 0), 0, sizeof(*quad));
    CALL(DrawIndexedPrimitive, D3DPT_TRIANGLESTRIP, 0, 0, 4, 0, 2);
    REFUSES(IDirect3DDevice9_DrawPrimitiveUP(device, D3DPT_TRIANGLESTRIP, 0, quad, 0));
    PIXEL(MIDDLE, MIDDLE, 0);
}

static void gdi_draws_into_a_level_and_locks_the_others(void)
{
    IDirect3DTexture9 *texture = new_texture(2, 0, D3DFMT_R5G6B5, D3DPOOL_MANAGED);
    IDirect3DSurface9 *top = level_of(texture, 0), *next = level_of(texture, 1);
    D3DLOCKED_RECT locked;
    HDC context, other;
    TRY(IDirect3DSurface9_LockRect(next, &locked, NULL, 0));
    REFUSES(IDirect3DSurface9_GetDC(top, &context));
    TRY(IDirect3DSurface9_UnlockRect(next));
    TRY(IDirect3DSurface9_GetDC(top, &context));
    REFUSES(IDirect3DSurface9_GetDC(next, &other));
    REFUSES(IDirect3DSurface9_LockRect(next, &locked, NULL, 0));
    SetPixel(context, 1, 0, RGB(255, 255, 0));
    TRY(IDirect3DSurface9_ReleaseDC(top, context));
    CALL(SetTexture, 0, (IDirect3DBaseTexture9 *)texture);
    draw_quad(0.5F, 0xffffff);
    PIXEL(48, 16, 0xffff00);
    PIXEL(48, 48, 0);
}

static void the_default_pool_takes_video_memory(void)
{
    IDirect3DSurface9 *surface;
    UINT before = IDirect3DDevice9_GetAvailableTextureMem(device);
    new_texture(1024, 0, D3DFMT_A8R8G8B8, D3DPOOL_SYSTEMMEM);
    CALL(CreateRenderTarget, 1024, 1024, D3DFMT_A8R8G8B8, 0, 0, FALSE, &surface, NULL);
    UINT during = IDirect3DDevice9_GetAvailableTextureMem(device);
    IDirect3DSurface9_Release(surface);
    CHECK(before - during == 4 << 20 && IDirect3DDevice9_GetAvailableTextureMem(device) == before);

    IDirect3DIndexBuffer9 *indices;
    CALL(CreateIndexBuffer, 2 << 20, 0, D3DFMT_INDEX16, D3DPOOL_DEFAULT, &indices, NULL);
    keep(indices);
    CHECK(before - IDirect3DDevice9_GetAvailableTextureMem(device) == 2 << 20);
}

static void blocks_keep_declarations_and_old_offsets(void)
{
    IDirect3DStateBlock9 *block;
    IDirect3DVertexBuffer9 *buffer = new_vertices((float[4]){0}, 16, 0);
    UINT offset, stride;
    DWORD fvf;
    CALL(SetStreamSource, 0, buffer, 4, 4);
    CALL(CreateStateBlock, D3DSBT_ALL, &block);
    keep(block);
    CALL(SetStreamSource, 0, buffer, 8, 8);
    TRY(IDirect3DStateBlock9_Capture(block));
    CALL(SetFVF, D3DFVF_XYZ);
    TRY(IDirect3DStateBlock9_Apply(block));
    CALL(GetFVF, &fvf);
    CALL(GetStreamSource, 0, &buffer, &offset, &stride);
    keep(buffer);
    CHECK(fvf == D3DFVF_XYZ && offset == 4 && stride == 8);
}

static void no_block_records_a_multiplied_transform(void)
{
    IDirect3DStateBlock9 *block;
    D3DMATRIX matrix = {.m = {{2}, {0, 2}, {0, 0, 2}, {0, 0, 0, 2}}};
    TRY(IDirect3DDevice9_BeginStateBlock(device));
    CALL(MultiplyTransform, D3DTS_VIEW, &matrix);
    CALL(EndStateBlock, &block);
    keep(block);
    CALL(MultiplyTransform, D3DTS_VIEW, &matrix);
    TRY(IDirect3DStateBlock9_Apply(block));
    CALL(GetTransform, D3DTS_VIEW, &matrix);
    CHECK(matrix.m[0][0] == 4);
}

static void high_clip_planes_are_the_last_and_lights_are_128(void)
{
    D3DCAPS9 caps;
    float plane[4];
    BOOL enabled;
    CALL(GetDeviceCaps, &caps);
    CALL(SetClipPlane, 40, ((float[]){1, 2, 3, 4}));
    CALL(GetClipPlane, caps.MaxUserClipPlanes - 1, plane);
    CALL(LightEnable, 3, TRUE);
    CALL(GetLightEnable, 3, &enabled);
    CHECK(plane[3] == 4 && enabled == 128);
}

static HRESULT WINAPI note_complaint(const char *file, int line, DWORD_PTR kind, DWORD_PTR number,
                                     const char *message, void *context)
{
    (void)file;
    (void)kind;
    *(DWORD_PTR *)context = line == 2 && message ? number : 1;
    return S_OK;
}

struct validator {
    const struct {
        IUnknownVtbl unknown;
        HRESULT(WINAPI *begin)(void *, __typeof__(note_complaint) *, void *, DWORD_PTR);
        HRESULT(WINAPI *instruction)(void *, const char *, int, const DWORD *, UINT);
        HRESULT(WINAPI *end)(void *);
    } * methods;
};

/* The number of the complaint about dcl_texcoord of that v# in ps_3_0. */
static DWORD_PTR declare_input(struct validator *validator, DWORD index)
{
    const DWORD tokens[] = {0xffff0300, 0x0200001f, 0x80000005, 0x900f0000 + index, 0xffff};
    DWORD_PTR number = 0;
    TRY(validator->methods->begin(validator, note_complaint, &number, 0));
    TRY(validator->methods->instruction(validator, "file", 1, tokens, 1));
    TRY(validator->methods->instruction(validator, "file", 2, tokens + 1, 3));
    TRY(validator->methods->instruction(validator, "file", 3, tokens + 4, 1));
    GIVES(number ? E_FAIL : S_OK, validator->methods->end(validator));
    return number;
}

static void the_validator_knows_how_many_inputs_there_are(void)
{
    struct validator *(WINAPI * create)(void);
    FARPROC found = GetProcAddress(GetModuleHandleA("d3d9.dll"), "Direct3DShaderValidatorCreate9");
    CHECK(found);
    memcpy(&create, &found, sizeof(found));
    struct validator *validator = keep(create());
    CHECK(declare_input(validator, 10) == 0x12c);
    CHECK(declare_input(validator, 9) == 0);
}

const struct test rule_tests[] = {
    TEST(only_the_default_pool_checks_locked_rectangles),
    TEST(levels_and_faces_follow_one_another),
    TEST(a_new_texture_may_be_filled_through_its_top_level),
    TEST(preload_uploads_a_texture),
    TEST(some_buffers_keep_their_address_through_a_discard),
    TEST(some_textures_are_refused_that_a_device_could_hold),
    TEST(formats_that_are_no_targets_can_be_filled),
    TEST(five_bits_widen_as_in_drivers),
    TEST(a_clear_of_both_skips_a_depth_buffer_with_other_samples),
    TEST(a_draw_without_indices_draws_nothing),
    TEST(gdi_draws_into_a_level_and_locks_the_others),
    TEST(the_default_pool_takes_video_memory),
    TEST(blocks_keep_declarations_and_old_offsets),
    TEST(no_block_records_a_multiplied_transform),
    TEST(high_clip_planes_are_the_last_and_lights_are_128),
    TEST(the_validator_knows_how_many_inputs_there_are),
    {0},
};
