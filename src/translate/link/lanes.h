/* Sets of lanes that have to travel, and how they are packed into locations. */
#ifndef DXSPV_TRANSLATE_LINK_LANES_H
#define DXSPV_TRANSLATE_LINK_LANES_H

#include "translate/link/map.h"

struct lane_set {
    struct task *task;
    LIST(struct lanes) list;
};

/* Lanes of one register that travel alike become one item. */
void lane_set_add(struct lane_set *set, struct lanes lanes);

/* Takes lanes of a register, which is no patch constant, out of the set. Returns the first item
 * that had any of them, as it was; its mask is 0 if there is none. */
struct lanes lane_set_remove(struct lane_set *set, uint32_t number, uint32_t mask);

/* Gives the lanes a new location to themselves. */
void place_alone(struct task *task, dxspv_varying_map *map, struct lanes lanes);

/* Fills as few new locations as can hold the set. The order in which it was made does not show. */
void lane_set_pack(struct lane_set *set, dxspv_varying_map *map);

#endif
