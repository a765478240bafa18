/* Finds other libraries of our own name: all that the stand-in needs from the operating system. */
#ifndef DXSPV_WRAPPERS_VKD3D_LOADER_H
#define DXSPV_WRAPPERS_VKD3D_LOADER_H

#include <stdbool.h>

#define ORIGINAL_VARIABLE "DXSPV_VKD3D_ORIGINAL"

typedef void loaded_function(void);

/* The first call runs `function`, and the others wait for that. */
void loader_once(void (*function)(void));

/* Loads the library that the variable names, or without one each of the system's in turn, until
 * `takes` returns true. That one stays loaded. */
void loader_search(bool (*takes)(void *library));

/* NULL if the library lacks it. */
loaded_function *loader_function(void *library, const char *name);

#endif
