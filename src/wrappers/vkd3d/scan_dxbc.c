/* The descriptors and signatures of shader models 4 and 5. */
#include "bytecode/sm4/needs.h"
#include "bytecode/sm4/registers.h"
#include "wrappers/vkd3d/scan.h"

/* It keeps a search short on chosen input. OpenGL, which needs the pairs, has no more bindings. */
#define MAX_PAIRS 1024

/* What is known of a cb#, s#, t# or u#. */
struct use {
    const struct instruction *declaration; /* the one that counts */
    uint32_t flags;
};

struct uses {
    struct use *by_file[FILE_UAV + 1];
};

static bool declares_descriptor(const struct instruction *instruction)
{
    return sm4_opcodes[instruction->opcode].kind == SM4_KIND_DCL &&
           instruction->destination_count && sm4_is_descriptor(instruction->destinations->file);
}

static struct use *use_of(const struct uses *uses, const struct operand *operand)
{
    return &uses->by_file[operand->file][operand->index[0]];
}

/* Each type is reported only to the hosts that know it. */
static uint32_t data_type(const struct vkd3d_compile_info *info,
                          const struct instruction *declaration)
{
    uint32_t opcode = declaration->opcode;
    if (opcode == SM4_DCL_SAMPLER)
        return sampler_data_type(info);
    if (opcode != SM4_DCL_RESOURCE && opcode != SM4_DCL_UAV_TYPED)
        return SM4_RETURN_UINT;
    uint32_t type = sm4_lane_type(declaration->literals[0], 0);
    bool is_known = type <= SM4_RETURN_FLOAT ||
                    (type != SM4_RETURN_UNUSED && host_is_from(info, VKD3D_RELEASE(1, 3)));
    return is_known ? type : SM4_RETURN_FLOAT;
}

static struct vkd3d_descriptor describe(const struct vkd3d_compile_info *info, struct use use)
{
    static const uint8_t types[] = {[FILE_RESOURCE] = VKD3D_SRV,
                                    [FILE_UAV] = VKD3D_UAV,
                                    [FILE_CONSTANT_BUFFER] = VKD3D_CBV,
                                    [FILE_SAMPLER] = VKD3D_SAMPLER};
    const struct instruction *declaration = use.declaration;
    struct sm4_range range = sm4_declared_range(declaration);
    uint32_t dimension = sm4_bound_dimension(declaration);
    struct vkd3d_descriptor descriptor = {
        types[declaration->destinations->file],
        range.space,
        range.first,
        dimension && dimension < SM4_DIMENSION_RAW ? dimension : SM4_DIMENSION_BUFFER,
        data_type(info, declaration),
        use.flags | (dimension == SM4_DIMENSION_RAW ? VKD3D_IS_RAW : 0U),
        range.last == DXSPV_NONE ? DXSPV_NONE : range.last - range.first + 1,
    };
    if (declaration->opcode == SM4_DCL_SAMPLER) {
        descriptor.dimension = SM4_DIMENSION_UNKNOWN;
        descriptor.flags = declaration->controls == SM4_SAMPLER_COMPARISON ? VKD3D_COMPARES : 0;
    }
    return descriptor;
}

/* What an instruction does to the UAV that it names. */
static uint32_t uav_flags(uint32_t opcode)
{
    switch (opcode) {
    case SM4_IMM_ATOMIC_ALLOC:
    case SM4_IMM_ATOMIC_CONSUME: return VKD3D_HAS_COUNTER | VKD3D_IS_READ;
    case SM4_STORE_UAV_TYPED:
    case SM4_STORE_RAW:
    case SM4_STORE_STRUCTURED:
    case SM4_RESINFO:
    case SM4_BUFINFO: return 0;
    default: break;
    }
    bool is_atomic = opcode >= SM4_ATOMIC_AND && opcode <= SM4_IMM_ATOMIC_UMIN;
    return is_atomic ? VKD3D_IS_READ | VKD3D_HAS_ATOMICS : VKD3D_IS_READ;
}

