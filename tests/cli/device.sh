#!/usr/bin/env bash
# run and verify, on every back end.
# shellcheck source=tests/cli/common.sh
source "$(dirname "$0")/common.sh"

edges() {
    text edges.vsh "$1" 'dcl_position v0' 'rcp oPos.x, v0.x' 'rsq oPos.y, v0.y' \
        'mul oPos.zw, v0, c5'
}

test_no_driver_library_is_needed_to_start() {
    LD_TRACE_LOADED_OBJECTS=1 "$DXSPV" >"$out"
    has "$out" libarchive
    lacks "$out" 'vulkan|GL'
}

test_run_prints_each_output() {
    edges vs_2_0
    for device in vulkan opengl cpu; do
        works run edges.vsh --on "$device" --validate --set v0=0,-4,0,0x40000000 --set c5=0,0,inf,-inf
        prints 'oPos = 3.4028235e+38 0.5 0 -inf'
        works run edges.vsh --on "$device" --set v0=-0,nan,1,1 --set c5=0,0,0.5 --float hardware
        prints 'oPos = -inf nan 0.5 0'
    done
    works run edges.vsh --float d3d8 --bits --set v0=2
    prints 'oPos = 0x3f000000 0x7f800000 0x00000000 0x00000000'
}

test_run_warns_as_translate_does() {
    text a.vsh vs_3_0 'dcl_position o0' 'dcl_tangent1 o1' 'dcl_tangent8 o2' \
        'mov o0, c0' 'mov o1, c0' 'mov o2, c0'
    works translate a.vsh -o a.spv
    has "$err" 'location is taken'
    cp "$err" warnings
    works run a.vsh --promise device
    cmp "$err" warnings
}

test_run_sets_every_kind_of_register() {
    text a.psh ps_1_1 'texcoord t0' 'mad r0, t0, v0, c1'
    works run a.psh --set t0=0.5,1,0 --set v0=0.5,1,1,0 --set c1=0,-0.5,0.125,1
    prints 'oC0 = 0.25 0.5 0.125 1'
    text a.vsh vs_2_0 'mov r0, c0' 'rep i0' 'add r0, r0, c1' endrep 'if b2' 'mov r0.x, c0.x' endif \
        'mov oPos, r0' 'mov oT3, c1'
    works run a.vsh --set i0=3 --set b2=1 --set c1=1,2,3,4
    prints 'oPos = 0 6 9 12' 'oT3 = 1 2 3 4'
    text b.psh ps_4_0 'dcl_constantbuffer cb0[4], immediateIndexed' 'dcl_output o0.xyzw' \
        'rsq o0.xyzw, cb0[3].xyzw' ret
    works run b.psh --set 'cb0[3]=4,-4,-0,inf'
    prints 'o0 = 0.5 nan -inf 0'
}

# Some drivers flush a denormal in the multiply but not in the comparison with zero.
test_promise_device_takes_the_choice_of_the_runtime() {
    text a.vsh vs_2_0 'dcl_position v0' 'mul oPos, v0, c0'
    for device in vulkan opengl cpu; do
        works run a.vsh --on "$device" --validate --promise device --set v0=1e-40,inf,2 \
            --set c0=inf,1e-40,3
        prints 'oPos = 0 0 6 0'
    done
    works run a.vsh --promise device --target vulkan1.0 --validate --trace --set v0=2 --set c0=3
    has "$out" '^oPos = 6 0 0 0$'
    exits 1 run a.vsh --on opengl --promise device,denorm-flush
    has "$err" 'lacks denorm-flush'
    works verify --promise device --validate --json
    query "$out" '[.failed, .passed > 40, .driver != ""]' '[0,true,true]'
}

test_run_says_when_the_pixel_is_discarded() {
    text a.psh ps_2_0 'dcl t0' 'texkill t0' 'mov oC0, t0'
    works run a.psh --set t0=-1
    prints discarded
}

test_run_refuses_what_it_cannot_do() {
    text a.csh cs_5_0 'dcl_thread_group 1, 1, 1' ret
    exits 1 run a.csh
    has "$err" 'compute'
    edges vs_2_0
    exits 1 run edges.vsh --device 200
    has "$err" device
    exits 2 run edges.vsh --set q0=1
    has "$err" q0
    exits 1 run edges.vsh --target opengl4.5
    has "$err" 'needs --on opengl'
    exits 1 run edges.vsh --on opengl --promise denorm-flush
    has "$err" 'lacks denorm-flush'
    works run edges.vsh --on cpu --set t0=1
    has "$err" 'warning: vs_2_0 has no t0'
}

test_trace_marks_guards_and_the_first_nan() {
    text a.vsh vs_2_0 'dcl_position v0' 'dp3 r0.w, v0, v0' 'rsq r0.w, r0.w' 'mul oPos, v0, r0.w'
    works run a.vsh --trace
    has "$out" 'rsq r0.w, r0.w .*3.4028235e\+38.*guard'
    lacks "$out" first
    has "$out" '^oPos = 0 0 0 0$'
    works run a.vsh --trace --float none
    has "$out" 'rsq .*first inf'
    has "$out" 'mul .*first NaN'
}

test_verify_passes_and_sweeps() {
    for device in vulkan opengl; do
        works verify --on "$device" --validate --stride 4099 --json
        query "$out" '[.failed, .passed > 50, ([.sweeps[].inputs] | unique), (.sweeps | length)]' \
            '[0,true,[1047809],5]'
    done
    works verify --on cpu --stride 1000003
    has "$out" 'd3d9 +rsq\(0\) +3.4028235e\+38 +3.4028235e\+38 +inf +ok'
}

test_verify_fails_without_the_guards() {
    exits 1 verify --float none --stride 65537 --json
    query "$out" '.cases[] | select(.case == "mul(0, inf)") | [.expected, .got, .result]' \
        '["0","nan","FAILED"]'
    query "$out" '[.sweeps[0:2][] | .wrong_specials > 0]' '[true,true]'
}

run_tests
