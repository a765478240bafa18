/* Vulkan's functions, and the physical device that stands for Direct3D's adapter. */
#ifndef DXSPV_WRAPPERS_GPU_LOADER_H
#define DXSPV_WRAPPERS_GPU_LOADER_H

#include "support.h"

#include <dxspv/vulkan.h>
#include <vulkan/vulkan_win32.h>

/* clang-format off */
#define VULKAN_FUNCTIONS(X) \
    X(AcquireNextImageKHR) X(AllocateCommandBuffers) X(AllocateDescriptorSets) X(AllocateMemory) \
    X(BeginCommandBuffer) X(BindBufferMemory) X(BindImageMemory) X(CmdBeginQuery) \
    X(CmdBeginRendering) X(CmdBindDescriptorSets) X(CmdBindIndexBuffer) X(CmdBindPipeline) \
    X(CmdBindVertexBuffers2) X(CmdBlitImage) X(CmdClearAttachments) X(CmdClearColorImage) \
    X(CmdClearDepthStencilImage) X(CmdCopyBuffer) X(CmdCopyBufferToImage) X(CmdCopyImage) \
    X(CmdCopyImageToBuffer) X(CmdDraw) X(CmdDrawIndexed) X(CmdEndQuery) X(CmdEndRendering) \
    X(CmdPipelineBarrier) X(CmdResolveImage) X(CmdSetBlendConstants) X(CmdSetCullMode) \
    X(CmdSetDepthBias) X(CmdSetDepthBiasEnable) X(CmdSetDepthCompareOp) X(CmdSetDepthTestEnable) \
    X(CmdSetDepthWriteEnable) X(CmdSetScissor) X(CmdSetStencilCompareMask) X(CmdSetStencilOp) \
    X(CmdSetStencilReference) X(CmdSetStencilTestEnable) X(CmdSetStencilWriteMask) \
    X(CmdSetViewport) X(CmdWriteTimestamp) X(CreateBuffer) X(CreateCommandPool) \
    X(CreateDescriptorPool) X(CreateDescriptorSetLayout) X(CreateDevice) X(CreateFence) \
    X(CreateGraphicsPipelines) X(CreateImage) X(CreateImageView) X(CreateInstance) \
    X(CreatePipelineLayout) X(CreateQueryPool) X(CreateSampler) X(CreateSemaphore) \
    X(CreateShaderModule) X(CreateSwapchainKHR) X(CreateWin32SurfaceKHR) X(DestroyBuffer) \
    X(DestroyCommandPool) X(DestroyDescriptorPool) X(DestroyDescriptorSetLayout) X(DestroyDevice) \
    X(DestroyFence) X(DestroyImage) X(DestroyImageView) X(DestroyInstance) X(DestroyPipeline) \
    X(DestroyPipelineCache) X(DestroyPipelineLayout) X(DestroyQueryPool) X(DestroySampler) \
    X(DestroySemaphore) X(DestroyShaderModule) X(DestroySurfaceKHR) X(DestroySwapchainKHR) \
    X(DeviceWaitIdle) X(EndCommandBuffer) X(EnumerateDeviceExtensionProperties) \
    X(EnumeratePhysicalDevices) X(FreeMemory) X(GetBufferMemoryRequirements) \
    X(GetDeviceBufferMemoryRequirements) X(GetDeviceQueue) X(GetImageMemoryRequirements2) \
    X(GetInstanceProcAddr) X(GetPhysicalDeviceFeatures) X(GetPhysicalDeviceFeatures2) \
    X(GetPhysicalDeviceFormatProperties) X(GetPhysicalDeviceImageFormatProperties) \
    X(GetPhysicalDeviceMemoryProperties) X(GetPhysicalDeviceProperties) \
    X(GetPhysicalDeviceProperties2) X(GetPhysicalDeviceQueueFamilyProperties) \
    X(GetPhysicalDeviceSurfaceCapabilitiesKHR) X(GetPhysicalDeviceSurfaceFormatsKHR) \
    X(GetPhysicalDeviceSurfacePresentModesKHR) X(GetPhysicalDeviceSurfaceSupportKHR) \
    X(GetQueryPoolResults) X(GetSwapchainImagesKHR) X(InvalidateMappedMemoryRanges) X(MapMemory) \
    X(QueuePresentKHR) X(QueueSubmit) X(QueueWaitIdle) X(ResetCommandPool) X(ResetDescriptorPool) \
    X(ResetFences) X(ResetQueryPool) X(UpdateDescriptorSets) X(WaitForFences)
/* clang-format on */

/* The loader's own exports, which serve every instance and device. */
struct vulkan_functions {
#define X(name) PFN_vk##name name;
    VULKAN_FUNCTIONS(X)
#undef X
};

extern struct vulkan_functions vk;

struct adapter {
    VkInstance instance;
    VkPhysicalDevice handle;
    VkPhysicalDeviceProperties properties;
    VkPhysicalDeviceFeatures features;
    VkPhysicalDeviceMemoryProperties memory;
    uint32_t queue_family;
};

/* Picks the best Vulkan 1.3 device, or says why there is none. */
bool adapter_open(struct adapter *adapter);
void adapter_close(struct adapter *adapter);

#endif
