/* Makes a plan's buffers, textures and samplers, and binds them. */
#include "harness/vulkan/gpu.h"

#define SHADER_BUFFER_USAGE                                                        \
    (VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT | VK_BUFFER_USAGE_STORAGE_BUFFER_BIT |     \
     VK_BUFFER_USAGE_UNIFORM_TEXEL_BUFFER_BIT | VK_BUFFER_USAGE_TRANSFER_SRC_BIT | \
     VK_BUFFER_USAGE_TRANSFER_DST_BIT)

/* A texture's buffer carries its contents there and back. */
struct native {
    struct buffer buffer;
    struct image image;
    VkImageView view;
    VkBufferView buffer_view;
};

VkSampler gpu_sampler(struct gpu *gpu, const struct harness_sampler *sampler,
                      enum harness_compare compare)
{
    static const VkSamplerAddressMode addresses[] = {
        [HARNESS_ADDRESS_CLAMP] = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE,
        [HARNESS_ADDRESS_WRAP] = VK_SAMPLER_ADDRESS_MODE_REPEAT,
        [HARNESS_ADDRESS_MIRROR] = VK_SAMPLER_ADDRESS_MODE_MIRRORED_REPEAT,
        [HARNESS_ADDRESS_BORDER] = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_BORDER,
    };
    REFUSE_IF_LACKING(gpu, comparison_samplers, compare, "comparison samplers in descriptors");
    REFUSE_IF_LACKING(gpu, lod_bias, sampler->lod_bias != 0, "a sampler's level bias");
    VkFilter filter =
        sampler->filter == HARNESS_FILTER_LINEAR ? VK_FILTER_LINEAR : VK_FILTER_NEAREST;
    VkSamplerCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_SAMPLER_CREATE_INFO,
        .magFilter = filter,
        .minFilter = filter,
        .mipmapMode = sampler->mip_filter == HARNESS_FILTER_LINEAR ? VK_SAMPLER_MIPMAP_MODE_LINEAR
                                                                   : VK_SAMPLER_MIPMAP_MODE_NEAREST,
        .addressModeU = addresses[sampler->address],
        .addressModeV = addresses[sampler->address],
        .addressModeW = addresses[sampler->address],
        .mipLodBias = sampler->lod_bias,
        .compareEnable = compare != HARNESS_COMPARE_DEFAULT,
        .compareOp = vulkan_compare(compare),
        .maxLod = VK_LOD_CLAMP_NONE,
    };
    VkSampler handle;
    CREATE(gpu, Sampler, samplers, &info, &handle);
    return handle;
}

static void copy_levels(const struct gpu *gpu, const struct plan_object *object, bool uploads)
{
    const struct native *native = object->native;
    for (uint32_t level = 0; level < object->resource.levels; level++) {
        struct harness_extent extent = harness_level_extent(&object->resource, level);
        VkBufferImageCopy region = image_region(image_aspects(&native->image), level, &extent);
        if (uploads)
            vkCmdCopyBufferToImage(gpu->commands, native->buffer.handle, native->image.handle,
                                   VK_IMAGE_LAYOUT_GENERAL, 1, &region);
        else
            vkCmdCopyImageToBuffer(gpu->commands, native->image.handle, VK_IMAGE_LAYOUT_GENERAL,
                                   native->buffer.handle, 1, &region);
    }
}

static void upload_texture(struct gpu *gpu, const struct plan_object *object)
{
    static const VkImageViewType view_types[] = {
        [DXSPV_DIMENSION_1D] = VK_IMAGE_VIEW_TYPE_1D,
        [DXSPV_DIMENSION_2D] = VK_IMAGE_VIEW_TYPE_2D,
        [DXSPV_DIMENSION_2D_MULTISAMPLED] = VK_IMAGE_VIEW_TYPE_2D,
        [DXSPV_DIMENSION_3D] = VK_IMAGE_VIEW_TYPE_3D,
        [DXSPV_DIMENSION_CUBE] = VK_IMAGE_VIEW_TYPE_CUBE,
        [DXSPV_DIMENSION_1D_ARRAY] = VK_IMAGE_VIEW_TYPE_1D_ARRAY,
        [DXSPV_DIMENSION_2D_ARRAY] = VK_IMAGE_VIEW_TYPE_2D_ARRAY,
        [DXSPV_DIMENSION_2D_MULTISAMPLED_ARRAY] = VK_IMAGE_VIEW_TYPE_2D_ARRAY,
        [DXSPV_DIMENSION_CUBE_ARRAY] = VK_IMAGE_VIEW_TYPE_CUBE_ARRAY,
    };
    const struct harness_resource *texture = &object->resource;
    struct native *native = object->native;
    bool is_stored = texture->slot == HARNESS_SLOT_UAV || texture->samples > 1;
    native->image =
        gpu_image(gpu, texture, vulkan_format(texture->format),
                  VK_IMAGE_USAGE_SAMPLED_BIT | (is_stored ? VK_IMAGE_USAGE_STORAGE_BIT : 0));
    VkImageAspectFlags aspect = image_aspects(&native->image);
    native->view = gpu_view(gpu, &native->image, view_types[texture->dimension], aspect);
    if (texture->samples <= 1) {
        native->buffer = gpu_buffer(gpu, texture->data, texture->size, SHADER_BUFFER_USAGE);
        copy_levels(gpu, object, true);
        return;
    }
    struct harness_bytes samples = plan_unpack_samples(gpu->task, texture);
    native->buffer = gpu_buffer(gpu, samples.data, samples.size, SHADER_BUFFER_USAGE);
    gpu_move_samples(gpu, &native->image, aspect, harness_format_info(texture->format)->type,
                     &native->buffer, true);
}

