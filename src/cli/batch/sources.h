/* The files that a batch's arguments stand for. */
#ifndef DXSPV_CLI_BATCH_SOURCES_H
#define DXSPV_CLI_BATCH_SOURCES_H

#include "cli/arguments/settings.h"
#include "cli/system/system.h"
#include "formats/find.h"

struct source {
    char *path;
    size_t root;   /* where the part of the path starts that the tree layout repeats */
    bool is_named; /* an argument, and not something in a folder */
    struct file_facts facts;
};

struct sources {
    struct source *items;
    size_t count, capacity;
    uint64_t total_size;
    struct known_dictionary {
        uint32_t id;
        struct dictionary dictionary;
    } dictionaries[16];
    size_t dictionary_count;
};

/* In the arguments' order, and by name within a folder. Links to folders are not followed, and the
 * output folder is not entered. What cannot be read is listed, so that opening it says why. */
void list_sources(const struct settings *settings, struct sources *sources);
void release_sources(struct sources *sources);

/* The Zstandard dictionary with that ID, if one of the sources has it. They keep it. */
struct dictionary find_dictionary(struct sources *sources, uint32_t id);

/* In any letter case. */
bool has_extension(const char *path, const char *extension);
/* Whether the file's name is one that assembly text often has. */
bool may_be_assembly(const char *path);

#endif
