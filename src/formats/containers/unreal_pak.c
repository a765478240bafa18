/* Unreal's .pak: each file behind a record of its blocks, then an index, then a footer. */
#include "formats/containers/unreal.h"

#define MAGIC 0x5a6f12e1
#define FOOTER_SIZE 44 /* from the magic to the names of the methods */
#define HASH_SIZE 20
#define IS_ENCRYPTED 1

enum version {
    WITH_TIMESTAMPS = 1,
    WITH_BLOCKS = 3,
    WITH_INDEX_ENCRYPTION,
    WITH_RELATIVE_BLOCKS,
    WITH_METHOD_NAMES = 8,
    WITH_FROZEN_FLAG,
    WITH_DIRECTORIES,
};

struct pak {
    struct walk *walk;
    struct part part, methods;
    uint32_t version;
};

struct record {
    uint64_t offset, packed_size, size;
    uint32_t method, block_size;
    struct part blocks;
    bool is_encrypted;
};

/* The offset of the magic, or 0. After the footer come none, four or five names, perhaps a flag. */
static uint64_t find_footer(struct part part)
{
    static const uint8_t tails[] = {0, 128, 160, 161};
    for (size_t i = 0; i < COUNT_OF(tails); i++) {
        uint64_t at = part.size - FOOTER_SIZE - tails[i];
        if (part_u32(part, at) == MAGIC)
            return at;
    }
    return 0;
}

bool unreal_pak_claims(const struct probe *probe)
{
    return find_footer(probe->part) > 0;
}

/* Negative lengths count UTF-16, of which only the ASCII is kept. */
static struct label take_string(struct cursor *cursor)
{
    uint32_t length = take_u32(cursor);
    if (length <= INT32_MAX)
        return label_of(take_part(cursor, length));
    struct cursor units = {take_part(cursor, (0 - length) * (uint64_t)2)};
    struct label label = {""};
    for (size_t i = 0; i < sizeof(label.text) - 1; i++) {
        uint64_t unit = take_uint(&units, 2);
        label.text[i] = (char)(unit < 0x80 ? unit : '_');
    }
    return label;
}

static struct record take_record(const struct pak *pak, struct cursor *cursor)
{
    struct record record = {take_uint(cursor, 8)};
    record.packed_size = take_uint(cursor, 8);
    record.size = take_uint(cursor, 8);
    bool has_four_methods = pak->methods.size == (uint64_t)4 * UNREAL_METHOD_NAME_SIZE;
    record.method = (uint32_t)take_uint(cursor, has_four_methods ? 1 : 4);
    take_part(cursor, pak->version == WITH_TIMESTAMPS ? 8 + HASH_SIZE : HASH_SIZE);
    if (pak->version >= WITH_BLOCKS) {
        if (record.method)
            record.blocks = take_array(cursor, 16);
        record.is_encrypted = take_uint(cursor, 1) & IS_ENCRYPTED;
        record.block_size = take_u32(cursor);
    }
    return record;
}

static struct label method_name(const struct pak *pak, uint32_t method)
{
    if (pak->version < WITH_METHOD_NAMES)
        return method & 3 ? (struct label){"Zlib"} : (struct label){"Oodle"};
    uint64_t at = (method - 1) * (uint64_t)UNREAL_METHOD_NAME_SIZE;
    return label_of(part_slice(pak->methods, at, UNREAL_METHOD_NAME_SIZE));
}

static bool unpack_blocks(struct spool *to, const struct pak *pak, const struct record *record,
                          uint64_t base)
{
    struct label method = method_name(pak, record->method);
    struct cursor blocks = {record->blocks};
    while (to->size < record->size) {
        uint64_t start = take_uint(&blocks, 8), end = take_uint(&blocks, 8);
        struct cursor data = {pak->part, base + start, .has_failed = blocks.has_failed};
        struct part packed = take_part(&data, end - start);
        uint64_t left = record->size - to->size;
        bool is_last = blocks.at == blocks.part.size || left < record->block_size;
        if (!walk_check(pak->walk, &data) ||
            !unreal_unpack(to, method.text, packed, is_last ? left : record->block_size))
            return false;
    }
    return true;
}

