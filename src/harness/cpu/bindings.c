/* Gives the interpreter a job's constants, resources and samplers. */
#include "harness/cpu/run.h"

#define MAX_WORDS (1U << 26)

static const uint32_t *find_constant(void *user, enum register_file file, uint32_t index)
{
    const struct stage *stage = user;
    const char *name = file == FILE_FLOAT ? "c" : file == FILE_INTEGER ? "i" : "b";
    return harness_find_value(stage->run->job, stage->program.stage, name, index)->bits;
}

static struct sampler find_sampler(void *user, uint32_t space, uint32_t index)
{
    static const enum address_mode modes[] = {
        [HARNESS_ADDRESS_CLAMP] = ADDRESS_CLAMP,
        [HARNESS_ADDRESS_WRAP] = ADDRESS_WRAP,
        [HARNESS_ADDRESS_MIRROR] = ADDRESS_MIRROR,
        [HARNESS_ADDRESS_BORDER] = ADDRESS_BORDER,
    };
    const struct stage *stage = user;
    const struct harness_sampler *sampler =
        harness_find_sampler(stage->run->job, stage->program.stage, space, index);
    return (struct sampler){sampler->filter == HARNESS_FILTER_LINEAR,
                            sampler->mip_filter == HARNESS_FILTER_LINEAR, modes[sampler->address],
                            sampler->compare ? sampler->compare : HARNESS_COMPARE_LESS_EQUAL,
                            sampler->lod_bias};
}

static void describe_texels(const struct harness_resource *source, struct resource *resource)
{
    static const char zeros[16];
    const struct harness_format_info *format = harness_format_info(source->format);
    struct harness_extent extent = harness_level_extent(source, 0);
    bool is_buffer = source->dimension == DXSPV_DIMENSION_BUFFER;
    *resource = (struct resource){
        source->dimension,
        {is_buffer ? (uint32_t)(source->size / format->bytes) : extent.width, extent.height,
         extent.depth},
        extent.layers,
        max_u32(source->levels, 1),
        extent.samples,
        format->lanes,
        .is_unorm8 = source->format == HARNESS_RGBA8_UNORM,
    };
    harness_unpack_texel(source->format, zeros, resource->missing);
}

static struct resource *unpack(struct task *task, const struct harness_resource *source)
{
    struct resource *resource = task_allocate_zeroed(task, 1, sizeof(*resource));
    bool has_texels = source->dimension != DXSPV_DIMENSION_NONE;
    size_t size = harness_resource_size(source);
    size_t texel_size = harness_format_info(source->format)->bytes;
    size_t count = has_texels ? size / texel_size * 4 : size / 4;
    if (count > MAX_WORDS)
        harness_unsupported(task, "resource %u is too large for the interpreter", source->index);

    uint32_t *words = task_allocate_zeroed(task, count, sizeof(*words));
    if (has_texels)
        describe_texels(source, resource);
    else if (source->data)
        memcpy(words, source->data, count * sizeof(*words));
    for (size_t i = 0; has_texels && i < count; i += 4) {
        const char *data = source->data;
        if (data)
            harness_unpack_texel(source->format, data + i / 4 * texel_size, words + i);
        else
            memcpy(words + i, resource->missing, sizeof(resource->missing));
    }
    resource->words = words;
    resource->word_count = (uint32_t)count;
    resource->counter = source->counter;
    return resource;
}

static struct resource *bind_source(struct run *run, const struct harness_resource *source)
{
    for (uint32_t i = 0; i < run->bindings.count; i++) {
        if (run->bindings.items[i].source == source)
            return run->bindings.items[i].resource;
    }
    struct resource *resource = unpack(run->task, source);
    *LIST_ADD(run->task, run->bindings) = (struct binding){source, .resource = resource};
    return resource;
}

