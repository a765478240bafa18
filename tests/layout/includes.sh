#!/usr/bin/env bash
# includes.sh [ROOT] checks every #include against the table of folders in docs/architecture.md.
set -euo pipefail
cd "${1:-$(dirname "${BASH_SOURCE[0]}")/../..}"

table=docs/architecture.md
declare -A reach # for each folder, the folders and files that it may include, between spaces
status=0

fault() {
    echo "$*" >&2
    status=1
}

# find_row PATH sets $row to the deepest folder of the table that holds it, or to nothing.
find_row() {
    row=${1%/*}/
    while [[ -n $row && ! -v reach[$row] ]]; do
        row=${row%/}
        if [[ $row == */* ]]; then row=${row%/*}/; else row=; fi
    done
}

# A row may name only rows above it, so there can be no cycle.
# shellcheck disable=SC2016 # the backticks are Markdown's
read_table() {
    local folder names name everything=
    while IFS='|' read -r _ folder _ names _; do
        folder=${folder//[\` ]/}
        everything+=" $folder "
        reach[$folder]=" $folder include/ "
        [[ $names != *"all above"* ]] || reach[$folder]=$everything
        while read -r name; do
            name=src/$name
            if [[ $name == *.h ]]; then
                find_row "$name"
                [[ -n $row && $row != "$folder" ]] || fault "$table: $name is in no row above $folder"
                reach[$folder]+=" $name "
            elif [[ -v reach[$name/] ]]; then
                reach[$folder]+=${reach[$name/]}
            else
                fault "$table: $folder names $name/, which is no row above it"
            fi
        done < <(grep -o '`[^`]*`' <<<"$names" | tr -d '`')
    done < <(grep -E '^\| `[a-z0-9/]+/` \|' "$table")
}

# resolve FILE NAME sets $target to the header that FILE gets, or to nothing if it is not ours.
resolve() {
    local folder=$1
    while [[ $folder == */* ]]; do
        folder=${folder%/*}
        target=$folder/$2
        [[ ! -f $target ]] || break
    done
    [[ -f $target ]] || target=src/$2
    [[ -f $target ]] || target=
    [[ $target != *..* ]] || target=$(realpath --relative-to=. "$target")
}

check_include() {
    local file=$1 line=$2 name=$3 allowed
    find_row "$file"
    if [[ -z $row ]]; then
        fault "$file: its folder has no row in $table"
        return
    fi
    allowed=${reach[$row]}
    resolve "$file" "$name"
    [[ -n $target ]] || return 0
    find_row "$target"
    if [[ $allowed != *" $target "* && (-z $row || $allowed != *" $row "*) ]]; then
        fault "$file:$line: $table does not let this include $target"
    fi
}

read_table
while read -r file line name; do
    check_include "$file" "$line" "$name"
done < <(grep -rnE --include='*.[ch]' --include='*.cpp' '^\s*#\s*include' include samples src |
    sed -E 's/^([^:]*):([0-9]*):[^"<]*["<]([^">]*).*/\1 \2 \3/')
exit $status
