/* vkd3d_shader_compile, through dxspv_translate. */
#include "wrappers/vkd3d/original.h"
#include "wrappers/vkd3d/request.h"

#define SOFTWARE_MINOR 255

struct compilation {
    struct request request;
    struct vkd3d_code *result;
    /* These are released however the work ends. */
    dxspv_context *context;
    dxspv_shader *shader;
};

/* The original leaves bounds to the device, and its hosts enable robust access for that. Only the
 * device knows a format, and so that alpha is 1 outside a texture that has none. */
static dxspv_features robustness(const struct request *request)
{
    return DXSPV_FEATURE_ROBUST_IMAGES |
           (is_for_opengl(request) ? 0 : DXSPV_FEATURE_ROBUST_BUFFERS);
}

static void apply_options(struct request *request)
{
    const struct vkd3d_compile_info *info = request->info;
    dxspv_options *options = &request->options;
    /* As with the original, rcp(0) is infinite. */
    options->float_profile = DXSPV_FLOAT_HARDWARE;
    if (request->scanned.program.minor == SOFTWARE_MINOR)
        options->d3d9_float_count = D3D9_FLOAT_LIMIT;
    options->promised_features |= robustness(request);
    options->flags |= DXSPV_OPTION_TEXEL_BUFFERS | DXSPV_OPTION_ZERO_SHARED_MEMORY;
    if (!option_value(info, VKD3D_OPTION_STRIP_DEBUG, 0))
        options->flags |= DXSPV_OPTION_DEBUG_NAMES;
    if (option_value(info, VKD3D_OPTION_STORAGE_UAVS, 0) == 1)
        options->flags |= DXSPV_OPTION_STORAGE_UAVS;
    if (option_value(info, VKD3D_OPTION_READ_WITHOUT_FORMAT, 0) == 1)
        options->promised_features |= DXSPV_FEATURE_READ_WITHOUT_FORMAT;
    bool is_lower_left = option_value(info, VKD3D_OPTION_LOWER_LEFT, 0);
    if (is_for_opengl(request))
        options->flags |= is_lower_left ? 0U : DXSPV_OPTION_OTHER_ORIGIN;
    else if (is_lower_left)
        refuse_argument(request->task, "only OpenGL has a lower-left origin");
    else
        options->flags |= DXSPV_OPTION_SEPARATE_SAMPLERS;
    const struct vkd3d_tessellator *domain = find_chained(info, VKD3D_DOMAIN_INFO);
    if (domain) {
        options->tessellator_partitioning = domain->partitioning;
        options->tessellator_output = domain->output_primitive;
    }
}

/* Only the host knows which modes its device has, so none is assumed. */
static void apply_denormal_modes(struct request *request)
{
    static const dxspv_denormal_mode modes[] = {
        [VKD3D_DENORMALS_ANY] = DXSPV_DENORMALS_ANY,
        [VKD3D_DENORMALS_PRESERVE] = DXSPV_DENORMALS_PRESERVE,
        [VKD3D_DENORMALS_FLUSH] = DXSPV_DENORMALS_FLUSH,
    };
    for (uint32_t width = 0; width < COUNT_OF(request->options.denormal_modes); width++) {
        uint32_t mode =
            option_value(request->info, VKD3D_OPTION_HALF_DENORMALS + width, VKD3D_DENORMALS_ANY);
        if (mode >= COUNT_OF(modes))
            refuse_argument(request->task, "unknown denormal mode %u", mode);
        request->options.denormal_modes[width] = modes[mode];
    }
}

static void apply_target(struct request *request, const struct vkd3d_target_info *target)
{
    dxspv_options *options = &request->options;
    if (target->environment > VKD3D_VULKAN_1_1)
        refuse_argument(request->task, "unknown SPIR-V environment %u", target->environment);
    if (target->environment == VKD3D_OPENGL_4_5)
        options->target = DXSPV_TARGET_OPENGL_4_5;
    else if (target->environment == VKD3D_VULKAN_1_1)
        options->target = DXSPV_TARGET_VULKAN_1_1;
    for (uint32_t i = 0; i < target->extension_count; i++) {
        if (target->extensions[i] == VKD3D_EXTENSION_DEMOTE)
            options->promised_features |= DXSPV_FEATURE_DEMOTE;
        else if (target->extensions[i] == VKD3D_EXTENSION_FLOAT_CONTROLS)
            apply_denormal_modes(request);
    }
    options->entry_point = target->entry_point;
    if (target->dual_source_blending)
        options->flags |= DXSPV_OPTION_DUAL_SOURCE;
    for (uint32_t i = 0;
         i < min_u32(target->output_swizzle_count, COUNT_OF(options->output_swizzles)); i++) {
        uint32_t bytes = target->output_swizzles[i];
        options->output_swizzles[i] =
            DXSPV_SWIZZLE(bytes & 3, bytes >> 8 & 3, bytes >> 16 & 3, bytes >> 24 & 3);
    }
}

static void choose_options(struct request *request)
{
    const struct vkd3d_target_info *target = find_chained(request->info, VKD3D_TARGET_INFO);
    dxspv_options *options = &request->options;
    *options = (dxspv_options){.size = sizeof(*options), .target = DXSPV_TARGET_VULKAN_1_0};
    if (target)
        apply_target(request, target);
    apply_options(request);
    apply_parameters(request);
    apply_feedback(request);
    apply_varyings(request);
    apply_bindings(request);
#define GIVE(rule) \
    options->rule##s = request->rule##s.items, options->rule##_count = request->rule##s.count
    GIVE(binding_rule);
    GIVE(array_rule);
    GIVE(pair_rule);
    GIVE(value_rule);
#undef GIVE
}

static void compile(struct task *task, void *argument)
{
    struct compilation *compilation = argument;
    struct request *request = &compilation->request;
    const struct vkd3d_compile_info *info = request->info;
    request->task = task;
    request->scanned = (struct scanner){task, info};
    scan_shader(&request->scanned);
    dxspv_context_params params = {.user = task->user, .diagnose = task->diagnose};
    if (dxspv_context_create(&params, &compilation->context) != DXSPV_OK)
        task_out_of_memory(task);
    choose_options(request);
    task_pass_on(task, dxspv_translate(compilation->context, info->source.code, info->source.size,
                                       &request->options, &compilation->shader));
    check_bindings(request, dxspv_shader_reflection(compilation->shader));

    if (!original_is_calling())
        report_scan(&request->scanned);
    size_t count;
    const uint32_t *words = dxspv_shader_spirv(compilation->shader, &count);
    size_t size = count * sizeof(*words);
    *compilation->result = (struct vkd3d_code){copy_result(task, words, size), size};
}

int vkd3d_shader_compile(const struct vkd3d_compile_info *info, struct vkd3d_code *result,
                         char **messages)
{
    if (!is_ours(info->source_type) || info->target_type != VKD3D_TARGET_SPIRV)
        return original_compile(info, result, messages);
    struct compilation compilation = {{.info = info}, result};
    *result = (struct vkd3d_code){0};
    withdraw_scan(info);
    int status = call_run(info, messages, compile, &compilation);
    if (status != VKD3D_OK)
        free_scan(info);
    dxspv_shader_destroy(compilation.shader);
    dxspv_context_destroy(compilation.context);
    return status;
}
