/* A shader's reflection as JSON, which dxspv info and the manifest share. */
#include "cli/output/json.h"

#include "harness/register.h"

#include <stdio.h>

/* Sixteen whole constant buffers. */
#define MOST_DEFAULT_BYTES ((size_t)1 << 20)

static json_object *new_register(const char *file, uint32_t index)
{
    if (!file || !*file)
        return NULL;
    char text[HARNESS_TEXT_SIZE];
    struct harness_register name = harness_register_named(file, index);
    if (strcmp(file, "cb") == 0)
        snprintf(text, sizeof(text), "cb%u", index);
    else
        harness_print_register(&name, text);
    return new_text(text);
}

static json_object *new_bound_register(dxspv_binding_kind kind, uint32_t index)
{
    return new_register(name_of(binding_file_names, kind), index);
}

json_object *new_register_of(const dxspv_binding *binding)
{
    return new_bound_register(
        binding->kind, binding_is_numbered(binding->kind) ? binding->register_index : DXSPV_NONE);
}

json_object *append_values(json_object *array, const void *values, size_t count,
                           dxspv_scalar_type type)
{
    for (size_t i = 0; i < count; i++) {
        char text[HARNESS_TEXT_SIZE] = "0";
        uint32_t bits = load_u32((const uint8_t *)values + i * 4);
        if (type == DXSPV_SCALAR_DOUBLE)
            snprintf(text, sizeof(text), "0x%08x", bits);
        else if (bits && type <= DXSPV_SCALAR_FLOAT)
            harness_print_float(bits, text);
        else if (bits && type == DXSPV_SCALAR_UINT)
            snprintf(text, sizeof(text), "%u", bits);
        else if (bits)
            snprintf(text, sizeof(text), "%d", (int32_t)bits);
        append(array, new_text(text));
    }
    return array;
}

static json_object *new_name(const struct name *table, uint64_t value)
{
    return new_text(name_of(table, value));
}

static json_object *append_names(json_object *array, const struct name *table, uint64_t bits)
{
    for (; table->text; table++)
        if (bits & table->value)
            append(array, new_text(table->text));
    return array;
}

static json_object *new_bit_numbers(const uint32_t *words, uint32_t bit_count)
{
    json_object *array = new_array();
    for (uint32_t bit = 0; bit < bit_count; bit++)
        if (words[bit / 32] >> bit % 32 & 1)
            append(array, new_number(bit));
    return array;
}

static json_object *new_lanes(uint32_t mask)
{
    char text[5];
    return new_text(name_lanes(mask, text));
}

static json_object *new_elements(const dxspv_element *const *elements, uint32_t count)
{
    json_object *array = new_array();
    for (uint32_t i = 0; i < count; i++) {
        const dxspv_element *element = elements[i];
        json_object *object = new_object();
        put(object, "register", new_register(element->register_file, element->register_index));
        put(object, "semantic", new_text(element->semantic));
        put(object, "semantic_index", new_number(element->semantic_index));
        put(object, "mask", new_lanes(element->mask));
        put(object, "used_mask", new_lanes(element->used_mask));
        put(object, "location", new_index(element->location));
        put(object, "type", new_name(scalar_names, element->type));
        put(object, "system_value", new_number(element->system_value));
        put(object, "stream", new_number(element->stream));
        put(object, "per_patch", new_boolean(element->per_patch));
        append(array, object);
    }
    return array;
}

static json_object *new_used_registers(const dxspv_binding *binding)
{
    if (!binding->used_registers)
        return NULL;
    bool is_packed = binding->kind == DXSPV_BINDING_D3D9_BOOLEANS;
    return new_bit_numbers(binding->used_registers,
                           is_packed ? binding->size * 8 : binding->size / 16);
}

static json_object *new_binding(const dxspv_binding *binding)
{
    json_object *object = new_object();
    bool has_sampler = binding->sampler_index != DXSPV_NONE;
    bool is_pushed = binding->descriptor == DXSPV_DESCRIPTOR_PUSH_CONSTANTS;
    put(object, "register", new_register_of(binding));
    put(object, "space", new_number(binding->space));
    put(object, "sampler", has_sampler ? new_register("s", binding->sampler_index) : NULL);
    put(object, "sampler_space", has_sampler ? new_number(binding->sampler_space) : NULL);
    put(object, "name", new_text(binding->name));
    put(object, "kind", new_name(binding_kind_names, binding->kind));
    put(object, "descriptor", new_name(descriptor_names, binding->descriptor));
    put(object, "set", is_pushed ? NULL : new_number(binding->set));
    put(object, "binding", new_number(binding->binding));
    put(object, "count", new_index(binding->count));
    put(object, "size", new_number(binding->size));
    put(object, "stride", new_number(binding->stride));
    put(object, "dimension", new_name(dimension_names, binding->dimension));
    put(object, "type", new_name(scalar_names, binding->type));
    put(object, "access", append_names(new_array(), access_names, binding->access));
    put(object, "used_registers", new_used_registers(binding));
    return object;
}

/* A c# holds floats, whatever the constant's type. */
static dxspv_scalar_type type_in(dxspv_binding_kind kind, dxspv_scalar_type type)
{
    if (kind > DXSPV_BINDING_D3D9_BOOLEANS)
        return type;
    return kind == DXSPV_BINDING_D3D9_FLOATS ? DXSPV_SCALAR_FLOAT : DXSPV_SCALAR_INT;
}

