/* How the OpenGL runtime fails. The jobs and the sample show it working. */
#include "assemble.h"

#include <dxspv/opengl.h>

#define EGL_NO_X11
#include <EGL/egl.h>

static const char vertex_text[] = "vs_2_0\n mov oPos, c0";
static const dxspv_options for_opengl = {.target = DXSPV_TARGET_OPENGL_4_5};

static int diagnostic_count;

static dxspv_opengl_function get_proc_address(void *user, const char *name)
{
    return user && strcmp(user, name) == 0 ? NULL : eglGetProcAddress(name);
}

static void count_diagnostic(void *user, const dxspv_diagnostic *diagnostic)
{
    (void)user;
    diagnostic_count += diagnostic->message[0] != '\0';
}

static const dxspv_opengl_params params = {.get_proc_address = get_proc_address,
                                           .diagnose = count_diagnostic};

static void assert_fails_once(dxspv_result result, dxspv_result expected)
{
    assert_int_equal(result, expected);
    assert_int_equal(diagnostic_count, 1);
    diagnostic_count = 0;
}

static struct harness_device *open_context(void)
{
    struct harness_message message;
    struct harness_device *device =
        harness_open(&(struct harness_device_params){HARNESS_OPENGL}, &message);
    if (!device)
        fail_msg("%s", message.text);
    return device;
}

static void it_needs_a_context_and_its_functions(void **state)
{
    (void)state;
    dxspv_opengl *opengl;
    assert_int_equal(dxspv_opengl_create(&(dxspv_opengl_params){0}, &opengl),
                     DXSPV_ERROR_INVALID_ARGUMENT);
    assert_fails_once(dxspv_opengl_create(&params, &opengl), DXSPV_ERROR_UNSUPPORTED);

    struct harness_device *device = open_context();
    char missing[] = "glShaderBinary";
    dxspv_opengl_params lacking = params;
    lacking.user = missing;
    assert_fails_once(dxspv_opengl_create(&lacking, &opengl), DXSPV_ERROR_UNSUPPORTED);
    assert_null(opengl);
    harness_close(device);
}

static void the_drivers_refusals_are_reported(void **state)
{
    (void)state;
    struct harness_device *device = open_context();
    dxspv_opengl *opengl;
    assert_int_equal(dxspv_opengl_create(&params, &opengl), DXSPV_OK);
    dxspv_shader *shader = translate_text(vertex_text, &for_opengl);

    uint32_t objects[2];
    dxspv_specialization unknown = {1, {63}, {1}};
    assert_fails_once(dxspv_opengl_shader_create(opengl, shader, &unknown, &objects[0]),
                      DXSPV_ERROR_DEVICE);
    assert_int_equal(objects[0], 0);

    /* A program takes one module for each stage. */
    uint32_t program;
    for (size_t i = 0; i < 2; i++)
        assert_int_equal(dxspv_opengl_shader_create(opengl, shader, NULL, &objects[i]), DXSPV_OK);
    assert_fails_once(dxspv_opengl_program_create(opengl, objects, 2, &program),
                      DXSPV_ERROR_DEVICE);
    assert_int_equal(program, 0);
    assert_int_equal(dxspv_opengl_program_create(opengl, objects, 1, &program), DXSPV_OK);

    dxspv_shader_destroy(shader);
    dxspv_opengl_destroy(opengl);
    harness_close(device);
}

static dxspv_options options_for_the_current_context(void)
{
    dxspv_opengl *opengl;
    dxspv_options options = {0};
    assert_int_equal(dxspv_opengl_create(&params, &opengl), DXSPV_OK);
    dxspv_opengl_fill_options(opengl, &options);
    dxspv_opengl_destroy(opengl);
    return options;
}

static void only_a_robust_context_bounds_its_buffers(void **state)
{
    (void)state;
    struct harness_device *device = open_context();
    dxspv_options options = options_for_the_current_context();
    assert_true(options.promised_features & DXSPV_FEATURE_BOUNDED_BUFFERS);
    assert_true(options.flags & DXSPV_OPTION_ZERO_SHARED_MEMORY);

    const EGLint version[] = {EGL_CONTEXT_MAJOR_VERSION, 4, EGL_CONTEXT_MINOR_VERSION, 5, EGL_NONE};
    EGLDisplay display = eglGetCurrentDisplay();
    EGLContext plain = eglCreateContext(display, NULL, EGL_NO_CONTEXT, version);
    assert_true(eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, plain));
    assert_false(options_for_the_current_context().promised_features &
                 DXSPV_FEATURE_BOUNDED_BUFFERS);
    eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
    eglDestroyContext(display, plain);
    harness_close(device);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_needs_a_context_and_its_functions),
        cmocka_unit_test(the_drivers_refusals_are_reported),
        cmocka_unit_test(only_a_robust_context_bounds_its_buffers),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
