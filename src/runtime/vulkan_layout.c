/* Descriptor set and pipeline layouts from reflection. */
#include "runtime/vulkan.h"
#include "util/sized.h"

#include <stdlib.h>

FIRST_SIZE(dxspv_vulkan_layout_params, unbounded_count, 8, 8);

#define DESCRIPTOR_TYPE_COUNT (DXSPV_DESCRIPTOR_STORAGE_BUFFER + 1)
#define STAGE_COUNT (DXSPV_STAGE_COMPUTE + 1)

struct layout {
    dxspv_vulkan_layout public;
    VkDescriptorSetLayout sets[DXSPV_VULKAN_MAX_SETS];
    VkDescriptorPoolSize pool_sizes[DESCRIPTOR_TYPE_COUNT];
    uint64_t stage_counts[STAGE_COUNT][DESCRIPTOR_TYPE_COUNT];
};

struct request {
    const dxspv_shader *const *shaders;
    uint32_t shader_count, unbounded_count;
};

/* Finds the number of sets and the push constant range, and counts the bindings. */
static dxspv_result measure(const dxspv_vulkan *vulkan, const struct request *request,
                            dxspv_vulkan_layout *layout, size_t *binding_count)
{
    const VkPhysicalDeviceLimits *limits = &vulkan->properties.limits;
    uint32_t push_start = UINT32_MAX;
    uint32_t push_end = 0;
    for (uint32_t i = 0; i < request->shader_count; i++) {
        if (!request->shaders[i])
            return DXSPV_ERROR_INVALID_ARGUMENT;
        const dxspv_reflection *reflection = dxspv_shader_reflection(request->shaders[i]);
        *binding_count += reflection->binding_count;
        for (uint32_t j = 0; j < reflection->binding_count; j++) {
            const dxspv_binding *binding = reflection->bindings[j];
            if (binding->descriptor == DXSPV_DESCRIPTOR_ATOMIC_COUNTER)
                return DXSPV_ERROR_INVALID_ARGUMENT;
            if (binding->descriptor != DXSPV_DESCRIPTOR_PUSH_CONSTANTS) {
                if (binding->set >= min_u32(limits->maxBoundDescriptorSets, DXSPV_VULKAN_MAX_SETS))
                    return DXSPV_ERROR_LIMIT;
                layout->set_count = max_u32(layout->set_count, binding->set + 1);
                continue;
            }
            if ((uint64_t)binding->binding + binding->size > limits->maxPushConstantsSize)
                return DXSPV_ERROR_LIMIT;
            push_start = min_u32(push_start, binding->binding);
            push_end = max_u32(push_end, binding->binding + binding->size);
            layout->push_constants.stageFlags |= vulkan_stage_bit(reflection->stage);
        }
    }
    if (push_start < push_end) {
        layout->push_constants.offset = push_start;
        layout->push_constants.size = push_end - push_start;
    }
    return DXSPV_OK;
}

static uint32_t gather_set(const struct request *request, uint32_t set,
                           VkDescriptorSetLayoutBinding *bindings)
{
    uint32_t count = 0;
    for (uint32_t i = 0; i < request->shader_count; i++) {
        const dxspv_reflection *reflection = dxspv_shader_reflection(request->shaders[i]);
        for (uint32_t j = 0; j < reflection->binding_count; j++) {
            const dxspv_binding *binding = reflection->bindings[j];
            if (binding->descriptor == DXSPV_DESCRIPTOR_PUSH_CONSTANTS || binding->set != set)
                continue;
            uint32_t size = binding->array_size ? binding->array_size : binding->count;
            bindings[count++] = (VkDescriptorSetLayoutBinding){
                .binding = binding->binding,
                .descriptorType = (VkDescriptorType)binding->descriptor,
                .descriptorCount = size == DXSPV_NONE ? request->unbounded_count : size,
                .stageFlags = vulkan_stage_bit(reflection->stage),
            };
        }
    }
    return count;
}

static int compare_numbers(const void *left, const void *right)
{
    const VkDescriptorSetLayoutBinding *a = left;
    const VkDescriptorSetLayoutBinding *b = right;
    return (a->binding > b->binding) - (a->binding < b->binding);
}

/* Makes one of the bindings that share a number. False if they cannot be one. */
static bool merge_shared(VkDescriptorSetLayoutBinding *bindings, uint32_t *count)
{
    qsort(bindings, *count, sizeof(*bindings), compare_numbers);
    uint32_t kept = 0;
    for (uint32_t i = 0; i < *count; i++) {
        if (kept == 0 || bindings[kept - 1].binding != bindings[i].binding) {
            bindings[kept++] = bindings[i];
            continue;
        }
        VkDescriptorSetLayoutBinding *shared = &bindings[kept - 1];
        if (shared->descriptorType != bindings[i].descriptorType)
            return false;
        shared->descriptorCount = max_u32(shared->descriptorCount, bindings[i].descriptorCount);
        shared->stageFlags |= bindings[i].stageFlags;
    }
    *count = kept;
    return true;
}

static bool fits_stage(const VkPhysicalDeviceLimits *limits, const uint64_t *counts)
{
#define COUNT(type) counts[VK_DESCRIPTOR_TYPE_##type]
    return COUNT(SAMPLER) + COUNT(COMBINED_IMAGE_SAMPLER) <=
               limits->maxPerStageDescriptorSamplers &&
           COUNT(SAMPLED_IMAGE) + COUNT(COMBINED_IMAGE_SAMPLER) + COUNT(UNIFORM_TEXEL_BUFFER) <=
               limits->maxPerStageDescriptorSampledImages &&
           COUNT(STORAGE_IMAGE) + COUNT(STORAGE_TEXEL_BUFFER) <=
               limits->maxPerStageDescriptorStorageImages &&
           COUNT(UNIFORM_BUFFER) <= limits->maxPerStageDescriptorUniformBuffers &&
           COUNT(STORAGE_BUFFER) <= limits->maxPerStageDescriptorStorageBuffers;
#undef COUNT
}

