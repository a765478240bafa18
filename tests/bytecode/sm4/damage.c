/* Damaged containers and text give an error or a sound program, and never a crash. */
#include "shaders.h"

#include "bytecode/sm4/container.h"

#include <stdlib.h>

#define SMALL PS "dcl_input_ps v0\ndcl_temps 1\nmov r0, v0\n"

/* Counting from the start of the container, or of a chunk's header. */
struct patch {
    const char *chunk;
    uint32_t word, value;
    const char *message;
};

/* clang-format off */
static const struct patch patches[] = {
    {NULL, 5, 2, "unknown container version"},
    {NULL, 6, 100000, "the container is cut off"},
    {NULL, 6, 8, "cannot list 3 chunks"},
    {NULL, 7, 0x40000000, "cannot list"},
    {NULL, 8, 0xfffffffc, "chunk 0 runs past the end"},
    {"ISGN", 1, 0xfffffff8, "chunk 0 runs past the end"},
    {"ISGN", 1, 4, "cut off within its header"},
    {"ISGN", 2, 2, "cannot hold 2 elements"},
    {"ISGN", 4, 999, "name lies outside"},
    {"SHEX", 0, TAG('J', 'U', 'N', 'K'), "holds no program"},
    {"SHEX", 0, TAG('D', 'X', 'I', 'L'), "shader model 6 (SM6) is not supported"},
    {"SHEX", 0, TAG('F', 'X', '1', '0'), "effect"},
    {"SHEX", 2, 0x00000060, "unknown profile"},
    {"SHEX", 3, 99, "cannot be a program of 99 tokens"},
    {"SHEX", 4, 0x0300006b, "unknown opcode 107"},
    {"SHEX", 9, 0x00000036, "cannot be 0 tokens long"},
    {"SHEX", 9, 0x06000036, "runs past the end of the program"},
    {"SHEX", 9, 0x05000000, "too short for its operands"},
    {"SHEX", 10, 0x00100e46, "a mask, not a swizzle"},
    {"SHEX", 12, 0x00100e4e, "lanes in an unknown way"},
    {"SHEX", 12, 0x00114e46, "unknown register type 20"},
    {"SHEX", 12, 0x00500e46, "an index must have 32 bits"},
    {"SHEX", 12, 0x00004002, "too short for its operands"},
    {"SHEX", 12, 0x00004000, "an immediate has one lane or four"},
}, forgiven[] = {
    {"ISGN", 8, 32, "there is no register 32"},
    {"SHEX", 4, 0x03004062, "unknown interpolation mode 8"},
};
/* clang-format on */

/* Of exactly that size, so that a sanitizer sees a read past the end. */
static uint8_t *copy_of(const void *bytes, size_t size)
{
    uint8_t *copy = malloc(size + !size);
    assert_non_null(copy);
    return memcpy(copy, bytes, size);
}

static void assert_messages(struct fixture *fixture, const struct patch *patch, size_t count,
                            bool is_forgiven)
{
    struct blob code = fixture_assemble(fixture, SMALL);
    for (; count; count--, patch++) {
        size_t base =
            patch->chunk ? (size_t)(find_chunk(code, patch->chunk).data - code.data) - 8 : 0;
        uint8_t *bytes = copy_of(code.data, code.size);
        store_u32(bytes + base + (size_t)patch->word * 4, patch->value);
        dxspv_result result = fixture_decode(fixture, bytes, code.size, &(struct program){0});
        free(bytes);
        if ((result == DXSPV_OK) != is_forgiven || !strstr(fixture->message, patch->message))
            fail_msg("expected \"%s\", got \"%s\"", patch->message, fixture->message);
        if (patch->value == TAG('D', 'X', 'I', 'L'))
            assert_int_equal(result, DXSPV_ERROR_UNSUPPORTED);
    }
}

static void each_fault_has_its_message(void **state)
{
    assert_messages(*state, patches, COUNT_OF(patches), false);
    assert_messages(*state, forgiven, COUNT_OF(forgiven), true);
}

static void a_diagnostic_names_the_offset_and_the_instruction(void **state)
{
    struct fixture *fixture = *state;
    struct blob code;
    const char *text = SMALL "endif\n";
    fixture_try_assemble(fixture,
                         &(struct text_source){NULL, text, strlen(text), .unchecked = true}, &code);
    assert_int_equal(fixture_decode(fixture, code.data, code.size, &(struct program){0}),
                     DXSPV_ERROR_INVALID_SHADER);
    assert_int_equal(fixture->offset, code.size - 4);
    assert_string_equal(fixture->instruction, "endif");
}

