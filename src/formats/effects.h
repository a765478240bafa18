/* The effect that a found shader belongs to. Effects lie at any offset too, so the bytes before
 * each shader are searched for the start of one. */
#ifndef DXSPV_FORMATS_EFFECTS_H
#define DXSPV_FORMATS_EFFECTS_H

#include "formats/walk.h"

/* Zeroed, it is at the start of a part. Destroy the effect afterwards. */
struct effect_watch {
    uint64_t searched; /* what lies before this has been */
    dxspv_effect *effect;
    uint64_t start, end; /* of it, and of its last shader */
    uint32_t next_shader;
};

/* Fills in the effect of a finding at that offset in the part. Offsets must rise. */
void effect_watch_find(struct effect_watch *watch, struct walk *walk, struct part part,
                       uint64_t offset, struct finding *finding);

#endif
