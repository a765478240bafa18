#!/usr/bin/env bash
# usage: run.sh BUILD SECONDS [TARGET...]
# Runs each fuzzer of a build with -Dlibfuzzer=true for SECONDS. What it learns and what it
# finds stay in BUILD/fuzzing/TARGET, and the next run goes on from there.
set -euo pipefail

build=$(cd "$1" && pwd)
seconds=$2
targets=("${@:3}")
((${#targets[@]} > 0)) || targets=(cache root_signature extractor containers effect assembler sm1 sm4)
export DXSPV_CORPUS=${DXSPV_CORPUS:-$(dirname "${BASH_SOURCE[0]}")/../../../shared/corpus}
export UBSAN_OPTIONS=print_stacktrace=1
# Each small input is thousands of allocations, whose stack traces would take most of the time.
export ASAN_OPTIONS=malloc_context_size=2:quarantine_size_mb=16
[[ ! -w /dev/shm ]] || export TMPDIR=/dev/shm

fuzz() {
    local target=$1 folder=$build/fuzzing/$1 TIMEFORMAT='%0R s (%0U s of user time)' took
    local most=256
    [[ $target != containers ]] || most=513 # its stated limit
    mkdir -p "$folder/inputs" "$folder/findings"
    if [[ ! -d $folder/seeds ]]; then
        mkdir "$folder/seeds"
        "$build/tests/fuzz/fuzz-seeds" "$target" "$folder/seeds"
    fi
    if ! took=$({ time "$build/tests/fuzz/fuzz-$target" -max_total_time="$seconds" -timeout=60 \
        -malloc_limit_mb="$most" -max_len=12288 -entropic_scale_per_exec_time=1 -print_final_stats=1 \
        -artifact_prefix="$folder/findings/" "$folder/inputs" "$folder/seeds" \
        >"$folder/log" 2>&1; } 2>&1); then
        grep -av '^#[0-9]*[[:space:]]*\(NEW\|REDUCE\|pulse\|RELOAD\)' "$folder/log" | tail -n 80
        echo "$target: a finding after $took; see $folder/log"
        return 1
    fi
    echo "$target: no finding in $took and" \
        "$(awk '/number_of_executed_units/ { print $2 }' "$folder/log") executions"
}

failures=0
for target in "${targets[@]}"; do
    fuzz "$target" || failures=$((failures + 1))
done
((failures == 0))
