/* dxspv manual: the man page. */
#include "cli/arguments/help.h"

#include <stdlib.h>

static void print_escaped(const char *text)
{
    if (*text == '.' || *text == '\'')
        fputs("\\&", stdout);
    for (; *text; text++) {
        switch (*text) {
        case '-': fputs("\\-", stdout); break;
        case '\\': fputs("\\e", stdout); break;
        case '~': fputs("\\(ti", stdout); break;
        case '^': fputs("\\(ha", stdout); break;
        default: putchar(*text);
        }
    }
}

static void print_line(const char *start, const char *text)
{
    fputs(start, stdout);
    print_escaped(text);
    putchar('\n');
}

static void print_flag(const struct flag *flag)
{
    puts(".TP");
    if (flag->letter)
        printf("\\fB\\-%c\\fR, ", flag->letter);
    fputs("\\fB\\-\\-", stdout);
    print_escaped(flag->name);
    print_line(flag->value ? "\\fR " : "\\fR", flag->value ? flag->value : "");
    print_line("", flag->help);
    char *values = describe_values(flag);
    if (*values)
        print_line("", values);
    free(values);
}

static const struct command *first_user_of(const struct flag_group *group)
{
    for (const struct command *command = commands;; command++)
        for (size_t i = 0; i < COUNT_OF(command->groups); i++)
            if (command->groups[i] == group)
                return command;
}

static void print_group(const struct command *command, const struct flag_group *group)
{
    const struct command *first = first_user_of(group);
    bool is_long = group->flags[1].name != NULL;
    printf(".PP\n.I %s\n", group->title);
    if (first != command && is_long) {
        printf("flags are those of\n.BR %s .\n", first->name);
        return;
    }
    for (const struct flag *flag = group->flags; flag->name; flag++)
        print_flag(flag);
}

static void print_command(const struct command *command)
{
    printf(".SS dxspv %s\n%s.\n", command->name, command->summary);
    print_line("", command->description);
    puts(".PP\n.in +4n\n.EX");
    for (const struct example *example = command->examples; example->purpose; example++) {
        printf("# %s\ndxspv %s", example->purpose, command->name);
        print_line(*example->arguments ? " " : "", example->arguments);
    }
    puts(".EE\n.in");
    for (size_t i = 0; i < COUNT_OF(command->groups) && command->groups[i]; i++)
        print_group(command, command->groups[i]);
}

enum status command_manual(const struct settings *settings)
{
    (void)settings;
    printf(".TH DXSPV 1 \"\" \"dxspv %s\"\n", dxspv_version());
    print_line(".SH NAME\ndxspv \\- ", PROGRAM_SUMMARY);
    puts(".SH SYNOPSIS\n.nf");
    for (const struct command *command = commands; command->name; command++) {
        printf("\\fBdxspv %s\\fR", command->name);
        print_line(*command->synopsis ? " " : "", command->synopsis);
    }
    print_line(".fi\n.SH DESCRIPTION\n", PROGRAM_CONVENTIONS);
    puts(".SH COMMANDS");
    for (const struct command *command = commands; command->name; command++)
        print_command(command);
    puts(".SH SEE ALSO\n.BR spirv\\-val (1),\n.BR spirv\\-dis (1)");
    return STATUS_DONE;
}