void gpu_upload_objects(struct gpu *gpu, const struct plan *plan)
{
    for (uint32_t i = 0; i < plan->objects.count; i++) {
        struct plan_object *object = plan->objects.items[i];
        const struct harness_resource *resource = &object->resource;
        struct native *native = task_allocate_zeroed(gpu->task, 1, sizeof(*native));
        object->native = native;
        if (resource->dimension > DXSPV_DIMENSION_BUFFER)
            upload_texture(gpu, object);
        else
            native->buffer =
                gpu_buffer(gpu, resource->data, resource->size,
                           SHADER_BUFFER_USAGE | VK_BUFFER_USAGE_STORAGE_TEXEL_BUFFER_BIT);
    }
}

static void write_descriptor(struct gpu *gpu, const struct plan_descriptor *descriptor,
                             VkDescriptorSet set)
{
    VkDescriptorType type = (VkDescriptorType)descriptor->binding->descriptor;
    struct native none = {0};
    struct native *native = descriptor->object ? descriptor->object->native : &none;
    VkDescriptorImageInfo image = {.imageView = native->view,
                                   .imageLayout = VK_IMAGE_LAYOUT_GENERAL};
    if (type == VK_DESCRIPTOR_TYPE_SAMPLER || type == VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER)
        image.sampler = gpu_sampler(gpu, descriptor->sampler, descriptor->compare);
    if (descriptor->object && !native->buffer_view &&
        (type == VK_DESCRIPTOR_TYPE_UNIFORM_TEXEL_BUFFER ||
         type == VK_DESCRIPTOR_TYPE_STORAGE_TEXEL_BUFFER)) {
        VkBufferViewCreateInfo info = {
            .sType = VK_STRUCTURE_TYPE_BUFFER_VIEW_CREATE_INFO,
            .buffer = native->buffer.handle,
            .format = vulkan_format(descriptor->object->resource.format),
            .range = VK_WHOLE_SIZE,
        };
        CREATE(gpu, BufferView, buffer_views, &info, &native->buffer_view);
    }

    VkWriteDescriptorSet write = {
        .sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
        .dstSet = set,
        .dstBinding = descriptor->binding->binding,
        .dstArrayElement = descriptor->element,
        .descriptorCount = 1,
        .descriptorType = type,
        .pImageInfo = &image,
        .pBufferInfo = &(VkDescriptorBufferInfo){native->buffer.handle, 0, VK_WHOLE_SIZE},
        .pTexelBufferView = &native->buffer_view,
    };
    vkUpdateDescriptorSets(gpu->device, 1, &write, 0, NULL);
}

static void push_constants(struct gpu *gpu, const struct plan_descriptor *descriptor,
                           const dxspv_vulkan_layout *layout)
{
    const dxspv_binding *binding = descriptor->binding;
    const struct harness_resource *resource = &descriptor->object->resource;
    void *bytes = task_allocate_zeroed(gpu->task, binding->size, 1);
    memcpy(bytes, resource->data, resource->size < binding->size ? resource->size : binding->size);
    vkCmdPushConstants(gpu->commands, layout->handle, layout->push_constants.stageFlags,
                       binding->binding, binding->size, bytes);
}

void gpu_allocate_sets(struct gpu *gpu, const dxspv_vulkan_layout *layout, VkDescriptorSet *sets)
{
    VkDescriptorPoolCreateInfo pool = {
        .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO,
        .maxSets = layout->set_count,
        .poolSizeCount = layout->pool_size_count,
        .pPoolSizes = layout->pool_sizes,
    };
    VkDescriptorSetAllocateInfo info = {
        .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO,
        .descriptorSetCount = layout->set_count,
        .pSetLayouts = layout->sets,
    };
    CREATE(gpu, DescriptorPool, pools, &pool, &info.descriptorPool);
    CHECK(gpu, vkAllocateDescriptorSets, gpu->device, &info, sets);
}

void gpu_bind_descriptors(struct gpu *gpu, const struct plan *plan,
                          const dxspv_vulkan_layout *layout, VkPipelineBindPoint bind_point)
{
    VkDescriptorSet sets[DXSPV_VULKAN_MAX_SETS] = {0};
    if (layout->set_count)
        gpu_allocate_sets(gpu, layout, sets);
    for (uint32_t i = 0; i < plan->descriptors.count; i++) {
        const struct plan_descriptor *descriptor = &plan->descriptors.items[i];
        if (descriptor->binding->descriptor == DXSPV_DESCRIPTOR_PUSH_CONSTANTS)
            push_constants(gpu, descriptor, layout);
        else
            write_descriptor(gpu, descriptor, sets[descriptor->binding->set]);
    }
    if (layout->set_count)
        vkCmdBindDescriptorSets(gpu->commands, bind_point, layout->handle, 0, layout->set_count,
                                sets, 0, NULL);
}

void gpu_download_objects(struct gpu *gpu, const struct plan *plan)
{
    for (uint32_t i = 0; i < plan->objects.count; i++) {
        const struct plan_object *object = plan->objects.items[i];
        if (object->read_back && object->resource.dimension > DXSPV_DIMENSION_BUFFER)
            copy_levels(gpu, object, false);
    }
}

void gpu_read_objects(const struct plan *plan)
{
    for (uint32_t i = 0; i < plan->objects.count; i++) {
        const struct plan_object *object = plan->objects.items[i];
        const struct native *native = object->native;
        if (object->read_back)
            memcpy(object->read_back, native->buffer.data, object->resource.size);
    }
}
