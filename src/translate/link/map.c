#include "translate/translation.h"

const dxspv_varying_map surveying_map = {0};

static struct mapping *new_mapping(struct translation *t, const dxspv_varying_map *map,
                                   bool has_partner, const char *side)
{
    if (!map)
        return NULL;
    if (!has_partner || t->program->stage == DXSPV_STAGE_COMPUTE)
        task_fail(t->task, DXSPV_ERROR_INVALID_ARGUMENT, "a %s shader takes no %s map",
                  t->program->profile, side);
    struct mapping *mapping = task_allocate_zeroed(t->task, 1, sizeof(*mapping));
    mapping->map = map;
    for (uint32_t i = 0; i < map->count; i++) {
        dxspv_varying varying = map->locations[i];
        varying.type = varying.type ? varying.type : DXSPV_SCALAR_FLOAT;
        *LIST_ADD(t->task, mapping->locations) = (struct mapped_location){varying};
    }
    return mapping;
}

void start_mappings(struct translation *t)
{
    dxspv_stage stage = t->program->stage;
    t->mapped_inputs = new_mapping(t, t->options->input_map, stage != DXSPV_STAGE_VERTEX, "input");
    t->mapped_outputs =
        new_mapping(t, t->options->output_map, stage != DXSPV_STAGE_PIXEL, "output");
}

/* Which of the register's lanes the location has. */
static uint32_t lanes_within(const dxspv_varying *varying, uint32_t number, bool per_patch)
{
    uint32_t mask = 0;
    for (uint32_t i = 0; i < varying->width && varying->per_patch == per_patch; i++)
        mask |= varying->registers[i] == number ? 1U << varying->lanes[i] : 0;
    return mask;
}

uint32_t mapped_location(const struct mapping *mapping, uint32_t number, uint32_t mask,
                         bool per_patch)
{
    for (uint32_t i = 0; i < mapping->locations.count; i++) {
        if (lanes_within(&mapping->locations.items[i].varying, number, per_patch) & mask)
            return i;
    }
    return DXSPV_NONE;
}

/* Both sides get the same decorations, as pipeline libraries and OpenGL ES demand, and the same
 * name, by which source code may be linked. */
static struct ir_variable describe(struct translation *t, const struct mapping *mapping,
                                   uint32_t location, uint32_t vertex_count, bool is_interpolated)
{
    static const char *const names[] = {
        [DXSPV_STAGE_VERTEX] = "varying",       [DXSPV_STAGE_PIXEL] = "to_pixel",
        [DXSPV_STAGE_GEOMETRY] = "to_geometry", [DXSPV_STAGE_HULL] = "to_hull",
        [DXSPV_STAGE_DOMAIN] = "to_domain",
    };
    const dxspv_varying *varying = &mapping->locations.items[location].varying;
    ir_type scalar = scalar_for(varying->type);
    uint32_t flags = varying->per_patch ? IR_VARIABLE_PATCH : 0;
    if (is_interpolated)
        flags = scalar == IR_F32 ? interpolation_flags(varying->interpolation) : IR_VARIABLE_FLAT;
    return (struct ir_variable){
        .storage = IR_STORAGE_INPUT,
        .type = (uint8_t)ir_vector(scalar, varying->width),
        .flags = flags,
        .outer_length = vertex_count,
        .slot = location,
        .name = debug_name(t, names[mapping->map->reader], location),
    };
}

static ir_value load_location(struct translation *t, struct mapping *mapping, uint32_t location,
                              struct place place)
{
    struct ir *ir = &t->ir;
    ir_value *variable = &mapping->locations.items[location].variable;
    if (!*variable) {
        struct ir_variable input = describe(t, mapping, location, place.vertex_count,
                                            t->program->stage == DXSPV_STAGE_PIXEL);
        *variable = ir_add_variable(ir, &input);
    }
    const struct ir_variable *loaded = ir_variable_of(ir, *variable);
    if (!place.evaluation || loaded->flags & IR_VARIABLE_FLAT)
        return ir_load(ir, *variable, place.vertex, 0);
    return ir_pure(ir, place.evaluation->op, loaded->type, *variable, place.evaluation->where, 0,
                   0);
}

