/* Reduces the vertex pipeline's state to what has an effect. */
#include "translate/fixed/device.h"

struct maker {
    const dxspv_fixed_device *device;
    const dxspv_reflection *pixel; /* NULL for fixed function */
    struct vertex_key *key;
    bool needs_normal, needs_viewer;
};

static bool is_on(const struct maker *maker, enum render_state name)
{
    return render_state(maker->device, name);
}

/* Makes the element an input. NULL if there is none, or no room. */
static const dxspv_d3d9_vertex_element *take(struct maker *maker, enum sm1_usage usage,
                                             uint32_t index)
{
    struct vertex_key *key = maker->key;
    const dxspv_d3d9_vertex_element *element = fixed_find_element(maker->device, usage, index);
    if (!element || index > 15 || fixed_has_input(key, usage, index))
        return index > 15 ? NULL : element;
    if (key->input_count == FIXED_MAX_INPUTS)
        return NULL;
    key->inputs[key->input_count++] = (struct semantic){(uint8_t)usage, (uint8_t)index};
    return element;
}

static uint8_t element_width(const dxspv_d3d9_vertex_element *element)
{
    static const uint8_t widths[DECLTYPE_UNUSED] = {1, 2, 3, 4, 4, 4, 2, 4, 4,
                                                    2, 4, 2, 4, 3, 3, 2, 4};
    return element ? widths[element->type] : 0;
}

static void choose_blending(struct maker *maker)
{
    struct vertex_key *key = maker->key;
    uint32_t mode = render_state(maker->device, RS_VERTEXBLEND);
    if (mode == VBF_TWEENING)
        take(maker, SM1_USAGE_POSITION, 1);
    if (!mode || (mode > VBF_3WEIGHTS && mode != VBF_0WEIGHTS))
        return;

    if (mode != VBF_0WEIGHTS && take(maker, SM1_USAGE_BLENDWEIGHT, 0))
        key->weight_count = (uint8_t)mode;
    const dxspv_d3d9_vertex_element *indices =
        is_on(maker, RS_INDEXEDVERTEXBLENDENABLE) ? take(maker, SM1_USAGE_BLENDINDICES, 0) : NULL;
    if (indices) {
        uint32_t count = min_u32(maker->device->world_count, DXSPV_FIXED_WORLDS);
        key->last_world = (uint8_t)(max_u32(count, 1) - 1);
        key->color_indices = indices->type == DECLTYPE_D3DCOLOR;
    }
}

static void choose_lighting(struct maker *maker)
{
    const dxspv_fixed_device *device = maker->device;
    struct vertex_key *key = maker->key;
    key->flags |= VERTEX_LIT | (is_on(maker, RS_SPECULARENABLE) ? VERTEX_HIGHLIGHTS : 0);
    for (uint32_t i = 0; i < min_u32(device->light_count, DXSPV_FIXED_LIGHTS); i++) {
        if (device->lights[i].type - LIGHT_POINT < LIGHT_TYPES)
            key->light_counts[device->lights[i].type - LIGHT_POINT]++;
    }
    maker->needs_normal = fixed_light_count(key);
    maker->needs_viewer = maker->needs_normal && key->flags & VERTEX_HIGHLIGHTS;

    for (uint32_t i = 0; i < MATERIAL_COLORS && is_on(maker, RS_COLORVERTEX); i++) {
        uint32_t source = render_state(device, RS_DIFFUSEMATERIALSOURCE + i);
        bool counts = i != MATERIAL_SPECULAR || key->flags & VERTEX_HIGHLIGHTS;
        if (counts && (source == MCS_COLOR1 || source == MCS_COLOR2) &&
            take(maker, SM1_USAGE_COLOR, source - MCS_COLOR1))
            key->material_sources[i] = (uint8_t)source;
    }
}

static void choose_fog(struct maker *maker)
{
    struct vertex_key *key = maker->key;
    if (fixed_pixel_fog(maker->device) != DXSPV_FOG_VERTEX)
        return;
    uint32_t mode = render_state(maker->device, RS_FOGVERTEXMODE);
    if (mode && mode <= DXSPV_FOG_LINEAR && !(key->flags & VERTEX_PRETRANSFORMED)) {
        key->fog = (uint8_t)mode;
        key->flags |= is_on(maker, RS_RANGEFOGENABLE) ? VERTEX_RANGE_FOG : 0;
    } else {
        key->fog = DXSPV_FOG_VERTEX;
        if (!take(maker, SM1_USAGE_FOG, 0))
            take(maker, SM1_USAGE_COLOR, 1);
    }
}

