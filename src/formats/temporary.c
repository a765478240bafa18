/* tmpfile ignores TMPDIR, and on Windows needs the right to write in the drive's root. */
#include "formats/temporary.h"

#ifdef _WIN32
#include <errno.h>
#include <windows.h>

FILE *open_temporary(void)
{
    char folder[MAX_PATH], path[MAX_PATH];
    errno = EACCES;
    if (GetTempPathA(MAX_PATH, folder) - 1 >= MAX_PATH - 1 ||
        !GetTempFileNameA(folder, "dxs", 0, path))
        return NULL;
    return fopen(path, "w+bTD");
}
#else
#include <stdlib.h>
#include <unistd.h>

FILE *open_temporary(void)
{
    const char *folder = getenv("TMPDIR");
    char path[4096];
    snprintf(path, sizeof(path), "%s/dxspv-XXXXXX", folder && *folder ? folder : "/tmp");
    int descriptor = mkstemp(path);
    if (descriptor < 0)
        return NULL;
    unlink(path);
    FILE *stream = fdopen(descriptor, "w+b");
    if (!stream)
        close(descriptor);
    return stream;
}
#endif
