#include "assembly/sm4/printer.h"
#include "assembly/sm4/sm4.h"

static void print_extensions(struct buffer *text, const struct instruction *instruction)
{
    const int8_t *offsets = instruction->texel_offsets;
    bool has_offsets = instruction->extensions & SM4_EXTENSION_OFFSETS;
    bool is_indexable = instruction->extensions & ~SM4_EXTENSION_OFFSETS;
    buffer_print(text, "%s%s", has_offsets ? "_aoffimmi" : "", is_indexable ? "_indexable" : "");
    if (has_offsets)
        buffer_print(text, "(%d,%d,%d)", offsets[0], offsets[1], offsets[2]);
    if (!is_indexable)
        return;
    buffer_print(text, "(%s", sm4_dimension_words.names[instruction->dimension]);
    if (instruction->stride || instruction->dimension == SM4_DIMENSION_STRUCTURED)
        buffer_print(text, ", stride=%u", instruction->stride);
    buffer_add_char(text, ')');
    if (instruction->extensions & SM4_EXTENSION_RETURN_TYPES)
        print_return_types(text, instruction->return_types);
}

static void print_mnemonic(struct buffer *text, const struct instruction *instruction)
{
    uint32_t opcode = instruction->opcode;
    buffer_add_string(text, sm4_opcodes[opcode].mnemonic);
    if (sm4_opcodes[opcode].kind == SM4_KIND_TEST)
        buffer_add_string(text, instruction->controls & SM4_TEST_NONZERO ? "_nz" : "_z");
    if (instruction->saturate)
        buffer_add_string(text, "_sat");
    if (has_dimension_suffix(opcode)) {
        buffer_print(text, "_%s", sm4_dimension_words.names[sm4_declared_dimension(instruction)]);
        if (sm4_is_multisampled(sm4_declared_dimension(instruction)))
            buffer_print(text, "(%u)", sm4_declared_samples(instruction));
    }
    if (instruction->extensions && reads_resource(opcode))
        print_extensions(text, instruction);
    for (const struct suffix *suffix = sm4_suffixes; suffix < sm4_suffixes + SM4_SUFFIX_COUNT;
         suffix++) {
        if (suffix_applies(suffix, opcode) && instruction->controls & suffix->bits)
            buffer_print(text, "_%s", suffix->name);
    }
    if (instruction->precise == 15) {
        buffer_add_string(text, " [precise]");
    } else if (instruction->precise) {
        buffer_add_string(text, " [precise(");
        print_mask(text, instruction->precise);
        buffer_add_string(text, ")]");
    }
}

/* fxc marks the sources that are converted to the precision of the result. */
static uint32_t wanted_precision(const struct instruction *instruction, uint32_t index)
{
    enum sm4_type type = sm4_source_type(instruction, index);
    bool feeds_result =
        instruction->destination_count == 1 && type == sm4_destination_type(instruction, 0);
    if (feeds_result && !reads_resource(instruction->opcode))
        return instruction->destinations[0].precision;
    return instruction->sources[index].precision;
}

static void print_operands(const struct printer *printer, const struct instruction *instruction)
{
    const char *separator = " ";
    for (uint32_t i = 0; i < instruction->destination_count; i++, separator = ", ") {
        buffer_add_string(printer->text, separator);
        print_destination(printer, &instruction->destinations[i],
                          sm4_is_value(written_type(instruction->opcode, i)));
    }
    for (uint32_t i = 0; i < instruction->source_count; i++, separator = ", ") {
        buffer_add_string(printer->text, separator);
        print_source(printer, &instruction->sources[i], sm4_source_type(instruction, i),
                     wanted_precision(instruction, i));
    }
    if (instruction->opcode == SM4_FCALL) {
        buffer_print(printer->text, "[%u]", instruction->literals[0]);
    } else if (instruction->literal_count && printer->is_listing) {
        buffer_add_string(printer->text, " " STRAY_TOKENS_COMMENT);
        for (uint32_t i = 0; i < instruction->literal_count; i++)
            buffer_print(printer->text, " 0x%x", instruction->literals[i]);
    }
}

static void print_instruction(const struct printer *printer, const struct instruction *instruction)
{
    uint32_t kind = sm4_opcodes[instruction->opcode].kind;
    if (kind == SM4_KIND_DATA) {
        print_custom_data(printer, instruction);
        return;
    }
    print_mnemonic(printer->text, instruction);
    if (kind == SM4_KIND_DCL)
        print_declaration(printer, instruction);
    else
        print_operands(printer, instruction);
}

void sm4_print_instruction(struct buffer *text, const struct program *program,
                           const struct instruction *instruction)
{
    print_instruction(&(struct printer){text, sm4_has_ranges(program), false}, instruction);
}

void sm4_print_program(struct buffer *text, const struct program *program)
{
    struct printer printer = {text, sm4_has_ranges(program), true};
    print_tables(text, program);
    buffer_print(text, "%s\n", program->profile);
    int depth = 0;
    for (uint32_t i = 0; i < program->instruction_count; i++) {
        uint32_t opcode = program->instructions[i].opcode;
        depth -= opcode == SM4_ELSE || opcode == SM4_ENDIF || opcode == SM4_ENDLOOP ||
                 opcode == SM4_ENDSWITCH;
        buffer_print(text, "%*s", depth * 2, "");
        print_instruction(&printer, &program->instructions[i]);
        buffer_add_char(text, '\n');
        depth +=
            opcode == SM4_IF || opcode == SM4_ELSE || opcode == SM4_LOOP || opcode == SM4_SWITCH;
    }
}
