#!/usr/bin/env bash
# usage: check.sh [BUILD]
# Builds the library in each way that docs/install.md describes, outside the checkout, and compares
# the SPIR-V of all those builds. BUILD, a build with tests, adds the behaviour tests' shaders.
# With WINE naming Wine's command, the 64-bit Windows libraries are run as well.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
build=${1:+$(cd "$1" && pwd)}
corpus=${DXSPV_CORPUS:-$root/../shared/corpus}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
prefix=$work/prefix

fail() {
    echo "$*" >&2
    exit 1
}

step() {
    local title=$1 start=$SECONDS
    shift
    # A condition would switch off -e inside the step, so it runs in the background.
    (cd "$work" && "$@") >"$work/log" 2>&1 &
    wait $! || {
        tail -n 40 "$work/log"
        fail "FAILED: $title"
    }
    echo "ok: $title ($((SECONDS - start)) s)"
}

# As on a machine that has none of the command's and the tests' libraries.
without_packages() {
    PKG_CONFIG_LIBDIR=$work/nothing CMAKE=false "$@"
}

# A repository of the files as they are now, committed or not.
make_repository() {
    mkdir repository
    tar -C "$root" --exclude='./build*' --exclude=./.git --exclude=./.cache -cf - . |
        tar -C repository -xf -
    git -C repository init -q
    git -C repository add -A
    git -C repository -c user.name=check -c user.email=check@localhost -c commit.gpgsign=false \
        commit -qm check
}

make_archive() {
    without_packages meson setup repository/build repository
    meson dist -C repository/build --no-tests
    mkdir source
    tar -C source --strip-components=1 -xf repository/build/meson-dist/dxspv-*.tar.xz
}

# It is moved after installing, as a package manager's or an SDK's may be.
install_archive() {
    CC=gcc meson setup installed source --prefix "$work/first" --libdir lib -Dtools=enabled \
        -Dtests=disabled -Doptimization=0 -Ddebug=true -Ddefault_library=both
    meson install -C installed
    mv first "$prefix"
    ls "$prefix"/{bin/dxspv,lib/libdxspv.{so.1,a},share/man/man1/dxspv.1}
    diff -r source/include "$prefix/include"
    local file
    for file in LICENSE README.md docs; do
        diff -r "source/$file" "$prefix/share/doc/dxspv/$file"
    done
}

# Reads the names that a library exports: they must be the headers' functions, all and alone.
check_exports() {
    diff <(sort) <(cat "$root"/include/dxspv/*.h | tr '\n' ' ' |
        grep -o 'DXSPV_API [a-z][^(;]*(' | grep -o 'dxspv_[a-z0-9_]*($' | tr -d '(' | sort)
}

check_library() {
    "$root/tests/core/linkage.sh" "$prefix/lib/libdxspv.so" "$prefix/include"
    "$root/tests/released/abi.sh" "$prefix/lib/libdxspv.so" "$prefix/include"
}

list_shaders() {
    mkdir shaders
    printf 'ps_5_0\ndcl_constantbuffer cb0[1], immediateIndexed\ndcl_output o0\nrsq o0, cb0[0]\nret\n' >rsq.psh
    local text family
    for text in source/samples/shaders/ripple.?sh rsq.psh; do
        "$prefix/bin/dxspv" asm "$text" -o "shaders/${text##*/}.bin"
    done
    for family in ${build:+sm1 sm4}; do
        mkdir "shaders/$family"
        DXSPV_CORPUS=$work/nothing "$build/tests/fuzz/fuzz-seeds" "$family" "shaders/$family"
    done
    [[ ! -d $corpus/shaders ]] || ln -s "$corpus/shaders" shaders/corpus
    find -L shaders -type f \( -name '*.bin' -o -path 'shaders/sm[14]/*' \) | sort >list
    awk 'NR % 50 == 1' list >short-list
}

# installed_flags PREFIX [OPTION...]
installed_flags() {
    PKG_CONFIG_PATH=$1/lib/pkgconfig pkg-config --define-prefix --cflags --libs dxspv "${@:2}"
}

