/* fx_2_0, which D3DX 9 and XNA load. docs/effects.md has the format. */
#include "effect/reader.h"

#include <stdio.h>
#include <stdlib.h>

/* D3DXPARAMETER_CLASS */
enum {
    CLASS_SCALAR,
    CLASS_VECTOR,
    CLASS_MATRIX_ROWS,
    CLASS_MATRIX_COLUMNS,
    CLASS_OBJECT,
    CLASS_STRUCT
};

/* What a state's late value is. */
enum {
    USAGE_CODE,
    USAGE_NAME,
    USAGE_SELECTION
};

#define PARAMETER_SHARED 1
#define NUMBERS_NAME_SIZE sizeof("float4x4")

/* By D3DXPARAMETER_TYPE. */
static const struct {
    const char *name;
    dxspv_parameter_kind kind;
    dxspv_scalar_type scalar;
} types[] = {
    {"void"},
    {"bool", .scalar = DXSPV_SCALAR_BOOL},
    {"int", .scalar = DXSPV_SCALAR_INT},
    {"float", .scalar = DXSPV_SCALAR_FLOAT},
    {"string", DXSPV_PARAMETER_STRING},
    {"texture", DXSPV_PARAMETER_RESOURCE},
    {"texture1D", DXSPV_PARAMETER_RESOURCE},
    {"texture2D", DXSPV_PARAMETER_RESOURCE},
    {"texture3D", DXSPV_PARAMETER_RESOURCE},
    {"textureCUBE", DXSPV_PARAMETER_RESOURCE},
    {"sampler", DXSPV_PARAMETER_SAMPLER},
    {"sampler1D", DXSPV_PARAMETER_SAMPLER},
    {"sampler2D", DXSPV_PARAMETER_SAMPLER},
    {"sampler3D", DXSPV_PARAMETER_SAMPLER},
    {"samplerCUBE", DXSPV_PARAMETER_SAMPLER},
    {"PixelShader", DXSPV_PARAMETER_SHADER},
    {"VertexShader", DXSPV_PARAMETER_SHADER},
    {"PixelFragment", DXSPV_PARAMETER_RESOURCE},
    {"VertexFragment", DXSPV_PARAMETER_RESOURCE},
};

/* Strings and shaders have numbers, by which their contents come at the file's end. */
struct numbered {
    struct object *object;
    dxspv_parameter_kind kind;
};

struct fx2 {
    struct reader *reader;
    struct numbered *numbered;
    uint32_t numbered_count;
};

static const char *take_text(struct reader *reader, struct span *span)
{
    struct span data = fx_take_pointer(reader, span);
    return data.at == reader->pool.at ? "" : fx_text_at(reader, fx_take_block(reader, &data));
}

static void read_numbers_type(struct reader *reader, struct span *span, uint32_t class,
                              dxspv_scalar_type scalar, struct parameter *parameter)
{
    uint32_t first = fx_take_word(reader, span), second = fx_take_word(reader, span);
    if (min_u32(first, second) == 1 && max_u32(first, second) > 4) {
        /* The list in braces that a state is set to. */
        fx_set_numbers(reader, parameter, scalar, 1, 1);
        fx_set_elements(parameter, max_u32(first, second));
        return;
    }
    bool is_vector = class == CLASS_VECTOR;
    fx_set_numbers(reader, parameter, scalar, is_vector ? second : first,
                   is_vector ? first : second);
    if (class == CLASS_SCALAR)
        return;
    char *name = fx_allocate(reader, NUMBERS_NAME_SIZE, 1);
    snprintf(name, NUMBERS_NAME_SIZE, "%s%c%c%c", parameter->api.type_name, '0' + (int)first,
             is_vector ? 0 : 'x', '0' + (int)second);
    parameter->api.type_name = name;
}

