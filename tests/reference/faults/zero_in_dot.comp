#version 450
#extension GL_GOOGLE_include_directive : require
#include "witness.glsl"

void main()
{
    precise float sum = dot(vec4(2.0, 3.0, 0.0, 1.0), vec4(one, -one, infinity, one));
    EXPECT_NAN(sum);
}
