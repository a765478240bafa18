/* The Vulkan device: its memory, and the ring of batches in which commands are recorded.
 *
 * Every image stays in the general layout, and a full barrier precedes each render pass and each
 * transfer. That costs a little speed, and saves all tracking of hazards. */
#ifndef DXSPV_WRAPPERS_GPU_GPU_H
#define DXSPV_WRAPPERS_GPU_GPU_H

#include "gpu/loader.h"

enum {
    BATCH_COUNT = 3,
    MAX_SPANS = 1024,
    MAX_COLOR_TARGETS = 4
};

/* Part of a chunk of memory. Host memory is mapped, and lies in the chunk's one buffer. */
struct slice {
    struct chunk *chunk;
    VkDeviceMemory memory;
    VkBuffer buffer;
    VkDeviceSize offset, size;
    uint8_t *data;
};

/* What a batch may still be using. Any member may be null. */
struct garbage {
    struct slice slice;
    VkImage image;
    VkImageView view;
};

struct batch {
    VkCommandPool command_pool;
    VkCommandBuffer commands;
    VkFence fence;
    VkSemaphore image_acquired;
    VkQueryPool spans;
    uint64_t first_span;
    uint32_t span_count;
    VkDescriptorPool *descriptor_pools;
    size_t descriptor_pool_count, descriptor_pool_capacity, full_descriptor_pools;
    struct garbage *garbage;
    size_t garbage_count, garbage_capacity;
};

/* Direct3D's occlusion queries overlap and outlast render passes, and Vulkan's may not. So samples
 * are counted in numbered spans, and a tally adds up a range of them. */
struct tally {
    struct tally *next;
    uint64_t first_span, end_span, samples;
    bool listed, open;
};

/* The attachments of a render pass, compared as bytes. */
struct pass {
    VkImageView colors[MAX_COLOR_TARGETS], depth;
    VkImageView depth_resolve;
    VkExtent2D extent;
    VkImageAspectFlags depth_aspects;
    uint32_t color_count;
};

struct gpu {
    const struct adapter *adapter;
    VkDevice device;
    VkQueue queue;
    dxspv_vulkan *runtime;
    bool has_border_colors, has_divisors, has_seamed_cubes, has_mirror_once, has_capture;
    PFN_vkCmdBindTransformFeedbackBuffersEXT bind_capture;
    PFN_vkCmdBeginTransformFeedbackEXT begin_capture;
    PFN_vkCmdEndTransformFeedbackEXT end_capture;
    bool lost;

    struct chunk *chunks;
    struct slice uploads;
    VkDeviceSize uploads_used;

    /* Batch n is in batches[n % BATCH_COUNT]. */
    struct batch batches[BATCH_COUNT];
    uint64_t recording, finished;
    uint32_t draw_count;
    VkDeviceSize retired_size;
    VkCommandBuffer commands;

    struct pass pass;
    bool in_pass, in_span;
    struct tally *tallies;
    uint32_t open_tallies;
    uint64_t next_span;
};

bool gpu_create(struct gpu *gpu, const struct adapter *adapter);
/* Also takes one whose creation failed. */
void gpu_destroy(struct gpu *gpu);

/* memory.c */

bool gpu_allocate_host(struct gpu *gpu, VkDeviceSize size, struct slice *slice);
bool gpu_allocate_image(struct gpu *gpu, VkImage image, struct slice *slice);
void gpu_free(struct gpu *gpu, const struct slice *slice);
void gpu_free_chunks(struct gpu *gpu);
/* Host memory that lasts until the batch being recorded has run. */
bool gpu_upload(struct gpu *gpu, VkDeviceSize size, struct slice *slice);

/* batch.c */

bool batches_create(struct gpu *gpu);
void batches_destroy(struct gpu *gpu);
struct batch *gpu_batch(struct gpu *gpu);
void gpu_retire(struct gpu *gpu, struct garbage garbage);
VkDescriptorSet gpu_allocate_set(struct gpu *gpu, VkDescriptorSetLayout layout);

/* With a semaphore, the batch waits for its image_acquired and signals that one. */
void gpu_submit(struct gpu *gpu, VkSemaphore image_drawn);
/* Submits a batch that has grown large. Call it only between operations. */
void gpu_pace(struct gpu *gpu);
/* Whether a batch has run, without waiting. */
bool gpu_has_finished(struct gpu *gpu, uint64_t batch);
void gpu_finish(struct gpu *gpu);

/* pass.c */

/* Does nothing if that pass is under way. */
void gpu_begin_pass(struct gpu *gpu, const struct pass *pass);
void gpu_end_pass(struct gpu *gpu);
/* Ends the pass, and makes all earlier writes visible to those accesses. */
void gpu_barrier(struct gpu *gpu, VkPipelineStageFlags stages, VkAccessFlags accesses);
/* Ends the pass and waits for all earlier commands. */
VkCommandBuffer gpu_begin_transfer(struct gpu *gpu);
void gpu_change_layout(struct gpu *gpu, VkImage image, VkImageAspectFlags aspects,
                       VkImageLayout from, VkImageLayout to);

/* occlusion.c */

void tally_begin(struct gpu *gpu, struct tally *tally);
void tally_end(struct gpu *gpu, struct tally *tally);
void tally_abandon(struct gpu *gpu, struct tally *tally);
/* Before a draw that open tallies should count. */
void gpu_begin_span(struct gpu *gpu);
void gpu_end_span(struct gpu *gpu);
void gpu_collect_spans(struct gpu *gpu, struct batch *batch);

#endif
