/* IDirect3DQuery9, for events and occlusion. */
#include "device.h"

struct query {
    struct object object;
    D3DQUERYTYPE type;
    struct tally tally;
    uint64_t batch; /* that ends it; 0 until it is issued */
};

static D3DQUERYTYPE WINAPI get_type(struct query *query)
{
    return query->type;
}

static DWORD WINAPI get_data_size(struct query *query)
{
    (void)query;
    return sizeof(DWORD);
}

static HRESULT WINAPI issue(struct query *query, DWORD flags)
{
    LOCK(query->object.device);
    struct gpu *gpu = &query->object.device->gpu;
    bool begins = flags & D3DISSUE_BEGIN;
    if (query->type == D3DQUERYTYPE_OCCLUSION) {
        if (begins || !query->tally.open)
            tally_begin(gpu, &query->tally);
        if (flags & D3DISSUE_END)
            tally_end(gpu, &query->tally);
    } else if (begins) {
        return D3DERR_INVALIDCALL;
    }
    query->batch = gpu->recording;
    return D3D_OK;
}

static HRESULT WINAPI get_data(struct query *query, void *data, DWORD size, DWORD flags)
{
    LOCK(query->object.device);
    struct gpu *gpu = &query->object.device->gpu;
    (void)flags; /* programs that poll without D3DGETDATA_FLUSH also expect an answer */
    if (!data && size > 0)
        return D3DERR_INVALIDCALL;
    if (query->tally.open)
        return S_FALSE;
    if (query->batch == gpu->recording)
        gpu_submit(gpu, VK_NULL_HANDLE);
    if (!gpu_has_finished(gpu, query->batch))
        return S_FALSE;
    DWORD value = query->tally.samples < UINT32_MAX ? (DWORD)query->tally.samples : UINT32_MAX;
    if (query->type == D3DQUERYTYPE_EVENT)
        value = TRUE;
    if (data)
        memcpy(data, &value, smaller(size, sizeof(value)));
    return gpu->lost ? D3DERR_DEVICELOST : D3D_OK;
}

static void destroy(void *object)
{
    struct query *query = object;
    tally_abandon(&query->object.device->gpu, &query->tally);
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
    if (type != D3DQUERYTYPE_EVENT && type != D3DQUERYTYPE_OCCLUSION) {
        LOG_MISSING("A query of another type than EVENT or OCCLUSION");
        return D3DERR_NOTAVAILABLE;
    }
    if (!result)
        return D3D_OK;
    struct query *query = object_create(device, &class, sizeof(*query));
    if (query)
        query->type = type;
    return object_hand_over(query, query ? D3D_OK : E_OUTOFMEMORY, result);
}

void install_query_methods(void)
{
    INSTALL(CreateQuery, create_query);
}
