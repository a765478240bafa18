#include "bytecode/sm1/profiles.h"

const struct sm1_file sm1_files[SM1_FILE_COUNT] = {
    [FILE_NONE] = {""},
    [FILE_TEMP] = {"r", SM1_TYPE_TEMP, true},
    [FILE_INPUT] = {"v", SM1_TYPE_INPUT, true},
    [FILE_OUTPUT] = {"o", SM1_TYPE_OUTPUT, true},
    [FILE_SAMPLER] = {"s", SM1_TYPE_SAMPLER, true},
    [FILE_LABEL] = {"l", SM1_TYPE_LABEL, true},
    [FILE_DEPTH] = {"oDepth", SM1_TYPE_DEPTH, false},
    [FILE_FLOAT] = {"c", SM1_TYPE_FLOAT, true},
    [FILE_INTEGER] = {"i", SM1_TYPE_INTEGER, true},
    [FILE_BOOLEAN] = {"b", SM1_TYPE_BOOLEAN, true},
    [FILE_ADDRESS] = {"a", SM1_TYPE_ADDRESS_OR_TEXTURE, true},
    [FILE_LOOP] = {"aL", SM1_TYPE_LOOP, false},
    [FILE_PREDICATE] = {"p", SM1_TYPE_PREDICATE, true},
    [FILE_TEXTURE] = {"t", SM1_TYPE_ADDRESS_OR_TEXTURE, true},
    [FILE_POSITION] = {"oPos", SM1_TYPE_RASTERIZER, false, 0},
    [FILE_FOG] = {"oFog", SM1_TYPE_RASTERIZER, false, 1},
    [FILE_POINT_SIZE] = {"oPts", SM1_TYPE_RASTERIZER, false, 2},
    [FILE_VERTEX_COLOR] = {"oD", SM1_TYPE_VERTEX_COLOR, true},
    [FILE_VERTEX_TEXCOORD] = {"oT", SM1_TYPE_OUTPUT, true},
    [FILE_COLOR] = {"oC", SM1_TYPE_COLOR, true},
    [FILE_PIXEL_POSITION] = {"vPos", SM1_TYPE_MISCELLANEOUS, false, 0},
    [FILE_FACE] = {"vFace", SM1_TYPE_MISCELLANEOUS, false, 1},
};

/* clang-format off */
#define FILES(type_3, type_6)                                                        \
    {FILE_TEMP, FILE_INPUT, FILE_FLOAT, type_3, FILE_POSITION, FILE_VERTEX_COLOR,    \
     type_6, FILE_INTEGER, FILE_COLOR, FILE_DEPTH, FILE_SAMPLER, FILE_FLOAT,         \
     FILE_FLOAT, FILE_FLOAT, FILE_BOOLEAN, FILE_LOOP, FILE_NONE,                     \
     FILE_PIXEL_POSITION, FILE_LABEL, FILE_PREDICATE}

static const uint8_t vs_files[SM1_TYPE_COUNT] = FILES(FILE_ADDRESS, FILE_VERTEX_TEXCOORD);
static const uint8_t vs_3_files[SM1_TYPE_COUNT] = FILES(FILE_ADDRESS, FILE_OUTPUT);
static const uint8_t ps_files[SM1_TYPE_COUNT] = FILES(FILE_TEXTURE, FILE_OUTPUT);

#define BIT SM1_FILE_BIT
#define VALUES (BIT(TEMP) | BIT(INPUT) | BIT(FLOAT))

/* Readable, writable, declarable and indexable files. */
#define VS_RULES                                                                     \
    VALUES,                                                                          \
    BIT(TEMP) | BIT(POSITION) | BIT(FOG) | BIT(POINT_SIZE) | BIT(VERTEX_COLOR) |     \
        BIT(VERTEX_TEXCOORD),                                                        \
    BIT(INPUT), BIT(FLOAT), vs_files
