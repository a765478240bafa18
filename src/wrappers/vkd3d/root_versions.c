/* Root signatures between their two versions, and in and out of the caller's memory. */
#include "wrappers/vkd3d/root_signature.h"

#include <stdlib.h>

#define FLAGS_WORD 2

void check_root_version(struct task *task, uint32_t version)
{
    if (version != VKD3D_ROOT_1_0 && version != VKD3D_ROOT_1_1)
        refuse_argument(task, "unknown root signature version %u", version);
}

/* Version 1.0 has no flags, and behaves as though all were volatile. */
static const struct vkd3d_range *upgrade_ranges(struct task *task, struct vkd3d_root_table table)
{
    const struct vkd3d_old_range *old = table.ranges;
    struct vkd3d_range *ranges = task_allocate(task, table.count, sizeof(*ranges));
    for (uint32_t i = 0; i < table.count; i++, old++)
        ranges[i] = (struct vkd3d_range){old->descriptor_type,
                                         old->count,
                                         old->first,
                                         old->space,
                                         VKD3D_VOLATILE_DESCRIPTORS | VKD3D_VOLATILE_DATA,
                                         old->offset};
    return ranges;
}

struct vkd3d_root_layout root_signature_import(struct task *task,
                                               const struct vkd3d_root_signature *source)
{
    check_root_version(task, source->version);
    struct vkd3d_root_layout layout = source->layout;
    if (source->version == VKD3D_ROOT_1_1)
        return layout;
    struct vkd3d_root_parameter *parameters =
        task_allocate(task, layout.parameter_count, sizeof(*parameters));
    for (uint32_t i = 0; i < layout.parameter_count; i++) {
        parameters[i] = layout.parameters[i];
        if (is_table(&parameters[i]))
            parameters[i].u.table.ranges = upgrade_ranges(task, parameters[i].u.table);
        else if (!is_constants(&parameters[i]))
            parameters[i].u.words[FLAGS_WORD] = VKD3D_VOLATILE_DATA;
    }
    layout.parameters = parameters;
    return layout;
}

/* Hands out an allocation piece by piece. An empty piece is NULL. */
static void *take_copy(char **next, const void *items, size_t count, size_t item_size)
{
    if (!count)
        return NULL;
    *next += count * item_size;
    return memcpy(*next - count * item_size, items, count * item_size);
}

static const void *export_ranges(char **next, struct vkd3d_root_table table, uint32_t version)
{
    const struct vkd3d_range *range = table.ranges;
    if (version == VKD3D_ROOT_1_1)
        return take_copy(next, range, table.count, sizeof(*range));
    const void *first = table.count ? *next : NULL;
    for (uint32_t i = 0; i < table.count; i++, range++) {
        struct vkd3d_old_range old = {range->descriptor_type, range->count, range->first,
                                      range->space, range->offset};
        take_copy(next, &old, 1, sizeof(old));
    }
    return first;
}

/* One allocation holds the parameters, their ranges and the samplers, in that order. */
struct vkd3d_root_signature
root_signature_export(struct task *task, const struct vkd3d_root_layout *source, uint32_t version)
{
    size_t size = source->parameter_count * sizeof(*source->parameters) +
                  source->sampler_count * sizeof(*source->samplers);
    for (uint32_t i = 0; i < source->parameter_count; i++) {
        if (is_table(&source->parameters[i]))
            size += source->parameters[i].u.table.count * sizeof(struct vkd3d_range);
    }
    char *next = allocate_result(task, size);
    struct vkd3d_root_parameter *parameters =
        take_copy(&next, source->parameters, source->parameter_count, sizeof(*parameters));
    for (uint32_t i = 0; i < source->parameter_count; i++) {
        if (is_table(&parameters[i]))
            parameters[i].u.table.ranges = export_ranges(&next, parameters[i].u.table, version);
    }
    struct vkd3d_root_signature result = {version, *source};
    result.layout.parameters = parameters;
    result.layout.samplers =
        take_copy(&next, source->samplers, source->sampler_count, sizeof(*source->samplers));
    return result;
}

void vkd3d_shader_free_root_signature(struct vkd3d_root_signature *signature)
{
    const void *parameters = signature->layout.parameters;
    if (signature->version == VKD3D_ROOT_1_0 || signature->version == VKD3D_ROOT_1_1)
        free(writable(parameters ? parameters : signature->layout.samplers));
    *signature = (struct vkd3d_root_signature){0};
}

struct conversion {
    const struct vkd3d_root_signature *source;
    struct vkd3d_root_signature *result;
    uint32_t version;
};

static void convert(struct task *task, void *argument)
{
    const struct conversion *conversion = argument;
    check_root_version(task, conversion->version);
    if (conversion->version == conversion->source->version)
        refuse_argument(task, "the root signature already has that version");
    struct vkd3d_root_layout imported = root_signature_import(task, conversion->source);
    *conversion->result = root_signature_export(task, &imported, conversion->version);
}

int vkd3d_shader_convert_root_signature(struct vkd3d_root_signature *result, uint32_t version,
                                        const struct vkd3d_root_signature *source)
{
    return call_run(NULL, NULL, convert, &(struct conversion){source, result, version});
}
