#!/usr/bin/env bash
# usage: abi.sh LIBRARY INCLUDE-FOLDER   compares a build that has debug information with each release
#        abi.sh --record LIBRARY VERSION stores the ABI of a release whose headers are here
set -euo pipefail
here=$(dirname "${BASH_SOURCE[0]}")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# The structs whose headers say that they grow at their ends.
growing=(
    dxspv_{context_params,diagnostic,options,fixed_device,opengl_params}
    dxspv_{reflection,element,binding,definition,constant}
    dxspv_vulkan_{params,module,layout,layout_params}
)

fail() {
    echo "$*" >&2
    exit 1
}

describe() {
    abidw --exported-interfaces-only --drop-undefined-syms --no-show-locs --no-corpus-path \
        --no-comp-dir-path --short-locs --no-elf-needed --no-architecture --no-parameter-names \
        --type-id-style hash "$1" >"$work/whole.abi"
    grep -q "<class-decl name='dxspv_options'" "$work/whole.abi" || fail "$1 has no debug information"
}

# promised_part RELEASE BASELINE
promised_part() {
    local public
    public=$(sed -n 's/^typedef struct \(dxspv_[a-z0-9_]*\) {$/\1/p' "$1"/dxspv/*.h | xargs)
    awk -v public="$public" -v growing="${growing[*]}" -f "$here/promised.awk" "$2" "$work/whole.abi"
}

compare_types() {
    abidiff --no-default-suppression --no-added-syms "$1" "$work/promised.abi"
}

# print_constants RELEASE INCLUDE-FOLDER covers what debug information lacks: macros, unnamed enums,
# and a struct that no function mentions.
print_constants() {
    {
        printf '#include <stdio.h>\n#define SHOW(x) printf("%%s %%llu\\n", #x, (unsigned long long)(x));\n'
        (cd "$1" && printf '#include <%s>\n' dxspv/*.h)
        echo 'int main(void) { SHOW(DXSPV_SWIZZLE(3, 2, 0, 1)) SHOW(sizeof(dxspv_class_instance))'
        sed -nE '/DXSPV_(API|SPECIALIZE_ALL|VERSION)/d; s/^(#define| ) +(DXSPV_\w+) .*/SHOW(\2)/p' "$1"/dxspv/*.h
        echo '}'
    } | cc -x c - -I"$2" -o "$work/constants"
    "$work/constants"
}

if [[ $1 == --record ]]; then
    describe "$2"
    promised_part "$here/$3" "$work/whole.abi" >"$here/$3/libdxspv.abi"
    exit
fi

describe "$1"
for baseline in "$here"/*/libdxspv.abi; do
    release=${baseline%/*}
    print_constants "$release" "$release" >"$work/released"
    print_constants "$release" "$2" | diff "$work/released" - || fail "constants of ${release##*/} have changed"

    if [[ $(getconf LONG_BIT) != 64 ]]; then
        echo "The stored ABI is of a 64-bit build, so only the constants were compared."
        continue
    fi
    promised_part "$release" "$baseline" >"$work/promised.abi"
    compare_types "$baseline" || fail "the library breaks programs that were built for ${release##*/}"

    # A comparison that could not fail would pass too.
    sed "/<class-decl name='dxspv_diagnostic'/,/<\/class-decl>/s/in-bits='128'/in-bits='160'/" \
        "$baseline" >"$work/moved.abi"
    [[ $(compare_types "$work/moved.abi") == *"offset changed from 160 to 128"* ]] ||
        fail "abidiff overlooks a field that has moved"
    echo "The library keeps the ABI of ${release##*/}, and its $(wc -l <"$work/released") constants."
done
