#!/usr/bin/env bash
# build --image, judged by fsck.fat and mtools; and folders that hold what an earlier build left.
# shellcheck source=tests/cli/lib.sh
source "$(dirname "$0")/lib.sh"
PATH=$PATH:/usr/sbin:/sbin

# holds IMAGE PACK: fsck.fat says only its version and its totals when it has no remark.
holds() {
    expect 0 fsck.fat -n "$1"
    equal "$(wc -l <stdout)" 2
    mtype -i "$1" ::SIGN.DMD | cmp - "$2"
}

tiles() { sign "panel: dmg1083, grid: $1" "{text: $2}"; }

test_an_image_is_a_small_sparse_fat32_volume_with_the_pack() {
    sign "panel: p10" "{text: Fresh bread, scroll: left}"
    expect 0 dmdpack build --image card.img --depfile sign.d
    contains stdout "image     card.img"
    contains sign.d "sdcard/SIGN.DMD card.img:"
    holds card.img sdcard/SIGN.DMD
    expect 0 fsck.fat -nv card.img
    contains stdout "32 bit entries"
    equal "$(wc -c <card.img)" $((33 << 20))
    (($(du -k card.img | cut -f1) < 1024)) || fail "the image is not sparse"
    mcopy -i card.img sign.yaml ::
    holds card.img sdcard/SIGN.DMD
}

test_an_image_has_no_time_stamp_and_nothing_of_the_one_that_it_replaces() {
    sign "panel: p10" "{text: Fresh bread, scroll: left}"
    expect 0 dmdpack build --image a.img
    sign "panel: p10" "{text: OPEN}"
    expect 0 dmdpack build --image a.img
    TZ=Asia/Tokyo expect 0 dmdpack build -o other --image new/b.img
    cmp a.img new/b.img
    expect 0 mdir -i a.img
    contains stdout 1980-01-01
}

test_each_tile_gets_an_image_with_its_name() {
    tiles 2x1 "Left right"
    expect 0 dmdpack build --image v1.2/card.img
    equal "$(echo v1.2/*)" "v1.2/card-tile-r1c1.img v1.2/card-tile-r1c2.img"
    holds v1.2/card-tile-r1c1.img sdcard/tile-r1c1/SIGN.DMD
    holds v1.2/card-tile-r1c2.img sdcard/tile-r1c2/SIGN.DMD
    expect 0 mdir -i v1.2/card-tile-r1c2.img
    contains stdout TILE-R1C2
    expect 0 dmdpack build --image v1.2/bare
    [[ -f v1.2/bare-tile-r1c1 ]] || fail "a name with no extension"
}

test_a_failed_build_or_write_leaves_the_old_image() {
    sign "panel: p10" "{text: OLD}"
    expect 0 dmdpack build --image card.img
    cp card.img kept.img
    sign "panel: p10" "{txet: NEW}"
    expect 1 dmdpack build --image card.img
    sign "panel: p10" "{text: NEW}"
    (ulimit -f 1000 && expect 1 dmdpack build --image card.img)
    contains stderr "card.img: error: cannot write"
    cmp card.img kept.img
    equal "$(echo card.img*)" card.img
}

test_an_image_never_replaces_a_picture_or_a_file_of_the_sign() {
    sign "panel: p10" "{text: OPEN}"
    expect 0 dmdpack build
    expect 2 dmdpack build --image logo.PNG
    expect 2 dmdpack build --image ""
    expect 1 dmdpack build --image ./sign.yaml
    contains stderr "the sign's own files"
    expect 1 dmdpack build --image sdcard/SIGN.DMD
    expect 1 dmdpack build --image sdcard
    contains stderr "a folder or a device"
    expect 0 dmdpack verify sdcard
}

# refused TEXT: no command shows anything of the folder.
refused() {
    for command in verify inspect preview wire; do
        expect 1 dmdpack "$command" sdcard
        contains stderr "$1"
    done
}

test_a_pack_beside_a_wall_is_named_and_kept_and_never_shown() {
    tiles 1x1 A
    expect 0 dmdpack build
    tiles 2x1 B
    expect 1 dmdpack build --strict
    expect 0 dmdpack build
    contains stderr "sdcard/SIGN.DMD: warning: this pack is left from an earlier sign"
    refused "two signs"
    tiles 1x1 C
    expect 0 dmdpack build
    contains stderr "sdcard/tile-r1c1/SIGN.DMD: warning"
    refused "two signs"
    expect 0 dmdpack verify sdcard/SIGN.DMD
    rm sdcard/SIGN.DMD
    expect 0 dmdpack verify sdcard
}

test_surplus_tiles_are_named_and_kept_and_never_shown() {
    tiles 2x1 A
    expect 0 dmdpack build
    expect 0 dmdpack build --strict
    tiles 1x2 B
    expect 0 dmdpack build
    contains stderr "sdcard/tile-r1c2/SIGN.DMD: warning"
    refused "left from an earlier"
    rm sdcard/tile-r1c2/SIGN.DMD
    expect 0 dmdpack build --strict
    equal "$(fact sdcard .height)" 156
}

test_tiles_hung_in_any_order_are_one_sign() {
    sign "panel: dmg1083, chain: [{at: [78, 78]}, {at: [0, 0]}]" "{background: red}"
    expect 0 dmdpack build --strict
    expect 0 dmdpack build --strict
    equal "$(fact sdcard .tiles)" 2
}

test_an_image_in_place_of_a_pack_is_called_what_it_is() {
    sign 'panel: p10' '{text: Hi}'
    expect 0 dmdpack build --image card.img
    for command in verify inspect preview wire; do
        expect 1 dmdpack "$command" card.img
        contains stderr "the image of a whole card"
    done
}

test_all_outputs_change_or_none() {
    local options
    sign 'panel: p10' '{text: Old}'
    expect 0 dmdpack build --image card.img --depfile sign.d
    cksum sdcard/* card.img sign.d >before
    sign 'panel: p10' '{text: New}'
    # The limit has room for the pack, but not for the image.
    (ulimit -f 1000 && expect 1 dmdpack build --image card.img --depfile sign.d)
    contains stderr "card.img: error: cannot write the file"
    for options in '--image card.img --depfile sdcard' '--image card.img --depfile ./card.img' \
        '--depfile sdcard/SIGN.DMD' '--image sign.yaml'; do
        # shellcheck disable=SC2086 # several options
        expect 1 dmdpack build $options
    done
    equal "$(cksum sdcard/* card.img sign.d)" "$(cat before)"
    equal "$(find . -name '*.part')" ""
}

run_tests
