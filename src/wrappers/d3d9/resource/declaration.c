/* IDirect3DVertexDeclaration9, and the declarations that FVFs stand for. */
#include "device.h"

static const struct {
    VkFormat format;
    uint8_t size;
} types[] = {
    [D3DDECLTYPE_FLOAT1] = {VK_FORMAT_R32_SFLOAT, 4},
    [D3DDECLTYPE_FLOAT2] = {VK_FORMAT_R32G32_SFLOAT, 8},
    [D3DDECLTYPE_FLOAT3] = {VK_FORMAT_R32G32B32_SFLOAT, 12},
    [D3DDECLTYPE_FLOAT4] = {VK_FORMAT_R32G32B32A32_SFLOAT, 16},
    [D3DDECLTYPE_D3DCOLOR] = {VK_FORMAT_B8G8R8A8_UNORM, 4},
    [D3DDECLTYPE_UBYTE4] = {VK_FORMAT_R8G8B8A8_USCALED, 4},
    [D3DDECLTYPE_SHORT2] = {VK_FORMAT_R16G16_SSCALED, 4},
    [D3DDECLTYPE_SHORT4] = {VK_FORMAT_R16G16B16A16_SSCALED, 8},
    [D3DDECLTYPE_UBYTE4N] = {VK_FORMAT_R8G8B8A8_UNORM, 4},
    [D3DDECLTYPE_SHORT2N] = {VK_FORMAT_R16G16_SNORM, 4},
    [D3DDECLTYPE_SHORT4N] = {VK_FORMAT_R16G16B16A16_SNORM, 8},
    [D3DDECLTYPE_USHORT2N] = {VK_FORMAT_R16G16_UNORM, 4},
    [D3DDECLTYPE_USHORT4N] = {VK_FORMAT_R16G16B16A16_UNORM, 8},
    /* The caps leave these two out: w is their top two bits here, and 1 in Direct3D. */
    [D3DDECLTYPE_UDEC3] = {VK_FORMAT_A2B10G10R10_USCALED_PACK32, 4},
    [D3DDECLTYPE_DEC3N] = {VK_FORMAT_A2B10G10R10_SNORM_PACK32, 4},
    [D3DDECLTYPE_FLOAT16_2] = {VK_FORMAT_R16G16_SFLOAT, 4},
    [D3DDECLTYPE_FLOAT16_4] = {VK_FORMAT_R16G16B16A16_SFLOAT, 8},
};

static const char *const usage_names[] = {
    "POSITION", "BLENDWEIGHT", "BLENDINDICES", "NORMAL", "PSIZE", "TEXCOORD", "TANGENT",
    "BINORMAL", "TESSFACTOR",  "POSITIONT",    "COLOR",  "FOG",   "DEPTH",    "SAMPLE",
};

struct fvf_entry {
    DWORD fvf;
    struct declaration *declaration;
};

struct layout {
    D3DVERTEXELEMENT9 elements[MAXD3DDECLLENGTH + 1];
    WORD count, size;
};

VkFormat element_format(const D3DVERTEXELEMENT9 *element)
{
    return types[element->Type].format;
}

uint32_t declaration_stride(const struct declaration *declaration)
{
    uint32_t stride = 0;
    for (uint32_t i = 0; i < declaration->count; i++) {
        const D3DVERTEXELEMENT9 *element = &declaration->elements[i];
        stride = larger(stride, element->Offset + types[element->Type].size);
    }
    return stride;
}

uint8_t usage_of_semantic(const char *semantic)
{
    uint8_t usage = 0;
    while (usage < COUNT_OF(usage_names) && strcmp(usage_names[usage], semantic) != 0)
        usage++;
    return usage;
}

const D3DVERTEXELEMENT9 *declaration_find(const struct declaration *declaration, uint32_t usage,
                                          uint32_t index)
{
    for (uint32_t i = 0; i < declaration->count; i++) {
        const D3DVERTEXELEMENT9 *element = &declaration->elements[i];
        if (element->UsageIndex == index && element->Usage == usage)
            return element;
    }
    return NULL;
}

