#include "assembly/sm1/operand.h"

#include "assembly/expression.h"
#include "assembly/sm1/spelling.h"

#define FLOAT_BANKS 4

/* An operand as it was typed. */
struct spelling {
    struct token word; /* the register's */
    uint32_t file;
    int64_t index;
    bool has_index;
    uint32_t relative;
    struct token suffix; /* such as _bx2; empty if there is none */
    uint8_t lanes[4];
    uint32_t lane_count;
};

static size_t length_before_suffix(const struct token *word)
{
    const char *underscore = memchr(word->text, '_', word->length);
    return underscore ? (size_t)(underscore - word->text) : word->length;
}

/* A modifier may follow the register, its brackets or its swizzle. */
static void take_suffix(struct lexer *lexer, const struct token *word, struct spelling *operand)
{
    uint32_t start = (uint32_t)length_before_suffix(word);
    if (start == word->length)
        return;
    if (operand->suffix.length)
        lexer_fail(lexer, word, "an operand can have only one modifier");
    operand->suffix = *word;
    operand->suffix.text += start;
    operand->suffix.length -= start;
    operand->suffix.location.column += start;
}

/* Sets the file, which is FILE_NONE if the word is no register, and any index. */
static void read_name(const struct token *word, struct spelling *operand)
{
    size_t end = length_before_suffix(word), letters = end;
    while (letters && word->text[letters - 1] >= '0' && word->text[letters - 1] <= '9')
        letters--;
    operand->has_index = letters < end;
    operand->index = 0;
    for (size_t i = letters; i < end && operand->index < INT32_MAX; i++)
        operand->index = operand->index * 10 + (word->text[i] - '0');

    uint32_t file = SM1_FILE_COUNT - 1;
    while (file != FILE_NONE && !text_matches(word->text, letters, sm1_files[file].name))
        file--;
    operand->file = operand->has_index && !sm1_files[file].numbered ? FILE_NONE : file;
}

static void read_register(struct lexer *lexer, const struct sm1_profile *profile,
                          struct spelling *operand)
{
    read_name(&lexer->token, operand);
    /* Games write NORMAL_MAP_bx2 for a macro and its modifier. */
    if (operand->file == FILE_NONE && lexer_expand_stem(lexer, &operand->suffix))
        read_name(&lexer->token, operand);
    operand->word = lexer_word(lexer, "a register");
    const struct token *word = &operand->word;
    uint32_t file = operand->file;
    if (file == FILE_NONE)
        lexer_fail(lexer, word, "unknown register '%.*s'", TOKEN_TEXT(word));
    /* Some files share a token, so the decoder could not tell. */
    if (sm1_files[file].numbered && profile->files[sm1_files[file].type] != file)
        lexer_fail(lexer, word, "%s has no register %.*s", profile->name, TOKEN_TEXT(word));
    take_suffix(lexer, word, operand);
}

static void read_lanes(struct lexer *lexer, struct spelling *operand)
{
    if (!lexer_accept(lexer, "."))
        return;
    const struct token *word = &lexer->token;
    operand->lane_count = text_lanes(word->text, length_before_suffix(word), operand->lanes);
    if (!operand->lane_count)
        lexer_expected(lexer, "one to four of xyzw or rgba");
    take_suffix(lexer, word, operand);
    lexer_take(lexer);
}

static uint32_t encode_register(struct lexer *lexer, const struct spelling *operand)
{
    const struct sm1_file *file = &sm1_files[operand->file];
    if (!file->numbered)
        return sm1_register_token(file->type, file->number);
    if (!operand->has_index)
        lexer_fail(lexer, &operand->word, "%s needs a number", file->name);
    int32_t count = SM1_BANK_SIZE * (operand->file == FILE_FLOAT ? FLOAT_BANKS : 1);
    if (operand->index < 0 || operand->index >= count)
        lexer_fail(lexer, &operand->word, "the register's number is out of range");
    uint32_t bank = (uint32_t)operand->index / SM1_BANK_SIZE;
    return sm1_register_token(bank ? SM1_TYPE_FLOAT_2048 + bank - 1 : file->type,
                              (uint32_t)operand->index % SM1_BANK_SIZE);
}

/* A short swizzle repeats its last lane. */
static uint32_t encode_swizzle(const struct spelling *operand)
{
    uint32_t swizzle = operand->lane_count ? 0 : SWIZZLE_IDENTITY;
    for (uint32_t i = 0; operand->lane_count && i < 4; i++)
        swizzle |= (uint32_t)operand->lanes[min_u32(i, operand->lane_count - 1)] << i * 2;
    return swizzle << SM1_LANES_SHIFT;
}

