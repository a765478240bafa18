/* The forms in which a translated shader can be written. */
#ifndef DXSPV_CLI_OUTPUT_EMIT_H
#define DXSPV_CLI_OUTPUT_EMIT_H

#include "cli/arguments/vocabulary.h"
#include "cli/input/input.h"
#include "cli/output/json.h"

enum emit_format {
    EMIT_SPIRV,
    EMIT_SPIRV_ASSEMBLY,
    EMIT_C_HEADER,
    EMIT_GLSL,
    EMIT_ESSL,
    EMIT_MSL,
};

extern const struct name emit_format_names[], glsl_version_names[];

/* False, having told the user, if this build lacks the library that the format needs, or the
 * language has no such version. */
bool emit_is_available(const struct settings *settings);

/* Of GLSL or ESSL, such as 450. */
uint32_t emit_glsl_version(const struct settings *settings);

/* Such as ".spv". */
const char *emit_extension(enum emit_format format);

/* The settings' options, with the target that suits their format if they name none, and with
 * names if the format is source code. */
dxspv_options emit_options(const struct settings *settings);

/* `stem` names a C header's array. */
bool emit_shader(const dxspv_shader *shader, const struct settings *settings, const char *stem,
                 struct bytes *result, struct log *log);

/* The shader's reflection, and for source code the slots that it binds to. */
json_object *emit_reflection(const dxspv_shader *shader, const struct settings *settings);

/* SPIRV-Cross's parts. */
json_object *source_slots(const dxspv_shader *shader, const struct settings *settings);
bool emit_source(const dxspv_shader *shader, const struct settings *settings, FILE *stream,
                 struct log *log);

#endif
