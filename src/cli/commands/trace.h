/* What dxspv run prints: outputs, and with --trace each step of the interpreter. */
#ifndef DXSPV_CLI_COMMANDS_TRACE_H
#define DXSPV_CLI_COMMANDS_TRACE_H

#include "harness/cpu/cpu.h"

enum lane_style {
    LANES_AS_FLOATS,
    LANES_AS_INTEGERS,
    LANES_AS_BITS,
};

/* Prints " 0.5 1 inf 0", with the lanes of `mask`. */
void print_lanes(const uint32_t bits[4], uint32_t mask, enum lane_style style);

/* A tracer's callback. `user` points to a bool that asks for bits. */
void print_step(void *user, const struct harness_step *step);

#endif
