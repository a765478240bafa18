#define VK_ENABLE_BETA_EXTENSIONS /* for the portability subset */
#include "harness/vulkan/startup.h"

#include "harness/vulkan/calls.h"

#define VALIDATION_LAYER "VK_LAYER_KHRONOS_validation"

/* Debian 12's headers predate VK_KHR_shader_float_controls2. */
#define FLOAT_CONTROLS_2_EXTENSION "VK_KHR_shader_float_controls2"
#define FLOAT_CONTROLS_2_TYPE ((VkStructureType)1000528000)

#define fail(task, ...) task_fail(task, DXSPV_ERROR_DEVICE, __VA_ARGS__)
#define FIND(instance, name) ((PFN_##name)vkGetInstanceProcAddr(instance, #name))

void vulkan_check(struct task *task, VkResult result, const char *call)
{
    if (result < 0)
        fail(task, "%s failed with VkResult %d", call, (int)result);
}

struct extensions {
    VkExtensionProperties *available;
    uint32_t available_count;
    const char *enabled[16];
    uint32_t enabled_count;
};

static bool enable_extension(struct extensions *extensions, const char *name)
{
    for (uint32_t i = 0; i < extensions->available_count; i++) {
        if (strcmp(extensions->available[i].extensionName, name) == 0) {
            extensions->enabled[extensions->enabled_count++] = name;
            return true;
        }
    }
    return false;
}

static void create_instance(struct task *task, struct vulkan_adapter *adapter, bool validate)
{
    struct extensions extensions = {0};
    uint32_t *count = &extensions.available_count;
    VULKAN_CHECK(task, vkEnumerateInstanceExtensionProperties, NULL, count, NULL);
    extensions.available = task_allocate(task, *count, sizeof(*extensions.available));
    VULKAN_CHECK(task, vkEnumerateInstanceExtensionProperties, NULL, count, extensions.available);
    /* Without this, the loader hides the devices of the portability subset. */
    bool shows_subset =
        enable_extension(&extensions, VK_KHR_PORTABILITY_ENUMERATION_EXTENSION_NAME);
    if (validate)
        extensions.enabled[extensions.enabled_count++] = VK_EXT_DEBUG_UTILS_EXTENSION_NAME;

    VkApplicationInfo application = {
        .sType = VK_STRUCTURE_TYPE_APPLICATION_INFO,
        .pApplicationName = "dxspv",
        .apiVersion = VK_API_VERSION_1_3,
    };
    VkInstanceCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
        .flags = shows_subset ? VK_INSTANCE_CREATE_ENUMERATE_PORTABILITY_BIT_KHR : 0,
        .pApplicationInfo = &application,
        .enabledLayerCount = validate,
        .ppEnabledLayerNames = (const char *const[]){VALIDATION_LAYER},
        .enabledExtensionCount = extensions.enabled_count,
        .ppEnabledExtensionNames = extensions.enabled,
    };
    VkInstance instance;
    VkResult result = vkCreateInstance(&info, NULL, &instance);
    if (result == VK_ERROR_LAYER_NOT_PRESENT)
        fail(task, "the Vulkan validation layers are not installed");
    if (result == VK_ERROR_INCOMPATIBLE_DRIVER)
        fail(task, "no Vulkan driver is installed");
    vulkan_check(task, result, "vkCreateInstance");
    adapter->instance = instance;
}

static void start_listening(struct task *task, struct vulkan_adapter *adapter,
                            PFN_vkDebugUtilsMessengerCallbackEXT listen, void *user)
{
    VkDebugUtilsMessengerCreateInfoEXT info = {
        .sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT,
        .messageSeverity = VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT |
                           VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT,
        .messageType = VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT,
        .pfnUserCallback = listen,
        .pUserData = user,
    };
    PFN_vkCreateDebugUtilsMessengerEXT create_messenger =
        FIND(adapter->instance, vkCreateDebugUtilsMessengerEXT);
    VULKAN_CHECK(task, create_messenger, adapter->instance, &info, NULL, &adapter->messenger);
}

