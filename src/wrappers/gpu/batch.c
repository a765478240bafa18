/* The ring of batches: one is recorded while the others run. */
#include "gpu/gpu.h"

enum {
    SETS_IN_POOL = 1024,
    MAX_BATCH_DRAWS = 4096,
    MAX_RETIRED_SIZE = 48 << 20
};

static void check(struct gpu *gpu, VkResult result)
{
    if (result < 0 && !gpu->lost) {
        log_message("the device is lost: Vulkan error %d", result);
        gpu->lost = true;
    }
}

struct batch *gpu_batch(struct gpu *gpu)
{
    return &gpu->batches[gpu->recording % BATCH_COUNT];
}

static void empty_garbage(struct gpu *gpu, struct batch *batch)
{
    for (size_t i = 0; i < batch->garbage_count; i++) {
        const struct garbage *garbage = &batch->garbage[i];
        if (garbage->view)
            vk.DestroyImageView(gpu->device, garbage->view, NULL);
        if (garbage->image)
            vk.DestroyImage(gpu->device, garbage->image, NULL);
        gpu_free(gpu, &garbage->slice);
    }
    batch->garbage_count = 0;
}

static bool wait_for(struct gpu *gpu, uint64_t number, uint64_t timeout)
{
    while (gpu->finished < number) {
        struct batch *batch = &gpu->batches[(gpu->finished + 1) % BATCH_COUNT];
        if (!gpu->lost) {
            VkResult result = vk.WaitForFences(gpu->device, 1, &batch->fence, VK_TRUE, timeout);
            if (result == VK_TIMEOUT)
                return false;
            check(gpu, result);
        }
        gpu_collect_spans(gpu, batch);
        empty_garbage(gpu, batch);
        gpu->finished++;
    }
    return true;
}

static void begin_batch(struct gpu *gpu)
{
    gpu->recording++;
    if (gpu->recording > BATCH_COUNT)
        wait_for(gpu, gpu->recording - BATCH_COUNT, UINT64_MAX);
    struct batch *batch = gpu_batch(gpu);
    for (size_t i = 0; i < batch->descriptor_pool_count; i++)
        vk.ResetDescriptorPool(gpu->device, batch->descriptor_pools[i], 0);
    batch->full_descriptor_pools = 0;
    batch->first_span = gpu->next_span;
    gpu->draw_count = 0;
    gpu->retired_size = 0;
    gpu->commands = batch->commands;

    VkCommandBufferBeginInfo info = {.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO,
                                     .flags = VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT};
    check(gpu, vk.ResetFences(gpu->device, 1, &batch->fence));
    check(gpu, vk.ResetCommandPool(gpu->device, batch->command_pool, 0));
    check(gpu, vk.BeginCommandBuffer(batch->commands, &info));
}

static bool create_batch(struct gpu *gpu, struct batch *batch)
{
    VkCommandPoolCreateInfo pool = {.sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO,
                                    .queueFamilyIndex = gpu->adapter->queue_family};
    VkFenceCreateInfo fence = {.sType = VK_STRUCTURE_TYPE_FENCE_CREATE_INFO};
    VkSemaphoreCreateInfo semaphore = {.sType = VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO};
    VkQueryPoolCreateInfo spans = {.sType = VK_STRUCTURE_TYPE_QUERY_POOL_CREATE_INFO,
                                   .queryType = VK_QUERY_TYPE_OCCLUSION,
                                   .queryCount = MAX_SPANS};
    if (vk.CreateCommandPool(gpu->device, &pool, NULL, &batch->command_pool) != VK_SUCCESS ||
        vk.CreateFence(gpu->device, &fence, NULL, &batch->fence) != VK_SUCCESS ||
        vk.CreateSemaphore(gpu->device, &semaphore, NULL, &batch->image_acquired) != VK_SUCCESS ||
        vk.CreateQueryPool(gpu->device, &spans, NULL, &batch->spans) != VK_SUCCESS)
        return false;
    vk.ResetQueryPool(gpu->device, batch->spans, 0, MAX_SPANS);
    VkCommandBufferAllocateInfo commands = {.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
                                            .commandPool = batch->command_pool,
                                            .commandBufferCount = 1};
    return vk.AllocateCommandBuffers(gpu->device, &commands, &batch->commands) == VK_SUCCESS;
}

bool batches_create(struct gpu *gpu)
{
    for (int i = 0; i < BATCH_COUNT; i++) {
        if (!create_batch(gpu, &gpu->batches[i]))
            return false;
    }
    begin_batch(gpu);
    return !gpu->lost;
}

