#include "generate.h"

#include "assembly/text.h"
#include "workload.h"

#include <stdlib.h>

#define NESTING_DEPTH (SHAPE_PERIOD / 3)
#define MANY_TEMPORARIES 4096
#define D3D9_SOFTWARE_CONSTANTS 8192

#define D3D9_START "vs_3_sw\n dcl_position v0\n dcl_position o0\n mov r0, v0\n mov r1, v0\n"
#define D3D9_END "add o0, r0, r1\n"
#define D3D10_START(temporaries)                                                              \
    "vs_5_0\n dcl_input v0.xyzw\n dcl_output_siv o0.xyzw, position\n dcl_temps " #temporaries \
    "\n mov r0, v0\n mov r1, v0\n"
#define D3D10_END "add o0, r0, r1\n ret\n"

/* Each result feeds the next, so nothing is dead and nothing repeats. */
static void print_straight(FILE *stream, uint32_t n, uint32_t count)
{
    static const char *const steps[] = {"mul r1, r0.yzwx, r1", "add r0, r1, v0",
                                        "dp4 r1.x, r0, r1"};
    (void)count;
    fprintf(stream, "%s\n", steps[n % COUNT_OF(steps)]);
}

/* Down to NESTING_DEPTH with a write at every level, and up again. */
static void print_nested(FILE *stream, uint32_t n, const char *condition)
{
    uint32_t step = n % SHAPE_PERIOD;
    if (step >= 2 * NESTING_DEPTH)
        fputs("endif\n", stream);
    else if (step % 2 == 0)
        fputs(condition, stream);
    else
        fprintf(stream, "add r%u, r0, r1\n", step / 2 % 2);
}

static void print_d3d9_nested(FILE *stream, uint32_t n, uint32_t count)
{
    (void)count;
    print_nested(stream, n, "if_lt r0.x, r1.y\n");
}

static void print_d3d10_nested(FILE *stream, uint32_t n, uint32_t count)
{
    (void)count;
    print_nested(stream, n, "if_nz r0.x\n");
}

/* Branches, each of which writes one of very many live registers. */
static void print_temporaries(FILE *stream, uint32_t n, uint32_t count)
{
    uint32_t registers = min_u32(count / 8, MANY_TEMPORARIES - 2), chosen = 2 + n / 4 % registers;
    switch (n % 4) {
    case 0: fputs("if_nz r0.x\n", stream); break;
    case 1: fprintf(stream, "add r%u, r0, r1\n", chosen); break;
    case 2: fputs("endif\n", stream); break;
    default: fprintf(stream, "add r0, r0, r%u\n", chosen);
    }
}

static void print_d3d9_constants(FILE *stream, uint32_t n, uint32_t count)
{
    (void)count;
    fprintf(stream, "add r0, r0, c%u\n", n % D3D9_SOFTWARE_CONSTANTS);
}

static void print_d3d10_constants(FILE *stream, uint32_t n, uint32_t count)
{
    (void)count;
    fprintf(stream, "add r0, r0, l(%u.5)\n", n);
}

const struct shape shapes[] = {
    {"straight", FAMILY_SM1, D3D9_START, D3D9_END, print_straight},
    {"nested", FAMILY_SM1, D3D9_START, D3D9_END, print_d3d9_nested},
    {"constants", FAMILY_SM1, D3D9_START, D3D9_END, print_d3d9_constants},
    {"straight", FAMILY_SM4, D3D10_START(2), D3D10_END, print_straight},
    {"nested", FAMILY_SM4, D3D10_START(2), D3D10_END, print_d3d10_nested},
    {"temporaries", FAMILY_SM4, D3D10_START(4096), D3D10_END, print_temporaries},
    {"constants", FAMILY_SM4, D3D10_START(2), D3D10_END, print_d3d10_constants},
    {0},
};

static void print_error(void *user, const dxspv_diagnostic *diagnostic)
{
    (void)user;
    if (diagnostic->severity == DXSPV_SEVERITY_ERROR)
        fprintf(stderr, "%s\n", diagnostic->message);
}

void *assemble_text(const char *text, size_t *size)
{
    struct task task = {.diagnose = print_error};
    struct blob code;
    if (text_assemble(&task, &(struct text_source){.text = text, .size = strlen(text)}, &code) !=
        DXSPV_OK)
        exit(EXIT_FAILURE);
    void *copy = memcpy(allocate_zeroed(code.size, 1), code.data, code.size);
    *size = code.size;
    arena_release(&task.arena);
    return copy;
}

void *generate_shader(const struct shape *shape, uint32_t count, size_t *size)
{
    char *text;
    size_t length;
    FILE *stream = open_memstream(&text, &length);
    if (!stream)
        abort();
    fputs(shape->start, stream);
    for (uint32_t n = 0; n < count; n++)
        shape->print(stream, n, count);
    fputs(shape->end, stream);
    fclose(stream);
    void *code = assemble_text(text, size);
    free(text);
    return code;
}
