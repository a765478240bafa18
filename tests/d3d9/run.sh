#!/usr/bin/env bash
# run.sh BUILD runs the Direct3D 9 programs of a MinGW build under Wine, with Vulkan's validation
# layer. It needs a display, and a WINEPREFIX of its own.
set -euo pipefail
export WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml=;winemenubuilder.exe=;d3d9=n'
export VK_INSTANCE_LAYERS=VK_LAYER_KHRONOS_validation
VK_LAYER_SETTINGS_PATH=$(realpath "$(dirname "$0")")/vk_layer_settings.txt
export VK_LAYER_SETTINGS_PATH
unset "${!DXSPV_D3D9_@}"
work=$(mktemp -d)
trap 'wineserver -k || true; rm -rf "$work"' EXIT

# The one message that is expected: images stay in the general layout on purpose.
general_layout_hint='Performance Warning.*For optimal performance.*instead of GENERAL'

fail() {
    grep -vE "$general_layout_hint|^    " "$work/log" >&2 || true
    echo "FAILED: $*" >&2
    exit 1
}

# run TITLE [TEST...]
run() {
    timeout 300 wine "$work/d3d9-tests.exe" "${@:2}" 2>&1 | tr -d '\r' >"$work/log" || fail "$1"
    grep -q '^driver dxspv' "$work/log" || fail "$1: another d3d9.dll was loaded"
    grep -q 'Validation Layer Active' "$work/log" || fail "$1: no validation layer"
    ! grep -E 'Validation (Error|Warning|Performance)' "$work/log" |
        grep -v "$general_layout_hint" >/dev/null || fail "$1: the validation layer has a message"
    echo "$1: $(grep -E '^[0-9]+ tests' "$work/log")"
}

check_build() {
    local cache=$work/d3d9-tests.exe.dxspv-cache profile module
    rm -rf "${work:?}"/*
    cp "$1"/libdxspv-*.dll "$1/src/wrappers/d3d9/d3d9.dll" "$1/tests/d3d9/d3d9-tests.exe" "$work"
    run "$1"
    [[ $(grep -c 'DeletePatch is not implemented' "$work/log") == 1 ]] ||
        fail "a missing method must be named once"
    [[ -s $cache ]] || fail "no pipeline cache was saved"

    # These runs also start from a damaged cache, from a good one, and with none.
    truncate -s -1 "$cache"
    for profile in d3d8 hardware; do
        DXSPV_D3D9_FLOAT=$profile run "$1, $profile" arithmetic
    done
    rm "$cache"
    mkdir "$work/dump"
    DXSPV_D3D9_FLOAT=fast DXSPV_D3D9_CACHE=off DXSPV_D3D9_DUMP=Z:$work/dump run "$1, fast" arithmetic
    [[ ! -e $cache ]] || fail "the cache was not turned off"
    for module in "$work"/dump/{ps_2_0,vs_1_1,vs_fixed}-*.spv; do
        spirv-val --target-env vulkan1.3 "$module" || fail "$module was not dumped whole"
        [[ -s ${module%.*.spv}.bin ]] || fail "$module has no bytecode beside it"
    done
}

mkdir -p "$WINEPREFIX"
wineserver -p
wine wineboot >"$work/log" 2>&1 || fail "Wine did not start"
check_build "$1"
