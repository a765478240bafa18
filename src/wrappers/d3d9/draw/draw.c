/* The four draw calls. Each redoes only what the changes since the last one call for. */
#include "device.h"

enum {
    FREQUENCY_MASK = 0x7fffff,
    MAX_PRIMITIVES = 0x555555
};

struct draw {
    D3DPRIMITIVETYPE type;
    struct gpu_draw call;
    uint32_t lowest, vertex_count; /* the vertices that it reads, from the streams' offsets */
    struct slice own_vertices;     /* stands for stream 0 in the UP calls, from `lowest` on */
    uint32_t own_stride;
    uint32_t unsettled; /* the DIRTY_* of what it has bound only for itself */
};

struct feed {
    VkDescriptorBufferInfo range;
    uint32_t stride, divisor;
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

static uint32_t find_fed_streams(const struct state *state, const struct draw *draw)
{
    uint32_t fed = draw->own_vertices.buffer != VK_NULL_HANDLE;
    for (uint32_t left = state->declaration->streams; left;) {
        uint32_t i = take_lowest_bit(&left);
        const struct stream *stream = &state->streams[i];
        fed |= (uint32_t)(stream->buffer && stream->offset < stream->buffer->desc.Size) << i;
    }
    return fed;
}

static void update_word(struct device *device, uint32_t *word, uint32_t value)
{
    if (*word != value)
        device->dirty |= DIRTY_SHADING;
    *word = value;
}

/* Finds what the shaders depend on, and has no setter of its own. */
static void notice_changes(struct device *device, const struct draw *draw)
{
    struct renderer *renderer = &device->renderer;
    /* Vulkan has the same order, from 0. */
    update_word(device, &renderer->pipeline.vertices.topology, draw->type - D3DPT_POINTLIST);
    if (device->dirty & DIRTY_STREAMS)
        update_word(device, &renderer->fed_streams, find_fed_streams(&device->state, draw));
    for (uint32_t left = device->dirty / DIRTY_SAMPLER; left;) {
        uint32_t slot = take_lowest_bit(&left);
        update_word(device, &renderer->sampler_words[slot], sampler_word(&device->state, slot));
    }
}

/* Vertices that are copied for one draw start at its lowest, and then all streams must. */
static uint32_t count_skipped(const struct device *device, const struct draw *draw)
{
    bool copies = draw->own_vertices.buffer != VK_NULL_HANDLE;
    for (uint32_t left = device->renderer.used_streams; left && !copies;)
        copies = device->state.streams[take_lowest_bit(&left)].buffer->is_pinned;
    return copies ? draw->lowest : 0;
}

static bool find_stream(struct device *device, const struct draw *draw, uint32_t index,
                        uint32_t skipped, struct feed *feed)
{
    const struct stream *stream = &device->state.streams[index];
    if (index == 0 && draw->own_vertices.buffer) {
        *feed = (struct feed){range_of(&draw->own_vertices), draw->own_stride};
        return true;
    }
    uint64_t offset = stream->offset, needed = UINT64_MAX;
    *feed = (struct feed){.stride = stream->stride};
    if (stream->frequency & D3DSTREAMSOURCE_INSTANCEDATA) {
        feed->divisor = stream->frequency & FREQUENCY_MASK;
        feed->stride = feed->divisor ? feed->stride : 0;
    } else {
        offset += (uint64_t)skipped * feed->stride;
        if (stream->buffer->is_pinned) {
            needed = (uint64_t)draw->vertex_count * feed->stride +
                     declaration_stride(device->state.declaration);
        }
    }
    if (feed->divisor > 1 && !device->gpu.has_divisors) {
        LOG_MISSING("An instance divisor above 1, on this device,");
        feed->divisor = 1;
    }
    return buffer_prepare(stream->buffer, offset, needed, &feed->range);
}

/* Stream 0 has the count, whether or not the draw reads it. */
static uint32_t count_instances(const struct device *device)
{
    const struct stream *streams = device->state.streams;
    for (uint32_t left = device->renderer.used_streams; left;) {
        if (streams[take_lowest_bit(&left)].frequency & D3DSTREAMSOURCE_INSTANCEDATA)
            return larger(streams[0].frequency & FREQUENCY_MASK, 1);
    }
    return 1;
}

static bool bind_streams(struct device *device, struct draw *draw, bool *has_new_pipeline)
{
    const VkPhysicalDeviceLimits *limits = &device->gpu.adapter->properties.limits;
    struct vertex_state *vertices = &device->renderer.pipeline.vertices;
    uint32_t skipped = count_skipped(device, draw);
    if (draw->call.is_indexed)
        draw->call.base_vertex = (int32_t)((uint32_t)draw->call.base_vertex - skipped);
    else
        draw->call.first -= skipped;
    device->renderer.instance_count = count_instances(device);
    for (uint32_t left = device->renderer.used_streams; left;) {
        uint32_t i = take_lowest_bit(&left);
        const struct buffer *buffer = device->state.streams[i].buffer;
        struct feed feed;
        if (!find_stream(device, draw, i, skipped, &feed))
            return false;
        if (buffer && !buffer_is_settled(buffer))
            draw->unsettled |= DIRTY_STREAMS;
        gpu_set_vertices(&device->gpu, i, feed.range);
        uint16_t stride = (uint16_t)smaller(
            feed.stride, smaller(limits->maxVertexInputBindingStride, UINT16_MAX));
        *has_new_pipeline |=
            stride != vertices->strides[i] || feed.divisor != vertices->divisors[i];
        vertices->strides[i] = stride;
        vertices->divisors[i] = feed.divisor;
    }
    return true;
}

static HRESULT choose_state(struct device *device)
{
    struct vertex_state *vertices = &device->renderer.pipeline.vertices;
    if ((device->dirty & DIRTY_TARGETS) && !choose_targets(device))
        return E_OUTOFMEMORY;
    if (device->dirty & DIRTY_MODULES) {
        HRESULT status = choose_shaders(device);
        if (FAILED(status))
            return status;
        /* Streams that are no longer read must not tell pipelines apart. */
        memset(vertices->strides, 0, sizeof(vertices->strides));
        memset(vertices->divisors, 0, sizeof(vertices->divisors));
    }
    if (device->dirty & DIRTY_OUTPUTS)
        choose_outputs(device);
    if (device->dirty & DIRTY_DYNAMIC) {
        choose_raster_state(device);
        gpu_set_dynamic(&device->gpu, &device->renderer.dynamic);
    }
    return prepare_textures(device);
}

static HRESULT prepare(struct device *device, struct draw *draw)
{
    struct renderer *renderer = &device->renderer;
    notice_changes(device, draw);
    HRESULT status = choose_state(device);
    if (FAILED(status))
        return status;
    bool has_new_pipeline = device->dirty & DIRTY_OUTPUTS;
    if (((device->dirty & DIRTY_STREAMS) && !bind_streams(device, draw, &has_new_pipeline)) ||
        !bind_descriptors(device)) {
        device->dirty = DIRTY_ALL;
        return E_OUTOFMEMORY;
    }
    if (device->dirty & DIRTY_TARGETS)
        gpu_set_pass(&device->gpu, &renderer->pass);
    if (has_new_pipeline)
        gpu_set_pipeline(&device->gpu, renderer->link->modules, &renderer->pipeline);
    device->dirty = draw->unsettled | (draw->call.is_indexed ? 0 : device->dirty & DIRTY_INDICES);
    return D3D_OK;
}

static HRESULT record(struct device *device, struct draw *draw)
{
    const struct targets *targets = &device->renderer.targets;
    HRESULT status = prepare(device, draw);
    if (FAILED(status))
        return status;
    if (draw->call.is_indexed)
        draw->call.instances = device->renderer.instance_count;
    gpu_draw(&device->gpu, &draw->call);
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
    uint32_t count = count_vertices(type, primitives);
    *draw = (struct draw){type, {count, .instances = 1, .is_counted = true}, 0, count};
    if (!device->state.declaration || (primitives && !count))
        return D3DERR_INVALIDCALL;
    renderer_begin(device);
    return primitives ? D3D_OK : S_FALSE;
}

static HRESULT end(struct device *device, HRESULT status, struct draw *draw)
{
    return status == D3D_OK ? record(device, draw) : FAILED(status) ? status : D3D_OK;
}

static uint32_t index_size(D3DFORMAT format)
{
    return format == D3DFMT_INDEX16 ? 2 : 4;
}

static void bind_indices(struct device *device, VkDescriptorBufferInfo range, D3DFORMAT format)
{
    gpu_set_indices(&device->gpu, range,
                    format == D3DFMT_INDEX16 ? VK_INDEX_TYPE_UINT16 : VK_INDEX_TYPE_UINT32);
}

static HRESULT WINAPI draw_vertices(struct device *device, D3DPRIMITIVETYPE type, UINT first,
                                    UINT primitives)
{
    LOCK(device);
    struct draw draw;
    HRESULT status = begin(device, type, primitives, &draw);
    draw.lowest = draw.call.first = first;
    return end(device, status, &draw);
}

static HRESULT WINAPI draw_indexed(struct device *device, D3DPRIMITIVETYPE type, INT base_vertex,
                                   UINT lowest, UINT vertex_count, UINT first, UINT primitives)
{
    LOCK(device);
    struct buffer *indices = device->state.indices;
    struct draw draw;
    HRESULT status = begin(device, type, primitives, &draw);
    if (status != D3D_OK || !indices)
        return FAILED(status) ? status : D3D_OK;
    /* Vulkan does not check indices against the end of their buffer. */
    uint32_t size = index_size(indices->desc.Format),
             held = indices->desc.Size >> __builtin_ctz(size);
    first = smaller(first, held);
    draw.call.count = smaller(draw.call.count, held - first);
    if (draw.call.count == 0)
        return D3D_OK;
    draw.call.first = indices->is_pinned ? 0 : first;
    draw.call.base_vertex = base_vertex;
    draw.lowest = base_vertex + (int64_t)lowest < 0 ? 0 : (uint32_t)base_vertex + lowest;
    draw.vertex_count = vertex_count;
    draw.call.is_indexed = true;
    if (device->dirty & DIRTY_INDICES) {
        VkDescriptorBufferInfo range;
        if (!buffer_prepare(indices, (uint64_t)(first - draw.call.first) * size,
                            (uint64_t)draw.call.count * size, &range))
            return E_OUTOFMEMORY;
        bind_indices(device, range, indices->desc.Format);
        draw.unsettled = buffer_is_settled(indices) ? 0 : DIRTY_INDICES;
    }
    return record(device, &draw);
}

static HRESULT upload(struct device *device, const void *data, uint64_t size, struct slice *slice)
{
    if (!data || !size || size > INT32_MAX)
        return D3DERR_INVALIDCALL;
    if (!gpu_upload(&device->gpu, MEMORY_STREAM, size, slice))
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
        draw->unsettled |= DIRTY_STREAMS;
        device->dirty |= DIRTY_STREAMS;
    }
    return status;
}

