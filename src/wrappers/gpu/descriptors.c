/* Each stage's descriptor set. Buffers have dynamic offsets, so new constants need no new set. */
#include "gpu/pipeline/pipeline.h"

enum {
    SETS_IN_POOL = 1024
};

struct buffer_change {
    VkBuffer buffer;
    uint32_t offset, size, stage, binding;
};

static void record_buffer(struct recorder *recorder, const void *arguments)
{
    const struct buffer_change *change = arguments;
    struct stage_bindings *stage = &recorder->now.stages[change->stage];
    VkDescriptorBufferInfo unmoved = {change->buffer, 0, change->size};
    if (update_bytes(&stage->buffers[change->binding], &unmoved, sizeof(unmoved)))
        stage->set = VK_NULL_HANDLE;
    stage->offsets[change->binding] = change->offset;
    stage->is_bound = false;
}

void *gpu_fill_buffer(struct gpu *gpu, dxspv_stage stage, uint32_t binding, uint32_t size)
{
    struct slice slice;
    if (!gpu_upload(gpu, MEMORY_STREAM, size, &slice))
        return NULL;
    struct buffer_change *change = add_command(gpu, record_buffer, sizeof(*change));
    *change = (struct buffer_change){slice.buffer, (uint32_t)slice.offset, size, stage, binding};
    return slice.data;
}

struct texture_change {
    struct texture_binding texture;
    uint32_t stage, binding;
};

static void record_texture(struct recorder *recorder, const void *arguments)
{
    const struct texture_change *change = arguments;
    struct stage_bindings *stage = &recorder->now.stages[change->stage];
    stage->textures[change->binding] = change->texture;
    stage->set = VK_NULL_HANDLE;
}

bool gpu_set_texture(struct gpu *gpu, dxspv_stage stage, uint32_t binding,
                     const struct gpu_view *view, const struct sampler_state *state)
{
    struct texture_choice *sent = &gpu->sent->textures[stage][binding];
    bool has_sampler = !update_bytes(&sent->state, state, sizeof(*state)) && sent->binding.sampler;
    if (has_sampler && sent->binding.view == view)
        return true;
    if (!has_sampler || has_border(state))
        sent->binding.sampler = sampler_find(gpu, state, view);
    if (!sent->binding.sampler)
        return false;
    sent->binding.view = view;
    struct texture_change *change = add_command(gpu, record_texture, sizeof(*change));
    *change = (struct texture_change){{view, sent->binding.sampler}, stage, binding};
    return true;
}

/* A barrier that ends the pass leaves the textures before it as they are, so one round will do. */
void descriptors_use_textures(struct recorder *recorder)
{
    const struct recording *now = &recorder->now;
    const struct gpu_view *depth = now->wanted_pass.depth;
    for (int i = 0; i < STAGE_COUNT; i++) {
        const struct stage_bindings *stage = &now->stages[i];
        for (uint32_t left = stage->set ? 0 : now->layout->interfaces[i].textures; left;) {
            struct gpu_image *image = stage->textures[take_lowest_bit(&left)].view->image;
            if (!depth || image != depth->image)
                image_use_in_pass(recorder, image, USE_SAMPLED);
        }
    }
}

static bool add_pool(struct gpu *gpu, struct batch *batch)
{
    static const VkDescriptorPoolSize sizes[] = {
        {VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC, 2 * SETS_IN_POOL},
        {VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER, 4 * SETS_IN_POOL},
        {VK_DESCRIPTOR_TYPE_STORAGE_BUFFER_DYNAMIC, SETS_IN_POOL / 4},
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

static VkDescriptorSet allocate_set(struct recorder *recorder, VkDescriptorSetLayout layout)
{
    for (struct batch *batch = recorder->batch;; batch->full_descriptor_pools++) {
        bool is_new = batch->full_descriptor_pools == batch->descriptor_pool_count;
        if (is_new && !add_pool(recorder->gpu, batch))
            return VK_NULL_HANDLE;
        VkDescriptorSetAllocateInfo info = {VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO, NULL,
                                            batch->descriptor_pools[batch->full_descriptor_pools],
                                            1, &layout};
        VkDescriptorSet set;
        if (vk.AllocateDescriptorSets(recorder->gpu->device, &info, &set) == VK_SUCCESS)
            return set;
        if (is_new)
            return VK_NULL_HANDLE;
    }
}

static void write_set(VkDevice device, const struct stage_bindings *stage,
                      const struct shader_interface *needs)
{
    VkWriteDescriptorSet writes[MAX_BINDINGS];
    VkDescriptorImageInfo images[MAX_BINDINGS];
    uint32_t count = 0;
    for (uint32_t left = all_bindings(needs); left; count++) {
        uint32_t binding = take_lowest_bit(&left);
        const struct texture_binding *texture = &stage->textures[binding];
        writes[count] = (VkWriteDescriptorSet){.sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                                               .dstSet = stage->set,
                                               .dstBinding = binding,
                                               .descriptorCount = 1,
                                               .descriptorType = descriptor_type(needs, binding)};
        if (needs->textures >> binding & 1) {
            images[count] = (VkDescriptorImageInfo){texture->sampler, texture->view->handle,
                                                    layout_for(texture->view->image->use)};
            writes[count].pImageInfo = &images[count];
        } else {
            writes[count].pBufferInfo = &stage->buffers[binding];
        }
    }
    vk.UpdateDescriptorSets(device, count, writes, 0, NULL);
}

bool descriptors_bind(struct recorder *recorder)
{
    const struct layout *layout = recorder->now.layout;
    for (uint32_t i = 0; i < STAGE_COUNT; i++) {
        struct stage_bindings *stage = &recorder->now.stages[i];
        const struct shader_interface *needs = &layout->interfaces[i];
        if (!all_bindings(needs) || (stage->set && stage->is_bound))
            continue;
        if (!stage->set) {
            stage->set = allocate_set(recorder, layout->sets[i]);
            if (!stage->set)
                return false;
            write_set(recorder->gpu->device, stage, needs);
        }
        uint32_t offsets[MAX_BINDINGS], count = 0;
        for (uint32_t left = needs->uniforms | needs->storage; left;)
            offsets[count++] = stage->offsets[take_lowest_bit(&left)];
        vk.CmdBindDescriptorSets(recorder->commands, VK_PIPELINE_BIND_POINT_GRAPHICS,
                                 layout->handle, i, 1, &stage->set, count, offsets);
        stage->is_bound = true;
    }
    return true;
}
