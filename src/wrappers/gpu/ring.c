/* The ring of commands, the two threads behind it, and all waiting for them. */
#include "gpu/recorder.h"

enum {
    BLOCK_SIZE = 64 << 10,
    BLOCK_COUNT = 48,
    MAX_BATCH_DRAWS = 4096,
    MAX_RETIRED_SIZE = 32 << 20,
    LIFE_CHECK_MILLISECONDS = 200
};

struct ring {
    SRWLOCK lock;
    CONDITION_VARIABLE wakes_caller, wakes_recorder, wakes_finisher;
    HANDLE recorder, finisher;
    bool stops, is_abandoned;
    /* The counts only grow, and only under the lock. */
    _Atomic uint64_t blocks_sent, blocks_run, submitted, finished;
    size_t sizes[BLOCK_COUNT];
    _Alignas(8) uint8_t blocks[BLOCK_COUNT][BLOCK_SIZE];
};

static void count_up(struct ring *ring, _Atomic uint64_t *count, CONDITION_VARIABLE *waiter)
{
    AcquireSRWLockExclusive(&ring->lock);
    ++*count;
    ReleaseSRWLockExclusive(&ring->lock);
    WakeConditionVariable(waiter);
}

/* On the layer's own threads. False if they should end. */
static bool await(struct ring *ring, const _Atomic uint64_t *count, uint64_t least,
                  CONDITION_VARIABLE *waker)
{
    AcquireSRWLockExclusive(&ring->lock);
    while (*count < least && !ring->stops)
        SleepConditionVariableSRW(waker, &ring->lock, INFINITE, 0);
    ReleaseSRWLockExclusive(&ring->lock);
    return *count >= least;
}

/* Programs release their device even while they exit, when the other threads are gone. */
static void await_as_caller(struct gpu *gpu, const _Atomic uint64_t *count, uint64_t least)
{
    struct ring *ring = gpu->ring;
    if (*count >= least)
        return;
    AcquireSRWLockExclusive(&ring->lock);
    while (*count < least && !ring->is_abandoned) {
        if (!SleepConditionVariableSRW(&ring->wakes_caller, &ring->lock, LIFE_CHECK_MILLISECONDS,
                                       0))
            ring->is_abandoned = WaitForSingleObject(ring->recorder, 0) == WAIT_OBJECT_0;
    }
    ReleaseSRWLockExclusive(&ring->lock);
    if (ring->is_abandoned)
        gpu->lost = true;
}

static DWORD WINAPI run_recorder(void *argument)
{
    struct gpu *gpu = argument;
    struct ring *ring = gpu->ring;
    while (await(ring, &ring->blocks_sent, ring->blocks_run + 1, &ring->wakes_recorder)) {
        size_t index = (size_t)(ring->blocks_run % BLOCK_COUNT);
        for (size_t at = 0; at < ring->sizes[index];) {
            const struct command *command = (const void *)&ring->blocks[index][at];
            command->run(gpu->recorder, command + 1);
            at += command->size;
        }
        count_up(ring, &ring->blocks_run, &ring->wakes_caller);
    }
    return 0;
}

static DWORD WINAPI run_finisher(void *argument)
{
    struct gpu *gpu = argument;
    struct ring *ring = gpu->ring;
    while (await(ring, &ring->submitted, ring->finished + 1, &ring->wakes_finisher)) {
        batch_finish(gpu->recorder, ring->finished + 1);
        count_up(ring, &ring->finished, &ring->wakes_caller);
        WakeConditionVariable(&ring->wakes_recorder);
    }
    return 0;
}

static void open_block(struct gpu *gpu)
{
    gpu->next_command = gpu->ring->blocks[gpu->ring->blocks_sent % BLOCK_COUNT];
    gpu->block_end = gpu->next_command + BLOCK_SIZE;
}

bool ring_create(struct gpu *gpu)
{
    /* The threads' code must stay, though the program may unload us with a device alive. */
    HMODULE self;
    GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_PIN,
                       (const void *)&vk, &self);
    struct ring *ring = gpu->ring = calloc(1, sizeof(*ring));
    if (!ring)
        return false;
    open_block(gpu);
    gpu->recording = 1;
    ring->finisher = CreateThread(NULL, 0, run_finisher, gpu, 0, NULL);
    ring->recorder = ring->finisher ? CreateThread(NULL, 0, run_recorder, gpu, 0, NULL) : NULL;
    return ring->recorder != NULL;
}

