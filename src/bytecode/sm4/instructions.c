/* Splits the program into instructions, and reads their opcode tokens. */
#include "bytecode/sm4/decoder.h"
#include "bytecode/sm4/needs.h"
#include "bytecode/sm4/sm4.h"

/* Custom data, and lists too long for an opcode token, have their length in the next token. */
static bool has_length_token(uint32_t token)
{
    uint32_t opcode = field_get(token, FIELD_OPCODE);
    return opcode == SM4_CUSTOM_DATA ||
           ((opcode == SM4_DCL_FUNCTION_TABLE || opcode == SM4_DCL_INTERFACE) &&
            (token & TOKEN_EXTENDED || !field_get(token, FIELD_LENGTH)));
}

/* Checks every opcode and length, so that the arrays can be allocated once and exactly. */
static uint32_t count_instructions(struct task *task, const struct chunk *chunk, uint32_t end,
                                   size_t *operand_count)
{
    uint32_t count = 0;
    size_t operands = 0;
    for (uint32_t at = 8; at < end; count++) {
        uint32_t token = load_u32(chunk->bytes + at), opcode = field_get(token, FIELD_OPCODE);
        if (opcode >= SM4_OPCODE_COUNT || !sm4_opcodes[opcode].mnemonic) {
            task_locate(task, chunk->offset + at, NULL);
            task_reject(task, "unknown opcode %u", opcode);
        }
        const struct sm4_opcode_info *info = &sm4_opcodes[opcode];
        uint32_t length = field_get(token, FIELD_LENGTH), shortest = 1, left = (end - at) / 4;
        if (has_length_token(token)) {
            length = left > 1 ? load_u32(chunk->bytes + at + 4) : 2;
            shortest = 2;
        }
        if (length < shortest || length > left) {
            task_locate(task, chunk->offset + at, info->mnemonic);
            if (length < shortest)
                task_reject(task, "an instruction cannot be %u tokens long", length);
            task_reject(task, "the instruction runs past the end of the program");
        }
        operands += (size_t)info->destination_count + info->source_count;
        at += length * 4;
    }
    *operand_count = operands;
    return count;
}

static void check_depth_early(struct task *task, const struct chunk *chunk, uint32_t end)
{
    for (uint32_t at = 8, depth = 0; at < end;) {
        uint32_t token = load_u32(chunk->bytes + at), opcode = field_get(token, FIELD_OPCODE);
        depth += opcode == SM4_IF || opcode == SM4_LOOP || opcode == SM4_SWITCH;
        depth -= depth && (opcode == SM4_ENDIF || opcode == SM4_ENDLOOP || opcode == SM4_ENDSWITCH);
        if (depth > PROGRAM_MAX_NESTING) {
            task_locate(task, chunk->offset + at, sm4_opcodes[opcode].mnemonic);
            refuse_nesting(task);
        }
        at += 4 * (has_length_token(token) ? load_u32(chunk->bytes + at + 4)
                                           : field_get(token, FIELD_LENGTH));
    }
}

static void read_extensions(struct decoder *decoder, struct instruction *instruction)
{
    for (uint32_t token = TOKEN_EXTENDED; token & TOKEN_EXTENDED;) {
        token = decoder_take(decoder);
        uint32_t type = field_get(token, FIELD_EXTENSION_TYPE);
        switch (type) {
        case EXTENSION_EMPTY: continue;
        case EXTENSION_OFFSETS:
            for (uint32_t i = 0; i < 3; i++) {
                int offset = (int)(field_get(token, FIELD_TEXEL_OFFSETS) >> i * 4 & 15);
                instruction->texel_offsets[i] = (int8_t)((offset ^ 8) - 8);
            }
            break;
        case EXTENSION_DIMENSION:
            instruction->dimension = (uint8_t)field_get(token, FIELD_DIMENSION);
            instruction->stride = (uint16_t)field_get(token, FIELD_STRIDE);
            if (instruction->dimension > SM4_DIMENSION_STRUCTURED) {
                task_forgive(decoder->task, "the unknown dimension %u is ignored",
                             instruction->dimension);
                instruction->dimension = SM4_DIMENSION_UNKNOWN;
            }
            break;
        case EXTENSION_RETURN_TYPES:
            instruction->return_types =
                (uint16_t)known_return_types(decoder, field_get(token, FIELD_RETURN_TYPES));
            break;
        default:
            task_forgive(decoder->task, "the unknown extended opcode token %u is ignored", type);
            continue;
        }
        instruction->extensions |= (uint8_t)(1U << type);
    }
}

