/* Unreal's I/O store: a table of chunks in NAME.utoc, and their blocks in NAME.ucas, NAME_s1.ucas
 * and on. From Unreal 5 shaders lie there in groups, each a chunk. */
#include "formats/containers/unreal.h"

#define HEADER_SIZE 144
#define CHUNK_ID_SIZE 12
#define CHUNK_PLACE_SIZE 10
#define BLOCK_ENTRY_SIZE 12
#define IS_ENCRYPTED 2
#define EXTENSION_LENGTH 5

enum version {
    WITH_PARTITIONS = 3,
    WITH_HASH_SEEDS, /* Unreal 5 */
    WITH_HASH_OVERFLOW,
};

enum chunk_type {
    CHUNK_PACKAGE = 1,
    CHUNK_PACKAGE_IN_UNREAL_4 = 2,
    CHUNK_SHADER_GROUP = 9,
};

struct store {
    struct walk *walk;
    uint32_t version, block_size, method_size;
    uint64_t partition_size, partition;
    bool is_encrypted;
    struct part ids, places, blocks, methods;
    struct sibling data; /* that partition */
};

bool unreal_store_claims(const struct probe *probe)
{
    return probe_has(probe, 0, "-==--==--==--==-");
}

static void take_tables(struct cursor *cursor, struct store *store)
{
    struct part header = take_part(cursor, HEADER_SIZE);
    uint64_t chunk_count = part_u32(header, 24), block_count = part_u32(header, 28);
    store->version = part_u32(header, 16) & 0xff;
    store->method_size = part_u32(header, 40);
    store->block_size = part_u32(header, 44);
    store->is_encrypted = part_u32(header, 80) & IS_ENCRYPTED;
    store->partition_size =
        store->version >= WITH_PARTITIONS ? take_uint(&(struct cursor){header, 88}, 8) : UINT64_MAX;

    store->ids = take_part(cursor, chunk_count * CHUNK_ID_SIZE);
    store->places = take_part(cursor, chunk_count * CHUNK_PLACE_SIZE);
    take_part(cursor, store->version >= WITH_HASH_SEEDS ? part_u32(header, 84) * (uint64_t)4 : 0);
    take_part(cursor,
              store->version >= WITH_HASH_OVERFLOW ? part_u32(header, 96) * (uint64_t)4 : 0);
    store->blocks = take_part(cursor, block_count * BLOCK_ENTRY_SIZE);
    store->methods = take_part(cursor, part_u32(header, 36) * (uint64_t)store->method_size);
    cursor->has_failed |= !store->block_size || !store->partition_size;
}

static bool open_partition(struct store *store, uint64_t number)
{
    char ending[32] = ".ucas";
    if (number > 0)
        snprintf(ending, sizeof(ending), "_s%ju.ucas", (uintmax_t)number);
    if (number != store->partition) {
        sibling_close(store->walk, &store->data);
        sibling_open(store->walk, &store->data, number, EXTENSION_LENGTH, ending);
        store->partition = number;
    }
    return store->data.file.stream ||
           walk_fail(store->walk, "the file that ends in %s is not beside it", ending);
}

static bool unpack_block(struct spool *to, struct store *store, struct cursor *blocks)
{
    uint64_t offset = take_uint(blocks, 5), packed_size = take_uint(blocks, 3);
    uint64_t size = take_uint(blocks, 3), method = take_uint(blocks, 1);
    if (!walk_check(store->walk, blocks) || !open_partition(store, offset / store->partition_size))
        return false;
    struct cursor data = {store->data.part, offset % store->partition_size};
    struct part packed = take_part(&data, packed_size);
    struct label name =
        label_of(part_slice(store->methods, (method - 1) * store->method_size, store->method_size));
    return walk_check(store->walk, &data) &&
           unreal_unpack(to, method ? name.text : "None", packed, size);
}

static void open_chunk(struct store *store, uint64_t index)
{
    struct cursor id = {store->ids, index * CHUNK_ID_SIZE};
    uint64_t number = take_uint(&id, 8), type = take_u32(&id) >> 24;
    bool is_modern = store->version >= WITH_HASH_SEEDS;
    bool is_group = is_modern && type == CHUNK_SHADER_GROUP;
    if (!is_group && type != (is_modern ? CHUNK_PACKAGE : CHUNK_PACKAGE_IN_UNREAL_4))
        return;

    struct cursor place = {store->places, index * CHUNK_PLACE_SIZE, true};
    uint64_t offset = take_uint(&place, 5), size = take_uint(&place, 5);
    struct cursor blocks = {store->blocks, offset / store->block_size * BLOCK_ENTRY_SIZE};
    struct spool spool = {store->walk};
    bool is_sound = true;
    while (is_sound && spool.size < offset % store->block_size + size)
        is_sound = unpack_block(&spool, store, &blocks);
    struct part chunk = part_slice(spool_finish(&spool), offset % store->block_size, size);
    char name[32];
    snprintf(name, sizeof(name), "%016jX%s", (uintmax_t)number, is_group ? "" : ".uexp");
    if (is_sound && is_group) {
        size_t mark = walk_enter(store->walk, "%s", name);
        unreal_open_code(store->walk, chunk, SIZE_UNKNOWN);
        walk_leave(store->walk, mark);
    } else if (is_sound) {
        walk_file(store->walk, chunk, name);
    }
    spool_release(&spool);
}

void unreal_store_open(struct walk *walk, struct part part)
{
    struct cursor cursor = {part};
    struct store store = {walk, .partition = UINT64_MAX};
    take_tables(&cursor, &store);
    if (store.is_encrypted)
        walk_fail(walk, "it is encrypted");
    else if (walk_check(walk, &cursor))
        for (uint64_t i = 0; i < store.ids.size / CHUNK_ID_SIZE && walk_goes_on(walk); i++)
            open_chunk(&store, i);
    sibling_close(walk, &store.data);
}

bool unreal_store_data_claims(const struct probe *probe)
{
    return ends_with(probe->name, ".ucas");
}

void unreal_store_data_open(struct walk *walk, struct part part)
{
    (void)part;
    const char *path = walk->params->path ? walk->params->path : "", *suffix = strrchr(path, '_');
    bool is_partition = suffix && suffix[1] == 's' &&
                        strlen(suffix + 2 + strspn(suffix + 2, "0123456789")) == EXTENSION_LENGTH &&
                        suffix[2] != '.';
    walk_indexed_data(walk, is_partition ? strlen(suffix) : EXTENSION_LENGTH, ".utoc");
}
