#include "files.h"

#include <stdarg.h>

#define HASH_FORMAT "%08lx%08lx"
#define HASH_HALVES(hash) (DWORD)((hash) >> 32), (DWORD)(hash)

bool make_path(char path[PATH_SIZE], const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(path, PATH_SIZE, format, arguments);
    va_end(arguments);
    if (length < 0 || length >= PATH_SIZE)
        path[0] = '\0';
    return length >= 0 && length < PATH_SIZE;
}

bool narrow_path(const WCHAR *wide, char path[PATH_SIZE])
{
    if (!WideCharToMultiByte(CP_UTF8, 0, wide, -1, path, PATH_SIZE, NULL, NULL))
        path[0] = '\0';
    return path[0] != '\0';
}

static bool widen_path(const char *path, WCHAR wide[PATH_SIZE])
{
    return path[0] && MultiByteToWideChar(CP_UTF8, 0, path, -1, wide, PATH_SIZE);
}

bool program_path(const char *ending, char path[PATH_SIZE])
{
    WCHAR wide[MAX_PATH];
    char program[PATH_SIZE];
    DWORD length = GetModuleFileNameW(NULL, wide, MAX_PATH);
    path[0] = '\0';
    return length > 0 && length < MAX_PATH && narrow_path(wide, program) &&
           make_path(path, "%s%s", program, ending);
}

FILE *open_file(const char *path, const WCHAR *mode)
{
    WCHAR wide[PATH_SIZE];
    return widen_path(path, wide) ? _wfopen(wide, mode) : NULL;
}

char *read_file(const char *path, size_t *size)
{
    FILE *file = open_file(path, L"rb");
    if (!file)
        return NULL;
    *size = fseek(file, 0, SEEK_END) == 0 ? (size_t)ftell(file) : SIZE_MAX;
    char *bytes = *size <= DXSPV_MAX_SHADER_SIZE ? calloc(*size + 1, 1) : NULL;
    if (bytes && (fseek(file, 0, SEEK_SET) != 0 || fread(bytes, 1, *size, file) != *size)) {
        free(bytes);
        bytes = NULL;
    }
    fclose(file);
    return bytes;
}

void dump_file(const char *folder, const char *prefix, uint64_t hash, const char *extension,
               const void *data, size_t size)
{
    char path[PATH_SIZE];
    WCHAR wide[PATH_SIZE];
    if (widen_path(folder, wide))
        CreateDirectoryW(wide, NULL);
    make_path(path, "%s\\%s-" HASH_FORMAT ".%s", folder, prefix, HASH_HALVES(hash), extension);
    FILE *file = open_file(path, L"wb");
    if (file) {
        bool whole = fwrite(data, 1, size, file) == size;
        if (fclose(file) == 0 && whole)
            return;
        if (widen_path(path, wide))
            _wremove(wide);
    }
    log_message("a shader could not be written to %s", folder);
}

bool find_hashed_file(const char *folder, uint64_t hash, const char *extension,
                      char path[PATH_SIZE])
{
    char name[PATH_SIZE];
    WCHAR pattern[PATH_SIZE];
    WIN32_FIND_DATAW found;
    make_path(path, "%s\\*" HASH_FORMAT ".%s", folder, HASH_HALVES(hash), extension);
    HANDLE search =
        widen_path(path, pattern) ? FindFirstFileW(pattern, &found) : INVALID_HANDLE_VALUE;
    if (search == INVALID_HANDLE_VALUE)
        return false;
    FindClose(search);
    return narrow_path(found.cFileName, name) && make_path(path, "%s\\%s", folder, name);
}
