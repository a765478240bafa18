/* Options, layouts and the module store, on a driver that counts. */
#include "assemble.h"
#include "fake_vulkan.h"

#include <pthread.h>

#define THREAD_COUNT 4
#define VARIANT_COUNT 200

static const char vertex_text[] = "vs_3_0\n dcl_position v0\n dcl_position o0\n add o0, v0, c1";
static const char pixel_text[] = "ps_3_0\n dcl_texcoord v0\n dcl_2d s1\n texld r0, v0, s1\n"
                                 "mul oC0, r0, c0";

static dxspv_vulkan *vulkan;

static int set_up(void **state)
{
    (void)state;
    dxspv_vulkan_params params = fake_reset();
    return (int)dxspv_vulkan_create(&params, &vulkan);
}

static int tear_down(void **state)
{
    (void)state;
    dxspv_vulkan_destroy(vulkan);
    return fake.live_allocations != 0 || fake.live_objects != 0;
}

static dxspv_options options_for(const dxspv_vulkan_params *params)
{
    dxspv_vulkan *made;
    dxspv_options options = {0};
    assert_int_equal(dxspv_vulkan_create(params, &made), DXSPV_OK);
    dxspv_vulkan_fill_options(made, &options);
    dxspv_vulkan_destroy(made);
    return options;
}

static void the_target_is_the_lower_of_instance_and_device(void **state)
{
    (void)state;
    dxspv_vulkan_params params = fake_reset();
    fake.properties.apiVersion = VK_MAKE_API_VERSION(0, 1, 2, 131);
    assert_int_equal(options_for(&params).target, DXSPV_TARGET_VULKAN_1_2);
    params.api_version = VK_API_VERSION_1_1;
    assert_int_equal(options_for(&params).target, DXSPV_TARGET_VULKAN_1_1);
    params.api_version = 0;
    assert_int_equal(options_for(&params).target, DXSPV_TARGET_VULKAN_1_0);
}

static void only_enabled_features_are_promised(void **state)
{
    (void)state;
    dxspv_vulkan_params params = fake_reset();
    assert_int_equal(options_for(&params).promised_features, 0);

    VkPhysicalDeviceRobustness2FeaturesEXT robustness = {
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_ROBUSTNESS_2_FEATURES_EXT, .robustImageAccess2 = VK_TRUE};
    VkPhysicalDeviceVulkan13Features newest = {
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_3_FEATURES, &robustness,
        .shaderDemoteToHelperInvocation = VK_TRUE};
    VkPhysicalDeviceFeatures core = {.robustBufferAccess = VK_TRUE,
                                     .shaderFloat64 = VK_TRUE,
                                     .shaderUniformBufferArrayDynamicIndexing = VK_TRUE};
    VkDeviceCreateInfo info = {
        VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO, &newest, .enabledExtensionCount = 1,
        .ppEnabledExtensionNames = (const char *const[]){"VK_EXT_shader_stencil_export"},
        .pEnabledFeatures = &core};
    params.device_info = &info;
    assert_int_equal(options_for(&params).promised_features,
                     DXSPV_FEATURE_ROBUST_IMAGES | DXSPV_FEATURE_DEMOTE | DXSPV_FEATURE_FLOAT64 |
                         DXSPV_FEATURE_STENCIL_EXPORT | DXSPV_FEATURE_BOUNDED_BUFFERS);
    assert_true(options_for(&params).flags & DXSPV_OPTION_ZERO_SHARED_MEMORY);
}

static void float_controls_follow_the_properties(void **state)
{
    (void)state;
    dxspv_vulkan_params params = fake_reset();
    assert_int_equal(options_for(&params).flags & DXSPV_OPTION_NO_FLOAT_CONTROLS,
                     DXSPV_OPTION_NO_FLOAT_CONTROLS);
    fake.float_controls.shaderSignedZeroInfNanPreserveFloat32 = VK_TRUE;
    fake.float_controls.shaderDenormFlushToZeroFloat32 = VK_TRUE;
    assert_int_equal(options_for(&params).flags & DXSPV_OPTION_NO_FLOAT_CONTROLS, 0);
    assert_int_equal(options_for(&params).promised_features,
                     DXSPV_FEATURE_FLOAT_PRESERVE | DXSPV_FEATURE_DENORM_FLUSH);
    fake.float_controls.denormBehaviorIndependence = VK_SHADER_FLOAT_CONTROLS_INDEPENDENCE_NONE;
    assert_int_equal(options_for(&params).promised_features, DXSPV_FEATURE_FLOAT_PRESERVE);
    /* Vulkan 1.1 has them only with their extension. */
    params.api_version = VK_API_VERSION_1_1;
    assert_int_equal(options_for(&params).promised_features, 0);
}

