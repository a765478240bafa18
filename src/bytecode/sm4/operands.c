/* Reads operand tokens, and checks each operand against its place in the instruction. */
#include "bytecode/sm4/decoder.h"

/* An index may be x0[r0.x].x, but no deeper. */
#define DEEPEST_RELATIVE 2

/* Multiplies a lane into the swizzle that replicates it. */
#define REPLICATED 0x55

uint32_t decoder_limit(const struct decoder *decoder, uint32_t file)
{
    if (decoder->has_ranges && sm4_is_descriptor(file))
        return SM4_MAX_RANGES;
    if (file == FILE_OUTPUT && decoder->stage_bit == SM4_IN_PS)
        return SM4_MAX_RENDER_TARGETS;
    return sm4_files[file].limit;
}

static void count_register(struct decoder *decoder, uint32_t file, uint32_t index)
{
    uint32_t *count = &decoder->program->register_counts[file];
    *count = max_u32(*count, index + 1);
}

void decoder_count_register(struct decoder *decoder, uint32_t file, uint32_t index)
{
    uint32_t limit = decoder_limit(decoder, file);
    const char *name = sm4_files[file].name;
    if (index >= limit) {
        if (file != FILE_TEMP && file != FILE_INDEXABLE_TEMP)
            task_reject(decoder->task, "there is no %s%u: the limit is %u registers", name, index,
                        limit);
        if (index >= SM4_TEMP_CAPACITY)
            task_fail(decoder->task, DXSPV_ERROR_LIMIT, "%s%u is past the limit of %d registers",
                      name, index, SM4_TEMP_CAPACITY);
        task_forgive(decoder->task, "%s%u is past Direct3D's %u registers", name, index, limit);
    }
    count_register(decoder, file, index);
}

/* For a register of four lanes. False if the mode is unknown. */
static inline bool select_lanes(uint32_t token, struct operand *operand)
{
    uint32_t mode = field_get(token, FIELD_LANE_MODE), lanes = field_get(token, FIELD_LANES);
    operand->selection = (uint8_t)(SM4_SELECT_MASK + mode);
    if (mode == LANE_MODE_SWIZZLE) {
        operand->mask = 15;
        operand->swizzle = (uint8_t)lanes;
    } else if (mode == LANE_MODE_ONE) {
        operand->mask = (uint8_t)(1U << (lanes & 3));
        operand->swizzle = (uint8_t)((lanes & 3) * REPLICATED);
    } else {
        operand->mask = lanes & 15;
        operand->swizzle = SWIZZLE_IDENTITY;
    }
    return mode <= LANE_MODE_ONE;
}

static void read_lanes(struct decoder *decoder, uint32_t token, struct operand *operand)
{
    uint32_t width = field_get(token, FIELD_LANE_COUNT);
    if (width <= LANES_ONE) {
        operand->selection = width == LANES_ONE ? SM4_SELECT_SCALAR : SM4_SELECT_NONE;
        operand->mask = 1;
    } else if (width != LANES_FOUR || !select_lanes(token, operand)) {
        task_reject(decoder->task, "an operand selects its lanes in an unknown way");
    }
}

static void read_modifiers(struct decoder *decoder, struct operand *operand)
{
    static const uint8_t modifiers[] = {
        [ENCODED_NEGATE] = MODIFIER_NEGATE,
        [ENCODED_ABS] = MODIFIER_ABS,
        [ENCODED_NEGATE | ENCODED_ABS] = MODIFIER_ABS_NEGATE,
    };
    for (uint32_t token = TOKEN_EXTENDED; token & TOKEN_EXTENDED;) {
        token = decoder_take(decoder);
        uint32_t type = field_get(token, FIELD_EXTENSION_TYPE);
        if (type == EXTENSION_EMPTY)
            continue;
        uint32_t modifier = field_get(token, FIELD_MODIFIER);
        uint32_t precision = field_get(token, FIELD_PRECISION);
        if (type != EXTENSION_MODIFIER || !sm4_is_precision(precision))
            task_forgive(decoder->task,
                         "what is unknown of the extended operand token 0x%08x is ignored", token);
        if (type != EXTENSION_MODIFIER)
            continue;
        if (modifier >= COUNT_OF(modifiers))
            task_reject(decoder->task, "unknown modifier %u", modifier);
        operand->modifier = modifiers[modifier];
        operand->precision = sm4_is_precision(precision) ? (uint8_t)precision : 0;
        operand->non_uniform = field_get(token, FIELD_NON_UNIFORM);
    }
}

