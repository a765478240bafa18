/* OpenGL shader and program objects from Direct3D shaders. The host owns the context; the library
 * does not link OpenGL, and reaches it only through the function that it is given.
 *
 *     dxspv_opengl_create(&params, &opengl);
 *     dxspv_options options = {0};
 *     dxspv_opengl_fill_options(opengl, &options);
 *     dxspv_translate(NULL, code, size, &options, &shader);
 *     dxspv_opengl_shader_create(opengl, shader, NULL, &objects[0]);
 *     dxspv_opengl_program_create(opengl, objects, count, &program);
 *
 * Objects are GLuint names, which the host deletes. On failure, the name is 0. */
#ifndef DXSPV_OPENGL_H
#define DXSPV_OPENGL_H

#include <dxspv/runtime.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef void (*dxspv_opengl_function)(void);

/* `get_proc_address` is required. Zero is the default for the rest. */
typedef struct dxspv_opengl_params {
    /* sizeof(dxspv_opengl_params); 0 stands for its size in the first release. */
    uint32_t size;
    /* Passed to each callback. */
    void *user;
    /* Must also find OpenGL 1.1's functions, as eglGetProcAddress does and wglGetProcAddress alone
     * does not. It is called only by dxspv_opengl_create. */
    dxspv_opengl_function (*get_proc_address)(void *user, const char *name);
    /* As in dxspv_context_params. The diagnostics hold the driver's logs. */
    void *(*allocate)(void *user, size_t size);
    void (*release)(void *user, void *memory);
    void (*diagnose)(void *user, const dxspv_diagnostic *diagnostic);
} dxspv_opengl_params;

/* The library's view of one OpenGL context. No function changes that context's bindings.
 *
 * Thread safety: it never changes. Call its functions where that context, or one that shares
 * objects with it, is current. */
typedef struct dxspv_opengl dxspv_opengl;

/* The current context must be OpenGL 4.6, or 4.5 with GL_ARB_gl_spirv; if not, the result is
 * DXSPV_ERROR_UNSUPPORTED. On failure, *opengl is NULL. */
DXSPV_API dxspv_result dxspv_opengl_create(const dxspv_opengl_params *params,
                                           dxspv_opengl **opengl);

/* Needs no context, and leaves the objects. Accepts NULL. */
DXSPV_API void dxspv_opengl_destroy(dxspv_opengl *opengl);

/* Sets `target`, and `promised_features` to all that the context has, and adds the flags that suit
 * its driver. */
DXSPV_API void dxspv_opengl_fill_options(const dxspv_opengl *opengl, dxspv_options *options);

/* Makes a specialized shader object. OpenGL specializes once, so other values need another
 * object, though no other translation. `specialization` may be NULL.
 *
 * A shader that needs a feature that the context lacks gives DXSPV_ERROR_UNSUPPORTED, and one that
 * the driver refuses DXSPV_ERROR_DEVICE. */
DXSPV_API dxspv_result dxspv_opengl_shader_create(const dxspv_opengl *opengl,
                                                  const dxspv_shader *shader,
                                                  const dxspv_specialization *specialization,
                                                  uint32_t *object);

/* Links shader objects into a program, and detaches them again. The modules carry their bindings
 * and locations, so the program needs no further set-up. If the driver cannot link them, the
 * result is DXSPV_ERROR_DEVICE. */
DXSPV_API dxspv_result dxspv_opengl_program_create(const dxspv_opengl *opengl,
                                                   const uint32_t *objects, uint32_t object_count,
                                                   uint32_t *program);

#ifdef __cplusplus
}
#endif

#endif
