/* Tokens to instructions, with every check that one instruction allows. */
#include "bytecode/sm1/decoder.h"

static void read_literals(struct decoder *decoder, struct instruction *instruction)
{
    uint32_t count = sm1_literal_count(instruction->opcode);
    uint32_t *literals = task_allocate(decoder->task, count, sizeof(*literals));
    for (uint32_t i = 0; i < count; i++)
        literals[i] = read_token(decoder);
    instruction->literals = literals;
    instruction->literal_count = count;
}

static void check_declaration(struct decoder *decoder, const struct instruction *instruction)
{
    const struct sm1_profile *profile = decoder->profile;
    uint32_t file = instruction->destinations->file;
    uint32_t usage = sm1_dcl_usage(instruction->literals[0]);
    uint32_t type = sm1_dcl_sampler_type(instruction->literals[0]);
    if (file == FILE_SAMPLER && (type == 1 || type > SM1_SAMPLER_VOLUME)) {
        task_forgive(decoder->task, "the unknown sampler type %u is ignored", type);
        decoder->has_no_effect = true;
    } else if (!(profile->declarable >> file & 1)) {
        decoder->has_no_effect = file != FILE_SAMPLER || profile->group & PS_1;
    } else if (sm1_has_usage(profile, file) && usage >= SM1_USAGE_COUNT) {
        task_forgive(decoder->task, "the unknown usage %u is ignored", usage);
        decoder->has_no_effect = true;
    } else if (file == FILE_INPUT && profile->group & PS_3 && usage == SM1_USAGE_POSITION &&
               !sm1_dcl_usage_index(instruction->literals[0])) {
        task_reject(decoder->task, "a pixel shader cannot read POSITION0: declare vPos");
    }
}

static uint32_t read_comparison(const struct decoder *decoder, uint32_t controls)
{
    uint32_t comparison = controls & 7;
    if (comparison < SM1_GREATER || comparison > SM1_LESS_EQUAL)
        task_reject(decoder->task, "unknown comparison %u", controls);
    if (comparison != controls)
        task_forgive(decoder->task, "the bits above the comparison are ignored");
    return comparison;
}

/* What only some opcodes have. */
static void finish_instruction(struct decoder *decoder, uint32_t token,
                               struct instruction *instruction)
{
    uint32_t controls = token >> SM1_CONTROLS_SHIFT & 255;
    switch (instruction->opcode) {
    case SM1_DCL: check_declaration(decoder, instruction); break;
    case SM1_DEF:
    case SM1_DEFI:
    case SM1_DEFB: read_literals(decoder, instruction); break;
    case SM1_M4X4:
    case SM1_M4X3:
    case SM1_M3X4:
    case SM1_M3X3:
    case SM1_M3X2:
        sm1_count_rows(decoder, &instruction->sources[1], sm1_matrix_rows(instruction->opcode));
        break;
    case SM1_IFC:
    case SM1_BREAKC:
    case SM1_SETP: instruction->controls = read_comparison(decoder, controls); break;
    case SM1_TEX:
        if (controls <= (decoder->profile->group & PS_1 ? SM1_TEXLD_PLAIN : SM1_TEXLD_BIAS))
            instruction->controls = controls;
        else
            task_forgive(decoder->task, "%s has no texld of form %u, so it is a plain one",
                         decoder->profile->name, controls);
        break;
    default: break;
    }
}

static void read_instruction(struct decoder *decoder, uint32_t token, const struct sm1_form *form,
                             struct instruction *instruction)
{
    bool has_destination = sm1_is_destination(*form->shape);
    *instruction = (struct instruction){
        .opcode = form->opcode,
        .destination_count = has_destination,
        .source_count = (uint8_t)(form->operand_count - has_destination),
        .offset = decoder->task->offset,
        .coissued = token & SM1_COISSUED,
        .destinations = decoder->operands,
        .sources = decoder->operands + has_destination,
    };
    if (instruction->coissued && !(decoder->profile->group & PS_1)) {
        task_forgive(decoder->task, "only ps_1_x can co-issue, so it runs on its own");
        instruction->coissued = false;
    }

    if (form->opcode == SM1_DCL)
        read_literals(decoder, instruction);
    sm1_read_operands(decoder, token, form, instruction);
    finish_instruction(decoder, token, instruction);
    if (decoder->next != decoder->end)
        task_forgive(decoder->task, "the tokens after its operands are ignored");
    if (decoder->has_no_effect) {
        make_nop(instruction, SM1_NOP);
        decoder->has_no_effect = false;
    }
    decoder->has_flow |= form->kind == KIND_FLOW;
}

