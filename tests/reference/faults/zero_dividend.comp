#version 450
#extension GL_GOOGLE_include_directive : require
#include "witness.glsl"

void main()
{
    precise float quotient = 0.0 / -one;
    EXPECT_BITS(quotient, 0x80000000u);
}
