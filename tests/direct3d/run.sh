#!/usr/bin/env bash
# run.sh BUILD [CHECK...] runs the Direct3D 8 and 9 programs of a MinGW build under Wine, with
# Vulkan's validation layer. It needs a display, and a WINEPREFIX of its own. The checks are the
# check_ functions below; by default, all of them.
set -euo pipefail
here=$(dirname "$(realpath "$0")")
build=$1
export WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml=;winemenubuilder.exe=;d3d8,d3d9=n'
export VK_INSTANCE_LAYERS=VK_LAYER_KHRONOS_validation${VK_INSTANCE_LAYERS:+:$VK_INSTANCE_LAYERS}
export VK_LAYER_SETTINGS_PATH=$here/vk_layer_settings.txt
# Older layers know only this way to ask for synchronization checks, and newer ones warn of it.
layers=${VK_LAYER_PATH:-/usr/share/vulkan/explicit_layer.d}
grep -qs validate_sync "${layers%%:*}/VkLayer_khronos_validation.json" ||
    export VK_LAYER_ENABLES=VK_VALIDATION_FEATURE_ENABLE_SYNCHRONIZATION_VALIDATION_EXT
unset "${!DXSPV_D3D9_@}"
work=$(mktemp -d)
game=$work/game
trap 'wineserver -k || true; rm -rf "$work"' EXIT

fail() {
    grep -v '^    ' "$work/log" >&2 || true
    echo "FAILED: $build, $*" >&2
    exit 1
}

# stage VERSION leaves that version's program alone with its DLLs.
stage() {
    program=$game/$1-tests.exe
    rm -rf "$game"
    mkdir "$game"
    cp "$build"/libdxspv-*.dll "$build/src/wrappers/$1/$1.dll" "$build/tests/$1/$1-tests.exe" "$game"
}

log() {
    timeout 300 "$@" 2>&1 | tr -d '\r' >"$work/log"
}

# judge TITLE COMMAND...
judge() {
    log "${@:2}" || fail "$1"
    grep -q '^driver dxspv' "$work/log" || fail "$1: another DLL was loaded"
    grep -qE 'Current Enables:.*SYNCHRONIZATION|^ *- Synchronization' "$work/log" ||
        fail "$1: no synchronization validation"
    ! grep -qE 'Validation (Error|Warning|Performance)' "$work/log" ||
        fail "$1: the validation layer has a message"
    echo "$build, $1: $(grep -E '^[0-9]+ tests' "$work/log")"
}

# run TITLE [TEST...]
run() {
    judge "$1" wine "$program" "${@:2}"
}

check_d3d8() {
    stage d3d8
    run "Direct3D 8"
    [[ ! ${DXSPV_CARD_PANEL:-} ]] ||
        DXSPV_CARD_IS_OLD=1 refuses "llvmpipe.*(Vulkan 1.2) cannot be used: it lacks Vulkan 1.3"
}

check_d3d9() {
    stage d3d9
    run "Direct3D 9"
    [[ $(grep -c 'DeletePatch is not implemented' "$work/log") == 1 ]] ||
        fail "a missing method must be named once"
}

# These runs also start from no cache, from a damaged one and from a good one.
check_variables() {
    stage d3d9
    local cache=$program.dxspv-cache profile module
    run "the default profile" arithmetic
    [[ -s $cache ]] || fail "no pipeline cache was saved"
    truncate -s -1 "$cache"
    for profile in d3d8 hardware; do
        DXSPV_D3D9_FLOAT=$profile run "the $profile profile" arithmetic
    done
    rm "$cache"
    DXSPV_D3D9_FLOAT=fast DXSPV_D3D9_CACHE=off DXSPV_D3D9_DUMP=Z:$game/dump \
        run "the fast profile" arithmetic
    [[ ! -e $cache ]] || fail "the cache was not turned off"
    for module in "$game"/dump/{ps_2_0,vs_1_1,vs_fixed}-*.spv; do
        spirv-val --target-env vulkan1.3 "$module" || fail "$module was not dumped whole"
        [[ -s ${module%.*.spv}.bin ]] || fail "$module has no bytecode beside it"
    done
}

# refuses MESSAGE: the program must get no Direct3D, and the player a reason.
refuses() {
    ! log wine "$program" || fail "it ran on a device that will not do"
    grep -q 'no Direct3D' "$work/log" || fail "it did not end in good order"
    grep -q "$1" "$program".dxspv-d3d?.log || fail "the log does not say \"$1\""
}

check_refusals() {
    stage d3d8
    VK_ICD_FILENAMES=$work/none.json refuses "there is no Vulkan driver for ..-bit programs"
    echo "$build, refusals: each has its message"
}

check_play() {
    stage d3d8
    rm "$game"/*.dll
    mv "$program" "$game/-a game.exe"
    judge "play.sh" "$here/../../packaging/player/play.sh" "$build" "$game/-a game.exe" \
        descriptions_have_sizes
    rm "$WINEPREFIX"/drive_c/windows/sys*/libdxspv-*.dll
}

check_stand_in() {
    local folder=$work/stand-in
    mkdir "$folder"
    cp "$build"/src/wrappers/vkd3d/libvkd3d-shader-1.dll \
        "$build"/tests/vkd3d/forwarding/{forwarding.exe,fake-original.dll} "$folder"
    log wine "$folder/forwarding.exe" none || fail "libvkd3d-shader-1.dll alone"
    DXSPV_VKD3D_ORIGINAL=Z:$folder/fake-original.dll log wine "$folder/forwarding.exe" fake ||
        fail "libvkd3d-shader-1.dll before an original"
    echo "$build, libvkd3d-shader-1.dll: $(cat "$work/log")"
}

mkdir -p "$WINEPREFIX"
wineserver -p
wine wineboot >"$work/log" 2>&1 || fail "Wine did not start"
(($# > 1)) || set -- "$build" d3d8 d3d9 variables refusals play stand_in
for check in "${@:2}"; do
    "check_$check"
done
