/* Vulkan and OpenGL are loaded when a device is opened, so that the rest works without them. */
#ifndef DXSPV_HARNESS_LIBRARY_H
#define DXSPV_HARNESS_LIBRARY_H

typedef void (*library_function)(void);

/* NULL if there is none. It stays loaded. */
void *library_open(const char *name);
library_function library_find(void *library, const char *name);

/* A pointer that is called as the function would be. The linker knows it by another name, so a
 * program may link the library itself as well. */
#define LOADED_FUNCTION(type, name) type name __asm__("harness_" #name)

#endif
