/* DXBC containers as lists of chunks. */
#include "bytecode/sm4/sm4.h"
#include "wrappers/vkd3d/stand_in.h"

#include <dxspv/dxspv.h>

#include <stdlib.h>

static size_t check_container(struct task *task, const struct vkd3d_code *code, uint32_t flags,
                              struct chunk chunks[CHUNK_ROLE_COUNT])
{
    size_t size = code->code ? sm4_container_size(code->code, code->size) : 0;
    if (!size)
        refuse_argument(task, "not a whole DXBC container");
    if (!(flags & VKD3D_IGNORE_CHECKSUM) && !sm4_checksum_matches(code->code, size))
        refuse_argument(task, "the container's checksum is wrong");
    container_read(task, code->code, size, chunks);
    task_locate(task, DXSPV_NONE, NULL);
    return size;
}

void open_container(struct task *task, const struct vkd3d_code *code,
                    struct chunk chunks[CHUNK_ROLE_COUNT])
{
    if (check_container(task, code, 0, chunks) > DXSPV_MAX_SHADER_SIZE)
        task_fail(task, DXSPV_ERROR_LIMIT, "the container passes the limit of 16 MiB");
}

struct vkd3d_code write_container(struct task *task, const struct chunk *chunks, uint32_t count)
{
    size_t size = container_measure(chunks, count);
    uint8_t *bytes = allocate_result(task, size);
    container_write(bytes, chunks, count);
    return (struct vkd3d_code){bytes, size};
}

struct parsing {
    const struct vkd3d_code *code;
    uint32_t flags;
    struct vkd3d_container *result;
};

static void parse(struct task *task, void *argument)
{
    const struct parsing *parsing = argument;
    struct chunk by_role[CHUNK_ROLE_COUNT];
    const uint8_t *bytes = parsing->code->code;
    struct vkd3d_container result = {
        .size = check_container(task, parsing->code, parsing->flags, by_role)};
    result.tag = load_u32(bytes);
    result.version = load_u32(bytes + CONTAINER_VERSION);
    result.chunk_count = load_u32(bytes + CONTAINER_CHUNK_COUNT);
    for (size_t i = 0; i < COUNT_OF(result.checksum); i++)
        result.checksum[i] = load_u32(bytes + CONTAINER_CHECKSUM + i * 4);

    struct vkd3d_chunk *chunks = task_allocate(task, result.chunk_count, sizeof(*chunks));
    for (size_t i = 0; i < result.chunk_count; i++) {
        const uint8_t *header = bytes + load_u32(bytes + CONTAINER_HEADER_SIZE + i * 4);
        chunks[i] = (struct vkd3d_chunk){load_u32(header),
                                         {header + CHUNK_HEADER_SIZE, load_u32(header + 4)}};
    }
    result.chunks = copy_result(task, chunks, result.chunk_count * sizeof(*chunks));
    *parsing->result = result;
}

int vkd3d_shader_parse_dxbc(const struct vkd3d_code *code, uint32_t flags,
                            struct vkd3d_container *container, char **messages)
{
    *container = (struct vkd3d_container){0};
    return call_run(NULL, messages, parse, &(struct parsing){code, flags, container});
}

void vkd3d_shader_free_dxbc(struct vkd3d_container *container)
{
    free(container->chunks);
}

struct writing {
    size_t count;
    const struct vkd3d_chunk *chunks;
    struct vkd3d_code *result;
};

static void serialize(struct task *task, void *argument)
{
    const struct writing *writing = argument;
    struct chunk *chunks = task_allocate(task, writing->count, sizeof(*chunks));
    uint64_t total = CONTAINER_HEADER_SIZE;
    for (size_t i = 0; i < writing->count; i++) {
        struct vkd3d_code data = writing->chunks[i].data;
        total += 4 + CHUNK_HEADER_SIZE + (uint64_t)data.size;
        if (data.size > INT32_MAX || total > INT32_MAX)
            refuse_argument(task, "the container would pass the limit of 2 GiB");
        chunks[i] = (struct chunk){data.size ? data.code : (const void *)"", writing->chunks[i].tag,
                                   (uint32_t)data.size};
    }
    *writing->result = write_container(task, chunks, (uint32_t)writing->count);
}

int vkd3d_shader_serialize_dxbc(size_t count, const struct vkd3d_chunk *chunks,
                                struct vkd3d_code *result, char **messages)
{
    *result = (struct vkd3d_code){0};
    return call_run(NULL, messages, serialize, &(struct writing){count, chunks, result});
}
