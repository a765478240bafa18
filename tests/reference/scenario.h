/* Seeded inputs, constants, textures and buffers for any vertex, pixel or compute shader. */
#ifndef DXSPV_TESTS_REFERENCE_SCENARIO_H
#define DXSPV_TESTS_REFERENCE_SCENARIO_H

#include "bytecode/program.h"
#include "harness/harness.h"
#include "support/random.h"

enum round {
    ROUND_ORDINARY,
    ROUND_SPECIAL, /* also zeros, infinities, NaN, denormals and extremes */
    ROUND_COUNT,
};

/* A register's value follows from the seed and its name alone, so it survives shrinking. */
struct scenario {
    uint64_t seed;
    enum round round;
    /* Also draw the target, the float profile, fewer promises and the Direct3D 9 state. */
    bool varies_options;
    /* From 0. Higher ones have larger integer constants, for shaders that small ones leave idle. */
    uint32_t attempt;
};

/* The job lives in the task's arena. It has the options that the runtime chooses for the device. */
struct harness_job scenario_job(struct task *task, const struct scenario *scenario,
                                const struct program *program, struct harness_code code,
                                const struct harness_device *device);

/* As bits. Most ordinary floats are short binary fractions, so that much arithmetic is exact. */
uint32_t draw_float(struct random *random, bool special);
uint32_t draw_integer(struct random *random, bool special);

#endif
