/* getopt_long is not used because it accepts abbreviations, which a later flag would break. */
#include "cli/arguments/arguments.h"

#include "cli/arguments/help.h"
#include "cli/arguments/rules.h"
#include "cli/output/message.h"

#include <stdlib.h>

static void store(struct settings *settings, const struct flag *flag, uint64_t value, bool combine)
{
    void *field = (char *)settings + flag->offset;
    if (flag->size == sizeof(bool))
        *(bool *)field = value != 0;
    else if (flag->size == sizeof(uint32_t))
        *(uint32_t *)field = (uint32_t)value | (combine ? *(uint32_t *)field : 0);
    else
        *(uint64_t *)field = value | (combine ? *(uint64_t *)field : 0);
}

static bool apply_value(struct settings *settings, const struct flag *flag, const char *text)
{
    uint64_t bits = 0;
    switch (flag->kind) {
    case FLAG_SWITCH: return false;
    case FLAG_RULE: return flag->parse(settings, text);
    case FLAG_PATH:
        memcpy((char *)settings + flag->offset, &text, sizeof(text));
        return *text != '\0';
    case FLAG_NUMBER: {
        uint32_t number;
        if (!parse_bounded_number(text, flag->least, flag->most, &number))
            return false;
        store(settings, flag, number, false);
        return true;
    }
    case FLAG_CHOICE: {
        const struct name *choice = name_find(flag->choices, text, strlen(text));
        if (choice)
            store(settings, flag, choice->value, false);
        return choice != NULL;
    }
    case FLAG_NUMBERS:
        if (!parse_number_list(text, flag->most, &bits))
            return false;
        break;
    case FLAG_CHOICES:
        if (!parse_name_list(text, flag->choices, &bits))
            return false;
        break;
    }
    store(settings, flag, bits, true);
    return true;
}

static void reject_value(const struct flag *flag, const char *text)
{
    char *values = describe_values(flag);
    if (flag->kind == FLAG_SWITCH)
        tell_user("--%s takes no value", flag->name);
    else
        tell_user("'%s' is no value for --%s %s. %s", text, flag->name, flag->value,
                  *values ? values : flag->help);
    free(values);
}

/* Also finds a value that is attached, as in --float=fast and -j4. */
static const struct flag *find_flag(const struct command *command, const char *argument,
                                    const char **value)
{
    const struct flag *flag;
    size_t length = strcspn(argument, "=");
    for (size_t i = 0; (flag = command_flag(command, i)); i++) {
        if (argument[1] == flag->letter) {
            *value = argument[2] ? argument + 2 : NULL;
            break;
        }
        if (argument[1] == '-' && length == strlen(flag->name) + 2 &&
            memcmp(argument + 2, flag->name, length - 2) == 0) {
            *value = argument[length] ? argument + length + 1 : NULL;
            break;
        }
    }
    return flag;
}

/* Moves *at to the flag's last argument. */
static bool take_flag(const struct command *command, char **argv, int *at,
                      struct settings *settings)
{
    const char *value = NULL;
    const struct flag *flag = find_flag(command, argv[*at], &value);
    if (!flag) {
        tell_user("%s has no flag '%s'", command->name, argv[*at]);
        return false;
    }
    if (flag->kind == FLAG_SWITCH && !value) {
        store(settings, flag, flag->bits, true);
        return true;
    }
    if (!value)
        value = argv[++*at];
    if (!value) {
        tell_user("--%s needs a value: %s", flag->name, flag->value);
        return false;
    }
    if (!apply_value(settings, flag, value)) {
        reject_value(flag, value);
        return false;
    }
    return true;
}

static bool check_inputs(const struct command *command, const struct settings *settings)
{
    if (settings->input_count < command->least_inputs) {
        tell_user("an argument is missing: dxspv %s %s", command->name, command->synopsis);
        return false;
    }
    for (uint32_t i = 0; i < settings->input_count; i++) {
        const char *input = settings->inputs[i];
        if (i >= command->most_inputs ||
            (command->input_choices && !name_find(command->input_choices, input, strlen(input)))) {
            tell_user("'%s' does not fit: dxspv %s %s", input, command->name, command->synopsis);
            return false;
        }
    }
    return true;
}

enum parse_outcome parse_arguments(const struct command *command, int argc, char **argv,
                                   struct settings *settings)
{
    reserve_rules(settings, argc, argv);
    bool takes_flags = true;
    for (int i = 0; i < argc; i++) {
        const char *argument = argv[i];
        if (!takes_flags || argument[0] != '-' || argument[1] == '\0')
            settings->inputs[settings->input_count++] = argument;
        else if (strcmp(argument, "--") == 0)
            takes_flags = false;
        else if (is_help_flag(argument))
            return ARGUMENTS_ASK_FOR_HELP;
        else if (!take_flag(command, argv, &i, settings))
            return ARGUMENTS_WRONG;
    }
    return check_inputs(command, settings) ? ARGUMENTS_GOOD : ARGUMENTS_WRONG;
}
