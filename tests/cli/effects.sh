#!/usr/bin/env bash
# What the command says of effects. tests/effect/made has their sources.
# shellcheck source=tests/cli/common.sh
source "$(dirname "$0")/common.sh"
WRITE_EFFECTS=$(realpath "$2")

test_info_outlines_an_effect() {
    "$WRITE_EFFECTS" .
    works info nine.fxo
    has "$err" 'warning: .*noise'
    has "$out" '^  shared float4 Tint : COLOR = 1 0.5 0.25 0$'
    has "$out" '^    <string Label = "warm">$'
    has "$out" '^    VertexShader = Vertex\[1\], from Choice$'
    has "$out" '^preshader_parameters +Tint Choice$'
    has "$out" '^  .scale .* 7 0 0 0$'
    works info eleven.fxo
    has "$out" '^technique Draw, in group Scene$'
    has "$out" '^  cbuffer Frame : register 2, 96 bytes: Tint Skew Choice Lights$'
    has "$out" '^stream_outputs +SV_Position.xy$'
}

test_info_gives_it_as_json() {
    "$WRITE_EFFECTS" .
    works info nine.fxo --json
    query "$out" '.effect.parameters[4] | [.name, .elements, .default, .members[1].type]' \
        '["Lights",2,["1","2","3","4","5","6"],"int"]'
    query "$out" '.effect.techniques[0].passes[0].states[4] | [.name, .values, .inputs]' \
        '["FogStart",["2"],["Choice"]]'
    # shellcheck disable=SC2016
    query "$out" '.effect | .techniques[0].passes[0].shaders.pixel as $at |
        .shaders[] | select(.offset == $at) | .reflection.needs_preshader' true
    works info ten.fxo --json
    query "$out" '.effect.buffers | map([.type, .shared])' '[["cbuffer",false],["tbuffer",true]]'
}

# A larger file may expand further.
test_info_lists_only_so_much() {
    "$WRITE_EFFECTS" .
    exits 1 info vast.fxo
    has "$err" 'expands past the limit of 8 MiB'
    head -c 2000000 /dev/zero >>vast.fxo
    exits 1 info vast.fxo
    has "$err" 'limit of 131072 parts'
    lacks "$out" .
}

test_info_finds_an_effect_within_a_file() {
    "$WRITE_EFFECTS" .
    works info nine.fxo --json
    local offset
    offset=$(jq '.effect.shaders[0].offset' "$out")
    { printf '\1\2\3' && cat nine.fxo; } >wrapped
    works info wrapped --json
    query "$out" '.effect.shaders[0].offset' $((offset + 3))
    cat nine.fxo >>wrapped
    exits 1 info wrapped
    has "$err" 'it holds 6 shaders'
    head -c 1000 nine.fxo >short
    exits 1 info short
    has "$err" '^short: error: .*cut off'
}

test_a_batch_names_passes_and_counts_preshaders() {
    "$WRITE_EFFECTS" .
    local pixel='.shaders[] | select(.profile == "ps_2_0")'
    works translate nine.fxo -o plain
    has "$err" '^3 shaders translated .*; 1 needs a preshader'
    query plain/dxspv-manifest.json '.shaders | map([.passes[] | .technique, .pass])' \
        '[["Draw","Base","Draw",null],["Draw","Base"],["Draw","Base"]]'
    query plain/dxspv-manifest.json "$pixel | .reflection.preshader_parameters" '["Tint","Choice"]'

    works translate nine.fxo -o inlined --inline-preshader
    lacks "$err" preshader
    query inlined/dxspv-manifest.json "$pixel | .reflection.constants | map([.name, .register])" \
        '[["Tint","c1"],["Choice","c2"]]'
}

test_the_tree_has_each_pass_linked() {
    "$WRITE_EFFECTS" .
    mkdir game
    { printf '\1\2\3' && cat nine.fxo; } | gzip >game/sky.dat
    works translate game -o out --layout tree
    query out/dxspv-manifest.json '[.shaders[].output | select(test("Draw"))]' \
        '["sky/Draw/Base.vert.spv","sky/Draw/Base.frag.spv","sky/Draw/pass1.vert.spv"]'
    query out/dxspv-manifest.json '[.shaders[].passes | length]' '[1,1,1]'

    local stages offset
    works extract game -o found
    for offset in $(jq '.shaders[:2][].offset' out/dxspv-manifest.json); do
        stages+=(found/sky."$(printf %08x "$offset")".*.bin)
    done
    works translate --link "${stages[@]}" -o linked
    cmp linked/*.vert.spv out/sky/Draw/Base.vert.spv
    cmp linked/*.frag.spv out/sky/Draw/Base.frag.spv
}

test_a_vertex_shader_that_streams_out_is_no_second_stage() {
    "$WRITE_EFFECTS" .
    works translate ten.fxo -o out --layout tree
    query out/dxspv-manifest.json '[.shaders[].output]' '["ten/Draw/Base.vert.spv"]'
}

test_one_shader_gets_a_warning() {
    "$WRITE_EFFECTS" .
    works extract nine.fxo -o out
    works translate out/*ps_2_0.bin -o a.spv
    has "$err" 'warning: .*--inline-preshader'
    works translate out/*ps_2_0.bin -o a.spv --inline-preshader
    lacks "$err" warning
}

test_run_takes_the_preshader_along() {
    "$WRITE_EFFECTS" .
    works extract nine.fxo -o out
    local values=(--set 'c1=1,0.5,0.25,8' --set c2=3) on
    for on in vulkan opengl cpu; do
        works run out/*ps_2_0.bin --inline-preshader "${values[@]}" --on $on
        prints 'oC0 = 5 2.5 1.25 8'
    done
    works run out/*ps_2_0.bin --inline-preshader "${values[@]}" --trace
    has "$out" 'mov r0, c0 +r0 = 4 2 1 0$'
    works run out/*ps_2_0.bin "${values[@]}"
    has "$err" 'warning: .*--inline-preshader'
    prints 'oC0 = 1 0.5 0.25 8'
}

run_tests
