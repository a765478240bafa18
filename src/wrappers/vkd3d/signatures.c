/* Signatures as the caller holds them. */
#include "bytecode/sm4/metadata.h"
#include "bytecode/sm4/tokens.h"
#include "wrappers/vkd3d/scan.h"

#include <stdlib.h>

#define LONGEST_NAME 1024

struct vkd3d_element convert_element(const struct signature_element *element)
{
    static const uint8_t types[] = {[DXSPV_SCALAR_FLOAT] = COMPONENT_FLOAT,
                                    [DXSPV_SCALAR_INT] = COMPONENT_INT,
                                    [DXSPV_SCALAR_UINT] = COMPONENT_UINT};
    uint32_t value = element->system_value;
    bool is_known = value <= SM4_SEMANTIC_LINE_DENSITY ||
                    (value >= SM4_SEMANTIC_TARGET && value <= SM4_SEMANTIC_STENCIL_REFERENCE);
    return (struct vkd3d_element){
        .semantic = element->semantic,
        .semantic_index = element->semantic_index,
        .stream = element->stream,
        .system_value = is_known ? value : SM4_SV_NONE,
        .component_type = types[element->type],
        .register_index = element->register_index,
        .mask = element->mask,
        .used_mask = element->used_mask,
        .precision = element->precision,
    };
}

/* Elements may share a long name, which a copy for each would multiply. */
static size_t name_size(struct task *task, const char *name)
{
    const char *end = memchr(name, 0, LONGEST_NAME + 1);
    if (!end)
        task_fail(task, DXSPV_ERROR_LIMIT, "a semantic passes the limit of %d bytes", LONGEST_NAME);
    return (size_t)(end - name) + 1;
}

/* The names follow the elements in one allocation. */
struct vkd3d_signature copy_signature(struct task *task, struct vkd3d_signature signature)
{
    if (!signature.count)
        return (struct vkd3d_signature){0};
    size_t size = signature.count * sizeof(*signature.elements);
    for (uint32_t i = 0; i < signature.count; i++)
        size += name_size(task, signature.elements[i].semantic);
    struct vkd3d_element *elements = allocate_result(task, size);
    char *names = (char *)(elements + signature.count);
    for (uint32_t i = 0; i < signature.count; i++) {
        elements[i] = signature.elements[i];
        size = name_size(task, elements[i].semantic);
        elements[i].semantic = memcpy(names, elements[i].semantic, size);
        names += size;
    }
    return (struct vkd3d_signature){elements, signature.count};
}

void vkd3d_shader_free_shader_signature(struct vkd3d_signature *signature)
{
    free(signature->elements);
    *signature = (struct vkd3d_signature){0};
}

struct parsing {
    const struct vkd3d_code *code;
    struct vkd3d_signature *result;
};

static void parse_input_signature(struct task *task, void *argument)
{
    const struct parsing *parsing = argument;
    struct chunk chunks[CHUNK_ROLE_COUNT];
    open_container(task, parsing->code, chunks);
    const struct chunk *chunk = &chunks[CHUNK_INPUTS];
    if (!chunk->bytes)
        return;
    const char *names =
        memcpy(task_allocate_zeroed(task, (size_t)chunk->size + 1, 1), chunk->bytes, chunk->size);
    struct signature signature = signature_read(task, chunk, names, false);
    struct vkd3d_element *elements = task_allocate(task, signature.count, sizeof(*elements));
    for (uint32_t i = 0; i < signature.count; i++)
        elements[i] = convert_element(&signature.elements[i]);
    *parsing->result = copy_signature(task, (struct vkd3d_signature){elements, signature.count});
}

int vkd3d_shader_parse_input_signature(const struct vkd3d_code *code,
                                       struct vkd3d_signature *signature, char **messages)
{
    *signature = (struct vkd3d_signature){0};
    return call_run(NULL, messages, parse_input_signature, &(struct parsing){code, signature});
}

struct vkd3d_element *vkd3d_shader_find_signature_element(const struct vkd3d_signature *signature,
                                                          const char *semantic,
                                                          uint32_t semantic_index, uint32_t stream)
{
    for (uint32_t i = 0; i < signature->count; i++) {
        struct vkd3d_element *element = &signature->elements[i];
        if (element->semantic_index == semantic_index && element->stream == stream &&
            equal_ignoring_case(element->semantic, semantic))
            return element;
    }
    return NULL;
}

void vkd3d_shader_build_varying_map(const struct vkd3d_signature *outputs,
                                    const struct vkd3d_signature *inputs, uint32_t *count,
                                    struct vkd3d_varying *varyings)
{
    *count = 0;
    for (uint32_t i = 0; i < inputs->count; i++) {
        const struct vkd3d_element *input = &inputs->elements[i];
        if (input->system_value != SM4_SV_NONE)
            continue;
        const struct vkd3d_element *output =
            vkd3d_shader_find_signature_element(outputs, input->semantic, input->semantic_index, 0);
        varyings[(*count)++] =
            (struct vkd3d_varying){output ? (uint32_t)(output - outputs->elements) : outputs->count,
                                   input->register_index, input->mask};
    }
}
