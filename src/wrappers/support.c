#include "support.h"

#include "files.h"

#include <stdarg.h>
#include <stdio.h>

int direct3d_version = 9;

/* On Windows a game has no stderr, so messages also go to a file, made at the first of them. */
static BOOL CALLBACK open_log(INIT_ONCE *once, void *unused, void **log)
{
    (void)once;
    (void)unused;
    char path[PATH_SIZE];
    const char *ending = direct3d_version == 8 ? ".dxspv-d3d8.log" : ".dxspv-d3d9.log";
    *log = program_path(ending, path) ? open_file(path, L"w") : NULL;
    return TRUE;
}

void log_message(const char *format, ...)
{
    static INIT_ONCE once = INIT_ONCE_STATIC_INIT;
    char text[2 * PATH_SIZE], line[sizeof(text) + 32];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof(text), format, arguments);
    va_end(arguments);
    snprintf(line, sizeof(line), "dxspv-d3d%d: %s\n", direct3d_version, text);

    void *streams[] = {stderr, NULL};
    InitOnceExecuteOnce(&once, open_log, NULL, &streams[1]);
    for (size_t i = 0; i < COUNT_OF(streams) && streams[i]; i++) {
        fputs(line, streams[i]);
        fflush(streams[i]);
    }
    OutputDebugStringA(line);
}

/* FNV-1a, a word at a time: all that is hashed is made of words. */
uint64_t hash_bytes(const void *data, size_t size)
{
    uint64_t hash = 0xcbf29ce484222325ULL;
    for (size_t at = 0; at + sizeof(uint32_t) <= size; at += sizeof(uint32_t)) {
        uint32_t word;
        memcpy(&word, (const char *)data + at, sizeof(word));
        hash = (hash ^ word) * 0x100000001b3ULL;
    }
    return hash ^ hash >> 29;
}

/* Quicker than hash_bytes, since no multiplication waits for another. */
static uint32_t hash_key(const void *key, size_t size)
{
    uint32_t hash = 0;
    for (uint32_t word, at = 0; at + sizeof(word) <= size; at += sizeof(word)) {
        memcpy(&word, (const char *)key + at, sizeof(word));
        hash = (hash << 7 | hash >> 25) + word * 0x9e3779b1U;
    }
    hash = (hash ^ hash >> 16) * 0x85ebca6bU;
    return hash ^ hash >> 15;
}

static void **find_slot(const struct table *table, const void *key, size_t key_size)
{
    size_t at = hash_key(key, key_size) & (table->capacity - 1);
    while (table->entries[at] && !same_bytes(table->entries[at], key, key_size))
        at = (at + 1) & (table->capacity - 1);
    return &table->entries[at];
}

static bool grow_table(struct table *table, size_t key_size)
{
    struct table grown = {NULL, table->capacity ? 2 * table->capacity : 8, table->count};
    grown.entries = calloc(grown.capacity, sizeof(void *));
    if (!grown.entries)
        return false;
    for (size_t i = 0; i < table->capacity; i++) {
        if (table->entries[i])
            *find_slot(&grown, table->entries[i], key_size) = table->entries[i];
    }
    free(table->entries);
    *table = grown;
    return true;
}

void *table_get(struct table *table, const void *key, size_t key_size, size_t entry_size)
{
    if (2 * table->count >= table->capacity && !grow_table(table, key_size))
        return NULL;
    void **slot = find_slot(table, key, key_size);
    if (!*slot && (*slot = calloc(1, entry_size))) {
        memcpy(*slot, key, key_size);
        table->count++;
    }
    return *slot;
}

void *table_pop(struct table *table)
{
    while (table->capacity > 0) {
        void *entry = table->entries[--table->capacity];
        if (entry)
            return entry;
    }
    free(table->entries);
    *table = (struct table){0};
    return NULL;
}

void table_free(struct table *table)
{
    for (void *entry; (entry = table_pop(table));)
        free(entry);
}

void *array_grow(void *elements, size_t count, size_t *capacity, size_t element_size)
{
    if (count < *capacity)
        return elements;
    size_t wanted = 2 * count + 4;
    void *grown = realloc(elements, wanted * element_size);
    if (grown)
        *capacity = wanted;
    return grown;
}

void unpack_color(D3DCOLOR color, float rgba[4])
{
    static const unsigned shifts[4] = {16, 8, 0, 24};
    for (int i = 0; i < 4; i++)
        rgba[i] = (float)(color >> shifts[i] & 0xff) / 255.0F;
}