static HRESULT WINAPI draw_own_vertices(struct device *device, D3DPRIMITIVETYPE type,
                                        UINT primitives, const void *vertices, UINT stride)
{
    LOCK(device);
    struct draw draw;
    HRESULT status = stride ? begin(device, type, primitives, &draw) : D3DERR_INVALIDCALL;
    if (status == D3D_OK)
        status = upload_vertices(device, &draw, vertices, draw.call.count, stride);
    else if (!device->state.declaration)
        object_assign(&device->state.streams[0].buffer, NULL);
    return end(device, status, &draw);
}

static HRESULT WINAPI draw_own_indexed(struct device *device, D3DPRIMITIVETYPE type, UINT lowest,
                                       UINT vertex_count, UINT primitives, const void *indices,
                                       D3DFORMAT format, const void *vertices, UINT stride)
{
    LOCK(device);
    struct draw draw;
    HRESULT status =
        vertices && stride ? begin(device, type, primitives, &draw) : D3DERR_INVALIDCALL;
    struct slice copied;
    if (status == D3D_OK)
        status = upload(device, indices, (uint64_t)draw.call.count * index_size(format), &copied);
    if (status == D3D_OK) {
        const uint8_t *used = (const uint8_t *)vertices + (size_t)lowest * stride;
        status = upload_vertices(device, &draw, used, vertex_count, stride);
        draw.lowest = lowest;
        draw.vertex_count = vertex_count;
        draw.call.is_indexed = true;
        draw.unsettled |= DIRTY_INDICES;
        device->dirty |= DIRTY_INDICES;
        bind_indices(device, range_of(&copied), format);
    }
    if (status == D3D_OK || !device->state.declaration)
        object_assign(&device->state.indices, NULL);
    return end(device, status, &draw);
}

