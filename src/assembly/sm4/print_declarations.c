#include "assembly/sm4/printer.h"

static void print_list(struct buffer *text, uint32_t file, const struct instruction *declaration,
                       uint32_t first)
{
    buffer_add_string(text, " = {");
    for (uint32_t i = first; i < declaration->literal_count; i++)
        buffer_print(text, "%s%s%u", i > first ? ", " : "", sm4_files[file].name,
                     declaration->literals[i]);
    buffer_add_char(text, '}');
}

static void print_global_flags(struct buffer *text, uint32_t flags)
{
    /* fxc swaps the third and the fourth. */
    static const uint8_t order[] = {0, 1, 3, 2, 4, 5, 6, 7, 8};
    const char *separator = "";
    for (size_t i = 0; i < COUNT_OF(order); i++) {
        if (flags >> order[i] & 1) {
            buffer_print(text, "%s%s", separator, sm4_global_flag_words.names[order[i]]);
            separator = " | ";
        }
    }
}

/* Returns how many literals it used. */
static uint32_t print_form_letter(const struct printer *printer, char letter,
                                  const struct instruction *declaration, uint32_t next)
{
    struct buffer *text = printer->text;
    const uint32_t *literals = declaration->literals;
    uint32_t controls = declaration->controls;
    switch (letter) {
    case FORM_OPERAND:
        print_declared(printer, declaration->destinations);
        if (printer->has_ranges && declaration->opcode == SM4_DCL_CONSTANT_BUFFER)
            buffer_print(text, "[%u]", sm4_declared_vectors(declaration));
        return 0;
    case FORM_NUMBER: buffer_print(text, "%u", literals[next]); return 1;
    case FORM_FLOAT:
        buffer_add_string(text, "l(");
        print_value(text, literals[next], SM4_TYPE_FLOAT);
        buffer_add_char(text, ')');
        return 1;
    case FORM_RETURN_TYPES: print_return_types(text, literals[next]); return 1;
    case FORM_SYSTEM_VALUE:
        buffer_add_string(text, sm4_system_value_words.names[literals[next]]);
        return 1;
    case FORM_COUNT: buffer_print(text, "%u", controls); return 0;
    case FORM_WORD:
        buffer_add_string(text, sm4_declaration_forms[declaration->opcode].words->names[controls]);
        return 0;
    case FORM_INTERPOLATION:
        buffer_add_string(text, sm4_interpolation_words.names[controls]);
        return 0;
    case FORM_GLOBAL_FLAGS: print_global_flags(text, controls); return 0;
    case FORM_INDEXABLE: buffer_print(text, "x%u[%u]", literals[0], literals[1]); return 2;
    case FORM_BODY: buffer_print(text, "fb%u", literals[0]); return 1;
    case FORM_TABLE:
        buffer_print(text, "ft%u", literals[0]);
        print_list(text, FILE_FUNCTION_BODY, declaration, 2);
        return declaration->literal_count;
    case FORM_INTERFACE:
        buffer_print(text, "fp%u[%u][%u]", literals[0], literals[2] >> 16, literals[1]);
        print_list(text, FILE_FUNCTION_TABLE, declaration, 3);
        return declaration->literal_count;
    default: buffer_add_char(text, letter); return 0;
    }
}

void print_declaration(const struct printer *printer, const struct instruction *declaration)
{
    uint32_t next = 0;
    buffer_add_char(printer->text, ' ');
    for (const char *letter = sm4_declaration_forms[declaration->opcode].letters; *letter; letter++)
        next += print_form_letter(printer, *letter, declaration, next);
    if (printer->has_ranges && declaration->destination_count &&
        sm4_is_descriptor(declaration->destinations->file))
        buffer_print(printer->text, ", space=%u", sm4_declared_range(declaration).space);
}

