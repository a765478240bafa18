/* What spirv-val checks, in process and with no extra flags. DXSPV_SPIRV_TOOLS may name a
 * shared library of SPIRV-Tools, to use in place of the one that is linked. */
#ifndef DXSPV_TESTS_SUPPORT_VALIDATE_H
#define DXSPV_TESTS_SUPPORT_VALIDATE_H

#include <dxspv/dxspv.h>

#include <stdbool.h>

struct verdict {
    char reason[1024];
};

/* False, with a reason, if the module is not valid for the target. Any thread may call it. */
/* The features whose modules it can read: Debian 12's validator predates float_controls2. */
dxspv_features validator_features(void);

bool validate_spirv(const uint32_t *words, size_t word_count, dxspv_target target,
                    struct verdict *verdict);

/* The module as spirv-dis prints it, with plain numbers for ids; free it. NULL if it is broken. */
char *spirv_as_text(const uint32_t *words, size_t word_count);

/* What spirv-as makes of the text, as SPIR-V 1.0; free it. NULL if the text is wrong. */
uint32_t *spirv_from_text(const char *text, size_t *word_count);

#endif
