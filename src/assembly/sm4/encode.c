/* Parsed statements and signatures, as bytes. */
#include "assembly/sm4/assembler.h"
#include "bytecode/sm4/metadata.h"

static uint32_t encode_lanes(const struct operand *operand)
{
    uint32_t four = field_put(LANES_FOUR, FIELD_LANE_COUNT);
    switch (operand->selection) {
    case SM4_SELECT_SCALAR: return field_put(LANES_ONE, FIELD_LANE_COUNT);
    case SM4_SELECT_MASK: return four | field_put(operand->mask, FIELD_LANES);
    case SM4_SELECT_SWIZZLE:
        return four | field_put(LANE_MODE_SWIZZLE, FIELD_LANE_MODE) |
               field_put(operand->swizzle, FIELD_LANES);
    case SM4_SELECT_ONE:
        return four | field_put(LANE_MODE_ONE, FIELD_LANE_MODE) |
               field_put(operand->swizzle & 3U, FIELD_LANES);
    default: return 0;
    }
}

static uint32_t encode_modifiers(const struct operand *operand)
{
    static const uint8_t modifiers[] = {
        [MODIFIER_NEGATE] = ENCODED_NEGATE,
        [MODIFIER_ABS] = ENCODED_ABS,
        [MODIFIER_ABS_NEGATE] = ENCODED_NEGATE | ENCODED_ABS,
    };
    return field_put(modifiers[operand->modifier], FIELD_MODIFIER) |
           field_put(operand->precision, FIELD_PRECISION) |
           field_put(operand->non_uniform, FIELD_NON_UNIFORM);
}

static uint32_t index_form(const struct operand *operand, uint32_t i)
{
    if (!operand->relative || operand->relative[i].file == FILE_NONE)
        return INDEX_32;
    return operand->index[i] ? INDEX_32_RELATIVE : INDEX_RELATIVE;
}

/* NOLINTNEXTLINE(misc-no-recursion): the parser bounds the depth of relative indices. */
void encode_operand(struct buffer *tokens, const struct operand *operand)
{
    uint32_t modifiers = encode_modifiers(operand), forms = 0;
    for (uint32_t i = 0; i < operand->index_count; i++)
        forms |= index_form(operand, i) << i * 3;
    buffer_add_u32(tokens, encode_lanes(operand) |
                               field_put(sm4_files[operand->file].type, FIELD_OPERAND_TYPE) |
                               field_put(operand->index_count, FIELD_INDEX_COUNT) |
                               field_put(forms, FIELD_INDEX_FORMS) |
                               (modifiers ? TOKEN_EXTENDED : 0));
    if (modifiers)
        buffer_add_u32(tokens, modifiers | EXTENSION_MODIFIER);
    for (uint32_t i = 0; sm4_is_immediate(operand->file) && i < sm4_immediate_words(operand); i++)
        buffer_add_u32(tokens, operand->bits[i]);
    for (uint32_t i = 0; i < operand->index_count; i++) {
        if (index_form(operand, i) != INDEX_RELATIVE)
            buffer_add_u32(tokens, operand->index[i]);
        if (index_form(operand, i) != INDEX_32)
            encode_operand(tokens, &operand->relative[i]);
    }
}

static void encode_extensions(struct buffer *tokens, const struct instruction *instruction)
{
    uint32_t offsets = 0;
    for (uint32_t i = 0; i < 3; i++)
        offsets |= ((uint8_t)instruction->texel_offsets[i] & 15U) << i * 4;
    const uint32_t contents[] = {
        [EXTENSION_OFFSETS] = field_put(offsets, FIELD_TEXEL_OFFSETS),
        [EXTENSION_DIMENSION] = field_put(instruction->dimension, FIELD_DIMENSION) |
                                field_put(instruction->stride, FIELD_STRIDE),
        [EXTENSION_RETURN_TYPES] = field_put(instruction->return_types, FIELD_RETURN_TYPES),
    };
    for (uint32_t type = EXTENSION_OFFSETS; type < COUNT_OF(contents); type++) {
        uint32_t remaining = (uint32_t)instruction->extensions >> type;
        if (remaining & 1)
            buffer_add_u32(tokens, type | contents[type] | (remaining > 1 ? TOKEN_EXTENDED : 0));
    }
}

