/* From the host's values to states, registers and buffers. */
#include "effect/effect.h"

static void run(const struct expression *expression, const uint32_t *values,
                const struct results *results)
{
    preshader_run(&expression->preshader, expression->feeds, values, results);
}

static void compute(const struct expression *expression, const uint32_t *values,
                    dxspv_scalar_type type, uint32_t *result, uint32_t count)
{
    memset(result, 0, count * sizeof(*result));
    run(expression, values, &(struct results){.floats = {result, count}});
    for (uint32_t i = 0; i < count; i++)
        result[i] = convert_value(result[i],
                                  expression->preshader.is_typed ? type : DXSPV_SCALAR_FLOAT, type);
}

static uint32_t chosen_element(const struct effect_state *state, const uint32_t *values)
{
    uint32_t element = feed_read(state->element, values, DXSPV_SCALAR_INT);
    if (state->expression)
        compute(state->expression, values, DXSPV_SCALAR_INT, &element, 1);
    return element < state->source->elements ? element : DXSPV_NONE;
}

/* The state's numbers before they take its shape, with zeros for those that are missing. */
static void fetch(const struct effect_state *state, const uint32_t *values, dxspv_scalar_type type,
                  uint32_t *result, uint32_t count)
{
    const dxspv_effect_parameter *from = state->source ? state->source : state->literal;
    const uint32_t *numbers;
    uint32_t available;
    if (state->source) {
        uint32_t element = chosen_element(state, values);
        uint32_t first = element == DXSPV_NONE ? from->value_count
                                               : from->value_count / from->elements * element;
        numbers = values + from->first_value + state->source_offset + first;
        available = from->value_count - first;
    } else if (state->expression) {
        compute(state->expression, values, type, result, count);
        return;
    } else if (state->feeds) {
        for (uint32_t i = 0; i < count; i++)
            result[i] = feed_read(state->feeds[i], values, type);
        return;
    } else {
        numbers = from->defaults;
        available = from->value_count;
    }
    for (uint32_t i = 0; i < count; i++)
        result[i] = i < available ? convert_value(numbers[i], from->type, type) : 0;
}

static uint32_t fetch_color(const struct effect_state *state, const uint32_t *values)
{
    static const uint8_t shifts[] = {16, 8, 0, 24};
    uint32_t lanes[4], color = 0;
    fetch(state, values, DXSPV_SCALAR_FLOAT, lanes, 4);
    for (size_t i = 0; i < 4; i++)
        color |= (uint32_t)(fminf(fmaxf(bits_to_float(lanes[i]), 0), 1) * 255 + 0.5F) << shifts[i];
    return color;
}

static void fetch_matrix(const struct effect_state *state, const uint32_t *values, uint32_t *result)
{
    uint32_t columns[16];
    uint32_t rows = state->expression || state->literal->rows == 1 ? 4 : state->literal->rows;
    fetch(state, values, DXSPV_SCALAR_FLOAT, columns, 16);
    for (uint32_t i = 0; i < 16; i++)
        result[i] = i / 4 < rows ? columns[i % 4 * rows + i / 4] : 0;
}

dxspv_result effect_evaluate(const struct effect_state *state, const uint32_t *values,
                             uint32_t *result)
{
    const dxspv_effect_state *api = &state->api;
    if (state->expression && state->expression->preshader.unsupported)
        return DXSPV_ERROR_UNSUPPORTED;
    if (!values || (!state->source && !state->expression && !state->feeds && !state->literal))
        memmove(result, api->defaults, api->value_count * sizeof(*result));
    else if (!api->type)
        *result = state->source ? chosen_element(state, values) : DXSPV_NONE;
    else if (state->shape == SHAPE_COLOR)
        *result = fetch_color(state, values);
    else if (state->shape == SHAPE_MATRIX && !state->source)
        fetch_matrix(state, values, result);
    else
        fetch(state, values, api->type, result, api->value_count);
    return DXSPV_OK;
}

static void upload(const struct upload *upload, const uint32_t *values,
                   const struct results *registers)
{
    const struct result_file *file = &registers->floats;
    dxspv_scalar_type type = DXSPV_SCALAR_FLOAT;
    if (upload->kind == DXSPV_BINDING_D3D9_INTEGERS) {
        file = &registers->integers;
        type = DXSPV_SCALAR_INT;
    } else if (upload->kind == DXSPV_BINDING_D3D9_BOOLEANS) {
        file = &registers->booleans;
        type = DXSPV_SCALAR_BOOL;
    }
    for (uint32_t i = 0; i < upload->lane_count; i++)
        result_store(file, upload->first_lane + i, feed_read(upload->feeds[i], values, type));
}

dxspv_result effect_set_registers(const struct effect_shader *shader, const uint32_t *values,
                                  const struct results *registers)
{
    if (shader->preshader && shader->preshader->preshader.unsupported)
        return DXSPV_ERROR_UNSUPPORTED;
    values = values ? values : shader->defaults;
    if (shader->preshader)
        run(shader->preshader, values, registers);
    for (uint32_t i = 0; i < shader->upload_count; i++)
        upload(&shader->uploads[i], values, registers);
    return DXSPV_OK;
}

struct walk {
    value_visitor *visit;
    void *user;
    uint32_t next_value;
};

static void walk_numbers(struct walk *walk, const dxspv_effect_parameter *numbers, uint64_t offset)
{
    uint64_t row_step = numbers->column_major ? 4 : 16, column_step = 20 - row_step;
    for (uint32_t row = 0; row < numbers->rows; row++) {
        for (uint32_t column = 0; column < numbers->columns; column++)
            walk->visit(walk->user, offset + row * row_step + column * column_step,
                        (struct feed){numbers->type, walk->next_value++});
    }
}

/* NOLINTNEXTLINE(misc-no-recursion) */
static void walk_parameter(struct walk *walk, const dxspv_effect_parameter *parameter,
                           uint64_t offset)
{
    for (uint32_t i = 0; parameter->value_count && i < parameter->elements; i++) {
        walk_numbers(walk, parameter, offset);
        for (uint32_t j = 0; j < parameter->member_count; j++)
            walk_parameter(walk, parameter->members[j], offset + parameter->members[j]->offset);
        offset += parameter->stride;
    }
}

void fx_visit_values(const dxspv_effect_parameter *parameter, uint32_t first_value,
                     value_visitor *visit, void *user)
{
    walk_parameter(&(struct walk){visit, user, first_value}, parameter, 0);
}

struct filling {
    const uint32_t *values;
    char *bytes;
    uint32_t size;
};

static void fill(void *user, uint64_t offset, struct feed feed)
{
    const struct filling *filling = user;
    uint32_t bits = value_for_buffer(filling->values[feed.value], feed.type);
    if (offset + sizeof(bits) <= filling->size)
        memcpy(filling->bytes + offset, &bits, sizeof(bits));
}

void effect_fill_buffer(const dxspv_effect_parameter *buffer, const uint32_t *values, void *bytes)
{
    memset(bytes, 0, buffer->size);
    const uint32_t *own = values ? values + buffer->first_value : buffer->defaults;
    fx_visit_values(buffer, 0, fill, &(struct filling){own, bytes, buffer->size});
}
