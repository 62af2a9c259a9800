#!/usr/bin/env bash
# S-PWM panels, from a script to the words on the wire and the preview's picture.
# shellcheck source=tests/cli/lib.sh
source "$(dirname "$0")/lib.sh"

CHIPS=(icn2053 fm6353 fm6363 fm6373 dp3264 icnd2055 icnd1065l sm16380sh mbi5153)
HUB75='colors: [R, G, B], lines: [R1, G1, B1, R2, G2, B2]'
MBI_64X32="driver: mbi5153, $HUB75, size: 64x32, map: {lane: y16:2 c1:3, addr: y1:16, clock: x1:16 x16:4}"
MBI_128X64="driver: mbi5153, $HUB75, size: 128x64, map: {lane: y32:2 c1:3, addr: y1:32, clock: x1:16 x16:8}"

make_picture() { ffmpeg -nostdin -v error -y -f lavfi -i "mandelbrot=s=$1" -frames:v 1 picture.png; }

picture_sign() { sign "gamma: linear, bits: 8, $1" '{image: picture.png, fit: none}'; }

test_the_grey_starts_at_the_top_bit() {
    sign 'panel: {base: hub75-64x32, chip: dp3264}, bits: 5' '{background: red}'
    equal "$(dmdpack wire sign.yaml | sed -n 1p)" "addr=0 plane=0 line=R1 $(printf '1f00%.0s' {1..64})"
}

test_every_chip_shows_what_a_plain_panel_does() {
    make_picture 128x32
    picture_sign 'panel: hub75-64x32, grid: 2x1'
    dmdpack preview sign.yaml -o plain.png
    local chip rows=(sm5266 shift-ab shift-ac shift-abc binary shift-ab shift-abc shift-ac sm5266) count=0
    for chip in "${CHIPS[@]}"; do
        picture_sign "grid: 2x1, panel: {base: hub75-64x32, chip: $chip, addressing: ${rows[count++]}}"
        dmdpack preview sign.yaml -o ours.png
        cmp ours.png plain.png
    done
    picture_sign "grid: 2x1, panel: {$MBI_64X32}"
    dmdpack preview sign.yaml -o ours.png
    cmp ours.png plain.png
}

test_a_printed_description_builds_the_same_pack() {
    local chip
    for chip in "${CHIPS[@]}"; do
        echo "{base: hub75-64x32, chip: $chip, name: mine}" >short.yaml
        dmdpack panels short.yaml >long.yaml
        lacks long.yaml chip:
        sign 'panel: short.yaml' '{text: A}'
        dmdpack build -o short
        sign 'panel: long.yaml' '{text: A}'
        dmdpack build -o long
        cmp short/SIGN.DMD long/SIGN.DMD
    done
}

test_an_mbi5153_gets_the_same_words_however_they_are_stored() {
    make_picture 128x64
    picture_sign "panel: {$MBI_128X64}"
    dmdpack build >summary
    lacks summary 'needs 1.1.0'
    contains summary "name it as 'player'"
    dmdpack wire sign.yaml >words
    picture_sign "player: pico, panel: {$MBI_128X64}"
    dmdpack build >summary
    contains summary 'needs 1.1.0'
    dmdpack wire sign.yaml | cmp - words
    picture_sign 'panel: {base: hub75-128x64, chip: mbi5153}'
    dmdpack wire sign.yaml | cmp - words
}

test_a_panel_with_no_output_makes_tiles() {
    sign 'grid: 2x1, panel: {base: hub75-64x32, chip: fm6373, output: false}' '{text: A}'
    expect 0 dmdpack build
    equal "$(find sdcard -name SIGN.DMD | wc -l)" 2
}

test_two_chips_rest_on_a_transcription() {
    equal "$(dmdpack panels --chips | awk '$4 == "transcribed" { print $1 }' | xargs)" "dp3264 icnd2055"
}

test_mistakes_name_their_cause() {
    local keys cause
    while IFS='|' read -r keys cause; do
        sign "panel: {base: hub75-64x32, $keys}" '{text: A}'
        expect 1 dmdpack check sign.yaml
        contains stderr "$cause"
    done <<'END'
driver: s-pwm|needs 'chip', or a 'protocol'
chip: fm6373, registers: {0x03: 0x0345}|holds 8 bits
chip: fm6373, registers: {0x02: 0x1F}|sets 32 scan lines, but the map has 16
chip: fm6373, registers: {3: 1, 0x03: 2}|given twice
chip: fm6373, registers: {gain: 1}|named by a number
chip: fm6373, gclk: 5MHz|only for chips that take a train
chip: fm6373, protocol: {gain: {value: 3}}|not known where this chip keeps its gain
chip: fm6373, protocol: {frame: [14, registers]}|'vsync' exactly once
chip: fm6373, protocol: {frame: [3]}|needs the word 'registers'
chip: fm6373, protocol: {frame: [3, 1, registers]}|from 2 to 16
chip: fm6373, protocol: {pulses: 33}|32 clocks at most
chip: fm6373, protocol: {row_clocks: 20}|more 'row_clocks'
chip: fm6373, protocol: {scan: {register: 0x30}}|which 'registers' lacks
chip: fm6373, protocol: {scan: {bits: 3}}|cannot hold 15
chip: fm6373, protocol: {register_latch: 1}|1 clock latches data
chip: icn2053, protocol: {unlock: 1}|1 clock latches data
chip: icn2053, protocol: {reset: 1}|1 clock latches data
chip: fm6373, protocol: {register_latch: 3}|must differ from 'vsync'
chip: icn2053, protocol: {unlock: 3}|must differ from 'vsync'
chip: fm6373, protocol: {frame: [{latch: 3, word: 1}, registers]}|takes no 'word'
chip: icn2053, protocol: {gain: {register: 4, top_bit: 8, value: 1}}|'gain' and 'scan' share bits
chip: fm6373, dead_time: 4us|over half of a row
chip: fm6373, size: 56x32, map: {clock: x1:56}|'unused: [0-7]'
chip: fm6373, lit: 0|for the S-PWM chips
chip: fm6373, row_chip: sm5266|do not go together
chip: icn2053, protocol: {gain: {value: 32}}|cannot hold 32
chip: icn2053, protocol: {row_clocks: 100}|only for 'rows: row-pulse'
chip: icn2053, registers: {0x22: 1}|cannot write a register in 34 clocks
chip: icn2053, refresh: 100Hz|only for the driver shift-register
chip: dp3264, bits: 14|at most 13
chip: mbi5153, registers: {6: 1}|only the registers cfg1 and cfg2
END
    sign 'panel: {base: dmg1083, chip: icn2053}' '{text: A}'
    expect 1 dmdpack check sign.yaml
    contains stderr "needs a 'map' of its own"
}

run_tests