#define VS_3_RULES                                                                   \
    VALUES, BIT(TEMP) | BIT(OUTPUT), BIT(INPUT) | BIT(OUTPUT) | BIT(SAMPLER),        \
    BIT(FLOAT) | BIT(INPUT) | BIT(OUTPUT), vs_3_files
#define PS_1_RULES VALUES | BIT(TEXTURE), BIT(TEMP) | BIT(TEXTURE), 0, 0, ps_files
#define PS_1_4_RULES VALUES, BIT(TEMP), 0, 0, ps_files
#define PS_2_RULES                                                                   \
    VALUES | BIT(TEXTURE), BIT(TEMP) | BIT(COLOR) | BIT(DEPTH),                      \
    BIT(INPUT) | BIT(TEXTURE) | BIT(SAMPLER), 0, ps_files
#define PS_3_RULES                                                                   \
    VALUES | BIT(PIXEL_POSITION) | BIT(FACE), BIT(TEMP) | BIT(COLOR) | BIT(DEPTH),   \
    BIT(INPUT) | BIT(SAMPLER) | BIT(PIXEL_POSITION) | BIT(FACE),                     \
    BIT(INPUT) | BIT(FLOAT), ps_files

/* Where a count depends on the device, this is the most that any has. Software vertex processing
 * gives every vertex profile 8192 constants. */
#define VS_COUNTS [FILE_TEMP] = 32, [FILE_INPUT] = 16, [FILE_FLOAT] = 8192, [FILE_ADDRESS] = 1
#define VS_1_COUNTS                                                                  \
    VS_COUNTS, [FILE_POSITION] = 1, [FILE_FOG] = 1, [FILE_POINT_SIZE] = 1,           \
    [FILE_VERTEX_COLOR] = 2, [FILE_VERTEX_TEXCOORD] = 8
#define FLOW_COUNTS(n) [FILE_INTEGER] = (n), [FILE_BOOLEAN] = (n), [FILE_LABEL] = 2048
#define VS_2_COUNTS(n) VS_1_COUNTS, FLOW_COUNTS(n), [FILE_LOOP] = 1
#define VS_3_COUNTS(n, outputs)                                                      \
    VS_COUNTS, FLOW_COUNTS(n), [FILE_LOOP] = 1, [FILE_PREDICATE] = 1,                \
    [FILE_SAMPLER] = 4, [FILE_OUTPUT] = (outputs)
#define PS_1_COUNTS(temps, stages)                                                   \
    [FILE_TEMP] = (temps), [FILE_TEXTURE] = (stages), [FILE_INPUT] = 2, [FILE_FLOAT] = 8
#define PS_COUNTS(floats, inputs)                                                    \
    [FILE_TEMP] = 32, [FILE_FLOAT] = (floats), [FILE_INPUT] = (inputs),              \
    [FILE_SAMPLER] = 16, [FILE_COLOR] = 4, [FILE_DEPTH] = 1
#define PS_2_X_COUNTS(floats, n)                                                     \
    PS_COUNTS(floats, 2), FLOW_COUNTS(n), [FILE_TEXTURE] = 8, [FILE_PREDICATE] = 1
#define PS_3_COUNTS(floats, n, inputs)                                               \
    PS_COUNTS(floats, inputs), FLOW_COUNTS(n), [FILE_LOOP] = 1, [FILE_PREDICATE] = 1, \
    [FILE_PIXEL_POSITION] = 1, [FILE_FACE] = 1

