/* What the source code calls each resource, and where it binds it. */
#include "cli/source/source.h"

#include <stdlib.h>

/* GLSL allows 1024, and WebGL 1 only 256. */
#define LONGEST_NAME 200
#define PREFIX_SIZE sizeof("vs_")

/* A GLSL program has one scope for the resources of all its stages, where Direct3D has one for each
 * stage. So a vertex shader's c becomes vs_c, which is no keyword either. */
static size_t print_prefix(const struct source_module *module, char text[PREFIX_SIZE])
{
    return (size_t)snprintf(text, PREFIX_SIZE, "%.2s_", module->reflection->profile);
}

static bool is_taken(const struct source_module *module, const char *identifier)
{
    return json_object_object_get(module->identifiers, identifier);
}

static void take(struct source_module *module, const char *identifier)
{
    if (!is_taken(module, identifier))
        put(module->identifiers, identifier, new_number(0));
}

static bool take_if_free(struct source_module *module, const char *identifier, const char *suffix)
{
    char *derived = format_text("%s%s", identifier, suffix);
    bool is_free = !is_taken(module, identifier) && !is_taken(module, derived);
    if (is_free) {
        take(module, identifier);
        take(module, derived);
    }
    free(derived);
    return is_free;
}

char *source_identifier(struct source_module *module, const char *name, const char *suffix)
{
    char clean[LONGEST_NAME + 1];
    size_t length = print_prefix(module, clean);
    for (; *name && length < LONGEST_NAME; name++) {
        /* Two underscores in a row are reserved. */
        if (isalnum((unsigned char)*name))
            clean[length++] = *name;
        else if (clean[length - 1] != '_')
            clean[length++] = '_';
    }
    /* A suffix may start with one. */
    clean[length - (clean[length - 1] == '_')] = '\0';

    char *identifier = format_text("%s", clean);
    while (!take_if_free(module, identifier, suffix)) {
        /* Each key holds the last number that was put after it. */
        take(module, clean);
        json_object *last = json_object_object_get(module->identifiers, clean);
        json_object_int_inc(last, 1);
        free(identifier);
        identifier = format_text("%s_%d", clean, json_object_get_int(last));
    }
    return identifier;
}

bool source_is_own_identifier(const struct source_module *module, const char *text)
{
    char prefix[PREFIX_SIZE];
    size_t length = print_prefix(module, prefix);
    return strncmp(text, prefix, length) == 0;
}

void source_take_identifiers(struct source_module *module, const char *text)
{
    char prefix[PREFIX_SIZE];
    print_prefix(module, prefix);
    for (const char *end = text; (text = strstr(end, prefix));) {
        for (end = text; continues_identifier(*end);)
            end++;
        char *identifier = format_text("%.*s", (int)(end - text), text);
        take(module, identifier);
        free(identifier);
    }
}

/* What SPIRV-Cross puts after a resource's name, for a second thing that belongs to it. */
static const char *suffix_of(const struct source_module *module, spvc_resource_type type)
{
    bool is_metal = module->settings->emit == EMIT_MSL;
    switch (type) {
    case SPVC_RESOURCE_TYPE_UNIFORM_BUFFER: return is_metal ? "" : "_1";
    case SPVC_RESOURCE_TYPE_STORAGE_BUFFER: return is_metal ? "BufferSize" : "_1";
    case SPVC_RESOURCE_TYPE_STORAGE_IMAGE: return is_metal ? "_atomic" : "";
    case SPVC_RESOURCE_TYPE_SAMPLED_IMAGE: return is_metal ? "Smplr" : "";
    default: return "";
    }
}

static spvc_resource_type type_of(const dxspv_binding *binding)
{
    switch (binding->descriptor) {
    case DXSPV_DESCRIPTOR_SAMPLER: return SPVC_RESOURCE_TYPE_SEPARATE_SAMPLERS;
    case DXSPV_DESCRIPTOR_STORAGE_IMAGE:
    case DXSPV_DESCRIPTOR_STORAGE_TEXEL_BUFFER: return SPVC_RESOURCE_TYPE_STORAGE_IMAGE;
    case DXSPV_DESCRIPTOR_UNIFORM_BUFFER: return SPVC_RESOURCE_TYPE_UNIFORM_BUFFER;
    case DXSPV_DESCRIPTOR_STORAGE_BUFFER: return SPVC_RESOURCE_TYPE_STORAGE_BUFFER;
    case DXSPV_DESCRIPTOR_PUSH_CONSTANTS: return SPVC_RESOURCE_TYPE_PUSH_CONSTANT;
    default: return SPVC_RESOURCE_TYPE_SAMPLED_IMAGE;
    }
}

/* On OpenGL, each type numbers its bindings apart. */
static size_t find_binding(const struct source_module *module, spvc_resource_type type, SpvId id)
{
    uint32_t set = spvc_compiler_get_decoration(module->compiler, id, SpvDecorationDescriptorSet);
    uint32_t number = spvc_compiler_get_decoration(module->compiler, id, SpvDecorationBinding);
    if (type == SPVC_RESOURCE_TYPE_SEPARATE_IMAGE)
        type = SPVC_RESOURCE_TYPE_SAMPLED_IMAGE;
    size_t i = 0;
    for (; i < module->reflection->binding_count; i++) {
        const dxspv_binding *binding = module->reflection->bindings[i];
        if (type_of(binding) == type && (type == SPVC_RESOURCE_TYPE_PUSH_CONSTANT ||
                                         (binding->set == set && binding->binding == number)))
            break;
    }
    return i;
}

