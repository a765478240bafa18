/* Finds the live values, from the effects backwards, and numbers them. */
#include "ir/internal.h"

struct sweep {
    struct ir *ir;
    ir_value waiting; /* live nodes whose operands are not marked yet, through `chain` */
    ir_value globals; /* live constants, through `next` */
    uint32_t count;
    uint8_t marks;
};

/* An alias is replaced by what it stands for. */
static inline void mark_in_place(struct sweep *sweep, struct ir_node *nodes, ir_value *place)
{
    ir_value value = *place;
    struct ir_node *node = &nodes[value];
    for (;;) {
        if (node->facts & IR_IS_LIVE)
            return;
        if (node->op != IR_ALIAS)
            break;
        value = *place = node->args[0];
        node = &nodes[value];
    }
    node->id = ++sweep->count;
    if (node->op <= IR_SPECIALIZED) {
        node->next = sweep->globals;
        sweep->globals = value;
    } else {
        node->chain = sweep->waiting;
        sweep->waiting = value;
    }
    node->facts |= sweep->marks;
}

static inline ir_value mark(struct sweep *sweep, ir_value value)
{
    mark_in_place(sweep, sweep->ir->nodes, &value);
    return value;
}

/* With all that they need, one root at a time, while its neighbours are in the cache. */
static void mark_from(struct sweep *shared, ir_value *roots, uint32_t root_count)
{
    /* A copy stays in registers. */
    struct sweep sweep = *shared;
    struct ir_node *nodes = sweep.ir->nodes;
    for (ir_value *root = roots; root_count; root++, root_count--) {
        mark_in_place(&sweep, nodes, root);
        while (sweep.waiting) {
            struct ir_node *node = &nodes[sweep.waiting];
            sweep.waiting = node->chain;
            const struct ir_op_info *info = &ir_ops[node->op];
            if (info->traits & IR_LISTED) {
                for (uint32_t i = 0; i < node->args[1]; i++)
                    mark_in_place(&sweep, nodes, &sweep.ir->operands.items[node->args[0] + i]);
                continue;
            }
            uint32_t count = info->values;
            if (count > 0)
                mark_in_place(&sweep, nodes, &node->args[0]);
            if (count > 1)
                mark_in_place(&sweep, nodes, &node->args[1]);
            if (count > 2)
                mark_in_place(&sweep, nodes, &node->args[2]);
            if (count > 3)
                mark_in_place(&sweep, nodes, &node->args[3]);
        }
    }
    *shared = sweep;
}

static bool is_private(const struct ir *ir, ir_value variable)
{
    const struct ir_variable *described = ir_variable_of(ir, variable);
    return described->storage == IR_STORAGE_PRIVATE && !described->initializer;
}

/* What is live so far may have come through private memory. One array can feed another. */
static void mark_private_stores(struct sweep *sweep)
{
    const struct ir *ir = sweep->ir;
    bool reads_memory = false;
    for (uint32_t i = 0; ir->invariant_values.count && i < ir->variables.count; i++) {
        ir_value variable = ir->variables.items[i].value;
        reads_memory |= ir_knows(ir, variable, IR_IS_LIVE) && is_private(ir, variable);
    }
    for (uint32_t i = 0; reads_memory && i < ir->effects.count; i++) {
        const struct ir_node *effect = &ir->nodes[ir->effects.items[i]];
        if (effect->op == IR_STORE && is_private(ir, effect->args[0]))
            mark_from(sweep, &ir->effects.items[i], 1);
    }
}

static ir_value mark_length(struct sweep *sweep, uint32_t length)
{
    return length && length != IR_UNSIZED ? mark(sweep, ir_uint(sweep->ir, length)) : 0;
}

/* A variable's type and its access chains need constants too. */
static void mark_variables(struct sweep *sweep)
{
    struct ir *ir = sweep->ir;
    uint32_t push_members = 0;
    for (uint32_t i = 0; i < ir->variables.count; i++) {
        struct ir_variable *variable = &ir->variables.items[i];
        if (!ir_knows(ir, variable->value, IR_IS_LIVE))
            continue;
        variable->length_value = mark_length(sweep, variable->length);
        variable->outer_length_value = mark_length(sweep, variable->outer_length);
        if (variable->storage == IR_STORAGE_PUSH)
            variable->member = mark(sweep, ir_uint(ir, push_members++));
        else if (variable->storage == IR_STORAGE_UNIFORM || variable->storage == IR_STORAGE_BUFFER)
            variable->member = mark(sweep, ir_uint(ir, 0));
        for (uint32_t element = 0; variable->initializer && element < variable->length; element++)
            mark(sweep, variable->initializer[element]);
    }
}

/* SPIR-V spells a vector constant, other than zero, with scalar constants. */
static void sort_constants(struct sweep *sweep)
{
    struct ir *ir = sweep->ir;
    while (sweep->globals) {
        ir_value value = sweep->globals;
        sweep->globals = ir->nodes[value].next;
        ir_value *list = &ir->scalars;
        uint32_t width = ir_width(ir, value);
        if (width > 1 && !ir_is_all(ir, value, 0)) {
            ir_value scalar = 0;
            for (uint32_t lane = 0; lane < width; lane++) {
                uint32_t bits = ir_bits(ir, value, lane);
                if (!scalar || bits != ir_bits(ir, scalar, 0))
                    scalar = mark(sweep, ir_repeated(ir, ir_scalar_of(ir, value), bits));
                ir->nodes[value].args[lane] = scalar;
            }
            ir->nodes[value].op = IR_COMPOSITE;
            list = &ir->composites;
        }
        ir->nodes[value].next = *list;
        *list = value;
    }
}

void ir_finish(struct ir *ir)
{
    ir_terminate(ir, IR_RETURN);
    ir->precise = 0;
    ir_complete_phis(ir);

    struct sweep sweep = {.ir = ir, .marks = IR_IS_LIVE | IR_IS_PRECISE};
    mark_from(&sweep, ir->invariant_values.items, ir->invariant_values.count);
    mark_private_stores(&sweep);
    ir->invariant_count = sweep.count;

    sweep.marks = IR_IS_LIVE;
    mark_from(&sweep, ir->effects.items, ir->effects.count);
    mark_variables(&sweep);
    sort_constants(&sweep);
    ir->live_count = sweep.count;
#ifndef NDEBUG
    ir_check(ir);
#endif
}
