/* The harness on what phones and Macs have. Three of the loader's functions are replaced, so that
 * the driver seems to have no transform feedback, and only the portability subset. */
#define VK_ENABLE_BETA_EXTENSIONS
#define VK_NO_PROTOTYPES
#include "jobs.h"

#include "cli/arguments/settings.h"
#include "harness/vulkan/calls.h"
#include "harness/vulkan/startup.h"

static struct {
    PFN_vkEnumerateDeviceExtensionProperties list_extensions;
    PFN_vkGetPhysicalDeviceFeatures2 get_features;
    PFN_vkCreateDevice create_device;
} real;

static bool has_vertex_stores = true;

static VkResult list_extensions(VkPhysicalDevice physicalDevice, const char *pLayerName,
                                uint32_t *pPropertyCount, VkExtensionProperties *pProperties)
{
    VkResult result = real.list_extensions(physicalDevice, pLayerName, pPropertyCount, pProperties);
    for (uint32_t i = 0; pProperties && i < *pPropertyCount; i++) {
        if (strcmp(pProperties[i].extensionName, VK_EXT_TRANSFORM_FEEDBACK_EXTENSION_NAME) == 0)
            pProperties[i] = (VkExtensionProperties){VK_KHR_PORTABILITY_SUBSET_EXTENSION_NAME, 1};
    }
    return result;
}

/* The driver does not know the subset's struct, which so stays all false. */
static void get_features(VkPhysicalDevice physicalDevice, VkPhysicalDeviceFeatures2 *pFeatures)
{
    real.get_features(physicalDevice, pFeatures);
    pFeatures->features.vertexPipelineStoresAndAtomics = has_vertex_stores;
}

static VkResult create_device(VkPhysicalDevice physicalDevice,
                              const VkDeviceCreateInfo *pCreateInfo,
                              const VkAllocationCallbacks *pAllocator, VkDevice *pDevice)
{
    const char *names[32];
    VkDeviceCreateInfo info = *pCreateInfo;
    info.ppEnabledExtensionNames = names;
    info.enabledExtensionCount = 0;
    for (uint32_t i = 0; i < pCreateInfo->enabledExtensionCount; i++) {
        const char *name = pCreateInfo->ppEnabledExtensionNames[i];
        if (strcmp(name, VK_KHR_PORTABILITY_SUBSET_EXTENSION_NAME) != 0)
            names[info.enabledExtensionCount++] = name;
    }
    if (info.enabledExtensionCount == pCreateInfo->enabledExtensionCount)
        return VK_ERROR_INITIALIZATION_FAILED;
    return real.create_device(physicalDevice, &info, pAllocator, pDevice);
}

static void vertices_come_back_without_transform_feedback(void **state)
{
    (void)state;
    assert_false(harness_device_features(device) & DXSPV_FEATURE_TRANSFORM_FEEDBACK);
    static const uint32_t vertices[3][4] = {{0x7fc12345, 1}, {0x80000000, 2}, {0xff800000, 3}};
    struct harness_value values[] = {{{"v", 0}, .per_vertex = vertices[0]},
                                     {{"cb", 0, 0}, .bits = {7}}};
    struct harness_job job = {.values = values,
                              .value_count = 2,
                              .vertex_count = 3,
                              .instance_count = 2,
                              .base_vertex = 5,
                              .base_instance = 9};
    job.shaders[DXSPV_STAGE_VERTEX] =
        assemble("vs_4_0\n dcl_constantbuffer cb0[1], immediateIndexed\n dcl_input v0.xy\n"
                 "dcl_input_sgv v1.x, instance_id\n dcl_output o0.xyzw\n"
                 "mov o0.xy, v0.xyxx\n mov o0.z, v1.x\n mov o0.w, cb0[0].x\n ret");
    for (dxspv_target target = DXSPV_TARGET_VULKAN_1_0; target <= DXSPV_TARGET_VULKAN_1_3;
         target++) {
        job.options.target = target;
        const struct harness_output *output = output_named(run(&job), "o0");
        assert_int_equal(output->count, 6);
        for (uint32_t i = 0; i < 6; i++) {
            const uint32_t expected[] = {vertices[i % 3][0], vertices[i % 3][1], i / 3, 7};
            assert_memory_equal(output->bits[i], expected, sizeof(expected));
        }
    }
    job.topology = HARNESS_LINE_STRIP;
    assert_non_null(strstr(run_expecting(&job, HARNESS_UNSUPPORTED)->message.text, "transform"));
}

