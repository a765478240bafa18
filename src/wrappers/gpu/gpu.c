/* Creates the Vulkan device, with the features that the wrapper and the translator can use. */
#include "gpu/recorder.h"

struct request {
    VkDeviceCreateInfo info;
    const char *extensions[12];
    VkPhysicalDeviceFeatures2 core;
    VkPhysicalDeviceVulkan12Features vulkan12;
    VkPhysicalDeviceVulkan13Features vulkan13;
    VkPhysicalDeviceCustomBorderColorFeaturesEXT border;
    VkPhysicalDeviceVertexAttributeDivisorFeaturesEXT divisor;
    VkPhysicalDeviceNonSeamlessCubeMapFeaturesEXT cube;
    VkPhysicalDeviceTransformFeedbackFeaturesEXT capture;
    VkPhysicalDeviceBorderColorSwizzleFeaturesEXT swizzle;
    VkPhysicalDeviceGraphicsPipelineLibraryFeaturesEXT libraries;
};

static bool has_extension(const struct adapter *adapter, const char *name)
{
    uint32_t count = 0;
    vk.EnumerateDeviceExtensionProperties(adapter->handle, NULL, &count, NULL);
    VkExtensionProperties *all = calloc(count + 1, sizeof(*all));
    bool found = false;
    if (all && vk.EnumerateDeviceExtensionProperties(adapter->handle, NULL, &count, all) >= 0) {
        for (uint32_t i = 0; i < count; i++)
            found |= strcmp(all[i].extensionName, name) == 0;
    }
    free(all);
    return found;
}

static void chain(struct request *request, void *features, VkStructureType type)
{
    VkBaseOutStructure link = {type, request->core.pNext};
    memcpy(features, &link, sizeof(link));
    request->core.pNext = features;
}

/* `features` may be NULL. */
static bool add_extension(const struct adapter *adapter, struct request *request, const char *name,
                          void *features, VkStructureType type)
{
    if (!has_extension(adapter, name))
        return false;
    request->extensions[request->info.enabledExtensionCount++] = name;
    if (features)
        chain(request, features, type);
    return true;
}

