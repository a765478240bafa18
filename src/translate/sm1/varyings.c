/* Which semantic each input and output register carries, and at which location. */
#include "bytecode/sm1/semantics.h"
#include "translate/sm1/sm1.h"

#define FIRST_RARE_LOCATION 24U
#define RARE_LOCATIONS 7U

struct sm1_register *dx9_register_of(struct sm1 *s, const struct varying *varying)
{
    return &(varying->file == FILE_TEXTURE ? s->texcoords
                                           : s->files[varying->file])[varying->index];
}

static struct varying implied_varying(const struct sm1 *s, enum register_file file, uint32_t index)
{
    struct sm1_semantic semantic = sm1_implied_semantic(s->program->stage, file, index);
    bool is_scalar = file == FILE_FOG || file == FILE_POINT_SIZE || file == FILE_DEPTH;
    return (struct varying){
        .file = (uint8_t)file,
        .index = (uint8_t)index,
        .mask = is_scalar ? MASK_X : MASK_XYZW,
        .usage = semantic.usage,
        .usage_index = semantic.index,
        .implied = true,
        .location = DXSPV_NONE,
    };
}

/* The one that stands for the same semantic: any output, or an input in the same register. */
static struct varying *find_earlier(struct sm1 *s, const struct varying *varying, bool output)
{
    struct varying *earlier = output ? s->outputs.items : s->inputs.items;
    for (uint32_t left = output ? s->outputs.count : s->inputs.count; left; left--, earlier++) {
        if (earlier->usage == varying->usage && earlier->usage_index == varying->usage_index &&
            (output || (earlier->file == varying->file && earlier->index == varying->index)))
            return earlier;
    }
    return NULL;
}

static void declare_sampler(struct sm1 *s, uint32_t index, enum sm1_sampler_type type)
{
    s->samplers[index].declared_type = type == SM1_SAMPLER_CUBE     ? DXSPV_SAMPLER_CUBE
                                       : type == SM1_SAMPLER_VOLUME ? DXSPV_SAMPLER_VOLUME
                                       : type == SM1_SAMPLER_2D     ? DXSPV_SAMPLER_2D
                                                                    : DXSPV_SAMPLER_AS_DECLARED;
}

void dx9_add_varying(struct sm1 *s, const struct varying *varying)
{
    bool output = varying->file == FILE_OUTPUT;
    struct varying added = *varying, *earlier = find_earlier(s, varying, output);
    uint8_t *declared = &dx9_register_of(s, varying)->declared;
    if (earlier && earlier->index != varying->index) {
        task_forgive(s->t->task, "two outputs are declared as %s%u, and the first counts",
                     sm1_usage_name(varying->usage), varying->usage_index);
        return;
    }
    /* An output's lane can go to two semantics, but an input's keeps its first. */
    if (*declared & varying->mask & ~(earlier ? earlier->mask : 0))
        task_forgive(s->t->task, "lanes of %s%u are declared twice", sm1_files[varying->file].name,
                     varying->index);
    added.mask &= output ? MASK_XYZW : (uint8_t) ~*declared;
    *declared |= added.mask;
    if (earlier)
        earlier->mask |= added.mask;
    else if (output)
        *LIST_ADD(s->t->task, s->outputs) = added;
    else if (added.mask)
        *LIST_ADD(s->t->task, s->inputs) = added;
}

void dx9_declare(struct sm1 *s, const struct instruction *declaration)
{
    const struct operand *named = declaration->destinations;
    uint32_t token = declaration->literals[0];
    if (named->file == FILE_SAMPLER) {
        declare_sampler(s, named->index[0], sm1_dcl_sampler_type(token));
        return;
    }
    if (named->file == FILE_PIXEL_POSITION || named->file == FILE_FACE)
        return;

    struct varying varying = implied_varying(s, named->file, named->index[0]);
    varying.implied = false;
    varying.mask = named->mask;
    varying.centroid = declaration->centroid;
    if (!s->pixel || s->program->major == 3) {
        varying.usage = (uint8_t)sm1_dcl_usage(token);
        varying.usage_index = (uint8_t)sm1_dcl_usage_index(token);
    }
    dx9_add_varying(s, &varying);
}

