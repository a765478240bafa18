/* Text that people give an assembler by mistake. */
#ifndef DXSPV_ASSEMBLY_FOREIGN_H
#define DXSPV_ASSEMBLY_FOREIGN_H

#include "assembly/text.h"

/* What the decoded text is and what to do with it, or NULL if it is no language that we know. */
const char *foreign_text_advice(struct blob text);

/* The same for input that is not text at all. */
const char *foreign_binary_advice(const void *bytes, size_t size);

#endif
