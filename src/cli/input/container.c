#include "cli/input/container.h"

#include <stdlib.h>

bool starts_like_shader(const struct bytes *start)
{
    return extract_is_bare_shader(start->data, start->size);
}

bool names_a_profile(const struct bytes *start)
{
    static const char *const pattern[] = {"vpghdcVPGHDC", "sS", "._", "12345", "._"};
    const char *text = start->data;
    size_t matched = 0;
    bool is_candidate = true;
    for (size_t i = 0; i < start->size && matched < COUNT_OF(pattern); i++) {
        /* This passes over indents, byte-order marks and the upper halves of UTF-16. */
        bool is_filler =
            text[i] == '\0' || (matched == 0 && strchr(" \t\xef\xbb\xbf\xfe\xff", text[i]));
        if (text[i] == '\n' || text[i] == '\r') {
            matched = 0;
            is_candidate = true;
        } else if (is_candidate && !is_filler) {
            is_candidate = strchr(pattern[matched], text[i]) != NULL;
            matched += is_candidate;
        }
    }
    return matched == COUNT_OF(pattern);
}

struct census {
    size_t count, enough;
    uint64_t first_offset;
    struct bytes first;
    struct log *log;
    bool is_whole;
};

static bool count_finding(void *user, const struct finding *finding)
{
    struct census *census = user;
    if (census->count++ == 0) {
        census->first_offset = finding->shader.offset;
        census->first = copy_bytes(finding->shader.bytes, finding->shader.size);
    }
    return census->count != census->enough;
}

static void note_unread(void *user, const struct place *place, const char *reason)
{
    struct census *census = user;
    if (census->log && place->format)
        census->is_whole = log_unread(census->log, place, reason);
}

/* The shaders inside a file that is not itself one. What a broken shader holds does not count. */
static struct census take_census(const struct bytes *start, const char *path, struct census census)
{
    census.is_whole = true;
    find_shaders(&(struct find_params){path, .head = start->data, start->size, .user = &census,
                                       count_finding, note_unread});
    if (starts_like_shader(start) && (census.count == 1 || census.first_offset != 0))
        census.count = 0;
    return census;
}

bool log_unread(struct log *log, const struct place *place, const char *reason)
{
    if (!place->format)
        return log_error(log, "cannot read all of it: %s", reason);
    return log_error(log, "cannot read all of this %s: %s", place->format, reason);
}

bool is_container(const struct bytes *start, const char *path)
{
    if (!starts_like_shader(start) &&
        (start->size > DXSPV_MAX_SHADER_SIZE || is_known_container(start->data, start->size, path)))
        return true;
    struct census census = take_census(start, path, (struct census){.enough = 2});
    free(census.first.data);
    return census.count > 0;
}

bool unwrap_shader(struct bytes *contents, const char *path, struct log *log)
{
    if (contents->size > DXSPV_MAX_SHADER_SIZE)
        return true;
    struct census census = take_census(contents, path, (struct census){.log = log});
    if (census.is_whole && census.count == 1) {
        free(contents->data);
        *contents = census.first;
        return true;
    }
    free(census.first.data);
    if (census.count > 1)
        return log_error(log, "it holds %zu shaders: dxspv extract or translate them with -o DIR",
                         census.count);
    if (census.is_whole && is_known_container(contents->data, contents->size, path))
        return log_error(log, "no shader was found in it");
    return census.is_whole;
}
