/* The suffixes and prefixes that the assembler and the disassembler share. Each table is indexed
 * by the token's field, and has NULL where a value has no spelling. */
#ifndef DXSPV_ASSEMBLY_SM1_SPELLING_H
#define DXSPV_ASSEMBLY_SM1_SPELLING_H

#include "bytecode/sm1/profiles.h"

extern const char *const sm1_comparison_names[SM1_LESS_EQUAL + 1];
extern const char *const sm1_texld_names[SM1_TEXLD_BIAS + 1];
extern const char *const sm1_sampler_type_names[SM1_SAMPLER_VOLUME + 1];
extern const char *const sm1_shift_names[16];

struct sm1_modifier_spelling {
    const char *prefix, *suffix; /* "" for none */
};

extern const struct sm1_modifier_spelling sm1_modifier_spellings[MODIFIER_NOT + 1];

#endif
