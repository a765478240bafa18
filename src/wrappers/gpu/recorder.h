/* The layer's inside. Each gpu_* function sends a command, and the recorder's thread runs it. */
#ifndef DXSPV_WRAPPERS_GPU_RECORDER_H
#define DXSPV_WRAPPERS_GPU_RECORDER_H

#include "gpu/draw.h"

enum {
    BATCH_COUNT = 8,
    MAX_IMAGE_LAYERS = 6,
    PREFETCH_DISTANCE = 512
};

/* Each has its layout, stages and accesses. */
enum image_use {
    USE_NONE,
    USE_SAMPLED,
    USE_SOURCE,
    USE_DESTINATION,
    USE_COLOR_TARGET,
    USE_DEPTH_TARGET,
    USE_SAMPLED_DEPTH_TARGET,
    USE_ACQUIRED,
    USE_PRESENTED,
};

struct gpu_image {
    VkImage handle;
    VkImageSubresourceRange whole;
    VkExtent3D extent;
    VkSampleCountFlagBits samples;
    struct slice memory;
    struct gpu_view *views;

    /* The recorder's. */
    enum image_use use;
    uint64_t batch;                            /* the last whose main commands touched it */
    uint32_t written_levels[MAX_IMAGE_LAYERS]; /* since its last barrier */
};

struct gpu_view {
    struct gpu_view *next;
    uint32_t key;
    struct gpu_image *image;
    VkImageView handle;
    VkFormat format;
    VkComponentMapping swizzle;
};

/* What a batch may still be using. Any member may be null. */
struct garbage {
    struct slice slice;
    struct gpu_image *image;
    struct gpu_query *query;
    VkSampler sampler;
};

struct query_pools {
    VkQueryPool *handles;
    size_t count, capacity;
    uint32_t used; /* queries */
};

/* The recorder owns it until it is submitted, and then the finisher. */
struct batch {
    VkCommandPool command_pool;
    VkCommandBuffer prelude, commands;
    VkFence fence;
    VkSemaphore image_acquired;
    bool was_submitted;
    VkDescriptorPool *descriptor_pools;
    size_t descriptor_pool_count, descriptor_pool_capacity, full_descriptor_pools;
    struct query_pools spans, times;
    struct query_mark *marks;
    size_t mark_count, mark_capacity;
    struct garbage *garbage;
    size_t garbage_count, garbage_capacity;
};

struct texture_binding {
    const struct gpu_view *view;
    VkSampler sampler;
};

struct pipeline_choice {
    const dxspv_vulkan_module *modules[STAGE_COUNT];
    struct pipeline_state state;
};

struct index_binding {
    VkBuffer buffer;
    VkDeviceSize offset;
    VkIndexType type;
};

/* What the caller has set in this batch. */
struct draw_state {
    struct pass pass;
    struct pipeline_choice pipeline;
    struct dynamic_state dynamic;
    VkDescriptorBufferInfo streams[MAX_STREAMS];
    struct index_binding indices;
    struct texture_choice {
        struct texture_binding binding;
        struct sampler_state state;
    } textures[STAGE_COUNT][MAX_BINDINGS];
};

struct stage_bindings {
    VkDescriptorBufferInfo buffers[MAX_BINDINGS]; /* from offset 0 */
    uint32_t offsets[MAX_BINDINGS];
    struct texture_binding textures[MAX_BINDINGS];
    VkDescriptorSet set; /* null if it must be written anew */
    bool is_bound;
};

/* What the recorder knows of the batch's command buffers. */
struct recording {
    bool has_prelude, in_pass, in_span, has_dynamic;
    struct pass wanted_pass, pass;
    bool is_wanted_pass;
    struct pipeline_choice choice;
    bool has_choice;             /* its pipeline has been looked for, and bound */
    const struct layout *layout; /* NULL without a pipeline */
    struct dynamic_state dynamic;
    struct stage_bindings stages[STAGE_COUNT];
};

struct recorder {
    struct gpu *gpu;
    VkQueue queue;
    PFN_vkCmdBindTransformFeedbackBuffersEXT bind_capture;
    PFN_vkCmdBeginTransformFeedbackEXT begin_capture;
    PFN_vkCmdEndTransformFeedbackEXT end_capture;

    struct batch batches[BATCH_COUNT], *batch; /* number n is at n % BATCH_COUNT */
    uint64_t number;
    VkCommandBuffer commands;
    struct recording now;
    uint32_t open_counts;
    uint64_t samples; /* the finisher's: all that have been counted */
};

typedef void command_function(struct recorder *recorder, const void *arguments);

/* Its arguments follow it. */
struct command {
    _Alignas(8) command_function *run;
    size_t size; /* of both */
};

/* Zeroed, in cache lines of its own, for what the recorder reads at each draw: the heap would put
 * it beside what the caller writes as often. */
static inline void *allocate_apart(size_t size)
{
    return allocate_aligned((size_t)round_up(size, CACHE_LINE), CACHE_LINE);
}

static inline void free_apart(void *memory)
{
    _aligned_free(memory);
}

