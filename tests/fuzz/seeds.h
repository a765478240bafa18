/* The inputs that fuzzing starts from: the corpus, if it is there, the behaviour tests' shaders,
 * and a few that show a format's syntax. */
#ifndef DXSPV_TESTS_FUZZ_SEEDS_H
#define DXSPV_TESTS_FUZZ_SEEDS_H

#include "assembly/text.h"

struct seeds {
    struct task task;
    LIST(struct blob) list;
};

/* False if there is no such target, or the behaviour tests cannot be read. Either way, release
 * the task's arena. */
bool seeds_gather(struct seeds *seeds, const char *target);

#endif
