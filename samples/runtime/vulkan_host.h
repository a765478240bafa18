/* The Vulkan that a wrapper has anyway: a device, a buffer, a render target and a draw. */
#ifndef VULKAN_HOST_H
#define VULKAN_HOST_H

#include "game.h"

#include <dxspv/vulkan.h>

/* The buffer starts with the image that is read back, then the vertices. The rest is free. */
#define HOST_VERTEX_OFFSET (3 << 20)
#define HOST_FREE_OFFSET (4 << 20)
#define HOST_BUFFER_SIZE (5 << 20)

struct scene {
    uint32_t size; /* of the square render target */
    VkFormat format;
    const struct game_vertex *vertices;
    uint32_t vertex_count;
    VkClearColorValue background;
};

/* Set the scene and any core features, and open it. */
struct host {
    struct scene scene;
    VkPhysicalDeviceFeatures core_features;
    VkInstance instance;
    VkPhysicalDevice physical_device;
    VkDevice device;
    dxspv_vulkan *vulkan;
    VkCommandPool command_pool;
    VkBuffer buffer;
    VkImage target;
    VkImageView target_view;
    VkDeviceMemory buffer_memory, target_memory;
    uint8_t *mapped; /* the buffer */
};

void host_check(VkResult result);
void host_open(struct host *host);
void host_close(struct host *host);

/* For a vertex and a pixel stage, with the game's vertices as the reflection wants them. */
VkPipeline host_pipeline(const struct host *host, VkPipelineCache cache, VkPipelineLayout layout,
                         const VkPipelineShaderStageCreateInfo stages[2],
                         const dxspv_reflection *vertex_shader);

/* One of each of the layout's sets, from a new pool. */
VkDescriptorPool host_allocate_sets(const struct host *host, const dxspv_vulkan_layout *layout,
                                    VkDescriptorSet *sets);

/* Draws the scene with the layout's sets and push constants, and copies the image to the buffer. */
void host_draw(const struct host *host, VkPipeline pipeline, const dxspv_vulkan_layout *layout,
               const VkDescriptorSet *sets, const void *push_constants);

#endif
