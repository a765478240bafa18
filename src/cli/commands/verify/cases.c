#include "cli/commands/verify/cases.h"

#include "util/common.h"

#define LARGEST "3.4028235e+38"
#define DENORMAL "1e-40"

#define D3D8(value) [DXSPV_FLOAT_D3D8] = (value)
#define HARDWARE(value) [DXSPV_FLOAT_HARDWARE] = (value)
#define FAST(value) [DXSPV_FLOAT_FAST] = (value)

/* Zero of either sign, and nothing else. */
#define EITHER_SIGN .tolerance = 0x1p-149F

static const struct conformance_case d3d9_cases[] = {
    {"rcp", {"0"}, LARGEST, {D3D8("inf"), HARDWARE("inf")}},
    {"rcp", {"-0"}, LARGEST, {D3D8("inf"), HARDWARE("-inf")}},
    {"rcp", {"-" DENORMAL}, LARGEST, {D3D8("inf"), HARDWARE("-inf")}},
    {"rcp", {"1"}, "1"},
    {"rcp", {"1.6"}, "0.625", .tolerance = 0x1p-22F},
    {"rcp", {"inf"}, "0"},
    {"rcp", {"-inf"}, "-0"},
    {"rcp", {"nan"}, "nan"},
    {"rsq", {"0"}, LARGEST, {D3D8("inf"), HARDWARE("inf")}},
    {"rsq", {"-0"}, LARGEST, {D3D8("inf"), HARDWARE("inf")}},
    {"rsq", {DENORMAL}, LARGEST, {D3D8("inf"), HARDWARE("inf")}},
    {"rsq", {"1"}, "1"},
    {"rsq", {"-1"}, "1"},
    {"rsq", {"-4"}, "0.5", .tolerance = 0x1p-22F},
    {"rsq", {"inf"}, "0"},
    {"rsq", {"-inf"}, "0"},
    {"rsq", {"nan"}, "nan"},
    {"mul", {"0", "inf"}, "0", {FAST("nan")}, EITHER_SIGN},
    {"mul", {"nan", "0"}, "0", {FAST("nan")}, EITHER_SIGN},
    {"nrm", {"0"}, "0", EITHER_SIGN},
    {"log", {"0"}, "-" LARGEST},
    {"pow", {"0", "0"}, "1", .tolerance = 0x1p-15F},
};

static const struct conformance_case d3d10_cases[] = {
    {"rsq", {"-inf"}, "nan"},
    {"rsq", {"-4"}, "nan"},
    {"rsq", {"-" DENORMAL}, "-inf"},
    {"rsq", {"-0"}, "-inf"},
    {"rsq", {"0"}, "inf"},
    {"rsq", {DENORMAL}, "inf"},
    {"rsq", {"1"}, "1"},
    {"rsq", {"4"}, "0.5", .tolerance = 0x1p-22F},
    {"rsq", {"inf"}, "0"},
    {"rsq", {"nan"}, "nan"},
    {"rsq_sat", {"0"}, "1"},
    {"rsq_sat", {"-4"}, "0", EITHER_SIGN},
};

/* clang-format off */

const struct model models[MODEL_COUNT] = {
    {
        "SM1-3", true,
        {
            {"vs_2_0", DXSPV_STAGE_VERTEX, "v", "oT", "dcl_texcoord# v#\n", "", "", "mov oPos, v0\n"},
            {"ps_2_0", DXSPV_STAGE_PIXEL, "t", "oC", "dcl t#\n", "", "", ""},
        },
        d3d9_cases, COUNT_OF(d3d9_cases),
    },
    {
        "SM4/5", false,
        {
            {"vs_4_0", DXSPV_STAGE_VERTEX, "v", "o", "dcl_input v#.xy\n",
             "dcl_output o#.xyzw\n", "dcl_temps 3\n", "ret\n"},
            {"ps_5_0", DXSPV_STAGE_PIXEL, "v", "o", "dcl_input_ps constant v#.xy\n",
             "dcl_output o#.xyzw\n", "dcl_temps 3\n", "ret\n"},
        },
        d3d10_cases, COUNT_OF(d3d10_cases),
    },
};
