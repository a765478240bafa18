#include "reference/scenario.h"

#include "bytecode/sm1/opcodes.h"
#include "bytecode/sm4/needs.h"
#include "bytecode/sm4/registers.h"
#include "reference/resource.h"

#include <float.h>
#include <math.h>

#define VERTEX_COUNT 8
#define BUFFER_ELEMENTS 256
#define MAX_BOUND_RANGE 8

enum stream {
    STREAM_OPTIONS = FILE_COUNT,
    STREAM_STATE,
    STREAM_FILTERS,
};

struct builder {
    struct task *task;
    const struct scenario *scenario;
    const struct program *program;
    struct harness_job job;
    bool gathers_integers; /* which Vulkan forbids with a sampler that blends */
    LIST(struct harness_value) values;
    LIST(struct harness_resource) resources;
    LIST(struct harness_sampler) samplers;
};

uint32_t draw_float(struct random *random, bool special)
{
    static const uint32_t specials[] = {
        0x00000000, 0x00000000, 0x80000000, 0x80000000, 0x7f800000, 0x7f800000,
        0xff800000, 0xff800000, 0x7fc00000, 0x7fc00000, 0x00012345, 0x807fffff,
        0x7f7fffff, 0xff7fffff, 0x00800000, 0x3f800000, 0xbf800000, 0x4f32d05e,
    };
    if (special)
        return specials[random_below(random, COUNT_OF(specials))];
    float magnitude;
    switch (random_below(random, 8)) {
    case 0: magnitude = (float)(1 + random_below(random, 4)); break;
    case 1: magnitude = random_between(random, 0.01F, 2); break;
    case 2:
    case 3: magnitude = (float)(1 + random_below(random, 15)) / 8; break;
    default: magnitude = (float)(1 + 2 * random_below(random, 32)) / 64; break;
    }
    return float_to_bits(random_one_in(random, 4) ? -magnitude : magnitude);
}

uint32_t draw_integer(struct random *random, bool special)
{
    static const uint32_t specials[] = {0,  31,         32,         33,         0xffff,
                                        64, 0x7fffffff, 0x80000000, 0xffffffff, 0xfffffffe};
    if (!special)
        return random_below(random, 5);
    return random_one_in(random, 3) ? random_u32(random)
                                    : specials[random_below(random, COUNT_OF(specials))];
}

static struct random stream_for(const struct builder *builder, uint32_t file, uint32_t index)
{
    struct random random = {builder->scenario->seed};
    random.state = random_u64(&random) ^ ((uint64_t)file << 40 | index);
    return (struct random){random_u64(&random)};
}

/* In the special round, one lane in `rarity` is special. */
static void draw_lanes(const struct builder *builder, struct random *random, uint32_t integers,
                       uint32_t rarity, uint32_t *bits, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        bool special = builder->scenario->round == ROUND_SPECIAL && random_one_in(random, rarity);
        bits[i] =
            integers >> i % 4 & 1 ? draw_integer(random, special) : draw_float(random, special);
    }
}

static struct harness_value *add_value(struct builder *builder, const char *file, uint32_t index)
{
    struct harness_value *value = LIST_ADD(builder->task, builder->values);
    *value = (struct harness_value){harness_register_named(file, index)};
    return value;
}

static void add_input(struct builder *builder, enum register_file file, uint32_t index,
                      uint32_t integers, bool is_flat)
{
    struct random random = stream_for(builder, file, index);
    struct harness_value *value = add_value(builder, file == FILE_INPUT ? "v" : "t", index);
    if (builder->program->stage == DXSPV_STAGE_VERTEX) {
        uint32_t *bits = task_allocate(builder->task, VERTEX_COUNT, sizeof(value->bits));
        draw_lanes(builder, &random, integers, 5, bits, (size_t)VERTEX_COUNT * 4);
        value->per_vertex = bits;
        return;
    }
    /* Special values do not survive interpolation. The choice is the same in both rounds, so that
     * one pipeline serves them. */
    bool varies = !is_flat && !integers && random_one_in(&random, 2);
    draw_lanes(builder, &random, integers, 4, value->bits, 4);
    for (uint32_t i = 0; varies && i < 4; i++) {
        value->bits[i] = draw_float(&random, false);
        value->step_x[i] = bits_to_float(draw_float(&random, false)) / 4;
        value->step_y[i] = bits_to_float(draw_float(&random, false)) / 4;
    }
}

