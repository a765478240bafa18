/* The states that Direct3D 9 dropped or moved, and state blocks. */
#include "fixture.h"

static DWORD render_state(D3DRENDERSTATETYPE name)
{
    DWORD value;
    CALL(GetRenderState, name, &value);
    return value;
}

static void a_higher_z_bias_is_in_front(void)
{
    RENDER(ZFUNC, D3DCMP_LESS);
    draw_quad(0.5F, 0xff0000);
    RENDER(ZBIAS, 2);
    draw_quad(0.5F, 0x00ff00);
    RENDER(ZBIAS, 1);
    draw_quad(0.5F, 0x0000ff);
    PIXEL(MIDDLE, MIDDLE, 0x00ff00);
    RENDER(ZBIAS, 16);
    draw_quad(0.501F, 0x0000ff);
    PIXEL(MIDDLE, MIDDLE, 0x00ff00);
    CHECK(render_state(D3DRS_ZBIAS) == 16);
}

static void stages_hold_the_sampling_states(void)
{
    IDirect3DTexture8 *texture;
    D3DLOCKED_RECT locked;
    struct vertex quad[4];
    DWORD value;
    CALL(CreateTexture, 2, 1, 1, 0, D3DFMT_A8R8G8B8, D3DPOOL_MANAGED, &texture);
    CALL(SetTexture, 0, keep(texture));
    TRY(IDirect3DTexture8_LockRect(texture, 0, &locked, NULL, 0));
    memcpy(locked.pBits, (D3DCOLOR[]){0xff0000, 0x0000ff}, 8);
    TRY(IDirect3DTexture8_UnlockRect(texture, 0));
    make_quad(quad, 0.5F, 0xffffff);
    quad[1].coordinates[0] = quad[3].coordinates[0] = 2;
    draw_strip(quad);
    PIXEL(40, MIDDLE, 0xff0000);

    STAGE(0, ADDRESSU, D3DTADDRESS_BORDER);
    STAGE(0, BORDERCOLOR, 0xffffffff);
    STAGE(0, MAGFILTER, D3DTEXF_LINEAR);
    draw_strip(quad);
    PIXEL(56, MIDDLE, 0xffffff);
    PIXEL(16, MIDDLE, 0x800080);
    CALL(GetTextureStageState, 0, D3DTSS_ADDRESSU, &value);
    CHECK(value == D3DTADDRESS_BORDER);
}

static IDirect3DIndexBuffer8 *use_two_quads(void)
{
    IDirect3DVertexBuffer8 *vertices;
    IDirect3DIndexBuffer8 *indices;
    BYTE *memory;
    CALL(CreateVertexBuffer, 8 * sizeof(struct vertex), 0, QUAD_FVF, D3DPOOL_MANAGED, &vertices);
    CALL(SetStreamSource, 0, keep(vertices), sizeof(struct vertex));
    TRY(IDirect3DVertexBuffer8_Lock(vertices, 0, 0, &memory, 0));
    make_quad((struct vertex *)memory, 0.5F, 0xff0000);
    make_quad((struct vertex *)memory + 4, 0.5F, 0x00ff00);
    TRY(IDirect3DVertexBuffer8_Unlock(vertices));
    CALL(CreateIndexBuffer, 8, 0, D3DFMT_INDEX16, D3DPOOL_MANAGED, &indices);
    TRY(IDirect3DIndexBuffer8_Lock(indices, 0, 0, &memory, 0));
    memcpy(memory, (WORD[]){0, 1, 2, 3}, 8);
    TRY(IDirect3DIndexBuffer8_Unlock(indices));
    return keep(indices);
}

static void the_base_vertex_comes_with_the_indices(void)
{
    IDirect3DIndexBuffer8 *indices = use_two_quads(), *found;
    DWORD block;
    UINT base;
    CALL(SetIndices, indices, 0);
    TRY(IDirect3DDevice8_BeginStateBlock(device));
    CALL(SetIndices, indices, 4);
    CALL(EndStateBlock, &block);
    CALL(DrawIndexedPrimitive, D3DPT_TRIANGLESTRIP, 0, 4, 0, 2);
    PIXEL(MIDDLE, MIDDLE, 0xff0000);
    CALL(ApplyStateBlock, block);
    CALL(DrawIndexedPrimitive, D3DPT_TRIANGLESTRIP, 0, 4, 0, 2);
    PIXEL(MIDDLE, MIDDLE, 0x00ff00);
    CALL(GetIndices, &found, &base);
    CHECK(keep(found) == indices && base == 4);
}

static void blocks_hold_handles_and_old_states(void)
{
    DWORD shader = use_shader("ps_1_1\n mov r0, 1-v0"), pixel_block, vertex_block, handle;
    RENDER(ZBIAS, 5);
    CALL(CreateStateBlock, D3DSBT_PIXELSTATE, &pixel_block);
    CALL(CreateStateBlock, D3DSBT_VERTEXSTATE, &vertex_block);
    RENDER(ZBIAS, 6);
    RENDER(PATCHSEGMENTS, float_bits(2));
    CALL(SetPixelShader, 0);
    use_shader("vs_1_1\n mov oPos, v0");

    CALL(ApplyStateBlock, vertex_block);
    CALL(GetVertexShader, &handle);
    CHECK(handle == QUAD_FVF);
    CHECK(render_state(D3DRS_ZBIAS) == 6 && render_state(D3DRS_PATCHSEGMENTS) == float_bits(1));
    CALL(ApplyStateBlock, pixel_block);
    CALL(GetPixelShader, &handle);
    CHECK(handle == shader && render_state(D3DRS_ZBIAS) == 5);
    draw_quad(0.5F, 0xff0000);
    PIXEL(MIDDLE, MIDDLE, 0x00ffff);

    RENDER(ZBIAS, 7);
    CALL(CaptureStateBlock, pixel_block);
    RENDER(ZBIAS, 0);
    CALL(ApplyStateBlock, pixel_block);
    CHECK(render_state(D3DRS_ZBIAS) == 7);
    CALL(DeleteStateBlock, pixel_block);
    REFUSES(ApplyStateBlock, pixel_block);
    REFUSES(DeleteStateBlock, pixel_block);
    REFUSES(CaptureStateBlock, 0xffffffff);
}

static void empty_draws_succeed(void)
{
    static const WORD indices[] = {0, 1, 2, 3};
    struct vertex quad[4];
    make_quad(quad, 0.5F, 0xff0000);
    CALL(DrawIndexedPrimitive, D3DPT_TRIANGLESTRIP, 0, 4, 0, 2);
    CALL(DrawIndexedPrimitiveUP, D3DPT_TRIANGLESTRIP, 0, 4, 2, indices, D3DFMT_INDEX16, quad, 0);
    CALL(DrawPrimitiveUP, D3DPT_TRIANGLESTRIP, 2, quad, 0);
    PIXEL(MIDDLE, MIDDLE, 0);
}

const struct test state_tests[] = {
    TEST(empty_draws_succeed),
    TEST(a_higher_z_bias_is_in_front),
    TEST(stages_hold_the_sampling_states),
    TEST(the_base_vertex_comes_with_the_indices),
    TEST(blocks_hold_handles_and_old_states),
    {0},
};
