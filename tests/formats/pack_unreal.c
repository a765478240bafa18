#include "packing.h"

#define PAK_MAGIC 0x5a6f12e1
#define PACKAGE_TAG 0x9e2a83c1
#define BLOCK 200
#define HASH_NAME "0102030405060708"

/* The engine keeps tables before the bytecode, and more after it. */
static struct blob wrap(struct task *task, struct blob code)
{
    return make_fields(task, "zbz", NUMBERS(41, 30), &code);
}

static struct blob pack_library(struct packer *packer, uint32_t version, enum method method,
                                uint32_t hash_size)
{
    struct task *task = packer->task;
    struct blob a = wrap(task, packer->first), b = wrap(task, packer->second);
    struct blob packed[] = {squeeze(task, method, a), squeeze(task, method, b)};
    struct blob hash = make_fields(task, ">8z", NUMBERS(0x0102030405060708, hash_size - 8), NULL);
    struct blob first = make_fields(task, "8441", NUMBERS(0, packed[0].size, a.size, 3), NULL);
    struct blob second =
        make_fields(task, "8441", NUMBERS(packed[0].size, packed[1].size, b.size, 3), NULL);
    struct blob file =
        version == 1 ? make_fields(task, "44 bb bb bb", NUMBERS(1, 2),
                                   BLOBS(hash, first, hash, second, packed[0], packed[1]))
                     : make_fields(task, "4 4b 4bb 4z 4bb 4z 444 bb",
                                   NUMBERS(2, 1, 2, 1, 16, 2, 1, 16, 2, 0, 1),
                                   BLOBS(hash, hash, hash, first, second, packed[0], packed[1]));
    add_sample(packer, (struct sample){"a.ushaderbytecode", "Unreal shader archive", file, NULL,
                                       HASH_NAME});
    return file;
}

static void pack_maps(struct packer *packer)
{
    struct task *task = packer->task;
    struct blob a = wrap(task, packer->first), b = wrap(task, packer->second);
    add_sample(packer,
               (struct sample){"a.uexp", "Unreal shader maps",
                               make_fields(task, "z 4z 4 a41 a41",
                                           NUMBERS(33, 2, 40, 2, a.size, 3, b.size, 3),
                                           BLOBS(squeeze(task, LZ4, a), squeeze(task, LZ4, b)))});
}

static struct blob string(struct task *task, const char *text)
{
    return make_fields(task, "a", NULL, BLOBS({text, strlen(text) + 1}));
}

/* The file starts at offset 16. Version 8 here is the first of the two, with four methods. */
static void pack_pak(struct packer *packer, struct blob file, uint32_t version, enum method method)
{
    struct task *task = packer->task;
    struct buffer blocks = {task}, data = {task}, pak = {task};
    uint64_t count = (file.size + BLOCK - 1) / BLOCK;
    uint64_t start = (version == 8 ? 54 : 57) + 16 * count + (version < 5 ? 16 : 0);
    buffer_add_u32(&blocks, (uint32_t)count);
    for (size_t at = 0; at < file.size; at += BLOCK) {
        struct blob packed = squeeze(task, method, block_at(file, at, BLOCK));
        add_fields(&blocks, "88", NUMBERS(start + data.size, start + data.size + packed.size),
                   NULL);
        buffer_add(&data, packed.data, packed.size);
    }
    struct blob record =
        make_fields(task, version == 8 ? "8881zb14" : "8884zb14",
                    NUMBERS(16, data.size, file.size, method != STORED, 20, 0, BLOCK),
                    BLOBS(method == STORED ? blob_of_text("") : blob_of(blocks)));
    add_fields(&pak, "zbb", NUMBERS(16), BLOBS(record, blob_of(data)));

    struct blob mount = string(task, "../../../"), index;
    if (version >= 10) {
        struct blob folders =
            make_fields(task, "4b4b4", NUMBERS(1, 1, 0),
                        BLOBS(string(task, "Game/"), string(task, "a.ushaderbytecode")));
        index = make_fields(task, "b48 4 488z 444 4",
                            NUMBERS(1, 0, 0, 1, pak.size, folders.size, 20, 8, 1U << 31, 16, 0),
                            &mount);
        buffer_add(&pak, folders.data, folders.size);
    } else {
        index = make_fields(task, "b4bb", NUMBERS(1),
                            BLOBS(mount, string(task, "Game/a.ushaderbytecode"), record));
    }
    add_fields(&pak, "b z 4488z",
               NUMBERS(17, PAK_MAGIC, version, pak.size, index.size, version == 9 ? 21 : 20),
               &index);
    struct blob name = blob_of_text(method == ZLIB ? "Zlib" : method == ZSTD ? "Zstd" : "LZ4");
    add_fields(&pak, version >= 8 ? "bz" : "", NUMBERS((version == 8 ? 128 : 160) - name.size),
               &name);
    add_sample(packer, (struct sample){"a.pak", "Unreal shader archive", blob_of(pak),
                                       "Game/a.ushaderbytecode", HASH_NAME});
}