/* A semantic may travel twice, smooth and flat. */
static uint32_t lanes_wanted(const dxspv_varying *varying, struct lanes wanted)
{
    if (varying->interpolation && varying->interpolation != wanted.interpolation)
        return 0;
    return lanes_within(varying, wanted.number, wanted.per_patch) & wanted.mask;
}

static void survey(struct task *task, struct mapping *mapping, struct lanes wanted)
{
    uint32_t left = wanted.mask;
    for (uint32_t i = 0; i < mapping->locations.count; i++)
        left &= ~lanes_wanted(&mapping->locations.items[i].varying, wanted);
    for (; left; left &= left - 1) {
        dxspv_varying lane = {{wanted.number}, {(uint8_t)first_lane(left)}, 1,
                              wanted.type,     wanted.interpolation,        wanted.per_patch};
        *LIST_ADD(task, mapping->locations) = (struct mapped_location){lane};
    }
}

/* Where the map leaves the mode open, the first read has settled it. */
static void refuse_second_mode(struct task *task, const dxspv_varying_map *map,
                               struct lanes missing)
{
    for (uint32_t i = 0; i < map->count; i++) {
        if (lanes_wanted(&map->locations[i], missing))
            task_fail(task, DXSPV_ERROR_UNSUPPORTED,
                      "location %u would be interpolated in two ways", i);
    }
}

uint32_t load_mapped(struct translation *t, struct mapping *mapping, struct lanes wanted,
                     struct place place, ir_lane lanes[4])
{
    if (mapping->map == &surveying_map)
        survey(t->task, mapping, wanted);
    struct lanes missing = wanted;
    for (uint32_t i = 0; i < mapping->locations.count && missing.mask; i++) {
        dxspv_varying *varying = &mapping->locations.items[i].varying;
        uint32_t mask = lanes_wanted(varying, missing);
        if (!mask)
            continue;
        varying->interpolation = wanted.interpolation;
        ir_value value = load_location(t, mapping, i, place);
        for (uint32_t lane = 0; lane < varying->width; lane++) {
            if (varying->registers[lane] == wanted.number && mask >> varying->lanes[lane] & 1)
                lanes[varying->lanes[lane]] = ir_lane_of(&t->ir, value, lane);
        }
        missing.mask &= (uint8_t)~mask;
    }
    if (missing.mask)
        refuse_second_mode(t->task, mapping->map, missing);
    return wanted.mask & ~(uint32_t)missing.mask;
}

ir_value add_mapped_output(struct translation *t, uint32_t location, uint32_t stream,
                           uint32_t vertex_count)
{
    struct mapping *mapping = t->mapped_outputs;
    struct ir_variable output = describe(t, mapping, location, vertex_count,
                                         mapping->map->reader == DXSPV_STAGE_PIXEL &&
                                             t->program->stage != DXSPV_STAGE_HULL);
    output.stream = (uint8_t)stream;
    ir_value variable = add_output(t, output);
    /* The next stage's input needs its match even if no vertex is ever emitted. */
    *LIST_ADD(t->task, t->ir.effects) = variable;
    return mapping->locations.items[location].variable = variable;
}

ir_value output_holding(const struct translation *t, uint32_t number, uint32_t mask)
{
    for (uint32_t i = 0; i < t->mapped_outputs->locations.count; i++) {
        const struct mapped_location *location = &t->mapped_outputs->locations.items[i];
        const dxspv_varying *varying = &location->varying;
        bool holds = varying->width == lane_count(mask);
        for (uint32_t lane = 0, left = mask; holds && left; lane++, left &= left - 1)
            holds = varying->registers[lane] == number && varying->lanes[lane] == first_lane(left);
        if (holds)
            return location->variable;
    }
    return 0;
}
