/* Root signatures between their two versions, and in and out of the caller's memory. */
#include "wrappers/vkd3d/root_signature.h"

#include <stdlib.h>

typedef struct vkd3d_shader_root_parameter old_parameter;
typedef struct vkd3d_shader_descriptor_range old_range;

void check_root_version(struct task *task, uint32_t version)
{
    if (version != VKD3D_SHADER_ROOT_SIGNATURE_VERSION_1_0 &&
        version != VKD3D_SHADER_ROOT_SIGNATURE_VERSION_1_1)
        refuse_argument(task, "unknown root signature version %u", version);
}

/* Version 1.0 has no flags, and behaves as though all were volatile. */
static root_parameter upgrade_parameter(struct task *task, const old_parameter *old)
{
    root_parameter parameter = {old->parameter_type, .shader_visibility = old->shader_visibility};
    if (is_constants(&parameter)) {
        parameter.u.constants = old->u.constants;
    } else if (!is_table(&parameter)) {
        parameter.u.descriptor = (struct vkd3d_shader_root_descriptor1){
            old->u.descriptor.shader_register, old->u.descriptor.register_space,
            VKD3D_SHADER_ROOT_DESCRIPTOR_FLAG_DATA_VOLATILE};
    } else {
        unsigned int count = old->u.descriptor_table.descriptor_range_count;
        descriptor_range *ranges = task_allocate(task, count, sizeof(*ranges));
        for (unsigned int i = 0; i < count; i++) {
            const old_range *range = &old->u.descriptor_table.descriptor_ranges[i];
            ranges[i] = (descriptor_range){range->range_type,
                                           range->descriptor_count,
                                           range->base_shader_register,
                                           range->register_space,
                                           VKD3D_SHADER_DESCRIPTOR_RANGE_FLAG_DESCRIPTORS_VOLATILE |
                                               VKD3D_SHADER_DESCRIPTOR_RANGE_FLAG_DATA_VOLATILE,
                                           range->descriptor_table_offset};
        }
        parameter.u.descriptor_table = (struct vkd3d_shader_root_descriptor_table1){count, ranges};
    }
    return parameter;
}

root_layout root_signature_import(struct task *task, const versioned_root_signature *source)
{
    check_root_version(task, source->version);
    if (source->version == VKD3D_SHADER_ROOT_SIGNATURE_VERSION_1_1)
        return source->u.v_1_1;
    const struct vkd3d_shader_root_signature_desc *old = &source->u.v_1_0;
    root_parameter *parameters = task_allocate(task, old->parameter_count, sizeof(*parameters));
    for (unsigned int i = 0; i < old->parameter_count; i++)
        parameters[i] = upgrade_parameter(task, &old->parameters[i]);
    return (root_layout){old->parameter_count, parameters, old->static_sampler_count,
                         old->static_samplers, old->flags};
}

/* Hands out an allocation piece by piece. An empty piece is NULL. */
static void *take(char **next, size_t count, size_t item_size)
{
    if (!count)
        return NULL;
    *next += count * item_size;
    return *next - count * item_size;
}

static void *take_copy(char **next, const void *items, size_t count, size_t item_size)
{
    return count ? memcpy(take(next, count, item_size), items, count * item_size) : NULL;
}

static old_parameter downgrade_parameter(const root_parameter *parameter, char **next)
{
    old_parameter old = {parameter->parameter_type,
                         .shader_visibility = parameter->shader_visibility};
    if (is_constants(parameter)) {
        old.u.constants = parameter->u.constants;
    } else if (!is_table(parameter)) {
        old.u.descriptor = (struct vkd3d_shader_root_descriptor){
            parameter->u.descriptor.shader_register, parameter->u.descriptor.register_space};
    } else {
        unsigned int count = parameter->u.descriptor_table.descriptor_range_count;
        old_range *ranges = take(next, count, sizeof(*ranges));
        for (unsigned int i = 0; i < count; i++) {
            const descriptor_range *range = &parameter->u.descriptor_table.descriptor_ranges[i];
            ranges[i] =
                (old_range){range->range_type, range->descriptor_count, range->base_shader_register,
                            range->register_space, range->descriptor_table_offset};
        }
        old.u.descriptor_table = (struct vkd3d_shader_root_descriptor_table){count, ranges};
    }
    return old;
}

