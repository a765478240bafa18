/* Subroutines are expanded in place, so that registers stay values. A ret is then a break. */
#ifndef DXSPV_TRANSLATE_ROUTINE_H
#define DXSPV_TRANSLATE_ROUTINE_H

#include "ir/flow.h"

/* The main program, a phase or one call of a subroutine. */
struct routine {
    struct ir_register returned; /* lane 0: a ret is on its way out through loops and switches */
    uint32_t breakable_depth;    /* its own open loops and switches */
    uint32_t returning_depth;    /* the deepest of those that a ret has left */
};

/* A block that ir_break_if leaves. ir_end_switch ends it. */
void start_block(struct ir *ir);

/* For a routine that lies in such a block. */
void return_if(struct ir *ir, struct routine *routine, ir_value returns);
/* After the end of each of its loops and switches. */
void after_breakable(struct ir *ir, struct routine *routine);

#endif
