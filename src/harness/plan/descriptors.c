/* Finds, for each binding of each stage, the job's resource or a stand-in. */
#include "harness/plan/plan.h"

#define REGISTER_SIZE 16
#define STAND_IN_BUFFER_SIZE 16
/* Fills the constants that a shader's reflection says it does not read. */
#define POISON 0x5a
/* No job sets it, so it gets a stand-in. */
#define UNSET_REGISTER (DXSPV_NONE - 1)

struct binder {
    struct plan *plan;
    struct harness_result *result;
    /* By the job's resources, since stages share them. */
    struct plan_object **objects, **counters;
    dxspv_d3d9_state state;

    dxspv_stage stage;
    const dxspv_binding *binding;
    struct plan_object *stand_in; /* the binding's, once it needs one */
};

static struct plan_object *add_object(struct plan *plan, struct harness_resource resource)
{
    resource.size = harness_resource_size(&resource);
    resource.levels = max_u32(resource.levels, 1);
    if (resource.dimension == DXSPV_DIMENSION_NONE)
        resource.format = HARNESS_R32_UINT;
    if (!resource.data)
        resource.data = task_allocate_zeroed(plan->task, resource.size, 1);
    struct plan_object *object = task_allocate(plan->task, 1, sizeof(*object));
    *object = (struct plan_object){resource};
    *LIST_ADD(plan->task, plan->objects) = object;
    return object;
}

static struct plan_object *add_bytes(struct plan *plan, const void *data, size_t size)
{
    return add_object(plan, (struct harness_resource){.data = data, .size = size});
}

/* `lanes` words for each of `count` registers. */
static void *gather_registers(const struct binder *binder, const char *file, uint32_t count,
                              size_t lanes)
{
    const struct harness_job *job = binder->plan->job;
    uint32_t *words = task_allocate_zeroed(binder->plan->task, count, lanes * sizeof(*words));
    for (uint32_t i = 0; i < job->value_count; i++) {
        const struct harness_value *value = &job->values[i];
        if (value->name.index < count && equal_ignoring_case(value->name.file, file) &&
            harness_stages_include(value->stages, binder->stage))
            memcpy(words + value->name.index * lanes, value->bits, lanes * sizeof(*words));
    }
    return words;
}

static struct plan_object *pack_d3d9(const struct binder *binder)
{
    const struct harness_job *job = binder->plan->job;
    const dxspv_binding *binding = binder->binding;
    dxspv_d3d9_constants constants = {.uniforms = &job->pixel_uniforms};
    if (binding->kind == DXSPV_BINDING_D3D9_FLOATS) {
        constants.float_count = binding->size / REGISTER_SIZE;
        constants.floats = gather_registers(binder, "c", constants.float_count, 4);
    } else if (binding->kind == DXSPV_BINDING_D3D9_INTEGERS) {
        constants.integer_count = binding->size / REGISTER_SIZE;
        constants.integers = gather_registers(binder, "i", constants.integer_count, 4);
    } else if (binding->kind == DXSPV_BINDING_D3D9_BOOLEANS) {
        constants.boolean_count = binding->size * 8;
        constants.booleans = gather_registers(binder, "b", constants.boolean_count, 1);
    } else if (binder->stage == DXSPV_STAGE_VERTEX) {
        constants.uniforms = &job->vertex_uniforms;
    }
    void *buffer =
        memset(task_allocate(binder->plan->task, binding->size, 1), POISON, binding->size);
    dxspv_d3d9_pack(binding, &constants, buffer);
    return add_bytes(binder->plan, buffer, binding->size);
}

static struct plan_object *pack_class_instances(const struct binder *binder)
{
    const struct harness_job *job = binder->plan->job;
    size_t given = job->class_instance_count * sizeof(dxspv_class_instance);
    size_t size = given > binder->binding->size ? given : binder->binding->size;
    void *buffer = task_allocate_zeroed(binder->plan->task, size, 1);
    if (given)
        memcpy(buffer, job->class_instances, given);
    return add_bytes(binder->plan, buffer, size);
}

static const struct harness_sources *sources_of(const struct plan *plan)
{
    static const struct harness_sources zeros;
    return plan->job->sources ? plan->job->sources : &zeros;
}

