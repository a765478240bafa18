/* Unity's asset bundles and data.unity3d: files laid end to end, and compressed in blocks. */
#include "formats/containers/table.h"

#include <stdlib.h>

#define METHOD_MASK 0x3f
#define INDEX_IS_AT_END 0x80
#define BLOCKS_ARE_ALIGNED 0x200
#define IS_ENCRYPTED 0x1400
#define BLOCK_ENTRY_SIZE 10

struct blocks {
    struct walk *walk;
    struct cursor entries, data; /* at the next block */
    uint64_t at;                 /* its unpacked offset */
    struct spool spool;
    struct part unpacked; /* the blocks that end there */
};

bool unity_bundle_claims(const struct probe *probe)
{
    return !memcmp(probe->head, "UnityFS", 8) || !memcmp(probe->head, "UnityWeb", 9) ||
           !memcmp(probe->head, "UnityRaw", 9);
}

static bool unpack_block(struct spool *to, uint64_t flags, struct part from, uint64_t size)
{
    static const enum codec codecs[] = {CODEC_NONE, CODEC_LZMA, CODEC_LZ4_BLOCK, CODEC_LZ4_BLOCK};
    uint32_t method = flags & METHOD_MASK;
    if (method >= COUNT_OF(codecs))
        return walk_fail(to->walk, "its compression, number %u, is not one that we read", method);
    return unpack(to, codecs[method], from, size);
}

/* Unpacks just the blocks that the range needs, since one bundle may hold a whole game. A block
 * may serve several ranges; one that comes out of order starts them again. */
static bool reach(struct blocks *blocks, uint64_t offset, uint64_t size, struct part *result)
{
    if (size > UINT64_MAX - offset)
        return walk_fail(blocks->walk, "it is damaged");
    if (offset < blocks->at - blocks->unpacked.size) {
        blocks->entries.at = blocks->data.at = blocks->at = blocks->unpacked.size = 0;
        walk_examine(blocks->walk, blocks->entries.part.size);
    }
    uint64_t first = blocks->at - blocks->unpacked.size;
    if (offset + size > blocks->at) {
        struct spool *spool = &blocks->spool, kept = {blocks->walk};
        bool is_sound = spool_copy(&kept, part_from(blocks->unpacked, offset - first));
        spool_release(spool);
        *spool = kept;
        while (is_sound && offset + size > blocks->at) {
            uint64_t block_size = take_u32(&blocks->entries);
            struct part packed = take_part(&blocks->data, take_u32(&blocks->entries));
            uint64_t flags = take_uint(&blocks->entries, 2);
            blocks->at += block_size;
            is_sound = walk_check(blocks->walk, &blocks->entries) &&
                       walk_check(blocks->walk, &blocks->data) &&
                       (blocks->at <= offset || unpack_block(spool, flags, packed, block_size));
        }
        blocks->unpacked = spool_finish(spool);
        if (!is_sound)
            return false;
    }
    *result = part_slice(blocks->unpacked, offset - (blocks->at - blocks->unpacked.size), size);
    return true;
}

/* If no block is compressed, the files lie in the bundle as they are. */
static bool is_stored(struct cursor entries)
{
    while (entries.at < entries.part.size) {
        take_part(&entries, 8);
        if (take_uint(&entries, 2) & METHOD_MASK)
            return false;
    }
    return true;
}

static void open_files(struct walk *walk, struct part index_part, struct part data)
{
    struct cursor index = {index_part, 16, true};
    struct blocks blocks = {
        walk, {take_array(&index, BLOCK_ENTRY_SIZE), 0, true}, {data}, 0, {walk}};
    if (is_stored(blocks.entries)) {
        blocks.unpacked = data;
        blocks.at = data.size;
        blocks.entries.has_failed = true;
    }
    for (uint32_t count = take_u32(&index); count > 0 && walk_goes_on(walk); count--) {
        uint64_t offset = take_uint(&index, 8), size = take_uint(&index, 8);
        take_u32(&index); /* flags */
        struct label name = take_terminated(&index);
        struct part file = {0};
        if (is_art(name.text))
            continue;
        if (index.has_failed || !reach(&blocks, offset, size, &file))
            break;
        walk_file(walk, file, name.text);
    }
    walk_check(walk, &index);
    spool_release(&blocks.spool);
}

static void open_modern(struct walk *walk, struct cursor *cursor, bool is_aligned, bool is_web)
{
    take_uint(cursor, 8); /* the file's size */
    uint32_t packed_size = take_u32(cursor), size = take_u32(cursor), flags = take_u32(cursor);
    take_part(cursor, is_web);
    cursor_align(cursor, is_aligned ? 16 : 1);
    struct cursor end = {cursor->part, cursor->part.size - packed_size};
    struct part packed = take_part(flags & INDEX_IS_AT_END ? &end : cursor, packed_size);
    cursor_align(cursor, flags & BLOCKS_ARE_ALIGNED ? 16 : 1);
    struct spool index = {walk};
    if (flags & IS_ENCRYPTED)
        walk_fail(walk, "it is encrypted");
    else if (walk_check(walk, cursor) && walk_check(walk, &end) &&
             unpack_block(&index, flags, packed, size))
        open_files(walk, spool_finish(&index), part_from(cursor->part, cursor->at));
    spool_release(&index);
}

/* Before Unity 5.3 there is one stream, which starts with the index. */
static void open_legacy(struct walk *walk, struct cursor *cursor, uint32_t version, bool is_packed)
{
    take_part(cursor, version >= 4 ? 24 : 4); /* checksums, and a size */
    struct part data = part_from(cursor->part, take_u32(cursor));
    struct spool spool = {walk};
    if (is_packed) {
        unpack(&spool, CODEC_LZMA_ALONE, data, SIZE_UNKNOWN);
        data = spool_finish(&spool);
    }
    struct cursor index = {data, 0, true};
    for (uint32_t count = take_u32(&index); count > 0 && walk_goes_on(walk); count--) {
        struct label name = take_terminated(&index);
        struct cursor file = {data, take_u32(&index)};
        struct part contents = take_part(&file, take_u32(&index));
        if (index.has_failed || !walk_check(walk, &file))
            break;
        walk_file(walk, contents, name.text);
    }
    walk_check(walk, &index);
    spool_release(&spool);
}

void unity_bundle_open(struct walk *walk, struct part part)
{
    struct cursor cursor = {part, 0, true};
    struct label signature = take_terminated(&cursor);
    uint32_t version = take_u32(&cursor);
    take_terminated(&cursor); /* the player's version */
    struct label engine = take_terminated(&cursor);
    /* 2019.4.15 began to align the index before the format's version said so. */
    bool is_aligned = version >= 7 || (!strncmp(engine.text, "2019.4.", 7) &&
                                       strtol(engine.text + 7, NULL, 10) >= 15);
    if (version >= 6)
        open_modern(walk, &cursor, is_aligned, strcmp(signature.text, "UnityFS") != 0);
    else
        open_legacy(walk, &cursor, version, !strcmp(signature.text, "UnityWeb"));
}
