/* vkd3d_shader_compile, through dxspv_translate. */
#include "wrappers/vkd3d/bindings.h"

#include <spirv/unified1/spirv.h>

#define SPIRV_HEADER_WORDS 5
#define LONGEST_ENTRY_POINT 1024

struct compilation {
    const struct vkd3d_shader_compile_info *info;
    struct vkd3d_shader_code *result;
    /* Released by the entry point, however the work ends. */
    dxspv_context *context;
    dxspv_shader *shader;
};

static void apply_options(const struct vkd3d_shader_compile_info *info, dxspv_options *options)
{
    bool strip = false, storage_buffers = false;
    for (unsigned int i = 0; i < info->option_count; i++) {
        unsigned int value = info->options[i].value;
        if (info->options[i].name == VKD3D_SHADER_COMPILE_OPTION_STRIP_DEBUG)
            strip = value;
        else if (info->options[i].name == VKD3D_SHADER_COMPILE_OPTION_BUFFER_UAV)
            storage_buffers = value == VKD3D_SHADER_COMPILE_OPTION_BUFFER_UAV_STORAGE_BUFFER;
    }
    options->flags |= strip ? 0 : DXSPV_OPTION_DEBUG_NAMES;
    options->flags |=
        DXSPV_OPTION_TEXEL_BUFFERS | (storage_buffers ? DXSPV_OPTION_STORAGE_UAVS : 0);
}

static void apply_parameter(const struct vkd3d_shader_parameter *parameter, dxspv_options *options)
{
    if (parameter->name != VKD3D_SHADER_PARAMETER_NAME_RASTERIZER_SAMPLE_COUNT)
        return;
    if (parameter->type == VKD3D_SHADER_PARAMETER_TYPE_IMMEDIATE_CONSTANT)
        options->sample_count = parameter->u.immediate_constant.u.u32;
    else
        options->sample_count_id = parameter->u.specialization_constant.id;
}

static uint32_t swizzle_selector(unsigned int swizzle, unsigned int lane)
{
    return swizzle >> VKD3D_SHADER_SWIZZLE_SHIFT(lane) & 3;
}

static void apply_target(struct task *task, const struct vkd3d_shader_spirv_target_info *target,
                         dxspv_options *options)
{
    if (target->environment > VKD3D_SHADER_SPIRV_ENVIRONMENT_VULKAN_1_0)
        refuse_argument(task, "unknown SPIR-V environment %u", target->environment);
    if (target->environment == VKD3D_SHADER_SPIRV_ENVIRONMENT_OPENGL_4_5)
        options->target = DXSPV_TARGET_OPENGL_4_5;
    for (unsigned int i = 0; i < target->extension_count; i++) {
        if (target->extensions[i] == VKD3D_SHADER_SPIRV_EXTENSION_EXT_DEMOTE_TO_HELPER_INVOCATION)
            options->promised_features |= DXSPV_FEATURE_DEMOTE;
    }
    for (unsigned int i = 0; i < target->parameter_count; i++)
        apply_parameter(&target->parameters[i], options);
    if (target->dual_source_blending)
        options->flags |= DXSPV_OPTION_DUAL_SOURCE;
    for (unsigned int i = 0;
         i < min_u32(target->output_swizzle_count, COUNT_OF(options->output_swizzles)); i++) {
        unsigned int swizzle = target->output_swizzles[i];
        options->output_swizzles[i] =
            DXSPV_SWIZZLE(swizzle_selector(swizzle, 0), swizzle_selector(swizzle, 1),
                          swizzle_selector(swizzle, 2), swizzle_selector(swizzle, 3));
    }
}

/* Elements lie one after another in their buffers. One without a semantic is a gap. */
static void apply_feedback(struct task *task,
                           const struct vkd3d_shader_transform_feedback_info *feedback,
                           dxspv_options *options)
{
    dxspv_capture *captures = task_allocate(task, feedback->element_count, sizeof(*captures));
    uint32_t *ends = options->capture_strides;
    for (unsigned int i = 0; i < feedback->element_count; i++) {
        const struct vkd3d_shader_transform_feedback_element *element = &feedback->elements[i];
        if (element->output_slot >= COUNT_OF(options->capture_strides))
            refuse_argument(task, "there is no transform feedback buffer %u", element->output_slot);
        if (element->semantic_name)
            captures[options->capture_count++] = (dxspv_capture){
                element->semantic_name,    element->semantic_index,  element->stream_index,
                element->component_index,  element->component_count, element->output_slot,
                ends[element->output_slot]};
        ends[element->output_slot] += 4U * element->component_count;
    }
    options->captures = captures;
    for (unsigned int i = 0;
         i < min_u32(feedback->buffer_stride_count, COUNT_OF(options->capture_strides)); i++)
        options->capture_strides[i] = feedback->buffer_strides[i];
}

