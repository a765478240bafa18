/* What dxspv_link promises about its maps and the modules that they give. */
#include "harness/assemble.h"
#include "harness/fake_vulkan.h"
#include "matching.h"
#include "util/common.h"

#include <stdio.h>

#define VS_3 "vs_3_0\n dcl_position v0\n dcl_position o0\n"
#define VS_4 "vs_4_0\n dcl_input v0\n dcl_output_siv o0, position\n"
#define GS_4 "gs_4_0\n dcl_inputprimitive point\n dcl_outputtopology pointlist\n"
#define HS_5                                                                                   \
    "hs_5_0\n hs_decls\n dcl_input_control_point_count 1\n dcl_output_control_point_count 1\n" \
    "dcl_tessellator_domain domain_tri\n dcl_tessellator_partitioning "                        \
    "partitioning_fractional_odd\n"                                                            \
    "dcl_tessellator_output_primitive output_triangle_ccw\n"
#define DS_5 "ds_5_0\n dcl_input_control_point_count 1\n dcl_tessellator_domain domain_tri\n ret"

static const char two_colors[] = VS_3 "dcl_normal2 o1\n dcl_color2 o2\n"
                                      "mov o0, v0\n mov o1, c0\n mov o2, c1";
static const char third_color[] = "ps_3_0\n dcl_color2 v0\n mov oC0, v0";

struct pair {
    dxspv_options options[2];
    dxspv_link_stage stages[2];
    dxspv_shader *shaders[2];
    struct interface interfaces[2];
};

static struct {
    char last[256];
    unsigned count;
} heard;

static void hear(void *user, const dxspv_diagnostic *diagnostic)
{
    (void)user;
    snprintf(heard.last, sizeof(heard.last), "%s", diagnostic->message);
    heard.count++;
}

static int set_up(void **state)
{
    return (int)dxspv_context_create(&(dxspv_context_params){.diagnose = hear},
                                     (dxspv_context **)state);
}

static int tear_down(void **state)
{
    dxspv_context_destroy(*state);
    return 0;
}

static void set_code(struct pair *pair, struct harness_code earlier, struct harness_code later)
{
    pair->stages[0] = (dxspv_link_stage){earlier.bytes, earlier.size, &pair->options[0]};
    pair->stages[1] = (dxspv_link_stage){later.bytes, later.size, &pair->options[1]};
}

/* Returns how many outputs nothing reads. */
static uint32_t translate_pair(struct pair *pair)
{
    assert_int_equal(dxspv_link(NULL, pair->stages, 2), DXSPV_OK);
    for (int i = 0; i < 2; i++) {
        const dxspv_link_stage *stage = &pair->stages[i];
        dxspv_shader_destroy(pair->shaders[i]);
        assert_int_equal(
            dxspv_translate(NULL, stage->code, stage->size, stage->options, &pair->shaders[i]), 0);
        pair->interfaces[i] = interface_of(pair->shaders[i]);
    }
    return assert_matches(&pair->interfaces[0], &pair->interfaces[1]);
}

static void assert_valid(const struct pair *pair)
{
    for (int i = 0; i < 2; i++) {
        size_t count;
        const uint32_t *words = dxspv_shader_spirv(pair->shaders[i], &count);
        assert_valid_spirv(words, count, pair->options[i].target);
    }
}

/* Returns how many locations lie between them. */
static uint32_t link_texts(struct pair *pair, const char *earlier, const char *later)
{
    set_code(pair, assemble(earlier), assemble(later));
    assert_int_equal(translate_pair(pair), 0);
    assert_valid(pair);
    return location_count(pair->interfaces[0].outputs);
}

static const dxspv_reflection *reflected(const struct pair *pair, int stage)
{
    return dxspv_shader_reflection(pair->shaders[stage]);
}

static void release(struct pair *pair)
{
    dxspv_shader_destroy(pair->shaders[0]);
    dxspv_shader_destroy(pair->shaders[1]);
}

