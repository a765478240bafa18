/* Hides chosen parts of a module from the driver's optimiser, without changing what it computes. */
#ifndef DXSPV_TESTS_REFERENCE_DISGUISE_H
#define DXSPV_TESTS_REFERENCE_DISGUISE_H

#include "harness/plan/editor.h"

/* Debian 12's headers predate SPV_KHR_float_controls2. */
#define CAPABILITY_FLOAT_CONTROLS_2 ((SpvCapability)6029)
#define MODE_FAST_MATH_DEFAULT 6028

enum disguise {
    /* Each 32-bit operand is combined with a zero that only the running shader knows. */
    DISGUISE_OPERANDS,
    /* What a loop reads from memory, or leaves to later code, passes through a phi of its own. */
    DISGUISE_LOOP_RESULT,
};

struct site {
    const uint32_t *instruction;
    enum disguise disguise;
    bool is_in_loop, is_hidden;
};

/* A vertex, pixel or compute shader, and all that can be hidden in it, in the module's order. */
struct masquerade {
    struct task *task;
    struct module module;
    bool is_opengl;
    LIST(struct site) sites;
};

/* Nothing starts hidden. */
struct masquerade masquerade_plan(struct task *task, struct module module, bool is_opengl);
struct module masquerade_module(const struct masquerade *masquerade);

/* The module, with no float operation that may be fused, reordered or approximated. */
struct module module_made_precise(struct task *task, struct module module);

SpvExecutionModel module_model(struct module module);

/* Whether it has a float control that keeps inf, NaN and the sign of zero. */
bool module_keeps_specials(struct module module);

bool is_made_of_floats(const struct editor *editor, uint32_t type);
/* Whether its result or its first operand is made of floats. */
bool is_float_arithmetic(const struct editor *editor, const uint32_t *instruction);

/* Whether a zero can reach an operand, from a constant or a private array. A select
 * stops it, so this does not hold of what a guard gives. */
bool may_take_constant_zero(const struct editor *editor, const uint32_t *instruction);

#endif
