/* What Microsoft's tools print around a listing, which people save along with it. */
#ifndef DXSPV_ASSEMBLY_CONSOLE_H
#define DXSPV_ASSEMBLY_CONSOLE_H

#include "util/common.h"

/* True for a banner, a compiler's warning, a report of success, or a prompt with its command. No
 * statement looks like one. `line` is terminated, and starts after the indent. */
bool is_console_line(const char *line);

#endif
