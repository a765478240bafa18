/* The frames that are timed, on any d3d9.dll. */
#ifndef DXSPV_BENCH_DRAWS_FRAMES_H
#define DXSPV_BENCH_DRAWS_FRAMES_H

#define COBJMACROS
#include <d3d9.h>

#include <stddef.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

enum {
    DRAW_COUNT = 4000,
    EDGE = 256,
    TEXTURE_COUNT = 16
};

struct scene {
    IDirect3DDevice9 *device;
    IDirect3DTexture9 *textures[TEXTURE_COUNT];
    IDirect3DVertexShader9 *vertex_shader;
    IDirect3DPixelShader9 *pixel_shaders[2];
    IDirect3DVertexBuffer9 *mesh, *stream;
    IDirect3DIndexBuffer9 *indices;
};

/* Each also changes the texture at every second draw, and the blending at every eighth. */
struct frame {
    const char *name;
    void (*prepare)(const struct scene *scene, int draw); /* what else comes before a draw */
    BOOL is_fixed, is_streamed;
};

/* It ends with an empty entry. */
extern const struct frame frames[];

/* Ends the program if that is a failure. */
void must(HRESULT result, const char *what);
#define MUST(call) must(call, #call)
#define CALL(method, ...) MUST(IDirect3DDevice9_##method(scene->device, __VA_ARGS__))

/* Given its device. */
void scene_fill(struct scene *scene);
void frame_begin(const struct scene *scene, const struct frame *frame);
void frame_draw(const struct scene *scene, const struct frame *frame, int first, int count);

#endif
