/* Whether a file is as dense as compressed or encrypted data, and so may hide shaders. */
#ifndef DXSPV_FORMATS_DENSITY_H
#define DXSPV_FORMATS_DENSITY_H

#include "util/common.h"

/* Zeroed, it is at the start of a file. */
struct density {
    uint64_t offset;
    uint64_t samples, dense_samples;
};

/* Takes the next part of the file. */
void density_read(struct density *density, const uint8_t *bytes, size_t size);

static inline bool density_is_high(const struct density *density)
{
    return density->dense_samples * 2 > density->samples;
}

#endif