static struct plan_object *pack_values(const struct binder *binder)
{
    const struct harness_sources *sources = sources_of(binder->plan);
    const dxspv_binding *binding = binder->binding;
    size_t first = binding->descriptor == DXSPV_DESCRIPTOR_PUSH_CONSTANTS ? binding->binding : 0;
    if (first + binding->size > sizeof(sources->words))
        harness_unsupported(binder->plan->task, "a value past %zu bytes", sizeof(sources->words));
    return add_bytes(binder->plan, sources->words + first / 4, binding->size);
}

/* An atomic counter has a buffer to itself, of which it is the last word. */
static struct plan_object *pack_counter(const struct binder *binder, uint32_t count)
{
    const dxspv_binding *binding = binder->binding;
    size_t before = binding->descriptor == DXSPV_DESCRIPTOR_ATOMIC_COUNTER ? binding->element : 0;
    uint32_t *words = task_allocate_zeroed(binder->plan->task, before + 1, sizeof(*words));
    words[before] = count;
    struct plan_object *object = add_bytes(binder->plan, words, (before + 1) * sizeof(*words));
    object->read_offset = before * sizeof(*words);
    return object;
}

static bool is_d3d9_sampler(const struct binder *binder)
{
    return plan_reflection(binder->plan, binder->stage)->major < 4 &&
           (binder->binding->kind == DXSPV_BINDING_D3D9_SAMPLER ||
            binder->binding->kind == DXSPV_BINDING_TEXTURE ||
            binder->binding->kind == DXSPV_BINDING_SAMPLER);
}

static uint32_t d3d9_sampler_state(const struct binder *binder)
{
    uint32_t index = binder->binding->register_index;
    if (binder->stage == DXSPV_STAGE_VERTEX)
        return binder->state.vertex_samplers[index % COUNT_OF(binder->state.vertex_samplers)];
    return binder->state.pixel_samplers[index % COUNT_OF(binder->state.pixel_samplers)];
}

static dxspv_dimension expected_dimension(const struct binder *binder)
{
    if (!is_d3d9_sampler(binder))
        return binder->binding->dimension;
    switch (d3d9_sampler_state(binder) & DXSPV_SAMPLER_TYPE_MASK) {
    case DXSPV_SAMPLER_2D: return DXSPV_DIMENSION_2D;
    case DXSPV_SAMPLER_CUBE: return DXSPV_DIMENSION_CUBE;
    case DXSPV_SAMPLER_VOLUME: return DXSPV_DIMENSION_3D;
    default: return binder->binding->dimension;
    }
}

static bool compares(const struct binder *binder)
{
    if (!is_d3d9_sampler(binder))
        return binder->binding->access & DXSPV_ACCESS_COMPARE;
    return d3d9_sampler_state(binder) & DXSPV_SAMPLER_COMPARE &&
           expected_dimension(binder) != DXSPV_DIMENSION_3D;
}

static struct plan_object *make_stand_in(const struct binder *binder, enum harness_slot slot)
{
    static const float opaque_black[6][4] = {{0, 0, 0, 1}, {0, 0, 0, 1}, {0, 0, 0, 1},
                                             {0, 0, 0, 1}, {0, 0, 0, 1}, {0, 0, 0, 1}};
    const dxspv_binding *binding = binder->binding;
    struct harness_resource resource = {.slot = slot, .dimension = expected_dimension(binder)};
    /* A UAV that is read may have the one-lane format in its type. */
    bool is_narrow = slot == HARNESS_SLOT_UAV;
    if (compares(binder))
        resource.format = HARNESS_D32_FLOAT;
    else if (is_d3d9_sampler(binder))
        resource.data = opaque_black;
    else if (binding->type == DXSPV_SCALAR_UINT)
        resource.format = is_narrow ? HARNESS_R32_UINT : HARNESS_RGBA32_UINT;
    else if (binding->type == DXSPV_SCALAR_INT)
        resource.format = is_narrow ? HARNESS_R32_INT : HARNESS_RGBA32_INT;
    else
        resource.format = is_narrow ? HARNESS_R32_FLOAT : HARNESS_RGBA32_FLOAT;