static void translate(struct task *task, struct compilation *compilation,
                      const dxspv_options *options)
{
    dxspv_context_params params = {.user = task->user, .diagnose = task->diagnose};
    if (dxspv_context_create(&params, &compilation->context) != DXSPV_OK)
        task_out_of_memory(task);
    const struct vkd3d_shader_code *source = &compilation->info->source;
    dxspv_result result = dxspv_translate(compilation->context, source->code, source->size, options,
                                          &compilation->shader);
    if (result != DXSPV_OK) {
        /* The context has told why. */
        task->diagnose = NULL;
        task_fail(task, result, "%s", dxspv_result_string(result));
    }
}

/* Copies the module, with another name in place of "main" in its one OpEntryPoint. */
static struct vkd3d_shader_code copy_module(struct task *task, const dxspv_shader *shader,
                                            const char *name)
{
    size_t length = strlen(name), count, entry = SPIRV_HEADER_WORDS;
    if (length > LONGEST_ENTRY_POINT)
        refuse_argument(task, "the entry point's name passes the limit of %d bytes",
                        LONGEST_ENTRY_POINT);
    const uint32_t *words = dxspv_shader_spirv(shader, &count);
    while ((words[entry] & SpvOpCodeMask) != SpvOpEntryPoint)
        entry += words[entry] >> SpvWordCountShift;

    size_t start = entry + 3, old_words = strlen("main") / 4 + 1, new_words = length / 4 + 1;
    size_t size = (count - old_words + new_words) * sizeof(*words);
    uint32_t *copy = allocate_result(task, size);
    memcpy(copy, words, start * sizeof(*words));
    memset(copy + start, 0, new_words * sizeof(*words));
    for (size_t i = 0; i < length; i++)
        copy[start + i / 4] |= (uint32_t)(uint8_t)name[i] << i % 4 * 8;
    memcpy(copy + start + new_words, words + start + old_words,
           (count - start - old_words) * sizeof(*words));
    copy[entry] += (uint32_t)(new_words - old_words) << SpvWordCountShift;
    return (struct vkd3d_shader_code){copy, size};
}

static void compile(struct task *task, void *argument)
{
    struct compilation *compilation = argument;
    const struct vkd3d_shader_compile_info *info = compilation->info;
    if (info->target_type != VKD3D_SHADER_TARGET_SPIRV_BINARY)
        refuse_argument(task, "the only target type is binary SPIR-V");
    struct scan scan;
    scan_shader(task, info, &scan);

    const struct vkd3d_shader_spirv_target_info *target =
        find_chained(info, VKD3D_SHADER_STRUCTURE_TYPE_SPIRV_TARGET_INFO);
    const struct vkd3d_shader_spirv_domain_shader_target_info *domain =
        find_chained(info, VKD3D_SHADER_STRUCTURE_TYPE_SPIRV_DOMAIN_SHADER_TARGET_INFO);
    const struct vkd3d_shader_transform_feedback_info *feedback =
        find_chained(info, VKD3D_SHADER_STRUCTURE_TYPE_TRANSFORM_FEEDBACK_INFO);
    dxspv_options options = {.size = sizeof(options), .target = DXSPV_TARGET_VULKAN_1_0};
    apply_options(info, &options);
    if (target)
        apply_target(task, target, &options);
    /* Any draw may be of points. Later stages may write their size only with a device feature. */
    if (scan.stage == DXSPV_STAGE_VERTEX && options.target != DXSPV_TARGET_OPENGL_4_5)
        options.flags |= DXSPV_OPTION_UNIT_POINT_SIZE;
    if (domain) {
        options.tessellator_partitioning = domain->partitioning;
        options.tessellator_output = domain->output_primitive;
    }
    if (feedback)
        apply_feedback(task, feedback, &options);
    struct binding_map map = {find_chained(info, VKD3D_SHADER_STRUCTURE_TYPE_INTERFACE_INFO),
                              scan.stage, options.target == DXSPV_TARGET_OPENGL_4_5};
    map_bindings(task, &scan, &map);
    options.binding_rules = map.rules.items;
    options.binding_rule_count = map.rules.count;

    translate(task, compilation, &options);
    check_bindings(task, &map, dxspv_shader_reflection(compilation->shader));
    *compilation->result = copy_module(
        task, compilation->shader, target && target->entry_point ? target->entry_point : "main");
}

int vkd3d_shader_compile(const struct vkd3d_shader_compile_info *compile_info,
                         struct vkd3d_shader_code *out, char **messages)
{
    struct compilation compilation = {compile_info, out};
    *out = (struct vkd3d_shader_code){0};
    int result = call_run(compile_info, messages, compile, &compilation);
    dxspv_shader_destroy(compilation.shader);
    dxspv_context_destroy(compilation.context);
    return result;
}
