/* What the IR's own files share. */
#ifndef DXSPV_IR_INTERNAL_H
#define DXSPV_IR_INTERNAL_H

#include "ir/flow.h"

/* A node that is in no block yet. It may move ir.nodes. */
ir_value ir_detached(struct ir *ir, enum ir_op op, ir_type type);
void ir_link(struct ir *ir, ir_value value);

/* The value that makes the operation needless, or 0. */
ir_value ir_fold(struct ir *ir, enum ir_op op, ir_type type, ir_value a, ir_value b);

/* A pure node's args, in a form that is passed in two registers. */
struct ir_args {
    uint32_t items[4];
};

/* As ir_pure, for a caller that knows which is the newest of its values. */
ir_value ir_shared(struct ir *ir, enum ir_op op, ir_type type, ir_value newest,
                   struct ir_args args);

/* A way into a block, and what the scope's registers held on it. */
struct ir_edge {
    struct ir_edge *next;
    ir_value from;
    ir_value cursor; /* the last node before the branch */
    bool enters_loop;
    uint32_t slot_count; /* later slots had not been touched */
    ir_lane (*lanes)[4];
};

/* A register that a scope has touched. */
struct ir_slot {
    struct ir_register *owner;
    ir_lane on_entry[4];
    ir_value carried; /* in a loop, the merge at its head */
};

/* A block with several ways in. */
struct ir_join {
    const struct ir_scope *scope;
    ir_value label;
    struct ir_edge *edges;
};

enum ir_scope_kind {
    IR_SCOPE_IF,
    IR_SCOPE_LOOP,
    IR_SCOPE_SWITCH
};

struct ir_scope {
    enum ir_scope_kind kind;
    struct ir_scope *parent;
    struct ir_scope *breakable, *loop; /* the innermost, which may be this one */
    uint32_t depth, outer_loop_depth, outer_region;
    ir_value
        opener; /* 0 if the scope makes no code: it is unreachable, or its condition is known */
    ir_value merge, continue_target;
    bool may_skip; /* the entry still leads to the merge, or to an else or default */
    struct ir_edge entry;
    struct ir_edge *exits, *continues;
    uint32_t head; /* a loop's, in ir.joins */
    LIST(struct ir_slot) slots;
    struct ir_slot first_slots[2]; /* most scopes need no more */
    LIST(uint32_t) cases;          /* value, label */
};

struct ir_pending_phi {
    ir_value phi;
    ir_lane merged[4];
};

/* Records the current block and registers as a way out of it, at the front of `list`. */
void ir_add_edge(struct ir *ir, const struct ir_scope *scope, struct ir_edge **list);
uint32_t ir_add_join(struct ir *ir, const struct ir_scope *scope, ir_value label,
                     struct ir_edge *edges);
/* Gives the scope's registers what they hold after those edges meet. */
void ir_merge_edges(struct ir *ir, const struct ir_scope *scope, ir_value label,
                    struct ir_edge *edges);
/* Finds the lanes that a loop, whose back edge is now known, leaves as they were. */
void ir_settle_loop(struct ir *ir, const struct ir_scope *loop, const struct ir_edge *back);
/* Follows the merges whose outcome is known. */
ir_lane ir_settled(const struct ir *ir, ir_lane lane);
/* Replaces lanes of merges by lanes of phis. */
void ir_resolve_merges(struct ir *ir, ir_lane *lanes, uint32_t count, ir_type scalar);
void ir_complete_phis(struct ir *ir);

/* Asserts what must hold of a finished IR. With NDEBUG it is not built. */
void ir_check(const struct ir *ir);

#endif
