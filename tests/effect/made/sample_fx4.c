#include "samples.h"

#define FX_5_0 0x2001

enum {
    NUMBERS_CLASS = 1,
    OBJECT_CLASS,
    STRUCT_CLASS,
    INTERFACE_CLASS
};
enum {
    FLOATS = 1,
    INTS,
    UINTS,
    BOOLS
};
enum {
    STRING_OBJECT = 1,
    RASTERIZER_OBJECT = 4,
    VERTEX_OBJECT = 6,
    TEXTURE_2D_OBJECT = 12,
    VERTEX_5_OBJECT = 26
};
enum {
    SET_RASTERIZER = 0,
    SET_VERTEX_SHADER = 6,
    SET_PIXEL_SHADER,
    SET_GEOMETRY_SHADER,
    STENCIL_REF,
    BLEND_FACTOR,
    CULL_MODE = 13,
    DEPTH_BIAS_CLAMP = 16
};
enum {
    BY_CONSTANTS = 1,
    BY_NAME,
    BY_FIXED_INDEX,
    BY_NAMED_INDEX,
    BY_COMPUTED_INDEX,
    BY_EXPRESSION,
    BY_SHADER,
    BY_SHADER_5
};

struct maker {
    bool is_fx5;
    words pool, stream;
};

struct header {
    uint32_t buffers, objects, shared_buffers, shared_objects, interfaces;
};

static uint32_t text(struct maker *m, const char *string)
{
    return string ? put_text(&m->pool, string) : 0;
}

static uint32_t block(struct maker *m, words contents)
{
    return put_block(&m->pool, contents.items, size_of(contents));
}

static uint32_t type(struct maker *m, const char *name, uint32_t class, uint32_t elements,
                     uint32_t size, uint32_t stride, uint32_t detail)
{
    return PUT(&m->pool, text(m, name), class, elements, size, stride, 0, detail);
}

static uint32_t shape(uint32_t scalar, uint32_t rows, uint32_t columns)
{
    uint32_t layout = rows > 1 ? 3 | 1 << 14 : 1U + (columns > 1);
    return layout | scalar << 3 | rows << 8 | columns << 11;
}

static uint32_t vector(struct maker *m, const char *name, uint32_t scalar, uint32_t columns)
{
    return type(m, name, NUMBERS_CLASS, 0, columns * 4, 16, shape(scalar, 1, columns));
}

/* Up to the count of its annotations. */
static void variable(struct maker *m, const char *name, uint32_t its_type, uint32_t offset,
                     uint32_t defaults)
{
    PUT(&m->stream, text(m, name), its_type, 0, offset, defaults, 0);
}

static void object(struct maker *m, const char *name, const char *type_name, uint32_t kind,
                   uint32_t elements, uint32_t slot)
{
    uint32_t its_type = type(m, type_name, OBJECT_CLASS, elements, 0, 0, kind);
    PUT(&m->stream, text(m, name), its_type, 0, slot);
}

static uint32_t pair(struct maker *m, const char *name, uint32_t second)
{
    return PUT(&m->pool, text(m, name), second);
}

static words finish(struct maker *m, uint32_t version, struct header counts)
{
    words body = {0};
    PUT(&body, 0xfeff0000 | version, counts.buffers, 0, counts.objects, counts.shared_buffers, 0,
        counts.shared_objects, 1, m->pool.count * 4, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0);
    if (m->is_fx5)
        PUT(&body, 1, 0, counts.interfaces, 0, 0);
    put_bytes(&body, m->pool.items, size_of(m->pool));
    put_bytes(&body, m->stream.items, size_of(m->stream));
    return m->is_fx5 ? body : make_container("FX10", &body);
}

