/* The search for shaders that lie in the open. */
#include "finds.h"

#include "assembly/buffer.h"

#include <errno.h>
#include <stdlib.h>

static struct finds search(struct fixture *fixture, const void *bytes, size_t size)
{
    return finds_in(fixture, NULL, bytes, size);
}

static void add_noise(struct buffer *file, struct random *random, size_t size)
{
    for (size_t i = 0; i < size; i += 8)
        buffer_add(file, &(uint64_t){random_u64(random)}, size - i < 8 ? size - i : 8);
}

static struct blob sample(struct fixture *fixture)
{
    return fixture_assemble(fixture, "ps_2_0\n def c0, 1, 0xffff, 0xffff0200, 4\n mov oC0, c0");
}

static void scattered_shaders_are_all_that_is_found(void **state)
{
    struct fixture *fixture = *state;
    struct corpus corpus;
    if (!corpus_load(&corpus))
        skip();
    struct random random = {1};
    struct buffer file = {.task = &fixture->task};
    uint32_t *offsets = task_allocate(&fixture->task, corpus.count, sizeof(*offsets));
    for (size_t i = 0; i < corpus.count; i++) {
        add_noise(&file, &random, random_one_in(&random, 8) ? 0 : random_below(&random, 4000));
        offsets[i] = file.size;
        buffer_add(&file, corpus.files[i].bytes, corpus.files[i].size);
    }

    struct finds finds = search(fixture, file.data, file.size);
    assert_int_equal(finds.list.count, corpus.count);
    assert_string_equal(finds.reason, "");
    for (uint32_t i = 0; i < corpus.count; i++) {
        const struct corpus_file *shader = &corpus.files[i];
        assert_int_equal(finds.list.items[i].shader.offset, offsets[i]);
        assert_found(&finds, i, (struct blob){(const char *)shader->bytes, shader->size});
        assert_non_null(strstr(shader->name, finds.list.items[i].shader.profile));
        assert_true(extract_is_bare_shader(shader->bytes, min_u32((uint32_t)shader->size, 256)));
    }
    corpus_release(&corpus);
    fixture_reset(fixture);
}

/* In these files, a shader is a program chunk, or a version with a comment straight after it. */
static uint32_t count_shaders(const struct corpus_file *file)
{
    uint32_t chunks = 0, versions = 0;
    for (size_t i = 0; i + 12 <= file->size; i++) {
        const uint8_t *at = file->bytes + i;
        chunks += !memcmp(at, "SHDR", 4) || !memcmp(at, "SHEX", 4);
        versions += at[2] >= 0xfe && !memcmp(at + 3, "\xff\xfe\xff", 3) &&
                    (!memcmp(at + 8, "CTAB", 4) || !memcmp(at + 8, "DBUG", 4));
    }
    return chunks + versions;
}

static void containers_give_up_every_shader(void **state)
{
    struct corpus corpus;
    if (!corpus_load_part(&corpus, "containers", ""))
        skip();
    uint32_t total = 0;
    for (size_t i = 0; i < corpus.count; i++) {
        const struct corpus_file *file = &corpus.files[i];
        struct finds finds = search(*state, file->bytes, file->size);
        if (finds.list.count != count_shaders(file))
            fail_msg("%s: found %u of %u", file->name, finds.list.count, count_shaders(file));
        for (uint32_t j = 0; j < finds.list.count; j++)
            assert_string_not_equal(finds.list.items[j].shader.profile, "dxbc");
        assert_false(finds.summary.is_opaque);
        assert_false(extract_is_bare_shader(file->bytes, 256));
        total += finds.list.count;
    }
    print_message("%u shaders in the containers\n", total);
    corpus_release(&corpus);
}

