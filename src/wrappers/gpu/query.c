/* Counts of samples, and timestamps.
 *
 * Vulkan's occlusion queries may neither overlap nor outlast a pass. So samples are counted in
 * spans, the finisher keeps their running total, and a count is the difference of two totals. */
#include "gpu/recorder.h"

enum {
    POOL_SIZE = 256
};

struct query_mark {
    struct gpu_query *query;
    enum {
        MARK_BEGIN,
        MARK_END,
        MARK_TIME
    } kind;
    uint32_t index; /* of its timestamp, or how many spans lie before it */
};

/* The pool of query number `used`, or null. */
static VkQueryPool next_pool(struct gpu *gpu, struct query_pools *pools, VkQueryType type)
{
    if (pools->used / POOL_SIZE < pools->count)
        return pools->handles[pools->used / POOL_SIZE];
    VkQueryPoolCreateInfo info = {VK_STRUCTURE_TYPE_QUERY_POOL_CREATE_INFO, NULL, 0, type,
                                  POOL_SIZE};
    VkQueryPool *handles =
        array_grow(pools->handles, pools->count, &pools->capacity, sizeof(*handles));
    if (handles)
        pools->handles = handles;
    if (!handles || vk.CreateQueryPool(gpu->device, &info, NULL, &handles[pools->count]) < 0)
        return VK_NULL_HANDLE;
    vk.ResetQueryPool(gpu->device, handles[pools->count], 0, POOL_SIZE);
    return handles[pools->count++];
}

void span_begin(struct recorder *recorder)
{
    struct query_pools *spans = &recorder->batch->spans;
    if (recorder->open_counts == 0 || recorder->now.in_span)
        return;
    VkQueryPool pool = next_pool(recorder->gpu, spans, VK_QUERY_TYPE_OCCLUSION);
    if (pool) {
        vk.CmdBeginQuery(recorder->commands, pool, spans->used % POOL_SIZE,
                         VK_QUERY_CONTROL_PRECISE_BIT);
        recorder->now.in_span = true;
    }
}

void span_end(struct recorder *recorder)
{
    struct query_pools *spans = &recorder->batch->spans;
    if (!recorder->now.in_span)
        return;
    vk.CmdEndQuery(recorder->commands, spans->handles[spans->used / POOL_SIZE],
                   spans->used % POOL_SIZE);
    spans->used++;
    recorder->now.in_span = false;
}

static void record_mark(struct recorder *recorder, const void *arguments)
{
    struct query_mark mark = *(const struct query_mark *)arguments;
    struct batch *batch = recorder->batch;
    if (mark.kind == MARK_TIME) {
        VkQueryPool pool = next_pool(recorder->gpu, &batch->times, VK_QUERY_TYPE_TIMESTAMP);
        if (!pool)
            return;
        mark.index = batch->times.used++;
        vk.CmdWriteTimestamp(recorder->commands, VK_PIPELINE_STAGE_BOTTOM_OF_PIPE_BIT, pool,
                             mark.index % POOL_SIZE);
    } else {
        span_end(recorder);
        mark.index = batch->spans.used;
        recorder->open_counts += mark.kind == MARK_BEGIN ? 1U : -1U;
    }
    struct query_mark *marks =
        array_grow(batch->marks, batch->mark_count, &batch->mark_capacity, sizeof(*marks));
    if (marks) {
        batch->marks = marks;
        marks[batch->mark_count++] = mark;
    }
}

void gpu_begin_count(struct gpu *gpu, struct gpu_query *query)
{
    SEND(gpu, record_mark, (&(struct query_mark){query, MARK_BEGIN}));
}

void gpu_end_count(struct gpu *gpu, struct gpu_query *query)
{
    SEND(gpu, record_mark, (&(struct query_mark){query, MARK_END}));
}

void gpu_take_time(struct gpu *gpu, struct gpu_query *query)
{
    SEND(gpu, record_mark, (&(struct query_mark){query, MARK_TIME}));
}

void gpu_retire_query(struct gpu *gpu, struct gpu_query *query)
{
    send_garbage(gpu, (struct garbage){.query = query});
}

static uint64_t read_result(struct gpu *gpu, const struct query_pools *pools, uint32_t index)
{
    uint64_t value = 0;
    if (!gpu->lost) {
        gpu_check(gpu,
                  vk.GetQueryPoolResults(gpu->device, pools->handles[index / POOL_SIZE],
                                         index % POOL_SIZE, 1, sizeof(value), &value, sizeof(value),
                                         VK_QUERY_RESULT_64_BIT | VK_QUERY_RESULT_WAIT_BIT));
    }
    return value;
}

static void reset_pools(struct gpu *gpu, struct query_pools *pools)
{
    for (uint32_t first = 0; first < pools->used; first += POOL_SIZE) {
        vk.ResetQueryPool(gpu->device, pools->handles[first / POOL_SIZE], 0,
                          smaller(pools->used - first, POOL_SIZE));
    }
    pools->used = 0;
}

void queries_collect(struct recorder *recorder, struct batch *batch)
{
    struct gpu *gpu = recorder->gpu;
    uint32_t span = 0;
    for (size_t i = 0; i < batch->mark_count; i++) {
        const struct query_mark *mark = &batch->marks[i];
        while (mark->kind != MARK_TIME && span < mark->index)
            recorder->samples += read_result(gpu, &batch->spans, span++);
        switch (mark->kind) {
        case MARK_BEGIN: mark->query->start = recorder->samples; break;
        case MARK_END: mark->query->value = recorder->samples - mark->query->start; break;
        case MARK_TIME: mark->query->value = read_result(gpu, &batch->times, mark->index); break;
        }
    }
    while (span < batch->spans.used)
        recorder->samples += read_result(gpu, &batch->spans, span++);
    batch->mark_count = 0;
    reset_pools(gpu, &batch->spans);
    reset_pools(gpu, &batch->times);
}

static void destroy_pools(struct gpu *gpu, struct query_pools *pools)
{
    for (size_t i = 0; i < pools->count; i++)
        vk.DestroyQueryPool(gpu->device, pools->handles[i], NULL);
    free(pools->handles);
}

void queries_destroy(struct gpu *gpu, struct batch *batch)
{
    destroy_pools(gpu, &batch->spans);
    destroy_pools(gpu, &batch->times);
    free(batch->marks);
}
