# shellcheck shell=bash
# Finds TinyUSB, which gives the RP2040 and RP2350 images their USB port. Source install.sh first.

# shellcheck source=scripts/lib/debian.sh
source "$ROOT/scripts/lib/debian.sh"

# download_tinyusb FOLDER: unpacks Debian's package there. Debian 12 does not have it.
download_tinyusb() (
    local work=$1.part
    trap 'rm -rf "$work"' EXIT
    rm -rf "$work" && mkdir -p "$work" && cd "$work" || exit
    if [[ $(debian_suite) ]]; then
        fetch_lists "$work" deb $NEWER_SUITE && private_apt "$work" apt-get download tinyusb-source
    else
        apt-get -qq download tinyusb-source
    fi && dpkg-deb --extract tinyusb-source_*.deb files && mv files "$1"
)

# Sets TINYUSB to its folder and TINYUSB_LICENCE to its licence. Where it cannot be had they are
# empty, or with CI set the script fails. An empty PICO_TINYUSB_PATH asks for no USB.
# shellcheck disable=SC2034 # they are the caller's
find_tinyusb() {
    local package=$ROOT/build/firmware/tinyusb
    TINYUSB=${PICO_TINYUSB_PATH-${PICO_SDK_PATH:+$PICO_SDK_PATH/lib/tinyusb}}
    TINYUSB_LICENCE=
    if [[ -n ${PICO_TINYUSB_PATH:-} && ! -f $TINYUSB/src/tusb.h ]]; then
        die "PICO_TINYUSB_PATH has no src/tusb.h: $TINYUSB"
    elif [[ -z ${PICO_TINYUSB_PATH+set} && ! -f $TINYUSB/src/tusb.h ]]; then
        if [[ ! -d $package ]] && command -v apt-get >/dev/null; then
            echo "Downloading into build/firmware/tinyusb: Debian's tinyusb-source" >&2
            download_tinyusb "$package" >&2 || true
        fi
        TINYUSB=$package/usr/src/tinyusb
    fi
    if [[ -n $TINYUSB && -f $TINYUSB/src/tusb.h ]]; then
        TINYUSB=$(cd "$TINYUSB" && pwd)
        TINYUSB_LICENCE=$TINYUSB/LICENSE
        [[ -f $TINYUSB_LICENCE ]] || TINYUSB_LICENCE=$TINYUSB/../../share/doc/tinyusb-source/copyright
        return
    fi
    TINYUSB=
    [[ -z ${CI:-} ]] || die "there is no TinyUSB, so the USB port would be neither built nor tested"
    echo "warning: no TinyUSB, so this image has NO USB PORT. Set PICO_TINYUSB_PATH, or" \
        "PICO_SDK_PATH to an SDK that has lib/tinyusb" >&2
}
