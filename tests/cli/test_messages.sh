#!/usr/bin/env bash
# Messages as the commands show them: what a build says, --value, and the tools that read a pack.
# shellcheck source=tests/cli/lib.sh
source "$(dirname "$0")/lib.sh"

P10='panel: p10, grid: 2x1'

test_a_value_gives_a_message_the_pixels_of_its_text_in_either_normal_form() {
    sign "$P10" '{text: Zürich=1, font: small}'
    dmdpack wire sign.yaml >expected
    sign "$P10" '{message: to, font: small}'
    dmdpack wire sign.yaml --value to=Bern --value $'to=Zu\xcc\x88rich=1' | cmp - expected
    sign "$P10" '{text: "007", font: small}'
    dmdpack preview --plain -o text.png
    sign "$P10" '{message: to, font: small}'
    dmdpack preview --plain --value to=007 -o message.png
    cmp text.png message.png
}

test_preview_reports_what_a_board_would() {
    sign "$P10" '{stack: [{message: to}, {value: queue}]}'
    expect 0 dmdpack preview --value to=Łódź -o a.png
    contains stderr "warning: the message 'to' has no glyph for 'Ł' (U+0141), and shows a box"
    expect 0 dmdpack preview --value to=שלום -o a.png
    contains stderr "show it with 'text'"
    expect 1 dmdpack preview --value "to=$(printf 'é%.0s' {1..128})" -o a.png
    contains stderr "takes 256 bytes, and the message holds 255"
    expect 1 dmdpack preview --value queue=many -o a.png
    contains stderr "the sign has no message 'queue'"
}

test_bad_utf8_is_refused() {
    sign "$P10" '{message: to}'
    expect 1 dmdpack preview --value $'to=Z\xfcrich' -o a.png
    contains stderr "is not UTF-8, from its byte 2 on"
}

test_each_mistake_in_a_script_is_named() {
    local page said
    while IFS='|' read -r page said; do
        sign "$P10" "$page" 'fonts: {big: {file: DejaVuSans.ttf, size: 200}}'
        expect 1 dmdpack build --strict -o card
        contains stderr "$said"
    done <<E2
{message: {name: a, initial: €5}}|2:38: warning: the message 'a' has no glyph for '€'
{message: {name: a, initial: b, characters: A..Z}}|has no glyph for 'b'
{message: {name: a, initial: مرحبا}}|need 'text'
{message: {name: a, characters: कि}}|need 'text'
{message: {name: a, characters: 1中}, font: small}|font has no glyph for '中'
{message: {name: a, characters: 一..龥}}|and the limit is 8192
{message: a=b}|has no '='
{message: a, scroll: up}|scrolls only sideways
{message: a, vertical: true}|cannot be 'vertical'
{message: a, font: small, scale: 3}|some letters will be cut
{message: a, font: big}|more than the limit of 256 KiB
{message: a}, {value: {name: a, decimals: 1}}|'a' is the name of a value, bar or timer too
{message: {name: a, initial: x}}, {message: {name: a, initial: y}}|already has another 'initial'
{message: {name: a, keep: true, initial: $(printf 'x%.0s' {1..244})}}|takes 244 bytes, and the message holds 243
$(printf '{message: m%d},' {1..33})|past the limit of 32 messages
{zones: [{message: a, box: [0, 0, 64, 16]}, {background: red, box: [60, 0, 4, 4]}]}|would cover this live field
E2
}

test_the_summary_says_which_boards_can_play_it() {
    sign "$P10" '{message: to}'
    expect 0 dmdpack build -o card
    contains stdout "needs 1.1.0 or later, for messages"
    contains stdout "uno       cannot play it: its firmware has no room for messages"
    equal "$(fact card .boards.pico.plays)" true
    sign 'panel: hub75-128x64, grid: 2x1' '{message: to, font: big, scroll: none}' \
        'fonts: {big: {file: DejaVuSans.ttf, size: 30}}'
    dmdpack build -o card >/dev/null
    equal "$(fact card '.boards | [.pico.plays, .pico2.plays] | join(" ")')" "false true"
    contains <(fact card .boards.pico.remark) "list only the 'characters'"
    sign 'panel: hub75-64x32, grid: 3x1, player: pico' '{message: to, font: huge}' 'fps: 120'
    expect 1 dmdpack build -o card
    contains stderr "of these frames a second, and the sign needs 120"
    sign 'panel: hub75-64x32, grid: 3x1, player: pico' '{message: to, font: huge, scroll: none}' 'fps: 120'
    expect 0 dmdpack build -o card
}

test_inspect_lists_them_and_the_current_counts_them() {
    sign "$P10" '{}'
    dmdpack build -o card >/dev/null
    local dark
    dark=$(fact card .peak_current_ma)
    sign "$P10" '{message: {name: to, initial: Say "hi", keep: true}}'
    dmdpack build -o card >/dev/null
    expect 0 dmdpack inspect card
    contains stdout "message   to: up to 243 bytes, kept, at first 'Say \"hi\"'"
    equal "$(fact card '.messages | tojson')" '[{"name":"to","initial":"Say \"hi\"","max_bytes":243,"keep":true}]'
    (($(fact card .peak_current_ma) > dark))
}

test_verify_finds_damage() {
    sign "$P10" '{message: to}'
    dmdpack build -o card >/dev/null
    local at
    at=$(dmdpack inspect card | sed -n 's/.*MESG: .* at //p')
    printf '\377' | dd of=card/SIGN.DMD bs=1 seek=$((at + 9)) conv=notrunc status=none
    expect 1 dmdpack verify card
    contains stderr "section MESG"
}

test_diff_sees_each_change_and_no_other() {
    sign "$P10" '{text: A}, {message: {name: to, initial: A}, font: small}'
    mv sign.yaml old.yaml
    local page
    for page in '{name: at, initial: A}' '{name: to, initial: B}' '{name: to, initial: A, keep: true}' \
        '{name: to, initial: A, characters: A}' '{name: to, initial: A}, align: left' \
        '{name: to, initial: A}, speed: 15' '{name: to, initial: A}, letter_spacing: 1'; do
        sign "$P10" "{text: A}, {message: $page, font: small}"
        dmdpack diff old.yaml sign.yaml >said
        contains said "page 2"
    done
    sign "$P10" '{message: other}, {message: {name: to, initial: A}, font: small}'
    dmdpack diff old.yaml sign.yaml >said
    lacks said "page 2"
}

run_tests
