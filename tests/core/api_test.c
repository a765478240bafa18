/* What the public headers promise. */
#include "harness/assemble.h"

#include <stdio.h>
#include <stdlib.h>

#define VERTEX_SHADER                                                                        \
    "vs_2_0\n dcl_position v0\n dcl_texcoord3 v1\n def c9, 1, 2, 3, 4\n m4x4 oPos, v0, c4\n" \
    "add oT0.xy, v1, c9"

struct host {
    int allocations, releases, errors;
    uint32_t offset;
    char instruction[32], message[256];
};

static void *allocate(void *user, size_t size)
{
    ((struct host *)user)->allocations++;
    return malloc(size);
}

static void release(void *user, void *memory)
{
    ((struct host *)user)->releases++;
    free(memory);
}

static void diagnose(void *user, const dxspv_diagnostic *diagnostic)
{
    struct host *host = user;
    host->errors += diagnostic->severity == DXSPV_SEVERITY_ERROR;
    host->offset = diagnostic->offset;
    snprintf(host->instruction, sizeof(host->instruction), "%s",
             diagnostic->instruction ? diagnostic->instruction : "");
    snprintf(host->message, sizeof(host->message), "%s", diagnostic->message);
}

static dxspv_context *context_for(struct host *host)
{
    dxspv_context *context;
    dxspv_context_params params = {sizeof(params), host, allocate, release, diagnose};
    assert_int_equal(dxspv_context_create(&params, &context), DXSPV_OK);
    return context;
}

/* Destroys `got`. */
static void assert_same_words(dxspv_shader *got, const dxspv_shader *expected)
{
    size_t count, expected_count;
    const uint32_t *words = dxspv_shader_spirv(got, &count);
    const uint32_t *expected_words = dxspv_shader_spirv(expected, &expected_count);
    assert_int_equal(count, expected_count);
    assert_memory_equal(words, expected_words, count * sizeof(*words));
    dxspv_shader_destroy(got);
}

static dxspv_result result_with(const void *options)
{
    struct harness_code code = assemble(VERTEX_SHADER);
    dxspv_shader *shader;
    dxspv_result result = dxspv_translate(NULL, code.bytes, code.size, options, &shader);
    assert_int_equal(shader != NULL, result == DXSPV_OK);
    dxspv_shader_destroy(shader);
    return result;
}

static void code_may_be_unaligned_and_padded(void **state)
{
    (void)state;
    const char *texts[] = {VERTEX_SHADER, "ps_4_0\n dcl_output o0\n mov o0, l(1, 2, 3, 4)\n ret"};
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        struct harness_code code = assemble(texts[i]);
        dxspv_shader *shader, *expected = translate_text(texts[i], NULL);
        uint8_t *bytes = memset(test_malloc(code.size + 8), 0xab, code.size + 8);
        memcpy(bytes + 1, code.bytes, code.size);
        assert_int_equal(
            dxspv_translate(NULL, bytes + 1, code.size + 7, &(dxspv_options){0}, &shader),
            DXSPV_OK);
        test_free(bytes);
        assert_same_words(shader, expected);
        dxspv_shader_destroy(expected);
    }
}

static void null_is_refused_or_means_none(void **state)
{
    (void)state;
    dxspv_shader *shader;
    assert_int_equal(dxspv_translate(NULL, NULL, 4, NULL, &shader), DXSPV_ERROR_INVALID_ARGUMENT);
    assert_int_equal(dxspv_translate(NULL, "abcd", 4, NULL, NULL), DXSPV_ERROR_INVALID_ARGUMENT);
    assert_int_equal(dxspv_translate(NULL, NULL, 0, NULL, &shader), DXSPV_ERROR_INVALID_SHADER);
    assert_null(shader);
    assert_int_equal(dxspv_context_create(NULL, NULL), DXSPV_ERROR_INVALID_ARGUMENT);
    dxspv_context *context;
    assert_int_equal(dxspv_context_create(&(dxspv_context_params){.allocate = allocate}, &context),
                     DXSPV_ERROR_INVALID_ARGUMENT);
    dxspv_context_destroy(context);
    dxspv_shader_destroy(NULL);
}

static void options_from_a_later_release_work_unless_they_ask_for_more(void **state)
{
    (void)state;
    struct {
        dxspv_options options;
        uint64_t added;
    } later = {{.size = sizeof(later)}, 0};
    assert_int_equal(result_with(&later), DXSPV_OK);
    later.added = 1;
    assert_int_equal(result_with(&later), DXSPV_ERROR_INVALID_ARGUMENT);
    later.options.size = 0;
    assert_int_equal(result_with(&later), DXSPV_OK);
}

static void wrong_options_are_refused(void **state)
{
    (void)state;
    static const dxspv_options wrong[] = {
        {.size = 8},           {.flags = 1U << 31},       {.target = 99},
        {.float_profile = 99}, {.binding_rule_count = 1}, {.input_rule_count = 1},
        {.capture_count = 1},  {.d3d9_state.fog = 99},    {.d3d9_state.reserved[11] = 1},
    };
    for (size_t i = 0; i < COUNT_OF(wrong); i++)
        assert_int_equal(result_with(&wrong[i]), DXSPV_ERROR_INVALID_ARGUMENT);
}