static void choose_physical_device(struct task *task, struct vulkan_adapter *adapter,
                                   uint32_t index)
{
    VkPhysicalDevice found[32];
    uint32_t count = COUNT_OF(found);
    if (vkEnumeratePhysicalDevices(adapter->instance, &count, found) < 0)
        count = 0;
    if (index >= count)
        fail(task, "there is no Vulkan device %u (found %u)", index, count);
    adapter->physical = found[index];
    vkGetPhysicalDeviceProperties(adapter->physical, &adapter->properties);
    vkGetPhysicalDeviceMemoryProperties(adapter->physical, &adapter->memory);
    adapter->version = min_u32(adapter->properties.apiVersion, VK_API_VERSION_1_3);
    if (adapter->version < VK_API_VERSION_1_1)
        fail(task, "running shaders takes Vulkan 1.1");
    if (adapter->version >= VK_API_VERSION_1_2) {
        adapter->driver.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DRIVER_PROPERTIES;
        vkGetPhysicalDeviceProperties2(
            adapter->physical,
            &(VkPhysicalDeviceProperties2){VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2,
                                           &adapter->driver});
    }
}

static uint32_t choose_queue_family(struct task *task, const struct vulkan_adapter *adapter)
{
    VkQueueFamilyProperties families[32];
    VkQueueFlags needed = VK_QUEUE_GRAPHICS_BIT | VK_QUEUE_COMPUTE_BIT;
    uint32_t count = COUNT_OF(families);
    vkGetPhysicalDeviceQueueFamilyProperties(adapter->physical, &count, families);
    for (uint32_t i = 0; i < count; i++) {
        if ((families[i].queueFlags & needed) == needed)
            return i;
    }
    fail(task, "%s cannot both draw and compute", adapter->properties.deviceName);
}

void vulkan_adapter_open(struct task *task, struct vulkan_adapter *adapter, uint32_t index,
                         PFN_vkDebugUtilsMessengerCallbackEXT listen, void *user)
{
    if (!vulkan_load())
        fail(task, "Vulkan is not installed, or is older than 1.1");
    create_instance(task, adapter, listen != NULL);
    if (listen)
        start_listening(task, adapter, listen, user);
    choose_physical_device(task, adapter, index);
    adapter->queue_family = choose_queue_family(task, adapter);
}

void vulkan_adapter_close(struct vulkan_adapter *adapter)
{
    if (adapter->messenger) {
        PFN_vkDestroyDebugUtilsMessengerEXT destroy =
            FIND(adapter->instance, vkDestroyDebugUtilsMessengerEXT);
        destroy(adapter->instance, adapter->messenger, NULL);
    }
    if (adapter->instance)
        vkDestroyInstance(adapter->instance, NULL);
}

struct abilities {
    struct extensions extensions;
    VkPhysicalDeviceFeatures2 core;
    VkPhysicalDeviceShaderDrawParametersFeatures draw_parameters;
    VkPhysicalDeviceVulkan12Features vulkan_1_2;
    VkPhysicalDeviceShaderDemoteToHelperInvocationFeatures demote;
    VkPhysicalDeviceShaderTerminateInvocationFeatures terminate;
    VkPhysicalDeviceTransformFeedbackFeaturesEXT capture;
    VkPhysicalDeviceRobustness2FeaturesEXT robustness;
    VkPhysicalDeviceFragmentShaderInterlockFeaturesEXT interlock;
    VkPhysicalDevicePipelineExecutablePropertiesFeaturesKHR statistics;
    VkPhysicalDevicePortabilitySubsetFeaturesKHR portability;
    struct {
        VkBaseOutStructure base;
        VkBool32 is_there;
    } float_controls_2;
};

static void chain(struct abilities *abilities, void *features, VkStructureType type)
{
    memcpy(features, &(VkBaseOutStructure){type, abilities->core.pNext},
           sizeof(VkBaseOutStructure));
    abilities->core.pNext = features;
}

