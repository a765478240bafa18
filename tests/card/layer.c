/* The layer's place in the loader's chain, and its panel. */
#include "card.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>
#include <vulkan/vk_layer.h>

struct functions below;
struct panel *panel;
_Thread_local bool created_device;

static PFN_vkGetInstanceProcAddr find_for_instance;
static PFN_vkGetDeviceProcAddr find_for_device;

void *find_in_chain(const void *chain, VkStructureType type)
{
    VkBaseOutStructure *link;
    memcpy(&link, &chain, sizeof(chain));
    while (link && link->sType != type)
        link = link->pNext;
    return link;
}

static bool map_panel(void)
{
    const char *path = getenv("DXSPV_CARD_PANEL");
    int file = path ? open(path, O_RDWR | O_CREAT, 0600) : -1;
    if (file < 0)
        return false;
    void *memory = ftruncate(file, sizeof(*panel)) == 0
                       ? mmap(NULL, sizeof(*panel), PROT_READ | PROT_WRITE, MAP_SHARED, file, 0)
                       : MAP_FAILED;
    close(file);
    panel = memory == MAP_FAILED ? NULL : memory;
    return panel != NULL;
}

static VkResult create_instance(const VkInstanceCreateInfo *info,
                                const VkAllocationCallbacks *allocator, VkInstance *instance)
{
    const VkStructureType type = VK_STRUCTURE_TYPE_LOADER_INSTANCE_CREATE_INFO;
    VkLayerInstanceCreateInfo *link = find_in_chain(info, type);
    while (link->function != VK_LAYER_LINK_INFO)
        link = find_in_chain(link->pNext, type);
    find_for_instance = link->u.pLayerInfo->pfnNextGetInstanceProcAddr;
    link->u.pLayerInfo = link->u.pLayerInfo->pNext;
    if (!panel && !map_panel())
        return VK_ERROR_INITIALIZATION_FAILED;

    PFN_vkCreateInstance create = (PFN_vkCreateInstance)find_for_instance(NULL, "vkCreateInstance");
    VkResult result = create(info, allocator, instance);
    if (result != VK_SUCCESS)
        return result;
#define X(name) below.name = (PFN_vk##name)find_for_instance(*instance, "vk" #name);
    INSTANCE_HOOKS(X)
#undef X
    return VK_SUCCESS;
}

static VkResult create_device(VkPhysicalDevice card, const VkDeviceCreateInfo *info,
                              const VkAllocationCallbacks *allocator, VkDevice *device)
{
    const VkStructureType type = VK_STRUCTURE_TYPE_LOADER_DEVICE_CREATE_INFO;
    VkLayerDeviceCreateInfo *link = find_in_chain(info, type);
    while (link->function != VK_LAYER_LINK_INFO)
        link = find_in_chain(link->pNext, type);
    find_for_device = link->u.pLayerInfo->pfnNextGetDeviceProcAddr;
    link->u.pLayerInfo = link->u.pLayerInfo->pNext;

    PFN_vkCreateDevice create = (PFN_vkCreateDevice)find_for_instance(NULL, "vkCreateDevice");
    VkResult result = create(card, info, allocator, device);
    if (result != VK_SUCCESS)
        return result;
    created_device = true;
#define X(name) below.name = (PFN_vk##name)find_for_device(*device, "vk" #name);
    DEVICE_HOOKS(X)
#undef X
    return VK_SUCCESS;
}

#define X(hook)                        \
    if (strcmp(name, "vk" #hook) == 0) \
        return (PFN_vkVoidFunction)card_##hook;

static PFN_vkVoidFunction find_device_hook(const char *name)
{
    DEVICE_HOOKS(X)
    return NULL;
}

static PFN_vkVoidFunction find_instance_hook(const char *name)
{
    INSTANCE_HOOKS(X)
    return NULL;
}

#undef X

static PFN_vkVoidFunction get_device_function(VkDevice device, const char *name)
{
    if (strcmp(name, "vkGetDeviceProcAddr") == 0)
        return (PFN_vkVoidFunction)get_device_function;
    PFN_vkVoidFunction hook = find_device_hook(name);
    return hook ? hook : find_for_device(device, name);
}

static PFN_vkVoidFunction get_instance_function(VkInstance instance, const char *name)
{
    if (strcmp(name, "vkGetInstanceProcAddr") == 0)
        return (PFN_vkVoidFunction)get_instance_function;
    if (strcmp(name, "vkCreateInstance") == 0)
        return (PFN_vkVoidFunction)create_instance;
    if (strcmp(name, "vkCreateDevice") == 0)
        return (PFN_vkVoidFunction)create_device;
    PFN_vkVoidFunction hook = find_instance_hook(name);
    return hook || !find_for_instance ? hook : find_for_instance(instance, name);
}

__attribute__((visibility("default"))) VkResult
vkNegotiateLoaderLayerInterfaceVersion(VkNegotiateLayerInterface *pVersionStruct)
{
    pVersionStruct->loaderLayerInterfaceVersion = 2;
    pVersionStruct->pfnGetInstanceProcAddr = get_instance_function;
    pVersionStruct->pfnGetDeviceProcAddr = get_device_function;
    pVersionStruct->pfnGetPhysicalDeviceProcAddr = NULL;
    return VK_SUCCESS;
}
