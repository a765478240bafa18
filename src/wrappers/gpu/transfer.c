/* Copies between buffers and images. */
#include "gpu/recorder.h"

#define SOURCE VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL
#define DESTINATION VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL

static void buffer_barrier(VkCommandBuffer commands, VkDescriptorBufferInfo range,
                           VkPipelineStageFlags from_stages, VkAccessFlags from,
                           VkPipelineStageFlags to_stages, VkAccessFlags to)
{
    VkBufferMemoryBarrier barrier = {.sType = VK_STRUCTURE_TYPE_BUFFER_MEMORY_BARRIER,
                                     .srcAccessMask = from,
                                     .dstAccessMask = to,
                                     .srcQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
                                     .dstQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
                                     .buffer = range.buffer,
                                     .offset = range.offset,
                                     .size = range.range};
    vk.CmdPipelineBarrier(commands, from_stages, to_stages, 0, 0, NULL, 1, &barrier, 0, NULL);
}

void barrier_for_host(VkCommandBuffer commands, VkDescriptorBufferInfo range,
                      VkPipelineStageFlags stage, VkAccessFlags access)
{
    buffer_barrier(commands, range, stage, access, VK_PIPELINE_STAGE_HOST_BIT,
                   VK_ACCESS_HOST_READ_BIT);
}

struct buffer_copy {
    VkDescriptorBufferInfo to, from;
    bool is_first_use;
};

static void copy_range(VkCommandBuffer commands, const struct buffer_copy *copy)
{
    VkBufferCopy region = {copy->from.offset, copy->to.offset, copy->from.range};
    vk.CmdCopyBuffer(commands, copy->from.buffer, copy->to.buffer, 1, &region);
}

/* Buffers are not tracked: each write waits for all earlier uses, and all later ones for it. */
static void record_buffer_copy(struct recorder *recorder, const void *arguments)
{
    const VkPipelineStageFlags transfer = VK_PIPELINE_STAGE_TRANSFER_BIT;
    const VkPipelineStageFlags users = transfer | VK_PIPELINE_STAGE_VERTEX_INPUT_BIT;
    const struct buffer_copy *copy = arguments;
    VkCommandBuffer commands = copy->is_first_use ? batch_prelude(recorder) : recorder->commands;
    if (!copy->is_first_use)
        pass_end(recorder);
    buffer_barrier(commands, copy->to, users, 0, transfer, 0);
    copy_range(commands, copy);
    buffer_barrier(commands, copy->to, transfer, VK_ACCESS_TRANSFER_WRITE_BIT, users,
                   VK_ACCESS_VERTEX_ATTRIBUTE_READ_BIT | VK_ACCESS_INDEX_READ_BIT |
                       VK_ACCESS_TRANSFER_READ_BIT | VK_ACCESS_TRANSFER_WRITE_BIT);
}

void gpu_copy_buffer(struct gpu *gpu, VkDescriptorBufferInfo to, VkDescriptorBufferInfo from,
                     bool is_first_use)
{
    struct buffer_copy copy = {to, from, is_first_use};
    SEND(gpu, record_buffer_copy, &copy);
}

static void record_buffer_read(struct recorder *recorder, const void *arguments)
{
    const struct buffer_copy *copy = arguments;
    pass_end(recorder);
    copy_range(recorder->commands, copy);
    barrier_for_host(recorder->commands, copy->to, VK_PIPELINE_STAGE_TRANSFER_BIT,
                     VK_ACCESS_TRANSFER_WRITE_BIT);
}

void gpu_read_buffer(struct gpu *gpu, const struct slice *readback, VkDescriptorBufferInfo from)
{
    struct buffer_copy copy = {range_of(readback), from};
    SEND(gpu, record_buffer_read, &copy);
}

struct pixel_copy {
    struct gpu_image *image;
    VkDescriptorBufferInfo range;
    VkBufferImageCopy region;
};

static void record_image_write(struct recorder *recorder, const void *arguments)
{
    const struct pixel_copy *copy = arguments;
    struct gpu_image *image = copy->image;
    VkCommandBuffer commands = image_commands(recorder, image, image);
    /* A texture's levels arrive one after the other, and need only one barrier. */
    uint32_t *written = &image->written_levels[copy->region.imageSubresource.baseArrayLayer];
    uint32_t level = 1U << copy->region.imageSubresource.mipLevel;
    if (image->use != USE_DESTINATION || (*written & level)) {
        image_use(commands, image, USE_DESTINATION);
        memset(image->written_levels, 0, sizeof(image->written_levels));
    }
    *written |= level;
    vk.CmdCopyBufferToImage(commands, copy->range.buffer, image->handle, DESTINATION, 1,
                            &copy->region);
}

