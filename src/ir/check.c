/* What must hold of a finished IR: types agree, blocks end, and values dominate their uses. Debug,
 * sanitized and fuzz builds assert it, in time that is linear in the shader's length. */
#include "ir/internal.h"

#ifndef NDEBUG

#include <assert.h>
#include <stdlib.h>

/* Blocks count from 1 in program order, where a dominator comes before what it dominates. */
struct block {
    uint32_t dominator; /* 0 if the block cannot be reached */
    uint32_t last_predecessor;
    uint32_t first, size, taken; /* it and what it dominates are a range of ranks */
};

struct place {
    uint32_t block, position; /* zero for a value that belongs to no block */
};

struct check {
    const struct ir *ir;
    struct place *places; /* by id */
    struct block *blocks;
    uint32_t block_count;
};

static struct place *place_of(const struct check *check, ir_value value)
{
    return &check->places[check->ir->nodes[value].id];
}

static bool ends_block(enum ir_op op)
{
    return op >= IR_BRANCH && op <= IR_KILL;
}

static void place_nodes(struct check *check)
{
    const struct ir *ir = check->ir;
    bool in_block = false;
    uint32_t position = 0;
    for (ir_value value = ir->entry; value; value = ir->nodes[value].next) {
        const struct ir_node *node = &ir->nodes[value];
        if (!ir_knows(ir, value, IR_IS_LIVE))
            continue;
        assert(node->op > IR_PHI && in_block == (node->op != IR_LABEL));
        in_block = !ends_block(node->op);
        check->block_count += node->op == IR_LABEL;
        struct place place = *place_of(check, value) =
            (struct place){check->block_count, ++position};
        for (ir_value phi = node->args[0]; node->op == IR_LABEL && phi; phi = ir->nodes[phi].next) {
            if (ir_knows(ir, phi, IR_IS_LIVE))
                *place_of(check, phi) = place;
        }
    }
    assert(!in_block);
}

static void add_edge(struct check *check, uint32_t from, ir_value label)
{
    uint32_t to = place_of(check, label)->block;
    assert(check->ir->nodes[label].op == IR_LABEL && to);
    struct block *blocks = check->blocks;
    if (to <= from || !blocks[from].dominator)
        return;
    uint32_t a = from, b = blocks[to].last_predecessor ? blocks[to].last_predecessor : from;
    while (a != b) {
        if (a > b)
            a = blocks[a].dominator;
        else
            b = blocks[b].dominator;
    }
    blocks[to].dominator = blocks[to].dominator ? min_u32(blocks[to].dominator, a) : a;
    blocks[to].last_predecessor = from;
}

static void add_edges(struct check *check, uint32_t from, const struct ir_node *node)
{
    if (node->op == IR_BRANCH || node->op == IR_LOOP) {
        add_edge(check, from, node->args[node->op == IR_LOOP ? 2 : 0]);
    } else if (node->op == IR_IF || node->op == IR_BRANCH_IF) {
        add_edge(check, from, node->args[1]);
        add_edge(check, from, node->args[2]);
    } else if (node->op == IR_SWITCH) {
        const uint32_t *cases = &check->ir->operands.items[node->args[3]];
        add_edge(check, from, node->args[1]);
        for (size_t i = 1; i <= cases[0]; i++)
            add_edge(check, from, cases[2 * i]);
    }
}

static void find_dominators(struct check *check)
{
    const struct ir *ir = check->ir;
    struct block *blocks = check->blocks;
    blocks[1].dominator = 1;
    for (ir_value value = ir->entry; value; value = ir->nodes[value].next) {
        if (ends_block(ir->nodes[value].op))
            add_edges(check, place_of(check, value)->block, &ir->nodes[value]);
    }
    for (uint32_t i = check->block_count; i > 1; i--)
        blocks[blocks[i].dominator].size += ++blocks[i].size;
    blocks[1].size++;
    for (uint32_t i = 2; i <= check->block_count; i++) {
        struct block *parent = &blocks[blocks[i].dominator];
        blocks[i].first = parent->first + 1 + parent->taken;
        parent->taken += blocks[i].size;
    }
}

