/* What <dxspv/effect.h> promises, on the effects of samples.h. */
#include "limits/meter.h"
#include "made/samples.h"
#include "support/support.h"

#include <dxspv/effect.h>

#define UNTOUCHED 99

#define assert_items(type, actual, ...) \
    assert_memory_equal(actual, ((type[]){__VA_ARGS__}), sizeof((type[]){__VA_ARGS__}))

static struct meter meter;
static dxspv_effect *effect;
static uint32_t values[64];

/* The context goes first, since the effect must outlive it. */
static dxspv_result try_parse(const void *file, size_t size)
{
    dxspv_effect_destroy(effect);
    assert_int_equal(meter.used, 0);
    meter = (struct meter){0};
    dxspv_context_params params = meter_params(&meter);
    dxspv_context *context;
    assert_int_equal(dxspv_context_create(&params, &context), DXSPV_OK);
    dxspv_result result = dxspv_effect_parse(context, file, size, &effect);
    dxspv_context_destroy(context);
    assert_int_equal(meter.errors, result != DXSPV_OK);
    assert_int_equal(effect == NULL, result != DXSPV_OK);
    return result;
}

static void parse(words file)
{
    if (try_parse(file.items, size_of(file)) != DXSPV_OK)
        fail_msg("%s", meter.error);
    memset(file.items, 0xff, size_of(file));
    memcpy(values, effect->defaults, effect->value_count * sizeof(*values));
}

static void assert_refused(words file, dxspv_result result, const char *reason)
{
    assert_int_equal(try_parse(file.items, size_of(file)), result);
    if (!strstr(meter.error, reason))
        fail_msg("\"%s\" does not say \"%s\"", meter.error, reason);
}

static const dxspv_effect_parameter *named(const char *name, const char *type_name)
{
    for (uint32_t i = 0; i < effect->parameter_count; i++) {
        if (!strcmp(effect->parameters[i]->name, name)) {
            assert_string_equal(effect->parameters[i]->type_name, type_name);
            return effect->parameters[i];
        }
    }
    fail_msg("there is no %s", name);
    return effect->parameters[0];
}

static const dxspv_effect_pass *pass(uint32_t index)
{
    return effect->techniques[0]->passes[index];
}

static const uint32_t *evaluated(const dxspv_effect_state *state, const char *name, uint32_t count)
{
    static uint32_t result[17];
    assert_string_equal(state->name, name);
    assert_int_equal(state->value_count, count);
    result[count] = UNTOUCHED;
    assert_int_equal(dxspv_effect_evaluate(state, values, result), DXSPV_OK);
    assert_int_equal(result[count], UNTOUCHED);
    return result;
}

static void fx2_has_parameters_with_defaults(void **state)
{
    (void)state;
    parse(sample_fx2());
    assert_string_equal(effect->profile, "fx_2_0");
    assert_int_equal(effect->parameter_count, 8);
    assert_int_equal(effect->value_count, 4 + 12 + 1 + 1 + 6);

    const dxspv_effect_parameter *tint = named("Tint", "float4");
    assert_string_equal(tint->semantic, "COLOR");
    assert_true(tint->is_shared && !tint->is_array && tint->rows == 1 && tint->columns == 4);
    assert_items(float, tint->defaults, 1, 0.5F, 0.25F, 0);
    assert_int_equal(tint->annotation_count, 2);
    assert_string_equal(tint->annotations[0]->objects[0]->text, "warm");
    assert_items(float, tint->annotations[1]->defaults, 8);
    assert_int_equal(tint->annotations[1]->first_value, DXSPV_NONE);

    assert_items(float, values + named("World", "float4x3")->first_value, 1, 2, 3, 4, 5, 6, 7);
    assert_int_equal(*named("Lit", "bool")->defaults, 1);
    const dxspv_effect_parameter *lights = named("Lights", "struct"), *count = lights->members[1];
    assert_true(lights->is_array && lights->elements == 2 && count->type == DXSPV_SCALAR_INT);
    assert_int_equal(values[count->first_value], 3);
    assert_int_equal(values[count->first_value + lights->value_count / 2], 6);

    const dxspv_effect_object *sampler = named("Linear", "sampler2D")->objects[0];
    assert_ptr_equal(sampler->states[0]->parameter, named("Map", "texture"));
    assert_items(uint32_t, evaluated(sampler->states[1], "MinFilter", 1), 2);
    assert_true(sampler->states[1]->kind == DXSPV_STATE_SAMPLER && sampler->states[1]->code == 6);
}

