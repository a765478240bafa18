/* The player's own shaders, in files named for the hashes of those that they replace. */
#ifndef DXSPV_WRAPPERS_REPLACEMENT_H
#define DXSPV_WRAPPERS_REPLACEMENT_H

#include "settings.h"

struct replacement {
    char path[PATH_SIZE];
    void *code; /* to be freed; NULL if the file could not be read or assembled */
    size_t size;
};

/* False if there is no file for that shader. */
bool replacement_find(const struct settings *settings, const void *code, size_t size,
                      struct replacement *replacement);

/* Writes text to start from, unless the dump folder has it: the player may have edited that. */
void dump_listing(const struct settings *settings, const char *prefix, const void *code,
                  size_t size);

#endif
