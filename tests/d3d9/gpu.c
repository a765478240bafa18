/* What a GPU needs done in the right order: locks of busy buffers, images that change their use,
 * borders and depth bias. Synchronization validation judges these as much as their pixels do. */
#include "fixture.h"

#define FOURCC_INTZ ((D3DFORMAT)MAKEFOURCC('I', 'N', 'T', 'Z'))

static void add_colors(void)
{
    RENDER(ALPHABLENDENABLE, TRUE);
    RENDER(DESTBLEND, D3DBLEND_ONE);
}

static void write_quad(IDirect3DVertexBuffer9 *buffer, UINT index, DWORD flags, D3DCOLOR color)
{
    const UINT size = sizeof(struct vertex[4]);
    void *memory;
    TRY(IDirect3DVertexBuffer9_Lock(buffer, index * size, size, &memory, flags));
    make_quad(memory, 0.5F, color);
    TRY(IDirect3DVertexBuffer9_Unlock(buffer));
}

static void draw_from(IDirect3DVertexBuffer9 *buffer, UINT index)
{
    CALL(SetFVF, QUAD_FVF);
    CALL(SetStreamSource, 0, buffer, 0, sizeof(struct vertex));
    CALL(DrawPrimitive, D3DPT_TRIANGLESTRIP, 4 * index, 2);
}

/* Against a model of the buffer, as it moves between kinds of memory. */
static void lock_at_random(D3DPOOL pool, DWORD usage, UINT size)
{
    static const DWORD flags[] = {0, D3DLOCK_DISCARD, D3DLOCK_NOOVERWRITE, D3DLOCK_NOOVERWRITE};
    D3DCOLOR held[16] = {0}, sum = 0;
    uint32_t written = 0, busy = 0, random = size + usage;
    IDirect3DVertexBuffer9 *buffer;
    CALL(CreateVertexBuffer, size, usage, 0, pool, &buffer, NULL);
    keep(buffer);
    clear(0);
    for (int step = 0; step < 80; step++) {
        random = random * 1664525 + 1013904223;
        UINT index = random >> 28, other = random >> 24 & 15;
        /* The later steps all make a promise. */
        DWORD flag = usage & D3DUSAGE_DYNAMIC ? flags[(random >> 22 & 3) | (step > 50)] : 0;
        if (flag == D3DLOCK_NOOVERWRITE && (busy >> index & 1))
            flag = D3DLOCK_DISCARD;
        if (flag == D3DLOCK_DISCARD)
            written = busy = 0;
        held[index] = 3U << 8 * ((random >> 16) % 3);
        write_quad(buffer, index, flag, held[index]);
        written |= 1U << index;
        index = written >> other & 1 ? other : index;
        draw_from(buffer, index);
        busy |= 1U << index;
        sum += held[index];
        if (step % 27 == 26)
            PIXEL(1, 1, sum);
    }
    PIXEL(1, 1, sum);
}

static void each_draw_sees_the_locks_before_it(void)
{
    CALL(SetViewport, (&(D3DVIEWPORT9){0, 0, 2, 2, 0, 1}));
    add_colors();
    for (UINT size = 4 << 10; size <= 256 << 10; size *= 64) {
        lock_at_random(D3DPOOL_DEFAULT, 0, size);
        lock_at_random(D3DPOOL_DEFAULT, D3DUSAGE_WRITEONLY, size);
        lock_at_random(D3DPOOL_DEFAULT, D3DUSAGE_DYNAMIC, size);
        lock_at_random(D3DPOOL_DEFAULT, D3DUSAGE_DYNAMIC | D3DUSAGE_WRITEONLY, size);
        lock_at_random(D3DPOOL_MANAGED, D3DUSAGE_WRITEONLY, size);
        lock_at_random(D3DPOOL_SYSTEMMEM, 0, size);
    }
}

static void write_strip(IDirect3DIndexBuffer9 *buffer, WORD first, DWORD flags)
{
    WORD *indices;
    TRY(IDirect3DIndexBuffer9_Lock(buffer, 0, 0, (void **)&indices, flags));
    for (WORD i = 0; i < 4; i++)
        indices[i] = (WORD)(first + i);
    TRY(IDirect3DIndexBuffer9_Unlock(buffer));
}

static void draw_indexed(void)
{
    CALL(DrawIndexedPrimitive, D3DPT_TRIANGLESTRIP, 0, 0, 12, 0, 2);
}

