/* What the command needs that POSIX and Windows do differently. Paths are UTF-8 on both. A call
 * that fails leaves its cause in errno. */
#ifndef DXSPV_CLI_SYSTEM_SYSTEM_H
#define DXSPV_CLI_SYSTEM_SYSTEM_H

#include "util/common.h"

#include <stdio.h>

/* Afterwards only / separates the folders in an argument. */
void system_start(char **arguments);

enum file_kind {
    FILE_MISSING,
    FILE_PLAIN,
    FILE_FOLDER,
    FILE_OTHER, /* a pipe or a device */
};

struct file_facts {
    /* Those of what a link leads to. */
    enum file_kind kind;
    uint64_t size;
    uint64_t identity[2];
    bool is_link;
};

struct file_facts system_examine(const char *path);
/* The path with its links resolved, or NULL. Free it. */
char *system_resolve(const char *path);
bool system_make_folder(const char *path);
/* Fails if the path exists. */
FILE *system_create(const char *path);
/* Replaces a file that is there. */
bool system_rename(const char *from, const char *to);

bool system_is_terminal(FILE *stream);
uint32_t system_core_count(void);

/* A stream that writes to memory. Closing it gives the text and its size; the text ends in a 0. */
FILE *system_open_memory(char **text, size_t *size);
bool system_close_memory(FILE *stream, char **text, size_t *size);

/* From now on a first request to stop, such as Ctrl+C, only makes system_is_interrupted true. */
void system_defer_interrupts(void);
bool system_is_interrupted(void);
/* Ends the process as that request would have, if there was one. */
void system_obey_interrupt(void);

#endif
