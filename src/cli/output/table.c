#include "cli/output/table.h"

#include "cli/output/message.h"

#include <json-c/json_object_iterator.h>

#include <stdlib.h>

#define MAX_COLUMNS 24
/* A longer cell pushes its row's others aside, and does not widen every row. */
#define MAX_COLUMN_WIDTH 48

static bool follows(json_object *list, size_t index)
{
    json_object *before = json_object_array_get_idx(list, index - 1);
    json_object *item = json_object_array_get_idx(list, index);
    return json_object_is_type(item, json_type_int) &&
           json_object_get_int64(item) == json_object_get_int64(before) + 1;
}

static void print_list(FILE *stream, json_object *list)
{
    size_t count = json_object_array_length(list);
    for (size_t i = 0; i < count; i++) {
        bool is_in_run = count > 3 && i > 0 && follows(list, i);
        if (is_in_run && i + 1 < count && follows(list, i + 1))
            continue;
        if (i > 0)
            fputc(is_in_run ? '-' : ' ', stream);
        print_safely(stream, json_object_get_string(json_object_array_get_idx(list, i)));
    }
}

char *cell_text(json_object *value)
{
    struct draft draft;
    FILE *stream = draft_open(&draft);
    if (json_object_is_type(value, json_type_array))
        print_list(stream, value);
    else if (json_object_is_type(value, json_type_boolean))
        fputs(json_object_get_boolean(value) ? "yes" : "no", stream);
    else if (value)
        print_safely(stream, json_object_get_string(value));
    if (ftell(stream) == 0)
        fputc('-', stream);
    return draft_close(&draft);
}

struct column {
    const char *key;
    uint32_t width;
};

/* A NULL row is the heading. */
static char *text_at(json_object *row, const struct column *column)
{
    return row ? cell_text(json_object_object_get(row, column->key))
               : required(strdup(column->key));
}

static void measure(json_object *rows, struct column *column)
{
    column->width = (uint32_t)strlen(column->key);
    for (size_t i = 0; i < json_object_array_length(rows); i++) {
        char *text = text_at(json_object_array_get_idx(rows, i), column);
        column->width = max_u32(column->width, min_u32((uint32_t)strlen(text), MAX_COLUMN_WIDTH));
        free(text);
    }
}

static void print_row(json_object *row, const struct column *columns, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        char *text = text_at(row, &columns[i]);
        printf("  %-*s", i + 1 < count ? (int)columns[i].width : 0, text);
        free(text);
    }
    putchar('\n');
}

void print_table(json_object *rows, bool (*is_hidden)(json_object *rows, const char *key))
{
    struct column columns[MAX_COLUMNS];
    size_t count = 0;
    json_object *first = json_object_array_get_idx(rows, 0);
    struct json_object_iterator at = json_object_iter_begin(first);
    struct json_object_iterator end = json_object_iter_end(first);
    for (; count < MAX_COLUMNS && !json_object_iter_equal(&at, &end); json_object_iter_next(&at)) {
        columns[count].key = json_object_iter_peek_name(&at);
        if (!is_hidden(rows, columns[count].key))
            measure(rows, &columns[count++]);
    }
    print_row(NULL, columns, count);
    for (size_t i = 0; i < json_object_array_length(rows); i++)
        print_row(json_object_array_get_idx(rows, i), columns, count);
}
