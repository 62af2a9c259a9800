#!/usr/bin/env bash
# build --each: one sign for each row of a table.
# shellcheck disable=SC2016 # ${name} is the script's, not the shell's
# shellcheck source=tests/cli/lib.sh
source "$(dirname "$0")/lib.sh"

start() {
    sign 'panel: p10, grid: 2x1' '{text: "${branch} ${opens}", duration: "${time}"}' \
        'vars: {branch: , opens: "8", time: 2s}'
    printf '%s\n' "$@" >t.csv
}

fleet() { dmdpack build --each t.csv -o 'out/{branch}' "$@"; }

# has_pack FOLDER [OPTION...]: it is what one build with those options gives.
has_pack() {
    expect 0 dmdpack build -o single "${@:2}"
    cmp single/SIGN.DMD "$1/SIGN.DMD" || fail "$1 differs"
}

contents() { find out -type f -exec sha256sum {} + | sort; }

test_each_row_gives_the_pack_that_set_would() {
    start branch,Opens,phone Leeds,9,1 York,,2 Zürich,7,3
    expect 0 fleet --strict --jobs 3
    contains stdout "out/Leeds to out/Zürich: 3 signs"
    equal "$(find out -type f | wc -l)" 3
    has_pack out/Leeds --set branch=Leeds --set opens=9
    has_pack out/York --set branch=York
    has_pack out/Zürich --set branch=Zürich --set opens=7
    expect 0 fleet --set opens=6
    has_pack out/Leeds --set branch=Leeds --set opens=6
}

test_threads_share_nothing_that_changes_a_pack() {
    make_noise logo.png 32x16
    sign 'panel: p10' '{image: logo.png}, {text: "${branch}"}' 'vars: {branch: }'
    { echo branch && seq 12; } >t.csv
    expect 0 fleet --jobs 4
    has_pack out/12 --set branch=12
}

test_the_table_is_read_as_spreadsheets_save_it() {
    start
    echo 'encoding: windows-1251' >>sign.yaml
    printf 'Our shops;;\r\nBranch;opens;\r\n"\xce\xec\xf1\xea";9,5;\r\n;;\r\n' >t.csv
    expect 0 fleet --strict
    has_pack out/Омск --set branch=Омск --set opens=9,5
}

test_one_bad_row_leaves_every_old_pack_whole() {
    start branch,opens a,1 b,1 c,1 d,1
    expect 0 fleet --image 'out/{branch}.img' --depfile out/fleet.d
    contents >before
    start branch,opens,time a,2,1s b,2,1s c,2,soon d,2,never e,2,soon
    expect 1 fleet --image 'out/{branch}.img' --depfile out/fleet.d
    contains stderr "not 'soon' (t.csv row 4 and 1 more)"
    contains stderr "not 'never' (t.csv row 5)"
    equal "$(contents)" "$(cat before)"
}

test_an_error_names_the_row_and_the_included_file() {
    start branch,ink a,red b,reed
    sign 'panel: p10' '{include: part.yaml}' 'vars: {branch: , ink: }'
    echo 'pages: [{text: a, color: "${ink}"}]' >part.yaml
    expect 1 dmdpack check --each t.csv
    grep -q '^part.yaml:1:26: error: .*(t.csv row 3)$' stderr || fail "$(cat stderr)"
}

test_a_warning_fails_a_strict_fleet() {
    start branch,opns a,1
    expect 1 fleet --strict
    contains stderr "the column 'opns' is no var, so it does not set 'opens'"
    equal "$(contents)" ""
    sign 'panel: p10' '{text: a}'
    expect 0 fleet
    contains stderr "all the signs are the same"
}

test_two_rows_may_not_name_one_folder() {
    local pair
    for pair in 'Leeds Leeds' 'Leeds LEEDS' 'Ltd Ltd.' $'Zo\xc3\xab ZOE\xcc\x88'; do
        # shellcheck disable=SC2086 # it is two rows
        start branch York $pair
        expect 1 fleet
        contains stderr "t.csv:4:1: error: rows 3 and 4 both name"
    done
    expect 1 dmdpack build --each t.csv
    contains stderr "-o 'out/{branch}'"
    start branch a b
    expect 1 fleet --image card.img
    contains stderr "both name 'card.img'"
    expect 1 dmdpack build --each t.csv -o 'out/{brunch}'
    contains stderr "did you mean 'branch'"
    [[ ! -e out ]] || fail "it made a folder"
}

test_a_cell_cannot_lead_out_of_the_folder() {
    local cell
    for cell in .. . ../x "$PWD/x" 'a\b' C:x ''; do
        start branch,opens "$cell,1"
        expect 1 fleet
        contains stderr "the 'branch' of row 2 cannot be part of a folder's name"
    done
}

test_the_depfile_has_every_pack_and_every_row_s_files() {
    sign 'panel: p10' '{include: "${branch}.yaml"}' 'vars: {branch: }'
    echo 'pages: [{text: a}]' | tee a.yaml >b.yaml
    printf 'branch\na\nb\n' >t.csv
    expect 0 fleet --depfile fleet.d
    equal "$(sed '/[^\\]$/q' fleet.d | tr -d '\\\n' | tr -s ' ')" \
        "out/a/SIGN.DMD out/b/SIGN.DMD: a.yaml b.yaml sign.yaml t.csv"
}

test_a_fleet_needs_no_more_open_files_than_a_sign() {
    start branch {1..60}
    (ulimit -n 32 && expect 0 fleet --jobs 2)
    equal "$(find out -name SIGN.DMD | wc -l)" 60
}

run_tests
