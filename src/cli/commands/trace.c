#include "cli/commands/trace.h"

#include "assembly/text.h"
#include "cli/arguments/vocabulary.h"

#include <stdio.h>

#define INSTRUCTION_WIDTH 40

void print_lanes(const uint32_t bits[4], uint32_t mask, enum lane_style style)
{
    for (uint32_t lane = 0; lane < 4; lane++) {
        char text[HARNESS_TEXT_SIZE];
        if (!(mask >> lane & 1))
            continue;
        if (style == LANES_AS_BITS)
            printf(" 0x%08x", bits[lane]);
        else if (style == LANES_AS_INTEGERS)
            printf(" %d", (int32_t)bits[lane]);
        else
            printf(" %s", harness_print_float(bits[lane], text));
    }
}

static void print_write(const struct harness_write *write, bool prints_bits)
{
    char name[HARNESS_TEXT_SIZE], lanes[5];
    printf("  %s", harness_print_register(&write->name, name));
    if (strcmp(write->name.file, "x") == 0)
        printf("[%u]", write->name.element);
    if (write->mask != 0xf)
        printf(".%s", name_lanes(write->mask, lanes));
    fputs(" =", stdout);
    enum lane_style style = write->is_float ? LANES_AS_FLOATS : LANES_AS_INTEGERS;
    print_lanes(write->bits, write->mask, prints_bits ? LANES_AS_BITS : style);
}

static bool is_declaration(const struct harness_step *step)
{
    const char *mnemonic = program_mnemonic(step->program, step->instruction);
    bool is_definition = step->program->major < 4 && strncmp(mnemonic, "def", 3) == 0;
    return is_definition || strncmp(mnemonic, "dcl", 3) == 0 || strcmp(mnemonic, "customdata") == 0;
}

void print_step(void *user, const struct harness_step *step)
{
    if (is_declaration(step))
        return;
    printf("%4td  %-*s", step->instruction - step->program->instructions,
           step->write_count > 0 ? INSTRUCTION_WIDTH : 0,
           text_format_instruction(step->task, step->program, step->instruction));
    for (uint32_t i = 0; i < step->write_count; i++)
        if (step->writes[i].mask != 0)
            print_write(&step->writes[i], *(const bool *)user);
    if (step->guard)
        printf("  <- guard: %s", step->guard);
    if (step->first_inf)
        fputs("  <- first inf", stdout);
    if (step->first_nan)
        fputs("  <- first NaN", stdout);
    putchar('\n');
}
