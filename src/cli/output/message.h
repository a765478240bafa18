/* Text for people: building it, and printing it so that no shader or file name drives a terminal.
 */
#ifndef DXSPV_CLI_OUTPUT_MESSAGE_H
#define DXSPV_CLI_OUTPUT_MESSAGE_H

#include "util/common.h"

#include <dxspv/assembly.h>

#include <stdio.h>

/* The command cannot go on without memory: these end it, and never give NULL. */
void *required(void *memory);
void *allocate(size_t count, size_t item_size);
char *format_text(const char *format, ...) PRINTF_LIKE(1, 2);

/* A stream that writes to memory. */
struct draft {
    FILE *stream;
    char *text;
    size_t size;
};

FILE *draft_open(struct draft *draft);
/* Gives the terminated text; free it. */
char *draft_close(struct draft *draft);

/* How many bytes the UTF-8 character at `text` has; 0 if it is malformed. */
size_t character_size(const char *text);
bool is_control(const char *text);

/* Prints control characters and malformed UTF-8 as \xNN. */
void print_safely(FILE *stream, const char *text);

/* "dxspv: ..." on standard error. */
void tell_user(const char *format, ...) PRINTF_LIKE(1, 2);

/* The messages about one file. */
struct log {
    const char *subject;
    FILE *stream; /* or NULL, and then they are kept */
    bool hides_warnings;
    char first_error[512]; /* without the subject; "" if there was none */
    /* If the file was text, what turns an offset into a line. log_close destroys it. */
    dxspv_blob *assembly;
    char *kept; /* NULL while there are none */
    size_t kept_size;
};

void log_close(struct log *log);

/* "SUBJECT: error: ...". Gives false, for the caller to return. */
bool log_error(struct log *log, const char *format, ...) PRINTF_LIKE(2, 3);
void log_warning(struct log *log, const char *format, ...) PRINTF_LIKE(2, 3);
/* The library's callback, with a log as `user`. For text: "FILE:LINE:COLUMN: error: ...". */
void log_diagnostic(void *user, const dxspv_diagnostic *diagnostic);

#endif
