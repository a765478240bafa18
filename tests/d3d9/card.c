/* What only the card of tests/card can show or cause: where memory is, who waits for what, and
 * mishaps. */
#include "../card/panel.h"
#include "fixture.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    MIB = 1 << 20,
    PATIENCE_MILLISECONDS = 120000
};

static struct panel *panel;

bool find_card(void)
{
    const char *name = getenv("DXSPV_CARD_PANEL");
    char path[MAX_PATH];
    if (!name || snprintf(path, sizeof(path), "Z:%s", name) < 0)
        return false;
    HANDLE file = CreateFileA(path, GENERIC_READ | GENERIC_WRITE,
                              FILE_SHARE_READ | FILE_SHARE_WRITE, NULL, OPEN_EXISTING, 0, NULL);
    HANDLE mapping = CreateFileMappingA(file, NULL, PAGE_READWRITE, 0, sizeof(*panel), NULL);
    panel = MapViewOfFile(mapping, FILE_MAP_WRITE, 0, 0, sizeof(*panel));
    return true;
}

static ULONG WINAPI mend(IUnknown *mender)
{
    (void)mender;
    panel->is_bare = panel->has_libraries = panel->is_stalled = panel->is_lost = false;
    SetEnvironmentVariableA("DXSPV_D3D9_CACHE", NULL);
    return 0;
}

/* The panel's switches go back after the test, even if it fails. */
static void mend_afterwards(void)
{
    static IUnknownVtbl methods = {.Release = mend};
    static IUnknown mender = {&methods};
    keep(&mender);
}

/* As a game's next start would. The test must hold no object of the old device. */
static void restart(void)
{
    IDirect3D9 *direct3d;
    CALL(GetDirect3D, &direct3d);
    keep(direct3d);
    CHECK(IDirect3DDevice9_Release(device) == 0);
    device = NULL;
    CHECK(panel->used[HEAP_VIDEO] + panel->used[HEAP_SYSTEM] + panel->used[HEAP_APERTURE] == 0);
    CHECK(panel->samplers == 0);
    panel->pipelines = panel->libraries = panel->urgent_pipelines = panel->chores = 0;
    TRY(IDirect3D9_CreateDevice(direct3d, 0, D3DDEVTYPE_HAL, parameters.hDeviceWindow,
                                D3DCREATE_HARDWARE_VERTEXPROCESSING | D3DCREATE_FPU_PRESERVE,
                                &parameters, &device));
    RENDER(LIGHTING, FALSE);
    clear(0);
}

static void await_count(const _Atomic uint32_t *count, uint32_t least)
{
    for (int waited = 0; *count < least && waited < PATIENCE_MILLISECONDS; waited += 10)
        Sleep(10);
    CHECK(*count >= least);
}

static void draw_from(IDirect3DVertexBuffer9 *buffer)
{
    CALL(SetFVF, QUAD_FVF);
    CALL(SetStreamSource, 0, buffer, 0, sizeof(struct vertex));
    CALL(DrawPrimitive, D3DPT_TRIANGLESTRIP, 0, 2);
}

static void paint(IDirect3DVertexBuffer9 *buffer, DWORD flags, D3DCOLOR color)
{
    void *memory;
    TRY(IDirect3DVertexBuffer9_Lock(buffer, 0, sizeof(struct vertex[4]), &memory, flags));
    make_quad(memory, 0.5F, color);
    TRY(IDirect3DVertexBuffer9_Unlock(buffer));
}

static IDirect3DVertexBuffer9 *new_mesh(UINT size, DWORD usage, D3DPOOL pool, D3DCOLOR color)
{
    IDirect3DVertexBuffer9 *buffer;
    CALL(CreateVertexBuffer, size, usage, 0, pool, &buffer, NULL);
    paint(keep(buffer), 0, color);
    return buffer;
}

static void meshes_are_in_video_memory_until_it_is_full(void)
{
    IDirect3DVertexBuffer9 *meshes[VIDEO_SIZE / (4 * MIB) + 2];
    for (UINT i = 0; i < COUNT_OF(meshes); i++)
        meshes[i] = new_mesh(4 * MIB, D3DUSAGE_WRITEONLY, D3DPOOL_DEFAULT, 8 * i);
    for (UINT i = 0; i < COUNT_OF(meshes); i += COUNT_OF(meshes) - 1) {
        draw_from(meshes[i]);
        PIXEL(MIDDLE, MIDDLE, 8 * i);
        CHECK(panel->vertex_heap == (i ? HEAP_SYSTEM : HEAP_VIDEO));
    }
    CHECK(panel->used[HEAP_VIDEO] > VIDEO_SIZE - 8 * MIB);
    CHECK(panel->mapped < 32 * MIB);
}

