#!/usr/bin/env bash
# Help, the version, and wrong usage.
# shellcheck source=tests/cli/lib.sh
source "$(dirname "$0")/lib.sh"

test_every_command_has_help() {
    expect 0 dmdpack --help
    cp stdout overview
    for command in build check preview wire inspect verify panels fonts schema; do
        contains overview "  $command "
        expect 0 dmdpack "$command" --help
        contains stdout "Usage: dmdpack $command"
    done
}

test_the_version_is_that_of_the_build() {
    equal "$(dmdpack --version)" "dmdpack $(sed -n 's/^project(dmdpack VERSION \([0-9.]*\).*/\1/p' "$ROOT/CMakeLists.txt")"
}

test_wrong_usage_exits_with_2_and_suggests() {
    expect 2 dmdpack
    expect 2 dmdpack biuld
    contains stderr "did you mean 'build'?"
    expect 2 dmdpack build --stirct
    contains stderr "did you mean '--strict'?"
    expect 2 dmdpack build --jobs 0
    expect 2 dmdpack build -o
    expect 2 dmdpack build a.yaml b.yaml
    expect 2 dmdpack verify
    expect 2 dmdpack check --format xml
    expect 2 dmdpack preview -o sign.bmp
    expect 2 dmdpack preview --at 2026-01-01T10:00
    contains stderr "a time with its zone"
    equal "$(cat stdout)" ""
}

test_a_failed_write_to_standard_output_is_an_error() {
    local status=0
    "$DMDPACK" --help >/dev/full 2>stderr || status=$?
    equal "$status" 1
}

run_tests
