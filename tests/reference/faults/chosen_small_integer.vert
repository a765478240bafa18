#version 450
#extension GL_GOOGLE_include_directive : require
#include "witness.glsl"

void main()
{
    gl_PointSize = 1.0;
    uint chosen = one < 0.0 ? 0x3f800000u : 4u;
    EXPECT(chosen + three == 7u);
}
