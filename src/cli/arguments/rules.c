#include "cli/arguments/rules.h"

#include "cli/output/message.h"

#include <stdlib.h>

#define LETTERS "abcdefghijklmnopqrstuvwxyz"
#define LANES "xyzw"
#define MAX_LOCATION 31
#define MAX_REGISTER (UINT32_MAX - 2)
/* t0, for one, names a texture and a buffer. */
#define KINDS_PER_FILE 2

void reserve_rules(struct settings *settings, int argc, char **argv)
{
    size_t count = (size_t)argc, characters = 1;
    for (int i = 0; i < argc; i++)
        characters += strlen(argv[i]) + 1;
    dxspv_options *options = &settings->options;
    settings->inputs = allocate(count, sizeof(*settings->inputs));
    settings->macros = allocate(count, sizeof(*settings->macros));
    settings->include_folders = allocate(count, sizeof(*settings->include_folders));
    settings->values = allocate(count, sizeof(*settings->values));
    settings->names = allocate(characters, 1);
    options->binding_rules = settings->binding_rules =
        allocate(count * KINDS_PER_FILE, sizeof(dxspv_binding_rule));
    options->input_rules = settings->input_rules = allocate(count, sizeof(dxspv_location_rule));
    options->output_rules = settings->output_rules = allocate(count, sizeof(dxspv_location_rule));
    options->captures = settings->captures = allocate(count, sizeof(dxspv_capture));
}

void release_rules(struct settings *settings)
{
    free((void *)settings->inputs);
    free(settings->macros);
    free((void *)settings->include_folders);
    free(settings->values);
    free(settings->names);
    free(settings->binding_rules);
    free(settings->input_rules);
    free(settings->output_rules);
    free(settings->captures);
}

static const char *keep_name(struct settings *settings, const char *text, size_t length)
{
    char *name = memcpy(settings->names + settings->names_size, text, length);
    settings->names_size += length + 1;
    return name;
}

/* Each take_ function moves *text past what it accepts. */

static bool take(const char **text, const char *expected)
{
    size_t length = strlen(expected);
    if (strncmp(*text, expected, length) != 0)
        return false;
    *text += length;
    return true;
}

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static bool take_number(const char **text, uint32_t most, uint32_t *number)
{
    if (!is_digit(**text))
        return false;
    char *end;
    unsigned long long value = strtoull(*text, &end, 10);
    *text = end;
    *number = (uint32_t)value;
    return value <= most;
}

static const struct name *take_name(const char **text, const struct name *names)
{
    size_t length = strcspn(*text, ",");
    const struct name *name = name_find(names, *text, length);
    if (name)
        *text += length;
    return name;
}

/* TEXCOORD1, or POSITION with index 0. */
static bool take_semantic(struct settings *settings, const char **text, const char **semantic,
                          uint32_t *index)
{
    size_t length = strcspn(*text, ".=");
    while (length > 0 && is_digit((*text)[length - 1]))
        length--;
    *semantic = keep_name(settings, *text, length);
    *text += length;
    return length > 0 && (!is_digit(**text) || take_number(text, MAX_REGISTER, index));
}

bool parse_bounded_number(const char *text, uint32_t least, uint32_t most, uint32_t *number)
{
    return take_number(&text, most, number) && !*text && *number >= least;
}

bool parse_number_list(const char *text, uint32_t most, uint64_t *bits)
{
    do {
        uint32_t first;
        if (!take_number(&text, most, &first))
            return false;
        uint32_t last = first;
        if (take(&text, "-") && (!take_number(&text, most, &last) || last < first))
            return false;
        *bits |= (2ULL << last) - (1ULL << first);
    } while (take(&text, ","));
    return !*text;
}

bool parse_name_list(const char *text, const struct name *names, uint64_t *bits)
{
    do {
        const struct name *name = take_name(&text, names);
        if (!name)
            return false;
        *bits |= name->value;
    } while (take(&text, ","));
    return true;
}

/* 3, 3-7 or 3-, and perhaps @SPACE. */
static bool take_register_range(const char **text, dxspv_binding_rule *rule)
{
    if (!take_number(text, MAX_REGISTER, &rule->first_register))
        return false;
    if (take(text, "-")) {
        uint32_t last;
        if (!is_digit(**text))
            rule->register_count = DXSPV_NONE;
        else if (take_number(text, MAX_REGISTER, &last) && last >= rule->first_register)
            rule->register_count = last - rule->first_register + 1;
        else
            return false;
    }
    return !take(text, "@") || take_number(text, MAX_REGISTER, &rule->space);
}

/* SET:BINDING or push:OFFSET:SIZE. */
static bool take_place(const char **text, dxspv_binding_rule *rule)
{
    if (take(text, "push:")) {
        rule->set = DXSPV_SET_PUSH_CONSTANTS;
        return take_number(text, MAX_REGISTER, &rule->binding) && take(text, ":") &&
               take_number(text, MAX_REGISTER, &rule->push_size);
    }
    return take_number(text, MAX_REGISTER, &rule->set) && take(text, ":") &&
           take_number(text, MAX_REGISTER, &rule->binding);
}

