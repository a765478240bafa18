/* Draws or dispatches a job, and reads the results. */
#include "harness/opengl/context.h"

#define CLIP_DISTANCE_COUNT 8

struct draw {
    GLuint depth_stencil, colors[PLAN_MAX_TARGETS];
    GLuint captures[HARNESS_STREAM_COUNT], queries[HARNESS_STREAM_COUNT];
};

static void set_enabled(GLenum capability, bool enabled)
{
    if (enabled)
        glEnable(capability);
    else
        glDisable(capability);
}

static void bind_vertices(struct context *context)
{
    const struct plan *plan = &context->plan;
    GLuint array;
    glCreateVertexArrays(1, &array);
    glBindVertexArray(context_adopt(context, array, glDeleteVertexArrays));
    glBindVertexBuffer(0, context_buffer(context, plan->vertices.data, plan->vertices.size), 0,
                       (GLsizei)(plan->state.attribute_count * PLAN_ATTRIBUTE_SIZE));
    for (uint32_t i = 0; i < plan->state.attribute_count; i++) {
        GLuint location = plan->state.attributes[i].location;
        dxspv_scalar_type type = plan->state.attributes[i].type;
        if (type == DXSPV_SCALAR_INT || type == DXSPV_SCALAR_UINT)
            glVertexAttribIFormat(location, 4, type == DXSPV_SCALAR_INT ? GL_INT : GL_UNSIGNED_INT,
                                  i * PLAN_ATTRIBUTE_SIZE);
        else
            glVertexAttribFormat(location, 4, GL_FLOAT, GL_FALSE, i * PLAN_ATTRIBUTE_SIZE);
        glVertexAttribBinding(location, 0);
        glEnableVertexAttribArray(location);
    }
}

static void attach_targets(struct context *context, struct draw *draw)
{
    const struct plan *plan = &context->plan;
    struct harness_resource shape = plan_target_shape(plan, HARNESS_D32_FLOAT);
    draw->depth_stencil = context_texture(context, &shape, GL_DEPTH32F_STENCIL8);
    glFramebufferTexture(GL_FRAMEBUFFER, GL_DEPTH_STENCIL_ATTACHMENT, draw->depth_stencil, 0);
    GLenum attachments[PLAN_MAX_TARGETS] = {GL_NONE};
    for (uint32_t i = 0; i < plan->state.target_count; i++) {
        if (!plan->state.targets[i])
            continue;
        draw->colors[i] = context_texture(
            context, &shape, opengl_format(harness_vector_format(plan->state.targets[i])));
        attachments[i] = GL_COLOR_ATTACHMENT0 + i;
        glFramebufferTexture(GL_FRAMEBUFFER, attachments[i], draw->colors[i], 0);
    }
    glDrawBuffers(PLAN_MAX_TARGETS, attachments);
    if (glCheckFramebufferStatus(GL_FRAMEBUFFER) != GL_FRAMEBUFFER_COMPLETE)
        harness_unsupported(context->task, "the device has no such render targets");
}

static void clear_targets(const struct plan *plan)
{
    union {
        GLuint bits[4];
        GLint integers[4];
        GLfloat floats[4];
    } clear;
    memcpy(&clear, plan->job->clear, sizeof(clear));
    glClearBufferfi(GL_DEPTH_STENCIL, 0, plan->clear_depth, 0);
    for (GLint i = 0; i < (GLint)plan->state.target_count; i++) {
        if (plan->state.targets[i] == DXSPV_SCALAR_UINT)
            glClearBufferuiv(GL_COLOR, i, clear.bits);
        else if (plan->state.targets[i] == DXSPV_SCALAR_INT)
            glClearBufferiv(GL_COLOR, i, clear.integers);
        else if (plan->state.targets[i])
            glClearBufferfv(GL_COLOR, i, clear.floats);
    }
}

