#include "wrappers/vkd3d/bindings.h"

/* Where the interface puts something. */
struct place {
    struct vkd3d_shader_descriptor_binding binding; /* its count is 0 if there is no such place */
    uint32_t push_size;
};

static bool is_visible(const struct binding_map *map, enum vkd3d_shader_visibility visibility)
{
    static const enum vkd3d_shader_visibility of_stage[] = {
        [DXSPV_STAGE_VERTEX] = VKD3D_SHADER_VISIBILITY_VERTEX,
        [DXSPV_STAGE_PIXEL] = VKD3D_SHADER_VISIBILITY_PIXEL,
        [DXSPV_STAGE_GEOMETRY] = VKD3D_SHADER_VISIBILITY_GEOMETRY,
        [DXSPV_STAGE_HULL] = VKD3D_SHADER_VISIBILITY_HULL,
        [DXSPV_STAGE_DOMAIN] = VKD3D_SHADER_VISIBILITY_DOMAIN,
        [DXSPV_STAGE_COMPUTE] = VKD3D_SHADER_VISIBILITY_COMPUTE,
    };
    return visibility == VKD3D_SHADER_VISIBILITY_ALL || visibility == of_stage[map->stage];
}

/* How vkd3d tells the kinds of descriptor apart. A sampler may have any flags. */
static const struct {
    const char *file;
    enum vkd3d_shader_descriptor_type type;
    unsigned int flag;
} kinds[] = {
    [DXSPV_BINDING_CONSTANT_BUFFER] = {"cb", VKD3D_SHADER_DESCRIPTOR_TYPE_CBV,
                                       VKD3D_SHADER_BINDING_FLAG_BUFFER},
    [DXSPV_BINDING_SAMPLER] = {"s", VKD3D_SHADER_DESCRIPTOR_TYPE_SAMPLER, 0},
    [DXSPV_BINDING_TEXTURE] = {"t", VKD3D_SHADER_DESCRIPTOR_TYPE_SRV,
                               VKD3D_SHADER_BINDING_FLAG_IMAGE},
    [DXSPV_BINDING_BUFFER] = {"t", VKD3D_SHADER_DESCRIPTOR_TYPE_SRV,
                              VKD3D_SHADER_BINDING_FLAG_BUFFER},
    [DXSPV_BINDING_UAV_TEXTURE] = {"u", VKD3D_SHADER_DESCRIPTOR_TYPE_UAV,
                                   VKD3D_SHADER_BINDING_FLAG_IMAGE},
    [DXSPV_BINDING_UAV_BUFFER] = {"u", VKD3D_SHADER_DESCRIPTOR_TYPE_UAV,
                                  VKD3D_SHADER_BINDING_FLAG_BUFFER},
    [DXSPV_BINDING_UAV_COUNTER] = {"the counter of u", VKD3D_SHADER_DESCRIPTOR_TYPE_UAV, 0},
};

static struct place place_at(struct vkd3d_shader_descriptor_binding binding)
{
    binding.count = max_u32(binding.count, 1);
    return (struct place){binding};
}

static struct place find_push_constants(const struct binding_map *map, const dxspv_binding *wanted)
{
    for (unsigned int i = 0; i < map->interface->push_constant_buffer_count; i++) {
        const struct vkd3d_shader_push_constant_buffer *push =
            &map->interface->push_constant_buffers[i];
        if (push->register_index == wanted->register_index &&
            push->register_space == wanted->space && is_visible(map, push->shader_visibility))
            return (struct place){{DXSPV_SET_PUSH_CONSTANTS, push->offset, 1}, push->size};
    }
    return (struct place){0};
}

static struct place find_counter(const struct binding_map *map, const dxspv_binding *wanted)
{
    for (unsigned int i = 0; i < map->interface->uav_counter_count; i++) {
        const struct vkd3d_shader_uav_counter_binding *counter = &map->interface->uav_counters[i];
        if (counter->register_index == wanted->register_index &&
            counter->register_space == wanted->space && is_visible(map, counter->shader_visibility))
            return place_at(counter->binding);
    }
    return (struct place){0};
}

/* With `any_sampler`, the lowest binding of all the resource's pairs. */
static struct place find_pair(const struct binding_map *map, const dxspv_binding *wanted,
                              bool any_sampler)
{
    struct place lowest = {0};
    for (unsigned int i = 0; i < map->interface->combined_sampler_count; i++) {
        const struct vkd3d_shader_combined_resource_sampler *pair =
            &map->interface->combined_samplers[i];
        bool sampler_matches = pair->sampler_index == wanted->sampler_index &&
                               (pair->sampler_index == VKD3D_SHADER_DUMMY_SAMPLER_INDEX ||
                                pair->sampler_space == wanted->sampler_space);
        if (pair->resource_index == wanted->register_index &&
            pair->resource_space == wanted->space && pair->flags & kinds[wanted->kind].flag &&
            is_visible(map, pair->shader_visibility) && (any_sampler || sampler_matches) &&
            (!lowest.binding.count || pair->binding.binding < lowest.binding.binding))
            lowest = place_at(pair->binding);
    }
    return lowest;
}

