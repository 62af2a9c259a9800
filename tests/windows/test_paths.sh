#!/usr/bin/env bash
# Paths as Windows spells them, and its folders of fonts.
# shellcheck source=tests/windows/lib.sh
source "$(dirname "$0")/lib.sh"

# shop FOLDER: a sign with a picture in a folder of its own.
shop() {
    mkdir -p "$1/art"
    make_media "$1/art/logo.png" testsrc=s=16x16 -frames:v 1
    (cd "$1" && page "{image: 'art\\logo.png'}")
}

test_paths_in_a_script_start_from_its_folder_however_that_is_spelled() {
    plug_in e:
    shop drive/shop
    local script
    for script in 'drive\shop\sign.yaml' 'drive\shop' "drive\\shop\\" 'E:\shop\sign.yaml' e:/shop \
        'E:shop\sign.yaml' '\\?\E:\shop\sign.yaml' '.\drive/shop\..\shop'; do
        rm -rf cards
        expect 0 dmdpack build --strict "$script" -o 'cards\new\shop'
        contains stdout 'cards\new\shop\SIGN.DMD'
        same_as_native cards/new/shop/SIGN.DMD drive/shop
    done
}

test_a_card_is_a_drive() {
    plug_in f:
    sign 'panel: p10' '{text: OPEN}'
    local card
    for card in "F:\\" F:/ F:; do
        rm -f drive/SIGN.DMD
        expect 0 dmdpack build -o "$card"
        contains stdout "${card}SIGN.DMD"
        equal "$(ls drive)" SIGN.DMD
        expect 0 dmdpack verify "$card"
    done
    expect 0 batch F: "%DMDPACK% verify \\"
    expect 1 dmdpack build -o "Q:\\"
    contains stderr 'Q:\SIGN.DMD: error: cannot write the file: No such file or directory'
}

test_a_script_may_name_a_file_on_a_drive_or_a_share() {
    plug_in unc/server/signs
    shop drive/shop
    mkdir other
    local picture
    for picture in '\\server\signs\shop\art\logo.png' '\\?\UNC\server\signs\shop\art\logo.png' \
        "Z:$PWD/drive/shop/art/logo.png"; do
        (cd other && page "{image: '$picture'}")
        rm -rf drive/cards
        expect 0 dmdpack build --strict other -o '\\server\signs\cards\1'
        same_as_native drive/cards/1/SIGN.DMD drive/shop
    done
}

test_names_may_have_any_character_and_paths_any_length() {
    local folder=Вывеска-看板-🙂
    folder=$folder/$(printf 'a long name %s/' {10..40})é
    shop "$folder"
    expect 0 dmdpack build "$folder" -o "${folder//\//\\}\\karte-ü"
    contains stdout 'karte-ü\SIGN.DMD'
    same_as_native "$folder/karte-ü/SIGN.DMD" "$folder"
    expect 0 dmdpack preview "$folder" -o 预览.png
    [[ -s 预览.png ]]
    (cd "$folder" && page '{image: art/lögo.png}')
    expect 1 dmdpack check "$folder"
    contains stderr "did you mean 'logo.png'?"
}

test_a_folder_that_powershell_completed_keeps_its_last_backslash() {
    shop 'my sign'
    expect 0 batch '%DMDPACK% build ".\my sign\" -o ".\my card\" --strict'
    same_as_native 'my card/SIGN.DMD' 'my sign'
}

test_other_arguments_are_split_by_the_rules_of_microsoft() {
    # The examples of "Parsing C command-line arguments". An unknown command is shown as it came.
    local typed wanted
    while IFS='|' read -r typed wanted; do
        expect 2 batch "%DMDPACK% $typed"
        contains stderr "unknown command '$wanted'"
    done <<'END'
"a b c" d e|a b c
"ab\"c" "\\" d|ab"c
a\\\b d"e f"g h|a\\\b
d"e f"g h|de fg
a\\\"b c d|a\"b
a\\\\"b c" d e|a\\b c
a"b"" c d|ab" c d
"say \"hi\" now"|say "hi" now
"" a|
END
}

