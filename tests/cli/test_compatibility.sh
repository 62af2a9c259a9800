#!/usr/bin/env bash
# The packs and scripts of earlier releases, which tests/compatibility keeps.
# shellcheck source=tests/cli/lib.sh
source "$(dirname "$0")/lib.sh"

KEPT=$ROOT/tests/compatibility/format-1
STILLS=(hub75 max7219 mbi5153)

# plays_as_recorded PACK
plays_as_recorded() {
    local options
    while read -ra options; do
        echo "${options[*]}"
        dmdpack wire "$1" "${options[@]:1}"
    done < <(grep '^#' "$KEPT/p10/wire.txt") >wire.txt
    diff "$KEPT/p10/wire.txt" wire.txt
}

pixels() { ffmpeg -nostdin -v error -i "$1" -pix_fmt rgb24 -f rawvideo -; }

test_the_kept_packs_verify() {
    for name in p10 "${STILLS[@]}"; do
        expect 0 dmdpack verify "$KEPT/$name/SIGN.DMD"
    done
}

test_inspect_reads_the_kept_pack() {
    local pack=$KEPT/p10/SIGN.DMD
    equal "$(fact "$pack" '[.format, .width, .height, .fps, .frames, .bytes] | join(" ")')" \
        "1 32 16 10 10 $(($(wc -c <"$pack")))"
    equal "$(fact "$pack" '[.programs[] | .name, (.pages | length)] | join(" ")')" \
        "Fire 1 Wake 1 Day 3 Night 1"
    equal "$(fact "$pack" '.boards.uno.plays and .boards.pico.plays')" true
}

test_the_kept_pack_plays_to_the_recorded_bits() {
    plays_as_recorded "$KEPT/p10/SIGN.DMD"
}

test_the_kept_script_builds_and_plays_the_same() {
    expect 0 dmdpack build --strict "$KEPT/p10/sign.yaml"
    plays_as_recorded sdcard/SIGN.DMD
}

test_each_kind_of_drive_gives_the_recorded_bits_from_its_pack_and_its_script() {
    for name in "${STILLS[@]}"; do
        for file in SIGN.DMD sign.yaml; do
            equal "$(dmdpack wire "$KEPT/$name/$file" | cksum)" "$(cat "$KEPT/$name/wire.cksum")"
        done
        expect 0 dmdpack preview "$KEPT/$name/SIGN.DMD" --plain -o "$name.png"
        pixels "$KEPT/$name/picture.png" >kept.rgb
        pixels "$name.png" | cmp - kept.rgb
    done
}

test_a_copy_of_the_first_dmg1083_profile_still_makes_tiles() {
    grep -v '^output:' "$ROOT/libdmdpack/panels/dmg1083.yaml" >mine.yaml
    sign 'panel: mine.yaml, grid: 2x1' '{text: Hi}'
    expect 0 dmdpack build --strict
    equal "$(echo sdcard/*)" "sdcard/tile-r1c1 sdcard/tile-r1c2"
}

run_tests