/* Either all of a scenario's samplers may blend texels, or none does. */
static bool may_blend(const struct builder *builder)
{
    struct random random = stream_for(builder, STREAM_FILTERS, 0);
    return !random_one_in(&random, 3) && !builder->gathers_integers;
}

static void add_sampler(struct builder *builder, uint32_t space, uint32_t index)
{
    struct random random = stream_for(builder, FILE_SAMPLER, index);
    struct harness_sampler *sampler = LIST_ADD(builder->task, builder->samplers);
    *sampler = (struct harness_sampler){.space = space, .index = index};
    sampler->filter = random_below(&random, 3) && may_blend(builder);
    sampler->mip_filter = random_below(&random, 3) && may_blend(builder);
    sampler->address = random_below(&random, HARNESS_ADDRESS_BORDER + 1);
    sampler->compare = HARNESS_COMPARE_LESS + random_below(&random, 6);
}

/* Completes the resource's shape, and fills it. */
static void add_resource(struct builder *builder, struct harness_resource resource,
                         uint32_t integers)
{
    static const uint32_t files[] = {FILE_RESOURCE, FILE_UAV, FILE_CONSTANT_BUFFER};
    struct random random = stream_for(builder, files[resource.slot], resource.index);
    dxspv_dimension dimension = resource.dimension;
    if (dimension > DXSPV_DIMENSION_BUFFER) {
        bool is_uav = resource.slot == HARNESS_SLOT_UAV, is_cube = dimension_is_cube(dimension);
        resource.width = is_uav ? 16 : 4;
        resource.height = dimension_axes(dimension) == 1 ? 1 : is_cube ? 4 : 8;
        resource.depth = dimension == DXSPV_DIMENSION_3D ? 2 : 1;
        resource.layers = (is_cube ? 6U : 1) * (dimension_is_array(dimension) ? 3 : 1);
        resource.levels = !is_uav && !resource.samples && random_one_in(&random, 2) ? 3 : 1;
        resource.size = harness_resource_size(&resource);
    }
    uint32_t *words = task_allocate(builder->task, resource.size, 1);
    draw_lanes(builder, &random, integers, 16, words, resource.size / 4);
    /* What a weight of 0 makes of inf and NaN lies with the sampler, and no shader can change it.
     */
    bool is_blended = dimension > DXSPV_DIMENSION_BUFFER && !integers && may_blend(builder);
    for (size_t i = 0; is_blended && i < resource.size / 4; i++) {
        if (!(fabsf(bits_to_float(words[i])) < FLT_MAX))
            words[i] = draw_float(&random, false);
    }
    for (size_t i = 0; resource.format == HARNESS_D32_FLOAT && i < resource.size / 4; i++)
        words[i] = float_to_bits((float)random_below(&random, 65) / 64);
    resource.data = words;
    resource.counter = resource.slot == HARNESS_SLOT_UAV ? 4 : 0;
    *LIST_ADD(builder->task, builder->resources) = resource;
}

/* Shader models 1 to 3 */

static uint32_t declared_sampler_type(const struct program *program, uint32_t index)
{
    for (uint32_t i = 0; i < program->instruction_count; i++) {
        const struct instruction *instruction = &program->instructions[i];
        if (instruction->opcode == SM1_DCL && instruction->destinations[0].file == FILE_SAMPLER &&
            instruction->destinations[0].index[0] == index)
            return sm1_dcl_sampler_type(instruction->literals[0]) - 1;
    }
    return DXSPV_SAMPLER_AS_DECLARED;
}

