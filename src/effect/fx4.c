/* fx_4_0, fx_4_1 and fx_5_0. docs/effects.md has the format. */
#include "effect/reader.h"

enum {
    CLASS_NUMBERS = 1,
    CLASS_OBJECT,
    CLASS_STRUCT,
    CLASS_INTERFACE
};

/* The types of object that are not resources. */
enum {
    OBJECT_STRING = 1,
    OBJECT_BLEND_STATE = 2,
    OBJECT_RASTERIZER_STATE = 4,
    OBJECT_PIXEL_SHADER = 5,
    OBJECT_STREAMING_SHADER = 8,
    OBJECT_SAMPLER = 21,
    OBJECT_FIRST_SHADER_5 = 25,
    OBJECT_LAST_SHADER_5 = 30,
};

/* How a state is given its value. */
enum {
    SET_TO_CONSTANTS = 1,
    SET_TO_PARAMETER,
    SET_TO_FIXED_ELEMENT,
    SET_TO_NAMED_ELEMENT,
    SET_TO_COMPUTED_ELEMENT,
    SET_TO_EXPRESSION,
    SET_TO_SHADER,
    SET_TO_SHADER_5,
};

#define BUFFER_IS_TEXTURE 1
#define NUMBERS_ARE_COLUMN_MAJOR (1U << 14)

struct counts {
    uint32_t buffers, objects;
};

/* A state may name a parameter that comes later, so values are read last. */
struct assignment {
    struct effect_state *state;
    uint32_t how;
    struct span data;
};

struct fx4 {
    struct reader *reader;
    LIST(struct assignment) assignments;
};

static bool is_null(const struct reader *reader, struct span pointer)
{
    return pointer.at == reader->pool.at;
}

static const char *take_text(struct reader *reader, struct span *span)
{
    struct span data = fx_take_pointer(reader, span);
    return is_null(reader, data) ? "" : fx_text_at(reader, data);
}

static const char *next_text(struct reader *reader)
{
    return take_text(reader, &reader->stream);
}

static struct span take_pointed_block(struct reader *reader, struct span *span)
{
    struct span data = fx_take_pointer(reader, span);
    return is_null(reader, data) ? (struct span){0} : fx_take_block(reader, &data);
}

static dxspv_scalar_type scalar_type(uint32_t number)
{
    static const dxspv_scalar_type types[] = {DXSPV_SCALAR_NONE, DXSPV_SCALAR_FLOAT,
                                              DXSPV_SCALAR_INT, DXSPV_SCALAR_UINT,
                                              DXSPV_SCALAR_BOOL};
    return number < COUNT_OF(types) ? types[number] : DXSPV_SCALAR_NONE;
}

static bool is_shader_5(uint32_t type)
{
    return type >= OBJECT_FIRST_SHADER_5 && type <= OBJECT_LAST_SHADER_5;
}

static dxspv_parameter_kind object_kind(uint32_t type)
{
    if (type >= OBJECT_BLEND_STATE && type <= OBJECT_RASTERIZER_STATE)
        return DXSPV_PARAMETER_STATE_BLOCK;
    if ((type >= OBJECT_PIXEL_SHADER && type <= OBJECT_STREAMING_SHADER) || is_shader_5(type))
        return DXSPV_PARAMETER_SHADER;
    if (type == OBJECT_STRING)
        return DXSPV_PARAMETER_STRING;
    return type == OBJECT_SAMPLER ? DXSPV_PARAMETER_SAMPLER : DXSPV_PARAMETER_RESOURCE;
}

static uint32_t read_type(struct reader *reader, struct span span, struct parameter *parameter);

/* NOLINTNEXTLINE(misc-no-recursion) */
static void read_member(struct reader *reader, struct span *span, struct parameter *member)
{
    const char *name = take_text(reader, span), *semantic = take_text(reader, span);
    uint32_t offset = fx_take_word(reader, span);
    read_type(reader, fx_take_pointer(reader, span), member);
    member->api.name = name;
    member->api.semantic = semantic;
    member->api.offset = offset;
}

