/* Gives each stage what its reflection lists: constants, uniforms and textures. */
#include "device.h"

enum {
    MAX_BINDINGS = BUFFER_KINDS + PIXEL_SAMPLERS
};

static HRESULT take_snapshot(struct texture *texture)
{
    const struct image *image = &texture->image;
    if (!texture->snapshot)
        texture->snapshot = calloc(1, sizeof(*texture->snapshot));
    struct image *snapshot = texture->snapshot;
    if (!snapshot || (!snapshot->handle && FAILED(image_init(snapshot, image->gpu, &image->desc))))
        return E_OUTOFMEMORY;
    VkCommandBuffer commands = gpu_begin_transfer(image->gpu);
    for (uint32_t i = 0; i < image->stored_levels; i++) {
        VkImageSubresourceLayers faces = {VK_IMAGE_ASPECT_COLOR_BIT, i, 0, image->faces};
        VkExtent2D extent = level_extent((struct level){snapshot, 0, i});
        VkImageCopy region = {faces, {0}, faces, {0}, {extent.width, extent.height, 1}};
        vk.CmdCopyImage(commands, image->handle, VK_IMAGE_LAYOUT_GENERAL, snapshot->handle,
                        VK_IMAGE_LAYOUT_GENERAL, 1, &region);
    }
    return D3D_OK;
}

HRESULT prepare_textures(struct device *device)
{
    const struct renderer *renderer = &device->renderer;
    uint32_t slots = renderer->stages[DXSPV_STAGE_PIXEL].program->samplers |
                     renderer->stages[DXSPV_STAGE_VERTEX].program->samplers << PIXEL_SAMPLERS;
    for (uint32_t slot = 0; slots >> slot; slot++) {
        struct texture *texture = slots >> slot & 1 ? sampled_texture(&device->state, slot) : NULL;
        HRESULT status = texture ? image_prepare(&texture->image) : D3D_OK;
        /* Direct3D lets a draw read its own target, and Vulkan does not. */
        if (texture && SUCCEEDED(status) && is_drawn_to(&renderer->targets, &texture->image))
            status = take_snapshot(texture);
        if (FAILED(status))
            return status;
    }
    return D3D_OK;
}

static void pack(struct device *device, dxspv_stage which, const dxspv_binding *binding,
                 void *buffer)
{
    const struct renderer *renderer = &device->renderer;
    const struct stage *stage = &renderer->stages[which];
    const struct constants *registers = &device->state.constants[which];
    if (stage->is_fixed && binding->kind == DXSPV_BINDING_D3D9_FLOATS) {
        dxspv_fixed_pack(&renderer->fixed, &stage->key, buffer, binding->size);
        return;
    }
    dxspv_d3d9_constants constants = {
        registers->floats[0], registers->integers[0],  registers->booleans,    NULL,
        SOFTWARE_FLOATS,      SOFTWARE_FLOW_REGISTERS, SOFTWARE_FLOW_REGISTERS};
    dxspv_d3d9_vertex_uniforms vertex;
    dxspv_d3d9_pixel_uniforms pixel;
    if (binding->kind == DXSPV_BINDING_D3D9_UNIFORMS) {
        bool is_vertex = which == DXSPV_STAGE_VERTEX;
        dxspv_d3d9_fill_uniforms(&renderer->fixed, is_vertex ? &vertex : NULL,
                                 is_vertex ? NULL : &pixel);
        constants.uniforms = is_vertex ? (void *)&vertex : &pixel;
    }
    dxspv_d3d9_pack(binding, &constants, buffer);
}

static bool upload_constants(struct device *device, dxspv_stage stage, const dxspv_binding *binding)
{
    struct slice slice;
    if (!gpu_upload(&device->gpu, binding->size, &slice))
        return false;
    pack(device, stage, binding, slice.data);
    device->renderer.stages[stage].buffers[binding->kind] = range_of(&slice);
    return true;
}

bool bind_descriptors(struct device *device, dxspv_stage stage, bool has_new_constants)
{
    const struct link *link = device->renderer.key.link;
    const dxspv_reflection *reflection = reflection_of(link->modules[stage]);
    VkWriteDescriptorSet writes[MAX_BINDINGS];
    VkDescriptorImageInfo images[MAX_BINDINGS];
    for (uint32_t i = 0; i < reflection->binding_count; i++) {
        const dxspv_binding *binding = reflection->bindings[i];
        writes[i] = (VkWriteDescriptorSet){.sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                                           .dstBinding = binding->binding,
                                           .descriptorCount = 1,
                                           .descriptorType = (VkDescriptorType)binding->descriptor};
        if (binding->kind == DXSPV_BINDING_D3D9_SAMPLER) {
            writes[i].pImageInfo = &images[i];
            if (!describe_sampler(device, first_sampler_slot(stage) + binding->register_index,
                                  &images[i]))
                return false;
        } else {
            writes[i].pBufferInfo = &device->renderer.stages[stage].buffers[binding->kind];
            if (has_new_constants && !upload_constants(device, stage, binding))
                return false;
        }
    }
    return !reflection->binding_count || bind_set(&device->gpu, link, reflection->bindings[0]->set,
                                                  writes, reflection->binding_count);
}

bool bind_set(struct gpu *gpu, const struct link *link, uint32_t index,
              VkWriteDescriptorSet *writes, uint32_t count)
{
    VkDescriptorSet set = gpu_allocate_set(gpu, link->layout->sets[index]);
    if (!set)
        return false;
    for (uint32_t i = 0; i < count; i++)
        writes[i].dstSet = set;
    vk.UpdateDescriptorSets(gpu->device, count, writes, 0, NULL);
    vk.CmdBindDescriptorSets(gpu->commands, VK_PIPELINE_BIND_POINT_GRAPHICS, link->layout->handle,
                             index, 1, &set, 0, NULL);
    return true;
}
