/* Small heaps and separate types, all made of the driver's one. Where memory is not coherent, a
 * mapping is a copy that only flushing and invalidating connect to it. */
#include "card.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>

enum {
    LOCAL = VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT,
    VISIBLE = VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT,
    COHERENT = VK_MEMORY_PROPERTY_HOST_COHERENT_BIT,
    CACHED = VK_MEMORY_PROPERTY_HOST_CACHED_BIT,
    IMAGE_TYPES = 0x03, /* those that cannot be mapped */
    BUFFER_TYPES = 0x1f,
    IMAGE_ALIGNMENT = 64 << 10,
    BUFFER_ALIGNMENT = 256
};

static const VkPhysicalDeviceMemoryProperties memory_properties = {
    5,
    {{0, HEAP_SYSTEM},
     {LOCAL, HEAP_VIDEO},
     {VISIBLE | COHERENT, HEAP_SYSTEM},
     {VISIBLE | CACHED, HEAP_SYSTEM},
     {LOCAL | VISIBLE | COHERENT, HEAP_APERTURE}},
    HEAP_COUNT,
    {[HEAP_VIDEO] = {VIDEO_SIZE, VK_MEMORY_HEAP_DEVICE_LOCAL_BIT},
     [HEAP_SYSTEM] = {SYSTEM_SIZE},
     [HEAP_APERTURE] = {APERTURE_SIZE, VK_MEMORY_HEAP_DEVICE_LOCAL_BIT}}};

struct allocation {
    struct allocation *next;
    VkDeviceMemory memory;
    VkBuffer buffer; /* the last that was bound to it */
    VkMemoryType type;
    uint32_t size;
    char *data, *copy; /* once it is mapped, which it then stays */
};

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static struct allocation *allocations;

static struct allocation *find(VkDeviceMemory memory, VkBuffer buffer)
{
    pthread_mutex_lock(&lock);
    struct allocation *found = allocations;
    while (found && (memory ? found->memory != memory : found->buffer != buffer))
        found = found->next;
    pthread_mutex_unlock(&lock);
    return found;
}

void card_GetPhysicalDeviceMemoryProperties(VkPhysicalDevice card,
                                            VkPhysicalDeviceMemoryProperties *properties)
{
    (void)card;
    *properties = memory_properties;
}

void card_GetPhysicalDeviceMemoryProperties2(VkPhysicalDevice card,
                                             VkPhysicalDeviceMemoryProperties2 *all)
{
    card_GetPhysicalDeviceMemoryProperties(card, &all->memoryProperties);
}

static void demand(VkMemoryRequirements *needs, uint32_t types, VkDeviceSize alignment)
{
    needs->memoryTypeBits = types;
    needs->alignment = needs->alignment > alignment ? needs->alignment : alignment;
}

void card_GetBufferMemoryRequirements(VkDevice device, VkBuffer buffer, VkMemoryRequirements *needs)
{
    below.GetBufferMemoryRequirements(device, buffer, needs);
    demand(needs, BUFFER_TYPES, BUFFER_ALIGNMENT);
}

void card_GetBufferMemoryRequirements2(VkDevice device, const VkBufferMemoryRequirementsInfo2 *info,
                                       VkMemoryRequirements2 *all)
{
    below.GetBufferMemoryRequirements2(device, info, all);
    demand(&all->memoryRequirements, BUFFER_TYPES, BUFFER_ALIGNMENT);
}

void card_GetDeviceBufferMemoryRequirements(VkDevice device,
                                            const VkDeviceBufferMemoryRequirements *info,
                                            VkMemoryRequirements2 *all)
{
    below.GetDeviceBufferMemoryRequirements(device, info, all);
    demand(&all->memoryRequirements, BUFFER_TYPES, BUFFER_ALIGNMENT);
}

void card_GetImageMemoryRequirements(VkDevice device, VkImage image, VkMemoryRequirements *needs)
{
    below.GetImageMemoryRequirements(device, image, needs);
    demand(needs, IMAGE_TYPES, IMAGE_ALIGNMENT);
}

void card_GetImageMemoryRequirements2(VkDevice device, const VkImageMemoryRequirementsInfo2 *info,
                                      VkMemoryRequirements2 *all)
{
    below.GetImageMemoryRequirements2(device, info, all);
    demand(&all->memoryRequirements, IMAGE_TYPES, IMAGE_ALIGNMENT);
    VkMemoryDedicatedRequirements *wish =
        find_in_chain(all, VK_STRUCTURE_TYPE_MEMORY_DEDICATED_REQUIREMENTS);
    if (wish)
        wish->prefersDedicatedAllocation = VK_TRUE;
}

