#include "assembly/sm4/assembler.h"
#include "assembly/sm4/sm4.h"
#include "bytecode/sm4/metadata.h"

#include <dxspv/dxspv.h>

/* The program, three signatures and SFI0. */
#define MOST_CHUNKS 5
#define LONGEST_SEARCHED_LINE 2048

static const struct sm4_profile *find_profile(const struct token *token)
{
    for (uint32_t i = 0; i < SM4_PROFILE_COUNT; i++) {
        if (token_is(token, sm4_profiles[i].name))
            return &sm4_profiles[i];
    }
    return NULL;
}

static void parse_stray_tokens(struct assembler *assembler, const struct token *start)
{
    const char *next = start->text;
    while (*next && *next != '\n' && *next != '/' && next - start->text < LONGEST_SEARCHED_LINE)
        next++;
    if (strncmp(next, STRAY_TOKENS_COMMENT, strlen(STRAY_TOKENS_COMMENT)) != 0)
        return;
    next += strlen(STRAY_TOKENS_COMMENT);
    for (uint32_t count = 0; *next == ' ' && count < LONGEST_INSTRUCTION; count++) {
        struct number number;
        size_t length = number_parse(++next, &number);
        if (!length)
            return;
        buffer_add_u32(&assembler->literals, (uint32_t)number.magnitude);
        next += length;
    }
}

static void parse_operands(struct assembler *assembler, struct statement *statement)
{
    struct lexer *lexer = assembler->lexer;
    uint32_t opcode = statement->instruction.opcode;
    const struct sm4_opcode_info *info = &sm4_opcodes[opcode];
    uint32_t count = (uint32_t)info->destination_count + info->source_count, i = 0;
    for (; i < count && (i ? lexer_accept(lexer, ",") : !lexer->token.starts_line); i++) {
        struct operand *operand = &statement->operands[i];
        if (i >= info->destination_count)
            parse_source(assembler, (enum sm4_type)info->sources[i - info->destination_count],
                         operand);
        else
            parse_destination(assembler, written_type(opcode, i), operand);
    }
    if (i < count && !lexer->token.starts_line)
        lexer_expected(lexer, "','");
    if (i < count || token_is(&lexer->token, ","))
        lexer_fail(lexer, &statement->start, "%s takes %u operand%s", info->mnemonic, count,
                   count == 1 ? "" : "s");
    if (opcode == SM4_FCALL) {
        lexer_expect(lexer, "[");
        buffer_add_u32(&assembler->literals,
                       lexer_unsigned(lexer, "a position in the table", UINT32_MAX));
        lexer_expect(lexer, "]");
    } else {
        parse_stray_tokens(assembler, &statement->start);
    }
}

static void end_statement(struct lexer *lexer)
{
    if (!lexer->token.starts_line)
        lexer_expected(lexer, "the end of the line");
}

static void assemble_statement(struct assembler *assembler)
{
    struct lexer *lexer = assembler->lexer;
    struct statement statement = {0};
    assembler->literals.size = 0;
    parse_mnemonic(lexer, &statement);
    const struct sm4_opcode_info *info = &sm4_opcodes[statement.instruction.opcode];
    if (info->kind == SM4_KIND_DCL)
        parse_declaration(assembler, &statement);
    else if (info->kind == SM4_KIND_DATA)
        parse_custom_data(assembler, &statement);
    else
        parse_operands(assembler, &statement);
    end_statement(lexer);
    if (info->model > assembler->profile->major * 10 + assembler->profile->minor)
        lexer_warn(lexer, &statement.start, "Direct3D has %s only from shader model %d.%d on",
                   info->mnemonic, info->model / 10, info->model % 10);

    lexer_mark(lexer, assembler->tokens.size, &statement.start);
    encode_statement(assembler, &statement);
    derive_from_statement(assembler, &statement);
    if (assembler->tokens.size > DXSPV_MAX_SHADER_SIZE)
        lexer_fail(lexer, &statement.start, "the shader passes the limit of 16 MiB");
}

static struct chunk chunk_of(uint32_t tag, const struct buffer *bytes)
{
    return (struct chunk){(const uint8_t *)bytes->data, tag, bytes->size};
}

