/* The four draw calls. Each redoes only what the changes since the last one call for. */
#include "device.h"

enum {
    FREQUENCY_MASK = 0x7fffff,
    MAX_PRIMITIVES = 0x555555
};

struct draw {
    D3DPRIMITIVETYPE type;
    uint32_t count, first; /* in indices if there are any, else in vertices */
    int32_t base_vertex;
    struct slice own_vertices; /* stands for stream 0 in the UP calls */
    uint32_t own_stride;
    struct slice indices;
    D3DFORMAT index_format;
};

/* 0 for an unknown type. */
static uint32_t count_vertices(D3DPRIMITIVETYPE type, UINT primitives)
{
    switch (primitives > MAX_PRIMITIVES ? 0 : type) {
    case D3DPT_POINTLIST: return primitives;
    case D3DPT_LINELIST: return 2 * primitives;
    case D3DPT_LINESTRIP: return primitives + 1;
    case D3DPT_TRIANGLELIST: return 3 * primitives;
    case D3DPT_TRIANGLESTRIP:
    case D3DPT_TRIANGLEFAN: return primitives + 2;
    default: return 0;
    }
}

/* Finds the changes that have no setter of their own. */
static void notice_changes(struct device *device, const struct draw *draw)
{
    struct renderer *renderer = &device->renderer;
    /* Vulkan has the same order, from 0. */
    VkPrimitiveTopology topology = (VkPrimitiveTopology)(draw->type - D3DPT_POINTLIST);
    uint32_t fed = draw->own_vertices.buffer != VK_NULL_HANDLE;
    for (uint32_t i = 0; i < MAX_STREAMS; i++) {
        const struct stream *stream = &device->state.streams[i];
        fed |= (uint32_t)(stream->buffer && stream->offset < stream->buffer->desc.Size) << i;
    }
    if (topology != renderer->key.topology || fed != renderer->fed_streams)
        device->dirty |= DIRTY_STATES;
    renderer->key.topology = topology;
    renderer->fed_streams = fed;

    for (uint32_t i = 0; (device->dirty & DIRTY_TEXTURES) && i < COUNT_OF(renderer->sampler_words);
         i++) {
        uint32_t word = sampler_word(&device->state, i);
        if (word != renderer->sampler_words[i])
            device->dirty |= DIRTY_STATES;
        renderer->sampler_words[i] = word;
    }
}

static void bind_stream(struct device *device, const struct draw *draw, uint32_t index,
                        uint32_t *stride, uint32_t *divisor)
{
    const struct stream *stream = &device->state.streams[index];
    if (index == 0 && draw->own_vertices.buffer) {
        *stride = draw->own_stride;
        renderer_bind_stream(device, 0, range_of(&draw->own_vertices));
        return;
    }
    const struct slice *memory = &stream->buffer->memory;
    stream->buffer->last_batch = device->gpu.recording;
    renderer_bind_stream(device, index,
                         (VkDescriptorBufferInfo){memory->buffer, memory->offset + stream->offset,
                                                  memory->size - stream->offset});
    *stride = stream->stride;
    if (stream->frequency & D3DSTREAMSOURCE_INSTANCEDATA) {
        *divisor = stream->frequency & FREQUENCY_MASK;
        *stride = *divisor ? *stride : 0;
    }
    if (*divisor > 1 && !device->gpu.has_divisors) {
        LOG_MISSING("An instance divisor above 1, on this device,");
        *divisor = 1;
    }
}

/* Whether that changed the pipeline's key. */
static bool bind_streams(struct device *device, const struct draw *draw)
{
    struct pipeline_key *key = &device->renderer.key;
    uint32_t strides[MAX_STREAMS] = {0}, divisors[MAX_STREAMS] = {0};
    for (uint32_t used = device->renderer.used_streams, i = 0; used >> i; i++) {
        if (used >> i & 1)
            bind_stream(device, draw, i, &strides[i], &divisors[i]);
    }
    if (same_bytes(key->strides, strides, sizeof(strides)) &&
        same_bytes(key->divisors, divisors, sizeof(divisors)))
        return false;
    memcpy(key->strides, strides, sizeof(strides));
    memcpy(key->divisors, divisors, sizeof(divisors));
    return true;
}

