/* Random signatures, and what Direct3D carries from one to the next. */
#ifndef DXSPV_TESTS_LINK_SIDES_H
#define DXSPV_TESTS_LINK_SIDES_H

#include "bytecode/sm1/opcodes.h"
#include "bytecode/sm4/tokens.h"
#include "support/random.h"

#define MAX_REGISTERS 32
/* Model 2 has the registers v0, v1 and t0 to t7, or oD0, oD1 and oT0 to oT7. */
#define COLOR_REGISTERS 2

struct element {
    enum sm1_usage usage;
    uint32_t index;
    uint32_t number, mask;
    enum sm4_interpolation interpolation;
    bool is_integer;
};

/* A lane at each corner of the triangle. */
struct value {
    float corners[3];
    bool is_written;
};

/* One side of a stage. */
struct side {
    uint32_t model;    /* 2, 3 or 4 */
    uint32_t position; /* its register */
    uint32_t count;
    struct element elements[4 * MAX_REGISTERS];
    struct value values[MAX_REGISTERS][4];
};

/* The values are left to the caller. */
void choose_outputs(struct random *random, uint32_t model, uint32_t registers, struct side *side);

/* Mostly inputs that `outputs` feeds, and some that it does not. */
void choose_inputs(struct random *random, uint32_t model, const struct side *outputs,
                   struct side *side);

#endif
