#!/usr/bin/env bash
# Archives that the usual tools make, what is said about them, and the tree layout.
# shellcheck source=tests/cli/common.sh
source "$(dirname "$0")/common.sh"

MANIFEST=out/dxspv-manifest.json

# Two shaders, long enough to be worth compressing.
shaders() {
    local lines
    mkdir -p fx
    mapfile -t lines < <(printf 'add r0, r0, c%s\n' {1..40})
    bytecode fx/a.vso vs_1_1 'dcl_position v0' 'mov r0, v0' "${lines[@]}" 'mov oPos, r0'
    bytecode fx/b.pso ps_2_0 'mov r0, c0' "${lines[@]:0:30}" 'mov oC0, r0'
}

# gives_both FILE CONTAINER
gives_both() {
    rm -rf out
    works extract "$1" -o out
    query "$MANIFEST" '[.shaders[] | [.container, .unpacked]] | unique' "[[\"$2\",true]]"
    equal "$(cksum out/*.bin | cut -d' ' -f1 | sort)" "$(cksum fx/* | cut -d' ' -f1 | sort)"
}

test_each_archiver() {
    shaders
    zip -qr a.pk3 fx
    gives_both a.pk3 'zip archive'
    query "$MANIFEST" '[.shaders[].member] | sort' '["fx/a.vso","fx/b.pso"]'
    zip -qr -Z bzip2 -fz b.zip fx
    gives_both b.zip 'zip archive'
    zip -qr - fx | cat >streamed.zip
    gives_both streamed.zip 'zip archive'
    7z a -tzip -mm=LZMA c.zip fx >/dev/null
    gives_both c.zip 'zip archive'
    7z a a.7z fx >/dev/null
    gives_both a.7z '7-Zip archive'
    gcab -cz a.cab fx/*
    gives_both a.cab cabinet
    tar -czf a.tgz fx
    gives_both a.tgz 'tar archive'
}

test_each_compressor_with_streams_that_follow_each_other() {
    local row
    shaders
    for row in gzip:gzip bzip2:bzip2 xz:xz lzma:LZMA zstd:Zstandard pzstd:Zstandard lz4:LZ4; do
        { "${row%:*}" -c <fx/a.vso && "${row%:*}" -c <fx/b.pso; } >packed
        gives_both packed "${row#*:} file"
        head -c -3 packed >short
        exits 1 extract short -o out
        has "$err" "^short: error: cannot read all of this ${row#*:} file: .*cut off"
    done
}

test_a_zip_may_end_an_executable() {
    local name
    shaders
    echo comment | zip -qz a.zip fx/b.pso
    { printf MZ && cat fx/a.vso a.zip; } | tee appended.exe >adjusted.exe
    zip -qA adjusted.exe
    for name in appended adjusted; do
        works translate "$name.exe" -o out
        query "$MANIFEST" '[.shaders[] | [.container, .member]]' '[[null,null],["zip archive","fx/b.pso"]]'
    done
}

test_nested_archives_in_a_folder_and_a_pipe() {
    shaders
    mkdir game
    cp "$SAMPLES/ripple.psh" 'ripple ü.txt'
    zip -qr inner.pk3 fx 'ripple ü.txt'
    tar -cJf game/all.dat inner.pk3
    seq 30000 | gzip >game/no-shaders.gz
    works translate game -o out
    lacks "$err" warning
    query "$MANIFEST" '[.shaders[].member] | sort' \
        '["inner.pk3/fx/a.vso","inner.pk3/fx/b.pso","inner.pk3/ripple ü.txt"]'
    printf '%s\n' out/*.spv | xargs -n 1 spirv-val
    # shellcheck disable=SC2002 # a pipe, which cannot seek
    cat game/all.dat | works translate - -o piped/
    has "$err" '^3 shaders'
}

test_a_member_may_be_larger_than_its_share_of_memory() {
    shaders
    { head -c 20000000 /dev/zero && cat fx/a.vso; } >large
    text listing.txt ps_2_0 'mov oC0, c0'
    zip -q0 a.zip large listing.txt
    zstd -c <a.zip >a.zst
    mkdir tmp
    TMPDIR=tmp works extract a.zst -o out
    cmp out/*vs_1_1.bin fx/a.vso
    has "$err" '^2 shaders'
    holds tmp
    TMPDIR=missing exits 1 extract a.zst -o out
    has "$err" 'temporary file'
    # shellcheck disable=SC2002
    cat a.zip | works extract - -o piped
}

test_a_stored_member_keeps_its_offset_in_the_archive() {
    shaders
    zip -qX0 a.zip fx/a.vso
    tar -cf b.tar fx/b.pso
    works translate a.zip b.tar -o out
    holds out a.00000026.vs_1_1.spv b.00000200.ps_2_0.spv dxspv-manifest.json
}

test_one_shader_in_a_container_is_a_shader() {
    shaders
    gzip -k fx/b.pso
    works disasm fx/b.pso.gz
    has "$out" 'mov oC0, r0'
    echo nothing | gzip >empty.gz
    exits 1 disasm empty.gz
    has "$err" 'no shader'
}

test_what_is_not_read_is_reported_beside_what_is() {
    shaders
    mkdir game
    zip -q game/a.zip fx/a.vso
    zip -q -P secret game/a.zip fx/b.pso
    exits 1 translate game -o out
    has "$err" '^game/a.zip: error: cannot read all of this zip archive: fx/b.pso is encrypted'
    has "$err" '^1 shader translated.*1 container could not be read in full'
    query "$MANIFEST" '[.shaders[] | [.container, .output != null, .error != null]]' \
        '[["zip archive",true,false],["zip archive",false,true]]'
}

test_art_gets_no_warning() {
    shaders
    head -c 50000 /dev/urandom | tee fx/a.assets.resS fx/a.ubulk >fx/unknown
    { printf 'XNBw\5\0' && cat fx/unknown; } >fx/song.xnb
    works translate fx -o out
    query "$MANIFEST" .opaque '["fx/unknown"]'
}

test_data_is_passed_over_only_if_its_index_is_an_input() {
    shaders
    printf '\x34\x12\xaa\x55\1\0\0\0\1\0\0\0\0' >a_dir.vpk
    gzip <fx/a.vso >a_000.vpk
    exits 1 translate a_000.vpk fx/b.pso -o out
    has "$err" '^a_000.vpk: error: .*through its index'
    exits 1 translate a_000.vpk a_dir.vpk fx/b.pso -o out
    lacks "$err" a_000
}

test_a_dictionary_is_found_among_the_inputs() {
    local i id
    shaders
    mkdir -p game/bin samples
    for i in {1..12}; do cat fx/* <(seq "$i" 9000) >"samples/$i"; done
    zstd -q --train samples/* --maxdict=65536 --dictID=305419896 -B2048 -o dictionary 2>/dev/null
    truncate -s 65536 dictionary
    cat fx/* | zstd -D dictionary -c >game/packed
    id=12345678
    exits 1 extract game -o out
    has "$err" "needs Zstandard dictionary $id"
    works extract game dictionary -o out
    has "$err" ' 0 failed'
    { seq 100 && cat dictionary && seq 100; } >game/bin/materialsystem2.dll
    works extract game -o out
    query "$MANIFEST" '[.shaders[] | select(.source == "game/packed") | .profile]' '["vs_1_1","ps_2_0"]'
}

test_listings_are_taken_under_any_name() {
    mkdir game
    text game/0123-ps.txt '// Generated' ps_2_0 'mov oC0, c0'
    text game/replaced.txt 'float4 main() : COLOR { return 0; }' '/*' ps_2_0 'mov oC0, c0' '*/'
    text game/readme.txt 'It needs' ps_2_0
    works translate game -o out
    holds out 0123-ps.spv dxspv-manifest.json
}

