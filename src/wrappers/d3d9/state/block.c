/* IDirect3DStateBlock9: a list of parts of the device's state, each with a value. */
#include "device.h"

struct record {
    void *part;
    size_t size, value; /* where the value starts among the block's bytes */
    uint32_t dirty;
    bool is_object;
    bool is_frozen; /* Capture leaves it */
};

struct state_block {
    struct object object;
    struct record *records;
    size_t count, capacity;
    uint8_t *bytes;
    size_t size, room;
    bool is_short; /* of memory */
};

static bool make_room(struct state_block *block, size_t size)
{
    struct record *records =
        array_grow(block->records, block->count, &block->capacity, sizeof(*records));
    if (records)
        block->records = records;
    uint8_t *bytes = array_grow(block->bytes, block->size + size, &block->room, 1);
    if (bytes)
        block->bytes = bytes;
    block->is_short |= !records || !bytes;
    return records && bytes;
}

static void *load_object(const void *slot)
{
    void *object;
    memcpy(&object, slot, sizeof(object));
    return object;
}

static HRESULT add_record(struct state_block *block, struct record record, const void *value)
{
    if (!make_room(block, record.size))
        return E_OUTOFMEMORY;
    record.value = block->size;
    block->records[block->count++] = record;
    block->size += record.size;
    memcpy(block->bytes + record.value, value, record.size);
    if (record.is_object)
        object_hold(load_object(value));
    return D3D_OK;
}

/* These two tell whether that changed anything. */
static bool update_object(void *slot, void *object)
{
    bool differs = load_object(slot) != object;
    if (differs)
        object_assign(slot, object);
    return differs;
}

static bool transfer(const struct record *record, void *to, const void *from)
{
    return record->is_object ? update_object(to, load_object(from))
                             : update_bytes(to, from, record->size);
}

HRESULT state_set(struct device *device, void *part, const void *value, size_t size, uint32_t dirty)
{
    LOCK(device);
    if (!part || !value)
        return D3DERR_INVALIDCALL;
    if (device->recording)
        return add_record(device->recording, (struct record){part, size, 0, dirty}, value);
    if (update_bytes(part, value, size))
        device->dirty |= dirty;
    return D3D_OK;
}

HRESULT state_set_object(struct device *device, void *slot, void *object, uint32_t dirty)
{
    LOCK(device);
    if (device->recording) {
        return add_record(device->recording, (struct record){slot, sizeof(object), 0, dirty, true},
                          &object);
    }
    if (update_object(slot, object))
        device->dirty |= dirty;
    return D3D_OK;
}

static HRESULT WINAPI capture(struct state_block *block)
{
    LOCK(block->object.device);
    if (block->object.device->recording)
        return D3DERR_INVALIDCALL;
    for (size_t i = 0; i < block->count; i++) {
        const struct record *record = &block->records[i];
        if (!record->is_frozen)
            transfer(record, block->bytes + record->value, record->part);
    }
    return D3D_OK;
}

static HRESULT WINAPI apply(struct state_block *block)
{
    struct device *device = block->object.device;
    LOCK(device);
    if (device->recording)
        return D3DERR_INVALIDCALL;
    for (size_t i = 0; i < block->count; i++) {
        const struct record *record = &block->records[i];
        const void *value = block->bytes + record->value;
        /* A block sets a declaration, but never takes one away. */
        if (record->part == &device->state.declaration && !load_object(value))
            continue;
        if (transfer(record, record->part, value))
            device->dirty |= record->dirty;
    }
    return D3D_OK;
}

static void destroy(void *object)
{
    struct state_block *block = object;
    for (size_t i = 0; i < block->count; i++) {
        if (block->records[i].is_object)
            object_drop(load_object(block->bytes + block->records[i].value));
    }
    free(block->records);
    free(block->bytes);
}

static HRESULT WINAPI begin_recording(struct device *device)
{
    static const IDirect3DStateBlock9Vtbl methods = {
        OBJECT_METHODS(methods), METHOD(methods, Capture, capture), METHOD(methods, Apply, apply)};
    static const struct object_class class = {&methods, destroy, {&IID_IDirect3DStateBlock9}};
    LOCK(device);
    if (device->recording)
        return D3DERR_INVALIDCALL;
    device->recording = object_create(device, &class, sizeof(struct state_block));
    return device->recording ? D3D_OK : E_OUTOFMEMORY;
}

