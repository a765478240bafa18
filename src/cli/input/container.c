#include "cli/input/container.h"

#include "formats/extract.h"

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
    size_t count;
    uint64_t first_offset;
    struct bytes first;
};

static bool count_finding(void *user, const struct extracted_shader *finding)
{
    struct census *census = user;
    if (census->count++ == 0) {
        census->first_offset = finding->offset;
        census->first = copy_bytes(finding->bytes, finding->size);
    }
    return true;
}

/* The shaders inside a file that is not itself one. What a broken shader holds does not count. */
static struct census take_census(const struct bytes *start)
{
    struct census census = {0};
    extract_shaders(start->data, start->size, NULL, count_finding, &census);
    if (starts_like_shader(start) && (census.count == 1 || census.first_offset != 0))
        census.count = 0;
    return census;
}

bool is_container(const struct bytes *start)
{
    struct census census = take_census(start);
    free(census.first.data);
    return census.count > 0 || (start->size > DXSPV_MAX_SHADER_SIZE && !starts_like_shader(start));
}

bool unwrap_shader(struct bytes *contents, struct log *log)
{
    if (contents->size > DXSPV_MAX_SHADER_SIZE)
        return true;
    struct census census = take_census(contents);
    if (census.count == 1) {
        free(contents->data);
        *contents = census.first;
        return true;
    }
    free(census.first.data);
    return census.count == 0 ||
           log_error(log, "it holds %zu shaders: dxspv extract or translate them with -o DIR",
                     census.count);
}
