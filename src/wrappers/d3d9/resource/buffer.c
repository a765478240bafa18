/* IDirect3DVertexBuffer9 and IDirect3DIndexBuffer9. docs/gpu.md tells where their bytes live. */
#include "device.h"

enum {
    SLACK = 64, /* programs write a little past the end of their buffers */
    /* Up to this size, uploading all of a buffer is cheaper than ending a render pass. */
    SMALL_SIZE = 16 << 10,
    /* So many locks in a row with DISCARD or NOOVERWRITE pay for mapping a buffer again. */
    PROMISES_TO_MAP = 16
};

static struct gpu *gpu_of(const struct buffer *buffer)
{
    return &buffer->object.device->gpu;
}

static void tell_draws(const struct buffer *buffer)
{
    buffer->object.device->dirty |=
        buffer->desc.Type == D3DRTYPE_VERTEXBUFFER ? DIRTY_STREAMS : DIRTY_INDICES;
}

static void mark_dirty(struct buffer *buffer, uint32_t start, uint32_t end)
{
    tell_draws(buffer);
    bool is_clean = buffer->dirty_start == buffer->dirty_end;
    buffer->dirty_start = is_clean ? start : smaller(buffer->dirty_start, start);
    buffer->dirty_end = is_clean ? end : larger(buffer->dirty_end, end);
}

static void drop_copy(struct buffer *buffer)
{
    lockable_free(buffer->copy);
    buffer->copy = NULL;
    buffer->dirty_start = buffer->dirty_end = 0;
}

/* Leaves the old memory to the draws that read it. It stays readable until the next submission. */
static bool rename_memory(struct buffer *buffer, enum memory_kind kind)
{
    struct slice fresh;
    if (!gpu_allocate(gpu_of(buffer), kind, (VkDeviceSize)buffer->desc.Size + SLACK, &fresh))
        return false;
    gpu_retire(gpu_of(buffer), &buffer->memory);
    buffer->memory = fresh;
    buffer->last_batch = 0;
    tell_draws(buffer);
    return true;
}

static bool map_anew(struct buffer *buffer, bool keeps_contents)
{
    bool is_stream = (buffer->desc.Usage & D3DUSAGE_WRITEONLY) && !buffer->is_read;
    if (!rename_memory(buffer, is_stream ? MEMORY_STREAM : MEMORY_HOST))
        return false;
    if (keeps_contents)
        memcpy(buffer->memory.data, buffer->copy, buffer->desc.Size);
    drop_copy(buffer);
    return true;
}

/* The one time that a lock waits for the device. */
static bool read_back(struct buffer *buffer, uint8_t *to)
{
    struct gpu *gpu = gpu_of(buffer);
    struct slice readback;
    if (!gpu_allocate(gpu, MEMORY_READBACK, buffer->memory.size, &readback))
        return false;
    gpu_read_buffer(gpu, &readback, range_of(&buffer->memory));
    gpu_await_readback(gpu, &readback);
    memcpy(to, readback.data, buffer->desc.Size);
    gpu_free(gpu, &readback);
    return true;
}

/* From then on the buffer is in the device's memory, and changes are uploaded. */
static bool make_copy(struct buffer *buffer)
{
    const uint8_t *mapped = buffer->memory.data;
    bool is_new = !mapped && buffer->last_batch == 0;
    uint8_t *copy = lockable_allocate((size_t)buffer->desc.Size + SLACK);
    if (!copy ||
        !(is_new || (mapped ? rename_memory(buffer, MEMORY_DEVICE) : read_back(buffer, copy)))) {
        lockable_free(copy);
        return false;
    }
    if (mapped)
        memcpy(copy, mapped, buffer->desc.Size);
    if (mapped || is_new)
        mark_dirty(buffer, 0, buffer->desc.Size);
    buffer->is_read |= !is_new;
    buffer->copy = copy;
    return true;
}

static bool is_written_once(const struct buffer *buffer)
{
    return buffer->desc.Pool == D3DPOOL_DEFAULT && (buffer->desc.Usage & D3DUSAGE_WRITEONLY) &&
           !buffer->is_read && !buffer->object.device->software_vertices;
}

