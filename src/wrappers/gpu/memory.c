/* Hands out slices of large allocations, first fit: drivers allow only a few thousand of those. */
#include "gpu/gpu.h"

enum {
    CHUNK_SIZE = 16 << 20,
    UPLOAD_BLOCK_SIZE = 1 << 20,
    HOST_ALIGNMENT = 256
};

struct hole {
    VkDeviceSize start, end;
    struct hole *next;
};

struct chunk {
    struct chunk *next;
    VkDeviceMemory memory;
    VkBuffer buffer; /* of host memory only */
    void *data;
    VkDeviceSize size;
    uint32_t type, slice_count;
    struct hole *holes; /* in order of address */
};

static uint32_t find_type(const struct gpu *gpu, uint32_t allowed, VkMemoryPropertyFlags required,
                          VkMemoryPropertyFlags preferred)
{
    const VkPhysicalDeviceMemoryProperties *memory = &gpu->adapter->memory;
    uint32_t found = DXSPV_NONE;
    for (uint32_t i = 0; i < memory->memoryTypeCount; i++) {
        VkMemoryPropertyFlags flags = memory->memoryTypes[i].propertyFlags;
        if (!(allowed >> i & 1) || (flags & required) != required)
            continue;
        if (flags & preferred)
            return i;
        found = smaller(found, i);
    }
    return found;
}

static void destroy_chunk(struct gpu *gpu, struct chunk *chunk)
{
    struct chunk **link = &gpu->chunks;
    while (*link != chunk)
        link = &(*link)->next;
    *link = chunk->next;
    vk.DestroyBuffer(gpu->device, chunk->buffer, NULL);
    vk.FreeMemory(gpu->device, chunk->memory, NULL);
    for (struct hole *hole = chunk->holes, *next; hole; hole = next) {
        next = hole->next;
        free(hole);
    }
    free(chunk);
}

static bool allocate_memory(struct gpu *gpu, struct chunk *chunk, VkDeviceSize size)
{
    VkMemoryAllocateInfo info = {VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, NULL, size, chunk->type};
    return vk.AllocateMemory(gpu->device, &info, NULL, &chunk->memory) == VK_SUCCESS;
}

/* Cached memory is preferred because programs read their buffers, whatever they promise. */
static bool allocate_host_memory(struct gpu *gpu, struct chunk *chunk)
{
    VkBufferCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO,
        .size = chunk->size,
        .usage = VK_BUFFER_USAGE_TRANSFER_SRC_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT |
                 VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT | VK_BUFFER_USAGE_STORAGE_BUFFER_BIT |
                 VK_BUFFER_USAGE_INDEX_BUFFER_BIT | VK_BUFFER_USAGE_VERTEX_BUFFER_BIT};
    if (gpu->has_capture)
        info.usage |= VK_BUFFER_USAGE_TRANSFORM_FEEDBACK_BUFFER_BIT_EXT;
    if (vk.CreateBuffer(gpu->device, &info, NULL, &chunk->buffer) != VK_SUCCESS)
        return false;
    VkMemoryRequirements needs;
    vk.GetBufferMemoryRequirements(gpu->device, chunk->buffer, &needs);
    chunk->type =
        find_type(gpu, needs.memoryTypeBits,
                  VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT,
                  VK_MEMORY_PROPERTY_HOST_CACHED_BIT);
    return allocate_memory(gpu, chunk, needs.size) &&
           vk.BindBufferMemory(gpu->device, chunk->buffer, chunk->memory, 0) == VK_SUCCESS &&
           vk.MapMemory(gpu->device, chunk->memory, 0, VK_WHOLE_SIZE, 0, &chunk->data) ==
               VK_SUCCESS;
}

static bool take_slice(struct chunk *chunk, VkDeviceSize size, VkDeviceSize alignment,
                       struct slice *slice)
{
    for (struct hole **link = &chunk->holes, *hole; (hole = *link); link = &hole->next) {
        /* From the hole's end, so that the padding stays with the slice. */
        VkDeviceSize start = (hole->end - size) / alignment * alignment;
        if (hole->end < size || start < hole->start)
            continue;
        uint8_t *data = chunk->data ? (uint8_t *)chunk->data + start : NULL;
        *slice =
            (struct slice){chunk, chunk->memory, chunk->buffer, start, hole->end - start, data};
        hole->end = start;
        if (hole->start == hole->end) {
            *link = hole->next;
            free(hole);
        }
        chunk->slice_count++;
        return true;
    }
    return false;
}

