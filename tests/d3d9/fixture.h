/* What the Direct3D 9 programs share: a device, checks and a quad. They use only Microsoft's
 * interfaces, and get their bytecode from D3DAssemble. cmocka has no MinGW package. */
#ifndef DXSPV_TESTS_D3D9_FIXTURE_H
#define DXSPV_TESTS_D3D9_FIXTURE_H

#define COBJMACROS
#include <d3d9.h>

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

enum {
    EDGE = 64,
    MIDDLE = EDGE / 2
};

struct test {
    const char *name;
    void (*run)(void);
};

#define TEST(function)      \
    {                       \
#function, function \
    }

/* Each list ends with an empty entry. */
extern const struct test arithmetic_tests[], device_tests[], display_tests[], extended_tests[],
    fixed_tests[], resource_tests[], rule_tests[], shader_tests[], target_tests[];

/* Each test gets a new device with a black back buffer of EDGE by EDGE, no lighting or culling. */
extern IDirect3DDevice9 *device;
extern D3DPRESENT_PARAMETERS parameters;

/* Counts the check, and ends the test if it fails. */
__attribute__((format(printf, 4, 5))) void check(const char *file, int line, bool passed,
                                                 const char *format, ...);
void check_result(const char *file, int line, HRESULT result, HRESULT expected);
/* Of render target 0, without alpha and within 2 in each channel. */
void check_pixel(const char *file, int line, UINT x, UINT y, D3DCOLOR expected);

#define CHECK(condition) check(__FILE__, __LINE__, condition, "%s", #condition)
#define GIVES(expected, call) check_result(__FILE__, __LINE__, call, expected)
#define TRY(call) GIVES(D3D_OK, call)
#define PIXEL(x, y, expected) check_pixel(__FILE__, __LINE__, x, y, expected)
#define CALL(method, ...) TRY(IDirect3DDevice9_##method(device, __VA_ARGS__))
#define RENDER(name, value) CALL(SetRenderState, D3DRS_##name, value)
#define STAGE(stage, name, value) CALL(SetTextureStageState, stage, D3DTSS_##name, value)
#define SAMPLER(sampler, name, value) CALL(SetSamplerState, sampler, D3DSAMP_##name, value)

/* Releases the object after the test. */
void *keep(void *object);
DWORD float_bits(float value);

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
/* Gives the device a framed window of its own with that procedure, which goes after the test. */
HWND use_window(WNDPROC procedure);
/* Sets the parameters for a full screen of the display's size. */
void choose_full_screen(void);

struct vertex {
    float position[3], normal[3];
    D3DCOLOR color;
    float coordinates[3];
};

#define QUAD_FVF \
    (D3DFVF_XYZ | D3DFVF_NORMAL | D3DFVF_DIFFUSE | D3DFVF_TEX1 | D3DFVF_TEXCOORDSIZE3(0))

/* A strip that faces the camera and fills the target. (u, v) goes from (0, 0) at the top left to
 * (1, 1), and the third coordinate is z. */
void make_quad(struct vertex quad[4], float z, D3DCOLOR color);
void draw_strip(const struct vertex quad[4]);
void draw_quad(float z, D3DCOLOR color);

#endif
