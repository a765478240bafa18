/* Draw calls, state blocks, queries, and the device's life. */
#include "fixture.h"

static IDirect3DIndexBuffer9 *use_indices(const WORD *indices, UINT size)
{
    IDirect3DIndexBuffer9 *buffer;
    void *memory;
    CALL(CreateIndexBuffer, size, 0, D3DFMT_INDEX16, D3DPOOL_MANAGED, &buffer, NULL);
    CALL(SetIndices, keep(buffer));
    TRY(IDirect3DIndexBuffer9_Lock(buffer, 0, 0, &memory, 0));
    memcpy(memory, indices, size);
    TRY(IDirect3DIndexBuffer9_Unlock(buffer));
    return buffer;
}

static void indexed_draws_find_their_vertices(void)
{
    struct vertex vertices[8];
    make_quad(vertices, 0.5F, 0xff0000);
    make_quad(vertices + 4, 0.5F, 0x00ff00);
    CALL(SetFVF, QUAD_FVF);
    CALL(SetStreamSource, 0, new_vertices(vertices, sizeof(vertices), 0), 0, sizeof(*vertices));
    use_indices((WORD[]){9, 0, 1, 3, 2}, 10);
    CALL(DrawIndexedPrimitive, D3DPT_TRIANGLEFAN, 4, 0, 4, 1, 2);
    PIXEL(4, 56, 0x00ff00);

    clear(0);
    CALL(DrawIndexedPrimitiveUP, D3DPT_TRIANGLELIST, 4, 3, 1, ((DWORD[]){4, 5, 6}), D3DFMT_INDEX32,
         vertices, sizeof(*vertices));
    PIXEL(8, 8, 0x00ff00);
    PIXEL(56, 56, 0);
    IDirect3DIndexBuffer9 *left;
    CALL(GetIndices, &left);
    CHECK(!left);
}

static void instances_advance_at_their_rates(void)
{
    static const D3DVERTEXELEMENT9 elements[] = {
        {0, 0, D3DDECLTYPE_FLOAT3, 0, D3DDECLUSAGE_POSITION, 0},
        {1, 0, D3DDECLTYPE_FLOAT1, 0, D3DDECLUSAGE_TEXCOORD, 0},
        {2, 0, D3DDECLTYPE_D3DCOLOR, 0, D3DDECLUSAGE_COLOR, 0},
        D3DDECL_END()};
    IDirect3DVertexDeclaration9 *declaration;
    struct vertex quad[4];
    make_quad(quad, 0.5F, 0);
    CALL(CreateVertexDeclaration, elements, &declaration);
    CALL(SetVertexDeclaration, keep(declaration));
    use_shader("vs_3_0\n def c0, 0.2, 0, 0, 0\n dcl_position v0\n dcl_texcoord v1\n dcl_color v2\n"
               "dcl_position o0\n dcl_color o1\n mov o0.yzw, v0\n mov r0, v1\n mad o0.x, v0.x, "
               "c0.x, r0.x\n mov o1, v2");
    use_shader("ps_3_0\n dcl_color v0\n mov oC0, v0");
    use_indices((WORD[]){0, 1, 2, 3}, 8);
    CALL(SetStreamSource, 0, new_vertices(quad, sizeof(quad), 0), 0, sizeof(*quad));
    CALL(SetStreamSource, 1, new_vertices((float[]){-0.75F, -0.25F, 0.25F, 0.75F}, 16, 0), 0, 4);
    CALL(SetStreamSource, 2, new_vertices((D3DCOLOR[]){0, 0xff0000, 0x0000ff}, 12, 0), 4, 4);
    CALL(SetStreamSourceFreq, 0, D3DSTREAMSOURCE_INDEXEDDATA | 3);
    CALL(SetStreamSourceFreq, 1, D3DSTREAMSOURCE_INSTANCEDATA | 1U);
    CALL(SetStreamSourceFreq, 2, D3DSTREAMSOURCE_INSTANCEDATA | 2U);
    CALL(DrawIndexedPrimitive, D3DPT_TRIANGLESTRIP, 0, 0, 4, 0, 2);
    PIXEL(8, MIDDLE, 0xff0000);
    PIXEL(24, MIDDLE, 0xff0000);
    PIXEL(40, MIDDLE, 0x0000ff);
    PIXEL(56, MIDDLE, 0);
}

