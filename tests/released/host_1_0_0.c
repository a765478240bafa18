/* A host that was built against release 1.0.0. Each struct that it hands over ends where its memory
 * does, so the library faults if it reads or writes a later release's fields. Every test runs with
 * a size of 0 and with sizeof, and shows that a struct's last fields still count. */
#include <dxspv/fixed.h>
#include <dxspv/opengl.h>
#include <dxspv/vulkan.h>

#ifdef DXSPV_VERSION_MAJOR
#error "these are not the headers of 1.0.0"
#endif

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

#define EGL_NO_X11
#include <EGL/egl.h>
#include <EGL/eglext.h>

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

/* clang-format off */
static const uint32_t vertex_code[] = {
    0xfffe0101,
    31, 0x80000000, 0x900f0000,                                     /* dcl_position v0 */
    81, 0xa00f0009, 0x3f800000, 0x40000000, 0x40400000, 0x40800000, /* def c9, 1, 2, 3, 4 */
    1, 0xc00f0000, 0x90e40000,                                      /* mov oPos, v0 */
    2, 0xe00f0001, 0xa0e40003, 0xa0e40009,                          /* add oT1, c3, c9 */
    0xffff,
};
static const uint32_t pixel_code[] = {
    0xffff0101,
    66, 0xb00f0001,                        /* tex t1 */
    5, 0x800f0000, 0xb0e40001, 0xa0e40002, /* mul r0, t1, c2 */
    0xffff,
};
static const uint32_t compute_code[] = {
    0x43425844, 0x1f61ac98, 0xd8dddef4, 0x67aa81ed, 0x4535d9b2, 1, 168, 3, 44, 60, 76,
    0x4e475349, 8, 0, 8, 0x4e47534f, 8, 0, 8, 0x58454853, 84, 0x00050051, 21,
    0x0600009d, 0x0031ee46, 0, 0, 0xffffffff, 0,       /* dcl_uav_raw U0[0:*], space=0 */
    0x0400009b, 1, 1, 1,                               /* dcl_thread_group 1, 1, 1 */
    0x080000a6, 0x0021e012, 0, 2, 0x4001, 0, 0x4001, 0, /* store_raw U0[2].x, l(0), l(0) */
    0x0100003e,
};
/* clang-format on */

static struct {
    int states_size;
    int allocations, releases, errors;
    uint32_t offset;
} host;