static struct vkd3d_shader_root_signature_desc export_old(const root_layout *source, char *next)
{
    old_parameter *parameters = take(&next, source->parameter_count, sizeof(*parameters));
    for (unsigned int i = 0; i < source->parameter_count; i++)
        parameters[i] = downgrade_parameter(&source->parameters[i], &next);
    static_sampler *samplers =
        take_copy(&next, source->static_samplers, source->static_sampler_count, sizeof(*samplers));
    return (struct vkd3d_shader_root_signature_desc){
        source->parameter_count, parameters, source->static_sampler_count, samplers, source->flags};
}

static root_layout export_new(const root_layout *source, char *next)
{
    root_parameter *parameters =
        take_copy(&next, source->parameters, source->parameter_count, sizeof(*parameters));
    for (unsigned int i = 0; i < source->parameter_count; i++) {
        struct vkd3d_shader_root_descriptor_table1 *table = &parameters[i].u.descriptor_table;
        if (is_table(&parameters[i]))
            table->descriptor_ranges =
                take_copy(&next, table->descriptor_ranges, table->descriptor_range_count,
                          sizeof(descriptor_range));
    }
    static_sampler *samplers =
        take_copy(&next, source->static_samplers, source->static_sampler_count, sizeof(*samplers));
    return (root_layout){source->parameter_count, parameters, source->static_sampler_count,
                         samplers, source->flags};
}

/* One allocation holds the parameters, their ranges and the samplers, in that order. Version 1.0's
 * structures are no larger than 1.1's. */
versioned_root_signature root_signature_export(struct task *task, const root_layout *source,
                                               enum vkd3d_shader_root_signature_version version)
{
    size_t size = source->parameter_count * sizeof(root_parameter) +
                  source->static_sampler_count * sizeof(static_sampler);
    for (unsigned int i = 0; i < source->parameter_count; i++) {
        if (is_table(&source->parameters[i]))
            size += source->parameters[i].u.descriptor_table.descriptor_range_count *
                    sizeof(descriptor_range);
    }
    versioned_root_signature result = {version};
    if (version == VKD3D_SHADER_ROOT_SIGNATURE_VERSION_1_0)
        result.u.v_1_0 = export_old(source, allocate_result(task, size));
    else
        result.u.v_1_1 = export_new(source, allocate_result(task, size));
    return result;
}

void vkd3d_shader_free_root_signature(versioned_root_signature *root_signature)
{
    /* The two versions have their pointers in the same places. */
    const void *parameters = root_signature->u.v_1_1.parameters;
    if (root_signature->version == VKD3D_SHADER_ROOT_SIGNATURE_VERSION_1_0 ||
        root_signature->version == VKD3D_SHADER_ROOT_SIGNATURE_VERSION_1_1)
        free(writable(parameters ? parameters : root_signature->u.v_1_1.static_samplers));
    *root_signature = (versioned_root_signature){0};
}

struct conversion {
    const versioned_root_signature *source;
    versioned_root_signature *result;
    enum vkd3d_shader_root_signature_version version;
};

static void convert(struct task *task, void *argument)
{
    const struct conversion *conversion = argument;
    check_root_version(task, conversion->version);
    if (conversion->version == conversion->source->version)
        refuse_argument(task, "the root signature already has that version");
    root_layout imported = root_signature_import(task, conversion->source);
    *conversion->result = root_signature_export(task, &imported, conversion->version);
}

int vkd3d_shader_convert_root_signature(versioned_root_signature *dst,
                                        enum vkd3d_shader_root_signature_version version,
                                        const versioned_root_signature *src)
{
    return call_run(NULL, NULL, convert, &(struct conversion){src, dst, version});
}
