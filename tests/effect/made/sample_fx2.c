#include "samples.h"

enum {
    Z_ENABLE = 0,
    ALPHA_REF = 10,
    FOG_COLOR = 16,
    FOG_START = 18,
    FOG_END = 19,
    WORLD_TRANSFORM = 0x7d,
    SET_VERTEX_SHADER = 0x92,
    SET_PIXEL_SHADER,
    VERTEX_CONSTANT_F,
    SET_TEXTURE = 0xa4,
    MIN_FILTER = 0xaa
};
enum {
    AS_CODE,
    AS_NAME,
    AS_SELECTION
};

struct maker {
    words pool, stream, contents, late;
    uint32_t object_count, contents_count, late_count;
};

static uint32_t name(struct maker *m, const char *text)
{
    return text ? put_block(&m->pool, text, strlen(text) + 1) : 0;
}

/* NOLINTNEXTLINE(misc-no-recursion) */
static void describe(struct maker *m, words *to, const struct made_constant *type,
                     const char *semantic)
{
    uint32_t own_name = name(m, type->name), count = 0;
    PUT(to, type->type, type->class, own_name, name(m, semantic), type->elements);
    if (type->class == VECTOR)
        PUT(to, type->columns, type->rows);
    else if (type->class < OBJECT)
        PUT(to, type->rows, type->columns);
    while (type->members && type->members[count].name)
        count++;
    if (type->class == STRUCT)
        PUT(to, count);
    for (uint32_t i = 0; i < count; i++)
        describe(m, to, &type->members[i], NULL);
}

static void put_typed(struct maker *m, words *to, struct made_constant type, const char *semantic,
                      uint32_t value)
{
    words described = {0};
    describe(m, &described, &type, semantic);
    PUT(to, put_bytes(&m->pool, described.items, size_of(described)), value);
}

#define TYPE(name, ...)            \
    (struct made_constant)         \
    {                              \
        name, .class = __VA_ARGS__ \
    }

static void parameter(struct maker *m, struct made_constant type, uint32_t value)
{
    put_typed(m, &m->stream, type, NULL, value);
    PUT(&m->stream, 0, 0);
}

static uint32_t object(struct maker *m, const void *contents, size_t size)
{
    m->object_count++;
    PUT(&m->contents, m->object_count);
    put_block(&m->contents, contents, size);
    m->contents_count++;
    return PUT(&m->pool, m->object_count);
}

static void state(struct maker *m, words *to, uint32_t number, uint32_t index,
                  struct made_constant type, uint32_t value)
{
    PUT(to, number, index);
    put_typed(m, to, type, NULL, value);
}

/* Its value comes later. */
static void late_state(struct maker *m, words *to, uint32_t number, uint32_t index,
                       struct made_constant type)
{
    m->object_count += type.class == OBJECT;
    uint32_t value = type.class == OBJECT ? PUT(&m->pool, m->object_count)
                                          : put_bytes(&m->pool, (uint32_t[16]){0}, 64);
    state(m, to, number, index, type, value);
}

static void late(struct maker *m, uint32_t technique, uint32_t owner, uint32_t index,
                 uint32_t usage, const void *data, size_t size)
{
    PUT(&m->late, technique, owner, technique == DXSPV_NONE ? 0 : DXSPV_NONE, index, usage);
    put_block(&m->late, data, size);
    m->late_count++;
}

static void late_code(struct maker *m, uint32_t pass, uint32_t index, words code)
{
    late(m, 0, pass, index, AS_CODE, code.items, size_of(code));
}

static words reading(struct made_constant input, const char *code)
{
    return make_preshader(
        &(struct made_preshader){(struct made_constant[]){input, {0}}, code, {2}});
}

static words finish(struct maker *m, uint32_t parameter_count, uint32_t technique_count)
{
    words file = {0};
    PUT(&file, 0xfeff0901);
    put_block(&file, m->pool.items, size_of(m->pool));
    PUT(&file, parameter_count, technique_count, 0, m->object_count + 1);
    put_bytes(&file, m->stream.items, size_of(m->stream));
    PUT(&file, m->contents_count, m->late_count);
    put_bytes(&file, m->contents.items, size_of(m->contents));
    put_bytes(&file, m->late.items, size_of(m->late));
    return file;
}

static const struct made_constant light_members[] = {
    {"color", .class = VECTOR, FLOAT, 1, 2}, {"count", .class = SCALAR, INT, 1, 1}, {0}};
static const struct made_constant tint = FLOAT4S("Tint", 0, 1);
static const struct made_constant world = {"World", IN_C, 0, 3, BY_COLUMNS, FLOAT, 4, 3};
static const struct made_constant choice = {"Choice", IN_C, 0, 1, SCALAR, INT, 1, 1};

