#include "cli/output/json.h"

#include "cli/output/message.h"

#include <stdlib.h>

#define REPLACEMENT_CHARACTER "\xef\xbf\xbd"

json_object *new_object(void)
{
    return required(json_object_new_object());
}

json_object *new_array(void)
{
    return required(json_object_new_array());
}

json_object *new_text(const char *text)
{
    if (!text)
        return NULL;
    char *clean = allocate(strlen(text) + 1, strlen(REPLACEMENT_CHARACTER)), *end = clean;
    while (*text) {
        size_t size = character_size(text);
        for (size_t i = 0; i < (size > 0 ? size : strlen(REPLACEMENT_CHARACTER)); i++)
            *end++ = (size > 0 ? text : REPLACEMENT_CHARACTER)[i];
        text += size > 0 ? size : 1;
    }
    json_object *value = required(json_object_new_string(clean));
    free(clean);
    return value;
}

json_object *new_number(uint64_t number)
{
    return required(json_object_new_int64((int64_t)number));
}

json_object *new_index(uint32_t index)
{
    return index == DXSPV_NONE ? NULL : new_number(index);
}

json_object *new_boolean(bool value)
{
    return required(json_object_new_boolean(value));
}

void put(json_object *object, const char *key, json_object *value)
{
    if (json_object_object_add(object, key, value) != 0)
        required(NULL);
}

void append(json_object *array, json_object *value)
{
    if (json_object_array_add(array, value) != 0)
        required(NULL);
}

const char *json_text(json_object *object, bool is_indented)
{
    int style = JSON_C_TO_STRING_NOSLASHESCAPE |
                (is_indented ? JSON_C_TO_STRING_PRETTY | JSON_C_TO_STRING_SPACED : 0);
    const char *text = json_object_to_json_string_ext(object, style);
    return text ? text : required(NULL);
}

json_object *freeze_json(json_object *object)
{
    json_object *frozen = new_number(0);
    json_object_set_serializer(frozen, json_object_userdata_to_json_string,
                               required(strdup(json_text(object, false))),
                               json_object_free_userdata);
    json_object_put(object);
    return frozen;
}

void print_json(json_object *object)
{
    puts(json_text(object, true));
    json_object_put(object);
}
