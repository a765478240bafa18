/* The texture stages, and how fixed function links with shaders. The expected values are worked
 * from the formulas of Direct3D 9's documentation. */
#include "scene.h"

#define TEXEL 0.9F, 0.5F, 0.2F, 0.6F
#define DIFFUSE 0.5F, 0.25F, 1, 0.1F
#define SPECULAR 0.3F, 0.7F, 0.1F, 0.9F
#define FACTOR 0.8F, 0.2F, 0.4F, 0.8F

static int colored_scene(void **state)
{
    reset_scene(state);
    set_plain_texture(0, VECTOR(TEXEL));
    set_element(SM1_USAGE_COLOR, 0, DECLTYPE_D3DCOLOR, VECTOR(DIFFUSE));
    set_element(SM1_USAGE_COLOR, 1, DECLTYPE_D3DCOLOR, VECTOR(SPECULAR));
    scene.render[RS_TEXTUREFACTOR] = 0xcccc3366;
    return 0;
}

#define COLOR_TEST(name) cmocka_unit_test_setup(name, colored_scene)

static void set_operation(uint32_t stage, uint32_t operation, uint32_t first, uint32_t second)
{
    set_color_operation(stage, operation, first, second);
    set_alpha_operation(stage, operation, first, second);
}

static void every_operation_follows_its_formula(void **state)
{
    (void)state;
    /* ARG1 is TEXEL, ARG2 is FACTOR, ARG0 is DIFFUSE, and the current colour is SPECULAR. */
    static const struct vector results[TOP_COUNT] = {
        [TOP_DISABLE] = {SPECULAR},
        [TOP_SELECTARG1] = {TEXEL},
        [TOP_SELECTARG2] = {FACTOR},
        [TOP_MODULATE] = {0.72F, 0.1F, 0.08F, 0.48F},
        [TOP_MODULATE2X] = {1, 0.2F, 0.16F, 0.96F},
        [TOP_MODULATE4X] = {1, 0.4F, 0.32F, 1},
        [TOP_ADD] = {1, 0.7F, 0.6F, 1},
        [TOP_ADDSIGNED] = {1, 0.2F, 0.1F, 0.9F},
        [TOP_ADDSIGNED2X] = {1, 0.4F, 0.2F, 1},
        [TOP_SUBTRACT] = {0.1F, 0.3F, 0, 0},
        [TOP_ADDSMOOTH] = {0.98F, 0.6F, 0.52F, 0.92F},
        [TOP_BLENDDIFFUSEALPHA] = {0.81F, 0.23F, 0.38F, 0.78F},
        [TOP_BLENDTEXTUREALPHA] = {0.86F, 0.38F, 0.28F, 0.68F},
        [TOP_BLENDFACTORALPHA] = {0.88F, 0.44F, 0.24F, 0.64F},
        [TOP_BLENDTEXTUREALPHAPM] = {1, 0.58F, 0.36F, 0.92F},
        [TOP_BLENDCURRENTALPHA] = {0.89F, 0.47F, 0.22F, 0.62F},
        [TOP_PREMODULATE] = {TEXEL},
        [TOP_MODULATEALPHA_ADDCOLOR] = {1, 0.62F, 0.44F, 1},
        [TOP_MODULATECOLOR_ADDALPHA] = {1, 0.7F, 0.68F, 1},
        [TOP_MODULATEINVALPHA_ADDCOLOR] = {1, 0.58F, 0.36F, 0.92F},
        [TOP_MODULATEINVCOLOR_ADDALPHA] = {0.68F, 0.7F, 0.92F, 0.92F},
        [TOP_BUMPENVMAP] = {SPECULAR},
        [TOP_BUMPENVMAPLUMINANCE] = {SPECULAR},
        [TOP_DOTPRODUCT3] = {0.6F, 0.6F, 0.6F, 0.6F},
        [TOP_MULTIPLYADD] = {1, 0.35F, 1, 0.58F},
        [TOP_LERP] = {0.85F, 0.275F, 0.2F, 0.78F},
    };
    set_operation(0, TOP_SELECTARG1, TA_SPECULAR, 0);
    set_plain_texture(1, VECTOR(TEXEL));
    scene.stages[1][TSS_COLORARG0] = scene.stages[1][TSS_ALPHAARG0] = TA_DIFFUSE;
    for (uint32_t operation = TOP_DISABLE; operation < TOP_COUNT; operation++) {
        struct vector result = results[operation];
        set_operation(1, operation, TA_TEXTURE, TA_TFACTOR);
        assert_color(result.x, result.y, result.z, result.w);
    }
}

