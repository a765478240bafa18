/* JSON as aligned text, so that a command's two outputs cannot drift apart. */
#ifndef DXSPV_CLI_OUTPUT_TABLE_H
#define DXSPV_CLI_OUTPUT_TABLE_H

#include "cli/output/json.h"

/* A value, or a list of values with spaces between them and runs of numbers as 0-7; free it. */
char *cell_text(json_object *value);

/* Prints an array of objects that have the same keys, leaving out the columns that
 * `is_hidden` names. */
void print_table(json_object *rows, bool (*is_hidden)(json_object *rows, const char *key));

#endif