void ring_destroy(struct gpu *gpu)
{
    struct ring *ring = gpu->ring;
    if (!ring)
        return;
    if (ring->recorder) {
        samplers_retire(gpu);
        gpu_finish(gpu);
    }
    if (ring->is_abandoned)
        return;
    AcquireSRWLockExclusive(&ring->lock);
    ring->stops = true;
    ReleaseSRWLockExclusive(&ring->lock);
    WakeConditionVariable(&ring->wakes_recorder);
    WakeConditionVariable(&ring->wakes_finisher);
    join_thread(ring->recorder);
    join_thread(ring->finisher);
    free(ring);
    gpu->ring = NULL;
}

bool ring_is_abandoned(const struct gpu *gpu)
{
    return gpu->ring && gpu->ring->is_abandoned;
}

void ring_advance(struct gpu *gpu)
{
    struct ring *ring = gpu->ring;
    ring->sizes[ring->blocks_sent % BLOCK_COUNT] =
        BLOCK_SIZE - (size_t)(gpu->block_end - gpu->next_command);
    count_up(ring, &ring->blocks_sent, &ring->wakes_recorder);
    if (ring->blocks_sent >= BLOCK_COUNT)
        await_as_caller(gpu, &ring->blocks_run, ring->blocks_sent - BLOCK_COUNT + 1);
    open_block(gpu);
}

void ring_end_batch(struct gpu *gpu)
{
    ring_advance(gpu);
    gpu->recording++;
    gpu->draw_count = 0;
    gpu->retired_size = 0;
    memset(gpu->sent, 0, sizeof(*gpu->sent));
}

static void record_submit(struct recorder *recorder, const void *arguments)
{
    (void)arguments;
    batch_submit(recorder, VK_NULL_HANDLE);
    batch_begin(recorder);
}

void ring_submit(struct gpu *gpu)
{
    add_command(gpu, record_submit, 0);
    ring_end_batch(gpu);
}

void ring_wait(struct gpu *gpu, uint64_t batch)
{
    await_as_caller(gpu, &gpu->ring->finished, batch);
}

void ring_hand_on(struct gpu *gpu, uint64_t batch)
{
    struct ring *ring = gpu->ring;
    count_up(ring, &ring->submitted, &ring->wakes_finisher);
    if (batch >= BATCH_COUNT)
        await(ring, &ring->finished, batch + 1 - BATCH_COUNT, &ring->wakes_recorder);
}

void gpu_pace(struct gpu *gpu)
{
    if (samplers_are_full(gpu)) {
        samplers_retire(gpu);
        gpu_finish(gpu);
    } else if (gpu->retired_size >= MAX_RETIRED_SIZE) {
        uint64_t earlier = gpu->heavy_batch;
        gpu->heavy_batch = gpu->recording;
        ring_submit(gpu);
        ring_wait(gpu, earlier);
    } else if (gpu->draw_count >= MAX_BATCH_DRAWS) {
        ring_submit(gpu);
    }
}

void gpu_flush(struct gpu *gpu, uint64_t batch)
{
    /* The command may fill one block, and then the batch ends another. */
    const struct ring *ring = gpu->ring;
    if (batch == gpu->recording && ring->blocks_sent - ring->blocks_run + 2 < BLOCK_COUNT)
        ring_submit(gpu);
}

bool gpu_has_finished(const struct gpu *gpu, uint64_t batch)
{
    return batch <= gpu->ring->finished;
}

void gpu_finish(struct gpu *gpu)
{
    ring_submit(gpu);
    ring_wait(gpu, gpu->recording - 1);
}

void gpu_end_frame(struct gpu *gpu, uint32_t latency)
{
    if (gpu->next_command != gpu->block_end - BLOCK_SIZE)
        ring_submit(gpu);
    uint64_t *frames = gpu->frames, count = gpu->frame_count++;
    uint64_t due = frames[(count - latency) % FRAME_HISTORY];
    frames[count % FRAME_HISTORY] = gpu->recording - 1;
    ring_wait(gpu, due);
}
