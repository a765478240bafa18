/* Registers and structured control flow, turned into SSA as they are met. */
#ifndef DXSPV_IR_FLOW_H
#define DXSPV_IR_FLOW_H

#include "ir/ir.h"

/* Four lanes that can be assigned. Zeroed, it holds zero. It must not move while it is in use. */
struct ir_register {
    ir_lane lanes[4];
    uint32_t depth; /* how many of the open scopes know of it */
};

/* A register that is given up before the current scope ends. */
static inline struct ir_register ir_local(const struct ir *ir)
{
    return (struct ir_register){.depth = ir->depth};
}

/* True if what is built now is in reach of all that follows. */
static inline bool ir_is_at_top(const struct ir *ir)
{
    return ir->reachable && !ir->region;
}

void ir_enlist(struct ir *ir, struct ir_register *target, uint32_t depth);

static inline const ir_lane *ir_read(struct ir *ir, struct ir_register *source)
{
    if (source->depth < ir->loop_depth)
        ir_enlist(ir, source, ir->loop_depth);
    return source->lanes;
}

static inline ir_lane *ir_modify(struct ir *ir, struct ir_register *target)
{
    if (target->depth < ir->depth)
        ir_enlist(ir, target, ir->depth);
    return target->lanes;
}

/* The value's lanes go to those of the mask, in order. A scalar goes to each. */
void ir_write(struct ir *ir, struct ir_register *target, uint32_t mask, ir_value value);

static inline void ir_write_lanes(struct ir *ir, struct ir_register *target, uint32_t mask,
                                  const ir_lane *lanes)
{
    ir_lane *held = ir_modify(ir, target);
    for (uint32_t lane = 0; lane < 4; lane++) {
        if (mask >> lane & 1)
            held[lane] = *lanes++;
    }
}

/* Promises that the register is not written again, so that no loop has to carry it. */
static inline void ir_freeze(struct ir_register *target)
{
    target->depth = UINT32_MAX;
}

static inline ir_value ir_read_lane(struct ir *ir, struct ir_register *source, uint32_t lane,
                                    ir_type scalar)
{
    return ir_gather(ir, &ir_read(ir, source)[lane], 1, scalar);
}

/* A constant condition leaves only the arm that is taken. */
void ir_if(struct ir *ir, ir_value condition);
void ir_else(struct ir *ir);
void ir_end_if(struct ir *ir);

void ir_loop(struct ir *ir);
void ir_end_loop(struct ir *ir);

/* ir_arm starts the code that the cases and the default after it lead to. */
void ir_switch(struct ir *ir, ir_value selector);
void ir_arm(struct ir *ir);
void ir_case(struct ir *ir, uint32_t value);
void ir_default(struct ir *ir);
void ir_end_switch(struct ir *ir);

/* Out of the innermost loop or switch, and round the innermost loop. */
void ir_break_if(struct ir *ir, ir_value condition);
void ir_continue_if(struct ir *ir, ir_value condition);

/* Ends the invocation with IR_RETURN or IR_KILL. */
void ir_terminate(struct ir *ir, enum ir_op op);

#endif