static void dynamic_vertices_are_in_the_aperture_if_they_fit(void)
{
    const DWORD usage = D3DUSAGE_DYNAMIC | D3DUSAGE_WRITEONLY;
    draw_from(new_mesh(MIB / 4, usage, D3DPOOL_DEFAULT, 0xff0000));
    PIXEL(MIDDLE, MIDDLE, 0xff0000);
    CHECK(panel->vertex_heap == HEAP_APERTURE);
    draw_from(new_mesh(APERTURE_SIZE, usage, D3DPOOL_DEFAULT, 0x00ff00));
    PIXEL(MIDDLE, MIDDLE, 0x00ff00);
    CHECK(panel->vertex_heap == HEAP_SYSTEM);
}

static HRESULT create_large_buffer(IDirect3DVertexBuffer9 **buffer)
{
    return IDirect3DDevice9_CreateVertexBuffer(device, 64 * MIB, 0, 0, D3DPOOL_DEFAULT, buffer,
                                               NULL);
}

static void a_lack_of_memory_is_an_error_that_passes(void)
{
    IDirect3DVertexBuffer9 *buffers[8];
    HRESULT status = D3D_OK;
    size_t count = 0;
    while (count < COUNT_OF(buffers) && SUCCEEDED(status = create_large_buffer(&buffers[count])))
        count++;
    for (size_t i = 0; i < count; i++)
        IDirect3DVertexBuffer9_Release(buffers[i]);
    GIVES(D3DERR_OUTOFVIDEOMEMORY, status);
    TRY(create_large_buffer(buffers));
    keep(buffers[0]);
    draw_quad(0.5F, 0x00ff00);
    PIXEL(MIDDLE, MIDDLE, 0x00ff00);
}

static void check_small_locks(DWORD usage, D3DPOOL pool)
{
    IDirect3DVertexBuffer9 *buffer = new_mesh(8 * MIB, usage, pool, 0);
    /* The first of them may move the buffer. */
    for (int i = 0; i < 2; i++) {
        draw_from(buffer);
        paint(buffer, 0, 0);
    }
    draw_from(buffer);
    clear(0);
    PIXEL(MIDDLE, MIDDLE, 0);

    panel->copied = 0;
    panel->is_stalled = true;
    for (int i = 0; i < 8; i++) {
        paint(buffer, 0, 0x10);
        draw_from(buffer);
    }
    panel->is_stalled = false;
    PIXEL(MIDDLE, MIDDLE, 0x80);
    CHECK(panel->copied == 8 * sizeof(struct vertex[4]));
}

static void a_small_lock_of_a_busy_buffer_copies_only_itself(void)
{
    mend_afterwards();
    RENDER(ALPHABLENDENABLE, TRUE);
    RENDER(DESTBLEND, D3DBLEND_ONE);
    check_small_locks(D3DUSAGE_WRITEONLY, D3DPOOL_DEFAULT);
    check_small_locks(D3DUSAGE_WRITEONLY | D3DUSAGE_DYNAMIC, D3DPOOL_DEFAULT);
    check_small_locks(0, D3DPOOL_MANAGED);
}

static void first_uploads_and_discards_end_no_pass(void)
{
    IDirect3DVertexBuffer9 *stream = new_mesh(MIB, D3DUSAGE_DYNAMIC, D3DPOOL_DEFAULT, 0);
    PIXEL(MIDDLE, MIDDLE, 0);
    panel->passes = 0;
    for (D3DCOLOR color = 0x20; color <= 0x80; color += 0x20) {
        use_texture(0, D3DFMT_X8R8G8B8, 1, 1, 4, &color);
        draw_from(new_mesh(MIB / 4, 0, D3DPOOL_MANAGED, 0xffffff));
        paint(stream, D3DLOCK_DISCARD, 0xffffff);
        draw_from(stream);
    }
    PIXEL(MIDDLE, MIDDLE, 0x80);
    CHECK(panel->passes == 1);
}

