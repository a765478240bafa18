/* Shaders whose constants have names, which assembly text cannot give them. */
#include "samples.h"

#include "bytecode/sm4/container.h"

words sample_named_sm1(void)
{
    const struct made_constant constants[] = {{"World", IN_C, 1, 2, BY_COLUMNS, FLOAT, 4, 2},
                                              FLOAT4S("c", 3, 1),
                                              FLOAT4S("odd */\nname", 4, 1),
                                              {"Turns", IN_I, 1, 1, SCALAR, INT, 1, 1},
                                              {"Lit", IN_B, 2, 1, SCALAR, BOOL, 1, 1},
                                              {"Steps", IN_B, 3, 2, SCALAR, BOOL, 1, 1, 2},
                                              {"Map", IN_S, 5, 1, OBJECT, SAMPLER_2D, 1, 1},
                                              {0}};
    return make_shader("ps_3_0\n dcl_2d s5\n texld r0, c2.zw, s5\n if b2\n add r0, r0, c3\n endif\n"
                       "if b4\n add r0, r0, c4.y\n endif\n rep i1\n add r0, r0, c0\n endrep\n"
                       "mov oC0, r0",
                       constants, NULL);
}

words sample_misnamed_sm1(void)
{
    const struct made_constant constants[] = {FLOAT4S("float", 0, 1),
                                              FLOAT4S("$", 1, 1),
                                              FLOAT4S("c_", 2, 1),
                                              FLOAT4S("_\xe6\xb0\xb4__", 3, 1),
                                              FLOAT4S("MapSmplr", 4, 1),
                                              {"MapSmplr", IN_S, 0, 1, OBJECT, SAMPLER_2D, 1, 1},
                                              {"Map", IN_S, 1, 1, OBJECT, SAMPLER_2D, 1, 1},
                                              {"c_1", IN_S, 2, 1, OBJECT, SAMPLER_2D, 1, 1},
                                              {0}};
    return make_shader("ps_3_0\n dcl_2d s0\n dcl_2d s1\n dcl_2d s2\n texld r0, c0, s0\n"
                       "add r0, r0, c1\n texld r0, r0, s1\n add r0, r0, c2\n texld r0, r0, s2\n"
                       "add r0, r0, c3\n add oC0, r0, c4",
                       constants, NULL);
}

/* cbuffer $Globals : register(b2) { float Power = 8; float3 Direction; float2 Size, Shift; } */
static words make_definitions(void)
{
    static const struct {
        const char *name;
        uint32_t offset, columns;
    } variables[] = {{"Power", 0, 1}, {"Direction", 4, 3}, {"Size", 16, 2}, {"Shift", 24, 2}};
    words chunk = {0}, records = {0};
    PUT(&chunk, 1, 0, 1, 0, 0xffff0400, 0, 0);
    uint32_t name = put_text(&chunk, "$Globals"), power = PUT_FLOATS(&chunk, 8);
    for (size_t i = 0; i < COUNT_OF(variables); i++) {
        uint32_t type = PUT(&chunk, VECTOR | FLOAT << 16, 1 | variables[i].columns << 16, 0, 0);
        PUT(&records, put_text(&chunk, variables[i].name), variables[i].offset,
            variables[i].columns * 4, 2, type, i ? 0 : power);
    }
    uint32_t first = put_bytes(&chunk, records.items, size_of(records));
    uint32_t buffer = PUT(&chunk, name, COUNT_OF(variables), first, 32, 0, 0);
    uint32_t binding = PUT(&chunk, name, 0, 0, 0, 0, 2, 1, 0);
    chunk.items[1] = buffer;
    chunk.items[3] = binding;
    return chunk;
}

words sample_named_sm4(void)
{
    words plain = make_shader("ps_4_0\n dcl_constantbuffer cb2[2], immediateIndexed\n"
                              "dcl_output o0.xyzw\n dcl_output o1.xyzw\n"
                              "mul o0.xy, cb2[0].wy, cb2[1].wz\n add o0.zw, cb2[0].x, cb2[1].yyyx\n"
                              "mov o1, cb2[1]\n ret",
                              NULL, NULL);
    char tags[64] = "RDEF";
    words chunks[8] = {make_definitions()};
    for (size_t i = 0; i < plain.items[CONTAINER_CHUNK_COUNT / 4]; i++) {
        uint32_t *chunk = plain.items + plain.items[CONTAINER_HEADER_SIZE / 4 + i] / 4;
        memcpy(tags + 4 + i * 4, chunk, 4);
        chunks[1 + i] = (words){chunk + 2, chunk[1] / 4};
    }
    return make_container(tags, chunks);
}