/* Bits that mean nothing to the opcode are dropped. Declarations have checks of their own. */
static void read_controls(struct decoder *decoder, uint32_t token, struct instruction *instruction)
{
    const struct sm4_opcode_info *info = &sm4_opcodes[instruction->opcode];
    uint32_t controls = field_get(token, FIELD_CONTROLS);
    if (info->kind == SM4_KIND_DCL) {
        instruction->controls = controls;
        return;
    }
    instruction->precise = (uint8_t)field_get(token, FIELD_PRECISE);
    if (info->kind == SM4_KIND_SYNC) {
        instruction->controls = controls & 15;
        if (controls & (SM4_SYNC_THREADS | SM4_SYNC_SHARED) && decoder->stage_bit != SM4_IN_CS)
            task_forgive(decoder->task, "only a compute shader has a group to synchronize");
        return;
    }
    if (info->kind == SM4_KIND_TEST)
        instruction->controls = controls & SM4_TEST_NONZERO;
    else if (instruction->opcode == SM4_SAMPLE_INFO)
        instruction->controls = controls & SM4_SAMPLE_INFO_UINT;
    else if (instruction->opcode == SM4_RESINFO)
        instruction->controls = controls & 3;
    if (instruction->opcode == SM4_RESINFO && instruction->controls > SM4_RESINFO_UINT)
        task_reject(decoder->task, "unknown return type %u", instruction->controls);

    instruction->saturate = field_get(token, FIELD_SATURATE);
    char type = info->destinations[0];
    if (instruction->saturate && type != SM4_TYPE_FLOAT && type != SM4_TYPE_BITS &&
        type != SM4_TYPE_DOUBLE) {
        task_forgive(decoder->task, "only a floating-point result is saturated");
        instruction->saturate = false;
    }
}

static void read_literals(struct decoder *decoder, struct instruction *instruction, uint32_t count)
{
    uint32_t *literals = task_allocate(decoder->task, count, sizeof(*literals));
    for (uint32_t i = 0; i < count; i++)
        literals[i] = decoder_take(decoder);
    instruction->literals = decoder->literals = literals;
    instruction->literal_count = count;
}

static void read_remaining_literals(struct decoder *decoder, struct instruction *instruction)
{
    if (decoder->next != decoder->end)
        read_literals(decoder, instruction, (uint32_t)(decoder->end - decoder->next) / 4);
}

static void read_custom_data(struct decoder *decoder, uint32_t token, struct instruction *data)
{
    struct program *program = decoder->program;
    data->controls = field_get(token, FIELD_DATA_CLASS);
    read_remaining_literals(decoder, data);
    if (data->controls != SM4_DATA_IMMEDIATE_BUFFER)
        return;
    decoder->task->instruction = sm4_mnemonic(data);
    if (program->immediate_buffer)
        task_reject(decoder->task, "a shader has only one immediate constant buffer");
    uint32_t count = data->literal_count;
    if (count % 4 || count / 4 > SM4_MAX_VECTORS) {
        task_forgive(decoder->task, "%u values are not up to %d whole vectors", count,
                     SM4_MAX_VECTORS);
        data->literal_count = (count + 3) & ~3U;
        data->literals = memcpy(task_allocate_zeroed(decoder->task, data->literal_count, 4),
                                data->literals, (size_t)count * 4);
    }
    program->immediate_buffer = data->literals;
    program->immediate_buffer_count = data->literal_count / 4;
}

/* For an instruction of another stage. */
static void adopt(struct decoder *decoder, struct instruction *instruction)
{
    uint32_t opcode = instruction->opcode;
    if (opcode >= SM4_DCL_INPUT_PS && opcode <= SM4_DCL_INPUT_PS_SIV)
        instruction->opcode -= SM4_DCL_INPUT_PS - SM4_DCL_INPUT;
    else if (sm4_opcodes[opcode].kind == SM4_KIND_DCL)
        make_nop(instruction, SM4_NOP);
    else if (!sm4_needs[opcode])
        task_reject(decoder->task, "%s has no such instruction", decoder->program->profile);
    task_forgive(decoder->task, "%s has no such instruction", decoder->program->profile);
}