static void every_argument_takes_both_modifiers(void **state)
{
    (void)state;
    static const struct vector sources[] = {
        [TA_DIFFUSE] = {DIFFUSE},   [TA_CURRENT] = {DIFFUSE}, [TA_TEXTURE] = {TEXEL},
        [TA_TFACTOR] = {FACTOR},    [TA_TEMP] = {0, 0, 0, 0}, [TA_CONSTANT] = {0.4F, 0.6F, 1, 0.2F},
        [TA_SPECULAR] = {SPECULAR},
    };
    scene.stages[0][TSS_CONSTANT] = 0x336699ff;
    for (uint32_t name = 0; name < COUNT_OF(sources); name++) {
        struct vector source = sources[name];
        set_operation(0, TOP_SELECTARG1, name, 0);
        assert_color(source.x, source.y, source.z, source.w);
        set_color_operation(0, TOP_SELECTARG1, name | TA_COMPLEMENT, 0);
        assert_color(1 - source.x, 1 - source.y, 1 - source.z, source.w);
        set_color_operation(0, TOP_SELECTARG2, 0, name | TA_ALPHAREPLICATE);
        set_alpha_operation(0, TOP_SELECTARG2, 0, name | TA_ALPHAREPLICATE | TA_COMPLEMENT);
        assert_color(source.w, source.w, source.w, 1 - source.w);
    }
}

static void color_and_alpha_are_worked_apart(void **state)
{
    (void)state;
    assert_color(0.45F, 0.125F, 0.2F, 0.6F);
    set_alpha_operation(0, TOP_DISABLE, 0, 0);
    assert_color(0.45F, 0.125F, 0.2F, 0.1F);
    set_alpha_operation(0, TOP_DOTPRODUCT3, TA_TFACTOR, TA_TFACTOR);
    assert_color(0.45F, 0.125F, 0.2F, 0.76F);

    /* A dot product of colours also takes the alpha. */
    set_alpha_operation(0, TOP_SELECTARG1, TA_DIFFUSE, 0);
    set_color_operation(0, TOP_DOTPRODUCT3, TA_TFACTOR, TA_TFACTOR);
    assert_color(0.76F, 0.76F, 0.76F, 0.76F);
}

static void each_stage_saturates(void **state)
{
    (void)state;
    set_operation(0, TOP_ADD, TA_TEXTURE, TA_TFACTOR);
    set_operation(1, TOP_SUBTRACT, TA_CURRENT, TA_DIFFUSE);
    assert_color(0.5F, 0.45F, 0, 0.9F);
    set_operation(2, TOP_ADD, TA_CURRENT, TA_SPECULAR);
    assert_color(0.8F, 1, 0.1F, 1);
}

static void eight_stages_have_their_own_textures_and_constants(void **state)
{
    (void)state;
    for (uint32_t i = 0; i < DXSPV_FIXED_STAGES; i++) {
        set_plain_texture(i, VECTOR((float)(1U << i) / 256));
        scene.stages[i][TSS_CONSTANT] = 1U << 24 << i;
        set_color_operation(i, TOP_ADD, TA_TEXTURE, i ? TA_CURRENT : TA_TEMP);
        set_alpha_operation(i, i == 3 ? TOP_DISABLE : TOP_ADD, TA_CONSTANT,
                            i ? TA_CURRENT : TA_TEMP);
    }
    assert_color(255.0F / 256, 0, 0, 247.0F / 255);
    scene.stages[5][TSS_COLOROP] = TOP_DISABLE;
    assert_color(31.0F / 256, 0, 0, 23.0F / 255);
}

static void the_temporary_register_leaves_the_current_one(void **state)
{
    (void)state;
    set_operation(0, TOP_SELECTARG1, TA_TEXTURE, 0);
    scene.stages[0][TSS_RESULTARG] = TA_TEMP;
    assert_color(DIFFUSE);
    set_operation(1, TOP_MODULATE, TA_TEMP, TA_CURRENT);
    assert_color(0.45F, 0.125F, 0.2F, 0.06F);
}

static void a_missing_texture_ends_the_cascade(void **state)
{
    (void)state;
    scene.device.textures = 0;
    set_operation(1, TOP_SELECTARG1, TA_TFACTOR, 0);
    assert_color(DIFFUSE);
    set_color_operation(0, TOP_SELECTARG2, TA_TEXTURE, TA_SPECULAR);
    set_color_operation(1, TOP_DISABLE, 0, 0);
    assert_color(0.3F, 0.7F, 0.1F, 0.1F);
    set_color_operation(0, TOP_BLENDTEXTUREALPHA, TA_TFACTOR, TA_SPECULAR);
    assert_color(0.8F, 0.2F, 0.4F, 0.1F);
}