static void open_file(const struct pak *pak, uint64_t offset, const char *name)
{
    if (is_art(name))
        return;
    struct cursor cursor = {pak->part, offset};
    struct record record = take_record(pak, &cursor);
    struct part stored = take_part(&cursor, record.packed_size);
    struct spool spool = {pak->walk};
    if (!walk_check(pak->walk, &cursor) || !walk_examine(pak->walk, record.blocks.size))
        return;
    if (record.is_encrypted)
        walk_fail(pak->walk, "%.100s is encrypted", name);
    else if (!record.method)
        walk_file(pak->walk, stored, name);
    else if (unpack_blocks(&spool, pak, &record, pak->version >= WITH_RELATIVE_BLOCKS ? offset : 0))
        spool_walk(&spool, name);
    spool_release(&spool);
}

/* A word of flags, perhaps a block size, and then the offset. The rest repeats the record. */
static uint64_t take_encoded_offset(struct cursor *cursor)
{
    uint32_t flags = take_u32(cursor);
    take_part(cursor, (flags & 0x3f) == 0x3f ? 4 : 0);
    return take_uint(cursor, flags >> 31 ? 4 : 8);
}

/* A record of a file that a patch deletes has no size. */
static void open_records(const struct pak *pak, struct cursor *index, bool have_names)
{
    for (uint32_t count = take_u32(index); count > 0 && walk_goes_on(pak->walk); count--) {
        struct label name = have_names ? take_string(index) : (struct label){""};
        struct record record = take_record(pak, index);
        if (index->has_failed)
            return;
        if (record.size)
            open_file(pak, record.offset, name.text);
    }
}

static void open_folders(const struct pak *pak, struct cursor folders, struct part encoded)
{
    for (uint32_t left = take_u32(&folders); left > 0 && !folders.has_failed; left--) {
        struct label folder = take_string(&folders);
        for (uint32_t count = take_u32(&folders); count > 0 && !folders.has_failed; count--) {
            char name[2 * sizeof(folder)];
            snprintf(name, sizeof(name), "%s%s", folder.text + (folder.text[0] == '/'),
                     take_string(&folders).text);
            struct cursor entry = {encoded, take_u32(&folders)};
            if (!walk_goes_on(pak->walk))
                return;
            if (entry.at > INT32_MAX) /* it has a whole record */
                continue;
            uint64_t offset = take_encoded_offset(&entry);
            if (!folders.has_failed && walk_check(pak->walk, &entry))
                open_file(pak, offset, name);
        }
    }
    walk_check(pak->walk, &folders);
}

/* One that the pak lacks is empty. */
static struct part take_further_index(const struct pak *pak, struct cursor *index)
{
    if (!take_u32(index))
        return (struct part){0};
    uint64_t offset = take_uint(index, 8), size = take_uint(index, 8);
    take_part(index, HASH_SIZE);
    return part_slice(pak->part, offset, size);
}

static void open_index(const struct pak *pak, struct cursor index)
{
    take_string(&index); /* where it is mounted */
    if (pak->version >= WITH_DIRECTORIES) {
        take_part(&index, 12); /* a count and a seed */
        take_further_index(pak, &index);
        struct part folders = take_further_index(pak, &index);
        open_folders(pak, (struct cursor){folders}, take_array(&index, 1));
    }
    open_records(pak, &index, pak->version < WITH_DIRECTORIES);
    walk_check(pak->walk, &index);
}

void unreal_pak_open(struct walk *walk, struct part part)
{
    struct cursor footer = {part, find_footer(part) - 1};
    bool is_encrypted = take_uint(&footer, 1);
    take_u32(&footer);
    struct pak pak = {walk, part, .version = take_u32(&footer)};
    uint64_t offset = take_uint(&footer, 8), size = take_uint(&footer, 8);
    take_part(&footer, HASH_SIZE);
    bool is_frozen = pak.version == WITH_FROZEN_FLAG && take_uint(&footer, 1);
    pak.methods = part_from(part, footer.at);
    if (is_encrypted && pak.version >= WITH_INDEX_ENCRYPTION)
        walk_fail(walk, "it is encrypted");
    else if (is_frozen)
        walk_fail(walk, "its index is a memory image, which we do not read");
    else
        open_index(&pak, (struct cursor){part_slice(part, offset, size)});
}
