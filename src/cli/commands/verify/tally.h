/* Judges rcp and rsq results against arithmetic in double precision. */
#ifndef DXSPV_CLI_COMMANDS_VERIFY_TALLY_H
#define DXSPV_CLI_COMMANDS_VERIFY_TALLY_H

#include <dxspv/dxspv.h>

enum function {
    D3D9_RCP,
    D3D9_RSQ,
    D3D10_RSQ,
};

struct tally {
    enum function function;
    dxspv_float_profile standard;

    uint64_t inputs;
    /* Results that must be exact (for zeros, denormals, 1, infinities, NaN), and were not. */
    uint64_t wrong_specials;
    uint64_t over_bound;
    uint32_t first_wrong_input, first_wrong_result;
    /* Relative for D3D10_RSQ. Direct3D 9 bounds the absolute error where the result lies in
     * (0.5, 1]; every other result is scaled there by a power of two. */
    double worst_error;
    uint32_t worst_input;
};

/* Such as -22, for 2^-22. */
int tally_bound_exponent(const struct tally *tally);

void tally_add(struct tally *tally, const uint32_t *inputs, const uint32_t *results, size_t count);

#endif
