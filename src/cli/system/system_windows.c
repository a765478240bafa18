/* The program's manifest makes UTF-8 the code page, so the narrow functions take any path. */
#include "cli/system/system.h"

#include "formats/temporary.h"

#include <errno.h>
#include <fcntl.h>
#include <io.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <windows.h>

/* cmd leaves *.bin to the program. NOLINTNEXTLINE(bugprone-reserved-identifier) */
int _dowildcard = 1;

static atomic_bool is_interrupted;
static UINT first_code_page;

static bool fail(void)
{
    switch (GetLastError()) {
    case ERROR_FILE_NOT_FOUND:
    case ERROR_PATH_NOT_FOUND: errno = ENOENT; break;
    case ERROR_ALREADY_EXISTS: errno = EEXIST; break;
    case ERROR_FILENAME_EXCED_RANGE: errno = ENAMETOOLONG; break;
    case ERROR_INVALID_NAME: errno = EINVAL; break;
    case ERROR_DISK_FULL: errno = ENOSPC; break;
    case ERROR_WRITE_PROTECT: errno = EROFS; break;
    default: errno = EPERM; break;
    }
    return false;
}

static HANDLE handle_of(FILE *stream)
{
    return (HANDLE)_get_osfhandle(_fileno(stream)); /* NOLINT(performance-no-int-to-ptr) */
}

static void restore_console(void)
{
    SetConsoleOutputCP(first_code_page);
}

void system_start(char **arguments)
{
    for (; *arguments; arguments++)
        for (char *c = *arguments; (c = strchr(c, '\\'));)
            *c = '/';
    _setmode(_fileno(stdin), _O_BINARY);
    _setmode(_fileno(stdout), _O_BINARY);
    _setmode(_fileno(stderr), _O_BINARY);
    DWORD mode;
    if (GetConsoleMode(handle_of(stderr), &mode))
        SetConsoleMode(handle_of(stderr), mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING);
    first_code_page = GetConsoleOutputCP();
    if (first_code_page && SetConsoleOutputCP(GetACP()))
        atexit(restore_console);
}

static HANDLE open_to_ask(const char *path)
{
    return CreateFileA(path, 0, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE, NULL,
                       OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS, NULL);
}

/* A cloud's placeholders are reparse points too, but stand for no other name. */
static bool is_link(const char *path)
{
    DWORD attributes = GetFileAttributesA(path);
    if (attributes == INVALID_FILE_ATTRIBUTES || !(attributes & FILE_ATTRIBUTE_REPARSE_POINT))
        return false;
    WIN32_FIND_DATAA entry;
    HANDLE search = FindFirstFileA(path, &entry);
    return search == INVALID_HANDLE_VALUE ||
           (FindClose(search) && IsReparseTagNameSurrogate(entry.dwReserved0));
}

struct file_facts system_examine(const char *path)
{
    struct file_facts facts = {FILE_MISSING, .is_link = is_link(path)};
    HANDLE file = open_to_ask(path);
    if (file == INVALID_HANDLE_VALUE)
        return facts;
    BY_HANDLE_FILE_INFORMATION about;
    facts.kind = FILE_OTHER;
    if (GetFileType(file) == FILE_TYPE_DISK && GetFileInformationByHandle(file, &about)) {
        facts.kind = about.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY ? FILE_FOLDER : FILE_PLAIN;
        facts.size = (uint64_t)about.nFileSizeHigh << 32 | about.nFileSizeLow;
        facts.identity[0] = about.dwVolumeSerialNumber;
        facts.identity[1] = (uint64_t)about.nFileIndexHigh << 32 | about.nFileIndexLow;
    }
    CloseHandle(file);
    return facts;
}

char *system_resolve(const char *path)
{
    enum {
        ROOM = 4 * MAX_PATH
    };
    HANDLE file = is_link(path) ? open_to_ask(path) : INVALID_HANDLE_VALUE;
    if (file == INVALID_HANDLE_VALUE)
        return NULL;
    char resolved[ROOM];
    DWORD length = GetFinalPathNameByHandleA(file, resolved, ROOM, 0);
    CloseHandle(file);
    if (length == 0 || length >= ROOM)
        return NULL;
    for (char *c = resolved; (c = strchr(c, '\\'));)
        *c = '/';
    return strdup(resolved);
}

bool system_make_folder(const char *path)
{
    return CreateDirectoryA(path, NULL) || fail();
}

FILE *system_create(const char *path)
{
    int descriptor = _open(path, _O_WRONLY | _O_CREAT | _O_EXCL | _O_BINARY, _S_IREAD | _S_IWRITE);
    FILE *stream = descriptor < 0 ? NULL : _fdopen(descriptor, "wb");
    if (descriptor >= 0 && !stream)
        _close(descriptor);
    return stream;
}

bool system_rename(const char *from, const char *to)
{
    return MoveFileExA(from, to, MOVEFILE_REPLACE_EXISTING) || fail();
}

bool system_is_terminal(FILE *stream)
{
    DWORD mode;
    return GetConsoleMode(handle_of(stream), &mode);
}

uint32_t system_core_count(void)
{
    SYSTEM_INFO system;
    GetSystemInfo(&system);
    return system.dwNumberOfProcessors;
}

/* The C library has no such stream, but a short-lived file never leaves the cache. */
FILE *system_open_memory(char **text, size_t *size)
{
    *text = NULL;
    *size = 0;
    return open_temporary();
}

bool system_close_memory(FILE *stream, char **text, size_t *size)
{
    long end = ftell(stream);
    *size = end < 0 ? 0 : (size_t)end;
    *text = calloc(*size + 1, 1);
    bool is_whole = end >= 0 && *text && fseek(stream, 0, SEEK_SET) == 0 &&
                    fread(*text, 1, *size, stream) == *size;
    return fclose(stream) == 0 && is_whole;
}

static BOOL WINAPI note_interrupt(DWORD event)
{
    return event <= CTRL_BREAK_EVENT && !atomic_exchange(&is_interrupted, true);
}

void system_defer_interrupts(void)
{
    SetConsoleCtrlHandler(note_interrupt, TRUE);
}

bool system_is_interrupted(void)
{
    return is_interrupted;
}

void system_obey_interrupt(void)
{
    if (is_interrupted)
        exit((int)STATUS_CONTROL_C_EXIT);
}