static void what_is_not_read_is_dropped(void **state)
{
    (void)state;
    struct pair pair = {0};
    assert_int_equal(
        link_texts(&pair,
                   "vs_2_0\n dcl_position v0\n dcl_normal v1\n mov oPos, v0\n"
                   "mov oT0, v1\n mov oT5, v0\n mov oT7, v0\n mov oD0, c9",
                   "ps_2_0\n dcl t0\n dcl t5\n dcl t7\n dcl v0\n dcl_2d s0\n"
                   "mov r1, t0\n texld r0, t5, s0\n mul r0.xy, r0, t7.z\n mov oC0, r0"),
        1);
    assert_int_equal(pair.interfaces[0].outputs[0].width, 3);
    assert_int_equal(reflected(&pair, 0)->input_locations, 1);
    assert_int_equal(reflected(&pair, 0)->binding_count, 0);
    for (uint32_t i = 0; i < reflected(&pair, 1)->input_count; i++) {
        const dxspv_element *input = reflected(&pair, 1)->inputs[i];
        assert_int_equal(input->location, input->semantic_index ? 0 : DXSPV_NONE);
    }
    release(&pair);
}

static void state_decides_what_is_read(void **state)
{
    (void)state;
    static const struct {
        dxspv_d3d9_state state;
        uint32_t specialize, lanes;
    } cases[] = {
        {{.fog = DXSPV_FOG_OFF}, 0, 6},
        {{.fog = DXSPV_FOG_VERTEX}, 0, 7},
        {{.fog = DXSPV_FOG_LINEAR}, 0, 6},
        {{.point_sprites = 1}, 0, 4},
        {{.pixel_samplers = {DXSPV_SAMPLER_CUBE}}, 0, 7},
        {{.pixel_samplers = {DXSPV_SAMPLER_UNBOUND}}, 0, 4},
        {{.flat_shading = 1}, 0, 6},
        {{.flat_shading = 0}, DXSPV_SPECIALIZE_FLAT_SHADING, 10},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        dxspv_options options = {.d3d9_state = cases[i].state,
                                 .d3d9_specialize = cases[i].specialize};
        struct pair pair = {{options, options}};
        uint32_t lanes = 0;
        for (uint32_t n =
                 link_texts(&pair, "vs_1_1\n mov oPos, v0", "ps_1_1\n tex t0\n add r0, t0, v0");
             n; n--)
            lanes += pair.interfaces[0].outputs[n - 1].width;
        assert_int_equal(lanes, cases[i].lanes);
        release(&pair);
    }
}

/* Each register is interpolated in two ways, and its semantics have no default location. */
static void forty_semantics_take_ten_locations(void **state)
{
    (void)state;
    static const char *const usages[] = {"binormal", "tangent", "depth", "sample"};
    char pixel[4096] = "ps_3_0\n";
    size_t size = strlen(pixel);
    for (unsigned i = 0; i < 40; i++)
        size += (size_t)snprintf(pixel + size, sizeof(pixel) - size, "dcl_%s%u%s v%u.%c\n",
                                 usages[i % 4], 1 + i / 4, i % 2 ? "_centroid" : "", i / 4,
                                 "xyzw"[i % 4]);
    size += (size_t)snprintf(pixel + size, sizeof(pixel) - size, "mov r0, v0\n");
    for (unsigned i = 1; i < 10; i++)
        size += (size_t)snprintf(pixel + size, sizeof(pixel) - size, "add r0, r0, v%u\n", i);
    snprintf(pixel + size, sizeof(pixel) - size, "mov oC0, r0");
    struct pair pair = {0};
    assert_int_equal(link_texts(&pair, two_colors, pixel), 10);
    release(&pair);
}

