# shellcheck shell=bash
# What the tests in a real terminal share. tmux provides it.
# shellcheck source=tests/cli/lib.sh
source "$(dirname "${BASH_SOURCE[0]}")/lib.sh"

WINDOW=(-x 80 -y 24)

terminal() { tmux -u -f /dev/null -S "$PWD/socket" "$@"; }

# Runs a command line in a new terminal, and then notes that terminal's modes.
start() {
    trap 'terminal kill-server' EXIT
    SHELL=$BASH DMDPACK=$DMDPACK terminal new-session -d "${WINDOW[@]}" "stty -g >before; $1; stty -g >after; echo ended; sleep $HANG_S"
}

# Waits until the screen, with its colours, has the text.
await() {
    local end_s=$((SECONDS + HANG_S))
    while ((SECONDS < end_s)); do
        terminal capture-pane -e -p >screen
        ! grep -qF -- "$1" screen || return 0
        sleep 0.02
    done
    fail "the screen never showed '$1': $(terminal capture-pane -p)"
}

is_restored() {
    await ended
    cmp before after
    equal "$(terminal display-message -p '#{alternate_on} #{cursor_flag} #{wrap_flag}')" "0 1 1"
}

# shellcheck disable=SC2016,SC2034 # the terminal's own shell expands $DMDPACK
PREVIEW='"$DMDPACK" preview'
