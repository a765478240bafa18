#include "packing.h"

#define CLASS_SHADER 48
#define DATA_OFFSET 256
#define PIXEL_PROGRAM 17
#define EVERY_TIER 3
#define FULL_NAME "Sky/Box/subshader1/pass1_FORWARD/FOG+SNAP"

/* Those of the descriptions that are built here. */
enum release {
    UNKNOWN_RELEASE,
    UNITY_5_5,
    UNITY_2021_1,
    UNITY_2022_3,
};

static struct blob program(struct task *task, uint32_t layout, struct blob code)
{
    bool has_local = layout >= 201806140 && layout < 202012090;
    return make_fields(
        task, has_local ? "44z 4u4u u" : "44z 4uu u",
        NUMBERS(layout, PIXEL_PROGRAM, layout >= 201608170 ? 16 : 12, has_local ? 1 : 2, 1),
        BLOBS(blob_of_text("FOG"), blob_of_text("SNAP"), code));
}

static struct blob one_blob(struct packer *packer, uint32_t layout)
{
    struct blob a = program(packer->task, layout, packer->first);
    struct blob b = program(packer->task, layout, packer->second);
    return make_fields(packer->task, "4 44 44 bb", NUMBERS(2, 20, a.size, 20 + a.size, b.size),
                       BLOBS(a, b));
}

#define SCRIPT_START                                                                               \
    "Shader \"Sky/Box\" {\nSubShader { Pass { Name \"OLD\" } }\nSubShader {\nUsePass \"A/Pass\"\n" \
    "// Pass for light\nPass {\nName \"FORWARD\"\n"

/* Until Unity 5.2. */
static struct blob text_shader(struct packer *packer)
{
    struct buffer script = {packer->task};
    buffer_add_string(&script, SCRIPT_START
                      "SubProgram \"opengl \" {\n\"!!ARBfp1.0\"\n}\n"
                      "SubProgram \"d3d9 \" {\nBind \"vertex\" Vertex\n\"" FIRST_TEXT "\"\n}\n"
                      "SubProgram \"d3d11 \" {\nKeywords { \"FOG\" \"SNAP\" }\n\"ps_4_0");
    for (size_t i = 0; i < packer->second.size; i++) {
        uint8_t byte = (uint8_t)packer->second.data[i];
        buffer_print(&script, "%s%c%c", i % 32 ? "" : "\n", 'a' + byte / 16, 'a' + byte % 16);
    }
    buffer_add_string(&script, "\"\n}\n}");
    return make_fields(packer->task, "uuz", NUMBERS(12),
                       BLOBS(blob_of_text("Box"), blob_of(script)));
}

/* Unity 5.3 and 5.4. */
static struct blob indexed_shader(struct packer *packer)
{
    struct blob blob = one_blob(packer, 201510240);
    return make_fields(
        packer->task, "uu4 4u", NUMBERS(0, blob.size),
        BLOBS(blob_of_text("Box"),
              blob_of_text(SCRIPT_START "SubProgram \"d3d11 hw_tier01 \" {\nGpuProgramIndex 1\n}\n"
                                        "SubProgram \"d3d11 hw_tier00 \" {\nGpuProgramIndex 1\n}"),
              squeeze(packer->task, LZ4_LITERALS, blob)));
}

/* One vector, and one constant buffer, which in the later releases has a struct. */
static void add_parameters(struct buffer *object, enum release release)
{
    add_fields(object, "4z z 44z", NUMBERS(1, 16, 12, 1, 7, 8), NULL);
    if (release == UNITY_5_5)
        add_fields(object, "4 z", NUMBERS(64, 8), NULL);
    else
        add_fields(object, "4z 44 z", NUMBERS(1, 24, 64, 0, 12), NULL);
}

/* Its one variant is the blob's second program, and has one keyword. */
static void add_stage(struct buffer *object, enum release release, bool has_variant)
{
    if (release == UNITY_2022_3) {
        add_fields(object, "4 44", NUMBERS(0, 1, has_variant), NULL);
        add_fields(object, has_variant ? "4 44 84" : "", NUMBERS(1, 1, 5, 1, PIXEL_PROGRAM), NULL);
        add_fields(object, "444", NUMBERS(1, 1, 0), NULL);
    } else if (has_variant) {
        add_fields(object, "4 4 z 42", NUMBERS(1, 1, 8, 1, 5), NULL);
        add_fields(object, "z11p",
                   NUMBERS(release == UNITY_5_5 ? 0 : 6, EVERY_TIER, PIXEL_PROGRAM, 4), NULL);
        add_parameters(object, release);
        add_fields(object, release == UNITY_5_5 ? "" : "8", NUMBERS(1), NULL);
    } else {
        buffer_add_u32(object, 0);
    }
    if (release != UNITY_5_5)
        add_parameters(object, release);
    add_fields(object, release == UNITY_2022_3 ? "4" : "", NUMBERS(0), NULL);
}