static void a_shader_is_found_across_every_seam_of_a_stream(void **state)
{
    enum {
        SEAM = 16 << 10,
        HEAD = 7
    };
    struct fixture *fixture = *state;
    struct blob code = sample(fixture);
    char *bytes = task_allocate(&fixture->task, SEAM + code.size, 1);
    for (size_t offset = SEAM - code.size; offset <= SEAM; offset++) {
        memset(bytes, 0, offset);
        memcpy(bytes + offset, code.data, code.size);
        FILE *file = fmemopen(bytes + HEAD, offset + code.size - HEAD, "rb");
        struct finds finds = {&fixture->task};
        finds_gather(&finds, (struct find_params){.head = bytes, HEAD, file});
        assert_int_equal(finds.list.count, 1);
        assert_found(&finds, 0, code);
        assert_int_equal(finds.list.items[0].shader.offset, offset);
        fclose(file);
    }
}

static void a_shader_may_be_longer_than_a_read(void **state)
{
    struct fixture *fixture = *state;
    struct blob code = sample(fixture);
    struct buffer file = {.task = &fixture->task};
    buffer_add(&file, code.data, 4);
    for (int i = 0; i < 40000; i++)
        buffer_add(&file, code.data + 4, code.size - 8);
    buffer_add_u32(&file, 0xffff);
    struct finds finds = search(fixture, file.data, file.size);
    assert_int_equal(finds.list.count, 1);
    assert_found(&finds, 0, (struct blob){file.data, file.size});
}

static void near_shaders_are_not_found(void **state)
{
    static const uint32_t words[][8] = {
        {0xffff0200, 0xffff},                                     /* empty */
        {0xfffe0101, 0, 0, 0, 0xffff},                            /* a table with zeros in it */
        {0xfffe0200, 0x0002fffe, 0x434c5846, 1, 0xffff},          /* only a preshader's comment */
        {0x46580201, 0x02000001, 0x800f0000, 0xa0e40000, 0xffff}, /* a preshader's version */
        {0xffff0200, 0x02000001, 0x800f0000, 0xa0e40000},         /* no end */
        {0xffff0200, 0x02000001, 0xa00f0000, 0xa0e40000, 0xffff}, /* writes a constant */
        {0x43425844, 0, 0, 0, 0, 1, 32, 0},                       /* a container with no chunk */
    };
    for (size_t i = 0; i < COUNT_OF(words); i++)
        assert_int_equal(search(*state, words[i], sizeof(words[i])).list.count, 0);
    assert_int_equal(search(*state, NULL, 0).list.count, 0);

    struct blob code = sample(*state);
    for (size_t size = 0; size < code.size; size++)
        assert_int_equal(search(*state, code.data, size).list.count, 0);
}

static void overlapping_candidates_are_given_up_on(void **state)
{
    /* Each version starts a chain of comments that hides the later ones and never ends. */
    struct fixture *fixture = *state;
    struct buffer file = {.task = &fixture->task};
    for (int i = 0; i < 1 << 16; i++) {
        buffer_add_u32(&file, 0xffff0200);
        buffer_add_u32(&file, 0x0001fffe);
    }
    struct finds finds = search(fixture, file.data, file.size);
    assert_int_equal(finds.list.count, 0);
    assert_non_null(strstr(finds.reason, "resembles"));
}

static void the_callback_can_stop_the_search(void **state)
{
    struct fixture *fixture = *state;
    struct blob code = sample(fixture);
    struct buffer file = {.task = &fixture->task};
    for (int i = 0; i < 3; i++)
        buffer_add(&file, code.data, code.size);
    struct finds finds = {&fixture->task, .stop_after = 2};
    finds_gather(&finds, (struct find_params){.head = file.data, file.size});
    assert_int_equal(finds.list.count, 2);
}

static void a_read_error_is_reported(void **state)
{
    struct finds finds = {&((struct fixture *)*state)->task};
    FILE *folder = fopen(".", "rb");
    assert_non_null(folder);
    finds_gather(&finds, (struct find_params){.file = folder});
    assert_string_equal(finds.reason, strerror(EISDIR));
    fclose(folder);
}

