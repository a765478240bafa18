#include "bytecode/sm1/constant_table.h"

#include "bytecode/sm1/sm1.h"

/* D3DXSHADER_CONSTANTTABLE, _CONSTANTINFO, _TYPEINFO and _STRUCTMEMBERINFO: the fields' offsets,
 * and the sizes. */
enum {
    TABLE_COUNT = 12,
    TABLE_ENTRIES = 16,
    TABLE_SIZE = 20
};
enum {
    ENTRY_NAME = 0,
    ENTRY_SET = 4,
    ENTRY_INDEX = 6,
    ENTRY_COUNT = 8,
    ENTRY_TYPE = 12,
    ENTRY_DEFAULT = 16,
    ENTRY_SIZE = 20
};
enum {
    TYPE_CLASS = 0,
    TYPE_SCALAR = 2,
    TYPE_ROWS = 4,
    TYPE_COLUMNS = 6,
    TYPE_ELEMENTS = 8,
    TYPE_MEMBER_COUNT = 10,
    TYPE_MEMBERS = 12,
    TYPE_SIZE = 16
};
enum {
    MEMBER_TYPE = 4,
    MEMBER_SIZE = 8
};

#define CLASS_MATRIX_COLUMNS 3

static uint32_t load_u16(const uint8_t *bytes)
{
    return bytes[0] | (uint32_t)bytes[1] << 8;
}

static const uint8_t *at(const struct constant_table *table, size_t offset)
{
    return (const uint8_t *)table->copy + offset;
}

static const uint8_t *entry_at(const struct constant_table *table, size_t index)
{
    return at(table, load_u32(at(table, TABLE_ENTRIES)) + index * ENTRY_SIZE);
}

static bool read_type(const struct constant_table *table, uint32_t offset,
                      struct constant_type *type)
{
    /* By D3DXPARAMETER_TYPE. */
    static const dxspv_scalar_type scalars[] = {DXSPV_SCALAR_NONE, DXSPV_SCALAR_BOOL,
                                                DXSPV_SCALAR_INT, DXSPV_SCALAR_FLOAT};
    if (offset > table->size - TYPE_SIZE)
        return false;
    const uint8_t *bytes = at(table, offset);
    uint32_t scalar = load_u16(bytes + TYPE_SCALAR);
    *type = (struct constant_type){
        .scalar = scalar < COUNT_OF(scalars) ? scalars[scalar] : DXSPV_SCALAR_NONE,
        .rows = load_u16(bytes + TYPE_ROWS),
        .columns = load_u16(bytes + TYPE_COLUMNS),
        .elements = max_u32(load_u16(bytes + TYPE_ELEMENTS), 1),
        .column_major = load_u16(bytes + TYPE_CLASS) == CLASS_MATRIX_COLUMNS,
        .member_count = load_u16(bytes + TYPE_MEMBER_COUNT),
        .members = load_u32(bytes + TYPE_MEMBERS),
    };
    return true;
}

static void read_default(const struct constant_table *table, uint32_t offset,
                         dxspv_constant *constant)
{
    uint32_t size =
        constant->register_count * (constant->kind == DXSPV_BINDING_D3D9_BOOLEANS ? 4 : 16);
    if (offset && offset <= table->size && size <= table->size - offset &&
        constant->kind != DXSPV_BINDING_D3D9_SAMPLER) {
        constant->default_value = at(table, offset);
        constant->default_size = size;
    }
}

static bool read_entry(const struct constant_table *table, const uint8_t *entry,
                       dxspv_constant *constant)
{
    /* By D3DXREGISTER_SET. */
    static const dxspv_binding_kind kinds[] = {
        DXSPV_BINDING_D3D9_BOOLEANS, DXSPV_BINDING_D3D9_INTEGERS, DXSPV_BINDING_D3D9_FLOATS,
        DXSPV_BINDING_D3D9_SAMPLER};

    uint32_t name = load_u32(entry + ENTRY_NAME);
    uint32_t set = load_u16(entry + ENTRY_SET);
    struct constant_type type;
    if (name >= table->size || set >= COUNT_OF(kinds) ||
        !read_type(table, load_u32(entry + ENTRY_TYPE), &type))
        return false;
    *constant = (dxspv_constant){
        .name = table->copy + name,
        .kind = kinds[set],
        .register_index = load_u16(entry + ENTRY_INDEX),
        .register_count = load_u16(entry + ENTRY_COUNT),
        .type = type.scalar,
        .rows = type.rows,
        .columns = type.columns,
        .elements = type.elements,
        .column_major = type.column_major,
    };
    read_default(table, load_u32(entry + ENTRY_DEFAULT), constant);
    return true;
}

bool constant_table_read(struct task *task, const uint8_t *bytes, uint32_t size,
                         struct constant_table *table)
{
    if (size < TABLE_SIZE)
        return false;
    uint32_t count = load_u32(bytes + TABLE_COUNT);
    uint32_t first = load_u32(bytes + TABLE_ENTRIES);
    if (!count) {
        *table = (struct constant_table){0};
        return true;
    }
    if (first > size || count > (size - first) / ENTRY_SIZE)
        return false;

    char *copy = task_allocate(task, (size_t)size + 1, 1);
    memcpy(copy, bytes, size);
    copy[size] = 0;
    dxspv_constant *constants = task_allocate(task, count, sizeof(*constants));
    struct constant_table read = {constants, count, copy, size};
    for (size_t i = 0; i < count; i++) {
        if (!read_entry(&read, entry_at(&read, i), &constants[i]))
            return false;
    }
    *table = read;
    return true;
}

struct constant_type constant_table_type(const struct constant_table *table, uint32_t constant)
{
    struct constant_type type = {0};
    read_type(table, load_u32(entry_at(table, constant) + ENTRY_TYPE), &type);
    return type;
}

bool constant_table_member(const struct constant_table *table, const struct constant_type *owner,
                           uint32_t index, struct constant_type *member)
{
    uint64_t offset = owner->members + (uint64_t)index * MEMBER_SIZE;
    return offset + MEMBER_SIZE <= table->size &&
           read_type(table, load_u32(at(table, (size_t)offset + MEMBER_TYPE)), member);
}

const uint8_t *find_leading_comment(const uint8_t *bytes, uint32_t size, const char *tag,
                                    uint32_t *comment_size)
{
    for (uint32_t offset = 4; offset + 4 <= size;) {
        uint32_t token = load_u32(bytes + offset), length = (token >> 16 & 0x7fff) * 4;
        offset += 4;
        if ((token & 0xffff) != SM1_COMMENT || length > size - offset)
            break;
        if (length && !memcmp(bytes + offset, tag, 4)) {
            *comment_size = length - 4;
            return bytes + offset + 4;
        }
        offset += length;
    }
    return NULL;
}

void sm1_read_constant_table(struct task *task, const uint8_t *table, uint32_t size,
                             struct program *program)
{
    struct constant_table read = {0};
    if (!constant_table_read(task, table, size, &read))
        task_warn(task, "the constant table is damaged, so constants have no names");
    program->constants = read.constants;
    program->constant_count = read.count;
    program->names = read.copy;
    program->names_size = read.count ? size + 1 : 0;
}
