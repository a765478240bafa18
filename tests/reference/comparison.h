/* Runs a shader on a device and on the interpreter, and checks that the device's results are
 * among those that Direct3D allows. */
#ifndef DXSPV_TESTS_REFERENCE_COMPARISON_H
#define DXSPV_TESTS_REFERENCE_COMPARISON_H

#include "reference/faults.h"
#include "reference/scenario.h"

struct devices {
    struct harness_device *tested, *interpreter;
    enum harness_backend backend;
    fault_set faults; /* those that the tested device shows */
};

/* How closely a lane was checked. Widths count against the larger of 1 and the value. */
enum closeness {
    CLOSENESS_EXACT, /* one value; also any NaN, or either zero */
    CLOSENESS_TIGHT, /* a range within 2^-10 */
    CLOSENESS_LOOSE, /* a range within 2^-3 */
    CLOSENESS_NONE,  /* wider, or unknown: checked, but not counted as compared */
    CLOSENESS_COUNT,
};

enum finding {
    FINDING_AGREED,
    FINDING_MISMATCH,
    FINDING_DRIVER,         /* a mismatch that known faults of the driver explain */
    FINDING_FAILED,         /* the translator, the validator or the driver refused */
    FINDING_UNSUPPORTED,    /* by the device or the back end */
    FINDING_NO_REFERENCE,   /* the interpreter refused, or ran out of steps */
    FINDING_NOTHING_KNOWN,  /* no lane could be compared */
    FINDING_NOTHING_OUTPUT, /* the shader has no results */
};

struct comparison {
    enum finding finding;
    uint64_t lanes[CLOSENESS_COUNT];
    uint32_t invocation; /* of the first mismatch */
    fault_set faults;    /* that explain it */
    char text[1024];     /* the first mismatch, or the reason */
};

/* The code lives in the task's arena. */
bool assemble_text(struct task *task, const char *text, struct harness_code *code);

/* The interpreter runs `code`, and the tested device `tested_code`. They differ only where the
 * comparison itself is tested. */
struct comparison compare_shaders(const struct devices *devices, const struct scenario *scenario,
                                  struct harness_code code, struct harness_code tested_code);

/* Prints the options, and what each instruction of one invocation reads and writes. */
void explain_shader(const struct devices *devices, const struct scenario *scenario,
                    struct harness_code code, uint32_t invocation);

#endif
