/* Which instructions a module has, and which it is spared. */
#include "harness/assemble.h"

#include <spirv/unified1/GLSL.std.450.h>
#include <spirv/unified1/spirv.h>

#define HEADER_WORDS 5
#define EXTENDED(number) (0x10000U | (number))
#define DECORATION(number) (0x20000U | (number))
#define MODE(number) (0x30000U | (number))
#define INVERSE_SQRT EXTENDED(GLSLstd450InverseSqrt)
#define ABS EXTENDED(GLSLstd450FAbs)

#define PS_3 "ps_3_0\n dcl_texcoord0 v0\n dcl_texcoord1 v1\n def c0, 2, 3, 4, 5\n"
#define VS_3 "vs_3_0\n dcl_position v0\n dcl_position o0\n dcl_texcoord0 o1\n"
#define PS_5 "ps_5_0\n dcl_input_ps linear v0\n dcl_output o0\n dcl_temps 2\n"

static uint32_t kind_of(const uint32_t *instruction)
{
    uint32_t op = instruction[0] & SpvOpCodeMask;
    if (op == SpvOpExtInst)
        return EXTENDED(instruction[4]);
    if (op == SpvOpExecutionMode)
        return MODE(instruction[2]);
    return op == SpvOpDecorate ? DECORATION(instruction[2]) : op;
}

/* The next instruction of a kind after `previous`, which may be NULL; or NULL. */
static const uint32_t *find(const dxspv_shader *shader, uint32_t kind, const uint32_t *previous)
{
    size_t count;
    const uint32_t *words = dxspv_shader_spirv(shader, &count);
    const uint32_t *at =
        previous ? previous + (*previous >> SpvWordCountShift) : words + HEADER_WORDS;
    for (; at < words + count; at += *at >> SpvWordCountShift)
        if (kind_of(at) == kind)
            return at;
    return NULL;
}

static const uint32_t *definition(const dxspv_shader *shader, uint32_t kind, uint32_t id)
{
    const uint32_t *at = find(shader, kind, NULL);
    while (at && at[2] != id)
        at = find(shader, kind, at);
    assert_non_null(at);
    return at;
}

/* `counts` has pairs of a kind and how many there are, up to a kind of 0. */
static void check_counts(const char *text, dxspv_options options, const uint32_t *counts)
{
    dxspv_shader *shader = translate_text(text, &options);
    size_t word_count;
    const uint32_t *words = dxspv_shader_spirv(shader, &word_count);
    if (!(options.promised_features & ~validator_features()))
        assert_valid_spirv(words, word_count, options.target);
    for (; counts[0]; counts += 2) {
        uint32_t count = 0;
        for (const uint32_t *at = NULL; (at = find(shader, counts[0], at));)
            count++;
        if (count != counts[1])
            fail_msg("%u of %#x, not %u, in\n%s", count, counts[0], counts[1],
                     spirv_as_text(words, word_count));
    }
    dxspv_shader_destroy(shader);
}

#define assert_counts_with(options, text, ...) \
    check_counts(text, options, (const uint32_t[]){__VA_ARGS__, 0})
#define assert_counts_under(profile, text, ...) \
    assert_counts_with((dxspv_options){.float_profile = (profile)}, text, __VA_ARGS__)
#define assert_counts(text, ...) assert_counts_under(DXSPV_FLOAT_DEFAULT, text, __VA_ARGS__)

static void rcp_and_rsq_are_wrapped_in_selects_for_zero_and_one(void **state)
{
    (void)state;
    for (dxspv_float_profile profile = DXSPV_FLOAT_D3D9; profile < DXSPV_FLOAT_NONE; profile++) {
        assert_counts_under(profile, PS_3 "rsq oC0, v0.x", INVERSE_SQRT, 1, ABS, 1, SpvOpSelect, 2);
        assert_counts_under(profile, PS_3 "rcp oC0, v0.x", SpvOpFDiv, 1, SpvOpSelect, 2);
    }
    assert_counts_under(DXSPV_FLOAT_NONE, PS_3 "rsq oC0, v0.x", INVERSE_SQRT, 1, SpvOpSelect, 0);
    assert_counts_under(DXSPV_FLOAT_NONE, PS_3 "rcp oC0, v0.x", SpvOpFDiv, 1, SpvOpSelect, 0);
    assert_counts(PS_5 "rsq o0, v0\n ret", INVERSE_SQRT, 1, SpvOpSelect, 3);

    dxspv_shader *shader = translate_text(PS_3 "rsq oC0, v0.x", NULL);
    definition(shader, ABS, find(shader, INVERSE_SQRT, NULL)[5]);
    dxspv_shader_destroy(shader);
}