/* For a token that is none of the profile's instructions. */
static const struct sm1_form *borrow_form(const struct decoder *decoder, uint32_t token)
{
    const struct sm1_form *elsewhere = sm1_find_form(token & 0xffff, SM_ALL);
    if (token & SM1_OPERAND)
        task_reject(decoder->task, "expected an instruction, found the operand token 0x%08x",
                    token);
    if (!elsewhere)
        task_reject(decoder->task, "unknown opcode %u", token & 0xffff);
    decoder->task->instruction = elsewhere->mnemonic;
    if (!sm1_borrow_form(token & 0xffff, decoder->profile->group))
        task_reject(decoder->task, "%s does not have this instruction", decoder->profile->name);
    task_forgive(decoder->task, "%s does not have this instruction", decoder->profile->name);
    return elsewhere;
}

static void read_comment(struct decoder *decoder)
{
    uint32_t size = (uint32_t)(decoder->end - decoder->next);
    if (decoder->has_table || size < 4 || memcmp(decoder->next, "CTAB", 4) != 0)
        return;
    decoder->has_table = true;
    sm1_read_constant_table(decoder->task, decoder->next + 4, size - 4, decoder->program);
}

/* Sizes the arrays by the instructions alone, since comments and trailing bytes can be most of
 * the input. Reading stops no later than this does. */
static struct instruction *allocate_arrays(struct decoder *decoder, const uint8_t *code,
                                           uint32_t size)
{
    /* One operand a token, and room for those that a last, too short instruction lacks. */
    size_t instruction_count = 0, operand_count = sizeof(sm1_forms->shape);
    for (uint32_t offset = 4; offset + 4 <= size;) {
        uint32_t token = load_u32(code + offset);
        uint32_t length = sm1_length(decoder->profile, token);
        if (token == SM1_END_TOKEN || length == DXSPV_NONE)
            break;
        if ((token & 0xffff) != SM1_COMMENT) {
            instruction_count++;
            operand_count += length;
        }
        offset += 4 + length * 4;
    }
    if (instruction_count > PROGRAM_LONG)
        sm1_check_depth_early(decoder->task, decoder->profile, code, instruction_count);
    decoder->operands = task_allocate(decoder->task, operand_count, sizeof(struct operand));
    return task_allocate(decoder->task, instruction_count, sizeof(struct instruction));
}

void sm1_decode(struct task *task, const struct sm1_profile *profile, const uint8_t *code,
                uint32_t size, struct program *program)
{
    struct decoder decoder = {task, profile, program};
    struct instruction *instructions = allocate_arrays(&decoder, code, size);
    uint32_t count = 0;
    for (uint32_t offset = 4;;) {
        task_locate(task, offset, NULL);
        if (size - offset < 4)
            task_reject(task, "the shader is cut off: it has no end token");
        uint32_t token = load_u32(code + offset);
        if (token == SM1_END_TOKEN)
            break;

        const struct sm1_form *form = NULL;
        if ((token & 0xffff) != SM1_COMMENT) {
            form = sm1_find_form(token & 0xffff, profile->group);
            if (!form || token & SM1_OPERAND)
                form = borrow_form(&decoder, token);
            task->instruction = form->mnemonic;
        }
        uint32_t length =
            form ? sm1_instruction_length(profile, token, form) : sm1_length(profile, token);
        uint32_t end = offset + 4 + length * 4;
        if (end > size)
            task_reject(task, "the shader is cut off inside %s",
                        form ? "an instruction" : "a comment");
        decoder.next = code + offset + 4;
        decoder.end = code + end;
        if (form)
            read_instruction(&decoder, token, form, &instructions[count++]);
        else
            read_comment(&decoder);
        offset = end;
    }

    program->stage = profile->group & VS_ALL ? DXSPV_STAGE_VERTEX : DXSPV_STAGE_PIXEL;
    program->major = (uint8_t)(profile->version >> 8);
    program->minor = (uint8_t)profile->version;
    program->profile = profile->name;
    program->instructions = instructions;
    program->instruction_count = count;
    if (decoder.has_flow)
        sm1_check_flow(task, program, instructions);
    if (profile->group & PS_1)
        sm1_check_sequences(task, program, instructions);
    task_locate(task, DXSPV_NONE, NULL);
}
