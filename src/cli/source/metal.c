/* Metal's slots follow the registers. docs/source.md has the table. */
#include "cli/source/source.h"

#define MOST_SLOTS 128
#define FIRST_READ_BUFFER 14
#define FIRST_WRITTEN_BUFFER 22
#define FIRST_WRITTEN_TEXTURE 64
/* SPIRV-Cross keeps the buffers from here on for tessellation. */
#define FIRST_TESSELLATION_BUFFER 20

struct tables {
    uint32_t sizes[METAL_TABLE_COUNT];
    bool is_taken[METAL_TABLE_COUNT][MOST_SLOTS];
};

static bool uses_table(const dxspv_binding *binding, enum metal_table table)
{
    switch (binding->descriptor) {
    case DXSPV_DESCRIPTOR_SAMPLER: return table == METAL_SAMPLERS;
    case DXSPV_DESCRIPTOR_COMBINED_IMAGE_SAMPLER: return table != METAL_BUFFERS;
    case DXSPV_DESCRIPTOR_UNIFORM_BUFFER:
    case DXSPV_DESCRIPTOR_STORAGE_BUFFER:
    case DXSPV_DESCRIPTOR_PUSH_CONSTANTS: return table == METAL_BUFFERS;
    /* Metal 2.3 has atomics only on buffers, so there the texture's memory is bound twice. */
    default:
        return table == METAL_TEXTURES ||
               (table == METAL_BUFFERS && binding->access & DXSPV_ACCESS_ATOMIC);
    }
}

static bool is_bound_by_rule(const dxspv_options *options, const dxspv_binding *binding)
{
    for (uint32_t i = 0; i < options->binding_rule_count; i++) {
        const dxspv_binding_rule *rule = &options->binding_rules[i];
        if (rule->kind == binding->kind && rule->space == binding->space &&
            binding->register_index >= rule->first_register &&
            binding->register_index - rule->first_register < max_u32(rule->register_count, 1))
            return true;
    }
    return false;
}

/* DXSPV_NONE if its register has none. */
static uint32_t own_slot(const dxspv_options *options, const dxspv_binding *binding,
                         enum metal_table table)
{
    uint32_t number = min_u32(binding->register_index, MOST_SLOTS);
    if (binding->descriptor == DXSPV_DESCRIPTOR_PUSH_CONSTANTS)
        return DXSPV_NONE;
    if (is_bound_by_rule(options, binding))
        return binding->binding;
    if (binding->space != 0)
        return DXSPV_NONE;
    if (table == METAL_SAMPLERS && binding->sampler_index != DXSPV_NONE)
        return binding->sampler_index;
    switch (binding->kind) {
    case DXSPV_BINDING_D3D9_FLOATS:
    case DXSPV_BINDING_D3D9_INTEGERS:
    case DXSPV_BINDING_D3D9_BOOLEANS:
    case DXSPV_BINDING_D3D9_UNIFORMS: return binding->kind - DXSPV_BINDING_D3D9_FLOATS;
    case DXSPV_BINDING_CONSTANT_BUFFER: return number < FIRST_READ_BUFFER ? number : DXSPV_NONE;
    case DXSPV_BINDING_BUFFER:
        if (table == METAL_TEXTURES)
            return number;
        return FIRST_READ_BUFFER + number < FIRST_WRITTEN_BUFFER ? FIRST_READ_BUFFER + number
                                                                 : DXSPV_NONE;
    case DXSPV_BINDING_UAV_TEXTURE:
    case DXSPV_BINDING_UAV_BUFFER:
        return number + (table == METAL_BUFFERS ? FIRST_WRITTEN_BUFFER : FIRST_WRITTEN_TEXTURE);
    case DXSPV_BINDING_UAV_COUNTER:
    case DXSPV_BINDING_CLASS_INSTANCES: return DXSPV_NONE;
    default: return number;
    }
}

/* An array takes a run of slots. */
static void try_slot(struct tables *tables, struct resource *resource, enum metal_table table,
                     uint32_t slot)
{
    uint32_t count = resource->binding->count;
    if (resource->slots[table] != DXSPV_NONE || (uint64_t)slot + count > tables->sizes[table] ||
        memchr(&tables->is_taken[table][slot], true, count))
        return;
    memset(&tables->is_taken[table][slot], true, count);
    resource->slots[table] = slot;
}

static bool fill_table(struct source_module *module, struct tables *tables, enum metal_table table)
{
    static const char *const errors[] = {"Metal has too few slots for its buffers",
                                         "Metal has too few slots for its textures",
                                         "Metal has too few slots for its samplers"};
    for (size_t i = 0; i < module->resource_count; i++) {
        struct resource *resource = &module->resources[i];
        if (uses_table(resource->binding, table))
            try_slot(tables, resource, table,
                     own_slot(&module->settings->options, resource->binding, table));
    }
    for (size_t i = 0; i < module->resource_count; i++) {
        struct resource *resource = &module->resources[i];
        if (!uses_table(resource->binding, table))
            continue;
        for (uint32_t slot = 0; slot < tables->sizes[table]; slot++)
            try_slot(tables, resource, table, slot);
        if (resource->slots[table] == DXSPV_NONE) {
            module->error = errors[table];
            return false;
        }
    }
    return true;
}

/* SPIRV-Cross goes by set and binding, which variables may share, so each gets a new pair. */
static void pass_slots_on(const struct source_module *module, uint32_t index)
{
    const struct resource *resource = &module->resources[index];
    spvc_msl_resource_binding slots = {
        .stage = spvc_compiler_get_execution_model(module->compiler),
        .desc_set = SPVC_MSL_PUSH_CONSTANT_DESC_SET,
        .binding = SPVC_MSL_PUSH_CONSTANT_BINDING,
        .msl_buffer = resource->slots[METAL_BUFFERS],
        .msl_texture = resource->slots[METAL_TEXTURES],
        .msl_sampler = resource->slots[METAL_SAMPLERS],
    };
    if (resource->binding->descriptor != DXSPV_DESCRIPTOR_PUSH_CONSTANTS) {
        slots.desc_set = 0;
        slots.binding = index;
        spvc_compiler_set_decoration(module->compiler, resource->id, SpvDecorationDescriptorSet, 0);
        spvc_compiler_set_decoration(module->compiler, resource->id, SpvDecorationBinding, index);
    }
    spvc_compiler_msl_add_resource_binding(module->compiler, &slots);
}

bool metal_assign_slots(struct source_module *module)
{
    dxspv_stage stage = module->reflection->stage;
    bool tessellates = stage == DXSPV_STAGE_HULL || stage == DXSPV_STAGE_DOMAIN;
    struct tables tables = {
        {tessellates ? FIRST_TESSELLATION_BUFFER : METAL_SIZES_BUFFER, MOST_SLOTS, 16}};
    for (enum metal_table table = METAL_BUFFERS; table < METAL_TABLE_COUNT; table++) {
        if (!fill_table(module, &tables, table))
            return false;
    }
    for (uint32_t i = 0; i < module->resource_count; i++)
        pass_slots_on(module, i);
    return true;
}
