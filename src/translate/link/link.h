/* Makes the maps with which two stages meet. Each map is zero at first. */
#ifndef DXSPV_TRANSLATE_LINK_LINK_H
#define DXSPV_TRANSLATE_LINK_LINK_H

#include "translate/translation.h"

struct link {
    const struct program *earlier;
    const dxspv_options *earlier_options;
    const struct translation *later; /* translated with surveying_map */
    dxspv_varying_map *outputs, *inputs;
};

void link_pair(const struct link *link);

/* For a stage with no partner: what it reads, and all that it writes. */
void map_own_inputs(const struct translation *surveyed, dxspv_varying_map *map);
void map_own_outputs(const struct translation *t, dxspv_varying_map *map);

#endif
