/* Records a job as one command buffer, submits it, and reads the results. */
#include "harness/vulkan/gpu.h"

struct draw {
    struct image depth_stencil, colors[PLAN_MAX_TARGETS];
    struct plan_planes planes;
    struct buffer captures[HARNESS_STREAM_COUNT];
    struct buffer captured_sizes; /* a word for each buffer */
};

static VkImageView add_target(struct gpu *gpu, const struct plan *plan, VkFormat format,
                              VkImageUsageFlags usage, struct image *image)
{
    struct harness_resource shape = plan_target_shape(plan, HARNESS_RGBA32_FLOAT);
    *image = gpu_image(gpu, &shape, format, usage | VK_IMAGE_USAGE_SAMPLED_BIT);
    return gpu_view(gpu, image, VK_IMAGE_VIEW_TYPE_2D_ARRAY, image_aspects(image));
}

static void begin_render_pass(struct gpu *gpu, const struct plan *plan, VkRenderPass render_pass,
                              struct draw *draw)
{
    const struct harness_job *job = plan->job;
    VkImageView views[PLAN_MAX_TARGETS + 1];
    VkClearValue clears[PLAN_MAX_TARGETS + 1] = {{.depthStencil = {plan->clear_depth, 0}}};
    uint32_t count = 0;
    if (plan->state.rasterizes)
        views[count++] =
            add_target(gpu, plan, DEPTH_STENCIL_FORMAT, VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT,
                       &draw->depth_stencil);
    for (uint32_t i = 0; i < plan->state.target_count; i++) {
        if (!plan->state.targets[i])
            continue;
        memcpy(clears[count].color.uint32, job->clear, sizeof(job->clear));
        views[count++] = add_target(gpu, plan, vulkan_vector_format(plan->state.targets[i]),
                                    VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT, &draw->colors[i]);
    }

    VkFramebufferCreateInfo framebuffer = {
        .sType = VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO,
        .renderPass = render_pass,
        .attachmentCount = count,
        .pAttachments = views,
        .width = job->width,
        .height = job->height,
        .layers = job->layers,
    };
    VkRenderPassBeginInfo info = {
        .sType = VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO,
        .renderPass = render_pass,
        .renderArea.extent = {job->width, job->height},
        .clearValueCount = count,
        .pClearValues = clears,
    };
    CREATE(gpu, Framebuffer, framebuffers, &framebuffer, &info.framebuffer);
    vkCmdBeginRenderPass(gpu->commands, &info, VK_SUBPASS_CONTENTS_INLINE);
}

static void set_viewports(const struct gpu *gpu, const struct plan *plan)
{
    const struct harness_job *job = plan->job;
    if (plan->symmetric_depth)
        harness_unsupported(gpu->task, "drawing with OpenGL's depth range");
    float width = (float)job->width / (float)job->viewports;
    float height = (float)job->height;
    for (uint32_t i = 0; i < job->viewports; i++) {
        VkViewport viewport = {width * (float)i,
                               plan->flipped_y ? 0 : height,
                               width,
                               plan->flipped_y ? height : -height,
                               0,
                               1};
        vkCmdSetViewport(gpu->commands, i, 1, &viewport);
        vkCmdSetScissor(gpu->commands, i, 1, &(VkRect2D){.extent = {job->width, job->height}});
    }
}

static void begin_capture(struct gpu *gpu, const struct plan *plan, struct draw *draw)
{
    draw->captured_sizes = gpu_buffer(gpu, NULL, HARNESS_STREAM_COUNT * sizeof(uint32_t),
                                      VK_BUFFER_USAGE_TRANSFORM_FEEDBACK_COUNTER_BUFFER_BIT_EXT);
    for (uint32_t i = 0; i < HARNESS_STREAM_COUNT; i++) {
        VkDeviceSize size = plan->captures[i].size ? plan->captures[i].size : sizeof(uint32_t);
        draw->captures[i] =
            gpu_buffer(gpu, NULL, (size_t)size, VK_BUFFER_USAGE_TRANSFORM_FEEDBACK_BUFFER_BIT_EXT);
        gpu->bind_capture_buffers(gpu->commands, i, 1, &draw->captures[i].handle,
                                  &(VkDeviceSize){0}, &size);
    }
    gpu->begin_capture(gpu->commands, 0, 0, NULL, NULL);
}

