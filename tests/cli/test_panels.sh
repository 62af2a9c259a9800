#!/usr/bin/env bash
# dmdpack panels: the list, one profile, and a wall's wiring.
# shellcheck source=tests/cli/lib.sh
source "$(dirname "$0")/lib.sh"

write_sign() { printf 'display: %s\npages: [{text: A}]\n' "$1" >sign.yaml; }

# pixel FILE X Y: prints its colour in hex.
pixel() {
    ffmpeg -v error -i "$1" -vf "crop=1:1:$2:$3" -f rawvideo -pix_fmt rgb24 - | od -An -tx1 | tr -d ' '
}

test_the_list_says_what_each_panel_rests_on() {
    expect 0 dmdpack panels
    local name rests_on
    while read -r name rests_on; do
        equal "$(awk -v name="$name" '$1 == name { print $6 }' stdout)" "$rests_on"
    done <<'END'
p10 recorded
dmd-r16c8 read
matrix-16x16 assumed
bicolor-40x16 assumed
dmg1083 recorded
hub75-128x64 read
max7219-generic read
END
    equal "$(grep -c '^hub75-outdoor-.* recorded ' stdout)" 22
}

test_the_markings_are_listed_with_their_evidence() {
    expect 0 dmdpack panels --chips
    equal "$(awk '$1 == "sm5368" { print $2, $3, $4 }' stdout)" "row_chip shift-abc recorded"
    equal "$(awk '$1 == "icn2038s" { print $2, $4 }' stdout)" "chip read"
    expect 2 dmdpack panels --chips p10
}

test_an_unknown_marking_gets_no_suggestion() {
    local key
    for key in 'chip: fm6128' 'row_chip: sm5369' 'addressing: sm5267'; do
        write_sign "{panel: {base: hub75-64x32, $key}}"
        expect 1 dmdpack check sign.yaml
        contains stderr "is unknown"
        equal "$(sed -n '/did you mean/p' stderr)" ""
    done
}

test_the_uno_refuses_long_scans_and_counted_latches() {
    write_sign '{player: uno, panel: {base: p10, latch_clocks: 3}}'
    expect 1 dmdpack build sign.yaml -o card
    contains stderr "no room for this panel's latch"
    write_sign '{player: uno, panel: {size: 8x40, row_chip: sm5368, map: {addr: y1:40, clock: x1:8}}}'
    expect 1 dmdpack build sign.yaml -o card
    contains stderr "up to 16 binary row addresses"
}

test_a_printed_profile_stands_alone() {
    dmdpack panels DMD-R16C8 >mine.yaml
    lacks mine.yaml base:
    contains mine.yaml 'clock: -x8:4 y4:4 x1:8'
    contains mine.yaml 'enable: high'
    expect 0 dmdpack panels mine.yaml
    cmp stdout mine.yaml
}

test_a_mistyped_name_gets_a_suggestion() {
    expect 1 dmdpack panels hub75-64x23
    contains stderr "did you mean 'hub75-64x32'"
}

test_a_collision_is_shown_in_the_users_file() {
    printf 'base: p10\nmap:\n  clock: x1:32\n' >mine.yaml
    expect 1 dmdpack panels mine.yaml
    contains stderr 'mine.yaml:3:3: error: the map is not one-to-one: pixels 0,0 and 0,4'
}

test_a_wall_is_listed_from_the_controller_outwards() {
    write_sign '{panel: p10, grid: 2x2, wiring: serpentine}'
    expect 0 dmdpack panels --wall sign.yaml
    contains stdout '1  at 32,16  upright, data enters at the right'
    contains stdout '3  at 0,0  upside down, data enters at the left'
}

test_the_diagram_puts_the_controller_at_the_input_side() {
    local blue=1e64dc white=ffffff middle=209
    write_sign '{panel: p10, grid: 2x1}'
    expect 0 dmdpack panels --wall sign.yaml -o right.png
    equal "$(pixel right.png 730 "$middle") $(pixel right.png 170 "$middle")" "$blue $white"
    write_sign '{panel: dmd-r16c8, grid: 2x1}'
    expect 0 dmdpack panels --wall sign.yaml -o left.png
    equal "$(pixel left.png 730 "$middle") $(pixel left.png 170 "$middle")" "$white $blue"
}

test_the_diagram_draws_each_panel_in_its_place() {
    # Each is 260x130, and the first starts at 190,144.
    local grey=dee2e8 x y
    write_sign '{panel: p10, grid: 2x2}'
    expect 0 dmdpack panels --wall sign.yaml -o wall.png
    for x in 260 520; do
        for y in 255 385; do
            equal "$(pixel wall.png "$x" "$y")" "$grey"
        done
    done
}

test_the_longest_wall_is_drawn_to_fit() {
    write_sign '{panel: max7219-fc16, grid: 2048x2}'
    expect 0 dmdpack panels --wall sign.yaml -o wall.png
    (($(ffprobe -v error -show_entries stream=width -of csv=p=0 wall.png) < 4000))
}

test_overlapping_panels_leave_no_diagram() {
    write_sign '{panel: p10, chain: [{at: [0, 0]}, {at: [1, 0]}]}'
    expect 1 dmdpack panels --wall sign.yaml -o wall.png
    contains stderr 'sign.yaml:1:'
    contains stderr 'panel 2 of the chain overlaps panel 1'
    [[ ! -e wall.png ]]
}

test_options_that_do_not_go_together_are_wrong_usage() {
    expect 2 dmdpack panels -o wall.png
    expect 2 dmdpack panels p10 --wall sign.yaml
    expect 2 dmdpack panels --wall sign.yaml -o sign.yaml
}

run_tests
