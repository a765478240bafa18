/* Buffers and images that last for one job. */
#include "harness/vulkan/gpu.h"

VkFormat vulkan_format(enum harness_format format)
{
    static const VkFormat formats[] = {
#define X(identifier, name, lanes, bytes, type, vulkan, opengl) VK_FORMAT_##vulkan,
        HARNESS_FORMATS(X)
#undef X
    };
    return formats[format];
}

VkFormat vulkan_vector_format(dxspv_scalar_type type)
{
    return vulkan_format(harness_vector_format(type));
}

static VkDeviceMemory allocate(struct gpu *gpu, const VkMemoryRequirements *requirements,
                               VkMemoryPropertyFlags needed, VkMemoryPropertyFlags wanted)
{
    VkMemoryAllocateInfo info = {
        .sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO,
        .allocationSize = requirements->size,
        .memoryTypeIndex = vulkan_memory_type(&gpu->owner->adapter.memory,
                                              requirements->memoryTypeBits, needed, wanted),
    };
    if (info.memoryTypeIndex == DXSPV_NONE)
        harness_fail(gpu->task, &gpu->owner->base, "no memory type fits");
    VkDeviceMemory *slot = LIST_ADD(gpu->task, gpu->objects.memories);
    *slot = VK_NULL_HANDLE;
    VkDeviceMemory handle;
    CHECK(gpu, vkAllocateMemory, gpu->device, &info, NULL, &handle);
    return *slot = handle;
}

struct buffer gpu_buffer(struct gpu *gpu, const void *data, size_t size, VkBufferUsageFlags usage)
{
    struct buffer buffer = {.size = size};
    VkBufferCreateInfo info = {VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO, .size = size, .usage = usage};
    CREATE(gpu, Buffer, buffers, &info, &buffer.handle);
    VkMemoryRequirements requirements;
    vkGetBufferMemoryRequirements(gpu->device, buffer.handle, &requirements);
    /* The host reads most buffers, so a cached type is best. */
    VkDeviceMemory memory =
        allocate(gpu, &requirements,
                 VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT,
                 VK_MEMORY_PROPERTY_HOST_CACHED_BIT);
    CHECK(gpu, vkBindBufferMemory, gpu->device, buffer.handle, memory, 0);
    CHECK(gpu, vkMapMemory, gpu->device, memory, 0, VK_WHOLE_SIZE, 0, &buffer.data);
    if (data)
        memcpy(buffer.data, data, size);
    else
        memset(buffer.data, 0, size);
    return buffer;
}

VkImageAspectFlags image_aspects(const struct image *image)
{
    if (image->format == DEPTH_STENCIL_FORMAT)
        return VK_IMAGE_ASPECT_DEPTH_BIT | VK_IMAGE_ASPECT_STENCIL_BIT;
    return image->format == VK_FORMAT_D32_SFLOAT ? VK_IMAGE_ASPECT_DEPTH_BIT
                                                 : VK_IMAGE_ASPECT_COLOR_BIT;
}

static void check_image(const struct gpu *gpu, const VkImageCreateInfo *info)
{
    REFUSE_IF_LACKING(gpu, multisampled_arrays, info->samples > 1 && info->arrayLayers > 1,
                      "multisampled arrays");
    VkImageFormatProperties limits;
    if (vkGetPhysicalDeviceImageFormatProperties(gpu->owner->adapter.physical, info->format,
                                                 info->imageType, info->tiling, info->usage,
                                                 info->flags, &limits) != VK_SUCCESS ||
        !(limits.sampleCounts & info->samples) || info->extent.width > limits.maxExtent.width ||
        info->extent.height > limits.maxExtent.height ||
        info->extent.depth > limits.maxExtent.depth || info->arrayLayers > limits.maxArrayLayers)
        harness_unsupported(gpu->task, "the device has no texture of that shape and format");
}

struct image gpu_image(struct gpu *gpu, const struct harness_resource *shape, VkFormat format,
                       VkImageUsageFlags usage)
{
    struct image image = {
        .format = format,
        .levels = max_u32(shape->levels, 1),
        .extent = harness_level_extent(shape, 0),
    };
    VkImageCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
        .imageType = VK_IMAGE_TYPE_2D,
        .format = format,
        .extent = {image.extent.width, image.extent.height, image.extent.depth},
        .mipLevels = image.levels,
        .arrayLayers = image.extent.layers,
        .samples = (VkSampleCountFlagBits)image.extent.samples,
        .usage = usage | VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT,
    };
    switch (shape->dimension) {
    case DXSPV_DIMENSION_1D:
    case DXSPV_DIMENSION_1D_ARRAY: info.imageType = VK_IMAGE_TYPE_1D; break;
    case DXSPV_DIMENSION_3D: info.imageType = VK_IMAGE_TYPE_3D; break;
    case DXSPV_DIMENSION_CUBE:
    case DXSPV_DIMENSION_CUBE_ARRAY: info.flags = VK_IMAGE_CREATE_CUBE_COMPATIBLE_BIT; break;
    default: break;
    }
    check_image(gpu, &info);
    CREATE(gpu, Image, images, &info, &image.handle);
    VkMemoryRequirements requirements;
    vkGetImageMemoryRequirements(gpu->device, image.handle, &requirements);
    VkDeviceMemory memory = allocate(gpu, &requirements, 0, VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT);
    CHECK(gpu, vkBindImageMemory, gpu->device, image.handle, memory, 0);

    VkImageMemoryBarrier barrier = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
        .dstAccessMask = VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT,
        .newLayout = VK_IMAGE_LAYOUT_GENERAL,
        .srcQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
        .dstQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
        .image = image.handle,
        .subresourceRange = {image_aspects(&image), 0, image.levels, 0, image.extent.layers},
    };
    vkCmdPipelineBarrier(gpu->commands, VK_PIPELINE_STAGE_TOP_OF_PIPE_BIT,
                         VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, 0, 0, NULL, 0, NULL, 1, &barrier);
    return image;
}

VkImageView gpu_view(struct gpu *gpu, const struct image *image, VkImageViewType type,
                     VkImageAspectFlags aspects)
{
    VkImageViewCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
        .image = image->handle,
        .viewType = type,
        .format = image->format,
        .subresourceRange = {aspects, 0, image->levels, 0, image->extent.layers},
    };
    VkImageView view;
    CREATE(gpu, ImageView, views, &info, &view);
    return view;
}

VkBufferImageCopy image_region(VkImageAspectFlags aspect, uint32_t level,
                               const struct harness_extent *extent)
{
    return (VkBufferImageCopy){
        .bufferOffset = extent->offset,
        .imageSubresource = {aspect, level, 0, extent->layers},
        .imageExtent = {extent->width, extent->height, extent->depth},
    };
}

void gpu_barrier(const struct gpu *gpu)
{
    VkMemoryBarrier barrier = {VK_STRUCTURE_TYPE_MEMORY_BARRIER, NULL, VK_ACCESS_MEMORY_WRITE_BIT,
                               VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT};
    vkCmdPipelineBarrier(gpu->commands, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT,
                         VK_PIPELINE_STAGE_ALL_COMMANDS_BIT | VK_PIPELINE_STAGE_HOST_BIT, 0, 1,
                         &barrier, 0, NULL, 0, NULL);
}

void gpu_destroy_job_objects(struct gpu *gpu)
{
#define X(type, list, destroy)                             \
    for (uint32_t i = 0; i < gpu->objects.list.count; i++) \
        destroy(gpu->device, gpu->objects.list.items[i], NULL);
    JOB_OBJECTS(X)
#undef X
    gpu->objects = (struct job_objects){0};
}