static void add_d3d9_texture(struct builder *builder, uint32_t index)
{
    static const dxspv_dimension dimensions[] = {DXSPV_DIMENSION_2D, DXSPV_DIMENSION_2D,
                                                 DXSPV_DIMENSION_CUBE, DXSPV_DIMENSION_3D};
    dxspv_d3d9_state *state = &builder->job.options.d3d9_state;
    bool is_pixel = builder->program->stage == DXSPV_STAGE_PIXEL;
    uint32_t *flags = is_pixel ? &state->pixel_samplers[index] : &state->vertex_samplers[index];
    struct random random = stream_for(builder, STREAM_STATE, 1 + index);
    if (builder->scenario->varies_options && random_one_in(&random, 3)) {
        *flags = random_below(&random, DXSPV_SAMPLER_UNBOUND + 1);
        for (uint32_t flag = DXSPV_SAMPLER_STRICT_TYPE; flag <= DXSPV_SAMPLER_FETCH4; flag *= 2)
            *flags |= random_one_in(&random, 4) ? flag : 0;
    }
    uint32_t type = *flags & DXSPV_SAMPLER_TYPE_MASK;
    if (!type)
        type = declared_sampler_type(builder->program, index);
    if (type == DXSPV_SAMPLER_UNBOUND)
        return;
    struct harness_resource texture = {.index = index, .dimension = dimensions[type]};
    if (*flags & DXSPV_SAMPLER_COMPARE && type != DXSPV_SAMPLER_VOLUME)
        texture.format = HARNESS_D32_FLOAT;
    add_resource(builder, texture, 0);
    add_sampler(builder, 0, index);
}

static void draw_floats(struct random *random, void *floats, size_t size)
{
    for (size_t i = 0; i < size; i += 4)
        memcpy((char *)floats + i, &(uint32_t){draw_float(random, false)}, 4);
}

static void add_d3d9_state(struct builder *builder)
{
    struct harness_job *job = &builder->job;
    dxspv_d3d9_state *state = &job->options.d3d9_state;
    struct random random = stream_for(builder, STREAM_STATE, 0);
    draw_floats(&random, &job->pixel_uniforms, sizeof(job->pixel_uniforms));
    draw_floats(&random, &job->vertex_uniforms, sizeof(job->vertex_uniforms));
    if (!builder->scenario->varies_options)
        return;
    job->options.float_profile = random_below(&random, DXSPV_FLOAT_FAST + 1);
    job->options.d3d9_specialize = random_one_in(&random, 8) ? DXSPV_SPECIALIZE_ALL : 0;
    job->options.flags |= random_one_in(&random, 8) ? DXSPV_OPTION_OFFSET_POSITION : 0;
    if (random_one_in(&random, 6)) {
        state->alpha_test = random_below(&random, DXSPV_ALPHA_TEST_ALWAYS + 1);
        state->alpha_precision = random_below(&random, DXSPV_ALPHA_UNROUNDED + 1);
    }
    if (random_one_in(&random, 6)) {
        state->fog = random_below(&random, DXSPV_FOG_VERTEX + 1);
        state->fog_uses_w = random_below(&random, 2);
        add_value(builder, "oFog", DXSPV_NONE)->bits[0] = draw_float(&random, false);
    }
}

static bool indexes_constants(const struct program *program)
{
    return program->register_counts[FILE_ADDRESS] || program->register_counts[FILE_LOOP];
}

