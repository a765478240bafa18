#!/usr/bin/env bash
# Help, wrong usage, the man page and completion.
# shellcheck source=tests/cli/common.sh
source "$(dirname "$0")/common.sh"

COMMANDS=(translate run asm disasm info extract verify completion manual)

test_help_and_version_go_to_stdout() {
    works --version
    has "$out" '^dxspv [0-9]+\.[0-9]+\.[0-9]+$'
    for command in "${COMMANDS[@]}"; do
        works --help
        has "$out" "^  $command "
        works "$command" --help
        has "$out" "^Usage: dxspv $command"
        has "$out" "^  dxspv $command"
        lacks "$out" '.{81}'
        lacks "$err" .
    done
}

test_wrong_usage_exits_with_2_and_names_the_fault() {
    exits 2
    has "$err" Usage
    while IFS='|' read -r arguments message; do
        read -ra words <<<"$arguments"
        exits 2 "${words[@]}"
        has "$err" "$message"
        lacks "$out" .
    done <<'END'
transmogrify|no command 'transmogrify'
translate|missing
translate a --tar vulkan1.1|no flag '--tar'
translate a --target vulkan9|vulkan9.*vulkan1.0, vulkan1.1
translate a --float|needs a value
translate a --flip-y=1|takes no value
translate a -j0|From 1 to
translate a -j 99999999999999999999|From 1 to
translate a --bind t3-1=0:0|t3-1
translate a --bind q0=0:0|q0
translate a --sampler s16=cube|s16
translate a --sampler s0=cube,2d|cube,2d
translate a --clip-planes 0-6|0-6
translate a --promise demote,|demote,
translate a --promise device|'device' is no value
info a --promise demote,device|'demote,device' is no value
translate a --capture COLOR.xz=0:0|COLOR.xz
translate a --output-swizzle 0=xyz|0=xyz
translate a b|-o DIR
extract a|-o DIR
run a b|'b'
run a --set v0=1,2,3,4,5|v0=1,2,3,4,5
run a --set v0=one|v0=one
run a --on metal|metal
disasm a --json|no flag
completion csh|csh
END
}

test_the_manual_and_the_docs_have_every_flag() {
    works manual
    sed 's/\\-/-/g' "$out" >manual
    for command in "${COMMANDS[@]}"; do
        works "$command" --help
        while read -r flag; do
            has manual "fB$flag.fR"
            has "$SAMPLES/../../docs/command.md" "${flag}[ \`]"
        done < <(sed -nE 's/^  (-., )?(--[a-z-]+).*/\2/p' "$out")
    done
}

completes() {
    COMP_WORDS=(dxspv "${@:2}")
    COMP_CWORD=$(($# - 1))
    _dxspv dxspv "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"
    equal "${COMPREPLY[*]}" "$1"
}

test_bash_completes_commands_flags_and_values() {
    works completion bash
    # shellcheck source=/dev/null
    source "$out"
    completes translate tr
    completes '--float --float-count' run --flo
    completes 'd3d9 d3d8' translate a --float d
    completes device verify --promise dev
    completes '' translate --promise dev
    completes '' translate -o ''
    completes fish completion f
}

run_tests