static void a_stage_alone_keeps_all_that_it_has(void **state)
{
    char text[1024] = VS_3;
    size_t size = strlen(text);
    for (unsigned i = 1; i < 12; i++)
        size += (size_t)snprintf(text + size, sizeof(text) - size,
                                 "dcl_normal%u v%u\n dcl_normal%u o%u\n", i, i, i, i);
    for (unsigned i = 0; i < 12; i++)
        size += (size_t)snprintf(text + size, sizeof(text) - size, "mov o%u, v%u\n", i, i);
    struct harness_code code = assemble(text);
    dxspv_options options = {0};
    dxspv_shader *shader;
    assert_int_equal(dxspv_translate(NULL, code.bytes, code.size, &options, &shader),
                     DXSPV_ERROR_LIMIT);

    dxspv_link_stage stage = {code.bytes, code.size, &options};
    assert_int_equal(dxspv_link(*state, &stage, 1), DXSPV_OK);
    assert_int_equal(dxspv_translate(NULL, code.bytes, code.size, &options, &shader), DXSPV_OK);
    assert_int_equal(dxspv_shader_reflection(shader)->input_locations, 0xfff);
    assert_int_equal(dxspv_shader_reflection(shader)->output_locations, 0x7ff);
    dxspv_shader_destroy(shader);
}

static void acquire_pair(dxspv_vulkan *vulkan, const char *vertex, const char *pixel,
                         const dxspv_vulkan_module *modules[2])
{
    struct pair pair = {0};
    set_code(&pair, assemble(vertex), assemble(pixel));
    memset(&pair.stages[0].outputs, 0xa5, sizeof(dxspv_varying_map));
    assert_int_equal(dxspv_link(NULL, pair.stages, 2), DXSPV_OK);
    for (int i = 0; i < 2; i++)
        assert_int_equal(dxspv_vulkan_module_acquire(vulkan, NULL, pair.stages[i].code,
                                                     pair.stages[i].size, &pair.options[i],
                                                     &modules[i]),
                         DXSPV_OK);
}

static void equal_links_share_modules(void **state)
{
    (void)state;
    static const char both[] = "ps_3_0\n dcl_color2 v0\n dcl_color3 v1\n add oC0, v0, v1";
    dxspv_vulkan_params params = fake_reset();
    dxspv_vulkan *vulkan;
    const dxspv_vulkan_module *first[2], *other[2];
    assert_int_equal(dxspv_vulkan_create(&params, &vulkan), DXSPV_OK);
    acquire_pair(vulkan, two_colors, both, first);

    acquire_pair(vulkan, "vs_1_1\n mov oPos, v0", both, other);
    assert_ptr_equal(other[1], first[1]);
    acquire_pair(vulkan, two_colors,
                 "ps_3_0\n dcl_color3 v4\n dcl_fog v6\n dcl_color2 v9\n mul oC0, v4, v9", other);
    assert_ptr_equal(other[0], first[0]);
    acquire_pair(vulkan, two_colors, third_color, other);
    assert_ptr_not_equal(other[0], first[0]);
    dxspv_vulkan_destroy(vulkan);
}

static void a_geometry_shader_emits_no_more_lanes_than_it_declares(void **state)
{
    (void)state;
    struct pair pair = {0};
    assert_int_equal(link_texts(&pair,
                                GS_4
                                "dcl_output_siv o0, position\n dcl_output o1.x\n dcl_output o2.w\n"
                                "dcl_output o3.xy\n dcl_maxout 128\n emit\n ret",
                                "ps_4_0\n dcl_input_ps linear v1.x\n dcl_input_ps linear v2.w\n"
                                "dcl_input_ps linear v3.xy\n dcl_output o0\n"
                                "mov o0.x, v1.x\n mov o0.y, v2.w\n mov o0.zw, v3.xxxy\n ret"),
                     1);
    assert_false(reflected(&pair, 0)->narrow_outputs);
    assert_int_equal(
        link_texts(&pair, GS_4 "dcl_maxout 1\n ret",
                   "ps_4_0\n dcl_input_ps linear v1\n dcl_output o0\n mov o0, v1\n ret"),
        1);
    release(&pair);
}

