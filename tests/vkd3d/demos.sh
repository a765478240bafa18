#!/bin/sh
# Debian's Direct3D 12 demos draw through the stand-in, on a private X server.
# Usage: demos.sh STAND_IN_FOLDER
set -eu
stand_in=$(cd "$1" && pwd -P)
work=$(mktemp -d)
server='' demo=''
trap 'kill $demo $server 2>/dev/null || :; wait; rm -rf "$work"' EXIT
trap 'exit 1' HUP INT TERM

fail() {
    echo "$*" >&2
    cat "$work"/*.log >&2
    exit 1
}

# await WHAT COMMAND...
await() {
    what=$1 tries=300
    shift
    until "$@"; do
        tries=$((tries - 1))
        [ "$tries" -gt 0 ] || fail "timed out waiting for $what"
        [ -z "$demo" ] || kill -0 "$demo" 2>/dev/null || fail "the demo ended before $what"
        sleep 0.2
    done
}

# The screen is a file in xwd's format, which ends with the pixels.
width=320 height=320
capture() {
    tail -c $((width * height * 4)) "$work/Xvfb_screen0" >"$work/$1"
}

# Each distinct colour of a capture, as rrggbb.
colours() {
    od -An -v -tx4 -w4 "$work/$1" | cut -c4- | sort -u
}

is_blank() {
    capture blank && [ "$(colours blank)" = 000000 ]
}

is_shaded() {
    capture "$1" && [ "$(colours "$1" | wc -l)" -gt 100 ]
}

is_finished() {
    is_shaded "$1" && sleep 0.2 && capture again && cmp -s "$work/$1" "$work/again"
}

has_moved() {
    is_shaded later && ! cmp -s "$work/$1" "$work/later"
}

# start PROGRAM LIBRARY_FOLDER
start() {
    await "a blank screen" is_blank
    LD_LIBRARY_PATH=$2 "$1" >"$work/$1.log" 2>&1 &
    demo=$!
}

uses_stand_in() {
    grep -qF "$stand_in/libvkd3d-shader" "/proc/$demo/maps"
}

stop() {
    kill "$demo"
    wait "$demo" 2>/dev/null || :
    demo=''
}

Xvfb -displayfd 3 -nolisten tcp -noreset -nocursor -br -screen 0 "${width}x${height}x24" \
    -fbdir "$work" 3>"$work/display" 2>"$work/server.log" &
server=$!
await "the X server" test -s "$work/display"
DISPLAY=:$(cat "$work/display")
export DISPLAY

start vkd3d-triangle ''
await "the stock triangle" is_finished stock
! uses_stand_in || fail "the stock run loaded the stand-in"
stop

start vkd3d-triangle "$stand_in"
await "the triangle" is_finished triangle
uses_stand_in || fail "vkd3d-triangle did not load the stand-in"
stop
cmp "$work/stock" "$work/triangle" || fail "the triangle differs from the stock library's"

start vkd3d-gears "$stand_in"
await "the gears" is_shaded gears
await "the gears to turn" has_moved gears
uses_stand_in || fail "vkd3d-gears did not load the stand-in"
stop
# The lit faces of a red, a green and a blue gear.
for colour in '[6-f].[0-3].[0-3].' '[0-3].[6-f].[0-4].' '[0-4].[0-4].[6-f].'; do
    colours gears | grep -q "^$colour\$" || fail "no gear has a colour like $colour"
done
echo "the triangle matches the stock library's, and the gears turn"
