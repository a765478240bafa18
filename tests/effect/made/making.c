#include "making.h"

#include "assembly/text.h"
#include "bytecode/sm4/container.h"

#include <stdlib.h>

#define PRESHADER_VERSION 0x46580201
#define END_TOKEN 0xffff

/* It is never run, so a failure ends the program. */
static struct task task;

void making_release(void)
{
    arena_release(&task.arena);
}

uint32_t put_bytes(words *to, const void *bytes, size_t size)
{
    uint32_t offset = to->count * 4;
    for (size_t i = 0; i < size; i += 4) {
        uint32_t word = 0;
        memcpy(&word, (const char *)bytes + i, size - i < 4 ? size - i : 4);
        *LIST_ADD(&task, *to) = word;
    }
    return offset;
}

uint32_t put_text(words *to, const char *text)
{
    return put_bytes(to, text, strlen(text) + 1);
}

uint32_t put_block(words *to, const void *bytes, size_t size)
{
    uint32_t offset = PUT(to, (uint32_t)size);
    put_bytes(to, bytes, size);
    return offset;
}

static uint32_t count_constants(const struct made_constant *constants)
{
    uint32_t count = 0;
    while (constants && constants[count].name)
        count++;
    return count;
}

/* NOLINTNEXTLINE(misc-no-recursion) */
static uint32_t put_type(words *table, const struct made_constant *constant)
{
    words members = {0};
    uint32_t count = count_constants(constant->members);
    for (uint32_t i = 0; i < count; i++) {
        uint32_t name = put_text(table, constant->members[i].name);
        uint32_t type = put_type(table, &constant->members[i]);
        PUT(&members, name, type);
    }
    uint32_t first_member = put_bytes(table, members.items, size_of(members));
    return PUT(table, constant->class | constant->type << 16,
               constant->rows | constant->columns << 16, constant->elements | count << 16,
               first_member);
}

static words make_table(const struct made_constant *constants)
{
    words table = {0}, entries = {0};
    uint32_t count = count_constants(constants);
    PUT(&table, 28, 0, 0, count, 0, 0, 0);
    for (const struct made_constant *constant = constants; count--; constant++) {
        uint32_t name = put_text(&table, constant->name), type = put_type(&table, constant);
        uint32_t defaults =
            constant->defaults ? put_bytes(&table, constant->defaults, constant->count * 16UL) : 0;
        PUT(&entries, name, constant->set | constant->index << 16, constant->count, type, defaults);
    }
    uint32_t first_entry = put_bytes(&table, entries.items, size_of(entries));
    table.items[4] = first_entry;
    return table;
}

static const char *put_place(words *to, const char *text)
{
    static const char files[] = "?li?cbnt";
    char *end;
    uint32_t lane = (uint32_t)strtoul(text + 1, &end, 10);
    PUT(to, (uint32_t)(strchr(files, *text) - files), lane);
    return end;
}

static const char *put_operand(words *to, const char *text)
{
    words place = {0};
    text = put_place(&place, text);
    PUT(to, *text == '[');
    if (*text == '[')
        text = put_place(to, text + 1) + 1;
    put_bytes(to, place.items, size_of(place));
    return text;
}

static words make_instructions(const char *text)
{
    words code = {0};
    PUT(&code, 0);
    while (*text) {
        char *end;
        uint32_t token = (uint32_t)strtoul(text, &end, 16) << 20, source_count = 0;
        token |= (uint32_t)strtoul(end + 1, &end, 10);
        words result = {0}, sources = {0};
        for (text = put_operand(&result, end + 1); *text == ' '; source_count++) {
            token |= text[1] == '*' ? 1U << 31 : 0;
            text = put_operand(&sources, text + 1 + (text[1] == '*'));
        }
        PUT(&code, token, source_count);
        put_bytes(&code, sources.items, size_of(sources));
        put_bytes(&code, result.items, size_of(result));
        code.items[0]++;
        text += *text == '\n';
    }
    PUT(&code, 0xf0f0f0f0, 0x0f0f0f0f);
    return code;
}

static void put_comment(words *to, const char *tag, words contents)
{
    PUT(to, 0xfffe | (contents.count + 1) << 16);
    put_bytes(to, tag, 4);
    put_bytes(to, contents.items, size_of(contents));
}

words make_preshader(const struct made_preshader *preshader)
{
    words made = {0}, literals = {0};
    PUT(&literals, COUNT_OF(preshader->literals));
    put_bytes(&literals, preshader->literals, sizeof(preshader->literals));
    PUT(&made, PRESHADER_VERSION);
    put_comment(&made, "CTAB", make_table(preshader->inputs));
    put_comment(&made, "CLIT", literals);
    put_comment(&made, "FXLC", make_instructions(preshader->code));
    PUT(&made, END_TOKEN);
    return made;
}

words make_typed_preshader(const struct made_preshader *preshader)
{
    words chunks[3] = {make_table(preshader->inputs)};
    PUT(&chunks[1], COUNT_OF(preshader->literals));
    for (size_t i = 0; i < COUNT_OF(preshader->literals); i++)
        PUT(&chunks[1], (uint32_t)preshader->literals[i]);
    chunks[2] = make_instructions(preshader->code);
    return make_container("CTABCLI4FXLC", chunks);
}

words make_shader(const char *text, const struct made_constant *constants,
                  const struct made_preshader *preshader)
{
    struct blob code;
    if (text_assemble(&task, &(struct text_source){.text = text, .size = strlen(text)}, &code))
        abort();
    words made = {0};
    put_bytes(&made, code.data, 4);
    if (constants)
        put_comment(&made, "CTAB", make_table(constants));
    if (preshader)
        put_comment(&made, "PRES", make_preshader(preshader));
    put_bytes(&made, code.data + 4, code.size - 4);
    return made;
}

words make_container(const char *tags, const words *chunks)
{
    words made = {0};
    uint32_t count = (uint32_t)strlen(tags) / 4;
    put_bytes(&made, "DXBC", 4);
    PUT(&made, 0, 0, 0, 0, 1, 0, count);
    for (uint32_t i = 0; i < count; i++)
        PUT(&made, 0);
    for (size_t i = 0; i < count; i++) {
        uint32_t offset = put_bytes(&made, tags + i * 4, 4);
        made.items[8 + i] = offset;
        put_block(&made, chunks[i].items, size_of(chunks[i]));
    }
    made.items[6] = made.count * 4;
    container_checksum((uint8_t *)made.items, size_of(made), (uint8_t *)&made.items[1]);
    return made;
}
