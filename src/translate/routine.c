#include "translate/routine.h"

void start_block(struct ir *ir)
{
    ir_switch(ir, ir_uint(ir, 0));
    ir_arm(ir);
    ir_default(ir);
}

/* SPIR-V breaks out of one construct at a time, so a flag carries a ret through the rest. */
void return_if(struct ir *ir, struct routine *routine, ir_value returns)
{
    if (!routine->breakable_depth) {
        ir_break_if(ir, returns);
        return;
    }
    ir_if(ir, returns);
    ir_write(ir, &routine->returned, 1, ir_bool(ir, true));
    ir_break_if(ir, ir_bool(ir, true));
    ir_end_if(ir);
    routine->returning_depth = routine->breakable_depth;
}

void after_breakable(struct ir *ir, struct routine *routine)
{
    if (routine->breakable_depth-- != routine->returning_depth)
        return;
    routine->returning_depth--;
    ir_break_if(ir, ir_read_lane(ir, &routine->returned, 0, IR_BOOL));
}