/* Programs that were built with these sizes have to keep working. */
static void structs_of_fixed_size_keep_it(void **state)
{
    (void)state;
    assert_int_equal(sizeof(dxspv_d3d9_state), 160);
    assert_int_equal(sizeof(dxspv_d3d9_vertex_uniforms), 128);
    assert_int_equal(sizeof(dxspv_d3d9_pixel_uniforms), 288);
    assert_int_equal(sizeof(dxspv_class_instance), 32);
    assert_int_equal(sizeof(dxspv_binding_rule), 28);
    assert_int_equal(sizeof(dxspv_location_rule), sizeof(void *) + 8);
    assert_int_equal(sizeof(dxspv_capture), sizeof(void *) + 24);
}

static void an_error_names_the_offset_the_instruction_and_the_cause(void **state)
{
    (void)state;
    /* vs_1_1; mov oPos, v0; add c99, v0, v0 */
    static const uint32_t tokens[] = {0xfffe0101, 1,          0xc00f0000, 0x90e40000, 2,
                                      0xa00f0063, 0x90e40000, 0x90e40000, 0xffff};
    struct host host = {0};
    dxspv_context *context = context_for(&host);
    dxspv_shader *shader;
    assert_int_equal(dxspv_translate(context, tokens, sizeof(tokens), NULL, &shader),
                     DXSPV_ERROR_INVALID_SHADER);
    dxspv_context_destroy(context);
    assert_int_equal(host.errors, 1);
    assert_int_equal(host.offset, 16);
    assert_string_equal(host.instruction, "add");
    assert_non_null(strstr(host.message, "c99"));
    assert_int_equal(host.allocations, host.releases);
}

static void the_reflection_outlives_its_context(void **state)
{
    (void)state;
    struct host host = {0};
    struct harness_code code = assemble(VERTEX_SHADER);
    dxspv_context *context = context_for(&host);
    dxspv_shader *shader;
    assert_int_equal(dxspv_translate(context, code.bytes, code.size, NULL, &shader), DXSPV_OK);
    dxspv_context_destroy(context);

    const dxspv_reflection *reflection = dxspv_shader_reflection(shader);
    assert_string_equal(reflection->profile, "vs_2_0");
    assert_int_equal(reflection->float_profile, DXSPV_FLOAT_D3D9);
    assert_int_equal(reflection->input_count, 2);
    assert_string_equal(reflection->inputs[1]->semantic, "TEXCOORD");
    assert_int_equal(reflection->inputs[1]->semantic_index, 3);
    assert_int_equal(reflection->inputs[1]->used_mask, 3);
    assert_int_equal(reflection->binding_count, 1);
    assert_int_equal(reflection->bindings[0]->size, 8 * 16);
    assert_int_equal(reflection->bindings[0]->used_registers[0], 0xf0);
    assert_int_equal(reflection->definition_count, 1);
    assert_int_equal(reflection->definitions[0]->register_index, 9);
    assert_int_equal(reflection->definitions[0]->bits[3], float_to_bits(4));
    dxspv_shader_destroy(shader);
    assert_int_equal(host.allocations, host.releases);
}

static void check_reuse(dxspv_context *context, struct host *host, const void *code, size_t size)
{
    dxspv_shader *shader, *expected;
    assert_int_equal(dxspv_translate(NULL, code, size, NULL, &expected), DXSPV_OK);
    for (int turn = 0; turn < 2; turn++) {
        host->allocations = 0;
        assert_int_equal(dxspv_translate(context, code, size, NULL, &shader), DXSPV_OK);
        assert_same_words(shader, expected);
    }
    assert_int_equal(host->allocations, 1);
    dxspv_shader_destroy(expected);
}

static void a_reused_context_allocates_only_the_shader(void **state)
{
    (void)state;
    struct host host = {0};
    dxspv_context *context = context_for(&host);
    struct harness_code code = assemble(VERTEX_SHADER);
    check_reuse(context, &host, code.bytes, code.size);
    struct corpus corpus;
    corpus_load(&corpus);
    for (size_t i = 0; i < corpus.count; i++)
        check_reuse(context, &host, corpus.files[i].bytes, corpus.files[i].size);
    corpus_release(&corpus);
    dxspv_context_destroy(context);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(code_may_be_unaligned_and_padded),
        cmocka_unit_test(null_is_refused_or_means_none),
        cmocka_unit_test(options_from_a_later_release_work_unless_they_ask_for_more),
        cmocka_unit_test(wrong_options_are_refused),
        cmocka_unit_test(structs_of_fixed_size_keep_it),
        cmocka_unit_test(an_error_names_the_offset_the_instruction_and_the_cause),
        cmocka_unit_test(the_reflection_outlives_its_context),
        cmocka_unit_test(a_reused_context_allocates_only_the_shader),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
