/* What registers hold where control flow meets.
 *
 * Where edges disagree, a register's lanes come to name an IR_MERGE. That is only a promise: the
 * first read makes a phi, with the type and the lanes that the read wants, so unread lanes cost
 * nothing and no cast surrounds a loop. Phis get their operands last, once back edges are known.
 *
 * A merge's `args` are what its settled lanes have turned out to be. */
#include "ir/internal.h"

/* A slot and its merge take several times the memory of a register on an edge. */
#define SLOT_WORK 6

static void charge(struct ir *ir, uint32_t work)
{
    ir->merge_work += work;
    if (ir->merge_work > ir->max_merge_work)
        task_fail(ir->task, DXSPV_ERROR_LIMIT,
                  "the shader's branches carry more than the limit of %u registers",
                  ir->max_merge_work);
}

static ir_value add_merge(struct ir *ir, uint32_t join, uint32_t slot)
{
    ir_value merge = ir_detached(ir, IR_MERGE, IR_VOID);
    ir->nodes[merge].join = join;
    ir->nodes[merge].slot = slot;
    return merge;
}

/* NOLINTNEXTLINE(misc-no-recursion): the limit on nesting bounds it. */
static void enlist_in(struct ir *ir, struct ir_register *target, struct ir_scope *scope)
{
    if (scope->depth > target->depth + 1)
        enlist_in(ir, target, scope->parent);
    charge(ir, SLOT_WORK);

    struct ir_slot *slot = LIST_ADD(ir->task, scope->slots);
    *slot = (struct ir_slot){.owner = target};
    memcpy(slot->on_entry, target->lanes, sizeof(slot->on_entry));
    if (scope->kind == IR_SCOPE_LOOP && scope->opener) {
        slot->carried = add_merge(ir, scope->head, scope->slots.count - 1);
        for (uint32_t lane = 0; lane < 4; lane++)
            target->lanes[lane] = slot->carried << 2 | lane;
    }
}

void ir_enlist(struct ir *ir, struct ir_register *target, uint32_t depth)
{
    enlist_in(ir, target, depth == ir->depth ? ir->scope : ir->scope->loop);
    target->depth = depth;
}

void ir_add_edge(struct ir *ir, const struct ir_scope *scope, struct ir_edge **list)
{
    uint32_t count = scope->slots.count;
    charge(ir, count);
    struct ir_edge *edge = task_allocate(ir->task, 1, sizeof(*edge));
    *edge = (struct ir_edge){
        .next = *list,
        .from = ir->block,
        .cursor = ir->cursor,
        .slot_count = count,
        .lanes = task_allocate(ir->task, count, sizeof(*edge->lanes)),
    };
    for (uint32_t slot = 0; slot < count; slot++)
        memcpy(edge->lanes[slot], scope->slots.items[slot].owner->lanes, sizeof(*edge->lanes));
    *list = edge;
}

uint32_t ir_add_join(struct ir *ir, const struct ir_scope *scope, ir_value label,
                     struct ir_edge *edges)
{
    struct ir_join *join = task_allocate(ir->task, 1, sizeof(*join));
    *join = (struct ir_join){scope, label, edges};
    *LIST_ADD(ir->task, ir->joins) = join;
    return ir->joins.count - 1;
}

ir_lane ir_settled(const struct ir *ir, ir_lane lane)
{
    for (;;) {
        const struct ir_node *node = &ir->nodes[lane >> 2];
        if (node->op != IR_MERGE || !(node->settled_lanes >> (lane & 3) & 1))
            return lane;
        lane = node->args[lane & 3];
    }
}

static ir_lane lane_on_edge(const struct ir *ir, const struct ir_scope *scope,
                            const struct ir_edge *edge, uint32_t slot, uint32_t lane)
{
    if (slot < edge->slot_count)
        return ir_settled(ir, edge->lanes[slot][lane]);
    const struct ir_slot *untouched = &scope->slots.items[slot];
    bool carried = untouched->carried && !edge->enters_loop;
    return ir_settled(ir, carried ? untouched->carried << 2 | lane : untouched->on_entry[lane]);
}

void ir_merge_edges(struct ir *ir, const struct ir_scope *scope, ir_value label,
                    struct ir_edge *edges)
{
    if (!edges)
        return;
    for (const struct ir_edge *edge = edges; edge; edge = edge->next)
        charge(ir, scope->slots.count);

    uint32_t join = edges->next ? ir_add_join(ir, scope, label, edges) : 0;
    for (uint32_t slot = 0; slot < scope->slots.count; slot++) {
        ir_value merge = 0;
        for (uint32_t lane = 0; lane < 4; lane++) {
            ir_lane first = lane_on_edge(ir, scope, edges, slot, lane);
            const struct ir_edge *other = edges->next;
            while (other && lane_on_edge(ir, scope, other, slot, lane) == first)
                other = other->next;
            if (other && !merge)
                merge = add_merge(ir, join, slot);
            scope->slots.items[slot].owner->lanes[lane] = other ? merge << 2 | lane : first;
        }
    }
}