static void end_capture(const struct gpu *gpu, const struct draw *draw)
{
    VkBuffer buffers[HARNESS_STREAM_COUNT];
    VkDeviceSize offsets[HARNESS_STREAM_COUNT];
    for (uint32_t i = 0; i < HARNESS_STREAM_COUNT; i++) {
        buffers[i] = draw->captured_sizes.handle;
        offsets[i] = i * sizeof(uint32_t);
    }
    gpu->end_capture(gpu->commands, 0, HARNESS_STREAM_COUNT, buffers, offsets);
}

static void bind_capture_set(struct gpu *gpu, const struct plan *plan,
                             const struct pipeline *pipeline, struct draw *draw)
{
    uint32_t size = plan->vertex_count * plan->job->instance_count * plan->captures[0].stride;
    if (size > gpu->owner->adapter.properties.limits.maxStorageBufferRange)
        harness_unsupported(gpu->task, "the outputs do not fit in one of the device's buffers");
    draw->captures[0] = gpu_buffer(gpu, NULL, size, VK_BUFFER_USAGE_STORAGE_BUFFER_BIT);
    VkDescriptorPoolSize pool = {VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, 1};
    VkWriteDescriptorSet write = {
        .sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
        .descriptorCount = 1,
        .descriptorType = pool.type,
        .pBufferInfo = &(VkDescriptorBufferInfo){draw->captures[0].handle, 0, VK_WHOLE_SIZE},
    };
    gpu_allocate_sets(
        gpu,
        &(dxspv_vulkan_layout){pipeline->capturing_layout, &pipeline->capture_set, 1, 1, &pool},
        &write.dstSet);
    vkUpdateDescriptorSets(gpu->device, 1, &write, 0, NULL);
    vkCmdBindDescriptorSets(gpu->commands, VK_PIPELINE_BIND_POINT_GRAPHICS,
                            pipeline->capturing_layout, pipeline->layout->set_count, 1,
                            &write.dstSet, 0, NULL);
}

static void record_draw(struct gpu *gpu, const struct plan *plan, const struct pipeline *pipeline,
                        struct draw *draw)
{
    const struct harness_job *job = plan->job;
    struct buffer vertices = gpu_buffer(gpu, plan->vertices.data, plan->vertices.size,
                                        VK_BUFFER_USAGE_VERTEX_BUFFER_BIT);
    vkCmdBindVertexBuffers(gpu->commands, 0, 1, &vertices.handle, &(VkDeviceSize){0});
    if (plan->state.rasterizes)
        set_viewports(gpu, plan);
    if (plan->state.stores_captures)
        bind_capture_set(gpu, plan, pipeline, draw);
    bool has_feedback = plan->capturing_options.capture_count && !plan->state.stores_captures;
    begin_render_pass(gpu, plan, pipeline->render_pass, draw);
    if (has_feedback)
        begin_capture(gpu, plan, draw);
    vkCmdDraw(gpu->commands, plan->vertex_count, job->instance_count, job->base_vertex,
              job->base_instance);
    if (has_feedback)
        end_capture(gpu, draw);
    vkCmdEndRenderPass(gpu->commands);
}

static struct plan_plane download_plane(struct gpu *gpu, const struct image *image,
                                        VkImageAspectFlags aspect, dxspv_scalar_type type,
                                        size_t texel_size)
{
    const struct harness_extent *extent = &image->extent;
    size_t stride = extent->samples > 1 ? sizeof(uint32_t[4]) : texel_size;
    size_t count = (size_t)extent->width * extent->height * extent->layers * extent->samples;
    struct buffer buffer =
        gpu_buffer(gpu, NULL, count * stride,
                   VK_BUFFER_USAGE_TRANSFER_DST_BIT | VK_BUFFER_USAGE_STORAGE_BUFFER_BIT);
    VkBufferImageCopy region = image_region(aspect, 0, extent);
    if (extent->samples > 1)
        gpu_move_samples(gpu, image, aspect, type, &buffer, false);
    else
        vkCmdCopyImageToBuffer(gpu->commands, image->handle, VK_IMAGE_LAYOUT_GENERAL, buffer.handle,
                               1, &region);
    return (struct plan_plane){buffer.data, stride};
}

static void download_targets(struct gpu *gpu, const struct plan_state *state, struct draw *draw)
{
    draw->planes.depth = download_plane(gpu, &draw->depth_stencil, VK_IMAGE_ASPECT_DEPTH_BIT,
                                        DXSPV_SCALAR_FLOAT, sizeof(float));
    draw->planes.stencil = download_plane(gpu, &draw->depth_stencil, VK_IMAGE_ASPECT_STENCIL_BIT,
                                          DXSPV_SCALAR_UINT, 1);
    for (uint32_t i = 0; i < state->target_count; i++) {
        if (state->targets[i])
            draw->planes.colors[i] =
                download_plane(gpu, &draw->colors[i], VK_IMAGE_ASPECT_COLOR_BIT, state->targets[i],
                               sizeof(uint32_t[4]));
    }
}

