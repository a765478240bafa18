#include "bytecode/sm4/metadata.h"
#include "bytecode/sm4/registers.h"

/* fxc leaves these system values 0, and Direct3D finds them by name. */
static uint32_t implied_system_value(const char *semantic)
{
    static const struct {
        const char *name;
        uint32_t value;
    } implied[] = {
        {"Target", SM4_SEMANTIC_TARGET},
        {"Depth", SM4_SEMANTIC_DEPTH},
        {"Coverage", SM4_SEMANTIC_COVERAGE},
        {"DepthGreaterEqual", SM4_SEMANTIC_DEPTH_GREATER_EQUAL},
        {"DepthLessEqual", SM4_SEMANTIC_DEPTH_LESS_EQUAL},
        {"StencilRef", SM4_SEMANTIC_STENCIL_REFERENCE},
        {"InnerCoverage", SM4_SEMANTIC_INNER_COVERAGE},
    };
    if (ascii_lower(semantic[0]) != 's' || ascii_lower(semantic[1]) != 'v' || semantic[2] != '_')
        return SM4_SV_NONE;
    for (size_t i = 0; i < COUNT_OF(implied); i++) {
        if (equal_ignoring_case(semantic + 3, implied[i].name))
            return implied[i].value;
    }
    return SM4_SV_NONE;
}

static dxspv_scalar_type component_type(uint32_t type)
{
    switch (type) {
    case COMPONENT_UINT: return DXSPV_SCALAR_UINT;
    case COMPONENT_INT: return DXSPV_SCALAR_INT;
    default: return DXSPV_SCALAR_FLOAT;
    }
}

/* False for one that no register can stand for. */
static bool read_element(struct task *task, const struct chunk *chunk, const uint8_t *record,
                         const char *names, struct signature_element *element)
{
    uint32_t stream = 0;
    if (signature_has_stream(chunk->tag)) {
        stream = load_u32(record);
        record += 4;
    }
    uint32_t name = load_u32(record), register_index = load_u32(record + 16);
    if (name >= chunk->size)
        task_reject(task, "a semantic's name lies outside its signature");
    if (stream >= SM4_MAX_STREAMS ||
        (register_index >= SM4_MAX_VARYINGS && register_index != DXSPV_NONE)) {
        task_forgive(task,
                     "there is no register %u in stream %u, so the signature's element is ignored",
                     register_index, stream);
        return false;
    }
    uint32_t system_value = load_u32(record + 8);
    uint32_t precision = signature_has_precision(chunk->tag) ? load_u32(record + 24) : 0;
    *element = (struct signature_element){
        .semantic = names + name,
        .semantic_index = load_u32(record + 4),
        .register_index = register_index,
        .system_value = system_value ? system_value : implied_system_value(names + name),
        .type = (uint8_t)component_type(load_u32(record + 12)),
        .mask = record[20] & 15,
        .used_mask = record[21] & record[20] & 15,
        .stream = (uint8_t)stream,
        .precision = sm4_is_precision(precision) ? (uint8_t)precision : SM4_PRECISION_DEFAULT,
    };
    return true;
}

struct signature signature_read(struct task *task, const struct chunk *chunk, const char *names,
                                bool is_output)
{
    task_locate(task, chunk->offset, NULL);
    if (chunk->size < 8)
        task_reject(task, "a signature is cut off within its header");
    uint32_t count = load_u32(chunk->bytes), offset = load_u32(chunk->bytes + 4);
    uint32_t record_size = signature_element_size(chunk->tag);
    if (count > SIGNATURE_MAX_ELEMENTS ||
        (count && !chunk_holds(chunk, offset, count, record_size)))
        task_reject(task, "this signature cannot hold %u elements", count);

    struct signature_element *elements = task_allocate(task, count, sizeof(*elements));
    uint32_t kept = 0;
    for (; count; count--, offset += record_size) {
        task->offset = chunk->offset + offset;
        if (!read_element(task, chunk, chunk->bytes + offset, names, &elements[kept]))
            continue;
        if (is_output)
            elements[kept].used_mask ^= elements[kept].mask;
        kept++;
    }
    return (struct signature){elements, kept};
}