static bool bind_stage(struct device *device, dxspv_stage which)
{
    const struct stage *stage = &device->renderer.stages[which];
    uint32_t constants = DIRTY_STATES;
    if (!stage->is_fixed)
        constants |= (uint32_t)DIRTY_CONSTANTS << which;
    else if (which == DXSPV_STAGE_VERTEX)
        constants |= DIRTY_GEOMETRY;
    if (!(device->dirty & (constants | (stage->program->samplers ? DIRTY_TEXTURES : 0))))
        return true;
    return bind_descriptors(device, which, device->dirty & constants);
}

static HRESULT prepare(struct device *device, const struct draw *draw)
{
    struct renderer *renderer = &device->renderer;
    notice_changes(device, draw);
    bool has_new_states = device->dirty & DIRTY_STATES;
    if (has_new_states) {
        HRESULT status = choose_targets(device) ? choose_shaders(device) : E_OUTOFMEMORY;
        if (FAILED(status))
            return status;
        choose_raster_state(device);
    }
    HRESULT status = prepare_textures(device);
    if (FAILED(status))
        return status;

    gpu_begin_pass(&device->gpu, &renderer->pass);
    bool has_new_key = bind_streams(device, draw) || has_new_states;
    if ((has_new_key && !renderer_bind_pipeline(device, &renderer->key)) ||
        !bind_stage(device, DXSPV_STAGE_VERTEX) || !bind_stage(device, DXSPV_STAGE_PIXEL)) {
        device->dirty = DIRTY_ALL;
        return E_OUTOFMEMORY;
    }
    if (has_new_states)
        renderer_bind_dynamic(device, &renderer->dynamic);
    device->dirty = 0;
    return D3D_OK;
}

/* Stream 0 has the count, whether or not the draw reads it. */
static uint32_t count_instances(const struct device *device)
{
    const struct stream *streams = device->state.streams;
    for (uint32_t used = device->renderer.used_streams, i = 0; used >> i; i++) {
        if ((used >> i & 1) && (streams[i].frequency & D3DSTREAMSOURCE_INSTANCEDATA))
            return larger(streams[0].frequency & FREQUENCY_MASK, 1);
    }
    return 1;
}

static HRESULT record(struct device *device, const struct draw *draw)
{
    struct gpu *gpu = &device->gpu;
    const struct targets *targets = &device->renderer.targets;
    HRESULT status = prepare(device, draw);
    if (FAILED(status))
        return status;
    gpu_begin_span(gpu);
    if (draw->indices.buffer) {
        vk.CmdBindIndexBuffer(gpu->commands, draw->indices.buffer, draw->indices.offset,
                              draw->index_format == D3DFMT_INDEX16 ? VK_INDEX_TYPE_UINT16
                                                                   : VK_INDEX_TYPE_UINT32);
        vk.CmdDrawIndexed(gpu->commands, draw->count, count_instances(device), draw->first,
                          draw->base_vertex, 0);
    } else {
        vk.CmdDraw(gpu->commands, draw->count, 1, draw->first, 0);
    }
    gpu->draw_count++;
    for (int i = 0; i < MAX_COLOR_TARGETS; i++) {
        if (targets->colors[i].image)
            level_mark_written(targets->colors[i]);
    }
    if (targets->depth.image)
        level_mark_written(targets->depth);
    return D3D_OK;
}

/* S_FALSE if there is nothing to draw. */
static HRESULT begin(struct device *device, D3DPRIMITIVETYPE type, UINT primitives,
                     struct draw *draw)
{
    *draw = (struct draw){type, count_vertices(type, primitives)};
    if (!device->state.declaration || (primitives && !draw->count))
        return D3DERR_INVALIDCALL;
    renderer_begin(device);
    return primitives ? D3D_OK : S_FALSE;
}

static HRESULT end(struct device *device, HRESULT status, const struct draw *draw)
{
    return status == D3D_OK ? record(device, draw) : FAILED(status) ? status : D3D_OK;
}

static uint32_t index_size(D3DFORMAT format)
{
    return format == D3DFMT_INDEX16 ? 2 : 4;
}

static HRESULT WINAPI draw_vertices(struct device *device, D3DPRIMITIVETYPE type, UINT first,
                                    UINT primitives)
{
    LOCK(device);
    struct draw draw;
    HRESULT status = begin(device, type, primitives, &draw);
    draw.first = first;
    return end(device, status, &draw);
}

