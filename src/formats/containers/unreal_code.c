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

/* Zlib until 4.24, then LZ4, and Oodle by default from 5.0. */
void unreal_open_code(struct walk *walk, struct part packed, uint64_t size)
{
    uint8_t head[64];
    size_t head_size = part_read(packed, 0, head, sizeof(head));
    enum codec codec = starts_zlib_stream(head, head_size) ? CODEC_ZLIB : CODEC_LZ4_BLOCK;
    struct part rest = packed;
    struct spool spool = {walk};
    if (size != packed.size && try_unpack(&spool, codec, &rest, size))
        walk_search(walk, spool_finish(&spool));
    else if (size != packed.size && unreal_looks_like_oodle(packed))
        refuse_oodle(walk);
    else if (size == packed.size || size == SIZE_UNKNOWN)
        walk_search(walk, packed);
    else
        walk_fail(walk, "a shader in it is damaged, or compressed in a way that we do not read");
    spool_release(&spool);
}
