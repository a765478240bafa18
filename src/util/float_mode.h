/* Games change the rounding, the precision and the flushing of floats, and unmask exceptions. The
 * library computes in the default mode, and puts the caller's back. */
#ifndef DXSPV_UTIL_FLOAT_MODE_H
#define DXSPV_UTIL_FLOAT_MODE_H

#include "util/common.h"

/* <fenv.h> takes as long as a small translation's decoding, and wrappers call us at each draw. */
#if defined(__GNUC__) && defined(__SSE2__)
struct float_mode {
    uint32_t sse;
    uint16_t x87;
};
#else
#include <fenv.h>

struct float_mode {
    fenv_t environment;
};
#endif

/* Gives the mode that it found. */
struct float_mode float_mode_reset(void);
void float_mode_restore(struct float_mode mode);

#endif
