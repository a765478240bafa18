/* From Direct3D 9 bytecode to a draw on OpenGL: opengl-draw VERTEX PIXEL IMAGE.ppm */
#include "game.h"

#include <dxspv/opengl.h>

#define EGL_NO_X11
#define GL_GLEXT_PROTOTYPES
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GL/glcorearb.h>

#include <stdio.h>

/* The wrapper's own business: a context, and something to draw on. */
static EGLDisplay open_context(void)
{
    static const EGLint version[] = {EGL_CONTEXT_MAJOR_VERSION, 4, EGL_CONTEXT_MINOR_VERSION, 5,
                                     EGL_NONE};
    EGLDisplay display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
    if (!eglInitialize(display, NULL, NULL) || !eglBindAPI(EGL_OPENGL_API))
        game_fail("no EGL display");
    EGLContext context = eglCreateContext(display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, version);
    if (!context || !eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context))
        game_fail("no OpenGL 4.5");

    GLuint target;
    GLuint framebuffer;
    glCreateRenderbuffers(1, &target);
    glNamedRenderbufferStorage(target, GL_RGBA8, GAME_SIZE, GAME_SIZE);
    glCreateFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, target);
    glViewport(0, 0, GAME_SIZE, GAME_SIZE);
    glClear(GL_COLOR_BUFFER_BIT);
    return display;
}

static dxspv_opengl_function get_proc_address(void *user, const char *name)
{
    (void)user;
    return eglGetProcAddress(name);
}

static void print_diagnostic(void *user, const dxspv_diagnostic *diagnostic)
{
    (void)user;
    fprintf(stderr, "%s\n", diagnostic->message);
}

static void upload_constants(const dxspv_reflection *reflection)
{
    for (uint32_t i = 0; i < reflection->binding_count; i++) {
        const dxspv_binding *binding = reflection->bindings[i];
        if (binding->descriptor != DXSPV_DESCRIPTOR_UNIFORM_BUFFER)
            game_fail("this sample binds only constants");
        GLuint buffer;
        glCreateBuffers(1, &buffer);
        glNamedBufferStorage(buffer, binding->size, NULL, GL_MAP_WRITE_BIT);
        dxspv_d3d9_pack(binding, &game_constants[reflection->stage],
                        glMapNamedBuffer(buffer, GL_WRITE_ONLY));
        glUnmapNamedBuffer(buffer);
        glBindBufferBase(GL_UNIFORM_BUFFER, binding->binding, buffer);
    }
}

static void bind_vertices(const dxspv_reflection *reflection)
{
    GLuint array;
    GLuint buffer;
    glCreateVertexArrays(1, &array);
    glBindVertexArray(array);
    glCreateBuffers(1, &buffer);
    glNamedBufferStorage(buffer, sizeof(game_vertices), game_vertices, 0);
    glBindVertexBuffer(0, buffer, 0, sizeof(struct game_vertex));
    for (uint32_t i = 0; i < reflection->input_count; i++) {
        const dxspv_element *input = reflection->inputs[i];
        if (input->location == DXSPV_NONE)
            continue;
        glVertexAttribFormat(input->location, 4, GL_FLOAT, GL_FALSE, game_attribute_offset(input));
        glVertexAttribBinding(input->location, 0);
        glEnableVertexAttribArray(input->location);
    }
}

static void draw(char **shader_paths)
{
    dxspv_opengl *opengl;
    dxspv_opengl_params params = {.get_proc_address = get_proc_address,
                                  .diagnose = print_diagnostic};
    game_check(dxspv_opengl_create(&params, &opengl));

    static struct game_shader files[2];
    dxspv_options options[2];
    dxspv_link_stage pair[2];
    for (int i = 0; i < 2; i++) {
        game_read_shader(shader_paths[i], &files[i]);
        options[i] = (dxspv_options){.d3d9_specialize = DXSPV_SPECIALIZE_ALPHA_TEST};
        dxspv_opengl_fill_options(opengl, &options[i]);
        pair[i] = (dxspv_link_stage){files[i].code, files[i].size, &options[i]};
    }
    game_check(dxspv_link(NULL, pair, 2));

    dxspv_shader *shaders[2];
    GLuint objects[2];
    for (int i = 0; i < 2; i++) {
        game_check(dxspv_translate(NULL, files[i].code, files[i].size, &options[i], &shaders[i]));
        if (dxspv_shader_reflection(shaders[i])->stage != (dxspv_stage)i)
            game_fail("give a vertex shader, then a pixel shader");
        dxspv_specialization specialization;
        dxspv_d3d9_specialize(shaders[i], &game_state, &specialization);
        game_check(dxspv_opengl_shader_create(opengl, shaders[i], &specialization, &objects[i]));
        upload_constants(dxspv_shader_reflection(shaders[i]));
    }
    GLuint program;
    game_check(dxspv_opengl_program_create(opengl, objects, 2, &program));

    glClipControl(GL_UPPER_LEFT, GL_ZERO_TO_ONE);
    glUseProgram(program);
    bind_vertices(dxspv_shader_reflection(shaders[0]));
    glDrawArrays(GL_TRIANGLES, 0, 3);

    glDeleteProgram(program);
    for (int i = 0; i < 2; i++) {
        glDeleteShader(objects[i]);
        dxspv_shader_destroy(shaders[i]);
    }
    dxspv_opengl_destroy(opengl);
}

int main(int argc, char **argv)
{
    if (argc != 4)
        game_fail("usage: opengl-draw VERTEX PIXEL IMAGE.ppm");
    EGLDisplay display = open_context();
    draw(argv + 1);

    static uint8_t pixels[GAME_SIZE * GAME_SIZE * 4];
    glReadPixels(0, 0, GAME_SIZE, GAME_SIZE, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
    if (glGetError() != GL_NO_ERROR)
        game_fail("an OpenGL call failed");
    game_write_image(argv[3], pixels);

    EGLContext context = eglGetCurrentContext();
    eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
    eglDestroyContext(display, context);
    return 0;
}
