/* Batches: the command buffers of one submission, and what must last until they have run. */
#include "gpu/recorder.h"

static void begin_commands(struct gpu *gpu, VkCommandBuffer commands)
{
    VkCommandBufferBeginInfo info = {.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO,
                                     .flags = VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT};
    gpu_check(gpu, vk.BeginCommandBuffer(commands, &info));
}

static void open_batch(struct recorder *recorder)
{
    struct gpu *gpu = recorder->gpu;
    struct batch *batch = recorder->batch = &recorder->batches[++recorder->number % BATCH_COUNT];
    for (size_t i = 0; i < batch->descriptor_pool_count; i++)
        vk.ResetDescriptorPool(gpu->device, batch->descriptor_pools[i], 0);
    batch->full_descriptor_pools = 0;
    gpu_check(gpu, vk.ResetFences(gpu->device, 1, &batch->fence));
    gpu_check(gpu, vk.ResetCommandPool(gpu->device, batch->command_pool, 0));
    begin_commands(gpu, batch->commands);
    recorder->commands = batch->commands;
    memset(&recorder->now, 0, sizeof(recorder->now));
}

void batch_begin(struct recorder *recorder)
{
    ring_hand_on(recorder->gpu, recorder->number);
    open_batch(recorder);
}

VkCommandBuffer batch_prelude(struct recorder *recorder)
{
    if (!recorder->now.has_prelude)
        begin_commands(recorder->gpu, recorder->batch->prelude);
    recorder->now.has_prelude = true;
    return recorder->batch->prelude;
}

void batch_submit(struct recorder *recorder, VkSemaphore image_drawn)
{
    struct gpu *gpu = recorder->gpu;
    struct batch *batch = recorder->batch;
    bool has_prelude = recorder->now.has_prelude;
    const VkCommandBuffer both[] = {batch->prelude, batch->commands};
    const VkPipelineStageFlags stage = VK_PIPELINE_STAGE_TRANSFER_BIT;
    VkSubmitInfo info = {.sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
                         .waitSemaphoreCount = image_drawn ? 1 : 0,
                         .pWaitSemaphores = &batch->image_acquired,
                         .pWaitDstStageMask = &stage,
                         .commandBufferCount = has_prelude ? 2 : 1,
                         .pCommandBuffers = has_prelude ? both : both + 1,
                         .signalSemaphoreCount = image_drawn ? 1 : 0,
                         .pSignalSemaphores = &image_drawn};
    pass_end(recorder);
    for (uint32_t i = 0; i < info.commandBufferCount; i++)
        gpu_check(gpu, vk.EndCommandBuffer(info.pCommandBuffers[i]));
    batch->was_submitted = false;
    if (gpu->lost)
        return;
    VkResult result = vk.QueueSubmit(recorder->queue, 1, &info, batch->fence);
    batch->was_submitted = result == VK_SUCCESS;
    gpu_check(gpu, result);
    /* Some of it may be running all the same. */
    if (result == VK_ERROR_DEVICE_LOST)
        vk.QueueWaitIdle(recorder->queue);
}

static void record_garbage(struct recorder *recorder, const void *arguments)
{
    struct batch *batch = recorder->batch;
    struct garbage *grown =
        array_grow(batch->garbage, batch->garbage_count, &batch->garbage_capacity, sizeof(*grown));
    if (!grown)
        return; /* it leaks, which is safer than destroying what is in use */
    batch->garbage = grown;
    grown[batch->garbage_count++] = *(const struct garbage *)arguments;
}

void send_garbage(struct gpu *gpu, struct garbage garbage)
{
    gpu->retired_size += garbage.image ? garbage.image->memory.size : garbage.slice.size;
    SEND(gpu, record_garbage, &garbage);
}

void batch_finish(struct recorder *recorder, uint64_t number)
{
    struct gpu *gpu = recorder->gpu;
    struct batch *batch = &recorder->batches[number % BATCH_COUNT];
    if (batch->was_submitted)
        gpu_check(gpu, vk.WaitForFences(gpu->device, 1, &batch->fence, VK_TRUE, UINT64_MAX));
    queries_collect(recorder, batch);
    for (size_t i = 0; i < batch->garbage_count; i++) {
        const struct garbage *garbage = &batch->garbage[i];
        if (garbage->image)
            image_destroy(gpu, garbage->image);
        if (garbage->sampler)
            vk.DestroySampler(gpu->device, garbage->sampler, NULL);
        gpu_free(gpu, &garbage->slice);
        free(garbage->query);
    }
    batch->garbage_count = 0;
}

static bool create_batch(struct gpu *gpu, struct batch *batch)
{
    VkCommandPoolCreateInfo pool = {.sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO,
                                    .queueFamilyIndex = gpu->adapter->queue_family};
    VkFenceCreateInfo fence = {.sType = VK_STRUCTURE_TYPE_FENCE_CREATE_INFO};
    VkSemaphoreCreateInfo semaphore = {.sType = VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO};
    if (vk.CreateCommandPool(gpu->device, &pool, NULL, &batch->command_pool) != VK_SUCCESS ||
        vk.CreateFence(gpu->device, &fence, NULL, &batch->fence) != VK_SUCCESS ||
        vk.CreateSemaphore(gpu->device, &semaphore, NULL, &batch->image_acquired) != VK_SUCCESS)
        return false;
    VkCommandBufferAllocateInfo commands = {.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
                                            .commandPool = batch->command_pool,
                                            .commandBufferCount = 1};
    return vk.AllocateCommandBuffers(gpu->device, &commands, &batch->prelude) == VK_SUCCESS &&
           vk.AllocateCommandBuffers(gpu->device, &commands, &batch->commands) == VK_SUCCESS;
}

bool recorder_create(struct gpu *gpu)
{
    struct recorder *recorder = gpu->recorder = allocate_apart(sizeof(*recorder));
    if (!recorder)
        return false;
    recorder->gpu = gpu;
    vk.GetDeviceQueue(gpu->device, gpu->adapter->queue_family, 0, &recorder->queue);
    /* The loader exports no function of this extension. */
#define LOAD(name) (PFN_##name) vk.GetInstanceProcAddr(gpu->adapter->instance, #name)
    recorder->bind_capture = LOAD(vkCmdBindTransformFeedbackBuffersEXT);
    recorder->begin_capture = LOAD(vkCmdBeginTransformFeedbackEXT);
    recorder->end_capture = LOAD(vkCmdEndTransformFeedbackEXT);
#undef LOAD
    for (int i = 0; i < BATCH_COUNT; i++) {
        if (!create_batch(gpu, &recorder->batches[i]))
            return false;
    }
    open_batch(recorder);
    return !gpu->lost;
}

void recorder_destroy(struct gpu *gpu)
{
    for (int i = 0; gpu->recorder && i < BATCH_COUNT; i++) {
        struct batch *batch = &gpu->recorder->batches[i];
        vk.DestroyCommandPool(gpu->device, batch->command_pool, NULL);
        vk.DestroyFence(gpu->device, batch->fence, NULL);
        vk.DestroySemaphore(gpu->device, batch->image_acquired, NULL);
        for (size_t pool = 0; pool < batch->descriptor_pool_count; pool++)
            vk.DestroyDescriptorPool(gpu->device, batch->descriptor_pools[pool], NULL);
        free(batch->descriptor_pools);
        queries_destroy(gpu, batch);
        free(batch->garbage);
    }
    free_apart(gpu->recorder);
}
