/* The later stage decides what travels and where, so that one module of it serves almost any
 * earlier stage. Shader models 1 to 3 meet by semantic and 4 and 5 by register, as in Direct3D. */
#include "translate/link/link.h"

#include "bytecode/sm1/opcodes.h"
#include "bytecode/sm4/registers.h"
#include "translate/link/lanes.h"

struct lane {
    uint32_t number; /* DXSPV_NONE if there is no such lane */
    uint32_t lane;
};

static const struct lane no_lane = {DXSPV_NONE};

static bool has_signatures(const struct program *program)
{
    return program->major >= 4;
}

static struct lane_set lanes_read(const struct translation *t)
{
    struct lane_set set = {t->task};
    for (uint32_t i = 0; i < t->mapped_inputs->locations.count; i++) {
        const struct mapped_location *location = &t->mapped_inputs->locations.items[i];
        const dxspv_varying *lane = &location->varying;
        if (location->variable && ir_knows(&t->ir, location->variable, IR_IS_LIVE))
            lane_set_add(&set, (struct lanes){lane->registers[0], (uint8_t)(1U << lane->lanes[0]),
                                              lane->type, lane->interpolation, lane->per_patch});
    }
    return set;
}

/* DXSPV_NONE if Direct3D 9 has no such semantic. */
static uint32_t d3d9_number(const dxspv_element *element)
{
    for (uint32_t usage = 0; usage < SM1_USAGE_COUNT && element->semantic_index < 16; usage++) {
        if (equal_ignoring_case(element->semantic, sm1_usage_name(usage)))
            return semantic_number(usage, element->semantic_index);
    }
    return DXSPV_NONE;
}

static bool passes_on(const struct link *link, const struct signature_element *output)
{
    return output->register_index != DXSPV_NONE &&
           (link->earlier->stage != DXSPV_STAGE_GEOMETRY ||
            output->stream == link->earlier_options->rasterized_stream);
}

/* The lane counts from the element's own first one. */
static struct lane find_output(const struct link *link, const char *semantic, uint32_t index,
                               uint32_t lane)
{
    for (uint32_t i = 0; i < link->earlier->outputs.count; i++) {
        const struct signature_element *output = &link->earlier->outputs.elements[i];
        uint32_t place = first_lane(output->mask) + lane;
        if (passes_on(link, output) && output->semantic_index == index &&
            equal_ignoring_case(output->semantic, semantic) && output->mask >> place & 1)
            return (struct lane){output->register_index, place};
    }
    return no_lane;
}

/* Between the families, the earlier stage's lane that has the same semantic as the later one's. */
static struct lane namesake(const struct link *link, uint32_t number, uint32_t lane)
{
    if (number == FOG_VARYING && !lane)
        return (struct lane){FOG_VARYING, 0};
    if (has_signatures(link->earlier))
        return find_output(link, sm1_usage_name(number / 16), number % 16, lane);
    for (uint32_t i = 0; i < link->later->inputs.count; i++) {
        const dxspv_element *input = &link->later->inputs.items[i];
        if (input->register_index == number && input->mask >> lane & 1)
            return (struct lane){d3d9_number(input), lane - first_lane(input->mask)};
    }
    return no_lane;
}

static void drop_lanes_without_namesakes(const struct link *link, struct lane_set *set)
{
    for (uint32_t i = 0; i < set->list.count * 4; i++) {
        struct lanes *lanes = &set->list.items[i / 4];
        if (namesake(link, lanes->number, i % 4).number == DXSPV_NONE)
            lanes->mask &= (uint8_t) ~(1U << i % 4);
    }
}

static void name_earlier_lanes(const struct link *link)
{
    for (uint32_t i = 0; i < link->outputs->count; i++) {
        dxspv_varying *varying = &link->outputs->locations[i];
        for (uint32_t j = 0; j < varying->width; j++) {
            struct lane source = namesake(link, varying->registers[j], varying->lanes[j]);
            varying->registers[j] = (uint8_t)source.number;
            varying->lanes[j] = (uint8_t)source.lane;
        }
    }
}

static bool writes_position_to(const struct program *program, uint32_t number)
{
    uint32_t lowest = DXSPV_NONE;
    for (uint32_t i = 0; i < program->outputs.count; i++) {
        const struct signature_element *output = &program->outputs.elements[i];
        if (output->system_value == SM4_SV_POSITION && output->mask)
            lowest = min_u32(lowest, output->register_index);
    }
    return lowest == number || !has_signatures(program);
}

