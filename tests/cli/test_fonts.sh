#!/usr/bin/env bash
# dmdpack fonts: the list, one font's facts, and specimen sheets.
# shellcheck source=tests/cli/lib.sh
source "$(dirname "$0")/lib.sh"

test_the_list_gives_each_built_in_with_its_heights_and_coverage() {
    expect 0 dmdpack fonts
    grep -Eq '^bold +16 px .*ASCII, Latin-1, Latin Extended-A, Vietnamese, Greek, Cyrillic, euro, arrows' stdout
    grep -Eq '^small +8 px +7 px +ASCII, Latin-1, Latin Extended-A, Greek, Cyrillic, euro' stdout
    grep -Eq '^tiny +6 px +5 px +ASCII, Latin-1, .*euro, arrows' stdout
}

test_a_system_font_is_described_by_its_bare_name() {
    expect 0 dmdpack fonts DejaVuSans-Bold.ttf --size 14
    contains stdout "DejaVu Sans Bold"
    contains stdout "at size 14"
    expect 0 dmdpack fonts Inter.var.ttf
    contains stdout "weight 100 to 900"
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

test_a_pcf_in_a_legacy_character_set_gives_its_letters() {
    sed 's/^FONT .*/FONT -a-b-medium-r-normal--6-60-72-72-p-40-koi8-r/; s/^CHARSET_/OTHER_/' \
        "$ROOT/fonts/tiny.bdf" | bdftopcf -o koi.pcf
    sign "panel: p10" "{text: П, font: koi}" "fonts: {koi: koi.pcf}"
    expect 0 dmdpack preview sign.yaml --plain -o koi.png
    sign "panel: p10" "{text: ð, font: tiny}" # Latin-1's letter at KOI8's code for П
    expect 0 dmdpack preview sign.yaml --plain -o latin.png
    cmp koi.png latin.png
}

test_a_size_that_a_bitmap_font_lacks_is_refused() {
    expect 1 dmdpack fonts small --size 12
    contains stderr "its sizes are: 8"
}

test_a_fonts_name_matches_in_either_normal_form() {
    sign 'panel: p10' '{text: A, font: "Gro\u0308b"}' 'fonts: {Gröb: small}'
    expect 0 dmdpack check --strict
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

# pasted_hint DISPLAY FONTS PAGE: the page lacks a glyph, and builds once its hint is pasted. The
# pasted font is left in the file `font`.
pasted_hint() {
    sign "$1" "{$3${2:+, font: own}}" "${2:+fonts: {own: $2\}}"
    expect 1 dmdpack build sign.yaml
    local fonts keys
    fonts=$(sed -n "s/^hint: .*'\(fonts: {.*}\)' with .*/\1/p" stderr)
    keys=$(sed -n "s/^hint: .*' with '\(.*\)'$/\1/p" stderr | sed "s/' and '/, /")
    sign "$1" "{$3, $keys}" "$fonts"
    expect 0 dmdpack build --strict sign.yaml
    echo "$fonts $keys" >font
}

test_the_hint_for_a_missing_glyph_builds_when_pasted_and_suits_the_sign() {
    pasted_hint "panel: hub75-128x64" "" "text: 🍕 Pizza"
    contains font "{file: bold, fallback: [NotoColorEmoji.ttf]}"
    pasted_hint "panel: max7219-fc16, grid: 8x1" "" "text: 🍕 Pizza"
    contains font "{file: small, "
    pasted_hint "panel: p10" "" "text: 欢迎光临 👍🏽"
    contains font "{file: bold, fallback: [NotoColorEmoji.ttf, unifont.otf]}} font: main, scroll: left"
    pasted_hint "panel: hub75-128x64" "{file: Inter.var.ttf, size: 20, weight: bold}" "text: Open שלום"
    contains font "size: 20, weight: 700, fallback: [DejaVuSans.ttf]"
    mkdir "my fonts"
    cp "$ROOT/fonts/tiny.bdf" "my fonts/a, b.bdf"
    pasted_hint "panel: hub75-128x64" '{file: "my fonts/a, b.bdf", scale: 2, fallback: small}' "text: Жар 😀"
    contains font "scale: 2"
}

# lit_pixels PICTURE WIDTH:HEIGHT:X:Y
lit_pixels() {
    ffmpeg -nostdin -v error -i "$1" -vf "format=rgb24,crop=$2" -f rawvideo - | tr -d '\0' | wc -c
}

test_scrolling_text_keeps_clear_of_a_border() {
    sign "panel: p10" "{text: ████████████, font: u, scroll: left, loop: true, border: still}" \
        "fonts: {u: {file: DejaVuSans.ttf, size: 8}}"
    expect 0 dmdpack preview sign.yaml --plain --frame 30 -o frame.png
    equal "$(($(lit_pixels frame.png 1:14:1:1) + $(lit_pixels frame.png 1:14:30:1)))" 0
    (($(lit_pixels frame.png 1:14:2:1) > 0)) || fail "the text is not beside the gap"
}

test_emoji_keep_their_colours_as_they_scroll_and_are_shapes_on_one_colour() {
    local fonts="fonts: {main: {file: bold, fallback: NotoColorEmoji.ttf}}"
    sign "panel: hub75-32x16" "{text: 🟦, font: main}" "$fonts"
    expect 0 dmdpack preview sign.yaml --plain -o still.png
    local blue
    blue=$(pixel still.png 16 8)
    ((0x${blue:0:2} < 0x50 && 0x${blue:4:2} > 0xb0)) || fail "the square is $blue"
    sign "panel: hub75-32x16" "{text: 🟦🟦🟦, font: main, scroll: left, loop: true, letter_spacing: -4}" "$fonts"
    expect 0 dmdpack preview sign.yaml --plain --frame 50 -o scrolled.png
    equal "$(pixel scrolled.png 16 8)" "$blue"
    sign "panel: hub75-32x16" "{text: 🟦🟦, font: main, letter_spacing: -1, align: left, enter: {effect: typewriter, duration: 1s}}" "$fonts"
    expect 0 dmdpack preview sign.yaml --plain --frame 5 -o typed.png
    equal "$(pixel typed.png 8 8) $(pixel typed.png 24 8)" "$blue 000000"
    for panel in p10 p10-bicolor; do
        sign "panel: $panel" "{text: 🟦, font: main, color: red}" "$fonts"
        expect 0 dmdpack preview sign.yaml --plain -o shape.png
        equal "$(pixel shape.png 16 8)" ff0000
    done
}

run_tests
