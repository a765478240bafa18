#include "harness/vulkan/calls.h"

#include <pthread.h>

#if defined(_WIN32)
#define LOADER "vulkan-1.dll"
#elif defined(__APPLE__)
#define LOADER "libvulkan.1.dylib"
#else
#define LOADER "libvulkan.so.1"
#endif

#define DEFINE(name) PFN_##name name;
VULKAN_CALLS(DEFINE)

static bool is_loaded;

static void load(void)
{
    void *library = library_open(LOADER);
    if (!library)
        return;
    is_loaded = true;
#define FIND(name) is_loaded &= ((name) = (PFN_##name)library_find(library, #name)) != NULL;
    VULKAN_CALLS(FIND)
}

bool vulkan_load(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, load);
    return is_loaded;
}
