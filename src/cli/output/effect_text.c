/* An outline that reads like the effect's source. It is made from the JSON, and so agrees. */
#include "cli/output/effect.h"
#include "cli/output/table.h"

#include <stdlib.h>

#define INDENT 2

static json_object *get(json_object *object, const char *key)
{
    return json_object_object_get(object, key);
}

static size_t length_of(json_object *list)
{
    return list ? json_object_array_length(list) : 0;
}

/* Prints nothing for null or an empty list. */
static void print_between(const char *before, json_object *value, const char *after)
{
    if (!value || (json_object_is_type(value, json_type_array) && length_of(value) == 0))
        return;
    char *text = cell_text(value);
    printf("%s%s%s", before, text, after);
    free(text);
}

typedef void item_printer(json_object *item, int depth);

/* NOLINTNEXTLINE(misc-no-recursion) */
static void print_each(json_object *list, item_printer *print, int depth)
{
    for (size_t i = 0; i < length_of(list); i++)
        print(json_object_array_get_idx(list, i), depth);
}

/* The part of an object that fits on its owner's line. */
static void print_object(json_object *object)
{
    print_between(" \"", get(object, "text"), "\"");
    print_between(" @", get(object, "shader"), "");
    print_between(" ", get(object, "instance"), "");
    if (json_object_get_int64(get(object, "element")) > 0)
        print_between("[", get(object, "element"), "]");
    if (json_object_object_get_ex(object, "shader", NULL) && !get(object, "shader"))
        fputs(" NULL", stdout);
}

/* NOLINTNEXTLINE(misc-no-recursion) */
static void print_state(json_object *state, int depth)
{
    printf("%*s", depth * INDENT, "");
    print_between("", get(state, "name"), "");
    if (json_object_get_int64(get(state, "index")) > 0)
        print_between("[", get(state, "index"), "]");
    fputs(get(state, "values") || get(state, "parameter") || get(state, "object") ? " ="
                                                                                  : " = NULL",
          stdout);
    print_between(" ", get(state, "values"), "");
    print_between(" ", get(state, "parameter"), "");
    print_between("[", get(state, "element"), "]");
    print_object(get(state, "object"));
    print_between(", from ", get(state, "inputs"), "");
    putchar('\n');
    print_each(get(get(state, "object"), "states"), print_state, depth + 1);
}

static bool is_all_zero(json_object *values)
{
    for (size_t i = 0; i < length_of(values); i++) {
        if (strcmp(json_object_get_string(json_object_array_get_idx(values, i)), "0") != 0)
            return false;
    }
    return true;
}

static void print_declaration(json_object *parameter)
{
    json_object *objects = get(parameter, "objects"), *defaults = get(parameter, "default");
    fputs(json_object_get_boolean(get(parameter, "shared")) ? "shared " : "", stdout);
    print_between("", get(parameter, "type"), " ");
    print_between("", get(parameter, "name"), "");
    print_between("[", get(parameter, "elements"), "]");
    print_between(" : ", get(parameter, "semantic"), "");
    print_between(" : register ", get(parameter, "register"), "");
    if (length_of(defaults) > 0 && is_all_zero(defaults))
        fputs(" = 0", stdout);
    else
        print_between(" = ", defaults, "");
    if (length_of(objects) > 0 && !get(json_object_array_get_idx(objects, 0), "states"))
        fputs(" =", stdout);
    for (size_t i = 0; i < length_of(objects); i++)
        print_object(json_object_array_get_idx(objects, i));
}

static void print_annotation(json_object *annotation, int depth)
{
    printf("%*s<", depth * INDENT, "");
    print_declaration(annotation);
    puts(">");
}

/* NOLINTNEXTLINE(misc-no-recursion) */
static void print_parameter(json_object *parameter, int depth)
{
    json_object *objects = get(parameter, "objects");
    printf("%*s", depth * INDENT, "");
    print_declaration(parameter);
    putchar('\n');
    print_each(get(parameter, "annotations"), print_annotation, depth + 1);
    print_each(get(parameter, "members"), print_parameter, depth + 1);
    for (size_t i = 0; i < length_of(objects); i++) {
        json_object *states = get(json_object_array_get_idx(objects, i), "states");
        bool is_numbered = states && get(parameter, "elements");
        if (is_numbered)
            printf("%*s[%zu]\n", (depth + 1) * INDENT, "", i);
        print_each(states, print_state, depth + 1 + is_numbered);
    }
}

static void print_buffer(json_object *buffer, int depth)
{
    printf("%*s", depth * INDENT, "");
    print_declaration(buffer);
    print_between(", ", get(buffer, "size"), " bytes");
    print_between(": ", get(buffer, "members"), "");
    putchar('\n');
    print_each(get(buffer, "annotations"), print_annotation, depth + 1);
}

static void print_pass(json_object *pass, int depth)
{
    printf("%*spass", depth * INDENT, "");
    print_between(" ", get(pass, "name"), "");
    putchar('\n');
    print_each(get(pass, "annotations"), print_annotation, depth + 1);
    print_each(get(pass, "states"), print_state, depth + 1);
}

static void print_technique(json_object *technique, int depth)
{
    fputs("\ntechnique", stdout);
    print_between(" ", get(technique, "name"), "");
    print_between(", in group ", get(technique, "group"), "");
    putchar('\n');
    print_each(get(technique, "group_annotations"), print_annotation, depth + 1);
    print_each(get(technique, "annotations"), print_annotation, depth + 1);
    print_each(get(technique, "passes"), print_pass, depth + 1);
}

static void print_section(json_object *effect, const char *key, item_printer *print)
{
    if (length_of(get(effect, key)) > 0)
        printf("\n%s\n", key);
    print_each(get(effect, key), print, 1);
}

void print_effect(json_object *effect)
{
    print_between("effect ", get(effect, "profile"), "\n");
    print_section(effect, "parameters", print_parameter);
    print_section(effect, "buffers", print_buffer);
    print_each(get(effect, "techniques"), print_technique, 0);
}
