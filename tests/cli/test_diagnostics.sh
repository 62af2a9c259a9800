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

run_tests