    if (resource.dimension <= DXSPV_DIMENSION_BUFFER)
        resource.size = max_u32(binding->stride, STAND_IN_BUFFER_SIZE);
    if (resource.dimension == DXSPV_DIMENSION_2D_MULTISAMPLED ||
        resource.dimension == DXSPV_DIMENSION_2D_MULTISAMPLED_ARRAY)
        resource.samples = 4;
    return add_object(binder->plan, resource);
}

static void check_fit(const struct binder *binder, const struct harness_resource *resource)
{
    dxspv_dimension dimension = expected_dimension(binder);
    bool is_untyped = resource->dimension == DXSPV_DIMENSION_NONE;
    if (is_untyped ? dimension > DXSPV_DIMENSION_BUFFER : dimension != resource->dimension)
        harness_reject(binder->plan->task,
                       "resource %u is not of the shape that the shader expects", resource->index);
    if (!is_untyped && binder->binding->type != harness_format_info(resource->format)->type)
        harness_reject(binder->plan->task, "resource %u is not of the type that the shader expects",
                       resource->index);
}

static struct harness_contents *contents_of(const struct binder *binder,
                                            const struct harness_resource *uav)
{
    struct harness_contents *contents = binder->result->uavs;
    for (const struct harness_resource *other = binder->plan->job->resources; other != uav; other++)
        contents += other->slot == HARNESS_SLOT_UAV;
    return contents;
}

static struct plan_object *find_resource(struct binder *binder, enum harness_slot slot,
                                         uint32_t index)
{
    const struct harness_job *job = binder->plan->job;
    const struct harness_resource *resource =
        harness_find_resource(job, binder->stage, slot, binder->binding->space, index);
    if (!resource) {
        if (!binder->stand_in)
            binder->stand_in = make_stand_in(binder, slot);
        return binder->stand_in;
    }

    if (binder->binding->kind == DXSPV_BINDING_UAV_COUNTER) {
        struct plan_object **counter = &binder->counters[resource - job->resources];
        if (!*counter)
            *counter = pack_counter(binder, resource->counter);
        (*counter)->read_back = &contents_of(binder, resource)->counter;
        return *counter;
    }

    check_fit(binder, resource);
    struct plan_object **object = &binder->objects[resource - job->resources];
    if (!*object)
        *object = add_object(binder->plan, *resource);
    if (slot == HARNESS_SLOT_UAV)
        (*object)->read_back = contents_of(binder, resource)->data;
    return *object;
}

static struct plan_object *find_object(struct binder *binder, uint32_t index)
{
    const dxspv_binding *binding = binder->binding;
    switch (binding->kind) {
    case DXSPV_BINDING_SAMPLER: return NULL;
    case DXSPV_BINDING_CLASS_INSTANCES: return pack_class_instances(binder);
    case DXSPV_BINDING_VALUES: return pack_values(binder);
    case DXSPV_BINDING_CONSTANT_BUFFER: {
        struct harness_bytes bytes =
            harness_constant_buffer(binder->plan->task, binder->plan->job, binder->stage,
                                    binding->space, index, max_u32(binding->size, REGISTER_SIZE));
        return add_bytes(binder->plan, bytes.data, bytes.size);
    }
    case DXSPV_BINDING_D3D9_SAMPLER:
    case DXSPV_BINDING_TEXTURE:
    case DXSPV_BINDING_BUFFER: return find_resource(binder, HARNESS_SLOT_TEXTURE, index);
    case DXSPV_BINDING_UAV_TEXTURE:
    case DXSPV_BINDING_UAV_BUFFER:
    case DXSPV_BINDING_UAV_COUNTER: return find_resource(binder, HARNESS_SLOT_UAV, index);
    default: return pack_d3d9(binder);
    }
}

static void bind_element(struct binder *binder, uint32_t element, uint32_t index)
{
    const dxspv_binding *binding = binder->binding;
    struct plan_descriptor descriptor = {binding, element, find_object(binder, index)};
    bool is_sampler =
        binding->kind == DXSPV_BINDING_SAMPLER || binding->kind == DXSPV_BINDING_D3D9_SAMPLER;
    descriptor.sampler = harness_find_sampler(binder->plan->job, binder->stage,
                                              is_sampler ? binding->space : binding->sampler_space,
                                              is_sampler ? index : binding->sampler_index);
    if (compares(binder))
        descriptor.compare =
            descriptor.sampler->compare ? descriptor.sampler->compare : HARNESS_COMPARE_LESS_EQUAL;
    *LIST_ADD(binder->plan->task, binder->plan->descriptors) = descriptor;
}

