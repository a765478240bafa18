/* dxspv translates Direct3D shader bytecode to SPIR-V, and keeps Direct3D's arithmetic.
 *
 *     dxspv_shader *shader;
 *     if (dxspv_translate(NULL, code, size, NULL, &shader) == DXSPV_OK) {
 *         size_t word_count;
 *         const uint32_t *words = dxspv_shader_spirv(shader, &word_count);
 *         ...
 *         dxspv_shader_destroy(shader);
 *     }
 *
 * The library has no global state, and never prints, aborts or exits. It and its callbacks run in
 * the default floating-point mode, whatever the caller's is, which it puts back. */
#ifndef DXSPV_DXSPV_H
#define DXSPV_DXSPV_H

#include <dxspv/context.h>
#include <dxspv/options.h>
#include <dxspv/reflection.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The release of these headers. A program built with them runs on any later library of the same
 * major version. Since 1.1. */
#define DXSPV_VERSION_MAJOR 1
#define DXSPV_VERSION_MINOR 1
#define DXSPV_VERSION_PATCH 0

/* Larger input is refused with DXSPV_ERROR_LIMIT. */
#define DXSPV_MAX_SHADER_SIZE ((size_t)16 << 20)

/* A SPIR-V module, with one entry point, and its reflection. It refers to neither the
 * bytecode, the options nor the context that it came from.
 *
 * Thread safety: it never changes, so any number of threads may read it. */
typedef struct dxspv_shader dxspv_shader;

/* Translates `size` bytes of untrusted bytecode, detecting the format. `code` may be unaligned,
 * and bytes after the shader's end are ignored. It may also be a key from <dxspv/fixed.h>.
 * Text goes through <dxspv/assembly.h> first. `context` and `options` may be NULL.
 *
 * The same bytecode and options give the same words on every platform. On failure, *shader is NULL
 * and the context's callback has been told why. */
DXSPV_API dxspv_result dxspv_translate(dxspv_context *context, const void *code, size_t size,
                                       const dxspv_options *options, dxspv_shader **shader);

/* One stage of a pipeline. This struct never changes. Since 1.1. */
typedef struct dxspv_link_stage {
    const void *code; /* as for dxspv_translate */
    size_t size;
    dxspv_options *options;            /* not NULL, and not shared with another stage */
    dxspv_varying_map inputs, outputs; /* set by dxspv_link */
} dxspv_link_stage;

/* Makes the stages of one pipeline meet, whatever their families: the lanes that each stage reads
 * are packed into the lowest locations, and all other outputs are dropped. Give from 1 to 5 stages
 * in the pipeline's order, and afterwards translate each with its options.
 *
 * The call fills the stages' maps and points their options at them, so `stages` must last as long
 * as the options are used. It raises the options' size to include the maps, but no more, and on
 * OpenGL gives a domain shader its hull shader's tessellator modes. After a failure the maps are of
 * no use.
 *
 * A stage that is linked alone keeps all its varyings. That serves to check and reflect a shader
 * whose partners are not known yet. Since 1.1. */
DXSPV_API dxspv_result dxspv_link(dxspv_context *context, dxspv_link_stage *stages, uint32_t count);

/* The words last as long as the shader. `word_count` may be NULL. */
DXSPV_API const uint32_t *dxspv_shader_spirv(const dxspv_shader *shader, size_t *word_count);

/* The reflection lasts as long as the shader. */
DXSPV_API const dxspv_reflection *dxspv_shader_reflection(const dxspv_shader *shader);

/* Accepts NULL. */
DXSPV_API void dxspv_shader_destroy(dxspv_shader *shader);

/* The loaded library's release, such as "1.1.0". */
DXSPV_API const char *dxspv_version(void);

#ifdef __cplusplus
}
#endif

#endif