static void settle(struct ir *ir, ir_lane merged, ir_lane outcome)
{
    struct ir_node *merge = &ir->nodes[merged >> 2];
    merge->args[merged & 3] = outcome;
    merge->settled_lanes |= 1U << (merged & 3) & 15;
}

void ir_settle_loop(struct ir *ir, const struct ir_scope *loop, const struct ir_edge *back)
{
    for (uint32_t i = 0; i < loop->slots.count; i++) {
        const struct ir_slot *slot = &loop->slots.items[i];
        for (uint32_t lane = 0; lane < 4; lane++) {
            ir_lane carried = slot->carried << 2 | lane;
            if (back && lane_on_edge(ir, loop, back, i, lane) != ir_settled(ir, carried))
                continue;
            settle(ir, carried, ir_settled(ir, slot->on_entry[lane]));
            ir->nodes[slot->carried].unchanged_lanes |= 1U << lane & 15;
        }
    }
}

static bool is_open_merge(const struct ir *ir, ir_lane lane)
{
    return ir->nodes[lane >> 2].op == IR_MERGE;
}

/* Makes one phi of the lanes that meet where the first does. */
static void add_phi(struct ir *ir, ir_lane *lanes, uint32_t count, ir_type scalar)
{
    uint32_t join = ir->nodes[lanes[0] >> 2].join;
    struct ir_pending_phi pending = {.phi = ir_detached(ir, IR_PHI, scalar)};
    uint32_t width = 0;
    for (uint32_t i = 0; i < count; i++) {
        ir_lane lane = ir_settled(ir, lanes[i]);
        if (is_open_merge(ir, lane) && ir->nodes[lane >> 2].join == join) {
            settle(ir, lane, pending.phi << 2 | width);
            pending.merged[width++] = lane;
        }
    }

    struct ir_node *label = &ir->nodes[ir->joins.items[join]->label];
    ir->nodes[pending.phi].type = (uint8_t)ir_vector(scalar, width);
    ir->nodes[pending.phi].next = label->args[0];
    label->args[0] = pending.phi;
    *LIST_ADD(ir->task, ir->pending_phis) = pending;
}

void ir_resolve_merges(struct ir *ir, ir_lane *lanes, uint32_t count, ir_type scalar)
{
    for (uint32_t i = 0; i < count; i++) {
        /* A boolean phi would lose the bits that a later read may want. */
        lanes[i] = ir_settled(ir, lanes[i]);
        if (is_open_merge(ir, lanes[i]))
            add_phi(ir, &lanes[i], count - i, scalar == IR_BOOL ? IR_U32 : scalar);
        lanes[i] = ir_settled(ir, lanes[i]);
    }
}

static ir_value operand_on_edge(struct ir *ir, const struct ir_pending_phi *pending,
                                const struct ir_join *join, struct ir_edge *edge)
{
    ir_lane lanes[4] = {0};
    uint32_t width = ir_width(ir, pending->phi);
    for (uint32_t i = 0; i < width; i++) {
        ir_lane merged = pending->merged[i];
        lanes[i] = lane_on_edge(ir, join->scope, edge, ir->nodes[merged >> 2].slot, merged & 3);
    }
    charge(ir, 1);
    ir->cursor = edge->cursor;
    ir_value operand = ir_gather(ir, lanes, width, ir_scalar_of(ir, pending->phi));
    edge->cursor = ir->cursor;
    return operand;
}

static bool is_unchanged(const struct ir *ir, const struct ir_pending_phi *pending)
{
    for (uint32_t i = 0; i < ir_width(ir, pending->phi); i++) {
        ir_lane merged = pending->merged[i];
        if (!(ir->nodes[merged >> 2].unchanged_lanes >> (merged & 3) & 1))
            return false;
    }
    return true;
}

void ir_complete_phis(struct ir *ir)
{
    /* An operand goes in on its edge, where the values in the table may not be in reach. */
    ir->numbering = false;
    ir->reachable = true;
    while (ir->pending_phis.count) {
        struct ir_pending_phi pending = ir->pending_phis.items[--ir->pending_phis.count];
        const struct ir_join *join = ir->joins.items[ir->nodes[pending.merged[0] >> 2].join];
        if (is_unchanged(ir, &pending)) {
            ir_value on_entry = operand_on_edge(ir, &pending, join, join->edges);
            ir->nodes[pending.phi].op = IR_ALIAS;
            ir->nodes[pending.phi].args[0] = on_entry;
            continue;
        }

        uint32_t first = ir->operands.count;
        for (struct ir_edge *edge = join->edges; edge; edge = edge->next) {
            ir_value operand = operand_on_edge(ir, &pending, join, edge);
            *LIST_ADD(ir->task, ir->operands) = operand;
            *LIST_ADD(ir->task, ir->operands) = edge->from;
        }
        ir->nodes[pending.phi].args[0] = first;
        ir->nodes[pending.phi].args[1] = ir->operands.count - first;
    }
}
