/* The directives that set the translation's options, and Direct3D 9's state and uniforms. */
#include "play.h"

#include "api/feature_table.h"
#include "api/option_table.h"

/* The name is the constant's own, without its prefix. */
#define NAMED(prefix, name)            \
    {                                  \
#name, DXSPV_##prefix##_##name \
    }

const struct named comparisons[] = {
    NAMED(ALPHA_TEST, OFF),        NAMED(ALPHA_TEST, NEVER),
    NAMED(ALPHA_TEST, LESS),       NAMED(ALPHA_TEST, EQUAL),
    NAMED(ALPHA_TEST, LESS_EQUAL), NAMED(ALPHA_TEST, GREATER),
    NAMED(ALPHA_TEST, NOT_EQUAL),  NAMED(ALPHA_TEST, GREATER_EQUAL),
    NAMED(ALPHA_TEST, ALWAYS),     {NULL},
};

void do_float(struct play *play, const struct directive *directive)
{
    static const struct named profiles[] = {
        NAMED(FLOAT, DEFAULT),
        NAMED(FLOAT, D3D9),
        NAMED(FLOAT, D3D8),
        NAMED(FLOAT, HARDWARE),
        NAMED(FLOAT, FAST),
        NAMED(FLOAT, NONE),
        {NULL},
    };
    const char *word = play_choose_word(play, split_words(&play->task, directive->rest.text));
    struct arguments profile = arguments_of(play, word);
    play->job.options.float_profile = (dxspv_float_profile)take_named(&profile, profiles);
}

void do_option(struct play *play, const struct directive *directive)
{
#define X(name, ...) NAMED(OPTION, name),
    static const struct named flags[] = {OPTION_TABLE(X){NULL}};
#undef X
    struct arguments arguments = arguments_of(play, directive->rest.text);
    dxspv_options *options = &play->job.options;
    if (take_keyword(&arguments, "d3d9_float_count")) {
        options->d3d9_float_count = take_number(&arguments);
    } else if (take_keyword(&arguments, "linked")) {
        play->is_always_linked = true;
    } else if (take_keyword(&arguments, "missing_inputs")) {
        options->missing_inputs = take_number(&arguments);
    } else if (take_keyword(&arguments, "rasterized_stream")) {
        options->rasterized_stream = take_number(&arguments);
    } else if (take_keyword(&arguments, "sample_count")) {
        options->sample_count = take_number(&arguments);
    } else if (take_keyword(&arguments, "output_swizzle")) {
        uint32_t target = take_number(&arguments) % COUNT_OF(options->output_swizzles);
        uint32_t lanes[4] = {0};
        take_numbers(&arguments, ",", lanes, 4);
        options->output_swizzles[target] = DXSPV_SWIZZLE(lanes[0], lanes[1], lanes[2], lanes[3]);
    } else {
        options->flags |= take_named(&arguments, flags);
    }
    end_arguments(&arguments);
}

static dxspv_features take_features(struct play *play, const struct directive *directive)
{
#define X(name, bit, ...) {#name, bit},
    static const struct named bits[] = {OPTIONAL_FEATURES(X){NULL}};
#undef X
    struct arguments arguments = arguments_of(play, directive->rest.text);
    dxspv_features taken = 0;
    do
        taken |= 1ULL << take_named(&arguments, bits);
    while (has_arguments(&arguments));
    return taken;
}

void do_promised(struct play *play, const struct directive *directive)
{
    play->job.options.promised_features |= take_features(play, directive);
}

void do_relies_on(struct play *play, const struct directive *directive)
{
    const struct harness_device *device = play->player->device;
    dxspv_features features = take_features(play, directive);
    play->job.options.promised_features |= device ? features & harness_device_features(device) : 0;
    if (features & DXSPV_FEATURE_FLOAT_CONTROLS2)
        play->variant.target = max_u32(play->variant.target, DXSPV_TARGET_VULKAN_1_1);
}

void do_unpromised(struct play *play, const struct directive *directive)
{
    play->unpromised |= take_features(play, directive);
}

