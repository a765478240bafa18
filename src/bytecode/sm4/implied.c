/* Makes up the declarations that a shader lacks, from the instructions that use the registers. */
#include "bytecode/sm4/decoder.h"
#include "bytecode/sm4/needs.h"

#define FLOAT_TEXELS (SM4_RETURN_FLOAT * 0x1111U)
/* What an x# gets beyond the constant part of a relative index. */
#define RELATIVE_REACH 256

/* A declaration, with room for what it points to. */
struct implied {
    struct instruction instruction;
    struct operand operand;
    uint32_t literals[3];
    bool is_real; /* the shader has one of its own */
};

struct finder {
    struct decoder *decoder;
    const struct instruction *use;
    struct implied **by_register[FILE_UAV + 1];
    LIST(struct implied *) found;
};

/* NULL for a register whose declaration cannot be made up. A range's would need its space, and
 * another stage's output a stream or a phase. */
static struct implied **slot_of(struct finder *finder, uint32_t file, uint32_t index)
{
    const struct decoder *decoder = finder->decoder;
    bool can_be_implied =
        file == FILE_INDEXABLE_TEMP ||
        (file == FILE_OUTPUT && !(decoder->stage_bit & (SM4_IN_GS | SM4_IN_HS))) ||
        (sm4_is_descriptor(file) && !decoder->has_ranges && index < sm4_files[file].limit);
    uint32_t count = decoder->program->register_counts[file];
    if (!can_be_implied || index >= count)
        return NULL;
    if (!finder->by_register[file])
        finder->by_register[file] =
            task_allocate_zeroed(decoder->task, count, sizeof(struct implied *));
    return &finder->by_register[file][index];
}

/* What the instruction says, or else the most common kind that it can use. UNKNOWN if it could be
 * any, as for an atomic, or if a stride is needed and not given. */
static uint32_t dimension_of_use(const struct instruction *use)
{
    uint32_t opcode = use->opcode, needs = sm4_needs[opcode], dimension = use->dimension;
    if (dimension == SM4_DIMENSION_STRUCTURED && (!use->stride || use->stride % 4))
        return SM4_DIMENSION_UNKNOWN;
    if (dimension)
        return dimension;
    if (opcode == SM4_LD_MS || opcode == SM4_LD_MS_FEEDBACK || opcode == SM4_SAMPLE_INFO ||
        opcode == SM4_SAMPLE_POS)
        return SM4_DIMENSION_2D_MULTISAMPLED;
    bool may_be_raw = needs >> SM4_DIMENSION_RAW & 1, may_be_2d = needs >> SM4_DIMENSION_2D & 1;
    if (may_be_raw == may_be_2d || opcode == SM4_BUFINFO)
        return SM4_DIMENSION_UNKNOWN;
    return may_be_raw ? SM4_DIMENSION_RAW : SM4_DIMENSION_2D;
}

static bool describe_resource(const struct instruction *use, bool is_uav, struct implied *implied)
{
    struct instruction *declaration = &implied->instruction;
    uint32_t dimension = dimension_of_use(use);
    if (dimension == SM4_DIMENSION_RAW) {
        declaration->opcode = is_uav ? SM4_DCL_UAV_RAW : SM4_DCL_RESOURCE_RAW;
        return true;
    }
    declaration->literal_count = 1;
    if (dimension == SM4_DIMENSION_STRUCTURED) {
        declaration->opcode = is_uav ? SM4_DCL_UAV_STRUCTURED : SM4_DCL_RESOURCE_STRUCTURED;
        implied->literals[0] = use->stride;
        return true;
    }
    declaration->opcode = is_uav ? SM4_DCL_UAV_TYPED : SM4_DCL_RESOURCE;
    declaration->controls = dimension;
    implied->literals[0] = use->return_types ? use->return_types : FLOAT_TEXELS;
    return dimension && !(is_uav && (sm4_is_multisampled(dimension) || sm4_is_cube(dimension)));
}

