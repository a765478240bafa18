/* What the parts of the assembler share. A statement is parsed into the decoder's own structs,
 * and then encoded. */
#ifndef DXSPV_ASSEMBLY_SM4_ASSEMBLER_H
#define DXSPV_ASSEMBLY_SM4_ASSEMBLER_H

#include "assembly/lexer.h"
#include "assembly/sm4/syntax.h"

struct statement {
    struct token start;
    struct instruction instruction; /* without its operands and literals, which are below */
    struct operand operands[SM4_MAX_DESTINATIONS + SM4_MAX_SOURCES];
};

struct signature_draft {
    LIST(struct signature_element) elements;
    bool is_stated; /* by a table in the comments, so that declarations leave it alone */
};

struct assembler {
    struct task *task;
    struct lexer *lexer;
    const struct sm4_profile *profile;
    bool has_ranges;
    struct buffer tokens;
    struct buffer literals; /* of the statement under way */

    struct signature_draft signatures[SIGNATURE_KIND_COUNT];
    uint32_t phase; /* its opcode, or 0 */
    uint32_t stream;
    bool has_control_point_phase;
    uint32_t features; /* SM4_FEATURE_* */
};

/* parse_operands.c */
bool accept_word(struct lexer *lexer, const struct vocabulary *vocabulary, uint32_t *value);
uint32_t parse_word(struct lexer *lexer, const struct vocabulary *vocabulary);
uint32_t parse_return_types(struct lexer *lexer);
uint32_t parse_value(struct lexer *lexer, enum sm4_type type);
uint32_t parse_mask(struct lexer *lexer);
/* Such as fb3. */
uint32_t parse_numbered(struct lexer *lexer, uint32_t file);
void parse_source(struct assembler *assembler, enum sm4_type type, struct operand *operand);
void parse_destination(struct assembler *assembler, enum sm4_type type, struct operand *operand);
void parse_declared(struct assembler *assembler, struct operand *operand);

/* parse_mnemonic.c: everything before the operands. */
void parse_mnemonic(struct lexer *lexer, struct statement *statement);

/* parse_declarations.c: what follows the mnemonic. */
void parse_declaration(struct assembler *assembler, struct statement *statement);
void parse_custom_data(struct assembler *assembler, struct statement *statement);

/* encode.c */
void encode_operand(struct buffer *tokens, const struct operand *operand);
void encode_statement(struct assembler *assembler, const struct statement *statement);
void encode_signature(struct buffer *bytes, uint32_t tag, const struct signature_draft *signature,
                      bool is_output);

/* derive.c: signatures and feature flags, from the statements. */
void derive_from_statement(struct assembler *assembler, const struct statement *statement);
void derive_passed_through(struct assembler *assembler);

/* parse_tables.c */
void parse_signature_tables(struct assembler *assembler);

#endif
