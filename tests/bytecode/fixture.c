#include "fixture.h"

#include <stdio.h>
#include <stdlib.h>

static void remember(void *user, const dxspv_diagnostic *diagnostic)
{
    struct fixture *fixture = user;
    if (diagnostic->file)
        snprintf(fixture->message, sizeof(fixture->message), "%s:%u:%u: %s%s%s", diagnostic->file,
                 diagnostic->line, diagnostic->column,
                 diagnostic->instruction ? diagnostic->instruction : "",
                 diagnostic->instruction ? ": " : "", diagnostic->message);
    else
        snprintf(fixture->message, sizeof(fixture->message), "%s", diagnostic->message);
    snprintf(fixture->instruction, sizeof(fixture->instruction), "%s",
             diagnostic->instruction ? diagnostic->instruction : "");
    fixture->offset = diagnostic->offset;
    fixture->errors += diagnostic->severity == DXSPV_SEVERITY_ERROR;
    fixture->warnings += diagnostic->severity == DXSPV_SEVERITY_WARNING;
}

static void forget(struct fixture *fixture)
{
    fixture->message[0] = 0;
    fixture->errors = fixture->warnings = 0;
}

int fixture_set_up(void **state)
{
    struct fixture *fixture = calloc(1, sizeof(*fixture));
    if (!fixture)
        return -1;
    fixture->task = (struct task){.diagnose = remember, .user = fixture};
    *state = fixture;
    return 0;
}

int fixture_tear_down(void **state)
{
    struct fixture *fixture = *state;
    arena_release(&fixture->task.arena);
    free(fixture);
    return 0;
}

void fixture_reset(struct fixture *fixture)
{
    arena_reset(&fixture->task.arena);
}

struct decoding {
    const void *code;
    size_t size;
    struct program *program;
};

static void decode(struct task *task, void *argument)
{
    const struct decoding *decoding = argument;
    program_decode(task, decoding->code, decoding->size, decoding->program);
}

dxspv_result fixture_decode(struct fixture *fixture, const void *code, size_t size,
                            struct program *program)
{
    forget(fixture);
    dxspv_result result = task_run(&fixture->task, decode, &(struct decoding){code, size, program});
    assert_int_equal(fixture->errors, result != DXSPV_OK);
    return result;
}

dxspv_result fixture_try_assemble(struct fixture *fixture, const struct text_source *source,
                                  struct blob *code)
{
    forget(fixture);
    dxspv_result result = text_assemble(&fixture->task, source, code);
    assert_int_equal(fixture->errors, result != DXSPV_OK);
    return result;
}

struct blob fixture_assemble(struct fixture *fixture, const char *text)
{
    struct blob code;
    if (fixture_try_assemble(fixture, &(struct text_source){NULL, text, strlen(text)}, &code))
        fail_msg("%s\nin: %.600s", fixture->message, text);
    return code;
}

struct blob fixture_disassemble(struct fixture *fixture, struct blob code)
{
    struct blob listing;
    if (text_disassemble(&fixture->task, code.data, code.size, &listing))
        fail_msg("cannot disassemble: %s", fixture->message);
    return listing;
}

void assert_text_refused(struct fixture *fixture, const char *text, dxspv_result result,
                         const char *expected)
{
    struct blob code;
    dxspv_result actual =
        fixture_try_assemble(fixture, &(struct text_source){NULL, text, strlen(text)}, &code);
    if (actual != result || !strstr(fixture->message, expected))
        fail_msg("expected \"%s\", got %d \"%s\" for: %.300s", expected, actual, fixture->message,
                 text);
    assert_null(code.data);
}

void assert_same_blob(struct blob actual, struct blob expected, const char *what)
{
    for (size_t i = 0; i + 4 <= actual.size && i + 4 <= expected.size; i += 4) {
        uint32_t found = load_u32((const uint8_t *)actual.data + i);
        uint32_t wanted = load_u32((const uint8_t *)expected.data + i);
        if (found != wanted)
            fail_msg("%.300s: 0x%08x at offset %zu, not 0x%08x", what, found, i, wanted);
    }
    if (actual.size != expected.size)
        fail_msg("%.300s: %zu bytes, not %zu", what, actual.size, expected.size);
}
