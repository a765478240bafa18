/* One compressed file: gzip, zlib, bzip2, xz, LZMA, Zstandard or LZ4. */
#include "formats/containers/table.h"

struct kind {
    const char *name, *magic;
    enum codec codec;
};

static const struct kind *kind_of(const uint8_t *head, size_t size)
{
    static const struct kind kinds[] = {
        {"gzip file", "\x1f\x8b\x08", CODEC_ZLIB},
        {"xz file", "\xfd\x37\x7a\x58\x5a", CODEC_XZ},
        {"Zstandard file", "\x28\xb5\x2f\xfd", CODEC_ZSTD},
        {"Zstandard file", "\x50\x2a\x4d\x18", CODEC_ZSTD}, /* pzstd's frames of sizes */
        {"LZ4 file", "\x04\x22\x4d\x18", CODEC_LZ4_FRAME},
    };
    static const struct kind zlib = {"zlib file", NULL, CODEC_ZLIB},
                             bzip2 = {"bzip2 file", NULL, CODEC_BZIP2};
    static const struct kind lzma = {"LZMA file", NULL, CODEC_LZMA_ALONE};
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        if (!memcmp(head, kinds[i].magic, strlen(kinds[i].magic)))
            return &kinds[i];
    if (!memcmp(head, "BZh", 3) && !memcmp(head + 4, "1AY&SY", 6))
        return &bzip2;
    /* It has no magic, but the usual properties, a window of 2^n bytes, and a likely size. */
    uint32_t window = load_u32(head + 1), size_high = load_u32(head + 9);
    if (head[0] == 0x5d && window >= 1 << 16 && !(window & (window - 1)) && !head[13] &&
        (size_high == UINT32_MAX || (!size_high && load_u32(head + 5))))
        return &lzma;
    return head[0] == 0x78 && size > 8 && starts_zlib_stream(head, size) ? &zlib : NULL;
}

static const struct kind *kind_at(struct part part)
{
    uint8_t head[PROBE_SIZE];
    return kind_of(head, part_read(part, 0, head, sizeof(head)));
}

static bool is_continued(const struct kind *kind, struct part rest)
{
    const struct kind *next = kind_at(rest);
    return next && next->codec == kind->codec;
}

bool stream_claims(const struct probe *probe)
{
    return kind_at(probe->part);
}

void stream_open(struct walk *walk, struct part part)
{
    const struct kind *kind = kind_at(part);
    if (!kind)
        return;
    walk->level->format = kind->name;
    struct spool spool = {walk};
    /* Streams that follow each other make one file. */
    bool is_sound;
    do
        is_sound = unpack_next(&spool, kind->codec, &part, SIZE_UNKNOWN);
    while (is_sound && is_continued(kind, part));
    spool_walk(&spool, NULL);
    if (is_sound)
        walk_unknown(walk, part);
}
