/* Reads operand tokens, and checks each operand against its place in the instruction. */
#include "bytecode/sm1/decoder.h"

#include <stdio.h>

#define BIT SM1_FILE_BIT

struct register_name {
    char text[24];
};

static struct register_name name_register(uint32_t file, uint32_t index)
{
    struct register_name name;
    if (sm1_files[file].numbered || index)
        snprintf(name.text, sizeof(name.text), "%s%u", sm1_files[file].name, index);
    else
        snprintf(name.text, sizeof(name.text), "%s", sm1_files[file].name);
    return name;
}

static const char *describe_role(char role)
{
    switch (role) {
    case ROLE_RESULT: return "a register that it can write";
    case ROLE_TEMP: return "r#";
    case ROLE_STAGE:
    case ROLE_EARLIER_STAGE: return "t#";
    case ROLE_ADDRESS: return "a0";
    case ROLE_PREDICATE:
    case ROLE_TESTED: return "p0";
    case ROLE_KILL: return "a register that it can test";
    case ROLE_DECLARED: return "a register that can be declared";
    case ROLE_FLOAT: return "c#";
    case ROLE_INTEGER:
    case ROLE_COUNT: return "i#";
    case ROLE_BOOLEAN: return "b#";
    case ROLE_COORDINATE: return "t# or r#";
    case ROLE_SAMPLER: return "s#";
    case ROLE_CONDITION: return "b# or p0";
    case ROLE_LABEL: return "l#";
    case ROLE_COUNTER: return "aL";
    default: return "a register that it can read";
    }
}

static uint32_t files_of_role(const struct sm1_profile *profile, char role)
{
    switch (role) {
    case ROLE_RESULT: return profile->writable;
    case ROLE_TEMP: return BIT(TEMP);
    case ROLE_STAGE:
    case ROLE_EARLIER_STAGE: return BIT(TEXTURE);
    case ROLE_ADDRESS: return BIT(ADDRESS);
    case ROLE_PREDICATE:
    case ROLE_TESTED: return BIT(PREDICATE);
    case ROLE_KILL:
        if (profile->group & PS_UP_TO_1_3)
            return BIT(TEXTURE);
        return BIT(TEMP) | BIT(TEXTURE) | (profile->group & PS_2_UP ? BIT(INPUT) : 0);
    case ROLE_DECLARED: return profile->declarable;
    case ROLE_FLOAT: return BIT(FLOAT);
    case ROLE_INTEGER:
    case ROLE_COUNT: return BIT(INTEGER);
    case ROLE_BOOLEAN: return BIT(BOOLEAN);
    case ROLE_COORDINATE: return BIT(TEXTURE) | BIT(TEMP);
    case ROLE_SAMPLER: return BIT(SAMPLER);
    case ROLE_CONDITION: return BIT(BOOLEAN) | BIT(PREDICATE);
    case ROLE_LABEL: return BIT(LABEL);
    case ROLE_COUNTER: return BIT(LOOP);
    default: return profile->readable;
    }
}

/* With the files that the profile keeps from this role, but that would mean something in it. */
static uint32_t meaningful_files(const struct sm1_profile *profile, char role)
{
    const uint32_t outputs =
        BIT(OUTPUT) | BIT(POSITION) | BIT(VERTEX_COLOR) | BIT(VERTEX_TEXCOORD) | BIT(COLOR);
    switch (role) {
    case ROLE_RESULT: return profile->writable | outputs | BIT(FOG) | BIT(POINT_SIZE) | BIT(DEPTH);
    case ROLE_DECLARED: return ~0U;
    case ROLE_VALUE:
    case ROLE_SCALAR:
    case ROLE_MATRIX:
    case ROLE_KILL:
    case ROLE_COORDINATE:
    case ROLE_EARLIER_STAGE:
        return profile->readable | outputs | BIT(TEXTURE) | BIT(PIXEL_POSITION) | BIT(FACE);
    default: return 0;
    }
}

static void check_index(const struct decoder *decoder, uint32_t file, uint32_t index)
{
    const struct sm1_profile *profile = decoder->profile;
    if (index < profile->counts[file])
        return;
    struct register_name name = name_register(file, index);
    if (index >= sm1_capacity(profile, file))
        task_reject(decoder->task, "%s has no register %s", profile->name, name.text);
    task_forgive(decoder->task, "%s has no register %s", profile->name, name.text);
}

