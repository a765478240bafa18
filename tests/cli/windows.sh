#!/usr/bin/env bash
# windows.sh DXSPV DXSPV.EXE runs dxspv.exe under Wine, and compares it with the native command. It
# needs a display, and a WINEPREFIX of its own.
# shellcheck source=tests/cli/common.sh
source "$(dirname "$0")/common.sh"

NATIVE=$DXSPV
EXE=$(realpath "$2")
DXSPV=run_exe
export LC_ALL=C.UTF-8 WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml=;winemenubuilder.exe='

run_exe() {
    timeout 300 wine "$EXE" "$@"
}

# agrees ARGUMENT... requires the same output from both.
agrees() {
    works "$@"
    "$NATIVE" "$@" | diff - "$out"
}

test_each_command_prints_the_same() {
    cp "$SAMPLES/ripple.vsh" .
    "$NATIVE" asm ripple.vsh -o ripple.vso
    agrees --version
    agrees asm ripple.vsh
    agrees disasm ripple.vso
    agrees info ripple.vso --json
    agrees translate ripple.vso
    for format in spirv-asm c-header glsl essl msl; do
        agrees translate ripple.vso --emit "$format"
    done
    agrees run ripple.vsh --on cpu --trace --set v0=0.5,0,0,1
    agrees completion bash
    agrees manual
    works translate - <ripple.vso
    "$NATIVE" translate ripple.vso | cmp - "$out"
}

test_run_and_verify_use_vulkan() {
    text a.vsh vs_2_0 'dcl_position v0' 'rcp oPos.x, v0.x' 'rsq oPos.yzw, v0.y'
    works run a.vsh --set v0=0,-4
    prints 'oPos = 3.4028235e+38 0.5 0.5 0.5'
    works verify --float d3d9
    has "$out" llvmpipe
    exits 1 run a.vsh --on opengl
    has "$err" 'only vulkan and cpu'
    WINEDLLOVERRIDES="$WINEDLLOVERRIDES;vulkan-1=" exits 1 run a.vsh
    has "$err" 'Vulkan is not installed'
    WINEDLLOVERRIDES="$WINEDLLOVERRIDES;vulkan-1=" works translate a.vsh
}

test_a_game_with_unicode_names_gives_the_same_files() {
    local game='ゲーム ü' packer layout
    mkdir -p "$game/шейдеры" fx
    for packer in gzip bzip2 xz zstd lz4; do
        printf 'ps_2_0\ndef c0, %s, 0, 0, 0\nmov oC0, c0\n' "$(printf %d "'$packer")" |
            "$NATIVE" asm - | "$packer" -c >"fx/水 $packer.dat"
    done
    zip -qr "$game/πακέτο.pk3" fx
    { head -c 20000000 /dev/zero && zstd -dc fx/*zstd.dat; } >大
    7z a -mx=1 "$game/large.7z" 大 >/dev/null
    text "$game/шейдеры/水.vsh" vs_1_1 '#include "Ω.h"'
    text "$game/шейдеры/Ω.h" 'mov oPos, c0'
    for layout in flat tree; do
        "$NATIVE" translate "$game" -o "native/$layout" --layout "$layout" -q
        works translate "$game" -o "結果\\$layout" --layout "$layout"
    done
    has "$err" '^7 shaders'
    diff -r native 結果
    works translate "$game\\шейдеры\\*.vsh" -o '結果\flat'
    has "$err" '^1 shader'
}

test_an_input_is_never_overwritten() {
    cp "$SAMPLES/ripple.vsh" a.vsh
    exits 2 asm a.vsh -o '.\A.VSH'
    cmp a.vsh "$SAMPLES/ripple.vsh"
    exits 1 translate a.vsh a.vsh -o 'a.vsh\out'
    equal "$(wc -l <"$err")" 1
}

trap 'wineserver -k || true' EXIT
mkdir -p "$WINEPREFIX"
wineserver -p
wineboot -i >/dev/null 2>&1
run_tests
