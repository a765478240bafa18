#include "vulkan_host.h"

#include <string.h>

static const VkImageSubresourceRange whole_target = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1};

void host_check(VkResult result)
{
    if (result < 0)
        game_fail("a Vulkan call failed");
}

static VkRect2D whole_area(const struct host *host)
{
    return (VkRect2D){{0, 0}, {host->scene.size, host->scene.size}};
}

static VkDeviceMemory allocate(const struct host *host, VkMemoryRequirements requirements,
                               VkMemoryPropertyFlags flags)
{
    VkPhysicalDeviceMemoryProperties properties;
    vkGetPhysicalDeviceMemoryProperties(host->physical_device, &properties);
    uint32_t type = 0;
    while (type + 1 < properties.memoryTypeCount &&
           (!(requirements.memoryTypeBits >> type & 1) ||
            (properties.memoryTypes[type].propertyFlags & flags) != flags))
        type++;
    VkMemoryAllocateInfo info = {VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, NULL, requirements.size,
                                 type};
    VkDeviceMemory memory;
    host_check(vkAllocateMemory(host->device, &info, NULL, &memory));
    return memory;
}

static void attach_dxspv(struct host *host, const VkDeviceCreateInfo *device_info)
{
    dxspv_vulkan_params params = {
        .api_version = VK_API_VERSION_1_3,
        .get_instance_proc_addr = vkGetInstanceProcAddr,
        .instance = host->instance,
        .physical_device = host->physical_device,
        .device = host->device,
        .device_info = device_info,
    };
    game_check(dxspv_vulkan_create(&params, &host->vulkan));
}

static void create_device(struct host *host)
{
    static const float priority = 1;
    VkApplicationInfo application = {VK_STRUCTURE_TYPE_APPLICATION_INFO,
                                     .apiVersion = VK_API_VERSION_1_3};
    VkInstanceCreateInfo info = {VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
                                 .pApplicationInfo = &application};
    host_check(vkCreateInstance(&info, NULL, &host->instance));
    uint32_t count = 1;
    host_check(vkEnumeratePhysicalDevices(host->instance, &count, &host->physical_device));
    if (count == 0)
        game_fail("no Vulkan device");

    VkPhysicalDeviceVulkan13Features features = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_3_FEATURES,
        .shaderDemoteToHelperInvocation = VK_TRUE,
        .shaderTerminateInvocation = VK_TRUE,
        .dynamicRendering = VK_TRUE,
    };
    VkDeviceQueueCreateInfo queue = {VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO, .queueCount = 1,
                                     .pQueuePriorities = &priority};
    VkDeviceCreateInfo device_info = {VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO, &features,
                                      .queueCreateInfoCount = 1, .pQueueCreateInfos = &queue,
                                      .pEnabledFeatures = &host->core_features};
    host_check(vkCreateDevice(host->physical_device, &device_info, NULL, &host->device));
    attach_dxspv(host, &device_info);
    VkCommandPoolCreateInfo pool = {VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO};
    host_check(vkCreateCommandPool(host->device, &pool, NULL, &host->command_pool));
}

static void create_buffer(struct host *host)
{
    VkBufferCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO,
        .size = HOST_BUFFER_SIZE,
        .usage = VK_BUFFER_USAGE_TRANSFER_DST_BIT | VK_BUFFER_USAGE_VERTEX_BUFFER_BIT |
                 VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT,
    };
    host_check(vkCreateBuffer(host->device, &info, NULL, &host->buffer));
    VkMemoryRequirements requirements;
    vkGetBufferMemoryRequirements(host->device, host->buffer, &requirements);
    host->buffer_memory =
        allocate(host, requirements,
                 VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT);
    host_check(vkBindBufferMemory(host->device, host->buffer, host->buffer_memory, 0));
    void *mapped;
    host_check(vkMapMemory(host->device, host->buffer_memory, 0, VK_WHOLE_SIZE, 0, &mapped));
    host->mapped = mapped;
    memcpy(host->mapped + HOST_VERTEX_OFFSET, host->scene.vertices,
           host->scene.vertex_count * sizeof(struct game_vertex));
}

