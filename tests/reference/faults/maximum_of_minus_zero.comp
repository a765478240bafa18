#version 450
#extension GL_GOOGLE_include_directive : require
#include "witness.glsl"

spirv_instruction(set = "GLSL.std.450", id = 80) float nmax(float a, float b);

void main()
{
    EXPECT_BITS(nmax(-one, uintBitsToFloat(0x80000000u)), 0x80000000u);
}
