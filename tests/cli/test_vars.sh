#!/usr/bin/env bash
# vars, include and --set. The expected pack is that of the same script written out in full.
# shellcheck disable=SC2016 # ${name} is the script's, not the shell's
# shellcheck source=tests/cli/lib.sh
source "$(dirname "$0")/lib.sh"

WALL='panel: hub75-64x32, bits: 2'

# builds_as PAGES MORE [OPTION...]: sign.yaml gives the pack of a plain script with those.
builds_as() {
    expect 0 dmdpack build --strict -o got "${@:3}"
    printf 'display: {%s}\npages: [%s]\n%s\n' "$WALL" "$1" "$2" >plain.yaml
    expect 0 dmdpack build plain.yaml -o wanted
    cmp got/SIGN.DMD wanted/SIGN.DMD || fail "it differs from [$1]"
}

# refused TEXT [OPTION...]
refused() {
    expect 1 dmdpack check "${@:2}"
    contains stderr "$1"
}

test_a_var_stands_in_any_value() {
    sign 'panel: "${panel}", bits: "${bits}"' '{text: "${a} ${A}!", color: "${ink}"}' \
        'vars: {panel: hub75-64x32, bits: 2, a: Leeds, ink: red}'
    builds_as '{text: Leeds Leeds!, color: red}' ''
    builds_as '{text: a=b a=b!, color: lime}' '' --set ink=blue --set a=a=b --set ink=lime
}

test_a_script_with_no_vars_keeps_its_dollars() {
    printf 'price\n5\n' >t.csv
    sign "$WALL" '{text: "${a} $${b}"}, {each: t.csv, text: "${price}"}'
    builds_as '{text: ["$", "{a} $$", "{b}"]}, {text: $5}' ''
}

test_two_dollars_before_a_brace_give_one() {
    printf 'price\n5\n' >t.csv
    sign "$WALL" '{text: "$${a} $$${a} $$"}, {each: t.csv, text: "$${price} ${a}"}' 'vars: {a: 7}'
    builds_as '{text: "${a} $7 $$"}, {text: $5 7}' ''
}

test_a_value_is_never_yaml_a_var_or_a_column() {
    printf 'item\nTea\n' >t.csv
    sign "$WALL" '{text: "${a}"}, {each: t.csv, text: "{item} ${a}"}' 'vars: {a: x, b: y}'
    builds_as '{text: "{item}: ${b} #"}, {text: "Tea {item}: ${b} #"}' '' --set 'a={item}: ${b} #'
}

test_a_var_may_choose_a_column() {
    printf 'en,de\nTea,Tee\n' >t.csv
    sign "$WALL" '{each: t.csv, text: "{${language}}"}' 'vars: {language: de}'
    builds_as '{text: Tee}' ''
}

test_slips_with_vars_are_explained() {
    sign "$WALL" '{text: "${brnch}"}' 'vars: {branch: Leeds, opens: }'
    refused "sign.yaml:2:16: error: there is no var 'brnch'"
    contains stderr "did you mean 'branch'"
    sign "$WALL" '{text: "${opens}"}' 'vars: {branch: Leeds, opens: }'
    refused "the var 'opens' has no value"
    expect 0 dmdpack check --set opens=8
    refused "the script has no var 'open' to set" --set opens=8 --set open=9
    expect 2 dmdpack check --set opens
    sign "$WALL" '{text: "${a"}' 'vars: {a: b}'
    refused "no '}' ends it"
    sign "$WALL" '{text: ${a}}' 'vars: {a: b}'
    refused "a value with a var in it needs quotes"
    sign "$WALL" '{text: a}' 'vars: {a: [1, 2]}'
    refused "the var 'a' must be text"
}

test_every_command_that_reads_a_script_takes_set() {
    sign 'panel: "${panel}"' '{background: "${ink}"}' 'vars: {panel: p10, ink: black}'
    expect 0 dmdpack preview --plain -o a.png --set panel=hub75-32x16 --set ink=blue
    equal "$(pixel a.png 0 0)" 0000ff
    expect 0 dmdpack wire sign.yaml --set panel=hub75-32x16
    contains stdout R1
    expect 0 dmdpack build --set ink=red
    expect 1 dmdpack diff --exit-code sdcard sign.yaml
    expect 0 dmdpack diff --exit-code sdcard sign.yaml --set ink=red
    local command
    for command in 'panels --wall sign.yaml' 'send sign.yaml' 'firmware -b pico -o a.uf2 --sign sign.yaml'; do
        # shellcheck disable=SC2086 # it is several words
        expect 1 dmdpack $command --set colour=red
        contains stderr "no var 'colour'"
    done
    expect 1 dmdpack preview sdcard --set ink=red
    contains stderr "built already"
}