static void add_sm1(struct builder *builder)
{
    const struct program *program = builder->program;
    const uint32_t *counts = program->register_counts;
    bool is_ps_1_x = program->stage == DXSPV_STAGE_PIXEL && program->major == 1;
    add_d3d9_state(builder);
    for (uint32_t i = 0; i < counts[FILE_INPUT]; i++)
        add_input(builder, FILE_INPUT, i, 0, false);
    for (uint32_t i = 0; i < (is_ps_1_x ? 6 : counts[FILE_TEXTURE]); i++)
        add_input(builder, FILE_TEXTURE, i, 0, false);
    for (uint32_t i = 0; i < (is_ps_1_x ? 6 : counts[FILE_SAMPLER]); i++)
        add_d3d9_texture(builder, i);

    uint32_t floats = max_u32(counts[FILE_FLOAT], indexes_constants(program) ? 224 : 0);
    for (uint32_t i = 0; i < floats; i++) {
        struct random random = stream_for(builder, FILE_FLOAT, i);
        draw_lanes(builder, &random, 0, 8, add_value(builder, "c", i)->bits, 4);
    }
    for (uint32_t i = 0; i < counts[FILE_INTEGER]; i++) {
        struct random random = stream_for(builder, FILE_INTEGER, i);
        uint32_t *bits = add_value(builder, "i", i)->bits;
        bits[0] = random_below(&random, 5);
        bits[1] = random_below(&random, 4);
        bits[2] = random_below(&random, 4) - 1;
    }
    for (uint32_t i = 0; i < counts[FILE_BOOLEAN]; i++) {
        struct random random = stream_for(builder, FILE_BOOLEAN, i);
        add_value(builder, "b", i)->bits[0] = random_below(&random, 2);
    }
}

/* Shader models 4 and 5 */

static bool is_integer(enum sm4_type type)
{
    return type == SM4_TYPE_INT || type == SM4_TYPE_UINT;
}

/* Whether the next instruction to read a temporary's lane reads an integer. */
static bool becomes_integer(const struct program *program, const struct instruction *move,
                            uint32_t lane)
{
    const struct operand *temporary = &move->destinations[0];
    const struct instruction *end = program->instructions + program->instruction_count;
    for (const struct instruction *next = move + 1; next < end && next < move + 32; next++) {
        for (uint32_t i = 0; i < next->source_count * 4U; i++) {
            const struct operand *source = &next->sources[i / 4];
            if (source->file == temporary->file && source->index[0] == temporary->index[0] &&
                swizzle_lane(source->swizzle, i % 4) == lane)
                return is_integer(sm4_source_type(next, i / 4));
        }
    }
    return false;
}

/* A float read as a count or an index would be of no use, so lanes get the type of their reader. */
static uint32_t integer_lanes(const struct program *program, const struct instruction *instruction,
                              uint32_t index)
{
    enum sm4_type type = sm4_source_type(instruction, index);
    uint32_t mask = 0;
    for (uint32_t lane = 0; lane < 4; lane++) {
        bool is_moved = (instruction->opcode == SM4_MOV || instruction->opcode == SM4_MOVC) &&
                        instruction->destinations[0].mask >> lane & 1;
        if (is_integer(type) || (is_moved && becomes_integer(program, instruction, lane)))
            mask |= 1U << swizzle_lane(instruction->sources[index].swizzle, lane);
    }
    /* These mask floats as often as integers. */
    return instruction->opcode == SM4_AND ? 0 : mask;
}

/* Sizes, pitches and packed fields. */
static uint32_t draw_larger_integer(struct random *random, uint32_t attempt)
{
    uint32_t bits = random_u32(random);
    return attempt % 3 == 1 ? 16U << bits % 4 : attempt % 3 == 2 ? bits % 256 : bits & 0x33333333;
}

static void add_constant_buffer(struct builder *builder, const struct instruction *declaration,
                                struct harness_resource buffer)
{
    const struct program *program = builder->program;
    uint32_t count = sm4_declared_vectors(declaration) ? sm4_declared_vectors(declaration) : 64;
    uint8_t *integers = task_allocate_zeroed(builder->task, count, 1);
    for (uint32_t i = 0; i < program->instruction_count; i++) {
        const struct instruction *instruction = &program->instructions[i];
        for (uint32_t j = 0; j < instruction->source_count; j++) {
            const struct operand *source = &instruction->sources[j];
            if (source->file != FILE_CONSTANT_BUFFER ||
                source->index[0] != sm4_declared_range(declaration).id)
                continue;
            uint32_t first = source->index[source->index_count - 1];
            for (uint32_t k = first; k < count && k < first + (source->relative ? 8 : 1); k++)
                integers[k] |= (uint8_t)integer_lanes(program, instruction, j);
        }
    }