/* For a register that breaks the profile's rules. It returns if there is a meaning all the same. */
static void check_odd_register(const struct decoder *decoder, uint32_t token, uint32_t files,
                               char role, uint32_t file, uint32_t index)
{
    struct task *task = decoder->task;
    if (!(token & SM1_OPERAND))
        task_reject(task, "an operand is missing: 0x%08x is not an operand token", token);
    if (file == FILE_NONE)
        task_reject(task, "unknown register in the token 0x%08x", token);
    check_index(decoder, file, index);
    if (files >> file & 1)
        return;
    struct register_name name = name_register(file, index);
    if (!(meaningful_files(decoder->profile, role) >> file & 1))
        task_reject(task, "expected %s, found %s", role ? describe_role(role) : "a0 or aL",
                    name.text);
    if (decoder->profile->counts[file])
        task_forgive(task, "%s does not allow %s here", decoder->profile->name, name.text);
}

/* Direct3D gives each profile only some of these, but games break that rule. */
#define VALUE_MODIFIERS \
    (((2U << MODIFIER_X2_NEGATE) - 1) | 1U << MODIFIER_ABS | 1U << MODIFIER_ABS_NEGATE)

static uint32_t modifiers_of_role(char role)
{
    switch (role) {
    case ROLE_COORDINATE:
        return VALUE_MODIFIERS | 1U << MODIFIER_DIVIDE_Z | 1U << MODIFIER_DIVIDE_W;
    case ROLE_CONDITION:
    case ROLE_TESTED: return 1U << MODIFIER_NONE | 1U << MODIFIER_NOT;
    case ROLE_SAMPLER:
    case ROLE_LABEL:
    case ROLE_COUNTER:
    case ROLE_COUNT: return 1U << MODIFIER_NONE;
    default: return VALUE_MODIFIERS;
    }
}

/* The types whose numbers are not plain indices. */
#define IRREGULAR_TYPES                                                                     \
    (1U << SM1_TYPE_RASTERIZER | 1U << SM1_TYPE_MISCELLANEOUS | 1U << SM1_TYPE_FLOAT_2048 | \
     1U << SM1_TYPE_FLOAT_4096 | 1U << SM1_TYPE_FLOAT_6144)

static inline void use_register(const struct decoder *decoder, uint32_t file, uint32_t index,
                                struct operand *operand)
{
    uint32_t *count = &decoder->program->register_counts[file];
    *count = max_u32(*count, index + 1);
    *operand = (struct operand){.file = (uint8_t)file,
                                .mask = 15,
                                .swizzle = SWIZZLE_IDENTITY,
                                .index_count = sm1_files[file].numbered,
                                .index = {index}};
}

/* Starts an operand with the token's register, which must be in one of `files`. */
static inline void read_register(struct decoder *decoder, uint32_t token, uint32_t files, char role,
                                 struct operand *operand)
{
    const struct sm1_profile *profile = decoder->profile;
    uint32_t type = sm1_token_type(token);
    uint32_t file = profile->files[type];
    uint32_t index = token & (SM1_BANK_SIZE - 1);
    if (IRREGULAR_TYPES >> type & 1) {
        if (file == FILE_FLOAT) {
            index += (type - SM1_TYPE_FLOAT_2048 + 1) * SM1_BANK_SIZE;
        } else {
            file = index < (type == SM1_TYPE_RASTERIZER ? 3U : 2U) ? file + index : FILE_NONE;
            index = 0;
        }
    }
    if (!(files >> file & 1) || index >= profile->counts[file] || !(token & SM1_OPERAND))
        check_odd_register(decoder, token, files, role, file, index);

    use_register(decoder, file, index, operand);
}

static void check_relative(const struct decoder *decoder, char role, const struct operand *operand)
{
    const struct sm1_profile *profile = decoder->profile;
    uint32_t files = 0;
    if (role == ROLE_RESULT)
        files = BIT(OUTPUT);
    else if (role == ROLE_VALUE || role == ROLE_SCALAR || role == ROLE_MATRIX)
        files = profile->group & PS_1
                    ? 0
                    : BIT(FLOAT) | (profile->group & (VS_2_UP | PS_3) ? BIT(INPUT) : 0);
    if ((files & profile->indexable) >> operand->file & 1)
        return;
    struct register_name name = name_register(operand->file, operand->index[0]);
    if (!(files >> operand->file & 1))
        task_reject(decoder->task, "%s cannot be addressed relatively here in %s", name.text,
                    profile->name);
    task_forgive(decoder->task, "%s does not address %s relatively", profile->name, name.text);
}