/* (b == 0 ? 0 : a) * (a == 0 ? 0 : b) */
static void a_product_has_the_shape_that_drivers_fold(void **state)
{
    (void)state;
    dxspv_shader *shader = translate_text(PS_3 "mul oC0, v0, v1", NULL);
    const uint32_t *product = find(shader, SpvOpFMul, NULL);
    for (int side = 0; side < 2; side++) {
        const uint32_t *factor = definition(shader, SpvOpSelect, product[3 + side]);
        const uint32_t *other = definition(shader, SpvOpSelect, product[4 - side]);
        const uint32_t *test = definition(shader, SpvOpFOrdEqual, factor[3]);
        assert_int_equal(test[3], other[5]);
        definition(shader, SpvOpConstantNull, test[4]);
        definition(shader, SpvOpConstantNull, factor[4]);
    }
    dxspv_shader_destroy(shader);
    assert_counts_under(DXSPV_FLOAT_FAST, PS_3 "mul oC0, v0, v1", SpvOpFMul, 1, SpvOpSelect, 0);
}

static void facts_remove_guards(void **state)
{
    (void)state;
    assert_counts(PS_3 "mul oC0, v0, c0", SpvOpSelect, 0);
    assert_counts(PS_3 "mov_sat r0, v0\n mov_sat r1, v1\n mul oC0, r0, r1", SpvOpSelect, 0);
    assert_counts(PS_3 "mov_sat r0, v0\n mul oC0, r0, v1", SpvOpSelect, 1);
    assert_counts(PS_3 "dp3 r0, v0, v0\n rsq oC0, r0.x", ABS, 0, SpvOpSelect, 2);
    assert_counts(PS_3 "mad r0, v0, v0, c0\n rcp oC0, r0.x", ABS, 0, SpvOpSelect, 1);
    assert_counts(PS_5 "dp3 r0, v0, v0\n rsq o0, r0.x\n ret", ABS, 0, SpvOpSelect, 2);
}

static void a_zero_test_is_shared(void **state)
{
    (void)state;
    assert_counts(PS_3 "mul oC0, v0, c1\n mul oC1, -v0, c2\n mul oC2, v0_abs, c3", SpvOpFOrdEqual,
                  4);
}

static void dead_and_repeated_work_goes(void **state)
{
    (void)state;
    assert_counts(PS_3 "exp r0, v0.x\n mov oC0, v1", EXTENDED(GLSLstd450Exp2), 0, SpvOpLoad, 1);
    assert_counts(PS_3 "add oC0, v0, v1\n add oC1, v0, v1", SpvOpFAdd, 1);
    assert_counts(PS_3 "mov r0, c0\n add oC0, r0, c0", SpvOpFAdd, 0);
}

static void temporaries_are_values_of_their_own_type(void **state)
{
    (void)state;
    assert_counts(PS_3 "mov r0, v0\n rep i0\n add r0, r0, v0\n endrep\n mov oC0, r0", SpvOpVariable,
                  3, SpvOpPhi, 2, SpvOpBitcast, 0);
    assert_counts(PS_5 "lt r0, v0, v0.yzwx\n movc r1, r0, v0, -v0\n mov o0, r1\n ret",
                  SpvOpVariable, 2, SpvOpSelect, 1, SpvOpBitcast, 0);
}

static void only_the_position_is_kept_from_fusing(void **state)
{
    (void)state;
    assert_counts(VS_3 "mad o0, v0, c0, c1\n mad o1, v0, c2, c3", EXTENDED(GLSLstd450Fma), 1,
                  DECORATION(SpvDecorationNoContraction), 2, DECORATION(SpvDecorationInvariant), 1);
    assert_counts(VS_3 "dp4 o0, v0, c0", SpvOpDot, 0, SpvOpFMul, 1, SpvOpFAdd, 3);
}

static void a_square_root_is_one_instruction(void **state)
{
    (void)state;
    assert_counts(PS_3 "rsq r0.x, v0.x\n rcp oC0, r0.x", EXTENDED(GLSLstd450Sqrt), 1, INVERSE_SQRT,
                  0, SpvOpFDiv, 0, SpvOpSelect, 3);
}

static void a_native_product_keeps_the_whole_shape(void **state)
{
    (void)state;
    const dxspv_options native = {.flags = DXSPV_OPTION_NATIVE_ZERO_WINS};
    assert_counts_with(native, PS_3 "mov_sat r0, v0\n mul oC0, r0, v1", SpvOpSelect, 2);
    assert_counts_with(native, PS_3 "mad oC0, -v0, v1, c1", SpvOpSelect, 2, SpvOpFNegate, 0,
                       SpvOpFSub, 1);
}

#define PRESERVE MODE(SpvExecutionModeSignedZeroInfNanPreserve)
#define FAST_MATH DECORATION(SpvDecorationFPFastMathMode)
#define DOUBLES PS_5 "ftod r0.xy, v0.x\n dmul r0.xy, r0.xyxy, r0.xyxy\n dtof o0.x, r0.xyxy\n ret"

