/* Statements to tokens. What makes a program sound is left to the decoder. */
#include "assembly/sm1/operand.h"
#include "assembly/sm1/sm1.h"
#include "assembly/sm1/spelling.h"

struct assembler {
    struct lexer *lexer;
    struct buffer *code;
    const struct sm1_profile *profile;
    bool unchecked;
};

/* What an instruction's first word says. */
struct statement {
    struct token word;
    const struct sm1_form *form;
    uint32_t controls;
    uint32_t result_bits; /* for the destination token */
    uint32_t declaration; /* dcl's literal */
    bool has_usage, has_sampler_type;
};

/* A piece of a word between underscores. */
struct part {
    const char *text;
    size_t length;
};

static struct part part_at(const struct token *word, const char *text)
{
    size_t length = 0;
    while (text + length < word->text + word->length && text[length] != '_')
        length++;
    return (struct part){text, length};
}

static bool part_is(struct part part, const char *name)
{
    return name && text_matches(part.text, part.length, name);
}

/* The name's index, or 0, which has no spelling of its own in any table. */
static uint32_t find_name(struct part part, const char *const *names, uint32_t count)
{
    uint32_t index = count - 1;
    while (index && !part_is(part, names[index]))
        index--;
    return index;
}

#define FIND_NAME(part, names) find_name(part, names, COUNT_OF(names))

static const struct sm1_profile *read_version(struct lexer *lexer)
{
    /* vs.1.1 is several tokens. */
    struct token first = lexer->token;
    struct buffer name = {.task = lexer->task};
    do {
        struct token token = lexer_take(lexer);
        buffer_add(&name, token.text, token.length);
    } while (!lexer->token.after_space && !lexer->token.starts_line);
    for (char *c = strchr(name.data, '.'); c; c = strchr(c, '.'))
        *c = '_';
    /* HLSL's 2_a and 2_b targets are 2_x. */
    if (name.size == 6 && name.data[3] == '2' && strchr("abAB", name.data[5]))
        name.data[5] = 'x';

    for (uint32_t i = 0; i < sm1_profile_count; i++) {
        if (equal_ignoring_case(name.data, sm1_profiles[i].name))
            return &sm1_profiles[i];
    }
    lexer_fail(lexer, &first, "unknown version '%.40s'", name.data);
}

static bool read_usage(struct part part, struct statement *statement)
{
    uint32_t index = 0;
    size_t letters = part.length;
    for (uint32_t scale = 1; letters && scale <= 10; scale *= 10, letters--) {
        char c = part.text[letters - 1];
        if (c < '0' || c > '9')
            break;
        index += (uint32_t)(c - '0') * scale;
    }
    for (uint32_t usage = 0; usage < SM1_USAGE_COUNT && index < 16; usage++) {
        if (text_matches(part.text, letters, sm1_usage_name((enum sm1_usage)usage))) {
            statement->declaration = usage | index << 16;
            statement->has_usage = true;
            return true;
        }
    }
    return false;
}

/* False if the instruction has no such suffix, or has one of its kind already. */
static bool read_suffix(struct part part, bool is_dcl, struct statement *statement)
{
    uint32_t shift = FIND_NAME(part, sm1_shift_names) << SM1_MODIFIER_SHIFT;
    uint32_t bits = part_is(part, "sat")        ? SM1_SATURATE
                    : part_is(part, "pp")       ? SM1_PARTIAL_PRECISION
                    : part_is(part, "centroid") ? SM1_CENTROID
                                                : shift;
    if (bits) {
        bool is_repeated = statement->result_bits & (shift ? 15U << SM1_MODIFIER_SHIFT : bits);
        statement->result_bits |= bits;
        return !is_repeated;
    }
    if (!is_dcl) {
        if (statement->controls)
            return false;
        statement->controls = FIND_NAME(part, sm1_comparison_names);
        return statement->controls;
    }
    if (statement->has_usage || statement->has_sampler_type)
        return false;
    uint32_t type =
        part_is(part, "3d") ? SM1_SAMPLER_VOLUME : FIND_NAME(part, sm1_sampler_type_names);
    statement->declaration = type << 27;
    statement->has_sampler_type = type;
    return type || read_usage(part, statement);
}

/* The profile's form if it has one, else that of another profile, else NULL. */
static const struct sm1_form *find_form(struct part name, bool compares, uint32_t profiles)
{
    const struct sm1_form *found = NULL;
    for (const struct sm1_form *form = sm1_forms; form < sm1_forms + sm1_form_count; form++) {
        if (!part_is(name, form->mnemonic) || sm1_compares(form->opcode) != compares)
            continue;
        if (form->profiles & profiles)
            return form;
        found = found ? found : form;
    }
    return found;
}

