#!/usr/bin/env bash
# build, check, inspect and verify.
# shellcheck source=tests/cli/lib.sh
source "$(dirname "$0")/lib.sh"

damage() { printf '\x55\xAA' | dd of="$1" bs=1 seek="$2" conv=notrunc status=none; }

test_the_defaults_are_sign_yaml_and_sdcard() {
    sign 'panel: p10, grid: 2x1' '{text: OPEN, duration: 2s}'
    expect 0 dmdpack build
    for part in sdcard/SIGN.DMD: '64x16 pixels' '2 s, 60 frames' 'peak rate' 'rough estimate' 'uno       plays it' 'pico      plays it'; do
        contains stdout "$part"
    done
    equal "$(cat stderr)" ""
    equal "$(ls -A sdcard)" SIGN.DMD
    equal "$(fact sdcard/SIGN.DMD '[.width, .height, .fps, .frames, .bytes] | @csv')" "64,16,30,60,$(wc -c <sdcard/SIGN.DMD)"
}

test_check_writes_nothing() {
    sign 'panel: p10' '{text: OPEN}'
    expect 0 dmdpack check
    [[ ! -e sdcard ]] || fail "check made a folder"
}

test_strict_fails_on_a_warning_and_writes_nothing() {
    sign 'panel: p10' '{text: OPEN, scroll: left, speed: 25}'
    expect 1 dmdpack build --strict
    [[ ! -e sdcard ]] || fail "a failed build made a folder"
    expect 0 dmdpack build
    contains stderr warning:
}

test_a_failed_build_a_full_disk_or_a_kill_leaves_the_old_pack_and_other_files() {
    sign 'panel: p10' '{text: OLD}'
    expect 0 dmdpack build
    cp sdcard/SIGN.DMD old.dmd
    echo keep >sdcard/notes.txt
    sign 'panel: p10' '{image: absent.png}'
    expect 1 dmdpack build
    sign 'panel: dmg1083' '{text: NEW, scroll: left, loop: true, duration: 2h}'
    (
        ulimit -f 200
        expect 1 dmdpack build
    )
    contains stderr "sdcard/SIGN.DMD: error: cannot write the file"
    "$DMDPACK" build >/dev/null &
    local builder=$!
    until [[ -s sdcard/SIGN.DMD.part ]]; do
        kill -0 "$builder"
        sleep 0.01
    done
    kill -KILL "$builder"
    wait "$builder" 2>/dev/null || true
    cmp old.dmd sdcard/SIGN.DMD
    sign 'panel: p10' '{text: NEW}'
    expect 0 dmdpack build
    equal "$(echo sdcard/*)" "sdcard/SIGN.DMD sdcard/notes.txt"
}

test_a_wall_too_large_for_the_board_is_refused_with_what_fits() {
    sign 'panel: p10, grid: 17x1, player: uno' '{text: OPEN}'
    expect 1 dmdpack check
    contains stderr "sign.yaml:1:43: error: the Uno cannot play this sign"
    contains stderr "16"
    sign 'panel: p10, grid: 17x1' '{text: OPEN}'
    expect 0 dmdpack build
    equal "$(fact sdcard '[.boards.uno.plays, .boards.pico.plays] | @csv')" "false,true"
}

test_a_pack_past_4_gib_is_refused_before_it_is_written() {
    make_noise noise.png 200x78
    sign 'panel: dmg1083' '{image: noise.png, scroll: left, loop: true, duration: 3h}'
    expect 1 dmdpack build
    contains stderr "limit of 4 GiB"
    [[ ! -e sdcard ]] || fail "it began to write"
}

test_a_folder_that_is_named_as_a_pack_gets_a_warning() {
    sign 'panel: p10' '{text: OPEN}'
    expect 0 dmdpack build -o card/Sign.dmd
    contains stderr "card/Sign.dmd: warning: this is taken as a folder"
    expect 0 dmdpack verify card/Sign.dmd/SIGN.DMD
    expect 0 dmdpack build --strict -o signs.dmd/card
}

test_each_tile_of_a_wall_gets_a_card_folder() {
    sign 'panel: dmg1083, grid: 2x2' '{text: OPEN}'
    expect 0 dmdpack build
    equal "$(echo sdcard/*/*)" "sdcard/tile-r1c1/SIGN.DMD sdcard/tile-r1c2/SIGN.DMD sdcard/tile-r2c1/SIGN.DMD sdcard/tile-r2c2/SIGN.DMD"
    equal "$(fact sdcard '[.width, .height, .tiles] | @csv')" "156,156,4"
    expect 0 dmdpack verify sdcard
    rm -r sdcard/tile-r2c2
    expect 1 dmdpack verify sdcard
}

