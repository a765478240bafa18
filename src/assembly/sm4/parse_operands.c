#include "assembly/sm4/assembler.h"

#define DEEPEST_INDEX 8

enum role {
    ROLE_SOURCE,
    ROLE_DESTINATION,
    ROLE_DECLARED
};

bool accept_word(struct lexer *lexer, const struct vocabulary *vocabulary, uint32_t *value)
{
    for (uint32_t i = 0; i < vocabulary->count; i++) {
        if (vocabulary->names[i] && lexer_accept(lexer, vocabulary->names[i])) {
            *value = i;
            return true;
        }
    }
    return false;
}

uint32_t parse_word(struct lexer *lexer, const struct vocabulary *vocabulary)
{
    uint32_t value;
    if (!accept_word(lexer, vocabulary, &value))
        lexer_expected(lexer, vocabulary->what);
    return value;
}

static uint32_t parse_return_type(struct lexer *lexer)
{
    if (lexer_accept(lexer, "int"))
        return SM4_RETURN_INT;
    if (!lexer_accept(lexer, "<"))
        return parse_word(lexer, &sm4_return_type_words);
    bool continued = lexer_accept(lexer, "continued");
    if (!continued)
        lexer_expect(lexer, "unused");
    lexer_expect(lexer, ">");
    return continued ? SM4_RETURN_CONTINUED : SM4_RETURN_UNUSED;
}

/* Four types, or one for all lanes. */
uint32_t parse_return_types(struct lexer *lexer)
{
    lexer_expect(lexer, "(");
    uint32_t types = parse_return_type(lexer);
    if (lexer_accept(lexer, ")"))
        return types * 0x1111;
    for (uint32_t lane = 1; lane < 4; lane++) {
        lexer_expect(lexer, ",");
        types |= parse_return_type(lexer) << lane * 4;
    }
    lexer_expect(lexer, ")");
    return types;
}

uint32_t parse_value(struct lexer *lexer, enum sm4_type type)
{
    struct token at = lexer->token;
    struct number number = lexer_number(lexer, "a number");
    if (number.form == NUMBER_REAL || (number.form == NUMBER_INTEGER && type == SM4_TYPE_FLOAT))
        return number.float_bits;
    if (number.magnitude > (number.negative ? 0x80000000U : UINT32_MAX))
        lexer_fail(lexer, &at, "the number does not fit in 32 bits");
    if (type == SM4_TYPE_FLOAT)
        return number.float_bits;
    return (uint32_t)(number.negative ? 0 - number.magnitude : number.magnitude);
}

static void parse_immediate(struct lexer *lexer, enum sm4_type type, struct operand *operand)
{
    uint32_t count = 0;
    lexer_expect(lexer, "(");
    do {
        if (operand->file == FILE_IMMEDIATE) {
            operand->bits[count++] = parse_value(lexer, type);
        } else {
            uint64_t bits = lexer_number(lexer, "a number").double_bits;
            operand->bits[count++] = (uint32_t)bits;
            operand->bits[count++] = (uint32_t)(bits >> 32);
        }
    } while (count < 4 && lexer_accept(lexer, ","));
    if (operand->file == FILE_IMMEDIATE && count != 1 && count != 4)
        lexer_fail(lexer, &lexer->token, "l() takes one value or four, not %u", count);
    lexer_expect(lexer, ")");
    operand->selection = count == 4 ? SM4_SELECT_MASK : SM4_SELECT_SCALAR;
}

/* Takes the digits off the end of a word. False if there are none. */
static bool split_number(struct lexer *lexer, struct token *word, uint32_t *number)
{
    uint32_t length = word->length;
    while (word->length && word->text[word->length - 1] >= '0' &&
           word->text[word->length - 1] <= '9')
        word->length--;
    uint64_t value = 0;
    for (uint32_t i = word->length; i < length; i++) {
        value = value * 10 + (uint32_t)(word->text[i] - '0');
        if (value > UINT32_MAX)
            lexer_fail(lexer, word, "the register's number does not fit in 32 bits");
    }
    *number = (uint32_t)value;
    return word->length != length;
}

