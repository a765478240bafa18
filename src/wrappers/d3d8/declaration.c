/* From declarations that feed registers to the core's, which name semantics. */
#include "front.h"

/* The library gives each element the semantic of its register's D3DVSDE_* name. */
static uint32_t register_of(const dxspv_d3d9_vertex_element *element)
{
    uint32_t index = element->usage_index;
    switch (element->usage) {
    case D3DDECLUSAGE_POSITION: return index ? 15 : 0;
    case D3DDECLUSAGE_NORMAL: return index ? 16 : 3;
    case D3DDECLUSAGE_COLOR: return 5 + index;
    case D3DDECLUSAGE_TEXCOORD: return 7 + index;
    default: return element->usage;
    }
}

bool feeds_all_inputs(const dxspv_d3d8_declaration *declaration, const dxspv_reflection *reflection)
{
    uint32_t fed = 0, used = 0;
    for (uint32_t i = 0; i < declaration->element_count; i++)
        fed |= 1U << register_of(&declaration->elements[i]);
    for (uint32_t i = 0; i < reflection->input_count; i++) {
        if (reflection->inputs[i]->used_mask)
            used |= 1U << reflection->inputs[i]->register_index;
    }
    return !(used & ~fed);
}

/* A shader with dcl may give a register any semantic. False if it has no such input. */
static bool rename_element(dxspv_d3d9_vertex_element *element, const dxspv_reflection *reflection)
{
    for (uint32_t i = 0; i < reflection->input_count; i++) {
        const dxspv_element *input = reflection->inputs[i];
        if (input->register_index == register_of(element)) {
            element->usage = usage_of_semantic(input->semantic);
            element->usage_index = (uint8_t)input->semantic_index;
            return true;
        }
    }
    return false;
}

HRESULT declaration8_create(struct device8 *device, const dxspv_d3d8_declaration *given,
                            const dxspv_reflection *reflection, struct declaration **result)
{
    D3DVERTEXELEMENT9 elements[COUNT_OF(given->elements) + 1], *next = elements;
    for (uint32_t i = 0; i < given->element_count; i++) {
        dxspv_d3d9_vertex_element element = given->elements[i];
        if (!reflection && element.usage == D3DDECLUSAGE_NORMAL &&
            element.type != D3DDECLTYPE_FLOAT3)
            return D3DERR_INVALIDCALL;
        /* What a tessellator would make is left out: no patch is ever drawn. */
        if (element.method == D3DDECLMETHOD_DEFAULT &&
            (!reflection || rename_element(&element, reflection)))
            memcpy(next++, &element, sizeof(*next));
    }
    *next = (D3DVERTEXELEMENT9)D3DDECL_END();
    IDirect3DVertexDeclaration9 *declaration;
    if (FAILED(CORE(device, CreateVertexDeclaration, elements, &declaration)))
        return D3DERR_INVALIDCALL;
    *result = hold_instead(declaration);
    return D3D_OK;
}
