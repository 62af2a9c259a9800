#!/usr/bin/env bash
# The questions that dmdpack probe puts only to a person.
# shellcheck source=tests/cli/terminal.sh
source "$(dirname "$0")/terminal.sh"

answer() {
    await "$1"
    terminal send-keys -- "$2" Enter
}

# A panel of 12x1 on two chips, whose first 4 outputs have no LED. A 0 bit is lit.
look() {
    dmdpack wire probe-card --program "$1" --frame 150 | awk '
        { for (clock = 0; clock < 12; clock++) {
              nibble = index("0123456789abcdef", substr($4, int(clock / 4) + 1, 1)) - 1
              if (int(nibble / 2 ^ (3 - clock % 4)) % 2 == 0) print clock + 1, 1
        } }'
}

test_it_asks_for_the_markings_first_and_for_spare_outputs_last() {
    # shellcheck disable=SC2016 # the terminal's own shell expands $DMDPACK
    start '"$DMDPACK" probe --connector hub12 --size 12x1 --scan 1'
    answer "The column chips" SM5368
    answer "that is a row chip" 74HC595D
    answer "The row chips" SM5368PF
    answer "Step 1," none
    answer "Step 2," some
    answer "Step 3," none
    for step in {6..19}; do answer "Step $step," "$(look "$step")"; done
    answer "probably 16" 16
    await "wrote panel.yaml"
    contains panel.yaml "addressing: shift-abc"
    contains panel.yaml "unused: [0-3]"
}

run_tests
