#!/usr/bin/env bash
# The names, slots and versions of emitted source code.
# shellcheck source=tests/cli/common.sh
source "$(dirname "$0")/common.sh"
WRITE_EFFECTS=$(realpath "$2")

test_direct3d_9_constants_have_names() {
    "$WRITE_EFFECTS" .
    works translate nine.pso --emit glsl -o a.frag
    glslangValidator a.frag
    has a.frag '^#define ps_World\(n\) ps_c_1.registers\[1 \+ \(n\)\]$'
    has a.frag 'texture\(ps_Map, ps_World\(1\).zw\)'
    has a.frag '^#define ps_c_2 ps_c_1.registers\[3\]$'
    has a.frag 'ps_odd_name.yyyy'
    has a.frag '^#define ps_Lit \(ps_b_1.registers\[0\].x & 4u\)$'
    has a.frag 'if \(\(ps_Lit\) != 0u\)'
    has a.frag 'if \(\(ps_Steps\(1\)\) != 0u\)'
    has a.frag 'int\(ps_Turns.x\)'
    has a.frag ' \+ ps_c_1.registers\[0u\]'
    lacks a.frag _m0
    works translate nine.pso --emit msl
    has "$out" '^#define ps_World\(n\) ps_c.registers\[1 \+ \(n\)\]$'
    has "$out" 'ps_World\(1\).zw'
}

test_packed_constants_start_at_x() {
    "$WRITE_EFFECTS" .
    works translate ten.pso --emit essl --glsl-version 300 -o a.frag
    glslangValidator a.frag
    has a.frag '^#define ps_Direction ps_Globals_1.registers\[0\].yzww$'
    has a.frag '^#define ps_Shift ps_Globals_1.registers\[1\].zwww$'
    has a.frag 'ps_Direction.zx \* ps_Shift.yx'
    has a.frag 'ps_Power.xx \+ ps_Size.yx'
    has a.frag 'color1 = ps_Globals_1.registers\[1u\];'
    works info ten.pso --json
    query "$out" '.constants | map(.default)' '[["8"],null,null,null]'
}

test_metal_slots_follow_the_registers() {
    "$WRITE_EFFECTS" .
    works translate nine.pso --emit msl -o out/
    has out/nine.metal 'ps_c \[\[buffer\(0\).*ps_i \[\[buffer\(1\).*ps_b \[\[buffer\(2\)'
    has out/nine.metal 'ps_Map \[\[texture\(5\).* \[\[sampler\(5\)'
    query out/dxspv-manifest.json '.shaders[0].reflection.slots[3]' \
        '{"register":"s5","space":0,"identifier":"ps_Map","buffer":null,"texture":5,"sampler":5}'

    text a.psh ps_5_0 'dcl_constantbuffer cb3[1], immediateIndexed' 'dcl_sampler s2, mode_default' \
        'dcl_resource_texture2d (float,float,float,float) t7' 'dcl_resource_raw t1' \
        'dcl_resource_raw t40' 'dcl_uav_structured u2, 4' \
        'dcl_uav_typed_texture2d (uint,uint,uint,uint) u3' 'dcl_output o0.xyzw' 'dcl_temps 1' \
        'imm_atomic_alloc r0.x, u2' 'ld_raw r0.y, r0.x, t1.x' 'ld_raw r0.z, r0.x, t40.x' \
        'store_structured u2.x, r0.x, l(0), r0.y' 'atomic_iadd u3, r0.xy, r0.z' \
        'sample o0, cb3[0], t7, s2' ret
    local slots='.shaders[0].reflection.slots | map([.register, .buffer, .texture, .sampler] |
        map(. // "-") | join(" "))'
    works translate a.psh --emit msl -o out/
    query out/dxspv-manifest.json "$slots" \
        '["cb3 3 - -","s2 - - 2","t7 - 7 -","t1 15 - -","t40 0 - -","u3 25 67 -","u2 24 - -","counter2 1 - -"]'
    for slot in 'cb3 ..buffer.3' 's2 ..sampler.2' 't7 ..texture.7' 't1 ..buffer.15' 't40 ..buffer.0' \
        'u3 ..texture.67' 'u3_atomic ..buffer.25' 'u2 ..buffer.24' 'counter2 ..buffer.1'; do
        has out/a.metal "ps_$slot\)"
    done
    works translate a.psh --emit msl --bind t7=0:100
    has "$out" 'ps_t7 \[\[texture\(100\)'
}

test_every_version_compiles_and_links() {
    text a.vsh vs_3_0 'dcl_position v0' 'dcl_position o0' 'dcl_texcoord3 o1' 'dcl_color o2' \
        'mova a0.x, v0.x' 'mad o0, v0, c7[a0.x], c1' 'mov o1, v0' 'mov o2, v0'
    text a.psh ps_3_0 'dcl_texcoord3 v0' 'dcl_cube s0' 'texld r0, v0, s0' 'max oC0, r0, c0'
    for version in 300 310 320 330 400 410 420 430 440 450 460; do
        local flags=(--emit "$( ((version < 330)) && echo essl || echo glsl)" --glsl-version "$version")
        works translate a.vsh "${flags[@]}" -o a.vert
        works translate a.psh "${flags[@]}" -o a.frag
        has a.frag "^#version $version"
        glslangValidator -l a.vert a.frag >"$out" || fail "$version: $(cat "$out")"
    done
}

test_webgl_2_binds_and_links_by_name() {
    text a.vsh vs_2_0 'mov oPos, c0' 'mov oT3, c1'
    text a.psh ps_2_0 'dcl t3' 'dcl_2d s1' 'texld r0, t3, s1' 'add r0, r0, c0' 'mov oC0, r0'
    works translate a.vsh --emit essl --glsl-version 300
    has "$out" '^out vec4 varying5;'
    works translate a.psh --emit essl --glsl-version 300 -o out/
    has out/a.essl '^in vec4 varying5;'
    has out/a.essl '^layout\(std140\) uniform ps_c$'
    has out/a.essl '^uniform highp sampler2D ps_s1;'
    query out/dxspv-manifest.json '.shaders[0].reflection | [.slots[].identifier]' '["ps_c","ps_s1"]'
    query out/dxspv-manifest.json '.shaders[0].reflection |
        (.slots | map(.binding) | sort) == (.bindings | map(.binding) | sort)' true
}

test_a_version_must_suit_the_language_and_the_shader() {
    text a.csh cs_5_0 'dcl_thread_group 1, 1, 1' ret
    exits 2 translate a.csh --emit glsl --glsl-version 300
    has "$err" 'goes with --emit essl'
    exits 2 translate a.csh --emit glsl --glsl-version 330 --target vulkan1.1
    exits 2 translate a.csh --emit essl --glsl-version 100
    exits 1 translate a.csh --emit essl --glsl-version 300
    has "$err" 'ES 3.00 has no such stage'
    works translate a.csh --emit essl --glsl-version 310
    text a.vsh vs_5_0 'dcl_input v0.x' 'dcl_output_siv o0.xyzw, position' 'countbits o0, v0.x' ret
    exits 1 translate a.vsh --emit essl --glsl-version 300
    has "$err" 'ES 3.00 has no bitCount'
}

run_tests
