#include "wrappers/vkd3d/loader.h"

#include <windows.h>

#include <wchar.h>

#define FILE_NAME L"\\libvkd3d-shader-1.dll"

static BOOL CALLBACK run(INIT_ONCE *once, void *function, void **context)
{
    (void)once, (void)context;
    (*(void (**)(void))function)();
    return TRUE;
}

void loader_once(void (*function)(void))
{
    static INIT_ONCE once = INIT_ONCE_STATIC_INIT;
    InitOnceExecuteOnce(&once, run, (void *)&function, NULL);
}

void loader_search(bool (*takes)(void *library))
{
    wchar_t path[MAX_PATH + sizeof(FILE_NAME)] = L"";
    SetLastError(ERROR_SUCCESS);
    DWORD length = GetEnvironmentVariableW(L"" ORIGINAL_VARIABLE, path, MAX_PATH);
    if (!length && GetLastError() == ERROR_ENVVAR_NOT_FOUND) {
        length = GetSystemDirectoryW(path, MAX_PATH);
        wcscat(path, FILE_NAME);
    }
    HMODULE library = length && length < MAX_PATH ? LoadLibraryW(path) : NULL;
    if (library && !takes(library))
        FreeLibrary(library);
}

loaded_function *loader_function(void *library, const char *name)
{
    return (loaded_function *)GetProcAddress(library, name);
}
