/* A Shader object from Unity 5.3 on keeps its programs in LZ4 blobs. From 5.5 a description comes
 * first. The tables that follow it are found by their shape, so that a new layout of the
 * description costs only the names of the passes. */
#include "formats/containers/unity.h"

#define FIRST_VERSION_WITH_DESCRIPTION 17
#define MAX_PLATFORMS 32
#define MAX_KEYWORDS 64
#define MAX_TAIL_SIZE 2048

/* A program starts with the date of its layout. */
#define OLDEST_PROGRAM 201500000
#define WITH_FOUR_STATISTICS 201608170
#define WITH_LOCAL_KEYWORDS 201806140
#define WITHOUT_LOCAL_KEYWORDS 202012090

/* Each of the three has a number for each platform, or from 2019.3 a list of them. */
struct tables {
    uint32_t platform_count;
    bool has_segments;
    struct cursor offsets, packed_sizes, sizes;
    struct part blob;
};

static bool take_column(struct cursor *cursor, const struct tables *tables, struct cursor *column)
{
    if (take_u32(cursor) != tables->platform_count)
        return false;
    *column = *cursor;
    for (uint32_t i = 0; i < tables->platform_count; i++)
        take_part(cursor, (tables->has_segments ? take_u32(cursor) : 1) * (uint64_t)4);
    return !cursor->has_failed;
}

static uint32_t take_segment_count(struct tables *tables)
{
    if (!tables->has_segments)
        return 1;
    uint32_t count = take_u32(&tables->offsets);
    bool agrees = take_u32(&tables->packed_sizes) == count && take_u32(&tables->sizes) == count;
    return agrees ? count : 0;
}

/* The segments lie end to end, and fill the blob. */
static bool are_sound(struct walk *walk, struct tables tables)
{
    uint64_t end = 0;
    for (uint32_t i = 0; i < tables.platform_count; i++) {
        uint32_t count = take_segment_count(&tables);
        for (uint32_t n = 0; n < count; n++) {
            if (take_u32(&tables.offsets) != end || !take_u32(&tables.sizes) ||
                !walk_examine(walk, 8))
                return false;
            end += take_u32(&tables.packed_sizes);
        }
    }
    return end > 0 && end == tables.blob.size;
}

static bool take_tables(struct walk *walk, struct cursor cursor, bool has_segments,
                        struct tables *tables)
{
    *tables = (struct tables){take_u32(&cursor), has_segments};
    take_part(&cursor, tables->platform_count * (uint64_t)4);
    /* The first column has as many, and its first offset is 0. */
    struct cursor first = cursor;
    if (take_u32(&first) != tables->platform_count || (has_segments && !take_u32(&first)) ||
        take_u32(&first) != 0 || !walk_examine(walk, LOOKS_FOR_A_GUESS) ||
        !take_column(&cursor, tables, &tables->offsets) ||
        !take_column(&cursor, tables, &tables->packed_sizes) ||
        !take_column(&cursor, tables, &tables->sizes))
        return false;
    tables->blob = take_array(&cursor, 1);
    return are_sound(walk, *tables);
}

static void add_keywords(struct cursor *cursor, struct unity_variant *variant)
{
    for (uint32_t count = min_u32(take_u32(cursor), MAX_KEYWORDS); count > 0 && !cursor->has_failed;
         count--)
        unity_add_keyword(variant, unity_take_string(cursor));
}

static void open_program(struct unity_uses *uses, struct part program, uint32_t index)
{
    struct cursor cursor = {program};
    struct unity_variant variant = {""};
    uint32_t layout = take_u32(&cursor), type = take_u32(&cursor);
    if (layout >= OLDEST_PROGRAM) {
        take_part(&cursor, layout >= WITH_FOUR_STATISTICS ? 16 : 12);
        add_keywords(&cursor, &variant);
        if (layout >= WITH_LOCAL_KEYWORDS && layout < WITHOUT_LOCAL_KEYWORDS)
            add_keywords(&cursor, &variant);
    }
    if (cursor.has_failed)
        variant.text[0] = '\0';
    size_t mark = unity_enter_program(uses->walk, unity_find_use(uses, index, type), variant);
    walk_search(uses->walk, program);
    walk_leave(uses->walk, mark);
}