static void fx2_passes_choose_their_shaders(void **state)
{
    (void)state;
    words file = sample_fx2(), copy = sample_fx2();
    parse(file);
    assert_string_equal(effect->techniques[0]->name, "Draw");
    assert_items(uint32_t, effect->techniques[0]->annotations[0]->defaults, 3);
    assert_string_equal(pass(0)->name, "Base");
    assert_string_equal(pass(1)->name, "");
    assert_int_equal(effect->shader_count, 3);
    for (uint32_t i = 0; i < effect->shader_count; i++)
        assert_memory_equal(effect->shaders[i]->code, copy.items + effect->shaders[i]->offset / 4,
                            effect->shaders[i]->size);

    const dxspv_effect_parameter *vertex = named("Vertex", "VertexShader");
    const dxspv_effect_parameter *choice = named("Choice", "int");
    assert_ptr_equal(pass(0)->shaders[DXSPV_STAGE_VERTEX], vertex->objects[1]->shader);
    assert_ptr_equal(pass(1)->shaders[DXSPV_STAGE_VERTEX], vertex->objects[0]->shader);
    assert_null(pass(1)->shaders[DXSPV_STAGE_PIXEL]);
    assert_null(pass(1)->states[1]->parameter);
    const dxspv_effect_shader *plain = vertex->objects[0]->shader;
    assert_true(plain->pass_count == 2 && plain->passes[0] == pass(0) &&
                plain->passes[1] == pass(1));
    assert_int_equal(vertex->objects[1]->shader->pass_count, 1);
    assert_ptr_equal(pass(1)->technique, effect->techniques[0]);

    const dxspv_effect_state *choosing = pass(0)->states[0];
    assert_true(choosing->input_count == 1 && choosing->inputs[0] == choice);
    assert_ptr_equal(choosing->parameter, vertex);
    static const uint32_t choices[][2] = {
        {0, 0}, {1, 1}, {2, DXSPV_NONE}, {UINT32_MAX, DXSPV_NONE}};
    for (size_t i = 0; i < COUNT_OF(choices); i++) {
        values[choice->first_value] = choices[i][0];
        assert_int_equal(*evaluated(choosing, "VertexShader", 1), choices[i][1]);
    }
}

static void fx2_states_come_as_direct3d_takes_them(void **state)
{
    (void)state;
    parse(sample_fx2());
    const dxspv_effect_state *const *states = pass(0)->states;
    assert_true(states[2]->kind == DXSPV_STATE_RENDER && states[2]->code == 7);
    assert_true(states[2]->input_count == 0 && *states[2]->defaults == 1);
    assert_items(uint32_t, evaluated(states[3], "FogColor", 1), 0x00ff8040);
    assert_items(float, states[4]->defaults, 2);
    values[named("Choice", "int")->first_value] = (uint32_t)-3;
    assert_items(float, evaluated(states[4], "FogStart", 1), -6);
    assert_items(float, evaluated(states[5], "WorldTransform", 16), 1, 2, 3, 0, 4, 5, 6, 0, 7, 8, 9,
                 0, 10, 11, 12, 0);
    assert_int_equal(states[5]->code + states[5]->index, 257);
    assert_items(float, evaluated(states[6], "FogEnd", 1), 6);
    assert_ptr_equal(states[6]->inputs[0], named("Lights", "struct"));
    assert_items(float, evaluated(states[7], "VertexShaderConstantF", 8), 1, 2, 3, 4, 5, 6, 0, 0);
    assert_int_equal(dxspv_effect_evaluate(pass(1)->states[2], values, &(uint32_t){0}),
                     DXSPV_ERROR_UNSUPPORTED);
}

