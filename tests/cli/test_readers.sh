#!/usr/bin/env bash
# All the commands that read a pack agree on what is wrong with it, or with its card.
# shellcheck source=tests/cli/lib.sh
source "$(dirname "$0")/lib.sh"

PACK=sdcard/SIGN.DMD
RECORD_CRC_AT=24

number_at() { echo $(($(od -An -tu"$2" -j "$1" -N "$2" $PACK))); }

# put OFFSET < BYTES
put() { dd of="$PACK" bs=1 seek="$1" conv=notrunc status=none; }

# seal FROM SIZE: writes the CRC of those bytes after them. A gzip file ends with it and a size.
seal() {
    dd if=$PACK bs=1 skip="$1" count="$2" status=none | gzip >sealed.gz
    dd if=sealed.gz bs=1 skip=$(($(wc -c <sealed.gz) - 8)) count=4 status=none | put $(($1 + $2))
}

seal_header() { seal 0 $((12 + 16 * $(number_at 6 2))); }

rename_section() {
    printf %s "$2" | put "$(grep -abo "$1" "$PACK" | sed -n '1s/:.*//p')"
    seal_header
}

build_two_pages() {
    sign 'panel: p10' '{text: A}, {text: B}'
    expect 0 dmdpack build -o good
    expect 0 dmdpack build
}

# all_say TEXT COMMAND...
all_say() {
    local command
    for command in "${@:2}"; do
        # shellcheck disable=SC2086 # Each is several words.
        expect 1 dmdpack $command sdcard
        contains stderr "$1"
        equal "$(cat stdout)" ""
    done
}

FRAME_READERS=(verify 'wire --frame 90' 'preview --frame 90 -o out.png')
READERS=("${FRAME_READERS[@]}" inspect)

test_version_0_is_damage() {
    build_two_pages
    printf '\0' | put 4
    seal_header
    all_say "the header at byte 0 is damaged" "${READERS[@]}"
}

test_a_higher_version_needs_a_newer_player() {
    build_two_pages
    printf '\x63' | put 4
    seal_header
    all_say "needs a newer player: its header gives format 99" "${READERS[@]}"
}

test_an_unknown_section_counts_only_with_a_capital() {
    build_two_pages
    rename_section page zzzz
    expect 0 dmdpack verify sdcard
    expect 0 dmdpack wire sdcard
    rename_section zzzz Zzzz
    all_say "needs a newer player: it has a section Zzzz" "${READERS[@]}"
}

test_an_unknown_encoding_needs_a_newer_player() {
    build_two_pages
    local index second
    index=$(dmdpack inspect sdcard | sed -n 's/.*INDX: .* at //p')
    second=$(number_at $((index + 12)) 4)
    printf '\x63' | put $((second + 12))
    seal "$second" $RECORD_CRC_AT
    all_say "needs a newer player" "${FRAME_READERS[@]}"
    expect 1 dmdpack verify sdcard
    contains stderr "the frame for tick 90 has encoding 99"
    lacks stderr damaged
}

test_a_pack_that_a_player_would_ignore_is_named() {
    build_two_pages
    echo notes >sdcard/notes.txt
    cp $PACK sdcard/._SIGN.DMD
    expect 0 dmdpack verify sdcard
    equal "$(cat stderr)" ""
    local stray
    for stray in 'SIGN (1).DMD' SIGN.DMD.txt SIGN sdcard/SIGN.DMD wall/tile-r1c1/sign.dmd; do
        rm -rf card
        mkdir -p "$(dirname "card/$stray")"
        cp $PACK "card/$stray"
        expect 1 dmdpack verify card
        contains stderr "there is no SIGN.DMD"
        contains stderr "card/$stray: warning: a player ignores this pack"
        cp $PACK card
        expect 0 dmdpack verify card
        contains stderr "card/$stray: warning: a player ignores this pack"
    done
}

test_a_stray_pack_in_a_tile_is_named() {
    sign 'panel: dmg1083, grid: 2x1' '{text: A}'
    expect 0 dmdpack build
    expect 0 dmdpack verify sdcard
    equal "$(cat stderr)" ""
    cp sdcard/tile-r1c2/SIGN{,2}.DMD
    expect 0 dmdpack verify sdcard
    contains stderr "tile-r1c2/SIGN2.DMD: warning: a player ignores this pack"
}

# mix_tiles PAGES OTHER_PAGES [MORE OTHER_MORE]: sdcard gets a tile of each sign.
mix_tiles() {
    sign 'panel: dmg1083, grid: 2x1' "$2" "${4:-}"
    expect 0 dmdpack build -o other
    sign 'panel: dmg1083, grid: 2x1' "$1" "${3:-}"
    expect 0 dmdpack build
    cp {other,sdcard}/tile-r1c2/SIGN.DMD
}

test_tiles_of_two_builds_are_no_wall() {
    mix_tiles '{text: A}' '{text: A}'
    expect 0 dmdpack verify sdcard
    mix_tiles '{text: A}' '{text: B}'
    all_say "tile-r1c2/SIGN.DMD: error: this tile is from another build" "${READERS[@]}"
    mix_tiles '{clock: "%H"}' '{clock: "%H"}' 'timezone: Asia/Tokyo' 'timezone: Asia/Dubai'
    all_say "this tile is from another build" verify
}

test_tiles_with_no_build_id_are_told_apart_by_their_pages() {
    local duration status=0 tile
    for duration in 3s 9s; do
        mix_tiles '{text: A, duration: 3s}' "{text: B, duration: $duration}"
        for tile in sdcard/*/SIGN.DMD; do
            PACK=$tile rename_section hash none
        done
        expect $((status++)) dmdpack verify sdcard
    done
    contains stderr "this tile is from another build"
}

run_tests
