#include "translate/link/lanes.h"

#include <stdlib.h>

/* Lanes of one kind can share a location. Patch constants sort last. */
static uint32_t kind_of(const struct lanes *lanes)
{
    return (uint32_t)lanes->per_patch << 16 | (uint32_t)lanes->interpolation << 8 | lanes->type;
}

void lane_set_add(struct lane_set *set, struct lanes lanes)
{
    for (uint32_t i = 0; i < set->list.count; i++) {
        struct lanes *item = &set->list.items[i];
        if (item->number == lanes.number && item->per_patch == lanes.per_patch &&
            item->interpolation == lanes.interpolation) {
            item->mask |= lanes.mask;
            return;
        }
    }
    *LIST_ADD(set->task, set->list) = lanes;
}

struct lanes lane_set_remove(struct lane_set *set, uint32_t number, uint32_t mask)
{
    for (uint32_t i = 0; i < set->list.count; i++) {
        struct lanes item = set->list.items[i];
        if (item.number == number && !item.per_patch && item.mask & mask) {
            set->list.items[i].mask &= (uint8_t)~mask;
            return item;
        }
    }
    return (struct lanes){0};
}

static dxspv_varying *add_locations(struct task *task, dxspv_varying_map *map,
                                    const struct lanes *kind, uint32_t count)
{
    if (count > MAX_MAPPED - map->count)
        task_fail(task, DXSPV_ERROR_LIMIT, "varyings and captures pass the limit of %u locations",
                  (uint32_t)MAX_MAPPED);
    dxspv_varying *added = map->locations + map->count;
    for (; count; count--)
        map->locations[map->count++] = (dxspv_varying){
            .type = kind->type, .interpolation = kind->interpolation, .per_patch = kind->per_patch};
    return added;
}

static void append(dxspv_varying *location, uint8_t number, uint32_t mask)
{
    for (; mask; mask &= mask - 1) {
        location->registers[location->width] = number;
        location->lanes[location->width++] = (uint8_t)first_lane(mask);
    }
}

void place_alone(struct task *task, dxspv_varying_map *map, struct lanes lanes)
{
    append(add_locations(task, map, &lanes, 1), lanes.number, lanes.mask);
}

static dxspv_varying *find_room(dxspv_varying *locations, uint32_t count, uint32_t width)
{
    for (uint32_t i = 0; i < count; i++) {
        if (locations[i].width + width <= 4)
            return &locations[i];
    }
    return NULL;
}

/* A register is split only where that saves a location. */
static void pack_kind(struct task *task, dxspv_varying_map *map, const struct lanes *first,
                      const struct lanes *end)
{
    uint32_t total = 0;
    for (const struct lanes *lanes = first; lanes != end; lanes++)
        total += lane_count(lanes->mask);
    uint32_t count = (total + 3) / 4;
    dxspv_varying *locations = add_locations(task, map, first, count);
    for (const struct lanes *lanes = first; lanes != end; lanes++) {
        dxspv_varying *whole = find_room(locations, count, lane_count(lanes->mask));
        for (uint32_t left = lanes->mask; left; left &= left - 1)
            append(whole ? whole : find_room(locations, count, 1), lanes->number,
                   1U << first_lane(left));
    }
}

/* By kind, and within a kind the widest first. No two items have the same rank. */
static uint64_t rank_of(const struct lanes *lanes)
{
    return (uint64_t)kind_of(lanes) << 16 | (4 - lane_count(lanes->mask)) << 8 | lanes->number;
}

static int compare_ranks(const void *a, const void *b)
{
    return (rank_of(a) > rank_of(b)) - (rank_of(a) < rank_of(b));
}

void lane_set_pack(struct lane_set *set, dxspv_varying_map *map)
{
    struct lanes *items = set->list.items;
    if (!set->list.count)
        return;
    qsort(items, set->list.count, sizeof(*items), compare_ranks);
    for (uint32_t first = 0, end = 0; first < set->list.count; first = end) {
        while (end < set->list.count && kind_of(&items[end]) == kind_of(&items[first]))
            end++;
        pack_kind(set->task, map, items + first, items + end);
    }
}
