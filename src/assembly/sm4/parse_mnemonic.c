#include "assembly/sm4/assembler.h"

/* What Microsoft's manual calls some instructions, and the kinds of custom data. */
static const struct {
    const char *name;
    uint16_t opcode;
} aliases[] = {
    {"emitThenCut", SM4_EMIT_THEN_CUT},
    {"emitThenCut_stream", SM4_EMIT_THEN_CUT_STREAM},
    {"ld2dms", SM4_LD_MS},
    {"ld_ms", SM4_LD_MS},
    {"dcl_maxOutputVertexCount", SM4_DCL_MAX_OUTPUT_VERTICES},
    {"dcl_immediateConstantBuffer", SM4_CUSTOM_DATA},
    {"printf", SM4_CUSTOM_DATA},
    {"errorf", SM4_CUSTOM_DATA},
};

/* The length of `name` if the word is that name, or that name with suffixes; otherwise 0. */
static uint32_t match_start(const struct token *word, const char *name)
{
    uint32_t length = 0;
    while (length < word->length && ascii_lower(word->text[length]) == ascii_lower(name[length]))
        length++;
    return !name[length] && (length == word->length || word->text[length] == '_') ? length : 0;
}

/* Returns the length of the longest mnemonic that the word starts with. */
static uint32_t find_opcode(const struct token *word, struct instruction *instruction)
{
    uint32_t longest = 0;
    for (uint32_t i = 0; i < SM4_OPCODE_COUNT + COUNT_OF(aliases); i++) {
        bool is_alias = i >= SM4_OPCODE_COUNT;
        const char *name = is_alias ? aliases[i - SM4_OPCODE_COUNT].name : sm4_opcodes[i].mnemonic;
        uint32_t length = name ? match_start(word, name) : 0;
        if (length > longest) {
            longest = length;
            instruction->opcode = is_alias ? aliases[i - SM4_OPCODE_COUNT].opcode : (uint16_t)i;
        }
    }
    return longest;
}

static bool apply_dimension(const struct token *suffix, struct instruction *instruction)
{
    for (uint32_t i = SM4_DIMENSION_BUFFER; i <= SM4_DIMENSION_CUBE_ARRAY; i++) {
        if (!sm4_declared_dimension(instruction) &&
            token_is(suffix, sm4_dimension_words.names[i])) {
            instruction->controls |= i;
            return true;
        }
    }
    return false;
}

struct mnemonic {
    struct instruction *instruction;
    bool has_test;
};

static bool apply_suffix(const struct token *suffix, struct mnemonic *mnemonic)
{
    struct instruction *instruction = mnemonic->instruction;
    uint32_t opcode = instruction->opcode, kind = sm4_opcodes[opcode].kind;
    for (const struct suffix *known = sm4_suffixes; known < sm4_suffixes + SM4_SUFFIX_COUNT;
         known++) {
        if (suffix_applies(known, opcode) && token_is(suffix, known->name)) {
            instruction->controls |= known->bits;
            return true;
        }
    }
    if (has_dimension_suffix(opcode))
        return apply_dimension(suffix, instruction);
    if (kind == SM4_KIND_TEST && !mnemonic->has_test &&
        (token_is(suffix, "z") || token_is(suffix, "nz"))) {
        mnemonic->has_test = true;
        instruction->controls = suffix->length == 2 ? SM4_TEST_NONZERO : 0;
    } else if (kind == SM4_KIND_PLAIN && token_is(suffix, "sat")) {
        instruction->saturate = true;
    } else if (opcode == SM4_SYNC && token_is(suffix, "sat")) {
        /* Microsoft's disassembler takes this bit for the one that it shares a place with. */
        instruction->controls |= SM4_SYNC_UAV_GROUP;
    } else if (reads_resource(opcode) && token_is(suffix, "aoffimmi")) {
        instruction->extensions |= SM4_EXTENSION_OFFSETS;
    } else if (reads_resource(opcode) && token_is(suffix, "indexable")) {
        instruction->extensions |= SM4_EXTENSION_DIMENSION;
    } else {
        return false;
    }
    return true;
}

/* `word` has an underscore at `position`, unless it ends there. */
static void apply_suffixes(struct lexer *lexer, const struct token *word, uint32_t position,
                           struct mnemonic *mnemonic)
{
    while (position < word->length) {
        struct token suffix = *word;
        suffix.text += ++position;
        for (suffix.length = 0; position < word->length && word->text[position] != '_'; position++)
            suffix.length++;
        if (!apply_suffix(&suffix, mnemonic))
            lexer_fail(lexer, word, "%s has no suffix '_%.*s'",
                       sm4_opcodes[mnemonic->instruction->opcode].mnemonic, TOKEN_TEXT(&suffix));
    }
}

