#include "assembly/sm4/syntax.h"

#define VOCABULARY(what, names)      \
    {                                \
        what, names, COUNT_OF(names) \
    }

static const char *const dimensions[] = {
    "unknown",          "buffer",      "texture1d",         "texture2d",      "texture2dms",
    "texture3d",        "texturecube", "texture1darray",    "texture2darray", "texture2dmsarray",
    "texturecubearray", "raw_buffer",  "structured_buffer",
};
const struct vocabulary sm4_dimension_words = VOCABULARY("a resource dimension", dimensions);

static const char *const return_types[] = {
    NULL, "unorm", "snorm", "sint", "uint", "float", "mixed", "double", "<continued>", "<unused>",
};
const struct vocabulary sm4_return_type_words = VOCABULARY("a return type", return_types);

static const char *const precisions[] = {"def32", "min16f", "min2_8f", NULL, "min16i", "min16u"};
const struct vocabulary sm4_precision_words = VOCABULARY("a precision or nonuniform", precisions);

static const char *const interpolations[] = {
    "undefined",
    "constant",
    "linear",
    "linear centroid",
    "linear noperspective",
    "linear noperspective centroid",
    "linear sample",
    "linear noperspective sample",
};
const struct vocabulary sm4_interpolation_words =
    VOCABULARY("an interpolation mode", interpolations);

static const char *const system_values[] = {
    "undefined",
    "position",
    "clip_distance",
    "cull_distance",
    "rendertarget_array_index",
    "viewport_array_index",
    "vertex_id",
    "primitive_id",
    "instance_id",
    "is_front_face",
    "sampleIndex",
    "finalQuadUeq0EdgeTessFactor",
    "finalQuadVeq0EdgeTessFactor",
    "finalQuadUeq1EdgeTessFactor",
    "finalQuadVeq1EdgeTessFactor",
    "finalQuadUInsideTessFactor",
    "finalQuadVInsideTessFactor",
    "finalTriUeq0EdgeTessFactor",
    "finalTriVeq0EdgeTessFactor",
    "finalTriWeq0EdgeTessFactor",
    "finalTriInsideTessFactor",
    "finalLineDetailTessFactor",
    "finalLineDensityTessFactor",
};
const struct vocabulary sm4_system_value_words = VOCABULARY("a system value", system_values);

/* clang-format off */
static const char *const semantics[] = {
    "NONE", "POS", "CLIPDST", "CULLDST", "RTINDEX", "VPINDEX", "VERTID", "PRIMID", "INSTID",
    "FFACE", "SAMPLE", "QUADEDGE", "QUADINT", "TRIEDGE", "TRIINT", "LINEDET", "LINEDEN",
    [SM4_SEMANTIC_TARGET] = "TARGET", "DEPTH", "COVERAGE", "DEPTHGE", "DEPTHLE", "STENCILREF",
    "INNERCOV",
};
/* clang-format on */
const struct vocabulary sm4_semantic_words = VOCABULARY("a system value", semantics);

static const char *const global_flags[] = {
    "refactoringAllowed",         "enableDoublePrecisionFloatOps",
    "forceEarlyDepthStencil",     "enableRawAndStructuredBuffers",
    "skipOptimization",           "enableMinimumPrecision",
    "enable11_1DoubleExtensions", "enable11_1ShaderExtensions",
    "allResourcesBound",
};
const struct vocabulary sm4_global_flag_words = VOCABULARY("a global flag", global_flags);

