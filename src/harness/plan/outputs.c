/* Gets a job's outputs back: vertices from capture buffers, and pixels from render targets. */
#include "harness/plan/plan.h"

#define MAX_GEOMETRY_INSTANCES 32
/* The most that one patch becomes: 64 x 64 quads of two triangles. */
#define MAX_PATCH_PRIMITIVES ((uint64_t)64 * 64 * 2)
#define MAX_AMPLIFIED_SIZE ((uint64_t)16 << 20)
#define MAX_CAPTURE_SIZE ((uint64_t)1 << 30)

static bool is_written_register(const dxspv_element *output)
{
    return output->register_file[0] && output->used_mask;
}

/* From the first lane to the last. */
static uint32_t lane_span(uint32_t mask)
{
    uint32_t span = 0;
    while (mask >> (first_lane(mask) + span))
        span++;
    return span;
}

void plan_capture_outputs(struct plan *plan, const dxspv_reflection *reflection,
                          dxspv_options *options)
{
    dxspv_capture *captures =
        task_allocate(plan->task, reflection->output_count, sizeof(*captures));
    options->captures = captures;
    for (uint32_t i = 0; i < reflection->output_count; i++) {
        const dxspv_element *output = reflection->outputs[i];
        if (!is_written_register(output))
            continue;
        /* The shader that owns the name is about to be translated again. */
        size_t name_size = strlen(output->semantic) + 1;
        uint32_t *stride = &options->capture_strides[output->stream];
        captures[options->capture_count++] = (dxspv_capture){
            .semantic =
                memcpy(task_allocate(plan->task, name_size, 1), output->semantic, name_size),
            .semantic_index = output->semantic_index,
            .stream = output->stream,
            .lane_count = lane_span(output->mask),
            .buffer = output->stream,
            .offset = *stride,
        };
        *stride += lane_span(output->mask) * (uint32_t)sizeof(uint32_t);
    }
}

static uint64_t capture_size(const struct plan *plan, uint32_t stride)
{
    const dxspv_reflection *geometry = plan_reflection(plan, DXSPV_STAGE_GEOMETRY);
    /* In a strip, each vertex makes a primitive. */
    uint64_t plain = (uint64_t)plan->vertex_count * plan->job->instance_count *
                     plan_captured_primitive_size(plan) * stride;
    uint64_t amplified = plain;
    if (plan->state.patch_size)
        amplified = amplified / plan->state.patch_size * MAX_PATCH_PRIMITIVES;
    if (geometry && amplified < MAX_AMPLIFIED_SIZE)
        amplified *= (uint64_t)geometry->output_vertex_count * MAX_GEOMETRY_INSTANCES;
    if (amplified > MAX_AMPLIFIED_SIZE)
        amplified = MAX_AMPLIFIED_SIZE;
    /* With room for one more primitive, a full buffer means that some were lost. */
    return (plain > amplified ? plain : amplified) + 3 * (uint64_t)stride;
}

bool plan_must_store_captures(const struct plan *plan)
{
    dxspv_features either = DXSPV_FEATURE_TRANSFORM_FEEDBACK | DXSPV_FEATURE_VERTEX_STORES;
    return (plan->device->features & either) == DXSPV_FEATURE_VERTEX_STORES &&
           plan->capturing_options.capture_count && !plan->job->options.capture_count &&
           plan->last_geometry_stage == DXSPV_STAGE_VERTEX && plan->job->topology <= HARNESS_POINTS;
}

static void store_captures(struct plan *plan)
{
    const struct harness_job *job = plan->job;
    const dxspv_reflection *reflection = plan_reflection(plan, DXSPV_STAGE_VERTEX);
    struct vertex_store store = {0, plan->captures[0].stride, plan->vertex_count, job->base_vertex,
                                 job->base_instance};
    for (uint32_t i = 0; i < reflection->binding_count; i++) {
        if (reflection->bindings[i]->descriptor != DXSPV_DESCRIPTOR_PUSH_CONSTANTS)
            store.set = max_u32(store.set, reflection->bindings[i]->set + 1);
    }
    struct module *module = &plan->stages[DXSPV_STAGE_VERTEX].module;
    *module = module_with_stored_captures(plan->task, *module, &store);
}

void plan_capture_buffers(struct plan *plan)
{
    const dxspv_options *options = &plan->capturing_options;
    for (uint32_t i = 0; i < options->capture_count; i++) {
        const dxspv_capture *capture = &options->captures[i];
        uint32_t stride = options->capture_strides[capture->buffer];
        uint64_t size = capture_size(plan, stride);
        if (size > MAX_CAPTURE_SIZE)
            harness_unsupported(plan->task, "the outputs would take more than 1 GiB");
        plan->captures[capture->buffer] =
            (struct plan_capture_buffer){capture->stream, stride, (size_t)size};
    }
    if (plan->state.stores_captures)
        store_captures(plan);
}

static struct harness_output *output_for(const struct plan *plan, const dxspv_element *element,
                                         uint32_t count, struct harness_result *result)
{
    struct harness_output *output =
        harness_add_output(plan->task, result, element->register_file, element->register_index,
                           element->stream, count);
    output->mask |= element->used_mask;
    return output;
}

