#!/usr/bin/env bash
# The three forms of errors and warnings.
# shellcheck source=tests/cli/lib.sh
source "$(dirname "$0")/lib.sh"

test_text_has_the_place_the_line_a_caret_and_a_hint() {
    printf 'display: {panel: p10}\npages:\n  - {text: 白白, colr: red}\n' >sign.yaml
    expect 1 dmdpack check
    contains stderr "sign.yaml:3:16: error: "
    contains stderr "    3 |   - {text: 白白, colr: red}"
    # Each of the two Chinese characters is two columns wide.
    contains stderr "      |                  ^"
    contains stderr "hint: did you mean 'color'?"
    equal "$(cat stdout)" ""
}

test_reports_come_in_the_order_of_their_places_whichever_step_finds_them() {
    printf 'a,b\n1,2,3\n' >t.csv
    printf '%s\n' 'pages:' '  - text: 白' '  - {each: t.csv, text: "{a}"}' '  - {colr: red, image: no.png}' \
        'fps: 0' 'display: {panel: p10}' >sign.yaml
    expect 1 dmdpack check --format json
    equal "$(jq -r 'map("\(.file):\(.line):\(.column)") | join(" ")' stdout)" \
        "sign.yaml:2:11 sign.yaml:3:12 sign.yaml:4:6 sign.yaml:4:24 sign.yaml:5:6 t.csv:2:1"
}

test_text_that_yaml_swallows_is_reported_in_plain_words() {
    sign 'panel: p10' '{text: [NEW]}, {text: }'
    expect 1 dmdpack check
    contains stderr "sign.yaml:2:16: warning: these brackets make a list, and will not show"
    contains stderr "hint: give it some text"
}

test_text_that_the_panel_cannot_tell_from_its_background_gets_a_warning() {
    sign 'panel: p10' '{text: a, background: white}, {text: a, color: 7f7f7f},
        {background: red, zones: [{box: [0, 0, 9, 9], text: a, color: blue}]}'
    expect 0 dmdpack check
    equal "$(grep -c 'warning: this text cannot be seen' stderr)" 3
    contains stderr "shows #0000ff just as it does the background, #ff0000"
    sign 'panel: bicolor-40x16' '{text: [a, {text: b, color: blue}]}'
    expect 0 dmdpack check
    contains stderr "sign.yaml:2:27: warning: this text cannot be seen"
    sign 'panel: p10' '{text: a, color: 800000}, {text: a, color: 555555, dither: ordered},
        {text: a, background: white, outline: true}, {text: " ", color: black},
        {zones: [{box: [0, 0, 9, 9], background: red}, {box: [0, 0, 9, 9], text: a, color: black}]}'
    expect 0 dmdpack check --strict
}

test_a_live_field_that_cannot_be_told_from_its_background_gets_a_warning() {
    sign 'panel: hub75-64x32' '{value: v, color: black},
        {message: m, color: red, background: red},
        {background: red, stack: [{timer: t, color: red}]},
        {clock: "%H", color: black},
        {clock: analog, color: black},
        {bar: v, background: white}'
    expect 0 dmdpack check
    equal "$(grep -c 'warning: this live field cannot be seen' stderr)" 6
    sign 'panel: p10' '{value: v, background: white, color: black}, {bar: v, background: white, color: black},
        {message: m, background: white, outline: true}, {value: v, invert: true}'
    expect 0 dmdpack check --strict
}

test_a_black_logo_on_nothing_gets_a_warning_whose_hint_shows_it() {
    make_media logo.png "nullsrc=s=32x16,format=gbrap,geq=r=0:g=0:b=0:a='255*lt(X,8)'" -frames:v 1
    sign 'panel: hub75-64x32' '{image: logo.png}'
    expect 0 dmdpack check
    contains stderr "warning: this picture cannot be seen"
    sign 'panel: p10' '{image: logo.png, background: white, invert: true}'
    expect 0 dmdpack preview --plain -o plain.png
    equal "$(cat stderr)$(pixel plain.png 7 0) $(pixel plain.png 8 0)" "ff0000 000000"
}

# Explorer and the Finder hide a name's ending, and Notepad and TextEdit add one.
test_a_file_with_an_ending_that_its_owner_cannot_see_is_suggested() {
    touch logo.jpg Logo.png.png banner.jpeg
    sign 'panel: p10' '{image: logo.png}, {image: banner}'
    expect 1 dmdpack check
    contains stderr "hint: did you mean 'Logo.png.png'? Windows and macOS may hide"
    contains stderr "hint: did you mean 'banner.jpeg'?"
    mv sign.yaml sign.yaml.txt
    expect 1 dmdpack check
    contains stderr "hint: did you mean 'sign.yaml.txt'?"
    mv sign.yaml.txt sign.yml
    expect 1 dmdpack check .
    contains stderr "hint: did you mean 'sign.yml'?"
}

