/* A Unity program goes by its subshader, its pass and its keywords. */
#include "formats/containers/unity.h"

#include <stdlib.h>

#define EVERY_TIER 3

void unity_add_use(struct unity_uses *uses, struct unity_use use)
{
    if (uses->count == uses->capacity) {
        size_t capacity = 2 * uses->capacity + 16;
        struct unity_use *items = walk_resize(uses->walk, uses->items, uses->capacity * sizeof(use),
                                              capacity * (uint64_t)sizeof(use));
        if (!items)
            return;
        uses->items = items;
        uses->capacity = capacity;
    }
    uses->items[uses->count++] = use;
}

static int compare_uses(const void *first, const void *second)
{
    const struct unity_use *a = first, *b = second;
    const uint32_t keys[][2] = {{a->index, b->index},
                                {a->type, b->type},
                                {a->subshader, b->subshader},
                                {a->pass, b->pass},
                                {a->tier, b->tier}};
    for (size_t i = 0; i < COUNT_OF(keys); i++)
        if (keys[i][0] != keys[i][1])
            return keys[i][0] < keys[i][1] ? -1 : 1;
    return 0;
}

const struct unity_use *unity_find_use(struct unity_uses *uses, uint32_t index, uint32_t type)
{
    if (!uses->count)
        return NULL;
    if (!uses->is_sorted)
        qsort(uses->items, uses->count, sizeof(*uses->items), compare_uses);
    uses->is_sorted = true;
    struct unity_use least = {index, uses->has_types ? type : 0};
    size_t low = 0;
    for (size_t high = uses->count - 1; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (compare_uses(&uses->items[middle], &least) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    const struct unity_use *use = &uses->items[low];
    return use->index == least.index && use->type == least.type ? use : NULL;
}

void unity_release_uses(struct unity_uses *uses)
{
    walk_free(uses->walk, uses->items, uses->capacity * sizeof(*uses->items));
}

void unity_add_keyword(struct unity_variant *variant, struct part keyword)
{
    size_t length = strlen(variant->text);
    snprintf(variant->text + length, sizeof(variant->text) - length, "%s%s", length ? "+" : "",
             label_of(keyword).text);
}

/* Passes share names, as the two of FORWARD do, so the number is always there. */
size_t unity_enter_program(struct walk *walk, const struct unity_use *use,
                           struct unity_variant variant)
{
    if (!use)
        return walk_enter(walk, "%s", variant.text);
    size_t mark = walk_enter(walk, "subshader%u/pass%u%s%.*s", use->subshader, use->pass,
                             use->name_size ? "_" : "", (int)min_u32(use->name_size, 64),
                             use->name_size ? (const char *)use->name : "");
    if (use->tier > 0 && use->tier < EVERY_TIER)
        walk_enter(walk, "%s%stier%u", variant.text, variant.text[0] ? "+" : "", use->tier + 1);
    else
        walk_enter(walk, "%s", variant.text);
    return mark;
}
