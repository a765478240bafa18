#include "formats/containers/unreal.h"

static bool refuse_oodle(struct walk *walk)
{
    return walk_fail(walk, "it is compressed with Oodle, for which there is no free library");
}

bool unreal_unpack(struct spool *to, const char *method, struct part from, uint64_t size)
{
    static const struct {
        const char *name;
        enum codec codec;
    } methods[] = {{"None", CODEC_NONE},
                   {"Zlib", CODEC_ZLIB},
                   {"Gzip", CODEC_ZLIB},
                   {"Zstd", CODEC_ZSTD},
                   {"LZ4", CODEC_LZ4_BLOCK}};
    for (size_t i = 0; i < COUNT_OF(methods); i++)
        if (equal_ignoring_case(method, methods[i].name))
            return unpack(to, methods[i].codec, from, size);
    if (equal_ignoring_case(method, "Oodle"))
        return refuse_oodle(to->walk);
    return walk_fail(to->walk, "its compression, '%s', is not one that we read", method);
}

/* A block starts with a mark and the number of its decoder. */
bool unreal_looks_like_oodle(struct part packed)
{
    uint8_t head[2];
    part_read(packed, 0, head, sizeof(head));
    return (head[0] & 0xbf) == 0x8c && (head[1] & 0x7f) >= 5 && (head[1] & 0x7f) <= 12;
}

static bool try_unnamed(struct spool *to, enum codec usual, struct part from, uint64_t size)
{
    uint8_t head[64];
    size_t head_size = part_read(from, 0, head, sizeof(head));
    return try_unpack(to, starts_zlib_stream(head, head_size) ? CODEC_ZLIB : usual, &from, size);
}

bool unreal_unpack_unnamed(struct spool *to, enum codec usual, struct part from, uint64_t size)
{
    if (try_unnamed(to, usual, from, size))
        return true;
    if (unreal_looks_like_oodle(from))
        return refuse_oodle(to->walk);
    return walk_fail(to->walk, "it is damaged, or compressed in a way that we do not read");
}

/* Zlib until 4.24, then LZ4, and Oodle by default from 5.0. */
void unreal_open_code(struct walk *walk, struct part packed, uint64_t size)
{
    struct spool spool = {walk};
    /* With no size to go by, what does not unpack is taken to be stored. */
    bool may_be_stored = size == SIZE_UNKNOWN && !unreal_looks_like_oodle(packed);
    if (size != packed.size && (may_be_stored ? try_unnamed : unreal_unpack_unnamed)(
                                   &spool, CODEC_LZ4_BLOCK, packed, size))
        walk_search(walk, spool_finish(&spool));
    else if (size == packed.size || may_be_stored)
        walk_search(walk, packed);
    spool_release(&spool);
}
