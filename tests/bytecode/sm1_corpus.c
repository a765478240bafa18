/* Shader models 1 to 3 against what Microsoft's tools made. */
#include "fixture.h"

#include "assembly/buffer.h"

#include <stdlib.h>

/* A comment's token tells its length. Only the values of a def could be taken for one. */
static struct blob without_comments(struct fixture *fixture, const struct corpus_file *file)
{
    struct buffer tokens = {.task = &fixture->task};
    for (size_t offset = 0; offset + 4 <= file->size;) {
        uint32_t token = load_u32(file->bytes + offset);
        bool is_def = (token & 0x8000ffff) == 81 || (token & 0x8000ffff) == 48;
        size_t size = is_def ? 24 : 4;
        if ((token & 0x8000ffff) == 0xfffe)
            size += (size_t)(token >> 16) * 4;
        else
            buffer_add(&tokens, file->bytes + offset, size);
        offset += size;
    }
    return (struct blob){tokens.data, tokens.size};
}

/* Without comments, blank lines and carriage returns. */
static const char *instruction_lines(struct fixture *fixture, const char *listing)
{
    struct buffer lines = {.task = &fixture->task};
    while (*listing) {
        size_t length = strcspn(listing, "\r\n"), indent = strspn(listing, " ");
        if (indent < length && listing[indent] != '/') {
            buffer_add(&lines, listing, length);
            buffer_add_char(&lines, '\n');
        }
        listing += length + strspn(listing + length, "\r\n");
    }
    return lines.data;
}

static struct blob disassemble_file(struct fixture *fixture, const struct corpus_file *file)
{
    return fixture_disassemble(fixture, (struct blob){(const char *)file->bytes, file->size});
}

static void check_round_trip(struct fixture *fixture, const struct corpus_file *file)
{
    struct blob code = fixture_assemble(fixture, disassemble_file(fixture, file).data);
    assert_same_blob(code, without_comments(fixture, file), file->name);
}

static void check_listing(struct fixture *fixture, const struct corpus_file *file,
                          const char *listing)
{
    assert_same_blob(fixture_assemble(fixture, listing), without_comments(fixture, file),
                     file->name);
    assert_string_equal(instruction_lines(fixture, disassemble_file(fixture, file).data),
                        instruction_lines(fixture, listing));
}

static void corpus_agrees_with_fxc(void **state)
{
    struct corpus corpus;
    if (!corpus_load(&corpus))
        skip();
    unsigned shaders = 0, listings = 0;
    for (size_t i = 0; i < corpus.count; i++) {
        const struct corpus_file *file = &corpus.files[i];
        if (file->is_dxbc)
            continue;
        fixture_reset(*state);
        check_round_trip(*state, file);
        shaders++;
        char *listing = corpus_listing(file);
        if (listing) {
            check_listing(*state, file, listing);
            listings++;
        }
        free(listing);
    }
    print_message("%u shaders made the round trip, and %u listings agree\n", shaders, listings);
    assert_true(shaders > 0 && listings > 0);
    corpus_release(&corpus);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(corpus_agrees_with_fxc)};
    return cmocka_run_group_tests(tests, fixture_set_up, fixture_tear_down);
}
