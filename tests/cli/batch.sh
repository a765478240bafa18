#!/usr/bin/env bash
# Several shaders at once: folders, containers, names and the manifest.
# shellcheck source=tests/cli/common.sh
source "$(dirname "$0")/common.sh"

MANIFEST=dxspv-manifest.json

# shader FILE N is a different shader for each N.
shader() {
    bytecode "$1" vs_1_1 'dcl_position v0' "add oPos, v0, c$2"
}

padding() {
    head -c "$1" /dev/zero | tr '\0' '\252'
}

test_each_named_input_gets_its_stem() {
    shader a.bin 1
    cp a.bin b.vso
    works translate a.bin b.vso "$SAMPLES/ripple.psh" -o new/out
    holds new/out a.spv b.spv "$MANIFEST" ripple.spv
    has "$err" '^3 shaders translated from 3 files.* 0 failed'
    lacks "$out" .
    works translate a.bin
    cmp "$out" new/out/a.spv
    query "new/out/$MANIFEST" '.shaders[0] | [.source, .offset, .profile, .output, .error]' \
        '["a.bin",0,"vs_1_1","a.spv",null]'
    works info a.bin --json
    query "new/out/$MANIFEST" '.shaders[0].reflection' "$(jq -c . "$out")"
}

test_one_input_goes_into_a_folder() {
    shader a.bin 1
    works translate a.bin -o out/ --no-manifest --quiet --emit c-header
    lacks "$err" .
    holds out a.h
    works translate a.bin -o out --manifest -
    query "$out" '[.shaders[].output]' '["a.spv"]'
    holds out a.h a.spv
}

test_equal_stems_never_collide() {
    mkdir x y
    shader x/a.bin 1
    shader y/a.bin 2
    shader y/A.vso 3
    shader a-2.bin 4
    works translate a-2.bin x/a.bin y/a.bin y/A.vso -o out
    query "out/$MANIFEST" '[.shaders[].output]' '["a-2.spv","a.spv","a-3.spv","A-4.spv"]'
    equal "$(cksum out/*.spv | cut -d' ' -f1 | sort -u | wc -l)" 4
}

test_a_bad_file_does_not_stop_the_rest() {
    shader a.bin 1
    head -c 10 a.bin >cut.bin
    exits 1 translate cut.bin missing.bin a.bin -o out
    holds out a.spv "$MANIFEST"
    has "$err" '^cut.bin: error'
    has "$err" '1 shader translated.* 2 failed'
    query "out/$MANIFEST" '[.shaders[] | [.output, .error != null]]' \
        '[[null,true],[null,true],["a.spv",false]]'
    exits 1 translate cut.bin missing.bin -o nothing
    test ! -e nothing
}

test_the_result_does_not_depend_on_the_threads() {
    mkdir in
    for i in {0..39}; do
        text "in/$i.vsh" vs_1_1 "add oPos, v0, c$i"
    done
    works translate in -o one -j 1
    works translate in -o many -j 5
    diff -r one many
    query "many/$MANIFEST" '.shaders | length' 40
}

test_odd_names_stay_in_the_folder_and_in_the_json() {
    mkdir in out
    shader in/...bin 1
    shader $'in/a"\n\xff\\.bin' 2
    shader "in/$(printf 'x%.0s' {1..250}).bin" 3
    shader in/link.bin 4
    echo precious >outside
    ln -s ../outside out/link.spv
    works translate in -o out
    equal "$(cat outside)" precious
    iconv -f utf-8 -t utf-8 "out/$MANIFEST" >/dev/null
    query "out/$MANIFEST" '.shaders | length' 4
    jq -r '.shaders[].output' "out/$MANIFEST" | while read -r name; do spirv-val "out/$name"; done
}

test_a_game_folder_yields_each_shader_once() {
    mkdir -p game/data
    shader one.bin 1
    shader game/two.vso 2
    { padding 33 && cat one.bin && padding 7 && cat game/two.vso one.bin; } >game/data/all.pak
    cp "$SAMPLES/ripple.psh" game/
    text game/notes.asm 'mov eax, 1'
    mkfifo game/pipe
    ln -s . game/loop
    works translate game -o game/out
    holds game/out all.00000021.vs_1_1.spv all.0000004c.vs_1_1.spv "$MANIFEST" ripple.spv
    query "game/out/$MANIFEST" '[.shaders[] | [.offset, .duplicate]]' \
        '[[33,false],[76,false],[112,true],[0,true],[0,false]]'

    works extract game -o found
    holds found all.00000021.vs_1_1.bin all.0000004c.vs_1_1.bin "$MANIFEST"
    cmp one.bin found/all.00000021.vs_1_1.bin
    works translate game/data/all.pak -o alone
    cmp alone/all.00000021.vs_1_1.spv game/out/all.00000021.vs_1_1.spv
    exits 1 translate game/data/all.pak -o all.spv
    has "$err" 'holds 3 shaders'
}

