/* Telling from a file's start whether it is a shader, or holds some. */
#ifndef DXSPV_CLI_INPUT_CONTAINER_H
#define DXSPV_CLI_INPUT_CONTAINER_H

#include "cli/input/input.h"
#include "formats/find.h"

/* Like one shader's bytecode, whole or not. */
bool starts_like_shader(const struct bytes *start);
/* Text with a line that begins as assembly does, with vs_1_1 or the like. */
bool names_a_profile(const struct bytes *start);
/* Not itself one shader, but it has some inside, or is too long to tell. */
bool is_container(const struct bytes *start, const char *path);

/* Replaces a container with the one shader that it holds. Fails if it holds several. */
bool unwrap_shader(struct bytes *contents, const char *path, struct log *log);

/* The error for a container that could not be read in full. Gives false. */
bool log_unread(struct log *log, const struct place *place, const char *reason);

#endif
