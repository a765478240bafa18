/* Reads the signature tables that a listing has in its comments. */
#include "assembly/sm4/assembler.h"
#include "bytecode/sm4/metadata.h"

struct row_reader {
    const char *next, *end; /* within the line */
    struct token word;      /* the next column; empty at the end */
};

static bool is_blank(char c)
{
    return c == ' ' || c == '\t' || c == '\r' || !c;
}

static void advance(struct row_reader *row)
{
    while (row->next < row->end && is_blank(*row->next))
        row->next++;
    row->word.text = row->next;
    while (row->next < row->end && !is_blank(*row->next))
        row->next++;
    row->word.length = (uint32_t)(row->next - row->word.text);
}

static bool accept(struct row_reader *row, const char *name)
{
    if (!name || !token_is(&row->word, name))
        return false;
    advance(row);
    return true;
}

static bool accept_number(struct row_reader *row, uint32_t *number)
{
    uint64_t value = 0;
    for (uint32_t i = 0; i < row->word.length; i++) {
        uint32_t digit = (uint32_t)(row->word.text[i] - '0');
        value = value * 10 + digit;
        if (digit > 9 || value > UINT32_MAX)
            return false;
    }
    if (!row->word.length)
        return false;
    *number = (uint32_t)value;
    advance(row);
    return true;
}

/* Lanes stand in their own columns, so there may be gaps between them. */
static uint8_t read_lanes(struct row_reader *row)
{
    uint32_t mask = 0;
    for (; row->word.length; advance(row)) {
        uint32_t lanes = 0;
        for (uint32_t i = 0; i < row->word.length; i++) {
            char c = row->word.text[i];
            if (c < 'w' || c > 'z')
                return (uint8_t)mask;
            lanes |= c == 'w' ? 8 : 1U << (c - 'x');
        }
        mask |= lanes;
    }
    return (uint8_t)mask;
}

static void read_semantic(struct task *task, struct row_reader *row,
                          struct signature_element *element)
{
    const char *text = row->word.text;
    size_t length = row->word.length;
    if (length > 3 && text[0] == 'm' && text[1] >= '0' && text[1] < '0' + SM4_MAX_STREAMS &&
        text[2] == ':') {
        element->stream = (uint8_t)(text[1] - '0');
        text += 3;
        length -= 3;
    }
    element->semantic = memcpy(task_allocate_zeroed(task, length + 1, 1), text, length);
    advance(row);
}

static bool read_system_value(struct row_reader *row, uint32_t *value)
{
    for (*value = 0; *value < sm4_semantic_words.count; ++*value) {
        if (accept(row, sm4_semantic_words.names[*value]))
            return true;
    }
    return accept_number(row, value);
}

static bool read_format(struct row_reader *row, struct signature_element *element)
{
    for (uint32_t i = 0; i < SM4_ELEMENT_FORMAT_COUNT; i++) {
        if (accept(row, sm4_element_formats[i].name)) {
            element->type = sm4_element_formats[i].type;
            element->precision = sm4_element_formats[i].precision;
            return true;
        }
    }
    return false;
}

static bool read_columns(struct row_reader *row, struct signature_element *element)
{
    if (accept(row, "N/A")) {
        element->mask = 1;
        element->register_index = DXSPV_NONE;
        advance(row);
    } else {
        element->mask = read_lanes(row);
        if (!accept_number(row, &element->register_index) ||
            element->register_index >= SM4_MAX_VARYINGS)
            return false;
    }
    if (!read_system_value(row, &element->system_value) || !read_format(row, element))
        return false;
    element->used_mask = accept(row, "YES") ? 1 : read_lanes(row);
    accept(row, "NO");
    return !row->word.length;
}

/* A row starts with a name and a number. Headings and rules do not. */
static bool read_row(struct assembler *assembler, struct row_reader *row,
                     struct signature_draft *signature)
{
    struct token start = row->word;
    struct signature_element element = {0};
    read_semantic(assembler->task, row, &element);
    if (!accept_number(row, &element.semantic_index))
        return false;
    if (!read_columns(row, &element))
        lexer_fail(assembler->lexer, &start,
                   "a signature's row is a name, an index, a mask, a register below 32, a system "
                   "value, a format and the used lanes");
    if (signature->elements.count == SIGNATURE_MAX_ELEMENTS)
        lexer_fail(assembler->lexer, &start, "a signature has at most %d elements",
                   SIGNATURE_MAX_ELEMENTS);
    *LIST_ADD(assembler->task, signature->elements) = element;
    return true;
}

static struct signature_draft *find_title(struct assembler *assembler, const struct row_reader *row)
{
    for (uint32_t kind = 0; kind < SIGNATURE_KIND_COUNT; kind++) {
        size_t length = strlen(sm4_signature_titles[kind]);
        if ((size_t)(row->end - row->word.text) >= length &&
            memcmp(row->word.text, sm4_signature_titles[kind], length) == 0)
            return &assembler->signatures[kind];
    }
    return NULL;
}

/* A table runs from its title to the first line after its rows that is no row. */
void parse_signature_tables(struct assembler *assembler)
{
    const char *line = assembler->lexer->text.data, *end = line + assembler->lexer->text.size;
    struct text_location location = {assembler->lexer->file, 0, 1};
    struct signature_draft *table = NULL;
    while (line < end) {
        const char *line_end = memchr(line, '\n', (size_t)(end - line));
        location.line++;
        struct row_reader row = {
            line, line_end ? line_end : end, {.kind = TOKEN_WORD, .location = location}};
        line = line_end ? line_end + 1 : end;
        advance(&row);
        if (!accept(&row, "//")) {
            table = NULL;
            continue;
        }
        struct signature_draft *titled = find_title(assembler, &row);
        if (titled) {
            table = titled;
            table->is_stated = true;
            table->elements.count = 0;
        } else if (table && (accept(&row, "no") ||
                             (!read_row(assembler, &row, table) && table->elements.count))) {
            table = NULL;
        }
    }
}
