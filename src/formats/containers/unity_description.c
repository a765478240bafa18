/* From Unity 5.5 a Shader object starts with a description of its properties and passes. A game's
 * files do not spell out its layout, and may not name their engine, so each layout that we know is
 * tried until one leads to the description's end. That end has the same shape in all. */
#include "formats/containers/unity.h"

#define MAX_NAME_DISTANCE 2048
#define FIRST_DIRECT3D_TYPE 9
#define LAST_DIRECT3D_TYPE 22
#define PARAMETER_SIZE 16
#define BLEND_STATES (8 * 7)
#define OTHER_STATES 28

/* The releases that changed the layout. */
enum release {
    UNITY_5_5,
    UNITY_2017_1,
    UNITY_2017_2,
    UNITY_2017_3,
    UNITY_2019_1,
    UNITY_2019_3,
    UNITY_2020_1,
    UNITY_2020_2,
    UNITY_2020_3_2,
    UNITY_2021_1,
    UNITY_2021_2,
    UNITY_2021_3_10,
    UNITY_2022_1,
    UNITY_6,
    RELEASE_COUNT
};

struct reader {
    struct cursor cursor;
    enum release release;
    struct unity_uses *uses;
    struct unity_use pass; /* the one that is being read */
};

static bool since(const struct reader *reader, enum release release)
{
    return reader->release >= release;
}

static void skip_words(struct reader *reader, uint32_t count)
{
    take_part(&reader->cursor, count * (uint64_t)4);
}

static void skip_array(struct reader *reader, uint32_t item_size)
{
    take_array(&reader->cursor, item_size);
    cursor_align(&reader->cursor, 4);
}

static void skip_string(struct reader *reader)
{
    skip_array(reader, 1);
}

static void read_each(struct reader *reader, void (*read)(struct reader *reader))
{
    for (uint32_t count = take_u32(&reader->cursor); count > 0 && !reader->cursor.has_failed;
         count--)
        read(reader);
}

static void skip_two_strings(struct reader *reader)
{
    skip_string(reader);
    skip_string(reader);
}

static void skip_numbered_name(struct reader *reader)
{
    skip_string(reader);
    skip_words(reader, 1);
}

static void skip_numbers(struct reader *reader)
{
    skip_array(reader, 4);
}

static void skip_property(struct reader *reader)
{
    skip_two_strings(reader);       /* its name and label */
    read_each(reader, skip_string); /* attributes */
    skip_words(reader, 6);          /* its type, flags and default */
    skip_numbered_name(reader);     /* the default texture */
}

/* Each is a value, and the property that may set it. */
static void skip_states(struct reader *reader, uint32_t count)
{
    for (; count > 0 && !reader->cursor.has_failed; count--) {
        skip_words(reader, 1);
        skip_string(reader);
    }
}

static void skip_struct(struct reader *reader)
{
    skip_words(reader, 4);
    skip_array(reader, PARAMETER_SIZE); /* vectors */
    skip_array(reader, PARAMETER_SIZE); /* matrices */
}

static void skip_constant_buffer(struct reader *reader)
{
    skip_words(reader, 1);
    skip_array(reader, PARAMETER_SIZE); /* matrices */
    skip_array(reader, PARAMETER_SIZE); /* vectors */
    if (since(reader, UNITY_2017_3))
        read_each(reader, skip_struct);
    skip_words(reader, 1 + since(reader, UNITY_2020_3_2));
}

static void skip_parameters(struct reader *reader)
{
    uint32_t binding_size = since(reader, UNITY_2020_1) ? 12 : 8;
    skip_array(reader, PARAMETER_SIZE); /* vectors */
    skip_array(reader, PARAMETER_SIZE); /* matrices */
    skip_array(reader, PARAMETER_SIZE); /* textures */
    skip_array(reader, binding_size);   /* buffers */
    read_each(reader, skip_constant_buffer);
    skip_array(reader, binding_size); /* their bindings */
    skip_array(reader, 12);           /* UAVs */
    if (since(reader, UNITY_2017_1))
        skip_array(reader, 8); /* samplers */
}

/* Other APIs have blobs of their own, whose indices mean nothing in Direct3D's. */
static void add_use(struct reader *reader, struct unity_use use)
{
    use.type = (uint32_t)take_uint(&reader->cursor, 1);
    cursor_align(&reader->cursor, 4);
    if (use.type >= FIRST_DIRECT3D_TYPE && use.type <= LAST_DIRECT3D_TYPE)
        unity_add_use(reader->uses, use);
}

static void read_variant(struct reader *reader)
{
    struct unity_use use = reader->pass;
    use.index = take_u32(&reader->cursor);
    skip_array(reader, 2); /* vertex channels */
    skip_words(reader, 1);
    take_array(&reader->cursor, 2); /* keywords */
    cursor_align(&reader->cursor, since(reader, UNITY_2017_1) ? 4 : 1);
    if (since(reader, UNITY_2019_1) && !since(reader, UNITY_2021_2))
        skip_array(reader, 2); /* local ones */
    use.tier = (uint32_t)take_uint(&reader->cursor, 1);
    add_use(reader, use);
    skip_parameters(reader);
    skip_words(reader, since(reader, UNITY_2021_1) ? 2 : since(reader, UNITY_2017_2)); /* needs */
}