static void read_instruction(struct decoder *decoder, uint32_t token,
                             struct instruction *instruction, struct operand *operands)
{
    const struct sm4_opcode_info *info = &sm4_opcodes[instruction->opcode];
    if (!(info->stages & decoder->stage_bit)) {
        adopt(decoder, instruction);
        if (instruction->opcode == SM4_NOP)
            return;
    }
    bool is_long = has_length_token(token);
    if (is_long) {
        decoder->end = decoder->next + (size_t)4 * (load_u32(decoder->next) - 1);
        decoder->next += 4;
    }
    if (info->kind == SM4_KIND_DATA) {
        read_custom_data(decoder, token, instruction);
        return;
    }
    read_controls(decoder, token, instruction);
    if (token & TOKEN_EXTENDED && !is_long)
        read_extensions(decoder, instruction);
    if (instruction->opcode == SM4_FCALL)
        read_literals(decoder, instruction, 1);
    decode_operands(decoder, info, operands);
    if (instruction->opcode != SM4_FCALL)
        read_remaining_literals(decoder, instruction);
    if (decoder->is_void)
        make_nop(instruction, SM4_NOP);
    else if (info->kind == SM4_KIND_DCL)
        check_declaration(decoder, instruction);
    decoder->is_void = false;
}

void decode_instructions(struct decoder *decoder, const struct chunk *chunk)
{
    struct task *task = decoder->task;
    uint32_t token_count = load_u32(chunk->bytes + 4);
    if (token_count < 2 || token_count > chunk->size / 4) {
        task_locate(task, chunk->offset + 4, NULL);
        task_reject(task, "a chunk of %u bytes cannot be a program of %u tokens", chunk->size,
                    token_count);
    }
    size_t operand_count;
    uint32_t count = count_instructions(task, chunk, token_count * 4, &operand_count);
    if (count > PROGRAM_LONG)
        check_depth_early(task, chunk, token_count * 4);
    struct instruction *instructions = task_allocate(task, count, sizeof(*instructions));
    struct operand *operands = task_allocate(task, operand_count, sizeof(*operands));
    decoder->program->instructions = instructions;
    decoder->program->instruction_count = count;

    /* Most instructions are an opcode, a length and operands. A hull shader's all need check_flow.
     */
    const uint32_t plain_bits = field_put(~0U, FIELD_OPCODE) | field_put(~0U, FIELD_LENGTH);
    const uint32_t plain_stages = decoder->stage_bit & ~(uint32_t)SM4_IN_HS;
    const uint8_t *container = chunk->bytes - chunk->offset, *start = chunk->bytes + 8;
    for (struct instruction *at = instructions; at < instructions + count;
         at++, start = decoder->end) {
        uint32_t token = load_u32(start), opcode = field_get(token, FIELD_OPCODE);
        const struct sm4_opcode_info *info = &sm4_opcodes[opcode];
        struct operand *sources = operands + info->destination_count,
                       *after = sources + info->source_count;
        *at = (struct instruction){
            .opcode = (uint16_t)opcode,
            .destination_count = info->destination_count,
            .source_count = info->source_count,
            .offset = (uint32_t)(start - container),
            .destinations = operands,
            .sources = sources,
        };
        task_locate(task, at->offset, info->mnemonic);
        decoder->next = start + 4;
        decoder->end = start + (size_t)4 * field_get(token, FIELD_LENGTH);
        if (info->kind == SM4_KIND_PLAIN && !(token & ~plain_bits) && info->stages & plain_stages) {
            decode_operands(decoder, info, operands);
            read_remaining_literals(decoder, at);
        } else {
            read_instruction(decoder, token, at, operands);
            if (info->kind == SM4_KIND_FLOW || info->kind == SM4_KIND_TEST || !plain_stages)
                check_flow(decoder, at, (uint32_t)(at - instructions));
        }
        operands = after;
    }
}