/* A shader can ask for an array of any size, and drivers do not check. */
static bool add_to_stages(const dxspv_vulkan *vulkan, struct layout *layout,
                          const VkDescriptorSetLayoutBinding *binding)
{
    for (uint32_t stage = 0; stage < STAGE_COUNT; stage++) {
        if (binding->stageFlags & vulkan_stage_bit((dxspv_stage)stage))
            layout->stage_counts[stage][binding->descriptorType] += binding->descriptorCount;
        if (!fits_stage(&vulkan->properties.limits, layout->stage_counts[stage]))
            return false;
    }
    return true;
}

static void add_to_pool(struct layout *layout, const VkDescriptorSetLayoutBinding *binding)
{
    uint32_t i = 0;
    while (i < layout->public.pool_size_count &&
           layout->pool_sizes[i].type != binding->descriptorType)
        i++;
    layout->public.pool_size_count = max_u32(layout->public.pool_size_count, i + 1);
    layout->pool_sizes[i].type = binding->descriptorType;
    layout->pool_sizes[i].descriptorCount += binding->descriptorCount;
}

static dxspv_result create_set(const dxspv_vulkan *vulkan, const struct request *request,
                               uint32_t set, VkDescriptorSetLayoutBinding *scratch,
                               struct layout *layout)
{
    VkDescriptorSetLayoutCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO,
        .bindingCount = gather_set(request, set, scratch),
        .pBindings = scratch,
    };
    if (!merge_shared(scratch, &info.bindingCount))
        return DXSPV_ERROR_INVALID_ARGUMENT;
    for (uint32_t i = 0; i < info.bindingCount; i++) {
        if (!add_to_stages(vulkan, layout, &scratch[i]))
            return DXSPV_ERROR_LIMIT;
        add_to_pool(layout, &scratch[i]);
    }

    VkDescriptorSetLayout handle;
    VkResult result =
        vulkan->CreateDescriptorSetLayout(vulkan->device, &info, vulkan->callbacks, &handle);
    if (result == VK_SUCCESS)
        layout->sets[set] = handle;
    return vulkan_result(result);
}

static dxspv_result build(const dxspv_vulkan *vulkan, const struct request *request,
                          struct layout *layout)
{
    size_t binding_count = 0;
    dxspv_result result = measure(vulkan, request, &layout->public, &binding_count);
    if (result != DXSPV_OK)
        return result;

    VkDescriptorSetLayoutBinding *scratch =
        allocator_allocate(&vulkan->allocator, (binding_count + 1) * sizeof(*scratch));
    if (!scratch)
        return DXSPV_ERROR_OUT_OF_MEMORY;
    for (uint32_t set = 0; set < layout->public.set_count && result == DXSPV_OK; set++)
        result = create_set(vulkan, request, set, scratch, layout);
    allocator_release(&vulkan->allocator, scratch);
    if (result != DXSPV_OK)
        return result;

    VkPipelineLayoutCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
        .setLayoutCount = layout->public.set_count,
        .pSetLayouts = layout->sets,
        .pushConstantRangeCount = layout->public.push_constants.size != 0,
        .pPushConstantRanges = &layout->public.push_constants,
    };
    VkPipelineLayout handle;
    result = vulkan_result(
        vulkan->CreatePipelineLayout(vulkan->device, &info, vulkan->callbacks, &handle));
    if (result == DXSPV_OK)
        layout->public.handle = handle;
    return result;
}

dxspv_result dxspv_vulkan_layout_create(const dxspv_vulkan *vulkan,
                                        const dxspv_shader *const *shaders, uint32_t shader_count,
                                        const dxspv_vulkan_layout_params *params,
                                        dxspv_vulkan_layout **layout)
{
    if (!layout)
        return DXSPV_ERROR_INVALID_ARGUMENT;
    *layout = NULL;
    dxspv_vulkan_layout_params given;
    if (!vulkan || (shader_count && !shaders) ||
        !ACCEPT_SIZED(dxspv_vulkan_layout_params, &given, params))
        return DXSPV_ERROR_INVALID_ARGUMENT;

    struct layout *made = allocator_allocate(&vulkan->allocator, sizeof(*made));
    if (!made)
        return DXSPV_ERROR_OUT_OF_MEMORY;
    *made = (struct layout){.public = {.sets = made->sets, .pool_sizes = made->pool_sizes}};
    struct request request = {shaders, shader_count, max_u32(given.unbounded_count, 1)};
    dxspv_result result = build(vulkan, &request, made);
    if (result == DXSPV_OK)
        *layout = &made->public;
    else
        dxspv_vulkan_layout_destroy(vulkan, &made->public);
    return result;
}

void dxspv_vulkan_layout_destroy(const dxspv_vulkan *vulkan, dxspv_vulkan_layout *layout)
{
    if (!layout)
        return;
    vulkan->DestroyPipelineLayout(vulkan->device, layout->handle, vulkan->callbacks);
    for (uint32_t set = 0; set < layout->set_count; set++)
        vulkan->DestroyDescriptorSetLayout(vulkan->device, layout->sets[set], vulkan->callbacks);
    allocator_release(&vulkan->allocator, layout);
}
