#include "api/options.h"

#include "api/option_table.h"
#include "translate/values.h"

#define KNOWN_SAMPLER_BITS ((DXSPV_SAMPLER_FETCH4 << 1) - 1)
#define MAX_FLOATS 8192
#define MAX_PUSH_BYTES 65536
#define MAX_STREAMS 4
#define MAX_NAME_LENGTH 1024

static void require(struct task *task, bool holds, const char *field)
{
    if (!holds)
        task_fail(task, DXSPV_ERROR_INVALID_ARGUMENT, "the options have a wrong %s", field);
}

static bool are_sampler_states(const uint32_t *states, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (states[i] > KNOWN_SAMPLER_BITS ||
            (states[i] & DXSPV_SAMPLER_TYPE_MASK) > DXSPV_SAMPLER_UNBOUND)
            return false;
    }
    return true;
}

static void check_state(struct task *task, const dxspv_d3d9_state *state)
{
    require(task,
            are_sampler_states(state->pixel_samplers, COUNT_OF(state->pixel_samplers)) &&
                are_sampler_states(state->vertex_samplers, COUNT_OF(state->vertex_samplers)),
            "sampler state");
    require(task, state->alpha_test <= DXSPV_ALPHA_TEST_ALWAYS, "alpha_test");
    require(task, state->alpha_precision <= DXSPV_ALPHA_UNROUNDED, "alpha_precision");
    require(task, state->fog <= DXSPV_FOG_VERTEX, "fog");
    require(task, state->clip_planes < 1 << 6, "clip_planes");
    for (size_t i = 0; i < COUNT_OF(state->reserved); i++)
        require(task, !state->reserved[i], "reserved word");
}

static void check_binding_rules(struct task *task, const dxspv_options *options)
{
    require(task, options->binding_rules || !options->binding_rule_count, "binding_rules");
    for (uint32_t i = 0; i < options->binding_rule_count; i++) {
        const dxspv_binding_rule *rule = &options->binding_rules[i];
        require(task, (uint32_t)rule->kind <= DXSPV_BINDING_CLASS_INSTANCES, "binding kind");
        require(task,
                rule->set != DXSPV_SET_PUSH_CONSTANTS ||
                    (!((rule->binding | rule->push_size) % 4) && rule->binding < MAX_PUSH_BYTES &&
                     rule->push_size <= MAX_PUSH_BYTES),
                "range of push constants");
    }
}

static void check_source(struct task *task, const dxspv_source *source)
{
    require(task,
            (uint32_t)source->kind <= DXSPV_SOURCE_PUSH_CONSTANTS && !(source->offset % 4) &&
                source->offset < MAX_PUSH_BYTES && source->first_bit < 32 &&
                source->bit_count <= 32 - source->first_bit &&
                source->set != DXSPV_SET_PUSH_CONSTANTS,
            "source of a value");
}

static void check_descriptor_rules(struct task *task, const dxspv_options *options)
{
    for (uint32_t i = 0; i < options->array_rule_count; i++) {
        const dxspv_array_rule *rules = options->array_rules;
        require(task,
                rules && (uint32_t)rules[i].kind <= DXSPV_BINDING_CLASS_INSTANCES &&
                    rules[i].set != DXSPV_SET_PUSH_CONSTANTS,
                "array rule");
        check_source(task, &rules[i].offset);
    }
    for (uint32_t i = 0; i < options->pair_rule_count; i++)
        require(task, options->pair_rules && options->pair_rules[i].set != DXSPV_SET_PUSH_CONSTANTS,
                "pair rule");
}

static void check_value_rules(struct task *task, const dxspv_value_rule *rules, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++) {
        require(task, rules && rules[i].index < value_count(rules[i].value), "value rule");
        check_source(task, &rules[i].source);
        uint32_t word = source_varies(rules[i].source) ? 0 : given_integer(rules[i].source);
        require(task,
                rules[i].value == DXSPV_VALUE_SAMPLER_STATE ? are_sampler_states(&word, 1)
                                                            : value_admits(rules[i].value, word),
                "immediate in a value rule");
    }
}

static bool is_name(const char *name)
{
    size_t length = 0;
    while (length < MAX_NAME_LENGTH && name[length] >= ' ' && name[length] <= '~')
        length++;
    return length && !name[length];
}

static void check_location_rules(struct task *task, const dxspv_location_rule *rules,
                                 uint32_t count)
{
    for (uint32_t i = 0; i < count; i++)
        require(task, rules && rules[i].semantic && rules[i].location < 32, "location rule");
}

