#!/usr/bin/env bash
# Files that are open elsewhere, and bytes that must stay as they are.
# shellcheck source=tests/windows/lib.sh
source "$(dirname "$0")/lib.sh"

test_while_one_pack_is_open_elsewhere_no_tile_is_replaced() {
    local tile
    sign 'panel: dmg1083, grid: 2x1' '{text: OLD}'
    expect 0 dmdpack build
    cp -R sdcard old
    sign 'panel: dmg1083, grid: 2x1' '{text: NEW}'
    for tile in tile-r1c1 tile-r1c2; do
        hold "sdcard/$tile/SIGN.DMD"
        expect 1 dmdpack build
        let_go
        contains stderr "$tile/SIGN.DMD: error: cannot replace the file: another program has it open"
        diff -r old sdcard
    done
    expect 0 dmdpack build
    expect 1 diff -r old sdcard
}

test_a_table_that_is_open_elsewhere_is_read() {
    printf 'dish\r\nTea\r\nSoup\r\n' >menu.csv
    page "{each: menu.csv, text: '{dish}'}"
    hold menu.csv
    expect 0 dmdpack build
    let_go
    same_as_native sdcard/SIGN.DMD sign.yaml
}

test_builds_into_one_folder_take_turns() {
    local builders=() builder
    page '{text: A long way round, scroll: left, loop: true, duration: 1m}'
    for _ in 1 2 3 4; do
        dmdpack build >/dev/null &
        builders+=($!)
    done
    for builder in "${builders[@]}"; do
        wait "$builder"
    done
    equal "$(ls sdcard)" SIGN.DMD
    same_as_native sdcard/SIGN.DMD sign.yaml
}

test_a_file_is_known_under_another_spelling() {
    page '{text: A}'
    cp sign.yaml kept
    expect 1 dmdpack build --image "Z:${PWD//\//\\}\\SIGN.YAML"
    contains stderr "cannot replace one of the sign's own files"
    cmp kept sign.yaml
}

test_scratch_files_go_where_tmp_says_and_leave_nothing() {
    mkdir scratch
    make_traffic_light a.gif
    page '{image: a.gif}'
    expect 0 batch 'set TMP=scratch' '%DMDPACK% preview -o a.png'
    equal "$(ls -A scratch)" ""
    expect 1 batch 'set TMP=absent' '%DMDPACK% preview -o a.png'
    contains stderr "set TMP to a folder that has room"
}

test_what_is_printed_has_the_native_bytes() {
    page '{text: "看板 é", colr: red}'
    expect 1 dmdpack check
    mv stderr windows
    expect 1 "$NATIVE_DMDPACK" check
    cmp windows stderr
    page '{text: Café}'
    local command
    for command in wire preview; do
        cmp <(dmdpack "$command" sign.yaml) <("$NATIVE_DMDPACK" "$command" sign.yaml)
    done
}

run_tests
