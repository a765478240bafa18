/* The built-in conformance cases. */
#ifndef DXSPV_CLI_COMMANDS_VERIFY_CASES_H
#define DXSPV_CLI_COMMANDS_VERIFY_CASES_H

#include <dxspv/dxspv.h>

#include <stdbool.h>

/* Numbers are text, as dxspv run reads and prints them. */
struct conformance_case {
    const char *mnemonic;
    const char *operands[2];
    const char *expected;
    /* Where a profile of shader models 1 to 3 expects something else. */
    const char *by_profile[DXSPV_FLOAT_NONE];
    /* The absolute error allowed. Without one, even the sign of zero must match. */
    float tolerance;
};

/* How one stage of one shader model spells a test shader. */
struct dialect {
    const char *profile;
    dxspv_stage stage;
    const char *input, *output; /* register files */
    /* Lines in which # stands for a register's number. */
    const char *input_declaration, *output_declaration;
    const char *preamble, *ending;
};

#define DIALECTS_PER_MODEL 2

struct model {
    const char *name;
    bool has_profiles;
    struct dialect dialects[DIALECTS_PER_MODEL];
    const struct conformance_case *cases;
    size_t case_count;
};

#define MODEL_COUNT 2

extern const struct model models[MODEL_COUNT];

#endif