test_the_tree_follows_folders_and_members() {
    shaders
    mkdir -p game/data
    cp -r fx game/
    zip -qr game/data/base.pk3 fx
    { printf 12345 && cat fx/b.pso; } >game/game.exe
    works translate game -o out --layout tree --no-manifest
    equal "$(find out -type f | LC_ALL=C sort | xargs)" "out/data/base/fx/a.vs_1_1.spv \
out/data/base/fx/b.ps_2_0.spv out/fx/a.spv out/fx/b.spv out/game/00000005.ps_2_0.spv"
    works extract game/data fx/b.pso -o both --layout tree --no-manifest
    cmp both/data/base/fx/b.ps_2_0.bin both/b.bin
}

test_long_names_that_start_alike_stay_apart() {
    local long
    long=a$(printf 'ü%.0s' {1..40})
    shaders
    mkdir game
    cp fx/a.vso "game/$long-1.vso"
    cp fx/b.pso "game/$long-2.pso"
    works translate game -o out --layout tree
    query "$MANIFEST" '[.shaders[].output | test("^aü{27}~[0-9a-f]{8}[.]spv$")]' '[true,true]'

    long=deep/$(printf 'folder%s/' {10..25})
    mkdir -p "$long"{1,2}/z
    cp fx/* "$long"1/z
    cp fx/* "$long"2/z
    works translate deep -o out --layout tree
    query "$MANIFEST" '[.shaders[].output | capture("22/~(?<mark>[0-9a-f]{8})/[ab].spv$").mark] |
        group_by(.) | map(length)' '[2,2]'
}

test_names_from_an_archive_stay_inside_and_suit_windows() {
    local name
    shaders
    mkdir -p work/out outside
    for name in ../../up.x "$PWD/outside/root.x" '..\\..\\back.x' C:/drive.x 'con/Aux.tar.x' 'a. /b?*.x' \
        case.x CASE.x case.ps_2_0.spv/x "$(printf 'long%.0s/' {1..70})end.x"; do
        tar -P --transform "s,.*,$name," -rf work/a.tar fx/b.pso
    done
    cd work
    works translate a.tar -o out --layout tree
    holds ../outside
    equal "$(find .. -name '*.spv' | grep -c '^../work/out/a/')" 10
    jq -r '.shaders[].output' "$MANIFEST" >names
    lacks names '(^|/)[. ]|[. ]/|[<>:"|?*\\]|/(con|Aux)[./]|.{200}'
    equal "$(sort -fu names | wc -l)" 10

    rm -r out/a
    ln -s ../../outside out/a
    exits 1 translate a.tar -o out --layout tree
    holds ../outside
    works translate a.tar -o flat
    equal "$(find flat -name 'a.????????.ps_2_0.spv' | wc -l)" 1
}

run_tests