const struct suffix sm4_suffixes[SM4_SUFFIX_COUNT] = {
    {"rcpFloat", SM4_RESINFO, SM4_RESINFO, SM4_RESINFO_RECIPROCAL},
    {"uint", SM4_RESINFO, SM4_RESINFO, SM4_RESINFO_UINT},
    {"uint", SM4_SAMPLE_INFO, SM4_SAMPLE_INFO, SM4_SAMPLE_INFO_UINT},
    {"uglobal", SM4_SYNC, SM4_SYNC, SM4_SYNC_UAV_GLOBAL},
    {"ugroup", SM4_SYNC, SM4_SYNC, SM4_SYNC_UAV_GROUP},
    {"g", SM4_SYNC, SM4_SYNC, SM4_SYNC_SHARED},
    {"t", SM4_SYNC, SM4_SYNC, SM4_SYNC_THREADS},
    {"glc", SM4_DCL_UAV_TYPED, SM4_DCL_UAV_STRUCTURED, SM4_UAV_GLOBALLY_COHERENT},
    {"rov", SM4_DCL_UAV_TYPED, SM4_DCL_UAV_STRUCTURED, SM4_UAV_RASTERIZER_ORDERED},
    {"opc", SM4_DCL_UAV_TYPED, SM4_DCL_UAV_STRUCTURED, SM4_UAV_ORDERED_COUNTER},
    {"dynamicindexed", SM4_DCL_INTERFACE, SM4_DCL_INTERFACE, SM4_DYNAMICALLY_INDEXED},
};

static const char *const accesses[] = {"immediateIndexed", "dynamicIndexed"};
static const char *const sampler_modes[] = {"mode_default", "mode_comparison", "mode_mono"};
static const char *const topologies[] = {NULL,        "pointlist",    "linelist",
                                         "linestrip", "trianglelist", "trianglestrip"};
static const char *const primitives[] = {
    NULL,      "point",   "line",    "triangle", NULL,      NULL,      "lineadj", "triangleadj",
    "patch1",  "patch2",  "patch3",  "patch4",   "patch5",  "patch6",  "patch7",  "patch8",
    "patch9",  "patch10", "patch11", "patch12",  "patch13", "patch14", "patch15", "patch16",
    "patch17", "patch18", "patch19", "patch20",  "patch21", "patch22", "patch23", "patch24",
    "patch25", "patch26", "patch27", "patch28",  "patch29", "patch30", "patch31", "patch32",
};
static const char *const domains[] = {NULL, "domain_isoline", "domain_tri", "domain_quad"};
static const char *const partitionings[] = {
    NULL,
    "partitioning_integer",
    "partitioning_pow2",
    "partitioning_fractional_odd",
    "partitioning_fractional_even",
};
static const char *const output_primitives[] = {
    NULL, "output_point", "output_line", "output_triangle_cw", "output_triangle_ccw",
};

#define WORDS(what, names) &(const struct vocabulary)VOCABULARY(what, names)