HRESULT capture_vertices(struct device *device, UINT first, UINT count, struct slice *outputs)
{
    struct gpu *gpu = &device->gpu;
    struct renderer *renderer = &device->renderer;
    struct draw draw;
    HRESULT status = begin(device, D3DPT_POINTLIST, count, &draw);
    draw.lowest = draw.call.first = first;
    draw.call.is_counted = false;
    renderer->pipeline.raster.only_captures = VK_TRUE;
    device->dirty = DIRTY_ALL;
    if (status == D3D_OK)
        status = prepare(device, &draw);
    renderer->pipeline.raster.only_captures = VK_FALSE;
    device->dirty = DIRTY_ALL;
    if (status != D3D_OK)
        return status;
    uint32_t output_count = renderer->stages[DXSPV_STAGE_VERTEX].program->reflection->output_count;
    if (!gpu_allocate(gpu, MEMORY_READBACK, (VkDeviceSize)count * output_count * sizeof(float[4]),
                      outputs))
        return E_OUTOFMEMORY;
    gpu_capture(gpu, &draw.call, outputs);
    return gpu_await_readback(gpu, outputs) ? D3D_OK : D3DERR_DEVICELOST;
}

void install_draw_methods(void)
{
    INSTALL(DrawPrimitive, draw_vertices);
    INSTALL(DrawIndexedPrimitive, draw_indexed);
    INSTALL(DrawPrimitiveUP, draw_own_vertices);
    INSTALL(DrawIndexedPrimitiveUP, draw_own_indexed);
}
