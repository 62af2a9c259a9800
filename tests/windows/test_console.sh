#!/usr/bin/env bash
# The console. Wine hands escape sequences on to tmux as if they were text, so the window is made
# too wide for it to break one at the end of a line.
# shellcheck source=tests/cli/terminal.sh
source "$(dirname "$0")/../cli/terminal.sh"

WINDOW=(-x 2000 -y 50)

test_the_keys_work_and_watch_follows_the_files() {
    sign 'panel: p10' '{text: A}, {text: B}'
    start "env -u NO_COLOR $PREVIEW --watch --frame 0"
    await "page 1/2  frame 0/180  paused"
    contains screen '2;255;0;0m'
    contains screen '← → step'
    terminal send-keys Right Right Left
    await "frame 1/180"
    terminal send-keys Down
    await "page 2/2  frame 90/180"
    sign 'panel: p10' '{text: A}, {txet: B}'
    await "did you mean 'text'?"
    sign 'panel: p10' '{text: A}, {text: B}, {text: C}'
    await "page 2/3  frame 90/270"
    terminal send-keys q
    is_restored
}

test_ctrl_c_restores_the_screen() {
    sign 'panel: p10' '{text: A}'
    start "trap : INT; $PREVIEW --frame 0 --watch"
    await "page 1/1"
    equal "$(terminal display-message -p '#{alternate_on}')" 1
    terminal send-keys C-c
    is_restored
}

# To wine, each program that a Linux shell starts is alone in a new console.
test_a_double_click_or_a_dropped_file_explains_and_waits() {
    local dropped
    for dropped in "" "'C:\\signs\\sign.yaml'"; do
        start "\"\$DMDPACK\" $dropped"
        await "Press Enter to close this window"
        lacks screen ended
        terminal send-keys Enter
        await ended
        terminal kill-server
        rm socket
    done
    start "\"\$WINE\" cmd /c \"\$DMDPACK_EXE\""
    await ended
    contains screen "Usage: dmdpack COMMAND"
    lacks screen "Press Enter"
}

run_tests