static uint32_t spelling_for(VkDriverId driver, uint32_t version)
{
    dxspv_vulkan_params params = fake_reset();
    fake.driver = driver;
    fake.properties.driverVersion = version;
    return options_for(&params).flags &
           (DXSPV_OPTION_NATIVE_ZERO_WINS | DXSPV_OPTION_DENORMAL_FACTORS);
}

static void the_spelling_of_products_follows_the_driver(void **state)
{
    (void)state;
    assert_int_equal(spelling_for(VK_DRIVER_ID_MESA_RADV, 0), DXSPV_OPTION_NATIVE_ZERO_WINS);
    assert_int_equal(spelling_for(VK_DRIVER_ID_MESA_LLVMPIPE, 0), DXSPV_OPTION_DENORMAL_FACTORS);
    assert_int_equal(spelling_for(VK_DRIVER_ID_NVIDIA_PROPRIETARY, 560U << 22),
                     DXSPV_OPTION_DENORMAL_FACTORS);
    assert_int_equal(spelling_for(VK_DRIVER_ID_NVIDIA_PROPRIETARY, 570U << 22),
                     DXSPV_OPTION_NATIVE_ZERO_WINS);
}

static void features_are_read_from_structs_newer_than_our_headers(void **state)
{
    (void)state;
    /* VkPhysicalDeviceVulkan14Features, and VkPhysicalDeviceShaderFloatControls2Features. */
    const struct {
        VkBaseInStructure base;
        VkBool32 fields[4];
    } structs[] = {{{55}, {[3] = VK_TRUE}}, {{1000528000}, {VK_TRUE}}};
    for (size_t i = 0; i < COUNT_OF(structs); i++) {
        dxspv_vulkan_params params = fake_reset();
        VkPhysicalDeviceFeatures core = {.shaderTessellationAndGeometryPointSize = VK_TRUE};
        VkDeviceCreateInfo info = {VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO, &structs[i],
                                   .pEnabledFeatures = &core};
        params.device_info = &info;
        assert_int_equal(options_for(&params).promised_features,
                         DXSPV_FEATURE_FLOAT_CONTROLS2 | DXSPV_FEATURE_LATE_POINT_SIZE);
    }
}

static void wrong_parameters_are_refused(void **state)
{
    (void)state;
    struct {
        dxspv_vulkan_params known;
        uint64_t newer;
    } later = {fake_reset(), 0};
    dxspv_vulkan_params wrong[] = {later.known, later.known, later.known};
    wrong[0].device = NULL;
    wrong[1].release = NULL;
    wrong[2].size = 8;
    dxspv_vulkan *made;
    for (size_t i = 0; i < COUNT_OF(wrong); i++) {
        assert_int_equal(dxspv_vulkan_create(&wrong[i], &made), DXSPV_ERROR_INVALID_ARGUMENT);
        assert_null(made);
    }
    later.known.size = sizeof(later);
    options_for(&later.known);
    later.newer = 1;
    assert_int_equal(dxspv_vulkan_create(&later.known, &made), DXSPV_ERROR_INVALID_ARGUMENT);
}

static dxspv_result make_layout(const dxspv_binding_rule *rules, uint32_t rule_count,
                                dxspv_vulkan_layout **layout)
{
    dxspv_options options = {.binding_rules = rules, .binding_rule_count = rule_count};
    dxspv_shader *vertex = translate_text(vertex_text, &options);
    dxspv_shader *pixel = translate_text(pixel_text, &options);
    dxspv_result result = dxspv_vulkan_layout_create(
        vulkan, (const dxspv_shader *[]){vertex, pixel}, 2, NULL, layout);
    dxspv_shader_destroy(vertex);
    dxspv_shader_destroy(pixel);
    return result;
}

static void stages_share_a_binding_and_gaps_are_empty_sets(void **state)
{
    (void)state;
    dxspv_binding_rule rule = {DXSPV_BINDING_D3D9_FLOATS, .set = 2, .binding = 7};
    dxspv_vulkan_layout *layout;
    assert_int_equal(make_layout(&rule, 1, &layout), DXSPV_OK);
    assert_int_equal(layout->set_count, 3);
    assert_int_equal(fake.sets[0].count, 0);
    assert_int_equal(fake.sets[1].bindings[0].binding, 17);
    assert_int_equal(fake.sets[1].bindings[0].descriptorType,
                     VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER);
    assert_int_equal(fake.sets[2].count, 1);
    assert_int_equal(fake.sets[2].bindings[0].stageFlags,
                     VK_SHADER_STAGE_VERTEX_BIT | VK_SHADER_STAGE_FRAGMENT_BIT);
    assert_int_equal(layout->pool_size_count, 2);
    assert_int_equal(layout->pool_sizes[1].descriptorCount, 1);
    assert_int_equal(layout->push_constants.size, 0);
    dxspv_vulkan_layout_destroy(vulkan, layout);
}