static void read_immediate(struct decoder *decoder, struct operand *operand)
{
    if (operand->selection == SM4_SELECT_NONE || operand->index_count)
        task_reject(decoder->task, "an immediate has one lane or four, and no index");
    uint32_t count = sm4_immediate_words(operand);
    for (uint32_t i = 0; i < 4; i++)
        operand->bits[i] = i < count ? decoder_take(decoder) : operand->bits[i - count];
    if (count == 4)
        operand->selection = SM4_SELECT_MASK;
    if (count > 1) {
        operand->swizzle = SWIZZLE_IDENTITY;
        operand->mask = 15;
    }
}

/* Bit n is set if index n may be relative. */
static uint32_t relative_indices(const struct decoder *decoder, uint32_t file)
{
    if (!sm4_is_descriptor(file))
        return sm4_files[file].relative;
    if (decoder->has_ranges)
        return 6;
    bool has_interfaces = decoder->program->register_counts[FILE_INTERFACE];
    return sm4_files[file].relative & (has_interfaces ? 3 : 2);
}

/* For an index past the file's limit. False if the register does not exist. */
static bool check_high_index(struct decoder *decoder, struct operand *operand, uint32_t which,
                             bool declared)
{
    uint32_t file = operand->file, index = operand->index[which];
    bool is_varying = sm4_files[file].uses & SM4_USE_RANGE;
    bool is_bound = (sm4_is_descriptor(file) && !decoder->has_ranges) || file == FILE_SHARED;
    if (!is_varying && !is_bound) {
        decoder_count_register(decoder, file, index);
        return true;
    }
    /* What is added may be negative. */
    if (is_varying && sm4_is_relative(operand, which))
        return true;
    task_forgive(decoder->task, "there is no %s%u, so it reads 0 and takes no writes",
                 sm4_files[file].name, index);
    if (is_varying || declared)
        return false;
    operand->index[0] = sm4_files[file].limit;
    count_register(decoder, file, operand->index[0]);
    return true;
}

/* False if the register does not exist. */
static bool check_indices(struct decoder *decoder, struct operand *operand, bool declared)
{
    uint32_t file = operand->file, expected = sm4_files[file].index_count;
    if (file == FILE_INPUT)
        expected = decoder->input_index_count;
    else if (decoder->has_ranges && sm4_is_descriptor(file))
        expected = declared ? 3 : expected + 1;
    if (operand->index_count != expected)
        task_reject(decoder->task, "%s takes %u %s here, not %u", sm4_files[file].name, expected,
                    expected == 1 ? "index" : "indices", operand->index_count);

    bool has_vertex = expected == 2 && sm4_files[file].uses & SM4_USE_RANGE;
    uint32_t last_vertex = SM4_MAX_CONTROL_POINTS - !declared;
    if (has_vertex && operand->index[0] > last_vertex && !sm4_is_relative(operand, 0)) {
        task_forgive(decoder->task, "%s[%u] is past the limit of %d vertices", sm4_files[file].name,
                     operand->index[0], SM4_MAX_CONTROL_POINTS);
        operand->index[0] = last_vertex;
    }
    if (!sm4_files[file].limit)
        return true;
    uint32_t index = operand->index[has_vertex];
    if (!declared &&
        (file == FILE_OUTPUT || file == FILE_INDEXABLE_TEMP || sm4_is_descriptor(file)))
        decoder->may_lack_declarations |= !decoder_has_seen(decoder, file, index);
    if (index >= decoder_limit(decoder, file))
        return check_high_index(decoder, operand, has_vertex, declared);
    count_register(decoder, file, index);
    return true;
}

static bool read_operand(struct decoder *decoder, struct operand *operand, bool declared,
                         uint32_t depth);

/* NOLINTNEXTLINE(misc-no-recursion): DEEPEST_RELATIVE bounds it. */
static void read_relative(struct decoder *decoder, struct operand *relative, uint32_t depth)
{
    if (depth > DEEPEST_RELATIVE)
        task_reject(decoder->task, "relative indices are nested too deeply");
    if (!read_operand(decoder, relative, false, depth) ||
        !(sm4_files[relative->file].uses & SM4_USE_READ) || relative->modifier ||
        sm4_is_immediate(relative->file))
        task_reject(decoder->task, "a relative index must be a plain, readable register");
}