use_installation() {
    local flags shader version
    read -ra flags < <(installed_flags "$prefix")
    gcc source/samples/runtime/translate.c -o translate "${flags[@]}" -Wl,-rpath,"$prefix/lib"
    gcc source/samples/runtime/{heap_draw,vulkan_{host,program},game}.c -o heap-draw \
        "${flags[@]}" -lvulkan -Wl,-rpath,"$prefix/lib"
    for shader in heap.vsh heap.psh; do
        "$prefix/bin/dxspv" asm "source/samples/runtime/$shader" -o "$shader.dxbc"
    done
    ./heap-draw heap.vsh.dxbc heap.psh.dxbc heap.ppm
    for shader in shaders/*.bin; do
        ./translate "$shader" library.spv
        spirv-val --target-env vulkan1.1 library.spv
        "$prefix/bin/dxspv" translate "$shader" -o command.spv
        cmp library.spv command.spv
    done
    gcc source/tests/package/consumer/digest.c -o digest "${flags[@]}" -Wl,-rpath,"$prefix/lib"
    ./digest <list >expected-list
    ./digest <short-list >expected-short-list
    version=$(PKG_CONFIG_PATH=$prefix/lib/pkgconfig pkg-config --modversion dxspv)
    [[ $(head -n 1 expected-list) == "$version $version" ]] || fail "the versions disagree"
}

# compare LIST COMMAND...
compare() {
    "${@:2}" <"$1" | tr -d '\r' | diff "expected-$1" -
}

# use_archive BUILD PREFIX PROGRAM COMPILER... links a host that has a symbol of its own for each
# of the library's internal ones.
use_archive() {
    local flags
    read -ra flags < <(installed_flags "$2" --static)
    nm -g --defined-only --format=just-symbols "$2/lib/libdxspv.a" | sed 's/^_//' | check_exports
    nm -g --defined-only --format=just-symbols "$1/packaging/static/joined.o" |
        sed -n '/dxspv_/d; s/^_\{0,1\}\([a-z][a-z0-9_]*\)$/char \1[1] = {1};/p' | sort -u >clashes.c
    grep -q ' task_run\[' clashes.c
    "${@:4}" source/tests/package/consumer/digest.c clashes.c -o "$3" "${flags[@]/#-ldxspv/-l:libdxspv.a}"
}

link_statically() {
    use_archive installed "$prefix" digest-static gcc
    compare short-list ./digest-static
}

# build_with_cmake FOLDER PREFIX [OPTION...]
build_with_cmake() {
    cmake -G Ninja -S source/tests/package/consumer -B "$1" -DCMAKE_PREFIX_PATH="$2" "${@:3}"
    cmake --build "$1"
}

use_cmake() {
    build_with_cmake cmake "$prefix"
    objdump -p cmake/digest | grep 'NEEDED.*libdxspv'
    compare short-list cmake/digest
    objdump -p cmake/digest-static | awk '/NEEDED.*libdxspv/ { exit 1 }'
    compare short-list cmake/digest-static
}

use_subproject() {
    cp -r source/tests/package/consumer consumer
    mkdir consumer/subprojects
    printf '[wrap-git]\nurl = file://%s\nrevision = HEAD\n\n[provide]\ndependency_names = dxspv\n' \
        "$work/repository" >consumer/subprojects/dxspv.wrap
    CC=clang meson setup consumer/build consumer --force-fallback-for=dxspv -Dwerror=true
    meson compile -C consumer/build
    [[ ! -e consumer/build/subprojects/dxspv/src/cli ]] || fail "a subproject built the command"
    compare list consumer/build/digest
}

use_32_bits() {
    local folder=$work/linux32
    CC='gcc -m32' without_packages meson setup 32 source --prefix "$folder" --libdir lib \
        -Ddefault_library=static -Dwerror=true
    meson install -C 32
    [[ ! -e $folder/lib/libdxspv.so ]] || fail "a static build installed the shared library"
    use_archive 32 "$folder" digest32 gcc -m32
    compare list ./digest32
    build_with_cmake cmake32 "$folder" -DCMAKE_C_FLAGS=-m32
    compare short-list cmake32/digest
}

# use_mingw BITS TRIPLET KIND
use_mingw() {
    local folder=$work/windows$1 dll definitions
    meson setup "mingw$1" source --cross-file "source/cross/mingw$1.ini" --prefix "$folder" \
        --libdir lib -Doptimization=0 -Dwerror=true -Ddefault_library="$3"
    meson install -C "mingw$1"
    dll=$("$2-objdump" -p "$folder"/bin/libdxspv-1.dll)
    sed -n '/Ordinal\/Name Pointer\] Table/,/^$/s/.*\].* \(dxspv_\|\)\([a-z0-9_@]*\)$/\1\2/p' <<<"$dll" |
        check_exports
    awk '/DLL Name/ && tolower($3) !~ /^(kernel32|msvcrt|api-ms-win-crt)/ { exit 1 }' <<<"$dll"

    # Each wrapper is installed, and only where neither the loader nor the linker looks.
    for definitions in source/src/wrappers/*/*.def; do
        ls "$folder/lib/dxspv/$(basename "$definitions" .def).dll"
    done
    [[ -z $(find "$folder"/{bin,lib} -maxdepth 1 -name '*d3d*') ]] || fail "a wrapper shadows the system's"

    build_with_cmake "cmake-mingw$1" "$folder" -DCMAKE_SYSTEM_NAME=Windows -DCMAKE_C_COMPILER="$2-gcc"
    cp "cmake-mingw$1/digest.exe" "$folder/bin"
    [[ $3 == shared ]] || use_archive "mingw$1" "$folder" "digest-static$1.exe" "$2-gcc"
}

use_wine() {
    compare list "$WINE" windows64/bin/digest.exe
    compare short-list "$WINE" digest-static64.exe
}

step "a git repository" make_repository
step "meson dist" make_archive
step "meson install, from the archive" install_archive
step "the library's exports, needs and ABI" check_library
step "shaders to translate" list_shaders
step "a program that uses the installation" use_installation
step "the static library, in a host with the same names" link_statically
step "find_package" use_cmake
step "a subproject from a git URL, built with clang" use_subproject
step "the static library alone, in 32 bits" use_32_bits
step "Windows, in 32 bits" use_mingw 32 i686-w64-mingw32 shared
step "Windows, in 64 bits" use_mingw 64 x86_64-w64-mingw32 both
[[ -z ${WINE:-} ]] || step "those libraries under Wine" use_wine
[[ -d $corpus/shaders ]] || echo "There is no corpus at $corpus."
echo "Every build that ran gave the same SPIR-V for $(wc -l <"$work/list") shaders."
