#include "device.h"

struct private_data {
    struct private_data *next;
    GUID guid;
    IUnknown *unknown; /* with D3DSPD_IUNKNOWN, whose data is this pointer */
    DWORD size;
    uint8_t bytes[];
};

void object_init(struct object *object, struct device *device, const struct object_class *class)
{
    *object = (struct object){class->methods, class, device, object};
}

void *object_create(struct device *device, const struct object_class *class, size_t size)
{
    struct object *object = calloc(1, size);
    if (object)
        object_init(object, device, class);
    return object_hold(object);
}

static bool is_in_pool(const struct object *object, D3DPOOL pool)
{
    switch (object->class->type) {
    case D3DRTYPE_SURFACE: return ((const struct surface *)object)->level.image->desc.pool == pool;
    case D3DRTYPE_TEXTURE:
    case D3DRTYPE_CUBETEXTURE:
    case D3DRTYPE_VOLUMETEXTURE: return ((const struct texture *)object)->image.desc.pool == pool;
    case D3DRTYPE_VERTEXBUFFER:
    case D3DRTYPE_INDEXBUFFER: return ((const struct buffer *)object)->desc.Pool == pool;
    default: return false;
    }
}

void object_charge(struct object *object, uint64_t size)
{
    object->video_memory = is_in_pool(object, D3DPOOL_DEFAULT) ? size : 0;
    object->device->video_memory += object->video_memory;
}

void object_finish(struct object *object)
{
    object->device->video_memory -= object->video_memory;
    if (object->class->destroy)
        object->class->destroy(object);
    while (object->private_data)
        object_free_private_data(object, &object->private_data->guid);
}

void *object_hold(void *object)
{
    if (object)
        ((struct object *)object)->counter->holders++;
    return object;
}

void object_drop(void *object)
{
    struct object *counter = object ? ((struct object *)object)->counter : NULL;
    if (counter && --counter->holders == 0) {
        object_finish(counter);
        free(counter);
    }
}

void object_assign(void *slot, void *object)
{
    void *old;
    memcpy(&old, slot, sizeof(old));
    memcpy(slot, &object, sizeof(object));
    object_hold(object);
    object_drop(old);
}

HRESULT object_share(void *object, void **result)
{
    if (!result)
        return D3DERR_INVALIDCALL;
    if (object)
        object_add_ref(object);
    *result = object;
    return D3D_OK;
}

HRESULT object_hand_over(void *object, HRESULT status, void **result)
{
    HRESULT sharing = object_share(SUCCEEDED(status) ? object : NULL, result);
    object_drop(object);
    return FAILED(status) ? status : sharing;
}

HRESULT WINAPI object_query_interface(struct object *object, REFIID iid, void **result)
{
    bool known = IsEqualGUID(iid, &IID_IUnknown);
    for (size_t i = 0; i < COUNT_OF(object->class->interfaces); i++)
        known |= object->class->interfaces[i] && IsEqualGUID(iid, object->class->interfaces[i]);
    HRESULT status = object_share(known ? object : NULL, result);
    return known ? status : E_NOINTERFACE;
}

ULONG WINAPI object_add_ref(struct object *object)
{
    LOCK(object->device);
    if (object->counter->references == 0) {
        object_hold(object);
        device_add_ref(object->device);
        object->device->default_resources += is_in_pool(object->counter, D3DPOOL_DEFAULT);
    }
    return ++object->counter->references;
}

ULONG WINAPI object_release(struct object *object)
{
    struct device *device = object->device;
    {
        LOCK(device);
        /* Programs release what the device holds once too often, and get away with it. */
        if (object->counter->references == 0 || --object->counter->references > 0)
            return object->counter->references;
        device->default_resources -= is_in_pool(object->counter, D3DPOOL_DEFAULT);
        object_drop(object);
    }
    device_release(device);
    return 0;
}

