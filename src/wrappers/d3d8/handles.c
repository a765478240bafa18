/* The numbers that stand for shaders and state blocks. */
#include "front.h"

enum {
    FIRST_HANDLE = 3
};

DWORD handles_add(struct handles *handles, void *item)
{
    size_t index = 0;
    while (index < handles->count && handles->items[index])
        index++;
    if (index == handles->count) {
        void **items = array_grow(handles->items, index, &handles->capacity, sizeof(void *));
        if (!items)
            return 0;
        handles->items = items;
        handles->count++;
    }
    handles->items[index] = item;
    return FIRST_HANDLE + 2 * (DWORD)index;
}

static size_t index_of(DWORD handle)
{
    return (handle - FIRST_HANDLE) / 2;
}

void *handles_find(const struct handles *handles, DWORD handle)
{
    bool exists = handle % 2 == 1 && index_of(handle) < handles->count;
    return exists ? handles->items[index_of(handle)] : NULL;
}

void *handles_remove(struct handles *handles, DWORD handle)
{
    void *item = handles_find(handles, handle);
    if (item)
        handles->items[index_of(handle)] = NULL;
    return item;
}

void handles_free(struct handles *handles, void (*destroy)(void *item))
{
    for (size_t i = 0; i < handles->count; i++) {
        if (handles->items[i])
            destroy(handles->items[i]);
    }
    free(handles->items);
}

void *hold_instead(void *object)
{
    if (object_hold(object))
        IUnknown_Release((IUnknown *)object);
    return object;
}
