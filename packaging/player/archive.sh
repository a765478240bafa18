#!/usr/bin/env bash
# archive.sh FOLDER BUILD32 BUILD64 writes the players' archive from two MinGW builds.
set -euo pipefail
here=$(dirname "$(realpath "${BASH_SOURCE[0]}")")
name=dxspv-$(meson introspect --projectinfo "$2" | jq -r .version)-direct3d
mkdir -p "$1"
archive=$(realpath "$1")/$name.zip
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# add BUILD TOOL_PREFIX FOLDER
add() {
    local folder=$work/$name/$3 foreign
    mkdir -p "$folder"
    cp "$1"/libdxspv-*.dll "$1"/src/wrappers/d3d[89]/d3d[89].dll "$folder"
    "$2-strip" "$folder"/*.dll
    foreign=$("$2-objdump" -p "$folder"/*.dll | sed -n 's/^\tDLL Name: //p' |
        grep -ivE '^(advapi32|gdi32|kernel32|msvcrt|user32|libdxspv-[0-9]+)\.dll$' || true)
    if [[ -n $foreign ]]; then
        echo "archive: the $3 DLLs need what a player may not have: $foreign" >&2
        exit 1
    fi
}

add "$2" i686-w64-mingw32 32-bit
add "$3" x86_64-w64-mingw32 64-bit
cp "$here/dxspv.ini" "$work/$name"
cp "$here/../../docs/playing.md" "$work/$name/README.txt"
cp "$here/../../LICENSE" "$work/$name/LICENSE.txt"
(cd "$work" && zip -qr9X archive.zip "$name")
mv "$work/archive.zip" "$archive"
echo "Wrote $archive"
