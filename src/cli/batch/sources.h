/* The files that a batch's arguments stand for. */
#ifndef DXSPV_CLI_BATCH_SOURCES_H
#define DXSPV_CLI_BATCH_SOURCES_H

#include "cli/arguments/settings.h"

struct source {
    char *path;
    uint64_t size;
    bool is_named;     /* an argument, and not something in a folder */
    char identity[40]; /* of the file, whatever path leads to it */
};

struct sources {
    struct source *items;
    size_t count, capacity;
    uint64_t total_size;
};

/* In the arguments' order, and by name within a folder. Links to folders are not followed, and the
 * output folder is not entered. What cannot be read is listed, so that opening it says why. */
void list_sources(const struct settings *settings, struct sources *sources);
void release_sources(struct sources *sources);

/* False if there is no such file. */
bool identify_file(const char *path, struct source *source);

/* In any letter case. */
bool has_extension(const char *path, const char *extension);
/* Whether the file's name is one that assembly text often has. */
bool may_be_assembly(const char *path);

#endif
