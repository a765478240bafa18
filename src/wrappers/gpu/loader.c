#include "gpu/loader.h"

#include <stdio.h>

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
        if (!function) {
            log_message(
                "vulkan-1.dll is missing, or older than Vulkan 1.3: update the graphics driver");
            return false;
        }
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

/* Lists what the device lacks, each after a comma. The list is empty for one that will do. */
static void list_lacks(struct adapter *adapter, char *list, size_t size)
{
#define FEATURE(name)                 \
    {                                 \
#name, adapter->features.name \
    }
    const struct {
        const char *name;
        bool is_there;
    } needs[] = {
        {"Vulkan 1.3", adapter->properties.apiVersion >= VK_API_VERSION_1_3},
        {"a graphics queue", find_queue_family(adapter)},
        FEATURE(depthClamp),
        FEATURE(fillModeNonSolid),
        FEATURE(fullDrawIndexUint32),
        FEATURE(independentBlend),
        FEATURE(occlusionQueryPrecise),
        FEATURE(shaderClipDistance),
    };
#undef FEATURE
    list[0] = '\0';
    for (size_t i = 0; i < COUNT_OF(needs); i++) {
        if (!needs[i].is_there)
            snprintf(list + strlen(list), size - strlen(list), ", %s", needs[i].name);
    }
}

/* 0 for a device that will not do. */
static int rate_device(struct adapter *adapter)
{
    char lacks[256];
    vk.GetPhysicalDeviceProperties(adapter->handle, &adapter->properties);
    vk.GetPhysicalDeviceFeatures(adapter->handle, &adapter->features);
    vk.GetPhysicalDeviceMemoryProperties(adapter->handle, &adapter->memory);
    list_lacks(adapter, lacks, sizeof(lacks));
    if (lacks[0]) {
        uint32_t version = adapter->properties.apiVersion;
        log_message("%s (Vulkan %u.%u) cannot be used: it lacks %s", adapter->properties.deviceName,
                    VK_API_VERSION_MAJOR(version), VK_API_VERSION_MINOR(version), lacks + 2);
        return 0;
    }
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
    if (!load_functions())
        return false;
    if (vk.CreateInstance(&info, NULL, &adapter->instance) != VK_SUCCESS) {
        log_message("there is no Vulkan driver for %u-bit programs", (unsigned)sizeof(void *) * 8);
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
        log_message("no Vulkan device can be used: a newer graphics driver may help");
        adapter_close(adapter);
    }
    return best > 0;
}

void adapter_close(struct adapter *adapter)
{
    vk.DestroyInstance(adapter->instance, NULL);
}