/* False if the use tells too little. */
static bool describe(const struct instruction *use, const struct operand *operand,
                     struct implied *implied)
{
    struct instruction *declaration = &implied->instruction;
    *implied = (struct implied){
        {.destination_count = 1, .offset = use->offset},
        {operand->file, .index_count = 1, .index = {operand->index[0]}},
    };
    switch (operand->file) {
    case FILE_OUTPUT: declaration->opcode = SM4_DCL_OUTPUT; return true;
    case FILE_INDEXABLE_TEMP:
        *declaration =
            (struct instruction){SM4_DCL_INDEXABLE_TEMP, .offset = use->offset, .literal_count = 3};
        implied->literals[0] = operand->index[0];
        implied->literals[2] = 4;
        return true;
    case FILE_CONSTANT_BUFFER:
        declaration->opcode = SM4_DCL_CONSTANT_BUFFER;
        implied->operand.index_count = 2;
        return true;
    case FILE_SAMPLER:
        declaration->opcode = SM4_DCL_SAMPLER;
        if (sm4_needs[use->opcode] & SM4_NEEDS_FLOATS)
            declaration->controls = SM4_SAMPLER_COMPARISON;
        return true;
    default: return describe_resource(use, operand->file == FILE_UAV, implied);
    }
}

/* Makes the declaration cover this use too. */
static void extend(struct decoder *decoder, struct implied *implied, const struct operand *operand)
{
    if (operand->file == FILE_OUTPUT)
        implied->operand.mask = 15;
    if (operand->file != FILE_INDEXABLE_TEMP)
        return;
    uint32_t length = operand->index[1] < SM4_MAX_TEMPS ? operand->index[1] + 1 : 1;
    length += sm4_is_relative(operand, 1) ? RELATIVE_REACH : 0;
    if (length > implied->literals[1]) {
        decoder_count_elements(decoder, length - implied->literals[1]);
        implied->literals[1] = length;
    }
}

/* NOLINTNEXTLINE(misc-no-recursion): relative indices nest at most twice. */
static void note_use(struct finder *finder, const struct operand *operand)
{
    struct task *task = finder->decoder->task;
    for (uint32_t i = 0; operand->relative && i < operand->index_count; i++)
        note_use(finder, &operand->relative[i]);
    struct implied **slot = slot_of(finder, operand->file, operand->index[0]), first;
    if (!slot || sm4_is_relative(operand, 0))
        return;
    if (!*slot && describe(finder->use, operand, &first)) {
        task_forgive(task, "%s%u is not declared, so it is taken to be as it is used",
                     sm4_files[operand->file].name, operand->index[0]);
        *slot = memcpy(task_allocate(task, 1, sizeof(first)), &first, sizeof(first));
        *LIST_ADD(task, finder->found) = *slot;
    }
    if (*slot && !(*slot)->is_real)
        extend(finder->decoder, *slot, operand);
}

static void note_declaration(struct finder *finder, const struct instruction *declaration,
                             struct implied *real)
{
    struct implied **slot = NULL;
    if (declaration->opcode == SM4_DCL_INDEXABLE_TEMP)
        slot = slot_of(finder, FILE_INDEXABLE_TEMP, declaration->literals[0]);
    else if (declaration->destination_count && declaration->opcode != SM4_DCL_INDEX_RANGE)
        slot =
            slot_of(finder, declaration->destinations->file, declaration->destinations->index[0]);
    if (slot)
        *slot = real;
}

void imply_declarations(struct decoder *decoder)
{
    struct program *program = decoder->program;
    const struct instruction *end = program->instructions + program->instruction_count;
    struct finder finder = {decoder};
    struct implied real = {.is_real = true};
    for (const struct instruction *at = program->instructions; at < end; at++) {
        if (sm4_opcodes[at->opcode].kind == SM4_KIND_DCL)
            note_declaration(&finder, at, &real);
    }
    for (finder.use = program->instructions; finder.use < end; finder.use++) {
        if (sm4_opcodes[finder.use->opcode].kind == SM4_KIND_DCL)
            continue;
        decoder_locate(decoder, finder.use);
        for (uint32_t i = 0; i < finder.use->destination_count; i++)
            note_use(&finder, &finder.use->destinations[i]);
        for (uint32_t i = 0; i < finder.use->source_count; i++)
            note_use(&finder, &finder.use->sources[i]);
    }

    struct instruction *list = task_allocate(decoder->task, finder.found.count, sizeof(*list));
    for (uint32_t i = 0; i < finder.found.count; i++) {
        const struct implied *implied = finder.found.items[i];
        list[i] = implied->instruction;
        list[i].destinations = &implied->operand;
        list[i].literals = implied->literals;
    }
    program->implied = list;
    program->implied_count = finder.found.count;
}