/* NOLINTNEXTLINE(misc-no-recursion) */
static void read_type(struct reader *reader, struct span *span, struct parameter *parameter)
{
    fx_descend(reader);
    uint32_t type = fx_take_word(reader, span), class = fx_take_word(reader, span);
    if (type >= COUNT_OF(types) || class > CLASS_STRUCT ||
        (class == CLASS_OBJECT && !types[type].kind))
        task_reject(reader->task, "a parameter has the unknown type %u of class %u", type, class);
    *parameter = fx_blank_parameter(types[type].kind, types[type].name);
    dxspv_effect_parameter *api = &parameter->api;
    api->name = take_text(reader, span);
    api->semantic = take_text(reader, span);
    fx_set_elements(parameter, fx_take_word(reader, span));
    if (class < CLASS_OBJECT) {
        read_numbers_type(reader, span, class, types[type].scalar, parameter);
    } else if (class == CLASS_STRUCT) {
        api->kind = DXSPV_PARAMETER_STRUCT;
        api->type_name = "struct";
        api->member_count = fx_take_count(reader, span, 20);
        parameter->members = fx_allocate(reader, api->member_count, sizeof(*parameter));
        for (uint32_t i = 0; i < api->member_count; i++)
            read_type(reader, span, &parameter->members[i]);
    }
    fx_count_values(reader, parameter);
    reader->depth--;
}

static struct numbered *take_numbered(struct fx2 *fx, struct span *span)
{
    uint32_t number = fx_take_word(fx->reader, span);
    if (number >= fx->numbered_count)
        task_reject(fx->reader->task, "the effect has no object %u", number);
    return &fx->numbered[number];
}

static struct effect_state *read_states(struct fx2 *fx, struct span *span, uint32_t count,
                                        dxspv_effect_pass *pass);

/* The offsets of a type and of a value. */
/* NOLINTNEXTLINE(misc-no-recursion) */
static void read_parameter(struct fx2 *fx, struct span *span, struct parameter *parameter)
{
    struct reader *reader = fx->reader;
    struct span type = fx_take_pointer(reader, span), value = fx_take_pointer(reader, span);
    read_type(reader, &type, parameter);
    if (parameter->api.kind <= DXSPV_PARAMETER_STRUCT) {
        fx_read_defaults(reader, parameter, &value);
        return;
    }
    fx_make_objects(reader, parameter);
    for (uint32_t i = 0; i < parameter->api.elements; i++) {
        struct object *object = &parameter->objects[i];
        if (parameter->api.kind == DXSPV_PARAMETER_SAMPLER) {
            uint32_t count = object->api.state_count = fx_take_count(reader, &value, 16);
            object->states = read_states(fx, &value, count, NULL);
            object->api.states = POINT_AT(reader, object->states, count);
        } else {
            *take_numbered(fx, &value) = (struct numbered){object, parameter->api.kind};
        }
    }
}

/* NOLINTNEXTLINE(misc-no-recursion) */
static void read_state(struct fx2 *fx, struct span *span, struct effect_state *state)
{
    struct reader *reader = fx->reader;
    dxspv_effect_state *api = &state->api;
    name_fx2_state(reader, state, fx_take_word(reader, span));
    api->index = fx_take_word(reader, span);
    struct parameter *value = fx_allocate(reader, 1, sizeof(*value));
    read_parameter(fx, span, value);
    value->api.name = "";
    if (value->objects)
        fx_set_source(reader, state, &value->api);
    else if (api->type)
        fx_set_literal(state, &value->api);
}

/* NOLINTNEXTLINE(misc-no-recursion) */
static struct effect_state *read_states(struct fx2 *fx, struct span *span, uint32_t count,
                                        dxspv_effect_pass *pass)
{
    fx_descend(fx->reader);
    struct effect_state *states = fx_make_states(fx->reader, count, pass);
    for (uint32_t i = 0; i < count; i++)
        read_state(fx, span, &states[i]);
    fx->reader->depth--;
    return states;
}

static const dxspv_effect_parameter *const *read_annotations(struct fx2 *fx, uint32_t count)
{
    struct parameter *annotations = fx_allocate(fx->reader, count, sizeof(*annotations));
    for (uint32_t i = 0; i < count; i++)
        read_parameter(fx, &fx->reader->stream, &annotations[i]);
    return POINT_AT(fx->reader, annotations, count);
}