static void put_buffer(struct maker *m)
{
    words *pool = &m->pool, *to = &m->stream;
    PUT(to, text(m, "Frame"), 96, 0, 4, 2, 0);
    variable(m, "Tint", vector(m, "float4", FLOATS, 4), 0, PUT_FLOATS(pool, 1, 0.5F, 0.25F, 0));
    uint32_t string = type(m, "String", OBJECT_CLASS, 0, 0, 0, STRING_OBJECT);
    uint32_t label = text(m, "Label");
    PUT(to, 1, label, string, text(m, "warm"));

    uint32_t matrix = type(m, "float3x2", NUMBERS_CLASS, 0, 28, 32, shape(FLOATS, 3, 2));
    variable(m, "Skew", matrix, 16, PUT_FLOATS(pool, 1, 2, 3, 4, 5, 6));
    PUT(to, 0);
    variable(m, "Choice", vector(m, "uint", UINTS, 1), 44, 0);
    PUT(to, 0);

    uint32_t names[] = {text(m, "color"), text(m, "on"), text(m, "SWITCH")};
    uint32_t color = vector(m, "float2", FLOATS, 2), on = vector(m, "bool", BOOLS, 1);
    uint32_t light = type(m, "Light", STRUCT_CLASS, 2, 28, 16, 2);
    PUT(pool, names[0], 0, 0, color, names[1], names[2], 8, on, 0, 0);
    variable(m, "Lights", light, 48,
             PUT(pool, 0x3f800000, 0x40000000, 0, 0x40400000, 0x40800000, 1));
    PUT(to, 0);
}

static uint32_t expression(struct maker *m, struct made_constant input, const char *code)
{
    return block(m, make_typed_preshader(
                        &(struct made_preshader){(struct made_constant[]){input, {0}}, code, {1}}));
}

static void put_objects(struct maker *m, uint32_t shader)
{
    words *to = &m->stream;
    object(m, "Map", "Texture2D", TEXTURE_2D_OBJECT, 0, 3);
    PUT(to, 0);

    object(m, "Cull", "RasterizerState", RASTERIZER_OBJECT, 2, DXSPV_NONE);
    PUT(to, 1, CULL_MODE, 0, BY_CONSTANTS, PUT(&m->pool, 1, FLOATS, float_to_bits(2)));
    struct made_constant skew = {"Skew", IN_C, 0, 2, BY_COLUMNS, FLOAT, 3, 2};
    PUT(to, 1, DEPTH_BIAS_CLAMP, 0, BY_EXPRESSION, expression(m, skew, "204.1 c0 i2 i4"), 0);

    object(m, "Vertex", "VertexShader", m->is_fx5 ? VERTEX_5_OBJECT : VERTEX_OBJECT, 2, DXSPV_NONE);
    if (m->is_fx5)
        PUT(to, shader, 0, 0, 0, 0, 0, 0, 1, pair(m, "Lights", 1), 0, 0, 0, 0, 0, 0, 0, 0, 0, 0);
    else
        PUT(to, shader, 0, 0);
}

static void put_technique(struct maker *m, uint32_t shader)
{
    words *to = &m->stream;
    PUT(to, text(m, "Draw"), 1, 0);
    PUT(to, text(m, "Base"), 7, 0);
    PUT(to, SET_VERTEX_SHADER, 0, BY_NAMED_INDEX, pair(m, "Vertex", text(m, "Choice")));
    uint32_t outputs = text(m, "SV_Position.xy");
    PUT(to, SET_GEOMETRY_SHADER, 0, m->is_fx5 ? BY_SHADER_5 : BY_SHADER,
        PUT(&m->pool, shader, outputs, 0, 0, 0, 1, 0, 0, 0));
    PUT(to, SET_PIXEL_SHADER, 0, BY_CONSTANTS, PUT(&m->pool, 1, INTS, 0));
    struct made_constant choice = {"Choice", IN_C, 0, 1, SCALAR, INT, 1, 1};
    PUT(to, SET_RASTERIZER, 0, BY_COMPUTED_INDEX,
        pair(m, "Cull", expression(m, choice, "216.1 c0 i0 l0")));
    PUT(to, BLEND_FACTOR, 0, BY_NAME, text(m, "Tint"));
    PUT(to, SET_RASTERIZER, 0, BY_FIXED_INDEX, pair(m, "Cull", 0));
    PUT(to, STENCIL_REF, 0, BY_FIXED_INDEX, pair(m, "Lights", 5));
}

