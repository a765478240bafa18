/* Shaders as assembly text. */
#include "formats/spool.h"

#include "assembly/text.h"
#include "bytecode/format.h"

#include <dxspv/dxspv.h>

struct reader {
    const uint8_t *bytes;
    size_t at, size;
    struct text_encoding encoding;
};

/* In lower case; 0 at the end. */
static int peek(const struct reader *reader, size_t ahead)
{
    size_t at = reader->at + ahead * reader->encoding.unit_size;
    if (at + reader->encoding.unit_size > reader->size)
        return 0;
    return ascii_lower((int)min_u32(load_text_unit(reader->bytes + at, reader->encoding), 0xff));
}

static bool is_at(const struct reader *reader, const char *text)
{
    for (size_t i = 0; text[i]; i++)
        if (peek(reader, i) != text[i])
            return false;
    return true;
}

static void skip(struct reader *reader, size_t count)
{
    reader->at += count * reader->encoding.unit_size;
}

static void skip_line(struct reader *reader)
{
    for (int c; (c = peek(reader, 0)) && c != '\n' && c != '\r';)
        skip(reader, c != '\\' ? 1 : is_at(reader, "\\\r\n") ? 3 : 2);
}

static bool is_at_version(const struct reader *reader)
{
    static const char *const pattern[] = {"vpghdc", "s", "._", "12345", "._"};
    for (size_t i = 0; i < COUNT_OF(pattern); i++)
        if (!peek(reader, i) || !strchr(pattern[i], peek(reader, i)))
            return false;
    return true;
}

bool is_listing(const void *text, size_t size)
{
    /* What may come first: comments, directives, and the banner that fxc prints. */
    static const char *const preludes[] = {"//", ";", "#", "microsoft (r)", "copyright (c)"};
    if (!text_detect(text, size))
        return false;
    struct text_encoding encoding = detect_text_encoding(text, size);
    struct reader reader = {text, encoding.mark_size, size, encoding};
    while (peek(&reader, 0)) {
        size_t before = reader.at;
        if (peek(&reader, 0) <= ' ') {
            skip(&reader, 1);
        } else if (is_at(&reader, "/*")) {
            for (skip(&reader, 2); peek(&reader, 0) && !is_at(&reader, "*/");)
                skip(&reader, 1);
            skip(&reader, 2);
        }
        for (size_t i = 0; i < COUNT_OF(preludes); i++)
            if (is_at(&reader, preludes[i]))
                skip_line(&reader);
        if (reader.at == before)
            return is_at_version(&reader) || is_at(&reader, "preshader\n") ||
                   is_at(&reader, "preshader\r");
    }
    return false;
}

static bool defines_macros(struct part part)
{
    struct text_encoding encoding = detect_text_encoding(part.bytes, (size_t)part.size);
    struct reader reader = {part.bytes, encoding.mark_size, (size_t)part.size, encoding};
    while (reader.at < reader.size && !is_at(&reader, "define"))
        skip(&reader, 1);
    return reader.at < reader.size;
}

static void note_error(void *user, const dxspv_diagnostic *diagnostic)
{
    if (diagnostic->severity == DXSPV_SEVERITY_ERROR)
        walk_fail(user, "a listing does not assemble: line %u: %s", diagnostic->line,
                  diagnostic->message);
}

void walk_listing(struct walk *walk, struct part part)
{
    struct spool holder = {walk}, code = {walk};
    dxspv_context *context = NULL;
    dxspv_blob *blob = NULL;
    dxspv_context_create(&(dxspv_context_params){.user = walk, .diagnose = note_error}, &context);
    dxspv_result result = DXSPV_OK;
    if (!context)
        walk_fail(walk, "there is not enough memory");
    else if (walk_consume(walk, part) && part_load(&part, &holder) &&
             (!defines_macros(part) || walk_charge(walk, FEE_FOR_MACROS)))
        result = dxspv_assemble(context, part.bytes, (size_t)part.size, NULL, &blob);
    /* Macros expand too. */
    if (result == DXSPV_ERROR_LIMIT)
        walk_expand(walk, DXSPV_MAX_SHADER_SIZE);
    size_t size;
    const void *bytes = dxspv_blob_data(blob, &size);
    if (blob && spool_write(&code, bytes, size))
        walk_shader(walk, spool_finish(&code));
    dxspv_blob_destroy(blob);
    dxspv_context_destroy(context);
    spool_release(&code);
    spool_release(&holder);
}

void walk_if_listing(struct walk *walk, struct part part)
{
    uint8_t head[PROBE_SIZE];
    struct spool holder = {walk};
    if (part.size <= DXSPV_MAX_SHADER_SIZE &&
        text_detect(head, part_read(part, 0, head, sizeof(head))) && part_load(&part, &holder) &&
        is_listing(part.bytes, (size_t)part.size))
        walk_listing(walk, part);
    spool_release(&holder);
}
