/* Gives each stage what its reflection lists: constants, uniforms and textures. */
#include "device.h"

static HRESULT take_snapshot(struct texture *texture)
{
    struct image *image = &texture->image;
    if (!texture->snapshot && (texture->snapshot = calloc(1, sizeof(*image)))) {
        *texture->snapshot = *image;
        texture->snapshot->handle = NULL;
        texture->snapshot->copy = NULL;
    }
    if (!texture->snapshot || !image_realize(texture->snapshot))
        return E_OUTOFMEMORY;
    for (uint32_t face = 0; face < image->faces; face++) {
        for (struct level level = {image, face}; level.index < image->stored_levels;
             level.index++) {
            D3DBOX whole = level_box(level);
            level_copy((struct level){texture->snapshot, face, level.index}, (VkOffset3D){0}, level,
                       &whole);
        }
    }
    return D3D_OK;
}

static bool is_written(const struct renderer *renderer, const struct image *image)
{
    bool found = renderer->targets.depth.image == image && renderer->dynamic.depth.writes;
    for (int i = 0; i < MAX_COLOR_TARGETS; i++)
        found |= renderer->targets.colors[i].image == image;
    return found;
}

HRESULT prepare_textures(struct device *device)
{
    struct renderer *renderer = &device->renderer;
    uint32_t slots = renderer->stages[DXSPV_STAGE_PIXEL].program->samplers |
                     renderer->stages[DXSPV_STAGE_VERTEX].program->samplers << PIXEL_SAMPLERS;
    uint32_t snapshots = 0;
    VkBool32 samples_depth = VK_FALSE;
    while (slots) {
        uint32_t slot = take_lowest_bit(&slots);
        struct texture *texture = sampled_texture(&device->state, slot);
        if (!texture)
            continue;
        HRESULT status = texture->image.palette ? apply_palette(device, &texture->image) : D3D_OK;
        if (SUCCEEDED(status))
            status = image_prepare(&texture->image);
        /* Direct3D lets a draw read what it writes, and Vulkan does not. */
        if (SUCCEEDED(status) && is_written(renderer, &texture->image)) {
            status = take_snapshot(texture);
            snapshots |= 1U << slot;
        } else if (renderer->targets.depth.image == &texture->image) {
            samples_depth = VK_TRUE;
        }
        if (FAILED(status))
            return status;
    }
    device->dirty |= (snapshots ^ renderer->snapshots) * DIRTY_SAMPLER;
    renderer->snapshots = snapshots;
    if (samples_depth != renderer->pass.samples_depth)
        device->dirty |= DIRTY_TARGETS;
    renderer->pass.samples_depth = samples_depth;
    return D3D_OK;
}

static void pack(struct device *device, dxspv_stage which, const dxspv_binding *binding,
                 void *buffer)
{
    const struct renderer *renderer = &device->renderer;
    const struct stage *stage = &renderer->stages[which];
    const struct constants *registers = &device->state.constants[which];
    if (stage->is_fixed && binding->kind == DXSPV_BINDING_D3D9_FLOATS) {
        dxspv_fixed_pack(&renderer->fixed, &stage->key, buffer, binding->size);
        return;
    }
    dxspv_d3d9_constants constants = {
        registers->floats[0], registers->integers[0],  registers->booleans,    NULL,
        SOFTWARE_FLOATS,      SOFTWARE_FLOW_REGISTERS, SOFTWARE_FLOW_REGISTERS};
    dxspv_d3d9_vertex_uniforms vertex;
    dxspv_d3d9_pixel_uniforms pixel;
    if (binding->kind == DXSPV_BINDING_D3D9_UNIFORMS) {
        bool is_vertex = which == DXSPV_STAGE_VERTEX;
        dxspv_d3d9_fill_uniforms(&renderer->fixed, is_vertex ? &vertex : NULL,
                                 is_vertex ? NULL : &pixel);
        constants.uniforms = is_vertex ? (void *)&vertex : &pixel;
    }
    dxspv_d3d9_pack(binding, &constants, buffer);
}

static bool upload_constants(struct device *device, dxspv_stage stage, const dxspv_binding *binding)
{
    void *buffer = gpu_fill_buffer(&device->gpu, stage, binding->binding, binding->size);
    if (buffer)
        pack(device, stage, binding, buffer);
    return buffer != NULL;
}

/* The DIRTY_* that outdate a binding. */
static uint32_t sources_of(const struct stage *stage, dxspv_stage which,
                           const dxspv_binding *binding)
{
    if (binding->kind == DXSPV_BINDING_D3D9_SAMPLER)
        return (uint32_t)DIRTY_SAMPLER << (first_sampler_slot(which) + binding->register_index);
    if (binding->kind != DXSPV_BINDING_D3D9_UNIFORMS && !stage->is_fixed)
        return (uint32_t)DIRTY_CONSTANTS << which;
    return which == DXSPV_STAGE_VERTEX ? DIRTY_GEOMETRY : DIRTY_UNIFORMS;
}

static bool bind_stage(struct device *device, dxspv_stage which)
{
    struct stage *stage = &device->renderer.stages[which];
    const struct link *link = device->renderer.link;
    const dxspv_reflection *reflection = link->reflections[which];
    uint32_t dirty = link->modules[which] == stage->module ? device->dirty : DIRTY_ALL;
    stage->module = link->modules[which];
    stage->sources = 0;
    for (uint32_t i = 0; i < reflection->binding_count; i++) {
        const dxspv_binding *binding = reflection->bindings[i];
        uint32_t sources = sources_of(stage, which, binding);
        stage->sources |= sources;
        if ((dirty & sources) && !(binding->kind == DXSPV_BINDING_D3D9_SAMPLER
                                       ? bind_sampler(device, which, binding)
                                       : upload_constants(device, which, binding)))
            return false;
    }
    return true;
}

bool bind_descriptors(struct device *device)
{
    for (dxspv_stage which = 0; which < (dxspv_stage)STAGE_COUNT; which++) {
        uint32_t sources = device->renderer.stages[which].sources | DIRTY_MODULES;
        if ((device->dirty & sources) && !bind_stage(device, which))
            return false;
    }
    return true;
}
