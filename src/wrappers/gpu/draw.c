/* Draws, and the state that goes straight into the command buffer. */
#include "gpu/pipeline/pipeline.h"

/* Each part is sent alone, since most changes are to one. */
#define DEFINE_RECORD(name, part)                                                         \
    static void record_##name(struct recorder *recorder, const void *arguments)           \
    {                                                                                     \
        memcpy(&recorder->now.choice.part, arguments, sizeof(recorder->now.choice.part)); \
        recorder->now.has_choice = false;                                                 \
    }

DEFINE_RECORD(modules, modules)
DEFINE_RECORD(vertex_state, state.vertices)
DEFINE_RECORD(raster_state, state.raster)
DEFINE_RECORD(output_state, state.outputs)

void gpu_set_pipeline(struct gpu *gpu, const dxspv_vulkan_module *const modules[STAGE_COUNT],
                      const struct pipeline_state *state)
{
    struct pipeline_choice *sent = &gpu->sent->pipeline;
    if (update_bytes(sent->modules, modules, sizeof(sent->modules)))
        SEND(gpu, record_modules, &sent->modules);
    if (update_bytes(&sent->state.vertices, &state->vertices, sizeof(state->vertices)))
        SEND(gpu, record_vertex_state, &state->vertices);
    if (update_bytes(&sent->state.raster, &state->raster, sizeof(state->raster)))
        SEND(gpu, record_raster_state, &state->raster);
    if (update_bytes(&sent->state.outputs, &state->outputs, sizeof(state->outputs)))
        SEND(gpu, record_output_state, &state->outputs);
}

static void bind_choice(struct recorder *recorder)
{
    struct recording *now = &recorder->now;
    const struct layout *layout = NULL;
    VkPipeline pipeline = pipeline_find(recorder->gpu->pipelines, &now->choice, &layout);
    if (pipeline)
        vk.CmdBindPipeline(recorder->commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline);
    for (int i = 0; i < STAGE_COUNT && layout != now->layout; i++)
        now->stages[i].set = VK_NULL_HANDLE;
    now->layout = pipeline ? layout : NULL;
    now->has_choice = true;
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

static void record_dynamic(struct recorder *recorder, const void *arguments)
{
    const struct dynamic_state *state = arguments;
    struct recording *now = &recorder->now;
    VkCommandBuffer commands = recorder->commands;
#define CHANGED(part) \
    (update_bytes(&now->dynamic.part, &state->part, sizeof(state->part)) || !now->has_dynamic)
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
    if (CHANGED(bias)) {
        vk.CmdSetDepthBiasEnable(commands, state->bias.constant != 0 || state->bias.slope != 0);
        vk.CmdSetDepthBias(commands, state->bias.constant, 0, state->bias.slope);
    }
    if (CHANGED(stencil)) {
        vk.CmdSetStencilTestEnable(commands, state->stencil.tests);
        set_stencil_face(commands, VK_STENCIL_FACE_FRONT_BIT, &state->stencil.front);
        set_stencil_face(commands, VK_STENCIL_FACE_BACK_BIT, &state->stencil.back);
    }
    if (CHANGED(blend_factor))
        vk.CmdSetBlendConstants(commands, state->blend_factor);
#undef CHANGED
    now->has_dynamic = true;
}

void gpu_set_dynamic(struct gpu *gpu, const struct dynamic_state *state)
{
    /* No state is all zeros, since a viewport has a width. */
    if (update_bytes(&gpu->sent->dynamic, state, sizeof(*state)))
        SEND(gpu, record_dynamic, state);
}

struct stream_change {
    VkDescriptorBufferInfo range;
    uint32_t stream;
};

static void record_vertices(struct recorder *recorder, const void *arguments)
{
    const struct stream_change *change = arguments;
    vk.CmdBindVertexBuffers2(recorder->commands, change->stream, 1, &change->range.buffer,
                             &change->range.offset, &change->range.range, NULL);
}

void gpu_set_vertices(struct gpu *gpu, uint32_t stream, VkDescriptorBufferInfo range)
{
    struct stream_change change = {range, stream};
    if (update_bytes(&gpu->sent->streams[stream], &range, sizeof(range)))
        SEND(gpu, record_vertices, &change);
}

static void record_indices(struct recorder *recorder, const void *arguments)
{
    const struct index_binding *indices = arguments;
    vk.CmdBindIndexBuffer(recorder->commands, indices->buffer, indices->offset, indices->type);
}

void gpu_set_indices(struct gpu *gpu, VkDescriptorBufferInfo range, VkIndexType type)
{
    struct index_binding *sent = &gpu->sent->indices;
    if (sent->buffer == range.buffer && sent->offset == range.offset && sent->type == type)
        return;
    *sent = (struct index_binding){range.buffer, range.offset, type};
    SEND(gpu, record_indices, sent);
}

static bool prepare(struct recorder *recorder, const struct gpu_draw *draw)
{
    if (!recorder->now.has_choice)
        bind_choice(recorder);
    if (!recorder->now.layout)
        return false;
    pass_prepare(recorder);
    if (draw->is_counted)
        span_begin(recorder);
    else
        span_end(recorder);
    return descriptors_bind(recorder);
}

static void record_draw(struct recorder *recorder, const void *arguments)
{
    const struct gpu_draw *draw = arguments;
    if (!prepare(recorder, draw))
        return;
    if (draw->is_indexed) {
        vk.CmdDrawIndexed(recorder->commands, draw->count, draw->instances, draw->first,
                          draw->base_vertex, 0);
    } else {
        vk.CmdDraw(recorder->commands, draw->count, draw->instances, draw->first, 0);
    }
}

void gpu_draw(struct gpu *gpu, const struct gpu_draw *draw)
{
    gpu->draw_count++;
    struct gpu_draw *sent = add_command(gpu, record_draw, sizeof(*sent));
    *sent = (struct gpu_draw){draw->count,       draw->first,      draw->instances,
                              draw->base_vertex, draw->is_indexed, draw->is_counted};
}

struct capture {
    struct gpu_draw draw;
    VkDescriptorBufferInfo to;
};

static void record_capture(struct recorder *recorder, const void *arguments)
{
    const struct capture *capture = arguments;
    const VkDescriptorBufferInfo *to = &capture->to;
    VkCommandBuffer commands = recorder->commands;
    if (!prepare(recorder, &capture->draw))
        return;
    recorder->bind_capture(commands, 0, 1, &to->buffer, &to->offset, &to->range);
    recorder->begin_capture(commands, 0, 0, NULL, NULL);
    record_draw(recorder, &capture->draw);
    recorder->end_capture(commands, 0, 0, NULL, NULL);
    pass_end(recorder);
    barrier_for_host(commands, *to, VK_PIPELINE_STAGE_TRANSFORM_FEEDBACK_BIT_EXT,
                     VK_ACCESS_TRANSFORM_FEEDBACK_WRITE_BIT_EXT);
}

void gpu_capture(struct gpu *gpu, const struct gpu_draw *draw, const struct slice *readback)
{
    struct capture capture = {*draw, range_of(readback)};
    SEND(gpu, record_capture, &capture);
}
