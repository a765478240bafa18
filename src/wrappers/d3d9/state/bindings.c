/* The shaders, declaration, streams and indices that draws use. */
#include "device.h"

static HRESULT WINAPI set_vertex_shader(struct device *device, struct shader *shader)
{
    return state_set_object(device, &device->state.shaders[DXSPV_STAGE_VERTEX], shader,
                            DIRTY_SHADING);
}

static HRESULT WINAPI get_vertex_shader(struct device *device, void **result)
{
    LOCK(device);
    return object_share(device->state.shaders[DXSPV_STAGE_VERTEX], result);
}

static HRESULT WINAPI set_pixel_shader(struct device *device, struct shader *shader)
{
    return state_set_object(device, &device->state.shaders[DXSPV_STAGE_PIXEL], shader,
                            DIRTY_SHADING);
}

static HRESULT WINAPI get_pixel_shader(struct device *device, void **result)
{
    LOCK(device);
    return object_share(device->state.shaders[DXSPV_STAGE_PIXEL], result);
}

static HRESULT WINAPI set_declaration(struct device *device, struct declaration *declaration)
{
    return state_set_object(device, &device->state.declaration, declaration, DIRTY_STATES);
}

static HRESULT WINAPI get_declaration(struct device *device, void **result)
{
    LOCK(device);
    return object_share(device->state.declaration, result);
}

static HRESULT WINAPI set_fvf(struct device *device, DWORD fvf)
{
    LOCK(device);
    if (!fvf)
        return D3D_OK;
    struct declaration *declaration = declaration_for_fvf(device, fvf);
    return declaration ? set_declaration(device, declaration) : E_OUTOFMEMORY;
}

static HRESULT WINAPI get_fvf(struct device *device, DWORD *result)
{
    LOCK(device);
    DWORD fvf = device->state.declaration ? device->state.declaration->fvf : 0;
    return copy_out(result, &fvf, sizeof(fvf));
}

static HRESULT WINAPI set_stream(struct device *device, UINT index, struct buffer *buffer,
                                 UINT offset, UINT stride)
{
    LOCK(device);
    if (index >= MAX_STREAMS)
        return D3DERR_INVALIDCALL;
    struct stream *stream = &device->state.streams[index];
    if (buffer) {
        state_set(device, &stream->offset, &offset, sizeof(offset), DIRTY_STREAMS);
        state_set(device, &stream->stride, &stride, sizeof(stride), DIRTY_STREAMS);
    }
    return state_set_object(device, &stream->buffer, buffer, DIRTY_STREAMS);
}

static HRESULT WINAPI get_stream(struct device *device, UINT index, void **buffer, UINT *offset,
                                 UINT *stride)
{
    LOCK(device);
    if (index >= MAX_STREAMS || !stride)
        return D3DERR_INVALIDCALL;
    const struct stream *stream = &device->state.streams[index];
    if (offset)
        *offset = stream->offset;
    *stride = stream->stride;
    return object_share(stream->buffer, buffer);
}

static HRESULT WINAPI set_frequency(struct device *device, UINT index, UINT frequency)
{
    bool per_instance = frequency & D3DSTREAMSOURCE_INSTANCEDATA;
    if (index >= MAX_STREAMS || !frequency ||
        (per_instance && (index == 0 || (frequency & D3DSTREAMSOURCE_INDEXEDDATA))))
        return D3DERR_INVALIDCALL;
    return state_set(device, &device->state.streams[index].frequency, &frequency, sizeof(frequency),
                     DIRTY_STREAMS);
}

static HRESULT WINAPI get_frequency(struct device *device, UINT index, UINT *frequency)
{
    const UINT *held = index < MAX_STREAMS ? &device->state.streams[index].frequency : NULL;
    return copy_out(frequency, held, sizeof(*frequency));
}

static HRESULT WINAPI set_indices(struct device *device, struct buffer *buffer)
{
    return state_set_object(device, &device->state.indices, buffer, DIRTY_INDICES);
}

static HRESULT WINAPI get_indices(struct device *device, void **result)
{
    LOCK(device);
    return object_share(device->state.indices, result);
}

void install_binding_methods(void)
{
    INSTALL(SetVertexShader, set_vertex_shader);
    INSTALL(GetVertexShader, get_vertex_shader);
    INSTALL(SetPixelShader, set_pixel_shader);
    INSTALL(GetPixelShader, get_pixel_shader);
    INSTALL(SetVertexDeclaration, set_declaration);
    INSTALL(GetVertexDeclaration, get_declaration);
    INSTALL(SetFVF, set_fvf);
    INSTALL(GetFVF, get_fvf);
    INSTALL(SetStreamSource, set_stream);
    INSTALL(GetStreamSource, get_stream);
    INSTALL(SetStreamSourceFreq, set_frequency);
    INSTALL(GetStreamSourceFreq, get_frequency);
    INSTALL(SetIndices, set_indices);
    INSTALL(GetIndices, get_indices);
}
