/* The renderer's life, its pipeline cache, and commands that are sent only if they change things.
 */
#include "device.h"

/* Many programs exit without releasing their device. */
enum {
    CACHE_SAVE_MILLISECONDS = 10000
};

static void report(void *user, const dxspv_diagnostic *diagnostic)
{
    (void)user;
    if (diagnostic->instruction) {
        log_message("a shader's %s at byte %u: %s", diagnostic->instruction, diagnostic->offset,
                    diagnostic->message);
    } else {
        log_message("a shader: %s", diagnostic->message);
    }
}

bool renderer_create(struct device *device)
{
    struct renderer *renderer = &device->renderer;
    const char *path = device->settings.cache_path;
    dxspv_context_params params = {.size = sizeof(params), .diagnose = report};
    renderer->options = (dxspv_options){.size = sizeof(dxspv_options),
                                        .flags = device->settings.option_flags,
                                        .float_profile = device->settings.float_profile};
    renderer->cache_time = GetTickCount();
    dxspv_vulkan_fill_options(device->gpu.runtime, &renderer->options);
    if (path[0] && dxspv_vulkan_cache_load(device->gpu.runtime, path, &renderer->cache, NULL))
        log_message("pipelines will not be cached");
    return dxspv_context_create(&params, &renderer->context) == DXSPV_OK;
}

static void save_cache(struct device *device)
{
    struct renderer *renderer = &device->renderer;
    const char *path = device->settings.cache_path;
    if (renderer->cache && renderer->has_new_pipelines &&
        dxspv_vulkan_cache_save(device->gpu.runtime, renderer->cache, path) != DXSPV_OK)
        log_message("the pipeline cache could not be saved to %s", path);
    renderer->has_new_pipelines = false;
    renderer->cache_time = GetTickCount();
}

void renderer_destroy(struct device *device)
{
    struct renderer *renderer = &device->renderer;
    if (!device->gpu.runtime)
        return;
    vk.DeviceWaitIdle(device->gpu.device);
    save_cache(device);
    pipelines_free(device);
    samplers_free(device);
    programs_free(device);
    vk.DestroyPipelineCache(device->gpu.device, renderer->cache, NULL);
    dxspv_context_destroy(renderer->context);
}

void renderer_end_frame(struct device *device)
{
    if (GetTickCount() - device->renderer.cache_time >= CACHE_SAVE_MILLISECONDS)
        save_cache(device);
}

void renderer_begin(struct device *device)
{
    struct renderer *renderer = &device->renderer;
    gpu_pace(&device->gpu);
    if (renderer->batch == device->gpu.recording)
        return;
    renderer->batch = device->gpu.recording;
    renderer->bound_pipeline = VK_NULL_HANDLE;
    /* No state that a draw asks for has these bytes. */
    memset(&renderer->bound_dynamic, 0xfe, sizeof(renderer->bound_dynamic));
    memset(renderer->bound_streams, 0, sizeof(renderer->bound_streams));
    device->dirty = DIRTY_ALL;
}

bool renderer_bind_pipeline(struct device *device, const struct pipeline_key *key)
{
    VkPipeline pipeline = pipeline_find(device, key);
    if (pipeline && pipeline != device->renderer.bound_pipeline) {
        vk.CmdBindPipeline(device->gpu.commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline);
        device->renderer.bound_pipeline = pipeline;
    }
    return pipeline != VK_NULL_HANDLE;
}

static void set_stencil_face(VkCommandBuffer commands, VkStencilFaceFlags face,
                             const VkStencilOpState *state)
{
    vk.CmdSetStencilOp(commands, face, state->failOp, state->passOp, state->depthFailOp,
                       state->compareOp);
    vk.CmdSetStencilCompareMask(commands, face, state->compareMask);
    vk.CmdSetStencilWriteMask(commands, face, state->writeMask);
    vk.CmdSetStencilReference(commands, face, state->reference);
}

void renderer_bind_dynamic(struct device *device, const struct dynamic_state *state)
{
    VkCommandBuffer commands = device->gpu.commands;
    struct dynamic_state *bound = &device->renderer.bound_dynamic;
#define CHANGED(part) !same_bytes(&state->part, &bound->part, sizeof(bound->part))
    if (CHANGED(viewport))
        vk.CmdSetViewport(commands, 0, 1, &state->viewport);
    if (CHANGED(scissor))
        vk.CmdSetScissor(commands, 0, 1, &state->scissor);
    if (CHANGED(culling))
        vk.CmdSetCullMode(commands, state->culling);
    if (CHANGED(depth)) {
        vk.CmdSetDepthTestEnable(commands, state->depth.tests);
        vk.CmdSetDepthWriteEnable(commands, state->depth.writes);
        vk.CmdSetDepthCompareOp(commands, state->depth.comparison);
    }
    if (CHANGED(bias))
        vk.CmdSetDepthBias(commands, state->bias.constant, 0, state->bias.slope);
    if (CHANGED(stencil)) {
        vk.CmdSetStencilTestEnable(commands, state->stencil.tests);
        set_stencil_face(commands, VK_STENCIL_FACE_FRONT_BIT, &state->stencil.front);
        set_stencil_face(commands, VK_STENCIL_FACE_BACK_BIT, &state->stencil.back);
    }
    if (CHANGED(blend_factor))
        vk.CmdSetBlendConstants(commands, state->blend_factor);
#undef CHANGED
    *bound = *state;
}

void renderer_bind_stream(struct device *device, uint32_t stream, VkDescriptorBufferInfo range)
{
    VkDescriptorBufferInfo *bound = &device->renderer.bound_streams[stream];
    if (!same_bytes(bound, &range, sizeof(range))) {
        vk.CmdBindVertexBuffers2(device->gpu.commands, stream, 1, &range.buffer, &range.offset,
                                 &range.range, NULL);
    }
    *bound = range;
}