static void add_resource(struct source_module *module, spvc_resource_type type,
                         const spvc_reflected_resource *variable)
{
    size_t index = find_binding(module, type, variable->id);
    if (index == module->reflection->binding_count)
        return;
    const dxspv_binding *binding = module->reflection->bindings[index];
    char *identifier = source_identifier(
        module, spvc_compiler_get_name(module->compiler, variable->id), suffix_of(module, type));
    spvc_compiler_set_name(module->compiler, variable->id, identifier);
    if (type == SPVC_RESOURCE_TYPE_UNIFORM_BUFFER || type == SPVC_RESOURCE_TYPE_STORAGE_BUFFER) {
        bool has_registers =
            type == SPVC_RESOURCE_TYPE_UNIFORM_BUFFER || binding->kind == DXSPV_BINDING_D3D9_FLOATS;
        spvc_compiler_set_member_name(module->compiler, variable->base_type_id, 0,
                                      has_registers ? REGISTERS_MEMBER : "words");
    }
    size_t count = module->resource_count++;
    if (!(count & (count + 1)))
        module->resources =
            required(realloc(module->resources, (2 * count + 1) * sizeof(*module->resources)));
    module->resources[count] =
        (struct resource){variable->id, binding, identifier, {DXSPV_NONE, DXSPV_NONE, DXSPV_NONE}};
}

static int compare_resources(const void *first, const void *second)
{
    const struct resource *a = first, *b = second;
    const uint32_t keys[][2] = {{a->binding->space, b->binding->space},
                                {a->binding->kind, b->binding->kind},
                                {a->binding->register_index, b->binding->register_index},
                                {a->id, b->id}};
    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        if (keys[i][0] != keys[i][1])
            return keys[i][0] < keys[i][1] ? -1 : 1;
    }
    return 0;
}

static bool list_resources(struct source_module *module)
{
    static const spvc_resource_type types[] = {
        SPVC_RESOURCE_TYPE_UNIFORM_BUFFER, SPVC_RESOURCE_TYPE_STORAGE_BUFFER,
        SPVC_RESOURCE_TYPE_STORAGE_IMAGE,  SPVC_RESOURCE_TYPE_SAMPLED_IMAGE,
        SPVC_RESOURCE_TYPE_SEPARATE_IMAGE, SPVC_RESOURCE_TYPE_SEPARATE_SAMPLERS,
        SPVC_RESOURCE_TYPE_PUSH_CONSTANT,
    };
    if (spvc_compiler_create_shader_resources(module->compiler, &module->variables) != SPVC_SUCCESS)
        return false;
    for (size_t i = 0; i < COUNT_OF(types); i++) {
        const spvc_reflected_resource *list;
        size_t count = 0;
        spvc_resources_get_resource_list_for_type(module->variables, types[i], &list, &count);
        for (size_t j = 0; j < count; j++)
            add_resource(module, types[i], &list[j]);
    }
    if (module->resource_count)
        qsort(module->resources, module->resource_count, sizeof(*module->resources),
              compare_resources);
    return true;
}

bool source_open(struct source_module *module, const dxspv_shader *shader,
                 const struct settings *settings)
{
    *module = (struct source_module){dxspv_shader_reflection(shader), settings,
                                     .identifiers = new_object()};
    size_t count;
    const uint32_t *words = dxspv_shader_spirv(shader, &count);
    bool is_metal = settings->emit == EMIT_MSL;
    spvc_parsed_ir parsed;
    spvc_context_create(&module->context);
    return spvc_context_parse_spirv(required(module->context), words, count, &parsed) ==
               SPVC_SUCCESS &&
           spvc_context_create_compiler(
               module->context, is_metal ? SPVC_BACKEND_MSL : SPVC_BACKEND_GLSL, parsed,
               SPVC_CAPTURE_MODE_TAKE_OWNERSHIP, &module->compiler) == SPVC_SUCCESS &&
           list_resources(module) && (!is_metal || metal_assign_slots(module));
}

void source_close(struct source_module *module)
{
    for (size_t i = 0; i < module->resource_count; i++)
        free(module->resources[i].identifier);
    free(module->resources);
    json_object_put(module->identifiers);
    spvc_context_destroy(module->context);
}

static json_object *new_slot(const struct resource *resource, bool is_metal)
{
    const dxspv_binding *binding = resource->binding;
    bool is_pushed = binding->descriptor == DXSPV_DESCRIPTOR_PUSH_CONSTANTS;
    json_object *slot = new_object();
    put(slot, "register", is_pushed ? NULL : new_register_of(binding));
    put(slot, "space", new_number(binding->space));
    put(slot, "identifier", new_text(resource->identifier));
    if (is_metal) {
        put(slot, "buffer", new_index(resource->slots[METAL_BUFFERS]));
        put(slot, "texture", new_index(resource->slots[METAL_TEXTURES]));
        put(slot, "sampler", new_index(resource->slots[METAL_SAMPLERS]));
    } else {
        put(slot, "set", is_pushed ? NULL : new_number(binding->set));
        put(slot, "binding", is_pushed ? NULL : new_number(binding->binding));
    }
    return slot;
}

json_object *source_slots(const dxspv_shader *shader, const struct settings *settings)
{
    struct source_module module;
    json_object *slots = source_open(&module, shader, settings) ? new_array() : NULL;
    for (size_t i = 0; slots && i < module.resource_count; i++)
        append(slots, new_slot(&module.resources[i], settings->emit == EMIT_MSL));
    source_close(&module);
    return slots;
}
