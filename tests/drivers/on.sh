#!/usr/bin/env bash
# Runs a command on another Vulkan driver than the system's. The first use unpacks that driver's
# packages into a cache; nothing is installed.
set -euo pipefail

cache=${XDG_CACHE_HOME:-$HOME/.cache}/dxspv/drivers
conda_packages=(mesa-lavapipe=26.2 vulkan-validation-layers=1.4 'spirv-tools>=2026')

usage() {
    cat >&2 <<END
usage: ./dev on DRIVER COMMAND...

  lavapipe        Mesa 26.2, with a current validation layer and spirv-val (needs micromamba)
  swiftshader     from Debian's chromium-common, with that layer and spirv-val (needs both)
  radv            the system's RADV, which compiles for Navi 21 and runs nothing
  radv-backports  the same from Debian's backports

They are kept in $cache.
END
    exit 2
}

die() {
    echo "dev: $*" >&2
    exit 1
}

# provide NAME calls unpack_NAME to fill $cache/NAME, unless an earlier run has finished doing so.
provide() {
    local folder=$cache/$1
    [[ ! -e $folder/complete ]] || return 0
    mkdir -p "$cache"
    (
        flock 9
        [[ ! -e $folder/complete ]] || exit 0
        echo "Unpacking $1 into $folder"
        rm -rf "$folder"
        "unpack_$1" "$folder"
        touch "$folder/complete"
    ) 9>"$cache/lock" >&2
}

unpack_conda() {
    command -v micromamba >/dev/null ||
        die "current lavapipe comes from conda-forge: please install micromamba" \
            "(https://mamba.readthedocs.io). ./dev test runs without it."
    micromamba create --yes --quiet --prefix "$1" --override-channels --channel conda-forge \
        "${conda_packages[@]}"
    # Only these take the place of the system's. A process has one C++ library, and the driver
    # needs the newer.
    mkdir "$1/tools"
    ln -s "$1"/bin/spirv-{val,dis,as} "$1"/lib/lib{stdc++.so.6,gcc_s.so.1} \
        "$1"/lib/lib{VkLayer_khronos_validation,SPIRV-Tools-shared}.so "$1/tools"
}

# unpack_debian FOLDER SUFFIX PACKAGE... takes them from the suite CODENAME+SUFFIX, with package
# lists of its own.
unpack_debian() {
    local folder=$1 suite keyring=/usr/share/keyrings/debian-archive-keyring.gpg package
    [[ -f $keyring && -f /etc/debian_version ]] || die "this driver comes from Debian's packages"
    suite=$(sed -n 's/^VERSION_CODENAME=//p' /etc/os-release)$2
    mkdir -p "$folder/apt/lists/partial"
    echo "deb [signed-by=$keyring] http://deb.debian.org/debian $suite main" >"$folder/apt/sources"
    local apt=(apt-get -qq -o "Dir::Etc::SourceList=$folder/apt/sources" -o Dir::Etc::SourceParts=-
        -o "Dir::State::Lists=$folder/apt/lists" -o Dir::State::Status=/dev/null
        -o "Dir::Cache=$folder/apt" -o "APT::Sandbox::User=$(id -un)")
    "${apt[@]}" update
    (cd "$folder/apt" && "${apt[@]}" download "${@:3}")
    for package in "$folder"/apt/*.deb; do
        dpkg-deb --extract "$package" "$folder"
    done
    rm -r "$folder/apt"
}

unpack_backports() {
    unpack_debian "$1" -backports mesa-vulkan-drivers libdrm2 libdrm-amdgpu1
}

unpack_swiftshader() {
    unpack_debian "$1" "" chromium-common
}

# The loader's two names for one variable.
use_driver() {
    export VK_DRIVER_FILES=$1 VK_ICD_FILENAMES=$1
}

use_libraries() {
    export LD_LIBRARY_PATH=$1${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}
}

use_current_tools() {
    provide conda
    use_libraries "$cache/conda/tools"
    export VK_LAYER_PATH=$cache/conda/share/vulkan/explicit_layer.d
    # Or the layer falls silent on a rule after ten reports, which the harness may have passed over.
    export VK_LAYER_DUPLICATE_MESSAGE_LIMIT=0
    export PATH=$cache/conda/tools:$PATH DXSPV_SPIRV_TOOLS=libSPIRV-Tools-shared.so
}

# use_radv ROOT
use_radv() {
    use_driver "$(compgen -G "$1/usr/share/vulkan/icd.d/radeon_icd*.json" | paste -sd:)"
    export RADV_FORCE_FAMILY=${RADV_FORCE_FAMILY:-navi21}
    export RADV_DEBUG=nocache,nonggc${RADV_DEBUG:+,$RADV_DEBUG}
}

(($# >= 2)) || usage
case $1 in
lavapipe)
    use_current_tools
    use_driver "$cache/conda/share/vulkan/icd.d/lvp_icd.$(uname -m).json"
    ;;
swiftshader)
    use_current_tools
    provide swiftshader
    use_driver "$cache/swiftshader/usr/lib/chromium/vk_swiftshader_icd.json"
    ;;
radv) use_radv "" ;;
radv-backports)
    provide backports
    use_libraries "$cache/backports/usr/lib/$(uname -m)-linux-gnu"
    use_radv "$cache/backports"
    ;;
*) usage ;;
esac
exec "${@:2}"
