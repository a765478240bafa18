/* The mishaps that the panel switches on, and the work that it counts. */
#include "card.h"

#include <time.h>

static _Thread_local bool records;

VkResult card_QueueSubmit(VkQueue queue, uint32_t count, const VkSubmitInfo *infos, VkFence fence)
{
    panel->chores += created_device;
    VkResult result = below.QueueSubmit(queue, count, infos, fence);
    return panel->is_lost ? VK_ERROR_DEVICE_LOST : result;
}

VkResult card_GetFenceStatus(VkDevice device, VkFence fence)
{
    return panel->is_stalled ? VK_NOT_READY : below.GetFenceStatus(device, fence);
}

VkResult card_WaitForFences(VkDevice device, uint32_t count, const VkFence *fences, VkBool32 all,
                            uint64_t timeout)
{
    while (panel->is_stalled) {
        if (timeout != UINT64_MAX)
            return VK_TIMEOUT;
        nanosleep(&(struct timespec){.tv_nsec = 1000000}, NULL);
    }
    return below.WaitForFences(device, count, fences, all, timeout);
}

VkResult card_CreateSwapchainKHR(VkDevice device, const VkSwapchainCreateInfoKHR *info,
                                 const VkAllocationCallbacks *allocator, VkSwapchainKHR *swapchain)
{
    panel->is_stale_at_acquire = panel->is_stale_at_present = false;
    panel->swapchains++;
    return below.CreateSwapchainKHR(device, info, allocator, swapchain);
}

VkResult card_AcquireNextImageKHR(VkDevice device, VkSwapchainKHR swapchain, uint64_t timeout,
                                  VkSemaphore semaphore, VkFence fence, uint32_t *index)
{
    return panel->is_stale_at_acquire
               ? VK_ERROR_OUT_OF_DATE_KHR
               : below.AcquireNextImageKHR(device, swapchain, timeout, semaphore, fence, index);
}

/* A present that fails so has still waited for its semaphores. */
VkResult card_QueuePresentKHR(VkQueue queue, const VkPresentInfoKHR *info)
{
    panel->chores += created_device;
    VkResult result = below.QueuePresentKHR(queue, info);
    return panel->is_stale_at_present ? VK_ERROR_OUT_OF_DATE_KHR : result;
}

VkResult card_CreateSampler(VkDevice device, const VkSamplerCreateInfo *info,
                            const VkAllocationCallbacks *allocator, VkSampler *sampler)
{
    VkResult result = panel->samplers < MAX_SAMPLERS
                          ? below.CreateSampler(device, info, allocator, sampler)
                          : VK_ERROR_OUT_OF_DEVICE_MEMORY;
    panel->samplers += result == VK_SUCCESS;
    return result;
}

void card_DestroySampler(VkDevice device, VkSampler sampler, const VkAllocationCallbacks *allocator)
{
    panel->samplers -= sampler != VK_NULL_HANDLE;
    below.DestroySampler(device, sampler, allocator);
}

VkResult card_BeginCommandBuffer(VkCommandBuffer commands, const VkCommandBufferBeginInfo *info)
{
    records = true;
    return below.BeginCommandBuffer(commands, info);
}

void card_CmdBeginRendering(VkCommandBuffer commands, const VkRenderingInfo *info)
{
    panel->chores += created_device;
    panel->passes++;
    below.CmdBeginRendering(commands, info);
}

void card_CmdCopyBuffer(VkCommandBuffer commands, VkBuffer from, VkBuffer to, uint32_t count,
                        const VkBufferCopy *regions)
{
    for (uint32_t i = 0; i < count; i++)
        panel->copied += (uint32_t)regions[i].size;
    below.CmdCopyBuffer(commands, from, to, count, regions);
}

VkResult card_CreateGraphicsPipelines(VkDevice device, VkPipelineCache cache, uint32_t count,
                                      const VkGraphicsPipelineCreateInfo *infos,
                                      const VkAllocationCallbacks *allocator, VkPipeline *pipelines)
{
    VkResult result =
        below.CreateGraphicsPipelines(device, cache, count, infos, allocator, pipelines);
    for (const VkGraphicsPipelineCreateInfo *info = infos; info < infos + count; info++) {
        panel->chores += created_device;
        panel->urgent_pipelines += records;
        if (info->flags & VK_PIPELINE_CREATE_LIBRARY_BIT_KHR)
            panel->libraries++;
        else if (info->stageCount > 0)
            panel->pipelines++;
    }
    return result;
}

VkResult card_CreatePipelineCache(VkDevice device, const VkPipelineCacheCreateInfo *info,
                                  const VkAllocationCallbacks *allocator, VkPipelineCache *cache)
{
    panel->loaded_cache_size = (uint32_t)info->initialDataSize;
    return below.CreatePipelineCache(device, info, allocator, cache);
}

VkResult card_GetPipelineCacheData(VkDevice device, VkPipelineCache cache, size_t *size, void *data)
{
    panel->chores += created_device;
    return below.GetPipelineCacheData(device, cache, size, data);
}
