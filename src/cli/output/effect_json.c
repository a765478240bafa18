#include "cli/output/effect.h"

/* A small file can describe a vast effect, and JSON takes much more memory than that does. */
#define MOST_PARTS ((int64_t)1 << 17)
#define VALUES_PER_PART 16

struct outline {
    uint64_t offset; /* of the effect in its file */
    int64_t room;    /* in values; negative once something has not fitted */
};

static bool has_room(struct outline *outline, int64_t part_count, int64_t value_count)
{
    outline->room -= part_count * VALUES_PER_PART + value_count;
    return outline->room >= 0;
}

/* An effect's text is "" where it has none. */
static json_object *new_name(const char *text)
{
    return new_text(*text ? text : NULL);
}

static json_object *new_names(const dxspv_effect_parameter *const *parameters, uint32_t count)
{
    json_object *names = new_array();
    for (uint32_t i = 0; i < count; i++)
        append(names, new_text(parameters[i]->name));
    return names;
}

static json_object *new_shader_offset(const dxspv_effect_shader *shader, struct outline *outline)
{
    return shader ? new_number(outline->offset + shader->offset) : NULL;
}

static json_object *new_parameters(const dxspv_effect_parameter *const *parameters, uint32_t count,
                                   struct outline *outline);
static json_object *new_states(const dxspv_effect_state *const *states, uint32_t count,
                               struct outline *outline);

/* NOLINTNEXTLINE(misc-no-recursion) */
static json_object *new_effect_object(const dxspv_effect_object *object, dxspv_parameter_kind kind,
                                      struct outline *outline)
{
    json_object *made = new_object();
    if (kind == DXSPV_PARAMETER_STRING) {
        put(made, "text", new_text(object->text));
    } else if (kind == DXSPV_PARAMETER_INTERFACE) {
        put(made, "instance", new_name(object->text));
        put(made, "element", new_number(object->element));
    } else if (kind == DXSPV_PARAMETER_SHADER) {
        put(made, "shader", new_shader_offset(object->shader, outline));
    } else {
        put(made, "states", new_states(object->states, object->state_count, outline));
    }
    return made;
}

/* NOLINTNEXTLINE(misc-no-recursion) */
static json_object *new_state(const dxspv_effect_state *state, struct outline *outline)
{
    const dxspv_effect_parameter *source = state->parameter;
    uint32_t element = source ? *state->defaults : DXSPV_NONE;
    json_object *made = new_object(), *values = NULL, *own = NULL;
    if (state->type)
        values = append_values(new_array(), state->defaults, state->value_count, state->type);
    else if (element != DXSPV_NONE && !*source->name)
        own = new_effect_object(source->objects[element], source->kind, outline);
    put(made, "name", new_text(state->name));
    put(made, "index", new_number(state->index));
    put(made, "values", values);
    put(made, "parameter", source ? new_name(source->name) : NULL);
    put(made, "element", source && source->is_array ? new_index(element) : NULL);
    put(made, "object", own);
    put(made, "inputs", new_names(state->inputs, state->input_count));
    return made;
}

/* NOLINTNEXTLINE(misc-no-recursion) */
static json_object *new_states(const dxspv_effect_state *const *states, uint32_t count,
                               struct outline *outline)
{
    json_object *list = new_array();
    for (uint32_t i = 0;
         i < count && has_room(outline, 1, states[i]->value_count + states[i]->input_count); i++)
        append(list, new_state(states[i], outline));
    return list;
}

/* Gives what follows the values that it took. */
/* NOLINTNEXTLINE(misc-no-recursion) */
static const uint32_t *append_defaults(json_object *list, const dxspv_effect_parameter *parameter,
                                       const uint32_t *values)
{
    uint32_t count = parameter->rows * parameter->columns;
    for (uint32_t i = 0; parameter->value_count && i < parameter->elements; i++) {
        append_values(list, values, count, parameter->type);
        values += count;
        for (uint32_t j = 0; j < parameter->member_count; j++)
            values = append_defaults(list, parameter->members[j], values);
    }
    return values;
}

/* NOLINTNEXTLINE(misc-no-recursion) */
static json_object *new_parameter(const dxspv_effect_parameter *parameter, struct outline *outline)
{
    static const char *const kinds[] = {"numbers", "struct",      "buffer", "string",   "resource",
                                        "sampler", "state-block", "shader", "interface"};
    json_object *made = new_object(), *defaults = new_array(), *objects = new_array();
    bool is_buffer = parameter->kind == DXSPV_PARAMETER_BUFFER;
    if (!is_buffer && has_room(outline, 0, parameter->value_count))
        append_defaults(defaults, parameter, parameter->defaults);
    bool has_contents = parameter->objects && parameter->kind != DXSPV_PARAMETER_RESOURCE;
    for (uint32_t i = 0; has_contents && i < parameter->elements && has_room(outline, 1, 0); i++)
        append(objects, new_effect_object(parameter->objects[i], parameter->kind, outline));
    put(made, "name", new_text(parameter->name));
    put(made, "semantic", new_name(parameter->semantic));
    put(made, "kind", new_text(kinds[parameter->kind]));
    put(made, "type", new_text(parameter->type_name));
    put(made, "elements", parameter->is_array ? new_number(parameter->elements) : NULL);
    put(made, "shared", new_boolean(parameter->is_shared));
    put(made, "register", new_index(parameter->register_index));
    put(made, "offset", parameter->size && !is_buffer ? new_number(parameter->offset) : NULL);
    put(made, "size", parameter->size ? new_number(parameter->size) : NULL);
    put(made, "column_major", new_boolean(parameter->column_major));
    put(made, "default", defaults);
    put(made, "members",
        is_buffer ? new_names(parameter->members, parameter->member_count)
                  : new_parameters(parameter->members, parameter->member_count, outline));
    put(made, "objects", objects);
    put(made, "annotations",
        new_parameters(parameter->annotations, parameter->annotation_count, outline));
    return made;
}

