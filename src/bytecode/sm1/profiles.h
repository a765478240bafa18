/* The registers of shader models 1 to 3, and what each profile may do with them. */
#ifndef DXSPV_BYTECODE_SM1_PROFILES_H
#define DXSPV_BYTECODE_SM1_PROFILES_H

#include "bytecode/program.h"
#include "bytecode/sm1/tokens.h"

#define SM1_TEXTURE_STAGES 8
#define SM1_RENDER_TARGETS 4
#define SM1_FILE_COUNT (FILE_FACE + 1)
#define SM1_FILE_BIT(name) (1U << FILE_##name)

struct sm1_file {
    const char *name; /* as assembly spells it: "oT" */
    uint8_t type;     /* enum sm1_register_type */
    bool numbered;
    uint8_t number; /* what the token holds for a register that has none */
};

/* By enum register_file. */
extern const struct sm1_file sm1_files[SM1_FILE_COUNT];

struct sm1_profile {
    const char *name;
    uint32_t version; /* its first token */
    uint32_t group;   /* one bit of enum sm1_profiles */
    /* Sets of files. */
    uint32_t readable, writable, declarable, indexable;
    const uint8_t *files;            /* by enum sm1_register_type */
    uint16_t counts[SM1_FILE_COUNT]; /* 0 for a file that it lacks */
};

extern const struct sm1_profile sm1_profiles[];
extern const uint32_t sm1_profile_count;

/* NULL if the token is no version that exists. */
const struct sm1_profile *sm1_find_profile(uint32_t version);
const struct sm1_profile *sm1_program_profile(const struct program *program);

/* How many registers of the file have a meaning in the profile's stage, though it lacks some. */
uint32_t sm1_capacity(const struct sm1_profile *profile, uint32_t file);

/* Whether a dcl of this file carries a usage. */
static inline bool sm1_has_usage(const struct sm1_profile *profile, uint32_t file)
{
    return (file == FILE_INPUT || file == FILE_OUTPUT) && (profile->group & (VS_ALL | PS_3));
}

#endif
