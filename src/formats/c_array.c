#include "formats/c_array.h"

#include <dxspv/dxspv.h>

#include <stdlib.h>

static void end_list(struct c_array_reader *reader, struct search *search)
{
    if (reader->size) {
        const char *name = reader->array_name[0] ? reader->array_name : NULL;
        search_bytes(search, &(struct search_area){reader->bytes, reader->size, true,
                                                   reader->list_offset, true, name});
    }
    reader->size = 0;
    reader->negative = reader->after_number = false;
}

static bool make_room(struct c_array_reader *reader, struct search *search)
{
    if (reader->size + reader->element_size <= reader->capacity)
        return true;
    if (reader->capacity == DXSPV_MAX_SHADER_SIZE) {
        search->summary.incomplete = true;
        return false;
    }
    size_t capacity = reader->capacity ? reader->capacity * 2 : 4096;
    uint8_t *bytes = realloc(reader->bytes, capacity);
    if (!bytes) {
        search->summary.status = EXTRACT_OUT_OF_MEMORY;
        return false;
    }
    reader->bytes = bytes;
    reader->capacity = capacity;
    return true;
}

static void add_number(struct c_array_reader *reader, struct search *search, uint32_t magnitude)
{
    if (reader->after_number)
        end_list(reader, search);
    /* The first word of any bytecode is too large for a byte, and so tells the array's type. */
    if (!reader->size) {
        reader->element_size = magnitude > UINT8_MAX ? 4 : 1;
        reader->list_offset = reader->word_offset;
    }
    uint32_t value = reader->negative ? 0 - magnitude : magnitude;
    reader->negative = false;
    reader->after_number = true;
    if (!make_room(reader, search))
        return;
    for (uint32_t i = 0; i < reader->element_size; i++)
        reader->bytes[reader->size++] = (uint8_t)(value >> i * 8);
}

static void end_word(struct c_array_reader *reader, struct search *search)
{
    if (!reader->word_length)
        return;
    reader->word[reader->word_length] = 0;
    if (reader->word[0] >= '0' && reader->word[0] <= '9') {
        add_number(reader, search, (uint32_t)strtoull(reader->word, NULL, 0));
    } else {
        end_list(reader, search);
        if (!reader->in_brackets)
            memcpy(reader->last_name, reader->word, reader->word_length + 1);
    }
    reader->word_length = 0;
}

static void read_symbol(struct c_array_reader *reader, struct search *search, char symbol)
{
    if (symbol == ',' && reader->after_number) {
        reader->after_number = false;
        return;
    }
    if (symbol == '-' && !reader->after_number) {
        reader->negative = true;
        return;
    }
    end_list(reader, search);
    if (symbol == '[' || symbol == ']')
        reader->in_brackets = symbol == '[';
    else if (symbol == '=')
        memcpy(reader->array_name, reader->last_name, sizeof(reader->array_name));
    else if (symbol == ';')
        reader->array_name[0] = 0;
}

static void read_code(struct c_array_reader *reader, struct search *search, char c)
{
    if (c == '_' || (c >= '0' && c <= '9') || (ascii_lower(c) >= 'a' && ascii_lower(c) <= 'z')) {
        if (!reader->word_length)
            reader->word_offset = reader->offset;
        if (reader->word_length < C_WORD_SIZE - 1)
            reader->word[reader->word_length++] = c;
        return;
    }
    end_word(reader, search);
    if (c == '/')
        reader->state = C_AFTER_SLASH;
    else if (c > ' ' && c <= '~' && c != '\\')
        read_symbol(reader, search, c);
}

static void read_character(struct c_array_reader *reader, struct search *search, char c)
{
    switch (reader->state) {
    case C_CODE: read_code(reader, search, c); break;
    case C_AFTER_SLASH:
        reader->state = c == '/' ? C_LINE_COMMENT : c == '*' ? C_BLOCK_COMMENT : C_CODE;
        if (reader->state == C_CODE) {
            read_symbol(reader, search, '/');
            read_code(reader, search, c);
        }
        break;
    case C_LINE_COMMENT: reader->state = c == '\n' || c == '\r' ? C_CODE : C_LINE_COMMENT; break;
    case C_BLOCK_COMMENT: reader->state = c == '*' ? C_AFTER_STAR : C_BLOCK_COMMENT; break;
    case C_AFTER_STAR:
        reader->state = c == '/' ? C_CODE : c == '*' ? C_AFTER_STAR : C_BLOCK_COMMENT;
        break;
    }
}

void c_array_read(struct c_array_reader *reader, struct search *search, const uint8_t *text,
                  size_t size)
{
    /* Without its zeros, the ASCII in UTF-16 is ASCII. */
    for (size_t i = 0; i < size; i++, reader->offset++) {
        if (text[i])
            read_character(reader, search, (char)text[i]);
    }
}

void c_array_finish(struct c_array_reader *reader, struct search *search)
{
    end_word(reader, search);
    end_list(reader, search);
    free(reader->bytes);
}