void gpu_write_image(struct gpu *gpu, struct gpu_image *to, const struct slice *from,
                     VkBufferImageCopy region)
{
    region.bufferOffset = from->offset;
    struct pixel_copy copy = {to, range_of(from), region};
    SEND(gpu, record_image_write, &copy);
}

static void record_image_read(struct recorder *recorder, const void *arguments)
{
    const struct pixel_copy *copy = arguments;
    VkCommandBuffer commands = image_commands(recorder, copy->image, copy->image);
    image_use(commands, copy->image, USE_SOURCE);
    vk.CmdCopyImageToBuffer(commands, copy->image->handle, SOURCE, copy->range.buffer, 1,
                            &copy->region);
    barrier_for_host(commands, copy->range, VK_PIPELINE_STAGE_TRANSFER_BIT,
                     VK_ACCESS_TRANSFER_WRITE_BIT);
}

void gpu_read_image(struct gpu *gpu, const struct slice *readback, struct gpu_image *from,
                    VkBufferImageCopy region)
{
    region.bufferOffset = readback->offset;
    struct pixel_copy copy = {from, range_of(readback), region};
    SEND(gpu, record_image_read, &copy);
}

struct image_copy {
    struct gpu_image *to, *from;
    VkImageCopy region;
};

static void record_image_copy(struct recorder *recorder, const void *arguments)
{
    const struct image_copy *copy = arguments;
    const VkImageCopy *region = &copy->region;
    VkImage to = copy->to->handle, from = copy->from->handle;
    VkCommandBuffer commands = image_commands(recorder, copy->to, copy->from);
    image_use(commands, copy->from, USE_SOURCE);
    image_use(commands, copy->to, USE_DESTINATION);
    if (copy->from->samples == copy->to->samples) {
        vk.CmdCopyImage(commands, from, SOURCE, to, DESTINATION, 1, region);
    } else {
        VkImageResolve resolve = {region->srcSubresource, region->srcOffset, region->dstSubresource,
                                  region->dstOffset, region->extent};
        vk.CmdResolveImage(commands, from, SOURCE, to, DESTINATION, 1, &resolve);
    }
}

void gpu_copy_image(struct gpu *gpu, struct gpu_image *to, struct gpu_image *from,
                    const VkImageCopy *region)
{
    struct image_copy copy = {to, from, *region};
    SEND(gpu, record_image_copy, &copy);
}

static void record_zeroing(struct recorder *recorder, const void *arguments)
{
    struct gpu_image *image = *(struct gpu_image *const *)arguments;
    VkCommandBuffer commands = image_commands(recorder, image, image);
    image_use(commands, image, USE_DESTINATION);
    if (image->whole.aspectMask == VK_IMAGE_ASPECT_COLOR_BIT) {
        vk.CmdClearColorImage(commands, image->handle, DESTINATION, &(VkClearColorValue){0}, 1,
                              &image->whole);
    } else {
        vk.CmdClearDepthStencilImage(commands, image->handle, DESTINATION,
                                     &(VkClearDepthStencilValue){0}, 1, &image->whole);
    }
}

void gpu_zero_image(struct gpu *gpu, struct gpu_image *image)
{
    SEND(gpu, record_zeroing, &image);
}

struct mipmapping {
    struct gpu_image *image;
    VkFilter filter;
};

static VkOffset3D far_corner(const struct gpu_image *image, uint32_t level)
{
    return (VkOffset3D){(int32_t)larger(image->extent.width >> level, 1),
                        (int32_t)larger(image->extent.height >> level, 1), 1};
}

static void record_mipmapping(struct recorder *recorder, const void *arguments)
{
    const struct mipmapping *job = arguments;
    const VkImageAspectFlags color = VK_IMAGE_ASPECT_COLOR_BIT;
    struct gpu_image *image = job->image;
    uint32_t layers = image->whole.layerCount;
    VkCommandBuffer commands = image_commands(recorder, image, image);
    image_use(commands, image, USE_DESTINATION);
    for (uint32_t i = 0; i < image->whole.levelCount; i++) {
        if (i > 0) {
            VkImageBlit region = {{color, i - 1, 0, layers},
                                  {{0}, far_corner(image, i - 1)},
                                  {color, i, 0, layers},
                                  {{0}, far_corner(image, i)}};
            vk.CmdBlitImage(commands, image->handle, SOURCE, image->handle, DESTINATION, 1, &region,
                            job->filter);
        }
        image_barrier(commands, image->handle, (VkImageSubresourceRange){color, i, 1, 0, layers},
                      USE_DESTINATION, USE_SOURCE);
    }
    image->use = USE_SOURCE;
}

void gpu_generate_mipmaps(struct gpu *gpu, struct gpu_image *image, VkFilter filter)
{
    struct mipmapping job = {image, filter};
    SEND(gpu, record_mipmapping, &job);
}