static void set_sampler_state(struct arguments *arguments, dxspv_d3d9_state *state)
{
    static const struct named flags[] = {
        NAMED(SAMPLER, 2D),
        NAMED(SAMPLER, CUBE),
        NAMED(SAMPLER, VOLUME),
        NAMED(SAMPLER, UNBOUND),
        NAMED(SAMPLER, STRICT_TYPE),
        NAMED(SAMPLER, PROJECTED),
        NAMED(SAMPLER, COMPARE),
        NAMED(SAMPLER, COMPARE_CLAMP),
        NAMED(SAMPLER, COMPARE_24_BIT),
        NAMED(SAMPLER, COMPARE_PROJECTED),
        NAMED(SAMPLER, FETCH4),
        {NULL},
    };
    const char *name = take_word(arguments);
    struct reference sampler = parse_reference(arguments->play, name);
    uint32_t index = sampler.name.index;
    if (!in_file(&sampler.name, "s") || index >= COUNT_OF(state->pixel_samplers))
        play_fail(arguments->play, "there is no state '%s'", name);
    uint32_t value = 0;
    while (has_arguments(arguments))
        value |= take_named(arguments, flags);
    if (sampler.stages != 1U << DXSPV_STAGE_VERTEX)
        state->pixel_samplers[index] = value;
    if (sampler.stages != 1U << DXSPV_STAGE_PIXEL && index < COUNT_OF(state->vertex_samplers))
        state->vertex_samplers[index] = value;
}

void do_state(struct play *play, const struct directive *directive)
{
    static const struct named precisions[] = {
        NAMED(ALPHA, 8_BIT),
        NAMED(ALPHA, 10_BIT),
        NAMED(ALPHA, 15_BIT),
        NAMED(ALPHA, UNROUNDED),
        {NULL},
    };
    static const struct named fogs[] = {
        NAMED(FOG, OFF),    NAMED(FOG, EXP),    NAMED(FOG, EXP2),
        NAMED(FOG, LINEAR), NAMED(FOG, VERTEX), {NULL},
    };
    dxspv_d3d9_state *state = &play->job.options.d3d9_state;
    const struct {
        const char *name;
        uint32_t *value;
        const struct named *names; /* NULL for a number */
    } fields[] = {
        {"alpha_test", &state->alpha_test, comparisons},
        {"alpha_precision", &state->alpha_precision, precisions},
        {"fog", &state->fog, fogs},
        {"fog_uses_w", &state->fog_uses_w},
        {"clip_planes", &state->clip_planes},
        {"points", &state->points},
        {"point_sprites", &state->point_sprites},
        {"flat_shading", &state->flat_shading},
    };
    struct arguments arguments = arguments_of(play, directive->rest.text);
    play->has_state = true;
    for (size_t i = 0; i < COUNT_OF(fields); i++) {
        if (take_keyword(&arguments, fields[i].name)) {
            const struct named *names = fields[i].names;
            *fields[i].value = names ? take_named(&arguments, names) : take_number(&arguments);
            end_arguments(&arguments);
            return;
        }
    }
    set_sampler_state(&arguments, state);
}

void do_uniform(struct play *play, const struct directive *directive)
{
    dxspv_d3d9_vertex_uniforms *vertex = &play->job.vertex_uniforms;
    dxspv_d3d9_pixel_uniforms *pixel = &play->job.pixel_uniforms;
#define FIELD(name, place)               \
    {                                    \
        name, &(place), sizeof(place), 1 \
    }
#define ARRAY(name, place)                               \
    {                                                    \
        name, place, sizeof((place)[0]), COUNT_OF(place) \
    }
    const struct {
        const char *name;
        void *place;
        size_t size, count;
    } fields[] = {
        FIELD("point_size", vertex->point_size),
        FIELD("point_size_min", vertex->point_size_min),
        FIELD("point_size_max", vertex->point_size_max),
        FIELD("position_offset", vertex->position_offset),
        ARRAY("clip_plane", vertex->clip_planes),
        FIELD("fog_color", pixel->fog_color),
        FIELD("alpha_reference", pixel->alpha_reference),
        FIELD("fog_start", pixel->fog_start),
        FIELD("fog_end", pixel->fog_end),
        FIELD("fog_density", pixel->fog_density),
        ARRAY("bump", pixel->bump),
    };
    const char *name;
    const char *values;
    split_once(&play->task, directive->rest.text, " ", &name, &values);
    struct lanes lanes = parse_lanes(play, split_values(play, values), false);
    size_t size = lanes.list.count * sizeof(uint32_t);

    size_t letters = strcspn(name, "0123456789");
    size_t index = name[letters] ? (size_t)(name[letters] - '0') : 0;
    for (size_t i = 0; i < COUNT_OF(fields); i++) {
        if (!same_text(fields[i].name, trimmed(&play->task, name, letters)))
            continue;
        if (strlen(name) > letters + 1 || index >= fields[i].count)
            break;
        if (size == 0 || size > fields[i].size)
            play_fail(play, "'%s' cannot take %u values", name, lanes.list.count);
        char *place = (char *)fields[i].place + index * fields[i].size;
        memcpy(memset(place, 0, fields[i].size), lanes.list.items, size);
        return;
    }
    play_fail(play, "there is no uniform '%s'", name);
}
