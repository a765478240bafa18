/* Runs the search and keeps all that it reports. */
#ifndef DXSPV_TESTS_FORMATS_FINDS_H
#define DXSPV_TESTS_FORMATS_FINDS_H

#include "fixture.h"

#include "formats/find.h"

struct finds {
    struct task *task;
    uint32_t stop_after;
    LIST(struct finding) list; /* without their effects */
    const char *reason;        /* for the first container that was not read, or "" */
    struct find_summary summary;
};

/* Sets the callbacks. */
void finds_gather(struct finds *finds, struct find_params params);
struct finds finds_in(struct fixture *fixture, const char *path, const void *bytes, size_t size);

void assert_found(const struct finds *finds, uint32_t index, struct blob code);

#endif
