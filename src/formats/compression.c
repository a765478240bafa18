#include "formats/compression.h"

#define SAMPLE_SIZE 2048
#define SAMPLE_STRIDE 32768
#define SMALLEST_SAMPLE 256

static const char *name_format(const uint8_t *bytes, size_t size)
{
    static const struct {
        const char *magic, *name;
    } formats[] = {
        {"\x1f\x8b\x08", "a gzip file"},
        {"\xfd\x37\x7a\x58\x5a", "an xz file"},
        {"\x28\xb5\x2f\xfd", "a Zstandard file"},
        {"\x04\x22\x4d\x18", "an LZ4 file"},
        {"BZh", "a bzip2 file"},
        {"7z\xbc\xaf\x27\x1c", "a 7-Zip archive"},
        {"Rar!\x1a\x07", "a RAR archive"},
        {"MSCF", "a cabinet archive"},
        {"UnityFS", "a Unity asset bundle"},
        {"\x78\x9c", "a zlib stream"},
        {"\x78\xda", "a zlib stream"},
    };
    enum {
        ZIP_METHOD = 8,
        XNB_FLAGS = 5,
        XNB_LZ4 = 0x40,
        XNB_LZX = 0x80
    };
    if (size <= ZIP_METHOD)
        return NULL;
    if (!memcmp(bytes, "PK\3\4", 4))
        return bytes[ZIP_METHOD] ? "a zip archive" : NULL;
    if (!memcmp(bytes, "XNB", 3))
        return bytes[XNB_FLAGS] & (XNB_LZ4 | XNB_LZX) ? "a compressed .xnb file" : NULL;
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        if (!memcmp(bytes, formats[i].magic, strlen(formats[i].magic)))
            return formats[i].name;
    }
    return NULL;
}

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

void compression_read(struct compression_signs *signs, const uint8_t *bytes, size_t size)
{
    if (!signs->offset)
        signs->format = name_format(bytes, size);
    size_t first = (size_t)((0 - signs->offset) % SAMPLE_STRIDE);
    for (size_t i = first; i + SMALLEST_SAMPLE <= size; i += SAMPLE_STRIDE) {
        /* From the middle, since a file's header and index are never dense. */
        size_t end = size - i < SAMPLE_STRIDE ? size : i + SAMPLE_STRIDE;
        size_t length = (end - i) / 2 < SAMPLE_SIZE ? (end - i) / 2 : SAMPLE_SIZE;
        signs->samples++;
        signs->dense_samples += is_dense(bytes + i + (end - i - length) / 2, length);
    }
    signs->offset += size;
}

const char *compression_verdict(const struct compression_signs *signs)
{
    if (signs->format)
        return signs->format;
    return signs->dense_samples * 2 > signs->samples ? "compressed or encrypted data" : NULL;
}
