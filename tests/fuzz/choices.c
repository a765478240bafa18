#include "choices.h"

#include "api/feature_table.h"
#include "api/option_table.h"
#include "fuzz.h"
#include "support/validate.h"
#include "translate/values.h"

#define PICK(next, list) ((list)[take(next, COUNT_OF(list))])

static const char *const semantics[] = {
    "TEXCOORD", "POSITION",  "color",     "SV_Position",     "NORMAL",          "PSIZE",
    "FOG",      "SV_Target", "SV_Depth",  "SV_ClipDistance", "SV_CullDistance", "BLENDWEIGHT",
    "VPOS",     "VFACE",     "ATTRIBUTE", "SV_PrimitiveID",  "SV_TessFactor",   ""};

static uint32_t take(const uint8_t **next, uint32_t bound)
{
    return *(*next)++ % bound;
}

static uint32_t take_bytes(const uint8_t **next, uint32_t count)
{
    uint32_t value = 0;
    for (uint32_t i = 0; i < count; i++)
        value |= take(next, 256) << i * 8;
    return value;
}

/* Mostly small, and sometimes at the edge of a range. */
static uint32_t take_number(const uint8_t **next)
{
    static const uint32_t edges[] = {
        32,   255,   256,        1024,       1025,           4096,
        8192, 65532, 0x7fffffff, 0x80000000, UINT32_MAX - 1, UINT32_MAX};
    uint32_t byte = take(next, 256);
    return byte < 192 ? byte % 4 : byte < 224 ? byte % 32 : edges[byte % COUNT_OF(edges)];
}

/* Most rules that are drawn blindly get the shader refused, so most inputs have none. */
static uint32_t take_rule_count(const uint8_t **next)
{
    uint32_t count = take(next, 4 * CHOSEN_RULES);
    return count <= CHOSEN_RULES ? count : 0;
}

static void choose_binding(const uint8_t **next, dxspv_binding_rule *rule)
{
    static const uint32_t push_sizes[] = {128, 0, 4, 12, 16, 20, 256, 65536};
    rule->kind = take(next, DXSPV_BINDING_CLASS_INSTANCES + 1);
    rule->space = take(next, 8) == 1;
    rule->first_register = take_number(next);
    rule->register_count = take_number(next);
    rule->set = take_number(next);
    rule->binding = take_number(next);
    rule->push_size = PICK(next, push_sizes);
    if (rule->set == 3 || rule->set == DXSPV_SET_PUSH_CONSTANTS) {
        rule->set = DXSPV_SET_PUSH_CONSTANTS;
        rule->binding *= 4;
    }
}

static void choose_location(const uint8_t **next, dxspv_location_rule *rule)
{
    rule->semantic = PICK(next, semantics);
    rule->semantic_index = take_number(next);
    rule->location = take(next, 32);
}

static void choose_capture(const uint8_t **next, dxspv_capture *capture)
{
    capture->semantic = PICK(next, semantics);
    capture->semantic_index = take_number(next);
    uint32_t bits = take(next, 256);
    capture->stream = bits & 3;
    capture->first_lane = bits >> 2 & 3;
    capture->lane_count = 4 - (bits >> 4 & 3);
    capture->buffer = bits >> 6;
    capture->offset = take(next, 13) * 4;
}

static void choose_rules(const uint8_t **next, struct chosen_options *chosen)
{
    dxspv_options *options = &chosen->options;
    options->binding_rules = chosen->bindings;
    options->input_rules = chosen->inputs;
    options->output_rules = chosen->outputs;
    options->captures = chosen->captures;
    options->binding_rule_count = take_rule_count(next);
    options->input_rule_count = take_rule_count(next);
    options->output_rule_count = take_rule_count(next);
    options->capture_count = take_rule_count(next);
    for (uint32_t i = 0; i < CHOSEN_RULES; i++) {
        choose_binding(next, &chosen->bindings[i]);
        choose_location(next, &chosen->inputs[i]);
        choose_location(next, &chosen->outputs[i]);
        choose_capture(next, &chosen->captures[i]);
    }
    for (size_t i = 0; i < COUNT_OF(options->capture_strides); i++)
        options->capture_strides[i] = 64 + take(next, 256) * 4;
}

static uint32_t take_sampler(const uint8_t **next)
{
    uint32_t type = take(next, DXSPV_SAMPLER_UNBOUND + 1);
    return type | take(next, 128) * DXSPV_SAMPLER_STRICT_TYPE;
}