static void a_capture_shares_the_location_that_is_read(void **state)
{
    (void)state;
    static const dxspv_capture captures[] = {{"TEXCOORD", 1, .lane_count = 4},
                                             {"TEXCOORD", 2, 0, 1, 2, .offset = 16}};
    struct pair pair = {{{.captures = captures, .capture_count = 2, .capture_strides = {24}}}};
    set_code(&pair, assemble(VS_4 "dcl_output o1\n dcl_output o2\n mov o1, v0\n mov o2, -v0\n ret"),
             assemble("ps_4_0\n dcl_input_ps linear v1.x\n dcl_input_ps linear v2.yz\n"
                      "dcl_output o0\n add o0, v1.x, v2.yzyz\n ret"));
    assert_int_equal(translate_pair(&pair), 0);
    assert_int_equal(location_count(pair.interfaces[0].outputs), 2);
    assert_valid(&pair);
    release(&pair);
}

static void only_the_last_stage_serves_the_rasterizer(void **state)
{
    (void)state;
    static const dxspv_capture capture = {"THE_LAST_STAGE_S", .lane_count = 1};
    struct pair pair = {0};
    const char *vertex = VS_4 "dcl_output_siv o1.x, rendertarget_array_index\n"
                              "dcl_output_siv o2.x, clip_distance\n mov o0, v0\n ret";
    const char *geometry = GS_4 "dcl_input_siv v[1][0], position\n"
                                "dcl_input_siv v[1][2].x, clip_distance\n dcl_output o0\n"
                                "dcl_maxout 1\n add o0, v[0][0], v[0][2].x\n emit\n ret";
    assert_int_equal(link_texts(&pair, vertex, geometry), 1);
    assert_int_equal(reflected(&pair, 0)->features, 0);

    struct pair shared = {{{.flags = DXSPV_OPTION_FLIP_Y | DXSPV_OPTION_UNIT_POINT_SIZE,
                            .captures = &capture,
                            .capture_count = 1,
                            .capture_strides = {4}}}};
    link_texts(&shared, vertex, geometry);
    size_t counts[2];
    const uint32_t *words[] = {dxspv_shader_spirv(pair.shaders[0], &counts[0]),
                               dxspv_shader_spirv(shared.shaders[0], &counts[1])};
    assert_int_equal(counts[0], counts[1]);
    assert_memory_equal(words[0], words[1], counts[0] * sizeof(uint32_t));
    release(&pair);
    release(&shared);
}

static void a_domain_shader_learns_its_modes_on_opengl(void **state)
{
    (void)state;
    struct pair pair = {0};
    link_texts(&pair, HS_5, DS_5);
    assert_int_equal(pair.options[1].tessellator_partitioning, 0);
    pair.options[0].target = pair.options[1].target = DXSPV_TARGET_OPENGL_4_5;
    link_texts(&pair, HS_5, DS_5);
    assert_int_equal(pair.options[1].tessellator_partitioning, 3);
    assert_int_equal(pair.options[1].tessellator_output, 4);
    release(&pair);
}

static void assert_refused(dxspv_context *context, dxspv_link_stage *stages, uint32_t count,
                           dxspv_result expected, const char *words)
{
    heard.count = 0;
    assert_int_equal(dxspv_link(context, stages, count), expected);
    assert_int_equal(heard.count, 1);
    if (!strstr(heard.last, words))
        fail_msg("it said: %s", heard.last);
}

static void wrong_calls_are_refused(void **state)
{
    const dxspv_result wrong = DXSPV_ERROR_INVALID_ARGUMENT;
    struct pair pair = {0};
    assert_refused(*state, NULL, 2, wrong, "from 1 to 5");
    assert_refused(*state, pair.stages, 0, wrong, "from 1 to 5");
    assert_refused(*state, pair.stages, 6, wrong, "from 1 to 5");
    assert_refused(*state, pair.stages, 2, wrong, "options of its own");
    set_code(&pair, assemble(third_color), assemble(two_colors));
    assert_refused(*state, pair.stages, 2, wrong, "vs_3_0 cannot follow ps_3_0");
    set_code(&pair, assemble(HS_5), assemble(third_color));
    assert_refused(*state, pair.stages, 2, wrong, "ps_3_0 cannot follow hs_5_0");
    set_code(&pair, assemble(two_colors), assemble(third_color));
    pair.stages[1].size -= 8;
    assert_refused(*state, pair.stages, 2, DXSPV_ERROR_INVALID_SHADER, "");
    pair.stages[1].size += 8;
    pair.options[0].size = 8;
    assert_refused(*state, pair.stages, 2, wrong, "size");
    pair.stages[0].options = &pair.options[1];
    assert_refused(*state, pair.stages, 2, wrong, "options of its own");
}

