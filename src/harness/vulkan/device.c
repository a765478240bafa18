/* The back end's two logical devices, and what it makes of the validation layers' messages. */
#include "harness/vulkan/gpu.h"

#include <stdio.h>

/* The layers check an image's format and type against the module as it was before specialization,
 * so they object to lookups that never run. Each check is passed over only while that state is
 * specialized: with fixed state, the same lookups meet it. */
static bool concerns_removed_lookup(const struct plan *plan, const char *id)
{
    static const struct {
        uint32_t state;
        const char *id;
    } checks[] = {
        {DXSPV_SPECIALIZE_DEPTH_COMPARE, "VUID-vkCmdDraw-None-06479"},
        {DXSPV_SPECIALIZE_SAMPLER_TYPES, "VUID-vkCmdDraw-viewType-07752"},
    };
    for (size_t i = 0; plan->job && id && i < COUNT_OF(checks); i++) {
        if (plan->job->options.d3d9_specialize & checks[i].state && strcmp(id, checks[i].id) == 0)
            return true;
    }
    return false;
}

static VKAPI_ATTR VkBool32 VKAPI_CALL on_message(VkDebugUtilsMessageSeverityFlagBitsEXT severity,
                                                 VkDebugUtilsMessageTypeFlagsEXT types,
                                                 const VkDebugUtilsMessengerCallbackDataEXT *data,
                                                 void *user)
{
    (void)severity;
    (void)types;
    struct vulkan_device *device = user;
    if (concerns_removed_lookup(&device->plan, data->pMessageIdName))
        return VK_FALSE;
    harness_note_fault(&device->base, data->pMessage);
    /* What the layers refuse must not reach the driver, which might crash on it. */
    return VK_TRUE;
}

#define LOAD(gpu, name) ((PFN_##name)vkGetDeviceProcAddr((gpu)->device, #name))

static void open_gpu(struct gpu *gpu, bool robust)
{
    const struct vulkan_adapter *adapter = &gpu->owner->adapter;
    vulkan_logical_open(gpu->task, adapter, robust, &gpu->logical);
    gpu->device = gpu->logical.device;
    gpu->bind_capture_buffers = LOAD(gpu, vkCmdBindTransformFeedbackBuffersEXT);
    gpu->begin_capture = LOAD(gpu, vkCmdBeginTransformFeedbackEXT);
    gpu->end_capture = LOAD(gpu, vkCmdEndTransformFeedbackEXT);

    VkCommandPoolCreateInfo pool = {
        .sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO,
        .queueFamilyIndex = adapter->queue_family,
    };
    CHECK(gpu, vkCreateCommandPool, gpu->device, &pool, NULL, &gpu->command_pool);
    VkCommandBufferAllocateInfo commands = {
        .sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
        .commandPool = gpu->command_pool,
        .commandBufferCount = 1,
    };
    CHECK(gpu, vkAllocateCommandBuffers, gpu->device, &commands, &gpu->commands);
}

static void close_gpu(struct gpu *gpu)
{
    if (gpu->device) {
        for (uint32_t i = 0; i < PLAN_KEPT_PIPELINES; i++)
            gpu_destroy_pipeline(gpu, &gpu->pipelines[i]);
        gpu_destroy_sample_movers(gpu);
        vkDestroyCommandPool(gpu->device, gpu->command_pool, NULL);
    }
    vulkan_logical_close(&gpu->logical);
    *gpu = (struct gpu){gpu->owner};
}

struct gpu *gpu_for(struct task *task, struct vulkan_device *device, bool robust)
{
    struct gpu *gpu = robust ? &device->robust : &device->plain;
    if (!gpu->commands)
        close_gpu(gpu); /* what an earlier try left */
    gpu->task = task;
    if (!gpu->commands)
        open_gpu(gpu, robust);
    return gpu;
}

void vulkan_fill_options(const struct harness_device *base, dxspv_options *options)
{
    const struct vulkan_logical *logical = &((const struct vulkan_device *)base)->plain.logical;
    dxspv_vulkan_fill_options(logical->runtime, options);
    options->promised_features |= logical->robustness;
}

void vulkan_open(struct task *task, struct harness_device *base,
                 const struct harness_device_params *params)
{
    struct vulkan_device *device = (struct vulkan_device *)base;
    device->plain = device->robust = (struct gpu){.owner = device};
    vulkan_adapter_open(task, &device->adapter, params->index, params->validate ? on_message : NULL,
                        device);
    snprintf(base->name, sizeof(base->name), "%s", device->adapter.properties.deviceName);
    const VkPhysicalDeviceDriverProperties *driver = &device->adapter.driver;
    if (driver->sType)
        snprintf(base->driver, sizeof(base->driver), "%s %s", driver->driverName,
                 driver->driverInfo);
    gpu_for(task, device, false)->task = NULL;

    dxspv_options options = {0};
    vulkan_fill_options(base, &options);
    device->target = options.target;
    base->features = options.promised_features;
}

void vulkan_close(struct harness_device *base)
{
    struct vulkan_device *device = (struct vulkan_device *)base;
    close_gpu(&device->plain);
    close_gpu(&device->robust);
    vulkan_adapter_close(&device->adapter);
}
