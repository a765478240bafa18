#!/usr/bin/env bash
# build-libraries.sh ROOT builds the static libraries that dxspv.exe needs, unless ROOT has them.
# ROOT/cross.ini then goes after cross/mingw64.ini.
# Debian packages only zlib for MinGW, so the others come from its source packages, with its patches.
set -euo pipefail
root=$1
stamp=$root/built-by-$(cksum <"${BASH_SOURCE[0]}" | cut -d' ' -f1)
mkdir -p "$root"
exec 9>"$root.lock"
flock 9
[[ ! -f $stamp ]] || exit 0

host=x86_64-w64-mingw32
work=$(mktemp -d)
trap 'status=$?; ((status == 0)) || tail -n 40 "$work/log" >&8; rm -rf "$work"' EXIT
echo "Building the libraries of dxspv.exe in $root"
exec 8>&2 >"$work/log" 2>&1
rm -rf "${root:?}"/*
mkdir -p "$root"/{include,lib/pkgconfig,licences}
cd "$work"

# apt gets a state of its own, in which the system's sources are sources of source.
download() {
    local file version options=(-o Dir::Etc::SourceList=/dev/null -o "Dir::Etc::SourceParts=$work/parts"
        -o "Dir::State::Lists=$work/lists" -o "Dir::Cache=$work/cache")
    mkdir -p parts lists/partial cache
    for file in /etc/apt/sources.list /etc/apt/sources.list.d/*.{list,sources}; do
        [[ ! -f $file ]] || sed -E '/^deb-src /d; s/^deb /deb-src /; s/^Types:.*/Types: deb-src/' \
            "$file" >"parts/${file##*/}"
    done
    apt-get "${options[@]}" update || true # one unreachable source fails it
    for file; do
        # A mirror may list a new version before it has the files.
        for version in $(apt-cache "${options[@]}" showsrc --only-source "$file" |
            sed -n 's/^Version: //p' | sort -urV); do
            ! apt-get "${options[@]}" source --only-source "$file=$version" || break
            echo "$file $version cannot be fetched" >&8
        done
        mv "$file"-*/ "$file"
        cp "$file/debian/copyright" "$root/licences/$file"
    done
}

# describe PACKAGE FLAG... tells pkg-config how to link it.
describe() {
    printf 'Name: %s\nDescription: for dxspv.exe\nVersion: 0\nCflags: -I%s\nLibs: -L%s %s\n' \
        "$1" "${root// /\\ }/include" "${root// /\\ }/lib" "${*:2}" >"$root/lib/pkgconfig/$1.pc"
}