HRESULT WINAPI object_get_device(struct object *object, struct device **result)
{
    if (!result)
        return D3DERR_INVALIDCALL;
    device_add_ref(object->device);
    *result = object->device;
    return D3D_OK;
}

static struct private_data **find_private_data(struct object *object, REFGUID guid)
{
    struct private_data **link = &object->private_data;
    while (*link && !IsEqualGUID(&(*link)->guid, guid))
        link = &(*link)->next;
    return link;
}

HRESULT WINAPI object_set_private_data(struct object *object, REFGUID guid, void *data, DWORD size,
                                       DWORD flags)
{
    LOCK(object->device);
    IUnknown *unknown = flags & D3DSPD_IUNKNOWN ? data : NULL;
    if (!data || size > INT32_MAX || (unknown && size != sizeof(unknown)))
        return D3DERR_INVALIDCALL;
    struct private_data *entry = malloc(sizeof(*entry) + size);
    if (!entry)
        return E_OUTOFMEMORY;
    if (unknown)
        IUnknown_AddRef(unknown);
    object_free_private_data(object, guid);
    *entry = (struct private_data){object->private_data, *guid, unknown, size};
    memcpy(entry->bytes, unknown ? (void *)&unknown : data, size);
    object->private_data = entry;
    return D3D_OK;
}

HRESULT WINAPI object_get_private_data(struct object *object, REFGUID guid, void *data, DWORD *size)
{
    LOCK(object->device);
    const struct private_data *entry = *find_private_data(object, guid);
    if (!entry || !size)
        return entry ? D3DERR_INVALIDCALL : D3DERR_NOTFOUND;
    DWORD room = *size;
    *size = entry->size;
    if (!data)
        return D3D_OK;
    if (room < entry->size)
        return D3DERR_MOREDATA;
    if (entry->unknown)
        IUnknown_AddRef(entry->unknown);
    memcpy(data, entry->bytes, entry->size);
    return D3D_OK;
}

HRESULT WINAPI object_free_private_data(struct object *object, REFGUID guid)
{
    LOCK(object->device);
    struct private_data **link = find_private_data(object, guid), *entry = *link;
    if (!entry)
        return D3DERR_NOTFOUND;
    *link = entry->next;
    if (entry->unknown)
        IUnknown_Release(entry->unknown);
    free(entry);
    return D3D_OK;
}

/* Nothing is ever evicted for want of memory, so a priority is only remembered. */
DWORD WINAPI object_set_priority(struct object *object, DWORD priority)
{
    DWORD old = object->priority;
    D3DPOOL evictable = object->device->is_extended ? D3DPOOL_DEFAULT : D3DPOOL_MANAGED;
    if (object->counter == object && is_in_pool(object, evictable))
        object->priority = priority;
    return old;
}

DWORD WINAPI object_get_priority(struct object *object)
{
    return object->priority;
}

void WINAPI object_preload(struct object *object)
{
    if (object->class->preload)
        object->class->preload(object);
}

D3DRESOURCETYPE WINAPI object_get_type(struct object *object)
{
    return object->class->type;
}

HRESULT copy_sized(void *to, UINT *to_size, const void *from, size_t size)
{
    if (!to_size || (to && *to_size < size))
        return D3DERR_INVALIDCALL;
    *to_size = (UINT)size;
    if (to)
        memcpy(to, from, size);
    return D3D_OK;
}

HRESULT query_lone_interface(IUnknown *object, REFIID own, REFIID wanted, void **result)
{
    bool known = IsEqualGUID(wanted, &IID_IUnknown) || IsEqualGUID(wanted, own);
    if (!result)
        return E_POINTER;
    if (known)
        IUnknown_AddRef(object);
    *result = known ? object : NULL;
    return known ? D3D_OK : E_NOINTERFACE;
}

HRESULT copy_out(void *to, const void *from, size_t size)
{
    if (!to || !from)
        return D3DERR_INVALIDCALL;
    memcpy(to, from, size);
    return D3D_OK;
}
