#version 450
#extension GL_GOOGLE_include_directive : require
#include "witness.glsl"

void main()
{
    precise float slope = dFdx(uintBitsToFloat(0x7f800000u));
    EXPECT_NAN(slope);
}
