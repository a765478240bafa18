#include "formats/walk.h"

#include "formats/spool.h"

#include <errno.h>
#include <stdarg.h>

bool ends_with(const char *name, const char *ending)
{
    size_t length = strlen(name), ending_length = strlen(ending);
    return length >= ending_length && equal_ignoring_case(name + length - ending_length, ending);
}

size_t walk_enter(struct walk *walk, const char *format, ...)
{
    size_t mark = strlen(walk->path), at = mark;
    if (at > 0 && at < sizeof(walk->path) - 1)
        walk->path[at++] = '/';
    va_list arguments;
    va_start(arguments, format);
    if (vsnprintf(walk->path + at, sizeof(walk->path) - at, format, arguments) <= 0)
        walk_leave(walk, mark);
    va_end(arguments);
    return mark;
}

void walk_leave(struct walk *walk, size_t mark)
{
    walk->path[mark] = '\0';
}

bool walk_fail(struct walk *walk, const char *format, ...)
{
    if (walk->is_stopped || walk->level->failures++ > 0)
        return false;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(walk->level->reason, sizeof(walk->level->reason), format, arguments);
    va_end(arguments);
    return false;
}

bool walk_check(struct walk *walk, const struct cursor *cursor)
{
    return !cursor->has_failed || walk_fail(walk, "it is damaged or cut off");
}

/* `text` has the size of the walk's path. */
static struct place place_of(const struct walk *walk, char *text)
{
    size_t length = walk->member_length;
    const char *name = walk->path + length + (length > 0 && walk->path[length]);
    memcpy(text, walk->path, length);
    text[length] = '\0';
    const struct level *level = walk->level;
    while (!level->format && level->outer)
        level = level->outer;
    return (struct place){level->format, length ? text : NULL, *name ? name : NULL};
}

bool walk_report(struct walk *walk, struct finding finding)
{
    char member[sizeof(walk->path)];
    finding.place = place_of(walk, member);
    if (!walk_charge(walk, FEE_FOR_ENTRY))
        return false;
    walk->summary.shader_count++;
    walk->is_stopped |= !walk->params->found(walk->params->user, &finding);
    return !walk->is_stopped;
}

static void close_level(struct walk *walk)
{
    struct level *level = walk->level;
    if (level->failures > 0) {
        char member[sizeof(walk->path)], reason[sizeof(level->reason) + 64];
        struct place place = place_of(walk, member);
        int length = snprintf(reason, sizeof(reason), "%s", level->reason);
        if (level->failures > 1)
            snprintf(reason + length, sizeof(reason) - (size_t)length,
                     " (the first of %ju parts that were not read)", (uintmax_t)level->failures);
        walk->summary.unread_count++;
        if (walk->params->unread)
            walk->params->unread(walk->params->user, &place, reason);
    }
    walk->level = level->outer;
}

static struct probe probe_of(struct part part, const char *name)
{
    struct probe probe = {part, name ? name : ""};
    part_read(part, 0, probe.head, sizeof(probe.head));
    return probe;
}

/* NOLINTNEXTLINE(misc-no-recursion): FIND_MAX_DEPTH bounds it. */
static void open_container(struct walk *walk, struct part part, const struct format *format)
{
    walk->level->format = format->name;
    if (walk->depth == FIND_MAX_DEPTH) {
        walk_fail(walk, "it is past the limit of %d levels of nesting", FIND_MAX_DEPTH);
        return;
    }
    uint64_t found_before = walk->summary.shader_count;
    walk->depth++;
    format->open(walk, part);
    walk->depth--;
    /* What lies in the open is still worth having. */
    if (walk->level->failures > 0 && walk->summary.shader_count == found_before)
        walk_search(walk, part);
}

static void open_any(struct walk *walk, struct part part, const char *name)
{
    struct probe probe = probe_of(part, name);
    const struct format *format = format_of(&probe);
    if (format)
        open_container(walk, part, format);
    else if (is_media(&probe))
        walk_search(walk, part);
    else
        walk_unknown(walk, part);
    if (part.file && part.file->error)
        walk_fail(walk, "%s", strerror(part.file->error));
}

/* What sky.vcs.bz2 holds is sky.vcs. Only the end of a long path matters. */
static struct label name_within(const char *path)
{
    static const char *const endings[] = {".gz", ".z", ".bz2", ".xz", ".lzma", ".zst", ".lz4"};
    size_t length = strlen(path);
    for (size_t i = 0; i < COUNT_OF(endings); i++)
        length -= ends_with(path, endings[i]) ? strlen(endings[i]) : 0;
    size_t start = length < sizeof(struct label) ? 0 : length - sizeof(struct label) + 1;
    return label_of((struct part){(const uint8_t *)path + start, .size = length - start});
}

void walk_file(struct walk *walk, struct part part, const char *name)
{
    if (!walk_charge(walk, FEE_FOR_ENTRY) || !part.size || !walk_examine(walk, part.size))
        return;
    struct level level = {walk->level};
    size_t member_length = walk->member_length, mark = walk_enter(walk, "%s", name ? name : "");
    walk->member_length = strlen(walk->path);
    walk->level = &level;
    const char *path = walk->member_length ? walk->path : walk->params->path;
    open_any(walk, part, name || !path ? path : name_within(path).text);
    close_level(walk);
    walk->member_length = member_length;
    walk_leave(walk, mark);
}

/* Containers need to seek, so what comes through a pipe is kept first. */
static void open_pipe(struct walk *walk)
{
    enum {
        STEP = 1 << 20
    };
    const struct find_params *params = walk->params;
    struct spool spool = {walk, .is_input = true};
    bool is_kept = spool_write(&spool, params->head, params->head_size);
    for (size_t count = STEP; is_kept && count == STEP;) {
        uint8_t *room = spool_room(&spool, STEP);
        count = room ? fread(room, 1, STEP, params->file) : 0;
        is_kept = room && spool_commit(&spool, count);
    }
    if (ferror(params->file))
        walk_fail(walk, "%s", strerror(errno));
    struct part part = spool_finish(&spool);
    walk->input_size = part.size;
    open_any(walk, part, params->path);
    spool_release(&spool);
}

struct find_summary find_shaders(const struct find_params *params)
{
    struct level level = {0};
    struct walk walk = {params, .level = &level};
    struct part_file file = {params->file};
    struct part part = {params->head, .size = params->head_size};

    bool has_more = params->file && !feof(params->file);
    if (!has_more || (ftello(params->file) == (off_t)part.size && part_of_file(&file, &part))) {
        walk.input_size = part.size;
        open_any(&walk, part, params->path);
    } else if (is_known_container(params->head, params->head_size, params->path)) {
        open_pipe(&walk);
    } else {
        walk_stream(&walk);
    }
    close_level(&walk);
    arena_release(&walk.extractor.task.arena);
    return walk.summary;
}

bool is_known_container(const void *head, size_t head_size, const char *path)
{
    struct probe probe = probe_of((struct part){head, .size = head_size}, path);
    return format_of(&probe);
}
