/* Shader model 4 on Vulkan, from a heap of descriptors: heap-draw VERTEX PIXEL IMAGE.ppm
 *
 * The heap is written once. A draw pushes only where each stage's table starts in it, as in
 * Direct3D 12. Textures and samplers take the same kind of rule, each with a heap of its own. */
#include "vulkan_program.h"

#include <string.h>

#define HEAP_SIZE 8
#define SLOT_SIZE 256 /* the most alignment that a device may ask for */

struct pushed {
    uint32_t tables[2]; /* by dxspv_stage */
    float alpha_reference;
};

static void build(struct program *program, const struct host *host, char **paths)
{
    static const dxspv_value_rule alpha_test[] = {
        {DXSPV_VALUE_ALPHA_TEST, 0, {DXSPV_SOURCE_IMMEDIATE, .bits = {DXSPV_ALPHA_TEST_GREATER}}},
        {DXSPV_VALUE_ALPHA_REFERENCE,
         0,
         {DXSPV_SOURCE_PUSH_CONSTANTS, .offset = offsetof(struct pushed, alpha_reference)}},
    };
    static struct game_shader files[2];
    dxspv_array_rule tables[2];
    for (uint32_t i = 0; i < 2; i++) {
        game_read_shader(paths[i], &files[i]);
        program->stages[i] = (dxspv_link_stage){files[i].code, files[i].size};
        tables[i] = (dxspv_array_rule){
            .kind = DXSPV_BINDING_CONSTANT_BUFFER,
            .register_count = DXSPV_NONE,
            .array_size = HEAP_SIZE,
            .offset = {DXSPV_SOURCE_PUSH_CONSTANTS, .offset = i * 4},
        };
        program->options[i] = (dxspv_options){
            .size = sizeof(dxspv_options),
            .array_rules = &tables[i],
            .array_rule_count = 1,
            .value_rules = alpha_test,
            .value_rule_count = 2,
        };
    }
    program_build(program, host, VK_NULL_HANDLE);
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

static void draw(const struct host *host, char **shader_paths)
{
    struct program program = {0};
    build(&program, host, shader_paths);
    const dxspv_vulkan_layout *layout = program.layout;
    if (layout->set_count != 1 || layout->pool_size_count != 1)
        game_fail("this sample binds only constant buffers");
    VkDescriptorSet heap;
    VkDescriptorPool pool = host_allocate_sets(host, layout, &heap);
    write_heap(host, heap);

    /* The vertex shader's cb0 is element 5, and the pixel shader's cb1 is element 2 + 1. */
    const struct pushed pushed = {{5, 2}, 64.0F / 255};
    for (uint32_t i = 0; i < 2; i++)
        memcpy(slot(host, pushed.tables[i] + i), game_constants[i].floats,
               game_constants[i].float_count * sizeof(float[4]));
    host_draw(host, program.pipeline, layout, &heap,
              (const char *)&pushed + layout->push_constants.offset);

    vkDestroyDescriptorPool(host->device, pool, NULL);
    program_destroy(&program, host);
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
    draw(&host, argv + 1);
    game_write_image(argv[3], host.mapped);
    host_close(&host);
    return 0;
}
