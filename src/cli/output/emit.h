/* The forms in which a translated shader can be written. */
#ifndef DXSPV_CLI_OUTPUT_EMIT_H
#define DXSPV_CLI_OUTPUT_EMIT_H

#include "cli/arguments/vocabulary.h"
#include "cli/input/input.h"

enum emit_format {
    EMIT_SPIRV,
    EMIT_SPIRV_ASSEMBLY,
    EMIT_C_HEADER,
    EMIT_GLSL,
    EMIT_ESSL,
    EMIT_MSL,
};

extern const struct name emit_format_names[];

/* False, having told the user, if this build lacks the library that the format needs. */
bool emit_is_available(enum emit_format format);

/* Such as ".spv". */
const char *emit_extension(enum emit_format format);

/* The settings' options, with the target that suits their format if they name none, and with
 * names if the format is source code. */
dxspv_options emit_options(const struct settings *settings);

/* `stem` names a C header's array. */
bool emit_shader(const dxspv_shader *shader, const struct settings *settings, const char *stem,
                 struct bytes *result, struct log *log);

/* SPIRV-Cross's part. */
bool emit_source(const dxspv_shader *shader, const struct settings *settings, FILE *stream,
                 struct log *log);

#endif