static void wrong_maps_are_refused(void **state)
{
    static const dxspv_varying_map maps[] = {
        {DXSPV_STAGE_COMPUTE},
        {.count = 65},
        {.count = 1, .locations = {{.width = 5, .type = DXSPV_SCALAR_FLOAT}}},
        {.count = 1, .locations = {{.width = 1, .type = DXSPV_SCALAR_UINT + 1}}},
        {.count = 1, .locations = {{.lanes = {4}, .width = 1, .type = DXSPV_SCALAR_FLOAT}}},
        {.count = 1, .locations = {{.width = 1, .type = DXSPV_SCALAR_FLOAT, .interpolation = 8}}},
    };
    struct harness_code code = assemble(two_colors);
    dxspv_shader *shader;
    for (size_t i = 0; i < COUNT_OF(maps); i++) {
        dxspv_options options = {sizeof(options), .output_map = &maps[i]};
        assert_int_equal(dxspv_translate(*state, code.bytes, code.size, &options, &shader),
                         DXSPV_ERROR_INVALID_ARGUMENT);
    }
    dxspv_options options = {sizeof(options), .input_map = &(dxspv_varying_map){0}};
    assert_int_equal(dxspv_translate(*state, code.bytes, code.size, &options, &shader),
                     DXSPV_ERROR_INVALID_ARGUMENT);
    assert_string_equal(heard.last, "a vs_3_0 shader takes no input map");
}

/* Of whichever stages, family and game. */
static void any_two_real_shaders_match(void **state)
{
    (void)state;
    struct corpus corpus;
    if (!corpus_load(&corpus))
        return;
    struct random random = {13};
    struct pair pair = {0};
    unsigned linked = 0;
    while (linked < 2000) {
        const struct corpus_file *a = &corpus.files[random_below(&random, (uint32_t)corpus.count)];
        const struct corpus_file *b = &corpus.files[random_below(&random, (uint32_t)corpus.count)];
        pair.options[0] = pair.options[1] =
            (dxspv_options){.d3d9_specialize = linked % 2 ? DXSPV_SPECIALIZE_ALL : 0};
        set_code(&pair, (struct harness_code){a->bytes, a->size},
                 (struct harness_code){b->bytes, b->size});
        dxspv_result result = dxspv_link(*state, pair.stages, 2);
        if (result == DXSPV_ERROR_INVALID_ARGUMENT && strstr(heard.last, "cannot follow"))
            continue;
        uint32_t left_over = translate_pair(&pair);
        /* Between the families, an input that turns out constant can make another needless. */
        assert_true(!left_over || reflected(&pair, 0)->stage == DXSPV_STAGE_HULL ||
                    a->is_dxbc != b->is_dxbc);
        if (linked++ % 16 == 0)
            assert_valid(&pair);
    }
    release(&pair);
    corpus_release(&corpus);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(what_is_not_read_is_dropped),
        cmocka_unit_test(state_decides_what_is_read),
        cmocka_unit_test(forty_semantics_take_ten_locations),
        cmocka_unit_test(a_stage_alone_keeps_all_that_it_has),
        cmocka_unit_test(equal_links_share_modules),
        cmocka_unit_test(a_geometry_shader_emits_no_more_lanes_than_it_declares),
        cmocka_unit_test(a_capture_shares_the_location_that_is_read),
        cmocka_unit_test(only_the_last_stage_serves_the_rasterizer),
        cmocka_unit_test(a_domain_shader_learns_its_modes_on_opengl),
        cmocka_unit_test(wrong_calls_are_refused),
        cmocka_unit_test(wrong_maps_are_refused),
        cmocka_unit_test(any_two_real_shaders_match),
    };
    return cmocka_run_group_tests(tests, set_up, tear_down);
}
