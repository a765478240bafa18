/* Decides whose fault a mismatch is. It is ours, unless the evidence names a fault of the driver.
 */
#ifndef DXSPV_TESTS_REFERENCE_DIAGNOSIS_H
#define DXSPV_TESTS_REFERENCE_DIAGNOSIS_H

#include "reference/faults.h"

struct patient {
    struct module module; /* it gave the mismatch */
    bool is_opengl;
    dxspv_features features; /* the device's */
    fault_set shown;         /* by their own modules, on this device */
    /* Runs the same job with another module. */
    bool (*agrees)(void *user, struct module module);
    void *user;
};

struct diagnosis {
    fault_set faults; /* all that it takes to explain the mismatch; none if they do not */
    char text[512];   /* the instructions at which the driver departs from the module */
};

struct diagnosis diagnose(struct task *task, const struct patient *patient);

#endif