static void create_target(struct host *host)
{
    VkImageCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
        .imageType = VK_IMAGE_TYPE_2D,
        .format = host->scene.format,
        .extent = {host->scene.size, host->scene.size, 1},
        .mipLevels = 1,
        .arrayLayers = 1,
        .samples = VK_SAMPLE_COUNT_1_BIT,
        .usage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_TRANSFER_SRC_BIT,
    };
    host_check(vkCreateImage(host->device, &info, NULL, &host->target));
    VkMemoryRequirements requirements;
    vkGetImageMemoryRequirements(host->device, host->target, &requirements);
    host->target_memory = allocate(host, requirements, 0);
    host_check(vkBindImageMemory(host->device, host->target, host->target_memory, 0));
    VkImageViewCreateInfo view = {VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
                                  NULL,
                                  0,
                                  host->target,
                                  VK_IMAGE_VIEW_TYPE_2D,
                                  host->scene.format,
                                  .subresourceRange = whole_target};
    host_check(vkCreateImageView(host->device, &view, NULL, &host->target_view));
}

void host_open(struct host *host)
{
    create_device(host);
    create_buffer(host);
    create_target(host);
}

void host_close(struct host *host)
{
    dxspv_vulkan_destroy(host->vulkan);
    vkDestroyImageView(host->device, host->target_view, NULL);
    vkDestroyImage(host->device, host->target, NULL);
    vkDestroyBuffer(host->device, host->buffer, NULL);
    vkFreeMemory(host->device, host->target_memory, NULL);
    vkFreeMemory(host->device, host->buffer_memory, NULL);
    vkDestroyCommandPool(host->device, host->command_pool, NULL);
    vkDestroyDevice(host->device, NULL);
    vkDestroyInstance(host->instance, NULL);
}

VkPipeline host_pipeline(const struct host *host, VkPipelineCache cache, VkPipelineLayout layout,
                         const VkPipelineShaderStageCreateInfo stages[2],
                         const dxspv_reflection *vertex_shader)
{
    VkVertexInputAttributeDescription attributes[32];
    uint32_t count = 0;
    for (uint32_t i = 0; i < vertex_shader->input_count && count < 32; i++) {
        const dxspv_element *input = vertex_shader->inputs[i];
        if (input->location != DXSPV_NONE)
            attributes[count++] = (VkVertexInputAttributeDescription){
                input->location, 0, VK_FORMAT_R32G32B32A32_SFLOAT, game_attribute_offset(input)};
    }
    VkVertexInputBindingDescription binding = {.stride = sizeof(struct game_vertex)};
    /* The negative height makes y point up, as in Direct3D. */
    float size = (float)host->scene.size;
    VkViewport viewport = {0, size, size, -size, 0, 1};
    VkRect2D scissor = whole_area(host);
    VkPipelineColorBlendAttachmentState no_blending = {.colorWriteMask = 0xf};

    VkPipelineRenderingCreateInfo rendering = {VK_STRUCTURE_TYPE_PIPELINE_RENDERING_CREATE_INFO,
                                               NULL, 0, 1, &host->scene.format};
    VkPipelineVertexInputStateCreateInfo vertices = {
        VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO,
        NULL,
        0,
        1,
        &binding,
        count,
        attributes};
    VkPipelineInputAssemblyStateCreateInfo assembly = {
        VK_STRUCTURE_TYPE_PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO,
        .topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST};
    VkPipelineViewportStateCreateInfo viewports = {
        VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO, NULL, 0, 1, &viewport, 1, &scissor};
    VkPipelineRasterizationStateCreateInfo rasterizer = {
        VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO,
        .frontFace = VK_FRONT_FACE_CLOCKWISE, .lineWidth = 1};
    VkPipelineMultisampleStateCreateInfo multisample = {
        VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO,
        .rasterizationSamples = VK_SAMPLE_COUNT_1_BIT};
    VkPipelineColorBlendStateCreateInfo blend = {
        VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO, .attachmentCount = 1,
        .pAttachments = &no_blending};
    VkGraphicsPipelineCreateInfo info = {VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO,
                                         &rendering,
                                         0,
                                         2,
                                         stages,
                                         &vertices,
                                         &assembly,
                                         NULL,
                                         &viewports,
                                         &rasterizer,
                                         &multisample,
                                         NULL,
                                         &blend,
                                         NULL,
                                         layout};
    VkPipeline pipeline;
    host_check(vkCreateGraphicsPipelines(host->device, cache, 1, &info, NULL, &pipeline));
    return pipeline;
}