const struct declaration_form sm4_declaration_forms[SM4_OPCODE_COUNT] = {
    [SM4_DCL_GLOBAL_FLAGS] = {"g"},
    [SM4_DCL_TEMPS] = {"n"},
    [SM4_DCL_INDEXABLE_TEMP] = {"x, n"},
    [SM4_DCL_INPUT] = {"o"},
    [SM4_DCL_INPUT_SGV] = {"o, v"},
    [SM4_DCL_INPUT_SIV] = {"o, v"},
    [SM4_DCL_INPUT_PS] = {"i o"},
    [SM4_DCL_INPUT_PS_SGV] = {"i o, v"},
    [SM4_DCL_INPUT_PS_SIV] = {"i o, v"},
    [SM4_DCL_OUTPUT] = {"o"},
    [SM4_DCL_OUTPUT_SGV] = {"o, v"},
    [SM4_DCL_OUTPUT_SIV] = {"o, v"},
    [SM4_DCL_INDEX_RANGE] = {"o n"},
    [SM4_DCL_CONSTANT_BUFFER] = {"o, w", WORDS("immediateIndexed or dynamicIndexed", accesses)},
    [SM4_DCL_SAMPLER] = {"o, w", WORDS("a sampler mode", sampler_modes)},
    [SM4_DCL_RESOURCE] = {"r o"},
    [SM4_DCL_RESOURCE_RAW] = {"o"},
    [SM4_DCL_RESOURCE_STRUCTURED] = {"o, n"},
    [SM4_DCL_UAV_TYPED] = {"r o"},
    [SM4_DCL_UAV_RAW] = {"o"},
    [SM4_DCL_UAV_STRUCTURED] = {"o, n"},
    [SM4_DCL_SHARED_RAW] = {"o, n"},
    [SM4_DCL_SHARED_STRUCTURED] = {"o, n, n"},
    [SM4_DCL_INPUT_PRIMITIVE] = {"w", WORDS("a primitive", primitives)},
    [SM4_DCL_OUTPUT_TOPOLOGY] = {"w", WORDS("a topology", topologies)},
    [SM4_DCL_STREAM] = {"o"},
    [SM4_DCL_MAX_OUTPUT_VERTICES] = {"n"},
    [SM4_DCL_GS_INSTANCES] = {"n"},
    [SM4_DCL_FORK_INSTANCES] = {"n"},
    [SM4_DCL_JOIN_INSTANCES] = {"n"},
    [SM4_DCL_INPUT_POINTS] = {"c"},
    [SM4_DCL_OUTPUT_POINTS] = {"c"},
    [SM4_DCL_DOMAIN] = {"w", WORDS("a domain", domains)},
    [SM4_DCL_PARTITIONING] = {"w", WORDS("a partitioning", partitionings)},
    [SM4_DCL_OUTPUT_PRIMITIVE] = {"w", WORDS("an output primitive", output_primitives)},
    [SM4_DCL_MAX_TESSFACTOR] = {"f"},
    [SM4_DCL_THREAD_GROUP] = {"n, n, n"},
    [SM4_DCL_FUNCTION_BODY] = {"b"},
    [SM4_DCL_FUNCTION_TABLE] = {"t"},
    [SM4_DCL_INTERFACE] = {"p"},
};

const char *const sm4_signature_titles[SIGNATURE_KIND_COUNT] = {
    [SIGNATURE_PATCH] = "Patch Constant signature:",
    [SIGNATURE_INPUT] = "Input signature:",
    [SIGNATURE_OUTPUT] = "Output signature:",
};

const struct element_format sm4_element_formats[SM4_ELEMENT_FORMAT_COUNT] = {
    {"float", DXSPV_SCALAR_FLOAT, SM4_PRECISION_DEFAULT},
    {"int", DXSPV_SCALAR_INT, SM4_PRECISION_DEFAULT},
    {"uint", DXSPV_SCALAR_UINT, SM4_PRECISION_DEFAULT},
    {"min16f", DXSPV_SCALAR_FLOAT, SM4_PRECISION_FLOAT_16},
    {"min2_8f", DXSPV_SCALAR_FLOAT, SM4_PRECISION_FLOAT_2_8},
    {"min16i", DXSPV_SCALAR_INT, SM4_PRECISION_INT_16},
    {"min16u", DXSPV_SCALAR_UINT, SM4_PRECISION_UINT_16},
};

const struct named_register sm4_named_registers[SM4_NAMED_REGISTER_COUNT] = {
    {"SV_Depth", FILE_DEPTH, SM4_SEMANTIC_DEPTH, DXSPV_SCALAR_FLOAT},
    {"SV_DepthGreaterEqual", FILE_DEPTH_GREATER_EQUAL, SM4_SEMANTIC_DEPTH_GREATER_EQUAL,
     DXSPV_SCALAR_FLOAT},
    {"SV_DepthLessEqual", FILE_DEPTH_LESS_EQUAL, SM4_SEMANTIC_DEPTH_LESS_EQUAL, DXSPV_SCALAR_FLOAT},
    {"SV_Coverage", FILE_OUTPUT_COVERAGE, SM4_SEMANTIC_COVERAGE, DXSPV_SCALAR_UINT},
    {"SV_StencilRef", FILE_STENCIL_REFERENCE, SM4_SEMANTIC_STENCIL_REFERENCE, DXSPV_SCALAR_UINT},
    {"SV_PrimitiveID", FILE_PRIMITIVE_ID, SM4_SV_PRIMITIVE_ID, DXSPV_SCALAR_UINT},
};