static struct statement read_mnemonic(const struct assembler *assembler)
{
    struct lexer *lexer = assembler->lexer;
    uint32_t profiles = assembler->profile->group;
    struct statement statement = {lexer_word(lexer, "an instruction")};
    const struct token *word = &statement.word;
    struct part name = part_at(word, word->text);
    int name_length = (int)min_u32((uint32_t)name.length, 40);
    uint32_t texld_form = FIND_NAME(name, sm1_texld_names);
    if (part_is(name, "vs") || part_is(name, "ps"))
        lexer_fail(lexer, word, "a second version: the text can hold only one shader");
    if (!texld_form && !find_form(name, false, profiles) && !find_form(name, true, profiles))
        lexer_fail(lexer, word, "unknown instruction '%.*s'", TOKEN_TEXT(word));

    for (struct part part = name; part.text + part.length < word->text + word->length;) {
        part = part_at(word, part.text + part.length + 1);
        if (!read_suffix(part, part_is(name, "dcl"), &statement))
            lexer_fail(lexer, word, "%.*s cannot have the suffix _%.*s here", name_length,
                       name.text, (int)min_u32((uint32_t)part.length, 40), part.text);
    }

    /* breakp is also written as break with a predicate. */
    if (part_is(name, "break") && !statement.controls && !lexer->token.starts_line &&
        (token_is(&lexer->token, "p0") || token_is(&lexer->token, "!")))
        statement.form = sm1_find_form(SM1_BREAKP, SM_ALL);
    else if (texld_form && !statement.controls)
        statement.form = sm1_find_form(SM1_TEX, PS_2_UP);
    else
        statement.form = find_form(name, statement.controls, profiles);
    statement.controls |= texld_form;

    if (!statement.form)
        lexer_fail(lexer, word, "%.*s %s", name_length, name.text,
                   statement.controls ? "takes no comparison" : "needs a comparison, such as _lt");
    if (statement.form != sm1_form_in(statement.form->opcode, profiles) && !assembler->unchecked)
        lexer_fail(lexer, word, "%s does not have the instruction %.*s", assembler->profile->name,
                   TOKEN_TEXT(word));
    if (statement.result_bits && !sm1_is_destination(statement.form->shape[0]))
        lexer_fail(lexer, word, "%s has no result to modify", statement.form->mnemonic);
    return statement;
}

static _Noreturn void reject_operand_count(const struct assembler *assembler,
                                           const struct statement *statement)
{
    const struct sm1_form *form = statement->form;
    uint32_t count = form->operand_count;
    count += form->opcode == SM1_DCL ? 0 : sm1_literal_count(form->opcode);
    lexer_fail(assembler->lexer, &statement->word, "%s takes %u operand%s in %s", form->mnemonic,
               count, count == 1 ? "" : "s", assembler->profile->name);
}

static void read_comma(const struct assembler *assembler, const struct statement *statement)
{
    if (assembler->lexer->token.starts_line && !token_is(&assembler->lexer->token, ","))
        reject_operand_count(assembler, statement);
    lexer_expect(assembler->lexer, ",");
}

static void add_operand(const struct assembler *assembler, struct parsed_operand operand)
{
    buffer_add_u32(assembler->code, operand.token);
    if (operand.relative)
        buffer_add_u32(assembler->code, operand.relative);
}

static void add_declaration(const struct assembler *assembler, const struct statement *statement,
                            uint32_t file)
{
    const struct sm1_profile *profile = assembler->profile;
    const char *name = sm1_files[file].name;
    if (statement->has_sampler_type && file != FILE_SAMPLER)
        lexer_fail(assembler->lexer, &statement->word, "only s# has a sampler type");
    if (statement->has_usage && !sm1_has_usage(profile, file) && profile->declarable >> file & 1)
        lexer_fail(assembler->lexer, &statement->word, "%s declares %s%s with no usage",
                   profile->name, name, sm1_files[file].numbered ? "#" : "");
    if (!statement->has_usage && sm1_has_usage(profile, file))
        lexer_fail(assembler->lexer, &statement->word, "%s# needs a usage, as in dcl_texcoord0",
                   name);
    buffer_add_u32(assembler->code, SM1_OPERAND | statement->declaration);
}

