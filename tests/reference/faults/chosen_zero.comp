#version 450
#extension GL_GOOGLE_include_directive : require
#include "witness.glsl"

void main()
{
    EXPECT_BITS(mix(0.0, -1.0, one < 0.0), 0u);
}