/* A copy that an unmapped page follows. It is never released. */
static void *at_edge(const void *value, size_t size)
{
    size_t page = (size_t)sysconf(_SC_PAGESIZE), room = (size / page + 1) * page;
    char *memory =
        mmap(NULL, room + page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    assert_ptr_not_equal(memory, MAP_FAILED);
    assert_int_equal(mprotect(memory + room, page, PROT_NONE), 0);
    return memcpy(memory + room - size, value, size);
}

#define PLAIN(type, ...) ((type *)at_edge(&(type){__VA_ARGS__}, sizeof(type)))
#define SIZED(type, ...) PLAIN(type, .size = host.states_size ? sizeof(type) : 0, __VA_ARGS__)

static void *allocate(void *user, size_t size)
{
    assert_ptr_equal(user, &host);
    host.allocations++;
    return malloc(size);
}

static void release(void *user, void *memory)
{
    assert_ptr_equal(user, &host);
    host.releases += memory != NULL;
    free(memory);
}

static void diagnose(void *user, const dxspv_diagnostic *diagnostic)
{
    assert_ptr_equal(user, &host);
    assert_true(strlen(diagnostic->message) > 0);
    host.errors += diagnostic->severity == DXSPV_SEVERITY_ERROR;
    host.offset = diagnostic->offset;
}

#define ALLOCATOR .user = &host, .allocate = allocate, .release = release

static void assert_all_released(void)
{
    assert_true(host.allocations > 0);
    assert_int_equal(host.releases, host.allocations);
    host.allocations = host.releases = host.errors = 0;
}

static const dxspv_binding *find_binding(const dxspv_shader *shader, dxspv_binding_kind kind)
{
    const dxspv_reflection *reflection = dxspv_shader_reflection(shader);
    for (uint32_t i = 0; i < reflection->binding_count; i++) {
        if (reflection->bindings[i]->kind == kind)
            return reflection->bindings[i];
    }
    fail_msg("no binding of kind %d", kind);
    abort();
}

static uint32_t output_location(const dxspv_shader *shader, const char *semantic, uint32_t index)
{
    const dxspv_reflection *reflection = dxspv_shader_reflection(shader);
    for (uint32_t i = 0; i < reflection->output_count; i++) {
        const dxspv_element *output = reflection->outputs[i];
        if (strcmp(output->semantic, semantic) == 0 && output->semantic_index == index)
            return output->location;
    }
    return DXSPV_NONE;
}

static void it_translates_and_reflects(void **state)
{
    (void)state;
    dxspv_context *context;
    dxspv_shader *shader;
    assert_int_equal(dxspv_context_create(
                         SIZED(dxspv_context_params, ALLOCATOR, .diagnose = diagnose), &context),
                     DXSPV_OK);
    assert_int_equal(dxspv_translate(context, vertex_code, 24, NULL, &shader),
                     DXSPV_ERROR_INVALID_SHADER);
    assert_int_equal(host.errors, 1);
    assert_int_equal(host.offset, 16);

    const dxspv_options *options = SIZED(
        dxspv_options,
        .binding_rules =
            PLAIN(dxspv_binding_rule, DXSPV_BINDING_D3D9_FLOATS, .set = 2, .binding = 7),
        .output_rules = PLAIN(dxspv_location_rule, "texcoord", 1, 21),
        .captures = PLAIN(dxspv_capture, "texcoord", 1, .lane_count = 4), .binding_rule_count = 1,
        .output_rule_count = 1, .capture_count = 1, .capture_strides = {16});
    assert_int_equal(dxspv_translate(context, vertex_code, sizeof(vertex_code), options, &shader),
                     DXSPV_OK);
    const dxspv_reflection *reflection = dxspv_shader_reflection(shader);
    const dxspv_binding *floats = find_binding(shader, DXSPV_BINDING_D3D9_FLOATS);
    assert_string_equal(reflection->profile, "vs_1_1");
    assert_true(reflection->features & DXSPV_FEATURE_TRANSFORM_FEEDBACK);
    assert_int_equal(reflection->definitions[0]->bits[3], 0x40800000);
    assert_int_equal(output_location(shader, "TEXCOORD", 1), 21);
    assert_true(floats->set == 2 && floats->binding == 7 && floats->sampler_index == DXSPV_NONE);

    float registers[4][4] = {[3] = {5, 6, 7, 8}}, packed[256][4];
    assert_int_equal(
        dxspv_d3d9_pack(floats, PLAIN(dxspv_d3d9_constants, *registers, .float_count = 4), packed),
        16);
    assert_memory_equal(packed[3], registers[3], 16);
    dxspv_shader_destroy(shader);

    options = SIZED(dxspv_options, .d3d9_state.alpha_test = DXSPV_ALPHA_TEST_LESS);
    assert_int_equal(dxspv_translate(context, pixel_code, sizeof(pixel_code), options, &shader),
                     DXSPV_OK);
    const dxspv_binding *sampler = find_binding(shader, DXSPV_BINDING_D3D9_SAMPLER);
    assert_true(sampler->set == 1 && sampler->binding == 17);
    assert_true(dxspv_shader_reflection(shader)->discards);
    dxspv_shader_destroy(shader);
    dxspv_context_destroy(context);
    assert_all_released();
}

static void it_makes_fixed_function(void **state)
{
    (void)state;
    static const uint32_t render_states[DXSPV_FIXED_RENDER_STATES] = {
        [15] = 1, [25] = DXSPV_ALPHA_TEST_GREATER /* ALPHATESTENABLE and ALPHAFUNC */};
    static const uint32_t stage_states[DXSPV_FIXED_STAGES * DXSPV_FIXED_STAGE_STATES];
    /* Stream 0, and a FLOAT3 in v0. */
    static const uint32_t tokens[] = {0x20000000, 0x40020000, 0xffffffff};
    dxspv_d3d8_declaration *declaration = PLAIN(dxspv_d3d8_declaration, 0);
    assert_int_equal(dxspv_d3d8_read_declaration(NULL, tokens, sizeof(tokens), declaration),
                     DXSPV_OK);
    assert_int_equal(declaration->element_count, 1);

    const dxspv_fixed_device *device =
        SIZED(dxspv_fixed_device, .render_states = at_edge(render_states, sizeof(render_states)),
              .stage_states = at_edge(stage_states, sizeof(stage_states)),
              .elements = declaration->elements, .element_count = 1,
              .viewport = PLAIN(dxspv_d3d9_viewport, .width = 64, .height = 32, .max_z = 1));
    dxspv_d3d9_state *drawn = PLAIN(dxspv_d3d9_state, .fog = 0);
    dxspv_d3d9_vertex_uniforms *vertex = PLAIN(dxspv_d3d9_vertex_uniforms, 0);
    assert_int_equal(dxspv_d3d9_fill_state(device, drawn), DXSPV_OK);
    assert_int_equal(drawn->alpha_test, DXSPV_ALPHA_TEST_GREATER);
    assert_int_equal(
        dxspv_d3d9_fill_uniforms(device, vertex, PLAIN(dxspv_d3d9_pixel_uniforms, .unused = 0)),
        DXSPV_OK);
    assert_float_equal(vertex->position_offset[1], -1.0F / 32, 0);

    dxspv_fixed_key *key = PLAIN(dxspv_fixed_key, {0});
    dxspv_shader *shader;
    static char packed[1 << 16];
    assert_int_equal(dxspv_fixed_make_key(device, DXSPV_STAGE_VERTEX, key), DXSPV_OK);
    assert_int_equal(dxspv_translate(NULL, key, sizeof(*key), NULL, &shader), DXSPV_OK);
    uint32_t size = find_binding(shader, DXSPV_BINDING_D3D9_FLOATS)->size;
    assert_int_equal(dxspv_fixed_pack(device, key, at_edge(packed, size), size), DXSPV_OK);
    dxspv_shader_destroy(shader);
}

/* The alpha test's constant is the 21st word of the state. */
static const dxspv_specialization *specialize(const dxspv_shader *shader)
{
    dxspv_specialization *specialization = PLAIN(dxspv_specialization, 0);
    dxspv_d3d9_specialize(shader, PLAIN(dxspv_d3d9_state, .alpha_test = DXSPV_ALPHA_TEST_EQUAL),
                          specialization);
    assert_true(specialization->ids[0] == 20 &&
                specialization->values[0] == DXSPV_ALPHA_TEST_EQUAL);
    return specialization;
}

static void use_vulkan(dxspv_vulkan *vulkan)
{
    dxspv_options *options = SIZED(dxspv_options, .d3d9_specialize = DXSPV_SPECIALIZE_ALPHA_TEST);
    dxspv_vulkan_fill_options(vulkan, options);
    assert_int_equal(options->target, DXSPV_TARGET_VULKAN_1_1);
    const dxspv_vulkan_module *modules[3];
    for (int i = 0; i < 3; i++) {
        options->d3d9_state.flat_shading = i == 2;
        assert_int_equal(dxspv_vulkan_module_acquire(vulkan, NULL, pixel_code, sizeof(pixel_code),
                                                     options, &modules[i]),
                         DXSPV_OK);
    }
    assert_ptr_equal(modules[0], modules[1]);
    assert_ptr_not_equal(modules[0], modules[2]);
    dxspv_vulkan_stage *stage = PLAIN(dxspv_vulkan_stage, .values = {0});
    dxspv_vulkan_fill_stage(PLAIN(dxspv_vulkan_module, modules[0]->handle, modules[0]->shader),
                            specialize(modules[0]->shader), stage);
    assert_int_equal(stage->info.stage, VK_SHADER_STAGE_FRAGMENT_BIT);
    assert_int_equal(stage->values[0], DXSPV_ALPHA_TEST_EQUAL);
    for (int i = 0; i < 3; i++)
        dxspv_vulkan_module_release(vulkan, modules[i]);

    dxspv_shader *compute;
    dxspv_vulkan_layout *layout;
    assert_int_equal(dxspv_translate(NULL, compute_code, sizeof(compute_code), NULL, &compute),
                     DXSPV_OK);
    assert_int_equal(dxspv_vulkan_layout_create(
                         vulkan, (const dxspv_shader *[]){compute}, 1,
                         SIZED(dxspv_vulkan_layout_params, .unbounded_count = 3), &layout),
                     DXSPV_OK);
    assert_int_equal(layout->pool_sizes[0].descriptorCount, 3);
    dxspv_vulkan_layout_destroy(vulkan, layout);
    dxspv_shader_destroy(compute);
}

static void it_runs_on_vulkan(void **state)
{
    (void)state;
    VkApplicationInfo application = {VK_STRUCTURE_TYPE_APPLICATION_INFO,
                                     .apiVersion = VK_API_VERSION_1_1};
    VkInstanceCreateInfo instance_info = {VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
                                          .pApplicationInfo = &application};
    VkDeviceQueueCreateInfo queue = {VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO, .queueCount = 1,
                                     .pQueuePriorities = &(float){1}};
    VkDeviceCreateInfo device_info = {VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO, NULL, 0, 1, &queue};
    dxspv_vulkan_params *params = SIZED(dxspv_vulkan_params, .api_version = VK_API_VERSION_1_1,
                                        .get_instance_proc_addr = vkGetInstanceProcAddr,
                                        .device_info = &device_info, ALLOCATOR);
    assert_int_equal(vkCreateInstance(&instance_info, NULL, &params->instance), VK_SUCCESS);
    vkEnumeratePhysicalDevices(params->instance, &(uint32_t){1}, &params->physical_device);
    assert_non_null(params->physical_device);
    assert_int_equal(vkCreateDevice(params->physical_device, &device_info, NULL, &params->device),
                     VK_SUCCESS);

    dxspv_vulkan *vulkan;
    assert_int_equal(dxspv_vulkan_create(params, &vulkan), DXSPV_OK);
    use_vulkan(vulkan);
    dxspv_vulkan_destroy(vulkan);
    vkDestroyDevice(params->device, NULL);
    vkDestroyInstance(params->instance, NULL);
    assert_all_released();
}

static dxspv_opengl_function get_proc_address(void *user, const char *name)
{
    assert_ptr_equal(user, &host);
    return eglGetProcAddress(name);
}

static void use_opengl(const dxspv_opengl *opengl)
{
    dxspv_options *options = SIZED(dxspv_options, .d3d9_specialize = DXSPV_SPECIALIZE_ALPHA_TEST);
    dxspv_opengl_fill_options(opengl, options);
    assert_int_equal(options->target, DXSPV_TARGET_OPENGL_4_5);
    dxspv_shader *vertex, *pixel;
    uint32_t objects[2], program;
    assert_int_equal(dxspv_translate(NULL, vertex_code, sizeof(vertex_code), options, &vertex),
                     DXSPV_OK);
    assert_int_equal(dxspv_translate(NULL, pixel_code, sizeof(pixel_code), options, &pixel),
                     DXSPV_OK);
    assert_int_equal(find_binding(pixel, DXSPV_BINDING_D3D9_SAMPLER)->binding, 33);
    assert_int_equal(dxspv_opengl_shader_create(opengl, vertex, NULL, &objects[0]), DXSPV_OK);
    assert_int_equal(dxspv_opengl_shader_create(opengl, pixel, specialize(pixel), &objects[1]),
                     DXSPV_OK);
    assert_int_equal(dxspv_opengl_program_create(opengl, objects, 2, &program), DXSPV_OK);
    dxspv_shader_destroy(vertex);
    dxspv_shader_destroy(pixel);
}

static void it_runs_on_opengl(void **state)
{
    (void)state;
    const dxspv_opengl_params *params = SIZED(
        dxspv_opengl_params, .get_proc_address = get_proc_address, ALLOCATOR, .diagnose = diagnose);
    dxspv_opengl *opengl;
    assert_int_equal(dxspv_opengl_create(params, &opengl), DXSPV_ERROR_UNSUPPORTED);
    assert_int_equal(host.errors, 1);

    static const EGLint version[] = {EGL_CONTEXT_MAJOR_VERSION, 4, EGL_CONTEXT_MINOR_VERSION, 5,
                                     EGL_NONE};
    EGLDisplay display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
    assert_true(eglInitialize(display, NULL, NULL) && eglBindAPI(EGL_OPENGL_API));
    EGLContext context = eglCreateContext(display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, version);
    assert_true(context && eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context));

    assert_int_equal(dxspv_opengl_create(params, &opengl), DXSPV_OK);
    use_opengl(opengl);
    dxspv_opengl_destroy(opengl);
    eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
    eglDestroyContext(display, context);
    assert_all_released();
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_translates_and_reflects),
        cmocka_unit_test(it_makes_fixed_function),
        cmocka_unit_test(it_runs_on_vulkan),
        cmocka_unit_test(it_runs_on_opengl),
    };
    int failures = cmocka_run_group_tests_name("a size of 0", tests, NULL, NULL);
    host.states_size = 1;
    return failures + cmocka_run_group_tests_name("sizeof", tests, NULL, NULL);
}