/* NOLINTNEXTLINE(misc-no-recursion) */
static void read_indices(struct decoder *decoder, uint32_t forms, struct operand *operand,
                         bool declared, uint32_t depth)
{
    struct operand *relatives = NULL;
    for (uint32_t i = 0; i < operand->index_count; i++, forms >>= 3) {
        uint32_t form = forms & 7;
        if (form == INDEX_32 || form == INDEX_32_RELATIVE)
            operand->index[i] = decoder_take(decoder);
        else if (form != INDEX_RELATIVE)
            task_reject(decoder->task, "an index must have 32 bits");
        if (form == INDEX_32)
            continue;
        if (declared || !(relative_indices(decoder, operand->file) >> i & 1))
            task_reject(decoder->task, "index %u of %s cannot be relative here", i,
                        sm4_files[operand->file].name);
        if (!relatives)
            relatives = task_allocate_zeroed(decoder->task, operand->index_count, sizeof(*operand));
        read_relative(decoder, &relatives[i], depth + 1);
    }
    operand->relative = relatives;
}

/* False if the register does not exist. */
/* NOLINTNEXTLINE(misc-no-recursion) */
static bool read_operand(struct decoder *decoder, struct operand *operand, bool declared,
                         uint32_t depth)
{
    uint32_t token = decoder_take(decoder), type = field_get(token, FIELD_OPERAND_TYPE);
    uint32_t file = type < SM4_OPERAND_TYPE_COUNT ? sm4_file_of_type[type] : FILE_NONE;
    if (file == FILE_NONE)
        task_reject(decoder->task, "unknown register type %u", type);
    const struct sm4_file_info *info = &sm4_files[file];
    if (decoder->files_out_of_phase & FILE_BIT(file))
        task_forgive(decoder->task, "this phase has no register %s", info->name);

    *operand = (struct operand){.file = (uint8_t)file,
                                .index_count = (uint8_t)field_get(token, FIELD_INDEX_COUNT)};
    read_lanes(decoder, token, operand);
    if (token & TOKEN_EXTENDED)
        read_modifiers(decoder, operand);
    if (sm4_is_immediate(file)) {
        read_immediate(decoder, operand);
        return true;
    }
    if (info->bare_selection == SM4_SELECT_SCALAR) {
        operand->mask = 1;
        operand->swizzle = 0;
    }
    read_indices(decoder, field_get(token, FIELD_INDEX_FORMS), operand, declared, depth);
    if (info->stages & decoder->stage_bit)
        return check_indices(decoder, operand, declared);
    task_forgive(decoder->task, "%s has no register %s, so it reads 0 and takes no writes",
                 decoder->program->profile, info->name);
    return false;
}

/* The files that a type names; 0 for a type that goes by their uses. */
static uint64_t files_of_type(enum sm4_type type)
{
    switch (type) {
    case SM4_TYPE_CASE: return FILE_BIT(FILE_IMMEDIATE);
    case SM4_TYPE_INTERPOLANT: return FILE_BIT(FILE_INPUT);
    case SM4_TYPE_RESOURCE: return FILE_BIT(FILE_RESOURCE);
    case SM4_TYPE_UAV: return FILE_BIT(FILE_UAV);
    case SM4_TYPE_VIEW: return FILE_BIT(FILE_RESOURCE) | FILE_BIT(FILE_UAV);
    case SM4_TYPE_MEMORY:
        return FILE_BIT(FILE_RESOURCE) | FILE_BIT(FILE_UAV) | FILE_BIT(FILE_SHARED);
    case SM4_TYPE_WRITABLE_MEMORY: return FILE_BIT(FILE_UAV) | FILE_BIT(FILE_SHARED);
    case SM4_TYPE_MULTISAMPLED: return FILE_BIT(FILE_RESOURCE) | FILE_BIT(FILE_RASTERIZER);
    case SM4_TYPE_SAMPLER: return FILE_BIT(FILE_SAMPLER);
    case SM4_TYPE_STREAM: return FILE_BIT(FILE_STREAM);
    case SM4_TYPE_LABEL: return FILE_BIT(FILE_LABEL);
    case SM4_TYPE_SUBROUTINE: return FILE_BIT(FILE_LABEL) | FILE_BIT(FILE_FUNCTION_BODY);
    case SM4_TYPE_INTERFACE: return FILE_BIT(FILE_INTERFACE);
    case SM4_TYPE_CONSTANT_BUFFER: return FILE_BIT(FILE_CONSTANT_BUFFER);
    case SM4_TYPE_SHARED: return FILE_BIT(FILE_SHARED);
    default: return 0;
    }
}