static void add_pass(struct buffer *object, enum release release, const char *name)
{
    bool is_old = release == UNITY_5_5;
    add_fields(object, "z 4u4 4 u z4z 4 44 4uu 44 4",
               NUMBERS(is_old                    ? 0
                       : release == UNITY_2021_1 ? 16
                                                 : 8,
                       1, 7, 0, 56 * 8ULL, 0, (is_old ? 28 : 30) * 8ULL, 0, 0, 0, 1, 100, 0, 6),
               BLOBS(blob_of_text("_Color"), blob_of_text(name), blob_of_text("LightMode"),
                     blob_of_text("Always")));
    for (int stage = 0; stage < (is_old ? 5 : 6); stage++)
        add_stage(object, release, *name && stage == 1);
    add_fields(object, "z", NUMBERS(20), NULL);
}

/* One of an unknown release has something like the tables in it, to be passed over. */
static void add_description(struct buffer *object, enum release release)
{
    struct blob word = blob_of_text("Tint");
    if (release == UNKNOWN_RELEASE) {
        add_fields(object, "4 44 44 44 44 4 4", NUMBERS(0, 1, 4, 1, 0, 1, 9, 1, 9, 0, 100), NULL);
    } else {
        add_fields(object, "4 4 uu4uzu4 4 z 4", NUMBERS(0, 1, 1, 24, 2, 2, 12, 2),
                   BLOBS(word, word, word, word));
        add_pass(object, release, "");
        add_pass(object, release, "FORWARD");
        add_fields(object, release == UNITY_2022_3 ? "44 4uu" : "44", NUMBERS(0, 100, 1),
                   BLOBS(word, word));
    }
    add_fields(object, "uuu z", NUMBERS(release == UNITY_5_5 ? 8 : 12),
               BLOBS(blob_of_text("Sky/Box"), blob_of_text(""), blob_of_text("Diffuse")));
}

/* From Unity 5.5. */
static struct blob described_shader(struct packer *packer, enum release release)
{
    static const uint32_t layouts[] = {202012090, 201609010, 201806140, 202012090};
    struct task *task = packer->task;
    struct buffer object = {task};
    uint32_t layout = layouts[release];
    bool has_segments = release != UNITY_5_5;
    add_description(&object, release);
    if (!has_segments) {
        struct blob blob = one_blob(packer, layout), packed = squeeze(task, LZ4_LITERALS, blob);
        add_fields(&object, "44 44 44 44 u", NUMBERS(1, 4, 1, 0, 1, packed.size, 1, blob.size),
                   &packed);
        return blob_of(object);
    }
    struct blob a = program(task, layout, packer->first), b = program(task, layout, packer->second);
    struct blob first =
        make_fields(task, "4 444 444 b", NUMBERS(2, 28, a.size, 0, 0, b.size, 1), &a);
    struct blob packed[] = {squeeze(task, LZ4_LITERALS, first), squeeze(task, LZ4_LITERALS, b)};
    add_fields(&object, "44 4444 4444 4444 u",
               NUMBERS(1, 4, 1, 2, 0, packed[0].size, 1, 2, packed[0].size, packed[1].size, 1, 2,
                       first.size, b.size),
               BLOBS(make_fields(task, "bb", NULL, packed)));
    return blob_of(object);
}

/* One type, with its tree, and one object. `tables` starts where it will in the file. */
static void add_tables(struct buffer *tables, uint32_t version, struct blob object)
{
    struct blob name = blob_of_text("Base");
    add_fields(tables, "s4", NUMBERS(19), BLOBS(blob_of_text("5.0.0f1")));
    if (version < 13) {
        add_fields(tables, "44 ssz4 ssz4", NUMBERS(1, CLASS_SHADER, 20, 1, 20, 0),
                   BLOBS(name, name, name, name));
        add_fields(tables, "44 444422",
                   NUMBERS(0, 1, 1, 0, object.size, CLASS_SHADER, CLASS_SHADER, 0), NULL);
        return;
    }
    add_fields(tables, "144z 44z z",
               NUMBERS(1, 1, CLASS_SHADER, version >= 17 ? 19 : 16, 1, 5, version >= 19 ? 37 : 29,
                       version >= 21 ? 4 : 0),
               NULL);
    add_fields(tables, version >= 22 ? "4p8844" : "4p8444",
               NUMBERS(1, 4, 1, 0, object.size, version >= 16 ? 0 : CLASS_SHADER), NULL);
    add_fields(tables, version < 16 ? "221" : "", NUMBERS(CLASS_SHADER, 0, 0), NULL);
}