static void add_extensions(struct gpu *gpu, struct request *request)
{
    const struct adapter *adapter = gpu->adapter;
#define ADD(name, features)                                                             \
    add_extension(adapter, request, VK_EXT_##name##_EXTENSION_NAME, &request->features, \
                  VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_##name##_FEATURES_EXT)
    request->extensions[request->info.enabledExtensionCount++] = VK_KHR_SWAPCHAIN_EXTENSION_NAME;
    if (ADD(CUSTOM_BORDER_COLOR, border))
        ADD(BORDER_COLOR_SWIZZLE, swizzle);
    ADD(VERTEX_ATTRIBUTE_DIVISOR, divisor);
    ADD(NON_SEAMLESS_CUBE_MAP, cube);
    ADD(TRANSFORM_FEEDBACK, capture);
    if (add_extension(adapter, request, VK_KHR_PIPELINE_LIBRARY_EXTENSION_NAME, NULL, 0))
        ADD(GRAPHICS_PIPELINE_LIBRARY, libraries);
#undef ADD
    gpu->has_wide_depth_range =
        add_extension(adapter, request, VK_EXT_DEPTH_RANGE_UNRESTRICTED_EXTENSION_NAME, NULL, 0);
}

/* Of an extension that the device has. */
static void get_properties(const struct adapter *adapter, void *properties)
{
    VkPhysicalDeviceProperties2 all = {VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2, properties};
    vk.GetPhysicalDeviceProperties2(adapter->handle, &all);
}

static void choose_features(struct gpu *gpu, struct request *request)
{
    const struct adapter *adapter = gpu->adapter;
    request->core.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2;
    chain(request, &request->vulkan12, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_2_FEATURES);
    chain(request, &request->vulkan13, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_3_FEATURES);
    add_extensions(gpu, request);
    vk.GetPhysicalDeviceFeatures2(adapter->handle, &request->core);

    VkPhysicalDeviceCustomBorderColorPropertiesEXT border = {
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_CUSTOM_BORDER_COLOR_PROPERTIES_EXT};
    VkPhysicalDeviceGraphicsPipelineLibraryPropertiesEXT libraries = {
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_GRAPHICS_PIPELINE_LIBRARY_PROPERTIES_EXT};
    if (request->border.customBorderColors)
        get_properties(adapter, &border);
    if (request->libraries.graphicsPipelineLibrary)
        get_properties(adapter, &libraries);
    gpu->max_custom_borders = border.maxCustomBorderColorSamplers;
    gpu->has_libraries = libraries.graphicsPipelineLibraryFastLinking;
    gpu->has_border_swizzles = request->swizzle.borderColorSwizzle;
    gpu->has_divisors = request->divisor.vertexAttributeInstanceRateDivisor;
    gpu->has_seamed_cubes = request->cube.nonSeamlessCubeMap;
    gpu->has_capture = request->capture.transformFeedback;
    gpu->has_mirror_once = request->vulkan12.samplerMirrorClampToEdge;

    /* Some of the newer features cost speed merely by being enabled. */
    request->vulkan12 = (VkPhysicalDeviceVulkan12Features){
        .sType = request->vulkan12.sType,
        .pNext = request->vulkan12.pNext,
        .samplerMirrorClampToEdge = gpu->has_mirror_once,
        .hostQueryReset = VK_TRUE,
    };
    request->vulkan13 = (VkPhysicalDeviceVulkan13Features){
        .sType = request->vulkan13.sType,
        .pNext = request->vulkan13.pNext,
        .dynamicRendering = VK_TRUE,
        .maintenance4 = VK_TRUE,
        .shaderDemoteToHelperInvocation = VK_TRUE,
    };
}

bool gpu_create(struct gpu *gpu, const struct adapter *adapter)
{
    const float priority = 1;
    VkDeviceQueueCreateInfo queue = {.sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
                                     .queueFamilyIndex = adapter->queue_family,
                                     .queueCount = 1,
                                     .pQueuePriorities = &priority};
    struct request request = {.info = {.sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
                                       .pNext = &request.core,
                                       .queueCreateInfoCount = 1,
                                       .pQueueCreateInfos = &queue,
                                       .ppEnabledExtensionNames = request.extensions}};
    gpu->adapter = adapter;
    choose_features(gpu, &request);
    if (vk.CreateDevice(adapter->handle, &request.info, NULL, &gpu->device) != VK_SUCCESS) {
        gpu->device = VK_NULL_HANDLE;
        return false;
    }

    dxspv_vulkan_params params = {.size = sizeof(params),
                                  .api_version = VK_API_VERSION_1_3,
                                  .get_instance_proc_addr = vk.GetInstanceProcAddr,
                                  .instance = adapter->instance,
                                  .physical_device = adapter->handle,
                                  .device = gpu->device,
                                  .device_info = &request.info};
    gpu->sent = calloc(1, sizeof(*gpu->sent));
    return gpu->sent && dxspv_vulkan_create(&params, &gpu->runtime) == DXSPV_OK &&
           memory_create(gpu) && recorder_create(gpu) && ring_create(gpu);
}

void gpu_destroy(struct gpu *gpu)
{
    if (!gpu->device)
        return;
    ring_destroy(gpu);
    if (ring_is_abandoned(gpu))
        return;
    vk.DeviceWaitIdle(gpu->device);
    recorder_destroy(gpu);
    memory_destroy(gpu);
    free(gpu->sent);
    dxspv_vulkan_destroy(gpu->runtime);
    vk.DestroyDevice(gpu->device, NULL);
}

void gpu_check(struct gpu *gpu, VkResult result)
{
    if (result < 0 && !atomic_exchange(&gpu->lost, true))
        log_message("the device is lost: Vulkan error %d", result);
}