static void polling_never_waits_for_the_device(void)
{
    IDirect3DQuery9 *query;
    DWORD samples;
    CALL(CreateQuery, D3DQUERYTYPE_OCCLUSION, &query);
    keep(query);
    mend_afterwards();
    panel->is_stalled = true;
    /* More batches than can be in flight. */
    for (int i = 0; i < 100; i++) {
        TRY(IDirect3DQuery9_Issue(query, D3DISSUE_BEGIN));
        draw_quad(0.5F, 0);
        TRY(IDirect3DQuery9_Issue(query, D3DISSUE_END));
        for (int poll = 0; poll < 10; poll++)
            GIVES(S_FALSE, IDirect3DQuery9_GetData(query, &samples, 4, D3DGETDATA_FLUSH));
    }
    panel->is_stalled = false;
    while (IDirect3DQuery9_GetData(query, &samples, 4, 0) == S_FALSE)
        Sleep(1);
    CHECK(samples == EDGE * EDGE);
}

static void a_stale_swapchain_is_made_again(void)
{
    check_shown(MIDDLE, MIDDLE, 0xff0000, 0xff0000);
    panel->swapchains = 0;
    panel->is_stale_at_acquire = true;
    check_shown(MIDDLE, MIDDLE, 0x00ff00, 0x00ff00);
    PIXEL(MIDDLE, MIDDLE, 0x00ff00);
    panel->is_stale_at_present = true;
    check_shown(MIDDLE, MIDDLE, 0x0000ff, 0x0000ff);
    check_shown(MIDDLE, MIDDLE, 0xffffff, 0xffffff);
    CHECK(panel->swapchains == 2);
}

static void a_lost_device_gives_errors_and_can_be_replaced(void)
{
    IDirect3DQuery9 *query;
    mend_afterwards();
    CALL(CreateQuery, D3DQUERYTYPE_EVENT, &query);
    PIXEL(MIDDLE, MIDDLE, 0);
    panel->is_lost = true;
    draw_quad(0.5F, 0xff0000);
    TRY(IDirect3DQuery9_Issue(query, D3DISSUE_END));
    HRESULT status;
    while ((status = IDirect3DQuery9_GetData(query, NULL, 0, D3DGETDATA_FLUSH)) == S_FALSE)
        Sleep(1);
    IDirect3DQuery9_Release(query);
    GIVES(D3DERR_DEVICELOST, status);
    GIVES(D3DERR_DEVICELOST, IDirect3DDevice9_Present(device, NULL, NULL, NULL, NULL));
    GIVES(D3DERR_DRIVERINTERNALERROR, IDirect3DDevice9_TestCooperativeLevel(device));
    draw_quad(0.5F, 0xff0000);

    panel->is_lost = false;
    restart();
    draw_quad(0.5F, 0x00ff00);
    PIXEL(MIDDLE, MIDDLE, 0x00ff00);
}

/* Three pairs of shaders, and with each, two ways to blend. */
static void play(void)
{
    for (DWORD operation = D3DTOP_SELECTARG1; operation <= D3DTOP_MODULATE; operation++) {
        STAGE(0, COLOROP, operation);
        STAGE(0, COLORARG1, D3DTA_TFACTOR);
        for (DWORD blends = FALSE; blends <= TRUE; blends++) {
            RENDER(ALPHABLENDENABLE, blends);
            draw_quad(0.5F, 0x00ff00);
        }
    }
    PIXEL(MIDDLE, MIDDLE, 0x00ff00);
    CALL(Present, NULL, NULL, NULL, NULL);
}

#define CACHE "card-test.cache"
#define HISTORY CACHE ".pipelines"

static ULONG WINAPI remove_files(IUnknown *remover)
{
    (void)remover;
    return !DeleteFileA(CACHE) || !DeleteFileA(HISTORY);
}

static void cut_history(LONG bytes)
{
    HANDLE file = CreateFileA(HISTORY, GENERIC_WRITE, 0, NULL, OPEN_EXISTING, 0, NULL);
    SetFilePointer(file, -bytes, NULL, FILE_END);
    CHECK(SetEndOfFile(file) && CloseHandle(file));
}

