/* What the command line asked for, and the commands that act on it. */
#ifndef DXSPV_CLI_ARGUMENTS_SETTINGS_H
#define DXSPV_CLI_ARGUMENTS_SETTINGS_H

#include "harness/harness.h"

#include <dxspv/assembly.h>

enum status {
    STATUS_DONE = 0,
    STATUS_FAILED = 1, /* bad input, or a failed check */
    STATUS_USAGE = 2,
};

enum layout {
    LAYOUT_FLAT,
    LAYOUT_TREE,
};

#define MAX_JOBS 256

/* Zero is the default for every field. */
struct settings {
    const char **inputs;
    uint32_t input_count;
    const char *output, *manifest;
    uint32_t emit; /* enum emit_format */
    uint32_t glsl_version;
    uint32_t layout; /* enum layout */
    uint32_t jobs;
    bool link, no_manifest, no_reflection, quiet, json;

    dxspv_macro *macros;
    const char **include_folders;
    uint32_t macro_count, include_folder_count;

    struct harness_device_params device;
    struct harness_value *values;
    uint32_t value_count;
    bool bits, trace, exhaustive;
    uint32_t stride;

    dxspv_options options;
    /* The options' lists, each with room for all that the arguments could add. */
    dxspv_binding_rule *binding_rules;
    dxspv_location_rule *input_rules, *output_rules;
    dxspv_capture *captures;
    char *names; /* of semantics and macros */
    size_t names_size;
};

enum status command_translate(const struct settings *settings);
enum status command_extract(const struct settings *settings);
enum status command_assemble(const struct settings *settings);
enum status command_disassemble(const struct settings *settings);
enum status command_info(const struct settings *settings);
enum status command_run(const struct settings *settings);
enum status command_verify(const struct settings *settings);
enum status command_completion(const struct settings *settings);
enum status command_manual(const struct settings *settings);

#endif