bool parse_binding_rule(struct settings *settings, const char *text)
{
    size_t length = strspn(text, LETTERS);
    const struct name *file = name_find(binding_file_names, text, length);
    if (!file)
        return false;
    dxspv_binding_rule rule = {0};
    const char *rest = text + length;
    if (binding_is_numbered((dxspv_binding_kind)file->value) && !take_register_range(&rest, &rule))
        return false;
    if (!take(&rest, "=") || !take_place(&rest, &rule) || *rest)
        return false;
    for (; file; file = name_find(file + 1, text, length)) {
        rule.kind = (dxspv_binding_kind)file->value;
        settings->binding_rules[settings->options.binding_rule_count++] = rule;
    }
    return true;
}

static bool parse_location_rule(struct settings *settings, const char *text,
                                dxspv_location_rule *rule)
{
    return take_semantic(settings, &text, &rule->semantic, &rule->semantic_index) &&
           take(&text, "=") && parse_bounded_number(text, 0, MAX_LOCATION, &rule->location);
}

bool parse_input_rule(struct settings *settings, const char *text)
{
    return parse_location_rule(settings, text,
                               &settings->input_rules[settings->options.input_rule_count++]);
}

bool parse_output_rule(struct settings *settings, const char *text)
{
    return parse_location_rule(settings, text,
                               &settings->output_rules[settings->options.output_rule_count++]);
}

bool parse_output_swizzle(struct settings *settings, const char *text)
{
    uint32_t target, lanes[4];
    uint32_t *swizzles = settings->options.output_swizzles;
    if (!take_number(&text, COUNT_OF(settings->options.output_swizzles) - 1, &target) ||
        !take(&text, "=") || strlen(text) != 4 || strspn(text, LANES) != 4)
        return false;
    for (size_t i = 0; i < 4; i++)
        lanes[i] = (uint32_t)strcspn(LANES, (const char[]){text[i], '\0'});
    swizzles[target] = DXSPV_SWIZZLE(lanes[0], lanes[1], lanes[2], lanes[3]);
    return true;
}

/* A run of neighbouring lanes, such as yz. */
static bool take_lanes(const char **text, dxspv_capture *capture)
{
    for (uint32_t lane = 0; lane < 4; lane++) {
        if (**text == LANES[lane]) {
            capture->lane_count++;
            ++*text;
        } else if (capture->lane_count == 0) {
            capture->first_lane++;
        } else {
            break;
        }
    }
    return capture->lane_count > 0;
}

bool parse_capture(struct settings *settings, const char *text)
{
    dxspv_capture *capture = &settings->captures[settings->options.capture_count++];
    return take_semantic(settings, &text, &capture->semantic, &capture->semantic_index) &&
           take(&text, ".") && take_lanes(&text, capture) &&
           (!take(&text, "@") || take_number(&text, 3, &capture->stream)) && take(&text, "=") &&
           take_number(&text, 3, &capture->buffer) && take(&text, ":") &&
           parse_bounded_number(text, 0, MAX_REGISTER, &capture->offset);
}

bool parse_capture_stride(struct settings *settings, const char *text)
{
    uint32_t buffer;
    return take_number(&text, 3, &buffer) && take(&text, "=") &&
           parse_bounded_number(text, 0, MAX_REGISTER, &settings->options.capture_strides[buffer]);
}

static bool parse_sampler(const char *text, uint32_t *samplers, uint32_t count)
{
    uint32_t index, state = 0;
    if (!take(&text, "s") || !take_number(&text, count - 1, &index) || !take(&text, "="))
        return false;
    do {
        const struct name *name = take_name(&text, sampler_flag_names);
        if (!name && !(state & DXSPV_SAMPLER_TYPE_MASK))
            name = take_name(&text, sampler_type_names);
        if (!name)
            return false;
        state |= (uint32_t)name->value;
    } while (take(&text, ","));
    samplers[index] = state;
    return true;
}

bool parse_pixel_sampler(struct settings *settings, const char *text)
{
    dxspv_d3d9_state *state = &settings->options.d3d9_state;
    return parse_sampler(text, state->pixel_samplers, COUNT_OF(state->pixel_samplers));
}

bool parse_vertex_sampler(struct settings *settings, const char *text)
{
    dxspv_d3d9_state *state = &settings->options.d3d9_state;
    return parse_sampler(text, state->vertex_samplers, COUNT_OF(state->vertex_samplers));
}

bool parse_register_value(struct settings *settings, const char *text)
{
    static const char *const files[] = {"c", "i", "b", "v", "t", "cb"};
    struct harness_value *value = &settings->values[settings->value_count++];
    if (!harness_parse_assignment(text, &value->name, value->bits))
        return false;
    for (size_t i = 0; i < COUNT_OF(files); i++)
        if (equal_ignoring_case(value->name.file, files[i]))
            return value->name.index != DXSPV_NONE;
    return false;
}

bool parse_macro(struct settings *settings, const char *text)
{
    size_t word = strspn(text, LETTERS "ABCDEFGHIJKLMNOPQRSTUVWXYZ_0123456789");
    size_t length = strcspn(text, "=");
    if (!word || is_digit(*text) ||
        (word < length && (text[word] != '(' || text[length - 1] != ')')))
        return false;
    settings->macros[settings->macro_count++] =
        (dxspv_macro){keep_name(settings, text, length), text[length] ? text + length + 1 : "1"};
    return true;
}

bool parse_include_folder(struct settings *settings, const char *text)
{
    settings->include_folders[settings->include_folder_count++] = text;
    return *text != '\0';
}
