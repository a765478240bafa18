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
    has "$err" '3.10 .*compute shaders'
    works translate a.csh --emit essl --glsl-version 310
    text a.vsh vs_5_0 'dcl_input v0.x' 'dcl_output_siv o0.xyzw, position' 'countbits o0, v0.x' ret
    exits 1 translate a.vsh --emit essl --glsl-version 300
    has "$err" 'ES 3.00 has no bitCount'
}

test_any_name_stays_one_identifier() {
    "$WRITE_EFFECTS" .
    local slots='[.shaders[0].reflection.slots[].identifier]'
    works translate misnamed.pso --emit glsl -o out/
    glslangValidator -S frag out/misnamed.glsl
    query out/dxspv-manifest.json "$slots" '["ps_c","ps_MapSmplr","ps_Map","ps_c_1_1"]'
    has out/misnamed.glsl 'sampler2D ps_c_1_1;'
    has out/misnamed.glsl 'texture\(ps_MapSmplr, ps_float.xy\)'
    lacks out/misnamed.glsl __
    works translate misnamed.pso --emit msl -o out/
    query out/dxspv-manifest.json "$slots" '["ps_c","ps_MapSmplr","ps_Map_1","ps_c_1"]'
    equal "$(grep -oE '#define \w+|struct \w+|\w+ \[\[(buffer|texture|sampler)' out/misnamed.metal |
        grep -oE 'ps\w*' | sort | uniq -d)" ''
}

test_stages_that_are_translated_apart_qualify_alike() {
    local flags=(--emit essl --glsl-version 300)
    text a.vsh vs_2_0 'mov oPos, c0' 'mov oD0, c1'
    text a.psh ps_2_0 'dcl v0' 'mov oC0, v0'
    for state in centroid:--float=d3d9 flat:--flat-shading; do
        works translate a.vsh "${flags[@]}" "${state#*:}"
        has "$out" "^${state%:*} out vec4 varying0;"
        works translate a.psh "${flags[@]}" "${state#*:}"
        has "$out" "^${state%:*} in vec4 varying0;"
        lacks "$err" warning
    done

    text a.vsh vs_4_0 'dcl_input v0.x' 'dcl_output_siv o0.xyzw, position' 'dcl_output o1.x' \
        'mov o0, v0.x' 'mov o1.x, v0.x' ret
    text a.psh ps_4_0 'dcl_input_ps constant v1.x' 'dcl_output o0.xyzw' 'add o0, v1.x, l(1.0)' ret
    works translate a.psh "${flags[@]}"
    has "$err" 'warning: an input is flat.* --link'
    works translate a.psh --emit glsl
    lacks "$err" warning
    works translate --link a.vsh a.psh "${flags[@]}" -o out
    lacks "$err" warning
    has out/a.vert.essl '^flat out \w+ varying0;'
    has out/a.frag.essl '^flat in \w+ varying0;'
}

test_what_a_version_lacks_is_an_error() {
    local declarations=(ps_4_0 'dcl_sampler s0, mode_default' 'dcl_input_ps linear v0.xy'
        'dcl_resource_texture1d (float,float,float,float) t0'
        'dcl_resource_texture2d (float,float,float,float) t1' 'dcl_output o0.xyzw' 'dcl_temps 1')
    text a.psh "${declarations[@]}" 'sample r0, v0.x, t0, s0' 'sample_aoffimmi(1,0,0) o0, r0, t1, s0' ret
    works translate a.psh --emit essl -o a.frag
    glslangValidator a.frag
    text a.psh "${declarations[@]}" 'sample_aoffimmi(1,0,0) o0, v0.x, t0, s0' ret
    exits 1 translate a.psh --emit essl
    has "$err" 'error: GLSL ES has no offsets into 1D textures'
    exits 1 translate a.psh --emit essl --target vulkan1.1
    text a.psh ps_4_0 'dcl_input_ps_siv constant v0.x, rendertarget_array_index' \
        'dcl_output o0.xyzw' 'utof o0, v0.x' ret
    exits 1 translate a.psh --emit glsl --glsl-version 410
    has "$err" 'GLSL 4.10 has no gl_Layer: it takes --glsl-version 430'
}

test_essl_asks_for_its_extensions() {
    text a.vsh vs_2_0 'mov oPos, c0'
    text a.psh ps_2_0 'mov oC0, c0' 'mov oC1, c1'
    works translate a.vsh --emit essl --clip-planes 0
    has "$out" '^#extension GL_EXT_clip_cull_distance'
    works translate a.psh --emit essl --dual-source
    has "$out" '^#extension GL_EXT_blend_func_extended'
}

test_later_stages_compile() {
    text a.gsh gs_4_0 'dcl_input_siv v[1][0].xyzw, position' 'dcl_input_siv v[1][1].x, clip_distance' \
        'dcl_inputprimitive point' 'dcl_outputtopology pointlist' 'dcl_output_siv o0.xyzw, position' \
        'dcl_maxout 1' 'mul o0, v[0][0], v[0][1].x' emit ret
    works translate a.gsh --emit glsl -o a.geom
    glslangValidator a.geom
    has a.geom 'gl_in\[0u?\].gl_ClipDistance\[0u?\]'
    exits 1 translate a.gsh --emit msl
    has "$err" 'MSL has no geometry shaders'
    text a.hsh hs_5_0 hs_decls 'dcl_input_control_point_count 3' 'dcl_output_control_point_count 3' \
        'dcl_tessellator_domain domain_isoline' 'dcl_tessellator_partitioning partitioning_integer' \
        'dcl_tessellator_output_primitive output_line' hs_fork_phase \
        'dcl_output_siv o0.x, finalLineDensityTessFactor' 'mov o0.x, l(2.0)' ret
    works translate a.hsh --emit essl -o a.tesc
    glslangValidator a.tesc
}

run_tests
