/* The device features, one row each. The runtimes, the messages, the command, the behaviour tests
 * and the fuzzers all read them here. */
#ifndef DXSPV_API_FEATURE_TABLE_H
#define DXSPV_API_FEATURE_TABLE_H

#include "util/common.h"

#include <dxspv/reflection.h>

/* The name after DXSPV_FEATURE_, the bit, the word for it in flags and JSON, and what Vulkan and
 * OpenGL need for it. Any one of a column's entries is enough, and messages name the first.
 *
 *   CORE(field)                   in VkPhysicalDeviceFeatures
 *   SINCE(minor, field)           in VkPhysicalDeviceVulkan1?Features
 *   FIELD(TAG, Struct, field)     in another struct of features or of properties
 *   FIELDS(TAG, Struct, field, b) from that field on, each that has a bit in b
 *   EXTENSION(name), ALWAYS, NEVER, and for OpenGL POSITIVE(a limit) and ROBUST_CONTEXT */
/* clang-format off */

/* Used only where the host promises them; otherwise the module has code in their place. */
#define OPTIONAL_FEATURES(X)                                                                       \
    X(FLOAT_PRESERVE, 0, "float-preserve",                                                         \
      FIELD(FLOAT_CONTROLS_PROPERTIES, FloatControlsProperties,                                    \
            shaderSignedZeroInfNanPreserveFloat32), NEVER)                                         \
    X(DENORM_FLUSH, 1, "denorm-flush",                                                             \
      FIELD(FLOAT_CONTROLS_PROPERTIES, FloatControlsProperties, shaderDenormFlushToZeroFloat32),   \
      NEVER)                                                                                       \
    X(FLOAT_CONTROLS2, 6, "float-controls2",                                                       \
      SINCE(4, shaderFloatControls2)                                                               \
      FIELD(SHADER_FLOAT_CONTROLS_2_FEATURES, ShaderFloatControls2Features, shaderFloatControls2), \
      NEVER)                                                                                       \
    X(DOUBLE_PRESERVE, 35, "double-preserve",                                                      \
      FIELD(FLOAT_CONTROLS_PROPERTIES, FloatControlsProperties,                                    \
            shaderSignedZeroInfNanPreserveFloat64), NEVER)                                         \
    X(DOUBLE_DENORMALS, 36, "double-denormals",                                                    \
      FIELD(FLOAT_CONTROLS_PROPERTIES, FloatControlsProperties, shaderDenormPreserveFloat64),      \
      NEVER)                                                                                       \
    X(DEMOTE, 2, "demote",                                                                         \
      SINCE(3, shaderDemoteToHelperInvocation)                                                     \
      FIELD(SHADER_DEMOTE_TO_HELPER_INVOCATION_FEATURES, ShaderDemoteToHelperInvocationFeatures,   \
            shaderDemoteToHelperInvocation), NEVER)                                                \
    X(ROBUST_BUFFERS, 3, "robust-buffers",                                                         \
      FIELD(ROBUSTNESS_2_FEATURES_EXT, Robustness2FeaturesEXT, robustBufferAccess2), NEVER)        \
    X(BOUNDED_BUFFERS, 7, "bounded-buffers", CORE(robustBufferAccess), ROBUST_CONTEXT)             \
    X(ROBUST_IMAGES, 4, "robust-images",                                                           \
      FIELD(ROBUSTNESS_2_FEATURES_EXT, Robustness2FeaturesEXT, robustImageAccess2), NEVER)         \
    X(READ_WITHOUT_FORMAT, 5, "read-without-format", CORE(shaderStorageImageReadWithoutFormat),    \
      EXTENSION("GL_EXT_shader_image_load_formatted"))

