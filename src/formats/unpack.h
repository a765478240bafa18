/* The compression libraries behind one call. */
#ifndef DXSPV_FORMATS_UNPACK_H
#define DXSPV_FORMATS_UNPACK_H

#include "formats/spool.h"

enum codec {
    CODEC_NONE,
    CODEC_ZLIB, /* or gzip */
    CODEC_BZIP2,
    CODEC_XZ,
    CODEC_LZMA,       /* five bytes of properties, and the data */
    CODEC_LZMA_ALONE, /* with the size between them, as in a .lzma file */
    CODEC_ZSTD,
    CODEC_LZ4_FRAME,
    CODEC_LZ4_BLOCK,
    CODEC_LZO,
    CODEC_COUNT
};

#define SIZE_UNKNOWN UINT64_MAX

/* Adds what `from` unpacks to, which must be `size` bytes, and leaves in `from` what follows. False
 * has failed the walk; the spool then has what came before the damage. */
bool unpack_next(struct spool *to, enum codec codec, struct part *from, uint64_t size);

static inline bool unpack(struct spool *to, enum codec codec, struct part from, uint64_t size)
{
    return unpack_next(to, codec, &from, size);
}

/* For data that may be something else: only a limit fails the walk. */
bool try_unpack(struct spool *to, enum codec codec, struct part *from, uint64_t size);

/* Valve's LZMA: "LZMA", both sizes, and then the properties. */
bool unpack_valve_lzma(struct spool *to, struct part from);

/* XNA's frames of LZX. */
bool unpack_lzx(struct spool *to, struct part from, uint32_t size);

/* Whether the bytes, which may be cut short, inflate without a fault. */
bool starts_zlib_stream(const uint8_t *bytes, size_t size);

#endif