/* Enough for an unbounded array to reach whatever the job sets. */
static uint32_t count_unbounded(const struct plan *plan, const dxspv_binding *binding)
{
    const struct harness_job *job = plan->job;
    uint32_t last = binding->register_index;
    for (uint32_t i = 0; i < job->resource_count; i++) {
        if (job->resources[i].space == binding->space)
            last = max_u32(last, job->resources[i].index);
    }
    for (uint32_t i = 0; i < job->sampler_count; i++) {
        if (job->samplers[i].space == binding->space)
            last = max_u32(last, job->samplers[i].index);
    }
    for (uint32_t i = 0; i < job->value_count; i++) {
        const struct harness_register *name = &job->values[i].name;
        if (name->space == binding->space && equal_ignoring_case(name->file, "cb"))
            last = max_u32(last, name->index);
    }
    return last - binding->register_index + 1;
}

static void for_each_binding(struct binder *binder, void (*visit)(struct binder *binder))
{
    for (uint32_t stage = 0; stage < HARNESS_STAGE_COUNT; stage++) {
        const dxspv_reflection *reflection = plan_reflection(binder->plan, (dxspv_stage)stage);
        for (uint32_t i = 0; reflection && i < reflection->binding_count; i++) {
            binder->stage = reflection->stage;
            binder->binding = reflection->bindings[i];
            binder->stand_in = NULL;
            visit(binder);
        }
    }
}

/* Only a rule can have an offset, and only one that is no immediate is left to add. */
static uint32_t first_element(const struct binder *binder)
{
    const dxspv_binding *binding = binder->binding;
    const dxspv_options *options = &binder->plan->job->options;
    for (uint32_t i = 0; binding->array_size && i < options->array_rule_count; i++) {
        const dxspv_array_rule *rule = &options->array_rules[i];
        if (rule->set == binding->set && rule->binding == binding->binding && rule->offset.kind)
            return binding->element + sources_of(binder->plan)->array_offset;
    }
    return binding->element;
}

static uint32_t register_count(const struct binder *binder)
{
    const dxspv_binding *binding = binder->binding;
    return binding->count == DXSPV_NONE ? count_unbounded(binder->plan, binding) : binding->count;
}

static uint32_t stated_size(const dxspv_binding *binding)
{
    return binding->array_size ? binding->array_size : binding->count;
}

static void measure(struct binder *binder)
{
    struct plan_state *state = &binder->plan->state;
    if (stated_size(binder->binding) == DXSPV_NONE)
        state->unbounded_count =
            max_u32(state->unbounded_count, first_element(binder) + register_count(binder));
}

static uint32_t descriptor_count(const struct binder *binder)
{
    uint32_t count = stated_size(binder->binding);
    if (count == DXSPV_NONE)
        count = binder->plan->state.unbounded_count;
    if (count > PLAN_MAX_ARRAY_SIZE)
        harness_unsupported(binder->plan->task, "an array of %u descriptors", count);
    return count;
}

/* A rule's array may have elements that are no register's. */
static void fill_array(struct binder *binder)
{
    bool has_gaps = binder->binding->array_size && !binder->plan->is_opengl;
    for (uint32_t i = 0; has_gaps && i < descriptor_count(binder); i++)
        bind_element(binder, i, UNSET_REGISTER);
}

static void bind(struct binder *binder)
{
    uint32_t first = first_element(binder), end = descriptor_count(binder);
    for (uint32_t i = 0; i < binder->binding->count && first + i < end; i++)
        bind_element(binder, first + i, binder->binding->register_index + i);
}

void plan_descriptors(struct plan *plan, struct harness_result *result)
{
    uint32_t count = plan->job->resource_count;
    struct binder binder = {
        .plan = plan,
        .result = result,
        .objects = task_allocate_zeroed(plan->task, count, sizeof(struct plan_object *)),
        .counters = task_allocate_zeroed(plan->task, count, sizeof(struct plan_object *)),
        .state = harness_d3d9_state(plan->job),
    };
    for_each_binding(&binder, measure);
    for_each_binding(&binder, fill_array);
    for_each_binding(&binder, bind);
}