static void fx2_parameters_fill_registers(void **state)
{
    (void)state;
    parse(sample_fx2());
    float floats[10][4];
    int32_t integers[2][4] = {0}, booleans[3] = {0};
    for (size_t i = 0; i < 40; i++)
        floats[i / 4][i % 4] = UNTOUCHED;
    dxspv_effect_registers registers = {floats[0], integers[0], booleans, 5, 2, 3};
    const dxspv_effect_shader *moving = pass(0)->shaders[DXSPV_STAGE_VERTEX];
    assert_int_equal(dxspv_effect_set_registers(moving, values, &registers), DXSPV_OK);
    assert_items(float, floats, 1, 4, 7, 10, 2, 5, 8, 11, 3, 6, 9, 12, UNTOUCHED);
    assert_items(float, floats[4], 1, 2, 0, 0, UNTOUCHED);
    assert_items(int32_t, integers[1], 1, 0, 1, 0);
    assert_items(int32_t, booleans, 0, 0, 1);

    registers.float_count = 10;
    assert_int_equal(dxspv_effect_set_registers(moving, values, &registers), DXSPV_OK);
    assert_items(float, floats[4], 1, 2, 0, 0, 3, 0, 0, 0, 4, 5, 0, 0, UNTOUCHED);
    assert_items(float, floats[8], 7, 0, 0, 0, UNTOUCHED);

    const dxspv_effect_shader *tinted = pass(0)->shaders[DXSPV_STAGE_PIXEL];
    assert_true(!moving->has_preshader && tinted->has_preshader);
    assert_int_equal(tinted->preshader_parameter_count, 2);
    values[tinted->preshader_parameters[1]->first_value] = 3;
    assert_int_equal(dxspv_effect_set_registers(tinted, values, &registers), DXSPV_OK);
    assert_items(float, floats, 4, 2, 1, 0, 1, 0.5F, 0.25F, 0);
}

static void a_sampler_cannot_name_itself(void **state)
{
    (void)state;
    parse(sample_fx2_sampler("Map"));
    assert_refused(sample_fx2_sampler("Linear"), DXSPV_ERROR_INVALID_SHADER, "wrong kind");
}

static void no_values_stand_for_the_defaults(void **state)
{
    (void)state;
    float floats[24];
    parse(sample_fx2());
    assert_int_equal(dxspv_effect_evaluate(pass(0)->states[4], NULL, (void *)floats), DXSPV_OK);
    assert_items(float, floats, 2);
    assert_int_equal(
        dxspv_effect_set_registers(pass(0)->shaders[DXSPV_STAGE_PIXEL], NULL,
                                   &(dxspv_effect_registers){floats, .float_count = 2}),
        DXSPV_OK);
    assert_items(float, floats, 2, 1, 0.5F, 0, 1, 0.5F, 0.25F, 0);
    parse(sample_fx4(0x1001));
    assert_int_equal(dxspv_effect_fill_buffer(effect->buffers[0], NULL, floats), DXSPV_OK);
    assert_items(float, floats, 1, 0.5F, 0.25F, 0, 1, 3, 5, 0);
}

static void the_reflection_has_defaults_and_the_preshaders_names(void **state)
{
    (void)state;
    parse(sample_fx2());
    dxspv_shader *shaders[2];
    for (size_t stage = 0; stage < 2; stage++) {
        const dxspv_effect_shader *shader = pass(0)->shaders[stage];
        assert_int_equal(dxspv_translate(NULL, shader->code, shader->size, NULL, &shaders[stage]),
                         0);
    }
    try_parse(NULL, 0);
    const dxspv_reflection *vertex = dxspv_shader_reflection(shaders[0]);
    const dxspv_reflection *pixel = dxspv_shader_reflection(shaders[1]);
    assert_null(vertex->constants[0]->default_value);
    assert_int_equal(vertex->constants[4]->default_size, 16);
    assert_items(float, vertex->constants[4]->default_value, 7, 0, 0, 0);
    assert_true(!vertex->needs_preshader && pixel->needs_preshader);
    assert_int_equal(pixel->constant_count, 1);
    assert_int_equal(pixel->preshader_parameter_count, 2);
    assert_string_equal(pixel->preshader_parameters[1], "Choice");
    dxspv_shader_destroy(shaders[0]);
    dxspv_shader_destroy(shaders[1]);
}

static void xnas_header_is_passed_over(void **state)
{
    (void)state;
    words plain = sample_fx2(), file = {0};
    PUT(&file, 0xbcf00bcf, 16, 1, 2);
    put_bytes(&file, plain.items, size_of(plain));
    parse(plain);
    uint32_t offset = effect->shaders[0]->offset;
    parse(file);
    assert_int_equal(effect->shaders[0]->offset, offset + 16);
}

