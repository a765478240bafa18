#!/bin/sh
# Debian's vkd3d-compiler makes the same module from each corpus shader and from our assembler's
# copy of it, and works through the stand-in.
# Usage: compiler.sh DXSPV STAND_IN_FOLDER
set -eu
dxspv=$1 stand_in=$2
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
unset LD_LIBRARY_PATH
export VKD3D_SHADER_DEBUG=none

fail() {
    echo "$*" >&2
    exit 1
}

through_stand_in() {
    LD_LIBRARY_PATH=$stand_in vkd3d-compiler "$@"
}

printf 'ps_5_0\ndcl_input_ps v0\ndcl_output o0\nrsq o0, v0\nret\n' >"$work/own.asm"
"$dxspv" asm "$work/own.asm" -o "$work/own.bin"
vkd3d-compiler -o "$work/own.spv" "$work/own.bin" || fail "a derived signature is refused"
through_stand_in -V | grep -q dxspv || fail "vkd3d-compiler did not load the stand-in"
through_stand_in -o "$work/own.spv" "$work/own.bin"
spirv-val --target-env vulkan1.0 "$work/own.spv"
if through_stand_in -o "$work/bad.spv" "$work/own.asm" 2>"$work/messages"; then
    fail "text was accepted as DXBC"
fi
grep -q 'not a whole DXBC container' "$work/messages"

if [ ! -d "${DXSPV_CORPUS:-}/shaders" ]; then
    echo "no corpus: set DXSPV_CORPUS to compare real shaders"
    exit 0
fi
count=0
for shader in "$DXSPV_CORPUS"/shaders/*/?s_[45]_*.bin; do
    (vkd3d-compiler -o "$work/original.spv" "$shader" || exit 1) 2>/dev/null || continue
    "$dxspv" disasm "$shader" >"$work/copy.asm"
    "$dxspv" asm "$work/copy.asm" -o "$work/copy.bin"
    vkd3d-compiler -o "$work/copy.spv" "$work/copy.bin" || fail "$shader: our copy is refused"
    cmp -s "$work/original.spv" "$work/copy.spv" || fail "$shader: our copy gives another module"
    count=$((count + 1))
done
[ "$count" -gt 0 ] || fail "vkd3d-compiler accepted no shader"
echo "$count reassembled shaders give the same module"