# compile LIBRARY FLAGS SOURCE...
compile() {
    local sources=("${@:3}") flags
    read -ra flags <<<"$2"
    mkdir "objects-$1"
    printf '%s\0' "${sources[@]/#/$work/}" |
        (cd "objects-$1" && xargs -0 -n 1 -P "$(nproc)" "$host-gcc" -c -w "${flags[@]}")
    "$host-ar" rcs "$root/lib/lib$1.a" "objects-$1"/*.o
}

# configure FOLDER OPTION...
configure() {
    cmake -S "$1" -B "$1/out" -G Ninja -DCMAKE_SYSTEM_NAME=Windows -DCMAKE_C_COMPILER="$host-gcc" \
        -DCMAKE_RC_COMPILER="$host-windres" -DCMAKE_C_FLAGS="-O2 -w" \
        -DCMAKE_FIND_ROOT_PATH="/usr/$host" -DCMAKE_FIND_ROOT_PATH_MODE_INCLUDE=ONLY \
        -DBUILD_SHARED_LIBS=OFF "${@:2}"
}

download bzip2 json-c libarchive libmd libmspack libzstd lz4 spirv-cross spirv-tools xz-utils

cp "/usr/$host/lib/libz.a" "$root/lib"
cp /usr/share/doc/libz-mingw-w64-dev/copyright "$root/licences/zlib" || true
describe zlib -lz

compile bz2 -O2 bzip2/{blocksort,bzlib,compress,crctable,decompress,huffman,randtable}.c
cp bzip2/bzlib.h "$root/include"
describe bzip2 -lbz2

compile lz4 -O2 lz4/lib/{lz4,lz4frame,lz4hc,xxhash}.c
cp lz4/lib/{lz4,lz4frame}.h "$root/include"
describe liblz4 -llz4

compile zstd "-O2 -DZSTD_DISABLE_ASM" libzstd/lib/{common,decompress}/*.c
cp libzstd/lib/{zstd,zstd_errors}.h "$root/include"
describe libzstd -lzstd

compile mspack "-O2 -D_FILE_OFFSET_BITS=64 -DHAVE_INTTYPES_H -I$work/libmspack/mspack" \
    libmspack/mspack/{cabd,lzxd,mszipd,qtmd,system}.c
cp libmspack/mspack/mspack.h "$root/include"
describe libmspack -lmspack

echo '#include <sys/param.h>' >libmd/include/config.h
compile md "-O2 -I$work/libmd/include" libmd/src/sha2.c
cp libmd/include/sha2.h "$root/include"
describe libmd -lmd

configure xz-utils
ninja -C xz-utils/out liblzma
cp xz-utils/out/liblzma.a "$root/lib"
cp -r xz-utils/src/liblzma/api/lzma{,.h} "$root/include"
sed -i '1i #define LZMA_API_STATIC 1' "$root/include/lzma.h"
describe liblzma -llzma

configure json-c -DDISABLE_WERROR=ON -DBUILD_TESTING=OFF
ninja -C json-c/out json-c
cp json-c/out/libjson-c.a "$root/lib"
mkdir "$root/include/json-c"
cp json-c/*.h json-c/out/json*.h "$root/include/json-c"
describe json-c -ljson-c

# Only the readers, and with the answers that its long configuration would find for MinGW.
{
    printf '#define HAVE_%s 1\n' {BZLIB,CTYPE,DIRECT,ERRNO,FCNTL,IO,LIMITS,LOCALE,LZMA,STDARG,STDINT}_H \
        {INTTYPES,STDLIB,STRING,SYS_STAT,SYS_TYPES,TIME,UNISTD,WCHAR,WINCRYPT,WINDOWS,ZLIB}_H \
        DECL_{INT32,INT64,INTMAX}_{MAX,MIN} DECL_{SIZE,SSIZE,UINT32,UINT64,UINTMAX}_MAX \
        EILSEQ LIB{BZ2,LZMA,Z} MBRTOWC MEMMOVE SETLOCALE STR{CHR,DUP,RCHR} WCHAR_T WCRTOMB \
        WCS{CMP,CPY,LEN} WMEM{CMP,CPY,MOVE}
    printf '#define %s\n' __LIBARCHIVE_CONFIG_H_INCLUDED LIBARCHIVE_STATIC {uid,gid,id}_t\ short
    # With no locale, names are in the program's code page, which is UTF-8.
    printf '#include <locale.h>\n#define setlocale(category, name) NULL\n'
} >libarchive/config.h
compile archive "-O2 -DHAVE_CONFIG_H -I$work/libarchive -I$root/include" \
    libarchive/libarchive/archive_{acl,blake2s{,p}_ref,check_magic,cryptor,hmac,ppmd{7,8},rb}.c \
    libarchive/libarchive/archive_{entry{,_sparse,_xattr},random,string{,_sprintf},util,virtual,windows}.c \
    libarchive/libarchive/archive_read{,_add_passphrase,_support_format_{7zip,cab,rar,rar5,tar,zip}}.c
cp libarchive/libarchive/archive{,_entry}.h "$root/include"
sed -i '1i #define LIBARCHIVE_STATIC 1' "$root/include/archive.h" "$root/include/archive_entry.h"
describe libarchive -larchive -llzma -lbz2 -lz

compile spirv-cross "-O1 -DSPIRV_CROSS_C_API_GLSL=1 -DSPIRV_CROSS_C_API_MSL=1" \
    spirv-cross/spirv_{glsl,msl,cross,cross_c,cfg,cross_parsed_ir,parser}.cpp
cp spirv-cross/{spirv,spirv_cross_c}.h "$root/include"
describe spirv-cross-c-shared -lspirv-cross -l:libstdc++.a

# Only the disassembler is needed. The validator, or optimising, would take minutes.
mkdir -p spirv-headers/include
ln -s /usr/include/spirv spirv-headers/include
configure spirv-tools -DCMAKE_CXX_COMPILER="$host-g++" -DCMAKE_BUILD_TYPE=None -DSPIRV_WERROR=OFF \
    -DSPIRV-Headers_SOURCE_DIR="$work/spirv-headers" -DSPIRV_SKIP_{EXECUTABLES,TESTS}=ON
(
    cd spirv-tools/out
    mapfile -t objects < <(ninja -t targets all |
        grep -oE '^source/CMakeFiles/SPIRV-Tools-static.dir/(util/)?[a-z_]+\.cpp\.obj')
    ninja -j "$(nproc)" "${objects[@]}"
    "$host-ar" rcs "$root/lib/libSPIRV-Tools.a" "${objects[@]}"
)
cp -r spirv-tools/include/spirv-tools "$root/include"
describe SPIRV-Tools -lSPIRV-Tools -l:libstdc++.a

# Only its headers are needed, which the cross file finds.
describe vulkan

cat >"$root/cross.ini" <<END
[binaries]
pkgconfig = 'pkg-config'
windres = '$host-windres'

[properties]
pkg_config_libdir = '$root/lib/pkgconfig'

[built-in options]
# MinGW's isnan and signbit warn of a conversion that they do not make.
c_args = ['-idirafter', '/usr/include', '-Wno-float-conversion']

[project options]
tools = 'enabled'
tests = 'disabled'
END
touch "$stamp"