static void parse_texel_offsets(struct lexer *lexer, struct instruction *instruction)
{
    uint32_t count = 0;
    do {
        struct token at = lexer->token;
        int32_t offset = (int32_t)lexer_integer(lexer, "a texel offset");
        if (offset < -8 || offset > 7)
            lexer_fail(lexer, &at, "a texel offset is from -8 to 7");
        instruction->texel_offsets[count++] = (int8_t)offset;
    } while (count < 3 && lexer_accept(lexer, ","));
    instruction->extensions |= SM4_EXTENSION_OFFSETS;
}

/* Old versions of fxc print the offsets without _aoffimmi. */
static void parse_extensions(struct lexer *lexer, struct instruction *instruction)
{
    if (instruction->extensions & SM4_EXTENSION_OFFSETS ||
        (!instruction->extensions && token_is(&lexer->token, "("))) {
        lexer_expect(lexer, "(");
        parse_texel_offsets(lexer, instruction);
        lexer_expect(lexer, ")");
    }
    if (!(instruction->extensions & SM4_EXTENSION_DIMENSION))
        return;
    lexer_expect(lexer, "(");
    instruction->dimension = (uint8_t)parse_word(lexer, &sm4_dimension_words);
    if (lexer_accept(lexer, ",")) {
        lexer_expect(lexer, "stride");
        lexer_expect(lexer, "=");
        instruction->stride =
            (uint16_t)lexer_unsigned(lexer, "a stride", field_get(~0U, FIELD_STRIDE));
    }
    lexer_expect(lexer, ")");
    if (token_is(&lexer->token, "(")) {
        instruction->extensions |= SM4_EXTENSION_RETURN_TYPES;
        instruction->return_types = (uint16_t)parse_return_types(lexer);
    }
}

static void parse_sample_count(struct lexer *lexer, struct instruction *declaration)
{
    if (sm4_is_multisampled(sm4_declared_dimension(declaration)) && !lexer->token.after_space &&
        lexer_accept(lexer, "(")) {
        declaration->controls |= lexer_unsigned(lexer, "a sample count", 127) << 5;
        lexer_expect(lexer, ")");
    }
}

static void parse_precise(struct lexer *lexer, struct instruction *instruction)
{
    lexer_expect(lexer, "precise");
    instruction->precise = 15;
    if (lexer_accept(lexer, "(")) {
        instruction->precise = (uint8_t)parse_mask(lexer);
        lexer_expect(lexer, ")");
    }
    lexer_expect(lexer, "]");
}

void parse_mnemonic(struct lexer *lexer, struct statement *statement)
{
    struct instruction *instruction = &statement->instruction;
    struct mnemonic mnemonic = {instruction};
    struct token word = statement->start = lexer_word(lexer, "an instruction");
    uint32_t length = find_opcode(&word, instruction);
    if (!length)
        lexer_fail(lexer, &word, "unknown instruction '%.*s'", TOKEN_TEXT(&word));
    const struct sm4_opcode_info *info = &sm4_opcodes[instruction->opcode];
    /* Some versions of fxc print discard_nz so. */
    if (instruction->opcode == SM4_DISCARD)
        instruction->controls = SM4_TEST_NONZERO;
    apply_suffixes(lexer, &word, length, &mnemonic);

    if (has_dimension_suffix(instruction->opcode)) {
        if (!sm4_declared_dimension(instruction))
            lexer_fail(lexer, &word, "%s needs a dimension, such as _texture2d", info->mnemonic);
        parse_sample_count(lexer, instruction);
    } else if (reads_resource(instruction->opcode)) {
        parse_extensions(lexer, instruction);
        if (lexer->token.kind == TOKEN_WORD && lexer->token.text[0] == '_') {
            struct token ending = lexer_take(lexer);
            apply_suffixes(lexer, &ending, 0, &mnemonic);
        }
    }
    if (info->kind == SM4_KIND_TEST && !mnemonic.has_test && instruction->opcode != SM4_DISCARD)
        lexer_fail(lexer, &word, "%s needs _z or _nz", info->mnemonic);
    if (info->kind != SM4_KIND_DCL && info->kind != SM4_KIND_DATA && lexer_accept(lexer, "["))
        parse_precise(lexer, instruction);
}