#define CHAIN(member, type) \
    chain(abilities, &abilities->member, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_##type)

static void find_abilities(struct task *task, const struct vulkan_adapter *adapter,
                           struct abilities *abilities)
{
    *abilities = (struct abilities){.core.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2};
    struct extensions *extensions = &abilities->extensions;
    uint32_t *count = &extensions->available_count;
    VULKAN_CHECK(task, vkEnumerateDeviceExtensionProperties, adapter->physical, NULL, count, NULL);
    extensions->available = task_allocate(task, *count, sizeof(*extensions->available));
    VULKAN_CHECK(task, vkEnumerateDeviceExtensionProperties, adapter->physical, NULL, count,
                 extensions->available);

    enable_extension(extensions, VK_KHR_SHADER_DRAW_PARAMETERS_EXTENSION_NAME);
    enable_extension(extensions, VK_KHR_SHADER_FLOAT_CONTROLS_EXTENSION_NAME);
    enable_extension(extensions, VK_EXT_SHADER_VIEWPORT_INDEX_LAYER_EXTENSION_NAME);
    enable_extension(extensions, VK_EXT_SHADER_STENCIL_EXPORT_EXTENSION_NAME);
    CHAIN(draw_parameters, SHADER_DRAW_PARAMETERS_FEATURES);
    if (adapter->version >= VK_API_VERSION_1_2)
        CHAIN(vulkan_1_2, VULKAN_1_2_FEATURES);
    if (adapter->version >= VK_API_VERSION_1_3)
        CHAIN(terminate, SHADER_TERMINATE_INVOCATION_FEATURES);
    if (enable_extension(extensions, VK_EXT_SHADER_DEMOTE_TO_HELPER_INVOCATION_EXTENSION_NAME) ||
        adapter->version >= VK_API_VERSION_1_3)
        CHAIN(demote, SHADER_DEMOTE_TO_HELPER_INVOCATION_FEATURES);
    if (enable_extension(extensions, VK_EXT_TRANSFORM_FEEDBACK_EXTENSION_NAME))
        CHAIN(capture, TRANSFORM_FEEDBACK_FEATURES_EXT);
    if (enable_extension(extensions, VK_EXT_FRAGMENT_SHADER_INTERLOCK_EXTENSION_NAME))
        CHAIN(interlock, FRAGMENT_SHADER_INTERLOCK_FEATURES_EXT);
    if (enable_extension(extensions, VK_EXT_ROBUSTNESS_2_EXTENSION_NAME))
        CHAIN(robustness, ROBUSTNESS_2_FEATURES_EXT);
    if (enable_extension(extensions, VK_KHR_PIPELINE_EXECUTABLE_PROPERTIES_EXTENSION_NAME))
        CHAIN(statistics, PIPELINE_EXECUTABLE_PROPERTIES_FEATURES_KHR);
    if (enable_extension(extensions, FLOAT_CONTROLS_2_EXTENSION))
        chain(abilities, &abilities->float_controls_2, FLOAT_CONTROLS_2_TYPE);
    /* A device that has this extension may not be used without it. */
    if (enable_extension(extensions, VK_KHR_PORTABILITY_SUBSET_EXTENSION_NAME))
        CHAIN(portability, PORTABILITY_SUBSET_FEATURES_KHR);
    vkGetPhysicalDeviceFeatures2(adapter->physical, &abilities->core);
}

static void attach_runtime(struct task *task, const struct vulkan_adapter *adapter,
                           const VkDeviceCreateInfo *info, struct vulkan_logical *logical)
{
    dxspv_vulkan_params params = {
        .api_version = VK_API_VERSION_1_3,
        .get_instance_proc_addr = vkGetInstanceProcAddr,
        .instance = adapter->instance,
        .physical_device = adapter->physical,
        .device = logical->device,
        .device_info = info,
    };
    dxspv_result error = dxspv_vulkan_create(&params, &logical->runtime);
    if (error != DXSPV_OK)
        fail(task, "dxspv_vulkan_create: %s", dxspv_result_string(error));
}

static void note_gaps(const VkPhysicalDevicePortabilitySubsetFeaturesKHR *subset,
                      struct vulkan_logical *logical)
{
    logical->lacks.multisampled_arrays = !subset->multisampleArrayImage;
    logical->lacks.comparison_samplers = !subset->mutableComparisonSamplers;
    logical->lacks.lod_bias = !subset->samplerMipLodBias;
    logical->lacks.interpolation_functions = !subset->shaderSampleRateInterpolationFunctions;
    logical->lacks.isolines = !subset->tessellationIsolines;
    logical->lacks.point_mode = !subset->tessellationPointMode;
}

void vulkan_logical_open(struct task *task, const struct vulkan_adapter *adapter, bool robust,
                         struct vulkan_logical *logical)
{
    struct abilities abilities;
    find_abilities(task, adapter, &abilities);
    logical->robustness =
        (abilities.core.features.robustBufferAccess ? DXSPV_FEATURE_BOUNDED_BUFFERS : 0) |
        (abilities.robustness.robustBufferAccess2 ? DXSPV_FEATURE_ROBUST_BUFFERS : 0) |
        (abilities.robustness.robustImageAccess2 ? DXSPV_FEATURE_ROBUST_IMAGES : 0);
    logical->has_statistics = abilities.statistics.pipelineExecutableInfo;
    if (abilities.portability.sType)
        note_gaps(&abilities.portability, logical);
    abilities.core.features.robustBufferAccess &= robust;
    abilities.robustness.robustBufferAccess2 &= robust;
    abilities.robustness.robustImageAccess2 &= robust;
    /* Some devices cannot have these beside robust access. */
    abilities.vulkan_1_2.descriptorBindingUniformBufferUpdateAfterBind = VK_FALSE;
    abilities.vulkan_1_2.descriptorBindingStorageBufferUpdateAfterBind = VK_FALSE;
    abilities.vulkan_1_2.descriptorBindingUniformTexelBufferUpdateAfterBind = VK_FALSE;
    abilities.vulkan_1_2.descriptorBindingStorageTexelBufferUpdateAfterBind = VK_FALSE;
    /* With this, a geometry shader that makes points would have to give their size. */
    abilities.core.features.shaderTessellationAndGeometryPointSize = VK_FALSE;

    VkDeviceQueueCreateInfo queue = {
        .sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
        .queueFamilyIndex = adapter->queue_family,
        .queueCount = 1,
        .pQueuePriorities = &(const float){1},
    };
    VkDeviceCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
        .pNext = &abilities.core,
        .queueCreateInfoCount = 1,
        .pQueueCreateInfos = &queue,
        .enabledExtensionCount = abilities.extensions.enabled_count,
        .ppEnabledExtensionNames = abilities.extensions.enabled,
    };
    VULKAN_CHECK(task, vkCreateDevice, adapter->physical, &info, NULL, &logical->device);
    vkGetDeviceQueue(logical->device, adapter->queue_family, 0, &logical->queue);
    attach_runtime(task, adapter, &info, logical);
}

void vulkan_logical_close(struct vulkan_logical *logical)
{
    dxspv_vulkan_destroy(logical->runtime);
    if (logical->device)
        vkDestroyDevice(logical->device, NULL);
}

uint32_t vulkan_memory_type(const VkPhysicalDeviceMemoryProperties *memory, uint32_t allowed,
                            VkMemoryPropertyFlags needed, VkMemoryPropertyFlags wanted)
{
    VkMemoryPropertyFlags shunned =
        VK_MEMORY_PROPERTY_PROTECTED_BIT | VK_MEMORY_PROPERTY_DEVICE_COHERENT_BIT_AMD;
    uint32_t first = DXSPV_NONE;
    for (uint32_t i = 0; i < memory->memoryTypeCount; i++) {
        VkMemoryPropertyFlags flags = memory->memoryTypes[i].propertyFlags;
        if (!(allowed >> i & 1) || (flags & (needed | shunned)) != needed)
            continue;
        if ((flags & wanted) == wanted)
            return i;
        first = min_u32(first, i);
    }
    return first;
}
