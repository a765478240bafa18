#ifndef DXSPV_FORMATS_TEMPORARY_H
#define DXSPV_FORMATS_TEMPORARY_H

#include <stdio.h>

/* A file to write and read, which goes when it is closed; or NULL. */
FILE *open_temporary(void);

#endif
