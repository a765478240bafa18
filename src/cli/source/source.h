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

/* One that nothing else has, from an untrusted name; free it. */
char *source_identifier(struct source_module *module, const char *name);

/* metal.c */

bool metal_assign_slots(struct source_module *module);

/* constants.c: prints SPIRV-Cross's text, with the constants under their names. */

void print_with_constants(struct source_module *module, const char *text, FILE *stream);

#endif