static void choose_state(const uint8_t **next, dxspv_d3d9_state *state)
{
    for (size_t i = 0; i < COUNT_OF(state->pixel_samplers); i++)
        state->pixel_samplers[i] = take_sampler(next);
    for (size_t i = 0; i < COUNT_OF(state->vertex_samplers); i++)
        state->vertex_samplers[i] = take_sampler(next);
    state->alpha_test = take(next, DXSPV_ALPHA_TEST_ALWAYS + 1);
    state->alpha_precision = take(next, DXSPV_ALPHA_UNROUNDED + 1);
    state->fog = take(next, DXSPV_FOG_VERTEX + 1);
    state->fog_uses_w = take(next, 3);
    state->clip_planes = take(next, 64);
    state->points = take(next, 3);
    state->point_sprites = take(next, 3);
    state->flat_shading = take(next, 3);
}

static dxspv_source take_source(const uint8_t **next)
{
    dxspv_source source = {.kind = take(next, DXSPV_SOURCE_PUSH_CONSTANTS + 1)};
    source.bits[0] = source.bits[3] = take(next, 2) ? take(next, 9) : take_number(next);
    source.id = source.binding = take_number(next);
    source.offset = take(next, 64) * 4;
    source.first_bit = source.bit_count = take(next, 2) * 16;
    return source;
}

static void choose_array(const uint8_t **next, dxspv_array_rule *rule)
{
    rule->kind = take(next, DXSPV_BINDING_CLASS_INSTANCES + 1);
    rule->register_count = DXSPV_NONE;
    rule->array_size = take_number(next);
    rule->first_element = take_number(next);
    rule->offset = take_source(next);
}

static void choose_what_release_1_1_added(const uint8_t **next, struct chosen_options *chosen)
{
    dxspv_options *options = &chosen->options;
    options->size = sizeof(*options);
    options->array_rules = chosen->arrays;
    options->pair_rules = chosen->pairs;
    options->value_rules = chosen->values;
    options->array_rule_count = take_rule_count(next);
    options->pair_rule_count = take_rule_count(next);
    options->value_rule_count = take(next, 2) * COUNT_OF(chosen->values);
    options->pass_through = take(next, 8) == 1 ? take(next, 8) : 0;
    options->entry_point = take(next, 2) ? PICK(next, semantics) : NULL;
    for (size_t i = 0; i < COUNT_OF(options->denormal_modes); i++)
        options->denormal_modes[i] = take(next, DXSPV_DENORMALS_FLUSH + 1);
    for (uint32_t i = 0; i < CHOSEN_RULES; i++) {
        choose_array(next, &chosen->arrays[i]);
        chosen->pairs[i].texture_register = take_number(next);
        chosen->pairs[i].sampler_register = take_number(next);
    }
    for (size_t i = 0; i < COUNT_OF(chosen->values); i++) {
        dxspv_value_rule *rule = &chosen->values[i];
        rule->value = take(next, DXSPV_VALUE_BOOLEAN + 1);
        rule->index = take(next, min_u32(value_count(rule->value), 8));
        rule->source = take_source(next);
    }
}

void choose_options(const uint8_t bytes[CHOICES_SIZE], struct chosen_options *chosen)
{
    static const uint32_t streams[] = {0, 1, 2, 3, DXSPV_NONE};
    static const uint32_t float_counts[] = {0, 1, 8, 96, 224, 256, 1024, 1025, 8192};
    const uint8_t *cursor = bytes, **next = &cursor;
    *chosen = (struct chosen_options){0};
    dxspv_options *options = &chosen->options;
    options->target = take(next, DXSPV_TARGET_OPENGL_4_5 + 1);
    options->float_profile = take(next, DXSPV_FLOAT_NONE + 1);
    options->flags = take_bytes(next, 4) & ALL_OPTIONS;
    for (uint32_t shift = 0; shift < 64; shift += 32)
        options->promised_features |= (dxspv_features)take_bytes(next, 4) << shift & ALL_FEATURES;
    options->promised_features &= validator_features();
    options->missing_inputs = take_bytes(next, 4);
    options->wanted_outputs = take_bytes(next, 4);
    for (size_t i = 0; i < COUNT_OF(options->output_swizzles); i++) {
        uint32_t lanes = take(next, 256);
        options->output_swizzles[i] = lanes ? DXSPV_SWIZZLE(0, 0, 0, 0) | lanes : 0;
    }
    options->rasterized_stream = PICK(next, streams);
    options->sample_count = take_number(next);
    options->sample_count_id = take(next, 64);
    options->tessellator_partitioning = take(next, 5);
    options->tessellator_output = take(next, 5);
    options->d3d9_float_count = PICK(next, float_counts);
    options->d3d9_specialize = take_bytes(next, 2) & DXSPV_SPECIALIZE_ALL;
    choose_state(next, &options->d3d9_state);
    choose_rules(next, chosen);
    require(cursor - bytes < CHOICES_SIZE, "the options take %td bytes", cursor - bytes);

    /* From the same bytes again, so that kept findings keep their size. */
    cursor = bytes + 2;
    choose_what_release_1_1_added(next, chosen);
    require(cursor - bytes < CHOICES_SIZE, "the later options take %td bytes", cursor - bytes);
}
