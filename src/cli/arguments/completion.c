#include "cli/arguments/completion.h"

#include "cli/arguments/grammar.h"

#include <stdio.h>

enum shell {
    SHELL_BASH,
    SHELL_ZSH,
    SHELL_FISH,
};

const struct name shell_names[] = {
    {"bash", SHELL_BASH},
    {"zsh", SHELL_ZSH},
    {"fish", SHELL_FISH},
    {0},
};

static void print_words(const char *before, const struct name *names, const char *after)
{
    fputs(before, stdout);
    for (const struct name *name = names; name && name->text; name++)
        printf("%s%s", name == names ? "" : " ", name->text);
    fputs(after, stdout);
}

/* The help's first clause, for single quotes, less the characters that zsh gives a meaning. */
static void print_hint(const char *help)
{
    for (; *help && !(strchr(".;:", *help) && (help[1] == ' ' || help[1] == '\0')); help++)
        if (*help == '\'')
            fputs("'\\''", stdout);
        else if (!strchr("\\[]:", *help))
            putchar(*help);
}

static void print_bash_command(const struct command *command)
{
    const struct flag *flag;
    printf("    %s)\n        case $previous in\n", command->name);
    for (size_t i = 0; (flag = command_flag(command, i)); i++) {
        if (!flag->value)
            continue;
        printf("        --%s", flag->name);
        if (flag->letter)
            printf(" | -%c", flag->letter);
        print_words(") words='", flag->choices, "' ;;\n");
    }
    fputs("        *) if [[ $current == -* ]]; then words='--help", stdout);
    for (size_t i = 0; (flag = command_flag(command, i)); i++)
        printf(" --%s", flag->name);
    print_words("'; else words='", command->input_choices, "'; fi ;;\n        esac ;;\n");
}

static void print_bash(void)
{
    fputs("_dxspv() {\n"
          "    local current=$2 previous=$3 words=''\n"
          "    case $( ((COMP_CWORD > 1)) && echo \"${COMP_WORDS[1]}\") in\n"
          "    '') words='--help --version",
          stdout);
    for (const struct command *command = commands; command->name; command++)
        printf(" %s", command->name);
    puts("' ;;");
    for (const struct command *command = commands; command->name; command++)
        print_bash_command(command);
    puts("    esac\n"
         "    mapfile -t COMPREPLY < <(compgen -W \"$words\" -- \"$current\")\n"
         "}\n"
         "complete -o default -F _dxspv dxspv");
}

static void print_zsh_flag(const struct flag *flag)
{
    if (flag->letter)
        printf(" \\\n        '*'{-%c,--%s}'[", flag->letter, flag->name);
    else
        printf(" \\\n        '*--%s[", flag->name);
    print_hint(flag->help);
    putchar(']');
    if (flag->choices)
        print_words(":value:(", flag->choices, ")");
    else if (flag->value)
        fputs(flag->kind == FLAG_PATH ? ":path:_files" : ":value: ", stdout);
    putchar('\'');
}

static void print_zsh(void)
{
    puts("#compdef dxspv\nif ((CURRENT == 2)); then\n    local -a subcommands=(");
    for (const struct command *command = commands; command->name; command++)
        printf("        \"%s:%s\"\n", command->name, command->summary);
    puts("    )\n    _describe command subcommands\n    return\nfi\n"
         "shift words\n((CURRENT--))\ncase $words[1] in");
    for (const struct command *command = commands; command->name; command++) {
        const struct flag *flag;
        printf("%s)\n    _arguments '--help[Show flags and examples]'", command->name);
        for (size_t i = 0; (flag = command_flag(command, i)); i++)
            print_zsh_flag(flag);
        if (command->input_choices)
            print_words(" ':value:(", command->input_choices, ")'");
        else if (command->most_inputs > 0)
            fputs(" '*:file:_files'", stdout);
        puts(" ;;");
    }
    puts("esac");
}

static void print_fish_flag(const struct command *command, const struct flag *flag)
{
    printf("complete -c dxspv -n '__fish_seen_subcommand_from %s' -l %s", command->name,
           flag->name);
    if (flag->letter)
        printf(" -s %c", flag->letter);
    if (flag->choices)
        print_words(" -x -a '", flag->choices, "'");
    else if (flag->value)
        fputs(flag->kind == FLAG_PATH ? " -r" : " -x", stdout);
    fputs(" -d '", stdout);
    print_hint(flag->help);
    puts("'");
}

static void print_fish(void)
{
    for (const struct command *command = commands; command->name; command++) {
        const struct flag *flag;
        printf("complete -c dxspv -n __fish_use_subcommand -f -a %s -d \"%s\"\n", command->name,
               command->summary);
        if (command->input_choices) {
            printf("complete -c dxspv -n '__fish_seen_subcommand_from %s'", command->name);
            print_words(" -f -a '", command->input_choices, "'\n");
        }
        for (size_t i = 0; (flag = command_flag(command, i)); i++)
            print_fish_flag(command, flag);
    }
}

enum status command_completion(const struct settings *settings)
{
    const char *shell = settings->inputs[0];
    switch (name_find(shell_names, shell, strlen(shell))->value) {
    case SHELL_BASH: print_bash(); break;
    case SHELL_ZSH: print_zsh(); break;
    default: print_fish();
    }
    return STATUS_DONE;
}