/* As a built-in it stays invariant, and takes no location. */
static void leave_position_built_in(const struct link *link, struct lane_set *set)
{
    for (uint32_t i = 0; i < link->later->inputs.count; i++) {
        const dxspv_element *input = &link->later->inputs.items[i];
        if (input->system_value == SM4_SV_POSITION &&
            writes_position_to(link->earlier, input->register_index))
            lane_set_remove(set, input->register_index, input->mask);
    }
}

/* A hull shader's later phases read its control points back from its outputs. */
static void add_points_read_back(const struct program *hull, struct lane_set *set)
{
    for (uint32_t i = 0; hull->register_counts[FILE_OUTPUT_POINT] && i < hull->instruction_count;
         i++) {
        const struct instruction *instruction = &hull->instructions[i];
        for (uint32_t j = 0; j < instruction->destination_count + instruction->source_count; j++) {
            bool declares = j < instruction->destination_count;
            const struct operand *operand =
                declares ? &instruction->destinations[j]
                         : &instruction->sources[j - instruction->destination_count];
            if (operand->file != FILE_OUTPUT_POINT)
                continue;
            uint32_t mask = declares ? operand->mask : 0;
            for (uint32_t lane = 0; !declares && lane < 4; lane++)
                mask |= 1U << swizzle_lane(operand->swizzle, lane);
            lane_set_add(set, (struct lanes){(uint8_t)sm4_varying_index(operand), (uint8_t)mask,
                                             DXSPV_SCALAR_UINT});
        }
    }
}

/* A capture needs a variable of its own shape. If the later stage reads it too, one serves both. */
static void place_captured(const struct link *link, struct lane_set *set)
{
    const dxspv_options *options = link->earlier_options;
    for (uint32_t i = 0; i < options->capture_count; i++) {
        const dxspv_capture *capture = &options->captures[i];
        struct lane first =
            find_output(link, capture->semantic, capture->semantic_index, capture->first_lane);
        uint32_t mask = ((1U << capture->lane_count) - 1) << first.lane & 0xf;
        if (link->earlier->stage == DXSPV_STAGE_GEOMETRY &&
            capture->stream != options->rasterized_stream)
            continue;
        struct lanes read = lane_set_remove(set, first.number, mask);
        if (read.mask) {
            read.mask = (uint8_t)mask;
            place_alone(set->task, link->inputs, read);
        }
    }
}

void link_pair(const struct link *link)
{
    dxspv_stage reader = link->later->program->stage;
    bool is_mixed = has_signatures(link->earlier) != has_signatures(link->later->program);
    struct lane_set set = lanes_read(link->later);
    if (reader == DXSPV_STAGE_DOMAIN)
        add_points_read_back(link->earlier, &set);
    else if (reader != DXSPV_STAGE_PIXEL)
        leave_position_built_in(link, &set);
    else if (!is_mixed)
        place_captured(link, &set);
    if (is_mixed)
        drop_lanes_without_namesakes(link, &set);

    link->inputs->reader = reader;
    lane_set_pack(&set, link->inputs);
    *link->outputs = *link->inputs;
    if (is_mixed)
        name_earlier_lanes(link);
}

void map_own_inputs(const struct translation *surveyed, dxspv_varying_map *map)
{
    struct lane_set set = lanes_read(surveyed);
    map->reader = surveyed->program->stage;
    lane_set_pack(&set, map);
}

void map_own_outputs(const struct translation *t, dxspv_varying_map *map)
{
    struct lane_set set = {t->task};
    for (uint32_t i = 0; i < t->outputs.count; i++) {
        const dxspv_element *output = &t->outputs.items[i];
        uint8_t number = (uint8_t)d3d9_number(output);
        bool is_built_in = number == semantic_number(SM1_USAGE_POSITION, 0) ||
                           number == semantic_number(SM1_USAGE_PSIZE, 0);
        if (output->register_file[0] && !is_built_in)
            lane_set_add(&set, (struct lanes){number, (uint8_t)output->mask, DXSPV_SCALAR_FLOAT});
    }
    lane_set_pack(&set, map);
}