static void read_top_parameter(struct fx2 *fx)
{
    struct reader *reader = fx->reader;
    struct parameter *parameter = fx_allocate(reader, 1, sizeof(*parameter));
    dxspv_effect_parameter *api = &parameter->api;
    read_parameter(fx, &reader->stream, parameter);
    api->is_shared = fx_next_word(reader) & PARAMETER_SHARED;
    api->annotation_count = fx_take_count(reader, &reader->stream, 8);
    api->annotations = read_annotations(fx, api->annotation_count);
    fx_add_parameter(reader, parameter);
}

static void read_pass(struct fx2 *fx, struct pass *pass)
{
    struct reader *reader = fx->reader;
    dxspv_effect_pass *api = &pass->api;
    api->name = take_text(reader, &reader->stream);
    api->annotation_count = fx_take_count(reader, &reader->stream, 8);
    api->state_count = fx_take_count(reader, &reader->stream, 16);
    api->annotations = read_annotations(fx, api->annotation_count);
    pass->states = read_states(fx, &reader->stream, api->state_count, api);
    api->states = POINT_AT(reader, pass->states, api->state_count);
}

static void read_technique(struct fx2 *fx)
{
    struct reader *reader = fx->reader;
    struct technique *technique = fx_allocate(reader, 1, sizeof(*technique));
    dxspv_effect_technique *api = &technique->api;
    api->name = take_text(reader, &reader->stream);
    api->group = "";
    api->annotation_count = fx_take_count(reader, &reader->stream, 8);
    api->pass_count = fx_take_count(reader, &reader->stream, 12);
    api->annotations = read_annotations(fx, api->annotation_count);
    technique->passes = fx_allocate(reader, api->pass_count, sizeof(*technique->passes));
    for (uint32_t i = 0; i < api->pass_count; i++) {
        technique->passes[i].api.technique = api;
        read_pass(fx, &technique->passes[i]);
    }
    api->passes = POINT_AT(reader, technique->passes, api->pass_count);
    *LIST_ADD(reader->task, reader->techniques) = technique;
}

static void give_shader(struct reader *reader, struct object *object, struct span code)
{
    fx_add_shader(reader, object, code);
    if (code.at != code.end)
        fx_feed_shader(reader, object->shader);
}

static void read_contents(struct fx2 *fx)
{
    struct reader *reader = fx->reader;
    const struct numbered *numbered = take_numbered(fx, &reader->stream);
    struct span data = fx_take_block(reader, &reader->stream);
    if (numbered->kind == DXSPV_PARAMETER_STRING)
        numbered->object->api.text = fx_text_at(reader, data);
    else if (numbered->kind == DXSPV_PARAMETER_SHADER)
        give_shader(reader, numbered->object, data);
}

static const dxspv_effect_parameter *find_member(struct reader *reader,
                                                 const dxspv_effect_parameter *owner,
                                                 const char *name, size_t length)
{
    for (uint32_t i = 0; i < owner->member_count; i++) {
        fx_spend(reader, length + 1);
        if (!strncmp(owner->members[i]->name, name, length) && !owner->members[i]->name[length])
            return owner->members[i];
    }
    task_reject(reader->task, "a state names a member that its struct does not have");
}

/* `path` is such as "lights[2].color". */
static void set_named_source(struct reader *reader, struct effect_state *state, const char *path)
{
    size_t length = strcspn(path, "[.");
    const dxspv_effect_parameter *root = &fx_need_parameter(reader, path, length)->api;
    const dxspv_effect_parameter *source = root;
    uint32_t element = 0, offset = 0;
    for (path += length; *path; path += length + 1) {
        length = strcspn(path + 1, "[.");
        if (*path == '[') {
            unsigned long index = strtoul(path + 1, NULL, 10);
            if (index >= source->elements)
                task_reject(reader->task, "a state names an element that its array does not have");
            element = (uint32_t)index;
        } else {
            offset += source->value_count / source->elements * element;
            source = find_member(reader, source, path + 1, length);
            element = 0;
        }
    }
    fx_set_source(reader, state, source);
    state->source_offset = offset;
    state->element.value = element;
    if (state->api.type)
        fx_add_inputs(reader, state, &root, 1);
}

