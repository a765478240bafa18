/* Signs that a file is compressed, and so may hide shaders. */
#ifndef DXSPV_FORMATS_COMPRESSION_H
#define DXSPV_FORMATS_COMPRESSION_H

#include "util/common.h"

/* Zeroed, it is at the start of a file. */
struct compression_signs {
    const char *format; /* what the first bytes say, or NULL */
    uint64_t offset;
    uint64_t samples, dense_samples;
};

/* Takes the next part of the file. */
void compression_read(struct compression_signs *signs, const uint8_t *bytes, size_t size);

/* What the file looks like, or NULL if it does not look compressed. */
const char *compression_verdict(const struct compression_signs *signs);

#endif
