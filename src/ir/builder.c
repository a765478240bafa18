/* Makes nodes, and finds those that exist already. */
#include "ir/facts.h"

/* A longer search only loses a reuse, and would let chosen input take quadratic time. */
#define MAX_PROBES 16
/* Edges times registers is not linear in the shader's length, so it has a limit that is. */
#define MERGE_WORK_AT_LEAST (1U << 23)
#define MERGE_WORK_PER_NODE 12

const struct ir_op_info ir_ops[IR_OP_COUNT] = {
#define X(name, values, result, code, traits) {values, IR_RESULT_##result, code, traits},
    IR_OPS(X)
#undef X
};

void ir_init(struct ir *ir, struct task *task, SpvExecutionModel model, uint32_t expected_nodes)
{
    uint32_t capacity = min_u32(expected_nodes, IR_MAX_NODES);
    uint32_t bits = 6;
    while (2U << bits < capacity)
        bits++;

    *ir = (struct ir){
        .task = task,
        .nodes = task_allocate(task, capacity, sizeof(*ir->nodes)),
        .node_capacity = capacity,
        .constants = task_allocate_zeroed(task, 1U << (bits - 1), sizeof(*ir->constants)),
        .users = task_allocate_zeroed(task, 1U << bits, sizeof(*ir->users)),
        .constant_shift = 64 - (bits - 1),
        .user_mask = (1U << bits) - 1,
        .reachable = true,
        .numbering = true,
        .max_merge_work = max_u32(MERGE_WORK_AT_LEAST, capacity * MERGE_WORK_PER_NODE),
        .model = model,
    };
    LIST_START(task, ir->open_regions, 16);
    LIST_START(task, ir->operands, 32);
    LIST_START(task, ir->effects, 32);
    LIST_START(task, ir->variables, 16);
    LIST_START(task, ir->modes, 4);
    LIST_START(task, ir->invariant_values, 4);
    *LIST_ADD(task, ir->open_regions) = true;

    /* Node 0 is live from the start, so that an absent value needs no test. */
    ir_detached(ir, IR_CONSTANT, IR_U32);
    ir->nodes[0].facts = IR_IS_CONSTANT | IR_IS_PRECISE | IR_IS_LIVE;
    ir->entry = ir->block = ir_append(ir, IR_LABEL, IR_OPAQUE, 0, 0, 0, 0);
}

void ir_add_mode(struct ir *ir, struct ir_mode mode)
{
    for (uint32_t i = 0; i < ir->modes.count; i++) {
        if (ir->modes.items[i].mode == mode.mode) {
            ir->modes.items[i] = mode;
            return;
        }
    }
    *LIST_ADD(ir->task, ir->modes) = mode;
}

RARE static void grow_nodes(struct ir *ir)
{
    if (ir->node_count >= IR_MAX_NODES)
        task_fail(ir->task, DXSPV_ERROR_LIMIT, "the shader takes more than the limit of %u values",
                  IR_MAX_NODES);
    ir->nodes = task_grow(ir->task, ir->nodes, &ir->node_capacity, 0, sizeof(*ir->nodes));
    ir->node_capacity = min_u32(ir->node_capacity, IR_MAX_NODES);
}

/* There must be room. */
static inline ir_value place_node(struct ir *ir, enum ir_op op, ir_type type, struct ir_args args)
{
    ir_value value = ir->node_count++;
    struct ir_node *node = &ir->nodes[value];
    node->region = ir->region;
    node->next = node->chain = 0;
    memcpy(node->args, &args, sizeof(args));
    node->op = (uint8_t)op;
    node->type = (uint8_t)type;
    node->facts = node->bound = 0;
    return value;
}

static inline ir_value add_node(struct ir *ir, enum ir_op op, ir_type type, struct ir_args args)
{
    if (ir->node_count == ir->node_capacity)
        grow_nodes(ir);
    return place_node(ir, op, type, args);
}

ir_value ir_detached(struct ir *ir, enum ir_op op, ir_type type)
{
    return add_node(ir, op, type, (struct ir_args){0});
}

static inline void link_node(struct ir *ir, struct ir_node *nodes, ir_value value)
{
    struct ir_node *before = &nodes[ir->cursor];
    nodes[value].next = before->next;
    before->next = value;
    ir->cursor = value;
}