/* `words` starts with the element's first lane. */
static void copy_lanes(const dxspv_element *element, const uint32_t *words, uint32_t bits[4])
{
    uint32_t first = first_lane(element->mask);
    for (uint32_t lane = first; lane < 4; lane++) {
        if (element->used_mask >> lane & 1)
            bits[lane] = words[lane - first];
    }
}

static void read_vertices(const struct plan *plan, const struct harness_bytes *buffers,
                          struct harness_result *result)
{
    const dxspv_reflection *reflection = plan_reflection(plan, plan->last_geometry_stage);
    const dxspv_capture *capture = plan->capturing_options.captures;
    for (uint32_t i = 0; i < reflection->output_count; i++) {
        const dxspv_element *element = reflection->outputs[i];
        if (!is_written_register(element))
            continue;
        size_t stride = plan->captures[capture->buffer].stride;
        const struct harness_bytes *buffer = &buffers[capture->buffer];
        struct harness_output *output =
            output_for(plan, element, (uint32_t)(buffer->size / stride), result);
        const uint32_t *words = buffer->data;
        for (uint32_t vertex = 0; vertex < output->count; vertex++)
            copy_lanes(element, words + (vertex * stride + capture->offset) / sizeof(*words),
                       output->bits[vertex]);
        capture++;
    }
}

void plan_read_captures(const struct plan *plan, const struct harness_bytes *buffers,
                        struct harness_result *result)
{
    for (uint32_t i = 0; i < HARNESS_STREAM_COUNT; i++) {
        const struct plan_capture_buffer *capture = &plan->captures[i];
        if (buffers[i].size + 3 * (size_t)capture->stride > capture->size)
            harness_unsupported(plan->task, "the shaders made too many vertices to capture");
        if (plan->job->options.capture_count && buffers[i].size) {
            void *copy = task_allocate(plan->task, buffers[i].size, 1);
            result->stream_output[i] = (struct harness_bytes){
                memcpy(copy, buffers[i].data, buffers[i].size), buffers[i].size};
        }
    }
    if (!plan->job->options.capture_count && plan->capturing_options.capture_count)
        read_vertices(plan, buffers, result);
}

struct harness_resource plan_target_shape(const struct plan *plan, enum harness_format format)
{
    const struct harness_job *job = plan->job;
    return (struct harness_resource){
        .dimension =
            job->samples > 1 ? DXSPV_DIMENSION_2D_MULTISAMPLED_ARRAY : DXSPV_DIMENSION_2D_ARRAY,
        .format = format,
        .width = job->width,
        .height = job->height,
        .layers = job->layers,
        .samples = job->samples,
    };
}

static uint32_t sample_lane(const struct plan_plane *plane, size_t sample, uint32_t lane)
{
    const uint8_t *bytes = (const uint8_t *)plane->data + sample * plane->stride;
    if (plane->stride == 1)
        return *bytes;
    uint32_t word;
    memcpy(&word, bytes + lane * sizeof(word), sizeof(word));
    return word;
}

static void read_plane(const struct plan_plane *plane, uint32_t mask, struct harness_output *output)
{
    if (mask == 0xf && plane->stride == sizeof(output->bits[0])) {
        memcpy(output->bits, plane->data, output->count * sizeof(output->bits[0]));
        return;
    }
    for (uint32_t sample = 0; sample < output->count; sample++) {
        for (uint32_t lane = 0; lane < 4; lane++) {
            if (mask >> lane & 1)
                output->bits[sample][lane] = sample_lane(plane, sample, lane);
        }
    }
}

/* NULL for an output that shows only in its effect: the coverage mask, or a second source. */
static const struct plan_plane *plane_of(const struct plan *plan, const struct plan_planes *planes,
                                         const dxspv_element *element)
{
    if (element->location != DXSPV_NONE)
        return plan->state.dual_source && element->register_index > 0
                   ? NULL
                   : &planes->colors[element->location];
    if (strncmp(element->register_file, "oDepth", strlen("oDepth")) == 0)
        return &planes->depth;
    return strcmp(element->register_file, "oStencilRef") == 0 ? &planes->stencil : NULL;
}

void plan_read_pixels(const struct plan *plan, const struct plan_planes *planes,
                      struct harness_result *result)
{
    const struct harness_job *job = plan->job;
    uint32_t count = job->width * job->height * job->layers * job->samples;
    for (uint32_t i = 0; i < count; i++)
        result->discarded[i] =
            sample_lane(&planes->stencil, i, 0) == 0 &&
            sample_lane(&planes->depth, i, 0) == float_to_bits(plan->clear_depth);

    const dxspv_reflection *reflection = plan_reflection(plan, DXSPV_STAGE_PIXEL);
    for (uint32_t i = 0; i < reflection->output_count; i++) {
        dxspv_element element = *reflection->outputs[i];
        const struct plan_plane *plane = plane_of(plan, planes, &element);
        if (!plane || !is_written_register(&element))
            continue;
        if (element.location == DXSPV_NONE)
            element.used_mask = 1;
        else if (job->options.output_swizzles[element.location])
            element.used_mask = 0xf;
        struct harness_output *output = output_for(plan, &element, count, result);
        read_plane(plane, element.used_mask, output);
    }
}
