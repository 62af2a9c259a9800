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

test_an_unknown_value_is_reported_against_the_script() {
    sign 'panel: p10' '{text: Hi}'
    expect 1 dmdpack preview --value queue=4 -o a.png
    contains stderr "sign.yaml: error: the sign has no value 'queue'"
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

test_a_still_shows_a_page_that_starts_dark() {
    local options
    for options in --plain '--plain --at 2027-01-01T00:00:00Z'; do
        for page in 'text: WWWWWWWWWWWW, scroll: auto' 'background: white, enter: wipe left' \
            'text: "WWWWWW                                  WWWWWW", scroll: left'; do
            sign 'panel: max7219-fc16, grid: 4x1' "{$page}"
            # shellcheck disable=SC2086 # several options
            expect 0 dmdpack preview $options -o sign.png
            [[ -n $(ffmpeg -nostdin -v error -i sign.png -pix_fmt rgb24 -f rawvideo - | tr -d '\0' | od -An) ]] ||
                fail "'$page' is dark"
        done
    done
}

test_a_plain_picture_is_scaled_in_squares() {
    sign 'panel: hub75-32x16' '{zones: [{box: [1, 1, 1, 1], background: blue}]}'
    for file in sign.png sign.gif; do
        expect 0 dmdpack preview --plain --scale 4 -o "$file"
        equal "$(pixel "$file" 3 4) $(pixel "$file" 4 4) $(pixel "$file" 7 7) $(pixel "$file" 7 8)" \
            "000000 0000ff 0000ff 000000"
        equal "$(pixel "$file" 127 63)" 000000
    done
}

test_text_art_says_when_it_is_not_the_whole_picture() {
    sign 'panel: p10, grid: 6x2' '{text: Hello}'
    COLUMNS=80 LINES=24 expect 0 dmdpack preview
    equal "$(tail -n 1 stdout)" "scaled to 1/2 and cut into 2 parts: it needs 192 columns and 16 lines"
    COLUMNS=192 LINES=17 expect 0 dmdpack preview
    lacks stdout "it needs"
}

test_a_temperature_is_celsius_unless_it_says_fahrenheit() {
    local given
    sign 'panel: p10' '{temperature: C}'
    for given in 25 25C 77F 77°f 26; do
        dmdpack wire sign.yaml --temperature "$given" >"$given.txt"
    done
    for given in 25C 77F 77°f; do
        cmp 25.txt "$given.txt"
    done
    ! cmp -s 25.txt 26.txt || fail "the temperature does not show"
}

# color_at OPTION...: the top left pixel of that preview.
color_at() {
    expect 0 dmdpack preview --plain -o still.png "$@"
    pixel still.png 0 0
}

test_a_page_or_a_time_chooses_the_frame() {
    cat >sign.yaml <<'END'
display: {panel: hub75-32x16}
fps: 10
programs:
  - name: Day
    pages:
      - {background: red, duration: 1s}
      - {background: blue, duration: 6s, enter: {effect: fade, duration: 5s}}
  - name: Night
    when: manual
    pages: [{background: white, when: {days: mon}}, {background: lime}]
END
    equal "$(color_at --frame 0.9s)" ff0000
    equal "$(color_at --frame 6.5s)" 0000ff
    equal "$(color_at --frame 2.5s)" "$(color_at --frame 25)"
    equal "$(color_at --page 2)" 0000ff
    equal "$(color_at --page 2 --frame 1.5s)" "$(color_at --frame 25)"
    equal "$(color_at --page 3)" ffffff
    equal "$(color_at --page 2 --program Night)" 00ff00
    expect 0 dmdpack preview --page 2 -o page.gif
    equal "$(ffprobe -v error -show_entries format=duration -of csv=p=0 page.gif)" 6.000000
    expect 1 dmdpack preview --page 5
    contains stderr "there is no page 5: the sign has 4"
    expect 2 dmdpack preview --frame 3ss
    sign 'panel: hub75-32x16' '{stack: [{pages: [{background: red}, {background: blue}, {background: lime}]}]}'
    equal "$(color_at --page 1)" ff0000
}

run_tests