static bool file_fits(uint32_t file, enum sm4_type type, uint32_t value_use)
{
    uint32_t uses = sm4_files[file].uses;
    if (sm4_is_value(type))
        return uses & value_use;
    switch (type) {
    case SM4_TYPE_INPUT: return uses & SM4_USE_INPUT;
    case SM4_TYPE_OUTPUT: return uses & SM4_USE_OUTPUT;
    case SM4_TYPE_RANGE: return uses & SM4_USE_RANGE;
    default: return files_of_type(type) & FILE_BIT(file);
    }
}

static void check_result(struct decoder *decoder, struct operand *result, enum sm4_type type)
{
    if (result->file == FILE_NULL || !result->mask) {
        *result = (struct operand){.file = FILE_NULL};
        return;
    }
    if (result->selection == SM4_SELECT_SWIZZLE)
        task_reject(decoder->task, "a destination takes a mask, not a swizzle");
    if (type == SM4_TYPE_DOUBLE && (result->mask & 5) << 1 != (result->mask & 10))
        task_reject(decoder->task, "a double's mask is xy, zw or xyzw");
}

/* For a register that does not exist, or does not belong in its place. */
static void check_odd_operand(struct decoder *decoder, const struct sm4_opcode_info *info,
                              uint32_t position, enum sm4_type type, bool exists,
                              struct operand *operand)
{
    bool is_source = position >= info->destination_count;
    if (!exists && info->kind == SM4_KIND_DCL)
        decoder->is_void = true;
    else if (!exists && sm4_is_value(type) && !is_source)
        *operand = (struct operand){FILE_NULL};
    else if (!exists && sm4_is_value(type))
        *operand =
            (struct operand){type == SM4_TYPE_DOUBLE ? FILE_IMMEDIATE_DOUBLE : FILE_IMMEDIATE, 15,
                             SWIZZLE_IDENTITY, .selection = SM4_SELECT_MASK};
    else if (operand->file == FILE_OUTPUT && is_source && sm4_is_value(type))
        task_forgive(decoder->task, "an output is read, and gives what it was last given");
    else
        task_reject(decoder->task, "operand %u cannot be %s", position + 1,
                    sm4_files[operand->file].name);
}

static const uint8_t *read_checked_operand(struct decoder *decoder, const uint8_t *next,
                                           const struct sm4_opcode_info *info, uint32_t position,
                                           enum sm4_type type, struct operand *operand)
{
    bool is_source = position >= info->destination_count;
    decoder->next = next;
    bool exists = read_operand(decoder, operand, info->kind == SM4_KIND_DCL, 0);
    bool fits = file_fits(operand->file, type, is_source ? SM4_USE_READ : SM4_USE_WRITE);
    if (!fits || !exists)
        check_odd_operand(decoder, info, position, type, exists, operand);
    if (operand->modifier && !(is_source && (sm4_is_value(type) || type == SM4_TYPE_INTERPOLANT))) {
        task_forgive(decoder->task, "the modifier of operand %u is ignored", position + 1);
        operand->modifier = MODIFIER_NONE;
    }
    if (!is_source && sm4_is_value(type))
        check_result(decoder, operand, type);
    return decoder->next;
}

/* Most operands are an immediate, or an r#, v#, o# or cb# with constant indices and no modifier. If
 * the register has been counted or declared before, it has passed all the checks but the few below.
 * These functions return the next token's place, or NULL for an operand that needs the full checks.
 */
enum plain_token {
    PLAIN_TEMP = 0x100002,
    PLAIN_INPUT = 0x101002,
    PLAIN_OUTPUT = 0x102002,
    PLAIN_CONSTANT = 0x208002,
    PLAIN_SCALAR = 0x4001,
    PLAIN_VECTOR = 0x4002,
};

static inline const uint8_t *read_plain_result(const struct decoder *decoder, const uint8_t *next,
                                               struct operand *result)
{
    uint32_t token = load_u32(next), index = load_u32(next + 4);
    uint32_t form = token & ~field_put(15, FIELD_LANES);
    uint8_t file = form == PLAIN_TEMP ? FILE_TEMP : FILE_OUTPUT;
    if ((form != PLAIN_TEMP && form != PLAIN_OUTPUT) || token == form ||
        (file == FILE_TEMP ? index >= decoder->program->register_counts[file]
                           : !decoder_has_seen(decoder, file, index)))
        return NULL;
    *result =
        (struct operand){file, 0, SWIZZLE_IDENTITY, .index_count = 1, .selection = SM4_SELECT_MASK};
    result->mask = (uint8_t)field_get(token, FIELD_LANES);
    result->index[0] = index;
    return next + 8;
}

