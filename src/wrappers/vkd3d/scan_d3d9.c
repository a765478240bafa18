/* Shader models 1 to 3 have no signatures and few declarations, so their registers tell. */
#include "bytecode/sm1/semantics.h"
#include "bytecode/sm1/sm1.h"
#include "bytecode/sm4/metadata.h"
#include "bytecode/sm4/tokens.h"
#include "wrappers/vkd3d/request.h"

#define CONSTANT_FILES 3
#define REGISTER_COUNT 16 /* of varyings in one file, and of samplers */
#define MAX_VARYINGS 256  /* twice the lanes that there are */

struct varying {
    uint8_t file, index;
    uint8_t mask; /* 0 for an output with no dcl, which has the lanes that are written */
    struct sm1_semantic semantic;
    bool has_own_mode; /* it may be interpolated otherwise than its neighbours in the register */
    uint32_t number;   /* in the signature */
};

struct walk {
    struct scanner *scanner;
    bool is_pixel;
    LIST(struct varying) varyings;
    uint32_t spare_register;
    uint16_t listed[FILE_FACE + 1]; /* a bit for each register that is among them */
    uint8_t used_lanes[FILE_FACE + 1][REGISTER_COUNT];

    uint32_t *defined[CONSTANT_FILES]; /* a bit for each register that a def gives */
    uint32_t read_files;               /* a bit for each of those that has other registers */
    /* Descriptors come in the order of first mention. The constant files count after the s#. */
    uint8_t mentioned[REGISTER_COUNT + CONSTANT_FILES];
    uint32_t mentioned_count;
    uint8_t sampler_types[REGISTER_COUNT];
};

/* Where hosts expect each varying. Only shader model 3 numbers its own. */
static uint32_t register_number(const struct walk *walk, uint32_t file, uint32_t index)
{
    switch (file) {
    case FILE_INPUT:
        return walk->is_pixel && walk->scanner->program.major < 3 ? D3D9_COLOR_REGISTER + index
                                                                  : index;
    case FILE_VERTEX_COLOR: return D3D9_COLOR_REGISTER + index;
    case FILE_POSITION: return D3D9_FOG_REGISTER - 1;
    case FILE_FOG: return D3D9_FOG_REGISTER;
    case FILE_POINT_SIZE: return D3D9_FOG_REGISTER + 1;
    case FILE_FACE: return 1;
    default: return index;
    }
}

static bool is_input(uint32_t file)
{
    return file == FILE_INPUT || file == FILE_TEXTURE || file == FILE_PIXEL_POSITION ||
           file == FILE_FACE;
}

static bool is_output(uint32_t file)
{
    return file == FILE_OUTPUT || file == FILE_DEPTH ||
           (file >= FILE_POSITION && file <= FILE_COLOR);
}

static void add_element(const struct walk *walk, struct varying varying)
{
    uint32_t file = varying.file, used = walk->used_lanes[file][varying.index];
    struct vkd3d_element element = {sm1_usage_name(varying.semantic.usage), varying.semantic.index,
                                    .component_type = COMPONENT_FLOAT,
                                    .register_index = varying.number,
                                    .mask = varying.mask ? varying.mask : used};
    if (file == FILE_PIXEL_POSITION || file == FILE_FACE) {
        element.semantic = file == FILE_FACE ? "VFACE" : "VPOS";
        element.system_value = file == FILE_FACE ? SM4_SV_IS_FRONT_FACE : SM4_SV_POSITION;
    } else if (file == FILE_COLOR || file == FILE_DEPTH) {
        element.system_value = file == FILE_COLOR ? SM4_SEMANTIC_TARGET : SM4_SEMANTIC_DEPTH;
    } else if (is_output(file) && varying.semantic.usage == SM1_USAGE_POSITION &&
               !varying.semantic.index) {
        element.system_value = SM4_SV_POSITION;
    }
    if (file == FILE_FACE || file == FILE_DEPTH || file == FILE_FOG || file == FILE_POINT_SIZE)
        element.mask = 1;
    element.used_mask = used & element.mask;
    *LIST_ADD(walk->scanner->task,
              walk->scanner->signatures[is_input(file) ? VKD3D_INPUTS : VKD3D_OUTPUTS]) = element;
}

static void add_varying(struct walk *walk, struct varying varying)
{
    bool must_move = false;
    struct varying *earlier = walk->varyings.items;
    for (uint32_t left = walk->varyings.count; left; left--, earlier++) {
        if (earlier->file != varying.file || earlier->index != varying.index)
            continue;
        if (!memcmp(&earlier->semantic, &varying.semantic, sizeof(varying.semantic))) {
            earlier->mask |= varying.mask;
            return;
        }
        must_move |= earlier->has_own_mode || varying.has_own_mode;
    }
    /* A location is interpolated in one way. */
    varying.number =
        must_move ? walk->spare_register++ : register_number(walk, varying.file, varying.index);
    if (walk->varyings.count == MAX_VARYINGS)
        task_fail(walk->scanner->task, DXSPV_ERROR_LIMIT,
                  "the shader passes the limit of %d semantics", MAX_VARYINGS);
    walk->listed[varying.file] |= (uint16_t)(1U << varying.index);
    *LIST_ADD(walk->scanner->task, walk->varyings) = varying;
}

