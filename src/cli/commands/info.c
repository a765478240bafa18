/* dxspv info. */
#include "cli/input/container.h"
#include "cli/output/effect.h"
#include "cli/output/table.h"
#include "effect/effect.h"

#include <json-c/json_object_iterator.h>

#include <stdlib.h>

/* Columns that say nothing while every row has this value. */
static const struct {
    const char *key, *text;
} usual_values[] = {
    {"space", "0"},  {"stream", "0"},        {"system_value", "0"},   {"stride", "0"},
    {"size", "0"},   {"count", "1"},         {"register_count", "0"}, {"elements", "1"},
    {"offset", "0"}, {"column_major", "no"}, {"per_patch", "no"},     {"sampler_space", "0"},
};

static bool is_dull(json_object *rows, const char *key)
{
    if (strcmp(key, "bits") == 0)
        return true;
    const char *usual = "-";
    for (size_t i = 0; i < COUNT_OF(usual_values); i++)
        if (strcmp(key, usual_values[i].key) == 0)
            usual = usual_values[i].text;
    bool is_usual = true;
    for (size_t i = 0; is_usual && i < json_object_array_length(rows); i++) {
        char *text = cell_text(json_object_object_get(json_object_array_get_idx(rows, i), key));
        is_usual = strcmp(text, usual) == 0 || strcmp(text, "-") == 0;
        free(text);
    }
    return is_usual;
}

static void print_member(const char *key, json_object *value)
{
    bool is_list = json_object_is_type(value, json_type_array);
    if (strcmp(key, "needs_preshader") == 0 && !json_object_get_boolean(value))
        return;
    if (!value || (is_list && json_object_array_length(value) == 0))
        return;
    if (is_list && json_object_is_type(json_object_array_get_idx(value, 0), json_type_object)) {
        printf("\n%s\n", key);
        print_table(value, is_dull);
    } else {
        char *text = cell_text(value);
        printf("%-26s%s\n", key, text);
        free(text);
    }
}

static void print_tables(json_object *object)
{
    struct json_object_iterator at = json_object_iter_begin(object);
    struct json_object_iterator end = json_object_iter_end(object);
    for (; !json_object_iter_equal(&at, &end); json_object_iter_next(&at))
        print_member(json_object_iter_peek_name(&at), json_object_iter_peek_value(&at));
}

struct inquiry {
    const struct settings *settings;
    struct log log;
    enum status status;
    json_object *effect; /* NULL unless one effect has all the shaders that were found */
    size_t finding_count;
};

/* NULL if it does not translate. */
static json_object *describe_shader(struct inquiry *inquiry, const struct bytes *code,
                                    struct log *log)
{
    dxspv_shader *shader;
    dxspv_result result = translate_shader(code, &inquiry->settings->options, log, &shader);
    if (result != DXSPV_OK)
        inquiry->status = status_of(result);
    json_object *reflection = shader ? reflection_to_json(shader) : NULL;
    dxspv_shader_destroy(shader);
    return reflection;
}

static void describe_effect(struct inquiry *inquiry, const dxspv_effect *effect, uint64_t offset)
{
    inquiry->effect = effect_to_json(effect, offset, &inquiry->log);
    if (!inquiry->effect) {
        inquiry->status = STATUS_FAILED;
        return;
    }
    json_object *shaders = json_object_object_get(inquiry->effect, "shaders");
    for (uint32_t i = 0; i < effect->shader_count; i++) {
        const dxspv_effect_shader *shader = effect->shaders[i];
        char *subject =
            format_text("%s@%ju", inquiry->log.subject, (uintmax_t)(offset + shader->offset));
        struct log log = log_for(subject, inquiry->settings);
        struct bytes code = copy_bytes(shader->code, shader->size);
        put(json_object_array_get_idx(shaders, i), "reflection",
            describe_shader(inquiry, &code, &log));
        free(code.data);
        log_close(&log);
        free(subject);
    }
}