static bool upload(struct buffer *buffer)
{
    if (!buffer->copy || buffer->dirty_start == buffer->dirty_end)
        return true;
    struct gpu *gpu = gpu_of(buffer);
    uint32_t size = buffer->desc.Size;
    bool is_cheap = size <= SMALL_SIZE || buffer->dirty_end - buffer->dirty_start >= size / 2;
    if (buffer->last_batch == gpu->recording && is_cheap && rename_memory(buffer, MEMORY_DEVICE))
        mark_dirty(buffer, 0, size);

    struct slice staging;
    uint32_t start = buffer->dirty_start, length = buffer->dirty_end - start;
    if (!gpu_upload(gpu, MEMORY_HOST, length, &staging))
        return false;
    memcpy(staging.data, buffer->copy + start, length);
    VkDescriptorBufferInfo to = {buffer->memory.buffer, buffer->memory.offset + start, length};
    gpu_copy_buffer(gpu, to, range_of(&staging), buffer->last_batch != gpu->recording);
    buffer->last_batch = gpu->recording;
    /* Programs draw from buffers that they keep locked, and go on writing. */
    if (buffer->lock_count > 0)
        return true;
    buffer->dirty_start = buffer->dirty_end = 0;
    if (is_written_once(buffer))
        drop_copy(buffer);
    return true;
}

bool buffer_prepare(struct buffer *buffer, uint64_t offset, uint64_t needed,
                    VkDescriptorBufferInfo *range)
{
    struct gpu *gpu = gpu_of(buffer);
    offset = offset < buffer->desc.Size ? offset : buffer->desc.Size;
    uint64_t rest = (uint64_t)buffer->desc.Size + SLACK - offset;
    if (buffer->is_pinned) {
        struct slice part;
        if (!gpu_upload(gpu, MEMORY_STREAM, needed < rest ? needed : rest, &part))
            return false;
        memcpy(part.data, buffer->copy + offset, (size_t)part.size);
        *range = range_of(&part);
        return true;
    }
    bool is_blank = !buffer->copy && !buffer->memory.data && buffer->last_batch == 0;
    if ((is_blank && !make_copy(buffer)) || !upload(buffer))
        return false;
    buffer->last_batch = gpu->recording;
    *range = (VkDescriptorBufferInfo){buffer->memory.buffer, buffer->memory.offset + offset, rest};
    return true;
}

/* Gets the bytes to where the program may have them at once. */
static bool make_accessible(struct buffer *buffer, uint32_t size, DWORD flags)
{
    struct gpu *gpu = gpu_of(buffer);
    if (!(buffer->desc.Usage & D3DUSAGE_DYNAMIC))
        return buffer->copy || make_copy(buffer);
    bool discards = (flags & D3DLOCK_DISCARD) && !(flags & D3DLOCK_NOOVERWRITE);
    bool promises = flags & (D3DLOCK_DISCARD | D3DLOCK_NOOVERWRITE);
    buffer->promise_count = promises ? buffer->promise_count + 1 : 0;
    if (buffer->copy) {
        bool pays = buffer->promise_count >= PROMISES_TO_MAP || size >= buffer->desc.Size / 2;
        return !promises || !pays || map_anew(buffer, !discards);
    }
    if ((flags & (D3DLOCK_NOOVERWRITE | D3DLOCK_READONLY)) ||
        gpu_has_finished(gpu, buffer->last_batch))
        return true;
    return discards ? map_anew(buffer, false) : make_copy(buffer);
}

HRESULT WINAPI buffer_lock(struct buffer *buffer, UINT offset, UINT size, void **data, DWORD flags)
{
    LOCK(buffer->object.device);
    if (!data || offset > buffer->desc.Size)
        return D3DERR_INVALIDCALL;
    gpu_pace(gpu_of(buffer));
    uint32_t rest = buffer->desc.Size - offset;
    size = size ? smaller(size, rest) : rest;
    if (!buffer->is_pinned && buffer->lock_count == 0 && !make_accessible(buffer, size, flags))
        return E_OUTOFMEMORY;
    if (buffer->copy && !buffer->is_pinned && !(flags & D3DLOCK_READONLY))
        mark_dirty(buffer, offset, offset + size);
    buffer->lock_count++;
    *data = (buffer->copy ? buffer->copy : buffer->memory.data) + offset;
    return D3D_OK;
}

/* A level's meshes leave the program's addresses as they are loaded, each when the next is filled:
 * some programs still write just after they unlock. */
HRESULT WINAPI buffer_unlock(struct buffer *buffer)
{
    LOCK(buffer->object.device);
    struct buffer **last = &buffer->object.device->renderer.filled_buffer;
    if (buffer->lock_count == 0 || --buffer->lock_count > 0 || !buffer->copy ||
        !is_written_once(buffer))
        return D3D_OK;
    if (*last && *last != buffer)
        upload(*last);
    *last = buffer->is_pinned ? NULL : buffer;
    return D3D_OK;
}