static void processed_vertices_come_back(void)
{
    struct {
        float position[4];
        D3DCOLOR color;
        float coordinates[2];
    } * processed;
    struct vertex quad[4];
    IDirect3DVertexBuffer9 *buffer;
    make_quad(quad, 0.5F, 0);
    CALL(SetFVF, QUAD_FVF);
    CALL(SetStreamSource, 0, new_vertices(quad, sizeof(quad), 0), 0, sizeof(*quad));
    CALL(CreateVertexBuffer, 3 * sizeof(*processed), 0,
         D3DFVF_XYZRHW | D3DFVF_DIFFUSE | D3DFVF_TEX1, D3DPOOL_SYSTEMMEM, &buffer, NULL);
    keep(buffer);
    CALL(SetTransform, D3DTS_PROJECTION,
         (&(D3DMATRIX){.m = {{1}, {0, 1}, {0, 0, 1}, {0, 0, 0, 2}}}));
    CALL(SetMaterial, (&(D3DMATERIAL9){.Emissive = {0.2F, 0.4F, 0.6F, 0}}));
    RENDER(LIGHTING, TRUE);
    CALL(ProcessVertices, 1, 0, 2, buffer, NULL, 0);
    use_shader("vs_1_1\n def c0, 1, 0, 1, 1\n dcl_position v0\n mov oPos, v0\n mov oD0, c0\n mov "
               "oT0, -v0");
    CALL(ProcessVertices, 3, 2, 1, buffer, NULL, 0);
    GIVES(D3DERR_INVALIDCALL, IDirect3DDevice9_ProcessVertices(device, 0, 2, 2, buffer, NULL, 0));

    TRY(IDirect3DVertexBuffer9_Lock(buffer, 0, 0, (void **)&processed, D3DLOCK_READONLY));
    CHECK(processed[0].position[0] == 48 && processed[0].position[1] == 16);
    CHECK(processed[1].position[2] == 0.25F && processed[1].position[3] == 0.5F);
    CHECK(processed[1].color == 0x336699 && processed[1].coordinates[1] == 1);
    CHECK(processed[2].position[1] == EDGE && processed[2].color == 0xffff00ff);
    CHECK(processed[2].coordinates[0] == -1);
    TRY(IDirect3DVertexBuffer9_Unlock(buffer));
    draw_quad(0.5F, 0);
    PIXEL(MIDDLE, MIDDLE, 0xff00ff);
}

static void a_recorded_block_holds_only_what_was_set(void)
{
    IDirect3DStateBlock9 *block;
    TRY(IDirect3DDevice9_BeginStateBlock(device));
    RENDER(TEXTUREFACTOR, 0x336699);
    STAGE(0, COLORARG1, D3DTA_TFACTOR);
    CALL(EndStateBlock, &block);
    keep(block);
    draw_quad(0.5F, 0xffffff);
    PIXEL(MIDDLE, MIDDLE, 0xffffff);
    RENDER(ALPHAREF, 5);
    TRY(IDirect3DStateBlock9_Apply(block));
    draw_quad(0.5F, 0xffffff);
    PIXEL(MIDDLE, MIDDLE, 0x336699);

    RENDER(TEXTUREFACTOR, 1);
    TRY(IDirect3DStateBlock9_Capture(block));
    RENDER(TEXTUREFACTOR, 2);
    TRY(IDirect3DStateBlock9_Apply(block));
    CHECK(render_state(D3DRS_TEXTUREFACTOR) == 1 && render_state(D3DRS_ALPHAREF) == 5);
}

static void each_kind_of_block_holds_its_states(void)
{
    for (D3DSTATEBLOCKTYPE type = D3DSBT_ALL; type <= D3DSBT_VERTEXSTATE; type++) {
        IDirect3DStateBlock9 *block;
        IDirect3DBaseTexture9 *texture;
        RENDER(ALPHAREF, 1);
        RENDER(AMBIENT, 1);
        void *set = use_texture(0, D3DFMT_L8, 1, 1, 1, &(uint8_t){0});
        CALL(CreateStateBlock, type, &block);
        keep(block);
        RENDER(ALPHAREF, 0);
        RENDER(AMBIENT, 0);
        CALL(SetTexture, 0, NULL);
        TRY(IDirect3DStateBlock9_Apply(block));
        CALL(GetTexture, 0, &texture);
        CHECK((texture ? keep(texture) : NULL) == (type == D3DSBT_ALL ? set : NULL));
        CHECK(render_state(D3DRS_ALPHAREF) == (type != D3DSBT_VERTEXSTATE));
        CHECK(render_state(D3DRS_AMBIENT) == (type != D3DSBT_PIXELSTATE));
    }
}

