#include "sides.h"

#include "util/common.h"

static const struct element *find_semantic(const struct side *side, const struct element *wanted)
{
    for (uint32_t i = 0; i < side->count; i++) {
        if (side->elements[i].usage == wanted->usage && side->elements[i].index == wanted->index)
            return &side->elements[i];
    }
    return NULL;
}

/* The rasterizer takes the first position and point size, and fog is a scalar. */
static bool is_data(const struct element *element)
{
    return element->index ||
           (element->usage != SM1_USAGE_POSITION && element->usage != SM1_USAGE_PSIZE &&
            (element->usage != SM1_USAGE_FOG || element->mask & 1));
}

static void choose_semantic(struct random *random, const struct side *side,
                            const struct side *source, struct element *element)
{
    do {
        bool is_common = random_one_in(random, 3);
        element->usage = !is_common                 ? random_below(random, SM1_USAGE_COUNT)
                         : random_one_in(random, 3) ? SM1_USAGE_COLOR
                                                    : SM1_USAGE_TEXCOORD;
        element->index = random_below(random, is_common ? 4 : 16);
        if (source && source->count && !random_one_in(random, 8)) {
            const struct element *fed = &source->elements[random_below(random, source->count)];
            element->usage = fed->usage;
            element->index = fed->index;
        }
        /* Two registers of ps_3_0 may have one semantic. */
    } while (!is_data(element) || (find_semantic(side, element) &&
                                   !(source && side->model == 3 && random_one_in(random, 8))));
}

/* Model 3 takes any masks, and model 4 runs of lanes. */
static void split_register(struct random *random, uint32_t model, uint32_t masks[4])
{
    uint32_t parts = random_one_in(random, 3) ? 1 : 1 + random_below(random, 4);
    uint32_t lanes = random_one_in(random, 2) ? 4 : 1 + random_below(random, 4);
    for (uint32_t lane = 0, part = 0; lane < lanes; lane++) {
        if (model == 3)
            part = random_below(random, parts);
        else if (lane && part + 1 < parts)
            part += random_below(random, 2);
        masks[part] |= 1U << lane;
    }
}

static void add_register(struct random *random, struct side *side, const struct side *source,
                         uint32_t number)
{
    if (side->model == 2) {
        bool is_color = number < COLOR_REGISTERS;
        side->elements[side->count++] = (struct element){
            is_color ? SM1_USAGE_COLOR : SM1_USAGE_TEXCOORD,
            is_color ? number : number - COLOR_REGISTERS, number, 1 + random_below(random, 15)};
        return;
    }
    uint32_t masks[4] = {0};
    split_register(random, side->model, masks);
    for (uint32_t i = 0; i < 4; i++) {
        struct element element = {.number = number, .mask = masks[i]};
        if (!element.mask)
            continue;
        choose_semantic(random, side, source, &element);
        element.is_integer = side->model == 4 && random_one_in(random, 8);
        side->elements[side->count++] = element;
    }
}

/* One side in three has every register. */
static void add_registers(struct random *random, struct side *side, const struct side *source,
                          uint32_t count)
{
    uint32_t thirds = 1 + random_below(random, 3);
    for (uint32_t number = 0; number < count; number++) {
        if (number != side->position && random_below(random, 3) < thirds)
            add_register(random, side, source, number);
    }
}

void choose_outputs(struct random *random, uint32_t model, uint32_t registers, struct side *side)
{
    *side = (struct side){model, model == 2 ? MAX_REGISTERS : random_below(random, registers)};
    add_registers(random, side, NULL, registers);
}

static bool has_integers(const struct side *side, uint32_t number)
{
    bool found = false;
    for (uint32_t i = 0; i < side->count; i++)
        found |= side->elements[i].number == number && side->elements[i].is_integer;
    return found;
}

/* Model 4 has one mode for each register. Below that, any element may ask for the centroid. */
static void choose_interpolation(struct random *random, struct side *side)
{
    for (uint32_t i = 0; i < side->count; i++) {
        struct element *element = &side->elements[i];
        if (side->model < 4)
            element->interpolation = SM4_INTERPOLATION_LINEAR + random_below(random, 2);
        else if (i && element[-1].number == element->number)
            element->interpolation = element[-1].interpolation;
        else if (has_integers(side, element->number))
            element->interpolation = SM4_INTERPOLATION_CONSTANT;
        else
            element->interpolation = SM4_INTERPOLATION_CONSTANT + random_below(random, 7);
    }
}

/* Model 4 meets itself by register. All else goes by semantic: there, a lane of models 2 and 3
 * keeps its place, and one of model 4 counts from its element's first. */
static struct value value_for(const struct side *outputs, const struct side *inputs,
                              const struct element *input, uint32_t lane)
{
    if (outputs->model == 4 && inputs->model == 4)
        return outputs->values[input->number][lane];
    const struct element *output = find_semantic(outputs, input);
    lane -= inputs->model == 4 ? first_lane(input->mask) : 0;
    lane += output && outputs->model == 4 ? first_lane(output->mask) : 0;
    if (output && output->mask >> lane & 1)
        return outputs->values[output->number][lane];
    float unwritten = input->usage == SM1_USAGE_COLOR && !input->index ? 1 : 0;
    return (struct value){{unwritten, unwritten, unwritten}};
}

void choose_inputs(struct random *random, uint32_t model, const struct side *outputs,
                   struct side *side)
{
    *side = (struct side){model, MAX_REGISTERS};
    if (model == 4 && outputs->model == 4) {
        side->position = outputs->position;
        uint32_t thirds = 1 + random_below(random, 3);
        for (uint32_t i = 0; i < outputs->count; i++) {
            if (random_below(random, 3) < thirds)
                side->elements[side->count++] = outputs->elements[i];
        }
    } else {
        side->position = model == 4 ? random_below(random, 16) : MAX_REGISTERS;
        add_registers(random, side, outputs, model == 4 ? 16 : 10);
    }
    choose_interpolation(random, side);
    for (uint32_t i = 0; i < side->count * 4; i++) {
        const struct element *input = &side->elements[i / 4];
        if (input->mask >> i % 4 & 1)
            side->values[input->number][i % 4] = value_for(outputs, side, input, i % 4);
    }
}
