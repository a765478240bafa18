/* The caller's floating-point environment changes no result, and is itself left as it was. */
/* NOLINTNEXTLINE(bugprone-reserved-identifier): for feenableexcept. */
#define _GNU_SOURCE
#include "harness/assemble.h"

#include <dxspv/fixed.h>

#include <fenv.h>
#include <float.h>
#include <math.h>

#define RESULT_SIZE 4096

/* Each fold is inexact, overflows, underflows or is invalid. */
static const char shader_text[] = "ps_2_0\n def c0, 0, 3, 4, 0.1\n def c1, 1e-30, 1e30, 1e-20, 7\n"
                                  "rcp r0.x, c0.x\n rcp r0.z, c0.y\n mul r0.y, r0.x, c0.z\n"
                                  "add r0.w, r0.y, -r0.y\n mov r1, c1\n mul r1, r1, r1\n"
                                  "mad r1, r1, c0.w, r0\n mov oC0, r0\n mov oC1, r1";

static void translate_folds(uint8_t *result)
{
    dxspv_shader *shader = translate_text(shader_text, NULL);
    size_t count;
    const uint32_t *words = dxspv_shader_spirv(shader, &count);
    assert_in_range(count, 1, RESULT_SIZE / sizeof(*words));
    memcpy(result, words, count * sizeof(*words));
    dxspv_shader_destroy(shader);
}

static void pack_matrices(uint8_t *result)
{
    static const uint32_t render_states[DXSPV_FIXED_RENDER_STATES];
    static const uint32_t stage_states[DXSPV_FIXED_STAGES * DXSPV_FIXED_STAGE_STATES];
    static const float matrix[16] = {0.1F, 1e-30F, FLT_MAX, 0.7F, 0.3F, 1e-30F, 0, INFINITY};
    static const dxspv_d3d9_vertex_element position = {.type = 2};
    dxspv_fixed_device device = {
        .element_count = 1,
        .world_count = 1,
        .render_states = render_states,
        .stage_states = stage_states,
        .elements = &position,
        .view = matrix,
        .projection = matrix,
        .worlds = matrix,
    };
    dxspv_fixed_key key;
    assert_int_equal(dxspv_fixed_make_key(&device, DXSPV_STAGE_VERTEX, &key), DXSPV_OK);
    assert_int_equal(dxspv_fixed_pack(&device, &key, result, RESULT_SIZE), DXSPV_OK);
}

static void check_in_every_mode(void (*work)(uint8_t *result))
{
    static const int roundings[] = {FE_TONEAREST, FE_TOWARDZERO, FE_UPWARD, FE_DOWNWARD};
    uint8_t usual[RESULT_SIZE] = {0};
    work(usual);
    for (size_t i = 0; i < 2 * COUNT_OF(roundings); i++) {
        uint8_t result[RESULT_SIZE] = {0};
        feclearexcept(FE_ALL_EXCEPT);
        fesetround(roundings[i / 2]);
        feenableexcept(i % 2 ? FE_ALL_EXCEPT : 0);
        int unmasked = fegetexcept();
        work(result);
        int found[] = {fegetround(), fegetexcept(), fetestexcept(FE_ALL_EXCEPT)};
        fesetenv(FE_DFL_ENV);
        assert_int_equal(found[0], roundings[i / 2]);
        assert_int_equal(found[1], unmasked);
        assert_int_equal(found[2], 0);
        assert_memory_equal(result, usual, RESULT_SIZE);
    }
}

static void assembling_and_translating(void **state)
{
    (void)state;
    check_in_every_mode(translate_folds);
}

static void fixed_function(void **state)
{
    (void)state;
    check_in_every_mode(pack_matrices);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(assembling_and_translating),
        cmocka_unit_test(fixed_function),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
