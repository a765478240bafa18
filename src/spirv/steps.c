/* A mad as a multiply and an add, and a dot product as a chain of those. */
#include "spirv/emitter.h"

/* How far apart the rows of one matrix product may be, in nodes. */
#define MAX_DISTANCE 48

/* Dot products of one width, none of which needs another. */
struct rows {
    ir_value dots[4];
    uint32_t count, width;
};

/* `id` is the result to use, or 0 for any. */
static uint32_t put_step(struct emitter *e, enum ir_op op, ir_type type, bool precise, uint32_t id,
                         uint32_t a, uint32_t b)
{
    id = id ? id : e->next_id++;
    PUT(e, e->code, ir_ops[op].code, value_type(e, type), id, a, b);
    decorate_arithmetic(e, id, op, type, precise);
    return id;
}

static uint32_t put_product(struct emitter *e, const struct ir_node *node)
{
    const uint32_t *args = node->args;
    return put_step(e, ir_product_op(e->ir, args[0], args[1]), ir_type_of(e->ir, args[0]),
                    node->facts & IR_IS_PRECISE, 0, id_of(e, args[0]), id_of(e, args[1]));
}

/* A precise mad may be one instruction, but its steps may not be joined again. */
static void put_whole_mad(struct emitter *e, const struct ir_node *node)
{
    uint32_t type = value_type(e, node->type), width = (node->type & 3U) + 1;
    uint32_t repeated = e->next_id++;
    uint32_t *words = begin(e, e->code, SpvOpCompositeConstruct, 2 + width);
    words[0] = type;
    words[1] = repeated;
    for (uint32_t i = 0; i < width; i++)
        words[2 + i] = id_of(e, node->args[1]);
    PUT(e, e->code, SpvOpExtInst, type, node->id, glsl_import(e), GLSLstd450Fma,
        id_of(e, node->args[0]), repeated, id_of(e, node->args[2]));
    decorate_arithmetic(e, node->id, IR_FMAD, node->type, true);
}

static void put_mad(struct emitter *e, const struct ir_node *node)
{
    bool precise = node->facts & IR_IS_PRECISE;
    if (precise && !must_split(e, node))
        put_whole_mad(e, node);
    else
        put_step(e, IR_FADD, node->type, precise, node->id, put_product(e, node),
                 id_of(e, node->args[2]));
}

/* Adds up the parts of a vector or a matrix, from the first. */
static void put_sum(struct emitter *e, ir_type type, uint32_t id, uint32_t whole, uint32_t count)
{
    for (uint32_t i = 0, sum = 0; i < count; i++) {
        uint32_t term = e->next_id++;
        PUT(e, e->code, SpvOpCompositeExtract, value_type(e, type), term, whole, i);
        sum = i ? put_step(e, IR_FADD, type, true, i + 1 == count ? id : 0, sum, term) : term;
    }
}

/* Transposed, the rows' sums are one chain of vectors, in half the words. */
static void put_rows(struct emitter *e, const struct rows *rows)
{
    ir_type row = ir_vector(IR_F32, rows->width), column = ir_vector(IR_F32, rows->count);
    uint32_t products[4];
    for (uint32_t i = 0; i < rows->count; i++)
        products[i] = put_product(e, &e->nodes[rows->dots[i]]);
    if (rows->count == 1) {
        put_sum(e, IR_F32, id_of(e, rows->dots[0]), products[0], rows->width);
        return;
    }

    uint32_t type = matrix_type(e, row, rows->count);
    uint32_t matrix = e->next_id++, transposed = e->next_id++, sums = e->next_id++;
    uint32_t *words = begin(e, e->code, SpvOpCompositeConstruct, 2 + rows->count);
    words[0] = type;
    words[1] = matrix;
    for (uint32_t i = 0; i < rows->count; i++)
        words[2 + i] = products[i];
    PUT(e, e->code, SpvOpTranspose, matrix_type(e, column, rows->width), transposed, matrix);
    put_sum(e, column, sums, transposed, rows->width);
    for (uint32_t i = 0; i < rows->count; i++)
        PUT(e, e->code, SpvOpCompositeExtract, value_type(e, IR_F32), id_of(e, rows->dots[i]), sums,
            i);
}

static bool is_row(const struct rows *rows, ir_value value)
{
    return value == rows->dots[0] || value == rows->dots[1] || value == rows->dots[2] ||
           value == rows->dots[3];
}

static bool may_come_before(const struct ir_node *node, const struct rows *rows)
{
    const struct ir_op_info *info = &ir_ops[node->op];
    bool is_free = !(info->traits & (IR_EFFECT | IR_LISTED));
    for (uint32_t i = 0; is_free && i < info->values; i++)
        is_free = !is_row(rows, node->args[i]);
    return is_free;
}

static struct rows find_rows(const struct emitter *e, ir_value first)
{
    struct rows rows = {{first, first, first, first}, 1, ir_width(e->ir, e->nodes[first].args[0])};
    ir_value value = e->nodes[first].next;
    for (uint32_t left = MAX_DISTANCE; left && rows.count < 4; left--) {
        const struct ir_node *node = &e->nodes[value];
        if (node->facts & IR_IS_LIVE) {
            if (!may_come_before(node, &rows))
                break;
            if (takes_steps(e, node)) {
                if (node->op != IR_DOT || ir_width(e->ir, node->args[0]) != rows.width)
                    break;
                rows.dots[rows.count++] = value;
            }
        }
        value = node->next;
    }
    return rows;
}

ir_value emit_in_steps(struct emitter *e, ir_value value)
{
    const struct ir_node *node = &e->nodes[value];
    if (node->op == IR_FMAD) {
        put_mad(e, node);
        return value;
    }
    struct rows rows = find_rows(e, value);
    for (; value != rows.dots[rows.count - 1]; value = e->nodes[value].next) {
        if (!is_row(&rows, value) && ir_knows(e->ir, value, IR_IS_LIVE))
            emit_node(e, &e->nodes[value]);
    }
    put_rows(e, &rows);
    return value;
}