uint32_t parse_numbered(struct lexer *lexer, uint32_t file)
{
    struct token word = lexer_word(lexer, "a register"), name = word;
    uint32_t number;
    if (!split_number(lexer, &name, &number) || !token_is(&name, sm4_files[file].name))
        lexer_fail(lexer, &word, "expected %s#, found '%.*s'", sm4_files[file].name,
                   TOKEN_TEXT(&word));
    return number;
}

static void parse_register_name(struct lexer *lexer, struct operand *operand)
{
    struct token word = lexer_word(lexer, "a register"), name = word;
    operand->index_count = split_number(lexer, &name, &operand->index[0]);
    if (token_is(&name, "l")) {
        operand->file = operand->index_count ? FILE_LABEL : FILE_IMMEDIATE;
        return;
    }
    for (uint32_t file = 0; file < FILE_COUNT; file++) {
        if (sm4_files[file].name && token_is(&name, sm4_files[file].name) &&
            (!operand->index_count || sm4_files[file].index_count)) {
            operand->file = (uint8_t)file;
            return;
        }
    }
    lexer_fail(lexer, &word, "unknown register '%.*s'", TOKEN_TEXT(&word));
}

static uint32_t add_index(struct lexer *lexer, struct operand *operand)
{
    if (operand->index_count == COUNT_OF(operand->index))
        lexer_fail(lexer, &lexer->token, "a register has at most three indices");
    return operand->index_count++;
}

static void parse_operand(struct assembler *assembler, enum role role, enum sm4_type type,
                          struct operand *operand, uint32_t depth);

/* A sum of numbers and at most one register. */
/* NOLINTNEXTLINE(misc-no-recursion): DEEPEST_INDEX bounds it. */
static void parse_index(struct assembler *assembler, uint32_t *index, struct operand *relative,
                        uint32_t depth)
{
    struct lexer *lexer = assembler->lexer;
    do {
        if (lexer->token.kind != TOKEN_WORD)
            *index += lexer_integer(lexer, "an index");
        else if (relative->file != FILE_NONE || depth == DEEPEST_INDEX)
            lexer_fail(lexer, &lexer->token, "too many registers in an index");
        else
            parse_operand(assembler, ROLE_SOURCE, SM4_TYPE_INT, relative, depth + 1);
    } while (lexer_accept(lexer, "+") || token_is(&lexer->token, "-"));
}

/* fcall's last brackets hold no index. Nor do those of a constant buffer's size after a range. */
static bool takes_index(const struct assembler *assembler, const struct operand *operand,
                        enum role role)
{
    if (operand->file == FILE_INTERFACE)
        return operand->index_count < 2;
    return role != ROLE_DECLARED || !assembler->has_ranges || operand->index_count < 3;
}

/* NOLINTNEXTLINE(misc-no-recursion) */
static void parse_indices(struct assembler *assembler, enum role role, struct operand *operand,
                          uint32_t depth)
{
    struct lexer *lexer = assembler->lexer;
    struct operand relatives[COUNT_OF(operand->index)] = {{0}};
    bool is_relative = false;
    while (takes_index(assembler, operand, role) && lexer_accept(lexer, "[")) {
        uint32_t i = add_index(lexer, operand);
        parse_index(assembler, &operand->index[i], &relatives[i], depth);
        is_relative |= relatives[i].file != FILE_NONE;
        if (role == ROLE_DECLARED && lexer_accept(lexer, ":")) {
            i = add_index(lexer, operand);
            operand->index[i] = lexer_accept(lexer, "*")
                                    ? DXSPV_NONE
                                    : lexer_unsigned(lexer, "the last register or *", UINT32_MAX);
        }
        lexer_expect(lexer, "]");
    }
    if (is_relative)
        operand->relative = memcpy(task_allocate(assembler->task, 1, sizeof(relatives)), relatives,
                                   sizeof(relatives));
}

uint32_t parse_mask(struct lexer *lexer)
{
    struct token at = lexer->token;
    uint8_t lanes[4];
    uint32_t count = lexer_lanes(lexer, lanes), mask = 0;
    for (uint32_t i = 0; i < count; i++) {
        if (mask >> lanes[i])
            lexer_fail(lexer, &at, "a mask names each lane once, in the order xyzw");
        mask |= 1U << lanes[i];
    }
    return mask;
}