static void float_controls_ask_for_what_each_family_needs(void **state)
{
    (void)state;
    dxspv_options options = {.target = DXSPV_TARGET_VULKAN_1_2};
    assert_counts_with(options, PS_3 "mul oC0, v0, v1", PRESERVE, 1);
    assert_counts_with(options, PS_5 "mad o0, v0, v0, v0\n ret", EXTENDED(GLSLstd450Fma), 0,
                       SpvOpFMul, 1, SpvOpFAdd, 1);
    options.flags = DXSPV_OPTION_NATIVE_ZERO_WINS;
    assert_counts_with(options, PS_3 "mul oC0, v0, v1", PRESERVE, 0);
    assert_counts_with(options, DOUBLES, PRESERVE, 1);
    options.promised_features = DXSPV_FEATURE_DOUBLE_PRESERVE | DXSPV_FEATURE_DOUBLE_DENORMALS;
    assert_counts_with(options, DOUBLES, PRESERVE, 2, MODE(SpvExecutionModeDenormPreserve), 1);
    assert_counts_with(options, PS_5 "mov o0, v0\n ret", PRESERVE, 1,
                       MODE(SpvExecutionModeDenormPreserve), 0);

    options.promised_features |= DXSPV_FEATURE_FLOAT_CONTROLS2;
    assert_counts_with(options, DOUBLES, PRESERVE, 0, SpvOpExecutionModeId, 2,
                       DECORATION(SpvDecorationNoContraction), 0);
    assert_counts_with(options, PS_3 "mul r0, v0, v1\n add oC0, r0, v0", SpvOpExecutionModeId, 1,
                       FAST_MATH, 1);
    assert_counts_with(options, VS_3 "mad o0, v0, c0, c1", FAST_MATH, 2,
                       DECORATION(SpvDecorationNoContraction), 0);
}

/* A select of floats may flush a denormal. */
static void a_literal_integer_is_selected_as_one(void **state)
{
    (void)state;
    dxspv_shader *shader =
        translate_text(PS_5 "add r0, v0, v0\n movc o0.x, v0.y, r0.x, l(4)\n ret", NULL);
    assert_int_equal(find(shader, SpvOpSelect, NULL)[1], find(shader, SpvOpTypeInt, NULL)[1]);
    dxspv_shader_destroy(shader);
}

/* No driver here shows the difference, so the operands are read. */
static void an_image_is_never_reached_out_of_range(void **state)
{
    (void)state;
    dxspv_shader *shader =
        translate_text(PS_5 "dcl_resource_texture2d (float,float,float,float) t0\n"
                            "dcl_resource_texture2dms(4) (float,float,float,float) t1\n"
                            "ld r0, v0, t0\n ldms o0, r0, t1, r0.w\n ret",
                       NULL);
    const uint32_t *fetch = NULL;
    for (int i = 0; i < 2; i++) {
        fetch = find(shader, SpvOpImageFetch, fetch);
        definition(shader, SpvOpSelect, fetch[4]);
        definition(shader, SpvOpSelect, fetch[6]);
    }
    assert_non_null(find(shader, SpvOpImageQuerySamples, NULL));
    dxspv_shader_destroy(shader);

    const char *store = PS_5 "dcl_uav_typed_texture2d (float,float,float,float) u1\n "
                             "store_uav_typed u1.xyzw, v0, v0\n ret";
    assert_counts(store, SpvOpBranchConditional, 1);
    assert_counts_with((dxspv_options){.promised_features = DXSPV_FEATURE_ROBUST_IMAGES}, store,
                       SpvOpBranchConditional, 0);
}

static void a_plain_shader_needs_no_feature(void **state)
{
    (void)state;
    static const char *const texts[] = {VS_3 "rsq o0, v0.x", PS_3 "texkill v0\n dsx oC0, v1",
                                        PS_5 "discard_nz v0.x\n rsq o0, v0\n ret"};
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        assert_counts(texts[i], SpvOpCapability, 1, SpvOpExtension, 0);
        dxspv_shader *shader = translate_text(texts[i], NULL);
        assert_int_equal(dxspv_shader_reflection(shader)->features, 0);
        dxspv_shader_destroy(shader);
        shader = translate_text(texts[i], &(dxspv_options){.target = DXSPV_TARGET_VULKAN_1_2});
        assert_int_equal(dxspv_shader_reflection(shader)->features, DXSPV_FEATURE_FLOAT_PRESERVE);
        dxspv_shader_destroy(shader);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rcp_and_rsq_are_wrapped_in_selects_for_zero_and_one),
        cmocka_unit_test(a_product_has_the_shape_that_drivers_fold),
        cmocka_unit_test(facts_remove_guards),
        cmocka_unit_test(a_zero_test_is_shared),
        cmocka_unit_test(dead_and_repeated_work_goes),
        cmocka_unit_test(temporaries_are_values_of_their_own_type),
        cmocka_unit_test(only_the_position_is_kept_from_fusing),
        cmocka_unit_test(a_square_root_is_one_instruction),
        cmocka_unit_test(a_native_product_keeps_the_whole_shape),
        cmocka_unit_test(float_controls_ask_for_what_each_family_needs),
        cmocka_unit_test(a_literal_integer_is_selected_as_one),
        cmocka_unit_test(an_image_is_never_reached_out_of_range),
        cmocka_unit_test(a_plain_shader_needs_no_feature),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
