#version 450
#extension GL_GOOGLE_include_directive : require
#include "witness.glsl"
#extension GL_ARB_sparse_texture2 : require

// An ordinary image, all of which is resident.
layout(binding = 1) uniform texture2D image;
layout(binding = 2) uniform sampler point;

void main()
{
    vec4 texel;
    EXPECT(sparseTexelsResidentARB(sparseTextureLodARB(sampler2D(image, point), vec2(one), 0.0, texel)));
}
