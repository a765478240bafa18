#!/usr/bin/env bash
# The command on the corpus of real shaders.
# shellcheck source=tests/cli/common.sh
source "$(dirname "$0")/common.sh"

if [[ ! -d ${DXSPV_CORPUS:-}/shaders ]]; then
    echo "No corpus at DXSPV_CORPUS (${DXSPV_CORPUS:-unset}): going on without it."
    exit 77
fi
SHADERS=("$(realpath "$DXSPV_CORPUS")"/shaders/*/*.bin)

digests() {
    sha256sum "$@" | cut -d' ' -f1 | sort -u
}

test_shaders_come_out_of_an_archive_as_they_went_in() {
    { printf odd && cat "${SHADERS[@]}"; } >all.pak
    works extract all.pak -o out
    query out/dxspv-manifest.json '.shaders | length' "${#SHADERS[@]}"
    equal "$(digests out/*.bin)" "$(digests "${SHADERS[@]}")"
}

# compiles FORMAT MODELS PERCENT checks that glslang takes that share of the emitted source.
compiles() {
    local pair files total good=0 refused
    total=$(printf '%s\n' "${SHADERS[@]}" | grep -c "/.s_$2_[^/]*$")
    for pair in vs:vert ps:frag gs:geom hs:tesc ds:tese cs:comp; do
        mapfile -t files < <(compgen -G "out/${pair%:*}_$2_*.$1")
        ((${#files[@]} > 0)) || continue
        # It prints each file's name, and then that file's errors.
        refused=$({ glslangValidator -S "${pair#*:}" "${files[@]}" || (($? == 2)) || echo crashed; } |
            awk '/^out\//{name=$0} /^ERROR/ && name{print name ": " $0; name=""} /^crashed/')
        [[ $refused != *crashed* ]] || fail "glslang crashed"
        [[ -z $refused ]] || echo "$refused"
        good=$((good + ${#files[@]} - $(grep -c . <<<"$refused" || true)))
    done
    echo "glslang compiles the $1 of $good of the $total shaders of models $2"
    ((good * 100 >= total * $3)) || fail "that is under $3%"
}

test_glslang_compiles_the_glsl() {
    "$DXSPV" translate "${SHADERS[@]}" --emit glsl --quiet -o out || (($? == 1))
    compiles glsl '[1-3]' 100
    compiles glsl '[45]' 98
}

test_glslang_compiles_direct3d_9_for_webgl_2() {
    local shaders
    mapfile -t shaders < <(printf '%s\n' "${SHADERS[@]}" | grep '/.s_[1-3]_[^/]*$')
    works translate "${shaders[@]}" --emit essl --glsl-version 300 --inline-preshader -o out
    compiles essl '[1-3]' 100
}

run_tests