/* A technique and a pass, or no technique and then a sampler and its element. */
static struct effect_state *take_state(struct reader *reader)
{
    uint32_t technique = fx_next_word(reader), owner = fx_next_word(reader);
    uint32_t element = fx_next_word(reader), index = fx_next_word(reader);
    if (technique == DXSPV_NONE && owner < reader->parameters.count) {
        const struct parameter *sampler = reader->parameters.items[owner];
        element = sampler->api.is_array ? element : 0;
        if (sampler->objects && element < sampler->api.elements &&
            index < sampler->objects[element].api.state_count)
            return &sampler->objects[element].states[index];
    } else if (technique < reader->techniques.count &&
               owner < reader->techniques.items[technique]->api.pass_count) {
        const struct pass *pass = &reader->techniques.items[technique]->passes[owner];
        if (index < pass->api.state_count)
            return &pass->states[index];
    }
    task_reject(reader->task, "the effect has a value for a state that it does not set");
}

static void give_inline_shader(struct reader *reader, struct effect_state *state, struct span code)
{
    if (state->api.kind != DXSPV_STATE_SHADER || !state->source)
        task_reject(reader->task, "the state %s is set to code", state->api.name);
    give_shader(reader, ((const struct parameter *)state->source)->objects, code);
}

static void read_late_value(struct reader *reader)
{
    struct effect_state *state = take_state(reader);
    uint32_t usage = fx_next_word(reader);
    struct span data = fx_take_block(reader, &reader->stream);
    if (usage == USAGE_CODE && state->api.type) {
        fx_set_expression(reader, state, data);
    } else if (usage == USAGE_CODE) {
        give_inline_shader(reader, state, data);
    } else if (usage == USAGE_NAME) {
        set_named_source(reader, state, fx_text_at(reader, data));
    } else if (usage == USAGE_SELECTION) {
        set_named_source(reader, state, fx_text_at(reader, fx_take_block(reader, &data)));
        fx_set_expression(reader, state, data);
    } else {
        task_reject(reader->task, "a state's value is of the unknown kind %u", usage);
    }
}

/* Every object state starts with a value of its own, which is NULL unless it got contents. */
static void drop_if_empty(struct effect_state *state)
{
    const dxspv_effect_parameter *own = state->api.parameter;
    if (own && !*own->name && !own->objects[0]->shader && !own->objects[0]->state_count) {
        state->source = state->api.parameter = NULL;
        state->expression = NULL;
    }
}

void read_fx2(struct reader *reader)
{
    reader->pool = fx_take_block(reader, &reader->stream);
    uint32_t parameter_count = fx_take_count(reader, &reader->stream, 16);
    uint32_t technique_count = fx_take_count(reader, &reader->stream, 12);
    fx_next_word(reader); /* of shaders */
    struct fx2 fx = {reader, .numbered_count = fx_next_word(reader)};
    fx.numbered = fx_allocate(reader, fx.numbered_count, sizeof(*fx.numbered));

    for (uint32_t i = 0; i < parameter_count; i++)
        read_top_parameter(&fx);
    for (uint32_t i = 0; i < technique_count; i++)
        read_technique(&fx);
    uint32_t contents_count = fx_take_count(reader, &reader->stream, 8);
    uint32_t late_count = fx_take_count(reader, &reader->stream, 24);
    for (uint32_t i = 0; i < contents_count; i++)
        read_contents(&fx);
    for (uint32_t i = 0; i < late_count; i++)
        read_late_value(reader);
    for (uint32_t i = 0; i < reader->states.count; i++)
        drop_if_empty(reader->states.items[i]);
}