/* Accepts NULL. */
static inline void join_thread(HANDLE thread)
{
    if (thread) {
        WaitForSingleObject(thread, INFINITE);
        CloseHandle(thread);
    }
}

/* gpu.c */

/* An error loses the device. */
void gpu_check(struct gpu *gpu, VkResult result);

/* memory.c */

bool memory_create(struct gpu *gpu);
void memory_destroy(struct gpu *gpu);
/* Allocates and binds. */
bool memory_for_image(struct gpu *gpu, VkImage image, struct slice *slice);

/* ring.c */

bool ring_create(struct gpu *gpu);
/* Ends the threads, once all commands have run. */
void ring_destroy(struct gpu *gpu);
/* Whether the process is exiting, and has ended the threads wherever they were. */
bool ring_is_abandoned(const struct gpu *gpu);
/* Hands the block of commands to the recorder, and starts the next. */
void ring_advance(struct gpu *gpu);
/* After a command that submits the batch. */
void ring_end_batch(struct gpu *gpu);
void ring_submit(struct gpu *gpu);
/* For a batch that has been submitted. */
void ring_wait(struct gpu *gpu, uint64_t batch);
/* On the recorder's thread: passes a batch to the finisher, and waits for room for the next. */
void ring_hand_on(struct gpu *gpu, uint64_t batch);

/* Gives the place for its arguments. What every draw sends is written there member by member: a
 * wide load of what has just been stored in pieces waits for all earlier stores. */
static inline void *add_command(struct gpu *gpu, command_function *run, size_t size)
{
    size = (size_t)round_up(sizeof(struct command) + size, 8);
    if (size > (size_t)(gpu->block_end - gpu->next_command))
        ring_advance(gpu);
    struct command *command = (void *)gpu->next_command;
    gpu->next_command += size;
    /* The recorder's core had these lines last. */
    __builtin_prefetch(gpu->next_command + PREFETCH_DISTANCE, 1);
    *command = (struct command){run, size};
    return command + 1;
}

#define SEND(gpu, run, arguments) \
    memcpy(add_command(gpu, run, sizeof(*(arguments))), arguments, sizeof(*(arguments)))

/* batch.c */

bool recorder_create(struct gpu *gpu);
void recorder_destroy(struct gpu *gpu);
void send_garbage(struct gpu *gpu, struct garbage garbage);
/* Commands that run before all of the batch's others, and so interrupt no pass. */
VkCommandBuffer batch_prelude(struct recorder *recorder);
/* With a semaphore, the batch waits for its image_acquired and signals that one. */
void batch_submit(struct recorder *recorder, VkSemaphore image_drawn);
void batch_begin(struct recorder *recorder);
/* On the finisher's thread: waits for the device, and then frees what the batch held. */
void batch_finish(struct recorder *recorder, uint64_t number);

/* image.c */

void image_destroy(struct gpu *gpu, struct gpu_image *image);
VkImageLayout layout_for(enum image_use use);
/* Where to record a transfer with one or two images: the prelude, or else outside a pass. */
VkCommandBuffer image_commands(struct recorder *recorder, struct gpu_image *a, struct gpu_image *b);
void image_barrier(VkCommandBuffer commands, VkImage image, VkImageSubresourceRange range,
                   enum image_use from, enum image_use to);
/* Records the barrier, if one is needed. */
void image_use(VkCommandBuffer commands, struct gpu_image *image, enum image_use use);
/* For the main commands. It ends the pass if the barrier cannot go in the prelude. */
void image_use_in_pass(struct recorder *recorder, struct gpu_image *image, enum image_use use);

/* sampler.c */

/* Whether a sampler then depends on its view. */
static inline bool has_border(const struct sampler_state *state)
{
    const uint8_t *modes = state->addresses, border = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_BORDER;
    return modes[0] == border || modes[1] == border || modes[2] == border;
}

/* It lasts until the next gpu_pace. Null if there is no memory. */
VkSampler sampler_find(struct gpu *gpu, const struct sampler_state *state,
                       const struct gpu_view *view);
/* Whether one more draw might pass the device's limits. */
bool samplers_are_full(const struct gpu *gpu);
void samplers_retire(struct gpu *gpu);

/* transfer.c */

/* Lets the host read what a stage has written there. */
void barrier_for_host(VkCommandBuffer commands, VkDescriptorBufferInfo range,
                      VkPipelineStageFlags stage, VkAccessFlags access);

/* pass.c */

void pass_end(struct recorder *recorder);
/* Gets the wanted pass under way, with its textures ready to be sampled. */
void pass_prepare(struct recorder *recorder);

/* descriptors.c */

/* Takes the textures of the sets that will be written to their layouts. It may end the pass. */
void descriptors_use_textures(struct recorder *recorder);
bool descriptors_bind(struct recorder *recorder);

/* query.c */

/* Before a draw that open counts should see. */
void span_begin(struct recorder *recorder);
void span_end(struct recorder *recorder);
void queries_collect(struct recorder *recorder, struct batch *batch);
void queries_destroy(struct gpu *gpu, struct batch *batch);

#endif