/* One group, which is LZ4 within a block of zlib. */
static void pack_store(struct packer *packer)
{
    struct task *task = packer->task;
    struct blob group =
        squeeze(task, LZ4,
                make_fields(task, "bb", NULL,
                            BLOBS(wrap(task, packer->first), wrap(task, packer->second))));
    struct blob block = squeeze(task, ZLIB, group);
    struct buffer table = {task};
    add_fields(&table, "b4 44444444 4z 448 4p",
               NUMBERS(5, 144, 1, 1, 12, 1, 32, 65536, 0, 1, 24, 1, 1, UINT64_MAX, 0, 144),
               BLOBS(blob_of_text("-==--==--==--==-")));
    add_fields(
        &table, "831 >55< 4 5331 bz",
        NUMBERS(0x0102030405060708, 0, 9, 0, group.size, 0, 0, block.size, group.size, 1, 28),
        BLOBS(blob_of_text("Zlib")));
    add_sample(packer, (struct sample){"a.utoc", "Unreal I/O store", blob_of(table), NULL,
                                       HASH_NAME, "a.ucas", block});
}

static struct blob package_chunk(struct task *task, enum method method, struct blob bytes)
{
    struct buffer sizes = {task}, blocks = {task};
    for (size_t at = 0; at < bytes.size; at += BLOCK) {
        struct blob block = block_at(bytes, at, BLOCK), packed = squeeze(task, method, block);
        add_fields(&sizes, "44", NUMBERS(packed.size, block.size), NULL);
        buffer_add(&blocks, packed.data, packed.size);
    }
    return make_fields(task, "4444bb", NUMBERS(PACKAGE_TAG, BLOCK, blocks.size, bytes.size),
                       BLOBS(blob_of(sizes), blob_of(blocks)));
}

/* Unreal 3. The first shader starts in one chunk, and ends in the next. */
static void pack_package(struct packer *packer, enum method method)
{
    enum {
        HEADER = 96,
        FIRST = 60
    };
    struct task *task = packer->task;
    struct blob objects =
        make_fields(task, "bb", NULL, BLOBS(wrap(task, packer->first), wrap(task, packer->second)));
    struct blob rest = block_at(objects, FIRST, objects.size);
    struct blob chunks[] = {package_chunk(task, method, block_at(objects, 0, FIRST)),
                            package_chunk(task, method, rest)};
    add_sample(packer, (struct sample){
                           "a.upk", "Unreal 3 package",
                           make_fields(task, "44z 44 4444 4444 p bb",
                                       NUMBERS(PACKAGE_TAG, 868, 29, method == LZO ? 2 : 1, 2, 45,
                                               FIRST, HEADER, chunks[0].size, 45 + FIRST, rest.size,
                                               HEADER + chunks[0].size, chunks[1].size, HEADER),
                                       chunks)});
}

void pack_unreal_samples(struct packer *packer)
{
    pack_library(packer, 1, ZLIB, 20);
    pack_library(packer, 2, LZ4, 8);
    struct blob library = pack_library(packer, 2, LZ4, 20);
    pack_maps(packer);
    pack_pak(packer, library, 3, ZLIB);
    pack_pak(packer, library, 7, STORED);
    pack_pak(packer, library, 8, ZLIB);
    pack_pak(packer, library, 9, LZ4);
    pack_pak(packer, library, 11, ZSTD);
    pack_store(packer);
    pack_package(packer, ZLIB);
    pack_package(packer, LZO);
}
