/* IDirect3DVertexBuffer9 and IDirect3DIndexBuffer9. */
#include "device.h"

/* Programs write a little past the end of their buffers. */
enum {
    SLACK = 64
};

/* Leaves the old memory to the draws that read it, so that a lock never waits. */
static bool rename_memory(struct buffer *buffer, bool keep_contents)
{
    struct gpu *gpu = &buffer->object.device->gpu;
    struct slice fresh;
    gpu_pace(gpu);
    if (!gpu_allocate_host(gpu, (VkDeviceSize)buffer->desc.Size + SLACK, &fresh))
        return false;
    if (keep_contents)
        memcpy(fresh.data, buffer->memory.data, buffer->desc.Size);
    gpu_retire(gpu, (struct garbage){.slice = buffer->memory});
    buffer->memory = fresh;
    buffer->last_batch = 0;
    return true;
}

HRESULT WINAPI buffer_lock(struct buffer *buffer, UINT offset, UINT size, void **data, DWORD flags)
{
    LOCK(buffer->object.device);
    (void)size;
    if (!data || offset > buffer->desc.Size)
        return D3DERR_INVALIDCALL;
    if (!(buffer->desc.Usage & D3DUSAGE_DYNAMIC))
        flags &= ~(DWORD)(D3DLOCK_DISCARD | D3DLOCK_NOOVERWRITE);
    bool discards = (flags & D3DLOCK_DISCARD) && buffer->desc.Pool == D3DPOOL_DEFAULT;
    if (!(flags & (D3DLOCK_NOOVERWRITE | D3DLOCK_READONLY)) && buffer->lock_count == 0 &&
        !gpu_has_finished(&buffer->object.device->gpu, buffer->last_batch) &&
        !rename_memory(buffer, !discards))
        return E_OUTOFMEMORY;
    buffer->lock_count++;
    *data = buffer->memory.data + offset;
    return D3D_OK;
}

HRESULT WINAPI buffer_unlock(struct buffer *buffer)
{
    LOCK(buffer->object.device);
    if (buffer->lock_count > 0)
        buffer->lock_count--;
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
    gpu_retire(&buffer->object.device->gpu, (struct garbage){.slice = buffer->memory});
}

static HRESULT create(struct device *device, const struct object_class *class,
                      D3DVERTEXBUFFER_DESC desc, void **result, const HANDLE *shared)
{
    LOCK(device);
    if (wants_sharing(shared))
        return object_hand_over(NULL, E_NOTIMPL, result);
    if (desc.Size == 0 || desc.Pool >= D3DPOOL_SCRATCH ||
        (desc.Usage & (D3DUSAGE_RENDERTARGET | D3DUSAGE_DEPTHSTENCIL)) ||
        (desc.Pool == D3DPOOL_MANAGED && (desc.Usage & D3DUSAGE_DYNAMIC)))
        return object_hand_over(NULL, D3DERR_INVALIDCALL, result);
    struct buffer *buffer = object_create(device, class, sizeof(*buffer));
    if (buffer)
        buffer->desc = desc;
    if (!buffer || !rename_memory(buffer, false))
        return object_hand_over(buffer, E_OUTOFMEMORY, result);
    memset(buffer->memory.data, 0, desc.Size);
    return object_hand_over(buffer, D3D_OK, result);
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