void ir_link(struct ir *ir, ir_value value)
{
    if (!ir->reachable)
        return;
    link_node(ir, ir->nodes, value);
    if (ir_ops[ir->nodes[value].op].traits & IR_EFFECT)
        *LIST_ADD(ir->task, ir->effects) = value;
}

ir_value ir_append(struct ir *ir, enum ir_op op, ir_type type, uint32_t a, uint32_t b, uint32_t c,
                   uint32_t d)
{
    ir_value value = add_node(ir, op, type, (struct ir_args){{a, b, c, d}});
    ir_link(ir, value);
    return value;
}

ir_value ir_append_listed(struct ir *ir, enum ir_op op, ir_type type, const ir_value *values,
                          uint32_t count)
{
    uint32_t first = ir->operands.count;
    for (uint32_t i = 0; i < count; i++)
        *LIST_ADD(ir->task, ir->operands) = values[i];
    return ir_append(ir, op, type, first, count, 0, 0);
}

static inline bool is_node(const struct ir_node *node, enum ir_op op, ir_type type,
                           struct ir_args args)
{
    return node->op == op && node->type == type && !memcmp(node->args, &args, sizeof(args));
}

/* NOLINTBEGIN(misc-no-recursion): once grown, there is room. */

OUT_OF_LINE static ir_value grow_and_share(struct ir *ir, enum ir_op op, ir_type type,
                                           ir_value newest, struct ir_args args)
{
    grow_nodes(ir);
    return ir_shared(ir, op, type, newest, args);
}

/* An equal node is younger than its operands, which are mostly recent. So the search stays in the
 * cache however long the shader is, as one in a hash table would not. */
ir_value ir_shared(struct ir *ir, enum ir_op op, ir_type type, ir_value newest, struct ir_args args)
{
    struct ir_node *nodes = ir->nodes;
    ir_value *bucket = &ir->users[newest & ir->user_mask];
    ir_value value = *bucket;
    for (uint32_t probes = MAX_PROBES; value > newest && probes; probes--) {
        struct ir_node *node = &nodes[value];
        if (is_node(node, op, type, args) && ir->open_regions.items[node->region] &&
            ir->numbering) {
            node->facts |= ir->precise;
            return value;
        }
        value = node->chain;
    }
    if (ir->node_count == ir->node_capacity)
        return grow_and_share(ir, op, type, newest, args);

    value = place_node(ir, op, type, args);
    nodes[value].facts = ir->precise;
    if (ir->reachable) {
        nodes[value].chain = *bucket;
        *bucket = value;
        link_node(ir, nodes, value);
    }
    if (type >= IR_U32)
        return type < IR_I32 ? ir_derive_range(ir, value) : value;
    return ir_may_have_facts(nodes, op, args) ? ir_derive_facts(ir, value) : value;
}

/* NOLINTEND(misc-no-recursion) */

ir_value ir_pure(struct ir *ir, enum ir_op op, ir_type type, uint32_t a, uint32_t b, uint32_t c,
                 uint32_t d)
{
    uint32_t values = ir_ops[op].values;
    ir_value newest = max_u32(max_u32(a, values > 1 ? b : 0), values > 2 ? c : 0);
    return ir_shared(ir, op, type, newest, (struct ir_args){{a, b, c, d}});
}

OUT_OF_LINE static ir_value add_constant(struct ir *ir, ir_type type, ir_value *bucket,
                                         struct ir_args bits)
{
    ir_value value = add_node(ir, IR_CONSTANT, type, bits);
    ir->nodes[value].chain = *bucket;
    *bucket = value;
    return ir_constant_facts(ir, value);
}

static inline ir_value constant(struct ir *ir, ir_type type, struct ir_args bits)
{
    uint64_t low = (uint64_t)bits.items[1] << 32 | bits.items[0];
    uint64_t high = (uint64_t)bits.items[3] << 32 | bits.items[2];
    uint64_t hash = (low + high * 0x1f1f1f1f + type) * 0x9e3779b97f4a7c15U;
    ir_value *bucket = &ir->constants[hash >> ir->constant_shift];
    ir_value value = *bucket;
    for (uint32_t probes = MAX_PROBES; value && probes; probes--) {
        const struct ir_node *node = &ir->nodes[value];
        if (node->type == type && !memcmp(node->args, &bits, sizeof(bits)))
            return value;
        value = node->chain;
    }
    return add_constant(ir, type, bucket, bits);
}

