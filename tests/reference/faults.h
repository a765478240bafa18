/* The faults of drivers that are known, each with a module of its own in faults/. */
#ifndef DXSPV_TESTS_REFERENCE_FAULTS_H
#define DXSPV_TESTS_REFERENCE_FAULTS_H

#include "harness/harness.h"
#include "reference/disguise.h"

/* A bit for each. */
typedef uint32_t fault_set;
#define MAX_FAULTS 32

/* What is known of one instruction whose result changes when it is hidden. */
struct evidence {
    const struct editor *editor;
    const struct site *site;
    bool keeps_specials, can_keep_specials; /* the module, and the device */
    bool reaches_all, can_reach_all;        /* likewise, with float_controls2 */
    bool stays_when_precise;                /* the mismatch does */
};

/* The first of the candidates that the evidence fits, or none. */
fault_set fault_matching(const struct evidence *evidence, fault_set candidates);

/* Runs each fault's module in a child process, since some crash. Call it before opening a device.
 */
fault_set faults_shown_on(enum harness_backend backend);

/* The name of one of them that would crash the driver on this module, or NULL. */
const char *fault_that_crashes(struct module module, fault_set shown);

const char *fault_name(uint32_t index);

/* Prints what the driver shows. False if the list names that driver, and says otherwise. */
bool faults_check_list(const char *driver, fault_set shown);

#endif