/* Nothing is set again that the program need not set. */
static void check_indices(D3DPOOL pool, DWORD usage)
{
    struct vertex quads[3][4];
    IDirect3DIndexBuffer9 *indices;
    for (int i = 0; i < 3; i++)
        make_quad(quads[i], 0.5F, 0x10U << 8 * i);
    IDirect3DVertexBuffer9 *vertices = new_vertices(quads, sizeof(quads), 0);
    CALL(CreateIndexBuffer, sizeof(WORD[4]), usage, D3DFMT_INDEX16, pool, &indices, NULL);
    write_strip(keep(indices), 0, 0);
    clear(0);
    CALL(SetIndices, indices);
    draw_from(vertices, 0);
    draw_indexed();
    write_strip(indices, 4, usage ? D3DLOCK_DISCARD : 0);
    CALL(DrawPrimitive, D3DPT_TRIANGLESTRIP, 0, 2);
    draw_indexed();
    CALL(SetStreamSource, 0, vertices, sizeof(*quads), sizeof(**quads));
    draw_indexed();
    CALL(DrawIndexedPrimitiveUP, D3DPT_TRIANGLESTRIP, 0, 4, 2, ((WORD[]){0, 1, 2, 3}),
         D3DFMT_INDEX16, quads[2], sizeof(**quads));
    CALL(SetIndices, indices);
    CALL(SetStreamSource, 0, vertices, 0, sizeof(**quads));
    draw_indexed();
    PIXEL(MIDDLE, MIDDLE, 0x202030);
}

static void each_draw_sees_the_indices_and_streams_before_it(void)
{
    add_colors();
    check_indices(D3DPOOL_MANAGED, 0);
    check_indices(D3DPOOL_DEFAULT, D3DUSAGE_DYNAMIC);
    check_indices(D3DPOOL_SYSTEMMEM, 0);
}

static void a_state_block_moves_a_stream_back(void)
{
    struct vertex quads[2][4];
    IDirect3DStateBlock9 *block;
    make_quad(quads[0], 0.5F, 0xff);
    make_quad(quads[1], 0.5F, 0xff00);
    IDirect3DVertexBuffer9 *vertices = new_vertices(quads, sizeof(quads), 0);
    draw_from(vertices, 0);
    CALL(CreateStateBlock, D3DSBT_ALL, &block);
    keep(block);
    CALL(SetStreamSource, 0, vertices, sizeof(*quads), sizeof(**quads));
    CALL(DrawPrimitive, D3DPT_TRIANGLESTRIP, 0, 2);
    TRY(IDirect3DStateBlock9_Apply(block));
    CALL(DrawPrimitive, D3DPT_TRIANGLESTRIP, 0, 2);
    PIXEL(MIDDLE, MIDDLE, 0xff);
}

/* Gives how often it saw constants that no one call had set. */
static DWORD WINAPI write_constants(void *argument)
{
    DWORD torn = 0;
    for (int i = 0; i < 20000; i++) {
        int32_t given[16][4], seen[16][4];
        memset(given, argument ? i : ~i, sizeof(given));
        IDirect3DDevice9_SetVertexShaderConstantI(device, 0, given[0], 16);
        IDirect3DDevice9_GetVertexShaderConstantI(device, 0, seen[0], 16);
        torn += seen[0][0] != seen[15][3];
    }
    return torn;
}

/* Games do so without D3DCREATE_MULTITHREADED too. A readback holds the lock while it waits. */
static void threads_share_a_device(void)
{
    HANDLE threads[] = {CreateThread(NULL, 0, write_constants, NULL, 0, NULL),
                        CreateThread(NULL, 0, write_constants, &device, 0, NULL)};
    D3DCOLOR color = 0, seen = 0;
    while (WaitForMultipleObjects(2, threads, TRUE, 1) == WAIT_TIMEOUT && seen == color) {
        draw_quad(0.5F, ++color);
        read_texel(back_buffer(), 0, 0, &seen, sizeof(seen));
        release_kept();
    }
    CHECK(WaitForMultipleObjects(2, threads, TRUE, INFINITE) == WAIT_OBJECT_0 && seen == color);
    for (int i = 0; i < 2; i++) {
        DWORD torn;
        CHECK(GetExitCodeThread(threads[i], &torn) && CloseHandle(threads[i]) && torn == 0);
    }
}

