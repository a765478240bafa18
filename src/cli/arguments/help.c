#include "cli/arguments/help.h"

#include "cli/output/message.h"

#include <stdlib.h>

#define PAGE_WIDTH 80
#define HELP_COLUMN 28

bool is_help_flag(const char *argument)
{
    return strcmp(argument, "--help") == 0 || strcmp(argument, "-h") == 0;
}

char *describe_values(const struct flag *flag)
{
    struct draft draft;
    FILE *stream = draft_open(&draft);
    if (flag->choices) {
        fputs(flag->kind == FLAG_CHOICE ? "One of" : "Any of", stream);
        for (const struct name *choice = flag->choices; choice->text; choice++)
            fprintf(stream, " %s%c", choice->text, choice[1].text ? ',' : '.');
    } else if (flag->most > 0) {
        fprintf(stream, "From %u to %u.", flag->least, flag->most);
    }
    return draft_close(&draft);
}

/* Goes on from `column`, which is also the indent of further lines. */
static void print_wrapped(FILE *stream, const char *text, int column)
{
    int at = column;
    while (*text) {
        int length = (int)strcspn(text, " ");
        if (at > column && at + 1 + length > PAGE_WIDTH)
            at = fprintf(stream, "\n%*s", column, "") - 1;
        at += fprintf(stream, "%s%.*s", at > column ? " " : "", length, text);
        text += length;
        text += strspn(text, " ");
    }
    fputc('\n', stream);
}

static void print_flag(const struct flag *flag)
{
    int at = flag->letter ? printf("  -%c, ", flag->letter) : printf("  ");
    at += printf("--%s", flag->name);
    if (flag->value)
        at += printf(" %s", flag->value);
    if (at + 2 > HELP_COLUMN) {
        putchar('\n');
        at = 0;
    }
    printf("%*s", HELP_COLUMN - at, "");
    char *values = describe_values(flag);
    char *text = format_text("%s %s", flag->help, values);
    print_wrapped(stdout, text, HELP_COLUMN);
    free(text);
    free(values);
}

void print_overview(FILE *stream)
{
    fputs("dxspv: " PROGRAM_SUMMARY "\n\nUsage: dxspv COMMAND [ARGUMENT]...\n\n", stream);
    for (const struct command *command = commands; command->name; command++)
        fprintf(stream, "  %-12s%s\n", command->name, command->summary);
    fputc('\n', stream);
    print_wrapped(stream, PROGRAM_CONVENTIONS, 0);
    fputs("\ndxspv COMMAND --help has flags and examples; dxspv --version has the release.\n",
          stream);
}

void print_command_help(const struct command *command)
{
    printf("Usage: dxspv %s %s\n\n%s.\n", command->name, command->synopsis, command->summary);
    print_wrapped(stdout, command->description, 0);
    printf("\nExamples:\n");
    for (const struct example *example = command->examples; example->purpose; example++)
        printf("  # %s\n  dxspv %s%s%s\n", example->purpose, command->name,
               *example->arguments ? " " : "", example->arguments);
    for (size_t i = 0; i < COUNT_OF(command->groups) && command->groups[i]; i++) {
        printf("\n%s:\n", command->groups[i]->title);
        for (const struct flag *flag = command->groups[i]->flags; flag->name; flag++)
            print_flag(flag);
    }
}
