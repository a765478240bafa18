/* Each version of each container, whole, nested, cut off and past the limits. */
#include "finds.h"
#include "formats/lzo.h"
#include "packing.h"
#include "support/random.h"

#include <stdlib.h>
#include <unistd.h>

static struct packer packer;
static char folder[] = "/tmp/dxspv-test-XXXXXX";

static void pack(struct task *task, void *argument)
{
    pack_samples(task, argument);
}

static int set_up(void **state)
{
    return fixture_set_up(state) || !mkdtemp(folder) ||
           task_run(&((struct fixture *)*state)->task, pack, &packer) != DXSPV_OK;
}

static int tear_down(void **state)
{
    return rmdir(folder) || fixture_tear_down(state);
}

static FILE *write_file(char *path, const char *name, struct blob bytes)
{
    sprintf(path, "%s/%s", folder, name);
    FILE *file = fopen(path, "w+b");
    assert_non_null(file);
    assert_int_equal(fwrite(bytes.data, 1, bytes.size, file), bytes.size);
    assert_int_equal(fseek(file, 0, SEEK_SET), 0);
    return file;
}

static struct finds search_on_disk(struct fixture *fixture, const struct sample *sample)
{
    char path[64], sibling[64];
    if (sample->sibling_path)
        fclose(write_file(sibling, sample->sibling_path, sample->sibling));
    FILE *file = write_file(path, sample->path, sample->file);
    struct finds finds = {&fixture->task};
    finds_gather(&finds, (struct find_params){path, .file = file});
    fclose(file);
    remove(path);
    if (sample->sibling_path)
        remove(sibling);
    return finds;
}

static const char *or_none(const char *text)
{
    return text ? text : "(none)";
}

static void assert_both_found(const struct finds *finds, const struct sample *sample)
{
    if (finds->list.count != 2 || *finds->reason)
        fail_msg("sample %d, %s: %u found. %s", (int)(sample - packer.samples.items), sample->path,
                 finds->list.count, finds->reason);
    assert_found(finds, 0, packer.first);
    assert_found(finds, 1, packer.second);
}

static void assert_reason(const struct finds *finds, const char *words)
{
    if (!strstr(finds->reason, words))
        fail_msg("no '%s' in '%s'", words, finds->reason);
}

static void each_gives_its_shaders_and_their_names(void **state)
{
    for (uint32_t i = 0; i < packer.samples.count; i++) {
        const struct sample *sample = &packer.samples.items[i];
        struct finds finds = search_on_disk(*state, sample);
        assert_both_found(&finds, sample);
        const struct place *place = &finds.list.items[1].place;
        assert_string_equal(or_none(place->format), sample->format);
        assert_string_equal(or_none(place->member), or_none(sample->member));
        assert_string_equal(or_none(place->name), or_none(sample->name));
    }
}

static void each_opens_inside_another(void **state)
{
    for (uint32_t i = 0; i < packer.samples.count; i++) {
        const struct sample *sample = &packer.samples.items[i];
        struct blob file = squeeze(packer.task, ZSTD, sample->file);
        char path[64];
        snprintf(path, sizeof(path), "%s.zst", sample->path);
        struct finds finds = finds_in(*state, path, file.data, file.size);
        if (sample->sibling_path)
            assert_reason(&finds, "not beside it");
        else
            assert_both_found(&finds, sample);
    }
}

/* Those that are known by their ends, or by a shape within, are then not recognised at all. */
static void a_part_never_passes_for_the_whole(void **state)
{
    for (uint32_t i = 0; i < packer.samples.count; i++) {
        const struct sample *sample = &packer.samples.items[i];
        size_t size = sample->file.size;
        for (size_t cut = 96; cut < size && !sample->sibling_path; cut += size / 200 + 1) {
            struct finds finds = finds_in(*state, sample->path, sample->file.data, cut);
            bool is_known = is_known_container(sample->file.data, cut, sample->path) &&
                            !strstr(sample->path, ".uexp");
            /* Only a description that we do not read counts a Source 2 resource's chunks. */
            bool ends_chunk = !strcmp(or_none(sample->name), "chunk1") &&
                              cut == 52 + load_u32((const uint8_t *)sample->file.data + 48);
            if (is_known && !ends_chunk && finds.list.count < 2 && !*finds.reason)
                fail_msg("sample %u, %s: silent at %zu of %zu bytes", i, sample->path, cut, size);
        }
    }
}

static void zlib_streams_are_found_at_any_offset(void **state)
{
    struct blob a = squeeze(packer.task, ZLIB, packer.first);
    struct blob b = squeeze(packer.task, ZLIB, packer.second), cut = {a.data, a.size - 1};
    for (size_t gap = (16 << 10) - 3; gap <= 16 << 10; gap++) {
        struct blob file = make_fields(packer.task, "zbzbzb", NUMBERS(gap, 5, 5), BLOBS(a, cut, b));
        struct finds finds = finds_in(*state, NULL, file.data, file.size);
        assert_both_found(&finds, packer.samples.items);
    }
}