/* Lanes past a constant's width repeat its first, so that rules can look at all four. */
ir_value ir_constant(struct ir *ir, ir_type type, const uint32_t *bits)
{
    uint32_t last = type & 3;
    return constant(ir, type,
                    (struct ir_args){{bits[0], bits[last >= 1 ? 1 : 0], bits[last >= 2 ? 2 : 0],
                                      bits[last >= 3 ? 3 : 0]}});
}

ir_value ir_repeated(struct ir *ir, ir_type type, uint32_t bits)
{
    return constant(ir, type, (struct ir_args){{bits, bits, bits, bits}});
}

ir_value ir_specialized(struct ir *ir, uint32_t id, uint32_t default_bits)
{
    return add_node(ir, IR_SPECIALIZED, IR_U32, (struct ir_args){{id, default_bits}});
}

static inline ir_type result_type(const struct ir *ir, enum ir_op op, ir_value first)
{
    static const struct {
        uint8_t kept, added;
    } rules[] = {
        [IR_RESULT_SAME] = {0xff, 0},    [IR_RESULT_SCALAR] = {0xfc, 0},
        [IR_RESULT_F32] = {3, IR_F32},   [IR_RESULT_U32] = {3, IR_U32},
        [IR_RESULT_BOOL] = {3, IR_BOOL}, [IR_RESULT_F64] = {3, IR_F64},
        [IR_RESULT_GIVEN] = {0xff, 0},
    };
    uint32_t rule = ir_ops[op].result;
    return (ir_type_of(ir, first) & rules[rule].kept) | rules[rule].added;
}

OUT_OF_LINE static ir_value fold_or_share(struct ir *ir, enum ir_op op, ir_type type, ir_value a,
                                          ir_value b)
{
    ir_value folded = ir_fold(ir, op, type, a, b);
    return folded ? folded : ir_shared(ir, op, type, max_u32(a, b), (struct ir_args){{a, b}});
}

ir_value ir_unary(struct ir *ir, enum ir_op op, ir_value a)
{
    ir_type type = result_type(ir, op, a);
    if (ir_is_constant(ir, a) || ir_ops[op].traits & IR_REWRITTEN)
        return fold_or_share(ir, op, type, a, 0);
    return ir_shared(ir, op, type, a, (struct ir_args){{a}});
}

ir_value ir_binary(struct ir *ir, enum ir_op op, ir_value a, ir_value b)
{
    uint32_t traits = ir_ops[op].traits;
    if (traits & IR_COMMUTES && ir_is_constant(ir, a)) {
        ir_value first = a;
        a = b;
        b = first;
    }
    ir_type type = result_type(ir, op, a);
    if (ir_is_constant(ir, b) || traits & IR_REWRITTEN)
        return fold_or_share(ir, op, type, a, b);
    return ir_shared(ir, op, type, max_u32(a, b), (struct ir_args){{a, b}});
}

ir_value ir_add_variable(struct ir *ir, const struct ir_variable *variable)
{
    ir_value value = add_node(ir, IR_VARIABLE, IR_OPAQUE, (struct ir_args){{ir->variables.count}});
    struct ir_variable *added = LIST_ADD(ir->task, ir->variables);
    *added = *variable;
    added->value = value;
    return value;
}

ir_value ir_load(struct ir *ir, ir_value variable, ir_value outer, ir_value index)
{
    const struct ir_variable *loaded = ir_variable_of(ir, variable);
    if (ir_is_opaque_storage(loaded->storage))
        return ir_pure(ir, IR_LOAD, IR_OPAQUE, variable, outer, 0, 0);
    bool changes = loaded->storage != IR_STORAGE_INPUT && !(loaded->flags & IR_VARIABLE_READ_ONLY);
    return changes ? ir_append(ir, IR_LOAD, loaded->type, variable, outer, index, 0)
                   : ir_pure(ir, IR_LOAD, loaded->type, variable, outer, index, 0);
}

void ir_store(struct ir *ir, ir_value variable, ir_value outer, ir_value index, ir_value value)
{
    ir_append(ir, IR_STORE, IR_VOID, variable, outer, index, value);
}
