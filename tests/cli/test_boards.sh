#!/usr/bin/env bash
# dmdpack boards, signs judged against a board, and what dmdpack firmware refuses.
# tests/emulation/pico/firmware.test.js reads the files that it writes.
# shellcheck source=tests/cli/lib.sh
source "$(dirname "$0")/lib.sh"

# A pack of over 248 kB, which is the room in 512 kB of flash.
big_sign() {
    make_media noise.gif "nullsrc=s=64x32:d=2:r=30,geq=lum='256*random(0)':cb=128:cr=128"
    sign "panel: hub75-64x32$1" '{image: noise.gif}'
}

test_the_list_has_every_built_in() {
    expect 0 dmdpack boards
    for file in "$ROOT"/libdmdpack/boards/*.yaml; do
        grep -q "^$(basename "$file" .yaml) " stdout || fail "$file is not listed"
    done
    expect 1 dmdpack boards interstate57
    contains stderr "did you mean 'interstate75'"
}

test_the_wiring_tables_in_the_manual_are_those_of_the_profiles() {
    expect 0 env DMDPACK="$DMDPACK" "$ROOT/scripts/wiring-tables" boards.md
    cmp boards.md "$ROOT/docs/boards.md" || fail "run scripts/wiring-tables"
    for file in "$ROOT"/libdmdpack/boards/*.yaml; do
        contains boards.md "<!-- dmdpack boards $(basename "$file" .yaml) -->"
    done
}

test_a_player_must_have_the_pins() {
    local row display cause
    for row in 'dmg1083, player: interstate75|6 data lines, and this panel needs more' \
        'hub75-64x64, player: feather-rgb-wing|4 address lines, and this panel needs 5' \
        'p10, player: {base: pico, addresses: 2}|1 address line, and this panel needs 2' \
        '{base: p10, addressing: shift-ac}, player: {base: pico, addresses: [2, 3]}|needs 3' \
        'dmg1083, grid: 2x1, player: limelight|no UART to keep in step'; do
        IFS='|' read -r display cause <<<"$row"
        sign "panel: $display" '{text: A}'
        expect 1 dmdpack check
        contains stderr "sign.yaml:1:"
        contains stderr "$cause"
    done
    sign 'panel: max7219-fc16, player: {base: pico, addresses: none}' '{text: A}'
    expect 0 dmdpack check --strict
}

test_a_player_s_flash_must_hold_the_sign_unless_it_has_a_card() {
    big_sign ', player: {base: waveshare-rgb-matrix, flash: 512kB}'
    expect 1 dmdpack check
    contains stderr "and its flash has room for 253952"
    big_sign ', player: {base: interstate75, flash: 512kB}'
    expect 0 dmdpack build
    contains stdout "player    custom plays it: only from a card, since the pack takes $(wc -c <sdcard/SIGN.DMD) bytes"
}

test_only_a_named_player_warns_of_its_missing_inputs_and_sound() {
    local rest='timezone: UTC
alarms: [{time: "07:00"}]
programs: [{when: {input: 1}, pages: [{text: A}]}, {pages: [{text: B}]}]'
    printf 'display: {panel: p10}\n%s\n' "$rest" >sign.yaml
    expect 0 dmdpack build --strict
    equal "$(fact sdcard .boards.interstate75.remark)" "without input 1, since it has none, and without sound"
    equal "$(fact sdcard '.boards["feather-rgb-wing"].remark')" ""
    printf 'display: {panel: p10, player: interstate75}\n%s\n' "$rest" >sign.yaml
    expect 0 dmdpack check
    contains stderr "the Interstate 75 has no input 1"
    contains stderr "the Interstate 75 has no pin for sound"
}

test_a_board_with_no_i2c_is_said_to_lack_the_clock_and_the_light_sensor() {
    local rest
    for rest in 'timezone: UTC' $'timezone: Asia/Tokyo\nmenu: false'; do
        sign 'panel: p10, player: limelight' '{clock: "%H"}'
        echo "$rest" >>sign.yaml
        expect 0 dmdpack build
        contains stdout "limelight plays it: without a clock chip, since it has no I2C"
    done
    equal "$(fact sdcard .boards.interstate75.remark)" ""
    sign 'panel: dmg1083, brightness: sensor, player: {base: pico, uart: none}' '{text: A}'
    expect 0 dmdpack build
    contains stdout "custom plays it: without a light sensor, since it has no I2C"
    equal "$(fact sdcard .boards.pico.remark)" ""
}

test_the_summary_has_the_usual_boards_and_the_player_and_inspect_has_all() {
    sign 'panel: p10' '{text: A}'
    expect 0 dmdpack build
    equal "$(grep 'plays it' stdout)" $'  uno       plays it\n  pico      plays it'
    mkdir shop
    echo 'base: pico' >shop/pico.yaml
    (cd shop && sign 'panel: p10, player: pico.yaml' '{text: A}')
    expect 0 dmdpack build shop -o named --depfile named.d
    equal "$(tail -n 1 stdout)" "  player    pico.yaml plays it"
    contains named.d shop/pico.yaml
    cmp sdcard/SIGN.DMD named/SIGN.DMD
    expect 0 dmdpack inspect sdcard
    contains stdout "  board     limelight plays it"
    equal "$(fact sdcard '.boards | length')" 9
}

test_the_image_is_found_beside_the_program() {
    local folder
    mkdir bin
    cp "$DMDPACK" bin/dmdpack
    ln -s bin/dmdpack link
    expect 1 ./link firmware --board pico2 -o out.uf2
    contains stderr "'scripts/firmware pico2' makes it"
    contains stderr "unpack all of a download"
    for folder in firmware bin/firmware share/dmdpack/firmware; do
        mkdir -p $folder
        echo ":$folder" >$folder/dmdpack-uno.hex
        expect 0 ./link firmware --board uno -o out.hex
        equal "$(cat out.hex)" ":$folder"
    done
    expect 0 env DMDPACK_FIRMWARE_DIR=firmware ./link firmware --board uno -o 'a;b.hex'
    equal "$(cat 'a;b.hex')" ":firmware"
    contains stdout "-p m328p -c arduino -P PORT -U flash:w:FILE"
}

# refused TEXT ARGUMENT...
refused() {
    expect 1 dmdpack firmware "${@:2}"
    contains stderr "$1"
    [[ -z $(find . -name 'out.*') ]] || fail "it wrote a file"
}

test_firmware_is_refused_with_the_cause() {
    export DMDPACK_FIRMWARE_DIR=.
    echo :00000001FF >dmdpack-uno.hex
    head -c 512 /dev/zero >dmdpack-pico.uf2
    echo '{base: pico, flash: 512kB}' >small.yaml
    big_sign ''
    dmdpack build >summary
    refused "takes $(wc -c <sdcard/SIGN.DMD) bytes, and its flash has room for 253952" \
        --board small.yaml --sign sdcard -o out.uf2
    refused "no board is named" --sign sdcard -o out.uf2
    refused "the Uno has no room in its flash" --board uno --sign sdcard -o out.hex
    refused "cannot play this panel: it has 6 data lines" -b interstate75 --panel dmg1083 -o out.uf2
    refused "not a whole firmware image for the rp2040" --board pico -o out.uf2
    refused "must end in .hex" --board uno -o out.uf2
    refused "the image that the firmware is made from" --board uno -o dmdpack-uno.hex
    printf XXXX | dd of=sdcard/SIGN.DMD bs=1 seek=100000 conv=notrunc status=none
    refused damaged --board pico --sign sdcard -o out.uf2
    touch INFO_UF2.TXT
    refused "on a board's own drive" --board uno -o out.hex
    expect 2 dmdpack firmware -o out.uf2
    expect 2 dmdpack firmware --board pico
    expect 2 dmdpack firmware --board pico --sign sdcard --panel p10 -o out.uf2
}

run_tests