static IDirect3DSurface9 *use_surface_texture(DWORD usage, D3DFORMAT format)
{
    IDirect3DTexture9 *texture;
    IDirect3DSurface9 *surface;
    CALL(CreateTexture, EDGE, EDGE, 1, usage, format, D3DPOOL_DEFAULT, &texture, NULL);
    CALL(SetTexture, 0, keep(texture));
    TRY(IDirect3DTexture9_GetSurfaceLevel(texture, 0, &surface));
    return keep(surface);
}

static const char show_texture[] = "ps_2_0\n dcl t0\n dcl_2d s0\n texld r0, t0, s0\n mov oC0, r0";

static void a_draw_samples_its_own_depth_buffer(void)
{
    CALL(SetDepthStencilSurface, use_surface_texture(D3DUSAGE_DEPTHSTENCIL, FOURCC_INTZ));
    use_shader("ps_2_0\n mov oC0, c0");
    clear(0);
    draw_quad(0.75F, 0);
    use_shader(show_texture);
    add_colors();

    /* Only the stencil is written, and the second draw fails its test. */
    RENDER(ZWRITEENABLE, FALSE);
    RENDER(STENCILENABLE, TRUE);
    RENDER(STENCILFUNC, D3DCMP_EQUAL);
    RENDER(STENCILPASS, D3DSTENCILOP_INCR);
    draw_quad(0.25F, 0);
    draw_quad(0.25F, 0);
    PIXEL(MIDDLE, MIDDLE, 0xbfbfbf);

    /* Each of these sees the depth before it: 0.5, and then 0.25. */
    RENDER(STENCILENABLE, FALSE);
    RENDER(ZWRITEENABLE, TRUE);
    CALL(Clear, 0, NULL, D3DCLEAR_TARGET | D3DCLEAR_ZBUFFER, 0, 0.5F, 0);
    draw_quad(0.25F, 0);
    draw_quad(0.125F, 0);
    PIXEL(MIDDLE, MIDDLE, 0xbfbfbf);
}

static void multisampled_depth_is_resolved_into_a_texture(void)
{
    IDirect3DSurface9 *depth;
    use_surface_texture(D3DUSAGE_DEPTHSTENCIL, FOURCC_INTZ);
    CALL(CreateDepthStencilSurface, EDGE, EDGE, D3DFMT_D24S8, D3DMULTISAMPLE_4_SAMPLES, 0, FALSE,
         &depth, NULL);
    CALL(SetRenderTarget, 0, new_target(D3DFMT_A8R8G8B8, D3DMULTISAMPLE_4_SAMPLES));
    CALL(SetDepthStencilSurface, keep(depth));
    use_shader("ps_2_0\n mov oC0, c0");
    clear(0);
    draw_quad(0.25F, 0);
    RENDER(POINTSIZE, 0x7fa05000);
    CALL(SetRenderTarget, 0, back_buffer());
    CALL(SetDepthStencilSurface, NULL);
    use_shader(show_texture);
    draw_quad(0.5F, 0);
    PIXEL(MIDDLE, MIDDLE, 0x404040);
}

static void an_image_changes_its_use_within_a_frame(void)
{
    IDirect3DSurface9 *surface = use_surface_texture(D3DUSAGE_RENDERTARGET, D3DFMT_A8R8G8B8);
    IDirect3DSurface9 *other = new_target(D3DFMT_A8R8G8B8, D3DMULTISAMPLE_NONE), *pixels;
    D3DLOCKED_RECT locked;
    CALL(CreateOffscreenPlainSurface, 1, 1, D3DFMT_A8R8G8B8, D3DPOOL_SYSTEMMEM, &pixels, NULL);
    keep(pixels);
    TRY(IDirect3DSurface9_LockRect(pixels, &locked, NULL, 0));
    *(D3DCOLOR *)locked.pBits = 0x000040;
    TRY(IDirect3DSurface9_UnlockRect(pixels));
    add_colors();

    CALL(ColorFill, surface, NULL, 0x100000);
    draw_quad(0.5F, 0xffffff);
    CALL(ColorFill, other, NULL, 0x002000);
    CALL(StretchRect, other, NULL, surface, NULL, D3DTEXF_NONE);
    draw_quad(0.5F, 0xffffff);
    CALL(UpdateSurface, pixels, NULL, surface, NULL);
    draw_quad(0.5F, 0xffffff);
    CALL(StretchRect, back_buffer(), NULL, surface, NULL, D3DTEXF_NONE);
    draw_quad(0.5F, 0xffffff);
    PIXEL(0, 0, 0x204080);
    PIXEL(MIDDLE, MIDDLE, 0x208000);
}