/* Gives an object's type, or 0. */
/* NOLINTNEXTLINE(misc-no-recursion) */
static uint32_t read_type(struct reader *reader, struct span span, struct parameter *parameter)
{
    fx_descend(reader);
    *parameter = fx_blank_parameter(DXSPV_PARAMETER_INTERFACE, take_text(reader, &span));
    dxspv_effect_parameter *api = &parameter->api;
    uint32_t class = fx_take_word(reader, &span), object_type = 0;
    fx_set_elements(parameter, fx_take_word(reader, &span));
    api->size = fx_take_word(reader, &span);
    api->stride = fx_take_word(reader, &span);
    fx_take_word(reader, &span); /* the size without gaps */
    if (class == CLASS_NUMBERS) {
        uint32_t shape = fx_take_word(reader, &span);
        fx_set_numbers(reader, parameter, scalar_type(shape >> 3 & 31), shape >> 8 & 7,
                       shape >> 11 & 7);
        api->column_major = (shape & NUMBERS_ARE_COLUMN_MAJOR) != 0;
    } else if (class == CLASS_OBJECT) {
        object_type = fx_take_word(reader, &span);
        api->kind = object_kind(object_type);
    } else if (class == CLASS_STRUCT) {
        api->kind = DXSPV_PARAMETER_STRUCT;
        api->member_count = fx_take_count(reader, &span, 16);
        parameter->members = fx_allocate(reader, api->member_count, sizeof(*parameter));
        for (uint32_t i = 0; i < api->member_count; i++)
            read_member(reader, &span, &parameter->members[i]);
    } else if (class != CLASS_INTERFACE) {
        task_reject(reader->task, "a parameter has the unknown class %u", class);
    }
    fx_count_values(reader, parameter);
    reader->depth--;
    return object_type;
}

static uint32_t read_name_and_type(struct reader *reader, struct parameter *parameter)
{
    const char *name = next_text(reader);
    uint32_t object_type = read_type(reader, fx_next_pointer(reader), parameter);
    parameter->api.name = name;
    return object_type;
}

static void require_kind(struct reader *reader, const struct parameter *parameter, bool fits)
{
    if (!fits)
        task_reject(reader->task, "\"%.64s\" has a type that cannot stand where it does",
                    parameter->api.name);
}

static void read_numbers(struct reader *reader, struct parameter *parameter)
{
    struct span defaults = fx_next_pointer(reader);
    require_kind(reader, parameter, parameter->api.kind <= DXSPV_PARAMETER_STRUCT);
    fx_read_defaults(reader, parameter, is_null(reader, defaults) ? NULL : &defaults);
}

static const dxspv_effect_parameter *const *read_annotations(struct reader *reader, uint32_t *count)
{
    *count = fx_take_count(reader, &reader->stream, 12);
    struct parameter *annotations = fx_allocate(reader, *count, sizeof(*annotations));
    for (struct parameter *annotation = annotations; annotation < annotations + *count;
         annotation++) {
        if (read_name_and_type(reader, annotation) != OBJECT_STRING) {
            read_numbers(reader, annotation);
            continue;
        }
        fx_make_objects(reader, annotation);
        for (uint32_t i = 0; i < annotation->api.elements; i++)
            annotation->objects[i].api.text = next_text(reader);
    }
    return POINT_AT(reader, annotations, *count);
}

/* What a pool defines has its annotations, defaults and contents there. */
static void annotate(struct reader *reader, struct parameter *parameter, bool is_shared)
{
    dxspv_effect_parameter *api = &parameter->api;
    api->is_shared = is_shared;
    if (!is_shared)
        api->annotations = read_annotations(reader, &api->annotation_count);
}

static void read_variable(struct reader *reader, struct parameter *variable, bool is_shared)
{
    read_name_and_type(reader, variable);
    variable->api.semantic = next_text(reader);
    variable->api.offset = fx_next_word(reader);
    read_numbers(reader, variable);
    fx_next_word(reader); /* whether packoffset() gave the offset */
    annotate(reader, variable, is_shared);
    fx_add_parameter(reader, variable);
}

