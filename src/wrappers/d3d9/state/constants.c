/* The shaders' c#, i# and b#. */
#include "device.h"

static bool may_use_software(const struct device *device, dxspv_stage stage)
{
    const DWORD flags = D3DCREATE_SOFTWARE_VERTEXPROCESSING | D3DCREATE_MIXED_VERTEXPROCESSING;
    return stage == DXSPV_STAGE_VERTEX && (device->creation.BehaviorFlags & flags);
}

uint32_t float_limit(const struct device *device, dxspv_stage stage)
{
    if (stage == DXSPV_STAGE_PIXEL)
        return PIXEL_FLOATS;
    return may_use_software(device, stage) ? SOFTWARE_FLOATS : HARDWARE_FLOATS;
}

uint32_t flow_register_limit(const struct device *device, dxspv_stage stage)
{
    return may_use_software(device, stage) ? SOFTWARE_FLOW_REGISTERS : HARDWARE_FLOW_REGISTERS;
}

struct range {
    dxspv_stage stage;
    dxspv_binding_kind kind;
    UINT first, count;
};

static size_t size_of(struct range range)
{
    return (size_t)range.count * (range.kind == DXSPV_BINDING_D3D9_BOOLEANS ? 4 : 16);
}

static void *find_registers(struct device *device, struct range range)
{
    struct constants *constants = &device->state.constants[range.stage];
    uint32_t limit = range.kind == DXSPV_BINDING_D3D9_FLOATS
                         ? float_limit(device, range.stage)
                         : flow_register_limit(device, range.stage);
    if (range.first >= limit || range.count > limit - range.first)
        return NULL;
    switch (range.kind) {
    case DXSPV_BINDING_D3D9_FLOATS: return constants->floats[range.first];
    case DXSPV_BINDING_D3D9_INTEGERS: return constants->integers[range.first];
    default: return &constants->booleans[range.first];
    }
}

static HRESULT set(struct device *device, struct range range, const void *values)
{
    LOCK(device);
    void *registers = find_registers(device, range);
    uint32_t end = range.first + range.count;
    if (registers && range.stage == DXSPV_STAGE_VERTEX && end > device->state.floats_set) {
        device->state.floats_set = end;
        device->dirty |= DIRTY_STATES;
    }
    return state_set(device, registers, values, size_of(range),
                     (uint32_t)DIRTY_CONSTANTS << range.stage);
}

static HRESULT get(struct device *device, struct range range, void *values)
{
    LOCK(device);
    return copy_out(values, find_registers(device, range), size_of(range));
}

#define DEFINE_METHODS(name, stage, kind)                                                         \
    static HRESULT WINAPI set_##name(struct device *device, UINT first, const void *values,       \
                                     UINT count)                                                  \
    {                                                                                             \
        return set(device, (struct range){stage, kind, first, count}, values);                    \
    }                                                                                             \
    static HRESULT WINAPI get_##name(struct device *device, UINT first, void *values, UINT count) \
    {                                                                                             \
        return get(device, (struct range){stage, kind, first, count}, values);                    \
    }

DEFINE_METHODS(vertex_floats, DXSPV_STAGE_VERTEX, DXSPV_BINDING_D3D9_FLOATS)
DEFINE_METHODS(vertex_integers, DXSPV_STAGE_VERTEX, DXSPV_BINDING_D3D9_INTEGERS)
DEFINE_METHODS(vertex_booleans, DXSPV_STAGE_VERTEX, DXSPV_BINDING_D3D9_BOOLEANS)
DEFINE_METHODS(pixel_floats, DXSPV_STAGE_PIXEL, DXSPV_BINDING_D3D9_FLOATS)
DEFINE_METHODS(pixel_integers, DXSPV_STAGE_PIXEL, DXSPV_BINDING_D3D9_INTEGERS)
DEFINE_METHODS(pixel_booleans, DXSPV_STAGE_PIXEL, DXSPV_BINDING_D3D9_BOOLEANS)

void install_constant_methods(void)
{
    INSTALL(SetVertexShaderConstantF, set_vertex_floats);
    INSTALL(GetVertexShaderConstantF, get_vertex_floats);
    INSTALL(SetVertexShaderConstantI, set_vertex_integers);
    INSTALL(GetVertexShaderConstantI, get_vertex_integers);
    INSTALL(SetVertexShaderConstantB, set_vertex_booleans);
    INSTALL(GetVertexShaderConstantB, get_vertex_booleans);
    INSTALL(SetPixelShaderConstantF, set_pixel_floats);
    INSTALL(GetPixelShaderConstantF, get_pixel_floats);
    INSTALL(SetPixelShaderConstantI, set_pixel_integers);
    INSTALL(GetPixelShaderConstantI, get_pixel_integers);
    INSTALL(SetPixelShaderConstantB, set_pixel_booleans);
    INSTALL(GetPixelShaderConstantB, get_pixel_booleans);
}