/* False if the register is not declared, or is not known until the shader runs. */
static bool locate(const struct program *program, const struct uses *uses,
                   const struct operand *operand, uint32_t *space, uint32_t *index)
{
    const struct instruction *declaration = use_of(uses, operand)->declaration;
    uint32_t which = sm4_has_ranges(program);
    if (!declaration || sm4_is_relative(operand, which))
        return false;
    *space = sm4_declared_range(declaration).space;
    *index = operand->index[which];
    return true;
}

static void note_pair(struct scanner *scanner, const struct uses *uses,
                      const struct instruction *instruction, const struct operand *texture)
{
    const struct program *program = &scanner->program;
    const struct operand *sampler = sm4_sampler_operand(instruction, texture);
    struct vkd3d_pair pair = {.sampler_index = DXSPV_NONE};
    if (!locate(program, uses, texture, &pair.space, &pair.index) ||
        (sampler && !locate(program, uses, sampler, &pair.sampler_space, &pair.sampler_index)))
        return;
    for (uint32_t i = 0; i < scanner->pairs.count; i++) {
        if (!memcmp(&scanner->pairs.items[i], &pair, sizeof(pair)))
            return;
    }
    if (scanner->pairs.count == MAX_PAIRS)
        task_fail(scanner->task, DXSPV_ERROR_LIMIT,
                  "the shader passes the limit of %d pairs of a texture and a sampler", MAX_PAIRS);
    *LIST_ADD(scanner->task, scanner->pairs) = pair;
}

static void note_uses(struct scanner *scanner, const struct uses *uses)
{
    bool wants_pairs = find_chained(scanner->info, VKD3D_PAIR_SCAN);
    const struct instruction *instruction = scanner->program.instructions;
    for (uint32_t left = scanner->program.instruction_count; left; left--, instruction++) {
        if (!(sm4_needs[instruction->opcode] & SM4_NEEDS_RESOURCE))
            continue;
        const struct operand *resource = sm4_resource_operand(instruction);
        if (resource->file == FILE_UAV)
            use_of(uses, resource)->flags |= uav_flags(instruction->opcode);
        else if (resource->file == FILE_RESOURCE && wants_pairs)
            note_pair(scanner, uses, instruction, resource);
    }
}

/* The shader's own instructions, then the declarations that they imply. NULL after those. */
static const struct instruction *nth_instruction(const struct program *program, uint32_t n)
{
    if (n < program->instruction_count)
        return &program->instructions[n];
    n -= program->instruction_count;
    return n < program->implied_count ? &program->implied[n] : NULL;
}

static void scan_descriptors(struct scanner *scanner)
{
    const struct program *program = &scanner->program;
    struct uses uses = {0};
    for (uint32_t file = 0; file < COUNT_OF(uses.by_file); file++) {
        if (sm4_is_descriptor(file))
            uses.by_file[file] = task_allocate_zeroed(scanner->task, program->register_counts[file],
                                                      sizeof(struct use));
    }
    const struct instruction *at;
    for (uint32_t i = 0; (at = nth_instruction(program, i)); i++) {
        if (declares_descriptor(at))
            use_of(&uses, at->destinations)->declaration = at;
    }
    note_uses(scanner, &uses);
    for (uint32_t i = 0; (at = nth_instruction(program, i)); i++) {
        if (declares_descriptor(at) && use_of(&uses, at->destinations)->declaration == at)
            *LIST_ADD(scanner->task, scanner->descriptors) =
                describe(scanner->info, *use_of(&uses, at->destinations));
    }
}

void scan_dxbc(struct scanner *scanner)
{
    const struct program *program = &scanner->program;
    const struct signature signatures[VKD3D_SIGNATURE_COUNT] = {program->inputs, program->outputs,
                                                                program->patch_constants};
    for (size_t side = 0; side < COUNT_OF(signatures); side++) {
        for (uint32_t i = 0; i < signatures[side].count; i++)
            *LIST_ADD(scanner->task, scanner->signatures[side]) =
                convert_element(&signatures[side].elements[i]);
    }
    scan_descriptors(scanner);
}
