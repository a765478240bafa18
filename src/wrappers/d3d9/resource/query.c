/* IDirect3DQuery9, for events, occlusion and timestamps. */
#include "device.h"

struct query {
    struct object object;
    D3DQUERYTYPE type;
    struct gpu_query *result;
    bool is_open; /* between D3DISSUE_BEGIN and D3DISSUE_END */
    bool was_polled;
    uint64_t batch; /* that ends it; 0 until it is issued */
};

static D3DQUERYTYPE WINAPI get_type(struct query *query)
{
    return query->type;
}

static DWORD WINAPI get_data_size(struct query *query)
{
    bool is_wide =
        query->type == D3DQUERYTYPE_TIMESTAMP || query->type == D3DQUERYTYPE_TIMESTAMPFREQ;
    return is_wide ? sizeof(UINT64) : sizeof(DWORD);
}

static HRESULT WINAPI issue(struct query *query, DWORD flags)
{
    LOCK(query->object.device);
    struct gpu *gpu = &query->object.device->gpu;
    bool begins = flags & D3DISSUE_BEGIN, ends = flags & D3DISSUE_END;
    if (query->type == D3DQUERYTYPE_OCCLUSION) {
        if (begins && query->is_open)
            gpu_end_count(gpu, query->result);
        if (begins || (ends && !query->is_open))
            gpu_begin_count(gpu, query->result);
        if (ends)
            gpu_end_count(gpu, query->result);
    } else if (begins && query->type == D3DQUERYTYPE_EVENT) {
        return D3DERR_INVALIDCALL;
    } else if (ends && query->type == D3DQUERYTYPE_TIMESTAMP) {
        gpu_take_time(gpu, query->result);
    }
    if (query->type == D3DQUERYTYPE_OCCLUSION || query->type == D3DQUERYTYPE_TIMESTAMPDISJOINT)
        query->is_open = !ends && (begins || query->is_open);
    query->batch = gpu->recording;
    query->was_polled = false;
    return D3D_OK;
}

static uint64_t value_of(const struct query *query)
{
    const VkPhysicalDeviceLimits *limits = &query->object.device->gpu.adapter->properties.limits;
    uint64_t value = query->result->value;
    if (!query->batch && query->type != D3DQUERYTYPE_EVENT)
        return 0xddddddddddddddddULL; /* as in Direct3D */
    switch (query->type) {
    case D3DQUERYTYPE_EVENT: return TRUE;
    case D3DQUERYTYPE_OCCLUSION: return value < UINT32_MAX ? value : UINT32_MAX;
    case D3DQUERYTYPE_TIMESTAMP: return value;
    case D3DQUERYTYPE_TIMESTAMPFREQ: return (uint64_t)(1e9 / limits->timestampPeriod);
    default: return FALSE; /* Vulkan's clock is never disjoint */
    }
}

static HRESULT WINAPI get_data(struct query *query, void *data, DWORD size, DWORD flags)
{
    LOCK(query->object.device);
    struct gpu *gpu = &query->object.device->gpu;
    if (!data && size > 0)
        return D3DERR_INVALIDCALL;
    if (query->is_open)
        return S_FALSE;
    /* Programs that wait without the flag also expect an answer, but one look is not waiting. */
    if ((flags & D3DGETDATA_FLUSH) || query->was_polled)
        gpu_flush(gpu, query->batch);
    query->was_polled = true;
    if (!gpu_has_finished(gpu, query->batch))
        return gpu->lost ? D3DERR_DEVICELOST : S_FALSE;
    uint64_t value = value_of(query);
    /* Some programs take a count in 64 bits. */
    DWORD most = query->type == D3DQUERYTYPE_OCCLUSION ? sizeof(value) : get_data_size(query);
    if (data)
        memcpy(data, &value, smaller(size, most));
    return gpu->lost ? D3DERR_DEVICELOST : D3D_OK;
}

static void destroy(void *object)
{
    struct query *query = object;
    struct gpu *gpu = &query->object.device->gpu;
    if (query->is_open && query->type == D3DQUERYTYPE_OCCLUSION)
        gpu_end_count(gpu, query->result);
    gpu_retire_query(gpu, query->result);
}

static bool is_supported(const struct device *device, D3DQUERYTYPE type)
{
    if (type >= D3DQUERYTYPE_TIMESTAMP && type <= D3DQUERYTYPE_TIMESTAMPFREQ)
        return device->gpu.adapter->properties.limits.timestampComputeAndGraphics;
    return type == D3DQUERYTYPE_EVENT || type == D3DQUERYTYPE_OCCLUSION;
}

static HRESULT WINAPI create_query(struct device *device, D3DQUERYTYPE type, void **result)
{
    static const IDirect3DQuery9Vtbl methods = {
        OBJECT_METHODS(methods),
        METHOD(methods, GetType, get_type),
        METHOD(methods, GetDataSize, get_data_size),
        METHOD(methods, Issue, issue),
        METHOD(methods, GetData, get_data),
    };
    static const struct object_class class = {&methods, destroy, {&IID_IDirect3DQuery9}};
    LOCK(device);
    if (!is_supported(device, type)) {
        /* D3DX asks for this one to learn whether the driver has it, and most have not. */
        if (type != D3DQUERYTYPE_VCACHE)
            LOG_MISSING("A query of another type than events, occlusion and timestamps");
        return D3DERR_NOTAVAILABLE;
    }
    if (!result)
        return D3D_OK;
    struct query *query = object_create(device, &class, sizeof(*query));
    if (query) {
        query->type = type;
        query->result = calloc(1, sizeof(*query->result));
    }
    return object_hand_over(query, query && query->result ? D3D_OK : E_OUTOFMEMORY, result);
}

void install_query_methods(void)
{
    INSTALL(CreateQuery, create_query);
}
