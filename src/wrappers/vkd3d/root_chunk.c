/* The RTS0 chunk. It is all 32-bit words, and its offsets count from its start:
 *
 *   header      version, parameter count, their offset, sampler count, their offset, flags
 *   parameter   type, visibility, the offset of one of the next three
 *   constants   register, space, count
 *   descriptor  register, space, and in 1.1 flags
 *   table       range count, their offset
 *   range       type, count, register, space, in 1.1 flags, and its offset in the table
 *   sampler     those of a D3D12_STATIC_SAMPLER_DESC */
#include "wrappers/vkd3d/root_signature.h"

enum {
    HEADER_WORDS = 6,
    PARAMETER_WORDS = 3,
    SAMPLER_WORDS = sizeof(struct vkd3d_static_sampler) / 4
};

struct reader {
    struct task *task;
    const struct chunk *chunk;
    bool has_flags;
    uint32_t ranges_left; /* so that tables which share their ranges take linear memory */
};

static const uint8_t *locate(const struct reader *reader, uint32_t offset, uint32_t count,
                             uint32_t words)
{
    if (count && !chunk_holds(reader->chunk, offset, count, words * 4))
        refuse_argument(reader->task, "a part of the root signature lies outside its chunk");
    return reader->chunk->bytes + (count ? offset : 0);
}

static uint32_t next_word(const uint8_t **next)
{
    *next += 4;
    return load_u32(*next - 4);
}

static struct vkd3d_root_table read_table(struct reader *reader, uint32_t offset)
{
    const uint8_t *next = locate(reader, offset, 1, 2);
    uint32_t count = next_word(&next);
    next = locate(reader, next_word(&next), count, 5U + reader->has_flags);
    if (count > reader->ranges_left)
        refuse_argument(reader->task, "the root signature has more ranges than it can hold");
    reader->ranges_left -= count;
    struct vkd3d_range *ranges = task_allocate(reader->task, count, sizeof(*ranges));
    for (struct vkd3d_range *range = ranges; range < ranges + count; range++) {
        range->descriptor_type = next_word(&next);
        range->count = next_word(&next);
        range->first = next_word(&next);
        range->space = next_word(&next);
        range->flags = reader->has_flags ? next_word(&next) : 0;
        range->offset = next_word(&next);
    }
    return (struct vkd3d_root_table){count, ranges};
}

static void check_parameter_type(struct task *task, const struct vkd3d_root_parameter *parameter)
{
    if (parameter->kind > VKD3D_ROOT_UAV)
        refuse_argument(task, "unknown root parameter type %u", parameter->kind);
}

static struct vkd3d_root_parameter read_parameter(struct reader *reader, const uint8_t *record)
{
    struct vkd3d_root_parameter parameter = {load_u32(record), .visibility = load_u32(record + 4)};
    uint32_t offset = load_u32(record + 8);
    check_parameter_type(reader->task, &parameter);
    if (is_table(&parameter)) {
        parameter.u.table = read_table(reader, offset);
        return parameter;
    }
    uint32_t count = 2U + (is_constants(&parameter) || reader->has_flags);
    const uint8_t *next = locate(reader, offset, 1, count);
    for (uint32_t i = 0; i < count; i++)
        parameter.u.words[i] = next_word(&next);
    return parameter;
}

static const struct vkd3d_static_sampler *read_samplers(const struct reader *reader,
                                                        uint32_t offset, uint32_t count)
{
    const uint8_t *next = locate(reader, offset, count, SAMPLER_WORDS);
    struct vkd3d_static_sampler *samplers = task_allocate(reader->task, count, sizeof(*samplers));
    for (uint32_t i = 0; i < count; i++) {
        for (uint32_t n = 0; n < SAMPLER_WORDS; n++)
            samplers[i].words[n] = next_word(&next);
    }
    return samplers;
}

struct request {
    struct vkd3d_code *code;
    struct vkd3d_root_signature *description;
};

static void parse(struct task *task, void *argument)
{
    const struct request *request = argument;
    struct chunk chunks[CHUNK_ROLE_COUNT];
    open_container(task, request->code, chunks);
    struct reader reader = {task, &chunks[CHUNK_ROOT_SIGNATURE]};
    if (!reader.chunk->bytes)
        refuse_argument(task, "the container holds no root signature");
    const uint8_t *header = locate(&reader, 0, 1, HEADER_WORDS);
    uint32_t version = next_word(&header), count = next_word(&header);
    check_root_version(task, version);
    reader.has_flags = version == VKD3D_ROOT_1_1;
    reader.ranges_left = reader.chunk->size;

    const uint8_t *records = locate(&reader, next_word(&header), count, PARAMETER_WORDS);
    struct vkd3d_root_parameter *parameters = task_allocate(task, count, sizeof(*parameters));
    for (size_t i = 0; i < count; i++)
        parameters[i] = read_parameter(&reader, records + i * PARAMETER_WORDS * 4);
    struct vkd3d_root_layout signature = {count, parameters, next_word(&header)};
    signature.samplers = read_samplers(&reader, next_word(&header), signature.sampler_count);
    signature.flags = next_word(&header);
    *request->description = root_signature_export(task, &signature, version);
}

