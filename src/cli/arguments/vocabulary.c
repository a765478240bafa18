#include "cli/arguments/vocabulary.h"

#include "api/feature_table.h"
#include "harness/harness.h"

const char *name_of(const struct name *table, uint64_t value)
{
    while (table->text && table->value != value)
        table++;
    return table->text;
}

const struct name *name_find(const struct name *table, const char *text, size_t length)
{
    for (; table->text; table++)
        if (strlen(table->text) == length && memcmp(table->text, text, length) == 0)
            return table;
    return NULL;
}

const char *name_lanes(uint32_t mask, char text[5])
{
    char *end = text;
    for (uint32_t lane = 0; lane < 4; lane++)
        if (mask >> lane & 1)
            *end++ = "xyzw"[lane];
    *end = '\0';
    return text;
}

const struct name target_names[] = {
    {"vulkan1.0", DXSPV_TARGET_VULKAN_1_0}, {"vulkan1.1", DXSPV_TARGET_VULKAN_1_1},
    {"vulkan1.2", DXSPV_TARGET_VULKAN_1_2}, {"vulkan1.3", DXSPV_TARGET_VULKAN_1_3},
    {"opengl4.5", DXSPV_TARGET_OPENGL_4_5}, {0},
};

const struct name float_profile_names[] = {
    {"d3d9", DXSPV_FLOAT_D3D9}, {"d3d8", DXSPV_FLOAT_D3D8}, {"hardware", DXSPV_FLOAT_HARDWARE},
    {"fast", DXSPV_FLOAT_FAST}, {"none", DXSPV_FLOAT_NONE}, {0},
};

const struct name backend_names[] = {
    {"vulkan", HARNESS_VULKAN},
    {"opengl", HARNESS_OPENGL},
    {"cpu", HARNESS_CPU},
    {0},
};

#define FEATURE_NAME(name, bit, word, ...) {word, DXSPV_FEATURE_##name},
const struct name promise_names[] = {OPTIONAL_FEATURES(FEATURE_NAME){0}};
const struct name device_promise_names[] = {{"device", PROMISE_DEVICE},
                                            OPTIONAL_FEATURES(FEATURE_NAME){0}};
const struct name feature_names[] = {FEATURE_TABLE(FEATURE_NAME){0}};

const struct name specialization_names[] = {
    {"all", DXSPV_SPECIALIZE_ALL},
    {"sampler-types", DXSPV_SPECIALIZE_SAMPLER_TYPES},
    {"projection", DXSPV_SPECIALIZE_PROJECTION},
    {"depth-compare", DXSPV_SPECIALIZE_DEPTH_COMPARE},
    {"fetch4", DXSPV_SPECIALIZE_FETCH4},
    {"alpha-test", DXSPV_SPECIALIZE_ALPHA_TEST},
    {"fog", DXSPV_SPECIALIZE_FOG},
    {"clip-planes", DXSPV_SPECIALIZE_CLIP_PLANES},
    {"points", DXSPV_SPECIALIZE_POINTS},
    {"flat-shading", DXSPV_SPECIALIZE_FLAT_SHADING},
    {0},
};

const struct name sampler_type_names[] = {
    {"2d", DXSPV_SAMPLER_2D},
    {"cube", DXSPV_SAMPLER_CUBE},
    {"volume", DXSPV_SAMPLER_VOLUME},
    {"unbound", DXSPV_SAMPLER_UNBOUND},
    {0},
};

const struct name sampler_flag_names[] = {
    {"strict-type", DXSPV_SAMPLER_STRICT_TYPE},
    {"projected", DXSPV_SAMPLER_PROJECTED},
    {"compare", DXSPV_SAMPLER_COMPARE},
    {"compare-clamp", DXSPV_SAMPLER_COMPARE_CLAMP},
    {"compare-24-bit", DXSPV_SAMPLER_COMPARE_24_BIT},
    {"compare-projected", DXSPV_SAMPLER_COMPARE_PROJECTED},
    {"fetch4", DXSPV_SAMPLER_FETCH4},
    {0},
};

const struct name alpha_test_names[] = {
    {"off", DXSPV_ALPHA_TEST_OFF},
    {"never", DXSPV_ALPHA_TEST_NEVER},
    {"less", DXSPV_ALPHA_TEST_LESS},
    {"equal", DXSPV_ALPHA_TEST_EQUAL},
    {"less-equal", DXSPV_ALPHA_TEST_LESS_EQUAL},
    {"greater", DXSPV_ALPHA_TEST_GREATER},
    {"not-equal", DXSPV_ALPHA_TEST_NOT_EQUAL},
    {"greater-equal", DXSPV_ALPHA_TEST_GREATER_EQUAL},
    {"always", DXSPV_ALPHA_TEST_ALWAYS},
    {0},
};

const struct name alpha_precision_names[] = {
    {"8", DXSPV_ALPHA_8_BIT},
    {"10", DXSPV_ALPHA_10_BIT},
    {"15", DXSPV_ALPHA_15_BIT},
    {"unrounded", DXSPV_ALPHA_UNROUNDED},
    {0},
};

const struct name fog_names[] = {
    {"off", DXSPV_FOG_OFF},       {"exp", DXSPV_FOG_EXP},       {"exp2", DXSPV_FOG_EXP2},
    {"linear", DXSPV_FOG_LINEAR}, {"vertex", DXSPV_FOG_VERTEX}, {0},
};

