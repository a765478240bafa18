#!/usr/bin/env bash
# unpack-wine32.sh FOLDER unpacks Debian's 32-bit Wine, with its Vulkan and OpenGL drivers and the
# validation layer. It installs nothing: apt works on a private state.
set -euo pipefail
mkdir -p "$(dirname "$1")"
folder=$(realpath "$1")
exec 9>"$folder.lock"
flock 9
[[ ! -d $folder ]] || exit 0

packages=(wine32 mesa-vulkan-drivers libvulkan1 vulkan-validationlayers libgl1 libgl1-mesa-dri
    libfreetype6 libfontconfig1 libxcomposite1 libxcursor1 libxfixes3 libxi6 libxinerama1
    libxrandr2 libxrender1 libxxf86vm1)

work=$(mktemp -d "$folder.XXXXXX")
trap 'rm -rf "$work"' EXIT
root=$work/root
libraries=usr/lib/i386-linux-gnu

private_apt() {
    apt-get -qq -o APT::Architecture=i386 -o APT::Architectures=i386 -o Debug::NoLocking=true \
        -o APT::Sandbox::User="$(id -un)" -o Dir::State="$work" -o Dir::State::Lists="$work/lists" \
        -o Dir::State::status="$work/status" -o Dir::Cache="$work" "$@"
}

echo "Unpacking 32-bit Wine into $folder" >&2
mkdir -p "$work/lists/partial" "$work/archives/partial" "$root"
touch "$work/status"
# One unreachable source fails the update, though the packages may come from another.
private_apt update || true
private_apt install -y --download-only --no-install-recommends "${packages[@]}" >/dev/null
# The C library must match the system's loader, so it is the system's: libc6-i386.
rm "$work"/archives/libc6_*.deb
for package in "$work"/archives/*.deb; do
    dpkg-deb -x "$package" "$root"
done

# As libwine does when it is installed: Wine loads zlib1.dll only with the mark of a builtin.
zlib=$root/$libraries/wine/i386-windows/zlib1.dll
cp "$root/usr/i686-w64-mingw32/lib/zlib1.dll" "$zlib"
printf 'Wine builtin DLL%016d' 0 | tr 0 '\0' | dd of="$zlib" bs=1 seek=64 conv=notrunc status=none

sed -i "s|\"/$libraries/|\"$folder/$libraries/|" "$root"/usr/share/vulkan/icd.d/*.json
mkdir "$root/bin32"
ln -s ../usr/lib/wine/wine "$root/bin32/wine"
ln -s ../usr/lib/wine/wineserver32 "$root/bin32/wineserver"
mv "$root" "$folder"
