/* The commands and their flags. Parsing, --help, the man page and completion all read these. */
#ifndef DXSPV_CLI_ARGUMENTS_GRAMMAR_H
#define DXSPV_CLI_ARGUMENTS_GRAMMAR_H

#include "cli/arguments/settings.h"
#include "cli/arguments/vocabulary.h"

enum flag_kind {
    FLAG_SWITCH, /* takes no value, and sets `bits` */
    FLAG_PATH,
    FLAG_NUMBER,  /* from `least` to `most` */
    FLAG_NUMBERS, /* a list such as 0,2-4, up to `most`: a bit for each */
    FLAG_CHOICE,
    FLAG_CHOICES, /* a list, or-ed together */
    FLAG_RULE,    /* has a syntax of its own, which `parse` reads */
};

struct flag {
    const char *name;
    const char *value; /* its name in the help; NULL for a switch */
    const char *help;
    enum flag_kind kind;
    size_t offset, size; /* of its field in struct settings */
    char letter;
    uint32_t bits, least, most;
    const struct name *choices;
    bool (*parse)(struct settings *settings, const char *text);
};

/* Every list here ends with a zeroed item. */
struct flag_group {
    const char *title;
    const struct flag *flags;
};

struct example {
    const char *purpose, *arguments;
};

struct command {
    const char *name, *synopsis, *summary, *description;
    enum status (*run)(const struct settings *settings);
    uint32_t least_inputs, most_inputs;
    const struct name *input_choices; /* NULL where inputs are files */
    const struct flag_group *groups[9];
    struct example examples[6];
};

extern const struct command commands[];

/* The command's nth flag, counting through its groups; NULL past the last. */
const struct flag *command_flag(const struct command *command, size_t n);

#endif
