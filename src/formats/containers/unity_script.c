/* Before Unity 5.3 a Shader object is ShaderLab text with each program in a string: assembly for
 * Direct3D 9, and for Direct3D 11 a version and then DXBC, spelt with a to p as hexadecimal digits.
 */
#include "formats/containers/unity.h"

#include <stdlib.h>

/* The offset of the text's next use, or the part's size. */
static uint64_t find_text(struct part part, uint64_t at, const char *text)
{
    for (size_t length = strlen(text); part_has(part, at, length); at++)
        if (part.bytes[at] == (uint8_t)text[0] && !memcmp(part.bytes + at, text, length))
            return at;
    return part.size;
}

/* What the first quotes from `at` on enclose. `at` moves past them. */
static struct part take_quoted(struct part text, uint64_t *at)
{
    uint64_t start = find_text(text, *at, "\"") + 1;
    *at = find_text(text, start, "\"") + 1;
    return part_slice(text, start, *at - 1 - start);
}

/* The number that follows the word, or UINT32_MAX. */
static uint32_t number_after(struct part text, const char *word)
{
    uint64_t at = find_text(text, 0, word);
    struct label rest = label_of(part_from(text, at + strlen(word)));
    return at < text.size ? (uint32_t)strtoul(rest.text, NULL, 10) : UINT32_MAX;
}

static void open_letters(struct walk *walk, struct part letters)
{
    struct spool spool = {walk};
    uint8_t *bytes = spool_room(&spool, letters.size / 2 + 1);
    size_t digits = 0;
    for (size_t i = 0; bytes && i < letters.size; i++) {
        uint8_t digit = (uint8_t)(letters.bytes[i] - 'a');
        if (digit < 16) {
            bytes[digits / 2] = (uint8_t)(digits % 2 ? bytes[digits / 2] | digit : digit << 4);
            digits++;
        }
    }
    if (bytes && walk_consume(walk, letters) && spool_commit(&spool, digits / 2))
        walk_shader(walk, spool_finish(&spool));
    spool_release(&spool);
}

/* Keywords { "A" "B" } */
static struct unity_variant variant_of(struct part header)
{
    uint64_t start = find_text(header, 0, "Keywords {");
    struct part list = part_slice(header, start, find_text(header, start, "}") - start);
    struct unity_variant variant = {""};
    for (uint64_t at = 0; find_text(list, at, "\"") < list.size;)
        unity_add_keyword(&variant, take_quoted(list, &at));
    return variant;
}

/* After the keywords and the bindings comes the program's index in the blob, or else the program,
 * as a string that starts a line. */
static void open_subprogram(struct unity_uses *uses, struct unity_use use, struct part text)
{
    struct walk *walk = uses->walk;
    uint64_t at = 0;
    uint32_t tier = number_after(take_quoted(text, &at), "hw_tier");
    use.tier = tier == UINT32_MAX ? 0 : tier;
    use.index = number_after(text, "GpuProgramIndex");
    if (use.index != UINT32_MAX) {
        unity_add_use(uses, use);
        return;
    }
    at = find_text(text, 0, "\n\"");
    struct part header = part_slice(text, 0, at), program = take_quoted(text, &at);
    if (!program.size || !is_listing(program.bytes, (size_t)program.size))
        return;
    size_t mark = unity_enter_program(walk, &use, variant_of(header));
    uint64_t dxbc = find_text(program, 0, "\neefieced");
    if (dxbc < program.size)
        open_letters(walk, part_from(program, dxbc));
    else
        walk_listing(walk, program);
    walk_leave(walk, mark);
}

static bool is_text(struct part part, const char *text)
{
    return part.size == strlen(text) && !memcmp(part.bytes, text, strlen(text));
}

/* A word, a string, a line's comment, or one other character. */
static struct part take_token(struct part text, uint64_t *at)
{
    uint64_t start = *at;
    if (text.bytes[start] == '"')
        take_quoted(text, at);
    else if (is_text(part_slice(text, start, 2), "//"))
        *at = find_text(text, start, "\n");
    else
        while (*at < text.size && (uint8_t)(ascii_lower(text.bytes[*at]) - 'a') < 26)
            ++*at;
    *at += *at == start;
    return part_slice(text, start, *at - start);
}

/* Moves on to the pass in which the text ends. */
static void follow_passes(struct part text, struct unity_use *use)
{
    for (uint64_t at = 0; at < text.size;) {
        struct part token = take_token(text, &at);
        if (is_text(token, "SubShader")) {
            *use = (struct unity_use){.subshader = use->subshader + 1, .pass = UINT32_MAX};
        } else if (is_text(token, "Pass") || is_text(token, "UsePass") ||
                   is_text(token, "GrabPass")) {
            *use = (struct unity_use){.subshader = use->subshader, .pass = use->pass + 1};
        } else if (is_text(token, "Name")) {
            struct part name = take_quoted(text, &at);
            use->name = name.bytes;
            use->name_size = (uint32_t)name.size;
        }
    }
}

void unity_open_script(struct part script, struct unity_uses *uses)
{
    static const char opening[] = "SubProgram \"d3d";
    struct unity_use use = {.subshader = UINT32_MAX};
    uint64_t before = 0, at = find_text(script, 0, opening);
    while (at < script.size && walk_charge(uses->walk, FEE_FOR_ENTRY)) {
        uint64_t next = find_text(script, at + 1, opening);
        follow_passes(part_slice(script, before, at - before), &use);
        open_subprogram(uses, use, part_slice(script, at, next - at));
        before = at;
        at = next;
    }
}
