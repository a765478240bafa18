/* What the Direct3D 8 and 9 programs share: a runner, checks and a quad. They use only Microsoft's
 * interfaces, and get their bytecode from D3DAssemble. cmocka has no MinGW package. */
#ifndef DXSPV_TESTS_DIRECT3D_HARNESS_H
#define DXSPV_TESTS_DIRECT3D_HARNESS_H

#define COBJMACROS
#include <objbase.h>

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

enum {
    EDGE = 64,
    MIDDLE = EDGE / 2
};

struct test {
    const char *name;
    void (*run)(void);
};

#define TEST(function)      \
    {                       \
#function, function \
    }

/* Lists of either end with an empty entry. */
struct group {
    const char *name;
    const struct test *tests;
};

HWND open_window(void);
/* Runs the named tests and groups, or else all, each on a new device. `close_device` gives the
 * references that are left. */
bool run_tests(const struct group *groups, char **names, void (*open_device)(void),
               ULONG (*close_device)(void));

/* Counts the check, and ends the test if it fails. */
__attribute__((format(printf, 4, 5))) void check(const char *file, int line, bool passed,
                                                 const char *format, ...);
void check_result(const char *file, int line, HRESULT result, HRESULT expected);
/* Without alpha, and within 2 in each channel. */
void check_color(const char *file, int line, UINT x, UINT y, DWORD color, DWORD expected);
/* Of render target 0. Each version's fixture has its own. */
void check_pixel(const char *file, int line, UINT x, UINT y, DWORD expected);

#define CHECK(condition) check(__FILE__, __LINE__, condition, "%s", #condition)
#define GIVES(expected, call) check_result(__FILE__, __LINE__, call, expected)
#define TRY(call) GIVES(S_OK, call)
#define PIXEL(x, y, expected) check_pixel(__FILE__, __LINE__, x, y, expected)

/* Releases the object after the test, or at release_kept. */
void *keep(void *object);
void release_kept(void);

DWORD float_bits(float value);
/* The bytecode is kept. */
const DWORD *assemble(const char *text);
/* Sets a function pointer, to NULL if there is no such export. */
void find_export(const char *library, const char *name, void *pointer);

struct vertex {
    float position[3], normal[3];
    DWORD color;
    float coordinates[3];
};

#define QUAD_FVF \
    (D3DFVF_XYZ | D3DFVF_NORMAL | D3DFVF_DIFFUSE | D3DFVF_TEX1 | D3DFVF_TEXCOORDSIZE3(0))

/* A strip that faces the camera and fills the target. (u, v) goes from (0, 0) at the top left to
 * (1, 1), and the third coordinate is z. */
void make_quad(struct vertex quad[4], float z, DWORD color);

#endif
