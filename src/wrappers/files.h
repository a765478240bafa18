/* Files beside the program, and in folders that the player names. Paths are UTF-8. */
#ifndef DXSPV_WRAPPERS_FILES_H
#define DXSPV_WRAPPERS_FILES_H

#include "support.h"

#include <stdio.h>

enum {
    PATH_SIZE = 4 * MAX_PATH
};

/* Where these give false, they leave the path empty. */
__attribute__((format(printf, 2, 3))) bool make_path(char path[PATH_SIZE], const char *format, ...);
bool narrow_path(const WCHAR *wide, char path[PATH_SIZE]);
/* The program's own path, with an ending added. */
bool program_path(const char *ending, char path[PATH_SIZE]);

FILE *open_file(const char *path, const WCHAR *mode);
/* The whole file and a 0, to be freed. NULL if it is missing, or larger than a shader may be. */
char *read_file(const char *path, size_t *size);

/* Writes FOLDER/PREFIX-HASH.EXTENSION. */
void dump_file(const char *folder, const char *prefix, uint64_t hash, const char *extension,
               const void *data, size_t size);
/* Finds a file in the folder whose name ends with HASH.EXTENSION. */
bool find_hashed_file(const char *folder, uint64_t hash, const char *extension,
                      char path[PATH_SIZE]);

#endif