static IDirect3DQuery9 *issue(D3DQUERYTYPE type, DWORD flags)
{
    IDirect3DQuery9 *query;
    CALL(CreateQuery, type, &query);
    TRY(IDirect3DQuery9_Issue(query, flags));
    return keep(query);
}

static DWORD answer(IDirect3DQuery9 *query)
{
    DWORD value = 0;
    HRESULT result;
    while ((result = IDirect3DQuery9_GetData(query, &value, sizeof(value), D3DGETDATA_FLUSH)) ==
           S_FALSE)
        Sleep(1);
    TRY(result);
    return value;
}

static void queries_overlap_and_outlast_frames(void)
{
    IDirect3DQuery9 *outer = issue(D3DQUERYTYPE_OCCLUSION, D3DISSUE_BEGIN);
    draw_quad(0.5F, 0);
    CALL(Present, NULL, NULL, NULL, NULL);
    IDirect3DQuery9 *inner = issue(D3DQUERYTYPE_OCCLUSION, D3DISSUE_BEGIN);
    CALL(Clear, 1, (&(D3DRECT){0, 0, 10, 3}), D3DCLEAR_ZBUFFER, 0, 1, 0);
    draw_quad(0.75F, 0);
    TRY(IDirect3DQuery9_Issue(outer, D3DISSUE_END));
    draw_quad(0.75F, 0);
    TRY(IDirect3DQuery9_Issue(inner, D3DISSUE_END));
    CHECK(answer(issue(D3DQUERYTYPE_EVENT, D3DISSUE_END)) == TRUE);
    CHECK(answer(outer) == EDGE * EDGE + 30);
    CHECK(answer(inner) == 60);
}

/* More draws than a batch takes, and more frames than are in flight. */
static void long_frames_lose_no_draw(void)
{
    IDirect3DSurface9 *sum = new_target(D3DFMT_R32F, D3DMULTISAMPLE_NONE);
    CALL(SetRenderTarget, 0, sum);
    clear(0);
    CALL(SetViewport, (&(D3DVIEWPORT9){0, 0, 2, 2, 0, 1}));
    RENDER(ALPHABLENDENABLE, TRUE);
    RENDER(DESTBLEND, D3DBLEND_ONE);
    use_shader("ps_2_0\n mov oC0, c0");
    for (int i = 1; i <= 4500; i++) {
        CALL(SetPixelShaderConstantF, 0, ((float[]){(float)i, 0, 0, 0}), 1);
        draw_quad(0.5F, 0);
        if (i > 4200 && i % 50 == 0)
            CALL(Present, NULL, NULL, NULL, NULL);
    }
    float value;
    read_texel(sum, 1, 1, &value, sizeof(value));
    CHECK(value == 4500 * 4501.0F / 2);
}

static void a_reset_resizes_and_keeps_managed_textures(void)
{
    IDirect3DTexture9 *texture = use_texture(0, D3DFMT_X8R8G8B8, 1, 1, 4, &(D3DCOLOR){0x00ffff});
    draw_quad(0.5F, 0xffffff);
    parameters.BackBufferWidth = 2 * EDGE;
    CALL(Reset, &parameters);
    CHECK(render_state(D3DRS_LIGHTING) == TRUE);
    RENDER(LIGHTING, FALSE);
    CALL(SetTexture, 0, (IDirect3DBaseTexture9 *)texture);
    clear(0);
    draw_quad(0.5F, 0xffffff);
    PIXEL(2 * EDGE - 1, MIDDLE, 0x00ffff);
}

static void every_method_answers(void)
{
    FARPROC methods[sizeof(IDirect3DDevice9ExVtbl) / sizeof(FARPROC)];
    memcpy(methods, device->lpVtbl, sizeof(methods));
    for (size_t i = 0; i < COUNT_OF(methods); i++)
        CHECK(methods[i]);
    for (int i = 0; i < 2; i++)
        GIVES(D3DERR_INVALIDCALL, IDirect3DDevice9_DeletePatch(device, 1));
}

const struct test device_tests[] = {
    TEST(indexed_draws_find_their_vertices),
    TEST(instances_advance_at_their_rates),
    TEST(processed_vertices_come_back),
    TEST(a_recorded_block_holds_only_what_was_set),
    TEST(each_kind_of_block_holds_its_states),
    TEST(queries_overlap_and_outlast_frames),
    TEST(long_frames_lose_no_draw),
    TEST(a_reset_resizes_and_keeps_managed_textures),
    TEST(every_method_answers),
    {0},
};
