/* Runs a preshader on the CPU, in doubles as D3DX does. */
#ifndef DXSPV_EFFECT_MACHINE_H
#define DXSPV_EFFECT_MACHINE_H

#include "effect/preshader.h"
#include "effect/values.h"

/* Registers that take results. What lies past `lane_count` is dropped. */
struct result_file {
    void *lanes; /* 32 bits each; one for each b# */
    size_t lane_count;
};

struct results {
    struct result_file floats, integers, booleans;
};

static inline void result_store(const struct result_file *file, size_t lane, uint32_t bits)
{
    if (lane < file->lane_count)
        memcpy((char *)file->lanes + lane * sizeof(bits), &bits, sizeof(bits));
}

/* `inputs` has a feed for each lane of the input registers. A register that gets a result has 0 in
 * its other lanes. */
void preshader_run(const struct preshader *preshader, const struct feed *inputs,
                   const uint32_t *values, const struct results *results);

#endif
