/* dxspv info. */
#include "cli/input/input.h"
#include "cli/output/table.h"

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
    json_object_put(object);
}

enum status command_info(const struct settings *settings)
{
    struct log log = log_for(settings->inputs[0], settings);
    struct bytes code;
    dxspv_shader *shader = NULL;
    enum status status = STATUS_FAILED;
    if (read_shader(settings->inputs[0], &code, settings, &log))
        status = status_of(translate_shader(&code, &settings->options, &log, &shader));
    if (shader && settings->json)
        print_json(reflection_to_json(shader));
    else if (shader)
        print_tables(reflection_to_json(shader));
    dxspv_shader_destroy(shader);
    log_close(&log);
    free(code.data);
    return status;
}
