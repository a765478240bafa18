/* DirectX 8's vertex declarations, which feed registers where Direct3D 9's name semantics. */
#include "bytecode/sm1/semantics.h"
#include "translate/fixed/device.h"
#include "translate/sm1/sm1.h"

#define END_TOKEN UINT32_MAX
/* Of a stream, that the tessellator makes it; of data, a gap; of the tessellator's, (u, v). */
#define VARIANT_BIT (1U << 28)

enum token_type {
    TOKEN_NOP,
    TOKEN_STREAM,
    TOKEN_DATA,
    TOKEN_TESSELLATOR,
    TOKEN_CONSTANTS,
    TOKEN_EXTENSION,
};

struct reader {
    struct task *task;
    const uint8_t *bytes;
    size_t size;
    dxspv_d3d8_declaration *declaration;
    uint32_t stream; /* DXSPV_NONE where no data may follow */
    uint32_t offset;
    const dxspv_d3d9_vertex_element *by_register[D3D8_INPUT_COUNT];
};

static uint32_t next_token(struct reader *reader)
{
    size_t offset = reader->declaration->token_count * sizeof(uint32_t);
    if (offset >= DXSPV_MAX_SHADER_SIZE)
        task_fail(reader->task, DXSPV_ERROR_LIMIT,
                  "the declaration is larger than the limit of %u MiB",
                  (unsigned)(DXSPV_MAX_SHADER_SIZE >> 20));
    if (reader->size - offset < sizeof(uint32_t))
        task_reject(reader->task, "the declaration ends without D3DVSD_END");
    reader->declaration->token_count++;
    return load_u32(reader->bytes + offset);
}

static void add_element(struct reader *reader, uint32_t token, dxspv_d3d9_vertex_element element)
{
    uint32_t number = token & 31, type = token >> 16 & 15;
    if (number >= D3D8_INPUT_COUNT)
        task_reject(reader->task, "there is no input register %u", number);
    if (reader->by_register[number])
        task_reject(reader->task, "v%u is declared twice", number);
    if (type > DECLTYPE_SHORT4)
        task_reject(reader->task, "there is no data type %u", type);
    element.type = (uint8_t)type;
    struct sm1_semantic semantic = sm1_implied_semantic(DXSPV_STAGE_VERTEX, FILE_INPUT, number);
    element.usage = semantic.usage;
    element.usage_index = semantic.index;

    dxspv_d3d8_declaration *declaration = reader->declaration;
    declaration->elements[declaration->element_count] = element;
    reader->by_register[number] = &declaration->elements[declaration->element_count++];
}

static void read_data(struct reader *reader, uint32_t token)
{
    static const uint8_t words[DECLTYPE_SHORT4 + 1] = {1, 2, 3, 4, 1, 1, 1, 2};
    if (reader->stream == DXSPV_NONE)
        task_reject(reader->task, "vertex data comes before any D3DVSD_STREAM");
    if (reader->offset > UINT16_MAX)
        task_reject(reader->task, "a vertex is larger than %u bytes", UINT16_MAX);
    uint32_t field = token >> 16 & 15;
    if (!(token & VARIANT_BIT))
        add_element(
            reader, token,
            (dxspv_d3d9_vertex_element){(uint16_t)reader->stream, (uint16_t)reader->offset});
    reader->offset += (token & VARIANT_BIT ? field : words[field]) * 4;
}

/* Direct3D 9 names the input of a generated normal by its place in a stream. */
static void read_tessellator(struct reader *reader, uint32_t token)
{
    dxspv_d3d9_vertex_element element = {.method = DECLMETHOD_UV};
    if (!(token & VARIANT_BIT)) {
        const dxspv_d3d9_vertex_element *input = reader->by_register[token >> 20 & 15];
        if (!input)
            task_reject(reader->task, "a normal is made from v%u, which is not declared",
                        token >> 20 & 15);
        element = (dxspv_d3d9_vertex_element){input->stream, input->offset, 0, DECLMETHOD_CROSSUV};
    }
    add_element(reader, token, element);
}

static void read_constants(struct reader *reader, uint32_t token)
{
    uint32_t first = token & 127;
    for (uint32_t index = first; index < first + (token >> 25 & 15); index++) {
        reader->declaration->defined[index / 32] |= 1U << index % 32;
        for (uint32_t lane = 0; lane < 4; lane++) {
            uint32_t bits = next_token(reader);
            memcpy(&reader->declaration->floats[index][lane], &bits, sizeof(bits));
        }
    }
}

void read_d3d8_declaration(struct task *task, const uint8_t *bytes, size_t size,
                           dxspv_d3d8_declaration *declaration)
{
    struct reader reader = {task, bytes, size, declaration, DXSPV_NONE};
    for (;;) {
        task_locate(task, declaration->token_count * 4, NULL);
        uint32_t token = next_token(&reader);
        if (token == END_TOKEN)
            return;
        switch (token >> 29) {
        case TOKEN_NOP: break;
        case TOKEN_STREAM:
            reader.stream = token & VARIANT_BIT ? DXSPV_NONE : token & 15;
            reader.offset = 0;
            break;
        case TOKEN_DATA: read_data(&reader, token); break;
        case TOKEN_TESSELLATOR: read_tessellator(&reader, token); break;
        case TOKEN_CONSTANTS: read_constants(&reader, token); break;
        case TOKEN_EXTENSION:
            for (uint32_t left = token >> 24 & 31; left; left--)
                next_token(&reader);
            break;
        default: task_reject(task, "0x%08x is no declaration token", token);
        }
    }
}
