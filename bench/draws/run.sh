#!/usr/bin/env bash
# run.sh BUILD [PEER.dll] times the draws of a MinGW build under Wine. It needs a display.
# On the tests' card, it counts pipelines instead.
set -euo pipefail
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml=;winemenubuilder.exe='

# Under any other name, Wine does not put its own in a DLL's place.
cp "$1"/libdxspv-*.dll "$1/bench/draws/draws.exe" "$work"
cp "$1/src/wrappers/d3d9/d3d9.dll" "$work/ours.dll"
[[ -z ${2:-} ]] || cp "$2" "$work/peer.dll"
cd "$work"

draws() {
    wine draws.exe ours.dll "$@" 2>log || { cat log >&2 && exit 1; }
}

if [[ ${DXSPV_CARD_PANEL:-} ]]; then
    for start in first second; do
        truncate -s 0 "$DXSPV_CARD_PANEL"
        printf "%s start: " "$start"
        draws
    done
else
    draws ${2:+peer.dll}
fi