static void set_rasterizer(const struct plan *plan)
{
    const struct harness_job *job = plan->job;
    glClipControl(plan->flipped_y ? GL_LOWER_LEFT : GL_UPPER_LEFT,
                  plan->symmetric_depth ? GL_NEGATIVE_ONE_TO_ONE : GL_ZERO_TO_ONE);
    glFrontFace(plan->flipped_y ? GL_CCW : GL_CW);
    glDepthFunc(opengl_compare(plan->state.depth_test));
    set_enabled(GL_BLEND, plan->state.dual_source);
    glBlendFunc(plan->state.dual_source ? GL_SRC1_COLOR : GL_ONE, GL_ZERO);
    float width = (float)job->width / (float)job->viewports;
    for (uint32_t i = 0; i < job->viewports; i++)
        glViewportIndexedf(i, width * (float)i, 0, width, (float)job->height);

    uint32_t distances = module_clip_distance_count(plan->stages[plan->last_geometry_stage].module);
    for (uint32_t i = 0; i < CLIP_DISTANCE_COUNT; i++)
        set_enabled(GL_CLIP_DISTANCE0 + i, i < distances);
}

static void bind_framebuffer(struct context *context, struct draw *draw)
{
    const struct plan *plan = &context->plan;
    GLuint framebuffer;
    glCreateFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, context_adopt(context, framebuffer, glDeleteFramebuffers));
    glFramebufferParameteri(GL_FRAMEBUFFER, GL_FRAMEBUFFER_DEFAULT_WIDTH, 1);
    glFramebufferParameteri(GL_FRAMEBUFFER, GL_FRAMEBUFFER_DEFAULT_HEIGHT, 1);
    set_enabled(GL_RASTERIZER_DISCARD, !plan->state.rasterizes);
    if (!plan->state.rasterizes)
        return;
    attach_targets(context, draw);
    clear_targets(plan);
    set_rasterizer(plan);
}

static void begin_capture(struct context *context, struct draw *draw)
{
    static const GLenum modes[] = {GL_POINTS, GL_LINES, GL_TRIANGLES};
    const struct plan *plan = &context->plan;
    for (uint32_t i = 0; i < HARNESS_STREAM_COUNT; i++) {
        if (!plan->captures[i].size)
            continue;
        draw->captures[i] = context_buffer(context, NULL, plan->captures[i].size);
        glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, i, draw->captures[i]);
        GLuint *query = &draw->queries[plan->captures[i].stream];
        if (*query)
            continue;
        glGenQueries(1, query);
        glBeginQueryIndexed(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN, plan->captures[i].stream,
                            context_adopt(context, *query, glDeleteQueries));
    }
    glBeginTransformFeedback(modes[plan_captured_primitive_size(plan) - 1]);
}

static void end_capture(const struct draw *draw)
{
    glEndTransformFeedback();
    for (uint32_t stream = 0; stream < HARNESS_STREAM_COUNT; stream++) {
        if (draw->queries[stream])
            glEndQueryIndexed(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN, stream);
    }
}

/* Shaders learn the first vertex only of an indexed draw. */
static void bind_indices(struct context *context)
{
    uint32_t count = context->plan.vertex_count;
    uint32_t *indices = task_allocate(context->task, count, sizeof(*indices));
    for (uint32_t i = 0; i < count; i++)
        indices[i] = i;
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER,
                 context_buffer(context, indices, count * sizeof(*indices)));
}

