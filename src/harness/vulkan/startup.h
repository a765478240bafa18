/* Vulkan's start-up, for the harness and the benchmark: an instance with one physical device, and
 * logical devices that have enabled all that a translated shader can need.
 *
 * Failures stop the task with DXSPV_ERROR_DEVICE. What was made until then is still to be closed,
 * and so each struct starts zeroed. */
#ifndef DXSPV_HARNESS_VULKAN_STARTUP_H
#define DXSPV_HARNESS_VULKAN_STARTUP_H

#include "util/task.h"

#include <vulkan/vulkan.h>

#include <dxspv/vulkan.h>

struct vulkan_adapter {
    VkInstance instance;
    VkDebugUtilsMessengerEXT messenger;
    VkPhysicalDevice physical;
    VkPhysicalDeviceProperties properties;
    VkPhysicalDeviceMemoryProperties memory;
    VkPhysicalDeviceDriverProperties driver; /* zero if the device does not say */
    uint32_t version, queue_family;
};

/* If `listen` is not NULL, it hears the validation layers. */
void vulkan_adapter_open(struct task *task, struct vulkan_adapter *adapter, uint32_t index,
                         PFN_vkDebugUtilsMessengerCallbackEXT listen, void *user);
void vulkan_adapter_close(struct vulkan_adapter *adapter);

struct vulkan_logical {
    VkDevice device;
    VkQueue queue;
    dxspv_vulkan *runtime;
    /* DXSPV_FEATURE_ROBUST_*, whether enabled or not. */
    dxspv_features robustness;
    bool has_statistics; /* VK_KHR_pipeline_executable_properties */
    /* What only a device of the portability subset may lack. */
    struct {
        bool multisampled_arrays, comparison_samplers, lod_bias;
        bool interpolation_functions, isolines, point_mode;
    } lacks;
};

void vulkan_logical_open(struct task *task, const struct vulkan_adapter *adapter, bool robust,
                         struct vulkan_logical *logical);
void vulkan_logical_close(struct vulkan_logical *logical);

/* The first of the `allowed` types that has the `needed` flags, and if one can, the `wanted` too.
 * None is chosen that takes a feature which start-up leaves off. DXSPV_NONE if none fits. */
uint32_t vulkan_memory_type(const VkPhysicalDeviceMemoryProperties *memory, uint32_t allowed,
                            VkMemoryPropertyFlags needed, VkMemoryPropertyFlags wanted);

void vulkan_check(struct task *task, VkResult result, const char *call);

#define VULKAN_CHECK(task, function, ...) vulkan_check(task, function(__VA_ARGS__), #function)

#endif
