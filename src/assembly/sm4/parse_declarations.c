#include "assembly/sm4/assembler.h"

static void add_literal(struct assembler *assembler, uint32_t value)
{
    buffer_add_u32(&assembler->literals, value);
}

static uint32_t parse_bracketed(struct lexer *lexer, const char *what, uint32_t largest)
{
    lexer_expect(lexer, "[");
    uint32_t value = lexer_unsigned(lexer, what, largest);
    lexer_expect(lexer, "]");
    return value;
}

/* Adds a count, with `above` in its upper bits, and the list that it counts. */
static void parse_list(struct assembler *assembler, uint32_t file, uint32_t above)
{
    struct lexer *lexer = assembler->lexer;
    uint32_t place = assembler->literals.size, count = 0;
    add_literal(assembler, 0);
    lexer_expect(lexer, "=");
    lexer_expect(lexer, "{");
    for (; !lexer_accept(lexer, "}"); count++) {
        if (count == UINT16_MAX)
            lexer_fail(lexer, &lexer->token, "a list has at most %d entries", UINT16_MAX);
        if (count)
            lexer_expect(lexer, ",");
        add_literal(assembler, parse_numbered(lexer, file));
    }
    buffer_set_u32(&assembler->literals, place, above << 16 | count);
}

static void parse_interface(struct assembler *assembler)
{
    add_literal(assembler, parse_numbered(assembler->lexer, FILE_INTERFACE));
    uint32_t size = parse_bracketed(assembler->lexer, "the array's size", UINT16_MAX);
    add_literal(assembler, parse_bracketed(assembler->lexer, "the tables' length", UINT32_MAX));
    parse_list(assembler, FILE_FUNCTION_TABLE, size);
}

/* Older versions of fxc leave out a system-generated value's "constant". */
static uint32_t parse_interpolation(struct lexer *lexer, uint32_t opcode)
{
    if (lexer_accept(lexer, "undefined"))
        return SM4_INTERPOLATION_UNDEFINED;
    if (lexer_accept(lexer, "constant"))
        return SM4_INTERPOLATION_CONSTANT;
    if (!lexer_accept(lexer, "linear") && opcode == SM4_DCL_INPUT_PS_SGV)
        return SM4_INTERPOLATION_CONSTANT;
    bool in_screen_space = lexer_accept(lexer, "noperspective");
    if (lexer_accept(lexer, "centroid"))
        return in_screen_space ? SM4_INTERPOLATION_NOPERSPECTIVE_CENTROID
                               : SM4_INTERPOLATION_CENTROID;
    if (lexer_accept(lexer, "sample"))
        return in_screen_space ? SM4_INTERPOLATION_NOPERSPECTIVE_SAMPLE : SM4_INTERPOLATION_SAMPLE;
    return in_screen_space ? SM4_INTERPOLATION_NOPERSPECTIVE : SM4_INTERPOLATION_LINEAR;
}

static uint32_t parse_global_flags(struct lexer *lexer)
{
    uint32_t flags = 0;
    if (lexer->token.starts_line)
        return flags;
    do
        flags |= 1U << parse_word(lexer, &sm4_global_flag_words);
    while (lexer_accept(lexer, "|"));
    return flags;
}

static void parse_form_letter(struct assembler *assembler, char letter, struct statement *statement)
{
    struct lexer *lexer = assembler->lexer;
    uint32_t opcode = statement->instruction.opcode, *controls = &statement->instruction.controls;
    switch (letter) {
    case ',': lexer_expect(lexer, ","); break;
    case ' ':
        if (opcode == SM4_DCL_INDEX_RANGE)
            lexer_accept(lexer, ",");
        break;
    case FORM_OPERAND:
        parse_declared(assembler, statement->operands);
        if (assembler->has_ranges && opcode == SM4_DCL_CONSTANT_BUFFER) {
            if (statement->operands->index_count != 3)
                lexer_fail(lexer, &statement->start, "in 5.1, declare a range: CB0[0:0][size]");
            add_literal(assembler, parse_bracketed(lexer, "the buffer's size", UINT32_MAX));
        }
        break;
    case FORM_NUMBER: add_literal(assembler, lexer_unsigned(lexer, "a number", UINT32_MAX)); break;
    case FORM_FLOAT:
        lexer_expect(lexer, "l");
        lexer_expect(lexer, "(");
        add_literal(assembler, parse_value(lexer, SM4_TYPE_FLOAT));
        lexer_expect(lexer, ")");
        break;
    case FORM_RETURN_TYPES: add_literal(assembler, parse_return_types(lexer)); break;
    case FORM_SYSTEM_VALUE:
        add_literal(assembler, parse_word(lexer, &sm4_system_value_words));
        break;
    case FORM_COUNT: *controls = lexer_unsigned(lexer, "a count", 63); break;
    case FORM_WORD: *controls = parse_word(lexer, sm4_declaration_forms[opcode].words); break;
    case FORM_INTERPOLATION: *controls = parse_interpolation(lexer, opcode); break;
    case FORM_GLOBAL_FLAGS: *controls = parse_global_flags(lexer); break;
    case FORM_INDEXABLE:
        add_literal(assembler, parse_numbered(lexer, FILE_INDEXABLE_TEMP));
        add_literal(assembler, parse_bracketed(lexer, "the array's size", UINT32_MAX));
        break;
    case FORM_BODY: add_literal(assembler, parse_numbered(lexer, FILE_FUNCTION_BODY)); break;
    case FORM_TABLE:
        add_literal(assembler, parse_numbered(lexer, FILE_FUNCTION_TABLE));
        parse_list(assembler, FILE_FUNCTION_BODY, 0);
        break;
    default: parse_interface(assembler); break;
    }
}

