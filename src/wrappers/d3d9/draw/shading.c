/* Chooses a draw's two modules, and feeds the vertex shader from the declaration. */
#include "device.h"

/* Limits are rounded up to these, so that a growing count makes few new shaders. */
enum {
    WORLD_STEP = 16,
    FLOAT_STEP = 256
};

static void gather_lights(struct device *device)
{
    struct renderer *renderer = &device->renderer;
    const struct table *lights = &device->state.lights;
    uint32_t count = 0;
    for (size_t i = 0; i < lights->capacity && count < DXSPV_FIXED_LIGHTS; i++) {
        const struct light *light = lights->entries[i];
        if (light && light->enabled)
            memcpy(&renderer->lights[count++], &light->values, sizeof(dxspv_d3d9_light));
    }
    renderer->fixed.lights = renderer->lights;
    renderer->fixed.light_count = count;
}

static void view_device(struct device *device)
{
    struct renderer *renderer = &device->renderer;
    const struct state *state = &device->state;
    renderer->fixed = (dxspv_fixed_device){
        .size = sizeof(dxspv_fixed_device),
        .points = renderer->pipeline.vertices.topology == VK_PRIMITIVE_TOPOLOGY_POINT_LIST,
        .element_count = state->declaration->count,
        .world_count = (uint32_t)round_up(larger(state->worlds_set, 1), WORLD_STEP),
        .render_states = state->render,
        .stage_states = state->stages[0],
        .elements = (const dxspv_d3d9_vertex_element *)state->declaration->elements,
        .view = state->view.m[0],
        .projection = state->projection.m[0],
        .texture_matrices = state->texture_matrices[0].m[0],
        .worlds = state->worlds[0].m[0],
        .material = (const dxspv_d3d9_material *)&state->material,
        .clip_planes = state->clip_planes[0],
        .viewport = (const dxspv_d3d9_viewport *)&state->viewport,
    };
    for (uint32_t i = 0; i < DXSPV_FIXED_STAGES; i++)
        renderer->fixed.textures |= (uint32_t)(renderer->sampler_words[i] != DXSPV_SAMPLER_UNBOUND)
                                    << i;
    gather_lights(device);
}

static bool choose_program(struct device *device, dxspv_stage which, const struct shader *shader)
{
    struct stage *stage = &device->renderer.stages[which];
    if (shader) {
        stage->program = shader->program;
    } else {
        dxspv_fixed_key key;
        dxspv_fixed_make_key(&device->renderer.fixed, which, &key);
        if (!stage->is_fixed || !stage->program || !same_bytes(&key, &stage->key, sizeof(key)))
            stage->program = program_for_key(device, &key);
        stage->key = key;
    }
    stage->is_fixed = !shader;
    return stage->program != NULL;
}

static HRESULT choose_programs(struct device *device)
{
    struct shader *vertex = device->state.shaders[DXSPV_STAGE_VERTEX];
    const struct shader *pixel = device->state.shaders[DXSPV_STAGE_PIXEL];
    if (device->state.declaration->pretransformed)
        vertex = NULL;
    /* Direct3D refuses such a shader once, and from then on draws without it. */
    if (vertex && vertex->needs_software && !device->software_vertices) {
        if (!vertex->was_refused) {
            vertex->was_refused = true;
            return D3DERR_INVALIDCALL;
        }
        vertex = NULL;
    }
    view_device(device);
    device->renderer.fixed.vertex_shader = vertex ? vertex->program->shader : NULL;
    device->renderer.fixed.pixel_shader = pixel ? pixel->program->shader : NULL;
    return choose_program(device, DXSPV_STAGE_VERTEX, vertex) &&
                   choose_program(device, DXSPV_STAGE_PIXEL, pixel)
               ? D3D_OK
               : E_OUTOFMEMORY;
}

static uint32_t alpha_precision(const struct image *target)
{
    switch (target ? target->desc.format : D3DFMT_UNKNOWN) {
    case D3DFMT_A2R10G10B10:
    case D3DFMT_A2B10G10R10: return DXSPV_ALPHA_10_BIT;
    case D3DFMT_R16F:
    case D3DFMT_G16R16F:
    case D3DFMT_A16B16G16R16F: return DXSPV_ALPHA_15_BIT;
    case D3DFMT_R32F:
    case D3DFMT_G32R32F:
    case D3DFMT_A32B32G32R32F: return DXSPV_ALPHA_UNROUNDED;
    default: return DXSPV_ALPHA_8_BIT;
    }
}

static void keep_samplers(uint32_t *to, const uint32_t *from, uint32_t used)
{
    for (uint32_t i = 0; used >> i; i++)
        to[i] = used >> i & 1 ? from[i] : 0;
}

