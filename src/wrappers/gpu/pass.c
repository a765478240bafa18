/* Render passes, and the barriers between them. */
#include "gpu/gpu.h"

enum {
    ANY_ACCESS = VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT
};

void gpu_end_pass(struct gpu *gpu)
{
    if (gpu->in_pass) {
        gpu_end_span(gpu);
        vk.CmdEndRendering(gpu->commands);
        gpu->in_pass = false;
    }
}

void gpu_barrier(struct gpu *gpu, VkPipelineStageFlags stages, VkAccessFlags accesses)
{
    VkMemoryBarrier barrier = {VK_STRUCTURE_TYPE_MEMORY_BARRIER, NULL, VK_ACCESS_MEMORY_WRITE_BIT,
                               accesses};
    gpu_end_pass(gpu);
    vk.CmdPipelineBarrier(gpu->commands, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, stages, 0, 1, &barrier,
                          0, NULL, 0, NULL);
}

VkCommandBuffer gpu_begin_transfer(struct gpu *gpu)
{
    gpu_barrier(gpu, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, ANY_ACCESS);
    return gpu->commands;
}

void gpu_change_layout(struct gpu *gpu, VkImage image, VkImageAspectFlags aspects,
                       VkImageLayout from, VkImageLayout to)
{
    VkImageMemoryBarrier barrier = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
        .srcAccessMask = VK_ACCESS_MEMORY_WRITE_BIT,
        .dstAccessMask = ANY_ACCESS,
        .oldLayout = from,
        .newLayout = to,
        .srcQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
        .dstQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
        .image = image,
        .subresourceRange = {aspects, 0, VK_REMAINING_MIP_LEVELS, 0, VK_REMAINING_ARRAY_LAYERS}};
    gpu_end_pass(gpu);
    vk.CmdPipelineBarrier(gpu->commands, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT,
                          VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, 0, 0, NULL, 0, NULL, 1, &barrier);
}

static VkRenderingAttachmentInfo attach(VkImageView view, VkImageView resolve)
{
    return (VkRenderingAttachmentInfo){.sType = VK_STRUCTURE_TYPE_RENDERING_ATTACHMENT_INFO,
                                       .imageView = view,
                                       .imageLayout = VK_IMAGE_LAYOUT_GENERAL,
                                       .resolveMode = resolve ? VK_RESOLVE_MODE_SAMPLE_ZERO_BIT
                                                              : VK_RESOLVE_MODE_NONE,
                                       .resolveImageView = resolve,
                                       .resolveImageLayout = VK_IMAGE_LAYOUT_GENERAL,
                                       .loadOp = VK_ATTACHMENT_LOAD_OP_LOAD,
                                       .storeOp = VK_ATTACHMENT_STORE_OP_STORE};
}

void gpu_begin_pass(struct gpu *gpu, const struct pass *pass)
{
    if (gpu->in_pass && memcmp(pass, &gpu->pass, sizeof(*pass)) == 0)
        return;
    VkRenderingAttachmentInfo colors[MAX_COLOR_TARGETS];
    VkRenderingAttachmentInfo depth = attach(pass->depth, pass->depth_resolve);
    for (uint32_t i = 0; i < pass->color_count; i++)
        colors[i] = attach(pass->colors[i], VK_NULL_HANDLE);
    VkRenderingInfo info = {.sType = VK_STRUCTURE_TYPE_RENDERING_INFO,
                            .renderArea = {.extent = pass->extent},
                            .layerCount = 1,
                            .colorAttachmentCount = pass->color_count,
                            .pColorAttachments = colors,
                            .pDepthAttachment = pass->depth ? &depth : NULL,
                            .pStencilAttachment =
                                pass->depth_aspects & VK_IMAGE_ASPECT_STENCIL_BIT ? &depth : NULL};
    vk.CmdBeginRendering(gpu_begin_transfer(gpu), &info);
    gpu->pass = *pass;
    gpu->in_pass = true;
}