static void read_buffer(struct reader *reader, bool is_shared)
{
    struct parameter *buffer = fx_allocate(reader, 1, sizeof(*buffer));
    dxspv_effect_parameter *api = &buffer->api;
    *buffer = fx_blank_parameter(DXSPV_PARAMETER_BUFFER, "cbuffer");
    api->name = next_text(reader);
    api->size = fx_next_word(reader);
    fx_spend(reader, api->size);
    if (fx_next_word(reader) & BUFFER_IS_TEXTURE)
        api->type_name = "tbuffer";
    api->member_count = fx_take_count(reader, &reader->stream, 24);
    api->register_index = fx_next_word(reader);
    annotate(reader, buffer, is_shared);
    api->first_value = reader->value_count;
    buffer->members = fx_allocate(reader, api->member_count, sizeof(*buffer->members));
    for (uint32_t i = 0; i < api->member_count; i++)
        read_variable(reader, &buffer->members[i], is_shared);
    fx_count_values(reader, buffer);
    *LIST_ADD(reader->task, reader->buffers) = buffer;
}

static void read_instances(struct reader *reader, struct span span, struct object *instances,
                           uint32_t count)
{
    for (uint32_t i = 0; i < count; i++) {
        instances[i].api.text = take_text(reader, &span);
        instances[i].api.element = fx_take_word(reader, &span);
    }
}

static void read_shader(struct reader *reader, struct span *span, uint32_t type,
                        struct object *object)
{
    fx_add_shader(reader, object, take_pointed_block(reader, span));
    dxspv_effect_shader absent, *api = object->shader ? &object->shader->api : &absent;
    uint32_t stream_count = is_shader_5(type) ? 4 : type == OBJECT_STREAMING_SHADER;
    for (uint32_t i = 0; i < stream_count; i++)
        api->stream_outputs[i] = take_text(reader, span);
    if (!is_shader_5(type))
        return;
    fx_take_word(reader, span); /* how many of those there are */
    api->rasterized_stream = fx_take_word(reader, span);
    uint32_t count = api->instance_count = fx_take_word(reader, span);
    struct object *instances = fx_allocate(reader, count, sizeof(*instances));
    read_instances(reader, fx_take_pointer(reader, span), instances, count);
    api->instances = POINT_AT(reader, instances, count);
}

static const dxspv_effect_state *const *read_states(struct fx4 *fx, uint32_t count,
                                                    dxspv_effect_pass *pass)
{
    struct reader *reader = fx->reader;
    struct effect_state *states = fx_make_states(reader, count, pass);
    for (uint32_t i = 0; i < count; i++) {
        name_fx4_state(reader, &states[i], fx_next_word(reader));
        states[i].api.index = fx_next_word(reader);
        uint32_t how = fx_next_word(reader);
        struct span data = fx_next_pointer(reader);
        *LIST_ADD(reader->task, fx->assignments) = (struct assignment){&states[i], how, data};
    }
    return POINT_AT(reader, states, count);
}

static void read_contents(struct fx4 *fx, uint32_t type, struct object *object)
{
    struct reader *reader = fx->reader;
    switch (object_kind(type)) {
    case DXSPV_PARAMETER_STRING: object->api.text = next_text(reader); break;
    case DXSPV_PARAMETER_SHADER: read_shader(reader, &reader->stream, type, object); break;
    case DXSPV_PARAMETER_SAMPLER:
    case DXSPV_PARAMETER_STATE_BLOCK:
        object->api.state_count = fx_take_count(reader, &reader->stream, 16);
        object->api.states = read_states(fx, object->api.state_count, NULL);
        break;
    default: break;
    }
}

static void read_object(struct fx4 *fx, bool is_shared)
{
    struct reader *reader = fx->reader;
    struct parameter *parameter = fx_allocate(reader, 1, sizeof(*parameter));
    uint32_t type = read_name_and_type(reader, parameter);
    require_kind(reader, parameter, type);
    parameter->api.semantic = next_text(reader);
    parameter->api.register_index = fx_next_word(reader);
    fx_make_objects(reader, parameter);
    for (uint32_t i = 0; !is_shared && i < parameter->api.elements; i++)
        read_contents(fx, type, &parameter->objects[i]);
    annotate(reader, parameter, is_shared);
    fx_add_parameter(reader, parameter);
}

static void read_interface(struct reader *reader)
{
    struct parameter *parameter = fx_allocate(reader, 1, sizeof(*parameter));
    read_name_and_type(reader, parameter);
    require_kind(reader, parameter, parameter->api.kind == DXSPV_PARAMETER_INTERFACE);
    fx_make_objects(reader, parameter);
    struct span instances = fx_next_pointer(reader);
    if (!is_null(reader, instances))
        read_instances(reader, instances, parameter->objects, parameter->api.elements);
    fx_next_word(reader); /* flags */
    annotate(reader, parameter, false);
    fx_add_parameter(reader, parameter);
}