static inline const uint8_t *read_plain_source(const struct decoder *decoder, const uint8_t *next,
                                               struct operand *source)
{
    uint32_t token = load_u32(next), word = load_u32(next + 4);
    uint32_t form = token & ~field_put(~0U, FIELD_LANES) & ~field_put(~0U, FIELD_LANE_MODE);
    const uint32_t *counts = decoder->program->register_counts;
    if (form == PLAIN_TEMP && word < counts[FILE_TEMP]) {
        *source = (struct operand){FILE_TEMP, .index_count = 1};
        next += 8;
    } else if (token == PLAIN_SCALAR) {
        *source = (struct operand){FILE_IMMEDIATE, 1, .selection = SM4_SELECT_SCALAR};
        for (size_t i = 0; i < 4; i++)
            source->bits[i] = word;
        return next + 8;
    } else if (token == PLAIN_VECTOR && decoder->end - next >= 20) {
        *source =
            (struct operand){FILE_IMMEDIATE, 15, SWIZZLE_IDENTITY, .selection = SM4_SELECT_MASK};
        for (size_t i = 0; i < 4; i++)
            source->bits[i] = load_u32(next + 4 + i * 4);
        return next + 20;
    } else if (form == PLAIN_CONSTANT && decoder_has_seen(decoder, FILE_CONSTANT_BUFFER, word) &&
               !decoder->has_ranges && decoder->end - next >= 12) {
        *source = (struct operand){FILE_CONSTANT_BUFFER, .index_count = 2};
        source->index[1] = load_u32(next + 8);
        next += 12;
    } else if (form == PLAIN_INPUT && word < counts[FILE_INPUT] &&
               decoder->input_index_count == 1) {
        *source = (struct operand){FILE_INPUT, .index_count = 1};
        next += 8;
    } else {
        return NULL;
    }
    source->index[0] = word;
    return select_lanes(token, source) ? next : NULL;
}

/* Most declarations are of a v# or an o#, with nothing but its number. */
static const uint8_t *read_plain_declared(struct decoder *decoder, const uint8_t *next,
                                          enum sm4_type type, struct operand *declared)
{
    uint32_t token = load_u32(next), index = load_u32(next + 4);
    uint32_t form = token & ~field_put(15, FIELD_LANES), file = FILE_NONE;
    if (type == SM4_TYPE_INPUT && form == PLAIN_INPUT && decoder->input_index_count == 1)
        file = FILE_INPUT;
    else if (type == SM4_TYPE_OUTPUT && form == PLAIN_OUTPUT)
        file = FILE_OUTPUT;
    if (!(decoder->stage_bit & (SM4_IN_VS | SM4_IN_PS)) || file == FILE_NONE ||
        index >= decoder_limit(decoder, file))
        return NULL;
    *declared = (struct operand){
        (uint8_t)file,    (uint8_t)field_get(token, FIELD_LANES), SWIZZLE_IDENTITY,
        .index_count = 1, .selection = SM4_SELECT_MASK,           .index = {index}};
    count_register(decoder, file, index);
    return next + 8;
}

void decode_operands(struct decoder *decoder, const struct sm4_opcode_info *info,
                     struct operand *operands)
{
    const uint8_t *next = decoder->next, *last_pair = decoder->end - 8;
    struct operand *operand = operands;
    for (const char *letter = info->destinations; *letter; letter++, operand++) {
        enum sm4_type type = (enum sm4_type)(*letter);
        const uint8_t *end = NULL;
        if (next <= last_pair && type != SM4_TYPE_DOUBLE)
            end = sm4_is_value(type) ? read_plain_result(decoder, next, operand)
                                     : read_plain_declared(decoder, next, type, operand);
        next = end ? end
                   : read_checked_operand(decoder, next, info, (uint32_t)(operand - operands), type,
                                          operand);
    }
    for (const char *letter = info->sources; *letter; letter++, operand++) {
        enum sm4_type type = (enum sm4_type)(*letter);
        bool may_be_plain = sm4_is_value(type) && next <= last_pair;
        const uint8_t *end = may_be_plain ? read_plain_source(decoder, next, operand) : NULL;
        next = end ? end
                   : read_checked_operand(decoder, next, info, (uint32_t)(operand - operands), type,
                                          operand);
    }
    decoder->next = next;
}