static void draw_border(D3DCOLOR border)
{
    struct vertex quad[4];
    make_quad(quad, 0.5F, 0xffffffff);
    for (int i = 0; i < 4; i++)
        quad[i].coordinates[0] = -2;
    SAMPLER(0, ADDRESSU, D3DTADDRESS_BORDER);
    SAMPLER(0, BORDERCOLOR, border);
    draw_strip(quad);
}

static void a_border_has_its_color_in_each_channel_order(void)
{
    static const D3DFORMAT formats[] = {D3DFMT_A8R8G8B8, D3DFMT_A8B8G8R8, D3DFMT_A4R4G4B4,
                                        D3DFMT_X4R4G4B4, D3DFMT_X8R8G8B8};
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        use_texture(0, formats[i], 1, 1, 2, &(WORD){0});
        use_shader(show_texture);
        draw_border(0x44cc8822);
        PIXEL(MIDDLE, MIDDLE, 0xcc8822);
        use_shader("ps_2_0\n dcl t0\n dcl_2d s0\n texld r0, t0, s0\n mov oC0, r0.w");
        draw_border(0x44cc8822);
        if (i < 3)
            PIXEL(MIDDLE, MIDDLE, 0x444444);
    }
}

/* More of each than the least device can hold at once. */
static void animated_sampler_states_never_run_out(void)
{
    CALL(SetViewport, (&(D3DVIEWPORT9){0, 0, 2, 2, 0, 1}));
    use_texture(0, D3DFMT_A8R8G8B8, 1, 1, 4, &(D3DCOLOR){0x00ff00});
    SAMPLER(0, MIPFILTER, D3DTEXF_POINT);
    for (int i = 0; i < 4100; i++) {
        SAMPLER(0, MIPMAPLODBIAS, float_bits((float)i / 4096));
        draw_quad(0.5F, 0xffffff);
    }
    PIXEL(1, 1, 0x00ff00);
    for (DWORD i = 1; i <= 0x40; i++)
        draw_border(i);
    PIXEL(1, 1, 0x000040);
}

/* Unbiased quads bracket the depth that a biased one wrote, within 2% of the bias. */
static void check_bias(float z, float bias)
{
    const float margin = 0.02F * (bias < 0 ? -bias : bias);
    clear(0);
    RENDER(ZWRITEENABLE, TRUE);
    RENDER(DEPTHBIAS, float_bits(bias));
    draw_quad(z, 0);
    RENDER(ZWRITEENABLE, FALSE);
    RENDER(DEPTHBIAS, 0);
    draw_quad(z + bias - margin, 0x00ff00);
    draw_quad(z + bias + margin, 0xff0000);
    PIXEL(MIDDLE, MIDDLE, 0x00ff00);
}

static void depth_bias_is_a_depth_in_each_format(void)
{
    static const D3DFORMAT formats[] = {D3DFMT_D16, D3DFMT_D24S8, D3DFMT_D24X8, D3DFMT_D24FS8};
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        IDirect3DSurface9 *depth;
        CALL(CreateDepthStencilSurface, EDGE, EDGE, formats[i], D3DMULTISAMPLE_NONE, 0, FALSE,
             &depth, NULL);
        CALL(SetDepthStencilSurface, keep(depth));
        check_bias(0.75F, 0.01F);
        check_bias(0.75F, -0.01F);
        check_bias(0.1F, 0.01F);
        check_bias(0.1F, -0.01F);
    }
}

const struct test gpu_tests[] = {
    TEST(each_draw_sees_the_locks_before_it),
    TEST(each_draw_sees_the_indices_and_streams_before_it),
    TEST(a_state_block_moves_a_stream_back),
    TEST(threads_share_a_device),
    TEST(a_draw_samples_its_own_depth_buffer),
    TEST(multisampled_depth_is_resolved_into_a_texture),
    TEST(an_image_changes_its_use_within_a_frame),
    TEST(a_border_has_its_color_in_each_channel_order),
    TEST(animated_sampler_states_never_run_out),
    TEST(depth_bias_is_a_depth_in_each_format),
    {0},
};
