/* The states that passes, samplers and state blocks set. */
#include "effect/reader.h"
#include "effect/state_table.h"

struct effect_state *fx_make_states(struct reader *reader, uint32_t count, dxspv_effect_pass *pass)
{
    struct effect_state *states = fx_allocate(reader, count, sizeof(*states));
    for (uint32_t i = 0; i < count; i++) {
        states[i].pass = pass;
        *LIST_ADD(reader->task, reader->states) = &states[i];
    }
    return states;
}

static void name_state(struct reader *reader, struct effect_state *state,
                       const struct state_row *rows, size_t row_count, uint32_t number)
{
    static const uint32_t no_object = DXSPV_NONE;
    if (number >= row_count)
        task_reject(reader->task, "the effect sets the unknown state %u", number);
    const struct state_row *row = &rows[number];
    state->api = (dxspv_effect_state){
        .name = row->name,
        .kind = row->kind,
        .code = row->code,
        .type = row->type,
        .value_count = row->value_count,
        .defaults = &no_object,
    };
    state->shape = row->shape;
}

void name_fx2_state(struct reader *reader, struct effect_state *state, uint32_t number)
{
    name_state(reader, state, fx2_states, COUNT_OF(fx2_states), number);
}

void name_fx4_state(struct reader *reader, struct effect_state *state, uint32_t number)
{
    name_state(reader, state, fx4_states, COUNT_OF(fx4_states), number);
}

void fx_set_source(struct reader *reader, struct effect_state *state,
                   const dxspv_effect_parameter *source)
{
    bool fits = source->objects;
    if (state->api.type)
        fits = source->kind == DXSPV_PARAMETER_NUMBERS;
    else if (state->api.kind == DXSPV_STATE_SHADER)
        fits = source->kind == DXSPV_PARAMETER_SHADER;
    else if (!state->pass)
        fits = source->kind == DXSPV_PARAMETER_RESOURCE;
    if (!fits)
        task_reject(reader->task, "the state %s is set to a parameter of the wrong kind",
                    state->api.name);
    state->source = source;
    state->api.parameter = state->api.type ? NULL : source;
}

/* The value decides how many registers a state sets. */
static void reach_values(struct effect_state *state, uint32_t count)
{
    dxspv_effect_state *api = &state->api;
    if (state->shape == SHAPE_REGISTERS)
        api->value_count =
            max_u32(api->value_count, api->type == DXSPV_SCALAR_BOOL ? count : (count + 3) & ~3U);
}

void fx_set_literal(struct effect_state *state, const dxspv_effect_parameter *literal)
{
    state->literal = literal;
    reach_values(state, literal->value_count);
    if (state->shape == SHAPE_COLOR && literal->value_count < 4)
        state->shape = SHAPE_PLAIN;
}

void fx_add_inputs(struct reader *reader, struct effect_state *state,
                   const dxspv_effect_parameter *const *added, uint32_t count)
{
    dxspv_effect_state *api = &state->api;
    const dxspv_effect_parameter **inputs =
        fx_allocate(reader, api->input_count + count, sizeof(*inputs));
    for (uint32_t i = 0; i < api->input_count; i++)
        inputs[i] = api->inputs[i];
    for (uint32_t i = 0; i < count; i++)
        inputs[api->input_count++] = added[i];
    api->inputs = inputs;
}

void fx_set_expression(struct reader *reader, struct effect_state *state, struct span code)
{
    state->expression = fx_read_expression(reader, code);
    fx_add_inputs(reader, state, state->expression->inputs, state->expression->input_count);
    if (!state->source && state->api.type != DXSPV_SCALAR_BOOL)
        reach_values(state, state->expression->preshader.register_counts[PRESHADER_FLOATS] * 4);
}

static void note_pass(struct reader *reader, struct effect_shader *shader,
                      const dxspv_effect_pass *pass)
{
    /* Whoever lists the shader's passes meets their names again. */
    const dxspv_effect_technique *technique = pass->technique;
    fx_spend(reader, 64 + strlen(pass->name) + strlen(technique->name) + strlen(technique->group));
    if (!shader || (shader->passes.count && shader->passes.items[shader->passes.count - 1] == pass))
        return;
    *LIST_ADD(reader->task, shader->passes) = pass;
    shader->api.passes = shader->passes.items;
    shader->api.pass_count = shader->passes.count;
}

static void give_pass_its_shader(struct reader *reader, const struct effect_state *state)
{
    const dxspv_effect_state *api = &state->api;
    const struct parameter *array = (const struct parameter *)api->parameter;
    uint32_t chosen = *api->defaults;
    state->pass->shaders[api->code] = NULL;
    if (chosen != DXSPV_NONE) {
        state->pass->shaders[api->code] = array->objects[chosen].api.shader;
        note_pass(reader, array->objects[chosen].shader, state->pass);
    }
    for (uint32_t i = 0; array && api->input_count && i < array->api.elements; i++)
        note_pass(reader, array->objects[i].shader, state->pass);
}

void fx_finish_state(struct reader *reader, struct effect_state *state, const uint32_t *defaults)
{
    dxspv_effect_state *api = &state->api;
    uint32_t *result = fx_allocate(reader, api->value_count, sizeof(*result));
    if (effect_evaluate(state, defaults, result) != DXSPV_OK && !api->type)
        *result = DXSPV_NONE;
    api->defaults = result;
    if (state->pass && api->kind == DXSPV_STATE_SHADER)
        give_pass_its_shader(reader, state);
}