void parse_declaration(struct assembler *assembler, struct statement *statement)
{
    struct lexer *lexer = assembler->lexer;
    for (const char *letter = sm4_declaration_forms[statement->instruction.opcode].letters; *letter;
         letter++)
        parse_form_letter(assembler, *letter, statement);
    if (!assembler->has_ranges || !sm4_is_descriptor(statement->operands->file))
        return;
    uint32_t space = 0;
    if (lexer_accept(lexer, ",")) {
        lexer_expect(lexer, "space");
        lexer_expect(lexer, "=");
        space = lexer_unsigned(lexer, "a register space", UINT32_MAX);
    }
    add_literal(assembler, space);
}

static void parse_immediate_buffer(struct assembler *assembler)
{
    struct lexer *lexer = assembler->lexer;
    lexer_expect(lexer, "{");
    while (lexer_accept(lexer, "{")) {
        for (uint32_t lane = 0; lane < 4; lane++) {
            add_literal(assembler, parse_value(lexer, SM4_TYPE_BITS));
            lexer_expect(lexer, lane < 3 ? "," : "}");
        }
        if (!lexer_accept(lexer, ","))
            break;
    }
    lexer_expect(lexer, "}");
}

static void parse_message(struct assembler *assembler, uint32_t id)
{
    struct lexer *lexer = assembler->lexer;
    struct buffer *literals = &assembler->literals;
    if (lexer->token.kind != TOKEN_STRING)
        lexer_expected(lexer, "a message in quotes");
    struct token text = lexer_take(lexer);
    uint32_t length = text.length - 2, operand_count = 0;
    uint32_t header[MESSAGE_HEADER_TOKENS] = {id, MESSAGE_FORMAT_PRINTF, length};
    for (uint32_t i = 0; i < MESSAGE_HEADER_TOKENS; i++)
        add_literal(assembler, header[i]);
    for (; lexer_accept(lexer, ","); operand_count++) {
        struct operand operand;
        parse_source(assembler, SM4_TYPE_BITS, &operand);
        encode_operand(literals, &operand);
    }
    buffer_set_u32(literals, MESSAGE_OPERAND_COUNT * 4, operand_count);
    buffer_set_u32(literals, MESSAGE_OPERAND_TOKENS * 4,
                   literals->size / 4 - MESSAGE_HEADER_TOKENS);
    buffer_add(literals, text.text + 1, length);
    buffer_add(literals, (const uint8_t[4]){0}, 4 - length % 4);
}

void parse_custom_data(struct assembler *assembler, struct statement *statement)
{
    struct lexer *lexer = assembler->lexer;
    uint32_t *data_class = &statement->instruction.controls;
    if (token_is(&statement->start, "customdata")) {
        *data_class = lexer_unsigned(lexer, "a class of data", field_get(~0U, FIELD_DATA_CLASS));
        while (lexer_accept(lexer, ","))
            add_literal(assembler, parse_value(lexer, SM4_TYPE_BITS));
    } else if (token_is(&statement->start, "dcl_immediateConstantBuffer")) {
        *data_class = SM4_DATA_IMMEDIATE_BUFFER;
        parse_immediate_buffer(assembler);
    } else {
        *data_class = SM4_DATA_MESSAGE;
        parse_message(assembler, token_is(&statement->start, "printf") ? MESSAGE_ID_PRINTF
                                                                       : MESSAGE_ID_ERRORF);
    }
}