static void choose_coordinates(struct maker *maker, uint32_t stage)
{
    bool pretransformed = maker->key->flags & VERTEX_PRETRANSFORMED;
    uint32_t index = stage_state(maker->device, stage, TSS_TEXCOORDINDEX);
    uint32_t source = pretransformed || index >> 16 > TCI_SPHEREMAP ? TCI_PASSTHRU : index >> 16;
    struct coordinates_key key = {(uint8_t)source, .width = source == TCI_SPHEREMAP ? 2 : 3};
    if (source == TCI_PASSTHRU) {
        key.width = element_width(take(maker, SM1_USAGE_TEXCOORD, index & 0xffff));
        key.set = key.width ? (uint8_t)index : 0;
    } else if (source != TCI_CAMERASPACEPOSITION) {
        maker->needs_normal = true;
        maker->needs_viewer |= source != TCI_CAMERASPACENORMAL;
    }

    /* Drivers take a count of 1, or one above 4, as none. */
    uint32_t flags = stage_state(maker->device, stage, TSS_TEXTURETRANSFORMFLAGS);
    uint32_t count = flags & ~(uint32_t)TTFF_PROJECTED;
    if (key.width && !pretransformed) {
        key.transformed = count >= 2 && count <= 4 ? (uint8_t)count : 0;
        if (flags & TTFF_PROJECTED)
            key.divisor = key.transformed ? key.transformed : key.width;
    }
    maker->key->coordinates[stage] = key;
}

/* SM1_USAGE_COUNT for what is no varying. */
static enum sm1_usage usage_of(const dxspv_element *input)
{
    uint32_t usage = 0;
    while (usage < SM1_USAGE_COUNT && strcmp(input->semantic, sm1_usage_name(usage)) != 0)
        usage++;
    return usage;
}

static uint32_t stages_with_coordinates(const struct maker *maker)
{
    uint32_t stages = 0;
    if (maker->pixel) {
        for (uint32_t i = 0; i < maker->pixel->input_count; i++) {
            const dxspv_element *input = maker->pixel->inputs[i];
            if (input->semantic_index < DXSPV_FIXED_STAGES && !strcmp(input->semantic, "TEXCOORD"))
                stages |= 1U << input->semantic_index;
        }
        return stages;
    }
    struct pixel_key pixel = {0};
    fixed_make_pixel_key(maker->device, &pixel);
    for (uint32_t i = 0; i < pixel.stage_count; i++)
        stages |= (uint32_t)pixel.stages[i].textured << i;
    return stages;
}

static void pass_inputs(struct maker *maker)
{
    maker->key->flags |= VERTEX_PASSES_INPUTS;
    for (uint32_t i = 0; i < maker->pixel->input_count; i++) {
        const dxspv_element *input = maker->pixel->inputs[i];
        if (usage_of(input) < SM1_USAGE_COUNT)
            take(maker, usage_of(input), input->semantic_index);
    }
}

static void choose_normal(struct maker *maker)
{
    struct vertex_key *key = maker->key;
    if (maker->needs_viewer && is_on(maker, RS_LOCALVIEWER))
        key->flags |= VERTEX_LOCAL_VIEWER;
    if (!maker->needs_normal || !take(maker, SM1_USAGE_NORMAL, 0))
        return;
    if (is_on(maker, RS_NORMALIZENORMALS))
        key->flags |= VERTEX_UNIT_NORMALS;
    if (fixed_has_input(key, SM1_USAGE_POSITION, 1))
        take(maker, SM1_USAGE_NORMAL, 1);
}

void fixed_make_vertex_key(const dxspv_fixed_device *device, struct vertex_key *key)
{
    struct maker maker = {device, dxspv_shader_reflection(device->pixel_shader), key};
    bool pretransformed = take(&maker, SM1_USAGE_POSITIONT, 0);
    if (pretransformed) {
        key->flags |= VERTEX_PRETRANSFORMED;
    } else {
        take(&maker, SM1_USAGE_POSITION, 0);
        choose_blending(&maker);
    }
    if (device->points) {
        take(&maker, SM1_USAGE_PSIZE, 0);
        if (!pretransformed && is_on(&maker, RS_POINTSCALEENABLE))
            key->flags |= VERTEX_SCALED_POINTS;
    }
    if (pretransformed && maker.pixel && maker.pixel->major >= 3) {
        pass_inputs(&maker);
        return;
    }

    if (!pretransformed && is_on(&maker, RS_LIGHTING))
        choose_lighting(&maker);
    else
        take(&maker, SM1_USAGE_COLOR, 0);
    if (!(key->flags & VERTEX_HIGHLIGHTS))
        take(&maker, SM1_USAGE_COLOR, 1);
    choose_fog(&maker);
    for (uint32_t stages = stages_with_coordinates(&maker); stages; stages &= stages - 1)
        choose_coordinates(&maker, lowest_bit(stages));
    choose_normal(&maker);
}