static void put_parameters(struct maker *m)
{
    words *pool = &m->pool, states = {0};
    put_typed(m, &m->stream, TYPE("Tint", VECTOR, FLOAT, 1, 4), "COLOR",
              PUT_FLOATS(pool, 1, 0.5F, 0.25F, 0));
    PUT(&m->stream, 1, 2);
    put_typed(m, &m->stream, TYPE("Label", OBJECT, STRING), NULL, object(m, "warm", 5));
    put_typed(m, &m->stream, TYPE("Most", SCALAR, FLOAT, 1, 1), NULL, PUT_FLOATS(pool, 8));
    parameter(m, TYPE("World", BY_ROWS, FLOAT, 4, 3),
              PUT_FLOATS(pool, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12));
    parameter(m, TYPE("Choice", SCALAR, INT, 1, 1), PUT(pool, 1));
    parameter(m, TYPE("Lit", SCALAR, BOOL, 1, 1), PUT(pool, UINT32_MAX));
    uint32_t lights = PUT(pool, 0x3f800000, 0x40000000, 3, 0x40800000, 0x40a00000, 6);
    parameter(m, TYPE("Lights", STRUCT, VOID, .elements = 2, light_members), lights);
    parameter(m, TYPE("Map", OBJECT, TEXTURE), object(m, NULL, 0));

    PUT(&states, 2);
    late_state(m, &states, SET_TEXTURE, 0, TYPE(NULL, OBJECT, TEXTURE));
    state(m, &states, MIN_FILTER, 0, TYPE(NULL, SCALAR, INT, 1, 1), PUT(pool, 2));
    parameter(m, TYPE("Linear", OBJECT, SAMPLER_2D),
              put_bytes(pool, states.items, size_of(states)));
    late(m, DXSPV_NONE, 6, 0, AS_NAME, "Map", 4);

    const struct made_constant constants[] = {
        world,
        {"Lights", IN_C, 4, 3, STRUCT, VOID, 1, 3, 2, light_members},
        {"Choice", IN_I, 1, 1, SCALAR, INT, 1, 1},
        {"Lit", IN_B, 2, 1, SCALAR, BOOL, 1, 1},
        {"$scale", IN_C, 8, 1, SCALAR, FLOAT, 1, 1, .defaults = (float[]){7, 0, 0, 0}},
        {0}};
    words plain = make_shader("vs_2_0\n dcl_position v0\n mov oPos, v0", NULL, NULL);
    words moving = make_shader(
        "vs_2_0\n dcl_position v0\n m4x3 oPos.xyz, v0, c0\n mov oPos.w, c8.x", constants, NULL);
    uint32_t shaders = object(m, plain.items, size_of(plain));
    object(m, moving.items, size_of(moving));
    parameter(m, TYPE("Vertex", OBJECT, VERTEX_SHADER, .elements = 2), shaders);
}

static void put_first_pass(struct maker *m)
{
    words *to = &m->stream, selection = {0}, index = reading(choice, "100.1 c0 i0");
    PUT(to, name(m, "Base"), 0, 8);
    late_state(m, to, SET_VERTEX_SHADER, 0, TYPE(NULL, OBJECT, VERTEX_SHADER));
    put_block(&selection, "Vertex\0", 8);
    put_bytes(&selection, index.items, size_of(index));
    late(m, 0, 0, 0, AS_SELECTION, selection.items, size_of(selection));

    late_state(m, to, SET_PIXEL_SHADER, 0, TYPE(NULL, OBJECT, PIXEL_SHADER));
    struct made_constant inputs[] = {tint, choice, {0}};
    inputs[1].index = 1;
    late_code(
        m, 0, 1,
        make_shader("ps_2_0\n mov r0, c0\n add r0, r0, c1\n mov oC0, r0",
                    (struct made_constant[]){FLOAT4S("Tint", 1, 1), {0}},
                    &(struct made_preshader){inputs, "204.1 t0 i4 l0\n205.3 c0 *t0 i0", {1}}));

    state(m, to, Z_ENABLE, 0, TYPE(NULL, SCALAR, INT, 1, 1), PUT(&m->pool, 1));
    late_state(m, to, FOG_COLOR, 0, TYPE(NULL, VECTOR, FLOAT, 1, 4));
    late_code(m, 0, 3, reading(tint, "100.4 c0 i0"));
    late_state(m, to, FOG_START, 0, TYPE(NULL, SCALAR, INT, 1, 1));
    late_code(m, 0, 4, reading(choice, "205.1 c0 i0 l0"));
    late_state(m, to, WORLD_TRANSFORM, 1, TYPE(NULL, BY_ROWS, FLOAT, 4, 3));
    late_code(m, 0, 5, reading(world, "100.4 c0 i0\n100.4 c4 i4\n100.4 c8 i8"));
    late_state(m, to, FOG_END, 0, TYPE(NULL, SCALAR, FLOAT, 1, 1));
    late(m, 0, 0, 6, AS_NAME, "Lights[1].count", 16);
    state(m, to, VERTEX_CONSTANT_F, 20, TYPE(NULL, BY_ROWS, INT, 6, 1),
          PUT(&m->pool, 1, 2, 3, 4, 5, 6));
}

