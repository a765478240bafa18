/* Attaches to the host's device. */
#include "runtime/vulkan.h"

#include "util/sized.h"

FIRST_SIZE(dxspv_vulkan_params, release, 80, 44);

dxspv_result vulkan_result(VkResult result)
{
    if (result == VK_ERROR_OUT_OF_HOST_MEMORY || result == VK_ERROR_OUT_OF_DEVICE_MEMORY)
        return DXSPV_ERROR_OUT_OF_MEMORY;
    return result < 0 ? DXSPV_ERROR_DEVICE : DXSPV_OK;
}

VkShaderStageFlagBits vulkan_stage_bit(dxspv_stage stage)
{
    static const VkShaderStageFlagBits bits[] = {
        [DXSPV_STAGE_VERTEX] = VK_SHADER_STAGE_VERTEX_BIT,
        [DXSPV_STAGE_PIXEL] = VK_SHADER_STAGE_FRAGMENT_BIT,
        [DXSPV_STAGE_GEOMETRY] = VK_SHADER_STAGE_GEOMETRY_BIT,
        [DXSPV_STAGE_HULL] = VK_SHADER_STAGE_TESSELLATION_CONTROL_BIT,
        [DXSPV_STAGE_DOMAIN] = VK_SHADER_STAGE_TESSELLATION_EVALUATION_BIT,
        [DXSPV_STAGE_COMPUTE] = VK_SHADER_STAGE_COMPUTE_BIT,
    };
    return bits[stage];
}

static bool load_functions(dxspv_vulkan *vulkan, const dxspv_vulkan_params *params)
{
    PFN_vkGetDeviceProcAddr find = (PFN_vkGetDeviceProcAddr)params->get_instance_proc_addr(
        params->instance, "vkGetDeviceProcAddr");
    if (!find)
        return false;
    bool found = true;
#define X(name)                                                    \
    vulkan->name = (PFN_vk##name)find(params->device, "vk" #name); \
    found = found && vulkan->name;
    DEVICE_FUNCTIONS(X)
#undef X
    return found;
}

static bool inspect_device(dxspv_vulkan *vulkan, const dxspv_vulkan_params *params)
{
    PFN_vkGetPhysicalDeviceProperties get_properties =
        (PFN_vkGetPhysicalDeviceProperties)params->get_instance_proc_addr(
            params->instance, "vkGetPhysicalDeviceProperties");
    if (!get_properties)
        return false;
    get_properties(params->physical_device, &vulkan->properties);
    vulkan->traits = vulkan_read_traits(params, &vulkan->properties);
    return true;
}

dxspv_result dxspv_vulkan_create(const dxspv_vulkan_params *params, dxspv_vulkan **vulkan)
{
    if (!vulkan)
        return DXSPV_ERROR_INVALID_ARGUMENT;
    *vulkan = NULL;
    dxspv_vulkan_params given;
    if (!ACCEPT_SIZED(dxspv_vulkan_params, &given, params) || !given.get_instance_proc_addr ||
        !given.instance || !given.physical_device || !given.device ||
        !given.allocate != !given.release)
        return DXSPV_ERROR_INVALID_ARGUMENT;

    dxspv_vulkan attached = {
        .allocator = {given.user, given.allocate, given.release},
        .device = given.device,
        .callbacks = given.vulkan_allocator,
    };
    if (!load_functions(&attached, &given) || !inspect_device(&attached, &given))
        return DXSPV_ERROR_DEVICE;

    dxspv_vulkan *made = allocator_allocate(&attached.allocator, sizeof(*made));
    if (!made)
        return DXSPV_ERROR_OUT_OF_MEMORY;
    *made = attached;
    if (!module_store_create(made)) {
        allocator_release(&attached.allocator, made);
        return DXSPV_ERROR_OUT_OF_MEMORY;
    }
    *vulkan = made;
    return DXSPV_OK;
}

void dxspv_vulkan_destroy(dxspv_vulkan *vulkan)
{
    if (!vulkan)
        return;
    module_store_destroy(vulkan);
    struct allocator allocator = vulkan->allocator;
    allocator_release(&allocator, vulkan);
}

void dxspv_vulkan_fill_options(const dxspv_vulkan *vulkan, dxspv_options *options)
{
    vulkan_choose_options(&vulkan->traits, options);
}

void dxspv_vulkan_fill_stage(const dxspv_vulkan_module *module,
                             const dxspv_specialization *specialization, dxspv_vulkan_stage *stage)
{
    uint32_t count = specialization ? min_u32(specialization->count, COUNT_OF(stage->values)) : 0;
    for (uint32_t i = 0; i < count; i++) {
        stage->values[i] = specialization->values[i];
        stage->entries[i] = (VkSpecializationMapEntry){
            specialization->ids[i], i * (uint32_t)sizeof(uint32_t), sizeof(uint32_t)};
    }
    stage->specialization =
        (VkSpecializationInfo){count, stage->entries, count * sizeof(uint32_t), stage->values};
    stage->info = (VkPipelineShaderStageCreateInfo){
        .sType = VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
        .stage = vulkan_stage_bit(dxspv_shader_reflection(module->shader)->stage),
        .module = module->handle,
        .pName = dxspv_shader_reflection(module->shader)->entry_point,
        .pSpecializationInfo = count ? &stage->specialization : NULL,
    };
}
