/* Shaders, known by their SPIR-V, and the layouts of their pairs. */
#include "gpu/pipeline/pipeline.h"

struct module_entry {
    const dxspv_vulkan_module *module;
    struct gpu_shader *shader;
};

static struct gpu_shader *entry_for(struct pipelines *pipelines, uint64_t hash)
{
    return table_get(&pipelines->shaders, &hash, sizeof(hash), sizeof(struct gpu_shader));
}

struct gpu_shader *shader_find(struct pipelines *pipelines, uint64_t hash)
{
    struct gpu_shader *shader = entry_for(pipelines, hash);
    return shader && shader->handle ? shader : NULL;
}

static struct shader_interface interface_of(const dxspv_reflection *reflection)
{
    struct shader_interface needs = {0};
    for (uint32_t i = 0; i < reflection->binding_count; i++) {
        const dxspv_binding *binding = reflection->bindings[i];
        uint32_t *kind = binding->descriptor == DXSPV_DESCRIPTOR_UNIFORM_BUFFER   ? &needs.uniforms
                         : binding->descriptor == DXSPV_DESCRIPTOR_STORAGE_BUFFER ? &needs.storage
                                                                                  : &needs.textures;
        *kind |= 1U << binding->binding;
    }
    return needs;
}

struct gpu_shader *shader_for_module(struct pipelines *pipelines, const dxspv_vulkan_module *module)
{
    struct module_entry *entry =
        table_get(&pipelines->modules, &module, sizeof(module), sizeof(*entry));
    if (!entry || entry->shader)
        return entry ? entry->shader : NULL;
    size_t count;
    const uint32_t *words = dxspv_shader_spirv(module->shader, &count);
    struct gpu_shader *shader = entry_for(pipelines, hash_bytes(words, count * sizeof(*words)));
    if (shader && !shader->handle) {
        shader->needs = interface_of(dxspv_shader_reflection(module->shader));
        shader->handle = module->handle;
        shader->source = module->shader;
    }
    return entry->shader = shader;
}

struct gpu_shader *shader_for_words(struct pipelines *pipelines,
                                    const struct shader_interface *needs, const uint32_t *words,
                                    size_t size)
{
    struct gpu_shader *shader = entry_for(pipelines, hash_bytes(words, size));
    if (!shader || shader->handle)
        return shader;
    VkShaderModuleCreateInfo info = {VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO, NULL, 0, size,
                                     words};
    VkShaderModule handle;
    if (vk.CreateShaderModule(pipelines->gpu->device, &info, NULL, &handle) != VK_SUCCESS)
        return NULL;
    shader->needs = *needs;
    shader->handle = handle;
    return shader;
}

static bool create_set_layout(VkDevice device, struct layout *layout, dxspv_stage stage)
{
    const struct shader_interface *needs = &layout->interfaces[stage];
    VkDescriptorSetLayoutBinding bindings[MAX_BINDINGS];
    VkDescriptorSetLayoutCreateInfo info = {VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO,
                                            .pBindings = bindings};
    for (uint32_t i = 0; i < MAX_BINDINGS; i++) {
        if (all_bindings(needs) >> i & 1) {
            bindings[info.bindingCount++] = (VkDescriptorSetLayoutBinding){
                i, descriptor_type(needs, i), 1,
                stage == DXSPV_STAGE_VERTEX ? VK_SHADER_STAGE_VERTEX_BIT
                                            : VK_SHADER_STAGE_FRAGMENT_BIT};
        }
    }
    return layout->sets[stage] ||
           vk.CreateDescriptorSetLayout(device, &info, NULL, &layout->sets[stage]) == VK_SUCCESS;
}

const struct layout *layout_find(struct pipelines *pipelines,
                                 struct gpu_shader *const shaders[STAGE_COUNT])
{
    VkDevice device = pipelines->gpu->device;
    const struct shader_interface key[STAGE_COUNT] = {shaders[0]->needs, shaders[1]->needs};
    struct layout *layout = table_get(&pipelines->layouts, key, sizeof(key), sizeof(*layout));
    if (!layout || layout->handle)
        return layout;
    VkPipelineLayoutCreateInfo info = {VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO, NULL, 0,
                                       STAGE_COUNT, layout->sets};
    bool is_whole = create_set_layout(device, layout, DXSPV_STAGE_VERTEX) &&
                    create_set_layout(device, layout, DXSPV_STAGE_PIXEL) &&
                    vk.CreatePipelineLayout(device, &info, NULL, &layout->handle) == VK_SUCCESS;
    return is_whole ? layout : NULL;
}

void shaders_free(struct pipelines *pipelines)
{
    VkDevice device = pipelines->gpu->device;
    for (struct layout *layout; (layout = table_pop(&pipelines->layouts)); free(layout)) {
        vk.DestroyPipelineLayout(device, layout->handle, NULL);
        for (int i = 0; i < STAGE_COUNT; i++)
            vk.DestroyDescriptorSetLayout(device, layout->sets[i], NULL);
    }
    for (struct gpu_shader *shader; (shader = table_pop(&pipelines->shaders)); free(shader)) {
        if (!shader->source)
            vk.DestroyShaderModule(device, shader->handle, NULL);
    }
    table_free(&pipelines->modules);
}