/* shared float4 Tint : COLOR <string Label = "warm"; float Most = 8;> = {1, 0.5, 0.25, 0};
 * float4x3 World = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12};
 * int Choice = 1;
 * bool Lit = true;
 * struct { float2 color; int count; } Lights[2] = {1, 2, 3, 4, 5, 6};
 * texture Map;
 * sampler2D Linear = sampler_state { Texture = <Map>; MinFilter = LINEAR; };
 * VertexShader Vertex[2] = {compile vs_2_0 plain(), compile vs_2_0 moving(7)};
 * float4 tinted() : COLOR { return float4(Tint.rgb * (Choice + 1), 0) + Tint; }
 *
 * technique Draw <int Order = 3;> {
 *     pass Base {
 *         VertexShader = (Vertex[Choice]); PixelShader = compile ps_2_0 tinted();
 *         ZEnable = true; FogColor = (Tint); FogStart = (Choice * 2); WorldTransform[1] = (World);
 *         FogEnd = <Lights[1].count>; VertexShaderConstantF[20] = {1, 2, 3, 4, 5, 6};
 *     }
 *     pass { VertexShader = <Vertex[0]>; PixelShader = NULL; AlphaRef = (noise(Tint.x)); }
 * } */
words sample_fx2(void)
{
    struct maker m = {0};
    PUT(&m.pool, 0);
    put_parameters(&m);
    PUT(&m.stream, name(&m, "Draw"), 1, 2);
    put_typed(&m, &m.stream, TYPE("Order", SCALAR, INT, 1, 1), NULL, PUT(&m.pool, 3));
    put_first_pass(&m);
    PUT(&m.stream, 0, 0, 3);
    late_state(&m, &m.stream, SET_VERTEX_SHADER, 0, TYPE(NULL, OBJECT, VERTEX_SHADER));
    late(&m, 0, 1, 0, AS_NAME, "Vertex[0]", 10);
    late_state(&m, &m.stream, SET_PIXEL_SHADER, 0, TYPE(NULL, OBJECT, PIXEL_SHADER));
    late_state(&m, &m.stream, ALPHA_REF, 0, TYPE(NULL, SCALAR, FLOAT, 1, 1));
    late_code(&m, 1, 2, reading(tint, "502.1 c0 i0"));
    return finish(&m, 8, 1);
}

words sample_fx2_nest(uint32_t depth, uint32_t elements)
{
    struct maker m = {0};
    PUT(&m.pool, 0);
    for (uint32_t i = 0; i < depth; i++)
        PUT(&m.pool, VOID, STRUCT, 0, 0, elements, 1);
    PUT(&m.pool, FLOAT, SCALAR, 0, 0, 0, 1, 1);
    PUT(&m.stream, 4, 0, 0, 0);
    return finish(&m, 1, 0);
}

words sample_fx2_sampler(const char *source)
{
    struct maker m = {0};
    PUT(&m.pool, 0);
    parameter(&m, TYPE("Map", OBJECT, TEXTURE), object(&m, NULL, 0));
    words states = {0};
    PUT(&states, 1);
    late_state(&m, &states, SET_TEXTURE, 0, TYPE(NULL, OBJECT, TEXTURE));
    parameter(&m, TYPE("Linear", OBJECT, SAMPLER_2D),
              put_bytes(&m.pool, states.items, size_of(states)));
    late(&m, DXSPV_NONE, 1, 0, AS_NAME, source, strlen(source) + 1);
    return finish(&m, 2, 0);
}

words sample_fx2_preshader(const char *code)
{
    struct maker m = {0};
    PUT(&m.pool, 0);
    parameter(&m, TYPE("x", VECTOR, FLOAT, 1, 4, 3), put_bytes(&m.pool, (float[12]){1, 2}, 48));
    words shader = make_shader(
        "vs_3_0\n dcl_position v0\n dcl_position o0\n mova a0.x, v0.x\n mov r0, c0[a0.x]\n"
        "rep i1\n if b2\n add r0, r0, c2\n endif\n endrep\n mov o0, r0",
        (struct made_constant[]){FLOAT4S("x", 2, 1), {0}},
        &(struct made_preshader){(struct made_constant[]){FLOAT4S("x", 0, 3), {0}}, code, {1, 2}});
    parameter(&m, TYPE("Vertex", OBJECT, VERTEX_SHADER), object(&m, shader.items, size_of(shader)));
    return finish(&m, 2, 0);
}
