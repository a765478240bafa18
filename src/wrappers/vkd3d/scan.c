/* What a shader declares: its descriptors and its input signature. */
#include "bytecode/sm4/metadata.h"
#include "bytecode/sm4/registers.h"
#include "bytecode/sm4/sm4.h"
#include "wrappers/vkd3d/stand_in.h"

#include <stdlib.h>

static struct vkd3d_shader_descriptor_info describe(const struct instruction *declaration)
{
    struct sm4_range range = sm4_declared_range(declaration);
    struct vkd3d_shader_descriptor_info info = {
        .register_space = range.space,
        .register_index = range.first,
        .resource_type = VKD3D_SHADER_RESOURCE_BUFFER,
        .resource_data_type = VKD3D_SHADER_RESOURCE_DATA_UINT,
        .count = range.last == DXSPV_NONE ? DXSPV_NONE : range.last - range.first + 1,
    };
    switch (declaration->destinations[0].file) {
    case FILE_RESOURCE: info.type = VKD3D_SHADER_DESCRIPTOR_TYPE_SRV; break;
    case FILE_UAV: info.type = VKD3D_SHADER_DESCRIPTOR_TYPE_UAV; break;
    case FILE_CONSTANT_BUFFER: info.type = VKD3D_SHADER_DESCRIPTOR_TYPE_CBV; break;
    default:
        info.type = VKD3D_SHADER_DESCRIPTOR_TYPE_SAMPLER;
        info.resource_type = VKD3D_SHADER_RESOURCE_NONE;
        if (declaration->controls == SM4_SAMPLER_COMPARISON)
            info.flags = VKD3D_SHADER_DESCRIPTOR_INFO_FLAG_SAMPLER_COMPARISON_MODE;
    }
    /* vkd3d numbers dimensions and return types as the tokens do, and calls the rest float. */
    if (declaration->opcode == SM4_DCL_RESOURCE || declaration->opcode == SM4_DCL_UAV_TYPED) {
        enum sm4_return_type type = sm4_lane_type(declaration->literals[0], 0);
        info.resource_type = (enum vkd3d_shader_resource_type)sm4_declared_dimension(declaration);
        info.resource_data_type = min_u32(type, SM4_RETURN_FLOAT);
    }
    return info;
}

/* What an instruction does to the UAV that it names. */
static unsigned int uav_flags(uint32_t opcode)
{
    switch (opcode) {
    case SM4_IMM_ATOMIC_ALLOC:
    case SM4_IMM_ATOMIC_CONSUME:
        return VKD3D_SHADER_DESCRIPTOR_INFO_FLAG_UAV_COUNTER |
               VKD3D_SHADER_DESCRIPTOR_INFO_FLAG_UAV_READ;
    case SM4_STORE_UAV_TYPED:
    case SM4_STORE_RAW:
    case SM4_STORE_STRUCTURED:
    case SM4_RESINFO:
    case SM4_BUFINFO: return 0;
    default: return VKD3D_SHADER_DESCRIPTOR_INFO_FLAG_UAV_READ;
    }
}

static void note_uavs(const struct instruction *instruction, const struct operand *operands,
                      uint32_t count, unsigned int *flags)
{
    for (uint32_t i = 0; i < count; i++) {
        if (operands[i].file == FILE_UAV)
            flags[operands[i].index[0]] |= uav_flags(instruction->opcode);
    }
}

static void add_descriptor(struct task *task, const struct instruction *declaration,
                           const unsigned int *flags, struct scan *scan)
{
    const struct operand *operand = declaration->destinations;
    if (sm4_opcodes[declaration->opcode].kind != SM4_KIND_DCL || !declaration->destination_count ||
        !sm4_is_descriptor(operand->file))
        return;
    struct vkd3d_shader_descriptor_info *descriptor = LIST_ADD(task, scan->descriptors);
    *descriptor = describe(declaration);
    if (operand->file == FILE_UAV)
        descriptor->flags = flags[operand->index[0]];
}

void scan_shader(struct task *task, const struct vkd3d_shader_compile_info *info, struct scan *scan)
{
    if (info->type != VKD3D_SHADER_STRUCTURE_TYPE_COMPILE_INFO)
        refuse_argument(task, "the structure is not a vkd3d_shader_compile_info");
    if (info->source_type != VKD3D_SHADER_SOURCE_DXBC_TPF)
        refuse_argument(task, "unknown source type %u", info->source_type);
    struct chunk chunks[CHUNK_ROLE_COUNT];
    open_container(task, &info->source, chunks);
    struct program program = {0};
    sm4_decode(task, info->source.code, info->source.size, &program);
    *scan = (struct scan){program.stage};

    unsigned int *flags =
        task_allocate_zeroed(task, program.register_counts[FILE_UAV], sizeof(*flags));
    const struct instruction *end = program.instructions + program.instruction_count;
    for (const struct instruction *at = program.instructions; at < end; at++) {
        if (sm4_opcodes[at->opcode].kind == SM4_KIND_DCL)
            continue;
        note_uavs(at, at->destinations, at->destination_count, flags);
        note_uavs(at, at->sources, at->source_count, flags);
    }
    for (const struct instruction *at = program.instructions; at < end; at++)
        add_descriptor(task, at, flags, scan);
    for (uint32_t i = 0; i < program.implied_count; i++)
        add_descriptor(task, &program.implied[i], flags, scan);
}