VkDescriptorPool host_allocate_sets(const struct host *host, const dxspv_vulkan_layout *layout,
                                    VkDescriptorSet *sets)
{
    VkDescriptorPoolCreateInfo pool = {VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO,
                                       NULL,
                                       0,
                                       layout->set_count,
                                       layout->pool_size_count,
                                       layout->pool_sizes};
    VkDescriptorSetAllocateInfo info = {VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO, NULL,
                                        VK_NULL_HANDLE, layout->set_count, layout->sets};
    host_check(vkCreateDescriptorPool(host->device, &pool, NULL, &info.descriptorPool));
    host_check(vkAllocateDescriptorSets(host->device, &info, sets));
    return info.descriptorPool;
}

/* Waits for everything, and leaves the target in the general layout. */
static void barrier(const struct host *host, VkCommandBuffer commands, VkImageLayout old_layout)
{
    VkAccessFlags any = VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT;
    VkMemoryBarrier memory = {VK_STRUCTURE_TYPE_MEMORY_BARRIER, NULL, any, any};
    VkImageMemoryBarrier image = {VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
                                  NULL,
                                  any,
                                  any,
                                  old_layout,
                                  VK_IMAGE_LAYOUT_GENERAL,
                                  0,
                                  0,
                                  host->target,
                                  whole_target};
    vkCmdPipelineBarrier(commands, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT,
                         VK_PIPELINE_STAGE_ALL_COMMANDS_BIT | VK_PIPELINE_STAGE_HOST_BIT, 0, 1,
                         &memory, 0, NULL, 1, &image);
}

void host_draw(const struct host *host, VkPipeline pipeline, const dxspv_vulkan_layout *layout,
               const VkDescriptorSet *sets, const void *push_constants)
{
    VkCommandBuffer commands;
    VkCommandBufferAllocateInfo allocation = {VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO, NULL,
                                              host->command_pool, .commandBufferCount = 1};
    host_check(vkAllocateCommandBuffers(host->device, &allocation, &commands));
    VkCommandBufferBeginInfo begin = {VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO};
    host_check(vkBeginCommandBuffer(commands, &begin));
    barrier(host, commands, VK_IMAGE_LAYOUT_UNDEFINED);

    VkRenderingAttachmentInfo target = {VK_STRUCTURE_TYPE_RENDERING_ATTACHMENT_INFO,
                                        NULL,
                                        host->target_view,
                                        VK_IMAGE_LAYOUT_GENERAL,
                                        .loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR,
                                        .clearValue.color = host->scene.background};
    VkRenderingInfo rendering = {
        VK_STRUCTURE_TYPE_RENDERING_INFO, NULL, 0, whole_area(host), 1, 0, 1, &target};
    vkCmdBeginRendering(commands, &rendering);
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline);
    if (layout->set_count > 0)
        vkCmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, layout->handle, 0,
                                layout->set_count, sets, 0, NULL);
    const VkPushConstantRange *range = &layout->push_constants;
    if (range->size > 0)
        vkCmdPushConstants(commands, layout->handle, range->stageFlags, range->offset, range->size,
                           push_constants);
    vkCmdBindVertexBuffers(commands, 0, 1, &host->buffer, &(VkDeviceSize){HOST_VERTEX_OFFSET});
    vkCmdDraw(commands, host->scene.vertex_count, 1, 0, 0);
    vkCmdEndRendering(commands);

    barrier(host, commands, VK_IMAGE_LAYOUT_GENERAL);
    VkBufferImageCopy copy = {.imageSubresource = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1},
                              .imageExtent = {host->scene.size, host->scene.size, 1}};
    vkCmdCopyImageToBuffer(commands, host->target, VK_IMAGE_LAYOUT_GENERAL, host->buffer, 1, &copy);
    barrier(host, commands, VK_IMAGE_LAYOUT_GENERAL);
    host_check(vkEndCommandBuffer(commands));

    VkQueue queue;
    vkGetDeviceQueue(host->device, 0, 0, &queue);
    VkSubmitInfo submission = {VK_STRUCTURE_TYPE_SUBMIT_INFO, .commandBufferCount = 1,
                               .pCommandBuffers = &commands};
    host_check(vkQueueSubmit(queue, 1, &submission, VK_NULL_HANDLE));
    host_check(vkQueueWaitIdle(queue));
}