static bool take_effect(void *user, const struct finding *finding)
{
    struct inquiry *inquiry = user;
    bool is_first = inquiry->finding_count++ == 0;
    if (is_first && finding->effect) {
        describe_effect(inquiry, finding->effect, finding->effect_offset);
    } else if (!finding->effect || finding->starts_effect) {
        json_object_put(inquiry->effect);
        inquiry->effect = NULL;
    }
    return inquiry->effect;
}

/* An effect that is the whole file may have no shader, and can say why it is refused. */
static void look_for_effect(struct inquiry *inquiry, const struct bytes *file)
{
    if (file->size > DXSPV_MAX_SHADER_SIZE)
        return;
    if (!effect_detect(file->data, file->size)) {
        find_shaders(&(struct find_params){inquiry->settings->inputs[0], .head = file->data,
                                           file->size, .user = inquiry, take_effect});
        return;
    }
    dxspv_context *context = context_for(&inquiry->log, log_diagnostic);
    dxspv_effect *effect;
    if (dxspv_effect_parse(context, file->data, file->size, &effect) == DXSPV_OK)
        describe_effect(inquiry, effect, 0);
    else
        inquiry->status = STATUS_FAILED;
    dxspv_effect_destroy(effect);
    dxspv_context_destroy(context);
}

static void print_shaders(json_object *shaders)
{
    for (size_t i = 0; i < json_object_array_length(shaders); i++) {
        json_object *shader = json_object_array_get_idx(shaders, i);
        json_object *reflection = json_object_object_get(shader, "reflection");
        printf("\nshader @%s\n", json_object_get_string(json_object_object_get(shader, "offset")));
        print_member("stream_outputs", json_object_object_get(shader, "stream_outputs"));
        if (reflection)
            print_tables(reflection);
        print_member("instances", json_object_object_get(shader, "instances"));
    }
}

/* An effect with just one shader also has that shader's keys, as any file with one does. */
static json_object *wrap_effect(json_object *effect)
{
    json_object *shaders = json_object_object_get(effect, "shaders"), *whole = NULL;
    if (json_object_array_length(shaders) == 1)
        json_object_deep_copy(
            json_object_object_get(json_object_array_get_idx(shaders, 0), "reflection"), &whole,
            NULL);
    whole = whole ? whole : new_object();
    put(whole, "effect", effect);
    return whole;
}

static void report_effect(const struct inquiry *inquiry)
{
    if (inquiry->settings->json) {
        print_json(wrap_effect(inquiry->effect));
        return;
    }
    print_effect(inquiry->effect);
    print_shaders(json_object_object_get(inquiry->effect, "shaders"));
    json_object_put(inquiry->effect);
}

static void report_shader(struct inquiry *inquiry, struct bytes *file)
{
    const struct settings *settings = inquiry->settings;
    json_object *reflection = NULL;
    if (unwrap_shader(file, settings->inputs[0], &inquiry->log) &&
        make_bytecode(file, settings, &inquiry->log))
        reflection = describe_shader(inquiry, file, &inquiry->log);
    else
        inquiry->status = STATUS_FAILED;
    if (reflection && settings->json) {
        print_json(reflection);
    } else if (reflection) {
        print_tables(reflection);
        json_object_put(reflection);
    }
}

enum status command_info(const struct settings *settings)
{
    struct inquiry inquiry = {settings, log_for(settings->inputs[0], settings)};
    struct bytes file;
    if (read_input(settings->inputs[0], &file, &inquiry.log))
        look_for_effect(&inquiry, &file);
    else
        inquiry.status = STATUS_FAILED;
    if (inquiry.effect)
        report_effect(&inquiry);
    else if (!inquiry.log.first_error[0])
        report_shader(&inquiry, &file);
    log_close(&inquiry.log);
    free(file.data);
    return inquiry.status;
}