static struct place find_place(const struct binding_map *map, const dxspv_binding *wanted,
                               bool any_sampler)
{
    struct place place = {0};
    if (wanted->kind == DXSPV_BINDING_UAV_COUNTER)
        return find_counter(map, wanted);
    if (wanted->kind == DXSPV_BINDING_CONSTANT_BUFFER)
        place = find_push_constants(map, wanted);
    else if (map->is_opengl && kinds[wanted->kind].type == VKD3D_SHADER_DESCRIPTOR_TYPE_SRV)
        place = find_pair(map, wanted, any_sampler);
    for (unsigned int i = 0; !place.binding.count && i < map->interface->binding_count; i++) {
        const struct vkd3d_shader_resource_binding *binding = &map->interface->bindings[i];
        unsigned int flag = kinds[wanted->kind].flag;
        if (binding->register_index == wanted->register_index &&
            binding->register_space == wanted->space && binding->type == kinds[wanted->kind].type &&
            (binding->flags & flag) == flag && is_visible(map, binding->shader_visibility))
            place = place_at(binding->binding);
    }
    return place;
}

static dxspv_binding_kind kind_of(const struct vkd3d_shader_descriptor_info *descriptor)
{
    bool is_buffer = descriptor->resource_type == VKD3D_SHADER_RESOURCE_BUFFER;
    switch (descriptor->type) {
    case VKD3D_SHADER_DESCRIPTOR_TYPE_SRV:
        return is_buffer ? DXSPV_BINDING_BUFFER : DXSPV_BINDING_TEXTURE;
    case VKD3D_SHADER_DESCRIPTOR_TYPE_UAV:
        return is_buffer ? DXSPV_BINDING_UAV_BUFFER : DXSPV_BINDING_UAV_TEXTURE;
    case VKD3D_SHADER_DESCRIPTOR_TYPE_CBV: return DXSPV_BINDING_CONSTANT_BUFFER;
    default: return DXSPV_BINDING_SAMPLER;
    }
}

/* Without an interface, bindings count up in set 0. */
static void add_rule(struct task *task, struct binding_map *map,
                     const struct vkd3d_shader_descriptor_info *descriptor, dxspv_binding_kind kind)
{
    dxspv_binding wanted = {kind, descriptor->register_space, descriptor->register_index};
    struct place place = {{0, map->rules.count, 1}};
    if (map->interface)
        place = find_place(map, &wanted, true);
    if (place.binding.count)
        *LIST_ADD(task, map->rules) = (dxspv_binding_rule){kind,
                                                           wanted.space,
                                                           wanted.register_index,
                                                           1,
                                                           place.binding.set,
                                                           place.binding.binding,
                                                           place.push_size};
}

void map_bindings(struct task *task, const struct scan *scan, struct binding_map *map)
{
    /* A t# may take several of OpenGL's texture units, so dxspv's defaults serve better there. */
    if (map->is_opengl && !map->interface)
        return;
    for (uint32_t i = 0; i < scan->descriptors.count; i++) {
        const struct vkd3d_shader_descriptor_info *descriptor = &scan->descriptors.items[i];
        add_rule(task, map, descriptor, kind_of(descriptor));
        if (descriptor->flags & VKD3D_SHADER_DESCRIPTOR_INFO_FLAG_UAV_COUNTER)
            add_rule(task, map, descriptor, DXSPV_BINDING_UAV_COUNTER);
    }
}

void check_bindings(struct task *task, const struct binding_map *map,
                    const dxspv_reflection *reflection)
{
    for (uint32_t i = 0; i < reflection->binding_count; i++) {
        const dxspv_binding *used = reflection->bindings[i];
        if (map->is_opengl && used->kind == DXSPV_BINDING_UAV_COUNTER)
            task_fail(task, DXSPV_ERROR_UNSUPPORTED,
                      "UAV counters cannot be OpenGL's atomic counters");
        if (!map->interface)
            continue;
        if (used->kind >= COUNT_OF(kinds))
            task_fail(task, DXSPV_ERROR_UNSUPPORTED, "this interface cannot bind class instances");
        struct place place = find_place(map, used, false);
        const char *file = kinds[used->kind].file;
        if (!place.binding.count)
            task_reject(task, "the interface has no binding for %s%u in space %u", file,
                        used->register_index, used->space);
        if (place.binding.count < used->count)
            task_fail(task, DXSPV_ERROR_UNSUPPORTED,
                      "%s%u is an array, and its binding is too small", file, used->register_index);
        if (place.binding.binding != used->binding)
            task_fail(task, DXSPV_ERROR_UNSUPPORTED,
                      "the samplers of %s%u need consecutive bindings, in order of first use", file,
                      used->register_index);
    }
}
