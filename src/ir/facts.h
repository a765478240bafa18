/* What follows for a new node from its args. */
#ifndef DXSPV_IR_FACTS_H
#define DXSPV_IR_FACTS_H

#include "ir/internal.h"

/* These add it to the node, and return its value. */
ir_value ir_derive_facts(struct ir *ir, ir_value value);
ir_value ir_derive_range(struct ir *ir, ir_value value);
ir_value ir_constant_facts(struct ir *ir, ir_value value);

/* Of most floats nothing is known, and then the builder spares the call. */
static inline bool ir_may_have_facts(const struct ir_node *nodes, enum ir_op op,
                                     struct ir_args args)
{
    if (op == IR_SELECT)
        return nodes[args.items[2]].facts & IR_FLOAT_FACTS;
    if (op == IR_FMUL || op == IR_FMAD || op == IR_DOT)
        return args.items[0] == args.items[1] || nodes[args.items[0]].facts & IR_FLOAT_FACTS;
    if (op <= IR_CONSTRUCT || op == IR_FADD || op == IR_LOAD)
        return nodes[args.items[0]].facts & IR_FLOAT_FACTS;
    return true;
}

#endif
