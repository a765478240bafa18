/* Each allocation fails in turn. The exact arena is linked in, so that means every piece. */
#include "fuzz/partners.h"
#include "fuzz/seeds.h"
#include "harness/fake_vulkan.h"
#include "meter.h"
#include "pattern.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#define SAMPLE_SIZE 40
#define LARGEST_SAMPLE 1500

typedef dxspv_result attempt_function(struct meter *meter, struct blob input);

static void fail_each_allocation(attempt_function *attempt, struct blob input, unsigned *total)
{
    struct meter whole = {0};
    dxspv_result expected = attempt(&whole, input);
    assert_int_not_equal(expected, DXSPV_ERROR_OUT_OF_MEMORY);
    for (unsigned request = 1; request <= whole.requests; request++) {
        struct meter meter = {.failing_request = request};
        assert_int_equal(attempt(&meter, input), DXSPV_ERROR_OUT_OF_MEMORY);
        assert_int_equal(meter.errors, 1);
    }
    *total += whole.requests;
}

static void fail_on_seeds(const char *target, attempt_function *attempt)
{
    struct seeds seeds;
    unsigned total = 0;
    assert_true(seeds_gather(&seeds, target));
    for (uint32_t i = 0; i < seeds.list.count; i += seeds.list.count / SAMPLE_SIZE + 1) {
        if (seeds.list.items[i].size <= LARGEST_SAMPLE)
            fail_each_allocation(attempt, seeds.list.items[i], &total);
    }
    arena_release(&seeds.task.arena);
    print_message("%u allocations failed\n", total);
    assert_true(total > 5 * SAMPLE_SIZE);
}

/* The context must still work after a failure. */
static dxspv_result translate(struct meter *meter, struct blob code)
{
    const dxspv_options options = {.flags = DXSPV_OPTION_DEBUG_NAMES,
                                   .d3d9_specialize = DXSPV_SPECIALIZE_ALL};
    dxspv_context_params params = meter_params(meter);
    dxspv_context *context;
    dxspv_shader *shader;
    dxspv_result result = dxspv_context_create(&params, &context);
    if (result != DXSPV_OK) {
        assert_null(context);
        meter->errors++; /* there is no context to report through */
        return result;
    }
    result = dxspv_translate(context, code.data, code.size, &options, &shader);
    if (result != DXSPV_OK) {
        assert_int_equal(result, DXSPV_ERROR_OUT_OF_MEMORY);
        assert_null(shader);
        assert_int_equal(dxspv_translate(context, code.data, code.size, &options, &shader), 0);
    }
    dxspv_context_destroy(context);
    dxspv_shader_destroy(shader);
    assert_int_equal(meter->used, 0);
    return result;
}

/* With the translations that it leads to. */
static dxspv_result link_with_partner(struct meter *meter, struct blob code)
{
    struct partners partners;
    choose_partner(code.data, code.size, &(dxspv_options){.flags = DXSPV_OPTION_DEBUG_NAMES},
                   (uint32_t)code.size / 4, &partners);
    dxspv_context_params params = meter_params(meter);
    dxspv_context *context;
    dxspv_result result = dxspv_context_create(&params, &context);
    meter->errors += !context;
    if (context)
        result = dxspv_link(context, partners.stages, partners.count);
    if (context && result != DXSPV_OK)
        assert_int_equal(dxspv_link(context, partners.stages, partners.count), DXSPV_OK);
    for (uint32_t i = 0; result == DXSPV_OK && i < partners.count; i++) {
        const dxspv_link_stage *stage = &partners.stages[i];
        dxspv_shader *shader;
        result = dxspv_translate(context, stage->code, stage->size, stage->options, &shader);
        dxspv_shader_destroy(shader);
    }
    dxspv_context_destroy(context);
    assert_int_equal(meter->used, 0);
    return result;
}

static dxspv_result include(void *user, dxspv_include *file)
{
    (void)user;
    *file = (dxspv_include){.text = "#pragma once", .size = 12, .path = "found.h"};
    return DXSPV_OK;
}

static dxspv_result assemble(struct meter *meter, struct blob text)
{
    dxspv_context_params params = meter_params(meter);
    dxspv_context *context;
    dxspv_blob *code = NULL;
    dxspv_result result = dxspv_context_create(&params, &context);
    meter->errors += !context;
    const dxspv_assemble_params assembling = {0, 1, &(dxspv_macro){"A", "1"}, NULL, include};
    if (context)
        result = dxspv_assemble(context, text.data, text.size, &assembling, &code);
    assert_int_equal(!code, result != DXSPV_OK);
    dxspv_context_destroy(context);
    dxspv_blob_destroy(code);
    assert_int_equal(meter->used, 0);
    return result;
}

