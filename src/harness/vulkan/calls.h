/* The functions of Vulkan's loader that the back end calls. It takes VK_NO_PROTOTYPES. */
#ifndef DXSPV_HARNESS_VULKAN_CALLS_H
#define DXSPV_HARNESS_VULKAN_CALLS_H

#include "harness/library.h"

#include <stdbool.h>

#include <vulkan/vulkan.h>

/* clang-format off */
#define VULKAN_CALLS(X) \
    X(vkAllocateCommandBuffers) X(vkAllocateDescriptorSets) X(vkAllocateMemory) \
    X(vkBeginCommandBuffer) X(vkBindBufferMemory) X(vkBindImageMemory) X(vkCmdBeginRenderPass) \
    X(vkCmdBindDescriptorSets) X(vkCmdBindPipeline) X(vkCmdBindVertexBuffers) \
    X(vkCmdCopyBufferToImage) X(vkCmdCopyImageToBuffer) X(vkCmdDispatch) X(vkCmdDraw) \
    X(vkCmdEndRenderPass) X(vkCmdPipelineBarrier) X(vkCmdPushConstants) X(vkCmdSetScissor) \
    X(vkCmdSetViewport) X(vkCreateBuffer) X(vkCreateBufferView) X(vkCreateCommandPool) \
    X(vkCreateComputePipelines) X(vkCreateDescriptorPool) X(vkCreateDescriptorSetLayout) \
    X(vkCreateDevice) X(vkCreateFramebuffer) X(vkCreateGraphicsPipelines) X(vkCreateImage) \
    X(vkCreateImageView) X(vkCreateInstance) X(vkCreatePipelineLayout) X(vkCreateRenderPass) \
    X(vkCreateSampler) X(vkCreateShaderModule) X(vkDestroyBuffer) X(vkDestroyBufferView) \
    X(vkDestroyCommandPool) X(vkDestroyDescriptorPool) X(vkDestroyDescriptorSetLayout) \
    X(vkDestroyDevice) X(vkDestroyFramebuffer) X(vkDestroyImage) X(vkDestroyImageView) \
    X(vkDestroyInstance) X(vkDestroyPipeline) X(vkDestroyPipelineLayout) X(vkDestroyRenderPass) \
    X(vkDestroySampler) X(vkDestroyShaderModule) X(vkEndCommandBuffer) \
    X(vkEnumerateDeviceExtensionProperties) X(vkEnumerateInstanceExtensionProperties) \
    X(vkEnumeratePhysicalDevices) X(vkFreeMemory) X(vkGetBufferMemoryRequirements) \
    X(vkGetDeviceProcAddr) X(vkGetDeviceQueue) X(vkGetImageMemoryRequirements) \
    X(vkGetInstanceProcAddr) X(vkGetPhysicalDeviceFeatures2) \
    X(vkGetPhysicalDeviceImageFormatProperties) X(vkGetPhysicalDeviceMemoryProperties) \
    X(vkGetPhysicalDeviceProperties) X(vkGetPhysicalDeviceProperties2) \
    X(vkGetPhysicalDeviceQueueFamilyProperties) X(vkMapMemory) X(vkQueueSubmit) \
    X(vkQueueWaitIdle) X(vkResetCommandPool) X(vkUpdateDescriptorSets)
/* clang-format on */

#define DECLARE_VULKAN_CALL(name) extern LOADED_FUNCTION(PFN_##name, name);
VULKAN_CALLS(DECLARE_VULKAN_CALL)

/* Sets them, once. False if there is no loader, or it lacks one. */
bool vulkan_load(void);

#endif