static HRESULT WINAPI draw_indexed(struct device *device, D3DPRIMITIVETYPE type, INT base_vertex,
                                   UINT lowest, UINT vertex_count, UINT first, UINT primitives)
{
    (void)lowest;
    (void)vertex_count;
    LOCK(device);
    struct buffer *indices = device->state.indices;
    if (!indices)
        return D3DERR_INVALIDCALL;
    struct draw draw;
    HRESULT status = begin(device, type, primitives, &draw);
    /* Vulkan does not check indices against the end of their buffer. */
    uint32_t held = indices->desc.Size / index_size(indices->desc.Format);
    draw.first = smaller(first, held);
    draw.count = smaller(draw.count, held - draw.first);
    draw.base_vertex = base_vertex;
    draw.indices = indices->memory;
    draw.index_format = indices->desc.Format;
    indices->last_batch = device->gpu.recording;
    return end(device, status, &draw);
}

static HRESULT upload(struct device *device, const void *data, uint64_t size, struct slice *slice)
{
    if (!data || !size || size > INT32_MAX)
        return D3DERR_INVALIDCALL;
    if (!gpu_upload(&device->gpu, size, slice))
        return E_OUTOFMEMORY;
    memcpy(slice->data, data, (size_t)size);
    return D3D_OK;
}

/* The UP calls leave stream 0 empty. */
static HRESULT upload_vertices(struct device *device, struct draw *draw, const void *vertices,
                               UINT count, UINT stride)
{
    HRESULT status = upload(device, vertices, (uint64_t)count * stride, &draw->own_vertices);
    if (SUCCEEDED(status)) {
        object_assign(&device->state.streams[0].buffer, NULL);
        device->state.streams[0].offset = device->state.streams[0].stride = 0;
        draw->own_stride = stride;
    }
    return status;
}

static HRESULT WINAPI draw_own_vertices(struct device *device, D3DPRIMITIVETYPE type,
                                        UINT primitives, const void *vertices, UINT stride)
{
    LOCK(device);
    struct draw draw;
    HRESULT status = begin(device, type, primitives, &draw);
    if (status == D3D_OK)
        status = upload_vertices(device, &draw, vertices, draw.count, stride);
    return end(device, status, &draw);
}

static HRESULT WINAPI draw_own_indexed(struct device *device, D3DPRIMITIVETYPE type, UINT lowest,
                                       UINT vertex_count, UINT primitives, const void *indices,
                                       D3DFORMAT format, const void *vertices, UINT stride)
{
    LOCK(device);
    struct draw draw;
    HRESULT status = vertices ? begin(device, type, primitives, &draw) : D3DERR_INVALIDCALL;
    if (status == D3D_OK)
        status = upload(device, indices, (uint64_t)draw.count * index_size(format), &draw.indices);
    if (status == D3D_OK) {
        const uint8_t *used = (const uint8_t *)vertices + (size_t)lowest * stride;
        status = upload_vertices(device, &draw, used, vertex_count, stride);
        draw.base_vertex = (int32_t)(0 - lowest);
        draw.index_format = format;
        object_assign(&device->state.indices, NULL);
    }
    return end(device, status, &draw);
}

HRESULT capture_vertices(struct device *device, UINT first, UINT count, struct slice *outputs)
{
    struct gpu *gpu = &device->gpu;
    struct renderer *renderer = &device->renderer;
    struct draw draw;
    HRESULT status = begin(device, D3DPT_POINTLIST, count, &draw);
    renderer->key.only_captures = VK_TRUE;
    device->dirty = DIRTY_ALL;
    if (status == D3D_OK)
        status = prepare(device, &draw);
    renderer->key.only_captures = VK_FALSE;
    device->dirty = DIRTY_ALL;
    if (status != D3D_OK)
        return status;
    uint32_t output_count = renderer->stages[DXSPV_STAGE_VERTEX].program->reflection->output_count;
    if (!gpu_upload(gpu, (VkDeviceSize)count * output_count * sizeof(float[4]), outputs))
        return E_OUTOFMEMORY;
    gpu->bind_capture(gpu->commands, 0, 1, &outputs->buffer, &outputs->offset, &outputs->size);
    gpu->begin_capture(gpu->commands, 0, 0, NULL, NULL);
    vk.CmdDraw(gpu->commands, count, 1, first, 0);
    gpu->end_capture(gpu->commands, 0, 0, NULL, NULL);
    gpu_finish(gpu);
    return gpu->lost ? D3DERR_DEVICELOST : D3D_OK;
}

void install_draw_methods(void)
{
    INSTALL(DrawPrimitive, draw_vertices);
    INSTALL(DrawIndexedPrimitive, draw_indexed);
    INSTALL(DrawPrimitiveUP, draw_own_vertices);
    INSTALL(DrawIndexedPrimitiveUP, draw_own_indexed);
}
