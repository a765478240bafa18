/* Building JSON with json-c. A NULL object stands for JSON's null. */
#ifndef DXSPV_CLI_OUTPUT_JSON_H
#define DXSPV_CLI_OUTPUT_JSON_H

#include "cli/arguments/vocabulary.h"

#include <json-c/json_object.h>

json_object *new_object(void);
json_object *new_array(void);
/* Malformed UTF-8 becomes U+FFFD, and NULL becomes null. */
json_object *new_text(const char *text);
json_object *new_number(uint64_t number);
/* DXSPV_NONE becomes null. */
json_object *new_index(uint32_t index);
json_object *new_boolean(bool value);

/* The container takes the value over. */
void put(json_object *object, const char *key, json_object *value);
void append(json_object *array, json_object *value);

/* Lasts until the object changes or is released. */
const char *json_text(json_object *object, bool is_indented);
/* Replaces the object with one that can only be printed, which is then quick. */
json_object *freeze_json(json_object *object);
/* Prints the object on standard output, and releases it. */
void print_json(json_object *object);

/* Such as "t3", or "c" for all of the c#. */
json_object *new_register_of(const dxspv_binding *binding);
/* Adds them as text, since JSON has no inf or NaN, and gives the array. `values` are words, at any
 * alignment; with no type they are floats. */
json_object *append_values(json_object *array, const void *values, size_t count,
                           dxspv_scalar_type type);

json_object *reflection_to_json(const dxspv_shader *shader);

#endif
