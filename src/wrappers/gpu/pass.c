/* Render passes, which begin when a draw or a clear needs them. */
#include "gpu/recorder.h"

void pass_end(struct recorder *recorder)
{
    struct recording *now = &recorder->now;
    if (!now->in_pass)
        return;
    span_end(recorder);
    vk.CmdEndRendering(recorder->commands);
    now->in_pass = now->is_wanted_pass = false;
    /* Their textures may now change layouts. */
    for (int i = 0; i < STAGE_COUNT; i++)
        now->stages[i].set = VK_NULL_HANDLE;
}

static VkRenderingAttachmentInfo attach(struct recorder *recorder, const struct gpu_view *view,
                                        enum image_use use)
{
    if (view)
        image_use_in_pass(recorder, view->image, use);
    return (VkRenderingAttachmentInfo){.sType = VK_STRUCTURE_TYPE_RENDERING_ATTACHMENT_INFO,
                                       .imageView = view ? view->handle : VK_NULL_HANDLE,
                                       .imageLayout = layout_for(use),
                                       .loadOp = VK_ATTACHMENT_LOAD_OP_LOAD,
                                       .storeOp = VK_ATTACHMENT_STORE_OP_STORE};
}

static void begin(struct recorder *recorder, const struct pass *pass,
                  const struct gpu_view *resolved_depth)
{
    pass_end(recorder);
    VkRenderingAttachmentInfo colors[MAX_COLOR_TARGETS];
    for (uint32_t i = 0; i < pass->color_count; i++)
        colors[i] = attach(recorder, pass->colors[i], USE_COLOR_TARGET);
    VkRenderingAttachmentInfo stencil = attach(
        recorder, pass->depth, pass->samples_depth ? USE_SAMPLED_DEPTH_TARGET : USE_DEPTH_TARGET);
    if (resolved_depth) {
        stencil.resolveMode = VK_RESOLVE_MODE_SAMPLE_ZERO_BIT;
        stencil.resolveImageView = attach(recorder, resolved_depth, USE_DEPTH_TARGET).imageView;
        stencil.resolveImageLayout = stencil.imageLayout;
    }
    VkRenderingAttachmentInfo depth = stencil;
    if (pass->samples_depth)
        depth.storeOp = VK_ATTACHMENT_STORE_OP_NONE;

    VkImageAspectFlags aspects = pass->depth ? pass->depth->image->whole.aspectMask : 0;
    VkRenderingInfo info = {.sType = VK_STRUCTURE_TYPE_RENDERING_INFO,
                            .renderArea = {.extent = pass->extent},
                            .layerCount = 1,
                            .colorAttachmentCount = pass->color_count,
                            .pColorAttachments = colors,
                            .pDepthAttachment = aspects ? &depth : NULL,
                            .pStencilAttachment =
                                aspects & VK_IMAGE_ASPECT_STENCIL_BIT ? &stencil : NULL};
    vk.CmdBeginRendering(recorder->commands, &info);
    recorder->now.pass = *pass;
    recorder->now.in_pass = true;
}

static bool is_under_way(const struct recording *now, const struct pass *pass)
{
    return now->in_pass && same_bytes(pass, &now->pass, sizeof(*pass));
}

void pass_prepare(struct recorder *recorder)
{
    struct recording *now = &recorder->now;
    if (!now->is_wanted_pass && !is_under_way(now, &now->wanted_pass))
        pass_end(recorder);
    descriptors_use_textures(recorder);
    if (!now->in_pass)
        begin(recorder, &now->wanted_pass, NULL);
    now->is_wanted_pass = true;
}

static void record_pass(struct recorder *recorder, const void *arguments)
{
    recorder->now.wanted_pass = *(const struct pass *)arguments;
    recorder->now.is_wanted_pass = false;
}

void gpu_set_pass(struct gpu *gpu, const struct pass *pass)
{
    if (update_bytes(&gpu->sent->pass, pass, sizeof(*pass)))
        SEND(gpu, record_pass, pass);
}

struct clear {
    struct pass alone;
    VkClearAttachment what;
    VkClearRect where;
};

/* Also gives the view's number among the colours. */
static bool can_clear(const struct pass *pass, const struct pass *alone, uint32_t *attachment)
{
    if (!same_bytes(&pass->extent, &alone->extent, sizeof(pass->extent)))
        return false;
    for (uint32_t i = 0; !alone->depth && i < pass->color_count; i++) {
        if (pass->colors[i] == alone->colors[0]) {
            *attachment = i;
            return true;
        }
    }
    return alone->depth && alone->depth == pass->depth && !pass->samples_depth;
}

static void record_clear(struct recorder *recorder, const void *arguments)
{
    struct clear clear = *(const struct clear *)arguments;
    const struct pass *pass = &recorder->now.wanted_pass;
    if (!can_clear(pass, &clear.alone, &clear.what.colorAttachment))
        pass = &clear.alone;
    if (!is_under_way(&recorder->now, pass))
        begin(recorder, pass, NULL);
    span_end(recorder);
    vk.CmdClearAttachments(recorder->commands, 1, &clear.what, 1, &clear.where);
}

void gpu_clear(struct gpu *gpu, const struct pass *alone, VkClearAttachment clear, VkRect2D rect)
{
    struct clear arguments = {*alone, {clear.aspectMask, 0, clear.clearValue}, {rect, 0, 1}};
    SEND(gpu, record_clear, &arguments);
}

struct resolve {
    struct pass from;
    const struct gpu_view *to;
};

/* Only a render pass resolves depth. */
static void record_resolve(struct recorder *recorder, const void *arguments)
{
    const struct resolve *resolve = arguments;
    begin(recorder, &resolve->from, resolve->to);
    pass_end(recorder);
}

void gpu_resolve_depth(struct gpu *gpu, const struct gpu_view *to, const struct gpu_view *from,
                       VkExtent2D extent)
{
    struct resolve resolve = {{.depth = from, .extent = extent}, to};
    SEND(gpu, record_resolve, &resolve);
}
