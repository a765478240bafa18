#define _GNU_SOURCE /* NOLINT: dlinfo and secure_getenv */
#include "wrappers/vkd3d/loader.h"

#include <dlfcn.h>
#include <limits.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void loader_once(void (*function)(void))
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, function);
}

static bool offer(const char *path, bool (*takes)(void *library))
{
    void *library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    if (!library || takes(library))
        return library;
    dlclose(library);
    return false;
}

static bool offer_from(const char *folder, bool (*takes)(void *library))
{
    char path[PATH_MAX];
    return snprintf(path, sizeof(path), "%s/libvkd3d-shader.so.1", folder) < (int)sizeof(path) &&
           offer(path, takes);
}

/* By its name alone the loader would find us again, so each of its folders is tried. */
static void search_folders(bool (*takes)(void *library))
{
#ifdef __GLIBC__
    void *program = dlopen(NULL, RTLD_NOW);
    Dl_serinfo sizes;
    Dl_serinfo *list = dlinfo(program, RTLD_DI_SERINFOSIZE, &sizes) ? NULL : malloc(sizes.dls_size);
    if (list && !dlinfo(program, RTLD_DI_SERINFO, memcpy(list, &sizes, sizeof(sizes)))) {
        const Dl_serpath *folder = list->dls_serpath;
        for (unsigned left = list->dls_cnt; left && !offer_from(folder->dls_name, takes); left--)
            folder++;
    }
    free(list);
    dlclose(program);
#else
    offer_from("/usr/lib", takes);
#endif
}

void loader_search(bool (*takes)(void *library))
{
    const char *named = secure_getenv(ORIGINAL_VARIABLE);
    if (!named)
        search_folders(takes);
    else if (*named)
        offer(named, takes);
}

loaded_function *loader_function(void *library, const char *name)
{
    union {
        void *address;
        loaded_function *function;
    } symbol = {dlsym(library, name)};
    return symbol.function;
}
