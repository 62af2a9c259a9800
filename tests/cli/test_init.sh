#!/usr/bin/env bash
# dmdpack init: the first script and the test card.
# shellcheck source=tests/cli/lib.sh
source "$(dirname "$0")/lib.sh"

# pixels SCRIPT CROP: the first frame's pixels within an ffmpeg crop, in hexadecimal.
pixels() {
    dmdpack preview "$1" --plain -o frame.png >/dev/null
    ffmpeg -v error -i frame.png -vf "crop=$2" -f rawvideo -pix_fmt rgb24 - | od -An -v -tx1 |
        tr -d ' \n'
}

test_the_first_script_builds_with_no_warning_on_every_panel() {
    expect 0 dmdpack init
    for file in "$ROOT"/libdmdpack/panels/*.yaml; do
        sed "s/panel: p10/panel: $(basename "$file" .yaml)/" sign.yaml >other.yaml
        expect 0 dmdpack check --strict other.yaml
        expect 0 dmdpack init "${file##*/}" --panel "$(basename "$file" .yaml)"
        expect 0 dmdpack check --strict "${file##*/}"
    done
    contains other.yaml "panel: $(basename "$file" .yaml) "
}

test_each_template_gives_its_example() {
    local folder name
    expect 0 dmdpack init --templates
    mv stdout list
    for folder in "$ROOT"/examples/*/; do
        name=$(basename "$folder")
        grep -q "^$name  *[A-Z].*[.]$" list || fail "$name is not described: $(cat list)"
        expect 0 dmdpack init "$name" --template "$name"
        diff -r -x sign.yaml -x .dmdpack -x sdcard "$folder" "$name"
        diff <(grep -v '^#\|^$' "$folder/sign.yaml") <(grep -v '^#\|^$' "$name/sign.yaml")
    done
}

test_a_template_moves_to_another_display_or_says_that_it_cannot() {
    expect 0 dmdpack init a --template clock --panel hub75-64x32
    equal "$(fact "$(dmdpack build a -o a >/dev/null && echo a)" .width)" 64
    contains a/sign.yaml "brightness: "
    expect 0 dmdpack init b --template opening-hours --grid 3x1
    contains b/sign.yaml "panel: p10"
    expect 1 dmdpack init c --template cafe --panel max7219-fc16
    contains stderr "does not build for this display"
    expect 1 dmdpack init c --template caffe
    contains stderr "did you mean 'cafe'"
    [[ ! -e c ]] || fail "it made the folder"
    echo mine >menu.csv
    expect 1 dmdpack init --template cafe
    equal "$(cat menu.csv)" mine
}

test_the_test_card_builds_with_no_warning_on_every_kind_of_panel() {
    for panel in p10 matrix-16x16 bicolor-40x16 max7219-fc16 hub75-32x16 hub75-64x64 dmg1083; do
        expect 0 dmdpack init "$panel" --test-card --panel "$panel" --grid 2x1
        expect 0 dmdpack check --strict "$panel/sign.yaml"
    done
    expect 0 dmdpack init many --test-card --panel max7219-fc16 --grid 16x8
    expect 0 dmdpack check --strict many/sign.yaml
}

test_the_script_links_a_schema_inside_the_project() {
    expect 0 dmdpack init shop
    link=$(sed -n '1s/^# yaml-language-server: .schema=//p' shop/sign.yaml)
    dmdpack schema | cmp - "shop/$link"
    dmdpack schema panel | cmp - shop/.dmdpack/panel.schema.json
    dmdpack schema board | cmp - shop/.dmdpack/board.schema.json
}

test_a_file_in_the_way_stops_everything() {
    echo mine >sign.yaml
    expect 1 dmdpack init --panel p10 --ci
    contains stderr "sign.yaml: error: the file already exists"
    equal "$(cat sign.yaml)" mine
    [[ ! -e .dmdpack && ! -e .github ]] || fail "it wrote other files"
    mkdir linked
    ln -s nowhere linked/sign.yaml
    expect 1 dmdpack init linked
}

test_a_bad_display_writes_nothing() {
    expect 1 dmdpack init new --panel p100
    contains stderr "p10"
    expect 1 dmdpack init new --grid $'2x1\nfps: 1'
    expect 1 dmdpack init new --test-card --wiring zigzag
    [[ ! -e new ]] || fail "it made the folder"
}

test_a_profile_is_found_from_the_new_folder() {
    dmdpack panels p10 >"my: #1.yaml"
    expect 0 dmdpack init shop --panel "my: #1.yaml"
    expect 0 dmdpack check --strict shop/sign.yaml
}

test_the_test_card_numbers_panels_along_the_cable() {
    expect 0 dmdpack init row --test-card --grid 4x1
    expect 0 dmdpack init wall --test-card --grid 2x2 --wiring serpentine
    # A p10's data enters at the right, and a serpentine comes back along the row above.
    equal "$(pixels wall/sign.yaml 32:16:32:16)" "$(pixels row/sign.yaml 32:16:96:0)"
    third=$(pixels row/sign.yaml 32:16:32:0)
    equal "$(pixels wall/sign.yaml 32:16:0:0)" "$third"
    [[ $(pixels wall/sign.yaml 32:16:32:0) != "$third" ]] || fail "two panels look the same"
}

test_the_test_card_takes_the_display_of_an_existing_script() {
    cat >sign.yaml <<'YAML'
display:
  panel: {base: hub75-32x16, colors: [R, B, G]}
  chain: [{at: [0, 0]}, {at: [32, 0], rotate: 90}]
pages: [{image: missing.png}]
YAML
    cp sign.yaml before
    expect 0 dmdpack init --test-card
    cmp sign.yaml before
    equal "$(pixels test-card.yaml 1:1:32:0)" ffffff
    equal "$(pixels test-card.yaml 2:1:10:13)" ff000000ff00
    expect 1 dmdpack init --test-card
}

test_the_folder_that_init_made_stands_for_its_script() {
    expect 0 dmdpack init shop
    expect 0 dmdpack check shop
    expect 0 dmdpack build shop
    expect 0 dmdpack diff --exit-code shop sdcard
    # A pack in it comes first, since a card may carry its own script.
    sign 'panel: p10' '{text: Other}'
    expect 0 dmdpack build -o shop
    expect 0 dmdpack diff --exit-code shop sign.yaml
    expect 1 dmdpack check sdcard
    contains stderr "sdcard/sign.yaml"
}

test_a_longer_first_text_is_shown_whole() {
    expect 0 dmdpack init
    sed -i "s/text: Hello/text: Welcome to Smith's Bakery, open daily/" sign.yaml
    expect 0 dmdpack build --strict
    printf 'display: {panel: p10}\npages: [{text: "%s", size: fill, scroll: auto}]\n' \
        "Welcome to Smith's Bakery, open daily" >alone.yaml
    expect 0 dmdpack build alone.yaml -o alone
    equal "$(fact sdcard '.programs[0].pages[0].frames')" "$(fact alone .frames)"
}

run_tests
