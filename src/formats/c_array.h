/* The bytes that C source spells out as lists of numbers, as fxc's /Fh and xxd -i write them. */
#ifndef DXSPV_FORMATS_C_ARRAY_H
#define DXSPV_FORMATS_C_ARRAY_H

#include "formats/search.h"

#define C_WORD_SIZE 128

/* Zeroed, it is at the start of a file. */
struct c_array_reader {
    enum {
        C_CODE,
        C_AFTER_SLASH,
        C_LINE_COMMENT,
        C_BLOCK_COMMENT,
        C_AFTER_STAR
    } state;
    uint64_t offset; /* of the next character */

    char word[C_WORD_SIZE]; /* the name or number being read */
    size_t word_length;
    uint64_t word_offset;
    char last_name[C_WORD_SIZE], array_name[C_WORD_SIZE];
    bool in_brackets;

    /* The list being read. */
    uint8_t *bytes;
    size_t size, capacity;
    uint32_t element_size;
    uint64_t list_offset;
    bool negative, after_number;
};

/* Takes the next part of the text, and searches each list that ends in it. */
void c_array_read(struct c_array_reader *reader, struct search *search, const uint8_t *text,
                  size_t size);

/* Searches a list that the text's end cuts short, and frees the reader's memory. */
void c_array_finish(struct c_array_reader *reader, struct search *search);

#endif
