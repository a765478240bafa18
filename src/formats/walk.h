/* The walk through one file's containers, as a format sees it. Formats do not know each other:
 * each hands what it holds back to the walk, which keeps the names and the limits. */
#ifndef DXSPV_FORMATS_WALK_H
#define DXSPV_FORMATS_WALK_H

#include "formats/find.h"
#include "formats/part.h"

#define PROBE_SIZE 512

struct probe {
    struct part part;
    const char *name;         /* its path; perhaps "" */
    uint8_t head[PROBE_SIZE]; /* zeros follow a short file */
};

static inline bool probe_has(const struct probe *probe, size_t offset, const char *magic)
{
    return !memcmp(probe->head + offset, magic, strlen(magic));
}

/* In any letter case. */
bool ends_with(const char *name, const char *ending);

struct walk;

struct format {
    const char *name;
    /* A claim promises an error if the file then makes no sense, so it must not be hasty. */
    bool (*claims)(const struct probe *probe);
    void (*open)(struct walk *walk, struct part part);
};

/* From the table; NULL if there is none. */
const struct format *format_of(const struct probe *probe);
/* Pictures, sound and film, which are dense but hold no shader. */
bool is_media(const struct probe *probe);
/* An engine's files of pixels, vertices and samples, which are most of a game. */
bool is_art(const char *name);

/* One container that is open. */
struct level {
    struct level *outer;
    const char *format;
    char reason[256]; /* of its first failure */
    uint64_t failures;
};

struct walk {
    const struct find_params *params;
    struct find_summary summary;
    bool is_stopped;

    struct level *level;
    uint32_t depth;
    char path[1024]; /* the member, and then the name */
    size_t member_length;
    struct extractor extractor;

    uint64_t input_size, consumed; /* with those of its siblings */
    uint64_t unpacked, fees, next_origin, examined;
    uint64_t counted_siblings[16]; /* a bit for each number */
    size_t memory;
};

/* Each loop over a container's contents asks this. */
static inline bool walk_goes_on(const struct walk *walk)
{
    return !walk->is_stopped;
}

/* A file within the container, of any format. `name` may be NULL. */
void walk_file(struct walk *walk, struct part part, const char *name);
/* Bytes that may have shaders among them. */
void walk_search(struct walk *walk, struct part part);
/* One shader, by the container's word: it is reported even if it does not decode. */
void walk_shader(struct walk *walk, struct part part);
/* One shader as assembly text. */
void walk_listing(struct walk *walk, struct part part);
void walk_if_listing(struct walk *walk, struct part part);

/* What those end in; it fills in the place. False stops the search. */
bool walk_report(struct walk *walk, struct finding finding);

/* Adds a step to the name of what is found, until walk_leave gets the result. */
size_t walk_enter(struct walk *walk, const char *format, ...) PRINTF_LIKE(2, 3);
void walk_leave(struct walk *walk, size_t mark);

/* Says that some of the container cannot be read, and why. Gives false. */
bool walk_fail(struct walk *walk, const char *format, ...) PRINTF_LIKE(2, 3);
/* The same, if the cursor has run off its end; otherwise true. */
bool walk_check(struct walk *walk, const struct cursor *cursor);

/* Some steps take time however few bytes they have, and so count as this much expansion. */
enum fee {
    FEE_FOR_ENTRY = 256, /* a member, a search or a find */
    FEE_FOR_DECODER = 1024,
    FEE_FOR_MACROS = 64 << 10,
};

/* Trying whether a table starts at some offset takes as long as looking at this many bytes. */
#define LOOKS_FOR_A_GUESS 512

/* The limits. Each has failed the walk when it gives false or NULL. */
bool walk_examine(struct walk *walk, uint64_t size);
bool walk_consume(struct walk *walk, struct part part);
bool walk_expand(struct walk *walk, uint64_t size);
bool walk_charge(struct walk *walk, enum fee fee);
void *walk_resize(struct walk *walk, void *memory, size_t size, uint64_t new_size);
void walk_free(struct walk *walk, void *memory, size_t size);

/* A file beside the input, whose name has `ending` in place of its last `cut` characters. */
struct sibling {
    struct part_file file;
    struct part part;
};

/* False, with no failure, if there is none. A member of an archive has no siblings. `number` tells
 * it from the input's others. */
bool sibling_open(struct walk *walk, struct sibling *sibling, uint64_t number, size_t cut,
                  const char *ending);
void sibling_close(struct walk *walk, struct sibling *sibling);
/* For a file of bare data that such a sibling indexes. */
void walk_indexed_data(struct walk *walk, size_t cut, const char *ending);

/* The fallback: the byte search, and then any zlib streams. */
void walk_unknown(struct walk *walk, struct part part);
/* The byte search alone, of an input that cannot seek. */
void walk_stream(struct walk *walk);

#endif
