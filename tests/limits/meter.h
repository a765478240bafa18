/* An allocator that counts and refuses, and a diagnostics callback that remembers. */
#ifndef DXSPV_TESTS_LIMITS_METER_H
#define DXSPV_TESTS_LIMITS_METER_H

#include "assembly/text.h"

#include <dxspv/dxspv.h>

/* Zeroed, it refuses nothing. */
struct meter {
    size_t cap;               /* of bytes in use; 0 for none */
    unsigned failing_request; /* counted from 1 */
    unsigned requests;
    size_t used, peak;
    unsigned errors;
    char error[1024];
    double seconds; /* of CPU time, in the last call below */
};

/* `user` is the meter. */
void *meter_allocate(void *user, size_t size);
void meter_release(void *user, void *memory);
dxspv_context_params meter_params(struct meter *meter);
struct task meter_task(struct meter *meter);

/* Times depend on the build and the machine, so they have bounds only if DXSPV_TIMED is set. */
bool meter_is_timed(void);

/* These throw their results away, and fail the test if memory is left in use. */
dxspv_result meter_translate(struct meter *meter, struct blob code, const dxspv_options *options);
dxspv_result meter_assemble(struct meter *meter, const struct text_source *source);
dxspv_result meter_disassemble(struct meter *meter, struct blob code);

#endif
