/* Direct3D 8 and 9's fixed-function pipeline, from the device's own state.
 *
 * A key stands for a shader, and is taken wherever bytecode is: by dxspv_translate, and so by the
 * runtime's store. The result is an ordinary dxspv_shader of the profile "vs_fixed" or "ps_fixed"
 * (model 0.0). It obeys the same options, has the same kinds of binding as a shader of models 1 to
 * 3, and links with those either way.
 *
 *     dxspv_fixed_device device = {.render_states = ..., .stage_states = ..., ...};
 *     dxspv_d3d9_fill_state(&device, &options.d3d9_state);
 *     if (dxspv_fixed_make_key(&device, DXSPV_STAGE_VERTEX, &key) == DXSPV_OK)
 *         dxspv_translate(context, &key, sizeof(key), &options, &shader);
 *     ... for its DXSPV_BINDING_D3D9_FLOATS:
 *     dxspv_fixed_pack(&device, &key, buffer, binding->size);
 *     ... for its DXSPV_BINDING_D3D9_UNIFORMS:
 *     dxspv_d3d9_fill_uniforms(&device, &vertex_uniforms, NULL);
 *
 * docs/fixed-function.md has the formulas.
 *
 * Thread safety: these functions keep no state and allocate nothing. */
#ifndef DXSPV_FIXED_H
#define DXSPV_FIXED_H

#include <dxspv/dxspv.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The next four have the layout and the values of Direct3D 9's structs, so a cast will do. */

/* D3DVERTEXELEMENT9. */
typedef struct dxspv_d3d9_vertex_element {
    uint16_t stream, offset;
    uint8_t type, method, usage, usage_index;
} dxspv_d3d9_vertex_element;

/* D3DLIGHT9. */
typedef struct dxspv_d3d9_light {
    uint32_t type;
    float diffuse[4], specular[4], ambient[4];
    float position[3], direction[3];
    float range, falloff, attenuation[3], theta, phi;
} dxspv_d3d9_light;

/* D3DMATERIAL9. */
typedef struct dxspv_d3d9_material {
    float diffuse[4], ambient[4], specular[4], emissive[4];
    float power;
} dxspv_d3d9_material;

/* D3DVIEWPORT9. */
typedef struct dxspv_d3d9_viewport {
    uint32_t x, y, width, height;
    float min_z, max_z;
} dxspv_d3d9_viewport;

#define DXSPV_FIXED_RENDER_STATES 210 /* up to D3DRS_BLENDOPALPHA */
#define DXSPV_FIXED_STAGES 8
#define DXSPV_FIXED_STAGE_STATES 33 /* up to D3DTSS_CONSTANT */
#define DXSPV_FIXED_LIGHTS 8
#define DXSPV_FIXED_WORLDS 256

/* A view of the device at one draw. The two arrays of states are required, and may hold anything
 * that a game has set. Zero is the default for the rest. Nothing is kept after a call. */
typedef struct dxspv_fixed_device {
    /* sizeof(dxspv_fixed_device); 0 stands for its size in the first release. */
    uint32_t size;
    uint32_t points;   /* the draw is a D3DPT_POINTLIST */
    uint32_t textures; /* bit n is set if stage n has a texture */
    uint32_t element_count, light_count, world_count;

    const uint32_t *render_states; /* [DXSPV_FIXED_RENDER_STATES], by D3DRS_* */
    const uint32_t *stage_states;  /* [DXSPV_FIXED_STAGES][DXSPV_FIXED_STAGE_STATES], by D3DTSS_* */

    /* The game's shaders, translated with any options, or NULL for fixed function. */
    const dxspv_shader *vertex_shader, *pixel_shader;
    /* The declaration, without D3DDECL_END. Feed a fixed vertex shader as any other: find each of
     * its reflected inputs here by its semantic, and give it as floats. */
    const dxspv_d3d9_vertex_element *elements;

    /* Each matrix is a D3DMATRIX, and one that is not given is the identity. */
    const float *view, *projection;
    const float *texture_matrices; /* one for each stage */
    /* `world_count` matrices, from D3DTS_WORLDMATRIX(0). Indexed blending uploads them all, and
     * with more than 128 it needs a storage buffer. An index past them reads a zero matrix. */
    const float *worlds;

    const dxspv_d3d9_light *lights;      /* the enabled ones; the first DXSPV_FIXED_LIGHTS count */
    const dxspv_d3d9_material *material; /* NULL stands for zeros, here and in the next two */
    const float *clip_planes;            /* [6][4], as SetClipPlane receives them */
    /* For point sizes and POSITIONT. The shader takes such an x and y back to clip space, so keep
     * the viewport, and the half pixel, as for any other draw. It leaves z as it is. */
    const dxspv_d3d9_viewport *viewport;
} dxspv_fixed_device;

