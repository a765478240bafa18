#include "matching.h"

#include "harness/plan/module.h"
#include "support/support.h"

#include <stdlib.h>

struct id {
    struct located located;
    uint32_t location; /* counted from 1 */
};

static void decorate(struct id *id, const uint32_t *decoration)
{
    if (decoration[2] == SpvDecorationLocation)
        id->location = decoration[3] + 1;
    else if (decoration[2] < SpvDecorationStream)
        id->located.decorations |= 1U << decoration[2];
}

static void place(struct interface *interface, const struct id *variable, const struct id *pointer,
                  uint32_t storage)
{
    assert_in_range(variable->location, 1, MAX_LOCATIONS);
    struct located *side = storage == SpvStorageClassInput ? interface->inputs : interface->outputs;
    side[variable->location - 1] = pointer->located;
    side[variable->location - 1].decorations = variable->located.decorations;
}

struct interface interface_of(const dxspv_shader *shader)
{
    struct interface interface = {0};
    struct module module;
    module.words = dxspv_shader_spirv(shader, &module.word_count);
    struct id *ids = calloc(module.words[BOUND_WORD], sizeof(*ids));
    assert_non_null(ids);
    FOR_EACH_INSTRUCTION(at, module)
    {
        switch (opcode_of(at)) {
        case SpvOpDecorate: decorate(&ids[at[1]], at); break;
        case SpvOpTypeFloat: ids[at[1]].located = (struct located){1, SpvOpTypeFloat}; break;
        case SpvOpTypeInt:
            ids[at[1]].located = (struct located){1, SpvOpTypeInt | at[3] << 16};
            break;
        case SpvOpTypeVector:
            ids[at[1]].located = (struct located){at[3], ids[at[2]].located.scalar};
            break;
        case SpvOpTypeArray: ids[at[1]].located = ids[at[2]].located; break;
        case SpvOpTypePointer: ids[at[1]].located = ids[at[3]].located; break;
        case SpvOpVariable:
            if (ids[at[2]].location)
                place(&interface, &ids[at[2]], &ids[at[1]], at[3]);
            break;
        default: break;
        }
    }
    free(ids);
    return interface;
}

uint32_t location_count(const struct located *side)
{
    uint32_t count = MAX_LOCATIONS;
    while (count && !side[count - 1].width)
        count--;
    return count;
}

uint32_t assert_matches(const struct interface *earlier, const struct interface *later)
{
    uint32_t left_over = 0;
    for (uint32_t i = 0; i < MAX_LOCATIONS; i++) {
        if (later->inputs[i].width)
            assert_memory_equal(&earlier->outputs[i], &later->inputs[i], sizeof(struct located));
        else
            left_over += earlier->outputs[i].width != 0;
    }
    return left_over;
}