static void read_relative(struct decoder *decoder, char role, struct operand *operand)
{
    static const struct operand implied = {.file = FILE_ADDRESS, .mask = 15, .index_count = 1};
    const struct sm1_profile *profile = decoder->profile;
    check_relative(decoder, role, operand);
    if (profile->group == VS_1) {
        decoder->program->register_counts[FILE_ADDRESS] = 1;
        operand->relative = &implied;
        return;
    }
    uint32_t token = read_token(decoder);
    struct operand *relative = decoder->operands++;
    read_register(decoder, token, BIT(ADDRESS) | BIT(LOOP), 0, relative);
    relative->swizzle = (uint8_t)(token >> SM1_LANES_SHIFT);
    operand->relative = relative;
}

static void read_destination(struct decoder *decoder, char role, struct instruction *instruction,
                             struct operand *operand)
{
    const struct sm1_profile *profile = decoder->profile;
    uint32_t token = read_token(decoder);
    uint32_t files = role == ROLE_RESULT ? profile->writable : files_of_role(profile, role);
    if (profile->group & VS_ALL && instruction->opcode == SM1_MOV)
        files |= BIT(ADDRESS);
    read_register(decoder, token, files, role, operand);
    if (token & SM1_RELATIVE)
        read_relative(decoder, role, operand);
    if (operand->file == FILE_ADDRESS && role == ROLE_RESULT && profile->group != VS_1)
        task_forgive(decoder->task, "%s writes a0 with mova, which it counts as", profile->name);

    operand->mask = token >> SM1_LANES_SHIFT & 15;
    if (!operand->mask) {
        /* These roles need no mask. */
        if (!sm1_literal_count(instruction->opcode) &&
            !(profile->group & PS_1 && (role == ROLE_STAGE || role == ROLE_KILL))) {
            task_forgive(decoder->task, "the write mask is empty, so nothing is written");
            decoder->has_no_effect = true;
        }
        operand->mask = 15;
    }
    instruction->saturate = token & SM1_SATURATE;
    instruction->partial_precision = token & SM1_PARTIAL_PRECISION;
    instruction->centroid = token & SM1_CENTROID;
    uint32_t shift = token >> SM1_MODIFIER_SHIFT & 15;
    if (shift) {
        if (!(profile->group & PS_1) || (shift > 3 && shift < 13))
            task_forgive(decoder->task, "%s does not have this scale of a result", profile->name);
        instruction->shift = (int8_t)(shift < 8 ? (int)shift : (int)shift - 16);
    }
}

/* Returns the modifier that counts. */
static uint32_t check_odd_modifier(const struct decoder *decoder, char role, uint32_t modifier,
                                   const struct operand *operand)
{
    struct register_name name = name_register(operand->file, operand->index[0]);
    if (modifiers_of_role(role) == 1U << MODIFIER_NONE) {
        task_forgive(decoder->task, "the modifier of %s is ignored", name.text);
        return MODIFIER_NONE;
    }
    if (modifiers_of_role(role) != VALUE_MODIFIERS || modifier >= MODIFIER_NOT)
        task_reject(decoder->task, "%s cannot have this source modifier here", name.text);
    task_forgive(decoder->task, "_dz and _dw belong to ps_1_4's texld and texcrd");
    return modifier;
}

static inline void read_source(struct decoder *decoder, uint32_t token, char role,
                               struct operand *operand)
{
    bool is_value = role == ROLE_VALUE || role == ROLE_SCALAR;
    uint32_t files = is_value ? decoder->profile->readable : files_of_role(decoder->profile, role);
    uint32_t modifiers = is_value ? VALUE_MODIFIERS : modifiers_of_role(role);
    uint32_t modifier = token >> SM1_MODIFIER_SHIFT & 15;
    read_register(decoder, token, files, role, operand);
    if (!(modifiers >> modifier & 1))
        modifier = check_odd_modifier(decoder, role, modifier, operand);
    operand->swizzle = (uint8_t)(token >> SM1_LANES_SHIFT);
    operand->modifier = (uint8_t)modifier;
    if (token & SM1_RELATIVE)
        read_relative(decoder, role, operand);
}