static void submit(struct gpu *gpu)
{
    struct harness_device *device = &gpu->owner->base;
    if (device->fault.text[0])
        harness_fail(gpu->task, device, "the commands are not valid");
    CHECK(gpu, vkEndCommandBuffer, gpu->commands);
    VkSubmitInfo info = {VK_STRUCTURE_TYPE_SUBMIT_INFO, .commandBufferCount = 1,
                         .pCommandBuffers = &gpu->commands};
    CHECK(gpu, vkQueueSubmit, gpu->logical.queue, 1, &info, VK_NULL_HANDLE);
    CHECK(gpu, vkQueueWaitIdle, gpu->logical.queue);
}

static void read_captures(const struct plan *plan, const struct draw *draw,
                          struct harness_result *result)
{
    const uint32_t *sizes = draw->captured_sizes.data;
    struct harness_bytes buffers[HARNESS_STREAM_COUNT];
    for (uint32_t i = 0; i < HARNESS_STREAM_COUNT; i++) {
        size_t size = sizes ? sizes[i] : draw->captures[i].size;
        buffers[i] =
            (struct harness_bytes){draw->captures[i].data, plan->captures[i].size ? size : 0};
    }
    plan_read_captures(plan, buffers, result);
}

static void run(struct task *task, struct harness_device *base, const struct harness_job *job,
                struct harness_result *result)
{
    struct vulkan_device *device = (struct vulkan_device *)base;
    if (job->options.target > device->target)
        harness_unsupported(task, "the device does not take that target");
    struct plan *plan = &device->plan;
    *plan = (struct plan){task, base};
    plan_job(plan, job, result);

    dxspv_features robust =
        DXSPV_FEATURE_BOUNDED_BUFFERS | DXSPV_FEATURE_ROBUST_BUFFERS | DXSPV_FEATURE_ROBUST_IMAGES;
    struct gpu *gpu = gpu_for(task, device, job->options.promised_features & robust);
    const struct pipeline *pipeline = gpu_pipeline(gpu, plan);
    CHECK(gpu, vkBeginCommandBuffer, gpu->commands,
          &(VkCommandBufferBeginInfo){VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO});
    gpu_upload_objects(gpu, plan);
    gpu_barrier(gpu);

    struct draw draw = {0};
    VkPipelineBindPoint bind_point = harness_has_stage(job, DXSPV_STAGE_COMPUTE)
                                         ? VK_PIPELINE_BIND_POINT_COMPUTE
                                         : VK_PIPELINE_BIND_POINT_GRAPHICS;
    vkCmdBindPipeline(gpu->commands, bind_point, pipeline->handle);
    gpu_bind_descriptors(gpu, plan, pipeline->layout, bind_point);
    if (bind_point == VK_PIPELINE_BIND_POINT_COMPUTE)
        vkCmdDispatch(gpu->commands, job->groups[0], job->groups[1], job->groups[2]);
    else
        record_draw(gpu, plan, pipeline, &draw);
    gpu_barrier(gpu);

    if (plan->state.rasterizes)
        download_targets(gpu, &plan->state, &draw);
    gpu_download_objects(gpu, plan);
    gpu_barrier(gpu);
    submit(gpu);

    gpu_read_objects(plan);
    if (draw.captures[0].data)
        read_captures(plan, &draw, result);
    if (plan->state.rasterizes)
        plan_read_pixels(plan, &draw.planes, result);
}

static void build_pipeline(struct task *task, struct harness_device *base,
                           const dxspv_shader *shader)
{
    struct vulkan_device *device = (struct vulkan_device *)base;
    device->plan = (struct plan){task, base};
    plan_pipeline(&device->plan, shader);
    gpu_pipeline(gpu_for(task, device, false), &device->plan);
}

static void end_job_on(struct gpu *gpu)
{
    if (gpu->task && gpu->commands) {
        vkResetCommandPool(gpu->device, gpu->command_pool, 0);
        gpu_destroy_job_objects(gpu);
    }
    gpu->task = NULL;
}

static void end_job(struct harness_device *base)
{
    struct vulkan_device *device = (struct vulkan_device *)base;
    end_job_on(&device->plain);
    end_job_on(&device->robust);
    plan_release(&device->plan);
}

const struct backend harness_vulkan_backend = {
    sizeof(struct vulkan_device),
    vulkan_open,
    vulkan_close,
    vulkan_fill_options,
    run,
    build_pipeline,
    end_job,
};