static void push_constants_make_one_range(void **state)
{
    (void)state;
    dxspv_binding_rule rule = {DXSPV_BINDING_D3D9_FLOATS, .set = DXSPV_SET_PUSH_CONSTANTS,
                               .binding = 16, .push_size = 32};
    dxspv_vulkan_layout *layout;
    assert_int_equal(make_layout(&rule, 1, &layout), DXSPV_OK);
    VkPushConstantRange expected = {VK_SHADER_STAGE_VERTEX_BIT | VK_SHADER_STAGE_FRAGMENT_BIT, 16,
                                    32};
    assert_memory_equal(&layout->push_constants, &expected, sizeof(expected));
    dxspv_vulkan_layout_destroy(vulkan, layout);
    rule.binding = 112;
    assert_int_equal(make_layout(&rule, 1, &layout), DXSPV_ERROR_LIMIT);
}

static void impossible_layouts_are_refused(void **state)
{
    (void)state;
    dxspv_vulkan_layout *layout;
    /* The pixel shader's sampler lands on the vertex shader's constants. */
    dxspv_binding_rule rule = {DXSPV_BINDING_D3D9_SAMPLER, .first_register = 1};
    assert_int_equal(make_layout(&rule, 1, &layout), DXSPV_ERROR_INVALID_ARGUMENT);
    rule.set = FAKE_MAX_SETS;
    assert_int_equal(make_layout(&rule, 1, &layout), DXSPV_ERROR_LIMIT);
    assert_null(layout);

    dxspv_shader *shader = translate_text("ps_1_1\n tex t0\n tex t1\n add r0, t0, t1", NULL);
    assert_int_equal(
        dxspv_vulkan_layout_create(vulkan, (const dxspv_shader *[]){shader}, 1, NULL, &layout),
        DXSPV_ERROR_LIMIT);
    assert_int_equal(dxspv_vulkan_layout_create(vulkan, NULL, 0,
                                                &(dxspv_vulkan_layout_params){.size = 4}, &layout),
                     DXSPV_ERROR_INVALID_ARGUMENT);
    dxspv_shader_destroy(shader);
}

static const dxspv_vulkan_module *acquire(struct harness_code code, const dxspv_options *options)
{
    const dxspv_vulkan_module *module;
    assert_int_equal(
        dxspv_vulkan_module_acquire(vulkan, NULL, code.bytes, code.size, options, &module),
        DXSPV_OK);
    return module;
}

static void equal_contents_share_a_module_until_the_last_release(void **state)
{
    (void)state;
    char semantics[2][16] = {"TEXCOORD", "TEXCOORD"};
    dxspv_location_rule rules[] = {{semantics[0], 0, 5}, {semantics[1], 0, 5}};
    dxspv_options first = {.input_rules = &rules[0], .input_rule_count = 1};
    dxspv_options second = {sizeof(second), .input_rules = &rules[1], .input_rule_count = 1};
    const dxspv_vulkan_module *module = acquire(assemble(pixel_text), &first);
    assert_ptr_equal(acquire(assemble(pixel_text), &second), module);
    assert_int_equal(fake.modules_created, 1);
    dxspv_vulkan_module_release(vulkan, module);
    assert_int_equal(fake.live_objects, 1);
    dxspv_vulkan_module_release(vulkan, module);
    assert_int_equal(fake.live_objects, 0);
}

/* The modules stay held, for dxspv_vulkan_destroy to find. */
static void any_difference_gives_another_module(void **state)
{
    (void)state;
    struct harness_code code = assemble(pixel_text);
    dxspv_location_rule location = {"TEXCOORD", 0, 5};
    dxspv_binding_rule binding = {DXSPV_BINDING_D3D9_FLOATS};
    dxspv_options options = {.binding_rules = &binding,
                             .input_rules = &location,
                             .binding_rule_count = 1,
                             .input_rule_count = 1};
    acquire(code, &options);
    location.location = 6;
    acquire(code, &options);
    location.semantic = "COLOR";
    acquire(code, &options);
    binding.binding = 9;
    acquire(code, &options);
    options.float_profile = DXSPV_FLOAT_FAST;
    acquire(code, &options);
    options.d3d9_state.flat_shading = 1;
    acquire(code, &options);
    acquire(assemble(vertex_text), &options);
    assert_int_equal(fake.modules_created, 7);
}

