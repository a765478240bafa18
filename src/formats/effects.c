#include "formats/effects.h"

#include "formats/spool.h"

/* From an effect's start to its first shader. */
#define MAX_DISTANCE ((uint64_t)256 << 10)
#define FIRST_GUESS ((uint64_t)64 << 10)
#define FX_2_0 0xfeff0901U
#define FX_4_0 0xfeff1001U
#define FX_4_1 0xfeff1011U
#define FX_5_0 0xfeff2001U
#define FX_4_OFFSET 44 /* within its DXBC container */

/* Nothing gives an effect's size, so it gets more bytes until it parses. */
static dxspv_effect *parse(struct walk *walk, struct part rest)
{
    dxspv_effect *effect = NULL;
    for (uint64_t size = FIRST_GUESS; !effect && size <= DXSPV_MAX_SHADER_SIZE; size *= 4) {
        struct part part = part_slice(rest, 0, size);
        struct spool holder = {walk};
        if (walk_examine(walk, part.size) && part_load(&part, &holder))
            dxspv_effect_parse(NULL, part.bytes, (size_t)part.size, &effect);
        spool_release(&holder);
        if (size >= rest.size)
            break;
    }
    return effect;
}

static void try_start(struct effect_watch *watch, struct walk *walk, struct part part,
                      uint64_t start)
{
    dxspv_effect *effect = parse(walk, part_from(part, start));
    if (!effect)
        return;
    dxspv_effect_destroy(watch->effect);
    *watch = (struct effect_watch){watch->searched, effect, start};
    for (uint32_t i = 0; i < effect->shader_count; i++) {
        const dxspv_effect_shader *shader = effect->shaders[i];
        uint64_t end = start + shader->offset + shader->size;
        /* Each of its passes may get a module of its own. */
        walk_examine(walk, (uint64_t)shader->size * shader->pass_count);
        watch->end = end > watch->end ? end : watch->end;
    }
}

/* True if it is a new one. */
static bool search_before(struct effect_watch *watch, struct walk *walk, struct part part,
                          uint64_t offset)
{
    uint64_t from =
        offset - watch->searched > MAX_DISTANCE ? offset - MAX_DISTANCE : watch->searched;
    struct part before = part_slice(part, from, offset - from);
    struct spool holder = {walk};
    size_t size = before.size >= 4 && part_load(&before, &holder) ? (size_t)before.size : 0;
    for (size_t at = 3; at < size && offset >= watch->end && walk_goes_on(walk); at++) {
        const uint8_t *last = memchr(before.bytes + at, FX_2_0 >> 24, size - at);
        if (!last)
            break;
        at = (size_t)(last - before.bytes);
        uint32_t version = load_u32(last - 3);
        if (version == FX_2_0 || version == FX_5_0)
            try_start(watch, walk, part, from + at - 3);
        else if (version == FX_4_0 || version == FX_4_1)
            try_start(watch, walk, part, from + at - 3 - FX_4_OFFSET);
    }
    spool_release(&holder);
    return offset < watch->end;
}

void effect_watch_find(struct effect_watch *watch, struct walk *walk, struct part part,
                       uint64_t offset, struct finding *finding)
{
    if (offset < watch->searched)
        return;
    finding->starts_effect = offset >= watch->end && search_before(watch, walk, part, offset);
    watch->searched = offset + finding->shader.size;
    if (offset >= watch->end)
        return;
    finding->effect = watch->effect;
    finding->effect_offset = part.origin + watch->start;
    /* They are mostly in order, so the search goes round from the last. */
    uint32_t count = watch->effect->shader_count;
    for (uint32_t i = 0; i < count && !finding->effect_shader && walk_examine(walk, 1); i++) {
        const dxspv_effect_shader *shader = watch->effect->shaders[watch->next_shader++ % count];
        if (watch->start + shader->offset == offset)
            finding->effect_shader = shader;
    }
}