    uint32_t *words = task_allocate(builder->task, count, 16);
    for (uint32_t i = 0; i < count; i++) {
        struct random random = stream_for(builder, FILE_CONSTANT_BUFFER, buffer.index << 12 | i);
        uint32_t *lanes = words + (size_t)i * 4;
        draw_lanes(builder, &random, integers[i], 12, lanes, 4);
        for (uint32_t lane = 0; builder->scenario->attempt && lane < 4; lane++) {
            if (integers[i] >> lane & 1 && random_one_in(&random, 2))
                lanes[lane] = draw_larger_integer(&random, builder->scenario->attempt);
        }
    }
    buffer.slot = HARNESS_SLOT_CONSTANT_BUFFER;
    buffer.data = words;
    buffer.size = (size_t)count * 16;
    *LIST_ADD(builder->task, builder->resources) = buffer;
}

/* Whether any instruction that `matches` has the declared register among its operands. */
static bool is_used_by(const struct program *program, const struct instruction *declaration,
                       bool (*matches)(const char *mnemonic))
{
    const struct operand *declared = &declaration->destinations[0];
    for (uint32_t i = 0; i < program->instruction_count; i++) {
        const struct instruction *instruction = &program->instructions[i];
        uint32_t first_source = instruction->destination_count;
        for (uint32_t j = 0; j < first_source + instruction->source_count; j++) {
            const struct operand *operand = j < first_source
                                                ? &instruction->destinations[j]
                                                : &instruction->sources[j - first_source];
            if (operand->file == declared->file && operand->index[0] == declared->index[0] &&
                matches(sm4_opcodes[instruction->opcode].mnemonic))
                return true;
        }
    }
    return false;
}

static bool compares(const char *mnemonic)
{
    return !strncmp(mnemonic, "sample_c_", 9) || !strcmp(mnemonic, "sample_c") ||
           (!strncmp(mnemonic, "gather4", 7) && strstr(mnemonic, "_c"));
}

static bool reads_uav(const char *mnemonic)
{
    return !strncmp(mnemonic, "ld_uav", 6) || strstr(mnemonic, "atomic");
}

static bool gathers(const char *mnemonic)
{
    return !strncmp(mnemonic, "gather4", 7);
}

static bool gathers_integers(const struct program *program)
{
    for (uint32_t i = 0; i < program->instruction_count; i++) {
        const struct instruction *instruction = &program->instructions[i];
        if (instruction->opcode != SM4_DCL_RESOURCE)
            continue;
        enum sm4_return_type type = sm4_lane_type(instruction->literals[0], 0);
        if ((type == SM4_RETURN_INT || type == SM4_RETURN_UINT) &&
            is_used_by(program, instruction, gathers))
            return true;
    }
    return false;
}

static void add_typed(struct builder *builder, const struct instruction *declaration,
                      struct harness_resource resource)
{
    static const enum harness_format formats[2][3] = {
        {HARNESS_RGBA32_FLOAT, HARNESS_RGBA32_INT, HARNESS_RGBA32_UINT},
        {HARNESS_R32_FLOAT, HARNESS_R32_INT, HARNESS_R32_UINT},
    };
    enum sm4_return_type type = sm4_lane_type(declaration->literals[0], 0);
    bool is_unsigned = type == SM4_RETURN_UINT || type == SM4_RETURN_MIXED;
    uint32_t column = type == SM4_RETURN_INT ? 1 : is_unsigned ? 2 : 0;
    resource.format = formats[is_used_by(builder->program, declaration, reads_uav)][column];
    if (is_used_by(builder->program, declaration, compares))
        resource.format = HARNESS_D32_FLOAT;
    resource.dimension = (dxspv_dimension)sm4_bound_dimension(declaration);
    resource.size = (size_t)BUFFER_ELEMENTS * harness_format_info(resource.format)->bytes;
    if (resource.dimension == DXSPV_DIMENSION_2D_MULTISAMPLED ||
        resource.dimension == DXSPV_DIMENSION_2D_MULTISAMPLED_ARRAY)
        resource.samples = 4;
    add_resource(builder, resource, column ? 15 : 0);
}

