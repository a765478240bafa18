#version 450
#extension GL_GOOGLE_include_directive : require
#include "witness.glsl"

void main()
{
    precise float product = infinity * 0.0;
    EXPECT_NAN(product);
}