static struct variant_key choose_pixel_variant(struct device *device, const dxspv_d3d9_state *state)
{
    const struct targets *targets = &device->renderer.targets;
    struct program *program = device->renderer.stages[DXSPV_STAGE_PIXEL].program;
    struct variant_key key = {{.fog = state->fog,
                               .fog_uses_w = state->fog_uses_w,
                               .point_sprites = state->point_sprites,
                               .flat_shading = state->flat_shading}};
    keep_samplers(key.state.pixel_samplers, state->pixel_samplers, program->samplers);
    if (state->alpha_test && !covers_by_alpha(device)) {
        key.state.alpha_test = state->alpha_test;
        key.state.alpha_precision = alpha_precision(targets->colors[0].image);
    }
    for (uint32_t i = 0; i < MAX_COLOR_TARGETS; i++)
        key.wanted_outputs |= (uint32_t)(targets->colors[i].image != NULL) << i;
    key.wanted_outputs &= program->reflection->output_locations;
    return key;
}

static bool can_fetch(const struct device *device, const D3DVERTEXELEMENT9 *element)
{
    const VkPhysicalDeviceLimits *limits = &device->gpu.adapter->properties.limits;
    if (!(device->renderer.vertex_types >> element->Type & 1) ||
        element->Offset > limits->maxVertexInputAttributeOffset) {
        LOG_MISSING("A vertex element's type or offset, on this device,");
        return false;
    }
    return device->renderer.fed_streams >> element->Stream & 1;
}

/* Gives the locations that no stream feeds. */
static uint32_t choose_attributes(struct device *device, const struct program *program)
{
    struct renderer *renderer = &device->renderer;
    uint32_t missing = 0;
    memset(renderer->pipeline.vertices.attributes, 0,
           sizeof(renderer->pipeline.vertices.attributes));
    for (uint32_t left = program->input_locations; left;) {
        uint32_t location = take_lowest_bit(&left);
        struct semantic input = program->inputs[location];
        const D3DVERTEXELEMENT9 *element =
            declaration_find(device->state.declaration, input.usage, input.index);
        if (element && can_fetch(device, element)) {
            renderer->pipeline.vertices.attributes[location] = (struct attribute){
                (uint8_t)element_format(element), (uint8_t)element->Stream, element->Offset};
        } else {
            missing |= 1U << location;
        }
    }
    return missing;
}

static struct variant_key choose_vertex_variant(struct device *device,
                                                const dxspv_d3d9_state *state)
{
    struct renderer *renderer = &device->renderer;
    const struct stage *stage = &renderer->stages[DXSPV_STAGE_VERTEX];
    bool fills_with_points = device->state.render[D3DRS_FILLMODE] == D3DFILL_POINT;
    struct variant_key key = {{.fog = state->fog == DXSPV_FOG_VERTEX ? state->fog : 0,
                               .clip_planes = state->clip_planes,
                               .points = state->points || fills_with_points},
                              choose_attributes(device, stage->program)};
    key.captures = renderer->pipeline.raster.only_captures;
    keep_samplers(key.state.vertex_samplers, renderer->sampler_words + PIXEL_SAMPLERS,
                  stage->program->samplers);
    if (device->software_vertices && !stage->is_fixed)
        key.float_count = (uint32_t)round_up(larger(device->state.floats_set, 1), FLOAT_STEP);
    return key;
}

static void drop_unread_attributes(struct renderer *renderer)
{
    struct attribute *attributes = renderer->pipeline.vertices.attributes;
    uint32_t read = renderer->link->reflections[DXSPV_STAGE_VERTEX]->input_locations;
    renderer->used_streams = 0;
    for (uint32_t left = renderer->stages[DXSPV_STAGE_VERTEX].program->input_locations; left;) {
        uint32_t location = take_lowest_bit(&left);
        if (read >> location & 1)
            renderer->used_streams |= 1U << attributes[location].stream;
        else
            attributes[location] = (struct attribute){0};
    }
}

HRESULT choose_shaders(struct device *device)
{
    struct renderer *renderer = &device->renderer;
    HRESULT status = choose_programs(device);
    if (FAILED(status))
        return status;
    dxspv_d3d9_state state = {0};
    memcpy(state.pixel_samplers, renderer->sampler_words, sizeof(state.pixel_samplers));
    dxspv_d3d9_fill_state(&renderer->fixed, &state);

    const struct variant_key keys[STAGE_COUNT] = {choose_vertex_variant(device, &state),
                                                  choose_pixel_variant(device, &state)};
    renderer->link = link_programs(device, renderer->stages[DXSPV_STAGE_VERTEX].program,
                                   renderer->stages[DXSPV_STAGE_PIXEL].program, keys);
    if (!renderer->link)
        return D3DERR_INVALIDCALL;
    drop_unread_attributes(renderer);
    renderer->pipeline.raster.wrapping = choose_wrapping(device, state.clip_planes);
    return D3D_OK;
}
