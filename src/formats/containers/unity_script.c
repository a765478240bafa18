/* Before Unity 5.3 a Shader object is ShaderLab text with each program in a string: assembly for
 * Direct3D 9, and for Direct3D 11 a version and then DXBC, spelt with a to p as hexadecimal digits.
 */
#include "formats/containers/unity.h"

/* The offset of the text's next use, or the part's size. */
static uint64_t find_text(struct part part, uint64_t at, const char *text)
{
    for (size_t length = strlen(text); part_has(part, at, length); at++)
        if (part.bytes[at] == (uint8_t)text[0] && !memcmp(part.bytes + at, text, length))
            return at;
    return part.size;
}

bool unity_script_uses_blob(struct part script)
{
    return find_text(script, 0, "GpuProgramIndex") < script.size;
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

/* Keywords { "A" "B" } becomes A+B. */
static struct label keywords_of(struct part header)
{
    struct label line = label_of(part_from(header, find_text(header, 0, "Keywords {")));
    struct label keywords = {""};
    size_t length = 0;
    bool is_quoted = false;
    for (const char *c = line.text; *c && *c != '}'; c++) {
        is_quoted ^= *c == '"';
        if (is_quoted && (*c != '"' || length > 0))
            keywords.text[length++] = (char)(*c == '"' ? '+' : *c);
    }
    return keywords;
}

/* The program is the string that starts a line, after the keywords and the bindings. */
static void open_subprogram(struct walk *walk, struct part text)
{
    uint64_t start = find_text(text, 0, "\n\"") + 2;
    struct part program = part_slice(text, start, find_text(text, start, "\"") - start);
    if (!program.size || !is_listing(program.bytes, (size_t)program.size))
        return;
    size_t mark = walk_enter(walk, "%s", keywords_of(part_slice(text, 0, start)).text);
    uint64_t dxbc = find_text(program, 0, "\neefieced");
    if (dxbc < program.size)
        open_letters(walk, part_from(program, dxbc));
    else
        walk_listing(walk, program);
    walk_leave(walk, mark);
}

void unity_open_script(struct walk *walk, struct part script)
{
    static const char opening[] = "SubProgram \"d3d";
    for (uint64_t at = find_text(script, 0, opening); at < script.size && walk_goes_on(walk);) {
        uint64_t next = find_text(script, at + 1, opening);
        open_subprogram(walk, part_slice(script, at, next - at));
        at = next;
    }
}
