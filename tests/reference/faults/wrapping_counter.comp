#version 450
#extension GL_GOOGLE_include_directive : require
#include "witness.glsl"

void main()
{
    bool has_entered = false;
    for (uint trips = 0u, next;; trips = next) {
        next = trips + 1u;
        if (next == 0u)
            break;
        if (three != 0u) {
            has_entered = true;
            break;
        }
    }
    EXPECT(has_entered);
}
