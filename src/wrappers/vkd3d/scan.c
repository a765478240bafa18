/* vkd3d_shader_scan, and the results that it and vkd3d_shader_compile hand over. */
#include "wrappers/vkd3d/scan.h"

#include "bytecode/sm4/opcodes.h"
#include "wrappers/vkd3d/original.h"

#include <stdlib.h>

void scan_shader(struct scanner *scanner)
{
    struct task *task = scanner->task;
    const struct vkd3d_compile_info *info = scanner->info;
    if (info->type != VKD3D_COMPILE_INFO)
        refuse_argument(task, "the structure is not a vkd3d_shader_compile_info");
    struct chunk chunks[CHUNK_ROLE_COUNT];
    if (info->source_type == VKD3D_SOURCE_DXBC)
        open_container(task, &info->source, chunks);
    else if (!info->source.code)
        task_reject(task, "there is no bytecode");
    program_decode(task, info->source.code, info->source.size, &scanner->program);
    if (info->source_type == VKD3D_SOURCE_DXBC)
        scan_dxbc(scanner);
    else if (scanner->program.major < 4)
        scan_d3d9(scanner);
    else
        task_reject(task, "this is DXBC, not Direct3D 9 bytecode");
}

void publish_scan(struct task *task, const struct vkd3d_compile_info *info, const struct scan *scan)
{
    struct vkd3d_descriptor_scan *descriptors = find_chained(info, VKD3D_DESCRIPTOR_SCAN);
    struct vkd3d_pair_scan *pairs = find_chained(info, VKD3D_PAIR_SCAN);
    struct vkd3d_signature_scan *signatures = find_chained(info, VKD3D_SIGNATURE_SCAN);
    if (descriptors) {
        uint32_t count = descriptors->descriptor_count = scan->descriptors.descriptor_count;
        descriptors->descriptors = copy_result(task, scan->descriptors.descriptors,
                                               count * sizeof(struct vkd3d_descriptor));
    }
    if (pairs) {
        uint32_t count = pairs->pair_count = scan->pairs.pair_count;
        pairs->pairs = copy_result(task, scan->pairs.pairs, count * sizeof(struct vkd3d_pair));
    }
    for (size_t i = 0; signatures && i < VKD3D_SIGNATURE_COUNT; i++)
        signatures->signatures[i] = copy_signature(task, scan->signatures.signatures[i]);
}

/* Moves all but the two fields that link it. */
static void withdraw(const struct vkd3d_compile_info *info, uint32_t type, void *taken, size_t size)
{
    const size_t start = offsetof(struct vkd3d_pair_scan, pairs);
    char *chained = find_chained(info, type);
    if (!chained)
        return;
    memcpy(taken, chained, size);
    memset(chained + start, 0, size - start);
}

struct scan withdraw_scan(const struct vkd3d_compile_info *info)
{
    struct scan scan = {0};
    withdraw(info, VKD3D_DESCRIPTOR_SCAN, &scan.descriptors, sizeof(scan.descriptors));
    withdraw(info, VKD3D_PAIR_SCAN, &scan.pairs, sizeof(scan.pairs));
    withdraw(info, VKD3D_SIGNATURE_SCAN, &scan.signatures, sizeof(scan.signatures));
    return scan;
}

void free_scan(const struct vkd3d_compile_info *info)
{
    struct scan scan = withdraw_scan(info);
    vkd3d_shader_free_scan_descriptor_info(&scan.descriptors);
    vkd3d_shader_free_scan_combined_resource_sampler_info(&scan.pairs);
    vkd3d_shader_free_scan_signature_info(&scan.signatures);
}

static void report_settings(const struct vkd3d_compile_info *info, const struct program *program)
{
    struct vkd3d_tessellator *tessellator = find_chained(info, VKD3D_TESSELLATOR_SCAN);
    struct vkd3d_triple_scan *group = find_chained(info, VKD3D_THREAD_GROUP_SCAN);
    if (tessellator)
        tessellator->output_primitive = tessellator->partitioning = 0;
    if (group)
        memset(group->values, 0, sizeof(group->values));
    for (uint32_t i = 0; program->major >= 4 && i < program->instruction_count; i++) {
        const struct instruction *setting = &program->instructions[i];
        if (tessellator && setting->opcode == SM4_DCL_OUTPUT_PRIMITIVE)
            tessellator->output_primitive = setting->controls;
        else if (tessellator && setting->opcode == SM4_DCL_PARTITIONING)
            tessellator->partitioning = setting->controls;
        else if (group && setting->opcode == SM4_DCL_THREAD_GROUP)
            memcpy(group->values, setting->literals, sizeof(group->values));
    }
}

void report_scan(const struct scanner *scanner)
{
    /* Direct3D 10 and later flush floats, and keep the denormals of halves and doubles. */
    static const uint32_t modes[] = {VKD3D_DENORMALS_PRESERVE, VKD3D_DENORMALS_FLUSH,
                                     VKD3D_DENORMALS_PRESERVE};
    struct vkd3d_triple_scan *denormals = find_chained(scanner->info, VKD3D_DENORMAL_SCAN);
    for (size_t i = 0; denormals && i < COUNT_OF(modes); i++)
        denormals->values[i] = scanner->program.major < 4 ? VKD3D_DENORMALS_ANY : modes[i];
    report_settings(scanner->info, &scanner->program);

    struct scan scan = {
        {.descriptors = scanner->descriptors.items, .descriptor_count = scanner->descriptors.count},
        {.pairs = scanner->pairs.items, .pair_count = scanner->pairs.count},
    };
    for (size_t i = 0; i < VKD3D_SIGNATURE_COUNT; i++)
        scan.signatures.signatures[i] =
            (struct vkd3d_signature){scanner->signatures[i].items, scanner->signatures[i].count};
    publish_scan(scanner->task, scanner->info, &scan);
}

static void scan(struct task *task, void *argument)
{
    struct scanner scanner = {task, argument};
    scan_shader(&scanner);
    report_scan(&scanner);
}

int vkd3d_shader_scan(const struct vkd3d_compile_info *info, char **messages)
{
    if (!is_ours(info->source_type))
        return original_scan(info, messages);
    withdraw_scan(info);
    int result = call_run(info, messages, scan, writable(info));
    if (result != VKD3D_OK)
        free_scan(info);
    return result;
}

void vkd3d_shader_free_scan_descriptor_info(struct vkd3d_descriptor_scan *scan)
{
    free(scan->descriptors);
}

void vkd3d_shader_free_scan_combined_resource_sampler_info(struct vkd3d_pair_scan *scan)
{
    free(scan->pairs);
}

void vkd3d_shader_free_scan_signature_info(struct vkd3d_signature_scan *scan)
{
    for (size_t i = 0; i < VKD3D_SIGNATURE_COUNT; i++)
        vkd3d_shader_free_shader_signature(&scan->signatures[i]);
}