static void premodulation_reaches_the_next_stage_only(void **state)
{
    (void)state;
    set_color_operation(0, TOP_PREMODULATE, TA_TEXTURE, 0);
    set_operation(1, TOP_SELECTARG1, TA_CURRENT, 0);
    assert_color(TEXEL);
    set_plain_texture(1, VECTOR(0.5F, 0.5F, 0.5F, 0.5F));
    assert_color(0.45F, 0.25F, 0.1F, 0.6F);
    set_alpha_operation(0, TOP_PREMODULATE, TA_TEXTURE, 0);
    set_plain_texture(2, VECTOR(0, 0, 0, 0));
    set_operation(2, TOP_ADD, TA_CURRENT, TA_TEXTURE);
    assert_color(0.45F, 0.25F, 0.1F, 0.3F);
}

static void bump_maps_move_and_dim_the_next_stage(void **state)
{
    (void)state;
    uint32_t *bump = scene.stages[0];
    set_plain_texture(0, VECTOR(0.5F, -0.25F, 0.25F, 1));
    set_graded_texture(1);
    set_element(SM1_USAGE_TEXCOORD, 1, DECLTYPE_FLOAT2, VECTOR(0.125F, 0.125F));
    set_color_operation(0, TOP_BUMPENVMAP, TA_TEXTURE, TA_CURRENT);
    set_color_operation(1, TOP_SELECTARG1, TA_TEXTURE, 0);
    /* du' = 0.5 * 2 - 0.25 * 1, and dv' = 0.5 * -1 - 0.25 * -4. */
    bump[TSS_BUMPENVMAT00] = float_to_bits(2);
    bump[TSS_BUMPENVMAT10] = float_to_bits(1);
    bump[TSS_BUMPENVMAT01] = float_to_bits(-1);
    bump[TSS_BUMPENVMAT11] = float_to_bits(-4);
    bump[TSS_BUMPENVLSCALE] = float_to_bits(2);
    bump[TSS_BUMPENVLOFFSET] = float_to_bits(0.1F);
    assert_color(0.75F, 0.5F, 0, 0.1F);
    bump[TSS_COLOROP] = TOP_BUMPENVMAPLUMINANCE;
    assert_color(0.45F, 0.3F, 0, 0.1F);
    bump[TSS_BUMPENVLOFFSET] = float_to_bits(5);
    assert_color(0.75F, 0.5F, 0, 0.1F);
}

static void samplers_take_their_type_from_the_state(void **state)
{
    (void)state;
    set_graded_texture(0);
    set_operation(0, TOP_SELECTARG1, TA_TEXTURE, 0);
    struct harness_resource *texture = &scene.textures[0];
    for (uint32_t specialized = 0; specialized < 2; specialized++) {
        scene.options.d3d9_specialize = specialized ? DXSPV_SPECIALIZE_ALL : 0;
        texture->dimension = DXSPV_DIMENSION_CUBE;
        texture->width = texture->height = texture->depth = 1;
        scene.options.d3d9_state.pixel_samplers[0] = DXSPV_SAMPLER_CUBE;
        set_element(SM1_USAGE_TEXCOORD, 0, DECLTYPE_FLOAT3, VECTOR(0.1F, 0.2F, -1));
        assert_color(0.25F, 0.25F, 0, 1); /* the sixth face */

        texture->dimension = DXSPV_DIMENSION_3D;
        texture->depth = 4;
        scene.options.d3d9_state.pixel_samplers[0] = DXSPV_SAMPLER_VOLUME;
        set_element(SM1_USAGE_TEXCOORD, 0, DECLTYPE_FLOAT3, VECTOR(0, 0, 0.6F));
        assert_color(0.5F, 0, 0, 1);
    }
}

static void the_alpha_test_and_flat_shading_follow_the_render_states(void **state)
{
    (void)state;
    scene.render[RS_ALPHAFUNC] = DXSPV_ALPHA_TEST_GREATER;
    scene.render[RS_ALPHAREF] = 153;
    for (uint32_t specialized = 0; specialized < 2; specialized++) {
        scene.options.d3d9_specialize = specialized ? DXSPV_SPECIALIZE_ALL : 0;
        scene.render[RS_ALPHATESTENABLE] = 1;
        assert_true(draw()->discarded[0]);
        scene.render[RS_ALPHAREF]--;
        assert_false(draw()->discarded[0]);
        scene.render[RS_ALPHAREF]++;
        scene.render[RS_ALPHATESTENABLE] = 0;
        assert_false(draw()->discarded[0]);
    }

    scene.device.textures = 0;
    set_element(SM1_USAGE_COLOR, 0, DECLTYPE_D3DCOLOR, VECTOR(0, 0, 0, 1))[1].x = 1;
    assert_color(0.1875F, 0, 0, 1);
    scene.render[RS_SHADEMODE] = SHADE_FLAT;
    assert_color(0, 0, 0, 1);
}

