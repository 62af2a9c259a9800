#!/usr/bin/env bash
# dmdpack fonts: the list, one font's facts, and specimen sheets.
# shellcheck source=tests/cli/lib.sh
source "$(dirname "$0")/lib.sh"

test_the_list_gives_each_built_in_with_its_heights_and_coverage() {
    expect 0 dmdpack fonts
    grep -Eq '^bold +16 px .*ASCII, Latin-1, Latin Extended-A, .*Cyrillic, euro, arrows' stdout
    grep -Eq '^small +8 px +7 px +ASCII, Latin-1, Latin Extended-A, Greek, Cyrillic, euro' stdout
    grep -Eq '^tiny +6 px +5 px +ASCII, Latin-1, .*euro, arrows' stdout
}

test_a_system_font_is_described_by_its_bare_name() {
    expect 0 dmdpack fonts DejaVuSans-Bold.ttf --size 14
    contains stdout "DejaVu Sans Bold"
    contains stdout "at size 14"
    expect 0 dmdpack fonts unifont.otf
    contains stdout "sharp at multiples of 16"
    contains stdout "Hebrew, Arabic, Devanagari, Thai, kana, Chinese, Hangul"
}

test_a_sheet_shows_the_font_and_the_text_asked_for() {
    expect 0 dmdpack fonts small -o usual.png
    expect 0 dmdpack fonts small --text "Café" -o composed.png
    expect 0 dmdpack fonts SMALL --text $'Cafe\xcc\x81' -o combined.png
    cmp combined.png composed.png
    ! cmp -s usual.png composed.png || fail "--text changed nothing"
    expect 1 dmdpack fonts small --text "白" -o missing.png
    contains stderr "U+767D"
    [[ ! -e missing.png ]] || fail "a sheet was written"
}

test_bdf_pcf_gzipped_pcf_and_otb_give_the_same_glyphs() {
    mkdir bdf pcf gz otb
    cp "$ROOT/fonts/tiny.bdf" bdf/font
    bdftopcf -o pcf/font bdf/font
    gzip <pcf/font >gz/font
    fonttosfnt -o otb/font bdf/font
    for kind in bdf pcf gz otb; do
        expect 0 dmdpack fonts "$kind/font" --text "Quay 12 → 3,50 €" -o "$kind.png"
        contains stdout "sizes:      6"
        cmp "$kind.png" bdf.png
    done
}

test_a_size_that_a_bitmap_font_lacks_is_refused() {
    expect 1 dmdpack fonts small --size 12
    contains stderr "its sizes are: 8"
}

test_a_mistyped_name_gets_a_suggestion() {
    expect 1 dmdpack fonts blod
    contains stderr "did you mean 'bold'?"
}

test_a_fonts_own_name_cannot_steer_the_terminal() {
    sed $'s/^FAMILY_NAME .*/FAMILY_NAME "A\033[2JB"/' "$ROOT/fonts/tiny.bdf" >odd.bdf
    expect 0 dmdpack fonts odd.bdf
    contains stdout "[2JB"
    lacks stdout $'\033'
}

test_options_that_cannot_apply_are_wrong_usage() {
    expect 2 dmdpack fonts -o sheet.png
    expect 2 dmdpack fonts small -o sheet.gif
    expect 2 dmdpack fonts small --text Hello
    expect 2 dmdpack fonts small --size 100000
}

run_tests
