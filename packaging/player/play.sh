#!/usr/bin/env bash
# play.sh BUILD GAME [ARGUMENT...] runs a game under Wine, on the DLLs of a MinGW build of its size.
# They go into $WINEPREFIX, so that the game's folder stays as it is.
set -euo pipefail
build=$1
folder=$(dirname -- "$2")
export WINEDEBUG=${WINEDEBUG:--all}

system=$WINEPREFIX/drive_c/windows/system32
# Wine would offer to download its .NET and its browser.
[[ -d $system ]] || WINEDLLOVERRIDES='mscoree,mshtml=' wine wineboot
if [[ $(objdump -f "$build/src/wrappers/d3d9/d3d9.dll") == *pei-i386* &&
    -e ${system%/*}/syswow64/ntdll.dll ]]; then
    system=${system%/*}/syswow64
fi
# A game that is still running keeps the files that it has mapped.
cp --remove-destination "$build"/libdxspv-*.dll "$build"/src/wrappers/d3d[89]/d3d[89].dll "$system"

cd -- "$folder"
find . -maxdepth 1 -iname 'd3d[89].dll' \
    -printf 'play: the game has its own %f, which is used instead of ours\n' >&2
WINEDLLOVERRIDES="d3d8,d3d9=n;${WINEDLLOVERRIDES:-}" exec wine "./$(basename -- "$2")" "${@:3}"