static void a_vertex_shader_feeds_the_stages(void **state)
{
    (void)state;
    scene.vertex_shader = "vs_1_1\ndcl_position v0\ndcl_color v1\ndef c0, 1.25, 1.75, 0.25, 2\n"
                          "mov oPos, v0\nmov oD0, v1\nmov oT0, c0\nmov oFog, c0.z";
    set_graded_texture(0);
    scene.stages[0][TSS_TEXTURETRANSFORMFLAGS] = TTFF_PROJECTED;
    assert_color(0.25F, 0.1875F, 0, 1);
    scene.render[RS_FOGENABLE] = scene.render[RS_SPECULARENABLE] = 1;
    assert_color(0.0625F, 0.046875F, 0, 1);
}

static void fixed_vertices_feed_pixel_shaders(void **state)
{
    (void)state;
    static const char *const shaders[] = {
        "ps_1_1\ntexcoord t3\nmul r0, t3, v0",
        "ps_1_4\ntexcrd r3.xyz, t3\nmul r0.xyz, r3, v0\n+mov r0.w, v0",
        "ps_2_0\ndcl v0\ndcl t3\nmul r0, v0, t3\nmov oC0, r0",
        "ps_3_0\ndcl_texcoord3 v4\ndcl_color v2\nmul oC0, v2, v4",
    };
    set_element(SM1_USAGE_TEXCOORD, 1, DECLTYPE_FLOAT4, VECTOR(0.5F, 1, 0.25F, 1));
    scene.stages[3][TSS_TEXCOORDINDEX] = 1;
    for (size_t i = 0; i < COUNT_OF(shaders); i++) {
        scene.pixel_shader = shaders[i];
        assert_color(0.25F, 0.25F, 0.25F, 0.1F);
    }
}

static void pretransformed_vertices_give_ps_3_0_any_semantic(void **state)
{
    (void)state;
    pretransform(0, 1);
    set_element(SM1_USAGE_BLENDWEIGHT, 0, DECLTYPE_FLOAT4, VECTOR(1, 0, 0, 0));
    set_element(SM1_USAGE_NORMAL, 0, DECLTYPE_FLOAT4, VECTOR(0, 2, 0, 0));
    set_element(SM1_USAGE_TEXCOORD, 9, DECLTYPE_FLOAT4, VECTOR(0, 0, 3, 0));
    set_element(SM1_USAGE_COLOR, 0, DECLTYPE_FLOAT4, VECTOR(0, 0, 0, 4));
    scene.pixel_shader = "ps_3_0\ndcl_blendweight v0\ndcl_normal v1\ndcl_texcoord9 v2\n"
                         "dcl_color v3\ndcl_tangent v4\ndcl vFace\nadd r0, v0, v1\n"
                         "add r0, r0, v2\nadd r0, r0, v3\nadd oC0, r0, v4";
    assert_color(1, 2, 3, 4);
}

static void a_directx_8_declaration_feeds_a_shader_with_no_dcl(void **state)
{
    (void)state;
    /* Stream 0 has v0 and v9, both FLOAT4. */
    static const uint32_t tokens[] = {0x20000000, 0x40030000, 0x40030009, 0xffffffff};
    static dxspv_d3d8_declaration declaration;
    assert_int_equal(dxspv_d3d8_read_declaration(NULL, tokens, SIZE_MAX, &declaration), DXSPV_OK);
    memcpy(scene.elements, declaration.elements, sizeof(declaration.elements));
    scene.device.element_count = declaration.element_count;
    scene.vertex_shader = "vs.1.1\nmov oPos, v0\nmov oD0, v9";
    scene.device.textures = 0;
    assert_color(DIFFUSE);
}

int main(int argc, char **argv)
{
    static const struct CMUnitTest tests[] = {
        COLOR_TEST(every_operation_follows_its_formula),
        COLOR_TEST(every_argument_takes_both_modifiers),
        COLOR_TEST(color_and_alpha_are_worked_apart),
        COLOR_TEST(each_stage_saturates),
        COLOR_TEST(eight_stages_have_their_own_textures_and_constants),
        COLOR_TEST(the_temporary_register_leaves_the_current_one),
        COLOR_TEST(a_missing_texture_ends_the_cascade),
        COLOR_TEST(premodulation_reaches_the_next_stage_only),
        COLOR_TEST(bump_maps_move_and_dim_the_next_stage),
        COLOR_TEST(samplers_take_their_type_from_the_state),
        COLOR_TEST(the_alpha_test_and_flat_shading_follow_the_render_states),
        COLOR_TEST(a_vertex_shader_feeds_the_stages),
        COLOR_TEST(fixed_vertices_feed_pixel_shaders),
        COLOR_TEST(pretransformed_vertices_give_ps_3_0_any_semantic),
        COLOR_TEST(a_directx_8_declaration_feeds_a_shader_with_no_dcl),
    };
    return run_job_tests(argc, argv, tests, COUNT_OF(tests));
}
