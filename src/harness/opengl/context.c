/* Opens an OpenGL context without a display, and tidies it after each job. */
#include "harness/opengl/context.h"

#include <EGL/eglext.h>

#include <stdio.h>
#include <stdlib.h>

static void APIENTRY on_message(GLenum source, GLenum type, GLuint id, GLenum severity,
                                GLsizei length, const GLchar *message, const void *user)
{
    (void)source, (void)id, (void)severity, (void)length;
    struct context *const *context = user;
    if (type == GL_DEBUG_TYPE_ERROR || type == GL_DEBUG_TYPE_UNDEFINED_BEHAVIOR ||
        type == GL_DEBUG_TYPE_DEPRECATED_BEHAVIOR)
        harness_note_fault(&(*context)->base, message);
}

static dxspv_opengl_function get_proc_address(void *user, const char *name)
{
    (void)user;
    return eglGetProcAddress(name);
}

static void on_diagnostic(void *user, const dxspv_diagnostic *diagnostic)
{
    harness_note_fault(user, diagnostic->message);
}

static bool make_current(const struct context *context)
{
    return eglGetCurrentContext() == context->handle ||
           eglMakeCurrent(context->display, EGL_NO_SURFACE, EGL_NO_SURFACE, context->handle);
}

static void create_context(struct task *task, struct context *context, bool validate)
{
    EGLint attributes[] = {
        EGL_CONTEXT_MAJOR_VERSION,
        4,
        EGL_CONTEXT_MINOR_VERSION,
        5,
        EGL_CONTEXT_OPENGL_DEBUG,
        validate,
        EGL_CONTEXT_OPENGL_ROBUST_ACCESS,
        EGL_TRUE,
        EGL_NONE,
    };
    context->display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
    if (!context->display || !eglInitialize(context->display, NULL, NULL) ||
        !eglBindAPI(EGL_OPENGL_API))
        harness_fail(task, &context->base, "no EGL driver offers OpenGL without a display");
    context->handle =
        eglCreateContext(context->display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, attributes);
    if (!context->handle) {
        attributes[COUNT_OF(attributes) - 3] = EGL_NONE; /* without robust access, then */
        context->handle =
            eglCreateContext(context->display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, attributes);
    }
    if (!context->handle || !make_current(context))
        harness_fail(task, &context->base, "the driver has no OpenGL 4.5 (EGL error 0x%x)",
                     (unsigned)eglGetError());
}

void opengl_open(struct task *task, struct harness_device *base,
                 const struct harness_device_params *params)
{
    struct context *context = (struct context *)base;
    if (params->index != 0)
        harness_fail(task, base, "OpenGL has only device 0");
    if (!opengl_load())
        harness_fail(task, base, "EGL 1.5 is not installed");
    create_context(task, context, params->validate);
    snprintf(base->name, sizeof(base->name), "%s", (const char *)glGetString(GL_RENDERER));
    snprintf(base->driver, sizeof(base->driver), "%s", (const char *)glGetString(GL_VERSION));
    context->self = context;
    if (params->validate) {
        glEnable(GL_DEBUG_OUTPUT_SYNCHRONOUS);
        glDebugMessageCallback(on_message, &context->self);
    }

    dxspv_opengl_params runtime = {
        .user = base, .get_proc_address = get_proc_address, .diagnose = on_diagnostic};
    if (dxspv_opengl_create(&runtime, &context->runtime) != DXSPV_OK)
        harness_fail(task, base, "dxspv_opengl_create failed");
    dxspv_options options = {0};
    dxspv_opengl_fill_options(context->runtime, &options);
    base->features = options.promised_features;
    context->specialize = (PFNGLSPECIALIZESHADERPROC)eglGetProcAddress("glSpecializeShaderARB");

    glEnable(GL_DEPTH_TEST);
    glEnable(GL_STENCIL_TEST);
    glEnable(GL_PROGRAM_POINT_SIZE);
    glEnable(GL_TEXTURE_CUBE_MAP_SEAMLESS);
    glDisable(GL_DITHER);
    glStencilFunc(GL_ALWAYS, 1, UINT8_MAX);
    glStencilOp(GL_KEEP, GL_KEEP, GL_REPLACE);
    glProvokingVertex(GL_FIRST_VERTEX_CONVENTION);
    /* Direct3D's top row is the first in memory, which OpenGL calls the lowest. */
    glPointParameteri(GL_POINT_SPRITE_COORD_ORIGIN, GL_LOWER_LEFT);
    glPixelStorei(GL_PACK_ALIGNMENT, 1);
}

void opengl_fill_options(const struct harness_device *base, dxspv_options *options)
{
    dxspv_opengl_fill_options(((const struct context *)base)->runtime, options);
}

/* The display stays open, since all of a process's contexts share it. */
void opengl_close(struct harness_device *base)
{
    struct context *context = (struct context *)base;
    for (uint32_t i = 0; i < PLAN_KEPT_PIPELINES; i++)
        free(context->programs[i].key.data);
    dxspv_opengl_destroy(context->runtime);
    if (!context->handle)
        return;
    if (eglGetCurrentContext() == context->handle)
        eglMakeCurrent(context->display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
    eglDestroyContext(context->display, context->handle);
}

struct context *context_begin_job(struct task *task, struct harness_device *base)
{
    struct context *context = (struct context *)base;
    if (!make_current(context))
        harness_fail(task, base, "the OpenGL context belongs to another thread");
    context->task = task;
    context->plan = (struct plan){task, base, .is_opengl = true};
    return context;
}

void opengl_end_job(struct harness_device *base)
{
    struct context *context = (struct context *)base;
    if (!context->task)
        return;
    glUseProgram(0);
    for (uint32_t i = context->garbage.count; i-- > 0;)
        context->garbage.items[i].destroy(1, &context->garbage.items[i].name);
    if (glGetError() != GL_NO_ERROR)
        harness_note_fault(base, "an OpenGL call failed");
    memset(&context->garbage, 0, sizeof(context->garbage));
    plan_release(&context->plan);
    context->task = NULL;
}

GLuint context_adopt(struct context *context, GLuint name,
                     void (*destroy)(GLsizei count, const GLuint *names))
{
    *LIST_ADD(context->task, context->garbage) = (struct garbage){destroy, name};
    return name;
}

void context_check(struct context *context)
{
    GLenum error = glGetError();
    if (error != GL_NO_ERROR || context->base.fault.text[0])
        harness_fail(context->task, &context->base, "OpenGL error 0x%x", error);
}

void context_need(struct context *context, GLenum limit, uint32_t needed, const char *what)
{
    GLint most = 0;
    glGetIntegerv(limit, &most);
    if (needed > (uint32_t)most)
        harness_unsupported(context->task, "the device has %d %s, not %u", most, what, needed);
}
