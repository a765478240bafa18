#include "fake_vulkan.h"

#include <stdlib.h>
#include <string.h>

struct fake_vulkan fake;

static bool fails_now(void)
{
    return atomic_fetch_sub(&fake.countdown, 1) == 1;
}

static void *allocate(void *user, size_t size)
{
    (void)user;
    if (fails_now())
        return NULL;
    fake.live_allocations++;
    return malloc(size);
}

static void release(void *user, void *memory)
{
    (void)user;
    fake.live_allocations -= memory != NULL;
    free(memory);
}

/* A handle has 64 bits on every platform, and here holds a pointer. */
static void *object_of(const void *handle)
{
    void *object;
    memcpy(&object, handle, sizeof(object));
    return object;
}

static VkResult create_object(void *handle)
{
    /* A driver may leave anything in the handle when it fails. */
    memset(handle, 0xff, sizeof(uint64_t));
    if (fails_now())
        return VK_ERROR_OUT_OF_DEVICE_MEMORY;
    void *object = calloc(1, sizeof(struct fake_cache));
    memcpy(handle, &object, sizeof(object));
    fake.live_objects++;
    return VK_SUCCESS;
}

static void destroy_object(const void *handle)
{
    fake.live_objects -= object_of(handle) != NULL;
    free(object_of(handle));
}

#define CREATOR(type, work)                                                                        \
    static VKAPI_ATTR VkResult VKAPI_CALL fake_Create##type(                                       \
        VkDevice device, const Vk##type##CreateInfo *info, const VkAllocationCallbacks *callbacks, \
        Vk##type *handle)                                                                          \
    {                                                                                              \
        (void)device, (void)info, (void)callbacks;                                                 \
        VkResult result = create_object(handle);                                                   \
        return result == VK_SUCCESS ? (work) : result;                                             \
    }

#define DESTROYER(type)                                                                          \
    static VKAPI_ATTR void VKAPI_CALL fake_Destroy##type(VkDevice device, Vk##type handle,       \
                                                         const VkAllocationCallbacks *callbacks) \
    {                                                                                            \
        (void)device, (void)callbacks;                                                           \
        destroy_object(&handle);                                                                 \
    }

static VkResult count_module(void)
{
    fake.modules_created++;
    return VK_SUCCESS;
}

static VkResult record_set(const VkDescriptorSetLayoutCreateInfo *info)
{
    if (fake.set_count < FAKE_MAX_SETS && info->bindingCount <= FAKE_MAX_BINDINGS) {
        struct fake_set *set = &fake.sets[fake.set_count++];
        for (set->count = 0; set->count < info->bindingCount; set->count++)
            set->bindings[set->count] = info->pBindings[set->count];
    }
    return VK_SUCCESS;
}

static VkResult fill_cache(const VkPipelineCacheCreateInfo *info, VkPipelineCache *handle)
{
    const uint8_t *bytes = info->pInitialData;
    size_t size = info->initialDataSize;
    if (size && fake.refuses_cache_data) {
        destroy_object(handle);
        return VK_ERROR_INITIALIZATION_FAILED;
    }
    if (size)
        *(struct fake_cache *)object_of(handle) =
            (struct fake_cache){size, bytes[0], memcmp(bytes, bytes + 1, size - 1) != 0};
    return VK_SUCCESS;
}

CREATOR(ShaderModule, count_module())
CREATOR(DescriptorSetLayout, record_set(info))
CREATOR(PipelineLayout, VK_SUCCESS)
CREATOR(PipelineCache, fill_cache(info, handle))
DESTROYER(ShaderModule)
DESTROYER(DescriptorSetLayout)
DESTROYER(PipelineLayout)

static VKAPI_ATTR VkResult VKAPI_CALL fake_GetPipelineCacheData(VkDevice device,
                                                                VkPipelineCache handle,
                                                                size_t *size, void *data)
{
    (void)device;
    if (fails_now())
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    const struct fake_cache *cache = object_of(&handle);
    *size = cache->size;
    if (data)
        memset(data, cache->byte, cache->size);
    return VK_SUCCESS;
}

