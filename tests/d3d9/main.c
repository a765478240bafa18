/* d3d9-tests [NAME...] runs those tests or groups, or else all. */
#include "fixture.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>

IDirect3DDevice9 *device;
D3DPRESENT_PARAMETERS parameters;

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

static void open_device(IDirect3D9 *direct3d, HWND window)
{
    parameters = (D3DPRESENT_PARAMETERS){.BackBufferWidth = EDGE,
                                         .BackBufferHeight = EDGE,
                                         .BackBufferFormat = D3DFMT_A8R8G8B8,
                                         .SwapEffect = D3DSWAPEFFECT_DISCARD,
                                         .hDeviceWindow = window,
                                         .Windowed = TRUE,
                                         .EnableAutoDepthStencil = TRUE,
                                         .AutoDepthStencilFormat = D3DFMT_D24S8};
    TRY(IDirect3D9_CreateDevice(direct3d, 0, D3DDEVTYPE_HAL, window,
                                D3DCREATE_HARDWARE_VERTEXPROCESSING | D3DCREATE_FPU_PRESERVE,
                                &parameters, &device));
    RENDER(LIGHTING, FALSE);
    RENDER(CULLMODE, D3DCULL_NONE);
    clear(0);
}

static bool passes(const struct test *test, IDirect3D9 *direct3d, HWND window)
{
    if (setjmp(failure))
        return false;
    open_device(direct3d, window);
    test->run();
    return true;
}

static bool run(const struct test *test, IDirect3D9 *direct3d, HWND window)
{
    bool passed = passes(test, direct3d, window);
    while (kept_count > 0) {
        kept_count--;
        IUnknown_Release(kept[kept_count]);
    }
    if (device && IDirect3DDevice9_Release(device) != 0) {
        puts("the device still has references");
        passed = false;
    }
    device = NULL;
    printf("%s %s\n", passed ? "ok" : "FAILED", test->name);
    fflush(stdout);
    return passed;
}

static bool is_named(const char *name, char **arguments)
{
    while (*arguments && strcmp(*arguments, name) != 0)
        arguments++;
    return *arguments;
}

int main(int argc, char **argv)
{
    static const struct {
        const char *name;
        const struct test *tests;
    } groups[] = {
        {"arithmetic", arithmetic_tests}, {"device", device_tests},  {"display", display_tests},
        {"extended", extended_tests},     {"rules", rule_tests},     {"fixed", fixed_tests},
        {"resources", resource_tests},    {"shaders", shader_tests}, {"targets", target_tests}};
    HWND window = CreateWindowA("static", "dxspv", WS_POPUP | WS_VISIBLE, 0, 0, EDGE, EDGE, NULL,
                                NULL, NULL, NULL);
    IDirect3D9 *direct3d = Direct3DCreate9(D3D_SDK_VERSION);
    D3DADAPTER_IDENTIFIER9 identifier;
    if (!window || !direct3d ||
        FAILED(IDirect3D9_GetAdapterIdentifier(direct3d, 0, 0, &identifier))) {
        puts("there is no window, or no Direct3D");
        return 1;
    }
    printf("driver %s\n", identifier.Driver);

    unsigned count = 0, failed = 0;
    for (size_t i = 0; i < COUNT_OF(groups); i++) {
        for (const struct test *test = groups[i].tests; test->name; test++) {
            if (argc > 1 && !is_named(groups[i].name, argv + 1) && !is_named(test->name, argv + 1))
                continue;
            count++;
            failed += !run(test, direct3d, window);
        }
    }
    IDirect3D9_Release(direct3d);
    printf("%u tests, %u checks, %u failed\n", count, check_count, failed);
    return failed > 0 || count == 0;
}