static void check_captures(struct task *task, const dxspv_options *options)
{
    require(task, options->captures || !options->capture_count, "captures");
    for (uint32_t i = 0; i < options->capture_count; i++) {
        const dxspv_capture *capture = &options->captures[i];
        require(task,
                capture->semantic && capture->stream < MAX_STREAMS && capture->first_lane < 4 &&
                    capture->lane_count - 1 < 4 &&
                    capture->buffer < COUNT_OF(options->capture_strides),
                "capture");
        uint32_t stride = options->capture_strides[capture->buffer];
        require(task,
                !((capture->offset | stride) % 4) && capture->offset < stride &&
                    capture->lane_count * 4 <= stride - capture->offset,
                "capture offset or stride");
    }
}

static void check_map(struct task *task, const dxspv_varying_map *map)
{
    if (!map)
        return;
    require(task, (uint32_t)map->reader < DXSPV_STAGE_COMPUTE && map->count <= MAX_MAPPED,
            "map of varyings");
    for (uint32_t i = 0; i < map->count; i++) {
        const dxspv_varying *varying = &map->locations[i];
        bool is_sound = varying->width <= 4 && varying->type <= DXSPV_SCALAR_UINT &&
                        varying->interpolation < INTERPOLATION_MODES && varying->per_patch <= 1;
        for (uint32_t lane = 0; is_sound && lane < varying->width; lane++)
            is_sound = varying->lanes[lane] < 4;
        require(task, is_sound || !varying->width, "varying in a map");
    }
}

static void check_options(struct task *task, const dxspv_options *options)
{
    require(task, !(options->flags & ~ALL_OPTIONS), "flag");
    require(task, (uint32_t)options->target <= DXSPV_TARGET_OPENGL_4_5, "target");
    require(task, (uint32_t)options->float_profile <= DXSPV_FLOAT_NONE, "float_profile");
    require(task, options->d3d9_float_count <= MAX_FLOATS, "d3d9_float_count");
    require(task, options->d3d9_specialize <= DXSPV_SPECIALIZE_ALL, "d3d9_specialize");
    require(task,
            options->rasterized_stream < MAX_STREAMS || options->rasterized_stream == DXSPV_NONE,
            "rasterized_stream");
    require(task, options->sample_count_id < 64, "sample_count_id");
    require(task, options->tessellator_partitioning <= 4 && options->tessellator_output <= 4,
            "tessellator mode");
    require(task, !options->reserved && !options->unused, "reserved word");
    require(task, !options->entry_point || is_name(options->entry_point), "entry_point");
    for (size_t i = 0; i < COUNT_OF(options->denormal_modes); i++)
        require(task, (uint32_t)options->denormal_modes[i] <= DXSPV_DENORMALS_FLUSH,
                "denormal mode");
    for (size_t i = 0; i < COUNT_OF(options->output_swizzles); i++)
        require(task, options->output_swizzles[i] >> 8 == !!options->output_swizzles[i],
                "output swizzle");
    check_binding_rules(task, options);
    check_location_rules(task, options->input_rules, options->input_rule_count);
    check_location_rules(task, options->output_rules, options->output_rule_count);
    check_descriptor_rules(task, options);
    check_value_rules(task, options->value_rules, options->value_rule_count);
    check_captures(task, options);
    check_state(task, &options->d3d9_state);
    check_map(task, options->input_map);
    check_map(task, options->output_map);
}

static void drop_what_the_map_overrides(dxspv_options *options)
{
    const uint32_t for_the_last_stage =
        DXSPV_OPTION_FLIP_Y | DXSPV_OPTION_SYMMETRIC_DEPTH | DXSPV_OPTION_UNIT_POINT_SIZE;
    if (options->output_map)
        options->wanted_outputs = 0;
    if (!feeds_rasterizer(options->output_map)) {
        options->flags &= ~for_the_last_stage;
        options->capture_count = 0;
    }
}

/* A promise that stays lets the translation rely on the mode. */
static void drop_overridden_promises(dxspv_options *options)
{
    dxspv_denormal_mode singles = options->denormal_modes[1], doubles = options->denormal_modes[2];
    if (singles && singles != DXSPV_DENORMALS_FLUSH)
        options->promised_features &= ~DXSPV_FEATURE_DENORM_FLUSH;
    if (doubles && doubles != DXSPV_DENORMALS_PRESERVE)
        options->promised_features &= ~DXSPV_FEATURE_DOUBLE_DENORMALS;
}

void accept_options(struct task *task, const dxspv_options *given, dxspv_options *options)
{
    require(task, ACCEPT_SIZED(dxspv_options, options, given),
            "size, or fields from a later release");
    if (given)
        check_options(task, options);
    if (options->target == DXSPV_TARGET_DEFAULT)
        options->target = DXSPV_TARGET_VULKAN_1_1;
    drop_what_the_map_overrides(options);
    drop_overridden_promises(options);
}