/* A short swizzle repeats its last lane, or its one double. */
static void parse_swizzle(struct lexer *lexer, enum sm4_type type, struct operand *operand)
{
    uint8_t lanes[4];
    uint32_t count = lexer_lanes(lexer, lanes);
    uint32_t period = type == SM4_TYPE_DOUBLE && count == 2 ? 2 : 1;
    for (uint32_t i = count; i < 4; i++)
        lanes[i] = lanes[i - period];
    operand->selection = count == 1 ? SM4_SELECT_ONE : SM4_SELECT_SWIZZLE;
    operand->swizzle = (uint8_t)(lanes[0] | lanes[1] << 2 | lanes[2] << 4 | lanes[3] << 6);
}

static void parse_lanes(struct assembler *assembler, enum role role, enum sm4_type type,
                        struct operand *operand)
{
    const struct sm4_file_info *info = &sm4_files[operand->file];
    operand->mask = 15;
    operand->swizzle = SWIZZLE_IDENTITY;
    if (lexer_accept(assembler->lexer, ".")) {
        if (role == ROLE_SOURCE) {
            parse_swizzle(assembler->lexer, type, operand);
        } else {
            operand->selection = SM4_SELECT_MASK;
            operand->mask = (uint8_t)parse_mask(assembler->lexer);
        }
    } else if (role == ROLE_DECLARED) {
        bool is_range = assembler->has_ranges && sm4_is_descriptor(operand->file);
        operand->selection = is_range ? SM4_SELECT_SWIZZLE : info->declared_selection;
    } else if (role == ROLE_DESTINATION && info->bare_selection == SM4_SELECT_SWIZZLE) {
        operand->selection = sm4_is_value(type) ? SM4_SELECT_MASK : SM4_SELECT_NONE;
    } else {
        operand->selection = info->bare_selection;
    }
}

/* {min16f}, {nonuniform}, {min16f as def32}. What follows "as" comes from the destination. */
static void parse_attributes(struct lexer *lexer, struct operand *operand)
{
    while (lexer_accept(lexer, "{")) {
        do {
            if (lexer_accept(lexer, "nonuniform")) {
                operand->non_uniform = true;
                continue;
            }
            operand->precision = (uint8_t)parse_word(lexer, &sm4_precision_words);
            if (lexer_accept(lexer, "as"))
                parse_word(lexer, &sm4_precision_words);
        } while (lexer_accept(lexer, ","));
        lexer_expect(lexer, "}");
    }
}

/* NOLINTNEXTLINE(misc-no-recursion) */
static void parse_operand(struct assembler *assembler, enum role role, enum sm4_type type,
                          struct operand *operand, uint32_t depth)
{
    struct lexer *lexer = assembler->lexer;
    *operand = (struct operand){0};
    bool negate = lexer_accept(lexer, "-"), absolute = lexer_accept(lexer, "|");
    if (absolute)
        operand->modifier = negate ? MODIFIER_ABS_NEGATE : MODIFIER_ABS;
    else
        operand->modifier = negate ? MODIFIER_NEGATE : MODIFIER_NONE;
    parse_register_name(lexer, operand);
    if (sm4_is_immediate(operand->file)) {
        parse_immediate(lexer, type, operand);
    } else {
        parse_indices(assembler, role, operand, depth);
        parse_lanes(assembler, role, type, operand);
    }
    parse_attributes(lexer, operand);
    if (absolute) {
        lexer_expect(lexer, "|");
        parse_attributes(lexer, operand);
    }
}

void parse_source(struct assembler *assembler, enum sm4_type type, struct operand *operand)
{
    parse_operand(assembler, ROLE_SOURCE, type, operand, 0);
}

void parse_destination(struct assembler *assembler, enum sm4_type type, struct operand *operand)
{
    parse_operand(assembler, ROLE_DESTINATION, type, operand, 0);
}

void parse_declared(struct assembler *assembler, struct operand *operand)
{
    parse_operand(assembler, ROLE_DECLARED, SM4_TYPE_BITS, operand, 0);
}