# macOS puts a narrow no-break space into the name of a screenshot.
test_a_name_that_differs_by_an_unseen_space_is_explained() {
    touch $'Screenshot 9.41\xe2\x80\xafPM.png' $'my\xc2\xa0logo.png'
    sign 'panel: p10' '{image: Screenshot 9.41 PM.png}, {image: my logo.png}'
    expect 1 dmdpack check
    equal "$(grep -c 'has a no-break space in its name' stderr)" 2
}

test_a_script_saved_as_rich_text_is_said_to_be() {
    printf '%s\n' '{\rtf1\ansi\ansicpg1252' 'display: \{panel: p10\}}' >sign.yaml
    expect 1 dmdpack check
    contains stderr "sign.yaml: error: this is rich text"
    contains stderr "Make Plain Text"
}

test_a_pack_that_hides_the_script_of_its_folder_gets_a_warning() {
    sign 'panel: p10' '{text: Old}'
    expect 0 dmdpack preview . -o old.png
    equal "$(cat stderr)" ""
    expect 0 dmdpack build -o .
    sign 'panel: p10' '{text: New}'
    expect 0 dmdpack preview . -o still-old.png
    cmp old.png still-old.png
    contains stderr "warning: this folder has a pack as well as sign.yaml, and the pack is used"
}

test_json_is_one_array_on_standard_output() {
    sign 'panel: p10' '{color: "a\"\n\\b"}'
    expect 1 dmdpack check --format json
    equal "$(jq -r '.[0] | [.severity, .file, .line, .column] | @csv' stdout)" '"error","sign.yaml",2,17'
    [[ $(jq -r '.[0].message' stdout) == *$'a"\n\\b'* ]] || fail "the text changed: $(cat stdout)"
    sign 'panel: p10' '{text: ok}'
    expect 0 dmdpack build --format json
    equal "$(jq -c . stdout)" "[]"
}

test_github_annotations_keep_a_script_from_adding_commands() {
    printf 'display: {panel: p10}\npages: [{color: "1%%\\n::error::forged\\r."}]\n' >'a,b:c.yaml'
    expect 1 dmdpack check 'a,b:c.yaml' --format github
    equal "$(wc -l <stdout)" 1
    contains stdout "::error file=a%2Cb%3Ac.yaml,line=2,col=17::"
    contains stdout "1%25%0A::error::forged%0D."
}

test_escape_sequences_in_a_script_never_reach_the_terminal() {
    sign 'panel: p10' '{color: "\e[2J\n::error::x.png"}'
    expect 1 dmdpack check
    lacks stderr $'\033'
    ! grep -q '^::' stderr || fail "a line of the log starts with ::"
}

test_no_name_or_text_starts_a_ci_command_or_reorders_a_line() {
    local reverse=$'\xe2\x80\xae' name format
    local odd="##[error]a${reverse}b##vso[c"
    for name in '::notice::x.yaml' $'\xc2\xa0::notice::x.yaml' "$odd.yaml" $'a\n::notice::x.yaml'; do
        printf 'display: {panel: p10}\nprograms: [{name: "%s", pages: [{}]}]\n' "$odd" >"$name"
        printf 'display: {panel: p10}\npages: [{color: "%s"}]\n' "$odd" >"$name.bad"
        printf '{base: p10, name: "%s", description: "%s"}' "$odd" "$odd" >"$name.panel"
        cp "$ROOT/fonts/tiny.bdf" "$name.bdf"
        {
            for format in text github json; do
                "$DMDPACK" check --format "$format" -- "$name"
                "$DMDPACK" check --format "$format" -- "$name.bad" || true
                "$DMDPACK" build --format "$format" -o "$name.card" --image "$name.img" -- "$name"
                "$DMDPACK" verify --format "$format" -- "$name.card"
            done
            "$DMDPACK" inspect -- "$name.card"
            "$DMDPACK" inspect --json -- "$name.card"
            "$DMDPACK" panels -- "$name.panel"
            "$DMDPACK" fonts -- "$name.bdf"
            "$DMDPACK" init -- "$name.new"
            "$DMDPACK" diff -- "$name.new" "$name"
            "$DMDPACK" build --jobs "$name" || true
            "$DMDPACK" "$name" || true
        } >>log 2>&1
    done
    contains log './::notice::x.yaml: ok'
    for name in '##[' '##vso[' "$reverse"; do
        lacks log "$name"
    done
    ! LC_ALL=C grep -E $'^[ \xc2\xa0]*::notice' log || fail "a line starts a command"
}

run_tests