/* The common ones come first. */
const struct sm1_profile sm1_profiles[] = {
    {"ps_2_0",  0xffff0200, PS_2_0, PS_2_RULES,   {PS_COUNTS(224, 2), [FILE_TEXTURE] = 8}},
    {"ps_3_0",  0xffff0300, PS_3,   PS_3_RULES,   {PS_3_COUNTS(224, 16, 10)}},
    {"vs_2_0",  0xfffe0200, VS_2_0, VS_RULES,     {VS_2_COUNTS(16)}},
    {"vs_3_0",  0xfffe0300, VS_3,   VS_3_RULES,   {VS_3_COUNTS(16, 12)}},
    {"vs_1_0",  0xfffe0100, VS_1,   VS_RULES,     {VS_1_COUNTS}},
    {"vs_1_1",  0xfffe0101, VS_1,   VS_RULES,     {VS_1_COUNTS}},
    {"vs_2_x",  0xfffe0201, VS_2_X, VS_RULES,     {VS_2_COUNTS(16), [FILE_PREDICATE] = 1}},
    {"vs_2_sw", 0xfffe02ff, VS_2_X, VS_RULES,     {VS_2_COUNTS(2048), [FILE_PREDICATE] = 1}},
    {"vs_3_sw", 0xfffe03ff, VS_3,   VS_3_RULES,   {VS_3_COUNTS(2048, 16)}},
    {"ps_1_0",  0xffff0100, PS_1_1, PS_1_RULES,   {PS_1_COUNTS(2, 4)}},
    {"ps_1_1",  0xffff0101, PS_1_1, PS_1_RULES,   {PS_1_COUNTS(2, 4)}},
    {"ps_1_2",  0xffff0102, PS_1_2, PS_1_RULES,   {PS_1_COUNTS(2, 4)}},
    {"ps_1_3",  0xffff0103, PS_1_3, PS_1_RULES,   {PS_1_COUNTS(2, 4)}},
    {"ps_1_4",  0xffff0104, PS_1_4, PS_1_4_RULES, {PS_1_COUNTS(6, 6)}},
    {"ps_2_x",  0xffff0201, PS_2_X, PS_2_RULES,   {PS_2_X_COUNTS(224, 16)}},
    {"ps_2_sw", 0xffff02ff, PS_2_X, PS_2_RULES,   {PS_2_X_COUNTS(8192, 2048)}},
    {"ps_3_sw", 0xffff03ff, PS_3,   PS_3_RULES,   {PS_3_COUNTS(8192, 2048, 14)}},
};
/* clang-format on */

const uint32_t sm1_profile_count = COUNT_OF(sm1_profiles);

const struct sm1_profile *sm1_find_profile(uint32_t version)
{
    for (size_t i = 0; i < COUNT_OF(sm1_profiles); i++) {
        if (sm1_profiles[i].version == version)
            return &sm1_profiles[i];
    }
    return NULL;
}

const struct sm1_profile *sm1_program_profile(const struct program *program)
{
    uint32_t stage = program->stage == DXSPV_STAGE_PIXEL ? 0xffff0000 : 0xfffe0000;
    return sm1_find_profile(stage | (uint32_t)program->major << 8 | program->minor);
}

uint32_t sm1_capacity(const struct sm1_profile *profile, uint32_t file)
{
    /* A semantic has 16 indices, and ps_1_x's t# are texture stages, of which there are 8. */
    bool vertex = profile->group & VS_ALL, ps_1_x = profile->group & PS_1;
    switch (file) {
    case FILE_NONE: return 0;
    case FILE_FLOAT: return 4 * SM1_BANK_SIZE;
    case FILE_INPUT: return 16;
    case FILE_TEXTURE: return ps_1_x ? SM1_TEXTURE_STAGES : 16;
    case FILE_OUTPUT:
    case FILE_VERTEX_COLOR:
    case FILE_VERTEX_TEXCOORD: return vertex ? 16 : 0;
    case FILE_COLOR: return vertex || ps_1_x ? 0 : 16;
    case FILE_POSITION:
    case FILE_FOG:
    case FILE_POINT_SIZE: return vertex;
    case FILE_DEPTH:
    case FILE_PIXEL_POSITION:
    case FILE_FACE: return !vertex;
    case FILE_ADDRESS:
    case FILE_LOOP:
    case FILE_PREDICATE: return 1;
    default: return SM1_BANK_SIZE;
    }
}