/* Microsoft's assembler puts the predicate after the destination. Its documentation puts it last,
 * and some tools follow that. No value is ever p0, so the token itself tells. */
static void read_predicate(struct decoder *decoder, const struct sm1_form *form,
                           struct instruction *instruction)
{
    if (!(decoder->profile->group & SM_2_UP)) {
        task_forgive(decoder->task, "%s has no predicates, so the bit is ignored",
                     decoder->profile->name);
        return;
    }
    if (!instruction->destination_count || form->kind == KIND_SETUP)
        task_reject(decoder->task, "this instruction cannot be predicated");
    uint32_t token = read_token(decoder);
    if (sm1_token_type(token) != SM1_TYPE_PREDICATE) {
        decoder->next -= 4;
        decoder->end -= 4;
        token = load_u32(decoder->end);
    }
    struct operand *predicate = decoder->operands++;
    read_source(decoder, token, ROLE_TESTED, predicate);
    instruction->predicate = predicate;
}

OUT_OF_LINE static void read_any_operands(struct decoder *decoder, uint32_t token,
                                          const struct sm1_form *form,
                                          struct instruction *instruction)
{
    const char *role = form->shape;
    struct operand *operand = decoder->operands;
    decoder->operands += form->operand_count;
    if (instruction->destination_count)
        read_destination(decoder, *role++, instruction, operand++);
    if (token & SM1_PREDICATED)
        read_predicate(decoder, form, instruction);
    for (; *role; role++)
        read_source(decoder, read_token(decoder), *role, operand++);
}

/* False unless the token names a register of the profile, in `files`, with no relative index. */
static inline bool read_plain_register(const struct decoder *decoder, uint32_t token,
                                       uint32_t files, struct operand *operand)
{
    uint32_t type = sm1_token_type(token), index = token & (SM1_BANK_SIZE - 1);
    uint32_t file = decoder->profile->files[type];
    if ((token & (SM1_OPERAND | SM1_RELATIVE)) != SM1_OPERAND || IRREGULAR_TYPES >> type & 1 ||
        !(files >> file & 1) || index >= decoder->profile->counts[file])
        return false;
    use_register(decoder, file, index, operand);
    return true;
}

/* Most instructions compute a plain result from plain values. Any other is read again in full. */
static bool read_plain_operands(const struct decoder *decoder, const struct sm1_form *form,
                                struct instruction *instruction)
{
    const uint8_t *next = decoder->next;
    struct operand *operand = decoder->operands;
    if (form->shape[0] != ROLE_RESULT || (decoder->end - next) / 4 != form->operand_count)
        return false;
    uint32_t token = load_u32(next), mask = token >> SM1_LANES_SHIFT & 15;
    if (!mask || token & (SM1_CENTROID | 15U << SM1_MODIFIER_SHIFT) ||
        !read_plain_register(decoder, token, decoder->profile->writable & ~BIT(ADDRESS), operand))
        return false;
    operand->mask = (uint8_t)mask;
    instruction->saturate = token & SM1_SATURATE;
    instruction->partial_precision = token & SM1_PARTIAL_PRECISION;
    for (const char *role = form->shape + 1; *role; role++) {
        token = load_u32(next += 4);
        uint32_t modifier = token >> SM1_MODIFIER_SHIFT & 15;
        if ((*role != ROLE_VALUE && *role != ROLE_SCALAR) || !(VALUE_MODIFIERS >> modifier & 1) ||
            !read_plain_register(decoder, token, decoder->profile->readable, ++operand))
            return false;
        operand->swizzle = (uint8_t)(token >> SM1_LANES_SHIFT);
        operand->modifier = (uint8_t)modifier;
    }
    return true;
}

void sm1_read_operands(struct decoder *decoder, uint32_t token, const struct sm1_form *form,
                       struct instruction *instruction)
{
    if (token & SM1_PREDICATED || !read_plain_operands(decoder, form, instruction)) {
        read_any_operands(decoder, token, form, instruction);
        return;
    }
    decoder->next = decoder->end;
    decoder->operands += form->operand_count;
}

void sm1_count_rows(struct decoder *decoder, const struct operand *matrix, uint32_t rows)
{
    uint32_t last = matrix->index[0] + rows - 1;
    check_index(decoder, matrix->file, last);
    uint32_t *count = &decoder->program->register_counts[matrix->file];
    *count = max_u32(*count, last + 1);
}
