/* What a Direct3D 9 wrapper does before each draw, whether on Vulkan or on OpenGL.
 * <dxspv/vulkan.h> and <dxspv/opengl.h> include this.
 *
 * Thread safety: these functions keep no state and allocate nothing. */
#ifndef DXSPV_RUNTIME_H
#define DXSPV_RUNTIME_H

#include <dxspv/dxspv.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The size of a shader of models 1 to 3, with its end token, for CreateVertexShader and
 * CreatePixelShader, which are given none. It reads nothing after the end token, and at most
 * `limit` bytes: pass SIZE_MAX to trust the game. `code` may be unaligned.
 *
 * Returns 0 if the version or an opcode is unknown, or the end is not within `limit` and
 * DXSPV_MAX_SHADER_SIZE. Only dxspv_translate checks the rest. */
DXSPV_API size_t dxspv_d3d9_code_size(const void *code, size_t limit);

/* One stage's constants, as SetVertexShaderConstantF and its kin receive them. Registers past a
 * count are 0, and a list may be NULL if its count is 0. This struct never changes. */
typedef struct dxspv_d3d9_constants {
    const float *floats;     /* four for each c# */
    const int32_t *integers; /* four for each i# */
    const int32_t *booleans; /* one for each b#; all but 0 is true */
    /* The stage's dxspv_d3d9_vertex_uniforms or _pixel_uniforms. NULL stands for zeros. */
    const void *uniforms;
    uint32_t float_count, integer_count, boolean_count; /* in registers */
} dxspv_d3d9_constants;

/* Fills the buffer of a D3D9_FLOATS, D3D9_INTEGERS, D3D9_BOOLEANS or D3D9_UNIFORMS binding.
 * `buffer` has binding->size bytes, at any alignment. It is never read, so it may be mapped
 * memory, and the c# and i# that the shader cannot read are skipped.
 *
 * Returns how many bytes it wrote: 0 for any other kind of binding. */
DXSPV_API size_t dxspv_d3d9_pack(const dxspv_binding *binding,
                                 const dxspv_d3d9_constants *constants, void *buffer);

/* Nonzero if the shader can read any of these c#, i# or b# through the binding. A game's change to
 * other registers needs no new upload. */
DXSPV_API int dxspv_d3d9_reads(const dxspv_binding *binding, uint32_t first_register,
                               uint32_t register_count);

/* The specialization constants that one shader has, in order of ID. What follows `count` is zero,
 * so the struct can be hashed and compared as part of a pipeline's key: state that the shader has
 * no constant for does not show in it. This struct never changes. */
typedef struct dxspv_specialization {
    uint32_t count;
    uint32_t ids[64];
    uint32_t values[64];
} dxspv_specialization;

/* The count is 0 if `state` is NULL, which leaves the module's defaults, and for shader models 4
 * and 5. */
DXSPV_API void dxspv_d3d9_specialize(const dxspv_shader *shader, const dxspv_d3d9_state *state,
                                     dxspv_specialization *specialization);

#ifdef __cplusplus
}
#endif

#endif
