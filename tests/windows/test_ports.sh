#!/usr/bin/env bash
# Finding and opening COM ports. The job `send` of run.sh talks to boards through one.
# shellcheck source=tests/windows/lib.sh
source "$(dirname "$0")/lib.sh"

ENUM='HKEY_LOCAL_MACHINE\System\CurrentControlSet\Enum'
PORTS_CLASS='{4d36e978-e325-11ce-bfc1-08002be10318}'
USB_CLASS='{36fc9e60-c465-11cf-8056-444553540000}'
PRODUCT_NAME='{540b947e-8b40-45bc-a8a2-6a0b894cbda2}\0004'
PARENT='{4340a6c5-93fa-4706-972c-7b648008a5a7}\0008'

# These print what Windows records of a device, as lines of a .reg file.
# property INSTANCE KEY TEXT
property() {
    printf '[%s\\%s\\Properties\\%s]\n@=hex(ffff0012):%s\n' "$ENUM" "$1" "$2" \
        "$(printf '%s\0' "$3" | iconv -t UTF-16LE | od -An -v -tx1 | xargs | tr ' ' ,)"
}

# device INSTANCE CLASS PRODUCT_NAME [PORT]
device() {
    printf '[%s\\%s]\n"ClassGUID"="%s"\n' "$ENUM" "$1" "$2"
    property "$1" "$PRODUCT_NAME" "$3"
    [[ -z ${4:-} ]] || printf '[%s\\%s\\Device Parameters]\n"PortName"="%s"\n' "$ENUM" "$1" "$4"
}

# composite IDS SERIAL PRODUCT_NAME PORT: the port is a function of the device.
composite() {
    device "USB\\$1\\$2" "$USB_CLASS" "$3"
    device "USB\\$1&MI_00\\6&$4&0&0000" "$PORTS_CLASS" "Board CDC" "$4"
    property "USB\\$1&MI_00\\6&$4&0&0000" "$PARENT" "USB\\$1\\$2"
}

record() {
    { echo REGEDIT4 && cat; } >devices.reg
    "$WINE" reg import devices.reg >/dev/null
}

unplug_all() { printf '[-%s\\%s]\n' "$ENUM" USB "$ENUM" FTDIBUS "$ENUM" ACPI | record; }

test_the_one_player_on_usb_is_found() {
    unplug_all
    trap unplug_all EXIT
    expect 1 dmdpack send
    contains stderr "no board is on USB"
    {
        device 'ACPI\PNP0501\0' "$PORTS_CLASS" "" COM1
        device 'USB\VID_2341&PID_0043\7503' "$PORTS_CLASS" "Arduino Uno" COM43
        device 'FTDIBUS\VID_0403+PID_6001+A5XK3RJTA\0000' "$PORTS_CLASS" "FT232R" COM44
        composite 'VID_2E8A&PID_000A' E6614C31 Pico COM45
    } | record
    expect 1 dmdpack send
    contains stderr "player: COM43 (Arduino Uno), COM44 (FT232R), COM45 (Pico)"
    composite 'VID_2E8A&PID_000A' DMD0000000B "dmdpack player" COM46 | record
    expect 1 dmdpack send
    contains stderr "COM46: error: cannot open the port"
    contains stderr "Device Manager"
    device 'USB\VID_2E8A&PID_0009\DMD0000000C' "$PORTS_CLASS" "dmdpack player" COM47 | record
    expect 1 dmdpack send
    contains stderr "2 boards are on USB: COM46 (DMD0000000B), COM47 (DMD0000000C)"
}

test_a_port_is_opened_under_each_of_its_names() {
    socat PTY,link=port,raw,echo=0 OPEN:heard,creat,ignoreeof 2>/dev/null &
    # shellcheck disable=SC2064 # its id is known now
    trap "kill $!" EXIT
    until [[ -e port ]]; do sleep 0.01; done
    ln -sfn "$PWD/port" "$WINEPREFIX/dosdevices/com34"
    local name
    for name in COM34 com34: '\\.\COM34'; do
        expect 1 dmdpack send --port "$name" --wait 1ms
        contains stderr "no player answered"
    done
}

# Wine lets any number of programs open a terminal, so a file stands in.
test_a_port_in_use_is_said_to_be() {
    touch port
    hold port
    expect 1 dmdpack send --port port
    let_go
    contains stderr "another program is using the port"
}

run_tests