static void translating_models_1_to_3(void **state)
{
    (void)state;
    fail_on_seeds("sm1", translate);
}

static void translating_models_4_and_5(void **state)
{
    (void)state;
    fail_on_seeds("sm4", translate);
}

static void linking(void **state)
{
    (void)state;
    fail_on_seeds("sm1", link_with_partner);
    fail_on_seeds("sm4", link_with_partner);
}

static void disassembling(void **state)
{
    (void)state;
    fail_on_seeds("sm1", meter_disassemble);
    fail_on_seeds("sm4", meter_disassemble);
}

static void assembling(void **state)
{
    fail_on_seeds("assembler", assemble);
    unsigned total = 0;
    const char *pattern = "<99:#define M$(a, b) a##b;> #if defined(M1); vs_1_1; #endif;"
                          "#include \"a.h\"; <99:mov M$(r, 0), c$;>";
    fail_each_allocation(assemble, pattern_text(*state, pattern, 0), &total);
}

/* Enough modules to make the store grow. */
#define MODULE_COUNT 66

/* An error must be the want of memory, and must not come again. */
#define ONCE_MORE_IF_OUT_OF_MEMORY(call)                      \
    do {                                                      \
        dxspv_result result = (call);                         \
        if (result == DXSPV_ERROR_OUT_OF_MEMORY && !errors++) \
            result = (call);                                  \
        assert_int_equal(result, DXSPV_OK);                   \
    } while (0)

static unsigned use_vulkan(const dxspv_vulkan_params *params, struct blob code, const char *path)
{
    unsigned errors = 0;
    dxspv_vulkan *vulkan;
    const dxspv_vulkan_module *module;
    ONCE_MORE_IF_OUT_OF_MEMORY(dxspv_vulkan_create(params, &vulkan));
    for (uint32_t i = 0; i < MODULE_COUNT; i++) {
        dxspv_options options = {.missing_inputs = i};
        ONCE_MORE_IF_OUT_OF_MEMORY(
            dxspv_vulkan_module_acquire(vulkan, NULL, code.data, code.size, &options, &module));
    }
    assert_int_equal(fake.modules_created, MODULE_COUNT);

    dxspv_vulkan_layout *layout;
    VkPipelineCache cache;
    struct fake_cache contents = {100, 1};
    ONCE_MORE_IF_OUT_OF_MEMORY(
        dxspv_vulkan_layout_create(vulkan, &module->shader, 1, NULL, &layout));
    ONCE_MORE_IF_OUT_OF_MEMORY(dxspv_vulkan_cache_save(vulkan, fake_cache_handle(&contents), path));
    ONCE_MORE_IF_OUT_OF_MEMORY(dxspv_vulkan_cache_load(vulkan, path, &cache, NULL));
    assert_int_equal(fake_take_cache(cache).size % contents.size, 0);
    dxspv_vulkan_layout_destroy(vulkan, layout);
    dxspv_vulkan_destroy(vulkan);
    assert_int_equal(fake.live_allocations, 0);
    assert_int_equal(fake.live_objects, 0);
    return errors;
}

/* The driver's own calls fail too. */
static void the_vulkan_runtime(void **state)
{
    struct blob code = pattern_code(*state, "ps_1_1; tex t0; mul r0, t0, c0", 0);
    char path[] = "cache-XXXXXX";
    assert_int_equal(close(mkstemp(path)), 0);
    unsigned errors = 0;
    for (int step = 1; step == 1 || fake.countdown <= 0; step++) {
        dxspv_vulkan_params params = fake_reset();
        fake.countdown = step;
        errors += use_vulkan(&params, code, path);
    }
    remove(path);
    assert_true(errors > 2 * MODULE_COUNT);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(translating_models_1_to_3),
        cmocka_unit_test(translating_models_4_and_5),
        cmocka_unit_test(linking),
        cmocka_unit_test(disassembling),
        cmocka_unit_test(assembling),
        cmocka_unit_test(the_vulkan_runtime),
    };
    return cmocka_run_group_tests(tests, fixture_set_up, fixture_tear_down);
}
