/* Runs a shader that has a preshader both ways, from the same named parameters. */
#ifndef DXSPV_TESTS_EFFECT_DRAWING_H
#define DXSPV_TESTS_EFFECT_DRAWING_H

#include "harness/harness.h"

/* A lane of a parameter's registers. */
typedef float parameter_lane(const dxspv_constant *constant, uint32_t lane);

enum preshading {
    PRESHADED_ON_CPU,
    PRESHADED_IN_MODULE,
    NOT_PRESHADED
};

/* Every output's lanes, in order. */
struct drawing {
    uint32_t count;
    float lanes[128];
};

/* On the device of harness/jobs.h. Inputs and textures have fixed values. */
struct drawing draw(struct harness_code code, parameter_lane *parameter, enum preshading how);

/* Within `tolerance` of the expected value, or of 1 if that is more. NaN is like NaN. */
bool is_near(float actual, float expected, float tolerance);

#endif
