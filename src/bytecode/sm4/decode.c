#include "bytecode/sm4/decoder.h"
#include "bytecode/sm4/metadata.h"
#include "bytecode/sm4/sm4.h"

const struct sm4_profile sm4_profiles[SM4_PROFILE_COUNT] = {
#define PROFILE(prefix, stage, type, major, minor)                            \
    {                                                                         \
        prefix "_" #major "_" #minor, DXSPV_STAGE_##stage, type, major, minor \
    }
#define MODEL_4(prefix, stage, type) \
    PROFILE(prefix, stage, type, 4, 0), PROFILE(prefix, stage, type, 4, 1)
#define MODEL_5(prefix, stage, type) \
    PROFILE(prefix, stage, type, 5, 0), PROFILE(prefix, stage, type, 5, 1)
    MODEL_4("ps", PIXEL, 0),   MODEL_5("ps", PIXEL, 0),    MODEL_4("vs", VERTEX, 1),
    MODEL_5("vs", VERTEX, 1),  MODEL_4("gs", GEOMETRY, 2), MODEL_5("gs", GEOMETRY, 2),
    MODEL_5("hs", HULL, 3),    MODEL_5("ds", DOMAIN, 4),   MODEL_4("cs", COMPUTE, 5),
    MODEL_5("cs", COMPUTE, 5),
};

const char *sm4_mnemonic(const struct instruction *instruction)
{
    if (instruction->opcode == SM4_CUSTOM_DATA &&
        instruction->controls == SM4_DATA_IMMEDIATE_BUFFER)
        return "dcl_immediateConstantBuffer";
    return sm4_opcodes[instruction->opcode].mnemonic;
}

_Noreturn static void explain_missing_program(struct task *task, const struct chunk *chunks)
{
    task_locate(task, DXSPV_NONE, NULL);
    if (chunks[CHUNK_DXIL].bytes)
        task_fail(task, DXSPV_ERROR_UNSUPPORTED,
                  "this is DXIL: shader model 6 (SM6) is not supported");
    if (chunks[CHUNK_EFFECT].bytes)
        task_fail(task, DXSPV_ERROR_UNSUPPORTED, "this is an effect, not a shader");
    task_reject(task, "the container holds no program (no SHDR or SHEX chunk)");
}

static void read_version(struct task *task, const struct chunk *chunk, struct program *program)
{
    task_locate(task, chunk->offset, NULL);
    if (chunk->size < 8)
        task_reject(task, "the program is cut off within its header");
    uint32_t token = load_u32(chunk->bytes), type = field_get(token, FIELD_PROGRAM_TYPE);
    program->major = (uint8_t)field_get(token, FIELD_MAJOR);
    program->minor = (uint8_t)field_get(token, FIELD_MINOR);
    for (const struct sm4_profile *p = sm4_profiles; p < sm4_profiles + SM4_PROFILE_COUNT; p++) {
        if (p->program_type == type && p->major == program->major && p->minor == program->minor) {
            program->stage = p->stage;
            program->profile = p->name;
            return;
        }
    }
    task_reject(task, "unknown profile: program type %u, version %u.%u", type, program->major,
                program->minor);
}

static void read_metadata(struct task *task, const struct chunk *chunks, struct program *program)
{
    size_t size = 0;
    for (uint32_t role = CHUNK_INPUTS; role <= CHUNK_DEFINITIONS; role++)
        size += chunks[role].bytes ? (size_t)chunks[role].size + 1 : 0;
    char *names = task_allocate(task, size, 1);
    program->names = names;
    program->names_size = (uint32_t)size;

    for (uint32_t role = CHUNK_INPUTS; role <= CHUNK_DEFINITIONS; role++) {
        const struct chunk *chunk = &chunks[role];
        if (!chunk->bytes)
            continue;
        memcpy(names, chunk->bytes, chunk->size);
        names[chunk->size] = 0;
        if (role == CHUNK_INPUTS)
            program->inputs = signature_read(task, chunk, names, false);
        else if (role == CHUNK_OUTPUTS)
            program->outputs = signature_read(task, chunk, names, true);
        else if (role == CHUNK_PATCH_CONSTANTS)
            program->patch_constants =
                signature_read(task, chunk, names, program->stage == DXSPV_STAGE_HULL);
        else
            definitions_read(task, chunk, names, program);
        names += chunk->size + 1;
    }

    const struct chunk *features = &chunks[CHUNK_FEATURES];
    if (features->size >= 8)
        program->feature_flags = load_u32(features->bytes) | (uint64_t)load_u32(features->bytes + 4)
                                                                 << 32;
}

void sm4_decode(struct task *task, const uint8_t *bytes, size_t size, struct program *program)
{
    struct chunk chunks[CHUNK_ROLE_COUNT];
    container_read(task, bytes, size, chunks);
    if (!chunks[CHUNK_PROGRAM].bytes)
        explain_missing_program(task, chunks);
    read_version(task, &chunks[CHUNK_PROGRAM], program);
    read_metadata(task, chunks, program);

    struct open_block blocks[PROGRAM_MAX_NESTING];
    uint32_t stage_bit = 1U << program->stage;
    struct decoder decoder = {
        .task = task,
        .program = program,
        .stage_bit = stage_bit,
        .has_ranges = sm4_has_ranges(program),
        .input_index_count = stage_bit & (SM4_IN_GS | SM4_IN_HS) ? 2 : 1,
        .blocks = blocks,
    };
    decode_instructions(&decoder, &chunks[CHUNK_PROGRAM]);
    finish_routine(&decoder, program->instruction_count);
    if (decoder.has_linkage)
        link_calls(&decoder);
    if (decoder.may_lack_declarations)
        imply_declarations(&decoder);
    task_locate(task, DXSPV_NONE, NULL);
    check_required_declarations(&decoder);
}
