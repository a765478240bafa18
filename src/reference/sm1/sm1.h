/* The interpreter's parts for shader models 1 to 3. */
#ifndef DXSPV_REFERENCE_SM1_SM1_H
#define DXSPV_REFERENCE_SM1_SM1_H

#include "bytecode/sm1/opcodes.h"
#include "reference/machine.h"

static inline bool is_pixel_shader(const struct machine *machine)
{
    return machine->program->stage == DXSPV_STAGE_PIXEL;
}

static inline bool is_ps_1_x(const struct machine *machine)
{
    return is_pixel_shader(machine) && machine->program->major == 1;
}

static inline bool is_before_ps_1_4(const struct machine *machine)
{
    return is_ps_1_x(machine) && machine->program->minor < 4;
}

/* operands.c */

/* With its swizzle and modifier. `row` is added to its index. */
struct vector sm1_read(struct machine *machine, const struct operand *operand, uint32_t row);
struct vector sm1_source(struct machine *machine, uint32_t index);
struct lane sm1_scalar(struct machine *machine, uint32_t index);
/* The instruction's predicate for one lane; true if it has none. */
struct truth sm1_predicate(struct machine *machine, uint32_t lane);
/* Shifts, saturates and predicates those of `lanes` that the destination has. */
void sm1_result(struct machine *machine, struct vector value, uint32_t lanes);

/* arithmetic.c */

struct truth sm1_compare(uint32_t comparison, struct lane a, struct lane b);
struct lane sm1_multiply(struct machine *machine, struct lane a, struct lane b);
struct lane sm1_dot(struct machine *machine, struct vector a, struct vector b, uint32_t count);
/* A divisor of 0 gives 1. */
struct lane sm1_divide_or_one(struct machine *machine, struct lane dividend, struct lane divisor);
/* Moves x and y by the offset, through the bump matrix of the destination's stage. */
struct vector sm1_bump(struct machine *machine, struct vector base, struct vector offset);
void sm1_execute_arithmetic(struct machine *machine);

/* texture.c */

void sm1_execute_texture(struct machine *machine);

/* interface.c */

void sm1_declare(struct machine *machine);
/* NULL if there is none. */
const struct port *sm1_find_output(const struct machine *machine, uint32_t usage, uint32_t index);

/* state.c */

void sm1_start(struct machine *machine);
void sm1_finish(struct machine *machine);

#endif