static void check_fx4_parameters(void)
{
    const dxspv_effect_parameter *frame = effect->buffers[0], *lights = named("Lights", "Light");
    assert_true(frame->size == 96 && frame->register_index == 2 && frame->member_count == 4);
    assert_ptr_equal(frame->members[3], lights);
    assert_string_equal(lights->members[1]->semantic, "SWITCH");
    assert_string_equal(named("Tint", "float4")->annotations[0]->objects[0]->text, "warm");
    assert_true(named("Skew", "float3x2")->column_major);
    assert_int_equal(named("Map", "Texture2D")->register_index, 3);

    uint32_t bytes[25] = {[11] = 1, [24] = UNTOUCHED};
    assert_int_equal(dxspv_effect_fill_buffer(frame, values, bytes), DXSPV_OK);
    assert_items(float, bytes, 1, 0.5F, 0.25F, 0, 1, 3, 5, 0, 2, 4, 6, 0, 1, 2, 0, 0, 3, 4);
    assert_items(uint32_t, bytes + 18, UINT32_MAX, 0, 0, 0, 0, 0, UNTOUCHED);
    assert_int_equal(dxspv_effect_fill_buffer(lights, values, bytes), DXSPV_ERROR_INVALID_ARGUMENT);
}

static void check_fx4_states(void)
{
    const dxspv_effect_parameter *cull = named("Cull", "RasterizerState");
    assert_items(uint32_t, evaluated(cull->objects[0]->states[0], "CullMode", 1), 2);
    assert_items(float, evaluated(cull->objects[1]->states[0], "DepthBiasClamp", 1), 5 + 2);

    const dxspv_effect_state *const *states = pass(0)->states;
    assert_ptr_equal(pass(0)->shaders[DXSPV_STAGE_VERTEX],
                     named("Vertex", "VertexShader")->objects[0]->shader);
    assert_string_equal(pass(0)->shaders[DXSPV_STAGE_GEOMETRY]->stream_outputs[0],
                        "SV_Position.xy");
    assert_null(pass(0)->shaders[DXSPV_STAGE_PIXEL]);
    assert_true(states[3]->parameter == cull && *states[3]->defaults == 1);
    assert_true(states[5]->parameter == cull && *states[5]->defaults == 0);
    assert_items(uint32_t, evaluated(states[6], "StencilRef", 1), 4);

    values[named("Choice", "uint")->first_value] = 1;
    values[named("Tint", "float4")->first_value + 3] = float_to_bits(9);
    assert_int_equal(*evaluated(states[0], "VertexShader", 1), 1);
    assert_null(states[0]->parameter->objects[1]->shader);
    assert_int_equal(*evaluated(states[3], "RasterizerState", 1), DXSPV_NONE);
    assert_items(float, evaluated(states[4], "BlendFactor", 4), 1, 0.5F, 0.25F, 9);
}

static void fx4_has_buffers_blocks_and_a_pool(void **state)
{
    (void)state;
    parse(sample_fx4(0x1011));
    assert_string_equal(effect->profile, "fx_4_1");
    parse(sample_fx4(0x1001));
    assert_string_equal(effect->profile, "fx_4_0");
    check_fx4_parameters();
    check_fx4_states();
    assert_string_equal(effect->buffers[1]->type_name, "tbuffer");
    assert_true(named("Count", "int")->is_shared && named("Sky", "Texture2D")->is_shared);
}

static void fx5_has_groups_and_interfaces(void **state)
{
    (void)state;
    parse(sample_fx4(0x2001));
    assert_string_equal(effect->profile, "fx_5_0");
    check_fx4_parameters();
    check_fx4_states();
    assert_string_equal(effect->techniques[0]->group, "Scene");
    assert_items(uint32_t, effect->techniques[0]->group_annotations[0]->defaults, 3);
    const dxspv_effect_object *instances[] = {named("Chosen", "Lamp")->objects[0],
                                              pass(0)->shaders[DXSPV_STAGE_VERTEX]->instances[0]};
    for (size_t i = 0; i < COUNT_OF(instances); i++)
        assert_true(!strcmp(instances[i]->text, "Lights") && instances[i]->element == 1);
}

