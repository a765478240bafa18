/* From Direct3D 9 bytecode to a draw on Vulkan: vulkan-draw VERTEX PIXEL IMAGE.ppm CACHE
 *
 * All of the sample's use of dxspv is in this file. */
#include "vulkan_host.h"

#include <dxspv/vulkan.h>

#include <stdio.h>

#define UNIFORM_ALIGNMENT 256 /* the most that a device may ask for */

static void upload_constants(const struct host *host, const dxspv_reflection *reflection,
                             const VkDescriptorSet *sets, size_t *offset)
{
    for (uint32_t i = 0; i < reflection->binding_count; i++) {
        const dxspv_binding *binding = reflection->bindings[i];
        if (binding->descriptor != DXSPV_DESCRIPTOR_UNIFORM_BUFFER)
            game_fail("this sample binds only constants");
        dxspv_d3d9_pack(binding, &game_constants[reflection->stage], host->mapped + *offset);
        VkDescriptorBufferInfo range = {host->buffer, *offset, binding->size};
        VkWriteDescriptorSet write = {VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                                      NULL,
                                      sets[binding->set],
                                      binding->binding,
                                      0,
                                      1,
                                      (VkDescriptorType)binding->descriptor,
                                      NULL,
                                      &range};
        vkUpdateDescriptorSets(host->device, 1, &write, 0, NULL);
        *offset += (size_t)(binding->size / UNIFORM_ALIGNMENT + 1) * UNIFORM_ALIGNMENT;
    }
}

static void draw(const struct host *host, dxspv_vulkan *vulkan, VkPipelineCache cache,
                 char **shader_paths)
{
    /* When the game first draws with this pair of shaders. */
    static struct game_shader files[2];
    dxspv_options options[2];
    dxspv_link_stage pair[2];
    for (int i = 0; i < 2; i++) {
        game_read_shader(shader_paths[i], &files[i]);
        options[i] = (dxspv_options){.d3d9_specialize = DXSPV_SPECIALIZE_ALPHA_TEST};
        dxspv_vulkan_fill_options(vulkan, &options[i]);
        pair[i] = (dxspv_link_stage){files[i].code, files[i].size, &options[i]};
    }
    game_check(dxspv_link(NULL, pair, 2));
    const dxspv_vulkan_module *modules[2];
    for (int i = 0; i < 2; i++) {
        game_check(dxspv_vulkan_module_acquire(vulkan, NULL, files[i].code, files[i].size,
                                               &options[i], &modules[i]));
        if (dxspv_shader_reflection(modules[i]->shader)->stage != (dxspv_stage)i)
            game_fail("give a vertex shader, then a pixel shader");
    }

    /* When it first draws them with this state. */
    const dxspv_shader *shaders[] = {modules[0]->shader, modules[1]->shader};
    dxspv_vulkan_layout *layout;
    game_check(dxspv_vulkan_layout_create(vulkan, shaders, 2, NULL, &layout));
    dxspv_vulkan_stage stages[2];
    for (int i = 0; i < 2; i++) {
        dxspv_specialization specialization;
        dxspv_d3d9_specialize(shaders[i], &game_state, &specialization);
        dxspv_vulkan_fill_stage(modules[i], &specialization, &stages[i]);
    }
    VkPipelineShaderStageCreateInfo infos[] = {stages[0].info, stages[1].info};
    VkPipeline pipeline =
        host_pipeline(host, cache, layout->handle, infos, dxspv_shader_reflection(shaders[0]));

    /* At each draw. */
    VkDescriptorSet sets[DXSPV_VULKAN_MAX_SETS];
    VkDescriptorPool pool = host_allocate_sets(host, layout, sets);
    size_t offset = HOST_FREE_OFFSET;
    for (int i = 0; i < 2; i++)
        upload_constants(host, dxspv_shader_reflection(shaders[i]), sets, &offset);
    host_draw(host, pipeline, layout, sets, NULL);

    vkDestroyDescriptorPool(host->device, pool, NULL);
    vkDestroyPipeline(host->device, pipeline, NULL);
    dxspv_vulkan_layout_destroy(vulkan, layout);
    for (int i = 0; i < 2; i++)
        dxspv_vulkan_module_release(vulkan, modules[i]);
}

int main(int argc, char **argv)
{
    if (argc != 5)
        game_fail("usage: vulkan-draw VERTEX PIXEL IMAGE.ppm CACHE");
    struct host host = {.scene = {GAME_SIZE, VK_FORMAT_R8G8B8A8_UNORM, game_vertices, 3}};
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
    VkPipelineCache cache;
    size_t loaded_size;
    game_check(dxspv_vulkan_cache_load(vulkan, argv[4], &cache, &loaded_size));
    puts(loaded_size ? "warm start" : "cold start");

    draw(&host, vulkan, cache, argv + 1);
    game_write_image(argv[3], host.mapped);

    if (dxspv_vulkan_cache_save(vulkan, cache, argv[4]) != DXSPV_OK)
        fprintf(stderr, "the pipeline cache was not saved\n");
    vkDestroyPipelineCache(host.device, cache, NULL);
    dxspv_vulkan_destroy(vulkan);
    host_close(&host);
    return 0;
}
