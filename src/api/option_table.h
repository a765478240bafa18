/* The options' flags, one row each. The library's checks, the command with its manual and
 * completions, the behaviour tests and the fuzzers all read them here. */
#ifndef DXSPV_API_OPTION_TABLE_H
#define DXSPV_API_OPTION_TABLE_H

#include "util/sized.h"

#include <dxspv/options.h>

FIRST_SIZE(dxspv_options, reserved, 320, 304);

/* The name after DXSPV_OPTION_, the bit, the command's flag, and its help. Each list is a heading
 * in the help. What a flag needs from the device shows in the module's features. */
/* clang-format off */
#define TRANSLATION_OPTIONS(X)                                                                     \
    X(NO_FLOAT_CONTROLS, 1, "no-float-controls", "Use no float controls, whatever the target.")    \
    X(NATIVE_ZERO_WINS, 14, "native-zero-wins",                                                    \
      "Spell 0 * inf = 0 for a driver that makes one instruction of it, as RADV does.")            \
    X(DENORMAL_FACTORS, 15, "denormal-factors",                                                    \
      "Spell it so that a denormal factor counts as zero on every device.")

#define INTERFACE_OPTIONS(X)                                                                       \
    X(ONLY_WANTED_OUTPUTS, 3, "only-wanted-outputs", "Write the wanted outputs and no others.")    \
    X(FLIP_Y, 2, "flip-y", "Negate the position's y.")                                             \
    X(SYMMETRIC_DEPTH, 6, "symmetric-depth",                                                       \
      "Move the position's z from 0..w to -w..w, for OpenGL.")                                     \
    X(DUAL_SOURCE, 8, "dual-source", "Colour output 1 is the second blending source.")             \
    X(EXPLICIT_INDEX, 20, "explicit-index", "Decorate colour output 1 with index 0.")              \
    X(OTHER_ORIGIN, 19, "other-origin", "On OpenGL, a pixel's position counts from the top.")      \
    X(DEBUG_NAMES, 0, "debug-names", "Name the module's variables.")

#define D3D9_OPTIONS(X)                                                                            \
    X(OFFSET_POSITION, 4, "offset-position",                                                       \
      "Add a uniform offset to the position, for the half pixel.")                                 \
    X(INLINE_PRESHADER, 17, "inline-preshader",                                                    \
      "Compile an effect's preshader into the module, which then needs only named constants.")     \
    X(SEPARATE_SAMPLERS, 18, "separate-samplers", "s# is a texture t# and a sampler s#.")          \
    X(GLOBAL_DEFINITIONS, 5, "global-definitions", "def sets a device constant, as in DirectX 8.")

#define D3D11_OPTIONS(X)                                                                           \
    X(TEXEL_BUFFERS, 7, "texel-buffers", "Raw and structured buffers are texel buffers.")          \
    X(STORAGE_UAVS, 11, "storage-uavs", "With that, raw and structured u# stay storage buffers.")  \
    X(FLUSH_DENORMALS, 12, "flush-denormals",                                                      \
      "Flush denormals around all float arithmetic with code, unless denorm-flush is promised. "   \
      "It is slow.")                                                                               \
    X(NARROW_INPUTS, 13, "narrow-inputs",                                                          \
      "An input ends at the signature's last lane: for a pixel shader after a geometry shader "    \
      "with narrow_outputs.")                                                                      \
    X(UNIT_POINT_SIZE, 10, "unit-point-size",                                                      \
      "Write a point size of 1, which Vulkan needs to draw points.")                               \
    X(ZERO_SHARED_MEMORY, 16, "zero-shared-memory", "A compute shader's g# start as 0.")           \
    X(ZERO_DRAW_BASES, 9, "zero-draw-bases", "Every draw's first vertex and instance are 0.")

#define OPTION_TABLE(X) TRANSLATION_OPTIONS(X) INTERFACE_OPTIONS(X) D3D9_OPTIONS(X) D3D11_OPTIONS(X)
/* clang-format on */

/* NOLINTNEXTLINE(bugprone-macro-parentheses) */
#define OR_OPTION(name, bit, ...) | 1U << (bit)
#define ALL_OPTIONS (0 OPTION_TABLE(OR_OPTION))

#endif
