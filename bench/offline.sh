#!/usr/bin/env bash
# Times the command on the corpus: extracting it from 2 GiB of random bytes, and translating it;
# and on as many variants of it as a Source game has shaders.
# Usage: offline.sh DXSPV CORPUS VARIANTS_PROGRAM
set -euo pipefail
dxspv=$1
shaders=("$2"/shaders/*/*.bin)
if [[ ! -f ${shaders[0]} ]]; then
    echo "There is no corpus at $2." >&2
    exit 1
fi
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

archive_size=$((2 << 30))
game_size=160000

# Writes the archive, and on descriptor 3 the offset of each shader, which is odd.
scatter() {
    local shader end=0 offset=1 step=$((archive_size / ${#shaders[@]} & ~1))
    for shader in "${shaders[@]}"; do
        head -c $((offset - end)) /dev/urandom
        cat "$shader"
        echo "$offset" >&3
        end=$((offset + $(wc -c <"$shader")))
        offset=$((offset + step))
    done
    head -c $((archive_size - end)) /dev/urandom
}

# measure TITLE ARGUMENT...
measure() {
    command time -f "$1: %e s (%U user, %S system), at most %M KiB" "$dxspv" "${@:2}" --quiet
}

digests() {
    sha256sum "$@" | cut -d' ' -f1 | sort -u
}

scatter >"$work/all.pak" 3>"$work/offsets"
measure "extract, 2 GiB" extract "$work/all.pak" -o "$work/found"
jq '.shaders[].offset' "$work/found/dxspv-manifest.json" | cmp - "$work/offsets"
cmp <(digests "$work"/found/*.bin) <(digests "${shaders[@]}")
echo "It found all ${#shaders[@]} shaders, and nothing else."
rm "$work/all.pak"

for format in spirv glsl; do
    measure "translate --emit $format" translate "${shaders[@]}" --emit "$format" \
        -o "$work/$format" || echo "Some shaders failed."
done

DXSPV_CORPUS=$2 "$3" "$game_size" | zstd -q -1 >"$work/game.zst"
for flags in "" --no-reflection; do
    rm -rf "$work/game"
    # shellcheck disable=SC2086 # it is one word or none
    measure "translate $game_size shaders $flags" translate "$work/game.zst" -o "$work/game" $flags
    (($(find "$work/game" -name '*.spv' | wc -l) == game_size))
    echo "It wrote them all, and a manifest of $(du -m "$work"/game/*.json | cut -f1) MiB."
done