static void check_use(const struct check *check, ir_value value, struct place use)
{
    const struct ir_node *node = &check->ir->nodes[value];
    assert(node->facts & IR_IS_LIVE && node->op != IR_MERGE && node->op != IR_ALIAS);
    if (node->op <= IR_VARIABLE || node->op == IR_LABEL || !check->blocks[use.block].dominator)
        return;
    struct place made = *place_of(check, value);
    const struct block *home = &check->blocks[made.block];
    assert(home->dominator && made.position < use.position);
    assert(check->blocks[use.block].first - home->first < home->size);
}

static void check_phis(const struct check *check, const struct ir_node *label)
{
    const struct ir *ir = check->ir;
    for (ir_value phi = label->args[0]; phi; phi = ir->nodes[phi].next) {
        const struct ir_node *node = &ir->nodes[phi];
        for (uint32_t i = 0; node->facts & IR_IS_LIVE && i < node->args[1]; i += 2) {
            const uint32_t *pair = &ir->operands.items[node->args[0] + i];
            assert(node->op == IR_PHI && ir_type_of(ir, pair[0]) == node->type);
            check_use(check, pair[0], (struct place){place_of(check, pair[1])->block, UINT32_MAX});
        }
    }
}

static void check_types(const struct ir *ir, const struct ir_node *node)
{
    const uint32_t *args = node->args;
    if (node->op == IR_SELECT) {
        assert(ir_type_of(ir, args[0]) == (IR_BOOL | (node->type & 3U)));
        assert(ir_type_of(ir, args[1]) == node->type && ir_type_of(ir, args[2]) == node->type);
    } else if (node->op == IR_EXTRACT) {
        assert(args[1] < ir_width(ir, args[0]) && ir_scalar_of(ir, args[0]) == node->type);
    } else if (node->op == IR_CONSTRUCT) {
        uint32_t width = 0;
        for (uint32_t i = 0; i < 4 && args[i]; width += ir_width(ir, args[i++]))
            assert(ir_scalar_of(ir, args[i]) == (node->type & ~3U));
        assert(width == (node->type & 3U) + 1);
    } else if (node->op == IR_IF || node->op == IR_BRANCH_IF) {
        assert(ir_type_of(ir, args[0]) == IR_BOOL);
    } else if (node->op >= IR_FNEGATE && node->op <= IR_ALL && node->op != IR_FSCALE &&
               (node->op < IR_SIGNED_FIELD || node->op > IR_INSERT_FIELD)) {
        ir_type scalar = ir_scalar_of(ir, args[0]);
        assert(node->op < IR_INEGATE ? scalar == IR_F32 || scalar == IR_F64
               : node->op < IR_NOT   ? scalar == IR_U32 || scalar == IR_I32
                                     : scalar == IR_BOOL);
        for (uint32_t i = 1; i < ir_ops[node->op].values; i++)
            assert(ir_type_of(ir, args[i]) == ir_type_of(ir, args[0]) ||
                   (node->op == IR_FMAD && i == 1 && ir_type_of(ir, args[i]) == scalar));
    }
}

static void check_node(const struct check *check, ir_value value)
{
    const struct ir *ir = check->ir;
    const struct ir_node *node = &ir->nodes[value];
    bool listed = ir_ops[node->op].traits & IR_LISTED;
    const uint32_t *values = listed ? &ir->operands.items[node->args[0]] : node->args;
    for (uint32_t i = 0; i < (listed ? node->args[1] : ir_ops[node->op].values); i++)
        check_use(check, values[i], *place_of(check, value));
    check_types(ir, node);
    if (node->op == IR_LABEL)
        check_phis(check, node);
}

/* Its memory is not the task's, so that checked and unchecked builds meet the same limits. */
void ir_check(const struct ir *ir)
{
    assert(!ir->scope && !ir->pending_phis.count);
    struct check check = {ir, calloc(ir->live_count + 1, sizeof(*check.places))};
    if (check.places) {
        place_nodes(&check);
        check.blocks = calloc(check.block_count + 2, sizeof(*check.blocks));
    }
    if (check.blocks) {
        find_dominators(&check);
        for (ir_value value = ir->entry; value; value = ir->nodes[value].next) {
            if (ir_knows(ir, value, IR_IS_LIVE))
                check_node(&check, value);
        }
    }
    free(check.places);
    free(check.blocks);
}

#endif
