/* The groups of flags that commands choose from. */
#ifndef DXSPV_CLI_ARGUMENTS_FLAGS_H
#define DXSPV_CLI_ARGUMENTS_FLAGS_H

#include "cli/arguments/grammar.h"

extern const struct flag_group text_flags, output_flags, emit_flags, batch_flags, link_flags,
    json_flags;
extern const struct flag_group translation_flags, interface_flags, d3d9_flags, d3d11_flags;
extern const struct flag_group device_flags, device_translation_flags, run_flags, verify_flags;

#endif
