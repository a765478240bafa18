/* Flag values that have a syntax of their own. Each parser is false if the text breaks it. */
#ifndef DXSPV_CLI_ARGUMENTS_RULES_H
#define DXSPV_CLI_ARGUMENTS_RULES_H

#include "cli/arguments/settings.h"
#include "cli/arguments/vocabulary.h"

/* Makes room in the settings for all the rules that these arguments could hold. */
void reserve_rules(struct settings *settings, int argc, char **argv);
void release_rules(struct settings *settings);

bool parse_bounded_number(const char *text, uint32_t least, uint32_t most, uint32_t *number);
/* "0,4-7" */
bool parse_number_list(const char *text, uint32_t most, uint64_t *bits);
/* "demote,robust-images" */
bool parse_name_list(const char *text, const struct name *names, uint64_t *bits);

bool parse_macro(struct settings *settings, const char *text);
bool parse_include_folder(struct settings *settings, const char *text);
bool parse_binding_rule(struct settings *settings, const char *text);
bool parse_input_rule(struct settings *settings, const char *text);
bool parse_output_rule(struct settings *settings, const char *text);
bool parse_output_swizzle(struct settings *settings, const char *text);
bool parse_capture(struct settings *settings, const char *text);
bool parse_capture_stride(struct settings *settings, const char *text);
bool parse_pixel_sampler(struct settings *settings, const char *text);
bool parse_vertex_sampler(struct settings *settings, const char *text);
bool parse_register_value(struct settings *settings, const char *text);

#endif