/* The oldest variant that can hold the elements. */
static uint32_t signature_tag(const struct assembler *assembler, enum signature_kind kind)
{
    static const uint32_t tags[SIGNATURE_KIND_COUNT][2] = {
        [SIGNATURE_PATCH] = {TAG('P', 'C', 'S', 'G'), TAG('P', 'S', 'G', '1')},
        [SIGNATURE_INPUT] = {TAG('I', 'S', 'G', 'N'), TAG('I', 'S', 'G', '1')},
        [SIGNATURE_OUTPUT] = {TAG('O', 'S', 'G', 'N'), TAG('O', 'S', 'G', '1')},
    };
    const struct signature_draft *signature = &assembler->signatures[kind];
    bool has_streams =
        assembler->profile->stage == DXSPV_STAGE_GEOMETRY && assembler->profile->major == 5;
    for (uint32_t i = 0; i < signature->elements.count; i++) {
        if (signature->elements.items[i].precision)
            return tags[kind][1];
        has_streams |= signature->elements.items[i].stream != 0;
    }
    return kind == SIGNATURE_OUTPUT && has_streams ? TAG('O', 'S', 'G', '5') : tags[kind][0];
}

static struct chunk signature_chunk(const struct assembler *assembler, enum signature_kind kind)
{
    struct buffer bytes = {.task = assembler->task};
    uint32_t tag = signature_tag(assembler, kind);
    bool is_output = kind == SIGNATURE_OUTPUT ||
                     (kind == SIGNATURE_PATCH && assembler->profile->stage == DXSPV_STAGE_HULL);
    encode_signature(&bytes, tag, &assembler->signatures[kind], is_output);
    return chunk_of(tag, &bytes);
}

/* The program comes after the signatures, as fxc puts it, so its marks move by their size. */
static void write_container(struct assembler *assembler, struct buffer *code)
{
    struct chunk chunks[MOST_CHUNKS];
    uint32_t count = 0;
    chunks[count++] = signature_chunk(assembler, SIGNATURE_INPUT);
    chunks[count++] = signature_chunk(assembler, SIGNATURE_OUTPUT);
    if (1U << assembler->profile->stage & SM4_IN_TESS)
        chunks[count++] = signature_chunk(assembler, SIGNATURE_PATCH);
    struct buffer features = {.task = assembler->task};
    if (assembler->features) {
        buffer_add_u32(&features, assembler->features);
        buffer_add_u32(&features, 0);
        chunks[count++] = chunk_of(TAG('S', 'F', 'I', '0'), &features);
    }
    chunks[count++] =
        chunk_of(assembler->profile->major == 4 ? TAG('S', 'H', 'D', 'R') : TAG('S', 'H', 'E', 'X'),
                 &assembler->tokens);

    size_t size = container_measure(chunks, count);
    uint8_t *bytes = task_allocate(assembler->task, size, 1);
    container_write(bytes, chunks, count);
    buffer_add(code, bytes, size);
    for (uint32_t i = 0; i < assembler->lexer->marks.count; i++)
        assembler->lexer->marks.items[i].offset += (uint32_t)size - assembler->tokens.size;
}

void sm4_assemble(struct lexer *lexer, struct buffer *code)
{
    const struct sm4_profile *profile = find_profile(&lexer->token);
    if (!profile)
        lexer_expected(lexer, "a profile from 4_0 to 5_1");
    struct assembler assembler = {
        .task = lexer->task,
        .lexer = lexer,
        .profile = profile,
        .has_ranges = profile->major == 5 && profile->minor == 1,
        .tokens = {.task = lexer->task},
        .literals = {.task = lexer->task},
    };
    parse_signature_tables(&assembler);
    lexer_take(lexer);
    end_statement(lexer);
    buffer_add_u32(&assembler.tokens, field_put(profile->program_type, FIELD_PROGRAM_TYPE) |
                                          field_put(profile->major, FIELD_MAJOR) |
                                          field_put(profile->minor, FIELD_MINOR));
    buffer_add_u32(&assembler.tokens, 0);
    while (lexer->token.kind != TOKEN_END)
        assemble_statement(&assembler);
    buffer_set_u32(&assembler.tokens, 4, assembler.tokens.size / 4);
    derive_passed_through(&assembler);
    write_container(&assembler, code);
}