static void placement_does_not_matter(void **state)
{
    struct blob code = fixture_assemble(*state, SMALL);
    char unaligned[512] = {0};
    memcpy(unaligned + 1, code.data, code.size);
    assert_int_equal(
        decode_blob(*state, (struct blob){unaligned + 1, code.size + 7}).instruction_count, 3);
}

static void every_truncation_is_refused(void **state)
{
    struct blob code = fixture_assemble(*state, SMALL);
    for (size_t size = 0; size < code.size; size++) {
        uint8_t *bytes = copy_of(code.data, size);
        assert_int_not_equal(fixture_decode(*state, bytes, size, &(struct program){0}), DXSPV_OK);
        if (size >= CONTAINER_HEADER_SIZE)
            store_u32(bytes + CONTAINER_SIZE, (uint32_t)size);
        assert_int_not_equal(fixture_decode(*state, bytes, size, &(struct program){0}), DXSPV_OK);
        free(bytes);
    }
}

static void mutate(struct random *random, uint8_t *bytes, size_t size)
{
    static const uint32_t extremes[] = {0, 1, 32, 4096, 0x7fffffff, 0x80000000, 0xffffffff};
    for (uint32_t count = 1 + random_below(random, 3); count; count--) {
        uint8_t *word = bytes + (size_t)random_below(random, (uint32_t)size / 4) * 4;
        if (random_one_in(random, 4))
            store_u32(word, extremes[random_below(random, COUNT_OF(extremes))]);
        else
            store_u32(word, load_u32(word) ^ 1U << random_below(random, 32));
    }
}

/* What still decodes must have a listing that assembles to as many instructions. */
static bool survives(struct fixture *fixture, const uint8_t *bytes, size_t size)
{
    struct program program;
    if (fixture_decode(fixture, bytes, size, &program))
        return false;
    struct blob listing = fixture_disassemble(fixture, (struct blob){(const char *)bytes, size});
    struct program again = decode_blob(fixture, fixture_assemble(fixture, listing.data));
    assert_int_equal(again.instruction_count, program.instruction_count);
    return true;
}

static void mutate_listing(struct fixture *fixture, struct random *random,
                           const struct corpus_file *file)
{
    static const char alphabet[] = "rxv019[](){},.:_-+|*\"/ \n";
    struct blob listing =
        fixture_disassemble(fixture, (struct blob){(const char *)file->bytes, file->size});
    uint8_t *text = copy_of(listing.data, listing.size);
    for (int i = 0; i < 2; i++)
        text[random_below(random, (uint32_t)listing.size)] =
            (uint8_t)alphabet[random_below(random, sizeof(alphabet) - 1)];
    size_t size =
        random_one_in(random, 4) ? random_below(random, (uint32_t)listing.size) : listing.size;
    struct blob code;
    if (!fixture_try_assemble(fixture, &(struct text_source){NULL, text, size}, &code))
        assert_true(survives(fixture, (const uint8_t *)code.data, code.size));
    free(text);
}

static void mutations_are_refused_or_sound(void **state)
{
    enum {
        LARGEST_SHADER = 3000,
        ROUNDS = 8
    };
    struct corpus corpus;
    if (!corpus_load(&corpus))
        skip();
    struct random random = {4};
    unsigned tried = 0, accepted = 0;
    for (const struct corpus_file *file = corpus.files; file < corpus.files + corpus.count;
         file++) {
        for (int i = 0; file->is_dxbc && file->size <= LARGEST_SHADER && i < ROUNDS; i++, tried++) {
            fixture_reset(*state);
            uint8_t *bytes = copy_of(file->bytes, file->size);
            mutate(&random, bytes, file->size);
            accepted += survives(*state, bytes, file->size);
            free(bytes);
            if (i % 4 == 0)
                mutate_listing(*state, &random, file);
        }
    }
    print_message("%u of %u mutations still decode\n", accepted, tried);
    assert_true(accepted > 0 && accepted < tried);
    corpus_release(&corpus);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_fault_has_its_message),
        cmocka_unit_test(a_diagnostic_names_the_offset_and_the_instruction),
        cmocka_unit_test(placement_does_not_matter),
        cmocka_unit_test(every_truncation_is_refused),
        cmocka_unit_test(mutations_are_refused_or_sound),
    };
    return cmocka_run_group_tests(tests, fixture_set_up, fixture_tear_down);
}
