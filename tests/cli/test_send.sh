#!/usr/bin/env bash
# dmdpack send, as far as it goes with no board. tests/emulation/send.test.js has the rest.
# shellcheck source=tests/cli/lib.sh
source "$(dirname "$0")/lib.sh"

test_wrong_usage_is_refused_before_the_port_is_opened() {
    local options
    for options in "--time noon" "--time 1999-01-01T00:00:00Z" "--value queue" "--brightness 101" \
        "--timer game=go" "--timer =start" "--speed 5" "--alarms maybe" "--write 0:f" "--write ff" "--timeout soon" "--wait 0" \
        "--panel p10" "--text Hi --grid 2x1" "--text Hi --panel dmg1083 --grid 2x2" \
        "--text Hi --panel p10 --tile 2" "--bootsel --save" "--bootsel --status" "--bootsel sign.yaml" \
        "--bootsel --stdin" "--stdin sign.yaml" "--stdin --text Hi --panel p10"; do
        # shellcheck disable=SC2086 # Each is several words.
        expect 2 dmdpack send --port absent $options
    done
}

test_a_missing_port_is_named() {
    expect 1 dmdpack send --port absent --brightness 50%
    contains stderr "absent: error: cannot open the port"
}

# plug NAME VENDOR PRODUCT PRODUCT_NAME SERIAL: an ACM port as Linux shows it, but for a file in /dev.
plug() {
    local device=sys/devices/usb1/$1
    mkdir -p dev "$device/1-1:1.0" "sys/class/tty/$1"
    ln -s "../../../../$device/1-1:1.0" "sys/class/tty/$1/device"
    echo "$2" >"$device/idVendor"
    echo "$3" >"$device/idProduct"
    echo "$4" >"$device/product"
    echo "$5" >"$device/serial"
    touch "dev/$1"
}

# Since the ports are files, an attempt to open one gives "not a serial port".
search() {
    DMDPACK_DEVICE_ROOT=. expect 1 dmdpack send
}

test_with_no_port_given_only_a_player_is_opened() {
    search
    contains stderr "no board is on USB"
    plug ttyACM0 2341 0043 "Arduino Uno" 7503
    plug ttyACM1 2e8a 000a Pico DMD0000000A1
    plug ttyACM2 1234 000a "dmdpack player" DMD0000000A
    touch dev/ttyUSB0 dev/ttyS0
    search
    contains stderr "./dev/ttyACM0 (Arduino Uno), ./dev/ttyACM1 (Pico), ./dev/ttyACM2 (dmdpack player), ./dev/ttyUSB0"
    lacks stderr "ttyS0"
    lacks stderr "not a serial port"
    plug ttyACM3 2e8a 000a "dmdpack player" DMD0000000B
    search
    contains stderr "./dev/ttyACM3: error: this is not a serial port"
    plug ttyACM4 2e8a 0009 "dmdpack player" DMD0000000C
    search
    contains stderr "2 boards are on USB: ./dev/ttyACM3 (DMD0000000B), ./dev/ttyACM4 (DMD0000000C)"
    lacks stderr "not a serial port"
}

test_on_macos_a_player_is_known_by_the_name_of_its_port() {
    mkdir dev
    touch dev/cu.usbmodem1101 dev/cu.usbmodemDMDREADER001 dev/cu.usbserial-10 dev/cu.Bluetooth-Incoming-Port
    search
    contains stderr "player: ./dev/cu.usbmodem1101, ./dev/cu.usbmodemDMDREADER001, ./dev/cu.usbserial-10"
    touch dev/{cu,tty}.usbmodemDMD12AB34CD1
    search
    contains stderr "./dev/cu.usbmodemDMD12AB34CD1: error: this is not a serial port"
}

test_a_file_is_not_a_port_and_is_left_alone() {
    echo precious >notes.txt
    expect 1 dmdpack send --port notes.txt
    contains stderr "not a serial port"
    equal "$(cat notes.txt)" precious
}

test_faults_in_a_text_come_before_the_port() {
    expect 2 dmdpack send --port absent --text Hi
    contains stderr "--panel, --script or sign.yaml"
    sign "panel: p10" "{text: Hi}"
    expect 1 dmdpack send --port absent --text 白
    contains stderr "--text: error:"
    contains stderr "U+767D"
    expect 1 dmdpack send --port absent --text Hi --font smal
    contains stderr "did you mean 'small'"
    lacks stderr "cannot open"
}

run_tests