static void c_arrays_are_read_in_every_spelling(void **state)
{
    struct fixture *fixture = *state;
    struct blob code = sample(fixture);
    const uint8_t *bytes = (const uint8_t *)code.data;
    struct buffer text = {.task = &fixture->task};
    buffer_add_string(&text, "#if 0\r\n// it's 1, 2\r\n ps_2_0\r\n def c0, 1, 0, 0, 4\r\n#endif\r\n"
                             "const BYTE g_ps20_main[] =\r\n{\r\n");
    uint32_t first_offset = text.size + 2;
    for (size_t i = 0; i < code.size; i++)
        buffer_print(&text, "%3u, %s", bytes[i], i % 6 == 5 ? "\r\n" : "");
    buffer_add_string(&text, "};\nstatic const DWORD words[SIZE] = {");
    for (size_t i = 0; i < code.size; i += 4)
        buffer_print(&text, "0x%08XUL, /* 5, **/ // 6,\n", load_u32(bytes + i));
    buffer_add_string(&text, "};\nint other[] = {1, 2, 3};\nsigned char signs[48] = {");
    for (size_t i = 0; i < code.size; i++)
        buffer_print(&text, "%d,", (int8_t)bytes[i]);
    buffer_add_string(&text, "};\n");
    for (size_t i = 0; i < code.size; i++)
        buffer_print(&text, "%s0x%02x", i ? "," : "", bytes[i]);

    struct buffer wide = {.task = &fixture->task};
    buffer_add_string(&wide, "\xff\xfe");
    for (size_t i = 0; i < text.size; i++)
        buffer_add(&wide, (char[]){text.data[i], 0}, 2);

    for (int is_wide = 0; is_wide < 2; is_wide++) {
        const struct buffer *file = is_wide ? &wide : &text;
        struct finds finds = search(fixture, file->data, file->size);
        assert_int_equal(finds.list.count, 4);
        for (uint32_t i = 0; i < 4; i++)
            assert_found(&finds, i, code);
        assert_int_equal(finds.list.items[0].shader.offset,
                         is_wide ? 2 + first_offset * 2 : first_offset);
        assert_string_equal(finds.list.items[0].shader.name, "g_ps20_main");
        assert_string_equal(finds.list.items[1].shader.name, "words");
        assert_string_equal(finds.list.items[2].shader.name, "signs");
        assert_null(finds.list.items[3].shader.name);
    }
}

static void an_archive_may_start_with_text(void **state)
{
    struct fixture *fixture = *state;
    struct blob code = sample(fixture);
    struct buffer file = {.task = &fixture->task};
    buffer_print(&file, "%1001s", "read me");
    buffer_add(&file, code.data, code.size);
    struct finds finds = search(fixture, file.data, file.size);
    assert_found(&finds, 0, code);
}

static void noise_is_opaque(void **state)
{
    struct fixture *fixture = *state;
    struct random random = {2};
    for (size_t size = 2000; size < 4000000; size *= 12) {
        struct buffer file = {.task = &fixture->task};
        add_noise(&file, &random, size);
        struct finds finds = search(fixture, file.data, file.size);
        assert_int_equal(finds.list.count, 0);
        assert_true(finds.summary.is_opaque);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(scattered_shaders_are_all_that_is_found),
        cmocka_unit_test(containers_give_up_every_shader),
        cmocka_unit_test(a_shader_is_found_across_every_seam_of_a_stream),
        cmocka_unit_test(a_shader_may_be_longer_than_a_read),
        cmocka_unit_test(near_shaders_are_not_found),
        cmocka_unit_test(overlapping_candidates_are_given_up_on),
        cmocka_unit_test(the_callback_can_stop_the_search),
        cmocka_unit_test(a_read_error_is_reported),
        cmocka_unit_test(c_arrays_are_read_in_every_spelling),
        cmocka_unit_test(an_archive_may_start_with_text),
        cmocka_unit_test(noise_is_opaque),
    };
    return cmocka_run_group_tests(tests, fixture_set_up, fixture_tear_down);
}
