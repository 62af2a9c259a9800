#!/usr/bin/env bash
# dmdpack probe, with answers worked out from the card's bits by the wiring of a P10 panel.
# shellcheck source=tests/cli/lib.sh
source "$(dirname "$0")/lib.sh"

probe() { dmdpack probe --connector hub12 --size 32x16 --scan 1/4 "$@"; }

# What a P10 shows 15 s into a step. A 0 bit is lit, and each byte is 8 columns of one row.
look() {
    dmdpack wire probe-card --program "$1" --frame 150 | awk '
        { for (clock = 0; clock < 128; clock++) {
              nibble = index("0123456789abcdef", substr($4, int(clock / 4) + 1, 1)) - 1
              if (int(nibble / 2 ^ (3 - clock % 4)) % 2 == 0) {
                  lit++
                  x = int(clock / 32) * 8 + clock % 8
                  y = (3 - int(clock / 8) % 4) * 4 + substr($1, 6)
        } } }
        END { print lit == 0 ? "none" : (lit > 1 ? "some" : (x + 1) " " (y + 1)) }'
}

ANSWERS=$(
    cd "$(mktemp -d)" && trap 'rm -r "$PWD"' EXIT && probe --card-only >/dev/null 2>&1 &&
        for step in {1..24}; do echo "$step: $(look "$step")"; done
)

# The answers to the steps that a P10 is asked, as they would be typed.
typed() { sed '4,5d; s/^[0-9]*: //' <<<"$ANSWERS"; }

is_p10() {
    contains "$1" "clock: x8:4 -y4:4 x1:8"
    contains "$1" "addr: y1:4"
    contains "$1" "lit: 0"
}

test_answers_from_a_file_give_a_profile_that_builds_as_the_built_in_does() {
    echo "$ANSWERS" >answers.txt
    expect 0 probe --answers answers.txt
    contains stdout "wrote panel.yaml from"
    [[ ! -e probe-card ]] || fail "it made a card that nobody asked for"
    for panel in p10 panel.yaml; do
        dmdpack init "sign-$panel" --test-card --grid 2x2 --panel "$panel" >/dev/null
        dmdpack wire "sign-$panel/sign.yaml" >"$panel.wire"
    done
    cmp p10.wire panel.yaml.wire
}

test_a_file_as_people_save_it_gives_the_same() {
    {
        printf '\xef\xbb\xbf# the red one\r\n\r\n'
        awk '{ print $1, (NF == 3 ? ($2 - 33) ", " ($3 - 17) " Red" : toupper($2)), "# ok\r" }' \
            <<<"$ANSWERS" | sort -r
    } >answers.txt
    expect 0 probe --answers answers.txt -o red.yaml
    is_p10 red.yaml
}

test_a_wrong_line_is_named_and_a_second_one_mends_it() {
    awk '$1 == "9:" { $2 = $2 % 32 + 1 } 1' <<<"$ANSWERS" >answers.txt
    expect 1 probe --answers answers.txt </dev/null
    contains stderr "answers.txt:9:4: error: step 9 has an answer that may not fit the others"
    [[ ! -e panel.yaml ]] || fail "it wrote a profile"
    grep '^9:' <<<"$ANSWERS" >>answers.txt
    expect 0 probe --answers answers.txt
    is_p10 panel.yaml
}

test_bad_lines_are_all_reported() {
    printf '12 5\n99: none\n' >answers.txt
    expect 1 probe --answers answers.txt
    contains stderr "answers.txt:1:1: error: the line does not start with a step's number"
    contains stderr "answers.txt:2:1: error: there is no step 99"
    awk '$1 == "6:" { $2 = 33 } 1' <<<"$ANSWERS" >answers.txt
    expect 1 probe --answers answers.txt </dev/null
    contains stderr "off the panel"
    contains stderr "answers.txt:6:4: error: step 6 needs an answer"
}

test_an_unreadable_answer_is_asked_again_at_the_keyboard() {
    typed | sed '5i over there' >keys
    expect 0 probe <keys
    contains stderr "That cannot be read"
    is_p10 panel.yaml
    expect 0 dmdpack verify probe-card
}

