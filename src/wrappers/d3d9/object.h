/* What every COM object that a device makes has in common. */
#ifndef DXSPV_WRAPPERS_D3D9_OBJECT_H
#define DXSPV_WRAPPERS_D3D9_OBJECT_H

#include "support.h"

/* Methods take our structs where d3d9.h has the interfaces that those begin with. The compiler
 * still checks the rest of each signature, with -Wcast-function-type. */
#define METHOD(table, name, function) .name = (__typeof__((table).name))(function)

#define OBJECT_METHODS(table)                                                                     \
    METHOD(table, QueryInterface, object_query_interface), METHOD(table, AddRef, object_add_ref), \
        METHOD(table, Release, object_release), METHOD(table, GetDevice, object_get_device)

#define PRIVATE_DATA_METHODS(table)                             \
    METHOD(table, SetPrivateData, object_set_private_data),     \
        METHOD(table, GetPrivateData, object_get_private_data), \
        METHOD(table, FreePrivateData, object_free_private_data)

#define RESOURCE_METHODS(table)                                                                  \
    OBJECT_METHODS(table), PRIVATE_DATA_METHODS(table),                                          \
        METHOD(table, SetPriority, object_set_priority),                                         \
        METHOD(table, GetPriority, object_get_priority), METHOD(table, PreLoad, object_preload), \
        METHOD(table, GetType, object_get_type)

struct object_class {
    const void *methods;
    void (*destroy)(void *object); /* frees what the object holds, but not the object */
    const IID *interfaces[3];      /* beside IUnknown */
    D3DRESOURCETYPE type;
    void(WINAPI *preload)(void *object); /* without it, the first draw uploads */
};

/* An object lives while the program has references to it or the device's state holds it. Only
 * references keep the device alive. */
struct object {
    const void *methods;
    const struct object_class *class;
    struct device *device;
    struct object *counter; /* the object itself, or the texture that it is a level of */
    ULONG references, holders;
    struct private_data *private_data;
    DWORD priority;
    uint64_t video_memory;    /* its share of the device's */
    const void *d3d8_methods; /* d3d8.dll gives the program this member's address */
};

/* A zeroed object with one holder, or NULL. */
void *object_create(struct device *device, const struct object_class *class, size_t size);
void object_init(struct object *object, struct device *device, const struct object_class *class);
/* Counts the bytes of a resource against the video memory, if it is in the default pool. */
void object_charge(struct object *object, uint64_t size);
/* Undoes object_init. */
void object_finish(struct object *object);

/* These accept NULL, and need the device's lock. */
void *object_hold(void *object);
void object_drop(void *object);
/* `slot` points to a pointer that holds its object. */
void object_assign(void *slot, void *object);
/* Gives the program a reference. */
HRESULT object_share(void *object, void **result);
/* Ends a Create method: the program gets the new object if `status` is a success. */
HRESULT object_hand_over(void *object, HRESULT status, void **result);

HRESULT WINAPI object_query_interface(struct object *object, REFIID iid, void **result);
ULONG WINAPI object_add_ref(struct object *object);
ULONG WINAPI object_release(struct object *object);
HRESULT WINAPI object_get_device(struct object *object, struct device **result);
HRESULT WINAPI object_set_private_data(struct object *object, REFGUID guid, void *data, DWORD size,
                                       DWORD flags);
HRESULT WINAPI object_get_private_data(struct object *object, REFGUID guid, void *data,
                                       DWORD *size);
HRESULT WINAPI object_free_private_data(struct object *object, REFGUID guid);
DWORD WINAPI object_set_priority(struct object *object, DWORD priority);
DWORD WINAPI object_get_priority(struct object *object);
void WINAPI object_preload(struct object *object);
D3DRESOURCETYPE WINAPI object_get_type(struct object *object);

/* QueryInterface for what has one interface beside IUnknown. */
HRESULT query_lone_interface(IUnknown *object, REFIID own, REFIID wanted, void **result);
/* Ends a Get method, which fails if either pointer is NULL. */
HRESULT copy_out(void *to, const void *from, size_t size);
/* For the methods that copy out data whose size the program may ask for first. */
HRESULT copy_sized(void *to, UINT *to_size, const void *from, size_t size);

#endif