static void read_player_variant(struct reader *reader)
{
    struct unity_use use = reader->pass;
    use.index = take_u32(&reader->cursor);
    skip_array(reader, 2); /* keywords */
    skip_words(reader, 2); /* what it needs */
    add_use(reader, use);
}

static void read_player_variants(struct reader *reader)
{
    read_each(reader, read_player_variant);
}

static void read_stage(struct reader *reader)
{
    read_each(reader, read_variant);
    if (since(reader, UNITY_2021_3_10)) {
        read_each(reader, read_player_variants);
        read_each(reader, skip_numbers); /* where their parameters are */
    }
    if (since(reader, UNITY_2020_3_2))
        skip_parameters(reader); /* those that all have */
    if (since(reader, UNITY_2022_1))
        skip_array(reader, 2); /* the keywords that matter */
}

/* They start with the pass's name. */
static void read_pass_states(struct reader *reader)
{
    struct part name = unity_take_string(&reader->cursor);
    reader->pass.name = name.bytes;
    reader->pass.name_size = (uint32_t)name.size;
    skip_states(reader, BLEND_STATES);
    skip_words(reader, 1);
    skip_states(reader,
                OTHER_STATES + (uint32_t)since(reader, UNITY_2017_2) + since(reader, UNITY_2020_1));
    skip_string(reader);                 /* the fog's colour */
    skip_words(reader, 2);               /* its mode, and an ID */
    read_each(reader, skip_two_strings); /* tags */
    skip_words(reader, 2);               /* the level of detail, and lighting */
}

static void read_pass(struct reader *reader)
{
    if (since(reader, UNITY_2020_2) && !since(reader, UNITY_6)) {
        skip_array(reader, 16); /* the editor's hashes */
        skip_array(reader, 1);  /* platforms */
    }
    if (since(reader, UNITY_2020_2) && !since(reader, UNITY_2021_2)) {
        skip_array(reader, 2); /* local keywords */
        skip_array(reader, 2); /* global ones */
    }
    read_each(reader, skip_numbered_name); /* of parameters */
    skip_words(reader, 1);                 /* its kind */
    read_pass_states(reader);
    skip_words(reader, 1); /* which stages it has */
    for (int i = 0; i < 5 + since(reader, UNITY_2019_3); i++)
        read_stage(reader);
    skip_words(reader, 1);               /* instancing */
    skip_two_strings(reader);            /* for UsePass */
    skip_string(reader);                 /* for GrabPass */
    read_each(reader, skip_two_strings); /* tags */
    if (since(reader, UNITY_2021_2) && !since(reader, UNITY_2022_1))
        skip_array(reader, 2); /* the keywords that matter */
    reader->pass.pass++;
}

static void read_subshader(struct reader *reader)
{
    read_each(reader, read_pass);
    read_each(reader, skip_two_strings); /* tags */
    skip_words(reader, 1);               /* the level of detail */
    reader->pass = (struct unity_use){.subshader = reader->pass.subshader + 1};
}

static void read_up_to_name(struct reader *reader)
{
    skip_string(reader); /* the object's own name, which is empty */
    read_each(reader, skip_property);
    read_each(reader, read_subshader);
    if (since(reader, UNITY_2021_2)) {
        read_each(reader, skip_string); /* keywords */
        skip_array(reader, 1);          /* their flags */
    }
}

static bool take_name(struct cursor *cursor, bool may_be_empty)
{
    struct part name = unity_take_string(cursor);
    for (size_t i = 0; i < name.size; i++)
        if (name.bytes[i] < ' ')
            return false;
    return !cursor->has_failed && (name.size > 0 || may_be_empty);
}

/* It ends with three names, one or two lists of pairs of names, and a flag. */
static bool take_end(struct cursor *cursor)
{
    if (!take_name(cursor, false) || !take_name(cursor, true) || !take_name(cursor, true))
        return false;
    for (int list = 0; list < 2; list++) {
        for (uint64_t names = take_u32(cursor) * (uint64_t)2; names > 0; names--)
            if (!take_name(cursor, true))
                return false;
        if (cursor->at + 4 == cursor->part.size)
            return true;
    }
    return false;
}

/* Also true at a limit, which ends the search. */
static bool is_at_name(struct walk *walk, struct cursor cursor)
{
    uint64_t start = cursor.at;
    return take_end(&cursor) || !walk_examine(walk, cursor.at - start);
}

struct label unity_read_description(struct part description, struct unity_uses *uses)
{
    uses->has_types = true;
    for (enum release release = RELEASE_COUNT; release-- > 0; uses->count = 0) {
        struct reader reader = {{description}, release, uses};
        read_up_to_name(&reader);
        if (is_at_name(uses->walk, reader.cursor))
            return label_of(unity_take_string(&reader.cursor));
    }
    struct cursor cursor = {description};
    cursor.at = description.size > MAX_NAME_DISTANCE ? description.size - MAX_NAME_DISTANCE : 0;
    while (cursor.at < description.size && !is_at_name(uses->walk, cursor))
        cursor.at += 4;
    return label_of(unity_take_string(&cursor));
}