static struct resource *find_resource(void *user, enum register_file file, uint32_t space,
                                      uint32_t index, uint32_t word_count)
{
    const struct stage *stage = user;
    struct run *run = stage->run;
    if (file == FILE_RESOURCE || file == FILE_UAV) {
        const struct harness_resource *source = harness_find_resource(
            run->job, stage->program.stage,
            file == FILE_UAV ? HARNESS_SLOT_UAV : HARNESS_SLOT_TEXTURE, space, index);
        return source ? bind_source(run, source) : NULL;
    }
    for (uint32_t i = 0; i < run->bindings.count; i++) {
        const struct binding *binding = &run->bindings.items[i];
        if (binding->file == file && binding->index == index && binding->space == space &&
            binding->stage == stage->program.stage)
            return binding->resource;
    }

    struct resource *resource = task_allocate_zeroed(run->task, 1, sizeof(*resource));
    if (file == FILE_SHARED) {
        resource->word_count = word_count;
        if (run->job->options.flags & DXSPV_OPTION_ZERO_SHARED_MEMORY)
            resource->words = task_allocate_zeroed(run->task, word_count, sizeof(uint32_t));
        resource_reset(run->task, resource);
    } else {
        struct harness_bytes bytes = harness_constant_buffer(
            run->task, run->job, stage->program.stage, space, index, (size_t)word_count * 4);
        resource->words = bytes.data;
        resource->word_count = (uint32_t)(bytes.size / 4);
    }
    *LIST_ADD(run->task, run->bindings) =
        (struct binding){NULL, stage->program.stage, file, space, index, resource};
    return resource;
}

void cpu_bind(struct stage *stage)
{
    struct run *run = stage->run;
    const struct harness_job *job = run->job;
    stage->environment = (struct environment){
        .options = job->options,
        .vertex_uniforms = job->vertex_uniforms,
        .pixel_uniforms = job->pixel_uniforms,
        .instances = job->class_instances,
        .instance_count = job->class_instance_count,
        .sample_count = job->options.sample_count ? job->options.sample_count : job->samples,
        .timeline = &run->timeline,
        .steps_left = &run->steps_left,
        .user = stage,
        .constant = find_constant,
        .resource = find_resource,
        .sampler = find_sampler,
        .evaluate = cpu_evaluate,
        .trace = job->tracer && job->tracer->step ? cpu_trace : NULL,
    };
    stage->environment.options.d3d9_state = harness_d3d9_state(job);
}

void cpu_reset_memory(struct run *run, bool shared)
{
    for (uint32_t i = 0; shared && i < run->bindings.count; i++) {
        if (run->bindings.items[i].file == FILE_SHARED)
            resource_reset(run->task, run->bindings.items[i].resource);
    }
    for (uint32_t i = 0; !shared && i < run->job->resource_count; i++) {
        if (run->job->resources[i].slot == HARNESS_SLOT_UAV)
            resource_reset(run->task, bind_source(run, &run->job->resources[i]));
    }
}

static struct harness_allowed_uav report_uav(struct run *run, const struct harness_resource *source,
                                             struct harness_contents *contents)
{
    const struct resource *resource = bind_source(run, source);
    struct lane *lanes = task_allocate(run->task, resource->word_count + 1, sizeof(*lanes));
    for (uint32_t i = 0; i <= resource->word_count; i++)
        lanes[i] = resource_outcome(&run->timeline, resource, i);

    char *data = contents->data;
    for (size_t i = 0; i < resource->word_count; i++) {
        if (source->dimension == DXSPV_DIMENSION_NONE) {
            memcpy(data + i * 4, &lanes[i].bits, 4);
        } else if (i % 4 == 0) {
            uint32_t bits[] = {lanes[i].bits, lanes[i + 1].bits, lanes[i + 2].bits,
                               lanes[i + 3].bits};
            harness_pack_texel(source->format, bits,
                               data + i / 4 * harness_format_info(source->format)->bytes);
        }
    }
    contents->counter = lanes[resource->word_count].bits;
    return (struct harness_allowed_uav){lanes, resource->word_count, lanes[resource->word_count]};
}

void cpu_report_uavs(struct run *run)
{
    run->allowed.uavs =
        task_allocate(run->task, run->result->uav_count, sizeof(*run->allowed.uavs));
    for (uint32_t i = 0, count = 0; i < run->job->resource_count; i++) {
        if (run->job->resources[i].slot != HARNESS_SLOT_UAV)
            continue;
        run->allowed.uavs[count] =
            report_uav(run, &run->job->resources[i], &run->result->uavs[count]);
        count++;
    }
}