static HRESULT WINAPI get_declaration(struct declaration *declaration, D3DVERTEXELEMENT9 *elements,
                                      UINT *count)
{
    if (!count)
        return D3DERR_INVALIDCALL;
    *count = declaration->count + 1;
    if (elements)
        memcpy(elements, declaration->elements, *count * sizeof(*elements));
    return D3D_OK;
}

static struct declaration *create(struct device *device, const D3DVERTEXELEMENT9 *elements,
                                  uint32_t count)
{
    static const IDirect3DVertexDeclaration9Vtbl methods = {
        OBJECT_METHODS(methods), METHOD(methods, GetDeclaration, get_declaration)};
    static const struct object_class class = {&methods, NULL, {&IID_IDirect3DVertexDeclaration9}};
    struct declaration *declaration =
        object_create(device, &class, sizeof(*declaration) + (count + 1) * sizeof(*elements));
    if (declaration) {
        declaration->count = count;
        memcpy(declaration->elements, elements, count * sizeof(*elements));
        declaration->elements[count] = (D3DVERTEXELEMENT9)D3DDECL_END();
        declaration->pretransformed = declaration_find(declaration, D3DDECLUSAGE_POSITIONT, 0);
        for (uint32_t i = 0; i < count; i++)
            declaration->streams |= 1U << elements[i].Stream;
    }
    return declaration;
}

/* Direct3D finds an FVF for a declaration of a position alone. */
static DWORD fvf_of(const D3DVERTEXELEMENT9 *elements, uint32_t count)
{
    static const D3DVERTEXELEMENT9 plain = {0, 0, D3DDECLTYPE_FLOAT3, 0, D3DDECLUSAGE_POSITION, 0};
    static const D3DVERTEXELEMENT9 transformed = {
        0, 0, D3DDECLTYPE_FLOAT4, 0, D3DDECLUSAGE_POSITIONT, 0};
    if (count == 1 && same_bytes(elements, &plain, sizeof(plain)))
        return D3DFVF_XYZ;
    return count == 1 && same_bytes(elements, &transformed, sizeof(transformed)) ? D3DFVF_XYZRHW
                                                                                 : 0;
}

static HRESULT WINAPI create_declaration(struct device *device, const D3DVERTEXELEMENT9 *elements,
                                         void **result)
{
    LOCK(device);
    if (!elements)
        return object_hand_over(NULL, D3DERR_INVALIDCALL, result);
    uint32_t count = 0;
    for (; elements[count].Stream != 0xff; count++) {
        const D3DVERTEXELEMENT9 *element = &elements[count];
        if (count == MAXD3DDECLLENGTH || element->Stream >= MAX_STREAMS || element->Offset % 4 ||
            element->Type >= COUNT_OF(types) || element->Usage >= COUNT_OF(usage_names))
            return object_hand_over(NULL, E_FAIL, result);
    }
    struct declaration *declaration = create(device, elements, count);
    if (declaration)
        declaration->fvf = fvf_of(elements, count);
    return object_hand_over(declaration, declaration ? D3D_OK : E_OUTOFMEMORY, result);
}

static void append(struct layout *layout, D3DDECLTYPE type, D3DDECLUSAGE usage, DWORD index)
{
    layout->elements[layout->count++] = (D3DVERTEXELEMENT9){
        0, layout->size, (BYTE)type, D3DDECLMETHOD_DEFAULT, (BYTE)usage, (BYTE)index};
    layout->size = (WORD)(layout->size + types[type].size);
}

