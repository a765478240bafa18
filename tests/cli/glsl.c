/* The GLSL that --emit writes keeps the guards when an OpenGL driver compiles and runs it. */
#include "cli/commands/verify/tally.h"
#include "cli/output/emit.h"
#include "support/support.h"

#define GL_GLEXT_PROTOTYPES
#include <GL/glcorearb.h>

#include <float.h>
#include <math.h>
#include <stdlib.h>

#define D3D9_SHADER(mnemonic) "ps_2_0\n" mnemonic " r0, c0.x\n mov oC0, r0\n"

static const float inputs[] = {0.0F, -0.0F,   1e-40F,  -1e-40F,  1,         -1, 1.6F,
                               -4,   FLT_MIN, FLT_MAX, INFINITY, -INFINITY, NAN};

static void attach(GLuint program, GLenum stage, const char *source)
{
    GLuint shader = glCreateShader(stage);
    glShaderSource(shader, 1, &source, NULL);
    glCompileShader(shader);
    glAttachShader(program, shader);
    glDeleteShader(shader);
}

/* Gives the binding of the shader's one buffer. */
static uint32_t use_as_glsl(const char *assembly, dxspv_float_profile profile, GLuint program)
{
    struct settings settings = {.emit = EMIT_GLSL, .options.float_profile = profile};
    dxspv_options options = emit_options(&settings);
    struct log log = {"test", stderr};
    struct bytes code = copy_bytes(assembly, strlen(assembly)), source;
    dxspv_shader *shader;
    assert_true(make_bytecode(&code, &(struct settings){0}, &log));
    log_close(&log);
    assert_int_equal(translate_shader(&code, &options, &log, &shader), DXSPV_OK);
    assert_true(emit_shader(shader, &settings, "test", &source, &log));
    uint32_t binding = dxspv_shader_reflection(shader)->bindings[0]->binding;

    attach(program, GL_VERTEX_SHADER,
           "#version 450\nvoid main() { gl_Position = vec4(0, 0, 0, 1); }\n");
    attach(program, GL_FRAGMENT_SHADER, source.data);
    glLinkProgram(program);
    GLint is_linked;
    glGetProgramiv(program, GL_LINK_STATUS, &is_linked);
    assert_true(is_linked);
    glUseProgram(program);
    dxspv_shader_destroy(shader);
    free(source.data);
    free(code.data);
    return binding;
}

static uint64_t count_wrong(const char *assembly, dxspv_float_profile profile, struct tally tally)
{
    GLuint program = glCreateProgram(), buffer;
    uint32_t binding = use_as_glsl(assembly, profile, program);
    glCreateBuffers(1, &buffer);
    for (size_t i = 0; i < COUNT_OF(inputs); i++) {
        uint32_t constant[4] = {float_to_bits(inputs[i])}, pixel[4];
        glNamedBufferData(buffer, sizeof(constant), constant, GL_STREAM_DRAW);
        glBindBufferBase(GL_UNIFORM_BUFFER, binding, buffer);
        glDrawArrays(GL_POINTS, 0, 1);
        glReadPixels(0, 0, 1, 1, GL_RGBA, GL_FLOAT, pixel);
        tally_add(&tally, constant, pixel, 1);
    }
    assert_int_equal(glGetError(), GL_NO_ERROR);
    glDeleteBuffers(1, &buffer);
    glDeleteProgram(program);
    return tally.wrong_specials + tally.over_bound;
}

static void direct3d_9_values_hold(void **state)
{
    (void)state;
    for (dxspv_float_profile profile = DXSPV_FLOAT_D3D9; profile <= DXSPV_FLOAT_FAST; profile++) {
        assert_int_equal(
            count_wrong(D3D9_SHADER("rcp"), profile, (struct tally){D3D9_RCP, profile}), 0);
        assert_int_equal(
            count_wrong(D3D9_SHADER("rsq"), profile, (struct tally){D3D9_RSQ, profile}), 0);
    }
    struct tally guarded = {D3D9_RCP, DXSPV_FLOAT_D3D9};
    assert_int_not_equal(count_wrong(D3D9_SHADER("rcp"), DXSPV_FLOAT_NONE, guarded), 0);
}

static void direct3d_10_values_hold(void **state)
{
    static const char assembly[] = "ps_4_0\n dcl_constantbuffer cb0[1], immediateIndexed\n"
                                   "dcl_output o0.xyzw\n rsq o0.xyzw, cb0[0].xxxx\n ret\n";
    (void)state;
    assert_int_equal(count_wrong(assembly, DXSPV_FLOAT_DEFAULT, (struct tally){D3D10_RSQ}), 0);
}

/* The harness makes a context current, and this gives it a target of one pixel. */
static int open_context(void **state)
{
    struct harness_message message;
    *state = harness_open(&(struct harness_device_params){HARNESS_OPENGL}, &message);
    if (!*state) {
        puts(message.text);
        return -1;
    }
    GLuint target, framebuffer, vertices;
    glCreateRenderbuffers(1, &target);
    glNamedRenderbufferStorage(target, GL_RGBA32F, 1, 1);
    glCreateFramebuffers(1, &framebuffer);
    glNamedFramebufferRenderbuffer(framebuffer, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, target);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glCreateVertexArrays(1, &vertices);
    glBindVertexArray(vertices);
    glViewport(0, 0, 1, 1);
    glDisable(GL_PROGRAM_POINT_SIZE);
    return 0;
}

static int close_context(void **state)
{
    harness_close(*state);
    return 0;
}

int main(void)
{
    static const struct CMUnitTest tests[] = {
        cmocka_unit_test(direct3d_9_values_hold),
        cmocka_unit_test(direct3d_10_values_hold),
    };
    return cmocka_run_group_tests(tests, open_context, close_context);
}
