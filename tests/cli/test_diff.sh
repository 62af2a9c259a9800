#!/usr/bin/env bash
# dmdpack diff: what it says, and what it draws.
# shellcheck source=tests/cli/lib.sh
source "$(dirname "$0")/lib.sh"

WIDE="panel: p10, grid: 2x1"

# old and new take the arguments of `sign`.
old() { sign "$@" && mv sign.yaml old.yaml; }
new() { sign "$@" && mv sign.yaml new.yaml; }

# texts WORD...: a page for each.
texts() { printf '{text: %s}, ' "$@"; }

# says LINE...
says() {
    expect 0 dmdpack diff old.yaml new.yaml
    equal "$(cat stdout)" "$(printf '%s\n' "$@")"
}

# png_height FILE
png_height() { od -An -tu1 -j22 -N2 "$1" | awk '{print $1 * 256 + $2}'; }

# has_color FILE CROP RRGGBB
has_color() {
    ffmpeg -nostdin -v error -i "$1" -vf "format=rgb24,crop=$2" -f rawvideo - | od -An -tx1 -w3 | tr -d ' ' >colors
    grep -qx "$3" colors
}

test_a_script_its_folder_and_its_pack_do_not_differ() {
    old "$WIDE" "{text: A}, {text: Fresh bread, scroll: left}, {clock: '%H:%M'}"
    expect 0 dmdpack build old.yaml
    expect 0 dmdpack diff old.yaml sdcard --exit-code -o same.png
    equal "$(cat stdout)" "no differences"
    contains same.png IHDR
    expect 0 dmdpack diff sdcard/SIGN.DMD old.yaml --exit-code
}

test_keep_and_a_timer_s_end_are_changes_though_no_picture_shows_them() {
    old "$WIDE" "{value: a}, {timer: {name: game, from: 60, to: 10}}"
    new "$WIDE" "{value: {name: a, keep: true}}, {timer: {name: game, from: 60, to: 20}}"
    says "kept values changed: which of them outlive a power cut" \
        "timer 'game' changed: its ends, its keys or its inputs" "pages: 2 the same"
}

test_differences_are_a_fault_only_with_exit_code() {
    old "$WIDE" "$(texts A B C)"
    new "$WIDE" "$(texts A X C)"
    says "page 2 changed: picture" "pages: 1 changed, 2 the same"
    expect 1 dmdpack diff old.yaml new.yaml --exit-code
    contains stdout "page 2 changed"
}

test_pages_after_one_that_is_added_removed_or_moved_stay_the_same() {
    local effects="defaults: {enter: dissolve, border: marching}"
    old "$WIDE" "$(texts A B C D)" "$effects"
    new "$WIDE" "$(texts A X B C D)" "$effects"
    expect 0 dmdpack diff old.yaml new.yaml
    contains stdout "page 2 added"
    lacks stdout "page 4"
    old "$WIDE" "$(texts A B C D)"
    new "$WIDE" "$(texts A C D)"
    says "page 2 removed" "pages: 1 removed, 3 the same"
    new "$WIDE" "$(texts D A B C)"
    says "page 1 moved (it was page 4)" "pages: 1 moved, 3 the same"
    new "$WIDE" "{text: D, duration: 1.5s}, $(texts A B C)"
    says "page 1 moved and changed (it was page 4): duration 3 s -> 1.5 s" "pages: 1 changed, 3 the same"
}

test_an_edited_page_is_told_from_a_new_one_beside_it() {
    old "$WIDE" "$(texts A 'Tea 2.50' Z)"
    new "$WIDE" "$(texts A Soup 'Tea 2.80' Z)"
    says "page 2 added" "page 3 changed (it was page 2): picture" "pages: 1 changed, 1 added, 2 the same"
}

test_a_page_that_jumps_over_edited_ones_has_moved() {
    old "$WIDE" "$(texts A B1 C1 D1 E)"
    new "$WIDE" "$(texts E A B2 C2 D2)"
    says "page 1 moved (it was page 5)" "page 3 changed (it was page 2): picture" \
        "page 4 changed (it was page 3): picture" "page 5 changed (it was page 4): picture" \
        "pages: 3 changed, 1 moved, 1 the same"
}

test_a_change_of_calendar_is_named_and_nothing_else_is() {
    local sun="alarms: [{time: sunset}]"$'\n'"location: [50, 0]"
    old "$WIDE" "{text: A, when: {days: mon}}, $(texts B)" "$sun"
    new "$WIDE" "{text: A, when: {days: odd}}, $(texts B)" "$sun"
    says "page 1 changed: when it shows" "pages: 1 changed, 1 the same"
    new "$WIDE" "{text: A, when: {days: mon}}, $(texts B)" "${sun/50/40}"
    says "alarms changed" "pages: 2 the same"
}

test_equal_neighbours_that_share_a_frame_are_still_two_pages() {
    old "$WIDE" "$(texts A A B)"
    new "$WIDE" "$(texts A B)"
    says "page 2 removed" "pages: 1 removed, 2 the same"
}

