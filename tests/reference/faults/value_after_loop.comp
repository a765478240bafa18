#version 450
#extension GL_GOOGLE_include_directive : require
#include "witness.glsl"

// The invocations leave the loop at different times.
void main()
{
    uint value;
    for (uint trips = 0u;;) {
        value = trips + three;
        trips++;
        if (gl_LocalInvocationIndex < trips)
            break;
    }
    EXPECT(value == gl_LocalInvocationIndex + 3u);
}
