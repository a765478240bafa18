#include "effect/preshader.h"

#include "bytecode/sm4/container.h"

#define VERSION_TAG 0x4658 /* "FX", above the version */
#define OPCODE_NOISE 0x502
#define SCALAR_FIRST_SOURCE (1U << 31)
#define SMALLEST_OPERAND 12

const struct preshader_form preshader_forms[] = {
#define X(name, opcode, sources, from, to) \
    {opcode, sources, DXSPV_SCALAR_##from, DXSPV_SCALAR_##to},
    PRESHADER_OPS(X)
#undef X
};

struct decoder {
    struct task *task;
    struct preshader *preshader;
    const uint8_t *next, *end;
};

static const uint8_t *find_chunk(const uint8_t *bytes, uint32_t size, const char *tag,
                                 uint32_t *chunk_size)
{
    uint32_t count = min_u32(load_u32(bytes + CONTAINER_CHUNK_COUNT),
                             (size - CONTAINER_HEADER_SIZE) / sizeof(uint32_t));
    for (size_t i = 0; i < count; i++) {
        uint32_t offset = load_u32(bytes + CONTAINER_HEADER_SIZE + i * 4);
        if (offset <= size - CHUNK_HEADER_SIZE && !memcmp(bytes + offset, tag, 4)) {
            *chunk_size = min_u32(load_u32(bytes + offset + 4), size - CHUNK_HEADER_SIZE - offset);
            return bytes + offset + CHUNK_HEADER_SIZE;
        }
    }
    return NULL;
}

/* False if there is no such part. */
static bool enter(struct decoder *decoder, const uint8_t *bytes, uint32_t size, const char *tag)
{
    uint32_t length = 0;
    decoder->next = decoder->preshader->is_typed ? find_chunk(bytes, size, tag, &length)
                                                 : find_leading_comment(bytes, size, tag, &length);
    decoder->end = decoder->next ? decoder->next + length : NULL;
    return decoder->next;
}

static uint32_t bytes_left(const struct decoder *decoder)
{
    return (uint32_t)(decoder->end - decoder->next);
}

static uint32_t take(struct decoder *decoder)
{
    if (bytes_left(decoder) < 4)
        task_reject(decoder->task, "a preshader is cut off");
    decoder->next += 4;
    return load_u32(decoder->next - 4);
}

static uint32_t take_count(struct decoder *decoder, uint32_t item_size)
{
    uint32_t count = take(decoder);
    if (count > bytes_left(decoder) / item_size)
        task_reject(decoder->task, "a preshader is cut off");
    return count;
}

static void count_registers(struct decoder *decoder, uint32_t file, uint64_t lanes)
{
    uint32_t limit = file == PRESHADER_TEMPS ? PRESHADER_MAX_TEMPS : PRESHADER_MAX_REGISTERS;
    if (lanes > limit * 4ULL)
        task_fail(decoder->task, DXSPV_ERROR_LIMIT, "a preshader passes the limit of %u %s", limit,
                  file == PRESHADER_TEMPS ? "temporaries" : "registers");
    uint32_t *count = &decoder->preshader->register_counts[file];
    *count = max_u32(*count, ((uint32_t)lanes + 3) / 4);
}

static void read_inputs(struct decoder *decoder)
{
    struct constant_table *inputs = &decoder->preshader->inputs;
    if (!constant_table_read(decoder->task, decoder->next, bytes_left(decoder), inputs))
        task_reject(decoder->task, "a preshader's constant table is damaged");
    for (uint32_t i = 0; i < inputs->count; i++) {
        const dxspv_constant *input = &inputs->constants[i];
        if (input->kind != DXSPV_BINDING_D3D9_FLOATS)
            task_reject(decoder->task, "a preshader's input is not in float registers");
        count_registers(decoder, PRESHADER_INPUTS,
                        4ULL * (input->register_index + input->register_count));
    }
}

static void read_literals(struct decoder *decoder)
{
    bool is_typed = decoder->preshader->is_typed;
    uint32_t count = take_count(decoder, is_typed ? 4 : 8);
    count_registers(decoder, PRESHADER_LITERALS, count);
    double *literals = task_allocate_zeroed(decoder->task, count + 3, sizeof(*literals));
    for (uint32_t i = 0; i < count; i++) {
        uint64_t bits = take(decoder);
        if (is_typed) {
            literals[i] = (double)bits;
        } else {
            bits |= (uint64_t)take(decoder) << 32;
            memcpy(&literals[i], &bits, sizeof(bits));
        }
    }
    decoder->preshader->literals = literals;
}

static bool is_read_only(uint32_t file)
{
    return file == PRESHADER_LITERALS || file == PRESHADER_INPUTS;
}

/* With a width of 0, the place may lie anywhere. */
static struct preshader_place read_place(struct decoder *decoder, uint32_t width)
{
    struct preshader_place place;
    place.file = take(decoder);
    place.lane = take(decoder);
    uint64_t end = (uint64_t)place.lane + width;
    if (place.file >= PRESHADER_FLOATS && place.file < PRESHADER_FILE_COUNT)
        count_registers(decoder, place.file, end);
    else if (!is_read_only(place.file))
        task_reject(decoder->task, "a preshader names the unknown register file %u", place.file);
    else if (width && end > decoder->preshader->register_counts[place.file] * 4ULL)
        task_reject(decoder->task, "a preshader reads past its literals or inputs");
    return place;
}

static struct preshader_source read_operand(struct decoder *decoder, uint32_t width)
{
    struct preshader_source operand = {.is_scalar = width == 1};
    uint32_t index_count = take(decoder);
    if (index_count > 1)
        task_reject(decoder->task, "a preshader's operand has %u indices", index_count);
    if (index_count)
        operand.index = read_place(decoder, 1);
    operand.place = read_place(decoder, index_count ? 0 : width);
    if (index_count && !is_read_only(operand.place.file))
        decoder->preshader->unsupported = "an index into registers that it writes";
    return operand;
}

static bool is_unreadable(uint32_t file)
{
    return file == PRESHADER_BOOLEANS || file == PRESHADER_INTEGERS;
}

static bool find_op(const struct preshader *preshader, uint32_t opcode, uint32_t source_count,
                    uint32_t *op)
{
    uint32_t count = preshader->is_typed ? COUNT_OF(preshader_forms) : PRESHADER_DOT4 + 1;
    for (*op = 0; *op < count; ++*op) {
        if (preshader_forms[*op].opcode == opcode &&
            preshader_forms[*op].source_count == source_count)
            return true;
    }
    return false;
}

static void read_instruction(struct decoder *decoder, struct preshader_instruction *instruction)
{
    struct preshader *preshader = decoder->preshader;
    uint32_t token = take(decoder), opcode = token >> 20 & 0x7ff;
    uint32_t source_count = take(decoder);
    if (!find_op(preshader, opcode, source_count, &instruction->op)) {
        preshader->unsupported = opcode == OPCODE_NOISE ? "noise()" : "an unknown operation";
        return;
    }
    instruction->width = token & 0xffff;
    if (instruction->width < 1 || instruction->width > 4)
        task_reject(decoder->task, "a preshader's instruction has %u lanes", instruction->width);

    struct preshader_source *sources = task_allocate(decoder->task, source_count, sizeof(*sources));
    for (uint32_t i = 0; i < source_count; i++) {
        bool is_scalar = i == 0 && token & SCALAR_FIRST_SOURCE;
        sources[i] = read_operand(decoder, is_scalar ? 1 : instruction->width);
        if (is_unreadable(sources[i].place.file) || is_unreadable(sources[i].index.file))
            preshader->unsupported = "an i# or a b# as a source";
    }
    instruction->sources = sources;
    struct preshader_source result = read_operand(decoder, preshader_result_width(instruction));
    if (is_read_only(result.place.file))
        task_reject(decoder->task, "a preshader writes to its literals or inputs");
    instruction->result = result.place;
}

static void read_instructions(struct decoder *decoder)
{
    struct preshader *preshader = decoder->preshader;
    uint32_t count = take_count(decoder, 8 + SMALLEST_OPERAND);
    struct preshader_instruction *instructions =
        task_allocate(decoder->task, count, sizeof(*instructions));
    for (uint32_t i = 0; i < count && !preshader->unsupported; i++)
        read_instruction(decoder, &instructions[i]);
    preshader->instructions = instructions;
    preshader->instruction_count = preshader->unsupported ? 0 : count;
}

void preshader_decode(struct task *task, const uint8_t *bytes, uint32_t size,
                      struct preshader *preshader)
{
    *preshader = (struct preshader){
        .is_typed = size >= CONTAINER_HEADER_SIZE && !memcmp(bytes, "DXBC", 4),
    };
    if (!preshader->is_typed && (size < 4 || load_u32(bytes) >> 16 != VERSION_TAG))
        task_reject(task, "a preshader does not start with its version");

    struct decoder decoder = {task, preshader};
    if (enter(&decoder, bytes, size, "CTAB"))
        read_inputs(&decoder);
    if (enter(&decoder, bytes, size, preshader->is_typed ? "CLI4" : "CLIT"))
        read_literals(&decoder);
    if (!enter(&decoder, bytes, size, "FXLC"))
        task_reject(task, "a preshader has no instructions");
    read_instructions(&decoder);
}

uint32_t preshader_wrap(const struct preshader *preshader, enum preshader_file file)
{
    uint32_t count = preshader->register_counts[file], wrap = 1;
    while (wrap < count)
        wrap *= 2;
    return file == PRESHADER_INPUTS || !count ? wrap : count;
}
