/* A Vulkan layer that makes lavapipe look like the least discrete card that Vulkan allows. It goes
 * below the validation layer, which then holds its caller to that card's limits. */
#ifndef DXSPV_TESTS_CARD_CARD_H
#define DXSPV_TESTS_CARD_CARD_H

#define VK_NO_PROTOTYPES
#include "panel.h"

#include <stdbool.h>
#include <vulkan/vulkan_core.h>

/* clang-format off */
#define INSTANCE_HOOKS(X) \
    X(GetPhysicalDeviceFeatures2) X(GetPhysicalDeviceFormatProperties) \
    X(GetPhysicalDeviceFormatProperties2) X(GetPhysicalDeviceImageFormatProperties) \
    X(GetPhysicalDeviceImageFormatProperties2) X(GetPhysicalDeviceMemoryProperties) \
    X(GetPhysicalDeviceMemoryProperties2) X(GetPhysicalDeviceProperties) \
    X(GetPhysicalDeviceProperties2)
#define DEVICE_HOOKS(X) \
    X(AcquireNextImageKHR) X(AllocateMemory) X(BeginCommandBuffer) X(BindBufferMemory) \
    X(CmdBeginRendering) X(CmdBindVertexBuffers2) X(CmdCopyBuffer) X(CreateGraphicsPipelines) \
    X(CreatePipelineCache) X(CreateSampler) X(CreateSwapchainKHR) X(DestroySampler) \
    X(FlushMappedMemoryRanges) X(FreeMemory) X(GetBufferMemoryRequirements) \
    X(GetBufferMemoryRequirements2) X(GetDeviceBufferMemoryRequirements) X(GetFenceStatus) \
    X(GetImageMemoryRequirements) X(GetImageMemoryRequirements2) X(GetPipelineCacheData) \
    X(InvalidateMappedMemoryRanges) X(MapMemory) X(QueuePresentKHR) X(QueueSubmit) X(WaitForFences)
/* clang-format on */

/* One table serves all instances and devices, since there is one driver. */
extern struct functions {
#define X(name) PFN_vk##name name;
    INSTANCE_HOOKS(X) DEVICE_HOOKS(X)
#undef X
} below;

#define X(name) __typeof__(*below.name) card_##name;
INSTANCE_HOOKS(X)
DEVICE_HOOKS(X)
#undef X

extern struct panel *panel;
extern _Thread_local bool created_device;

/* NULL if the chain has no struct of that type. */
void *find_in_chain(const void *chain, VkStructureType type);

#endif