test_a_pipe_is_searched_past_the_size_of_any_shader() {
    shader a.bin 1
    { padding 20000001 && cat a.bin; } | works extract - -o out
    cmp a.bin out/stdin.01312d01.vs_1_1.bin
}

test_a_c_header_is_one_shader() {
    shader a.bin 1
    { echo 'const BYTE g_main[] = {' && od -An -v -tu1 a.bin | sed 's/[0-9]\+/&,/g' && echo '};'; } >a.h
    cp a.h original
    works disasm a.h
    has "$out" 'add oPos, v0, c1'
    works translate a.h --emit c-header -o .
    cmp a.h original
}

test_nothing_found_is_a_failure_that_says_why() {
    for i in {1..200}; do printf %b "$(sha512sum <<<"$i" | head -c 128 | sed 's/../\\x&/g')"; done >a.dat
    exits 1 extract a.dat -o out
    has "$err" compressed
    mkdir empty
    exits 1 extract empty -o out
    has "$err" 'no shader'
    test ! -e out
}

test_linked_stages_meet() {
    text a.vsh vs_3_0 'dcl_position v0' 'dcl_position o0' 'dcl_normal2 o1' 'dcl_color2 o2' \
        'mov o0, v0' 'mov o1, c0' 'mov o2, c1'
    text a.psh ps_3_0 'dcl_color2 v0' 'mov oC0, v0'
    works translate --link a.psh a.vsh -o out
    holds out a.frag.spv a.vert.spv "$MANIFEST"
    query "out/$MANIFEST" \
        '[.shaders[].reflection | .outputs[], .inputs[] | select(.semantic_index == 2 and .used_mask != "") | .location]' \
        '[null,0,0]'
    spirv-val out/a.vert.spv
    spirv-val out/a.frag.spv
}

test_a_pipeline_is_written_whole_or_not_at_all() {
    shader a.bin 1
    text b.psh ps_2_0 'mov oC0, c0'
    text bad.psh ps_2_0 'mov oC0, c0 c1'
    text b.hsh hs_5_0 hs_decls 'dcl_input_control_point_count 1' 'dcl_output_control_point_count 1' \
        'dcl_tessellator_domain domain_tri' 'dcl_tessellator_partitioning partitioning_integer' \
        'dcl_tessellator_output_primitive output_point'
    exits 1 translate --link a.bin bad.psh -o out
    has "$err" '^bad.psh:2:'
    exits 1 translate --link a.bin b.psh missing.gsh -o out
    exits 1 translate --link a.bin b.psh b.psh -o out
    has "$err" 'has a pixel shader already'
    exits 1 translate --link a.bin b.hsh b.psh -o out
    has "$err" 'ps_2_0 cannot follow hs_5_0'
    exits 1 translate --link a.bin -o out
    has "$err" 'at least two'
    exits 2 translate --link a.bin b.psh
    test ! -e out
}

test_the_manifest_may_leave_out_reflection() {
    shader a.bin 1
    works translate a.bin -o out/ --no-reflection
    query "out/$MANIFEST" '[.complete, .shaders[0].output, .shaders[0].reflection]' '[true,"a.spv",null]'
}

test_a_folder_that_cannot_be_written_gets_one_message() {
    mkdir in
    for i in {0..9}; do shader "in/$i.bin" "$i"; done
    for folder in /proc /proc/out in/0.bin/out; do
        exits 1 translate in -o "$folder"
        equal "$(wc -l <"$err")" 1
        has "$err" "folder '$folder'"
    done
}

# A pipe keeps the batch waiting, after its first input, for as long as the test needs.
test_a_folder_that_goes_away_stops_the_batch() {
    mkdir in
    for i in {0..9}; do shader "in/$i.bin" "$i"; done
    mkfifo pipe
    { rm -r out && cat in/0.bin; } >pipe &
    exits 1 translate pipe in -o out --no-manifest
    equal "$(wc -l <"$err")" 1
}

test_an_interrupted_batch_leaves_a_manifest_of_what_it_finished() {
    local status=0
    shader a.bin 1
    shader b.bin 2
    mkfifo pipe
    "$DXSPV" translate a.bin pipe b.bin -o out 2>"$err" &
    exec 3>pipe
    kill -TERM $!
    exec 3>&-
    wait $! || status=$?
    equal "$status" 143
    holds out a.spv "$MANIFEST"
    query "out/$MANIFEST" '[.complete, [.shaders[].output]]' '[false,["a.spv"]]'
}

test_progress_shows_only_on_a_terminal() {
    shader a.bin 1
    works translate a.bin a.bin -o out
    lacks "$err" %
    on_terminal translate a.bin a.bin -o out
    has "$out" '\] +[0-9]+%'
}

run_tests