void dx9_add_implied_varyings(struct sm1 *s)
{
    static const uint8_t inputs[] = {FILE_INPUT, FILE_TEXTURE};
    static const uint8_t outputs[] = {
        FILE_POSITION,        FILE_FOG,   FILE_POINT_SIZE, FILE_VERTEX_COLOR,
        FILE_VERTEX_TEXCOORD, FILE_COLOR, FILE_DEPTH};
    /* In ps_3_0, only a dcl gives a v# its meaning. */
    for (size_t i = s->pixel && s->program->major == 3; i < COUNT_OF(inputs); i++) {
        const struct sm1_register *registers = i ? s->texcoords : s->files[FILE_INPUT];
        for (uint32_t index = 0; index < s->counts[inputs[i]]; index++) {
            if (!registers[index].declared)
                *LIST_ADD(s->t->task, s->inputs) = implied_varying(s, inputs[i], index);
        }
    }
    bool has_declared = s->outputs.count;
    for (size_t i = 0; i < COUNT_OF(outputs); i++) {
        for (uint32_t index = 0; index < s->counts[outputs[i]]; index++) {
            struct varying output = implied_varying(s, outputs[i], index);
            if (!has_declared || !find_earlier(s, &output, true))
                *LIST_ADD(s->t->task, s->outputs) = output;
        }
    }
}

uint32_t dx9_usual_location(const struct varying *varying)
{
    static const uint8_t firsts[SM1_USAGE_COUNT] = {
        [SM1_USAGE_FOG] = LOCATION_FOG,
        [SM1_USAGE_NORMAL] = 13,
        [SM1_USAGE_TANGENT] = 14,
        [SM1_USAGE_BINORMAL] = 15,
    };
    uint32_t usage = varying->usage, index = varying->usage_index;
    if (usage == SM1_USAGE_TEXCOORD)
        return index < TEXTURE_STAGES ? LOCATION_TEXCOORD + index : 8 + index;
    if (usage == SM1_USAGE_COLOR && index < 2)
        return LOCATION_COLOR + index;
    return !index && firsts[usage] ? firsts[usage] : DXSPV_NONE;
}

static uint32_t rare_location(struct sm1 *s, const struct varying *varying, uint32_t *taken)
{
    uint32_t wanted = varying->usage * 3U + varying->usage_index;
    for (uint32_t tries = 0; tries < RARE_LOCATIONS; tries++) {
        uint32_t location = FIRST_RARE_LOCATION + (wanted + tries) % RARE_LOCATIONS;
        if (*taken >> location & 1)
            continue;
        if (tries)
            task_warn(s->t->task, "%s%u's usual location is taken; give both stages a rule for it",
                      sm1_usage_name(varying->usage), varying->usage_index);
        *taken |= 1U << location;
        return location;
    }
    task_fail(s->t->task, DXSPV_ERROR_LIMIT,
              "%s%u needs a location rule: the limit of %u rare semantics is reached",
              sm1_usage_name(varying->usage), varying->usage_index, RARE_LOCATIONS);
}

uint32_t dx9_location(struct sm1 *s, bool output, const struct varying *varying, uint32_t *taken)
{
    const dxspv_options *options = s->t->options;
    bool between_stages = output != s->pixel;
    const struct mapping *mapping = output ? s->t->mapped_outputs : s->t->mapped_inputs;
    if (mapping)
        return mapped_location(mapping, dx9_semantic_number(varying), MASK_XYZW, false);
    uint32_t location = between_stages ? dx9_usual_location(varying) : varying->index;
    uint32_t rule_count = output ? options->output_rule_count : options->input_rule_count;
    if (rule_count)
        location = ruled_location(output ? options->output_rules : options->input_rules, rule_count,
                                  sm1_usage_name(varying->usage), varying->usage_index, location);
    return location == DXSPV_NONE ? rare_location(s, varying, taken) : location;
}