static void what_cannot_run_is_not_stored(void **state)
{
    (void)state;
    struct harness_code code = assemble(vertex_text);
    static const struct {
        dxspv_options options;
        size_t cut;
        dxspv_result result;
    } cases[] = {
        {{0}, 6, DXSPV_ERROR_INVALID_SHADER},
        {{.target = DXSPV_TARGET_OPENGL_4_5}, 0, DXSPV_ERROR_UNSUPPORTED},
        {{.d3d9_state.clip_planes = 1}, 0, DXSPV_ERROR_UNSUPPORTED},
        {{.input_rule_count = 1}, 0, DXSPV_ERROR_INVALID_ARGUMENT},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const dxspv_vulkan_module *module;
        assert_int_equal(dxspv_vulkan_module_acquire(vulkan, NULL, code.bytes,
                                                     code.size - cases[i].cut, &cases[i].options,
                                                     &module),
                         cases[i].result);
        assert_null(module);
    }
    assert_int_equal(fake.live_objects, 0);
}

struct worker {
    pthread_t thread;
    struct harness_code code;
    const dxspv_vulkan_module *held[VARIANT_COUNT];
};

static void *work(void *argument)
{
    struct worker *worker = argument;
    for (uint32_t round = 0; round < 3; round++) {
        for (uint32_t i = 0; i < VARIANT_COUNT; i++) {
            dxspv_options options = {.d3d9_float_count = 2 + i};
            dxspv_vulkan_module_release(vulkan, worker->held[i]);
            dxspv_vulkan_module_acquire(vulkan, NULL, worker->code.bytes, worker->code.size,
                                        &options, &worker->held[i]);
        }
    }
    return NULL;
}

static void threads_agree_on_each_module(void **state)
{
    (void)state;
    static struct worker workers[THREAD_COUNT];
    for (size_t i = 0; i < THREAD_COUNT; i++)
        workers[i].code = assemble(vertex_text);
    for (size_t i = 0; i < THREAD_COUNT; i++)
        assert_int_equal(pthread_create(&workers[i].thread, NULL, work, &workers[i]), 0);
    for (size_t i = 0; i < THREAD_COUNT; i++)
        pthread_join(workers[i].thread, NULL);
    assert_int_equal(fake.live_objects, VARIANT_COUNT);
    for (size_t i = 0; i < THREAD_COUNT; i++) {
        assert_memory_equal(workers[i].held, workers[0].held, sizeof(workers[0].held));
        for (size_t j = 0; j < VARIANT_COUNT; j++)
            dxspv_vulkan_module_release(vulkan, workers[i].held[j]);
    }
    assert_int_equal(fake.live_objects, 0);
}

static void each_failed_allocation_is_an_error_and_no_leak(void **state)
{
    (void)state;
    struct harness_code code = assemble(pixel_text);
    dxspv_result result = DXSPV_ERROR_OUT_OF_MEMORY;
    int step = 0;
    while (result == DXSPV_ERROR_OUT_OF_MEMORY) {
        dxspv_vulkan_params params = fake_reset();
        fake.countdown = ++step;
        const dxspv_vulkan_module *module = NULL;
        dxspv_vulkan_layout *layout = NULL;
        result = dxspv_vulkan_create(&params, &vulkan);
        if (result == DXSPV_OK)
            result =
                dxspv_vulkan_module_acquire(vulkan, NULL, code.bytes, code.size, NULL, &module);
        if (result == DXSPV_OK)
            result = dxspv_vulkan_layout_create(vulkan, &module->shader, 1, NULL, &layout);
        dxspv_vulkan_layout_destroy(vulkan, layout);
        dxspv_vulkan_module_release(vulkan, module);
        assert_int_equal(tear_down(NULL), 0);
    }
    assert_int_equal(result, DXSPV_OK);
    assert_true(fake.countdown > 0); /* only the last round met no failure */
}

#define TEST(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_target_is_the_lower_of_instance_and_device),
        cmocka_unit_test(only_enabled_features_are_promised),
        cmocka_unit_test(float_controls_follow_the_properties),
        cmocka_unit_test(the_spelling_of_products_follows_the_driver),
        cmocka_unit_test(features_are_read_from_structs_newer_than_our_headers),
        cmocka_unit_test(wrong_parameters_are_refused),
        TEST(stages_share_a_binding_and_gaps_are_empty_sets),
        TEST(push_constants_make_one_range),
        TEST(impossible_layouts_are_refused),
        TEST(equal_contents_share_a_module_until_the_last_release),
        TEST(any_difference_gives_another_module),
        TEST(what_cannot_run_is_not_stored),
        TEST(threads_agree_on_each_module),
        cmocka_unit_test(each_failed_allocation_is_an_error_and_no_leak),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
