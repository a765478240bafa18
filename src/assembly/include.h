/* The files that #include names. Errors point at the token `at`. */
#ifndef DXSPV_ASSEMBLY_INCLUDE_H
#define DXSPV_ASSEMBLY_INCLUDE_H

#include "assembly/lexer.h"

/* The path of `name`, from the folder of the file that `at` is in. As on Windows, a backslash
 * separates folders, and letter case need not match. */
const char *include_find(struct lexer *lexer, const struct token *at, struct blob name);

/* A regular file of at most `room` bytes. */
struct blob include_read(struct lexer *lexer, const struct token *at, const char *path,
                         size_t room);

#endif
