/* Creates the Vulkan device, with the features that the wrapper and the translator can use. */
#include "gpu/gpu.h"

struct request {
    VkDeviceCreateInfo info;
    const char *extensions[8];
    VkPhysicalDeviceFeatures2 core;
    VkPhysicalDeviceVulkan12Features vulkan12;
    VkPhysicalDeviceVulkan13Features vulkan13;
    VkPhysicalDeviceCustomBorderColorFeaturesEXT border;
    VkPhysicalDeviceVertexAttributeDivisorFeaturesEXT divisor;
    VkPhysicalDeviceNonSeamlessCubeMapFeaturesEXT cube;
    VkPhysicalDeviceTransformFeedbackFeaturesEXT capture;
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

static void add_extension(const struct adapter *adapter, struct request *request, const char *name,
                          void *features, VkStructureType type)
{
    if (has_extension(adapter, name)) {
        request->extensions[request->info.enabledExtensionCount++] = name;
        chain(request, features, type);
    }
}

static void choose_features(struct gpu *gpu, struct request *request)
{
    const struct adapter *adapter = gpu->adapter;
    request->core.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2;
    request->extensions[request->info.enabledExtensionCount++] = VK_KHR_SWAPCHAIN_EXTENSION_NAME;
    chain(request, &request->vulkan12, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_2_FEATURES);
    chain(request, &request->vulkan13, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_3_FEATURES);
    add_extension(adapter, request, VK_EXT_CUSTOM_BORDER_COLOR_EXTENSION_NAME, &request->border,
                  VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_CUSTOM_BORDER_COLOR_FEATURES_EXT);
    add_extension(adapter, request, VK_EXT_VERTEX_ATTRIBUTE_DIVISOR_EXTENSION_NAME,
                  &request->divisor,
                  VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VERTEX_ATTRIBUTE_DIVISOR_FEATURES_EXT);
    add_extension(adapter, request, VK_EXT_NON_SEAMLESS_CUBE_MAP_EXTENSION_NAME, &request->cube,
                  VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_NON_SEAMLESS_CUBE_MAP_FEATURES_EXT);
    add_extension(adapter, request, VK_EXT_TRANSFORM_FEEDBACK_EXTENSION_NAME, &request->capture,
                  VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_TRANSFORM_FEEDBACK_FEATURES_EXT);
    vk.GetPhysicalDeviceFeatures2(adapter->handle, &request->core);

    gpu->has_border_colors = request->border.customBorderColorWithoutFormat;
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

/* The loader exports no function of this extension. */
static void load_capture(struct gpu *gpu)
{
#define LOAD(name) (PFN_##name) vk.GetInstanceProcAddr(gpu->adapter->instance, #name)
    gpu->bind_capture = LOAD(vkCmdBindTransformFeedbackBuffersEXT);
    gpu->begin_capture = LOAD(vkCmdBeginTransformFeedbackEXT);
    gpu->end_capture = LOAD(vkCmdEndTransformFeedbackEXT);
#undef LOAD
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
    vk.GetDeviceQueue(gpu->device, adapter->queue_family, 0, &gpu->queue);
    load_capture(gpu);

    dxspv_vulkan_params params = {.size = sizeof(params),
                                  .api_version = VK_API_VERSION_1_3,
                                  .get_instance_proc_addr = vk.GetInstanceProcAddr,
                                  .instance = adapter->instance,
                                  .physical_device = adapter->handle,
                                  .device = gpu->device,
                                  .device_info = &request.info};
    return dxspv_vulkan_create(&params, &gpu->runtime) == DXSPV_OK && batches_create(gpu);
}

void gpu_destroy(struct gpu *gpu)
{
    if (!gpu->device)
        return;
    vk.DeviceWaitIdle(gpu->device);
    batches_destroy(gpu);
    gpu_free_chunks(gpu);
    dxspv_vulkan_destroy(gpu->runtime);
    vk.DestroyDevice(gpu->device, NULL);
}
