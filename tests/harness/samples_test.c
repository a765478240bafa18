/* Runs the programs of samples/runtime, and checks what they write. */
#include "assemble.h"

#include <fcntl.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#define SIZE 64
#define PPM_HEADER "P6 64 64 255\n"

enum {
    TRANSLATE = 1,
    VULKAN_DRAW,
    OPENGL_DRAW,
    HEAP_DRAW,
    VERTEX_TEXT,
    PIXEL_TEXT,
    HEAP_VERTEX_TEXT,
    HEAP_PIXEL_TEXT,
    ARGUMENT_COUNT
};

static char *paths[ARGUMENT_COUNT];
static const char *const files[] = {"vertex", "pixel", "vertex4", "pixel4",
                                    "result", "cache", "log"};

static void assemble_file(const char *source, const char *destination)
{
    char *text = read_whole_file(source, NULL);
    assert_non_null(text);
    struct harness_code code = assemble(text);
    free(text);
    FILE *file = fopen(destination, "wb");
    assert_non_null(file);
    assert_int_equal(fwrite(code.bytes, 1, code.size, file), code.size);
    fclose(file);
}

static int set_up(void **state)
{
    (void)state;
    assemble_file(paths[VERTEX_TEXT], "vertex");
    assemble_file(paths[PIXEL_TEXT], "pixel");
    return 0;
}

/* The validation layers print to the standard output, so `expected` shows that they were silent. */
static void run(int sample, const char *a, const char *b, const char *c, const char *d,
                const char *expected)
{
    remove("result");
    pid_t child = fork();
    if (child == 0) {
        dup2(open("log", O_WRONLY | O_CREAT | O_TRUNC, 0600), STDOUT_FILENO);
        setenv("VK_INSTANCE_LAYERS", "VK_LAYER_KHRONOS_validation", 1);
        execl(paths[sample], paths[sample], a, b, c, d, (char *)NULL);
        _exit(127);
    }
    int status = 0;
    waitpid(child, &status, 0);
    assert_int_equal(status, 0);
    char *log = read_whole_file("log", NULL);
    assert_string_equal(log, expected);
    free(log);
}

/* The triangle's red corner is at the middle of the top, and its green and blue ones at the bottom
 * right and left. Green is halved, and the alpha test removes the top quarter. */
static void check_pixel(int column, int row, const uint8_t *pixel)
{
    double down = (row + 0.5) / SIZE;
    double across = (column + 0.5) / SIZE - 0.5;
    double green = down / 2 + across;
    double blue = down / 2 - across;
    bool is_drawn = green > 0 && blue > 0 && row >= SIZE / 4;
    double expected[] = {1 - down, green / 2, blue};
    for (int i = 0; i < 3; i++) {
        if (fabs(pixel[i] - (is_drawn ? expected[i] * 255 : 0)) > 1)
            fail_msg("pixel %d, %d is %d %d %d", column, row, pixel[0], pixel[1], pixel[2]);
    }
}

static void check_image(void)
{
    size_t size;
    uint8_t *image = read_whole_file("result", &size);
    assert_non_null(image);
    assert_int_equal(size, strlen(PPM_HEADER) + (size_t)SIZE * SIZE * 3);
    const uint8_t *pixel = image + strlen(PPM_HEADER);
    for (int i = 0; i < SIZE * SIZE; i++, pixel += 3)
        check_pixel(i % SIZE, i / SIZE, pixel);
    free(image);
}

static void translate_writes_a_valid_module(void **state)
{
    (void)state;
    run(TRANSLATE, "pixel", "result", NULL, NULL, "");
    size_t size;
    uint32_t *words = read_whole_file("result", &size);
    assert_non_null(words);
    assert_valid_spirv(words, size / sizeof(*words), DXSPV_TARGET_VULKAN_1_1);
    free(words);
}

static void vulkan_draws_the_triangle_cold_and_warm(void **state)
{
    (void)state;
    run(VULKAN_DRAW, "vertex", "pixel", "result", "cache", "cold start\n");
    check_image();
    run(VULKAN_DRAW, "vertex", "pixel", "result", "cache", "warm start\n");
    check_image();
}

static void opengl_draws_the_triangle(void **state)
{
    (void)state;
    run(OPENGL_DRAW, "vertex", "pixel", "result", NULL, "");
    check_image();
}

static void model_4_draws_the_triangle_from_a_heap(void **state)
{
    (void)state;
    assemble_file(paths[HEAP_VERTEX_TEXT], "vertex4");
    assemble_file(paths[HEAP_PIXEL_TEXT], "pixel4");
    run(HEAP_DRAW, "vertex4", "pixel4", "result", NULL, "");
    check_image();
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(translate_writes_a_valid_module),
        cmocka_unit_test(vulkan_draws_the_triangle_cold_and_warm),
        cmocka_unit_test(opengl_draws_the_triangle),
        cmocka_unit_test(model_4_draws_the_triangle_from_a_heap),
    };
    for (int i = 1; i < argc && i < ARGUMENT_COUNT; i++)
        paths[i] = realpath(argv[i], NULL);
    char folder[] = "samples-test-XXXXXX";
    if (argc != ARGUMENT_COUNT || !mkdtemp(folder) || chdir(folder) != 0)
        return 1;
    int failures = cmocka_run_group_tests(tests, set_up, NULL);
    for (size_t i = 0; i < COUNT_OF(files); i++)
        remove(files[i]);
    return chdir("..") != 0 || rmdir(folder) != 0 || failures;
}
