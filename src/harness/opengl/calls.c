#include "harness/opengl/calls.h"

#include <pthread.h>

#define DEFINE(type, name) type name;
EGL_CALLS(DEFINE)
OPENGL_CALLS(DEFINE)

static bool is_loaded;

static void load(void)
{
    void *library = library_open("libEGL.so.1");
    if (!library)
        return;
    is_loaded = true;
#define FIND_EGL(type, name) is_loaded &= ((name) = (type)library_find(library, #name)) != NULL;
    EGL_CALLS(FIND_EGL)
    if (!is_loaded)
        return;
#define FIND_OPENGL(type, name) is_loaded &= ((name) = (type)eglGetProcAddress(#name)) != NULL;
    OPENGL_CALLS(FIND_OPENGL)
}

bool opengl_load(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, load);
    return is_loaded;
}
