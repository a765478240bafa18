/* One operand of shader models 1 to 3, from text to tokens. */
#ifndef DXSPV_ASSEMBLY_SM1_OPERAND_H
#define DXSPV_ASSEMBLY_SM1_OPERAND_H

#include "assembly/lexer.h"
#include "bytecode/sm1/profiles.h"

struct parsed_operand {
    uint32_t file; /* enum register_file */
    uint32_t token;
    uint32_t relative; /* the token that follows, or 0 */
};

struct parsed_operand sm1_parse_destination(struct lexer *lexer, const struct sm1_profile *profile);
struct parsed_operand sm1_parse_source(struct lexer *lexer, const struct sm1_profile *profile);

#endif
