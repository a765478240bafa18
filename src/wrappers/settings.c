#include "settings.h"

#define FILE_NAME "dxspv.ini"

enum setting {
    SETTING_FLOAT,
    SETTING_DUMP,
    SETTING_REPLACE,
    SETTING_CACHE,
    SETTING_COUNT
};

static const struct {
    const char *key;
    const WCHAR *variable;
    bool is_path;
} rows[SETTING_COUNT] = {
    [SETTING_FLOAT] = {"float", L"DXSPV_D3D9_FLOAT", false},
    [SETTING_DUMP] = {"dump", L"DXSPV_D3D9_DUMP", true},
    [SETTING_REPLACE] = {"replace", L"DXSPV_D3D9_REPLACE", true},
    [SETTING_CACHE] = {"cache", L"DXSPV_D3D9_CACHE", true},
};

struct choices {
    char folder[PATH_SIZE]; /* the program's, with its last backslash */
    char values[SETTING_COUNT][PATH_SIZE];
};

static char *trim(char *text)
{
    text += strspn(text, " \t");
    for (size_t length = strlen(text); length > 0 && strchr(" \t\r", text[length - 1]); length--)
        text[length - 1] = '\0';
    return text;
}

/* Explorer copies a path with them. */
static char *unquote(char *text)
{
    size_t length = strlen(text);
    if (length < 2 || text[0] != '"' || text[length - 1] != '"')
        return text;
    text[length - 1] = '\0';
    return text + 1;
}

static bool is_off(const char *value)
{
    return !value[0] || _stricmp(value, "off") == 0;
}

/* Gives the fault, or NULL. */
static const char *read_line(struct choices *choices, char *line)
{
    char *equals = strchr(line, '=');
    if (!line[0] || strchr("#;", line[0]))
        return NULL;
    if (!equals)
        return "it must be NAME = VALUE";
    *equals = '\0';
    const char *key = trim(line), *value = unquote(trim(equals + 1));
    for (size_t i = 0; i < SETTING_COUNT; i++) {
        if (_stricmp(key, rows[i].key) != 0)
            continue;
        bool is_relative =
            rows[i].is_path && !is_off(value) && !strchr("\\/", value[0]) && value[1] != ':';
        bool fits =
            make_path(choices->values[i], "%s%s", is_relative ? choices->folder : "", value);
        return fits ? NULL : "its value is too long";
    }
    return "there is no such setting";
}

static void read_settings_file(struct choices *choices)
{
    static const char byte_order_mark[] = "\xef\xbb\xbf";
    char path[PATH_SIZE];
    size_t size;
    make_path(path, "%s" FILE_NAME, choices->folder);
    char *text = read_file(path, &size), *line = text;
    if (text && strlen(text) != size) {
        log_message(FILE_NAME " is ignored: save it as UTF-8");
        line = NULL;
    }
    if (line && strncmp(line, byte_order_mark, strlen(byte_order_mark)) == 0)
        line += strlen(byte_order_mark);
    for (unsigned number = 1; line; number++) {
        char *next = strchr(line, '\n');
        if (next)
            *next++ = '\0';
        const char *fault = read_line(choices, trim(line));
        if (fault)
            log_message("line %u of " FILE_NAME " is ignored: %s", number, fault);
        line = next;
    }
    free(text);
}

static void read_variables(struct choices *choices)
{
    for (size_t i = 0; i < SETTING_COUNT; i++) {
        WCHAR value[MAX_PATH];
        DWORD length = GetEnvironmentVariableW(rows[i].variable, value, MAX_PATH);
        if (length > 0 && length < MAX_PATH)
            narrow_path(value, choices->values[i]);
    }
}

static dxspv_float_profile find_float_profile(const char *name)
{
    static const char *const names[] = {
        [DXSPV_FLOAT_D3D9] = "d3d9",         [DXSPV_FLOAT_D3D8] = "d3d8",
        [DXSPV_FLOAT_HARDWARE] = "hardware", [DXSPV_FLOAT_FAST] = "fast",
        [DXSPV_FLOAT_NONE] = "none",
    };
    for (size_t i = DXSPV_FLOAT_D3D9; i < COUNT_OF(names); i++) {
        if (_stricmp(name, names[i]) == 0)
            return (dxspv_float_profile)i;
    }
    if (name[0]) {
        log_message("the float profile (DXSPV_D3D9_FLOAT) is ignored: it must be d3d9, d3d8, "
                    "hardware, fast or none");
    }
    return direct3d_version == 8 ? DXSPV_FLOAT_D3D8 : DXSPV_FLOAT_DEFAULT;
}

static void choose_path(char path[PATH_SIZE], const char *value)
{
    make_path(path, "%s", is_off(value) ? "" : value);
}

void settings_read(struct settings *settings)
{
    struct choices choices = {0};
    if (program_path("", choices.folder)) {
        strrchr(choices.folder, '\\')[1] = '\0';
        read_settings_file(&choices);
    }
    read_variables(&choices);
    if (!choices.values[SETTING_CACHE][0])
        program_path(".dxspv-cache", choices.values[SETTING_CACHE]);

    settings->float_profile = find_float_profile(choices.values[SETTING_FLOAT]);
    settings->option_flags = direct3d_version == 8 ? DXSPV_OPTION_GLOBAL_DEFINITIONS : 0;
    choose_path(settings->dump_folder, choices.values[SETTING_DUMP]);
    choose_path(settings->replacement_folder, choices.values[SETTING_REPLACE]);
    choose_path(settings->cache_path, choices.values[SETTING_CACHE]);
}
