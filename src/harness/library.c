#include "harness/library.h"

#include <string.h>

#ifdef _WIN32
#include <windows.h>

void *library_open(const char *name)
{
    return LoadLibraryA(name);
}

library_function library_find(void *library, const char *name)
{
    return (library_function)GetProcAddress(library, name);
}
#else
#include <dlfcn.h>

void *library_open(const char *name)
{
    return dlopen(name, RTLD_NOW | RTLD_LOCAL);
}

library_function library_find(void *library, const char *name)
{
    void *address = dlsym(library, name);
    library_function function;
    memcpy((void *)&function, (const void *)&address, sizeof(function));
    return function;
}
#endif