/* All that decides a fixed shader's code, and nothing else: state that has no effect, and values
 * such as matrices and colours, do not show in it. Hash and compare it as bytes. The contents are
 * private; another release either gives them the same meaning or refuses them. */
typedef struct dxspv_fixed_key {
    uint32_t words[32];
} dxspv_fixed_key;

/* The next four functions give DXSPV_ERROR_INVALID_ARGUMENT, and write nothing, if a pointer that
 * they need is NULL, a key is damaged, or the device has fields from a later release. */

/* `stage` is DXSPV_STAGE_VERTEX or DXSPV_STAGE_PIXEL. Use the key where the game has no shader. As
 * in Direct3D, a declaration with POSITIONT also sets the game's vertex shader aside. */
DXSPV_API dxspv_result dxspv_fixed_make_key(const dxspv_fixed_device *device, dxspv_stage stage,
                                            dxspv_fixed_key *key);

/* Fills the DXSPV_BINDING_D3D9_FLOATS of the key's shader, whose layout is private. `buffer` has
 * `size` bytes, at any alignment: give the binding's size. It is never read, and what the shader
 * cannot read is skipped. */
DXSPV_API dxspv_result dxspv_fixed_pack(const dxspv_fixed_device *device,
                                        const dxspv_fixed_key *key, void *buffer, size_t size);

/* The next two serve every draw, whether or not it has shaders. */

/* Sets the alpha test, fog, clip planes, points, flat shading, and each pixel sampler's
 * DXSPV_SAMPLER_PROJECTED. It leaves what depends on formats: alpha_precision and the samplers'
 * other bits. A fixed pixel shader's samplers declare no type, as in ps_1_x. */
DXSPV_API dxspv_result dxspv_d3d9_fill_state(const dxspv_fixed_device *device,
                                             dxspv_d3d9_state *state);

/* Either may be NULL. position_offset is the half pixel of the viewport. */
DXSPV_API dxspv_result dxspv_d3d9_fill_uniforms(const dxspv_fixed_device *device,
                                                dxspv_d3d9_vertex_uniforms *vertex,
                                                dxspv_d3d9_pixel_uniforms *pixel);

/* A DirectX 8 vertex declaration in Direct3D 9's terms. This struct never changes. */
typedef struct dxspv_d3d8_declaration {
    uint32_t token_count; /* with D3DVSD_END */
    /* Each has the semantic of its register's D3DVSDE_* name. A shader with no dcl reflects the
     * same semantics for its v#, so these feed it, and fixed function too. */
    uint32_t element_count;
    dxspv_d3d9_vertex_element elements[17];
    /* D3DVSD_CONST: if bit n % 32 of defined[n / 32] is set, c<n> is loaded with the shader. */
    uint32_t defined[8];
    float floats[256][4];
} dxspv_d3d8_declaration;

/* Reads untrusted D3DVSD_* tokens up to D3DVSD_END, but no more than `size` bytes: SIZE_MAX if
 * the game gave no size. Bad tokens give DXSPV_ERROR_INVALID_SHADER and a diagnostic, and leave
 * the declaration empty. `context` may be NULL, and `tokens` unaligned. */
DXSPV_API dxspv_result dxspv_d3d8_read_declaration(dxspv_context *context, const void *tokens,
                                                   size_t size,
                                                   dxspv_d3d8_declaration *declaration);

#ifdef __cplusplus
}
#endif

#endif