test_included_keys_lie_under_the_script_and_three_merge_by_name() {
    printf 'display: {%s}\nfps: 5\nvars: {a: A, b: B}\ndefaults: {color: red, align: left}\n' "$WALL" >one.yaml
    printf 'fonts: {f: {file: DejaVuSans.ttf, size: 9}}\nprograms: [{pages: [{text: no}]}]\n' >>one.yaml
    printf 'fps: 10\nvars: {b: BB, c: C}\nx-note: 1\n' >two.yaml
    cat >sign.yaml <<'END'
include: [one.yaml, two.yaml]
x-look: &look {valign: top}
vars: {c: CC}
fonts: {g: {file: DejaVuSans.ttf, size: 12}}
defaults: {color: lime}
pages: [{<<: *look, text: "${a}${b}${c}", font: f}, {text: G, font: g}]
END
    builds_as '{text: ABBCC, font: f, valign: top}, {text: G, font: g}' 'fps: 10
defaults: {color: lime, align: left}
fonts: {f: {file: DejaVuSans.ttf, size: 9}, g: {file: DejaVuSans.ttf, size: 12}}'
}

test_included_pages_take_their_paths_from_their_own_file() {
    mkdir -p parts/more
    make_noise parts/logo.png 8x8
    printf 'vars: {a: no, own: O}\r\npages:\r\n- image: logo.png\r\n- include: more/b.yaml\r\n' >parts/a.yaml
    printf '\xef\xbb\xbfpages: [{text: "${a}${own}"}]\n' >parts/more/b.yaml
    sign "$WALL" '{text: 1}, {include: "parts/${part}.yaml"}, {zones: [{box: [0, 0, 32, 16], pages: [{include: parts/a.yaml}]}]}' \
        'vars: {a: A, part: a}'
    builds_as '{text: 1}, {image: parts/logo.png}, {text: AO}, {zones: [{box: [0, 0, 32, 16], pages: [{image: parts/logo.png}, {text: AO}]}]}' \
        '' --depfile sign.d
    contains sign.d parts/more/b.yaml
}

test_slips_with_includes_name_the_file() {
    sign "$WALL" '{include: a.yaml}'
    refused "cannot find the included file 'a.yaml'"
    printf 'pages:\n  - {text: a, color: reed}\n' >a.yaml
    refused "a.yaml:2:22: error: 'color' must be"
    echo '- text: a' >a.yaml
    refused "put a line with 'pages:' above them"
    echo 'fps: 3' >a.yaml
    refused "'a.yaml' has no list of 'pages'"
    printf 'defaults: {color: red}\npages: [{text: a}]\n' >a.yaml
    refused "its default for 'color' is not used" --strict
    sign "$WALL" '{include: a.yaml, color: red}'
    refused "'include' stands alone"
    sign "$WALL" '{zones: [{box: [0, 0, 8, 8], include: a.yaml}]}'
    refused "'include' goes in a list of pages"
}

test_a_circle_of_includes_is_an_error() {
    mkdir d
    sign "$WALL" '{text: a}' 'include: d/a.yaml'
    echo 'include: b.yaml' >d/a.yaml
    echo 'include: ../d/a.yaml' >d/b.yaml
    refused "circle: d/a.yaml includes d/b.yaml includes d/../d/a.yaml"
    sign "$WALL" '{include: sign.yaml}'
    refused "circle: sign.yaml includes sign.yaml"
}

test_includes_that_multiply_meet_a_limit() {
    local level
    for level in {1..12}; do
        printf 'pages: [&a {include: %s.yaml}, *a, *a, *a]\n' $((level + 1)) >"$level.yaml"
    done
    echo 'pages: [{text: a}]' >13.yaml
    sign "$WALL" '{include: 1.yaml}'
    refused "limit of 1000 includes"
}

run_tests
