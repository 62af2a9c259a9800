#!/usr/bin/env bash
# Each portable download, unpacked away from the checkout, gives the native program's bytes from its
# own fonts, time zones and firmware. Where mounts are allowed, the system's are hidden.
# shellcheck source=tests/release/lib.sh
source "$(dirname "$0")/lib.sh"

if (($# == 0)); then
    set -e
    WORK=$(mktemp -d)
    trap 'rm -rf "$WORK"' EXIT
    (cd "$WORK" && make_signs)
    private=(unshare --mount)
    ((EUID == 0)) || private+=(--map-root-user)
    if "${private[@]}" mount -t tmpfs none "$WORK" 2>/dev/null; then
        "${private[@]}" bash "$0" "$WORK/signs" hidden
    else
        echo "skipped: hiding the system's fonts and zones, which needs a mount namespace"
        bash "$0" "$WORK/signs"
    fi
    exit
fi
SIGNS=$1
if [[ ${2:-} == hidden ]]; then
    mount -t tmpfs none /usr/share/fonts && mount -t tmpfs none /usr/share/zoneinfo || exit
fi

# is_whole FOLDER COMMAND...: the folder is the download's own.
is_whole() {
    local name
    gives_the_native_bytes "$SIGNS" "${@:2}"
    for name in fonts/unifont.otf fonts/DejaVuSans-Bold.ttf zoneinfo/Europe/; do
        contains inputs "${1##*/}/$name"
    done
    lacks inputs /usr/share/
    diff -r -x sdcard "$ROOT/examples" "$1/examples"
    (cd "$1/ci" && sha256sum --quiet --check ./*.sha256)
    has_licences "$1/licences"
}

# The list is of what the native build links, so that a new library cannot be left out.
has_licences() {
    local library name version
    for library in $(objdump -p "$DMDPACK" | sed -n 's/.*NEEDED *lib\([a-z]*\).*/\1/p') brotli tzdata \
        fonts-unifont; do
        [[ $library == m ]] || grep -qE "^(lib)?${library%demux}[^ ]* [0-9]" "$1/VERSIONS.txt" ||
            fail "no version is given for $library"
    done
    while read -r name version; do
        [[ -n $version && -s $1/$name.txt ]] || fail "$name has no version or no licence"
    done <"$1/VERSIONS.txt"
    contains "$1/common-licenses/LGPL-2.1" 'LESSER GENERAL PUBLIC LICENSE'
    grep -qE 'code of TinyUSB [0-9]' "$1/../firmware/dmdpack-pico-notices.txt"
}

test_linux() {
    local folder="Téléchargements 1/${DOWNLOAD##*/}-linux-x86_64"
    mkdir "${folder%/*}"
    tar -xzf "$DOWNLOAD-linux-x86_64.tar.gz" -C "${folder%/*}"
    ln -s "$folder/dmdpack" link
    is_whole "$folder" env -i ./link
}

# There is no C library, no iconv module and no /proc.
test_linux_in_an_empty_root() {
    if ! chroot / true 2>/dev/null; then
        echo "skipped: the static program in an empty root, which needs chroot"
        return
    fi
    mkdir tmp
    tar -xzf "$DOWNLOAD-linux-x86_64.tar.gz" --strip-components=1
    gives_the_native_bytes "$SIGNS" env -u TMPDIR chroot . /dmdpack
}

test_windows() {
    local folder="Téléchargements 1/${DOWNLOAD##*/}-windows-x86_64"
    export WINEPREFIX=$ROOT/build/portable/wine WINEDEBUG=-all LC_ALL=C.UTF-8
    export WINEDLLOVERRIDES='mscoree,mshtml,winemenubuilder.exe='
    unset DISPLAY WAYLAND_DISPLAY
    unzip -q "$DOWNLOAD-windows-x86_64.zip" -d "${folder%/*}"
    mkdir -p "$WINEPREFIX"
    /usr/lib/wine/wineserver64 --persistent
    trap '/usr/lib/wine/wineserver64 --kill' EXIT
    /usr/lib/wine/wine64 wineboot >wineboot.log 2>&1
    is_whole "$folder" /usr/lib/wine/wine64 "$folder/dmdpack.exe"
}

test_npm() {
    local prefix="$PWD/Téléchargements 1"
    expect 0 npm install --global --offline --prefix "$prefix" --cache cache "$DOWNLOAD.tgz"
    is_whole "$prefix/lib/node_modules/dmdpack" "$prefix/bin/dmdpack"
}

run_tests
