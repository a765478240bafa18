#include "packing.h"

#define END UINT32_MAX

static struct blob valve_lzma(struct task *task, struct blob bytes)
{
    struct blob packed = squeeze(task, LZMA, bytes);
    return make_fields(task, "b44b", NUMBERS(bytes.size, packed.size - 5),
                       BLOBS(blob_of_text("LZMA"), packed));
}

static struct blob static_combo(struct task *task, enum method method, uint32_t id,
                                struct blob code)
{
    struct blob block = make_fields(task, "4a", NUMBERS(id), &code);
    block = method == LZMA ? valve_lzma(task, block) : squeeze(task, method, block);
    uint64_t kind = method == BZIP2 ? 0 : method == LZMA ? 1 : 2;
    return make_fields(task, "4b4", NUMBERS(kind << 30 | block.size, END), &block);
}

/* Static combos 0 and 7, of four dynamic ones each. */
static struct blob pack_blocks(struct packer *packer, uint32_t version, enum method method)
{
    struct task *task = packer->task;
    struct blob first = static_combo(task, method, 0, packer->first);
    struct blob second = static_combo(task, method, version == 6 ? 3 : 31, packer->second);
    uint64_t start = version == 6 ? 56 : version == 5 ? 52 : 48;
    struct blob file = make_fields(task, "444444z 44 44 44 z bb",
                                   NUMBERS(version, 32, 4, 0, 0, 3, version == 3 ? 0 : 4, 0, start,
                                           7, start + first.size, END,
                                           start + first.size + second.size, version == 6 ? 4 : 0),
                                   BLOBS(first, second));
    add_sample(packer,
               (struct sample){"a.vcs", "Source shader file", file, NULL, "static7/dynamic3"});
    return file;
}

/* The reference is the first shader, with its first 16 bytes moved to its end. Every kind of step
 * is used. */
static void pack_differences(struct packer *packer, uint32_t version)
{
    struct task *task = packer->task;
    struct blob a = packer->first, b = packer->second;
    struct blob reference =
        make_fields(task, "bb", NULL, BLOBS({a.data + 16, a.size - 16}, {a.data, 16}));
    struct blob first =
        make_fields(task, "122 11 112",
                    NUMBERS(0, 8, a.size - 16, 0x88, 0, 0x80, a.size - 16, 0 - a.size), NULL);
    struct blob second = make_fields(task, "1b 113b", NUMBERS(5, 0x80, 0, b.size - 5),
                                     BLOBS({b.data, 5}, {b.data + 5, b.size - 5}));
    uint64_t start = (version == 4 ? 28 : 24) + reference.size + 32;
    add_sample(packer,
               (struct sample){"a.vcs", "Source shader file",
                               make_fields(task, "444444z b 44 44 44 44 bb",
                                           NUMBERS(version, 4, 2, 0, 0, reference.size,
                                                   version == 4 ? 4 : 0, start, first.size, END, 0,
                                                   END, 0, start + first.size, second.size),
                                           BLOBS(reference, first, second)),
                               NULL, "static1/dynamic1"});
}

static struct blob source2_chunk(struct task *task, enum method method, struct blob code)
{
    struct blob bytes = make_fields(task, "zaz", NUMBERS(9, 16), &code);
    if (method == LZMA)
        return make_fields(task, "a", NULL, BLOBS(valve_lzma(task, bytes)));
    return make_fields(task, "44a", NUMBERS(END - 1, bytes.size),
                       BLOBS(squeeze(task, ZSTD, bytes)));
}

static void pack_source2(struct packer *packer, enum method method)
{
    struct task *task = packer->task;
    struct blob first = source2_chunk(task, method, packer->first);
    struct blob second = source2_chunk(task, method, packer->second);
    struct sample sample = {"a.vcs", "Source 2 shader file", .name = "static9"};
    sample.file =
        make_fields(task, "b4z 4 88 444 bb",
                    NUMBERS(64, 41, 2, 0, 9, 81, 81 + first.size, 81 + first.size + second.size),
                    BLOBS(blob_of_text("vcs2"), first, second));
    add_sample(packer, sample);
    sample.name = "chunk1";
    sample.file = make_fields(task, "4224z bb", NUMBERS(40, 12, 70, 8, 28), BLOBS(first, second));
    if (method == ZSTD)
        add_sample(packer, sample);
}

/* The file's first bytes are in the tree. */
static void pack_vpk(struct packer *packer, struct blob file, uint32_t version)
{
    struct blob start = {file.data, 10}, rest = {file.data + 10, file.size - 10}, none = {""};
    bool is_beside = version == 2;
    struct blob tree = make_fields(
        packer->task, "sss 422442b z",
        NUMBERS(0, start.size, is_beside ? 0 : 0x7fff, 3, rest.size, 0xffff, 3),
        BLOBS(blob_of_text("vcs"), blob_of_text("shaders/fxc"), blob_of_text("sky"), start));
    struct blob data = make_fields(packer->task, "zb", NUMBERS(3), &rest);
    add_sample(packer, (struct sample){"a_dir.vpk", "Source shader file",
                                       make_fields(packer->task, "444zbb",
                                                   NUMBERS(0x55aa1234, version, tree.size,
                                                           version == 2 ? 16 : 0),
                                                   BLOBS(tree, is_beside ? none : data)),
                                       "shaders/fxc/sky.vcs", "static7/dynamic3",
                                       is_beside ? "a_000.vpk" : NULL, data});
}

void pack_valve_samples(struct packer *packer)
{
    pack_differences(packer, 2);
    pack_differences(packer, 4);
    pack_blocks(packer, 3, BZIP2);
    pack_blocks(packer, 5, BZIP2);
    pack_blocks(packer, 6, STORED);
    struct blob file = pack_blocks(packer, 6, LZMA);
    pack_vpk(packer, file, 1);
    pack_vpk(packer, file, 2);
    pack_source2(packer, LZMA);
    pack_source2(packer, ZSTD);
}
