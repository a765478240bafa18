/* The tables of options and features say what the public headers say. */
#include "api/feature_table.h"
#include "api/option_table.h"
#include "support/support.h"

#include <stdio.h>

struct row {
    const char *name, *word;
    uint64_t in_header;
    uint32_t bit;
};

#define OPTION_ROW(name, bit, word, ...) {#name, word, DXSPV_OPTION_##name, bit},
#define FEATURE_ROW(name, bit, word, ...) {#name, word, DXSPV_FEATURE_##name, bit},
static const struct row options[] = {OPTION_TABLE(OPTION_ROW)};
static const struct row features[] = {FEATURE_TABLE(FEATURE_ROW)};

/* Counts the lines that begin with `start`. */
static size_t count_definitions(const char *path, const char *start)
{
    FILE *file = fopen(path, "r");
    assert_non_null(file);
    size_t count = 0;
    char line[256];
    while (fgets(line, sizeof(line), file))
        count += strncmp(line, start, strlen(start)) == 0;
    fclose(file);
    return count;
}

static void check_rows(const struct row *rows, size_t count)
{
    uint64_t seen = 0;
    for (const struct row *row = rows; row < rows + count; row++) {
        assert_int_equal(row->in_header, 1ULL << row->bit);
        assert_false(seen & row->in_header);
        seen |= row->in_header;
        assert_int_equal(strlen(row->word), strlen(row->name));
        for (size_t i = 0; row->name[i]; i++)
            assert_int_equal(row->word[i], row->name[i] == '_' ? '-' : ascii_lower(row->name[i]));
    }
}

static void the_options_are_the_headers(void **state)
{
    (void)state;
    check_rows(options, COUNT_OF(options));
    assert_int_equal(count_definitions(HEADERS "/options.h", "    DXSPV_OPTION_"),
                     COUNT_OF(options));
}

static void the_features_are_the_headers(void **state)
{
    (void)state;
    check_rows(features, COUNT_OF(features));
    assert_int_equal(count_definitions(HEADERS "/reflection.h", "#define DXSPV_FEATURE_"),
                     COUNT_OF(features));
}

static void messages_name_what_each_api_needs(void **state)
{
    (void)state;
    dxspv_features two = DXSPV_FEATURE_TRANSFORM_FEEDBACK | DXSPV_FEATURE_DRAW_PARAMETERS;
    struct feature_text vulkan = describe_features(two, false);
    struct feature_text opengl = describe_features(two, true);
    struct feature_text all = describe_features(ALL_FEATURES, false);
    assert_string_equal(vulkan.text, "transform-feedback (transformFeedback), "
                                     "draw-parameters (shaderDrawParameters)");
    assert_string_equal(opengl.text,
                        "transform-feedback, draw-parameters (GL_ARB_shader_draw_parameters)");
    assert_int_equal(strlen(all.text), sizeof(all.text) - 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_options_are_the_headers),
        cmocka_unit_test(the_features_are_the_headers),
        cmocka_unit_test(messages_name_what_each_api_needs),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
