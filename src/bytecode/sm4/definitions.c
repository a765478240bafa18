/* RDEF: the names of bindings, and of the variables in constant buffers. */
#include "bytecode/sm4/metadata.h"

enum {
    HEADER_SIZE = 28,
    BUFFER_SIZE = 24,
    TYPE_SIZE = 12, /* as much of it as is read */
    LONGEST_COMPARED_NAME = 256,
};

/* D3D_SHADER_INPUT_TYPE */
static const uint8_t binding_files[] = {
    FILE_CONSTANT_BUFFER,
    FILE_RESOURCE,
    FILE_RESOURCE,
    FILE_SAMPLER,
    FILE_UAV,
    FILE_RESOURCE,
    FILE_UAV,
    FILE_RESOURCE,
    FILE_UAV,
    FILE_UAV,
    FILE_UAV,
    FILE_UAV,
};

/* D3D_CBUFFER_TYPE. The other kinds describe interfaces and structured buffers. */
enum {
    BUFFER_CONSTANTS = 0,
    BUFFER_TEXTURE = 1
};

/* D3D_SHADER_VARIABLE_CLASS */
enum {
    CLASS_MATRIX_COLUMNS = 3
};

/* D3D_SHADER_VARIABLE_TYPE. Those from 52 on have a minimum precision. */
static const uint8_t scalar_types[] = {
    [1] = DXSPV_SCALAR_BOOL,   [2] = DXSPV_SCALAR_INT,     [3] = DXSPV_SCALAR_FLOAT,
    [19] = DXSPV_SCALAR_UINT,  [39] = DXSPV_SCALAR_DOUBLE, [52] = DXSPV_SCALAR_FLOAT,
    [53] = DXSPV_SCALAR_FLOAT, [54] = DXSPV_SCALAR_FLOAT,  [55] = DXSPV_SCALAR_INT,
    [56] = DXSPV_SCALAR_INT,   [57] = DXSPV_SCALAR_UINT,
};

struct reader {
    struct task *task;
    const struct chunk *chunk;
    const char *names;
    uint32_t binding_size, variable_size;
    struct binding_name *bindings;
    dxspv_constant *constants;
    uint32_t binding_count, constant_count;
    uint32_t next_binding, comparisons_left;
};

static uint32_t field(const struct reader *reader, uint32_t record, uint32_t index)
{
    return load_u32(reader->chunk->bytes + record + (size_t)index * 4);
}

/* Every record starts with its name. NULL if that lies outside. */
static const char *name_of(const struct reader *reader, uint32_t record)
{
    uint32_t offset = field(reader, record, 0);
    return offset < reader->chunk->size ? reader->names + offset : NULL;
}

static bool read_bindings(struct reader *reader, uint32_t count, uint32_t record)
{
    if (count && !chunk_holds(reader->chunk, record, count, reader->binding_size))
        return false;
    reader->bindings = task_allocate(reader->task, count, sizeof(*reader->bindings));
    for (uint32_t i = 0; i < count; i++, record += reader->binding_size) {
        const char *name = name_of(reader, record);
        uint32_t type = field(reader, record, 1), registers = field(reader, record, 6);
        if (!name || type >= COUNT_OF(binding_files))
            return false;
        reader->bindings[i] = (struct binding_name){
            .name = name,
            .file = binding_files[type],
            .space = reader->binding_size > 32 ? field(reader, record, 8) : 0,
            .register_index = field(reader, record, 5),
            .count = registers ? registers : DXSPV_NONE,
        };
    }
    reader->binding_count = count;
    return true;
}

/* Buffers and their bindings nearly always come in the same order, so the search goes on from the
 * last match. The budget keeps a hostile table from taking quadratic time. */
static const struct binding_name *find_binding(struct reader *reader, const char *name,
                                               uint32_t file)
{
    for (uint32_t i = 0; i < reader->binding_count && reader->comparisons_left; i++) {
        const struct binding_name *binding = &reader->bindings[reader->next_binding++];
        if (reader->next_binding == reader->binding_count)
            reader->next_binding = 0;
        reader->comparisons_left--;
        if (binding->file == file &&
            (binding->name == name || strncmp(binding->name, name, LONGEST_COMPARED_NAME) == 0))
            return binding;
    }
    return NULL;
}

