/* The content files of XNA, FNA and MonoGame. */
#include "formats/containers/table.h"

#define FLAGS_OFFSET 5
#define IS_LZ4 0x40
#define IS_LZX 0x80

/* The byte search serves for one that is not compressed. */
bool xnb_claims(const struct probe *probe)
{
    uint8_t version = probe->head[4], flags = probe->head[FLAGS_OFFSET];
    return probe_has(probe, 0, "XNB") && version <= 5 && flags & (IS_LZ4 | IS_LZX);
}

void xnb_open(struct walk *walk, struct part part)
{
    struct cursor cursor = {part, FLAGS_OFFSET};
    uint64_t flags = take_uint(&cursor, 1);
    uint32_t file_size = take_u32(&cursor), size = take_u32(&cursor);
    struct part packed = take_part(&cursor, file_size - cursor.at);
    if (!walk_check(walk, &cursor))
        return;
    struct spool spool = {walk};
    if (flags & IS_LZX)
        unpack_lzx(&spool, packed, size);
    else
        unpack(&spool, CODEC_LZ4_BLOCK, packed, size);
    spool_search(&spool);
}
