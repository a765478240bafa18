/* Plays cases on a device. */
#ifndef DXSPV_TESTS_BEHAVIOUR_PLAYER_H
#define DXSPV_TESTS_BEHAVIOUR_PLAYER_H

#include "harness/harness.h"
#include "script.h"

#include <stdio.h>

struct program;

struct player {
    /* Without a device, shaders are only assembled, and nothing is checked. */
    struct harness_device *device;
    enum harness_backend backend;
    bool thorough;
    bool is_lesser;       /* what the device lacks excuses a case */
    bool ignores_excuses; /* not-on has no effect */
    FILE *report;         /* for failures, and for what the back end cannot express */
    /* If not NULL, it sees each shader that a case runs. */
    void (*observe)(void *user, const struct program *program, struct harness_code code);
    void *user;

    uint32_t plays, runs, checked_values;
    const struct test_case *last_excused;
    /* A hash of the module that each stage last had validated. */
    uint64_t validated[HARNESS_STAGE_COUNT];
};

enum case_outcome {
    CASE_PASSED,
    CASE_FAILED,
    CASE_EXCUSED, /* not-on ended every repetition */
};

/* Plays every repetition of the case, up to the first that fails. */
enum case_outcome play_case(struct player *player, const struct test_case *test);

#endif
