/* What the Direct3D 8 tests share: a device, and short ways to use it. */
#ifndef DXSPV_TESTS_D3D8_FIXTURE_H
#define DXSPV_TESTS_D3D8_FIXTURE_H

#include "../direct3d/harness.h"

#include <d3d8.h>

extern const struct test copy_tests[], device_tests[], player_tests[], resource_tests[],
    shader_tests[], state_tests[];

/* Each test gets a new device with a black back buffer of EDGE by EDGE, no lighting or culling. */
extern IDirect3D8 *direct3d;
extern IDirect3DDevice8 *device;
extern D3DPRESENT_PARAMETERS parameters;

void open_device(void);
ULONG close_device(void);

#define CALL(method, ...) TRY(IDirect3DDevice8_##method(device, __VA_ARGS__))
#define REFUSES(method, ...) \
    GIVES(D3DERR_INVALIDCALL, IDirect3DDevice8_##method(device, __VA_ARGS__))
#define RENDER(name, value) CALL(SetRenderState, D3DRS_##name, value)
#define STAGE(stage, name, value) CALL(SetTextureStageState, stage, D3DTSS_##name, value)

/* Puts a vertex's position in v0, its colour in v5 and its coordinates in v7. */
extern const DWORD quad_declaration[];

/* Assembles and sets a shader of either stage, and gives its handle. */
DWORD use_shader(const char *text);
IDirect3DSurface8 *back_buffer(void);
IDirect3DSurface8 *new_image(UINT width, UINT height, D3DFORMAT format);
/* Of a surface that can be locked, and has 32 bits. */
void fill(IDirect3DSurface8 *surface, D3DCOLOR color);
D3DCOLOR texel(IDirect3DSurface8 *surface, UINT x, UINT y);
void clear(D3DCOLOR color);
/* With the vertex shader or the FVF that is set; at first, QUAD_FVF. */
void draw_strip(const struct vertex quad[4]);
void draw_quad(float z, D3DCOLOR color);

#endif
