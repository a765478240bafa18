/* Transforms, the material, lights and clip planes. */
#include "device.h"

enum {
    LIGHT_ENABLED = 0x80 /* what GetLightEnable gives for TRUE */
};

static D3DMATRIX *find_transform(struct state *state, DWORD name)
{
    if (name - D3DTS_WORLD < DXSPV_FIXED_WORLDS)
        return &state->worlds[name - D3DTS_WORLD];
    if (name - D3DTS_TEXTURE0 < DXSPV_FIXED_STAGES)
        return &state->texture_matrices[name - D3DTS_TEXTURE0];
    return name == D3DTS_VIEW ? &state->view : name == D3DTS_PROJECTION ? &state->projection : NULL;
}

static HRESULT WINAPI set_transform(struct device *device, D3DTRANSFORMSTATETYPE name,
                                    const D3DMATRIX *matrix)
{
    LOCK(device);
    struct state *state = &device->state;
    DWORD world = (DWORD)name - D3DTS_WORLD;
    if (world < DXSPV_FIXED_WORLDS && world >= state->worlds_set) {
        state->worlds_set = world + 1;
        device->dirty |= DIRTY_STATES;
    }
    /* Fog and clip planes depend on the camera. */
    bool is_camera = name == D3DTS_VIEW || name == D3DTS_PROJECTION;
    return state_set(device, find_transform(state, name), matrix, sizeof(*matrix),
                     is_camera ? DIRTY_STATES : DIRTY_GEOMETRY);
}

static HRESULT WINAPI get_transform(struct device *device, D3DTRANSFORMSTATETYPE name,
                                    D3DMATRIX *matrix)
{
    LOCK(device);
    return copy_out(matrix, find_transform(&device->state, name), sizeof(*matrix));
}

static HRESULT WINAPI multiply_transform(struct device *device, D3DTRANSFORMSTATETYPE name,
                                         const D3DMATRIX *first)
{
    LOCK(device);
    const D3DMATRIX *then = find_transform(&device->state, name);
    if (!first || !then)
        return D3DERR_INVALIDCALL;
    D3DMATRIX product = {0};
    for (int row = 0; row < 4; row++) {
        for (int column = 0; column < 4; column++) {
            for (int i = 0; i < 4; i++)
                product.m[row][column] += first->m[row][i] * then->m[i][column];
        }
    }
    /* No state block records it. */
    struct state_block *recording = device->recording;
    device->recording = NULL;
    HRESULT status = set_transform(device, name, &product);
    device->recording = recording;
    return status;
}

static HRESULT WINAPI set_material(struct device *device, const D3DMATERIAL9 *material)
{
    return state_set(device, &device->state.material, material, sizeof(*material), DIRTY_GEOMETRY);
}

static HRESULT WINAPI get_material(struct device *device, D3DMATERIAL9 *material)
{
    LOCK(device);
    return copy_out(material, &device->state.material, sizeof(*material));
}

static struct light *find_light(struct device *device, DWORD index)
{
    return table_get(&device->state.lights, &index, sizeof(index), sizeof(struct light));
}

/* Setting or enabling a light brings it into being, as a white one that looks along z. */
static struct light *make_light(struct device *device, DWORD index)
{
    struct light *light = find_light(device, index);
    if (light && !light->exists) {
        light->exists = TRUE;
        light->values = (D3DLIGHT9){D3DLIGHT_DIRECTIONAL, {1, 1, 1, 0}, .Direction = {0, 0, 1}};
    }
    return light;
}

static HRESULT WINAPI set_light(struct device *device, DWORD index, const D3DLIGHT9 *values)
{
    LOCK(device);
    if (!values || values->Type < D3DLIGHT_POINT || values->Type > D3DLIGHT_DIRECTIONAL)
        return D3DERR_INVALIDCALL;
    struct light *light = make_light(device, index);
    return light ? state_set(device, &light->values, values, sizeof(*values), DIRTY_SHADING)
                 : E_OUTOFMEMORY;
}

static HRESULT WINAPI enable_light(struct device *device, DWORD index, BOOL enable)
{
    LOCK(device);
    struct light *light = make_light(device, index);
    enable = enable ? LIGHT_ENABLED : FALSE;
    return light ? state_set(device, &light->enabled, &enable, sizeof(enable), DIRTY_SHADING)
                 : E_OUTOFMEMORY;
}

static HRESULT WINAPI get_light(struct device *device, DWORD index, D3DLIGHT9 *values)
{
    LOCK(device);
    const struct light *light = find_light(device, index);
    return copy_out(values, light && light->exists ? &light->values : NULL, sizeof(*values));
}

static HRESULT WINAPI is_light_enabled(struct device *device, DWORD index, BOOL *enabled)
{
    LOCK(device);
    const struct light *light = find_light(device, index);
    return copy_out(enabled, light && light->exists ? &light->enabled : NULL, sizeof(*enabled));
}

/* Direct3D takes any higher index for the last. */
static float *find_clip_plane(struct device *device, DWORD index)
{
    return device->state.clip_planes[smaller(index, MAX_CLIP_PLANES - 1)];
}

static HRESULT WINAPI set_clip_plane(struct device *device, DWORD index, const float *plane)
{
    return state_set(device, find_clip_plane(device, index), plane, sizeof(float[4]), DIRTY_STATES);
}

static HRESULT WINAPI get_clip_plane(struct device *device, DWORD index, float *plane)
{
    LOCK(device);
    return copy_out(plane, find_clip_plane(device, index), sizeof(float[4]));
}

void install_geometry_methods(void)
{
    INSTALL(SetTransform, set_transform);
    INSTALL(GetTransform, get_transform);
    INSTALL(MultiplyTransform, multiply_transform);
    INSTALL(SetMaterial, set_material);
    INSTALL(GetMaterial, get_material);
    INSTALL(SetLight, set_light);
    INSTALL(GetLight, get_light);
    INSTALL(LightEnable, enable_light);
    INSTALL(GetLightEnable, is_light_enabled);
    INSTALL(SetClipPlane, set_clip_plane);
    INSTALL(GetClipPlane, get_clip_plane);
}
