/* Hands out slices of large allocations, first fit: drivers allow only a few thousand of those. */
#include "gpu/recorder.h"

enum {
    CHUNK_SIZE = 64 << 20,
    MAPPED_CHUNK_SIZE = 8 << 20, /* 32-bit programs are short of addresses */
    CHUNKS_IN_HEAP = 16,         /* at the least */
    UPLOAD_BLOCK_SIZE = 512 << 10,
    /* The most that Vulkan lets a device ask of a buffer's offset, or of an invalidated range. */
    BUFFER_ALIGNMENT = 256,
    LARGEST_TEXEL = 16,

    LOCAL = VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT,
    VISIBLE = VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT,
    COHERENT = VK_MEMORY_PROPERTY_HOST_COHERENT_BIT,
    CACHED = VK_MEMORY_PROPERTY_HOST_CACHED_BIT,
};

static const struct {
    VkMemoryPropertyFlags required, preferred, avoided;
} kinds[MEMORY_KINDS] = {
    [MEMORY_IMAGE] = {0, LOCAL, VISIBLE},
    [MEMORY_DEVICE] = {0, LOCAL, VISIBLE},
    [MEMORY_STREAM] = {VISIBLE | COHERENT, LOCAL, CACHED},
    [MEMORY_HOST] = {VISIBLE | COHERENT, CACHED, LOCAL},
    [MEMORY_READBACK] = {VISIBLE, CACHED, LOCAL},
};

struct hole {
    VkDeviceSize start, end;
    struct hole *next;
};

struct chunk {
    struct chunk *next;
    enum memory_kind kind;
    VkDeviceMemory memory;
    VkBuffer buffer;
    void *data;
    VkDeviceSize size;
    uint32_t type, slice_count;
    bool is_private;    /* to one slice */
    struct hole *holes; /* in order of address */
};

struct memory {
    SRWLOCK lock; /* of the chunks, since the finisher frees slices */
    struct chunk *chunks[MEMORY_KINDS];
    uint32_t buffer_types, upload_mask;
    struct uploads {
        struct slice block;
        uint32_t left;
    } uploads[MEMORY_KINDS];
};

struct request {
    enum memory_kind kind;
    VkMemoryRequirements needs;
    VkImage owner; /* if the driver would like it to have memory of its own */
};

static VkBufferCreateInfo describe_buffer(const struct gpu *gpu, VkDeviceSize size)
{
    VkBufferCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO,
        .size = size,
        .usage = VK_BUFFER_USAGE_TRANSFER_SRC_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT |
                 VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT | VK_BUFFER_USAGE_STORAGE_BUFFER_BIT |
                 VK_BUFFER_USAGE_INDEX_BUFFER_BIT | VK_BUFFER_USAGE_VERTEX_BUFFER_BIT};
    if (gpu->has_capture)
        info.usage |= VK_BUFFER_USAGE_TRANSFORM_FEEDBACK_BUFFER_BIT_EXT;
    return info;
}

/* DXSPV_NONE if none of them will do. */
static uint32_t best_type(const struct gpu *gpu, enum memory_kind kind, uint32_t types)
{
    const VkPhysicalDeviceMemoryProperties *memory = &gpu->adapter->memory;
    uint32_t best = DXSPV_NONE;
    int best_rating = -1;
    for (uint32_t i = 0; i < memory->memoryTypeCount; i++) {
        VkMemoryPropertyFlags flags = memory->memoryTypes[i].propertyFlags;
        /* Other properties need features, or suit only some resources. */
        if (!(types >> i & 1) || (kinds[kind].required & ~flags) ||
            flags > (LOCAL | VISIBLE | COHERENT | CACHED))
            continue;
        int rating = 2 * !!(flags & kinds[kind].preferred) + !(flags & kinds[kind].avoided);
        if (rating > best_rating) {
            best_rating = rating;
            best = i;
        }
    }
    return best;
}

