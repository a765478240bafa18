#include "assembly/scanner.h"

#include "assembly/console.h"
#include "bytecode/format.h"

static void add_utf8(struct buffer *buffer, uint32_t code)
{
    static const uint8_t leads[] = {0, 0xc0, 0xe0, 0xf0};
    uint32_t following = (uint32_t)((code >= 0x80) + (code >= 0x800) + (code >= 0x10000));
    buffer_add_char(buffer, (char)(leads[following] | code >> following * 6));
    while (following--)
        buffer_add_char(buffer, (char)(0x80 | (code >> following * 6 & 63)));
}

static void add_wide_text(struct buffer *text, const uint8_t *bytes, size_t size,
                          struct text_encoding encoding)
{
    size_t step = encoding.unit_size;
    for (size_t i = 0; i + step <= size; i += step) {
        uint32_t code = load_text_unit(bytes + i, encoding);
        uint32_t low = i + 2 * step <= size ? load_text_unit(bytes + i + step, encoding) : 0;
        if (code >> 10 == 0xd800 >> 10 && low >> 10 == 0xdc00 >> 10) {
            code = 0x10000 + ((code & 1023) << 10 | (low & 1023));
            i += step;
        }
        add_utf8(text, code <= 0x10ffff ? code : 0xfffd);
    }
}

struct blob scanner_decode(struct task *task, const void *bytes, size_t size)
{
    if (!size)
        return (struct blob){"", 0};
    struct text_encoding encoding = detect_text_encoding(bytes, size);
    const uint8_t *first = (const uint8_t *)bytes + encoding.mark_size;
    size -= encoding.mark_size;

    struct buffer text = {.task = task};
    buffer_add(&text, first, encoding.unit_size == 1 ? size : 0);
    if (encoding.unit_size > 1)
        add_wide_text(&text, first, size, encoding);
    /* A C string's terminator, or DOS's end-of-file mark. */
    while (text.size && (!text.data[text.size - 1] || text.data[text.size - 1] == 0x1a))
        text.data[--text.size] = 0;
    return (struct blob){text.data, text.size};
}

struct scanner scanner_start(struct blob text, const char *file)
{
    return (struct scanner){text.data, text.data + text.size, {file, 1, 1}, true};
}

static bool is_continuation(char c)
{
    return (c & 0xc0) == 0x80;
}

static bool is_line_end(char c)
{
    return c == '\n' || c == '\r';
}

static bool is_word_start(char c)
{
    return c == '_' || (ascii_lower(c) >= 'a' && ascii_lower(c) <= 'z');
}

static void advance(struct scanner *scanner, size_t count)
{
    for (; count; count--) {
        char c = *scanner->next++;
        if (c == '\n' || (c == '\r' && *scanner->next != '\n')) {
            scanner->location.line++;
            scanner->location.column = 1;
            scanner->starts_line = true;
        } else {
            scanner->location.column += !is_continuation(c);
        }
    }
}

/* Text that was copied from a web page or a document brings other spaces along. */
static size_t space_length(const char *text)
{
    static const char *const spaces[] = {"\xc2\xa0",     "\xa0",         "\xe2\x80\x8b",
                                         "\xe2\x80\xaf", "\xe3\x80\x80", "\xef\xbb\xbf"};
    if (*text == ' ' || (*text >= '\t' && *text <= '\r'))
        return 1;
    for (size_t i = 0; *text & 0x80 && i < COUNT_OF(spaces); i++) {
        if (!strncmp(text, spaces[i], strlen(spaces[i])))
            return strlen(spaces[i]);
    }
    return 0;
}

/* A backslash does not continue a comment: in Shift JIS it is half of many characters. */
static size_t comment_length(const struct scanner *scanner)
{
    const char *text = scanner->next, *c = text;
    if (text[0] == ';' || (text[0] == '/' && text[1] == '/') ||
        (scanner->starts_line && *text > ' ' && is_console_line(text))) {
        while (c < scanner->end && !is_line_end(*c))
            c++;
        return (size_t)(c - text);
    }
    if (text[0] == '/' && text[1] == '*') {
        for (c += 2; c < scanner->end; c++) {
            if (c[0] == '*' && c[1] == '/')
                return (size_t)(c + 2 - text);
        }
    }
    return 0;
}

static size_t line_joint_length(const char *text)
{
    if (*text != '\\')
        return 0;
    size_t length = 1 + strspn(text + 1, " \t");
    if (!is_line_end(text[length]))
        return 0;
    return length + (text[length] == '\r' && text[length + 1] == '\n' ? 2 : 1);
}

static void skip_space(struct scanner *scanner)
{
    for (size_t length = 1; length;) {
        bool started_line = scanner->starts_line;
        size_t joint = line_joint_length(scanner->next);
        length = joint + space_length(scanner->next) + comment_length(scanner);
        advance(scanner, length);
        if (joint)
            scanner->starts_line = started_line;
    }
}

static size_t measure_token(const char *text, enum token_kind *kind)
{
    size_t length = 1;
    if (is_word_start(*text)) {
        while (is_word_start(text[length]) || (text[length] >= '0' && text[length] <= '9'))
            length++;
        *kind = TOKEN_WORD;
        return length;
    }
    struct number number;
    size_t number_length = number_parse(text, &number);
    if (number_length) {
        *kind = TOKEN_NUMBER;
        return number_length;
    }
    *kind = TOKEN_SYMBOL;
    if (*text == '"') {
        while (text[length] && text[length] != '"' && !is_line_end(text[length]))
            length += text[length] == '\\' && text[length + 1] == '"' ? 2 : 1;
        if (text[length] != '"')
            return length;
        *kind = TOKEN_STRING;
        return length + 1;
    }
    while (*text & 0x80 && is_continuation(text[length]))
        length++;
    return length;
}

struct token scanner_next(struct scanner *scanner)
{
    const char *before = scanner->next;
    skip_space(scanner);
    struct token token = {.text = scanner->next,
                          .starts_line = scanner->starts_line || scanner->next == scanner->end,
                          .after_space = scanner->next != before,
                          .location = scanner->location};
    if (scanner->next == scanner->end)
        return token;
    if (token.text[0] == '/' && token.text[1] == '*') {
        token.kind = TOKEN_SYMBOL;
        token.length = 2;
        scanner->next = scanner->end;
        return token;
    }
    token.length = (uint32_t)measure_token(token.text, &token.kind);
    advance(scanner, token.length);
    scanner->starts_line = false;
    return token;
}
