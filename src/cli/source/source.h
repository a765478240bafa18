/* GLSL, ESSL and MSL, through SPIRV-Cross. */
#ifndef DXSPV_CLI_SOURCE_SOURCE_H
#define DXSPV_CLI_SOURCE_SOURCE_H

#include "cli/output/emit.h"

#include <spirv_cross_c.h>

#include <ctype.h>

/* What the one array in a block of constants is called. */
#define REGISTERS_MEMBER "registers"
/* Where SPIRV-Cross takes the sizes of buffers from, if the shader asks for one. */
#define METAL_SIZES_BUFFER 30

enum metal_table {
    METAL_BUFFERS,
    METAL_TEXTURES,
    METAL_SAMPLERS,
    METAL_TABLE_COUNT
};

/* A variable of the module. A binding may have several, of different types. */
struct resource {
    spvc_variable_id id;
    const dxspv_binding *binding;
    char *identifier;
    uint32_t slots[METAL_TABLE_COUNT]; /* DXSPV_NONE where it has none */
};

/* A module on its way to source code. */
struct source_module {
    const dxspv_reflection *reflection;
    const struct settings *settings;
    spvc_context context;
    spvc_compiler compiler;
    spvc_resources variables;
    struct resource *resources; /* in the order of their bindings */
    size_t resource_count;
    json_object *identifiers; /* its keys are taken */
    const char *error;        /* NULL stands for SPIRV-Cross's last */
};

static inline bool continues_identifier(char c)
{
    return isalnum((unsigned char)c) || c == '_';
}

/* resources.c */

/* Parses the module, and gives each resource its identifier and slots. Close it either way. */
bool source_open(struct source_module *module, const dxspv_shader *shader,
                 const struct settings *settings);
void source_close(struct source_module *module);

/* One that nothing else has, from an untrusted name; free it. It is also free with `suffix`, and
 * both are taken from then on. */
char *source_identifier(struct source_module *module, const char *name, const char *suffix);
/* Whether the one at `text` starts as those do. */
bool source_is_own_identifier(const struct source_module *module, const char *text);
/* Takes all such in the text. */
void source_take_identifiers(struct source_module *module, const char *text);

/* varyings.c */

void prepare_varyings(const struct source_module *module);
/* Warns of a pixel shader that would not link with a stage that is translated alone. */
void warn_of_qualifiers(const struct source_module *module, struct log *log);

/* versions.c: false, with an error, if the shader needs what the language lacks, or its text what
 * the version does. */

bool check_language(const dxspv_reflection *reflection, const struct settings *settings,
                    struct log *log);
bool check_glsl_version(const struct source_module *module, const char *text, struct log *log);

/* mending.c */

/* Free the result. */
char *mend_glsl(const char *text);

/* metal.c */

bool metal_assign_slots(struct source_module *module);

/* constants.c: prints SPIRV-Cross's text, with the constants under their names. */

void print_with_constants(struct source_module *module, const char *text, FILE *stream);

#endif
