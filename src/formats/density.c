#include "formats/density.h"

#define SAMPLE_SIZE 2048
#define SAMPLE_STRIDE 32768
#define SMALLEST_SAMPLE 256

/* Two random bytes are equal once in 256 times. In code, text and vertices that is far more
 * common; in compressed data it is not. */
static bool is_dense(const uint8_t *bytes, size_t size)
{
    uint32_t counts[256] = {0};
    size_t equal_pairs = 0;
    for (size_t i = 0; i < size; i++)
        equal_pairs += counts[bytes[i]]++;
    return equal_pairs * 192 < size * (size - 1) / 2;
}

void density_read(struct density *density, const uint8_t *bytes, size_t size)
{
    size_t first = (size_t)((0 - density->offset) % SAMPLE_STRIDE);
    for (size_t i = first; i + SMALLEST_SAMPLE <= size; i += SAMPLE_STRIDE) {
        /* From the middle, since a file's header and index are never dense. */
        size_t end = size - i < SAMPLE_STRIDE ? size : i + SAMPLE_STRIDE;
        size_t length = (end - i) / 2 < SAMPLE_SIZE ? (end - i) / 2 : SAMPLE_SIZE;
        density->samples++;
        density->dense_samples += is_dense(bytes + i + (end - i - length) / 2, length);
    }
    density->offset += size;
}
