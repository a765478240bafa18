/* Ties the registers of shaders and expressions to the parameters that fill them. */
#include "effect/reader.h"

/* One constant's registers, as a walk through its type in the constant table fills them. */
struct layout {
    struct reader *reader;
    const struct constant_table *table;
    struct feed *feeds;
    uint32_t lane_count, next_lane;
    uint32_t next_value, end_value;
    bool is_boolean; /* then each value takes a register */
};

static void lay_out_numbers(struct layout *layout, const struct constant_type *type)
{
    uint32_t vector_count = type->column_major ? type->columns : type->rows;
    uint32_t width = type->column_major ? type->rows : type->columns;
    if (vector_count > 4 || width > 4)
        task_reject(layout->reader->task, "a constant has %u rows and %u columns", type->rows,
                    type->columns);
    for (uint32_t vector = 0; vector < vector_count; vector++) {
        for (uint32_t i = 0; i < width; i++) {
            uint32_t value = layout->next_value + (type->column_major ? i * type->columns + vector
                                                                      : vector * type->columns + i);
            if (layout->next_lane + i < layout->lane_count && value < layout->end_value &&
                type->scalar)
                layout->feeds[layout->next_lane + i] = (struct feed){type->scalar, value};
        }
        layout->next_lane += layout->is_boolean ? width : 4;
    }
    layout->next_value += vector_count * width;
}

/* NOLINTNEXTLINE(misc-no-recursion) */
static void lay_out(struct layout *layout, const struct constant_type *type)
{
    struct reader *reader = layout->reader;
    fx_descend(reader);
    for (uint32_t i = 0; i < type->elements && layout->next_lane < layout->lane_count; i++) {
        fx_spend(reader, 16ULL * (1 + type->member_count));
        if (!type->member_count)
            lay_out_numbers(layout, type);
        for (uint32_t j = 0; j < type->member_count; j++) {
            struct constant_type member;
            if (!constant_table_member(layout->table, type, j, &member))
                task_reject(reader->task, "a constant table's struct is damaged");
            lay_out(layout, &member);
        }
    }
    reader->depth--;
}

static uint32_t lanes_per_register(const dxspv_constant *constant)
{
    return constant->kind == DXSPV_BINDING_D3D9_BOOLEANS ? 1 : 4;
}

/* Gives the constant's parameter. One that has none, such as an entry point's uniform argument,
 * keeps the table's default. */
static const dxspv_effect_parameter *feed_constant(struct reader *reader,
                                                   const struct constant_table *table,
                                                   uint32_t index, struct feed *feeds)
{
    const dxspv_constant *constant = &table->constants[index];
    const struct parameter *parameter =
        fx_find_parameter(reader, constant->name, strlen(constant->name));
    if (!parameter) {
        fx_spend(reader, constant->default_size);
        for (size_t i = 0; i < constant->default_size / 4; i++)
            feeds[i] =
                (struct feed){.value = load_u32((const uint8_t *)constant->default_value + i * 4)};
        return NULL;
    }

    const dxspv_effect_parameter *api = &parameter->api;
    struct layout layout = {
        .reader = reader,
        .table = table,
        .feeds = feeds,
        .lane_count = constant->register_count * lanes_per_register(constant),
        .next_value = api->first_value,
        .end_value = api->first_value + api->value_count,
        .is_boolean = constant->kind == DXSPV_BINDING_D3D9_BOOLEANS,
    };
    struct constant_type type = constant_table_type(table, index);
    lay_out(&layout, &type);
    return api;
}

const struct expression *fx_read_expression(struct reader *reader, struct span code)
{
    struct expression *expression = fx_allocate(reader, 1, sizeof(*expression));
    const struct preshader *preshader = &expression->preshader;
    task_locate(reader->task, code.at, NULL);
    fx_spend(reader, 8ULL * (code.end - code.at));
    preshader_decode(reader->task, reader->file + code.at, code.end - code.at,
                     &expression->preshader);
    fx_spend(reader, 4ULL * preshader->register_counts[PRESHADER_TEMPS]);
    if (preshader->unsupported)
        task_warn(reader->task, "a preshader cannot be run: it uses %s", preshader->unsupported);

    const struct constant_table *table = &preshader->inputs;
    struct feed *feeds =
        fx_allocate(reader, preshader->register_counts[PRESHADER_INPUTS], 4 * sizeof(*feeds));
    const dxspv_effect_parameter **inputs = fx_allocate(reader, table->count, sizeof(*inputs));
    for (uint32_t i = 0; i < table->count; i++) {
        const dxspv_effect_parameter *input =
            feed_constant(reader, table, i, feeds + (size_t)table->constants[i].register_index * 4);
        if (input)
            inputs[expression->input_count++] = input;
    }
    expression->feeds = feeds;
    expression->inputs = inputs;
    return expression;
}

void fx_add_shader(struct reader *reader, struct object *object, struct span code)
{
    if (code.at == code.end)
        return;
    fx_spend(reader, code.end - code.at);
    struct effect_shader *shader = fx_allocate(reader, 1, sizeof(*shader));
    shader->api = (dxspv_effect_shader){
        .code = reader->file + code.at,
        .size = code.end - code.at,
        .offset = code.at,
        .stream_outputs = {"", "", "", ""},
    };
    *LIST_ADD(reader->task, reader->shaders) = shader;
    object->shader = shader;
    object->api.shader = &shader->api;
}

static void feed_constants(struct reader *reader, struct effect_shader *shader,
                           const struct constant_table *table)
{
    struct upload *uploads = fx_allocate(reader, table->count, sizeof(*uploads));
    shader->uploads = uploads;
    for (uint32_t i = 0; i < table->count; i++) {
        const dxspv_constant *constant = &table->constants[i];
        if (constant->kind == DXSPV_BINDING_D3D9_SAMPLER)
            continue;
        uint32_t lanes = lanes_per_register(constant),
                 lane_count = constant->register_count * lanes;
        struct feed *feeds = fx_allocate(reader, lane_count, sizeof(*feeds));
        /* A loop's step is 1 unless the parameter says otherwise. */
        for (uint32_t z = 2; constant->kind == DXSPV_BINDING_D3D9_INTEGERS && z < lane_count;
             z += 4)
            feeds[z].value = 1;
        if (feed_constant(reader, table, i, feeds) || constant->default_value)
            uploads[shader->upload_count++] = (struct upload){
                constant->kind, constant->register_index * lanes, lane_count, feeds};
    }
}

void fx_feed_shader(struct reader *reader, struct effect_shader *shader)
{
    dxspv_effect_shader *api = &shader->api;
    uint32_t size;
    task_locate(reader->task, api->offset, NULL);
    const uint8_t *bytes = find_leading_comment(api->code, (uint32_t)api->size, "CTAB", &size);
    struct constant_table table = {0};
    if (bytes && !constant_table_read(reader->task, bytes, size, &table))
        task_reject(reader->task, "a shader's constant table is damaged");
    feed_constants(reader, shader, &table);

    bytes = find_leading_comment(api->code, (uint32_t)api->size, "PRES", &size);
    /* Compilers up to 2006 leave an empty comment. */
    if (!bytes || !size)
        return;
    uint32_t offset = (uint32_t)(bytes - reader->file);
    shader->preshader = fx_read_expression(reader, (struct span){offset, offset + size});
    api->has_preshader = true;
    api->preshader_parameter_count = shader->preshader->input_count;
    api->preshader_parameters = shader->preshader->inputs;
}
