/* Finds an effect's format, and gathers what its reader leaves. */
#include "bytecode/sm4/container.h"
#include "effect/reader.h"

#define XNA_TAG 0xbcf00bcfU

enum {
    FX_2_0 = 0x0901,
    FX_4_0 = 0x1001,
    FX_4_1 = 0x1011,
    FX_5_0 = 0x2001
};

/* NULL if it is none. */
static const char *profile_of(uint32_t version)
{
    switch (version ^ 0xfeff0000U) {
    case FX_2_0: return "fx_2_0";
    case FX_4_0: return "fx_4_0";
    case FX_4_1: return "fx_4_1";
    case FX_5_0: return "fx_5_0";
    default: return NULL;
    }
}

bool effect_detect(const uint8_t *bytes, size_t size)
{
    if (size >= CONTAINER_HEADER_SIZE + 4 && !memcmp(bytes, "DXBC", 4)) {
        uint32_t chunk = load_u32(bytes + CONTAINER_HEADER_SIZE);
        return chunk <= size - 4 && !memcmp(bytes + chunk, "FX10", 4);
    }
    return size >= 4 && (load_u32(bytes) == XNA_TAG || profile_of(load_u32(bytes)));
}

/* Leaves the stream at the version. */
static void unwrap(struct reader *reader)
{
    struct span *stream = &reader->stream;
    if (load_u32(reader->file) == XNA_TAG) {
        fx_next_word(reader);
        stream->at = min_u32(fx_next_word(reader), stream->end);
    } else if (reader->file[0] == 'D') {
        struct chunk chunks[CHUNK_ROLE_COUNT];
        container_read(reader->task, reader->file, stream->end, chunks);
        const struct chunk *chunk = &chunks[CHUNK_EFFECT];
        *stream = (struct span){chunk->offset, chunk->offset + chunk->size};
    }
}

static const uint32_t *gather_defaults(struct reader *reader)
{
    uint32_t *defaults = fx_allocate(reader, reader->value_count, sizeof(*defaults));
    for (uint32_t i = 0; i < reader->parameters.count; i++) {
        const dxspv_effect_parameter *parameter = &reader->parameters.items[i]->api;
        memcpy(defaults + parameter->first_value, parameter->defaults,
               parameter->value_count * sizeof(*defaults));
    }
    for (uint32_t i = 0; i < reader->buffers.count; i++) {
        dxspv_effect_parameter *buffer = &reader->buffers.items[i]->api;
        buffer->defaults = defaults + buffer->first_value;
    }
    return defaults;
}

void effect_read(struct task *task, const uint8_t *bytes, size_t size, dxspv_effect *effect)
{
    task_locate(task, 0, NULL);
    if (!effect_detect(bytes, size))
        task_reject(task, "this is not a compiled effect: fx_2_0, fx_4_0, fx_4_1 or fx_5_0");
    if (size > EFFECT_MAX_SIZE)
        task_fail(task, DXSPV_ERROR_LIMIT, "the input is larger than the limit of %u MiB an effect",
                  (unsigned)(EFFECT_MAX_SIZE >> 20));

    struct reader reader = {
        .task = task,
        .file = memcpy(task_allocate(task, size, 1), bytes, size),
        .stream = {0, (uint32_t)size},
        .budget = EFFECT_BASE_BUDGET + (uint64_t)size * EFFECT_BUDGET_PER_BYTE,
    };
    unwrap(&reader);
    uint32_t version = fx_next_word(&reader);
    const char *profile = profile_of(version);
    if (!profile)
        task_reject(task, "unknown effect version 0x%08x", version);
    if ((version & 0xffff) == FX_2_0)
        read_fx2(&reader);
    else
        read_fx4(&reader, (version & 0xffff) == FX_5_0);

    task_locate(task, DXSPV_NONE, NULL);
    *effect = (dxspv_effect){
        .profile = profile,
        .value_count = reader.value_count,
        .defaults = gather_defaults(&reader),
        .parameter_count = reader.parameters.count,
        .buffer_count = reader.buffers.count,
        .technique_count = reader.techniques.count,
        .shader_count = reader.shaders.count,
        .parameters = (const void *)reader.parameters.items,
        .buffers = (const void *)reader.buffers.items,
        .techniques = (const void *)reader.techniques.items,
        .shaders = (const void *)reader.shaders.items,
    };
    for (uint32_t i = 0; i < reader.shaders.count; i++)
        reader.shaders.items[i]->defaults = effect->defaults;
    for (uint32_t i = 0; i < reader.states.count; i++)
        fx_finish_state(&reader, reader.states.items[i], effect->defaults);
}
