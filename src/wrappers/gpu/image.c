/* Images and their views, and the barriers between one use of an image and the next. */
#include "gpu/recorder.h"

enum {
    SHADERS = VK_PIPELINE_STAGE_VERTEX_SHADER_BIT | VK_PIPELINE_STAGE_FRAGMENT_SHADER_BIT,
    TESTS = VK_PIPELINE_STAGE_EARLY_FRAGMENT_TESTS_BIT | VK_PIPELINE_STAGE_LATE_FRAGMENT_TESTS_BIT,
    OUTPUT = VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT,
    TRANSFER = VK_PIPELINE_STAGE_TRANSFER_BIT,
    READS_COLOR = VK_ACCESS_COLOR_ATTACHMENT_READ_BIT,
    WRITES_COLOR = VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT,
    READS_DEPTH = VK_ACCESS_DEPTH_STENCIL_ATTACHMENT_READ_BIT,
    WRITES_DEPTH = VK_ACCESS_DEPTH_STENCIL_ATTACHMENT_WRITE_BIT,
};

static const struct {
    VkImageLayout layout;
    VkPipelineStageFlags stages;
    VkAccessFlags reads, writes;
} uses[] = {
    [USE_NONE] = {VK_IMAGE_LAYOUT_UNDEFINED, VK_PIPELINE_STAGE_TOP_OF_PIPE_BIT},
    [USE_SAMPLED] = {VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL, SHADERS, VK_ACCESS_SHADER_READ_BIT},
    [USE_SOURCE] = {VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL, TRANSFER, VK_ACCESS_TRANSFER_READ_BIT},
    [USE_DESTINATION] = {VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, TRANSFER, 0,
                         VK_ACCESS_TRANSFER_WRITE_BIT},
    [USE_COLOR_TARGET] = {VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL, OUTPUT, READS_COLOR,
                          WRITES_COLOR},
    /* Resolving depth counts as colour output. */
    [USE_DEPTH_TARGET] = {VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL, TESTS | OUTPUT,
                          READS_DEPTH | READS_COLOR, WRITES_DEPTH | WRITES_COLOR},
    [USE_SAMPLED_DEPTH_TARGET] = {VK_IMAGE_LAYOUT_DEPTH_READ_ONLY_STENCIL_ATTACHMENT_OPTIMAL,
                                  TESTS | SHADERS, READS_DEPTH | VK_ACCESS_SHADER_READ_BIT,
                                  WRITES_DEPTH},
    /* The stage that waits for a swapchain's semaphore. */
    [USE_ACQUIRED] = {VK_IMAGE_LAYOUT_UNDEFINED, TRANSFER},
    [USE_PRESENTED] = {VK_IMAGE_LAYOUT_PRESENT_SRC_KHR, VK_PIPELINE_STAGE_BOTTOM_OF_PIPE_BIT},
};

VkImageLayout layout_for(enum image_use use)
{
    return uses[use].layout;
}

void image_barrier(VkCommandBuffer commands, VkImage image, VkImageSubresourceRange range,
                   enum image_use from, enum image_use to)
{
    VkImageMemoryBarrier barrier = {.sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
                                    .srcAccessMask = uses[from].writes,
                                    .dstAccessMask = uses[to].reads | uses[to].writes,
                                    .oldLayout = uses[from].layout,
                                    .newLayout = uses[to].layout,
                                    .srcQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
                                    .dstQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
                                    .image = image,
                                    .subresourceRange = range};
    vk.CmdPipelineBarrier(commands, uses[from].stages, uses[to].stages, 0, 0, NULL, 0, NULL, 1,
                          &barrier);
}

static bool needs_barrier(const struct gpu_image *image, enum image_use use)
{
    return use != image->use || uses[use].writes;
}

void image_use(VkCommandBuffer commands, struct gpu_image *image, enum image_use use)
{
    if (!needs_barrier(image, use))
        return;
    image_barrier(commands, image->handle, image->whole, image->use, use);
    image->use = use;
    memset(image->written_levels, 0xff, sizeof(image->written_levels));
}

VkCommandBuffer image_commands(struct recorder *recorder, struct gpu_image *a, struct gpu_image *b)
{
    if (a->batch != recorder->number && b->batch != recorder->number)
        return batch_prelude(recorder);
    pass_end(recorder);
    a->batch = b->batch = recorder->number;
    return recorder->commands;
}

void image_use_in_pass(struct recorder *recorder, struct gpu_image *image, enum image_use use)
{
    if (needs_barrier(image, use))
        image_use(image_commands(recorder, image, image), image, use);
    /* A store would take the line from the caller's core, which finds the views there. */
    if (image->batch != recorder->number)
        image->batch = recorder->number;
}

void image_destroy(struct gpu *gpu, struct gpu_image *image)
{
    for (struct gpu_view *view = image->views, *next; view; view = next) {
        next = view->next;
        vk.DestroyImageView(gpu->device, view->handle, NULL);
        free_apart(view);
    }
    vk.DestroyImage(gpu->device, image->handle, NULL);
    gpu_free(gpu, &image->memory);
    free_apart(image);
}

struct gpu_image *gpu_create_image(struct gpu *gpu, const VkImageCreateInfo *info,
                                   VkImageAspectFlags aspects)
{
    struct gpu_image *image = allocate_apart(sizeof(*image));
    VkImage handle;
    if (!image || vk.CreateImage(gpu->device, info, NULL, &handle) != VK_SUCCESS) {
        free_apart(image);
        return NULL;
    }
    *image = (struct gpu_image){
        handle, {aspects, 0, info->mipLevels, 0, info->arrayLayers}, info->extent, info->samples};
    if (memory_for_image(gpu, handle, &image->memory))
        return image;
    image_destroy(gpu, image);
    return NULL;
}

void gpu_retire_image(struct gpu *gpu, struct gpu_image *image)
{
    send_garbage(gpu, (struct garbage){.image = image});
}

const struct gpu_view *gpu_find_view(const struct gpu_image *image, uint32_t key)
{
    const struct gpu_view *view = image->views;
    while (view && view->key != key)
        view = view->next;
    return view;
}

const struct gpu_view *gpu_add_view(struct gpu *gpu, struct gpu_image *image, uint32_t key,
                                    VkImageViewCreateInfo info, VkImageUsageFlags usage)
{
    /* The view's format need not allow all that the image's does. */
    VkImageViewUsageCreateInfo only = {VK_STRUCTURE_TYPE_IMAGE_VIEW_USAGE_CREATE_INFO, NULL, usage};
    struct gpu_view *view = allocate_apart(sizeof(*view));
    VkImageView handle;
    info.pNext = &only;
    info.image = image->handle;
    if (!view || vk.CreateImageView(gpu->device, &info, NULL, &handle) != VK_SUCCESS) {
        free_apart(view);
        return NULL;
    }
    *view = (struct gpu_view){image->views, key, image, handle, info.format, info.components};
    return image->views = view;
}