static void add_descriptor(struct builder *builder, const struct instruction *declaration,
                           uint32_t space, uint32_t index)
{
    bool is_uav = declaration->destinations[0].file == FILE_UAV;
    struct harness_resource resource = {is_uav ? HARNESS_SLOT_UAV : HARNESS_SLOT_TEXTURE, 0, space,
                                        index, .size = (size_t)BUFFER_ELEMENTS * 16};
    switch (declaration->opcode) {
    case SM4_DCL_SAMPLER: add_sampler(builder, space, index); return;
    case SM4_DCL_CONSTANT_BUFFER: add_constant_buffer(builder, declaration, resource); return;
    case SM4_DCL_RESOURCE:
    case SM4_DCL_UAV_TYPED: add_typed(builder, declaration, resource); return;
    case SM4_DCL_RESOURCE_STRUCTURED:
    case SM4_DCL_UAV_STRUCTURED:
        resource.size = (size_t)BUFFER_ELEMENTS * declaration->literals[0];
        break;
    default: break;
    }
    /* Nothing says what such a buffer holds. */
    struct random random = stream_for(builder, STREAM_STATE, index * 2 + is_uav);
    add_resource(builder, resource, random_one_in(&random, 2) ? 15 : 0);
}

/* The rasteriser acts on these before the shader runs, and drops what is negative or not finite. */
static void keep_inside(struct builder *builder, const struct instruction *declaration)
{
    uint32_t meaning = declaration->literals[0];
    if (meaning != SM4_SV_CLIP_DISTANCE && meaning != SM4_SV_CULL_DISTANCE)
        return;
    const struct operand *input = &declaration->destinations[0];
    struct random random = stream_for(builder, FILE_INPUT, input->index[0]);
    struct harness_value *value = &builder->values.items[input->index[0]];
    for (uint32_t lane = 0; lane < 4; lane++) {
        if (input->mask >> lane & 1) {
            value->bits[lane] = float_to_bits(fabsf(bits_to_float(draw_float(&random, false))));
            value->step_x[lane] = value->step_y[lane] = 0;
        }
    }
}

static void add_sm4_input(struct builder *builder, uint32_t index)
{
    const struct program *program = builder->program;
    uint32_t integers = 0;
    bool is_flat = false;
    for (uint32_t i = 0; i < program->inputs.count; i++) {
        const struct signature_element *element = &program->inputs.elements[i];
        if (element->register_index == index && element->type != DXSPV_SCALAR_FLOAT)
            integers |= element->mask;
    }
    for (uint32_t i = 0; i < program->instruction_count; i++) {
        const struct instruction *instruction = &program->instructions[i];
        for (uint32_t j = 0; j < instruction->source_count; j++) {
            if (instruction->sources[j].file == FILE_INPUT &&
                instruction->sources[j].index[0] == index)
                integers |= integer_lanes(program, instruction, j);
        }
        is_flat |= instruction->opcode == SM4_DCL_INPUT_PS &&
                   instruction->destinations[0].index[0] == index &&
                   (instruction->controls & 15) == SM4_INTERPOLATION_CONSTANT;
    }
    add_input(builder, FILE_INPUT, index, integers, is_flat);
}

static uint32_t first_declared(const struct program *program, enum register_file file)
{
    for (uint32_t i = 0; i < program->instruction_count; i++) {
        const struct instruction *instruction = &program->instructions[i];
        if (instruction->destination_count && instruction->destinations[0].file == file)
            return instruction->destinations[0].index[0];
    }
    return 0;
}