/* The index gives each program's offset, size and perhaps segment. */
static void open_segment(struct unity_uses *uses, struct part segment, uint32_t number,
                         struct part index, bool has_segments)
{
    struct walk *walk = uses->walk;
    struct cursor cursor = {index};
    struct cursor entries = {take_array(&cursor, has_segments ? 12 : 8)};
    if (!walk_check(walk, &cursor) || !walk_examine(walk, entries.part.size))
        return;
    for (uint32_t i = 0; entries.at < entries.part.size && walk_goes_on(walk); i++) {
        struct cursor place = {segment, take_u32(&entries)};
        struct part program = take_part(&place, take_u32(&entries));
        if ((has_segments ? take_u32(&entries) : 0) == number && walk_check(walk, &place) &&
            program.size)
            open_program(uses, program, i);
    }
}

/* Its first segment starts with the index. */
static void open_platform(struct unity_uses *uses, struct tables *tables)
{
    struct walk *walk = uses->walk;
    struct spool first = {walk}, later = {walk};
    struct part index = {0};
    uint32_t count = take_segment_count(tables);
    for (uint32_t i = 0; i < count && walk_goes_on(walk); i++) {
        uint32_t offset = take_u32(&tables->offsets), size = take_u32(&tables->sizes);
        struct part packed = part_slice(tables->blob, offset, take_u32(&tables->packed_sizes));
        struct spool *spool = i == 0 ? &first : &later;
        if (unpack(spool, CODEC_LZ4_BLOCK, packed, size)) {
            struct part segment = spool_finish(spool);
            index = i == 0 ? segment : index;
            open_segment(uses, segment, i, index, tables->has_segments);
        }
        spool_release(&later);
    }
    spool_release(&first);
}

/* With no platform, the tables and the blob are five zeros near the object's end. */
static bool has_no_programs(struct part object)
{
    uint32_t zeros = 0;
    uint64_t at = object.size > MAX_TAIL_SIZE ? (object.size - MAX_TAIL_SIZE) & ~3ULL : 0;
    for (; at + 4 <= object.size && zeros < 5; at += 4)
        zeros = load_u32(object.bytes + at) ? 0 : zeros + 1;
    return zeros == 5;
}

static void open_described(struct unity_uses *uses, struct part object)
{
    struct walk *walk = uses->walk;
    for (uint64_t at = 0; at + 4 <= object.size && walk_goes_on(walk); at += 4) {
        struct tables tables;
        struct cursor cursor = {object, at};
        if (load_u32(object.bytes + at) - 1 >= MAX_PLATFORMS ||
            !(take_tables(walk, cursor, true, &tables) ||
              take_tables(walk, cursor, false, &tables)))
            continue;
        size_t mark =
            walk_enter(walk, "%s", unity_read_description(part_slice(object, 0, at), uses).text);
        for (uint32_t i = 0; i < tables.platform_count; i++)
            open_platform(uses, &tables);
        walk_leave(walk, mark);
        return;
    }
    if (!has_no_programs(object))
        walk_fail(walk, "a shader in it has a layout that we do not read");
}

/* The script starts with: Shader "NAME". */
static struct label name_in_script(struct part script)
{
    struct label start = label_of(script), name = {""};
    const char *quote = strchr(start.text, '"');
    if (quote)
        memcpy(name.text, quote + 1, strcspn(quote + 1, "\"\n"));
    return name;
}

static void open_scripted(struct unity_uses *uses, struct part object)
{
    struct walk *walk = uses->walk;
    struct cursor cursor = {object};
    unity_take_string(&cursor); /* its file's name */
    struct part script = unity_take_string(&cursor);
    if (!walk_check(walk, &cursor))
        return;
    size_t mark = walk_enter(walk, "%s", name_in_script(script).text);
    unity_open_script(script, uses);

    /* In 5.3 and 5.4 a path and a blob follow. Before, a path and a list of dependencies do. */
    unity_take_string(&cursor);
    uint32_t size = take_u32(&cursor);
    struct part packed = take_array(&cursor, 1);
    struct spool spool = {walk};
    if (uses->count > 0 && walk_check(walk, &cursor) &&
        unpack(&spool, CODEC_LZ4_BLOCK, packed, size)) {
        struct part blob = spool_finish(&spool);
        open_segment(uses, blob, 0, blob, false);
    }
    spool_release(&spool);
    walk_leave(walk, mark);
}

void unity_open_shader(struct walk *walk, struct part object, uint32_t version)
{
    struct unity_uses uses = {walk};
    if (version >= FIRST_VERSION_WITH_DESCRIPTION)
        open_described(&uses, object);
    else
        open_scripted(&uses, object);
    unity_release_uses(&uses);
}