test_each_tile_has_its_folder_and_its_image() {
    sign 'panel: dmg1083, grid: 2x1' '{text: OPEN}'
    expect 0 dmdpack build -o 'out\wall' --image 'out.d\card'
    equal "$(echo out/wall/*/* out.d/*)" \
        "out/wall/tile-r1c1/SIGN.DMD out/wall/tile-r1c2/SIGN.DMD out.d/card-tile-r1c1 out.d/card-tile-r1c2"
    expect 2 dmdpack build --image "out.d\\"
}

test_a_dependency_file_has_slashes_and_plain_drives() {
    plug_in g:
    shop 'drive/my shop'
    expect 0 dmdpack build 'G:\my shop' -o 'G:\card' --depfile 'deps\sign.d'
    diff - deps/sign.d <<'END'
G:/card/SIGN.DMD: \
  G:/my\ shop/art/logo.png \
  G:/my\ shop/sign.yaml
G:/my\ shop/art/logo.png:
G:/my\ shop/sign.yaml:
END
}

test_init_names_a_panel_from_the_new_folder() {
    mkdir -p shop/panels
    echo '{base: p10}' >shop/panels/mine.yaml
    expect 0 dmdpack init shop --panel 'shop\panels\mine.yaml'
    contains shop/sign.yaml 'panel: panels/mine.yaml'
    expect 0 dmdpack init other --panel 'shop\panels\mine.yaml'
    expect 0 dmdpack check other
}

test_an_svg_links_by_drive_only_within_the_folder_of_the_sign() {
    plug_in h:
    shop drive/shop
    cp drive/shop/art/logo.png drive/outside.png
    (cd drive/shop && page '{image: a.svg}')
    local url
    link() {
        echo "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 2 1'><image width='2' height='1' href='$1'/></svg>" >drive/shop/a.svg
    }
    for url in file:///H:/shop/art/logo.png 'h:\SHOP\art\logo.png' 'art\logo.png'; do
        link "$url"
        expect 0 dmdpack check 'H:\shop'
    done
    for url in file:///H:/outside.png 'H:\shop\..\outside.png' H:outside.png '..\outside.png'; do
        link "$url"
        expect 1 dmdpack check 'H:\shop'
        contains stderr "which is outside the sign's folder"
    done
    for url in '\\server\signs\a.png' '%5C%5Cserver%5Csigns%5Ca.png'; do
        link "$url"
        expect 1 dmdpack check 'H:\shop'
        contains stderr "which is on the network"
    done
}

test_fonts_are_found_for_the_user_and_in_a_list_of_folders() {
    local own=("$DRIVE_C"/users/*/AppData/Local) font=$ROOT/fonts/small.bdf
    mkdir -p "${own[0]}/Microsoft/Windows/Fonts" first шрифты
    cp "$font" "${own[0]}/Microsoft/Windows/Fonts/own.bdf"
    cp "$font" first/first.bdf
    cp "$font" шрифты/second.bdf
    page '{text: A}' 'fonts: {a: {file: own.bdf}, b: {file: first.bdf}, c: {file: second.bdf}}'
    expect 1 dmdpack check
    contains stderr "cannot find the font 'first.bdf'"
    DMDPACK_FONT_PATH="Z:$PWD\\first;;Z:$PWD\\шрифты" expect 0 dmdpack check --strict
}

test_a_device_is_neither_written_nor_read() {
    page '{text: A}'
    expect 1 dmdpack preview -o '\\.\pipe\a.png'
    contains stderr "cannot write the file: it is a device or a pipe"
    page '{each: NUL, text: A}'
    expect 1 dmdpack check
    contains stderr "is a pipe or a device"
}

run_tests
