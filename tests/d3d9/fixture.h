/* What the Direct3D 9 tests share: a device, and short ways to use it. */
#ifndef DXSPV_TESTS_D3D9_FIXTURE_H
#define DXSPV_TESTS_D3D9_FIXTURE_H

#include "../direct3d/harness.h"

#include <d3d9.h>

/* Once there is a Direct3D: whether its device is that of tests/card, which card_tests need. */
bool find_card(void);

/* Each list ends with an empty entry. */
extern const struct test card_tests[], gpu_tests[], adapter_tests[], arithmetic_tests[],
    device_tests[], display_tests[], extended_tests[], fixed_tests[], resource_tests[],
    rule_tests[], shader_tests[], target_tests[], palette_tests[], presenting_tests[],
    query_tests[], wrapping_tests[];

/* Each test gets a new device with a black back buffer of EDGE by EDGE, no lighting or culling. */
extern IDirect3DDevice9 *device;
extern D3DPRESENT_PARAMETERS parameters;

#define CALL(method, ...) TRY(IDirect3DDevice9_##method(device, __VA_ARGS__))
#define RENDER(name, value) CALL(SetRenderState, D3DRS_##name, value)
#define STAGE(stage, name, value) CALL(SetTextureStageState, stage, D3DTSS_##name, value)
#define SAMPLER(sampler, name, value) CALL(SetSamplerState, sampler, D3DSAMP_##name, value)

/* Assembles and sets a shader of either stage. */
void use_shader(const char *text);
/* A managed texture with one level, set at a sampler. */
IDirect3DTexture9 *use_texture(DWORD sampler, D3DFORMAT format, UINT width, UINT rows,
                               size_t row_size, const void *data);
IDirect3DSurface9 *new_target(D3DFORMAT format, D3DMULTISAMPLE_TYPE samples);
IDirect3DSurface9 *back_buffer(void);
IDirect3DVertexBuffer9 *new_vertices(const void *data, UINT size, DWORD usage);
void read_texel(IDirect3DSurface9 *target, UINT x, UINT y, void *texel, size_t size);
void clear(D3DCOLOR color);
DWORD render_state(D3DRENDERSTATETYPE name);
/* Presents a frame of one colour, and waits for another at a point of the screen. */
void check_shown(int x, int y, D3DCOLOR color, D3DCOLOR expected);
/* The same, with the frame going to a part of the window. */
void check_part_shown(const RECT *part, int x, int y, D3DCOLOR color, D3DCOLOR expected);
/* Gives the device a framed window of its own with that procedure, which goes after the test. */
HWND use_window(WNDPROC procedure);
/* Sets the parameters for a full screen of the display's size. */
void choose_full_screen(void);

void draw_strip(const struct vertex quad[4]);
void draw_quad(float z, D3DCOLOR color);

#endif