static void encode_literals(struct assembler *assembler)
{
    if (assembler->literals.size)
        buffer_add(&assembler->tokens, assembler->literals.data, assembler->literals.size);
}

void encode_statement(struct assembler *assembler, const struct statement *statement)
{
    const struct instruction *instruction = &statement->instruction;
    const struct sm4_opcode_info *info = &sm4_opcodes[instruction->opcode];
    struct buffer *tokens = &assembler->tokens;
    uint32_t literal_count = assembler->literals.size / 4;
    bool is_data = info->kind == SM4_KIND_DATA;
    uint32_t token = instruction->opcode |
                     field_put(instruction->controls, is_data ? FIELD_DATA_CLASS : FIELD_CONTROLS);
    if (is_data || (info->kind == SM4_KIND_DCL && literal_count >= LONGEST_INSTRUCTION)) {
        buffer_add_u32(tokens, token | (is_data ? 0 : TOKEN_EXTENDED));
        buffer_add_u32(tokens, literal_count + 2);
        encode_literals(assembler);
        return;
    }

    uint32_t start = tokens->size;
    buffer_add_u32(tokens, 0);
    encode_extensions(tokens, instruction);
    if (instruction->opcode == SM4_FCALL)
        encode_literals(assembler);
    for (uint32_t i = 0; i < (uint32_t)info->destination_count + info->source_count; i++)
        encode_operand(tokens, &statement->operands[i]);
    if (instruction->opcode != SM4_FCALL)
        encode_literals(assembler);
    uint32_t length = (tokens->size - start) / 4;
    if (length > LONGEST_INSTRUCTION)
        lexer_fail(assembler->lexer, &statement->start,
                   "the instruction passes the limit of %d tokens", LONGEST_INSTRUCTION);
    buffer_set_u32(tokens, start,
                   token | field_put(instruction->saturate, FIELD_SATURATE) |
                       field_put(instruction->precise, FIELD_PRECISE) |
                       field_put(length, FIELD_LENGTH) |
                       (instruction->extensions ? TOKEN_EXTENDED : 0));
}

static void encode_element(struct buffer *bytes, uint32_t tag,
                           const struct signature_element *element, uint32_t name, bool is_output)
{
    static const uint8_t types[] = {
        [DXSPV_SCALAR_FLOAT] = COMPONENT_FLOAT,
        [DXSPV_SCALAR_INT] = COMPONENT_INT,
        [DXSPV_SCALAR_UINT] = COMPONENT_UINT,
    };
    if (signature_has_stream(tag))
        buffer_add_u32(bytes, element->stream);
    buffer_add_u32(bytes, name);
    buffer_add_u32(bytes, element->semantic_index);
    /* Like fxc, leave a pixel shader's outputs to be known by their names. */
    buffer_add_u32(bytes, element->system_value < SM4_SEMANTIC_TARGET ? element->system_value : 0);
    buffer_add_u32(bytes, types[element->type]);
    buffer_add_u32(bytes, element->register_index);
    buffer_add_u32(bytes, element->mask | (element->used_mask ^ (is_output ? 15U : 0U)) << 8);
    if (signature_has_precision(tag))
        buffer_add_u32(bytes, element->precision);
}

void encode_signature(struct buffer *bytes, uint32_t tag, const struct signature_draft *signature,
                      bool is_output)
{
    const struct signature_element *elements = signature->elements.items;
    uint32_t count = signature->elements.count, name = 8 + count * signature_element_size(tag);
    buffer_add_u32(bytes, count);
    buffer_add_u32(bytes, 8);
    for (uint32_t i = 0; i < count; i++) {
        encode_element(bytes, tag, &elements[i], name, is_output);
        name += (uint32_t)strlen(elements[i].semantic) + 1;
    }
    for (uint32_t i = 0; i < count; i++)
        buffer_add(bytes, elements[i].semantic, strlen(elements[i].semantic) + 1);
    while (bytes->size % 4)
        buffer_add_char(bytes, 0);
}