static void read_pass(struct fx4 *fx, dxspv_effect_pass *pass)
{
    struct reader *reader = fx->reader;
    pass->name = next_text(reader);
    pass->state_count = fx_take_count(reader, &reader->stream, 16);
    pass->annotations = read_annotations(reader, &pass->annotation_count);
    pass->states = read_states(fx, pass->state_count, pass);
}

/* `group` has just the group's fields. */
static void read_techniques(struct fx4 *fx, uint32_t count, const dxspv_effect_technique *group)
{
    struct reader *reader = fx->reader;
    while (count--) {
        struct technique *technique = fx_allocate(reader, 1, sizeof(*technique));
        dxspv_effect_technique *api = &technique->api;
        *api = *group;
        api->name = next_text(reader);
        api->pass_count = fx_take_count(reader, &reader->stream, 12);
        api->annotations = read_annotations(reader, &api->annotation_count);
        technique->passes = fx_allocate(reader, api->pass_count, sizeof(*technique->passes));
        for (uint32_t i = 0; i < api->pass_count; i++) {
            technique->passes[i].api.technique = api;
            read_pass(fx, &technique->passes[i].api);
        }
        api->passes = POINT_AT(reader, technique->passes, api->pass_count);
        *LIST_ADD(reader->task, reader->techniques) = technique;
    }
}

static void read_group(struct fx4 *fx)
{
    struct reader *reader = fx->reader;
    dxspv_effect_technique group = {.group = next_text(reader)};
    uint32_t count = fx_take_count(reader, &reader->stream, 12);
    uint64_t budget = reader->budget;
    group.group_annotations = read_annotations(reader, &group.group_annotation_count);
    /* Whoever lists the techniques meets the group again with each. */
    fx_spend(reader, (budget - reader->budget + strlen(group.group)) * count);
    read_techniques(fx, count, &group);
}

/* An object's only constant is NULL, which it starts as. */
static void set_to_constants(struct reader *reader, dxspv_effect_state *state, struct span data)
{
    if (!state->type)
        return;
    uint32_t *values = fx_allocate(reader, state->value_count, sizeof(*values));
    uint32_t count = fx_take_count(reader, &data, 8);
    for (uint32_t i = 0; i < count && i < state->value_count; i++) {
        dxspv_scalar_type type = scalar_type(fx_take_word(reader, &data));
        values[i] = convert_value(fx_take_word(reader, &data), type, state->type);
    }
    state->defaults = values;
}

static const dxspv_effect_parameter *parameter_named(struct reader *reader, const char *name)
{
    return &fx_need_parameter(reader, name, strlen(name))->api;
}

static void set_to_parameter(struct reader *reader, struct effect_state *state, const char *name)
{
    const dxspv_effect_parameter *source = parameter_named(reader, name);
    fx_set_source(reader, state, source);
    if (state->api.type)
        fx_add_inputs(reader, state, &source, 1);
}

struct picking {
    uint32_t first_lane, count;
    struct feed *feeds;
};

static void pick(void *user, uint64_t offset, struct feed feed)
{
    const struct picking *picking = user;
    if (offset / 4 - picking->first_lane < picking->count)
        picking->feeds[offset / 4 - picking->first_lane] = feed;
}

/* Among numbers, the index counts the lanes of the parameter's registers. */
static void set_to_fixed_element(struct reader *reader, struct effect_state *state,
                                 struct span data)
{
    const char *name = take_text(reader, &data);
    uint32_t index = fx_take_word(reader, &data), count = state->api.value_count;
    if (!state->api.type) {
        set_to_parameter(reader, state, name);
        state->element.value = index;
        return;
    }
    const struct parameter *source = fx_need_parameter(reader, name, strlen(name));
    struct picking picking = {index, count, fx_allocate(reader, count, sizeof(struct feed))};
    fx_spend(reader, source->steps);
    fx_visit_values(&source->api, source->api.first_value, pick, &picking);
    state->feeds = picking.feeds;
    fx_add_inputs(reader, state, &(const dxspv_effect_parameter *){&source->api}, 1);
}

