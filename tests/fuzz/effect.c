/* The input is an effect. All that one points to must be readable, and evaluating it must write
 * only what the header says. */
#include "fuzz.h"
#include "support/validate.h"

#include <dxspv/effect.h>

#define REGISTERS 8
#define MOST_TRANSLATIONS 4
/* Twice what the reader allows a small file, since a buffer's members are visited again. */
#define MOST_TEXT ((size_t)22 << 20)

struct tour {
    const dxspv_effect *effect;
    uint32_t *values;
    size_t text_size;
};

static uint32_t *exactly(size_t size)
{
    uint32_t *memory = malloc(size ? size : 1);
    require(memory, "out of memory");
    return memory;
}

static void visit_state(struct tour *tour, const dxspv_effect_state *state)
{
    size_t size = state->value_count * sizeof(uint32_t);
    uint32_t *result = exactly(size);
    if (dxspv_effect_evaluate(state, tour->effect->defaults, result) == DXSPV_OK) {
        require(!memcmp(result, state->defaults, size), "%s has other defaults", state->name);
        dxspv_effect_evaluate(state, tour->values, result);
        require(state->input_count || !memcmp(result, state->defaults, size),
                "%s changes, and has no inputs", state->name);
        require(state->type || *result == DXSPV_NONE || *result < state->parameter->elements,
                "%s chooses no element", state->name);
    }
    free(result);
    for (uint32_t i = 0; i < state->input_count; i++)
        tour->text_size += strlen(state->inputs[i]->name);
}

/* NOLINTNEXTLINE(misc-no-recursion) */
static void visit_parameters(struct tour *tour, const dxspv_effect_parameter *const *parameters,
                             uint32_t count)
{
    for (uint32_t i = 0; i < count; i++) {
        const dxspv_effect_parameter *parameter = parameters[i];
        tour->text_size +=
            strlen(parameter->name) + strlen(parameter->semantic) + strlen(parameter->type_name);
        free(copy_exactly(parameter->defaults, parameter->value_count * sizeof(uint32_t)));
        require(parameter->first_value == DXSPV_NONE ||
                    (uint64_t)parameter->first_value + parameter->value_count <=
                        tour->effect->value_count,
                "a parameter lies outside the values");
        require(!parameter->objects == (parameter->kind < DXSPV_PARAMETER_STRING), "wrong objects");
        visit_parameters(tour, parameter->members, parameter->member_count);
        visit_parameters(tour, parameter->annotations, parameter->annotation_count);
        for (uint32_t j = 0; parameter->objects && j < parameter->elements; j++) {
            const dxspv_effect_object *object = parameter->objects[j];
            tour->text_size += strlen(object->text);
            for (uint32_t k = 0; k < object->state_count; k++)
                visit_state(tour, object->states[k]);
        }
    }
}

static void visit_technique(struct tour *tour, const dxspv_effect_technique *technique)
{
    tour->text_size += strlen(technique->name) + strlen(technique->group);
    visit_parameters(tour, technique->annotations, technique->annotation_count);
    visit_parameters(tour, technique->group_annotations, technique->group_annotation_count);
    for (uint32_t i = 0; i < technique->pass_count; i++) {
        const dxspv_effect_pass *pass = technique->passes[i];
        tour->text_size += strlen(pass->name);
        visit_parameters(tour, pass->annotations, pass->annotation_count);
        for (uint32_t j = 0; j < pass->state_count; j++)
            visit_state(tour, pass->states[j]);
    }
}

static void visit_shader(struct tour *tour, const dxspv_effect_shader *shader)
{
    float floats[REGISTERS * 4];
    int32_t integers[REGISTERS * 4], booleans[REGISTERS];
    dxspv_effect_set_registers(
        shader, tour->values,
        &(dxspv_effect_registers){floats, integers, booleans, REGISTERS, REGISTERS, REGISTERS});
    for (size_t i = 0; i < COUNT_OF(shader->stream_outputs); i++)
        tour->text_size += strlen(shader->stream_outputs[i]);
    for (uint32_t i = 0; i < shader->instance_count; i++)
        tour->text_size += strlen(shader->instances[i]->text);
}

static void translate_with_preshader(const dxspv_effect_shader *shader)
{
    dxspv_options options = {.flags = DXSPV_OPTION_INLINE_PRESHADER};
    dxspv_shader *module;
    if (dxspv_translate(NULL, shader->code, shader->size, &options, &module) != DXSPV_OK)
        return;
    size_t count;
    const uint32_t *words = dxspv_shader_spirv(module, &count);
    struct verdict verdict;
    require(validate_spirv(words, count, options.target, &verdict), "%s", verdict.reason);
    dxspv_shader_destroy(module);
}

static void visit_effect(const dxspv_effect *effect, const uint8_t *data, size_t size)
{
    struct tour tour = {effect, exactly(effect->value_count * sizeof(uint32_t))};
    for (size_t i = 0; i < effect->value_count; i++)
        tour.values[i] = load_u32(data + (size - 4 - i * 4 % (size - 3)));
    visit_parameters(&tour, effect->parameters, effect->parameter_count);
    visit_parameters(&tour, effect->buffers, effect->buffer_count);
    for (uint32_t i = 0; i < effect->buffer_count; i++) {
        void *bytes = exactly(effect->buffers[i]->size);
        require(!dxspv_effect_fill_buffer(effect->buffers[i], tour.values, bytes), "not filled");
        free(bytes);
    }
    for (uint32_t i = 0; i < effect->technique_count; i++)
        visit_technique(&tour, effect->techniques[i]);
    for (uint32_t i = 0, translations = 0; i < effect->shader_count; i++) {
        const dxspv_effect_shader *shader = effect->shaders[i];
        require(!memcmp(shader->code, data + shader->offset, shader->size), "a wrong offset");
        visit_shader(&tour, shader);
        if (shader->has_preshader && translations++ < MOST_TRANSLATIONS)
            translate_with_preshader(shader);
    }
    require(tour.text_size < MOST_TEXT, "the names come to %zu bytes", tour.text_size);
    free(tour.values);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct report report = {0};
    dxspv_context *context;
    dxspv_effect *effect;
    dxspv_context_create(&(dxspv_context_params){.user = &report, .diagnose = report_diagnostic},
                         &context);
    report_check(&report, dxspv_effect_parse(context, data, size, &effect));
    dxspv_context_destroy(context);
    if (effect)
        visit_effect(effect, data, size);
    dxspv_effect_destroy(effect);
    return 0;
}
