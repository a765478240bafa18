/* The words and forms of shader model 4 and 5 assembly, which both directions share. */
#ifndef DXSPV_ASSEMBLY_SM4_SYNTAX_H
#define DXSPV_ASSEMBLY_SM4_SYNTAX_H

#include "bytecode/sm4/encoding.h"

/* Indexed by an enum; a value that has no name is NULL. */
struct vocabulary {
    const char *what;
    const char *const *names;
    uint32_t count;
};

extern const struct vocabulary sm4_dimension_words, sm4_return_type_words, sm4_precision_words,
    sm4_interpolation_words, sm4_system_value_words, sm4_semantic_words;
/* Indexed by the number of a bit. */
extern const struct vocabulary sm4_global_flag_words;

/* An ending of a mnemonic that stands for bits of `controls`. They are listed in fxc's order. */
struct suffix {
    const char *name;
    uint16_t first_opcode, last_opcode;
    uint16_t bits;
};

#define SM4_SUFFIX_COUNT 11

extern const struct suffix sm4_suffixes[SM4_SUFFIX_COUNT];

static inline bool suffix_applies(const struct suffix *suffix, uint32_t opcode)
{
    return opcode >= suffix->first_opcode && opcode <= suffix->last_opcode;
}

static inline bool has_dimension_suffix(uint32_t opcode)
{
    return opcode == SM4_DCL_RESOURCE || opcode == SM4_DCL_UAV_TYPED;
}

/* Whether it can have _aoffimmi and _indexable. */
static inline bool reads_resource(uint32_t opcode)
{
    static const char types[] = {SM4_TYPE_RESOURCE, SM4_TYPE_UAV,          SM4_TYPE_VIEW,
                                 SM4_TYPE_MEMORY,   SM4_TYPE_MULTISAMPLED, 0};
    return strpbrk(sm4_opcodes[opcode].sources, types);
}

/* A store's memory has a mask, as a value does. An atomic operation's has none. */
static inline enum sm4_type written_type(uint32_t opcode, uint32_t index)
{
    if (opcode == SM4_STORE_UAV_TYPED || opcode == SM4_STORE_RAW || opcode == SM4_STORE_STRUCTURED)
        return SM4_TYPE_BITS;
    return (enum sm4_type)sm4_opcodes[opcode].destinations[index];
}

/* What follows a declaration's mnemonic is spelt by these letters, commas and spaces. Those that
 * stand for literals take them in order. */
enum form_letter {
    FORM_OPERAND = 'o',
    FORM_NUMBER = 'n',
    FORM_FLOAT = 'f',         /* l(1.0) */
    FORM_RETURN_TYPES = 'r',  /* (float,float,float,float) */
    FORM_SYSTEM_VALUE = 'v',  /* position */
    FORM_COUNT = 'c',         /* the controls, as a number */
    FORM_WORD = 'w',          /* the controls, as one of the form's words */
    FORM_INTERPOLATION = 'i', /* linear centroid */
    FORM_GLOBAL_FLAGS = 'g',  /* refactoringAllowed | skipOptimization */
    FORM_INDEXABLE = 'x',     /* x0[4] */
    FORM_BODY = 'b',          /* fb0 */
    FORM_TABLE = 't',         /* ft0 = {fb0, fb1} */
    FORM_INTERFACE = 'p',     /* fp0[1][2] = {ft0, ft1} */
};

struct declaration_form {
    const char *letters;
    const struct vocabulary *words;
};

extern const struct declaration_form sm4_declaration_forms[SM4_OPCODE_COUNT];

/* The first literals of SM4_DATA_MESSAGE. Its operands and its terminated text follow. */
enum {
    MESSAGE_ID,
    MESSAGE_FORMAT,
    MESSAGE_LENGTH,
    MESSAGE_OPERAND_COUNT,
    MESSAGE_OPERAND_TOKENS,
    MESSAGE_HEADER_TOKENS
};

enum {
    MESSAGE_ID_PRINTF = 0x200102,
    MESSAGE_ID_ERRORF = 0x200103,
    MESSAGE_FORMAT_PRINTF = 1
};

/* Starts the comment that keeps the tokens which fxc leaves after some instructions' operands. */
#define STRAY_TOKENS_COMMENT "// stray tokens:"

enum signature_kind {
    SIGNATURE_PATCH,
    SIGNATURE_INPUT,
    SIGNATURE_OUTPUT,
    SIGNATURE_KIND_COUNT
};

extern const char *const sm4_signature_titles[SIGNATURE_KIND_COUNT];

/* The Format column of a signature. */
struct element_format {
    const char *name;
    uint8_t type, precision;
};

#define SM4_ELEMENT_FORMAT_COUNT 7

extern const struct element_format sm4_element_formats[SM4_ELEMENT_FORMAT_COUNT];

/* The registers that a signature lists without a number. */
struct named_register {
    const char *semantic;
    uint8_t file, system_value, type;
};

#define SM4_NAMED_REGISTER_COUNT 6

extern const struct named_register sm4_named_registers[SM4_NAMED_REGISTER_COUNT];

#endif
