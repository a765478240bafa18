/* Instructions as fxc lists them. */
#include "assembly/sm1/sm1.h"
#include "assembly/sm1/spelling.h"
#include "bytecode/sm1/sm1.h"

#include <stdio.h>

/* These keep a listing's size linear in the shader's. */
#define MAX_INDENTED_LEVELS 16
#define MAX_NAME_LENGTH 127

static void print_swizzle(struct buffer *text, uint32_t swizzle)
{
    if (swizzle == SWIZZLE_IDENTITY)
        return;
    buffer_add_char(text, '.');
    uint32_t count = swizzle == (swizzle & 3) * 0x55 ? 1 : 4;
    for (uint32_t lane = 0; lane < count; lane++)
        buffer_add_char(text, "xyzw"[swizzle_lane(swizzle, lane)]);
}

static void print_register(struct buffer *text, const struct operand *operand)
{
    buffer_add_string(text, sm1_files[operand->file].name);
    if (operand->index_count)
        buffer_print(text, "%u", operand->index[0]);
}

static void print_operand(struct buffer *text, const struct operand *operand)
{
    const struct sm1_modifier_spelling *modifier = &sm1_modifier_spellings[operand->modifier];
    buffer_add_string(text, modifier->prefix);
    print_register(text, operand);
    buffer_add_string(text, modifier->suffix);
    if (operand->relative) {
        buffer_add_char(text, '[');
        print_register(text, operand->relative);
        print_swizzle(text, operand->relative->swizzle);
        buffer_add_char(text, ']');
    }
    print_swizzle(text, operand->swizzle);
    if (operand->mask == 15)
        return;
    buffer_add_char(text, '.');
    for (uint32_t lane = 0; lane < 4; lane++) {
        if (operand->mask >> lane & 1)
            buffer_add_char(text, "xyzw"[lane]);
    }
}

static void print_suffix(struct buffer *text, const char *name)
{
    if (!name)
        return;
    buffer_add_char(text, '_');
    for (; *name; name++)
        buffer_add_char(text, (char)ascii_lower(*name));
}

static void print_declaration(struct buffer *text, const struct program *program,
                              const struct instruction *instruction)
{
    uint32_t file = instruction->destinations[0].file, token = instruction->literals[0];
    if (file == FILE_SAMPLER) {
        print_suffix(text, sm1_sampler_type_names[sm1_dcl_sampler_type(token)]);
    } else if (sm1_has_usage(sm1_program_profile(program), file)) {
        print_suffix(text, sm1_usage_name(sm1_dcl_usage(token)));
        if (sm1_dcl_usage_index(token))
            buffer_print(text, "%u", sm1_dcl_usage_index(token));
    }
}

static void print_mnemonic(struct buffer *text, const struct program *program,
                           const struct instruction *instruction)
{
    if (instruction->opcode == SM1_TEX && instruction->controls)
        buffer_add_string(text, sm1_texld_names[instruction->controls]);
    else
        buffer_add_string(text, program_mnemonic(program, instruction));
    if (sm1_compares(instruction->opcode))
        print_suffix(text, sm1_comparison_names[instruction->controls]);
    if (instruction->opcode == SM1_DCL)
        print_declaration(text, program, instruction);
    print_suffix(text, sm1_shift_names[instruction->shift & 15]);
    print_suffix(text, instruction->saturate ? "sat" : NULL);
    print_suffix(text, instruction->partial_precision ? "pp" : NULL);
    print_suffix(text, instruction->centroid ? "centroid" : NULL);
}

static void print_literal(struct buffer *text, uint32_t opcode, uint32_t bits)
{
    if (opcode == SM1_DEF)
        number_print_float(text, bits);
    else if (opcode == SM1_DEFB && bits <= 1)
        buffer_add_string(text, bits ? "true" : "false");
    else
        buffer_print(text, "%d", (int32_t)bits);
}

void sm1_print_instruction(struct buffer *text, const struct program *program,
                           const struct instruction *instruction)
{
    if (instruction->coissued)
        buffer_add_string(text, "+ ");
    if (instruction->predicate) {
        buffer_add_char(text, '(');
        print_operand(text, instruction->predicate);
        buffer_add_string(text, ") ");
    }
    print_mnemonic(text, program, instruction);
    if (instruction->destination_count) {
        buffer_add_char(text, ' ');
        print_operand(text, instruction->destinations);
    }
    for (uint32_t i = 0; i < instruction->source_count; i++) {
        buffer_add_string(text, i || instruction->destination_count ? ", " : " ");
        print_operand(text, &instruction->sources[i]);
    }
    for (uint32_t i = 0; instruction->opcode != SM1_DCL && i < instruction->literal_count; i++) {
        buffer_add_string(text, ", ");
        print_literal(text, instruction->opcode, instruction->literals[i]);
    }
}

static void print_constants(struct buffer *text, const struct program *program)
{
    static const char letters[] = {[DXSPV_BINDING_D3D9_FLOATS] = 'c',
                                   [DXSPV_BINDING_D3D9_INTEGERS] = 'i',
                                   [DXSPV_BINDING_D3D9_BOOLEANS] = 'b',
                                   [DXSPV_BINDING_D3D9_SAMPLER] = 's'};
    buffer_add_string(text, "// Reg    Size Name\n// ------ ---- ----\n");
    for (uint32_t i = 0; i < program->constant_count; i++) {
        const dxspv_constant *constant = &program->constants[i];
        char name[MAX_NAME_LENGTH + 1];
        snprintf(name, sizeof(name), "%.*s", MAX_NAME_LENGTH, constant->name);
        buffer_print(text, "// %c%-5u %4u ", letters[constant->kind], constant->register_index,
                     constant->register_count);
        buffer_add_untrusted(text, name);
        buffer_add_char(text, '\n');
    }
    buffer_add_char(text, '\n');
}

void sm1_print_program(struct buffer *text, const struct program *program)
{
    if (program->constant_count)
        print_constants(text, program);
    buffer_print(text, "    %s\n", program->profile);
    uint32_t depth = 0;
    for (uint32_t i = 0; i < program->instruction_count; i++) {
        const struct instruction *instruction = &program->instructions[i];
        depth -= sm1_ends_block(instruction->opcode);
        uint32_t indent = instruction->coissued ? 2 : 4 + 2 * min_u32(depth, MAX_INDENTED_LEVELS);
        buffer_print(text, "%*s", (int)indent, "");
        sm1_print_instruction(text, program, instruction);
        buffer_add_char(text, '\n');
        depth += sm1_starts_block(instruction->opcode);
    }
}