static VKAPI_ATTR void VKAPI_CALL fake_GetPhysicalDeviceProperties(VkPhysicalDevice device,
                                                                   VkPhysicalDeviceProperties *out)
{
    (void)device;
    *out = fake.properties;
}

static VKAPI_ATTR void VKAPI_CALL
fake_GetPhysicalDeviceProperties2(VkPhysicalDevice device, VkPhysicalDeviceProperties2 *out)
{
    (void)device;
    for (VkBaseOutStructure *link = out->pNext; link; link = link->pNext) {
        if (link->sType == VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DRIVER_PROPERTIES)
            ((VkPhysicalDeviceDriverProperties *)link)->driverID = fake.driver;
        else if (link->sType == VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FLOAT_CONTROLS_PROPERTIES)
            memcpy(link + 1, (const char *)&fake.float_controls + sizeof(*link),
                   sizeof(fake.float_controls) - sizeof(*link));
    }
}

static PFN_vkVoidFunction find(const char *name);

static VKAPI_ATTR PFN_vkVoidFunction VKAPI_CALL fake_GetDeviceProcAddr(VkDevice device,
                                                                       const char *name)
{
    (void)device;
    return find(name);
}

static VKAPI_ATTR PFN_vkVoidFunction VKAPI_CALL fake_GetInstanceProcAddr(VkInstance instance,
                                                                         const char *name)
{
    (void)instance;
    return find(name);
}

static PFN_vkVoidFunction find(const char *name)
{
#define OFFER(function)                    \
    if (strcmp(name, "vk" #function) == 0) \
    return (PFN_vkVoidFunction)fake_##function
    OFFER(CreateDescriptorSetLayout);
    OFFER(CreatePipelineCache);
    OFFER(CreatePipelineLayout);
    OFFER(CreateShaderModule);
    OFFER(DestroyDescriptorSetLayout);
    OFFER(DestroyPipelineLayout);
    OFFER(DestroyShaderModule);
    OFFER(GetDeviceProcAddr);
    OFFER(GetPhysicalDeviceProperties);
    OFFER(GetPhysicalDeviceProperties2);
    OFFER(GetPipelineCacheData);
    return NULL;
}

dxspv_vulkan_params fake_reset(void)
{
    memset(&fake, 0, sizeof(fake));
    fake.properties.apiVersion = VK_API_VERSION_1_3;
    fake.properties.limits = (VkPhysicalDeviceLimits){
        .maxBoundDescriptorSets = FAKE_MAX_SETS,
        .maxPushConstantsSize = 128,
        .maxPerStageDescriptorSamplers = 1,
        .maxPerStageDescriptorSampledImages = 2,
        .maxPerStageDescriptorUniformBuffers = 1,
        .maxVertexInputAttributes = 16,
        .maxVertexOutputComponents = 64,
        .maxFragmentInputComponents = 64,
        .maxFragmentOutputAttachments = 4,
    };
    return (dxspv_vulkan_params){
        .api_version = VK_API_VERSION_1_3,
        .get_instance_proc_addr = fake_GetInstanceProcAddr,
        .instance = (VkInstance)&fake,
        .physical_device = (VkPhysicalDevice)&fake,
        .device = (VkDevice)&fake,
        .allocate = allocate,
        .release = release,
    };
}

VkPipelineCache fake_cache_handle(struct fake_cache *cache)
{
    VkPipelineCache handle = VK_NULL_HANDLE;
    memcpy(&handle, &cache, sizeof(cache));
    return handle;
}

struct fake_cache fake_take_cache(VkPipelineCache handle)
{
    struct fake_cache cache = *(struct fake_cache *)object_of(&handle);
    destroy_object(&handle);
    return cache;
}