static struct blob pack_file(struct packer *packer, uint32_t version, struct blob object,
                             const char *name)
{
    struct buffer file = {packer->task};
    uint64_t size = DATA_OFFSET + object.size;
    if (version >= 22) {
        add_fields(&file, ">44444 4888", NUMBERS(0, 0, version, 0, 0, 100, size, DATA_OFFSET, 0),
                   NULL);
    } else if (version >= 9) {
        add_fields(&file, ">44444", NUMBERS(100, size, version, DATA_OFFSET, 0), NULL);
    } else {
        struct buffer tables = {packer->task};
        buffer_add_char(&tables, 0);
        add_tables(&tables, version, object);
        add_fields(&file, ">4444 bb",
                   NUMBERS(tables.size, 16 + object.size + tables.size, version, 16),
                   BLOBS(object, blob_of(tables)));
    }
    if (version >= 9) {
        add_tables(&file, version, object);
        add_fields(&file, "pb", NUMBERS(DATA_OFFSET), &object);
    }
    add_sample(packer,
               (struct sample){"a.assets", "Unity serialized file", blob_of(file), NULL, name});
    return blob_of(file);
}

static void add_bundle(struct packer *packer, struct blob file)
{
    add_sample(packer,
               (struct sample){"a.unity3d", "Unity serialized file", file, "CAB-1", FULL_NAME});
}

/* Blocks of 200 bytes, so that the file starts and ends within some, after two that are skipped. */
static void pack_bundle(struct packer *packer, struct blob file, enum method method, uint32_t flags)
{
    enum {
        BLOCK = 200,
        BULK = 450,
        SHORT = 10
    };
    struct task *task = packer->task;
    struct blob data = make_fields(task, "zb", NUMBERS(BULK + SHORT), &file);
    struct buffer index = {task}, blocks = {task};
    uint32_t number = method == LZMA ? 1 : method == LZ4 ? 3 : 0;
    add_fields(&index, ">z4", NUMBERS(16, (data.size + BLOCK - 1) / BLOCK), NULL);
    for (size_t at = 0; at < data.size; at += BLOCK) {
        struct blob block = block_at(data, at, BLOCK);
        struct blob packed = squeeze(task, method, block);
        add_fields(&index, ">442", NUMBERS(block.size, packed.size, number), NULL);
        buffer_add(&blocks, packed.data, packed.size);
    }
    add_fields(&index, ">4 884s 884s 884s 884s",
               NUMBERS(4, 0, BULK, 0, BULK, SHORT, 0, BULK + SHORT, file.size, 4, 0, SHORT, 0),
               BLOBS(blob_of_text("CAB-1.resS"), blob_of_text("short"), blob_of_text("CAB-1"),
                     blob_of_text("late")));
    struct blob packed = squeeze(task, method == LZ4 ? LZ4_LITERALS : method, blob_of(index)),
                none = {""};
    bool is_at_end = flags & 0x80, is_new = flags & 0x200;
    add_bundle(packer, make_fields(task, ">s4ss 8444 p b p bb",
                                   NUMBERS(is_new ? 8 : 6, 0, packed.size, index.size,
                                           flags | number, is_new ? 16 : 1, is_new ? 16 : 1),
                                   BLOBS(blob_of_text("UnityFS"), blob_of_text("5.x.x"),
                                         blob_of_text(is_new ? "2022.3.1f1" : "5.6.0f1"),
                                         is_at_end ? none : packed, blob_of(blocks),
                                         is_at_end ? packed : none)));
}

static void pack_legacy_bundle(struct packer *packer, struct blob file, bool is_packed)
{
    struct task *task = packer->task;
    struct blob data = make_fields(task, ">4s44pb", NUMBERS(1, 32, file.size, 32),
                                   BLOBS(blob_of_text("CAB-1"), file));
    if (is_packed) {
        struct blob packed = squeeze(task, LZMA, data);
        data = make_fields(task, "b8b", NUMBERS(UINT64_MAX),
                           BLOBS({packed.data, 5}, {packed.data + 5, packed.size - 5}));
    }
    add_bundle(packer, make_fields(task, ">s4ss 44pb", NUMBERS(3, 0, 64, 64),
                                   BLOBS(blob_of_text(is_packed ? "UnityWeb" : "UnityRaw"),
                                         blob_of_text("3.x.x"), blob_of_text("4.6.0f3"), data)));
}

void pack_unity_samples(struct packer *packer)
{
    pack_file(packer, 8, text_shader(packer), FULL_NAME);
    struct blob old = pack_file(packer, 9, text_shader(packer), FULL_NAME);
    pack_file(packer, 15, indexed_shader(packer), FULL_NAME);
    pack_file(packer, 17, described_shader(packer, UNITY_5_5), FULL_NAME);
    pack_file(packer, 21, described_shader(packer, UNITY_2021_1), FULL_NAME);
    pack_file(packer, 22, described_shader(packer, UNKNOWN_RELEASE), "Sky/Box/FOG+SNAP");
    struct blob file = pack_file(packer, 22, described_shader(packer, UNITY_2022_3), FULL_NAME);
    pack_legacy_bundle(packer, old, false);
    pack_legacy_bundle(packer, old, true);
    pack_bundle(packer, file, STORED, 0x40);
    pack_bundle(packer, file, LZMA, 0xc0);
    pack_bundle(packer, file, LZ4, 0x240);
}