/* Runs of new bytes, and repeats of every length from every distance. */
static void lzo_undoes_its_library(void **state)
{
    enum {
        SIZE = 1 << 17
    };
    (void)state;
    struct random random = {1};
    char *bytes = task_allocate(packer.task, SIZE, 1),
         *result = task_allocate(packer.task, SIZE, 1);
    for (uint32_t at = 0; at < SIZE;) {
        uint32_t end =
            min_u32(at + 1 + random_below(&random, 1U << random_below(&random, 11)), SIZE);
        uint32_t distance = random_below(&random, 1U << random_below(&random, 18));
        for (; at < end; at++)
            bytes[at] =
                (char)(distance - 1 < at ? (uint32_t)bytes[at - distance] : random_u32(&random));
    }
    for (int size = 1; size <= SIZE; size *= 2) {
        struct blob packed = squeeze(packer.task, LZO, (struct blob){bytes, (size_t)size});
        assert_int_equal(lzo_decompress(packed.data, result, (int)packed.size, SIZE), size);
        assert_memory_equal(result, bytes, (size_t)size);
        assert_int_equal(lzo_decompress(packed.data, result, (int)packed.size - 1, SIZE), -1);
        assert_int_equal(lzo_decompress(packed.data, result, (int)packed.size, size - 1), -1);
    }
}

static const struct sample *find_sample(const char *path)
{
    const struct sample *sample = packer.samples.items + packer.samples.count - 1;
    while (strcmp(sample->path, path) != 0)
        sample--;
    return sample;
}

/* Searches the last sample of that name with some bytes changed, counting from its end. */
static struct finds search_changed(struct fixture *fixture, const char *path, size_t back,
                                   const char *bytes)
{
    struct blob file = find_sample(path)->file;
    char *copy = memcpy(task_allocate(packer.task, file.size, 1), file.data, file.size);
    for (size_t i = 0; bytes[i]; i++)
        copy[file.size - back + i] = bytes[i];
    return finds_in(fixture, path, copy, file.size);
}

static void what_cannot_be_unpacked_is_named(void **state)
{
    struct finds finds = search_changed(*state, "a.pak", 160, "Oodle");
    assert_reason(&finds, "Oodle");
    finds = search_changed(*state, "a.pak", 205, "\1");
    assert_reason(&finds, "encrypted");
    finds = search_changed(*state, "a.unity3d", find_sample("a.unity3d")->file.size - 47, "\x12");
    assert_reason(&finds, "encrypted");
    finds = finds_in(*state, "a_001.vpk", "data", 4);
    assert_reason(&finds, "_dir.vpk");
}

static void what_a_container_calls_a_shader_is_not_lost(void **state)
{
    struct blob file = make_fields(
        packer.task, "4444444 44 44 4 4 4a 4",
        NUMBERS(6, 1, 1, 0, 0, 2, 0, 0, 48, UINT32_MAX, 68, 0, 2U << 30 | 12, 0, UINT32_MAX),
        BLOBS(blob_of_text("junk")));
    struct finds finds = finds_in(*state, NULL, file.data, file.size);
    assert_found(&finds, 0, blob_of_text("junk"));
    assert_string_equal(finds.list.items[0].shader.profile, "unknown");
}

static void nesting_has_a_limit(void **state)
{
    struct blob file = packer.first;
    for (int depth = 1; depth <= FIND_MAX_DEPTH + 1; depth++) {
        file = squeeze(packer.task, BZIP2, file);
        struct finds finds = finds_in(*state, NULL, file.data, file.size);
        assert_int_equal(finds.list.count, depth <= FIND_MAX_DEPTH);
        assert_reason(&finds, depth <= FIND_MAX_DEPTH ? "" : "8 levels of nesting");
    }
}

static void expansion_has_a_limit(void **state)
{
    struct blob zeros = {task_allocate_zeroed(packer.task, 1 << 20, 1), 1 << 20};
    struct blob frame = squeeze(packer.task, ZSTD, zeros);
    struct buffer file = {packer.task};
    for (int i = 0; i < 100000; i++)
        buffer_add(&file, frame.data, frame.size);
    struct finds finds = finds_in(*state, NULL, file.data, file.size);
    assert_reason(&finds, "limit on expansion");
}