test_verify_names_each_damaged_frame() {
    sign 'panel: p10' '{text: A}, {text: B}, {text: C}'
    expect 0 dmdpack build
    expect 0 dmdpack verify sdcard
    local frames index third
    frames=$(dmdpack inspect sdcard | sed -n 's/.*FRAM: .* at //p')
    index=$(dmdpack inspect sdcard | sed -n 's/.*INDX: .* at //p')
    third=$(($(od -An -tu4 -j $((index + 20)) -N4 sdcard/SIGN.DMD)))
    damage sdcard/SIGN.DMD $((frames + 8))
    damage sdcard/SIGN.DMD $((third + 30))
    expect 1 dmdpack verify sdcard
    contains stderr "the frame for tick 0, at byte $frames, is damaged: its header"
    contains stderr "the frame for tick 180, at byte $third, is damaged: its data"
    lacks stderr "tick 90"
    expect 0 dmdpack wire sdcard --frame 90
    expect 1 dmdpack wire sdcard --frame 180
}

test_a_short_file_a_newer_format_and_no_pack_each_say_so() {
    sign 'panel: p10' '{text: A}'
    expect 0 dmdpack build
    head -c -1 sdcard/SIGN.DMD >short.dmd
    expect 1 dmdpack verify short.dmd
    contains stderr "the file ends at byte"
    damage sdcard/SIGN.DMD 4
    expect 1 dmdpack inspect sdcard
    contains stderr "newer dmdpack"
    expect 1 dmdpack verify sign.yaml
    contains stderr "not a pack"
    expect 1 dmdpack verify .
    contains stderr "no SIGN.DMD"
}

test_make_and_ninja_rebuild_when_a_picture_changes() {
    make_media 'my #1 $ cup.png' color=red:16x16 -frames:v 1
    sign 'panel: p10' '{image: "my #1 $ cup.png"}'
    printf 'sdcard/SIGN.DMD: sign.yaml\n\t%s build --depfile sign.d\n-include sign.d\n' "$DMDPACK" >Makefile
    printf 'rule sign\n command = %s build -o ninja --depfile n.d\n depfile = n.d\nbuild ninja/SIGN.DMD: sign sign.yaml\n' "$DMDPACK" >build.ninja
    touch -d '1 hour ago' sign.yaml ./*.png
    expect 0 make
    expect 0 make -q
    expect 0 ninja
    expect 0 ninja -n
    contains stdout "no work to do"
    touch -d '1 minute' ./*.png
    expect 1 make -q
    expect 0 ninja -n
    lacks stdout "no work to do"
}

test_ninja_and_make_follow_files_whose_names_they_cannot_read() {
    local name
    printf 'sdcard/SIGN.DMD: sign.yaml\n\t%s build --depfile sign.d\n-include sign.d\n' "$DMDPACK" >Makefile
    printf 'rule sign\n command = %s build -o ninja --depfile n.d\n depfile = n.d\nbuild ninja/SIGN.DMD: sign sign.yaml\n' "$DMDPACK" >build.ninja
    for name in "Joe's.csv" 'fish & chips.csv' '50%=half;[1].csv' 'menu (2)'; do
        rm -rf sdcard ninja
        printf 'dish\nTea\n' >"$name"
        sign 'panel: p10' "{each: \"$name\", text: '{dish}'}"
        touch -d '1 hour ago' sign.yaml "$name"
        expect 0 make
        expect 0 make -q
        expect 0 ninja
        expect 0 ninja -n
        contains stdout "no work to do"
        touch -d '1 minute' "$name"
        expect 1 make -q
        expect 0 ninja -n
        lacks stdout "no work to do"
    done
}

test_the_summary_says_when_a_timetable_runs_out() {
    printf 'date;from;to\r\n30.12.2027;9:00:00 AM;5:00:00 PM\r\n02.01.2028;10:00;12:00\r\n' >times.csv
    cat >sign.yaml <<'YAML'
display: {panel: p10}
pages:
  - {each: times.csv, when: {dates: "{date}", time: {from: "{from}", to: "{to}"}}, text: Hi}
YAML
    expect 0 dmdpack build --strict
    contains stdout "the last dated page runs out after 2028-01-02"
    expect 0 dmdpack inspect --json sdcard
    contains stdout '"last_date": "2028-01-02"'
}

run_tests