VkResult card_AllocateMemory(VkDevice device, const VkMemoryAllocateInfo *info,
                             const VkAllocationCallbacks *allocator, VkDeviceMemory *memory)
{
    VkMemoryType type = memory_properties.memoryTypes[info->memoryTypeIndex];
    VkDeviceSize heap_size = memory_properties.memoryHeaps[type.heapIndex].size;
    if (info->allocationSize > heap_size - panel->used[type.heapIndex])
        return VK_ERROR_OUT_OF_DEVICE_MEMORY;
    VkMemoryAllocateInfo real = *info;
    real.memoryTypeIndex = 0;
    struct allocation *allocation = malloc(sizeof(*allocation));
    VkResult result = allocation ? below.AllocateMemory(device, &real, allocator, memory)
                                 : VK_ERROR_OUT_OF_HOST_MEMORY;
    if (result != VK_SUCCESS) {
        free(allocation);
        return result;
    }
    pthread_mutex_lock(&lock);
    *allocation = (struct allocation){allocations, *memory, .type = type,
                                      .size = (uint32_t)info->allocationSize};
    allocations = allocation;
    panel->used[type.heapIndex] += allocation->size;
    pthread_mutex_unlock(&lock);
    return VK_SUCCESS;
}

void card_FreeMemory(VkDevice device, VkDeviceMemory memory, const VkAllocationCallbacks *allocator)
{
    pthread_mutex_lock(&lock);
    struct allocation **link = &allocations;
    while (*link && (*link)->memory != memory)
        link = &(*link)->next;
    struct allocation *allocation = *link;
    if (allocation) {
        *link = allocation->next;
        panel->used[allocation->type.heapIndex] -= allocation->size;
        panel->mapped -= allocation->data ? allocation->size : 0;
        free(allocation->copy);
        free(allocation);
    }
    pthread_mutex_unlock(&lock);
    below.FreeMemory(device, memory, allocator);
}

VkResult card_BindBufferMemory(VkDevice device, VkBuffer buffer, VkDeviceMemory memory,
                               VkDeviceSize offset)
{
    find(memory, VK_NULL_HANDLE)->buffer = buffer;
    return below.BindBufferMemory(device, buffer, memory, offset);
}

void card_CmdBindVertexBuffers2(VkCommandBuffer commands, uint32_t first, uint32_t count,
                                const VkBuffer *buffers, const VkDeviceSize *offsets,
                                const VkDeviceSize *sizes, const VkDeviceSize *strides)
{
    const struct allocation *allocation = find(VK_NULL_HANDLE, buffers[0]);
    panel->vertex_heap = allocation ? allocation->type.heapIndex : HEAP_COUNT;
    below.CmdBindVertexBuffers2(commands, first, count, buffers, offsets, sizes, strides);
}

VkResult card_MapMemory(VkDevice device, VkDeviceMemory memory, VkDeviceSize offset,
                        VkDeviceSize size, VkMemoryMapFlags flags, void **data)
{
    struct allocation *allocation = find(memory, VK_NULL_HANDLE);
    VkMemoryPropertyFlags properties = allocation->type.propertyFlags;
    if (!(properties & VISIBLE) || allocation->data || offset != 0 || size != VK_WHOLE_SIZE ||
        below.MapMemory(device, memory, offset, size, flags, data) != VK_SUCCESS)
        return VK_ERROR_MEMORY_MAP_FAILED;
    allocation->data = *data;
    panel->mapped += allocation->size;
    if (!(properties & COHERENT))
        *data = allocation->copy = calloc(1, allocation->size);
    return *data ? VK_SUCCESS : VK_ERROR_OUT_OF_HOST_MEMORY;
}

static VkResult exchange(uint32_t count, const VkMappedMemoryRange *ranges, bool flushes)
{
    for (const VkMappedMemoryRange *range = ranges; range < ranges + count; range++) {
        const struct allocation *allocation = find(range->memory, VK_NULL_HANDLE);
        if (!allocation->copy)
            continue;
        char *data = allocation->data + range->offset, *copy = allocation->copy + range->offset;
        VkDeviceSize rest = allocation->size - range->offset;
        memcpy(flushes ? data : copy, flushes ? copy : data,
               (size_t)(range->size < rest ? range->size : rest));
    }
    return VK_SUCCESS;
}

VkResult card_FlushMappedMemoryRanges(VkDevice device, uint32_t count,
                                      const VkMappedMemoryRange *ranges)
{
    (void)device;
    return exchange(count, ranges, true);
}

VkResult card_InvalidateMappedMemoryRanges(VkDevice device, uint32_t count,
                                           const VkMappedMemoryRange *ranges)
{
    (void)device;
    return exchange(count, ranges, false);
}