/* The opcodes are those that Microsoft's compiler gives each of these operators. */
static void fx4_expressions_have_types(void **state)
{
    (void)state;
    const uint32_t minus_7 = (uint32_t)-7, all = UINT32_MAX;
    const uint32_t half_way = float_to_bits(2.5F), below = float_to_bits(-2.5F);
    const struct {
        const char *code;
        uint32_t x[3], result;
    } cases[] = {
        {"112.1 c0 i0", {float_to_bits(9)}, float_to_bits(3)},
        {"120.1 c0 i0", {7}, minus_7},
        {"121.1 c0 i0", {6}, minus_7},
        {"130.1 c0 i0", {minus_7}, float_to_bits(-7)},
        {"131.1 c0 i0", {1U << 31}, float_to_bits(0x1p31F)},
        {"132.1 c0 i0", {below}, (uint32_t)-2},
        {"133.1 c0 i0", {half_way}, 2},
        {"137.1 c0 i0", {half_way}, all},
        {"137.1 c0 i0", {1U << 31}, 0},
        {"138.1 c0 i0", {half_way}, float_to_bits(2)},
        {"139.1 c0 i0", {below}, float_to_bits(-3)},
        {"13a.1 c0 i0", {half_way}, float_to_bits(3)},
        {"210.1 c0 i0 i1", {minus_7, 1}, all},
        {"211.1 c0 i0 i1", {minus_7, 1}, 0},
        {"212.1 c0 i0 i1", {4, 4}, all},
        {"213.1 c0 i0 i1", {4, 4}, 0},
        {"214.1 c0 i0 i1", {minus_7, 1}, all},
        {"215.1 c0 i0 i1", {minus_7, 1}, 0},
        {"216.1 c0 i0 i1", {INT32_MAX, 1}, 1U << 31},
        {"219.1 c0 i0 i1", {minus_7, minus_7}, 49},
        {"21a.1 c0 i0 i1", {7, 2}, 3},
        {"21a.1 c0 i0 i1", {7, 0}, all},
        {"21b.1 c0 i0 i1", {7, 4}, 3},
        {"21b.1 c0 i0 i1", {7, 0}, all},
        {"21d.1 c0 i0 i1", {minus_7, 1}, minus_7},
        {"21e.1 c0 i0 i1", {minus_7, 1}, 1},
        {"21f.1 c0 i0 i1", {minus_7, 1}, 1},
        {"220.1 c0 i0 i1", {minus_7, 1}, minus_7},
        {"230.1 c0 i0 i1", {6, 3}, 2},
        {"231.1 c0 i0 i1", {6, 3}, 7},
        {"233.1 c0 i0 i1", {6, 3}, 5},
        {"234.1 c0 i0 i1", {3, 33}, 6},
        {"235.1 c0 i0 i1", {minus_7, 1}, (uint32_t)-4},
        {"236.1 c0 i0 i1", {minus_7, 28}, 15},
        {"301.1 c0 i0 i1 i2", {1U << 31, 0x7fa00001, 5}, 0x7fa00001},
        {"301.1 c0 i0 i1 i2", {0, 4, 5}, 5},
        {"500.2 t0 i0 i0\n208.1 c0 t0 i0", {half_way, below}, float_to_bits(5)},
        {"100.1 c0 l0[i0]", {1}, 0},
        {"100.1 c0 l0[i0]", {2}, 1},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        parse(sample_fx4_expression(SAMPLE_MASK_STATE, cases[i].code));
        memcpy(values, cases[i].x, sizeof(cases[i].x));
        uint32_t result = *evaluated(pass(0)->states[0], "SampleMask", 1);
        if (result != cases[i].result)
            fail_msg("%s gives 0x%x, not 0x%x", cases[i].code, result, cases[i].result);
    }
}

static void every_cut_is_refused(void **state)
{
    (void)state;
    const words files[] = {sample_fx2(), sample_fx4(0x1001), sample_fx4(0x2001)};
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        for (size_t size = 0; size < size_of(files[i]); size++)
            assert_int_equal(try_parse(files[i].items, size), DXSPV_ERROR_INVALID_SHADER);
    }
}