/* Shaders read lanes that their dcl leaves out, so a register's only semantic fills it. */
static uint32_t fed_lanes(struct sm1 *s, const struct varying *input)
{
    return !input->file || dx9_register_of(s, input)->declared & ~input->mask ? input->mask
                                                                              : MASK_XYZW;
}

ir_value dx9_load_mapped(struct sm1 *s, const struct varying *input, uint32_t flags)
{
    struct lanes wanted = {
        .number = dx9_semantic_number(input),
        .mask = (uint8_t)fed_lanes(s, input),
        .type = DXSPV_SCALAR_FLOAT,
        .interpolation = flags & IR_VARIABLE_FLAT       ? SM4_INTERPOLATION_CONSTANT
                         : flags & IR_VARIABLE_CENTROID ? SM4_INTERPOLATION_CENTROID
                                                        : SM4_INTERPOLATION_LINEAR,
    };
    bool white = input->usage == SM1_USAGE_COLOR && !input->usage_index;
    ir_lane lanes[4];
    ir_spread(s->ir, ir_float(s->ir, white ? 1 : 0), lanes);
    load_mapped(s->t, s->t->mapped_inputs, wanted, (struct place){0}, lanes);
    return ir_gather(s->ir, lanes, 4, IR_F32);
}

void dx9_hold_mapped(struct sm1 *s, const struct varying *output, ir_value value)
{
    if (!s->mapped_values)
        s->mapped_values = task_allocate_zeroed(s->t->task, UINT8_MAX + 1, sizeof(ir_value));
    s->mapped_values[dx9_semantic_number(output)] = value;
}

void dx9_store_mapped(struct sm1 *s)
{
    const struct mapping *mapping = s->t->mapped_outputs;
    for (uint32_t i = 0; i < mapping->locations.count; i++) {
        const dxspv_varying *varying = &mapping->locations.items[i].varying;
        if (!varying->width || varying->per_patch)
            continue;
        ir_lane lanes[4] = {0};
        for (uint32_t lane = 0; s->mapped_values && lane < varying->width; lane++) {
            ir_value held = s->mapped_values[varying->registers[lane]];
            if (held && varying->lanes[lane] < ir_width(s->ir, held))
                lanes[lane] = ir_lane_of(s->ir, held, varying->lanes[lane]);
        }
        ir_value variable = add_mapped_output(s->t, i, 0, 0);
        ir_type scalar = ir_variable_of(s->ir, variable)->type & ~3U;
        ir_store(s->ir, variable, 0, 0, ir_gather(s->ir, lanes, varying->width, scalar));
    }
}

void dx9_feed(struct sm1 *s, const struct varying *input, ir_value value)
{
    struct sm1_register *fed = dx9_register_of(s, input);
    for (uint32_t mask = fed_lanes(s, input); mask; mask &= mask - 1)
        fed->value.lanes[first_lane(mask)] = ir_lane_of(s->ir, value, first_lane(mask));
    ir_freeze(&fed->value);
}

dxspv_element *dx9_reflect(struct sm1 *s, bool output, const struct varying *varying)
{
    struct translation *t = s->t;
    uint32_t used = varying->file ? dx9_register_of(s, varying)->used : 0;
    dxspv_element *element = output ? LIST_ADD(t->task, t->outputs) : LIST_ADD(t->task, t->inputs);
    *element = (dxspv_element){
        .semantic = sm1_usage_name(varying->usage),
        .semantic_index = varying->usage_index,
        .register_file = sm1_files[varying->file].name,
        .register_index = sm1_files[varying->file].numbered ? varying->index : DXSPV_NONE,
        .mask = varying->mask,
        .used_mask = varying->mask & used,
        .location = varying->location,
        .type = DXSPV_SCALAR_FLOAT,
    };
    return element;
}
