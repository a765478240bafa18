/* The inside of dxspv_vulkan. */
#ifndef DXSPV_RUNTIME_VULKAN_H
#define DXSPV_RUNTIME_VULKAN_H

#include "runtime/system.h"

#define VK_NO_PROTOTYPES
#include <dxspv/vulkan.h>

#define DEVICE_FUNCTIONS(X)       \
    X(CreateDescriptorSetLayout)  \
    X(CreatePipelineCache)        \
    X(CreatePipelineLayout)       \
    X(CreateShaderModule)         \
    X(DestroyDescriptorSetLayout) \
    X(DestroyPipelineLayout)      \
    X(DestroyShaderModule)        \
    X(GetPipelineCacheData)

/* A hash table with chains. */
struct module_store {
    struct lock lock;
    struct stored_module **buckets;
    size_t bucket_count; /* a power of two */
    size_t count;
};

/* What a device has, as far as the host has enabled it. */
struct vulkan_traits {
    dxspv_target target;
    dxspv_features features;
    bool has_denormal_modes_by_width;
    VkDriverId driver; /* 0 if it cannot be asked */
    uint32_t driver_version;
};

struct dxspv_vulkan {
    struct allocator allocator;
    VkDevice device;
    const VkAllocationCallbacks *callbacks;
    VkPhysicalDeviceProperties properties;
    struct vulkan_traits traits;
    struct module_store store;
#define X(name) PFN_vk##name name;
    DEVICE_FUNCTIONS(X)
#undef X
};

struct vulkan_traits vulkan_read_traits(const dxspv_vulkan_params *params,
                                        const VkPhysicalDeviceProperties *properties);
void vulkan_choose_options(const struct vulkan_traits *device, dxspv_options *options);
/* Whether the device can run it. If not, the context, which may be NULL, is told why. */
dxspv_result vulkan_check_shader(const dxspv_vulkan *vulkan, dxspv_context *context,
                                 const dxspv_shader *shader, dxspv_target target);

bool module_store_create(dxspv_vulkan *vulkan);
void module_store_destroy(dxspv_vulkan *vulkan);

dxspv_result vulkan_result(VkResult result);
VkShaderStageFlagBits vulkan_stage_bit(dxspv_stage stage);

#endif
