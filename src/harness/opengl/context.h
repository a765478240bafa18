/* The inside of the OpenGL back end. */
#ifndef DXSPV_HARNESS_OPENGL_CONTEXT_H
#define DXSPV_HARNESS_OPENGL_CONTEXT_H

#include "harness/opengl/calls.h"
#include "harness/plan/plan.h"

#include <dxspv/opengl.h>

struct kept_program {
    struct harness_bytes key;
    GLuint name;
};

/* An object that is deleted when the job ends. */
struct garbage {
    void (*destroy)(GLsizei count, const GLuint *names);
    GLuint name;
};

struct context {
    struct harness_device base;
    struct context *self; /* for the debug callback, whose argument is const */
    EGLDisplay display;
    EGLContext handle;
    dxspv_opengl *runtime;
    PFNGLSPECIALIZESHADERPROC specialize;
    struct kept_program programs[PLAN_KEPT_PIPELINES];
    uint32_t next_program;
    GLuint movers[PLAN_SAMPLE_MOVER_COUNT];

    struct task *task;
    struct plan plan;
    LIST(struct garbage) garbage;
};

static inline GLenum opengl_compare(enum harness_compare compare)
{
    return (GLenum)(GL_NEVER + (compare - HARNESS_COMPARE_NEVER));
}

/* context.c */

void opengl_open(struct task *task, struct harness_device *base,
                 const struct harness_device_params *params);
void opengl_close(struct harness_device *base);
void opengl_fill_options(const struct harness_device *base, dxspv_options *options);
struct context *context_begin_job(struct task *task, struct harness_device *base);
void opengl_end_job(struct harness_device *base);
/* Returns the name. */
GLuint context_adopt(struct context *context, GLuint name,
                     void (*destroy)(GLsizei count, const GLuint *names));
/* Stops the job if any call so far has failed. */
void context_check(struct context *context);
/* Stops the job as unsupported if `needed` is above that limit. */
void context_need(struct context *context, GLenum limit, uint32_t needed, const char *what);

/* program.c */

/* One of the last few if the plan equals theirs. */
GLuint context_program(struct context *context);
GLuint context_sample_mover(struct context *context, dxspv_scalar_type type, bool stores);

/* resources.c */

/* `data` may be NULL, for zeros. */
GLuint context_buffer(struct context *context, const void *data, size_t size);
GLenum opengl_format(enum harness_format format);
GLuint context_texture(struct context *context, const struct harness_resource *shape,
                       GLenum format);
void context_bind_descriptors(struct context *context);
void context_read_objects(const struct context *context);
/* `part` is the format of glGetTextureImage, or 0 for the colour. */
struct plan_plane context_read_target(struct context *context, GLuint texture,
                                      const struct harness_resource *shape, GLenum part);

#endif
