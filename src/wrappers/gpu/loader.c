#include "gpu/loader.h"

struct vulkan_functions vk;

/* The loader is never unloaded: some drivers do not survive that. */
static bool load_functions(void)
{
    static const struct {
        const char *name;
        void *pointer;
    } functions[] = {
#define X(name) {"vk" #name, &vk.name},
        VULKAN_FUNCTIONS(X)
#undef X
    };
    HMODULE loader = LoadLibraryW(L"vulkan-1.dll");
    for (size_t i = 0; i < COUNT_OF(functions); i++) {
        FARPROC function = loader ? GetProcAddress(loader, functions[i].name) : NULL;
        if (!function)
            return false;
        memcpy(functions[i].pointer, &function, sizeof(function));
    }
    return true;
}

static bool find_queue_family(struct adapter *adapter)
{
    VkQueueFamilyProperties families[16];
    uint32_t count = COUNT_OF(families);
    vk.GetPhysicalDeviceQueueFamilyProperties(adapter->handle, &count, families);
    for (uint32_t i = 0; i < count; i++) {
        if (families[i].queueFlags & VK_QUEUE_GRAPHICS_BIT) {
            adapter->queue_family = i;
            return true;
        }
    }
    return false;
}

/* 0 for a device that will not do. */
static int rate_device(struct adapter *adapter)
{
    vk.GetPhysicalDeviceProperties(adapter->handle, &adapter->properties);
    vk.GetPhysicalDeviceFeatures(adapter->handle, &adapter->features);
    vk.GetPhysicalDeviceMemoryProperties(adapter->handle, &adapter->memory);
    const VkPhysicalDeviceFeatures *has = &adapter->features;
    if (adapter->properties.apiVersion < VK_API_VERSION_1_3 || !find_queue_family(adapter) ||
        !has->depthClamp || !has->fillModeNonSolid || !has->independentBlend ||
        !has->shaderClipDistance || !has->occlusionQueryPrecise || !has->fullDrawIndexUint32)
        return 0;
    switch (adapter->properties.deviceType) {
    case VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU: return 3;
    case VK_PHYSICAL_DEVICE_TYPE_CPU: return 1;
    default: return 2;
    }
}

bool adapter_open(struct adapter *adapter)
{
    static const char *const extensions[] = {VK_KHR_SURFACE_EXTENSION_NAME,
                                             VK_KHR_WIN32_SURFACE_EXTENSION_NAME};
    VkApplicationInfo application = {.sType = VK_STRUCTURE_TYPE_APPLICATION_INFO,
                                     .pEngineName = "dxspv-d3d9",
                                     .apiVersion = VK_API_VERSION_1_3};
    VkInstanceCreateInfo info = {.sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
                                 .pApplicationInfo = &application,
                                 .enabledExtensionCount = COUNT_OF(extensions),
                                 .ppEnabledExtensionNames = extensions};
    if (!load_functions() || vk.CreateInstance(&info, NULL, &adapter->instance) != VK_SUCCESS) {
        log_message("vulkan-1.dll is missing, has no driver, or is older than Vulkan 1.3");
        return false;
    }

    VkPhysicalDevice devices[16];
    uint32_t count = COUNT_OF(devices);
    if (vk.EnumeratePhysicalDevices(adapter->instance, &count, devices) < 0)
        count = 0;
    int best = 0;
    for (uint32_t i = 0; i < count; i++) {
        struct adapter candidate = {.instance = adapter->instance, .handle = devices[i]};
        int rating = rate_device(&candidate);
        if (rating > best) {
            best = rating;
            *adapter = candidate;
        }
    }
    if (best == 0) {
        log_message("no device has Vulkan 1.3 and the features that Direct3D 9 needs");
        adapter_close(adapter);
    }
    return best > 0;
}

void adapter_close(struct adapter *adapter)
{
    vk.DestroyInstance(adapter->instance, NULL);
}
