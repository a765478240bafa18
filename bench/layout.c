#include "layout.h"

#include "util/common.h"

#include <spirv_cross_c.h>

static const struct descriptor_kind {
    spvc_resource_type resource;
    VkDescriptorType descriptor, texel_descriptor;
} descriptor_kinds[] = {
    {SPVC_RESOURCE_TYPE_UNIFORM_BUFFER, VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER},
    {SPVC_RESOURCE_TYPE_STORAGE_BUFFER, VK_DESCRIPTOR_TYPE_STORAGE_BUFFER},
    {SPVC_RESOURCE_TYPE_SEPARATE_SAMPLERS, VK_DESCRIPTOR_TYPE_SAMPLER},
    {SPVC_RESOURCE_TYPE_SAMPLED_IMAGE, VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER,
     VK_DESCRIPTOR_TYPE_UNIFORM_TEXEL_BUFFER},
    {SPVC_RESOURCE_TYPE_SEPARATE_IMAGE, VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE,
     VK_DESCRIPTOR_TYPE_UNIFORM_TEXEL_BUFFER},
    {SPVC_RESOURCE_TYPE_STORAGE_IMAGE, VK_DESCRIPTOR_TYPE_STORAGE_IMAGE,
     VK_DESCRIPTOR_TYPE_STORAGE_TEXEL_BUFFER},
};

static bool read_descriptors(struct layout *layout, spvc_compiler compiler,
                             spvc_resources resources, const struct descriptor_kind *kind)
{
    const spvc_reflected_resource *list;
    size_t count = 0;
    spvc_resources_get_resource_list_for_type(resources, kind->resource, &list, &count);
    for (size_t i = 0; i < count; i++) {
        spvc_type type = spvc_compiler_get_type_handle(compiler, list[i].type_id);
        uint32_t set =
            spvc_compiler_get_decoration(compiler, list[i].id, SpvDecorationDescriptorSet);
        if (spvc_type_get_num_array_dimensions(type) > 0 || set >= MAX_SETS ||
            layout->binding_counts[set] == MAX_SET_BINDINGS)
            return false;
        bool has_texels =
            kind->texel_descriptor && spvc_type_get_image_dimension(type) == SpvDimBuffer;
        layout->bindings[set][layout->binding_counts[set]++] = (VkDescriptorSetLayoutBinding){
            .binding = spvc_compiler_get_decoration(compiler, list[i].id, SpvDecorationBinding),
            .descriptorType = has_texels ? kind->texel_descriptor : kind->descriptor,
            .descriptorCount = 1,
            .stageFlags = layout->stage,
        };
    }
    return true;
}

static dxspv_scalar_type scalar_type_of(spvc_type type)
{
    switch (spvc_type_get_basetype(type)) {
    case SPVC_BASETYPE_INT32: return DXSPV_SCALAR_INT;
    case SPVC_BASETYPE_UINT32: return DXSPV_SCALAR_UINT;
    default: return DXSPV_SCALAR_FLOAT;
    }
}

static bool read_varyings(struct varyings *varyings, spvc_compiler compiler,
                          spvc_resources resources, spvc_resource_type kind)
{
    const spvc_reflected_resource *list;
    size_t count = 0;
    spvc_resources_get_resource_list_for_type(resources, kind, &list, &count);
    for (size_t i = 0; i < count; i++) {
        spvc_type type = spvc_compiler_get_type_handle(compiler, list[i].type_id);
        struct varying varying = {
            spvc_compiler_get_decoration(compiler, list[i].id, SpvDecorationLocation),
            spvc_compiler_get_decoration(compiler, list[i].id, SpvDecorationComponent),
            spvc_type_get_vector_size(type),
            scalar_type_of(type),
        };
        if (spvc_type_get_num_array_dimensions(type) > 0 || varying.location >= MAX_LOCATIONS ||
            varyings->count == COUNT_OF(varyings->items))
            return false;
        varyings->items[varyings->count++] = varying;
    }
    return true;
}

static bool read_module(struct layout *layout, spvc_compiler compiler)
{
    switch (spvc_compiler_get_execution_model(compiler)) {
    case SpvExecutionModelVertex: layout->stage = VK_SHADER_STAGE_VERTEX_BIT; break;
    case SpvExecutionModelFragment: layout->stage = VK_SHADER_STAGE_FRAGMENT_BIT; break;
    case SpvExecutionModelGLCompute: layout->stage = VK_SHADER_STAGE_COMPUTE_BIT; break;
    default: return false;
    }
    spvc_resources resources;
    if (spvc_compiler_create_shader_resources(compiler, &resources) != SPVC_SUCCESS)
        return false;
    for (size_t i = 0; i < COUNT_OF(descriptor_kinds); i++)
        if (!read_descriptors(layout, compiler, resources, &descriptor_kinds[i]))
            return false;
    return read_varyings(&layout->inputs, compiler, resources, SPVC_RESOURCE_TYPE_STAGE_INPUT) &&
           read_varyings(&layout->outputs, compiler, resources, SPVC_RESOURCE_TYPE_STAGE_OUTPUT);
}

bool layout_read(struct layout *layout, const struct module *module)
{
    *layout = (struct layout){0};
    spvc_context context;
    spvc_parsed_ir parsed;
    spvc_compiler compiler;
    if (spvc_context_create(&context) != SPVC_SUCCESS)
        return false;
    bool is_read =
        spvc_context_parse_spirv(context, module->words, module->word_count, &parsed) ==
            SPVC_SUCCESS &&
        spvc_context_create_compiler(context, SPVC_BACKEND_NONE, parsed,
                                     SPVC_CAPTURE_MODE_TAKE_OWNERSHIP, &compiler) == SPVC_SUCCESS &&
        read_module(layout, compiler);
    spvc_context_destroy(context);
    return is_read;
}
