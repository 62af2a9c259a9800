#!/usr/bin/env bash
# dmdpack send, as far as it goes with no board. tests/emulation/send.test.js has the rest.
# shellcheck source=tests/cli/lib.sh
source "$(dirname "$0")/lib.sh"

test_wrong_usage_is_refused_before_the_port_is_opened() {
    local options
    expect 2 dmdpack send --text Hi
    contains stderr "--port is needed"
    for options in "--time noon" "--time 1999-01-01T00:00:00Z" "--value queue" "--brightness 101" \
        "--speed 5" "--alarms maybe" "--write 0:f" "--write ff" "--timeout soon" "--wait 0" \
        "--panel p10" "--text Hi --grid 2x1" "--text Hi --panel dmg1083 --grid 2x2" \
        "--text Hi --panel p10 --tile 2"; do
        # shellcheck disable=SC2086 # Each is several words.
        expect 2 dmdpack send --port absent $options
    done
}

test_a_missing_port_is_named() {
    expect 1 dmdpack send --port absent --brightness 50%
    contains stderr "absent: error: cannot open the port"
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