static void limits_and_damage_are_named(void **state)
{
    (void)state;
    parse(sample_fx2_nest(31, 1));
    assert_refused(sample_fx2_nest(32, 1), DXSPV_ERROR_LIMIT, "32 levels");
    assert_refused(sample_fx2_nest(20, 1000), DXSPV_ERROR_LIMIT, "8 MiB and 16 times its size");
    assert_refused(sample_fx2_nest(1, UINT32_MAX), DXSPV_ERROR_LIMIT, "8 MiB");
    assert_true(meter.peak < 1 << 20);
    assert_refused(sample_fx4_tree(30), DXSPV_ERROR_LIMIT, "8 MiB");
    assert_true(meter.peak < 32 << 20);
    assert_refused(sample_fx4_expression(SAMPLE_MASK_STATE, "100.1 t4096 i0"), DXSPV_ERROR_LIMIT,
                   "1024 temporaries");
    static const char *const wrong[][2] = {
        {"100.2 c0 i3", "reads past"},
        {"100.1 i0 i1", "writes to"},
        {"100.5 c0 t0", "5 lanes"},
        {"100.1 c0 ?0", "unknown register file"},
    };
    for (size_t i = 0; i < COUNT_OF(wrong); i++)
        assert_refused(sample_fx4_expression(SAMPLE_MASK_STATE, wrong[i][0]),
                       DXSPV_ERROR_INVALID_SHADER, wrong[i][1]);
    assert_refused(sample_fx4_expression(59, "100.1 c0 i0"), DXSPV_ERROR_INVALID_SHADER,
                   "unknown state 59");
    assert_refused(make_shader("vs_1_1\n mov oPos, c0", NULL, NULL), DXSPV_ERROR_INVALID_SHADER,
                   "not a compiled effect");
    assert_int_equal(dxspv_effect_parse(NULL, "", 0, NULL), DXSPV_ERROR_INVALID_ARGUMENT);
}

/* The exact arena is linked in, so this is every piece. */
static void each_allocation_may_fail(void **state)
{
    (void)state;
    const words files[] = {sample_fx2(), sample_fx4(0x1001), sample_fx4(0x2001)};
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        assert_int_equal(try_parse(files[i].items, size_of(files[i])), DXSPV_OK);
        assert_true(meter.requests > 50);
        for (unsigned request = 2; request <= meter.requests; request++) {
            struct meter failing = {.failing_request = request};
            dxspv_context_params params = meter_params(&failing);
            dxspv_context *context;
            dxspv_effect *none;
            assert_int_equal(dxspv_context_create(&params, &context), DXSPV_OK);
            assert_int_equal(dxspv_effect_parse(context, files[i].items, size_of(files[i]), &none),
                             DXSPV_ERROR_OUT_OF_MEMORY);
            dxspv_context_destroy(context);
            assert_true(!none && failing.errors == 1 && failing.used == 0);
        }
    }
}

static void so_may_each_that_inlines_a_preshader(void **state)
{
    (void)state;
    parse(sample_fx2());
    const dxspv_effect_shader *shader = pass(0)->shaders[DXSPV_STAGE_PIXEL];
    struct blob code = {shader->code, shader->size};
    dxspv_options options = {.flags = DXSPV_OPTION_INLINE_PRESHADER};
    struct meter whole = {0};
    assert_int_equal(meter_translate(&whole, code, &options), DXSPV_OK);
    assert_true(whole.requests > 20);
    for (unsigned request = 2; request <= whole.requests; request++) {
        struct meter failing = {.failing_request = request};
        assert_int_equal(meter_translate(&failing, code, &options), DXSPV_ERROR_OUT_OF_MEMORY);
        assert_int_equal(failing.errors, 1);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(fx2_has_parameters_with_defaults),
        cmocka_unit_test(fx2_passes_choose_their_shaders),
        cmocka_unit_test(fx2_states_come_as_direct3d_takes_them),
        cmocka_unit_test(fx2_parameters_fill_registers),
        cmocka_unit_test(a_sampler_cannot_name_itself),
        cmocka_unit_test(no_values_stand_for_the_defaults),
        cmocka_unit_test(the_reflection_has_defaults_and_the_preshaders_names),
        cmocka_unit_test(xnas_header_is_passed_over),
        cmocka_unit_test(fx4_has_buffers_blocks_and_a_pool),
        cmocka_unit_test(fx5_has_groups_and_interfaces),
        cmocka_unit_test(fx4_expressions_have_types),
        cmocka_unit_test(every_cut_is_refused),
        cmocka_unit_test(limits_and_damage_are_named),
        cmocka_unit_test(each_allocation_may_fail),
        cmocka_unit_test(so_may_each_that_inlines_a_preshader),
    };
    int failures = cmocka_run_group_tests(tests, NULL, NULL);
    dxspv_effect_destroy(effect);
    making_release();
    return failures;
}