static void scan_descriptors(struct task *task, void *argument)
{
    const struct vkd3d_shader_compile_info *info = argument;
    struct vkd3d_shader_scan_descriptor_info *result =
        find_chained(info, VKD3D_SHADER_STRUCTURE_TYPE_SCAN_DESCRIPTOR_INFO);
    if (result) {
        result->descriptors = NULL;
        result->descriptor_count = 0;
    }
    struct scan scan;
    scan_shader(task, info, &scan);
    size_t size = scan.descriptors.count * sizeof(*scan.descriptors.items);
    if (result && size) {
        result->descriptors = memcpy(allocate_result(task, size), scan.descriptors.items, size);
        result->descriptor_count = scan.descriptors.count;
    }
}

int vkd3d_shader_scan(const struct vkd3d_shader_compile_info *compile_info, char **messages)
{
    return call_run(compile_info, messages, scan_descriptors, writable(compile_info));
}

void vkd3d_shader_free_scan_descriptor_info(
    struct vkd3d_shader_scan_descriptor_info *scan_descriptor_info)
{
    free(scan_descriptor_info->descriptors);
}

struct signature_request {
    const struct vkd3d_shader_code *code;
    struct vkd3d_shader_signature *result;
};

static struct vkd3d_shader_signature_element
convert_element(const struct signature_element *element)
{
    static const enum vkd3d_shader_component_type types[] = {
        [DXSPV_SCALAR_FLOAT] = VKD3D_SHADER_COMPONENT_FLOAT,
        [DXSPV_SCALAR_INT] = VKD3D_SHADER_COMPONENT_INT,
        [DXSPV_SCALAR_UINT] = VKD3D_SHADER_COMPONENT_UINT,
    };
    bool is_known = element->system_value <= VKD3D_SHADER_SV_TESS_FACTOR_LINEDEN;
    return (struct vkd3d_shader_signature_element){
        .semantic_index = element->semantic_index,
        .stream_index = element->stream,
        .sysval_semantic = is_known ? element->system_value : VKD3D_SHADER_SV_NONE,
        .component_type = types[element->type],
        .register_index = element->register_index,
        .mask = element->mask,
        .used_mask = element->used_mask,
        .min_precision = element->precision,
    };
}

/* The names follow the elements in one allocation. */
static void parse_input_signature(struct task *task, void *argument)
{
    const struct signature_request *request = argument;
    struct chunk chunks[CHUNK_ROLE_COUNT];
    open_container(task, request->code, chunks);
    const struct chunk *chunk = &chunks[CHUNK_INPUTS];
    if (!chunk->bytes)
        return;
    size_t names_size = (size_t)chunk->size + 1;
    const char *names =
        memcpy(task_allocate_zeroed(task, names_size, 1), chunk->bytes, chunk->size);
    struct signature signature = signature_read(task, chunk, names, false);
    if (!signature.count)
        return;

    struct vkd3d_shader_signature_element *elements =
        allocate_result(task, signature.count * sizeof(*elements) + names_size);
    const char *kept_names = memcpy(elements + signature.count, names, names_size);
    for (uint32_t i = 0; i < signature.count; i++) {
        elements[i] = convert_element(&signature.elements[i]);
        elements[i].semantic_name = kept_names + (signature.elements[i].semantic - names);
    }
    *request->result = (struct vkd3d_shader_signature){elements, signature.count};
}

int vkd3d_shader_parse_input_signature(const struct vkd3d_shader_code *dxbc,
                                       struct vkd3d_shader_signature *signature, char **messages)
{
    *signature = (struct vkd3d_shader_signature){0};
    return call_run(NULL, messages, parse_input_signature,
                    &(struct signature_request){dxbc, signature});
}

struct vkd3d_shader_signature_element *
vkd3d_shader_find_signature_element(const struct vkd3d_shader_signature *signature,
                                    const char *semantic_name, unsigned int semantic_index,
                                    unsigned int stream_index)
{
    for (unsigned int i = 0; i < signature->element_count; i++) {
        struct vkd3d_shader_signature_element *element = &signature->elements[i];
        if (element->semantic_index == semantic_index && element->stream_index == stream_index &&
            equal_ignoring_case(element->semantic_name, semantic_name))
            return element;
    }
    return NULL;
}

void vkd3d_shader_free_shader_signature(struct vkd3d_shader_signature *signature)
{
    free(signature->elements);
    *signature = (struct vkd3d_shader_signature){0};
}