static void restart_with_cache(const char *path)
{
    SetEnvironmentVariableA("DXSPV_D3D9_CACHE", path);
    restart();
}

static void a_second_start_builds_no_pipeline_for_a_draw(void)
{
    static IUnknownVtbl methods = {.Release = remove_files};
    static IUnknown remover = {&methods};
    mend_afterwards();
    keep(&remover);
    restart_with_cache(CACHE);
    play();
    CHECK(panel->pipelines == 6 && panel->loaded_cache_size == 0 && panel->chores == 0);

    restart_with_cache(CACHE);
    await_count(&panel->pipelines, 6);
    play();
    CHECK(panel->pipelines == 6 && panel->urgent_pipelines == 0 && panel->loaded_cache_size > 0);

    /* A game that died as the last was written has lost only that. */
    restart_with_cache("off");
    cut_history(1);
    restart_with_cache(CACHE);
    await_count(&panel->pipelines, 5);
    Sleep(100);
    CHECK(panel->pipelines == 5);
    play();
    restart_with_cache(CACHE);
    await_count(&panel->pipelines, 6);
    restart_with_cache("off");
}

static void draws_link_libraries_and_whole_pipelines_follow(void)
{
    mend_afterwards();
    panel->has_libraries = true;
    restart_with_cache("off");
    play();
    /* No part is built twice: 2 of inputs and of outputs, and at most 3 of each shader. */
    CHECK(panel->libraries > 0 && panel->libraries <= 10 && panel->chores == 0);
    await_count(&panel->pipelines, 6);
    play();
}

static void a_bare_card_offers_only_what_it_has(void)
{
    static const D3DVERTEXELEMENT9 elements[] = {
        {0, 0, D3DDECLTYPE_FLOAT3, 0, D3DDECLUSAGE_POSITION, 0},
        {0, 24, D3DDECLTYPE_UBYTE4, 0, D3DDECLUSAGE_TEXCOORD, 0},
        D3DDECL_END()};
    IDirect3DVertexDeclaration9 *declaration;
    IDirect3D9 *direct3d;
    D3DCAPS9 caps;
    struct vertex quad[4];
    mend_afterwards();
    panel->is_bare = true;
    restart();
    CALL(GetDirect3D, &direct3d);
    keep(direct3d);
    CALL(GetDeviceCaps, &caps);
    CHECK(!(caps.DeclTypes & D3DDTCAPS_UBYTE4) && (caps.DeclTypes & D3DDTCAPS_UBYTE4N));
    GIVES(D3DERR_NOTAVAILABLE,
          IDirect3D9_CheckDeviceFormat(direct3d, 0, D3DDEVTYPE_HAL, D3DFMT_X8R8G8B8,
                                       D3DUSAGE_QUERY_SRGBREAD, D3DRTYPE_TEXTURE, D3DFMT_L8));

    /* A program that asks anyway gets linear texels, and coordinates of zero. */
    use_texture(0, D3DFMT_L8, 2, 1, 2, (BYTE[]){0x80, 0xff});
    SAMPLER(0, SRGBTEXTURE, TRUE);
    SAMPLER(0, ADDRESSU, D3DTADDRESS_MIRRORONCE);
    CALL(CreateVertexDeclaration, elements, &declaration);
    CALL(SetVertexDeclaration, keep(declaration));
    make_quad(quad, 0.5F, 0xffffffff);
    CALL(DrawPrimitiveUP, D3DPT_TRIANGLESTRIP, 2, quad, sizeof(*quad));
    PIXEL(MIDDLE, MIDDLE, 0x808080);
}

const struct test card_tests[] = {
    TEST(meshes_are_in_video_memory_until_it_is_full),
    TEST(dynamic_vertices_are_in_the_aperture_if_they_fit),
    TEST(a_lack_of_memory_is_an_error_that_passes),
    TEST(a_small_lock_of_a_busy_buffer_copies_only_itself),
    TEST(first_uploads_and_discards_end_no_pass),
    TEST(polling_never_waits_for_the_device),
    TEST(a_stale_swapchain_is_made_again),
    TEST(a_lost_device_gives_errors_and_can_be_replaced),
    TEST(a_second_start_builds_no_pipeline_for_a_draw),
    TEST(draws_link_libraries_and_whole_pipelines_follow),
    TEST(a_bare_card_offers_only_what_it_has),
    {0},
};