static uint32_t read_address(struct lexer *lexer, const struct sm1_profile *profile)
{
    if (!token_is(&lexer->token, "a0") && !token_is(&lexer->token, "aL"))
        lexer_expected(lexer, "a number, a0 or aL");
    struct spelling address = {0};
    read_register(lexer, profile, &address);
    read_lanes(lexer, &address);
    if (address.suffix.length)
        lexer_fail(lexer, &address.suffix, "an address cannot have a modifier");
    if (profile->group == VS_1 && (address.file != FILE_ADDRESS || address.lanes[0]))
        lexer_fail(lexer, &address.word, "%s addresses only through a0.x", profile->name);
    return encode_register(lexer, &address) | encode_swizzle(&address);
}

/* Reads sums and products of numbers, to which a0 or aL may be added, and the ']'. */
static void read_brackets(struct lexer *lexer, const struct sm1_profile *profile,
                          struct spelling *operand)
{
    struct expression expression = {.lexer = lexer};
    bool starts_term = true;
    uint32_t depth = 0;
    while (!token_is(&lexer->token, "]")) {
        struct token token = lexer->token;
        if (token.kind == TOKEN_WORD && !token.starts_line) {
            bool is_first = !operand->relative;
            operand->relative = read_address(lexer, profile);
            if (!is_first || !starts_term || depth || token_is(&lexer->token, "*"))
                lexer_fail(lexer, &token, "a0 or aL can only be added to the number, once");
            expression_add_value(&expression, &token, 0);
            continue;
        }
        if (token.kind != TOKEN_NUMBER && (token.length != 1 || !strchr("+-*()", token.text[0])))
            lexer_expected(lexer, "']'");
        starts_term = token_is(&token, "+") && expression.after_value;
        depth += token_is(&token, "(");
        depth -= token_is(&token, ")");
        lexer_take(lexer);
        expression_add(&expression, &token, &lexer->token);
    }
    int64_t value = expression_finish(&expression, &lexer->token);
    operand->index = value < INT32_MAX ? operand->index + value : value;
    operand->has_index = true;
    lexer_take(lexer);
}

static struct parsed_operand read_operand(struct lexer *lexer, const struct sm1_profile *profile,
                                          struct spelling *operand)
{
    read_register(lexer, profile, operand);
    if (sm1_files[operand->file].numbered && lexer_accept(lexer, "[")) {
        read_brackets(lexer, profile, operand);
        if (lexer->token.text[0] == '_' && !lexer->token.after_space) {
            take_suffix(lexer, &lexer->token, operand);
            lexer_take(lexer);
        }
    }
    read_lanes(lexer, operand);
    return (struct parsed_operand){
        operand->file, encode_register(lexer, operand) | (operand->relative ? SM1_RELATIVE : 0),
        profile->group & SM_2_UP ? operand->relative : 0};
}

struct parsed_operand sm1_parse_destination(struct lexer *lexer, const struct sm1_profile *profile)
{
    struct spelling operand = {0};
    struct parsed_operand parsed = read_operand(lexer, profile, &operand);
    if (operand.suffix.length)
        lexer_fail(lexer, &operand.suffix, "a destination cannot have a modifier");
    uint32_t mask = operand.lane_count ? 0 : 15;
    for (uint32_t i = 0; i < operand.lane_count; i++) {
        if (mask >> operand.lanes[i])
            lexer_fail(lexer, &operand.word, "a write mask has its lanes once each, in order");
        mask |= 1U << operand.lanes[i];
    }
    parsed.token |= mask << SM1_LANES_SHIFT;
    return parsed;
}

static const char *read_prefix(struct lexer *lexer)
{
    if (lexer_accept(lexer, "1")) {
        lexer_expect(lexer, "-");
        return "1-";
    }
    return lexer_accept(lexer, "-") ? "-" : lexer_accept(lexer, "!") ? "!" : "";
}

static bool suffix_is(const struct token *suffix, const char *name)
{
    /* _db and _da are _dz and _dw in colours. */
    return token_is(suffix, name) || (token_is(suffix, "_db") && !strcmp(name, "_dz")) ||
           (token_is(suffix, "_da") && !strcmp(name, "_dw"));
}

struct parsed_operand sm1_parse_source(struct lexer *lexer, const struct sm1_profile *profile)
{
    const char *prefix = read_prefix(lexer);
    struct spelling operand = {.suffix.text = ""};
    struct parsed_operand parsed = read_operand(lexer, profile, &operand);
    for (uint32_t modifier = 0; modifier < COUNT_OF(sm1_modifier_spellings); modifier++) {
        const struct sm1_modifier_spelling *spelling = &sm1_modifier_spellings[modifier];
        if (!strcmp(prefix, spelling->prefix) && suffix_is(&operand.suffix, spelling->suffix)) {
            parsed.token |= encode_swizzle(&operand) | modifier << SM1_MODIFIER_SHIFT;
            return parsed;
        }
    }
    lexer_fail(lexer, &operand.word, "there is no source modifier '%.*s'%s%s",
               TOKEN_TEXT(&operand.suffix), *prefix ? " with " : "", prefix);
}