static HRESULT WINAPI end_recording(struct device *device, void **result)
{
    LOCK(device);
    struct state_block *block = device->recording;
    if (!block)
        return D3DERR_INVALIDCALL;
    device->recording = NULL;
    return object_hand_over(block, block->is_short ? E_OUTOFMEMORY : D3D_OK, result);
}

/* While recording, setting a part to its own value saves it. */
static void save(struct device *device, void *part, size_t size)
{
    state_set(device, part, part, size, DIRTY_ALL);
}

static void save_object(struct device *device, void *slot)
{
    state_set_object(device, slot, load_object(slot), DIRTY_ALL);
}

#define SAVE(device, part) save(device, &(part), sizeof(part))

static void save_listed(struct device *device, uint32_t *values, const struct state_default *list,
                        D3DSTATEBLOCKTYPE type)
{
    for (; list->name; list++) {
        if (type == D3DSBT_ALL || list->blocks >> type & 1)
            SAVE(device, values[list->name]);
    }
}

static void save_shader(struct device *device, dxspv_stage stage)
{
    struct constants *constants = &device->state.constants[stage];
    uint32_t count = flow_register_limit(device, stage);
    save_object(device, &device->state.shaders[stage]);
    save(device, constants->floats, float_limit(device, stage) * sizeof(constants->floats[0]));
    save(device, constants->integers, count * sizeof(constants->integers[0]));
    save(device, constants->booleans, count * sizeof(constants->booleans[0]));
}

static void save_vertex_state(struct device *device)
{
    struct state *state = &device->state;
    save_shader(device, DXSPV_STAGE_VERTEX);
    save_object(device, &state->declaration);
    for (int i = 0; i < MAX_STREAMS; i++)
        SAVE(device, state->streams[i].frequency);
    for (size_t i = 0; i < state->lights.capacity; i++) {
        struct light *light = state->lights.entries[i];
        if (light && light->exists)
            SAVE(device, *light);
    }
}

static void save_other_state(struct device *device)
{
    struct state *state = &device->state;
    SAVE(device, state->view);
    SAVE(device, state->projection);
    SAVE(device, state->texture_matrices);
    SAVE(device, state->worlds);
    SAVE(device, state->material);
    SAVE(device, state->clip_planes);
    SAVE(device, state->viewport);
    SAVE(device, state->scissor);
    SAVE(device, state->palette);
    save_object(device, &state->indices);
    for (int i = 0; i < SAMPLER_SLOTS; i++)
        save_object(device, &state->textures[i]);
    for (int i = 0; i < MAX_STREAMS; i++) {
        UINT *offset = &state->streams[i].offset;
        save_object(device, &state->streams[i].buffer);
        /* In Direct3D such a block keeps the offsets that it was created with. */
        add_record(device->recording,
                   (struct record){offset, sizeof(*offset), 0, DIRTY_ALL, .is_frozen = true},
                   offset);
        SAVE(device, state->streams[i].stride);
    }
}

static HRESULT WINAPI create_block(struct device *device, D3DSTATEBLOCKTYPE type, void **result)
{
    LOCK(device);
    struct state *state = &device->state;
    bool is_known = type >= D3DSBT_ALL && type <= D3DSBT_VERTEXSTATE;
    HRESULT status = is_known ? begin_recording(device) : D3DERR_INVALIDCALL;
    if (FAILED(status))
        return status;
    save_listed(device, state->render, render_defaults, type);
    for (int i = 0; i < DXSPV_FIXED_STAGES; i++)
        save_listed(device, state->stages[i], stage_defaults, type);
    if (type != D3DSBT_VERTEXSTATE) {
        save_shader(device, DXSPV_STAGE_PIXEL);
        SAVE(device, state->samplers);
    }
    if (type != D3DSBT_PIXELSTATE)
        save_vertex_state(device);
    if (type == D3DSBT_ALL)
        save_other_state(device);
    return end_recording(device, result);
}

void install_state_block_methods(void)
{
    INSTALL(BeginStateBlock, begin_recording);
    INSTALL(EndStateBlock, end_recording);
    INSTALL(CreateStateBlock, create_block);
}
