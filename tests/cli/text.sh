#!/usr/bin/env bash
# Assembly text as the commands take it: macros, included files, and lines in messages.
# shellcheck source=tests/cli/common.sh
source "$(dirname "$0")/common.sh"

# gives VALUE ARGUMENT... runs a vertex shader whose position is VALUE in every lane.
gives() {
    works run --on cpu "${@:2}"
    prints "oPos = $1 $1 $1 $1"
}

# user FILE LINE... writes such a shader, for the macro X.
user() {
    text "$1" vs_1_1 "${@:2}" 'def c0, X, X, X, X' 'mov oPos, c0'
}

test_macros_have_values_and_parameters() {
    user a.vsh
    gives 1 a.vsh -DX
    gives -2.5 a.vsh -D X=-2.5
    gives 3 a.vsh --define='X=FIRST(3, 4)' --define 'FIRST(a, b)=a'
    gives 5 a.vsh -D X=4 -D 'X=NOTHING 5' -D NOTHING=
    exits 1 run --on cpu a.vsh
    has "$err" "^a.vsh:2:9: error: expected a number, found 'X'"
    local wrong
    for wrong in '' =1 1X 'X Y' 'X(a=1' X-1=2; do
        exits 2 run a.vsh -D "$wrong"
    done
    exits 2 run a.vsh -I ''
}

test_every_command_takes_both_flags() {
    mkdir -p headers shaders
    text headers/place.h 'dcl_position PLACE'
    text shaders/a.vsh vs.1.1 '#include "place.h"' 'mov oPos, PLACE'
    bytecode plain.bin vs_1_1 'dcl_position v3' 'mov oPos, v3'
    works translate plain.bin -o plain.spv
    local flags=(-D PLACE=v3 -I headers)
    works asm shaders/a.vsh "${flags[@]}" -o a.bin
    cmp a.bin plain.bin
    works translate shaders/a.vsh "${flags[@]}" -o a.spv
    cmp a.spv plain.spv
    works translate shaders "${flags[@]}" -o batch
    cmp batch/a.spv plain.spv
    works disasm shaders/a.vsh "${flags[@]}"
    has "$out" 'mov oPos, v3'
    works info --json shaders/a.vsh "${flags[@]}"
    query "$out" '.inputs[0].register' '"v3"'
    gives 7 shaders/a.vsh "${flags[@]}" --set v3=7,7,7,7
}

test_includes_are_searched_in_order() {
    mkdir -p main/Sub first second
    user main/quoted.vsh '#include "sub\USE.h"'
    user main/angled.vsh '#include <x.h>'
    text main/Sub/use.h '#include "x.h"'
    text main/Sub/x.h '#define X 1'
    text first/X.H '#define X 2'
    text second/x.h '#define X 3'
    text main/x.h '#define X 4'
    gives 1 main/quoted.vsh -I first
    rm main/Sub/x.h
    gives 2 main/quoted.vsh -Inowhere -Ifirst/ --include-dir second
    gives 4 main/quoted.vsh
    gives 3 main/angled.vsh -I "$PWD/second" -I first
    gives 4 main/angled.vsh
    gives 3 - -I second <main/angled.vsh
}

test_pragma_once_knows_a_file_in_any_spelling() {
    mkdir Common
    text Common/Names.h '#pragma once' '#ifdef X' '#error twice' '#endif' '#define X 6'
    user a.vsh '#include "common\names.h"' '#include "Common//Names.h"'
    gives 6 a.vsh
}

test_only_regular_files_by_relative_paths_are_included() {
    mkdir folder
    mkfifo pipe
    text x.h '#define X 1'
    local name
    for name in folder pipe none.h; do
        user a.vsh "#include \"$name\""
        exits 1 disasm a.vsh
        has "$err" "^a.vsh:2:10: error: there is no file $name to include"
    done
    for name in "$PWD/x.h" 'C:\x.h' ''; do
        user a.vsh "#include \"$name\""
        exits 1 disasm a.vsh
        has "$err" 'relative to this file'
    done
    truncate -s 17M x.h
    user a.vsh '#include "x.h"'
    exits 1 disasm a.vsh
    has "$err" 'limit of 16 MiB'
}

test_the_translator_and_the_decoder_give_lines() {
    text body.h '' '  ld_raw o0.x, l(0), T0[7].xxxx'
    text a.psh ps_5_1 'dcl_resource_raw T0[0:*], space=0' 'dcl_output o0.x' '#include "body.h"' ret
    local place='^body.h:2:3: error: ld_raw: '
    exits 1 translate a.psh --target opengl4.5 -o a.spv
    has "$err" "$place"
    exits 1 info a.psh --target opengl4.5
    has "$err" "$place"
    exits 1 run a.psh --on opengl
    has "$err" "$place"
    exits 1 translate a.psh --target opengl4.5 -o batch/ --manifest manifest.json
    has "$err" "$place"
    has manifest.json '"line 2, column 3: ld_raw: '

    works asm a.psh -o a.bin
    exits 1 run a.bin --on opengl
    has "$err" '^a.bin: error: at byte offset [0-9]+: ld_raw: '
    text open.vsh vs_2_0 '' ' endif'
    exits 1 info open.vsh
    has "$err" '^open.vsh:3:2: error: endif: '
}

test_a_saved_console_is_taken_in_a_folder_too() {
    mkdir saved
    printf '%s\r\n' 'Microsoft (R) Direct3D Shader Compiler 10.1' \
        'Copyright (C) 2013 Microsoft. All rights reserved.' '' ps_5_0 'dcl_output o0.xyzw' \
        'mov o0.xyzw, l(1.0)' ret | iconv -t UTF-16 >saved/a.asm
    works run saved/a.asm
    prints 'o0 = 1 1 1 1'
    works translate saved -o batch --no-manifest
    holds batch a.spv
}

run_tests
