#include "pattern.h"

#include "assembly/buffer.h"
#include "bytecode/sm4/container.h"

#include <stdlib.h>

struct expansion {
    const char *pattern;
    uint32_t scale;
    struct buffer text;
};

static uint32_t read_digits(const char **next)
{
    char *end;
    uint32_t number = (uint32_t)strtoul(*next, &end, 10);
    *next = end;
    return number;
}

static uint32_t read_number(const char **next, uint32_t scale, uint32_t turn)
{
    if (**next != '@' && **next != '$')
        return read_digits(next);
    uint32_t number = *(*next)++ == '@' ? scale : turn;
    while (**next == '+' || **next == '%') {
        bool adds = *(*next)++ == '+';
        number = adds ? number + read_digits(next) : number % max_u32(read_digits(next), 1);
    }
    return number;
}

/* Returns the end of the pattern, or of the repetition that `next` is in. */
/* NOLINTNEXTLINE(misc-no-recursion): as deep as the pattern nests. */
static const char *expand(struct expansion *expansion, const char *next, uint32_t turn)
{
    while (*next && *next != '>') {
        if (*next == '$' || *next == '@') {
            buffer_print(&expansion->text, "%u", read_number(&next, expansion->scale, turn));
        } else if (*next == '<') {
            next++;
            uint32_t count = read_number(&next, expansion->scale, turn);
            const char *body = next + 1;
            for (uint32_t i = 0; i < count; i++)
                next = expand(expansion, body, i) + 1;
        } else {
            buffer_add(&expansion->text, *next == ';' ? "\n" : next, 1);
            next++;
        }
    }
    return next;
}

static void expand_all(struct task *task, void *argument)
{
    struct expansion *expansion = argument;
    expansion->text.task = task;
    expand(expansion, expansion->pattern, 0);
}

struct blob pattern_text(struct fixture *fixture, const char *pattern, uint32_t scale)
{
    struct expansion expansion = {pattern, scale};
    assert_int_equal(task_run(&fixture->task, expand_all, &expansion), DXSPV_OK);
    return (struct blob){expansion.text.data, expansion.text.size};
}

struct blob pattern_code(struct fixture *fixture, const char *pattern, uint32_t scale)
{
    struct blob text = pattern_text(fixture, pattern, scale), code;
    struct text_source source = {.text = text.data, .size = text.size, .unchecked = true};
    if (fixture_try_assemble(fixture, &source, &code) != DXSPV_OK)
        fail_msg("%s\n%s", fixture->message, pattern);
    return code;
}

static void add_to(uint8_t *word, size_t amount)
{
    store_u32(word, load_u32(word) + (uint32_t)amount);
}

static void mend_container(uint8_t *bytes, size_t place, size_t growth)
{
    add_to(bytes + CONTAINER_SIZE, growth);
    for (size_t i = 0; i < load_u32(bytes + CONTAINER_CHUNK_COUNT); i++) {
        uint8_t *entry = bytes + CONTAINER_HEADER_SIZE + i * 4, *chunk = bytes + load_u32(entry);
        if (load_u32(entry) > place) {
            add_to(entry, growth);
        } else if (chunk[0] == 'S' && chunk[1] == 'H') {
            add_to(chunk + 4, growth);
            add_to(chunk + CHUNK_HEADER_SIZE + 4, growth / 4);
        }
    }
}

struct blob pattern_inflate(struct fixture *fixture, struct blob code, size_t size)
{
    struct program program;
    if (fixture_decode(fixture, code.data, code.size, &program) != DXSPV_OK)
        fail_msg("%s", fixture->message);
    size_t start = 0, end = 0;
    for (uint32_t i = 0; i < program.instruction_count; i++) {
        if (strcmp(program_mnemonic(&program, &program.instructions[i]), "nop") == 0) {
            end = program.instructions[i].offset;
            start = start ? start : end + 4;
        }
    }
    assert_true(start < end);

    size_t unit = end - start, growth = 0;
    uint8_t *bytes = memcpy(task_allocate(&fixture->task, size, 1), code.data, end);
    for (; code.size + growth + unit <= size; growth += unit)
        memcpy(bytes + end + growth, code.data + start, unit);
    memcpy(bytes + end + growth, code.data + end, code.size - end);
    if (program.major >= 4)
        mend_container(bytes, start, growth);
    return (struct blob){(const char *)bytes, code.size + growth};
}
