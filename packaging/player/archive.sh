#!/usr/bin/env bash
# archive.sh FOLDER BUILD32 BUILD64 BUILD_EXE LIBRARIES writes the players' archive from three MinGW
# builds. LIBRARIES is where cross/build-libraries.sh put those of the last.
set -euo pipefail
here=$(dirname "$(realpath "${BASH_SOURCE[0]}")")
name=dxspv-$(meson introspect --projectinfo "$2" | jq -r .version)-direct3d
mkdir -p "$1"
archive=$(realpath "$1")/$name.zip
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# check_needs TOOL_PREFIX FOLDER FILE...
check_needs() {
    local foreign
    foreign=$("$1-objdump" -p "${@:3}" | sed -n 's/^\tDLL Name: //p' |
        grep -ivE '^(advapi32|gdi32|kernel32|msvcrt|user32|libdxspv-[0-9]+)\.dll$' || true)
    if [[ -n $foreign ]]; then
        echo "archive: $2/ needs what a player may not have: $foreign" >&2
        exit 1
    fi
}

# add BUILD TOOL_PREFIX FOLDER
add() {
    local folder=$work/$name/$3
    mkdir -p "$folder"
    cp "$1"/libdxspv-*.dll "$1"/src/wrappers/d3d[89]/d3d[89].dll "$folder"
    "$2-strip" "$folder"/*.dll
    check_needs "$2" "$3" "$folder"/*.dll
}

add "$2" i686-w64-mingw32 32-bit
add "$3" x86_64-w64-mingw32 64-bit

mkdir "$work/$name/command"
x86_64-w64-mingw32-strip -o "$work/$name/command/dxspv.exe" "$4/src/cli/dxspv.exe"
check_needs x86_64-w64-mingw32 command "$work/$name/command/dxspv.exe"
cp -r "$5/licences" "$here"/../../docs/{command,effects,extraction,source}.md "$work/$name/command"

cp "$here/dxspv.ini" "$work/$name"
cp "$here/../../docs/playing.md" "$work/$name/README.txt"
cp "$here/../../LICENSE" "$work/$name/LICENSE.txt"
(cd "$work" && zip -qr9X archive.zip "$name")
mv "$work/archive.zip" "$archive"
echo "Wrote $archive"