static void destroy_chunk(struct gpu *gpu, struct chunk *chunk)
{
    struct chunk **link = &gpu->memory->chunks[chunk->kind];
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

static bool fill_chunk(struct gpu *gpu, struct chunk *chunk, VkImage owner)
{
    VkMemoryRequirements needs = {chunk->size};
    if (chunk->kind != MEMORY_IMAGE) {
        VkBufferCreateInfo buffer = describe_buffer(gpu, chunk->size);
        if (vk.CreateBuffer(gpu->device, &buffer, NULL, &chunk->buffer) != VK_SUCCESS)
            return false;
        vk.GetBufferMemoryRequirements(gpu->device, chunk->buffer, &needs);
    }
    VkMemoryDedicatedAllocateInfo dedication = {VK_STRUCTURE_TYPE_MEMORY_DEDICATED_ALLOCATE_INFO,
                                                NULL, owner};
    VkMemoryAllocateInfo info = {VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, owner ? &dedication : NULL,
                                 needs.size, chunk->type};
    VkDeviceMemory memory;
    if (vk.AllocateMemory(gpu->device, &info, NULL, &memory) != VK_SUCCESS)
        return false;
    chunk->memory = memory;
    if (chunk->buffer && vk.BindBufferMemory(gpu->device, chunk->buffer, memory, 0) != VK_SUCCESS)
        return false;
    return !kinds[chunk->kind].required ||
           vk.MapMemory(gpu->device, memory, 0, VK_WHOLE_SIZE, 0, &chunk->data) == VK_SUCCESS;
}

static struct chunk *add_chunk(struct gpu *gpu, const struct request *request, uint32_t type,
                               VkDeviceSize size)
{
    struct chunk **first = &gpu->memory->chunks[request->kind], *chunk = malloc(sizeof(*chunk));
    if (!chunk)
        return NULL;
    *chunk = (struct chunk){*first,
                            request->kind,
                            .size = size,
                            .type = type,
                            .is_private = size == request->needs.size,
                            .holes = calloc(1, sizeof(struct hole))};
    *first = chunk;
    if (!chunk->holes || !fill_chunk(gpu, chunk, request->owner)) {
        destroy_chunk(gpu, chunk);
        return NULL;
    }
    chunk->holes->end = size;
    return chunk;
}

static bool take_slice(struct chunk *chunk, const VkMemoryRequirements *needs, struct slice *slice)
{
    for (struct hole **link = &chunk->holes, *hole; (hole = *link); link = &hole->next) {
        /* From the hole's end, so that the padding stays with the slice. */
        VkDeviceSize start = (hole->end - needs->size) & ~(needs->alignment - 1);
        if (hole->end < needs->size || start < hole->start)
            continue;
        uint8_t *data = chunk->data ? (uint8_t *)chunk->data + start : NULL;
        *slice = (struct slice){chunk, chunk->buffer, start, hole->end - start, data};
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

static bool allocate_of_type(struct gpu *gpu, const struct request *request, uint32_t type,
                             struct slice *slice)
{
    const VkPhysicalDeviceMemoryProperties *memory = &gpu->adapter->memory;
    VkDeviceSize heap = memory->memoryHeaps[memory->memoryTypes[type].heapIndex].size;
    struct chunk *chunk = request->owner ? NULL : gpu->memory->chunks[request->kind];
    for (; chunk; chunk = chunk->next) {
        if (chunk->type == type && take_slice(chunk, &request->needs, slice))
            return true;
    }

    /* A heap that is nearly full may still have room for a smaller chunk. */
    VkDeviceSize size = kinds[request->kind].required ? MAPPED_CHUNK_SIZE : CHUNK_SIZE;
    for (; !chunk && !request->owner && size >= 2 * request->needs.size && size >= 1 << 20;
         size /= 2) {
        if (size <= heap / CHUNKS_IN_HEAP)
            chunk = add_chunk(gpu, request, type, size);
    }
    if (!chunk && request->needs.size <= heap)
        chunk = add_chunk(gpu, request, type, request->needs.size);
    return chunk && take_slice(chunk, &request->needs, slice);
}

/* From the best type to the worst, which is how video memory overflows into the system's. */
static bool try_types(struct gpu *gpu, const struct request *request, struct slice *slice)
{
    uint32_t types = request->needs.memoryTypeBits, type;
    bool found = false;
    AcquireSRWLockExclusive(&gpu->memory->lock);
    while (!found && (type = best_type(gpu, request->kind, types)) != DXSPV_NONE) {
        found = allocate_of_type(gpu, request, type, slice);
        types &= ~(1U << type);
    }
    ReleaseSRWLockExclusive(&gpu->memory->lock);
    return found;
}

static bool allocate(struct gpu *gpu, const struct request *request, struct slice *slice)
{
    if (try_types(gpu, request, slice))
        return true;
    ring_wait(gpu, gpu->recording - 1); /* for what earlier batches hold */
    return try_types(gpu, request, slice);
}

bool gpu_allocate(struct gpu *gpu, enum memory_kind kind, VkDeviceSize size, struct slice *slice)
{
    struct request request = {
        kind, {round_up(size, BUFFER_ALIGNMENT), BUFFER_ALIGNMENT, gpu->memory->buffer_types}};
    return allocate(gpu, &request, slice);
}

bool memory_for_image(struct gpu *gpu, VkImage image, struct slice *slice)
{
    VkImageMemoryRequirementsInfo2 info = {VK_STRUCTURE_TYPE_IMAGE_MEMORY_REQUIREMENTS_INFO_2, NULL,
                                           image};
    VkMemoryDedicatedRequirements wish = {VK_STRUCTURE_TYPE_MEMORY_DEDICATED_REQUIREMENTS};
    VkMemoryRequirements2 needs = {VK_STRUCTURE_TYPE_MEMORY_REQUIREMENTS_2, &wish};
    vk.GetImageMemoryRequirements2(gpu->device, &info, &needs);
    struct request request = {MEMORY_IMAGE, needs.memoryRequirements};
    /* Small ones could use up the allocations. */
    if (wish.prefersDedicatedAllocation && request.needs.size >= 1 << 20)
        request.owner = image;
    return allocate(gpu, &request, slice) &&
           vk.BindImageMemory(gpu->device, image, slice->chunk->memory, slice->offset) ==
               VK_SUCCESS;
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

/* One empty chunk of each kind stays, so that a frame does not allocate it again and again. */
static bool is_spare(const struct memory *memory, const struct chunk *empty)
{
    for (const struct chunk *chunk = memory->chunks[empty->kind]; chunk; chunk = chunk->next) {
        if (chunk != empty && chunk->slice_count == 0)
            return false;
    }
    return !empty->is_private;
}

void gpu_free(struct gpu *gpu, const struct slice *slice)
{
    struct chunk *chunk = slice->chunk;
    if (!chunk)
        return;
    AcquireSRWLockExclusive(&gpu->memory->lock);
    add_hole(chunk, slice->offset, slice->offset + slice->size);
    if (--chunk->slice_count == 0 && !is_spare(gpu->memory, chunk))
        destroy_chunk(gpu, chunk);
    ReleaseSRWLockExclusive(&gpu->memory->lock);
}

void gpu_retire(struct gpu *gpu, const struct slice *slice)
{
    if (slice->chunk)
        send_garbage(gpu, (struct garbage){*slice});
}

static bool replace_block(struct gpu *gpu, enum memory_kind kind)
{
    struct uploads *uploads = &gpu->memory->uploads[kind];
    struct slice block;
    if (!gpu_allocate(gpu, kind, UPLOAD_BLOCK_SIZE, &block))
        return false;
    gpu_retire(gpu, &uploads->block);
    *uploads = (struct uploads){block, UPLOAD_BLOCK_SIZE};
    return true;
}

static bool upload_alone(struct gpu *gpu, enum memory_kind kind, VkDeviceSize size,
                         struct slice *slice)
{
    if (!gpu_allocate(gpu, kind, size, slice))
        return false;
    gpu_retire(gpu, slice);
    slice->size = size;
    return true;
}

bool gpu_upload(struct gpu *gpu, enum memory_kind kind, VkDeviceSize size, struct slice *slice)
{
    struct uploads *uploads = &gpu->memory->uploads[kind];
    if (size > UPLOAD_BLOCK_SIZE / 2)
        return upload_alone(gpu, kind, size, slice);
    if (size >= uploads->left && !replace_block(gpu, kind))
        return false;
    const struct slice *block = &uploads->block;
    uint32_t start = UPLOAD_BLOCK_SIZE - uploads->left, mask = gpu->memory->upload_mask;
    __builtin_prefetch(block->data + start + PREFETCH_DISTANCE, 1);
    uploads->left -= ((uint32_t)size + mask) & ~mask;
    *slice = (struct slice){block->chunk, block->buffer, block->offset + start, size,
                            block->data + start};
    return true;
}

bool gpu_await_readback(struct gpu *gpu, const struct slice *slice)
{
    VkMappedMemoryRange range = {VK_STRUCTURE_TYPE_MAPPED_MEMORY_RANGE, NULL, slice->chunk->memory,
                                 slice->offset, slice->size};
    gpu_finish(gpu);
    gpu_check(gpu, vk.InvalidateMappedMemoryRanges(gpu->device, 1, &range));
    return !gpu->lost;
}

bool memory_create(struct gpu *gpu)
{
    /* Buffers of one usage all take the same types. */
    VkBufferCreateInfo buffer = describe_buffer(gpu, BUFFER_ALIGNMENT);
    VkDeviceBufferMemoryRequirements info = {VK_STRUCTURE_TYPE_DEVICE_BUFFER_MEMORY_REQUIREMENTS,
                                             NULL, &buffer};
    VkMemoryRequirements2 needs = {VK_STRUCTURE_TYPE_MEMORY_REQUIREMENTS_2};
    vk.GetDeviceBufferMemoryRequirements(gpu->device, &info, &needs);
    gpu->memory = calloc(1, sizeof(*gpu->memory));
    if (!gpu->memory)
        return false;
    const VkPhysicalDeviceLimits *limits = &gpu->adapter->properties.limits;
    gpu->memory->buffer_types = needs.memoryRequirements.memoryTypeBits;
    gpu->memory->upload_mask = (uint32_t)(limits->minUniformBufferOffsetAlignment - 1) |
                               (uint32_t)(limits->minStorageBufferOffsetAlignment - 1) |
                               (LARGEST_TEXEL - 1);
    return true;
}

void memory_destroy(struct gpu *gpu)
{
    for (int kind = 0; gpu->memory && kind < MEMORY_KINDS; kind++) {
        for (struct chunk *chunk = gpu->memory->chunks[kind], *next; chunk; chunk = next) {
            next = chunk->next;
            destroy_chunk(gpu, chunk);
        }
    }
    free(gpu->memory);
}