/* The description of indices is that of vertices without the FVF. */
static HRESULT WINAPI get_desc(struct buffer *buffer, void *desc)
{
    if (!desc)
        return D3DERR_INVALIDCALL;
    bool has_fvf = buffer->desc.Type == D3DRTYPE_VERTEXBUFFER;
    memcpy(desc, &buffer->desc, has_fvf ? sizeof(buffer->desc) : sizeof(D3DINDEXBUFFER_DESC));
    return D3D_OK;
}

#define BUFFER_METHODS(table)                                  \
    RESOURCE_METHODS(table), METHOD(table, Lock, buffer_lock), \
        METHOD(table, Unlock, buffer_unlock), METHOD(table, GetDesc, get_desc)

static const IDirect3DVertexBuffer9Vtbl vertex_methods = {BUFFER_METHODS(vertex_methods)};
static const IDirect3DIndexBuffer9Vtbl index_methods = {BUFFER_METHODS(index_methods)};

static void destroy(void *object)
{
    struct buffer *buffer = object;
    struct buffer **last = &buffer->object.device->renderer.filled_buffer;
    if (*last == buffer)
        *last = NULL;
    gpu_retire(gpu_of(buffer), &buffer->memory);
    lockable_free(buffer->copy);
}

static bool give_memory(struct buffer *buffer)
{
    if (buffer->is_pinned)
        return (buffer->copy = lockable_allocate((size_t)buffer->desc.Size + SLACK)) != NULL;
    if (!(buffer->desc.Usage & D3DUSAGE_DYNAMIC))
        return rename_memory(buffer, MEMORY_DEVICE);
    if (!map_anew(buffer, false))
        return false;
    memset(buffer->memory.data, 0, buffer->desc.Size);
    return true;
}

static HRESULT create(struct device *device, const struct object_class *class,
                      D3DVERTEXBUFFER_DESC desc, void **result, const HANDLE *shared)
{
    LOCK(device);
    HRESULT status = admit_buffer(device, &desc, shared);
    if (FAILED(status))
        return object_hand_over(NULL, status, result);
    struct buffer *buffer = object_create(device, class, sizeof(*buffer));
    if (!buffer || desc.Size > INT32_MAX)
        return object_hand_over(buffer, E_OUTOFMEMORY, result);
    buffer->desc = desc;
    object_charge(&buffer->object, desc.Size);
    buffer->is_pinned = desc.Pool == D3DPOOL_SYSTEMMEM ||
                        ((desc.Usage & D3DUSAGE_DYNAMIC) &&
                         (device->creation.BehaviorFlags & D3DCREATE_SOFTWARE_VERTEXPROCESSING));
    if (give_memory(buffer))
        return object_hand_over(buffer, D3D_OK, result);
    gpu_finish(&device->gpu); /* which frees what the program has just released */
    return object_hand_over(buffer, give_memory(buffer) ? D3D_OK : D3DERR_OUTOFVIDEOMEMORY, result);
}

static HRESULT WINAPI create_vertex_buffer(struct device *device, UINT size, DWORD usage, DWORD fvf,
                                           D3DPOOL pool, void **result, HANDLE *shared)
{
    static const struct object_class class = {
        &vertex_methods,
        destroy,
        {&IID_IDirect3DVertexBuffer9, &IID_IDirect3DResource9},
        D3DRTYPE_VERTEXBUFFER};
    D3DVERTEXBUFFER_DESC desc = {D3DFMT_VERTEXDATA, class.type, usage, pool, size, fvf};
    return create(device, &class, desc, result, shared);
}

static HRESULT WINAPI create_index_buffer(struct device *device, UINT size, DWORD usage,
                                          D3DFORMAT format, D3DPOOL pool, void **result,
                                          HANDLE *shared)
{
    static const struct object_class class = {&index_methods,
                                              destroy,
                                              {&IID_IDirect3DIndexBuffer9, &IID_IDirect3DResource9},
                                              D3DRTYPE_INDEXBUFFER};
    if (format != D3DFMT_INDEX16 && format != D3DFMT_INDEX32)
        return object_hand_over(NULL, D3DERR_INVALIDCALL, result);
    D3DVERTEXBUFFER_DESC desc = {format, class.type, usage, pool, size};
    return create(device, &class, desc, result, shared);
}

void install_buffer_methods(void)
{
    INSTALL(CreateVertexBuffer, create_vertex_buffer);
    INSTALL(CreateIndexBuffer, create_index_buffer);
}
