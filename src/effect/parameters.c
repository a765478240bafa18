/* Parameters: their shapes, their values, and finding them by name. */
#include "effect/reader.h"

struct parameter fx_blank_parameter(dxspv_parameter_kind kind, const char *type_name)
{
    return (struct parameter){{
        .name = "",
        .semantic = "",
        .type_name = type_name,
        .kind = kind,
        .elements = 1,
        .first_value = DXSPV_NONE,
        .register_index = DXSPV_NONE,
    }};
}

void fx_set_elements(struct parameter *parameter, uint32_t count)
{
    parameter->api.elements = max_u32(count, 1);
    parameter->api.is_array = count > 0;
}

void fx_set_numbers(struct reader *reader, struct parameter *parameter, dxspv_scalar_type type,
                    uint32_t rows, uint32_t columns)
{
    if (!type)
        task_reject(reader->task, "a parameter's numbers have an unknown type");
    if (rows < 1 || rows > 4 || columns < 1 || columns > 4)
        task_reject(reader->task, "a parameter has %u rows and %u columns", rows, columns);
    parameter->api.kind = DXSPV_PARAMETER_NUMBERS;
    parameter->api.type = type;
    parameter->api.rows = rows;
    parameter->api.columns = columns;
}

void fx_count_values(struct reader *reader, struct parameter *parameter)
{
    dxspv_effect_parameter *api = &parameter->api;
    uint64_t values = (uint64_t)api->rows * api->columns, steps = 1 + values;
    for (uint32_t i = 0; i < api->member_count; i++) {
        /* No compiler allows it, and each element would need objects of its own. */
        if (parameter->members[i].api.kind > DXSPV_PARAMETER_STRUCT)
            task_reject(reader->task, "a struct holds an object");
        values += parameter->members[i].api.value_count;
        steps += parameter->members[i].steps;
    }
    /* What has been paid for fits 32 bits. */
    fx_spend(reader, steps * 4);
    fx_spend(reader, steps * 4 * (api->elements - 1));
    parameter->steps = (uint32_t)(steps * api->elements);
    api->value_count = (uint32_t)(values * api->elements);
    api->members = POINT_AT(reader, parameter->members, api->member_count);
}

/* NOLINTNEXTLINE(misc-no-recursion) */
static void place_values(struct parameter *parameter, uint32_t *defaults, uint32_t first_value)
{
    parameter->api.defaults = parameter->defaults = defaults;
    parameter->api.first_value = first_value;
    for (uint32_t i = 0, offset = 0; i < parameter->api.member_count; i++) {
        place_values(&parameter->members[i], defaults + offset,
                     first_value == DXSPV_NONE ? DXSPV_NONE : first_value + offset);
        offset += parameter->members[i].api.value_count;
    }
}

/* NOLINTNEXTLINE(misc-no-recursion) */
static uint32_t *read_values(struct reader *reader, const dxspv_effect_parameter *parameter,
                             struct span *source, uint32_t *values)
{
    for (uint32_t i = 0; i < parameter->elements; i++) {
        for (uint32_t j = 0; j < parameter->rows * parameter->columns; j++)
            *values++ =
                convert_value(fx_take_word(reader, source), parameter->type, parameter->type);
        for (uint32_t j = 0; j < parameter->member_count; j++)
            values = read_values(reader, parameter->members[j], source, values);
    }
    return values;
}

void fx_read_defaults(struct reader *reader, struct parameter *parameter, struct span *source)
{
    uint32_t *defaults = fx_allocate(reader, parameter->api.value_count, sizeof(*defaults));
    if (source)
        read_values(reader, &parameter->api, source, defaults);
    place_values(parameter, defaults, DXSPV_NONE);
}

void fx_make_objects(struct reader *reader, struct parameter *parameter)
{
    uint32_t count = parameter->api.elements;
    parameter->objects = fx_allocate(reader, count, sizeof(*parameter->objects));
    for (uint32_t i = 0; i < count; i++)
        parameter->objects[i].api.text = "";
    parameter->api.objects = POINT_AT(reader, parameter->objects, count);
    fx_read_defaults(reader, parameter, NULL);
}

void fx_add_parameter(struct reader *reader, struct parameter *parameter)
{
    place_values(parameter, parameter->defaults, reader->value_count);
    reader->value_count += parameter->api.value_count;
    *LIST_ADD(reader->task, reader->parameters) = parameter;
}

/* Where the name is in the table, or would go. */
static const struct parameter **find_slot(struct reader *reader, const char *name, size_t length)
{
    uint32_t hash = 2166136261U;
    for (size_t i = 0; i < length; i++)
        hash = (hash ^ (uint8_t)name[i]) * 16777619U;
    for (;; hash++) {
        fx_spend(reader, length + 1);
        const struct parameter **slot = &reader->by_name[hash & reader->by_name_mask];
        if (!*slot || (!strncmp((*slot)->api.name, name, length) && !(*slot)->api.name[length]))
            return slot;
    }
}

static void index_names(struct reader *reader)
{
    uint32_t size = 1;
    while (size <= reader->parameters.count * 2)
        size *= 2;
    reader->by_name = fx_allocate(reader, size, sizeof(*reader->by_name));
    reader->by_name_mask = size - 1;
    /* Backwards, so that the first of a name stays. */
    for (uint32_t i = reader->parameters.count; i--;) {
        const struct parameter *parameter = reader->parameters.items[i];
        *find_slot(reader, parameter->api.name, strlen(parameter->api.name)) = parameter;
    }
}

const struct parameter *fx_find_parameter(struct reader *reader, const char *name, size_t length)
{
    if (!reader->by_name)
        index_names(reader);
    return *find_slot(reader, name, length);
}

const struct parameter *fx_need_parameter(struct reader *reader, const char *name, size_t length)
{
    const struct parameter *parameter = fx_find_parameter(reader, name, length);
    /* Only an object that is defined in place has no name. */
    if (!parameter || !length)
        task_reject(reader->task, "a state names \"%.*s\", which is no parameter",
                    (int)min_u32((uint32_t)length, 64), name);
    return parameter;
}
