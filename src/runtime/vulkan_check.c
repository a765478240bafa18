/* Refuses the shaders that a device cannot run, since its driver need not. */
#include "api/feature_table.h"
#include "runtime/vulkan.h"
#include "util/task.h"

#define ANY UINT32_MAX

struct request {
    const dxspv_vulkan *vulkan;
    const dxspv_reflection *reflection;
    dxspv_target target;
};

static void check_side(struct task *task, const char *side, uint32_t locations, uint32_t count)
{
    if (count < 32 && locations >> count)
        task_fail(task, DXSPV_ERROR_LIMIT,
                  "%s location %u passes the device's limit of %u; link the stages, or give rules",
                  side, count + lowest_bit(locations >> count), count);
}

/* Patch constants have limits of their own, so the sides that have them are left to the driver. */
static void check_locations(struct task *task, const VkPhysicalDeviceLimits *limits,
                            const dxspv_reflection *reflection)
{
    const struct {
        uint32_t inputs, outputs;
    } counts[] = {
        [DXSPV_STAGE_VERTEX] = {limits->maxVertexInputAttributes,
                                limits->maxVertexOutputComponents / 4},
        [DXSPV_STAGE_HULL] = {limits->maxTessellationControlPerVertexInputComponents / 4, ANY},
        [DXSPV_STAGE_DOMAIN] = {ANY, limits->maxTessellationEvaluationOutputComponents / 4},
        [DXSPV_STAGE_GEOMETRY] = {limits->maxGeometryInputComponents / 4,
                                  limits->maxGeometryOutputComponents / 4},
        [DXSPV_STAGE_PIXEL] = {limits->maxFragmentInputComponents / 4,
                               limits->maxFragmentOutputAttachments},
        [DXSPV_STAGE_COMPUTE] = {0, 0},
    };
    check_side(task, "input", reflection->input_locations, counts[reflection->stage].inputs);
    check_side(task, "output", reflection->output_locations, counts[reflection->stage].outputs);
}

static void check(struct task *task, void *argument)
{
    const struct request *request = argument;
    const struct vulkan_traits *device = &request->vulkan->traits;
    dxspv_features missing = request->reflection->features & ~device->features;
    if (missing)
        task_fail(task, DXSPV_ERROR_UNSUPPORTED, "the device has not enabled %s",
                  describe_features(missing, false).text);
    if (request->target > device->target)
        task_fail(task, DXSPV_ERROR_UNSUPPORTED, "the device does not take the options' target");
    check_locations(task, &request->vulkan->properties.limits, request->reflection);
}

dxspv_result vulkan_check_shader(const dxspv_vulkan *vulkan, dxspv_context *context,
                                 const dxspv_shader *shader, dxspv_target target)
{
    struct request request = {vulkan, dxspv_shader_reflection(shader),
                              target ? target : DXSPV_TARGET_VULKAN_1_1};
    return context_run(context, check, &request);
}