int vkd3d_shader_parse_root_signature(const struct vkd3d_code *code,
                                      struct vkd3d_root_signature *signature, char **messages)
{
    *signature = (struct vkd3d_root_signature){0};
    return call_run(NULL, messages, parse, &(struct request){writable(code), signature});
}

struct writer {
    struct task *task;
    bool has_flags;
    LIST(uint32_t) words;
};

static void put(struct writer *writer, uint32_t word)
{
    *LIST_ADD(writer->task, writer->words) = word;
}

static void write_table(struct writer *writer, const struct vkd3d_root_table *table)
{
    put(writer, table->count);
    put(writer, (writer->words.count + 1) * 4);
    const struct vkd3d_range *ranges = table->ranges;
    for (uint32_t i = 0; i < table->count; i++) {
        const struct vkd3d_range *range = &ranges[i];
        if (range->descriptor_type > VKD3D_SAMPLER)
            refuse_argument(writer->task, "unknown descriptor range type %u",
                            range->descriptor_type);
        if ((range->descriptor_type == VKD3D_SAMPLER) !=
            (ranges[0].descriptor_type == VKD3D_SAMPLER))
            refuse_argument(writer->task,
                            "a descriptor table cannot mix samplers with other descriptors");
        put(writer, range->descriptor_type);
        put(writer, range->count);
        put(writer, range->first);
        put(writer, range->space);
        if (writer->has_flags)
            put(writer, range->flags);
        put(writer, range->offset);
    }
}

static void write_parameter(struct writer *writer, const struct vkd3d_root_parameter *parameter)
{
    check_parameter_type(writer->task, parameter);
    if (is_table(parameter)) {
        write_table(writer, &parameter->u.table);
        return;
    }
    for (uint32_t i = 0; i < 2U + (is_constants(parameter) || writer->has_flags); i++)
        put(writer, parameter->u.words[i]);
}

static void write_root_signature(struct writer *writer, const struct vkd3d_root_layout *signature,
                                 uint32_t version)
{
    enum {
        SAMPLER_OFFSET = 4
    };
    const uint32_t header[HEADER_WORDS] = {
        version,         signature->parameter_count, HEADER_WORDS * 4, signature->sampler_count, 0,
        signature->flags};
    for (uint32_t i = 0; i < HEADER_WORDS; i++)
        put(writer, header[i]);
    for (uint32_t i = 0; i < signature->parameter_count; i++) {
        put(writer, signature->parameters[i].kind);
        put(writer, signature->parameters[i].visibility);
        put(writer, 0);
    }
    for (uint32_t i = 0; i < signature->parameter_count; i++) {
        writer->words.items[HEADER_WORDS + i * PARAMETER_WORDS + 2] = writer->words.count * 4;
        write_parameter(writer, &signature->parameters[i]);
    }
    writer->words.items[SAMPLER_OFFSET] = writer->words.count * 4;
    for (uint32_t i = 0; i < signature->sampler_count; i++) {
        for (uint32_t n = 0; n < SAMPLER_WORDS; n++)
            put(writer, signature->samplers[i].words[n]);
    }
}

static void serialize(struct task *task, void *argument)
{
    const struct request *request = argument;
    struct vkd3d_root_layout signature = root_signature_import(task, request->description);
    uint32_t version = request->description->version;
    struct writer writer = {task, version == VKD3D_ROOT_1_1};
    write_root_signature(&writer, &signature, version);

    uint8_t *bytes = task_allocate(task, writer.words.count, 4);
    for (size_t i = 0; i < writer.words.count; i++)
        store_u32(bytes + i * 4, writer.words.items[i]);
    struct chunk chunk = {bytes, TAG('R', 'T', 'S', '0'), writer.words.count * 4};
    *request->code = write_container(task, &chunk, 1);
}

int vkd3d_shader_serialize_root_signature(const struct vkd3d_root_signature *signature,
                                          struct vkd3d_code *code, char **messages)
{
    *code = (struct vkd3d_code){0};
    return call_run(NULL, messages, serialize, &(struct request){code, writable(signature)});
}