void batches_destroy(struct gpu *gpu)
{
    for (struct batch *batch = gpu->batches; batch < gpu->batches + BATCH_COUNT; batch++) {
        vk.DestroyCommandPool(gpu->device, batch->command_pool, NULL);
        vk.DestroyFence(gpu->device, batch->fence, NULL);
        vk.DestroySemaphore(gpu->device, batch->image_acquired, NULL);
        vk.DestroyQueryPool(gpu->device, batch->spans, NULL);
        for (size_t i = 0; i < batch->descriptor_pool_count; i++)
            vk.DestroyDescriptorPool(gpu->device, batch->descriptor_pools[i], NULL);
        free(batch->descriptor_pools);
        empty_garbage(gpu, batch);
        free(batch->garbage);
    }
}

void gpu_retire(struct gpu *gpu, struct garbage garbage)
{
    struct batch *batch = gpu_batch(gpu);
    struct garbage *grown =
        array_grow(batch->garbage, batch->garbage_count, &batch->garbage_capacity, sizeof(*grown));
    if (!grown)
        return; /* it leaks, which is safer than destroying what is in use */
    batch->garbage = grown;
    grown[batch->garbage_count++] = garbage;
    gpu->retired_size += garbage.slice.size;
}

static bool add_descriptor_pool(struct gpu *gpu, struct batch *batch)
{
    static const VkDescriptorPoolSize sizes[] = {
        {VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER, 4 * SETS_IN_POOL},
        {VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER, 4 * SETS_IN_POOL},
        {VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, SETS_IN_POOL / 4},
    };
    VkDescriptorPoolCreateInfo info = {.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO,
                                       .maxSets = SETS_IN_POOL,
                                       .poolSizeCount = COUNT_OF(sizes),
                                       .pPoolSizes = sizes};
    VkDescriptorPool *pools = array_grow(batch->descriptor_pools, batch->descriptor_pool_count,
                                         &batch->descriptor_pool_capacity, sizeof(*pools));
    if (!pools)
        return false;
    batch->descriptor_pools = pools;
    if (vk.CreateDescriptorPool(gpu->device, &info, NULL, &pools[batch->descriptor_pool_count]) < 0)
        return false;
    batch->descriptor_pool_count++;
    return true;
}

VkDescriptorSet gpu_allocate_set(struct gpu *gpu, VkDescriptorSetLayout layout)
{
    struct batch *batch = gpu_batch(gpu);
    for (;; batch->full_descriptor_pools++) {
        bool is_new = batch->full_descriptor_pools == batch->descriptor_pool_count;
        if (is_new && !add_descriptor_pool(gpu, batch))
            return VK_NULL_HANDLE;
        VkDescriptorSetAllocateInfo info = {VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO, NULL,
                                            batch->descriptor_pools[batch->full_descriptor_pools],
                                            1, &layout};
        VkDescriptorSet set;
        if (vk.AllocateDescriptorSets(gpu->device, &info, &set) == VK_SUCCESS)
            return set;
        if (is_new)
            return VK_NULL_HANDLE;
    }
}

void gpu_submit(struct gpu *gpu, VkSemaphore image_drawn)
{
    struct batch *batch = gpu_batch(gpu);
    const VkPipelineStageFlags stage = VK_PIPELINE_STAGE_TRANSFER_BIT;
    VkSubmitInfo info = {.sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
                         .waitSemaphoreCount = image_drawn ? 1 : 0,
                         .pWaitSemaphores = &batch->image_acquired,
                         .pWaitDstStageMask = &stage,
                         .commandBufferCount = 1,
                         .pCommandBuffers = &batch->commands,
                         .signalSemaphoreCount = image_drawn ? 1 : 0,
                         .pSignalSemaphores = &image_drawn};
    gpu_end_pass(gpu);
    check(gpu, vk.EndCommandBuffer(batch->commands));
    if (!gpu->lost)
        check(gpu, vk.QueueSubmit(gpu->queue, 1, &info, batch->fence));
    begin_batch(gpu);
}

void gpu_pace(struct gpu *gpu)
{
    if (gpu->draw_count >= MAX_BATCH_DRAWS || gpu->retired_size >= MAX_RETIRED_SIZE ||
        gpu_batch(gpu)->span_count == MAX_SPANS)
        gpu_submit(gpu, VK_NULL_HANDLE);
}

bool gpu_has_finished(struct gpu *gpu, uint64_t batch)
{
    return batch < gpu->recording && wait_for(gpu, batch, 0);
}

void gpu_finish(struct gpu *gpu)
{
    gpu_barrier(gpu, VK_PIPELINE_STAGE_HOST_BIT, VK_ACCESS_HOST_READ_BIT);
    gpu_submit(gpu, VK_NULL_HANDLE);
    wait_for(gpu, gpu->recording - 1, UINT64_MAX);
}
