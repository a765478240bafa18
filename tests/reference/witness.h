/* Runs the modules of faults/, which dxspv has had no part in. */
#ifndef DXSPV_TESTS_REFERENCE_WITNESS_H
#define DXSPV_TESTS_REFERENCE_WITNESS_H

#include "harness/harness.h"
#include "harness/plan/module.h"

/* A bit for each module that gives a wrong result on the back end's first device, or crashes its
 * driver. One with no words is passed over. They run in child processes, so call this before
 * opening a device. */
uint32_t witnesses_that_fail(enum harness_backend backend, const struct module *modules,
                             uint32_t count);

#endif