static void print_immediate_buffer(const struct printer *printer, const struct instruction *data)
{
    static const char opening[] = "dcl_immediateConstantBuffer {";
    struct buffer *text = printer->text;
    buffer_add_string(text, opening);
    for (uint32_t i = 0; i < data->literal_count; i++) {
        if (i)
            buffer_add_char(text, ',');
        if (i && i % 4 == 0 && printer->is_listing)
            buffer_print(text, "\n%*s", (int)strlen(opening), "");
        buffer_add_string(text, i % 4 ? " " : " { ");
        print_value(text, data->literals[i], SM4_TYPE_BITS);
        if (i % 4 == 3)
            buffer_add_char(text, '}');
    }
    buffer_add_string(text, " }");
}

static char message_character(const uint32_t *words, uint32_t position)
{
    return (char)(words[position / 4] >> position % 4 * 8);
}

/* A message's operand, if it is an r# with a lane or a swizzle and nothing else. */
static bool read_message_operand(const uint32_t tokens[2], struct operand *operand)
{
    uint32_t lanes = field_get(tokens[0], FIELD_LANES),
             mode = field_get(tokens[0], FIELD_LANE_MODE);
    uint32_t rest = tokens[0] & ~field_put(~0U, FIELD_LANES) & ~field_put(~0U, FIELD_LANE_MODE);
    *operand = (struct operand){
        .file = FILE_TEMP,
        .swizzle = (uint8_t)lanes,
        .index_count = 1,
        .selection = mode == LANE_MODE_ONE ? SM4_SELECT_ONE : SM4_SELECT_SWIZZLE,
        .index = {tokens[1]},
    };
    return rest == (field_put(LANES_FOUR, FIELD_LANE_COUNT) | field_put(1, FIELD_INDEX_COUNT)) &&
           (mode == LANE_MODE_SWIZZLE || (mode == LANE_MODE_ONE && lanes < 4));
}

/* False, part of the way through, if printf or errorf could not give these tokens back. */
static bool print_message(const struct printer *printer, const struct instruction *data)
{
    const uint32_t *header = data->literals;
    if (data->literal_count <= MESSAGE_HEADER_TOKENS ||
        header[MESSAGE_FORMAT] != MESSAGE_FORMAT_PRINTF ||
        (header[MESSAGE_ID] != MESSAGE_ID_PRINTF && header[MESSAGE_ID] != MESSAGE_ID_ERRORF))
        return false;
    uint32_t length = header[MESSAGE_LENGTH], operand_tokens = header[MESSAGE_OPERAND_TOKENS];
    if (operand_tokens != 2ULL * header[MESSAGE_OPERAND_COUNT] ||
        data->literal_count - MESSAGE_HEADER_TOKENS != length / 4 + 1ULL + operand_tokens)
        return false;

    const uint32_t *operands = header + MESSAGE_HEADER_TOKENS, *words = operands + operand_tokens;
    buffer_add_string(printer->text,
                      header[MESSAGE_ID] == MESSAGE_ID_PRINTF ? "printf \"" : "errorf \"");
    for (uint32_t i = 0; i < length; i++) {
        char c = message_character(words, i);
        if (c < ' ' || c > '~' || c == '"' || c == '\\')
            return false;
        buffer_add_char(printer->text, c);
    }
    buffer_add_char(printer->text, '"');
    for (uint32_t i = 0; i < operand_tokens; i += 2) {
        struct operand operand;
        if (!read_message_operand(operands + i, &operand))
            return false;
        buffer_add_string(printer->text, ", ");
        print_source(printer, &operand, SM4_TYPE_BITS, SM4_PRECISION_DEFAULT);
    }
    return words[length / 4] >> length % 4 * 8 == 0;
}

void print_custom_data(const struct printer *printer, const struct instruction *data)
{
    if (data->controls == SM4_DATA_IMMEDIATE_BUFFER) {
        print_immediate_buffer(printer, data);
        return;
    }
    uint32_t start = printer->text->size;
    if (data->controls == SM4_DATA_MESSAGE && print_message(printer, data))
        return;
    printer->text->size = start;
    buffer_print(printer->text, "customdata %u", data->controls);
    for (uint32_t i = 0; i < data->literal_count; i++)
        buffer_print(printer->text, ", 0x%08x", data->literals[i]);
}
