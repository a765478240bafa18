/* What a preshader changes in a shader's constants, when it is compiled into the module. */
#ifndef DXSPV_TRANSLATE_SM1_PRESHADER_PLAN_H
#define DXSPV_TRANSLATE_SM1_PRESHADER_PLAN_H

#include "bytecode/program.h"
#include "effect/preshader.h"

/* The shader reads these c# as a constant that has moved. */
struct moved_constant {
    uint32_t old_register, new_register, count;
};

struct preshader_plan {
    /* The shader's, with the preshader's names. If that is compiled in, with its inputs too. */
    struct program program;
    const char **parameters;
    uint32_t parameter_count;

    bool is_compiled_in; /* without it, the rest is empty */
    struct preshader preshader;
    uint32_t *input_registers; /* the c# of each, or DXSPV_NONE if no parameter fills it */
    LIST(struct moved_constant) moved;
};

/* The program must have a preshader. */
const struct preshader_plan *plan_preshader(struct task *task, const struct program *program,
                                            bool compiles_in);

#endif
