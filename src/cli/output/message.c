#include "cli/output/message.h"

#include "cli/system/system.h"

#include <stdarg.h>
#include <stdlib.h>

void *required(void *memory)
{
    if (!memory) {
        fputs("dxspv: out of memory\n", stderr);
        _Exit(EXIT_FAILURE);
    }
    return memory;
}

void *allocate(size_t count, size_t item_size)
{
    return required(calloc(count ? count : 1, item_size));
}

FILE *draft_open(struct draft *draft)
{
    draft->stream = required(system_open_memory(&draft->text, &draft->size));
    return draft->stream;
}

char *draft_close(struct draft *draft)
{
    bool is_whole = !ferror(draft->stream);
    is_whole &= system_close_memory(draft->stream, &draft->text, &draft->size);
    draft->stream = NULL;
    return required(is_whole ? draft->text : NULL);
}

PRINTF_LIKE(1, 0) static char *format_list(const char *format, va_list arguments)
{
    va_list again;
    va_copy(again, arguments);
    int length = vsnprintf(NULL, 0, format, again);
    va_end(again);
    char *text = required(length < 0 ? NULL : malloc((size_t)length + 1));
    vsnprintf(text, (size_t)length + 1, format, arguments);
    return text;
}

char *format_text(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = format_list(format, arguments);
    va_end(arguments);
    return text;
}

size_t character_size(const char *text)
{
    static const uint32_t least_by_size[] = {[2] = 0x80, [3] = 0x800, [4] = 0x10000};
    const uint8_t *bytes = (const uint8_t *)text;
    if (bytes[0] < 0x80)
        return 1;
    if (bytes[0] < 0xc0 || bytes[0] >= 0xf8)
        return 0;
    size_t size = bytes[0] < 0xe0 ? 2 : bytes[0] < 0xf0 ? 3 : 4;
    uint32_t code = bytes[0] & 0x7fU >> size;
    for (size_t i = 1; i < size; i++) {
        if ((bytes[i] & 0xc0) != 0x80)
            return 0;
        code = code << 6 | (bytes[i] & 0x3fU);
    }
    bool is_surrogate = code >= 0xd800 && code <= 0xdfff;
    return code >= least_by_size[size] && code <= 0x10ffff && !is_surrogate ? size : 0;
}

bool is_control(const char *text)
{
    const uint8_t *bytes = (const uint8_t *)text;
    return bytes[0] < 0x20 || bytes[0] == 0x7f || (bytes[0] == 0xc2 && bytes[1] < 0xa0);
}

void print_safely(FILE *stream, const char *text)
{
    while (*text) {
        size_t size = is_control(text) ? 0 : character_size(text);
        if (size > 0)
            fprintf(stream, "%.*s", (int)size, text);
        else
            fprintf(stream, "\\x%02x", (uint8_t)*text);
        text += size > 0 ? size : 1;
    }
}

/* Builds the line first, so that an unbuffered stream gets it in one piece. */
static char *make_line(const char *subject, const char *label, const char *message)
{
    struct draft line;
    print_safely(draft_open(&line), subject);
    fprintf(line.stream, ": %s", label);
    print_safely(line.stream, message);
    fputc('\n', line.stream);
    return draft_close(&line);
}

/* Frees it. */
static void print_line(struct log *log, char *line)
{
    size_t size = strlen(line);
    if (log->stream) {
        fputs(line, log->stream);
    } else {
        log->kept = required(realloc(log->kept, log->kept_size + size + 1));
        memcpy(log->kept + log->kept_size, line, size + 1);
        log->kept_size += size;
    }
    free(line);
}

void tell_user(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *message = format_list(format, arguments);
    va_end(arguments);
    char *line = make_line("dxspv", "", message);
    fputs(line, stderr);
    free(line);
    free(message);
}

static void log_message(struct log *log, dxspv_severity severity, const char *subject,
                        const char *message)
{
    bool is_error = severity == DXSPV_SEVERITY_ERROR;
    if (is_error && !log->first_error[0])
        snprintf(log->first_error, sizeof(log->first_error), "%s", message);
    if (is_error || !log->hides_warnings)
        print_line(log, make_line(subject, is_error ? "error: " : "warning: ", message));
}

bool log_error(struct log *log, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *message = format_list(format, arguments);
    va_end(arguments);
    log_message(log, DXSPV_SEVERITY_ERROR, log->subject, message);
    free(message);
    return false;
}

void log_warning(struct log *log, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *message = format_list(format, arguments);
    va_end(arguments);
    log_message(log, DXSPV_SEVERITY_WARNING, log->subject, message);
    free(message);
}

static void log_at_line(struct log *log, const dxspv_diagnostic *at, const char *message)
{
    if (at->severity == DXSPV_SEVERITY_ERROR && !log->first_error[0])
        snprintf(log->first_error, sizeof(log->first_error), "line %u, column %u: %s", at->line,
                 at->column, message);
    char *place = format_text("%s:%u:%u", at->file, at->line, at->column);
    log_message(log, at->severity, place, message);
    free(place);
}

void log_diagnostic(void *user, const dxspv_diagnostic *diagnostic)
{
    struct log *log = user;
    dxspv_diagnostic at = *diagnostic;
    dxspv_blob_locate(log->assembly, &at);
    struct draft draft;
    FILE *stream = draft_open(&draft);
    if (at.offset != DXSPV_NONE && !at.file)
        fprintf(stream, "at byte offset %u: ", at.offset);
    if (at.instruction)
        fprintf(stream, "%s: ", at.instruction);
    fputs(at.message, stream);
    if (at.line)
        log_at_line(log, &at, draft_close(&draft));
    else
        log_message(log, at.severity, at.file ? at.file : log->subject, draft_close(&draft));
    free(draft.text);
}

void log_close(struct log *log)
{
    dxspv_blob_destroy(log->assembly);
    free(log->kept);
    log->assembly = NULL;
    log->kept = NULL;
    log->kept_size = 0;
}