static void add_class_instances(struct builder *builder)
{
    const struct program *program = builder->program;
    uint32_t count = program->register_counts[FILE_INTERFACE];
    dxspv_class_instance *instances =
        task_allocate_zeroed(builder->task, count, sizeof(*instances));
    struct random random = stream_for(builder, FILE_INTERFACE, 0);
    for (uint32_t i = 0; i < program->instruction_count; i++) {
        const uint32_t *literals = program->instructions[i].literals;
        if (program->instructions[i].opcode != SM4_DCL_INTERFACE || !(literals[2] & 0xffff))
            continue;
        for (uint32_t slot = literals[0]; slot < literals[0] + (literals[2] >> 16); slot++) {
            instances[slot] = (dxspv_class_instance){
                first_declared(program, FILE_CONSTANT_BUFFER), 0,
                first_declared(program, FILE_RESOURCE), first_declared(program, FILE_SAMPLER),
                literals[3 + random_below(&random, literals[2] & 0xffff)]};
        }
    }
    builder->job.class_instances = instances;
    builder->job.class_instance_count = count;
}

static void add_sm4(struct builder *builder)
{
    const struct program *program = builder->program;
    builder->gathers_integers = gathers_integers(program);
    add_class_instances(builder);
    for (uint32_t i = 0; i < program->register_counts[FILE_INPUT]; i++)
        add_sm4_input(builder, i);
    for (uint32_t i = 0; i < program->instruction_count; i++) {
        const struct instruction *instruction = &program->instructions[i];
        if (instruction->opcode == SM4_DCL_INPUT_PS_SIV)
            keep_inside(builder, instruction);
        if (sm4_opcodes[instruction->opcode].kind != SM4_KIND_DCL ||
            !instruction->destination_count ||
            !sm4_is_descriptor(instruction->destinations[0].file))
            continue;
        struct sm4_range range = sm4_declared_range(instruction);
        for (uint32_t j = 0; j <= range.last - range.first && j < MAX_BOUND_RANGE; j++)
            add_descriptor(builder, instruction, range.space, range.first + j);
    }
}

static void choose_options(struct builder *builder, const struct harness_device *device)
{
    struct harness_job *job = &builder->job;
    struct random random = stream_for(builder, STREAM_OPTIONS, 0);
    job->back_facing = random_one_in(&random, 2);
    harness_fill_options(device, &job->options);
    /* It leaves a read past the end of a buffer open, and a random index makes many. */
    job->options.promised_features &= ~DXSPV_FEATURE_BOUNDED_BUFFERS;
    if (!builder->scenario->varies_options)
        return;
    job->options.target =
        min_u32(job->options.target, DXSPV_TARGET_VULKAN_1_1 + random_below(&random, 3));
    /* Without these the module has code in their place, and must give the same. */
    if (random_one_in(&random, 2))
        job->options.promised_features &=
            ~(DXSPV_FEATURE_ROBUST_BUFFERS | DXSPV_FEATURE_ROBUST_IMAGES | DXSPV_FEATURE_DEMOTE);
    if (random_one_in(&random, 4))
        job->options.flags |= DXSPV_OPTION_FLUSH_DENORMALS;
    if (!random_one_in(&random, 8))
        job->options.flags |= DXSPV_OPTION_ONLY_WANTED_OUTPUTS;
}

struct harness_job scenario_job(struct task *task, const struct scenario *scenario,
                                const struct program *program, struct harness_code code,
                                const struct harness_device *device)
{
    struct builder builder = {task, scenario, program, {.depth = 0.25F, .w = 2}};
    struct harness_job *job = &builder.job;
    job->shaders[program->stage] = code;
    if (program->stage == DXSPV_STAGE_VERTEX)
        job->vertex_count = VERTEX_COUNT;
    if (program->stage == DXSPV_STAGE_PIXEL) {
        job->width = 4;
        job->height = 2;
    }
    choose_options(&builder, device);
    if (program->major < 4)
        add_sm1(&builder);
    else
        add_sm4(&builder);
    job->values = builder.values.items;
    job->value_count = builder.values.count;
    job->resources = builder.resources.items;
    job->resource_count = builder.resources.count;
    job->samplers = builder.samplers.items;
    job->sampler_count = builder.samplers.count;
    return *job;
}