test_each_kind_of_change_to_a_page_is_named() {
    old "$WIDE" "{text: A}, {text: B}, {clock: '%H:%M'}, {value: queue}, {text: C, blink: 1s}, {clock: '%M'}"
    new "$WIDE" "{text: A, duration: 5s}, {text: B, enter: wipe left}, {clock: '%H:%M', font: tiny},
        {value: desk}, {text: C, blink: 1s, duration: 6s}, {clock: '%M'}"
    says "page 1 changed: duration 3 s -> 5 s" "page 2 changed: effect" "page 3 changed: live field" \
        "page 4 changed: live field" "page 5 changed: duration 3 s -> 6 s" "pages: 5 changed, 1 the same"
}

test_a_new_live_field_leaves_the_others_the_same() {
    old "$WIDE" "{value: queue}, {clock: '%H:%M'}"
    new "$WIDE" "{value: desk, font: small}, {value: queue}, {clock: '%H:%M'}"
    says "page 1 added" "pages: 1 added, 2 the same"
}

test_a_date_is_compared_by_what_its_branches_lead_to() {
    old "$WIDE" "{clock: '%a %-d'}, {clock: '%a %-d', font: tiny}"
    new "$WIDE" "{value: desk}, {clock: '%a %-d'}, {clock: '%a %-d', font: small}"
    says "page 1 added" "page 3 changed (it was page 2): live field" "pages: 1 changed, 1 added, 1 the same"
}

test_settings_are_named_and_leave_the_pages_the_same() {
    old "panel: p10, grid: 2x2" "$(texts A B)"
    new "panel: p10, grid: 2x2, wiring: serpentine" "$(texts A X)"
    says "display changed: wiring, rotation, gamma or colours" "page 2 changed: picture" \
        "pages: 1 changed, 1 the same"
    new "panel: p10, grid: 2x2, brightness: 40%" "$(texts A B)" "fps: 60"
    says "fps changed: 30 -> 60" "brightness changed: 100% -> 40%" "pages: 2 the same"
    new "panel: p10" "$(texts A B)"
    expect 0 dmdpack diff old.yaml new.yaml -o sizes.png
    contains stdout "display changed: 64x32 pixels, 4 x p10, 1 bit -> 32x16 pixels, 1 x p10, 1 bit"
}

test_programs_go_by_name_and_their_schedules_count() {
    cat >old.yaml <<END
display: {$WIDE}
timezone: Europe/Paris
menu: false
alarms: [{time: "07:00", program: day}]
programs:
  - {name: day, when: {time: 09:00-17:00}, pages: [$(texts A B)]}
  - {name: night, pages: [$(texts Z)]}
END
    sed 's/17:00/18:00/; s/Paris/London/; s/07:00/07:30/; s/night/shut/' old.yaml >new.yaml
    says "schedule changed: when program 'day' plays" "program 'shut' renamed: it was program 'night'" \
        "alarms changed" "time zone changed" "pages: 3 the same"
    sed 's/^programs:/&\n  - {name: "早\\e[2J", when: {days: sun}, pages: [{text: B}]}/; s/{text: B}, //' old.yaml >new.yaml
    expect 0 dmdpack diff old.yaml new.yaml -o names.png
    contains stdout "moved (it was page 2 of program 'day')"
    equal "$(wc -l <stdout)" 3
    lacks stdout $'\e'
}

test_a_change_on_any_tile_of_a_wall_counts() {
    old "panel: dmg1083, grid: 2x1" "{zones: [{box: [150, 0, 4, 4], background: red}]}"
    sed s/red/blue/ old.yaml >new.yaml
    says "page 1 changed: picture" "pages: 1 changed"
}

test_the_picture_has_before_on_the_left_and_after_on_the_right() {
    old "panel: hub75-32x16" "{background: blue}, {background: red}"
    new "panel: hub75-32x16" "{background: blue}, {background: lime}"
    expect 0 dmdpack diff old.yaml new.yaml -o diff.png
    has_color diff.png iw/2:ih:0:0 ff0000 || fail "the old page is not on the left"
    has_color diff.png iw/2:ih:iw/2:0 00ff00 || fail "the new page is not on the right"
    ! has_color diff.png iw:ih:0:0 0000ff || fail "a page that is the same is drawn"
}

test_very_many_changes_give_a_bounded_list_and_picture() {
    old "$WIDE" "$(texts a{1..300})"
    new "$WIDE" "$(texts b{1..300})"
    expect 0 dmdpack diff old.yaml new.yaml -o diff.png
    equal "$(tail -n 2 stdout)" $'and 200 more, which --all lists\npages: 300 changed'
    (($(png_height diff.png) < 7000)) || fail "the picture is too tall"
    expect 0 dmdpack diff old.yaml new.yaml --all
    equal "$(wc -l <stdout)" 301
}

test_faults_on_both_sides_are_reported() {
    old "$WIDE" "{txet: A}"
    new "$WIDE" "{text: A, colr: red}"
    expect 1 dmdpack diff old.yaml new.yaml -o diff.png
    contains stderr "old.yaml:2"
    contains stderr "new.yaml:2"
    [[ ! -e diff.png ]] || fail "a picture was written"
    new "$WIDE" "{text: A}"
    expect 0 dmdpack build new.yaml
    printf 'xx' | dd of=sdcard/SIGN.DMD bs=1 seek=$(($(wc -c <sdcard/SIGN.DMD) - 12)) conv=notrunc status=none
    expect 1 dmdpack diff new.yaml sdcard
    contains stderr damaged
    expect 2 dmdpack diff new.yaml
    expect 2 dmdpack diff new.yaml new.yaml -o diff.gif
}

run_tests