static void note_varying(struct walk *walk, uint8_t file, uint32_t index, uint32_t lanes)
{
    const struct program *program = &walk->scanner->program;
    bool needs_dcl =
        file == FILE_OUTPUT || (file == FILE_INPUT && walk->is_pixel && program->major == 3);
    walk->used_lanes[file][index] |= (uint8_t)lanes;
    if (!needs_dcl && !(walk->listed[file] >> index & 1))
        add_varying(walk, (struct varying){file, (uint8_t)index, is_input(file) ? 15 : 0,
                                           sm1_implied_semantic(program->stage, file, index)});
}

static void add_descriptor(struct walk *walk, struct vkd3d_descriptor descriptor)
{
    descriptor.count = 1;
    *LIST_ADD(walk->scanner->task, walk->scanner->descriptors) = descriptor;
}

static uint32_t dimension_of(const struct walk *walk, const struct vkd3d_d3d9_info *host,
                             uint32_t index)
{
    if (host && walk->scanner->program.major < 2 && index < VKD3D_TEXTURE_STAGES &&
        host->dimensions[index])
        return host->dimensions[index];
    return walk->sampler_types[index] == SM1_SAMPLER_CUBE     ? DXSPV_DIMENSION_CUBE
           : walk->sampler_types[index] == SM1_SAMPLER_VOLUME ? DXSPV_DIMENSION_3D
                                                              : DXSPV_DIMENSION_2D;
}

static void add_sampler(struct walk *walk, uint32_t index)
{
    struct scanner *scanner = walk->scanner;
    const struct vkd3d_d3d9_info *host = find_chained(scanner->info, VKD3D_D3D9_INFO);
    uint32_t flags = host && host->shadow_samplers >> index & 1 ? VKD3D_COMPARES : 0;
    add_descriptor(walk, (struct vkd3d_descriptor){VKD3D_SAMPLER, 0, index, DXSPV_DIMENSION_NONE,
                                                   sampler_data_type(scanner->info), flags});
    add_descriptor(walk,
                   (struct vkd3d_descriptor){VKD3D_SRV, 0, index, dimension_of(walk, host, index),
                                             SM4_RETURN_FLOAT});
    *LIST_ADD(scanner->task, scanner->pairs) = (struct vkd3d_pair){0, index, 0, index};
}

static bool is_constant(uint32_t file)
{
    return file >= FILE_FLOAT && file <= FILE_BOOLEAN;
}

static void mention(struct walk *walk, uint32_t file, uint32_t index)
{
    uint32_t slot = file == FILE_SAMPLER ? index : REGISTER_COUNT + file - FILE_FLOAT;
    if (!memchr(walk->mentioned, (int)slot, walk->mentioned_count))
        walk->mentioned[walk->mentioned_count++] = (uint8_t)slot;
}

static void note_register(struct walk *walk, const struct operand *operand, uint32_t row,
                          uint32_t lanes)
{
    uint32_t file = operand->file, index = operand->index[0] + row;
    if (is_constant(file)) {
        mention(walk, file, index);
        if (operand->relative || !(walk->defined[file - FILE_FLOAT][index / 32] >> index % 32 & 1))
            walk->read_files |= 1U << (file - FILE_FLOAT);
    } else if (file == FILE_SAMPLER && index < REGISTER_COUNT) {
        mention(walk, file, index);
    } else if (is_input(file) || is_output(file)) {
        note_varying(walk, operand->file, index, lanes);
        for (uint32_t i = 0; operand->relative && i < REGISTER_COUNT; i++)
            walk->used_lanes[file][i] |= (uint8_t)lanes;
    }
}

/* In ps_1_x, the destination names the stage. */
static bool samples_its_stage(uint32_t opcode)
{
    switch (opcode) {
    case SM1_TEX:
    case SM1_TEXBEM:
    case SM1_TEXBEML:
    case SM1_TEXREG2AR:
    case SM1_TEXREG2GB:
    case SM1_TEXREG2RGB:
    case SM1_TEXDP3TEX:
    case SM1_TEXM3X2TEX:
    case SM1_TEXM3X3TEX:
    case SM1_TEXM3X3SPEC:
    case SM1_TEXM3X3VSPEC: return true;
    default: return false;
    }
}