test_what_was_typed_is_given_back_when_the_input_ends() {
    typed | sed 7,\$d >keys
    expect 1 probe <keys
    contains stderr "step 9 needs an answer"
    { cat stdout && sed 1,8d <<<"$ANSWERS"; } >answers.txt
    expect 0 probe --answers answers.txt
}

# These are all that version 1.0 asks of a 32x24 panel whose halves lie side by side.
test_a_pipe_need_not_know_the_check_for_a_third_set_of_lines() {
    printf '%s\n' none some none some some '10 22 r' '3 9 g' '9 16 b' '23 15 g' '26 2 r' '23 4 b' \
        '4 11 b' '32 5 r' '3 22 g' '1 18 r' '23 19 b' '29 5 g' '24 24 r' '17 7 b' >keys
    expect 0 dmdpack probe --connector hub75 --size 32x24 --scan 8 <keys
    contains panel.yaml "lane: x16:2 c1:3"
}

test_a_card_with_nine_lines_says_so() {
    expect 0 dmdpack probe --connector hub75 --size 32x24 --scan 8 --card-only
    contains stderr "For a board with six lines"
    expect 0 dmdpack probe --connector hub75 --size 32x24 --scan 8 --card-only --line-sets 1
    lacks stderr "For a board with six lines"
}

test_a_pico_plays_the_card_of_a_large_s_pwm_panel() {
    expect 0 dmdpack probe --connector hub75 --size 88x88 --scan 11 --chip mbi5153 --card-only --hold 1
    expect 0 dmdpack inspect probe-card
    contains stdout "pico      plays it"
}

test_a_dark_panel_gets_advice() {
    expect 1 probe <<<$'none\nnone\nnone'
    contains stderr "the panel shows nothing"
    contains stderr "--chip fm6126a"
}

test_a_dark_panel_is_asked_for_its_markings_and_gets_a_card_for_each_trial() {
    { printf 'none\nnone\nnone\nXY123\n\nnone\nsome\n' && typed | sed 2d; } >keys
    expect 0 probe <keys
    contains stderr "no protocol is known for that marking"
    contains stderr "Copy probe-card/try-2/SIGN.DMD"
    dmdpack inspect probe-card/try-2 >/dev/null
    is_p10 panel.yaml
    contains panel.yaml "word: 0x7FFF"
}

test_markings_come_from_options_or_from_the_answers_file() {
    echo "$ANSWERS" >answers.txt
    expect 0 probe --answers answers.txt --chip FM6126A --row-chip SM5368PF -o options.yaml
    contains options.yaml "addressing: shift-abc"
    contains options.yaml "word: 0x7FFF"
    printf 'chip: fm6126a \r\nRow_chip: sm5368\r\n' >>answers.txt
    expect 0 probe --answers answers.txt
    cmp options.yaml panel.yaml
    echo "chip: sm5368" >answers.txt
    expect 1 probe --answers answers.txt -o other.yaml
    contains stderr "answers.txt:1:7: error: that is a row chip"
}

test_the_blank_sheet_is_an_answers_file() {
    expect 0 probe --card-only --card out --hold 5
    mv stdout answers.txt
    expect 1 probe --answers answers.txt </dev/null
    contains stderr "step 1 needs an answer"
    echo "$ANSWERS" >>answers.txt
    expect 0 probe --answers answers.txt
}

test_a_profile_is_never_overwritten() {
    echo mine >panel.yaml
    expect 1 probe </dev/null
    contains stderr "already exists"
    lacks stderr "Step 1"
    equal "$(cat panel.yaml)" mine
}

test_a_missing_port_is_named_and_no_card_is_made() {
    expect 1 probe --port ./no-such-port </dev/null
    contains stderr "no-such-port: error:"
    [[ ! -e probe-card ]] || fail "it made a card"
}

test_a_label_that_makes_no_sense_is_refused() {
    expect 2 dmdpack probe --size 32x16
    for option in --connector=hub13 --size=32 --size=999x8 --scan=0 --scan=1/65 --colors=RGB \
        --chip=fm --row-chip=fm6124 --clocks=0 --line-sets=5 --enable= --hold=0 --card=; do
        expect 2 probe "$option"
    done
    expect 1 probe --scan 5S
    contains stderr "cannot have a scan of 1/5"
    expect 1 probe --size 128x64 --scan 8 --walk
    contains stderr "the limit for a walk is 512"
}

run_tests