const struct name stage_names[] = {
    {"vertex", DXSPV_STAGE_VERTEX},
    {"pixel", DXSPV_STAGE_PIXEL},
    {"geometry", DXSPV_STAGE_GEOMETRY},
    {"hull", DXSPV_STAGE_HULL},
    {"domain", DXSPV_STAGE_DOMAIN},
    {"compute", DXSPV_STAGE_COMPUTE},
    {0},
};

const struct name scalar_names[] = {
    {"float", DXSPV_SCALAR_FLOAT}, {"int", DXSPV_SCALAR_INT},       {"uint", DXSPV_SCALAR_UINT},
    {"bool", DXSPV_SCALAR_BOOL},   {"double", DXSPV_SCALAR_DOUBLE}, {0},
};

const struct name binding_kind_names[] = {
    {"d3d9-floats", DXSPV_BINDING_D3D9_FLOATS},
    {"d3d9-integers", DXSPV_BINDING_D3D9_INTEGERS},
    {"d3d9-booleans", DXSPV_BINDING_D3D9_BOOLEANS},
    {"d3d9-uniforms", DXSPV_BINDING_D3D9_UNIFORMS},
    {"d3d9-sampler", DXSPV_BINDING_D3D9_SAMPLER},
    {"constant-buffer", DXSPV_BINDING_CONSTANT_BUFFER},
    {"sampler", DXSPV_BINDING_SAMPLER},
    {"texture", DXSPV_BINDING_TEXTURE},
    {"buffer", DXSPV_BINDING_BUFFER},
    {"uav-texture", DXSPV_BINDING_UAV_TEXTURE},
    {"uav-buffer", DXSPV_BINDING_UAV_BUFFER},
    {"uav-counter", DXSPV_BINDING_UAV_COUNTER},
    {"class-instances", DXSPV_BINDING_CLASS_INSTANCES},
    {0},
};

/* Several kinds share a register file. */
const struct name binding_file_names[] = {
    {"c", DXSPV_BINDING_D3D9_FLOATS},
    {"i", DXSPV_BINDING_D3D9_INTEGERS},
    {"b", DXSPV_BINDING_D3D9_BOOLEANS},
    {"uniforms", DXSPV_BINDING_D3D9_UNIFORMS},
    {"s", DXSPV_BINDING_D3D9_SAMPLER},
    {"cb", DXSPV_BINDING_CONSTANT_BUFFER},
    {"s", DXSPV_BINDING_SAMPLER},
    {"t", DXSPV_BINDING_TEXTURE},
    {"t", DXSPV_BINDING_BUFFER},
    {"u", DXSPV_BINDING_UAV_TEXTURE},
    {"u", DXSPV_BINDING_UAV_BUFFER},
    {"counter", DXSPV_BINDING_UAV_COUNTER},
    {"instances", DXSPV_BINDING_CLASS_INSTANCES},
    {0},
};

bool binding_is_numbered(dxspv_binding_kind kind)
{
    return kind > DXSPV_BINDING_D3D9_UNIFORMS && kind != DXSPV_BINDING_CLASS_INSTANCES;
}

/* D3D_TESSELLATOR_DOMAIN, _PARTITIONING and _OUTPUT_PRIMITIVE. */
const struct name domain_names[] = {{"isoline", 1}, {"triangle", 2}, {"quad", 3}, {0}};

const struct name partitioning_names[] = {
    {"integer", 1}, {"pow2", 2}, {"fractional-odd", 3}, {"fractional-even", 4}, {0},
};

const struct name tessellator_output_names[] = {
    {"point", 1}, {"line", 2}, {"triangle-cw", 3}, {"triangle-ccw", 4}, {0},
};

const struct name descriptor_names[] = {
    {"sampler", DXSPV_DESCRIPTOR_SAMPLER},
    {"combined-image-sampler", DXSPV_DESCRIPTOR_COMBINED_IMAGE_SAMPLER},
    {"sampled-image", DXSPV_DESCRIPTOR_SAMPLED_IMAGE},
    {"storage-image", DXSPV_DESCRIPTOR_STORAGE_IMAGE},
    {"uniform-texel-buffer", DXSPV_DESCRIPTOR_UNIFORM_TEXEL_BUFFER},
    {"storage-texel-buffer", DXSPV_DESCRIPTOR_STORAGE_TEXEL_BUFFER},
    {"uniform-buffer", DXSPV_DESCRIPTOR_UNIFORM_BUFFER},
    {"storage-buffer", DXSPV_DESCRIPTOR_STORAGE_BUFFER},
    {"push-constants", DXSPV_DESCRIPTOR_PUSH_CONSTANTS},
    {0},
};

const struct name dimension_names[] = {
    {"buffer", DXSPV_DIMENSION_BUFFER},
    {"1d", DXSPV_DIMENSION_1D},
    {"2d", DXSPV_DIMENSION_2D},
    {"2d-multisampled", DXSPV_DIMENSION_2D_MULTISAMPLED},
    {"3d", DXSPV_DIMENSION_3D},
    {"cube", DXSPV_DIMENSION_CUBE},
    {"1d-array", DXSPV_DIMENSION_1D_ARRAY},
    {"2d-array", DXSPV_DIMENSION_2D_ARRAY},
    {"2d-multisampled-array", DXSPV_DIMENSION_2D_MULTISAMPLED_ARRAY},
    {"cube-array", DXSPV_DIMENSION_CUBE_ARRAY},
    {0},
};

const struct name access_names[] = {
    {"read", DXSPV_ACCESS_READ},
    {"write", DXSPV_ACCESS_WRITE},
    {"atomic", DXSPV_ACCESS_ATOMIC},
    {"compare", DXSPV_ACCESS_COMPARE},
    {0},
};
