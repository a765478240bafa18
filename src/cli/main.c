/* The dxspv command. */
#include "cli/arguments/arguments.h"
#include "cli/arguments/help.h"
#include "cli/arguments/rules.h"
#include "cli/output/message.h"
#include "cli/system/system.h"

#include <errno.h>

static const struct command *find_command(const char *name)
{
    for (const struct command *command = commands; command->name; command++)
        if (strcmp(command->name, name) == 0)
            return command;
    tell_user("there is no command '%s'; dxspv --help lists them", name);
    return NULL;
}

static enum status run_command(const struct command *command, int argc, char **argv)
{
    struct settings settings = {0};
    enum status status = STATUS_DONE;
    switch (parse_arguments(command, argc, argv, &settings)) {
    case ARGUMENTS_GOOD: status = command->run(&settings); break;
    case ARGUMENTS_ASK_FOR_HELP: print_command_help(command); break;
    case ARGUMENTS_WRONG: status = STATUS_USAGE; break;
    }
    if (status == STATUS_USAGE)
        fprintf(stderr, "See dxspv %s --help.\n", command->name);
    release_rules(&settings);
    return status;
}

static enum status dispatch(int argc, char **argv)
{
    if (argc < 2) {
        print_overview(stderr);
        return STATUS_USAGE;
    }
    if (strcmp(argv[1], "--version") == 0) {
        printf("dxspv %s\n", dxspv_version());
        return STATUS_DONE;
    }
    bool wants_help = is_help_flag(argv[1]) || strcmp(argv[1], "help") == 0;
    if (wants_help && argc == 2) {
        print_overview(stdout);
        return STATUS_DONE;
    }
    const struct command *command = find_command(argv[wants_help ? 2 : 1]);
    if (!command)
        return STATUS_USAGE;
    if (wants_help) {
        print_command_help(command);
        return STATUS_DONE;
    }
    return run_command(command, argc - 2, argv + 2);
}

int main(int argc, char **argv)
{
    system_start(argv);
    enum status status = dispatch(argc, argv);
    if ((fflush(stdout) != 0 || ferror(stdout)) && status == STATUS_DONE) {
        tell_user("cannot write to standard output: %s", strerror(errno));
        status = STATUS_FAILED;
    }
    system_obey_interrupt();
    return (int)status;
}