static void what_the_subset_lacks_is_refused(void **state)
{
    (void)state;
    struct harness_sampler sampler = {0};
    struct harness_job job = {.samplers = &sampler, .sampler_count = 1};
    job.shaders[DXSPV_STAGE_PIXEL] =
        assemble("ps_2_0\n dcl t0\n dcl_2d s0\n texld r0, t0, s0\n mov oC0, r0");
    run(&job);
    sampler.lod_bias = 1;
    assert_non_null(strstr(run_expecting(&job, HARNESS_UNSUPPORTED)->message.text, "bias"));
    sampler.lod_bias = 0;
    job.samples = 4;
    job.layers = 2;
    assert_non_null(strstr(run_expecting(&job, HARNESS_UNSUPPORTED)->message.text, "arrays"));

    job = (struct harness_job){0};
    job.shaders[DXSPV_STAGE_PIXEL] =
        assemble("ps_5_0\n dcl_input_ps linear v0.xy\n dcl_output o0.xy\n"
                 "eval_centroid o0.xy, v0.xyxx\n ret");
    assert_non_null(
        strstr(run_expecting(&job, HARNESS_UNSUPPORTED)->message.text, "interpolation"));
}

static void verify_passes_with_and_without_vertex_stores(void **state)
{
    (void)state;
    struct settings settings = {.options.float_profile = DXSPV_FLOAT_D3D9};
    assert_int_equal(command_verify(&settings), STATUS_DONE);
    has_vertex_stores = false;
    assert_int_equal(command_verify(&settings), STATUS_DONE);
    settings.options.float_profile = DXSPV_FLOAT_NONE;
    assert_int_equal(command_verify(&settings), STATUS_FAILED);
    has_vertex_stores = true;
}

static void memory_that_takes_a_feature_is_not_chosen(void **state)
{
    (void)state;
    enum {
        LOCAL = VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT,
        MAPPED = VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT,
        CACHED = VK_MEMORY_PROPERTY_HOST_CACHED_BIT,
        AMD =
            VK_MEMORY_PROPERTY_DEVICE_COHERENT_BIT_AMD | VK_MEMORY_PROPERTY_DEVICE_UNCACHED_BIT_AMD,
    };
    const VkPhysicalDeviceMemoryProperties memory = {
        5, {{0}, {LOCAL}, {MAPPED}, {MAPPED | CACHED}, {MAPPED | CACHED | AMD}}};
    assert_int_equal(vulkan_memory_type(&memory, 0x1f, MAPPED, CACHED), 3);
    assert_int_equal(vulkan_memory_type(&memory, 0x17, MAPPED, CACHED), 2);
    assert_int_equal(vulkan_memory_type(&memory, 0x13, MAPPED, CACHED), DXSPV_NONE);
    assert_int_equal(vulkan_memory_type(&memory, 0x1f, 0, LOCAL), 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(vertices_come_back_without_transform_feedback),
        cmocka_unit_test(what_the_subset_lacks_is_refused),
        cmocka_unit_test(verify_passes_with_and_without_vertex_stores),
        cmocka_unit_test(memory_that_takes_a_feature_is_not_chosen),
    };
    if (!vulkan_load())
        return 1;
    real.list_extensions = vkEnumerateDeviceExtensionProperties;
    real.get_features = vkGetPhysicalDeviceFeatures2;
    real.create_device = vkCreateDevice;
    vkEnumerateDeviceExtensionProperties = list_extensions;
    vkGetPhysicalDeviceFeatures2 = get_features;
    vkCreateDevice = create_device;
    return run_job_tests(2, (char *[]){NULL, (char[]){"vulkan"}}, tests, COUNT_OF(tests));
}
