#include "support.h"

#include <stdarg.h>
#include <stdio.h>

void log_message(const char *format, ...)
{
    char text[512], line[sizeof(text) + 16];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof(text), format, arguments);
    va_end(arguments);
    snprintf(line, sizeof(line), "dxspv-d3d9: %s\n", text);
    fputs(line, stderr);
    fflush(stderr);
    OutputDebugStringA(line);
}

static void to_utf8(const WCHAR *wide, char *text, size_t size)
{
    if (!WideCharToMultiByte(CP_UTF8, 0, wide, -1, text, (int)size, NULL, NULL))
        text[0] = '\0';
}

static bool read_variable(const WCHAR *name, char *text, size_t size)
{
    WCHAR wide[MAX_PATH];
    DWORD length = GetEnvironmentVariableW(name, wide, MAX_PATH);
    text[0] = '\0';
    if (length > 0 && length < MAX_PATH)
        to_utf8(wide, text, size);
    return text[0] != '\0';
}

static dxspv_float_profile read_float_profile(void)
{
    static const char *const names[] = {
        [DXSPV_FLOAT_D3D9] = "d3d9",         [DXSPV_FLOAT_D3D8] = "d3d8",
        [DXSPV_FLOAT_HARDWARE] = "hardware", [DXSPV_FLOAT_FAST] = "fast",
        [DXSPV_FLOAT_NONE] = "none",
    };
    char text[4 * MAX_PATH];
    if (!read_variable(L"DXSPV_D3D9_FLOAT", text, sizeof(text)))
        return DXSPV_FLOAT_DEFAULT;
    for (size_t i = DXSPV_FLOAT_D3D9; i < COUNT_OF(names); i++) {
        if (strcmp(text, names[i]) == 0)
            return (dxspv_float_profile)i;
    }
    log_message("DXSPV_D3D9_FLOAT is ignored: it must be d3d9, d3d8, hardware, fast or none");
    return DXSPV_FLOAT_DEFAULT;
}

static void read_cache_path(char *path, size_t size)
{
    static const WCHAR suffix[] = L".dxspv-cache";
    WCHAR program[MAX_PATH + COUNT_OF(suffix)];
    if (read_variable(L"DXSPV_D3D9_CACHE", path, size)) {
        if (strcmp(path, "off") == 0)
            path[0] = '\0';
        return;
    }
    DWORD length = GetModuleFileNameW(NULL, program, MAX_PATH);
    if (length > 0 && length < MAX_PATH) {
        memcpy(program + length, suffix, sizeof(suffix));
        to_utf8(program, path, size);
    }
}

void settings_read(struct settings *settings)
{
    settings->float_profile = read_float_profile();
    read_variable(L"DXSPV_D3D9_DUMP", settings->dump_folder, sizeof(settings->dump_folder));
    read_cache_path(settings->cache_path, sizeof(settings->cache_path));
}

void dump_file(const char *folder, const char *prefix, uint64_t hash, const char *extension,
               const void *data, size_t size)
{
    char path[5 * MAX_PATH];
    WCHAR wide[COUNT_OF(path)];
    snprintf(path, sizeof(path), "%s\\%s-%08lx%08lx.%s", folder, prefix, (DWORD)(hash >> 32),
             (DWORD)hash, extension);
    FILE *file = NULL;
    if (MultiByteToWideChar(CP_UTF8, 0, path, -1, wide, COUNT_OF(wide)))
        file = _wfopen(wide, L"wb");
    if (file) {
        bool whole = fwrite(data, 1, size, file) == size;
        if (fclose(file) == 0 && whole)
            return;
        _wremove(wide);
    }
    log_message("a shader could not be written to the folder in DXSPV_D3D9_DUMP");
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

static void **find_slot(const struct table *table, const void *key, size_t key_size)
{
    size_t at = (size_t)hash_bytes(key, key_size) & (table->capacity - 1);
    while (table->entries[at] && memcmp(table->entries[at], key, key_size) != 0)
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
