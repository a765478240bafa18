/* The characters of one file as tokens. Nothing here fails: what is wrong becomes a symbol that no
 * parser expects. */
#ifndef DXSPV_ASSEMBLY_SCANNER_H
#define DXSPV_ASSEMBLY_SCANNER_H

#include "assembly/lexer.h"

struct scanner {
    const char *next, *end;
    struct text_location location;
    bool starts_line;
};

/* A copy of text in any encoding, with a terminator and with no byte-order mark. UTF-16 and UTF-32
 * become UTF-8; other bytes stay as they are. */
struct blob scanner_decode(struct task *task, const void *bytes, size_t size);

/* `text` is terminated. */
struct scanner scanner_start(struct blob text, const char *file);

/* A comment that never ends gives its two opening characters as one symbol. */
struct token scanner_next(struct scanner *scanner);

#endif
