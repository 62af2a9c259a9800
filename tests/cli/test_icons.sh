#!/usr/bin/env bash
# dmdpack icons, and pictures in a line of text as a build sees them.
# shellcheck source=tests/cli/lib.sh
source "$(dirname "$0")/lib.sh"

test_the_list_and_the_schema_have_the_same_names_and_each_builds() {
    expect 0 dmdpack icons
    grep -Eq '^cup +food +coffee' stdout
    local names
    names=$(awk 'NR > 1 { print $1 }' stdout)
    dmdpack schema | jq -r '[.definitions.page.properties.icon | .. | .enum? // empty][0][]' >offered
    equal "$(grep -vx none offered)" "$names"
    printf 'name\n%s\n' "$names" >icons.csv
    sign "panel: p10" '{each: icons.csv, icon: "{name}", duration: 100ms}'
    expect 0 dmdpack check --strict sign.yaml
}

test_an_icon_or_a_group_is_printed() {
    expect 0 dmdpack icons pharmacy
    contains stdout "pharmacy (health)"
    equal "$(grep -c '^################################' stdout)" 6
    expect 0 dmdpack icons weather
    contains stdout "rain (weather)"
    lacks stdout "(food)"
    expect 1 dmdpack icons farmacy -o sheet.png
    contains stderr "did you mean 'pharmacy'?"
    [[ ! -e sheet.png ]] || fail "a sheet was written"
    expect 2 dmdpack icons -o sheet.gif
}

test_the_manual_shows_the_current_sheet() {
    expect 0 dmdpack icons -o sheet.png
    ffmpeg -nostdin -v error -i sheet.png -f rawvideo made.rgb
    ffmpeg -nostdin -v error -i "$ROOT/docs/images/icons.png" -f rawvideo shown.rgb
    cmp -s made.rgb shown.rgb || fail "run dmdpack icons -o docs/images/icons.png"
}

test_a_span_image_of_any_format_is_drawn_and_is_in_the_depfile() {
    local file
    for file in logo.png logo.jpg logo.webp logo.bmp; do
        make_media "$file" color=red:64x32,drawbox=w=32:h=16:c=black:t=fill -frames:v 1
    done
    echo '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 2 1"><path d="M1 0H2V1H0V.5H1Z" fill="red"/></svg>' >logo.svg
    for file in logo.*; do
        sign "panel: hub75-64x32, bits: 1" "{text: [{image: $file}], font: small, align: left, valign: top}"
        expect 0 dmdpack build --strict sign.yaml -o out --depfile sign.d
        contains sign.d "$file"
        expect 0 dmdpack preview sign.yaml --plain -o shown.png
        equal "$(pixel shown.png 15 7) $(pixel shown.png 7 3) $(pixel shown.png 16 7) $(pixel shown.png 15 8)" \
            "ff0000 000000 000000 000000"
    done
}

run_tests
