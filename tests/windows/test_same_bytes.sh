#!/usr/bin/env bash
# MinGW has its own mathematics, and a `long` of 32 bits. Neither may show in a pack.
# shellcheck source=tests/windows/lib.sh
source "$(dirname "$0")/lib.sh"

# builds_alike [SCRIPT]
builds_alike() {
    rm -rf windows native
    expect 0 dmdpack build "$@" -o windows
    expect 0 "$NATIVE_DMDPACK" build "$@" -o native
    diff -r windows native || fail "the packs of $* differ: $(cat "${1:-sign.yaml}")"
}

test_every_example() {
    local folder
    for folder in "$ROOT"/examples/*/; do
        builds_alike "$folder"
    done
}

test_every_effect() {
    local effect pages=
    while read -r effect; do
        pages+="{text: OPEN, background: navy, duration: 2s, enter: {effect: $effect, duration: 1s}},"
    done < <("$NATIVE_DMDPACK" schema | jq -r '.definitions.effect.anyOf[0].properties.effect.anyOf[0].enum[]')
    [[ $pages == *"slide left"* ]]
    sign 'panel: dmg1083' "$pages"
    builds_alike
}

test_every_level_of_each_curve() {
    make_media ramp.png "nullsrc=s=256x256,format=gbrp16,geq=r='X+256*Y':g='256*X+Y':b='65535-X*Y'" -frames:v 1
    local gamma
    for gamma in srgb cie linear 2.2 2.8; do
        sign "panel: dmg1083, gamma: $gamma" '{image: ramp.png}, {image: ramp.png, fit: none}'
        builds_alike
        expect 0 dmdpack preview -o windows.png
        expect 0 "$NATIVE_DMDPACK" preview -o native.png
        cmp windows.png native.png
    done
}

test_times_past_2038_and_numbers_past_32_bits() {
    page '{clock: "%Y %H:%M", font: tiny}' 'timezone: Europe/Berlin'
    builds_alike
    cmp <(dmdpack wire sign.yaml --at 2090-07-01T12:00:00Z) <("$NATIVE_DMDPACK" wire sign.yaml --at 2090-07-01T12:00:00Z)
    expect 2 dmdpack wire sign.yaml --frame 4294967296
    expect 2 dmdpack send --port absent --brightness 4294967346
}

run_tests
