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
    renderer->pass.samples_depth = VK_FALSE;
    for (; slots; slots &= slots - 1) {
        uint32_t slot = (uint32_t)__builtin_ctz(slots);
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
            renderer->pass.samples_depth = VK_TRUE;
        }
        if (FAILED(status))
            return status;
    }
    if (snapshots != renderer->snapshots)
        device->dirty |= DIRTY_TEXTURES;
    renderer->snapshots = snapshots;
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
    struct slice slice;
    if (!gpu_upload(&device->gpu, MEMORY_STREAM, binding->size, &slice))
        return false;
    pack(device, stage, binding, slice.data);
    gpu_set_buffer(&device->gpu, stage, binding->binding, range_of(&slice));
    return true;
}

/* The DIRTY_* that outdate a binding. */
static uint32_t sources_of(const struct stage *stage, dxspv_stage which, dxspv_binding_kind kind)
{
    if (kind == DXSPV_BINDING_D3D9_SAMPLER)
        return DIRTY_TEXTURES;
    if (kind != DXSPV_BINDING_D3D9_UNIFORMS && !stage->is_fixed)
        return (uint32_t)DIRTY_CONSTANTS << which;
    return which == DXSPV_STAGE_VERTEX ? DIRTY_GEOMETRY : DIRTY_UNIFORMS;
}

bool bind_descriptors(struct device *device, dxspv_stage which)
{
    struct stage *stage = &device->renderer.stages[which];
    const dxspv_vulkan_module *module = device->renderer.link->modules[which];
    uint32_t dirty = module == stage->module ? device->dirty : DIRTY_ALL;
    if (module != stage->module)
        stage->reflection = reflection_of(module);
    stage->module = module;
    for (uint32_t i = 0; dirty && i < stage->reflection->binding_count; i++) {
        const dxspv_binding *binding = stage->reflection->bindings[i];
        if (!(dirty & sources_of(stage, which, binding->kind)))
            continue;
        if (!(binding->kind == DXSPV_BINDING_D3D9_SAMPLER
                  ? bind_sampler(device, which, binding)
                  : upload_constants(device, which, binding)))
            return false;
    }
    return true;
}