/* Each of these is far below the limits in bytes, and would take minutes in bulk. */
static void many_small_steps_have_a_limit(void **state)
{
    struct blob macros = blob_of_text("#define A c0\nps_1_1\nmov r0, A\n");
    struct blob steps[] = {
        make_fields(packer.task, "zb", NUMBERS(1), BLOBS(squeeze(packer.task, ZLIB, macros))),
        squeeze(packer.task, ZSTD, blob_of_text("")), blob_of_text("x\x9c\xff")};
    for (size_t i = 0; i < COUNT_OF(steps); i++) {
        struct buffer many = {packer.task};
        while (many.size < (i ? 8U : 1U) << 20)
            buffer_add(&many, steps[i].data, steps[i].size);
        struct blob file = squeeze(packer.task, ZSTD, blob_of(many));
        struct finds finds = finds_in(*state, NULL, file.data, file.size);
        assert_reason(&finds, "limit on expansion");
        assert_reason(&finds, "the rest of the input was not searched");
    }
}

static void memory_has_a_limit(void **state)
{
    struct blob window =
        make_fields(packer.task, "148z", NUMBERS(0x5d, 1U << 31, UINT64_MAX, 64), NULL);
    struct finds finds = finds_in(*state, NULL, window.data, window.size);
    assert_reason(&finds, "512 MiB of memory");

    struct blob rest = {task_allocate_zeroed(packer.task, 8 << 20, 1), 8 << 20};
    struct blob block =
        make_fields(packer.task, "b1144b", NUMBERS(5, 0x40, 14 + rest.size, 1 << 30),
                    BLOBS(blob_of_text("XNBw"), rest));
    finds = finds_in(*state, NULL, block.data, block.size);
    assert_reason(&finds, "512 MiB of memory");
}

static void overlapping_entries_have_a_limit(void **state)
{
    enum {
        COUNT = 50000
    };
    struct buffer file = {packer.task};
    add_fields(&file, "44", NUMBERS(1, COUNT), NULL);
    for (int i = 0; i < COUNT; i++)
        add_fields(&file, "z8441", NUMBERS(20, 0, 1 << 20, 1 << 20, 0), NULL);
    add_fields(&file, "z", NUMBERS(1 << 20), NULL);
    struct finds finds = finds_in(*state, "a.ushaderbytecode", file.data, file.size);
    assert_reason(&finds, "overlap");
}

static void a_file_beside_the_index_counts_once(void **state)
{
    struct buffer tree = {packer.task};
    add_fields(&tree, "ss", NULL, BLOBS(blob_of_text("bin"), blob_of_text(" ")));
    for (uint32_t i = 0; i < 2000; i++)
        add_fields(&tree, "s 422442", NUMBERS(0, 0, i % 2, 0, i % 2 ? 1 : 1 << 20, 0xffff),
                   BLOBS(blob_of_text("a")));
    struct sample sample = {"a_dir.vpk", .sibling_path = "a_000.vpk",
                            .sibling = make_fields(packer.task, "z", NUMBERS(1 << 20), NULL),
                            .file = make_fields(packer.task, "444bz",
                                                NUMBERS(0x55aa1234, 1, tree.size + 3, 3),
                                                BLOBS(blob_of(tree)))};
    struct finds finds = search_on_disk(*state, &sample);
    assert_reason(&finds, "overlap");
}

static void listings_are_told_from_other_text(void **state)
{
    static const char *const listings[] = {
        "vs.1.1", "\xef\xbb\xbf// a\r\n; b\r\n/* c\n */ #define D \\\r\n 1\r\n\tPS_5_0\r\n",
        "Microsoft (R) Direct3D Shader Compiler\nCopyright (C) Microsoft\n\nps_2_0\n",
        "preshader\n"};
    static const char *const others[] = {"", "Try\nps_2_0", "/*\nps_2_0\n*/ float4 main();",
                                         "ps_9_0", "/* ps_2_0"};
    (void)state;
    for (size_t i = 0; i < COUNT_OF(listings); i++)
        assert_true(is_listing(listings[i], strlen(listings[i])));
    for (size_t i = 0; i < COUNT_OF(others); i++)
        assert_false(is_listing(others[i], strlen(others[i])));
    assert_true(is_listing("\xff\xfe;\0\n\0p\0s\0.\0\x31\0.\0\x34\0", 18));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_gives_its_shaders_and_their_names),
        cmocka_unit_test(each_opens_inside_another),
        cmocka_unit_test(a_part_never_passes_for_the_whole),
        cmocka_unit_test(zlib_streams_are_found_at_any_offset),
        cmocka_unit_test(lzo_undoes_its_library),
        cmocka_unit_test(what_cannot_be_unpacked_is_named),
        cmocka_unit_test(what_a_container_calls_a_shader_is_not_lost),
        cmocka_unit_test(nesting_has_a_limit),
        cmocka_unit_test(expansion_has_a_limit),
        cmocka_unit_test(many_small_steps_have_a_limit),
        cmocka_unit_test(memory_has_a_limit),
        cmocka_unit_test(overlapping_entries_have_a_limit),
        cmocka_unit_test(a_file_beside_the_index_counts_once),
        cmocka_unit_test(listings_are_told_from_other_text),
    };
    return cmocka_run_group_tests(tests, set_up, tear_down);
}
