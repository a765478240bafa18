/* Shader model 4 on Vulkan, from a heap of descriptors: heap-draw VERTEX PIXEL IMAGE.ppm
 *
 * The heap is written once. A draw pushes only where each stage's table starts in it, as in
 * Direct3D 12. Textures and samplers take the same kind of rule, each with a heap of its own. */
#include "vulkan_host.h"

#include <string.h>

#define HEAP_SIZE 8
#define SLOT_SIZE 256 /* the most alignment that a device may ask for */

struct pushed {
    uint32_t tables[2]; /* by dxspv_stage */
    float alpha_reference;
};

static void acquire_pair(dxspv_vulkan *vulkan, char **paths, const dxspv_vulkan_module *modules[2])
{
    static const dxspv_value_rule alpha_test[] = {
        {DXSPV_VALUE_ALPHA_TEST, 0, {DXSPV_SOURCE_IMMEDIATE, .bits = {DXSPV_ALPHA_TEST_GREATER}}},
        {DXSPV_VALUE_ALPHA_REFERENCE,
         0,
         {DXSPV_SOURCE_PUSH_CONSTANTS, .offset = offsetof(struct pushed, alpha_reference)}},
    };
    static struct game_shader files[2];
    dxspv_array_rule tables[2];
    dxspv_options options[2];
    dxspv_link_stage pair[2];
    for (uint32_t i = 0; i < 2; i++) {
        game_read_shader(paths[i], &files[i]);
        tables[i] = (dxspv_array_rule){
            .kind = DXSPV_BINDING_CONSTANT_BUFFER,
            .register_count = DXSPV_NONE,
            .array_size = HEAP_SIZE,
            .offset = {DXSPV_SOURCE_PUSH_CONSTANTS, .offset = i * 4},
        };
        options[i] = (dxspv_options){
            .size = sizeof(dxspv_options),
            .array_rules = &tables[i],
            .array_rule_count = 1,
            .value_rules = alpha_test,
            .value_rule_count = 2,
        };
        dxspv_vulkan_fill_options(vulkan, &options[i]);
        pair[i] = (dxspv_link_stage){files[i].code, files[i].size, &options[i]};
    }
    game_check(dxspv_link(NULL, pair, 2));
    for (int i = 0; i < 2; i++)
        game_check(dxspv_vulkan_module_acquire(vulkan, NULL, files[i].code, files[i].size,
                                               &options[i], &modules[i]));
}

static uint8_t *slot(const struct host *host, size_t element)
{
    return host->mapped + HOST_FREE_OFFSET + element * SLOT_SIZE;
}

static void write_heap(const struct host *host, VkDescriptorSet set)
{
    VkDescriptorBufferInfo ranges[HEAP_SIZE];
    for (size_t i = 0; i < HEAP_SIZE; i++) {
        memset(slot(host, i), 0, SLOT_SIZE);
        ranges[i] =
            (VkDescriptorBufferInfo){host->buffer, HOST_FREE_OFFSET + i * SLOT_SIZE, SLOT_SIZE};
    }
    VkWriteDescriptorSet write = {
        .sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
        .dstSet = set,
        .descriptorCount = HEAP_SIZE,
        .descriptorType = VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER,
        .pBufferInfo = ranges,
    };
    vkUpdateDescriptorSets(host->device, 1, &write, 0, NULL);
}

static void draw(const struct host *host, dxspv_vulkan *vulkan, char **shader_paths)
{
    const dxspv_vulkan_module *modules[2];
    acquire_pair(vulkan, shader_paths, modules);
    const dxspv_shader *shaders[] = {modules[0]->shader, modules[1]->shader};
    dxspv_vulkan_layout *layout;
    game_check(dxspv_vulkan_layout_create(vulkan, shaders, 2, NULL, &layout));
    if (layout->set_count != 1 || layout->pool_size_count != 1)
        game_fail("this sample binds only constant buffers");
    dxspv_vulkan_stage stages[2];
    for (int i = 0; i < 2; i++)
        dxspv_vulkan_fill_stage(modules[i], NULL, &stages[i]);
    VkPipelineShaderStageCreateInfo infos[] = {stages[0].info, stages[1].info};
    VkPipeline pipeline = host_pipeline(host, VK_NULL_HANDLE, layout->handle, infos,
                                        dxspv_shader_reflection(shaders[0]));
    VkDescriptorSet heap;
    VkDescriptorPool pool = host_allocate_sets(host, layout, &heap);
    write_heap(host, heap);

    /* The vertex shader's cb0 is element 5, and the pixel shader's cb1 is element 2 + 1. */
    const struct pushed pushed = {{5, 2}, 64.0F / 255};
    for (uint32_t i = 0; i < 2; i++)
        memcpy(slot(host, pushed.tables[i] + i), game_constants[i].floats,
               game_constants[i].float_count * sizeof(float[4]));
    host_draw(host, pipeline, layout, &heap, (const char *)&pushed + layout->push_constants.offset);

    vkDestroyDescriptorPool(host->device, pool, NULL);
    vkDestroyPipeline(host->device, pipeline, NULL);
    dxspv_vulkan_layout_destroy(vulkan, layout);
    for (int i = 0; i < 2; i++)
        dxspv_vulkan_module_release(vulkan, modules[i]);
}

int main(int argc, char **argv)
{
    if (argc != 4)
        game_fail("usage: heap-draw VERTEX PIXEL IMAGE.ppm");
    struct host host = {
        .scene = {GAME_SIZE, VK_FORMAT_R8G8B8A8_UNORM, game_vertices, 3},
        .core_features = {.shaderUniformBufferArrayDynamicIndexing = VK_TRUE,
                          .shaderStorageBufferArrayDynamicIndexing = VK_TRUE},
    };
    host_open(&host);
    dxspv_vulkan_params params = {
        .api_version = VK_API_VERSION_1_3,
        .get_instance_proc_addr = vkGetInstanceProcAddr,
        .instance = host.instance,
        .physical_device = host.physical_device,
        .device = host.device,
        .device_info = &host.device_info,
    };
    dxspv_vulkan *vulkan;
    game_check(dxspv_vulkan_create(&params, &vulkan));
    draw(&host, vulkan, argv + 1);
    game_write_image(argv[3], host.mapped);
    dxspv_vulkan_destroy(vulkan);
    host_close(&host);
    return 0;
}
