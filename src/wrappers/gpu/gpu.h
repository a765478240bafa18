/* A Vulkan device for one caller at a time, whose commands are recorded on another thread.
 * docs/gpu.md has the design. This header has memory, batches and queries; gpu/image.h and
 * gpu/draw.h have the rest. */
#ifndef DXSPV_WRAPPERS_GPU_GPU_H
#define DXSPV_WRAPPERS_GPU_GPU_H

#include "gpu/loader.h"

#include <stdatomic.h>

enum {
    FRAME_HISTORY = 32,
    CACHE_LINE = 64
};

enum memory_kind {
    MEMORY_IMAGE,
    MEMORY_DEVICE,   /* for buffers; not mapped */
    MEMORY_STREAM,   /* written once and read by draws; very slow to read back */
    MEMORY_HOST,     /* cached where that can be had */
    MEMORY_READBACK, /* read it only after gpu_await_readback */
    MEMORY_KINDS
};

/* Part of a chunk of memory. All but images lie in their chunk's one buffer. */
struct slice {
    struct chunk *chunk;
    VkBuffer buffer;
    VkDeviceSize offset, size;
    uint8_t *data; /* NULL if it is not mapped */
};

struct gpu {
    const struct adapter *adapter;
    VkDevice device;
    dxspv_vulkan *runtime;
    bool has_divisors, has_capture, has_wide_depth_range;
    atomic_bool lost;
    /* The batch that commands join, from 1. A new one has no state set, and no uploads. */
    uint64_t recording;

    /* The rest is the layer's own. */
    bool has_seamed_cubes, has_mirror_once, has_border_swizzles, has_libraries;
    uint32_t max_custom_borders;
    struct memory *memory;
    struct ring *ring;
    struct recorder *recorder;
    struct pipelines *pipelines;

    /* The recorder reads what is above at each draw, and the caller writes what is below. */
    uint8_t gap[CACHE_LINE];
    struct draw_state *sent;
    uint8_t *next_command, *block_end;
    struct table samplers;
    uint32_t custom_borders, draw_count;
    VkDeviceSize retired_size;
    uint64_t heavy_batch, frames[FRAME_HISTORY], frame_count;
};

bool gpu_create(struct gpu *gpu, const struct adapter *adapter);
/* Also takes one whose creation failed. */
void gpu_destroy(struct gpu *gpu);

/* memory.c */

bool gpu_allocate(struct gpu *gpu, enum memory_kind kind, VkDeviceSize size, struct slice *slice);
/* At once. It accepts a zeroed slice, as does gpu_retire. */
void gpu_free(struct gpu *gpu, const struct slice *slice);
/* Once the commands so far have run. */
void gpu_retire(struct gpu *gpu, const struct slice *slice);
/* Stream or host memory that lasts as long as the batch being recorded. */
bool gpu_upload(struct gpu *gpu, enum memory_kind kind, VkDeviceSize size, struct slice *slice);
/* Finishes all commands, and shows what they wrote there. False if the device is lost. */
bool gpu_await_readback(struct gpu *gpu, const struct slice *slice);

/* ring.c. All but gpu_has_finished may start a new batch, so call them only between operations. */

/* Keeps batches, and what they hold on to, within bounds. Call it before each operation. */
void gpu_pace(struct gpu *gpu);
/* Gets a batch under way if it is not yet. It never waits, and may leave that to a later call. */
void gpu_flush(struct gpu *gpu, uint64_t batch);
bool gpu_has_finished(const struct gpu *gpu, uint64_t batch);
void gpu_finish(struct gpu *gpu);
/* Submits, and waits while more frames than `latency` are unfinished: 1 to FRAME_HISTORY. */
void gpu_end_frame(struct gpu *gpu, uint32_t latency);

/* query.c */

/* Allocate it with calloc. `value` can be read once the batch that ended it has finished. */
struct gpu_query {
    uint64_t start, value;
};

/* Counts the samples that pass. Counts may overlap, and outlast passes and batches. */
void gpu_begin_count(struct gpu *gpu, struct gpu_query *query);
void gpu_end_count(struct gpu *gpu, struct gpu_query *query);
/* In ticks of timestampPeriod. It needs timestampComputeAndGraphics. */
void gpu_take_time(struct gpu *gpu, struct gpu_query *query);
/* End its count first. */
void gpu_retire_query(struct gpu *gpu, struct gpu_query *query);

static inline VkDescriptorBufferInfo range_of(const struct slice *slice)
{
    return (VkDescriptorBufferInfo){slice->buffer, slice->offset, slice->size};
}

#endif