/* NOLINTNEXTLINE(misc-no-recursion) */
static json_object *new_parameters(const dxspv_effect_parameter *const *parameters, uint32_t count,
                                   struct outline *outline)
{
    json_object *list = new_array();
    for (uint32_t i = 0; i < count && has_room(outline, 1, 0); i++)
        append(list, new_parameter(parameters[i], outline));
    return list;
}

static json_object *new_pass(const dxspv_effect_pass *pass, struct outline *outline)
{
    json_object *made = new_object(), *shaders = new_object();
    for (size_t stage = 0; stage < COUNT_OF(pass->shaders); stage++) {
        if (pass->shaders[stage])
            put(shaders, name_of(stage_names, stage),
                new_shader_offset(pass->shaders[stage], outline));
    }
    put(made, "name", new_name(pass->name));
    put(made, "annotations", new_parameters(pass->annotations, pass->annotation_count, outline));
    put(made, "shaders", shaders);
    put(made, "states", new_states(pass->states, pass->state_count, outline));
    return made;
}

static json_object *new_technique(const dxspv_effect_technique *technique, struct outline *outline)
{
    json_object *made = new_object(), *passes = new_array();
    for (uint32_t i = 0; i < technique->pass_count && has_room(outline, 1, 0); i++)
        append(passes, new_pass(technique->passes[i], outline));
    put(made, "name", new_name(technique->name));
    put(made, "group", new_name(technique->group));
    put(made, "group_annotations",
        new_parameters(technique->group_annotations, technique->group_annotation_count, outline));
    put(made, "annotations",
        new_parameters(technique->annotations, technique->annotation_count, outline));
    put(made, "passes", passes);
    return made;
}

json_object *passes_to_json(const dxspv_effect_shader *shader)
{
    json_object *list = new_array();
    for (uint32_t i = 0; i < shader->pass_count; i++) {
        const dxspv_effect_pass *pass = shader->passes[i];
        json_object *made = new_object();
        put(made, "group", new_name(pass->technique->group));
        put(made, "technique", new_name(pass->technique->name));
        put(made, "pass", new_name(pass->name));
        append(list, made);
    }
    return list;
}

static json_object *new_shader(const dxspv_effect_shader *shader, struct outline *outline)
{
    json_object *made = new_object(), *outputs = new_array(), *instances = new_array();
    size_t stream_count = COUNT_OF(shader->stream_outputs);
    while (stream_count && !*shader->stream_outputs[stream_count - 1])
        stream_count--;
    for (size_t i = 0; i < stream_count; i++)
        append(outputs, new_text(shader->stream_outputs[i]));
    for (uint32_t i = 0; i < shader->instance_count; i++)
        append(instances,
               new_effect_object(shader->instances[i], DXSPV_PARAMETER_INTERFACE, outline));
    put(made, "offset", new_shader_offset(shader, outline));
    put(made, "size", new_number(shader->size));
    put(made, "passes", passes_to_json(shader));
    put(made, "stream_outputs", outputs);
    put(made, "rasterized_stream", stream_count ? new_index(shader->rasterized_stream) : NULL);
    put(made, "instances", instances);
    return made;
}

json_object *effect_to_json(const dxspv_effect *effect, uint64_t offset, struct log *log)
{
    struct outline outline = {offset, MOST_PARTS * VALUES_PER_PART};
    json_object *made = new_object(), *techniques = new_array(), *shaders = new_array();
    for (uint32_t i = 0; i < effect->technique_count && has_room(&outline, 1, 0); i++)
        append(techniques, new_technique(effect->techniques[i], &outline));
    for (uint32_t i = 0; i < effect->shader_count; i++) {
        const dxspv_effect_shader *shader = effect->shaders[i];
        if (has_room(&outline, 1 + shader->pass_count + shader->instance_count, 0))
            append(shaders, new_shader(shader, &outline));
    }
    put(made, "profile", new_text(effect->profile));
    put(made, "parameters", new_parameters(effect->parameters, effect->parameter_count, &outline));
    put(made, "buffers", new_parameters(effect->buffers, effect->buffer_count, &outline));
    put(made, "techniques", techniques);
    put(made, "shaders", shaders);
    if (outline.room >= 0)
        return made;
    json_object_put(made);
    log_error(log, "the effect is past the limit of %d parts that can be listed", (int)MOST_PARTS);
    return NULL;
}
