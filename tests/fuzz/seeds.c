#include "seeds.h"

#include "assembly/buffer.h"
#include "behaviour/runner/player.h"
#include "behaviour/runner/suite.h"
#include "bytecode/sm4/container.h"
#include "choices.h"
#include "effect/made/samples.h"
#include "packing.h"
#include "runtime/hash.h"
#include "support/corpus.h"
#include "support/random.h"

/* Larger seeds cost more time than they bring. */
#define LARGEST_SEED (12 << 10)
#define TABLE_SIZE (1 << 16)

struct gathering {
    struct seeds *seeds;
    const struct recipe *recipe;
    struct random random;
    uint64_t *hashes; /* TABLE_SIZE of them */
};

struct recipe {
    const char *target;
    void (*add_shader)(struct gathering *gathering, const uint8_t *code, size_t size);
    void (*add_others)(struct gathering *gathering);
};

static bool is_new(struct gathering *gathering, const void *bytes, size_t size)
{
    uint64_t hash = hash_bytes(bytes, size), *slot = &gathering->hashes[hash % TABLE_SIZE];
    bool was_seen = *slot == hash;
    *slot = hash;
    return !was_seen;
}

static void add(struct gathering *gathering, const void *bytes, size_t size)
{
    if (size > LARGEST_SEED)
        return;
    struct seeds *seeds = gathering->seeds;
    const char *copy = memcpy(task_allocate(&seeds->task, size, 1), bytes, size);
    *LIST_ADD(&seeds->task, seeds->list) = (struct blob){copy, size};
}

static void add_part(struct gathering *gathering, const char *part, const char *suffix)
{
    struct corpus corpus;
    corpus_load_part(&corpus, part, suffix);
    for (size_t i = 0; i < corpus.count; i++) {
        size_t size = corpus.files[i].size;
        add(gathering, corpus.files[i].bytes, size < LARGEST_SEED ? size : LARGEST_SEED);
    }
    corpus_release(&corpus);
}

static void add_with_options(struct gathering *gathering, const uint8_t *code, size_t size)
{
    uint8_t input[LARGEST_SEED];
    if (size > sizeof(input) - CHOICES_SIZE)
        return;
    memcpy(input, code, size);
    uint32_t rarity = 1U << random_below(&gathering->random, 6);
    for (size_t i = 0; i < CHOICES_SIZE; i++) {
        bool is_set = random_one_in(&gathering->random, rarity);
        input[size + i] = is_set ? (uint8_t)random_u32(&gathering->random) : 0;
    }
    add(gathering, input, size + CHOICES_SIZE);
}

static void add_sm1(struct gathering *gathering, const uint8_t *code, size_t size)
{
    if (*code != 'D')
        add_with_options(gathering, code, size);
}

static void add_sm4(struct gathering *gathering, const uint8_t *code, size_t size)
{
    if (*code == 'D')
        add_with_options(gathering, code, size);
}

static void add_listing(struct gathering *gathering, const uint8_t *code, size_t size)
{
    struct task task = {0};
    struct blob listing;
    if (size < LARGEST_SEED / 2 && text_disassemble(&task, code, size, &listing) == DXSPV_OK)
        add(gathering, listing.data, listing.size);
    arena_release(&task.arena);
}

static void add_texts(struct gathering *gathering)
{
    static const char *const texts[] = {
        "\xef\xbb\xbf#pragma once\r\n#define JOIN(a, b) a##b\r\n#define ONE \\\n 1.0f\n"
        "#undef TWO\n#line 4\nvs.1.1 ; \xe9\ndef JOIN(c, 0), ONE, .5, -1e3, 0x3f800000\n"
        "/* both */ mov a0.x, v0.r\nmad oPos, c3[a0.x], -c[a0.x + 2].rgba, v0\n",
        "#if defined(A) || !(1 << 2 >= 3 % 2 && ~4 / -1 != (5 ^ 6 | 7 & 8) * 9 >> 1)\n#error no\n"
        "#elif 0\n#include \"a\\b.h\"\n#else\n#ifndef B\nps_1_4\n#endif\n#endif\n"
        "texld r0, t0_dw.xyw\nphase\nmul_x2_sat r0.rgb, 1 - r0, r0_bx2\n+mov r0.a, c0\n",
        "preshader\nmul c0, c1, c2\nvs_2_0\nmov oPos, c0\n",
        "// Level9 shader bytecode:\nps_2_x\nmov oC0, c0\nps_4_0\nret\n",
        "float4 main() : SV_Target { return 0; }\n",
        "#version 450\nvoid main() { gl_Position = vec4(0); }\n",
    };
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        char wide[1024] = "\xff\xfe";
        size_t length = strlen(texts[i]);
        for (size_t n = 0; n < length; n++)
            wide[2 + 2 * n] = texts[i][n];
        add(gathering, texts[i], length);
        add(gathering, wide, 2 + 2 * length);
    }
    add_part(gathering, "shaders", ".asm");
}

static void add_embedded(struct gathering *gathering, const uint8_t *code, size_t size)
{
    if (size > LARGEST_SEED / 8)
        return;
    struct buffer file = {&gathering->seeds->task};
    uint32_t form = random_below(&gathering->random, 8);
    if (form > 1) {
        buffer_add(&file, "\1\2\3\4\5\6\7", form);
        buffer_add(&file, (const char *)code, size);
    } else {
        buffer_add_string(&file, "#if 0\n// fxc\n#endif\nconst BYTE g_main[] = /* all */ {\n");
        for (size_t i = 0; i < size; i += form ? 4 : 1)
            buffer_print(&file, form ? "0x%x," : "%u,", form ? load_u32(code + i) : code[i]);
        buffer_add_string(&file, "};\n");
    }
    add(gathering, file.data, file.size);
}

