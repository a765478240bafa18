/* Counts the samples that pass, for any number of overlapping queries. */
#include "gpu/gpu.h"

void gpu_begin_span(struct gpu *gpu)
{
    struct batch *batch = gpu_batch(gpu);
    if (gpu->open_tallies > 0 && !gpu->in_span) {
        vk.CmdBeginQuery(gpu->commands, batch->spans, batch->span_count++,
                         VK_QUERY_CONTROL_PRECISE_BIT);
        gpu->next_span++;
        gpu->in_span = true;
    }
}

void gpu_end_span(struct gpu *gpu)
{
    struct batch *batch = gpu_batch(gpu);
    if (gpu->in_span)
        vk.CmdEndQuery(gpu->commands, batch->spans, batch->span_count - 1);
    gpu->in_span = false;
}

void tally_begin(struct gpu *gpu, struct tally *tally)
{
    tally_abandon(gpu, tally);
    gpu_end_span(gpu);
    *tally = (struct tally){gpu->tallies, gpu->next_span, UINT64_MAX, 0, true, true};
    gpu->tallies = tally;
    gpu->open_tallies++;
}

void tally_end(struct gpu *gpu, struct tally *tally)
{
    if (tally->open) {
        gpu_end_span(gpu);
        tally->end_span = gpu->next_span;
        tally->open = false;
        gpu->open_tallies--;
    }
}

void tally_abandon(struct gpu *gpu, struct tally *tally)
{
    tally_end(gpu, tally);
    for (struct tally **link = &gpu->tallies; tally->listed; link = &(*link)->next) {
        if (*link == tally) {
            *link = tally->next;
            tally->listed = false;
            break;
        }
    }
}

static uint64_t spans_before(const struct batch *batch, uint64_t span)
{
    uint64_t count = span > batch->first_span ? span - batch->first_span : 0;
    return count < batch->span_count ? count : batch->span_count;
}

void gpu_collect_spans(struct gpu *gpu, struct batch *batch)
{
    if (batch->span_count == 0)
        return;
    uint64_t sums[MAX_SPANS + 1] = {0};
    if (!gpu->lost) {
        vk.GetQueryPoolResults(gpu->device, batch->spans, 0, batch->span_count,
                               MAX_SPANS * sizeof(sums[0]), sums + 1, sizeof(sums[0]),
                               VK_QUERY_RESULT_64_BIT | VK_QUERY_RESULT_WAIT_BIT);
    }
    vk.ResetQueryPool(gpu->device, batch->spans, 0, batch->span_count);
    for (uint32_t i = 0; i < batch->span_count; i++)
        sums[i + 1] += sums[i];

    for (struct tally **link = &gpu->tallies, *tally; (tally = *link);) {
        tally->samples += sums[spans_before(batch, tally->end_span)] -
                          sums[spans_before(batch, tally->first_span)];
        tally->listed = tally->end_span > batch->first_span + batch->span_count;
        if (tally->listed)
            link = &tally->next;
        else
            *link = tally->next;
    }
    batch->span_count = 0;
}
