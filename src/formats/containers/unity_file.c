/* Unity's serialized files (.assets, levelN, and those inside bundles): a table of types, a table
 * of objects, and the objects. */
#include "formats/containers/unity.h"

#define OLDEST_VERSION 6  /* Unity 2.6 */
#define NEWEST_VERSION 40 /* room to grow: 22 has served since 2020 */

enum class_id {
    CLASS_TEXTURE = 28,
    CLASS_MESH = 43,
    CLASS_SHADER = 48,
    CLASS_TEXT = 49,
    CLASS_AUDIO = 83,
    CLASS_SCRIPT = 114,
};

struct file {
    struct cursor tables;
    uint32_t version;
    uint64_t size, data_offset;
    bool has_type_trees, has_long_ids;
    uint32_t type_count;
    int32_t *classes; /* by type */
};

static struct file take_header(struct part part)
{
    struct cursor cursor = {part, 0, true};
    struct file file = {0};
    uint64_t tables_size = take_u32(&cursor);
    file.size = take_u32(&cursor);
    file.version = take_u32(&cursor);
    file.data_offset = take_u32(&cursor);
    if (file.version < 9)
        cursor.at = file.size - tables_size;
    bool is_big_endian = take_uint(&cursor, 1);
    take_part(&cursor, file.version < 9 ? 0 : 3);
    if (file.version >= 22) {
        take_u32(&cursor);
        file.size = take_uint(&cursor, 8);
        file.data_offset = take_uint(&cursor, 8);
        take_part(&cursor, 8);
    }
    file.tables = cursor;
    file.tables.is_big_endian = is_big_endian;
    return file;
}

/* There is no magic, but a file's size, or else the engine's version, is where it should be. */
bool unity_file_claims(const struct probe *probe)
{
    uint32_t version = take_u32(&(struct cursor){probe->part, 8, true});
    if (version < OLDEST_VERSION || version > NEWEST_VERSION)
        return false;
    struct file file = take_header(probe->part);
    struct label engine = label_of(part_from(probe->part, file.tables.at));
    size_t digits = strspn(engine.text, "0123456789");
    return !file.tables.has_failed && file.data_offset <= file.size &&
           (file.size == probe->part.size || (digits > 0 && engine.text[digits] == '.'));
}

static void skip_type_tree(struct file *file)
{
    struct cursor *tables = &file->tables;
    if (file->version >= 12 || file->version == 10) {
        uint64_t node_count = take_u32(tables), text_size = take_u32(tables);
        take_part(tables, node_count * (file->version >= 19 ? 32 : 24) + text_size);
        if (file->version >= 21)
            take_array(tables, 4); /* the types that it depends on */
        return;
    }
    for (uint64_t nodes = 1; nodes > 0 && !tables->has_failed; nodes--) {
        take_terminated(tables);
        take_terminated(tables);
        take_part(tables, 20);
        nodes += take_u32(tables);
    }
}

static int32_t take_type(struct file *file)
{
    struct cursor *tables = &file->tables;
    int32_t class = (int32_t)take_u32(tables);
    take_part(tables, file->version >= 17 ? 3 : file->version == 16);
    bool is_script = file->version < 16 ? class < 0 : class == CLASS_SCRIPT;
    take_part(tables, file->version < 13 ? 0 : is_script ? 32 : 16); /* hashes */
    if (file->has_type_trees)
        skip_type_tree(file);
    return class;
}

/* Gives its class. */
static int32_t take_object(struct file *file, struct cursor *data, struct part *object)
{
    struct cursor *tables = &file->tables;
    cursor_align(tables, file->version >= 14 ? 4 : 1);
    take_part(tables, file->has_long_ids ? 8 : 4);
    data->at = take_uint(tables, file->version >= 22 ? 8 : 4);
    *object = take_part(data, take_u32(tables));
    uint32_t type = take_u32(tables);
    int32_t class = file->version < 16        ? (int32_t)take_uint(tables, 2)
                    : type < file->type_count ? file->classes[type]
                                              : 0;
    take_part(tables, file->version >= 17 ? 0 : file->version >= 15 ? 3 : 2);
    return class;
}

static void open_object(struct walk *walk, const struct file *file, int32_t class,
                        struct part object)
{
    struct spool holder = {walk};
    struct cursor fields = {object};
    /* Consoles that are big-endian do not use Direct3D's bytecode. */
    if (class == CLASS_SHADER && !file->tables.is_big_endian) {
        if (walk_examine(walk, object.size) && part_load(&object, &holder))
            unity_open_shader(walk, object, file->version);
    } else if (class == CLASS_TEXT) {
        struct label name = label_of(unity_take_string(&fields));
        walk_file(walk, unity_take_string(&fields), name.text);
    } else if (class != CLASS_TEXTURE && class != CLASS_MESH && class != CLASS_AUDIO) {
        walk_search(walk, object); /* a compute shader lies in the open */
    }
    spool_release(&holder);
}

static void open_objects(struct walk *walk, struct file *file, struct part part)
{
    struct cursor *tables = &file->tables;
    file->has_long_ids = file->version >= 14 || (file->version >= 7 && take_u32(tables));
    for (uint32_t count = take_u32(tables); count > 0 && walk_goes_on(walk); count--) {
        struct cursor data = {part_from(part, file->data_offset)};
        struct part object;
        int32_t class = take_object(file, &data, &object);
        if (tables->has_failed)
            break;
        if (walk_check(walk, &data))
            open_object(walk, file, class, object);
    }
}

void unity_file_open(struct walk *walk, struct part part)
{
    struct file file = take_header(part);
    struct cursor *tables = &file.tables;
    if (file.version >= 7)
        take_terminated(tables);
    take_part(tables, file.version >= 8 ? 4 : 0); /* the platform */
    file.has_type_trees = file.version < 13 || take_uint(tables, 1);
    file.type_count = take_u32(tables);
    uint64_t size = file.type_count * (uint64_t)sizeof(*file.classes);
    tables->has_failed |= size > part.size;
    file.classes = tables->has_failed ? NULL : walk_resize(walk, NULL, 0, size);
    if (file.classes) {
        for (uint32_t i = 0; i < file.type_count; i++)
            file.classes[i] = take_type(&file);
        open_objects(walk, &file, part);
    }
    walk_check(walk, tables);
    walk_free(walk, file.classes, (size_t)size);
}