static void add_containers(struct gathering *gathering)
{
    add_part(gathering, "containers", "");
}

static void add_effects(struct gathering *gathering)
{
    /* A mutation would hardly find an index, or an opcode with its number of sources. */
    static const char indexing[] = "100.4 t0 i1[i0]\n100.2 c0 l1[t0]\n100.1 n4 t1\n100.1 b8 t2";
    static const char arithmetic[] =
        "105.4 t0 i0\n106.4 t0 t0\n108.4 t0 t0\n10a.4 t0 t0\n206.4 t0 t0 i4\n201.4 t0 t0 l0\n"
        "202.4 t4 t0 i8\n208.4 t0 t0 t4\n300.4 c0 t0 t4 l4\n500.3 c4 t0 i0\n70e.1 c5 t0 t1 i0 i1";
    static const char typed[] = "121.4 t0 i0\n219.4 t0 t0 i0\n21a.4 t0 t0 i0\n230.4 t0 t0 l0\n"
                                "132.4 t0 t0\n301.1 c0 t0 t1 l0[t2]";
    const words made[] = {
        sample_fx2(),
        sample_fx2_nest(2, 2),
        sample_fx2_preshader(indexing),
        sample_fx2_preshader(arithmetic),
        sample_fx4(0x1001),
        sample_fx4(0x2001),
        sample_fx4_tree(3),
        sample_fx4_expression(SAMPLE_MASK_STATE, typed),
    };
    for (size_t i = 0; i < COUNT_OF(made); i++)
        add(gathering, made[i].items, size_of(made[i]));
    making_release();
    add_part(gathering, "containers", "");
}

static void add_packed(struct gathering *gathering)
{
    struct packer packer;
    pack_samples(&gathering->seeds->task, &packer);
    for (uint32_t i = 0; i < packer.samples.count; i++) {
        struct blob seed =
            make_fields(packer.task, "1b", NUMBERS(i), &packer.samples.items[i].file);
        add(gathering, seed.data, seed.size);
        if (packer.samples.items[i].sibling_path)
            add(gathering, (uint8_t[]){(uint8_t)(128 + i), 0}, 2);
    }
    const words effects[] = {sample_fx2(), sample_fx4(0x1001)};
    for (size_t i = 0; i < COUNT_OF(effects); i++) {
        struct blob effect = {(const char *)effects[i].items, size_of(effects[i])};
        struct blob seed = make_fields(packer.task, "zb", NUMBERS(4), &effect);
        add(gathering, seed.data, seed.size);
    }
    making_release();
}

static void add_caches(struct gathering *gathering)
{
    for (uint8_t choices = 0; choices < 16; choices++)
        add(gathering, (uint8_t[100]){choices}, 100);
}

static void add_if_rooted(struct gathering *gathering, const uint8_t *code, size_t size)
{
    for (size_t i = 0; i + CHUNK_HEADER_SIZE <= size; i += 4) {
        if (load_u32(code + i) == TAG('R', 'T', 'S', '0')) {
            add(gathering, code, size);
            add(gathering, code + i + CHUNK_HEADER_SIZE, size - i - CHUNK_HEADER_SIZE);
        }
    }
}

/* A table, constants, a descriptor and a sampler, in each version. */
static void add_root_signatures(struct gathering *gathering)
{
    uint32_t chunk[48] = {0, 3, 24, 1, 128, 1, 0, 0, 60, 1, 5, 92, 2, 1, 104, 1, 68, 2, 4, 1};
    for (chunk[0] = 1; chunk[0] <= 2; chunk[0]++)
        add(gathering, chunk, sizeof(chunk));
}

static void add_shader(void *user, const struct program *program, struct harness_code code)
{
    (void)program;
    struct gathering *gathering = user;
    if (is_new(gathering, code.bytes, code.size))
        gathering->recipe->add_shader(gathering, code.bytes, code.size);
}

static void add_shaders(struct task *task, struct gathering *gathering)
{
    struct player player = {
        .backend = HARNESS_VULKAN, .report = stderr, .observe = add_shader, .user = gathering};
    struct suite suite = {0};
    if (!suite_load(task, &suite, BEHAVIOUR_FOLDER))
        task_reject(task, "the behaviour tests cannot be read");
    for (uint32_t i = 0; i < suite.cases.count; i++)
        play_case(&player, &suite.cases.items[i]);

    struct corpus corpus;
    corpus_load(&corpus);
    for (size_t i = 0; i < corpus.count; i++)
        add_shader(gathering, NULL,
                   (struct harness_code){corpus.files[i].bytes, corpus.files[i].size});
    corpus_release(&corpus);
}

static void gather(struct task *task, void *argument)
{
    struct gathering *gathering = argument;
    gathering->hashes = task_allocate_zeroed(task, TABLE_SIZE, sizeof(uint64_t));
    if (gathering->recipe->add_others)
        gathering->recipe->add_others(gathering);
    if (gathering->recipe->add_shader)
        add_shaders(task, gathering);
}

bool seeds_gather(struct seeds *seeds, const char *target)
{
    static const struct recipe recipes[] = {
        {"sm1", add_sm1},
        {"sm4", add_sm4},
        {"assembler", add_listing, add_texts},
        {"extractor", add_embedded, add_containers},
        {"containers", NULL, add_packed},
        {"effect", NULL, add_effects},
        {"cache", NULL, add_caches},
        {"root_signature", add_if_rooted, add_root_signatures},
    };
    *seeds = (struct seeds){0};
    for (size_t i = 0; i < COUNT_OF(recipes); i++) {
        if (!strcmp(recipes[i].target, target))
            return !task_run(&seeds->task, gather, &(struct gathering){seeds, &recipes[i]});
    }
    return false;
}
