/* From Direct3D 9 bytecode to a draw on Vulkan: vulkan-draw VERTEX PIXEL IMAGE.ppm CACHE */
#include "vulkan_program.h"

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

static void draw(const struct host *host, VkPipelineCache cache, char **shader_paths)
{
    static struct game_shader files[2];
    struct program program = {.state = &game_state};
    for (int i = 0; i < 2; i++) {
        game_read_shader(shader_paths[i], &files[i]);
        program.stages[i] = (dxspv_link_stage){files[i].code, files[i].size};
        program.options[i].d3d9_specialize = DXSPV_SPECIALIZE_ALPHA_TEST;
    }
    program_build(&program, host, cache);

    /* At each draw. */
    VkDescriptorSet sets[DXSPV_VULKAN_MAX_SETS];
    VkDescriptorPool pool = host_allocate_sets(host, program.layout, sets);
    size_t offset = HOST_FREE_OFFSET;
    for (int i = 0; i < 2; i++)
        upload_constants(host, dxspv_shader_reflection(program.modules[i]->shader), sets, &offset);
    host_draw(host, program.pipeline, program.layout, sets, NULL);

    vkDestroyDescriptorPool(host->device, pool, NULL);
    program_destroy(&program, host);
}

int main(int argc, char **argv)
{
    if (argc != 5)
        game_fail("usage: vulkan-draw VERTEX PIXEL IMAGE.ppm CACHE");
    struct host host = {.scene = {GAME_SIZE, VK_FORMAT_R8G8B8A8_UNORM, game_vertices, 3}};
    host_open(&host);
    VkPipelineCache cache;
    size_t loaded_size;
    game_check(dxspv_vulkan_cache_load(host.vulkan, argv[4], &cache, &loaded_size));
    puts(loaded_size ? "warm start" : "cold start");

    draw(&host, cache, argv + 1);
    game_write_image(argv[3], host.mapped);

    if (dxspv_vulkan_cache_save(host.vulkan, cache, argv[4]) != DXSPV_OK)
        fprintf(stderr, "the pipeline cache was not saved\n");
    vkDestroyPipelineCache(host.device, cache, NULL);
    host_close(&host);
    return 0;
}
