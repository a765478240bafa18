/* The settings file and shader replacement, which d3d9.dll has from the same code. The program must
 * be alone in a folder that it can write. */
#include "fixture.h"

#include <stdio.h>

static const char red_shader[] = "ps_1_1\n def c0, 1, 0, 0, 1\n mov r0, c0";

/* The result lasts until the next call. */
static const char *beside_program(const char *name)
{
    static char path[2 * MAX_PATH];
    GetModuleFileNameA(NULL, path, MAX_PATH);
    snprintf(strrchr(path, '\\') + 1, MAX_PATH, "%s", name);
    return path;
}

static void write_bytes(const char *name, const void *bytes, size_t size)
{
    FILE *file = fopen(beside_program(name), "wb");
    CHECK(file && fwrite(bytes, 1, size, file) == size && fclose(file) == 0);
}

static void write_text(const char *name, const char *text)
{
    write_bytes(name, text, strlen(text));
}

static bool file_has(const char *name, const char *words)
{
    static char text[1 << 16];
    FILE *file = fopen(beside_program(name), "rb");
    CHECK(file);
    text[fread(text, 1, sizeof(text) - 1, file)] = '\0';
    fclose(file);
    return strstr(text, words);
}

static bool log_has(const char *words)
{
    return file_has("d3d8-tests.exe.dxspv-d3d8.log", words);
}

/* Settings are read when a device is made. */
static void restart(const char *settings)
{
    write_text("dxspv.ini", settings);
    release_kept();
    CHECK(close_device() == 0);
    open_device();
    CHECK(DeleteFileA(beside_program("dxspv.ini")));
}

/* Has the red shader dumped, and gives FOLDER\ps_1_1-HASH.asm. */
static void dump_red_shader(const char *folder, char name[MAX_PATH])
{
    WIN32_FIND_DATAA found;
    snprintf(name, MAX_PATH, "dump = %s", folder);
    restart(name);
    use_shader(red_shader);
    snprintf(name, MAX_PATH, "%s\\ps_1_1-*.asm", folder);
    CHECK(FindClose(FindFirstFileA(beside_program(name), &found)));
    snprintf(name, MAX_PATH, "%.32s\\%.32s", folder, found.cFileName);
}

static void check_red_shader(int line, D3DCOLOR expected)
{
    DWORD code[32], size = sizeof(code);
    CALL(GetPixelShaderFunction, use_shader(red_shader), code, &size);
    CHECK(size == 44 && memcmp(code, assemble(red_shader), size) == 0);
    draw_quad(0.5F, 0x0000ff);
    check_pixel(__FILE__, line, MIDDLE, MIDDLE, expected);
}

static void an_edited_dump_replaces_the_shader(void)
{
    char name[MAX_PATH];
    dump_red_shader("edited", name);
    CHECK(file_has(name, "mov r0, c0"));
    restart("\xef\xbb\xbf# A comment\r\n\r\n  Replace=edited  \r\ndump = edited");
    check_red_shader(__LINE__, 0xff0000);
    write_text(name, "ps_3_0\n def c1, 0, 0.25, 0, 0\n defi i0, 2, 0, 0, 0\n mov r0, c1\n"
                     "rep i0\n add r0, r0, c1\n endrep\n mov oC0, r0");
    use_shader("vs_1_1\n mov oPos, v0");
    check_red_shader(__LINE__, 0x00bf00);
    CHECK(file_has(name, "endrep"));
}

static void bytecode_replaces_it_too(void)
{
    char name[MAX_PATH];
    dump_red_shader("binary", name);
    CHECK(DeleteFileA(beside_program(name)));
    memcpy(strrchr(name, '.'), ".bin", sizeof(".bin"));
    restart("replace = binary");
    write_bytes(name, assemble("ps_1_1\n mov r0, v0"), 20);
    check_red_shader(__LINE__, 0x0000ff);
    write_bytes(name, assemble("ps_1_1\n mov r0, v0"), 10);
    check_red_shader(__LINE__, 0xff0000);
}

static void a_bad_replacement_is_named_and_ignored(void)
{
    char name[MAX_PATH];
    dump_red_shader("bad", name);
    restart("replace = bad\ndump = bad");
    write_text(name, "ps_1_1\n mov r0, v0\n frobnicate r0");
    check_red_shader(__LINE__, 0xff0000);
    CHECK(log_has(".asm:3:2: ") && file_has(name, "frobnicate"));
    write_text(name, "vs_1_1\n mov oPos, v0");
    check_red_shader(__LINE__, 0xff0000);
    CHECK(log_has(".asm is ignored: it is not a valid pixel shader"));
}

/* Red if 0 times infinity is 0, as in every profile but "fast" and "none". */
static void check_product(int line, D3DCOLOR expected)
{
    use_shader(
        "vs_1_1\n mov oPos, v0\n mul r0, c0.x, c0.y\n sge oD0.x, r0.x, c0.x\n mov oD0.yzw, c0.x");
    CALL(SetVertexShaderConstant, 0, ((DWORD[4]){0, 0x7f800000}), 1);
    draw_quad(0.5F, 0);
    check_pixel(__FILE__, line, MIDDLE, MIDDLE, expected);
}

static void a_variable_overrides_the_file(void)
{
    restart("float = Fast\ncolour = blue\nnonsense");
    check_product(__LINE__, 0);
    CHECK(log_has("line 2 of dxspv.ini is ignored: there is no such setting"));
    CHECK(log_has("line 3 of dxspv.ini is ignored: it must be NAME = VALUE"));
    SetEnvironmentVariableA("DXSPV_D3D9_FLOAT", "hardware");
    restart("float = fast");
    SetEnvironmentVariableA("DXSPV_D3D9_FLOAT", NULL);
    check_product(__LINE__, 0xff0000);
}

static void the_file_places_the_cache(void)
{
    restart("cache = \"elsewhere.cache\"");
    draw_quad(0.5F, 0x00ff00);
    PIXEL(MIDDLE, MIDDLE, 0x00ff00);
    restart("cache = Off");
    CHECK(DeleteFileA(beside_program("elsewhere.cache")));
    draw_quad(0.5F, 0x00ff00);
    restart("");
    CHECK(GetFileAttributesA(beside_program("off")) == INVALID_FILE_ATTRIBUTES);
}

const struct test player_tests[] = {
    TEST(an_edited_dump_replaces_the_shader),
    TEST(bytecode_replaces_it_too),
    TEST(a_bad_replacement_is_named_and_ignored),
    TEST(a_variable_overrides_the_file),
    TEST(the_file_places_the_cache),
    {0},
};
