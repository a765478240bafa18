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
    TEST(gdi_draws_into_a_level_and_locks_the_others),
    TEST(the_default_pool_takes_video_memory),
    TEST(blocks_keep_declarations_and_old_offsets),
    TEST(no_block_records_a_multiplied_transform),
    TEST(high_clip_planes_are_the_last_and_lights_are_128),
    TEST(the_validator_knows_how_many_inputs_there_are),
    {0},
};