static void append_position(struct layout *layout, DWORD fvf)
{
    DWORD position = fvf & D3DFVF_POSITION_MASK;
    if (position == D3DFVF_XYZRHW)
        append(layout, D3DDECLTYPE_FLOAT4, D3DDECLUSAGE_POSITIONT, 0);
    else if (position == D3DFVF_XYZW)
        append(layout, D3DDECLTYPE_FLOAT4, D3DDECLUSAGE_POSITION, 0);
    else if (position)
        append(layout, D3DDECLTYPE_FLOAT3, D3DDECLUSAGE_POSITION, 0);
    if (position < D3DFVF_XYZB1 || position > D3DFVF_XYZB5)
        return;

    /* The last "beta" holds the indices if the flags say so, or if there are five. */
    DWORD betas = (position - D3DFVF_XYZB1) / 2 + 1;
    D3DDECLTYPE indices = fvf & D3DFVF_LASTBETA_D3DCOLOR ? D3DDECLTYPE_D3DCOLOR
                          : fvf & D3DFVF_LASTBETA_UBYTE4 ? D3DDECLTYPE_UBYTE4
                          : betas == 5                   ? D3DDECLTYPE_FLOAT1
                                                         : D3DDECLTYPE_UNUSED;
    DWORD weights = indices == D3DDECLTYPE_UNUSED ? betas : betas - 1;
    if (betas == 2 && indices == D3DDECLTYPE_D3DCOLOR) { /* as Direct3D does, oddly */
        append(layout, D3DDECLTYPE_D3DCOLOR, D3DDECLUSAGE_BLENDWEIGHT, 0);
        indices = D3DDECLTYPE_UBYTE4;
    } else if (weights > 0) {
        append(layout, D3DDECLTYPE_FLOAT1 + weights - 1, D3DDECLUSAGE_BLENDWEIGHT, 0);
    }
    if (weights < betas)
        append(layout, indices, D3DDECLUSAGE_BLENDINDICES, 0);
}

static struct declaration *create_for_fvf(struct device *device, DWORD fvf)
{
    static const D3DDECLTYPE coordinate_types[] = {D3DDECLTYPE_FLOAT2, D3DDECLTYPE_FLOAT3,
                                                   D3DDECLTYPE_FLOAT4, D3DDECLTYPE_FLOAT1};
    struct layout layout = {0};
    append_position(&layout, fvf);
    if (fvf & D3DFVF_NORMAL)
        append(&layout, D3DDECLTYPE_FLOAT3, D3DDECLUSAGE_NORMAL, 0);
    if (fvf & D3DFVF_PSIZE)
        append(&layout, D3DDECLTYPE_FLOAT1, D3DDECLUSAGE_PSIZE, 0);
    if (fvf & D3DFVF_DIFFUSE)
        append(&layout, D3DDECLTYPE_D3DCOLOR, D3DDECLUSAGE_COLOR, 0);
    if (fvf & D3DFVF_SPECULAR)
        append(&layout, D3DDECLTYPE_D3DCOLOR, D3DDECLUSAGE_COLOR, 1);
    for (DWORD i = 0; i < smaller((fvf & D3DFVF_TEXCOUNT_MASK) >> D3DFVF_TEXCOUNT_SHIFT, 8); i++)
        append(&layout, coordinate_types[fvf >> (16 + 2 * i) & 3], D3DDECLUSAGE_TEXCOORD, i);

    struct declaration *declaration = create(device, layout.elements, layout.count);
    if (declaration)
        declaration->fvf = fvf;
    return declaration;
}

struct declaration *declaration_for_fvf(struct device *device, DWORD fvf)
{
    struct fvf_entry *entry =
        table_get(&device->fvf_declarations, &fvf, sizeof(fvf), sizeof(*entry));
    if (entry && !entry->declaration)
        entry->declaration = create_for_fvf(device, fvf);
    return entry ? entry->declaration : NULL;
}

void declarations_free(struct device *device)
{
    for (struct fvf_entry *entry; (entry = table_pop(&device->fvf_declarations)); free(entry))
        object_drop(entry->declaration);
}

void install_declaration_methods(void)
{
    INSTALL(CreateVertexDeclaration, create_declaration);
}
