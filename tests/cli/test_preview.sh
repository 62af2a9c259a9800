#!/usr/bin/env bash
# preview and wire, into files and pipes.
# shellcheck source=tests/cli/lib.sh
source "$(dirname "$0")/lib.sh"

samples() { ffmpeg -nostdin -v error -i "$1" -f rawvideo -pix_fmt rgb24 - | cksum; }
stream() { ffprobe -v error -count_frames -show_entries "stream=$2" -of csv=p=0 "$1"; }

test_a_plain_preview_gives_back_the_picture() {
    make_noise noise.png 78x78
    sign 'panel: dmg1083' '{image: noise.png}'
    expect 0 dmdpack preview --plain -o plain.png
    equal "$(samples plain.png)" "$(samples noise.png)"
}

test_one_preview_shows_a_whole_wall_of_tiles() {
    make_noise noise.png 156x156
    sign 'panel: dmg1083, grid: 2x2' '{image: noise.png}'
    expect 0 dmdpack build
    expect 0 dmdpack preview sdcard --plain -o plain.png
    equal "$(samples plain.png)" "$(samples noise.png)"
}

test_a_sign_that_is_dark_for_want_of_a_time_says_so() {
    printf 'display: {panel: p10}\nprograms: [{name: Open, when: {time: 09:00-17:00}, pages: [{background: red}]}]\n' >sign.yaml
    expect 0 dmdpack preview --plain -o plain.png
    equal "$(pixel plain.png 0 0)" 000000
    contains stderr "the sign is dark"
    expect 0 dmdpack wire sign.yaml
    contains stderr "--at now"
    expect 0 dmdpack wire sign.yaml --at 2026-01-01T08:00:00Z
    lacks stderr dark
    expect 0 dmdpack wire sign.yaml --program Open
    lacks stderr dark
}

test_a_time_may_have_a_fraction_of_a_second() {
    sign 'panel: p10' '{clock: "%M:%S", blink_colon: true}'
    at() { dmdpack wire sign.yaml --at "2026-03-29T$1" --frame "$2"; }
    equal "$(at 01:30:00.000Z 0)" "$(at 01:30:00Z 0)"
    equal "$(at 02:30:00,500000000+01:00 0)" "$(at 01:30:00Z 15)"
    equal "$(at 01:30:59.9Z 3)" "$(at 01:31:00Z 0)"
    [[ $(at 01:30:00.5Z 0) != "$(at 01:30:00Z 0)" ]] || fail "the colon did not blink"
    expect 2 dmdpack wire sign.yaml --at 2026-03-29T01:30.5Z
}

test_wire_pads_the_last_byte_with_zeros() {
    sign 'panel: {driver: shift-register, size: 10x1, colors: [R], lines: [D], map: {addr: "y1:1", clock: "x1:10"}, lit: 0}' \
        '{zones: [{box: [0, 0, 1, 1], background: white}]}'
    equal "$(dmdpack wire sign.yaml)" "addr=0 plane=0 line=D 7fc0"
}

test_leds_are_round_and_show_the_brightness() {
    sign 'panel: hub75-64x32, brightness: 50%' '{background: lime}'
    expect 0 dmdpack preview --scale 10 -o leds.png
    equal "$(stream leds.png width,height)" 640,320
    # Half of full light is 188 in sRGB, and a dim LED shows a little of its own grey.
    equal "$(pixel leds.png 5 5)" 08c408
    equal "$(pixel leds.png 0 0)" 022202
}

test_a_gif_is_one_loop_with_a_frame_for_each_change() {
    sign 'panel: hub75-64x32' '{background: red, duration: 1s}, {background: blue, duration: 500ms}'
    expect 0 dmdpack preview --plain -o sign.gif
    equal "$(ffprobe -v error -show_entries packet=duration -of csv=p=0 sign.gif | xargs)" "100 50"
    equal "$(pixel sign.gif 3 3)" ff0000
}

test_a_gif_of_a_fast_sign_keeps_its_length() {
    sign 'panel: p10' '{text: Hi, scroll: left, loop: true, duration: 1s}' 'fps: 120'
    expect 0 dmdpack preview -o sign.gif
    ffprobe -v error -show_entries packet=duration -of csv=p=0 sign.gif >delays
    equal "$(sort -n delays | head -n 1)" 2
    equal "$(awk '{ sum += $1 } END { print (sum >= 100 && sum <= 102) }' delays)" 1
}

test_a_program_is_chosen_by_name() {
    printf 'display: {panel: hub75-64x32}\nprograms:\n- {name: day, pages: [{background: red}]}\n- {name: party, when: manual, pages: [{background: blue}]}\n' >sign.yaml
    expect 0 dmdpack preview --program Party --plain -o plain.png
    equal "$(pixel plain.png 0 0)" 0000ff
    expect 1 dmdpack preview --program patry
    contains stderr "did you mean 'party'?"
}

test_a_pipe_gets_one_frame_of_plain_text_that_fits_its_width() {
    sign 'panel: p10, grid: 16x1' '{background: white}'
    COLUMNS=80 LINES=24 expect 0 dmdpack preview
    lacks stdout $'\033'
    contains stdout ████
    (($(wc -l <stdout) < 24)) || fail "too tall"
    (($(sed 's/█/#/g; s/▀/#/g' stdout | wc -L) <= 80)) || fail "too wide"
}

run_tests
