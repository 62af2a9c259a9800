#!/usr/bin/env bash
# Runs dmdpack.exe under wine: the tests of this folder, the command-line tests that mean the same
# on Windows, and `send` against the emulated Uno. docs/windows.md says what that cannot show.
#
#   tests/windows/run.sh [JOB...]     such as windows/paths, cli/build or send
#
# 'scripts/test windows' builds what it needs first.
set -euo pipefail
HERE=$(cd "$(dirname "$0")" && pwd)
cd "$HERE/../.."

export NATIVE_DMDPACK=$PWD/build/dmdpack DMDPACK=$HERE/dmdpack.sh
export DMDPACK_EXE=$PWD/build/portable/windows/dmdpack.exe
export DMDPACK_FIRMWARE_DIR=$PWD/build/firmware

# Not here: docs, harness, schema and init_ci, which are about the repository and its workflow;
# terminal, which windows/console replaces.
CLI_JOBS=(media pictures readers svg build probe fonts card_image diff preview examples init panels
    boards diagnostics compatibility threads vectors usage send vars fleet icons messages)

SKIPPED_TESTS=(
    # Linux's and macOS's lists of ports; windows/ports has those of Windows.
    test_with_no_port_given_only_a_player_is_opened
    test_on_macos_a_player_is_known_by_the_name_of_its_port
    # Wine has a PATH of its own, and dmdpack.sh is not the program; windows/programs has these.
    test_without_ffmpeg_a_video_says_what_to_install
    test_an_animated_png_moves_or_says_why_not
    test_a_bad_file_or_a_missing_program_is_named
    test_the_image_is_found_beside_the_program
    # Symbolic links, which wine hides and Windows gives only to the privileged.
    test_a_file_in_the_way_stops_everything
    test_ninja_and_make_follow_files_whose_names_they_cannot_read
    # Arguments on Windows are always Unicode.
    test_bad_utf8_is_refused
    # Over a hundred starts of wine, for what does not depend on the system.
    test_the_first_script_builds_with_no_warning_on_every_panel
    # A limit that wine itself would meet.
    test_a_fleet_needs_no_more_open_files_than_a_sign
    # Names with a colon or a new line, which Windows does not allow.
    test_no_name_or_text_starts_a_ci_command_or_reorders_a_line
)
export SKIP_TESTS=${SKIPPED_TESTS[*]}

# LC_ALL is how wine knows that file names and arguments are UTF-8.
export WINEPREFIX=$PWD/build/portable/wine WINEDEBUG=-all LC_ALL=C.UTF-8
export WINEDLLOVERRIDES='mscoree,mshtml,winemenubuilder.exe=' WINEPATH='C:\tools'
export WINE=/usr/lib/wine/wine64 RELAY_SCRIPT=$HERE/relay.sh
unset DISPLAY WAYLAND_DISPLAY
RELAY_JOBS=$(mktemp -d)
export RELAY_JOBS

wineserver() { /usr/lib/wine/wineserver64 "$@"; }

# Drive C:, with the system's fonts and the stand-ins. The server stays until the end.
start_wine() {
    local tools=$WINEPREFIX/drive_c/tools name
    mkdir -p "$WINEPREFIX"
    wineserver --persistent 2>"$RELAY_JOBS/wineserver.log"
    trap 'wineserver --kill; rm -rf "$RELAY_JOBS"' EXIT
    "$WINE" wineboot >"$RELAY_JOBS/wineboot.log" 2>&1
    mkdir -p "$tools"
    ln -sfn /usr/share/fonts "$WINEPREFIX/drive_c/windows/Fonts/system"
    for name in relay hold; do
        x86_64-w64-mingw32-gcc-win32 -std=c11 -municode -O1 -Wall -Wextra -Wconversion -Werror \
            -o "$tools/$name.exe" "$HERE/$name.c"
    done
    cp "$tools/relay.exe" "$tools/ffmpeg.exe"
    mv "$tools/relay.exe" "$tools/rsvg-convert.exe"
}

# Prints all of a job's output only if it fails.
run_job() {
    local log=$RELAY_JOBS/${1/\//.}.log command=(bash "tests/${1%/*}/test_${1#*/}.sh") status=0
    if [[ $1 == send ]]; then
        command=(env PORT_AS=COM12 node --test --test-name-pattern='send controls the uno'
            tests/emulation/send.test.js)
    fi
    "${command[@]}" >"$log" 2>&1 </dev/null || status=$?
    case $status in
    0) echo "$1: $(grep -cE '^ok\b[^#]*$' "$log") passed, in $SECONDS s" ;;
    77) echo "$1: $(cat "$log")" ;;
    *) printf '%s FAILED:\n%s\n' "$1" "$(cat "$log")" && return 1 ;;
    esac
}
export -f run_job

if (($# == 0)); then
    own=(tests/windows/test_*.sh)
    own=("${own[@]/tests\/windows\/test_/windows/}")
    set -- "${CLI_JOBS[@]/#/cli/}" "${own[@]%.sh}" send
fi
start_wine
# shellcheck disable=SC2016 # for the inner shell
printf '%s\n' "$@" | xargs -n 1 -P "$(getconf _NPROCESSORS_ONLN)" bash -c 'run_job "$1"' job