static void choose_by_name(struct reader *reader, struct effect_state *state, const char *name)
{
    const dxspv_effect_parameter *index = parameter_named(reader, name);
    if (!index->type)
        task_reject(reader->task, "the index \"%.64s\" is not a number", name);
    state->element = (struct feed){index->type, index->first_value};
    fx_add_inputs(reader, state, &index, 1);
}

static void set_to_shader(struct reader *reader, struct effect_state *state, struct span data,
                          uint32_t type)
{
    struct parameter *own = fx_allocate(reader, 1, sizeof(*own));
    *own = fx_blank_parameter(DXSPV_PARAMETER_SHADER, state->api.name);
    fx_make_objects(reader, own);
    read_shader(reader, &data, type, own->objects);
    if (own->objects->api.shader || state->api.type)
        fx_set_source(reader, state, &own->api);
}

static void assign(struct reader *reader, const struct assignment *assignment)
{
    struct effect_state *state = assignment->state;
    struct span data = assignment->data;
    task_locate(reader->task, data.at, NULL);
    if (assignment->how == SET_TO_NAMED_ELEMENT || assignment->how == SET_TO_COMPUTED_ELEMENT)
        set_to_parameter(reader, state, take_text(reader, &data));
    switch (assignment->how) {
    case SET_TO_CONSTANTS: set_to_constants(reader, &state->api, data); break;
    case SET_TO_PARAMETER: set_to_parameter(reader, state, fx_text_at(reader, data)); break;
    case SET_TO_FIXED_ELEMENT: set_to_fixed_element(reader, state, data); break;
    case SET_TO_NAMED_ELEMENT: choose_by_name(reader, state, take_text(reader, &data)); break;
    case SET_TO_COMPUTED_ELEMENT:
        fx_set_expression(reader, state, take_pointed_block(reader, &data));
        break;
    case SET_TO_EXPRESSION:
        if (!state->api.type)
            task_reject(reader->task, "the state %s is set to code", state->api.name);
        fx_set_expression(reader, state, fx_take_block(reader, &data));
        break;
    case SET_TO_SHADER: set_to_shader(reader, state, data, OBJECT_STREAMING_SHADER); break;
    case SET_TO_SHADER_5: set_to_shader(reader, state, data, OBJECT_FIRST_SHADER_5); break;
    default:
        task_reject(reader->task, "a state's value is of the unknown kind %u", assignment->how);
    }
}

static struct counts read_counts(struct reader *reader)
{
    struct counts counts = {.buffers = fx_take_count(reader, &reader->stream, 20)};
    fx_next_word(reader); /* of their variables */
    counts.objects = fx_take_count(reader, &reader->stream, 16);
    return counts;
}

static void read_parameters(struct fx4 *fx, struct counts counts, bool is_shared)
{
    for (uint32_t i = 0; i < counts.buffers; i++)
        read_buffer(fx->reader, is_shared);
    for (uint32_t i = 0; i < counts.objects; i++)
        read_object(fx, is_shared);
}

/* The header counts many kinds of object, for a loader that allocates once. */
static void skip_totals(struct reader *reader, uint32_t count)
{
    while (count--)
        fx_next_word(reader);
}

void read_fx4(struct reader *reader, bool is_fx5)
{
    struct fx4 fx = {reader};
    struct counts own = read_counts(reader), shared = read_counts(reader);
    uint32_t technique_count = fx_next_word(reader), pool_size = fx_next_word(reader);
    uint32_t group_count = 0, interface_count = 0;
    skip_totals(reader, 10);
    if (is_fx5) {
        group_count = fx_next_word(reader);
        skip_totals(reader, 1);
        interface_count = fx_next_word(reader);
        skip_totals(reader, 2);
    }
    if (pool_size > reader->stream.end - reader->stream.at)
        task_reject(reader->task, "the effect is cut off");
    reader->pool = (struct span){reader->stream.at, reader->stream.at + pool_size};
    reader->stream.at = reader->pool.end;

    read_parameters(&fx, own, false);
    read_parameters(&fx, shared, true);
    for (uint32_t i = 0; i < interface_count; i++)
        read_interface(reader);
    for (uint32_t i = 0; i < group_count; i++)
        read_group(&fx);
    if (!is_fx5)
        read_techniques(&fx, technique_count, &(dxspv_effect_technique){.group = ""});
    for (uint32_t i = 0; i < fx.assignments.count; i++)
        assign(reader, &fx.assignments.items[i]);
}