static void note_instruction(struct walk *walk, const struct instruction *instruction)
{
    const struct program *program = &walk->scanner->program;
    const char *roles =
        sm1_instruction_form(program, instruction)->shape + instruction->destination_count;
    if (instruction->destination_count) {
        const struct operand *destination = instruction->destinations;
        note_register(walk, destination, 0, destination->mask);
        if (program->major < 2 && samples_its_stage(instruction->opcode) &&
            destination->index[0] < SM1_TEXTURE_STAGES)
            mention(walk, FILE_SAMPLER, destination->index[0]);
    }
    for (uint32_t i = 0; i < instruction->source_count; i++) {
        const struct operand *source = &instruction->sources[i];
        uint32_t rows = roles[i] == ROLE_MATRIX ? sm1_matrix_rows(instruction->opcode) : 1,
                 lanes = 0;
        for (uint32_t lane = 0; lane < 4; lane++)
            lanes |= 1U << swizzle_lane(source->swizzle, lane);
        for (uint32_t row = 0; row < rows; row++)
            note_register(walk, source, row, lanes);
    }
}

static void note_setup(struct walk *walk, const struct instruction *setup)
{
    const struct program *program = &walk->scanner->program;
    uint32_t file = setup->destinations->file, index = setup->destinations->index[0];
    struct varying varying = {(uint8_t)file, (uint8_t)index, setup->destinations->mask};
    if (is_constant(file)) {
        mention(walk, file, index);
        walk->defined[file - FILE_FLOAT][index / 32] |= 1U << index % 32;
    } else if (file == FILE_SAMPLER && index < REGISTER_COUNT) {
        mention(walk, file, index);
        walk->sampler_types[index] = (uint8_t)sm1_dcl_sampler_type(setup->literals[0]);
    } else if (sm1_has_usage(sm1_program_profile(program), file)) {
        struct sm1_semantic semantic = {(uint8_t)sm1_dcl_usage(setup->literals[0]),
                                        (uint8_t)sm1_dcl_usage_index(setup->literals[0])};
        varying.semantic = semantic;
        varying.has_own_mode =
            walk->is_pixel && (setup->centroid || semantic.usage == SM1_USAGE_COLOR);
        add_varying(walk, varying);
    } else if (is_input(file)) {
        varying.semantic = sm1_implied_semantic(program->stage, file, index);
        add_varying(walk, varying);
    }
}

/* The host's fog has a varying, whether or not the shader does. */
static void add_fog(struct walk *walk, uint32_t side)
{
    struct scanner *scanner = walk->scanner;
    if (!has_semantic(scanner, side, "FOG"))
        *LIST_ADD(scanner->task, scanner->signatures[side]) = (struct vkd3d_element){
            "FOG", 0, 0, SM4_SV_NONE, COMPONENT_FLOAT, D3D9_FOG_REGISTER, 1, 1};
}

void scan_d3d9(struct scanner *scanner)
{
    const struct program *program = &scanner->program;
    const struct instruction *end = program->instructions + program->instruction_count;
    struct walk walk = {scanner, program->stage == DXSPV_STAGE_PIXEL};
    walk.spare_register = max_u32(program->register_counts[FILE_INPUT], D3D9_FOG_REGISTER + 1);
    for (uint32_t i = 0; i < CONSTANT_FILES; i++)
        walk.defined[i] = task_allocate_zeroed(
            scanner->task, program->register_counts[FILE_FLOAT + i] / 32 + 1, sizeof(uint32_t));
    for (const struct instruction *at = program->instructions; at < end; at++) {
        if (sm1_literal_count(at->opcode))
            note_setup(&walk, at);
    }
    for (const struct instruction *at = program->instructions; at < end; at++) {
        if (!sm1_literal_count(at->opcode))
            note_instruction(&walk, at);
    }
    if (walk.is_pixel && program->major < 2)
        note_varying(&walk, FILE_COLOR, 0, 15);
    /* It is white unless it is written. */
    if (!walk.is_pixel && program->major < 3)
        note_varying(&walk, FILE_VERTEX_COLOR, 0, 15);
    for (uint32_t i = 0; i < walk.varyings.count; i++)
        add_element(&walk, walk.varyings.items[i]);
    if (walk.is_pixel && immediate_parameter(scanner->info, VKD3D_FOG))
        add_fog(&walk, VKD3D_INPUTS);
    else if (!walk.is_pixel && immediate_parameter(scanner->info, VKD3D_FOG_SOURCE))
        add_fog(&walk, VKD3D_OUTPUTS);
    for (uint32_t i = 0; i < walk.mentioned_count; i++) {
        uint32_t slot = walk.mentioned[i];
        if (slot < REGISTER_COUNT)
            add_sampler(&walk, slot);
        else if (walk.read_files >> (slot - REGISTER_COUNT) & 1)
            add_descriptor(&walk,
                           (struct vkd3d_descriptor){VKD3D_CBV, 0, slot - REGISTER_COUNT,
                                                     DXSPV_DIMENSION_BUFFER, SM4_RETURN_UINT});
    }
}
