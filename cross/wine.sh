#!/usr/bin/env bash
# wine.sh BITS COMMAND... runs a command for which `wine` and `wineserver` take programs of that
# size. Unless WINEPREFIX is set, each size has a prefix in the cache folder.
set -euo pipefail
cache=${XDG_CACHE_HOME:-$HOME/.cache}/dxspv
mkdir -p "$cache"
export WINEPREFIX=${WINEPREFIX:-$cache/prefix$1}

# Debian keeps the 32-bit half in another architecture, which most systems have not enabled.
if [[ $1 == 32 && -x /usr/lib/wine/wine64 && ! -x /usr/lib/wine/wine ]]; then
    root=$cache/wine32
    "$(dirname "${BASH_SOURCE[0]}")/unpack-wine32.sh" "$root"
    libraries=$root/usr/lib/i386-linux-gnu
    export WINEARCH=win32 WINELOADER=$root/bin32/wine WINESERVER=$root/bin32/wineserver
    export PATH=$root/bin32:$PATH
    export LIBGL_DRIVERS_PATH=$libraries/dri:/usr/lib/x86_64-linux-gnu/dri
    export LD_LIBRARY_PATH=$libraries:$root/lib/i386-linux-gnu${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}
    export XDG_DATA_DIRS=$root/usr/share:${XDG_DATA_DIRS:-/usr/local/share:/usr/share}
fi
exec "${@:2}"
