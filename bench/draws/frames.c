/* Each draw is a quad of 2 by 2 pixels in a cell of its own, so that the driver has little to do
 * and a draw with the wrong state shows. */
#include "frames.h"

#include <dxspv/assembly.h>

#include <string.h>

enum {
    COLUMNS = EDGE / 4
};

struct vertex {
    float x, y, z, u, v;
};

static const float cell = 2.0F / COLUMNS;

static float left_of(int draw)
{
    return (float)(draw % COLUMNS) * cell - 1;
}

static float bottom_of(int draw)
{
    int row = draw / COLUMNS;
    return (float)row * cell - 1;
}

static void write_quad(IDirect3DVertexBuffer9 *buffer, int index, DWORD flags, float x, float y)
{
    const float near_edge = cell / 8, far_edge = near_edge + cell / 2;
    const struct vertex quad[4] = {{x + near_edge, y + near_edge, 0.5F, 0, 0},
                                   {x + near_edge, y + far_edge, 0.5F, 0, 1},
                                   {x + far_edge, y + near_edge, 0.5F, 1, 0},
                                   {x + far_edge, y + far_edge, 0.5F, 1, 1}};
    void *memory;
    MUST(IDirect3DVertexBuffer9_Lock(buffer, (UINT)index * (UINT)sizeof(quad), sizeof(quad),
                                     &memory, flags));
    memcpy(memory, quad, sizeof(quad));
    MUST(IDirect3DVertexBuffer9_Unlock(buffer));
}

static void set_matrix(const struct scene *scene, float x, float y)
{
    const float rows[16] = {1, 0, 0, x, 0, 1, 0, y, 0, 0, 1, 0, 0, 0, 0, 1};
    CALL(SetVertexShaderConstantF, 0, rows, 4);
}

static void move_by_constants(const struct scene *scene, int draw)
{
    set_matrix(scene, left_of(draw), bottom_of(draw));
}

static void change_material(const struct scene *scene, int draw)
{
    move_by_constants(scene, draw);
    if (draw % 4 == 0)
        CALL(SetPixelShader, scene->pixel_shaders[draw / 4 % 2]);
}

static void move_by_transform(const struct scene *scene, int draw)
{
    const D3DMATRIX world = {
        .m = {{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {left_of(draw), bottom_of(draw), 0, 1}}};
    CALL(SetTransform, D3DTS_WORLD, &world);
}

static void append_vertices(const struct scene *scene, int draw)
{
    write_quad(scene->stream, draw, draw ? D3DLOCK_NOOVERWRITE : D3DLOCK_DISCARD, left_of(draw),
               bottom_of(draw));
}

const struct frame frames[] = {
    {"constants", move_by_constants},
    {"materials", change_material},
    {"fixed", move_by_transform, .is_fixed = TRUE},
    {"streamed", append_vertices, .is_streamed = TRUE},
    {0},
};

/* It is never freed. */
static const DWORD *assemble(const char *text)
{
    dxspv_blob *code;
    must(dxspv_assemble(NULL, text, strlen(text), NULL, &code) == DXSPV_OK ? S_OK : E_FAIL, text);
    return dxspv_blob_data(code, NULL);
}

void scene_fill(struct scene *scene)
{
    for (DWORD i = 0; i < TEXTURE_COUNT; i++) {
        D3DLOCKED_RECT locked;
        CALL(CreateTexture, 1, 1, 1, 0, D3DFMT_A8R8G8B8, D3DPOOL_MANAGED, &scene->textures[i],
             NULL);
        MUST(IDirect3DTexture9_LockRect(scene->textures[i], 0, &locked, NULL, 0));
        *(D3DCOLOR *)locked.pBits = 0xff402000 + 8 * i;
        MUST(IDirect3DTexture9_UnlockRect(scene->textures[i], 0));
    }
    CALL(CreateVertexShader,
         assemble("vs_2_0\n dcl_position v0\n dcl_texcoord v1\n m4x4 oPos, v0, c0\n mov oT0, v1"),
         &scene->vertex_shader);
    CALL(CreatePixelShader,
         assemble("ps_2_0\n dcl t0\n dcl_2d s0\n texld r0, t0, s0\n mov oC0, r0"),
         &scene->pixel_shaders[0]);
    CALL(CreatePixelShader,
         assemble("ps_2_0\n dcl t0\n dcl_2d s0\n texld r0, t0, s0\n mov oC0, r0.zxyw"),
         &scene->pixel_shaders[1]);

    void *memory;
    CALL(CreateVertexBuffer, sizeof(struct vertex[4]), D3DUSAGE_WRITEONLY, 0, D3DPOOL_DEFAULT,
         &scene->mesh, NULL);
    write_quad(scene->mesh, 0, 0, 0, 0);
    CALL(CreateVertexBuffer, sizeof(struct vertex[DRAW_COUNT][4]),
         D3DUSAGE_WRITEONLY | D3DUSAGE_DYNAMIC, 0, D3DPOOL_DEFAULT, &scene->stream, NULL);
    CALL(CreateIndexBuffer, sizeof(WORD[6]), D3DUSAGE_WRITEONLY, D3DFMT_INDEX16, D3DPOOL_DEFAULT,
         &scene->indices, NULL);
    MUST(IDirect3DIndexBuffer9_Lock(scene->indices, 0, 0, &memory, 0));
    memcpy(memory, (WORD[]){0, 1, 2, 2, 1, 3}, sizeof(WORD[6]));
    MUST(IDirect3DIndexBuffer9_Unlock(scene->indices));
}

void frame_begin(const struct scene *scene, const struct frame *frame)
{
    CALL(Clear, 0, NULL, D3DCLEAR_TARGET | D3DCLEAR_ZBUFFER, 0xff101010, 1, 0);
    CALL(SetRenderState, D3DRS_LIGHTING, FALSE);
    CALL(SetRenderState, D3DRS_DESTBLEND, D3DBLEND_ONE);
    CALL(SetFVF, D3DFVF_XYZ | D3DFVF_TEX1);
    CALL(SetStreamSource, 0, frame->is_streamed ? scene->stream : scene->mesh, 0,
         sizeof(struct vertex));
    CALL(SetIndices, scene->indices);
    CALL(SetVertexShader, frame->is_fixed ? NULL : scene->vertex_shader);
    CALL(SetPixelShader, frame->is_fixed ? NULL : scene->pixel_shaders[0]);
    set_matrix(scene, 0, 0);
}

void frame_draw(const struct scene *scene, const struct frame *frame, int first, int count)
{
    for (int draw = first; draw < first + count; draw++) {
        frame->prepare(scene, draw);
        if (draw % 2 == 0)
            CALL(SetTexture, 0, (IDirect3DBaseTexture9 *)scene->textures[draw / 2 % TEXTURE_COUNT]);
        if (draw % 8 == 0)
            CALL(SetRenderState, D3DRS_ALPHABLENDENABLE, draw / 8 % 2 != 0);
        CALL(DrawIndexedPrimitive, D3DPT_TRIANGLELIST, frame->is_streamed ? 4 * draw : 0, 0, 4, 0,
             2);
    }
}