static void add_destination(const struct assembler *assembler, const struct statement *statement)
{
    struct parsed_operand operand = sm1_parse_destination(assembler->lexer, assembler->profile);
    operand.token |= statement->result_bits;
    if (statement->form->opcode == SM1_DCL)
        add_declaration(assembler, statement, operand.file);
    add_operand(assembler, operand);
}

static void add_source(const struct assembler *assembler, const struct statement *statement,
                       char role)
{
    struct token first = assembler->lexer->token;
    struct parsed_operand operand = sm1_parse_source(assembler->lexer, assembler->profile);
    uint32_t swizzle = operand.token >> SM1_LANES_SHIFT & 255;
    if (role == ROLE_SCALAR && swizzle != (swizzle & 3) * 0x55 && operand.file != FILE_FACE) {
        uint32_t lane = swizzle_lane(swizzle, assembler->profile->group & SM_2_UP ? 0 : 3);
        lexer_warn(assembler->lexer, &first,
                   "%s reads one lane, and without a replicate swizzle %s takes .%c",
                   statement->form->mnemonic, assembler->profile->name, "xyzw"[lane]);
    }
    add_operand(assembler, operand);
}

static uint32_t read_literal(struct lexer *lexer, uint32_t opcode)
{
    if (opcode == SM1_DEFI)
        return lexer_integer(lexer, "a value of defi");
    if (opcode == SM1_DEFB) {
        if (lexer_accept(lexer, "true"))
            return 1;
        return lexer_accept(lexer, "false") ? 0 : lexer_integer(lexer, "true or false");
    }
    struct token first = lexer->token;
    struct number number = lexer_number(lexer, "a number");
    if (number.form == NUMBER_HEXADECIMAL && number.magnitude > UINT32_MAX)
        lexer_fail(lexer, &first, "a float has only 32 bits");
    return number.float_bits;
}

static void add_operands(const struct assembler *assembler, const struct statement *statement,
                         const struct parsed_operand *predicate)
{
    const struct sm1_form *form = statement->form;
    const char *role = form->shape;
    if (sm1_is_destination(*role)) {
        add_destination(assembler, statement);
        role++;
    }
    if (predicate->token)
        add_operand(assembler, *predicate);
    for (; *role; role++) {
        if (role != form->shape)
            read_comma(assembler, statement);
        add_source(assembler, statement, *role);
    }
    for (uint32_t i = 0; form->opcode != SM1_DCL && i < sm1_literal_count(form->opcode); i++) {
        read_comma(assembler, statement);
        buffer_add_u32(assembler->code, read_literal(assembler->lexer, form->opcode));
    }
    if (token_is(&assembler->lexer->token, ","))
        reject_operand_count(assembler, statement);
}

static void add_instruction(const struct assembler *assembler)
{
    struct lexer *lexer = assembler->lexer;
    uint32_t start = assembler->code->size;
    struct token first = lexer->token;
    lexer_mark(lexer, start, &first);

    uint32_t token = lexer_accept(lexer, "+") ? SM1_COISSUED : 0;
    struct parsed_operand predicate = {0};
    if (lexer_accept(lexer, "(")) {
        predicate = sm1_parse_source(lexer, assembler->profile);
        if (predicate.file != FILE_PREDICATE)
            lexer_fail(lexer, &first, "only p0 can be a predicate");
        if (!(assembler->profile->group & SM_2_UP))
            lexer_fail(lexer, &first, "%s has no predication", assembler->profile->name);
        lexer_expect(lexer, ")");
        token |= SM1_PREDICATED;
    }
    struct statement statement = read_mnemonic(assembler);
    buffer_add_u32(assembler->code, 0);
    add_operands(assembler, &statement, &predicate);

    token |= statement.form->opcode | statement.controls << SM1_CONTROLS_SHIFT;
    if (assembler->profile->group & SM_2_UP)
        token |= ((assembler->code->size - start) / 4 - 1) << SM1_LENGTH_SHIFT;
    buffer_set_u32(assembler->code, start, token);
}

void sm1_assemble(struct lexer *lexer, struct buffer *code, bool unchecked)
{
    struct assembler assembler = {lexer, code, read_version(lexer), unchecked};
    buffer_add_u32(code, assembler.profile->version);
    while (lexer->token.kind != TOKEN_END) {
        /* Some disassemblers print the end token. */
        if (!lexer_accept(lexer, "end"))
            add_instruction(&assembler);
        else if (lexer->token.kind != TOKEN_END)
            lexer_expected(lexer, "nothing after end");
    }
    buffer_add_u32(code, SM1_END_TOKEN);
}