/* Required by the shaders that cannot do without. */
#define REQUIRED_FEATURES(X)                                                                       \
    X(CLIP_DISTANCE, 8, "clip-distance", CORE(shaderClipDistance), ALWAYS)                         \
    X(TRANSFORM_FEEDBACK, 9, "transform-feedback",                                                 \
      FIELD(TRANSFORM_FEEDBACK_FEATURES_EXT, TransformFeedbackFeaturesEXT, transformFeedback),     \
      ALWAYS)                                                                                      \
    X(CULL_DISTANCE, 10, "cull-distance", CORE(shaderCullDistance), ALWAYS)                        \
    X(GEOMETRY, 11, "geometry", CORE(geometryShader), ALWAYS)                                      \
    X(GEOMETRY_STREAMS, 12, "geometry-streams",                                                    \
      FIELD(TRANSFORM_FEEDBACK_FEATURES_EXT, TransformFeedbackFeaturesEXT, geometryStreams),       \
      ALWAYS)                                                                                      \
    X(TESSELLATION, 13, "tessellation", CORE(tessellationShader), ALWAYS)                          \
    X(FLOAT64, 14, "float64", CORE(shaderFloat64), ALWAYS)                                         \
    X(SAMPLE_RATE, 15, "sample-rate", CORE(sampleRateShading), ALWAYS)                             \
    X(CUBE_ARRAY, 16, "cube-array", CORE(imageCubeArray), ALWAYS)                                  \
    X(GATHER_EXTENDED, 17, "gather-extended", CORE(shaderImageGatherExtended), ALWAYS)             \
    X(MULTI_VIEWPORT, 18, "multi-viewport", CORE(multiViewport), ALWAYS)                           \
    X(VIEWPORT_LAYER, 19, "viewport-layer", EXTENSION("VK_EXT_shader_viewport_index_layer"),       \
      EXTENSION("GL_ARB_shader_viewport_layer_array"))                                             \
    X(DRAW_PARAMETERS, 20, "draw-parameters",                                                      \
      SINCE(1, shaderDrawParameters)                                                               \
      FIELD(SHADER_DRAW_PARAMETERS_FEATURES, ShaderDrawParametersFeatures, shaderDrawParameters)   \
      EXTENSION("VK_KHR_shader_draw_parameters"), EXTENSION("GL_ARB_shader_draw_parameters"))      \
    X(WRITE_WITHOUT_FORMAT, 21, "write-without-format",                                            \
      CORE(shaderStorageImageWriteWithoutFormat), ALWAYS)                                          \
    X(VERTEX_STORES, 22, "vertex-stores", CORE(vertexPipelineStoresAndAtomics),                    \
      POSITIVE(GL_MAX_VERTEX_SHADER_STORAGE_BLOCKS))                                               \
    X(PIXEL_STORES, 23, "pixel-stores", CORE(fragmentStoresAndAtomics), ALWAYS)                    \
    X(RESIDENCY, 24, "residency", CORE(shaderResourceResidency), NEVER)                            \
    X(MIN_LOD, 25, "min-lod", CORE(shaderResourceMinLod), NEVER)                                   \
    X(STENCIL_EXPORT, 26, "stencil-export", EXTENSION("VK_EXT_shader_stencil_export"),             \
      EXTENSION("GL_ARB_shader_stencil_export"))                                                   \
    X(FULLY_COVERED, 27, "fully-covered",                                                          \
      FIELD(CONSERVATIVE_RASTERIZATION_PROPERTIES_EXT, ConservativeRasterizationPropertiesEXT,     \
            fullyCoveredFragmentShaderInputVariable), NEVER)                                       \
    X(PIXEL_INTERLOCK, 28, "pixel-interlock",                                                      \
      FIELD(FRAGMENT_SHADER_INTERLOCK_FEATURES_EXT, FragmentShaderInterlockFeaturesEXT,            \
            fragmentShaderPixelInterlock), NEVER)                                                  \
    X(DUAL_SOURCE, 29, "dual-source", CORE(dualSrcBlend), ALWAYS)                                  \
    X(BUFFER_INDEXING, 30, "buffer-indexing",                                                      \
      FIELDS(FEATURES_2, Features2, features.shaderUniformBufferArrayDynamicIndexing, 0x5), NEVER) \
    X(IMAGE_INDEXING, 31, "image-indexing",                                                        \
      FIELDS(FEATURES_2, Features2, features.shaderSampledImageArrayDynamicIndexing, 0x5), NEVER)  \
    X(NON_UNIFORM_INDEXING, 32, "non-uniform-indexing",                                            \
      FIELDS(VULKAN_1_2_FEATURES, Vulkan12Features, shaderUniformBufferArrayNonUniformIndexing,    \
             0xf)                                                                                  \
      FIELDS(DESCRIPTOR_INDEXING_FEATURES, DescriptorIndexingFeatures,                             \
             shaderUniformBufferArrayNonUniformIndexing, 0xf), NEVER)                              \
    X(RUNTIME_ARRAYS, 33, "runtime-arrays",                                                        \
      SINCE(2, runtimeDescriptorArray)                                                             \
      FIELD(DESCRIPTOR_INDEXING_FEATURES, DescriptorIndexingFeatures, runtimeDescriptorArray),     \
      NEVER)                                                                                       \
    X(LATE_POINT_SIZE, 34, "late-point-size", CORE(shaderTessellationAndGeometryPointSize), ALWAYS)

#define FEATURE_TABLE(X) OPTIONAL_FEATURES(X) REQUIRED_FEATURES(X)
/* clang-format on */

/* NOLINTNEXTLINE(bugprone-macro-parentheses) */
#define OR_FEATURE(name, bit, ...) | 1ULL << (bit)
#define ALL_OPTIONAL_FEATURES (0 OPTIONAL_FEATURES(OR_FEATURE))
#define ALL_FEATURES (0 FEATURE_TABLE(OR_FEATURE))

struct feature_text {
    char text[192];
};

/* Such as "geometry (geometryShader), float64 (shaderFloat64)", as far as there is room. */
struct feature_text describe_features(dxspv_features features, bool for_opengl);

#endif