static json_object *new_definition(const dxspv_definition *definition)
{
    json_object *object = new_object(), *values = new_array(), *bits = new_array();
    uint32_t lanes = definition->kind == DXSPV_BINDING_D3D9_BOOLEANS ? 1 : 4;
    append_values(values, definition->bits, lanes, type_in(definition->kind, DXSPV_SCALAR_NONE));
    for (uint32_t lane = 0; lane < lanes; lane++)
        append(bits, new_number(definition->bits[lane]));
    put(object, "register", new_bound_register(definition->kind, definition->register_index));
    put(object, "values", values);
    put(object, "bits", bits);
    return object;
}

/* A damaged table could give every constant the same long default, so there is only so much room.
 */
static json_object *new_default(const dxspv_constant *constant, size_t *room)
{
    if (!constant->default_value || constant->default_size > *room)
        return NULL;
    *room -= constant->default_size;
    return append_values(new_array(), constant->default_value, constant->default_size / 4,
                         type_in(constant->kind, constant->type));
}

static json_object *new_constant(const dxspv_constant *constant, size_t *room)
{
    json_object *object = new_object();
    put(object, "name", new_text(constant->name));
    put(object, "register", new_bound_register(constant->kind, constant->register_index));
    put(object, "space", new_number(constant->space));
    put(object, "register_count", new_number(constant->register_count));
    put(object, "offset", new_number(constant->offset));
    put(object, "size", new_number(constant->size));
    put(object, "type", new_name(scalar_names, constant->type));
    put(object, "rows", new_number(constant->rows));
    put(object, "columns", new_number(constant->columns));
    put(object, "elements", new_number(constant->elements));
    put(object, "column_major", new_boolean(constant->column_major));
    put(object, "default", new_default(constant, room));
    return object;
}

static json_object *new_unless_zero(uint32_t number)
{
    return number ? new_number(number) : NULL;
}

/* What a stage does not have is null. */
static void put_stage_details(json_object *object, const dxspv_reflection *reflection)
{
    json_object *group_size = reflection->stage == DXSPV_STAGE_COMPUTE ? new_array() : NULL;
    for (size_t axis = 0; group_size && axis < COUNT_OF(reflection->thread_group_size); axis++)
        append(group_size, new_number(reflection->thread_group_size[axis]));
    put(object, "thread_group_size", group_size);
    put(object, "input_primitive", new_unless_zero(reflection->input_primitive));
    put(object, "output_topology", new_unless_zero(reflection->output_topology));
    put(object, "input_vertex_count", new_unless_zero(reflection->input_vertex_count));
    put(object, "narrow_outputs", new_unless_zero(reflection->narrow_outputs));
    put(object, "output_vertex_count", new_unless_zero(reflection->output_vertex_count));
    put(object, "tessellator_domain", new_name(domain_names, reflection->tessellator_domain));
    put(object, "tessellator_partitioning",
        new_name(partitioning_names, reflection->tessellator_partitioning));
    put(object, "tessellator_output",
        new_name(tessellator_output_names, reflection->tessellator_output));
}

json_object *reflection_to_json(const dxspv_shader *shader)
{
    const dxspv_reflection *reflection = dxspv_shader_reflection(shader);
    size_t word_count;
    dxspv_shader_spirv(shader, &word_count);
    const uint32_t ids[] = {(uint32_t)reflection->specialization_ids,
                            (uint32_t)(reflection->specialization_ids >> 32)};

    json_object *features = append_names(new_array(), feature_names, reflection->features);
    json_object *bindings = new_array(), *definitions = new_array(), *constants = new_array();
    for (uint32_t i = 0; i < reflection->binding_count; i++)
        append(bindings, new_binding(reflection->bindings[i]));
    for (uint32_t i = 0; i < reflection->definition_count; i++)
        append(definitions, new_definition(reflection->definitions[i]));
    size_t room = MOST_DEFAULT_BYTES;
    for (uint32_t i = 0; i < reflection->constant_count; i++)
        append(constants, new_constant(reflection->constants[i], &room));
    json_object *parameters = new_array();
    for (uint32_t i = 0; i < reflection->preshader_parameter_count; i++)
        append(parameters, new_text(reflection->preshader_parameters[i]));

    json_object *object = new_object();
    put(object, "profile", new_text(reflection->profile));
    put(object, "stage", new_name(stage_names, reflection->stage));
    put(object, "float_profile", new_name(float_profile_names, reflection->float_profile));
    put(object, "spirv_bytes", new_number(word_count * sizeof(uint32_t)));
    put(object, "features", features);
    put(object, "discards", new_boolean(reflection->discards));
    put(object, "needs_preshader", new_boolean(reflection->needs_preshader));
    put(object, "preshader_parameters", parameters);
    put(object, "specialization_ids", new_bit_numbers(ids, 64));
    put_stage_details(object, reflection);
    put(object, "inputs", new_elements(reflection->inputs, reflection->input_count));
    put(object, "outputs", new_elements(reflection->outputs, reflection->output_count));
    put(object, "bindings", bindings);
    put(object, "definitions", definitions);
    put(object, "constants", constants);
    return object;
}