static void draw_vertices(struct context *context, struct draw *draw)
{
    static const GLenum modes[] = {
        [HARNESS_TOPOLOGY_DEFAULT] = GL_PATCHES,
        [HARNESS_POINTS] = GL_POINTS,
        [HARNESS_LINES] = GL_LINES,
        [HARNESS_LINE_STRIP] = GL_LINE_STRIP,
        [HARNESS_TRIANGLES] = GL_TRIANGLES,
        [HARNESS_TRIANGLE_STRIP] = GL_TRIANGLE_STRIP,
        [HARNESS_LINES_ADJACENT] = GL_LINES_ADJACENCY,
        [HARNESS_TRIANGLES_ADJACENT] = GL_TRIANGLES_ADJACENCY,
    };
    const struct plan *plan = &context->plan;
    const struct harness_job *job = plan->job;
    bind_vertices(context);
    if (job->base_vertex)
        bind_indices(context);
    bind_framebuffer(context, draw);
    if (plan->state.patch_size)
        glPatchParameteri(GL_PATCH_VERTICES, (GLint)plan->state.patch_size);
    context_check(context);
    if (plan->capturing_options.capture_count)
        begin_capture(context, draw);
    GLenum mode = modes[plan->state.topology];
    GLsizei count = (GLsizei)plan->vertex_count, instances = (GLsizei)job->instance_count;
    if (job->base_vertex)
        glDrawElementsInstancedBaseVertexBaseInstance(mode, count, GL_UNSIGNED_INT, NULL, instances,
                                                      (GLint)job->base_vertex, job->base_instance);
    else
        glDrawArraysInstancedBaseInstance(mode, 0, count, instances, job->base_instance);
    if (plan->capturing_options.capture_count)
        end_capture(draw);
}

static void read_captures(struct context *context, const struct draw *draw,
                          struct harness_result *result)
{
    const struct plan *plan = &context->plan;
    struct harness_bytes buffers[HARNESS_STREAM_COUNT] = {0};
    for (uint32_t i = 0; i < HARNESS_STREAM_COUNT; i++) {
        const struct plan_capture_buffer *capture = &plan->captures[i];
        if (!capture->size)
            continue;
        GLuint primitives = 0;
        glGetQueryObjectuiv(draw->queries[capture->stream], GL_QUERY_RESULT, &primitives);
        size_t size = (size_t)primitives * plan_captured_primitive_size(plan) * capture->stride;
        buffers[i] = (struct harness_bytes){task_allocate(context->task, size, 1), size};
        glGetNamedBufferSubData(draw->captures[i], 0, (GLsizeiptr)size, buffers[i].data);
    }
    context_check(context);
    plan_read_captures(plan, buffers, result);
}

static void read_pixels(struct context *context, const struct draw *draw,
                        struct harness_result *result)
{
    const struct plan *plan = &context->plan;
    struct harness_resource shape = plan_target_shape(plan, HARNESS_D32_FLOAT);
    struct plan_planes planes = {0};
    planes.depth = context_read_target(context, draw->depth_stencil, &shape, GL_DEPTH_COMPONENT);
    planes.stencil = context_read_target(context, draw->depth_stencil, &shape, GL_STENCIL_INDEX);
    for (uint32_t i = 0; i < plan->state.target_count; i++) {
        shape.format = harness_vector_format(plan->state.targets[i]);
        if (plan->state.targets[i])
            planes.colors[i] = context_read_target(context, draw->colors[i], &shape, 0);
    }
    context_check(context);
    plan_read_pixels(plan, &planes, result);
}

static void run(struct task *task, struct harness_device *base, const struct harness_job *job,
                struct harness_result *result)
{
    struct context *context = context_begin_job(task, base);
    struct plan *plan = &context->plan;
    plan_job(plan, job, result);
    GLuint program = context_program(context);
    context_bind_descriptors(context);
    glUseProgram(program);
    context_check(context);

    struct draw draw = {0};
    if (harness_has_stage(job, DXSPV_STAGE_COMPUTE))
        glDispatchCompute(job->groups[0], job->groups[1], job->groups[2]);
    else
        draw_vertices(context, &draw);
    glMemoryBarrier(GL_ALL_BARRIER_BITS);
    context_check(context);

    context_read_objects(context);
    if (plan->capturing_options.capture_count)
        read_captures(context, &draw, result);
    if (plan->state.rasterizes)
        read_pixels(context, &draw, result);
}

static void build_pipeline(struct task *task, struct harness_device *base,
                           const dxspv_shader *shader)
{
    struct context *context = context_begin_job(task, base);
    plan_pipeline(&context->plan, shader);
    context_program(context);
}

const struct backend harness_opengl_backend = {
    sizeof(struct context), opengl_open,    opengl_close, opengl_fill_options, run,
    build_pipeline,         opengl_end_job,
};