/* cbuffer Frame : register(b2) {
 *     float4 Tint <string Label = "warm";> = {1, 0.5, 0.25, 0};
 *     float3x2 Skew = {1, 2, 3, 4, 5, 6};
 *     uint Choice;
 *     struct Light { float2 color; bool on : SWITCH; } Lights[2] = {1, 2, false, 3, 4, true};
 * }
 * Texture2D Map : register(t3);
 * RasterizerState Cull[2] {{CullMode = 2.0;}, {DepthBiasClamp = Skew._31 + Skew._12;}};
 * VertexShader Vertex[2] = {BindInterfaces(CompileShader(vs_4_0, plain()), Lights[1]), NULL};
 * shared tbuffer Pooled { int Count; }    // up to fx_4_1
 * shared Texture2D Sky;                   // up to fx_4_1
 * Lamp Chosen = Lights[1];                // fx_5_0, as BindInterfaces and the group
 *
 * fxgroup Scene <uint Order = 3;> { technique10 Draw { pass Base {
 *     SetVertexShader(Vertex[Choice]);
 *     SetGeometryShader(ConstructGSWithSO(CompileShader(vs_4_0, plain()), "SV_Position.xy"));
 *     SetPixelShader(NULL); SetRasterizerState(Cull[Choice + 1]);
 *     AB_BlendFactor = Tint; SetRasterizerState(Cull[0]); DS_StencilRef = Lights[1].color.y;
 * }}} */
words sample_fx4(uint32_t version)
{
    struct maker maker = {version == FX_5_0}, *m = &maker;
    words *to = &m->stream;
    PUT(&m->pool, 0);
    uint32_t shader =
        block(m, make_shader("vs_4_0\n dcl_output_siv o0.xyzw, position\n mov o0, l(1)\n ret", NULL,
                             NULL));
    put_buffer(m);
    put_objects(m, shader);
    if (m->is_fx5) {
        uint32_t lamp = type(m, "Lamp", INTERFACE_CLASS, 0, 0, 0, 0), name = text(m, "Chosen");
        PUT(to, name, lamp, pair(m, "Lights", 1), 0, 0);
        PUT(to, text(m, "Scene"), 1, 1);
        PUT(to, text(m, "Order"));
        PUT(to, vector(m, "uint", UINTS, 1));
        PUT(to, PUT(&m->pool, 3));
    } else {
        PUT(to, text(m, "Pooled"), 16, 1, 1, DXSPV_NONE);
        variable(m, "Count", vector(m, "int", INTS, 1), 0, 0);
        object(m, "Sky", "Texture2D", TEXTURE_2D_OBJECT, 0, DXSPV_NONE);
    }
    put_technique(m, shader);
    return finish(m, version, (struct header){1, 3, !m->is_fx5, !m->is_fx5, m->is_fx5});
}

words sample_fx4_expression(uint32_t state, const char *code)
{
    struct maker maker = {0}, *m = &maker;
    PUT(&m->pool, 0);
    PUT(&m->stream, 0, 16, 0, 1, DXSPV_NONE, 0);
    variable(m, "x", vector(m, "uint4", UINTS, 4), 0, 0);
    PUT(&m->stream, 0, 0, 1, 0, 0, 1, 0, state, 0, BY_EXPRESSION,
        expression(m, (struct made_constant)FLOAT4S("x", 0, 1), code));
    return finish(m, 0x1001, (struct header){1});
}

words sample_fx4_tree(uint32_t depth)
{
    struct maker maker = {0}, *m = &maker;
    PUT(&m->pool, 0);
    uint32_t inner = vector(m, "float", FLOATS, 1);
    while (depth--) {
        uint32_t outer = type(m, "Pair", STRUCT_CLASS, 0, 0, 0, 2);
        PUT(&m->pool, 0, 0, 0, inner, 0, 0, 0, inner);
        inner = outer;
    }
    PUT(&m->stream, 0, 16, 0, 1, DXSPV_NONE, 0);
    variable(m, "x", inner, 0, 0);
    PUT(&m->stream, 0, 0, 0, 0);
    return finish(m, 0x1001, (struct header){1});
}
