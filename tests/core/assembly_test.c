/* What <dxspv/assembly.h> promises. */
#include "support/support.h"
#include "util/common.h"

#include <dxspv/assembly.h>

#include <stdio.h>
#include <stdlib.h>

/* vs_1_1, mov oPos, c3: the tokens of d3d9types.h. */
static const uint32_t move_tokens[] = {0xfffe0101, 1, 0xc00f0000, 0xa0e40003, 0xffff};

struct host {
    dxspv_context *context;
    dxspv_blob *code;
    int errors;
    char last[512];     /* diagnostic */
    char requests[256]; /* of files, in order */
    char *answer;
};

static void diagnose(void *user, const dxspv_diagnostic *diagnostic)
{
    struct host *host = user;
    dxspv_diagnostic at = *diagnostic;
    dxspv_blob_locate(host->code, &at);
    host->errors += at.severity == DXSPV_SEVERITY_ERROR;
    snprintf(host->last, sizeof(host->last), "%s:%u:%u: %s", at.file ? at.file : "", at.line,
             at.column, at.message);
}

/* Each answer lasts no longer than it must. */
static dxspv_result include(void *user, dxspv_include *file)
{
    static const char *const files[][3] = {
        {"a.h", "pack/a.h", "#pragma once\n#include <b.h>\nmov oPos, c[INDEX]"},
        {"sub\\..\\A.H", "pack/a.h", "not read"},
        {"b.h", "pack/b.h", "#define INDEX 3"},
        {"bad.h", "pack/bad.h", "\n  oops"},
        {"array.h", "pack/array.h",
         "\n dcl_uav_raw U0[0:*], space=0\n store_raw U0[7].x, l(0), l(0)"},
    };
    struct host *host = user;
    size_t used = strlen(host->requests);
    snprintf(host->requests + used, sizeof(host->requests) - used, "%s %s%s; ", file->includer,
             file->is_angled ? "<" : "", file->name);
    free(host->answer);
    host->answer = calloc(1, 128);
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        if (strcmp(file->name, files[i][0]) == 0) {
            file->size = strlen(files[i][2]);
            file->text = memcpy(host->answer + 32, files[i][2], file->size);
            file->path = memcpy(host->answer, files[i][1], strlen(files[i][1]));
            return DXSPV_OK;
        }
    }
    file->error = strcmp(file->name, "locked.h") == 0 ? "it is locked" : NULL;
    return file->error ? DXSPV_ERROR_UNSUPPORTED : DXSPV_ERROR_FILE;
}

static int set_up(void **state)
{
    struct host *host = *state = calloc(1, sizeof(*host));
    return !host ||
           dxspv_context_create(&(dxspv_context_params){.user = host, .diagnose = diagnose},
                                &host->context);
}

static int tear_down(void **state)
{
    struct host *host = *state;
    dxspv_context_destroy(host->context);
    dxspv_blob_destroy(host->code);
    free(host->answer);
    free(host);
    return 0;
}

static dxspv_result assemble(struct host *host, const char *text, dxspv_assemble_params params)
{
    dxspv_blob_destroy(host->code);
    host->errors = 0;
    params.path = "main.vsh";
    params.include = include;
    params.user = host;
    dxspv_result result = dxspv_assemble(host->context, text, strlen(text), &params, &host->code);
    assert_int_equal(host->errors, result != DXSPV_OK);
    assert_int_equal(!host->code, result != DXSPV_OK);
    return result;
}

static void assert_is_move(const dxspv_blob *code)
{
    size_t size;
    const uint32_t *tokens = dxspv_blob_data(code, &size);
    assert_int_equal(size, sizeof(move_tokens));
    for (size_t i = 0; i < COUNT_OF(move_tokens); i++)
        assert_int_equal(tokens[i], move_tokens[i]);
}

static void both_ways_work_with_no_context_and_no_params(void **state)
{
    (void)state;
    dxspv_blob *listing, *code;
    size_t size;
    assert_int_equal(dxspv_disassemble(NULL, move_tokens, sizeof(move_tokens), NULL, &listing), 0);
    const char *text = dxspv_blob_data(listing, &size);
    assert_int_equal(strlen(text), size);
    assert_non_null(strstr(text, "mov oPos, c3\n"));
    assert_int_equal(dxspv_assemble(NULL, text, size, NULL, &code), DXSPV_OK);
    dxspv_blob_destroy(listing);
    assert_is_move(code);
    dxspv_blob_destroy(code);
}

static void macros_come_before_the_text(void **state)
{
    struct host *host = *state;
    const dxspv_macro macros[] = {{"N", "9"},     {"N", "(1) ; the later one"}, {"EMPTY", NULL},
                                  {"fxc", "mov"}, {"C(i)", "c[i + 2 * N]"},     {"OLD", "oops"}};
    const char *text = "#undef OLD\n#if defined(EMPTY) && !defined(OLD)\nvs_1_1 EMPTY\n#endif\n"
                       "EMPTY fxc oPos, C(1)";
    assert_int_equal(assemble(host, text, (dxspv_assemble_params){0, COUNT_OF(macros), macros}), 0);
    assert_is_move(host->code);

    static const dxspv_macro wrong[] = {
        {"", "A"}, {"1"}, {"F(a b)"}, {"A", "1\n#error"}, {"A", "/*"}};
    for (size_t i = 0; i < COUNT_OF(wrong); i++) {
        assert_int_equal(assemble(host, "vs_1_1", (dxspv_assemble_params){0, 1, &wrong[i]}),
                         DXSPV_ERROR_INVALID_SHADER);
        assert_memory_equal(host->last, "<macros>:", 9);
    }
}

