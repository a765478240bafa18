#include "harness.h"

#include <d3dcommon.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

static jmp_buf failure;
static unsigned check_count;
static IUnknown *kept[256];
static size_t kept_count;

void check(const char *file, int line, bool passed, const char *format, ...)
{
    check_count++;
    if (passed)
        return;
    va_list arguments;
    va_start(arguments, format);
    printf("%s:%d: ", file, line);
    vprintf(format, arguments);
    putchar('\n');
    va_end(arguments);
    longjmp(failure, 1);
}

void check_result(const char *file, int line, HRESULT result, HRESULT expected)
{
    check(file, line, result == expected, "gave %#lx, not %#lx", (ULONG)result, (ULONG)expected);
}

void *keep(void *object)
{
    CHECK(object && kept_count < COUNT_OF(kept));
    kept[kept_count++] = object;
    return object;
}

void check_color(const char *file, int line, UINT x, UINT y, DWORD color, DWORD expected)
{
    bool near_enough = true;
    for (int shift = 0; shift < 24; shift += 8)
        near_enough &= abs((int)(color >> shift & 0xff) - (int)(expected >> shift & 0xff)) <= 2;
    check(file, line, near_enough, "pixel (%u, %u) is %06lx, not %06lx", x, y, color & 0xffffff,
          expected & 0xffffff);
}

void release_kept(void)
{
    while (kept_count > 0) {
        kept_count--;
        IUnknown_Release(kept[kept_count]);
    }
}

DWORD float_bits(float value)
{
    DWORD bits;
    memcpy(&bits, &value, sizeof(bits));
    return bits;
}

const DWORD *assemble(const char *text)
{
    HRESULT(WINAPI * assembler)
    (const void *, SIZE_T, const char *, const void *, void *, UINT, ID3DBlob **, ID3DBlob **);
    find_export("d3dcompiler_47.dll", "D3DAssemble", &assembler);
    CHECK(assembler);
    ID3DBlob *code = NULL, *errors = NULL;
    HRESULT result = assembler(text, strlen(text), NULL, NULL, NULL, 0, &code, &errors);
    check(__FILE__, __LINE__, SUCCEEDED(result), "%s\n%s", text,
          errors ? (const char *)ID3D10Blob_GetBufferPointer(errors) : "");
    keep(code);
    return ID3D10Blob_GetBufferPointer(code);
}

void find_export(const char *library, const char *name, void *pointer)
{
    FARPROC found = GetProcAddress(LoadLibraryA(library), name);
    memcpy(pointer, &found, sizeof(found));
}

void make_quad(struct vertex quad[4], float z, DWORD color)
{
    for (int i = 0; i < 4; i++) {
        float u = i & 1 ? 1.0F : 0.0F, v = i & 2 ? 1.0F : 0.0F;
        quad[i] = (struct vertex){{2 * u - 1, 1 - 2 * v, z}, {0, 0, -1}, color, {u, v, z}};
    }
}

HWND open_window(void)
{
    return CreateWindowA("static", "dxspv", WS_POPUP | WS_VISIBLE, 0, 0, EDGE, EDGE, NULL, NULL,
                         NULL, NULL);
}

static bool passes(const struct test *test, void (*open_device)(void))
{
    if (setjmp(failure))
        return false;
    open_device();
    test->run();
    return true;
}

static bool is_named(const char *name, char **names)
{
    while (*names && strcmp(*names, name) != 0)
        names++;
    return *names;
}

bool run_tests(const struct group *groups, char **names, void (*open_device)(void),
               ULONG (*close_device)(void))
{
    unsigned count = 0, failed = 0;
    for (const struct group *group = groups; group->name; group++) {
        for (const struct test *test = group->tests; test->name; test++) {
            if (*names && !is_named(group->name, names) && !is_named(test->name, names))
                continue;
            bool passed = passes(test, open_device);
            release_kept();
            if (close_device() != 0) {
                puts("the device still has references");
                passed = false;
            }
            printf("%s %s\n", passed ? "ok" : "FAILED", test->name);
            fflush(stdout);
            count++;
            failed += !passed;
        }
    }
    printf("%u tests, %u checks, %u failed\n", count, check_count, failed);
    return count > 0 && failed == 0;
}