static bool read_variable(struct reader *reader, uint32_t record, const struct binding_name *buffer)
{
    const char *name = name_of(reader, record);
    uint32_t type = field(reader, record, 4);
    if (!name || !chunk_holds(reader->chunk, type, 1, TYPE_SIZE))
        return false;
    uint32_t kind = field(reader, type, 0), shape = field(reader, type, 1);
    uint32_t scalar = kind >> 16, size = field(reader, record, 2);
    uint32_t initializer = field(reader, record, 5);
    bool has_default = initializer && chunk_holds(reader->chunk, initializer, 1, size);
    reader->constants[reader->constant_count++] = (dxspv_constant){
        .name = name,
        .kind =
            buffer->file == FILE_RESOURCE ? DXSPV_BINDING_BUFFER : DXSPV_BINDING_CONSTANT_BUFFER,
        .space = buffer->space,
        .register_index = buffer->register_index,
        .offset = field(reader, record, 1),
        .size = size,
        .type = scalar < COUNT_OF(scalar_types) ? scalar_types[scalar] : DXSPV_SCALAR_NONE,
        .rows = shape & 0xffff,
        .columns = shape >> 16,
        .elements = max_u32(field(reader, type, 2) & 0xffff, 1),
        .column_major = (kind & 0xffff) == CLASS_MATRIX_COLUMNS,
        .default_value = has_default ? reader->names + initializer : NULL,
        .default_size = has_default ? size : 0,
    };
    return true;
}

static bool read_buffer(struct reader *reader, uint32_t record)
{
    const char *name = name_of(reader, record);
    uint32_t count = field(reader, record, 1), variable = field(reader, record, 2);
    uint32_t kind = field(reader, record, 5);
    if (!name || (count && !chunk_holds(reader->chunk, variable, count, reader->variable_size)))
        return false;
    if (kind > BUFFER_TEXTURE)
        return true;
    const struct binding_name *binding =
        find_binding(reader, name, kind == BUFFER_CONSTANTS ? FILE_CONSTANT_BUFFER : FILE_RESOURCE);
    for (uint32_t i = 0; binding && i < count; i++, variable += reader->variable_size) {
        if (!read_variable(reader, variable, binding))
            return false;
    }
    return true;
}

static bool read_buffers(struct reader *reader, uint32_t count, uint32_t first)
{
    if (count && !chunk_holds(reader->chunk, first, count, BUFFER_SIZE))
        return false;
    uint64_t variable_count = 0;
    for (uint32_t i = 0; i < count; i++)
        variable_count += field(reader, first + i * BUFFER_SIZE, 1);
    if (variable_count > reader->chunk->size / reader->variable_size)
        return false;
    reader->constants = task_allocate(reader->task, (size_t)variable_count, sizeof(dxspv_constant));
    for (uint32_t i = 0; i < count; i++) {
        if (!read_buffer(reader, first + i * BUFFER_SIZE))
            return false;
    }
    return true;
}

static bool read_tables(struct reader *reader)
{
    if (reader->chunk->size < HEADER_SIZE)
        return false;
    uint32_t version = field(reader, 0, 4) & 0xffff;
    reader->binding_size = version >= 0x501 ? 40 : 32;
    reader->variable_size = version >= 0x500 ? 40 : 24;
    return read_bindings(reader, field(reader, 0, 2), field(reader, 0, 3)) &&
           read_buffers(reader, field(reader, 0, 0), field(reader, 0, 1));
}

void definitions_read(struct task *task, const struct chunk *chunk, const char *names,
                      struct program *program)
{
    struct reader reader = {task, chunk, names, .comparisons_left = chunk->size};
    if (!read_tables(&reader)) {
        task_locate(task, chunk->offset, NULL);
        task_warn(task, "the RDEF chunk is damaged, so its names are ignored");
        return;
    }
    program->binding_names = reader.bindings;
    program->binding_name_count = reader.binding_count;
    program->constants = reader.constants;
    program->constant_count = reader.constant_count;
}
