/* Shader models 4 and 5 against what Microsoft's tools made. */
#include "shaders.h"

#include "assembly/number.h"
#include "bytecode/sm4/sm4.h"

#include <math.h>
#include <stdlib.h>

static struct blob blob_of(const struct corpus_file *file)
{
    return (struct blob){(const char *)file->bytes, file->size};
}

/* Returns how many files `check` counted. */
static unsigned for_each_shader(struct fixture *fixture,
                                bool (*check)(struct fixture *, const struct corpus_file *))
{
    struct corpus corpus;
    if (!corpus_load(&corpus))
        skip();
    unsigned count = 0;
    for (size_t i = 0; i < corpus.count; i++) {
        fixture_reset(fixture);
        count += corpus.files[i].is_dxbc && check(fixture, &corpus.files[i]);
    }
    corpus_release(&corpus);
    assert_true(count > 0);
    return count;
}

static bool check_checksum(struct fixture *fixture, const struct corpus_file *file)
{
    (void)fixture;
    bool is_known_wrong = strstr(file->name, "ps_5_0_8fc071d6ce1d");
    if (sm4_checksum_matches(file->bytes, file->size) == is_known_wrong)
        fail_msg("%s: wrong verdict on the checksum", file->name);
    file->bytes[file->size - 1] ^= 1;
    assert_false(sm4_checksum_matches(file->bytes, file->size));
    return !is_known_wrong;
}

static void checksums_agree(void **state)
{
    print_message("%u checksums agree\n", for_each_shader(*state, check_checksum));
}

static void assert_same_signature(struct signature actual, struct signature expected,
                                  const char *name)
{
    if (actual.count != expected.count)
        fail_msg("%s: %u elements, not %u", name, actual.count, expected.count);
    for (uint32_t i = 0; i < actual.count; i++) {
        const struct signature_element *a = &actual.elements[i], *b = &expected.elements[i];
        if (strcmp(a->semantic, b->semantic) != 0 || a->semantic_index != b->semantic_index ||
            a->register_index != b->register_index || a->system_value != b->system_value ||
            a->type != b->type || a->mask != b->mask || a->used_mask != b->used_mask ||
            a->stream != b->stream || a->precision != b->precision)
            fail_msg("%s: element %u, %s, differs", name, i, b->semantic);
    }
}

static void check_assembly(struct fixture *fixture, struct blob code,
                           const struct corpus_file *file)
{
    assert_true(sm4_checksum_matches((const uint8_t *)code.data, code.size));
    struct program actual = decode_blob(fixture, code),
                   expected = decode_blob(fixture, blob_of(file));
    assert_int_equal(fixture->warnings, 0);
    assert_int_equal(actual.instruction_count, expected.instruction_count);
    assert_same_signature(actual.inputs, expected.inputs, file->name);
    assert_same_signature(actual.outputs, expected.outputs, file->name);
    assert_same_signature(actual.patch_constants, expected.patch_constants, file->name);
}

static bool check_round_trip(struct fixture *fixture, const struct corpus_file *file)
{
    struct blob code = fixture_assemble(fixture, fixture_disassemble(fixture, blob_of(file)).data);
    if (fixture->warnings)
        fail_msg("%s: %s", file->name, fixture->message);
    assert_same_blob(program_tokens(code), program_tokens(blob_of(file)), file->name);
    check_assembly(fixture, code, file);
    return true;
}

static void round_trip_keeps_tokens_and_signatures(void **state)
{
    print_message("%u shaders made the round trip\n", for_each_shader(*state, check_round_trip));
}

/* The next line that is no comment, without its comment and its trailing spaces. */
static char *next_line(struct fixture *fixture, const char **text)
{
    while (**text) {
        const char *line = *text;
        size_t length = strcspn(line, "/\r\n");
        *text += strcspn(line, "\n");
        *text += **text == '\n';
        while (length && line[length - 1] == ' ')
            length--;
        if (length)
            return memcpy(task_allocate_zeroed(&fixture->task, length + 1, 1), line, length);
    }
    return NULL;
}

static void remove_text(char *line, const char *text)
{
    char *place = strstr(line, text);
    if (place)
        memmove(place, place + strlen(text), strlen(place + strlen(text)) + 1);
}

/* Older versions of fxc leave out what newer ones print. */
static void write_as_older_fxc(char *ours, const char *theirs)
{
    if (!strstr(theirs, "_aoffimmi"))
        remove_text(ours, "_aoffimmi");
    if (strstr(theirs, "dcl_input_ps_sgv v"))
        remove_text(ours, "constant ");
    if (strstr(theirs, "discard "))
        remove_text(ours, "_nz");
    if (strstr(theirs, "dcl_constantbuffer cb"))
        memcpy(strstr(ours, "CB"), (char[]){'c', 'b'}, 2);
}

/* Where fxc's six decimals lose bits, our number must round to theirs. */
static bool lines_agree(const char *ours, const char *theirs)
{
    for (char previous = 0; *ours || *theirs; previous = ours[-1]) {
        struct number a, b;
        bool starts_number = previous && strchr("(, -", previous);
        size_t our_length = starts_number ? number_parse(ours, &a) : 0;
        size_t their_length = our_length ? number_parse(theirs, &b) : 0;
        if (their_length && b.form == NUMBER_REAL) {
            double exact = bits_to_float(a.float_bits), printed = strtod(theirs, NULL);
            if (a.form != NUMBER_REAL ||
                (a.float_bits != b.float_bits && fabs(exact - printed) > 0.50001e-6))
                return false;
            if (a.float_bits == b.float_bits && printed < 1e17 &&
                (our_length != their_length || memcmp(ours, theirs, our_length) != 0))
                return false;
            ours += our_length;
            theirs += their_length;
        } else if (*ours++ != *theirs++) {
            return false;
        }
    }
    return true;
}

static bool check_listing(struct fixture *fixture, const struct corpus_file *file)
{
    char *listing = corpus_listing(file);
    if (!listing)
        return false;
    check_assembly(fixture, fixture_assemble(fixture, listing), file);
    const char *our_text = fixture_disassemble(fixture, blob_of(file)).data, *their_text = listing;
    for (char *theirs; (theirs = next_line(fixture, &their_text));) {
        char *ours = next_line(fixture, &our_text);
        assert_non_null(ours);
        write_as_older_fxc(ours, theirs);
        if (!lines_agree(ours, theirs))
            fail_msg("%s:\nours   %s\ntheirs %s", file->name, ours, theirs);
    }
    assert_null(next_line(fixture, &our_text));
    free(listing);
    return true;
}

static void listings_agree_with_fxc(void **state)
{
    print_message("%u listings agree\n", for_each_shader(*state, check_listing));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(checksums_agree),
        cmocka_unit_test(round_trip_keeps_tokens_and_signatures),
        cmocka_unit_test(listings_agree_with_fxc),
    };
    return cmocka_run_group_tests(tests, fixture_set_up, fixture_tear_down);
}