/* A type of DXSPV_NONE asks for host memory. */
static bool allocate(struct gpu *gpu, uint32_t type, VkDeviceSize size, VkDeviceSize alignment,
                     struct slice *slice)
{
    bool host = type == DXSPV_NONE;
    for (struct chunk *chunk = gpu->chunks; chunk; chunk = chunk->next) {
        bool suits = chunk->data ? host : chunk->type == type;
        if (suits && take_slice(chunk, size, alignment, slice))
            return true;
    }

    struct chunk *chunk = calloc(1, sizeof(*chunk));
    if (!chunk)
        return false;
    *chunk = (struct chunk){.next = gpu->chunks,
                            .size = size > CHUNK_SIZE ? size : CHUNK_SIZE,
                            .type = type,
                            .holes = calloc(1, sizeof(struct hole))};
    gpu->chunks = chunk;
    if (!chunk->holes ||
        !(host ? allocate_host_memory(gpu, chunk) : allocate_memory(gpu, chunk, chunk->size))) {
        destroy_chunk(gpu, chunk);
        return false;
    }
    chunk->holes->end = chunk->size;
    return take_slice(chunk, size, alignment, slice);
}

bool gpu_allocate_host(struct gpu *gpu, VkDeviceSize size, struct slice *slice)
{
    return allocate(gpu, DXSPV_NONE, size, HOST_ALIGNMENT, slice);
}

bool gpu_allocate_image(struct gpu *gpu, VkImage image, struct slice *slice)
{
    VkMemoryRequirements needs;
    vk.GetImageMemoryRequirements(gpu->device, image, &needs);
    uint32_t type = find_type(gpu, needs.memoryTypeBits, 0, VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT);
    return allocate(gpu, type, needs.size, needs.alignment, slice) &&
           vk.BindImageMemory(gpu->device, image, slice->memory, slice->offset) == VK_SUCCESS;
}

static void add_hole(struct chunk *chunk, VkDeviceSize start, VkDeviceSize end)
{
    struct hole **link = &chunk->holes;
    while (*link && (*link)->end < start)
        link = &(*link)->next;
    struct hole *hole = *link;
    if (hole && hole->end == start) {
        struct hole *next = hole->next;
        hole->end = end;
        if (next && next->start == end) {
            *hole = (struct hole){hole->start, next->end, next->next};
            free(next);
        }
    } else if (hole && hole->start == end) {
        hole->start = start;
    } else {
        /* Without memory for a hole, its range stays unused until the chunk is empty. */
        struct hole *added = malloc(sizeof(*added));
        if (added) {
            *added = (struct hole){start, end, hole};
            *link = added;
        }
    }
}

void gpu_free(struct gpu *gpu, const struct slice *slice)
{
    struct chunk *chunk = slice->chunk;
    if (!chunk)
        return;
    add_hole(chunk, slice->offset, slice->offset + slice->size);
    /* The newest chunk stays, so that a frame's uploads do not allocate it again and again. */
    if (--chunk->slice_count == 0 && (chunk != gpu->chunks || chunk->size > CHUNK_SIZE))
        destroy_chunk(gpu, chunk);
}

void gpu_free_chunks(struct gpu *gpu)
{
    while (gpu->chunks)
        destroy_chunk(gpu, gpu->chunks);
}

bool gpu_upload(struct gpu *gpu, VkDeviceSize size, struct slice *slice)
{
    VkDeviceSize padded = round_up(size, HOST_ALIGNMENT);
    if (gpu->uploads_used + padded > gpu->uploads.size) {
        struct slice block;
        if (!gpu_allocate_host(gpu, padded > UPLOAD_BLOCK_SIZE ? padded : UPLOAD_BLOCK_SIZE,
                               &block))
            return false;
        gpu_retire(gpu, (struct garbage){.slice = gpu->uploads});
        gpu->uploads = block;
        gpu->uploads_used = 0;
    }
    *slice = gpu->uploads;
    slice->offset += gpu->uploads_used;
    slice->data += gpu->uploads_used;
    slice->size = size;
    gpu->uploads_used += padded;
    return true;
}