static void the_host_answers_each_include(void **state)
{
    struct host *host = *state;
    const dxspv_assemble_params params = {sizeof(params)};
    assert_int_equal(assemble(host, "vs_1_1\n#include \"a.h\"\n#include \"sub\\..\\A.H\"", params),
                     0);
    assert_is_move(host->code);
    assert_string_equal(host->requests, "main.vsh a.h; pack/a.h <b.h; main.vsh sub\\..\\A.H; ");

    assert_int_equal(assemble(host, "vs_1_1\n#include \"bad.h\"", params),
                     DXSPV_ERROR_INVALID_SHADER);
    assert_string_equal(host->last, "pack/bad.h:2:3: unknown instruction 'oops'");
    assert_int_equal(assemble(host, "\n#include \"none.h\"", params), DXSPV_ERROR_FILE);
    assert_string_equal(host->last, "main.vsh:2:10: cannot include none.h");
    assert_int_equal(assemble(host, "#include <locked.h>", params), DXSPV_ERROR_UNSUPPORTED);
    assert_string_equal(host->last, "main.vsh:1:10: it is locked");
}

static void later_diagnostics_can_be_given_their_lines(void **state)
{
    struct host *host = *state;
    assert_int_equal(assemble(host,
                              "cs_5_1\ndcl_thread_group 1, 1, 1\n#include \"array.h\"\n"
                              "#include \"b.h\"\nret",
                              (dxspv_assemble_params){0}),
                     DXSPV_OK);
    size_t size;
    const void *code = dxspv_blob_data(host->code, &size);
    dxspv_shader *shader;
    const dxspv_options options = {.target = DXSPV_TARGET_OPENGL_4_5};
    assert_int_equal(dxspv_translate(host->context, code, size, &options, &shader),
                     DXSPV_ERROR_UNSUPPORTED);
    assert_memory_equal(host->last, "pack/array.h:3:2: ", 18);

    diagnose(host, &(dxspv_diagnostic){.offset = (uint32_t)size - 4, .message = "ret"});
    assert_string_equal(host->last, "main.vsh:5:1: ret");
    diagnose(host, &(dxspv_diagnostic){.offset = DXSPV_NONE, .message = "all"});
    assert_string_equal(host->last, "main.vsh:0:0: all");
}

static void each_function_names_the_one_that_was_meant(void **state)
{
    struct host *host = *state;
    dxspv_shader *shader;
    dxspv_blob *blob;
    assert_int_not_equal(dxspv_translate(host->context, "vs_1_1\n", 7, NULL, &shader), DXSPV_OK);
    assert_non_null(strstr(host->last, "dxspv_assemble"));
    assert_int_not_equal(dxspv_assemble(host->context, move_tokens, 20, NULL, &blob), DXSPV_OK);
    assert_non_null(strstr(host->last, "dxspv_disassemble"));
}

static void wrong_arguments_are_refused(void **state)
{
    struct host *host = *state;
    const dxspv_assemble_params wrong[] = {{4}, {0, 1}, {0, 1, &(dxspv_macro){0}}};
    for (size_t i = 0; i < COUNT_OF(wrong); i++)
        assert_int_equal(assemble(host, "vs_1_1", wrong[i]), DXSPV_ERROR_INVALID_ARGUMENT);

    dxspv_blob *blob;
    assert_int_equal(dxspv_assemble(NULL, NULL, 1, NULL, &blob), DXSPV_ERROR_INVALID_ARGUMENT);
    assert_int_equal(dxspv_assemble(NULL, NULL, 0, NULL, &blob), DXSPV_ERROR_INVALID_SHADER);
    assert_int_equal(dxspv_assemble(NULL, "vs_1_1", 6, NULL, NULL), DXSPV_ERROR_INVALID_ARGUMENT);
    struct {
        dxspv_disassemble_params params;
        uint32_t from_a_later_release;
    } later = {{sizeof(later)}, 1};
    assert_int_equal(dxspv_disassemble(NULL, move_tokens, 20, &later.params, &blob),
                     DXSPV_ERROR_INVALID_ARGUMENT);
    assert_null(blob);
    later.from_a_later_release = 0;
    assert_int_equal(dxspv_disassemble(NULL, move_tokens, 20, &later.params, &host->code),
                     DXSPV_OK);
}

int main(void)
{
#define TEST(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)
    const struct CMUnitTest tests[] = {
        TEST(both_ways_work_with_no_context_and_no_params),
        TEST(macros_come_before_the_text),
        TEST(the_host_answers_each_include),
        TEST(later_diagnostics_can_be_given_their_lines),
        TEST(each_function_names_the_one_that_was_meant),
        TEST(wrong_arguments_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
